/**
 * Resynchronization: finds the start of a block after a deletion or an insertion of bytes.
 *
 * Pages have no sync marker, but in a block header the high bits of the index are zero and the
 * checksum is not. At each such offset the checksum is tested without correction, which finds every
 * intact block. A block with errors fails that test, so the most probable offsets are also listed.
 */
import { crc32 } from "node:zlib";
import { range } from "../algebra/integers.ts";
import type { DataSegment } from "../codec/data_cells.ts";
import { copyBits, toDataView } from "../kernels/bits.ts";
import {
  BLOCK_HEADER_BYTES,
  type BlockReader,
  computeBlockChecksum,
  HEADER_OFFSETS,
  MAX_LENGTH,
  toFinalChecksum,
} from "./blocks.ts";

/** Each candidate costs a decode, so their number per block length is bounded. */
const MAX_CANDIDATES = 8;
/**
 * Candidates are ranked by a penalty in bits: a distance `d` from the expected index adds
 * log2(1 + d). A checksum byte is zero with probability 1/256, and a byte of header-like data with
 * about 1/16, so each such zero adds log2(256 / 16).
 */
const ZERO_BYTE_PENALTY = 4;
/** A header with the next index, one block later, is 64 bits of evidence for a candidate. */
const SUCCESSOR_BONUS = 64;

/** Sliding CRCs by window width. */
type CrcCache = Map<number, SlidingCrc>;

export class BlockFinder {
  readonly #reader: BlockReader;
  readonly #segments: DataSegment[];
  /** The number of data bytes that are contiguous with the header: nearly all of a large page. */
  readonly #contiguousBytes: number;
  /** (offset, mask) pairs that select the high bits of a header's index, and its checksum. */
  readonly #zeroMasks: number[];
  readonly #checksumMasks: number[];
  /** The number of stored bytes up to the end of the header. */
  readonly #headerSpan: number;
  readonly #payload: Uint8Array;
  readonly #header: DataView;

