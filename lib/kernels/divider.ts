import { range } from "../algebra/integers.ts";
import { LinearMap } from "../algebra/linear_map.ts";
import type { Modulus } from "../algebra/modulus.ts";
import { type BitVector, flipBit, getBits, getLowestSetBit } from "../algebra/bit_vector.ts";
import { REVERSED_BYTES } from "./bits.ts";
import type { Kernels } from "./interface.ts";
import { alignAddress, getKernels } from "./kernels.ts";

const MAX_LANE = 128;
/** Each lane width, with the measured nanoseconds of `runRecurrence` per term and byte. */
const LANE_COSTS = [[MAX_LANE, 0.012], [16, 0.04], [4, 0.15], [1, 0.6]];
/** The nanoseconds of the tables per byte, and per limb or lane of a row. */
const TABLE_NS = 0.22;
const KERNEL_CALL_NS = 15;
/** Up to this degree, a residue is one limb. */
const MAX_LIMB_DEGREE = 64;
/** Four independent limbs hide the latency of the table lookups. */
const KEPT_LIMB_COUNT = 4;
/** Up to this many steps of the byte table take less time than copying the kernel's tables. */
const MIN_SLICED_COST = 256;
/** The sentinel for the sliced tables in `#stages`. */
const SLICED = 0;
const IDENTITY_BYTES = Uint8Array.from(range(256));
/** A long dividend is processed in chunks of this many bytes, which fit in the cache. */
export const CHUNK_BYTES = 1 << 17;

/** Computes the residue of a bit string, in a vector that the next call overwrites. */
export interface VectorDivider {
  computeRemainder(dividend: Uint8Array): BitVector;
}

/**
 * Computes remainders of fixed-length bit strings modulo g, of degree r, in three stages.
 *
 * Since g(x)^k = g(x^k) for k a power of two, a string can be divided by a multiple of g whose terms
 * are lane-aligned, at one XOR per term and lane. That leaves r lanes. Sliced tables, whose cost is
 * independent of the terms, are used once they are cheaper, and leave a few dozen bytes. A byte
 * table reduces those.
 */
export class Divider implements VectorDivider {
  /** The exclusive upper bound of the heap addresses that the divider uses. */
  readonly heapBytes: number;
  readonly #degree: number;
  /** The degree minus the exponent of each non-leading term. */
  readonly #lags: Int32Array;
  /** The lane widths that reduce the cost, descending, and the byte count after the last stage. */
  readonly #stages: number[] = [];
  readonly #tailBytes: number;
  /** The number of bytes that the sliced tables leave. */
  readonly #keptBytes: number;
  readonly #slicedTables?: BitVector;
  /** The images of a dividend byte, for a residue of one word, and of the byte shifted out. */
  readonly #inputs?: BitVector;
  readonly #carries: BitVector;
  readonly #state: BitVector;
  /** Heap layout: the sliced tables at 0, the lags at `#lagAddress`, and a chunk at `#base`. */
  readonly #lagAddress: number;
  readonly #base: number;
  readonly #chunkBytes: number;
  /** For each byte value, its coefficients from x^0 up. */
  readonly #byteValues: Uint8Array;

