import { type BitVector, countWords } from "../algebra/bit_vector.ts";
import type { Kernels } from "./interface.ts";
import { alignAddress, getKernels } from "./kernels.ts";

/** The lane widths, in bytes, that `Kernels.runRecurrence` supports. */
const LANE_WIDTHS = [128, 16, 4, 1];

/**
 * A bit string split into byte-aligned subsequences. Each interleaves `depth` subcodes: its bit
 * `p * depth + c` is position p of its subcode c.
 */
export interface SubsequenceLayout {
  readonly subsequenceCount: number;
  readonly depth: number;
  /** The length of one subcode. */
  readonly subcodeLength: number;
}

/** The distance in bits between the starts of consecutive subsequences. */
export function getPitch({ depth, subcodeLength }: SubsequenceLayout): number {
  return 8 * Math.ceil(depth * subcodeLength / 8);
}

/**
 * Divides all subcodes of a bit string by one polynomial g of degree r, without deinterleaving.
 *
 * At depth k, dividing each subcode by g(x) equals dividing the subsequence by g(x^k). Division
 * starts at the low end, so the remainder is the last r·k bits. Since g(x^k) divides g(x^2k), most
 * of the division uses a lane-aligned spacing, at one XOR per term and lane. Smaller spacings
 * reduce the remaining bits.
 */
export class InterleavedDivider {
  readonly #layout: SubsequenceLayout;
  /** The nonzero exponents of g, ascending. */
  readonly #terms: readonly number[];
  readonly #degree: number;

  constructor(terms: readonly number[], layout: SubsequenceLayout) {
    this.#layout = layout;
    this.#terms = terms.slice(1);
    this.#degree = terms.at(-1)!;
  }

  /**
   * Returns the concatenated remainders, in a view that is valid until the next kernel call. The
   * first `zeroBytes` bytes of each subsequence must be zero.
   */
  computeRemainders(dividend: Uint8Array, zeroBytes = 0): BitVector {
    const { subsequenceCount, depth, subcodeLength } = this.#layout;
    const [length, keptBits] = [depth * subcodeLength, depth * this.#degree];
    const pitchBytes = getPitch(this.#layout) / 8;
    const target = alignAddress(4 * this.#terms.length);
    const resultEnd = target + alignAddress(subsequenceCount * keptBits / 8 + 32);
    // The recurrence reads one remainder length before its start, which must be zero.
    const base = resultEnd +
      alignAddress(Math.min(pitchBytes, this.#degree * this.#getSpacing(LANE_WIDTHS[0])));
    const kernel = getKernels();
    const heap = kernel.reserve(base + alignAddress(pitchBytes) + 256);
    heap.words.set(this.#terms);
    heap.bytes.fill(0, target, resultEnd);
    const skipBytes = zeroBytes - zeroBytes % LANE_WIDTHS[0];

    for (let i = 0; i < subsequenceCount; i++) {
      let address = base + skipBytes;
      heap.bytes.set(dividend.subarray(i * pitchBytes + skipBytes, (i + 1) * pitchBytes), address);
      for (const lane of LANE_WIDTHS) {
        address = this.#reduceLanes(kernel, address, base + (length >> 3), lane);
      }
      const tailBits = length - 8 * (address - base);
      kernel.reverseBits(address, alignAddress(tailBits / 8));
      this.#reduceBits(kernel, base, length - tailBits, length);
      const bitCount = Math.min(tailBits, keptBits);
      kernel.xorBits(target, (i + 1) * keptBits - bitCount, base, length - bitCount, bitCount);
    }
    const offset = target >> 2;
    return heap.words.subarray(offset, offset + countWords(subsequenceCount * keptBits));
  }

  /** The minimum k·2^j bits, in bytes, that meets the preconditions of `runRecurrence` on `gap`. */
  #getSpacing(lane: number): number {
    let bits = this.#layout.depth;
    while (bits % (8 * Math.min(lane, 4)) !== 0 || bits * this.#terms[0] < 8 * lane) bits *= 2;
    return bits / 8;
  }

  /** Cancels the lanes from `address` to one remainder length before `end`. Returns their end. */
  #reduceLanes(kernel: Kernels, address: number, end: number, lane: number): number {
    const spacing = this.#getSpacing(lane);
    const remainderBytes = this.#degree * spacing;
    const laneCount = Math.floor((end - address - remainderBytes) / lane);
    if (laneCount <= 0) return address;
    kernel.reserve(0).bytes.fill(0, address - remainderBytes, address);
    kernel.runRecurrence(address, laneCount, lane, 0, this.#terms.length, spacing, true);
    // Each term adds the quotient's tail to the bytes after it.
    const quotientEnd = address + laneCount * lane;
    for (const term of this.#terms) {
      const distance = term * spacing;
      const byteCount = Math.min(distance, quotientEnd - address);
      const from = 8 * (quotientEnd - byteCount - address);
      kernel.xorBits(address, from + 8 * distance, address, from, 8 * byteCount);
    }
    return quotientEnd;
  }

  /** Cancels the bits from `from` up to the last r·k, with spacings that are not byte-aligned. */
  #reduceBits(kernel: Kernels, base: number, from: number, length: number): void {
    const { depth } = this.#layout;
    for (let spacing = 4 * depth; spacing >= depth; spacing /= 2) {
      for (const end = length - this.#degree * spacing; from < end;) {
        const bitCount = Math.min(this.#terms[0] * spacing, end - from);
        for (const term of this.#terms) {
          kernel.xorBits(base, from + term * spacing, base, from, bitCount);
        }
        from += bitCount;
      }
    }
  }
}
