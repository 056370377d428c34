/**
 * The hot loops. In this directory a word is 32 bits, a limb is 64 bits, and a lane is the bytes
 * that one loop iteration processes. Addition is XOR.
 *
 * All kernels operate on one scratch heap, whose content does not persist between library calls.
 * An address is a byte offset in it, and bit k of a string is bit `k % 8` of byte `k >> 3`. Bit
 * strings and int32 arrays must be 4-byte aligned. A kernel may access 16 bytes past a string's end.
 */
export interface Kernels {
  /** Post: the heap has at least `byteLength` bytes and its old content. Old views are invalid. */
  reserve(byteLength: number): Heap;
  /**
   * Pre: `|stride|`, the lane width, is 1, 4, 16 or 128. `lags` holds `tapCount` int32s. `gap` is a
   * multiple of 4 unless `|stride|` is 1. No lane overlaps one of its inputs.
   * Post: for i < `count`, in order, the lane at a = `address + i * stride` is the sum of the lanes
   * at `a - lag * gap`, plus its previous value if `accumulate` is true.
   */
  runRecurrence(
    address: number,
    count: number,
    stride: number,
    lags: number,
    tapCount: number,
    gap: number,
    accumulate: boolean,
  ): void;
  /**
   * Pre: `lags` holds `tapCount` int32s with maximum `from`. Bits [`from`, `to`) at `address` are 0.
   * Post: each bit k in that range is the sum of the bits `k - lag`.
   */
  runBitRecurrence(address: number, from: number, to: number, lags: number, tapCount: number): void;
  /**
   * Pre: the two bit ranges are disjoint.
   * Post: bit `from + i` of `source` is added to bit `to + i` of `target`, for i < `count`.
   */
  xorBits(target: number, to: number, source: number, from: number, count: number): void;
  /** Pre: 64 divides `count`. Post: each of the `count` bytes at `address` is bit-reversed. */
  reverseBits(address: number, count: number): void;
  /**
   * Pre: `source` holds `rowCount` unpadded rows of `width` bits, and `starts` one int32 per row.
   * Post: bit j of row i is added to bit `starts[i] + j % period` of `target`.
   */
  accumulateRows(
    target: number,
    starts: number,
    source: number,
    rowCount: number,
    width: number,
    period: number,
  ): void;
  /**
   * Pre: `length` bits at `target` are 0. `source` holds `|step|` strings, `pitch` bytes apart, a
   * multiple of 4. Post: bit k of `target`, counted from the end if `step` < 0, is bit
   * `⌊k / |step|⌋` of string `k % |step|`.
   */
  interleave(target: number, length: number, step: number, source: number, pitch: number): void;
  /**
   * Pre: `streams` holds `count` streams, `pitch` bytes apart. `runLength` is 1 to 8.
   * Post: returns the offset of the first 16-byte block in bytes [`from`, `to`) with a bit position
   * at which every stream starts `runLength` zeros, or -1.
   */
  findZeroRun(
    streams: number,
    pitch: number,
    count: number,
    from: number,
    to: number,
    runLength: number,
  ): number;
  /**
   * Pre: `streams` to `to` are as in `findZeroRun`. `offsets` holds `columnCount` ≤ `count` int32s.
   * `matrix` is scratch space for `count + 3` rows of `16 * columnCount` bytes.
   * Post: returns the first block with a bit position d at which the matrix (i, j) ↦ bit
   * `d + offsets[j]` of stream i has dependent columns, with the mask of those d at `matrix`; or -1.
   */
  findSingularOffsets(
    streams: number,
    pitch: number,
    count: number,
    from: number,
    to: number,
    offsets: number,
    columnCount: number,
    matrix: number,
  ): number;
  /**
   * Pre: `target` is a multiple of 4. 128 bytes past the ends of `target` and `source` are scratch.
   * Post: the `rowCount` rows of `period` bytes at `source` are added to the row at `target`.
   */
  accumulateBytes(target: number, source: number, rowCount: number, period: number): void;
  /**
   * Pre: the heap starts with a table of 8 × 256 limbs, by byte index and byte value.
   * Post: the `count` limbs at `address` are reduced to the first `keptCount`: from last to first,
   * each limb j adds its image under the table to limb `j - keptCount`.
   */
  reduceLimbs(address: number, count: number, keptCount: number): void;
  /**
   * Pre: the heap starts with 16 zero bytes, then 256 rows of `keptCount` 16-byte lanes, each of
   * which ends in 15 zero bytes. 16 divides `address`.
   * Post: the `count` lanes at `address` are reduced to the first `keptCount`: from last to first,
   * each byte adds the row of its value to the bytes that start `keptCount` lanes before it.
   */
  reduceLanes(address: number, count: number, keptCount: number): void;
  /**
   * Pre: `streams` holds `count` streams, `pitch` bytes apart, each preceded by `stateBytes` bytes.
   * `table` holds a 16-byte lane for each index and value of such a byte.
   * Post: each stream has `laneCount` lanes, each the image of the `stateBytes` bytes before it.
   */
  jumpAhead(
    streams: number,
    pitch: number,
    count: number,
    laneCount: number,
    table: number,
    stateBytes: number,
  ): void;
  /**
   * Pre: 96 bytes past `address + length` are readable. `offsets` is a bit mask.
   * Post: `output` lists as int32s each k < `length` for which the bytes `address + k + i` sum to
   * zero over the set bits i of `offsets`. Returns their count.
   */
  findZeros(address: number, length: number, offsets: number, output: number): number;
  /**
   * Pre: `matrix` holds a `BitMatrix` of `order`. `source` holds `order` 16-byte lanes that are zero
   * past `width` bytes. 512 bytes past both are readable. The first `2304 + 16 * order` heap bytes
   * are scratch. Post: lane i of `target` is the sum of the lanes at the set bits of row i.
   */
  mapLanes(target: number, source: number, matrix: number, order: number, width: number): void;
}

/** Two views of the same memory. */
export interface Heap {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
}