  /** With `isLsbFirst`, the lowest power in each byte of a dividend is its least significant bit. */
  constructor(modulus: Modulus, bytes: number, { isLsbFirst = false } = {}) {
    this.#byteValues = isLsbFirst ? IDENTITY_BYTES : REVERSED_BYTES;
    const { degree, terms, wordCount } = modulus;
    this.#degree = degree;
    this.#lags = Int32Array.from(terms.slice(0, -1), (term) => degree - term);
    // A row of `Kernels.reduceLanes` is a residue and 15 zero bytes.
    const isLimb = degree <= MAX_LIMB_DEGREE,
      rowLength = isLimb ? 1 : Math.ceil((degree + 120) / 128);
    this.#keptBytes = isLimb ? 8 * KEPT_LIMB_COUNT : 16 * rowLength;
    this.#chunkBytes = Math.max(CHUNK_BYTES, 8 * MAX_LANE * degree);

    let length = Math.min(bytes, this.#chunkBytes);
    for (const [lane, laneNs] of LANE_COSTS) {
      if (length <= 2 * lane * degree) continue;
      const cost = this.#lags.length * (laneNs * length + KERNEL_CALL_NS);
      if (cost >= TABLE_NS * rowLength * (length - lane * degree)) continue;
      this.#stages.push(lane);
      length = lane * degree;
    }
    if (length > Math.max(MIN_SLICED_COST / wordCount, this.#keptBytes)) {
      this.#stages.push(SLICED);
      this.#slicedTables = createSlicedTables(modulus, this.#keptBytes, this.#byteValues);
      length = this.#keptBytes;
    }
    this.#tailBytes = length;
    if (wordCount === 1) {
      // Each step divides by x^8, so input bytes are premultiplied to compensate.
      const inputs = getBytePowers(modulus, 8 * length - 8);
      this.#inputs = new LinearMap(isLsbFirst ? inputs : inputs.reverse()).table;
      this.#carries = new LinearMap(getBytePowers(modulus, -8)).table;
    } else {
      // Each step multiplies by x^8. A multiple of g cancels the byte above the degree.
      const multiples = getBytePowers(modulus, degree);
      multiples.forEach((multiple, k) =>
        degree + k < 32 * wordCount && flipBit(multiple, degree + k)
      );
      this.#carries = new LinearMap(multiples).table;
    }
    this.#state = new Int32Array(wordCount);

    this.#lagAddress = alignAddress(this.#slicedTables?.byteLength ?? 0);
    this.#base = this.#lagAddress + alignAddress(4 * this.#lags.length);
    this.heapBytes = this.#base + alignAddress(Math.min(this.#chunkBytes, bytes)) +
      2 * MAX_LANE * (degree + 1);
  }

  /** Returns Σ x^k mod g over the set bits k of `dividend`, packed most significant bit first. */
  computeRemainder(dividend: Uint8Array): BitVector {
    if (this.#stages.length === 0) return this.#reduceBytes(dividend, 0);
    const kernel = getKernels();
    const [base, chunkBytes] = [this.#base, this.#chunkBytes];
    const heap = kernel.reserve(this.heapBytes);
    if (this.#slicedTables) heap.words.set(this.#slicedTables);
    if (this.#stages[0] !== SLICED) heap.words.set(this.#lags, this.#lagAddress >> 2);

    let start = Math.floor((dividend.length - 1) / chunkBytes) * chunkBytes;
    let length = dividend.length - start;
    heap.bytes.set(start ? dividend.subarray(start) : dividend, base);
    while (start > 0) {
      length = this.#reduce(kernel, this.#stages[0], length);
      heap.bytes.copyWithin(base + chunkBytes, base, base + length);
      heap.bytes.set(dividend.subarray(start - chunkBytes, start), base);
      start -= chunkBytes;
      length += chunkBytes;
    }
    for (const lane of this.#stages) length = this.#reduce(kernel, lane, length);
    return this.#reduceBytes(heap.bytes, base);
  }

  /** Reduces `length` bytes at `#base` in place, preserving their residue. Returns the new length. */
  #reduce(kernel: Kernels, lane: number, length: number): number {
    const [degree, base] = [this.#degree, this.#base];
    const { bytes } = kernel.reserve(0);
    if (lane === SLICED) {
      for (let k = length; k & 15; k++) bytes[base + k] = 0;
      if (degree <= MAX_LIMB_DEGREE) kernel.reduceLimbs(base, length + 7 >> 3, KEPT_LIMB_COUNT);
      else kernel.reduceLanes(base, length + 15 >> 4, this.#keptBytes >> 4);
      return Math.min(length, this.#keptBytes);
    }
    const laneCount = Math.ceil(length / lane);
    if (laneCount <= degree) return length;
    bytes.fill(0, base + length, base + (laneCount + degree) * lane);
    const address = base + (laneCount - 1) * lane;
    const tapCount = this.#lags.length;
    kernel.runRecurrence(
      address,
      laneCount - degree,
      -lane,
      this.#lagAddress,
      tapCount,
      -lane,
      true,
    );
    // The quotient is above the first r lanes. Add its product with each lower term of g to them.
    for (const lag of this.#lags) {
      kernel.xorBits(base, 8 * lane * (degree - lag), base, 8 * lane * degree, 8 * lane * lag);
    }
    return degree * lane;
  }

  /** A table-driven CRC of the remaining bytes. */
  #reduceBytes(bytes: Uint8Array, start: number): BitVector {
    const inputs = this.#inputs, carries = this.#carries, state = this.#state;
    const wordCount = state.length;
    const end = start + this.#tailBytes;
    if (inputs) {
      let residue = 0;
      for (let offset = start; offset < end; offset++) {
        residue = residue >>> 8 ^ inputs[bytes[offset]] ^ carries[residue & 255];
      }
      state[0] = residue;
      return state;
    }
    // The highest bytes, up to the degree, are their own residue.
    const values = this.#byteValues;
    const degree = this.#degree, topOffset = Math.max(start, end - (degree >> 3));
    for (let i = 0; i < wordCount; i++) state[i] = 0;
    for (let i = 0; i < end - topOffset; i++) {
      state[i >> 2] |= values[bytes[topOffset + i]] << 8 * i;
    }
    for (let offset = topOffset - 1; offset >= start; offset--) {
      const carry = getBits(state, degree - 8, 8) * wordCount;
      for (let i = 0, carryIn = values[bytes[offset]]; i < wordCount; i++) {
        const bits = state[i];
        state[i] = (bits << 8 | carryIn) ^ carries[carry + i | 0];
        carryIn = bits >>> 24;
      }
    }
    return state;
  }
}

/** The residues of x^(exponent + k), for k < `8 * byteCount`. */
function getBytePowers(modulus: Modulus, exponent: number, byteCount = 1): BitVector[] {
  return modulus.powers(range(8 * byteCount).map((k) => exponent + k));
}

/** The tables of `Kernels.reduceLimbs` or `reduceLanes`, which multiply by x^(8 · keptBytes). */
function createSlicedTables(modulus: Modulus, keptBytes: number, values: Uint8Array): BitVector {
  const isLimb = modulus.degree <= MAX_LIMB_DEGREE;
  const powers = getBytePowers(modulus, 8 * keptBytes, isLimb ? 8 : 1);
  // The dividend and its images have the same bit order.
  const images = powers.map((_, bit) => {
    const bytes = new Uint8Array(powers[bit & ~7 | getLowestSetBit(values[1 << bit % 8])].buffer)
      .map((byte) => values[byte]);
    return new Int32Array(bytes.buffer);
  });
  if (isLimb) return new LinearMap(images, 2).table;
  const table = new Int32Array(4 + 64 * keptBytes);
  table.set(new LinearMap(images, keptBytes >> 2).table, 4);
  return table;
}