  constructor(reader: BlockReader) {
    const { layout, length = MAX_LENGTH } = this.#reader = reader;
    const { segments, pageBytes, payloadBits } = layout.pages;
    this.#segments = range(layout.pagesPerBlock).flatMap((page) =>
      segments.map(({ cell, bit, count }) => ({
        cell: cell + 8 * page * pageBytes,
        bit: bit + page * payloadBits,
        count,
      }))
    );
    const leadingBytes = segments[0].cell === 0 ? segments[0].count >> 3 : 0;
    this.#contiguousBytes = Math.max(0, leadingBytes - BLOCK_HEADER_BYTES);
    const indexBits = layout.countBlocks(length).toString(2).length;
    this.#zeroMasks = this.#createMasks(0, 8 * HEADER_OFFSETS.previousCrc - indexBits);
    this.#checksumMasks = this.#createMasks(8 * HEADER_OFFSETS.checksum, 8 * BLOCK_HEADER_BYTES);
    this.#headerSpan = this.#checksumMasks.at(-2)! + 1;
    this.#payload = new Uint8Array(BLOCK_HEADER_BYTES + layout.dataBytes);
    this.#header = toDataView(this.#payload);
  }

  /** The index in the block header at `offset`, read without correction, if it is plausible. */
  readBlockIndex(bytes: Uint8Array, offset: number): number | undefined {
    if (offset + this.#headerSpan > bytes.length) return undefined;
    if (hasAnyBit(bytes, offset, this.#zeroMasks)) return undefined;
    if (!hasAnyBit(bytes, offset, this.#checksumMasks)) return undefined;
    this.#copyPayload(bytes, offset, [0, BLOCK_HEADER_BYTES]);
    const header = this.#header;
    const index = 2 ** 32 * header.getUint32(HEADER_OFFSETS.index) +
      header.getUint32(HEADER_OFFSETS.index + 4);
    const isChained = index > 0 || header.getUint32(HEADER_OFFSETS.previousCrc) === 0;
    return isChained && this.#reader.getPayloadSize(index) > 0 ? index : undefined;
  }

  /**
   * Candidate block offsets within one block length from the start of `bytes`, best first. `bytes`
   * should span three block lengths. The block's index is probably near `expectedIndex`.
   */
  *listCandidateOffsets(bytes: Uint8Array, expectedIndex: number): Generator<number, void> {
    const { storedBytes } = this.#reader.layout;
    const crcCache: CrcCache = new Map();
    const candidates: { offset: number; penalty: number }[] = [];
    for (let offset = -1; (offset = this.#findNextHeader(bytes, offset + 1)) < storedBytes;) {
      const index = this.readBlockIndex(bytes, offset);
      if (index === undefined) continue;
      if (this.#hasValidChecksum(bytes, offset, index, crcCache)) {
        yield offset;
        continue;
      }
      let penalty = Math.log2(1 + Math.abs(index - expectedIndex));
      const firstChecksumByte = index > 0 ? HEADER_OFFSETS.previousCrc : HEADER_OFFSETS.checksum;
      for (let i = firstChecksumByte; i < BLOCK_HEADER_BYTES; i++) {
        if (this.#payload[i] === 0) penalty += ZERO_BYTE_PENALTY;
      }
      const nextIndex = this.readBlockIndex(bytes, offset + storedBytes);
      if (nextIndex === index + 1) penalty -= SUCCESSOR_BONUS;
      if (candidates.length === MAX_CANDIDATES && penalty >= candidates.at(-1)!.penalty) continue;
      candidates[Math.min(candidates.length, MAX_CANDIDATES - 1)] = { offset, penalty };
      candidates.sort((a, b) => a.penalty - b.penalty);
    }
    for (const { offset } of candidates) yield offset;
  }

  /** The hot loop: the next offset that matches the masks, or else `storedBytes`. */
  #findNextHeader(bytes: Uint8Array, from: number): number {
    const [zeroMasks, checksumMasks] = [this.#zeroMasks, this.#checksumMasks];
    const { storedBytes } = this.#reader.layout;
    const end = Math.min(storedBytes, bytes.length - this.#headerSpan + 1);
    for (let offset = from; offset < end; offset++) {
      if (hasAnyBit(bytes, offset, zeroMasks)) continue;
      if (hasAnyBit(bytes, offset, checksumMasks)) return offset;
    }
    return storedBytes;
  }

  /** Whether the checksum in the header that was last read matches the uncorrected bytes. */
  #hasValidChecksum(bytes: Uint8Array, offset: number, index: number, crcCache: CrcCache): boolean {
    const size = this.#reader.getPayloadSize(index);
    if (offset + this.#reader.layout.getStoredLength(size) > bytes.length) return false;
    const width = Math.min(size, this.#contiguousBytes);
    const createCrc = (): SlidingCrc => new SlidingCrc(bytes.subarray(BLOCK_HEADER_BYTES), width);
    const previousCrc = this.#header.getUint32(HEADER_OFFSETS.previousCrc);
    let crc = crcCache.getOrInsertComputed(width, createCrc).computeCrc(offset, previousCrc);
    if (width < size) {
      const tailRange = [BLOCK_HEADER_BYTES + width, BLOCK_HEADER_BYTES + size];
      this.#copyPayload(bytes, offset, tailRange);
      crc = crc32(this.#payload.subarray(tailRange[0], tailRange[1]), crc);
    }
    const checksum = this.#header.getUint32(HEADER_OFFSETS.checksum);
    const expectedChecksum = computeBlockChecksum(this.#payload, crc);
    return checksum === expectedChecksum || checksum === toFinalChecksum(expectedChecksum);
  }

  /** Copies the payload bytes `[first, end)` of the block at `offset` to `#payload`. */
  #copyPayload(bytes: Uint8Array, offset: number, [first, end]: readonly number[]): void {
    const block = bytes.subarray(offset);
    for (const { cell, bit, count } of this.#segments) {
      if (bit >= 8 * end) break;
      const [from, to] = [Math.max(bit, 8 * first), Math.min(bit + count, 8 * end)];
      if (from >= to) continue;
      copyBits(block, this.#payload, { from: cell + from - bit, to: from, count: to - from });
    }
  }

  /** The (offset, mask) pairs that select the payload bits `[from, to)` in a block's pages. */
  #createMasks(from: number, to: number): number[] {
    const masks = new Map<number, number>();
    for (let bit = from; bit < to; bit++) {
      const segment = this.#segments.find((segment) => bit < segment.bit + segment.count)!;
      const cell = segment.cell + bit - segment.bit;
      masks.set(cell >> 3, (masks.get(cell >> 3) ?? 0) | 0x80 >> (cell & 7));
    }
    return [...masks].flat();
  }
}

function hasAnyBit(bytes: Uint8Array, offset: number, masks: readonly number[]): boolean {
  for (let i = 0; i < masks.length; i += 2) {
    if (bytes[offset + masks[i]] & masks[i + 1]) return true;
  }
  return false;
}

/** As in zlib, the top bit of a word is the coefficient of `x^0`. */
const POLYNOMIAL = 0xedb88320;
const [ONE, X_TO_THE_8] = [1 << 31, 1 << 23];

function multiplyModulo(a: number, b: number): number {
  let product = 0;
  for (; a !== 0; a <<= 1) {
    product ^= b & (a >> 31);
    b = (b >>> 1) ^ (POLYNOMIAL & -(b & 1));
  }
  return product;
}

/**
 * The CRC-32 of a sliding window, at a cost proportional to the shift and not to the width.
 *
 * A CRC is affine in its initial value: over `n` bytes, a difference `d` there changes the result
 * by `d · x^(8n)`, modulo the polynomial. So the prefix CRCs at the window's two ends give the CRC
 * of the window for any initial value.
 */
export class SlidingCrc {
  readonly #bytes: Uint8Array;
  readonly #width: number;
  /** `x^(8 · width)`. */
  #factor = ONE;
  #offset = 0;
  /** The CRCs of the prefixes that end at the window's start and at its end. */
  #startCrc = 0;
  #endCrc: number;

  constructor(bytes: Uint8Array, width: number) {
    this.#bytes = bytes;
    this.#width = width;
    this.#endCrc = crc32(bytes.subarray(0, width));
    for (let power = X_TO_THE_8; width > 0; width >>= 1, power = multiplyModulo(power, power)) {
      if (width & 1) this.#factor = multiplyModulo(this.#factor, power);
    }
  }

  /** `crc32(the window at offset, initialCrc)`. `offset` must not decrease between calls. */
  computeCrc(offset: number, initialCrc: number): number {
    const [bytes, width] = [this.#bytes, this.#width];
    if (offset > this.#offset) {
      this.#startCrc = crc32(bytes.subarray(this.#offset, offset), this.#startCrc);
      this.#endCrc = crc32(bytes.subarray(this.#offset + width, offset + width), this.#endCrc);
      this.#offset = offset;
    }
    return (this.#endCrc ^ multiplyModulo(this.#startCrc ^ initialCrc, this.#factor)) >>> 0;
  }
}
