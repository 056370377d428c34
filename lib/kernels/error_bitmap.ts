import { type BitVector, getLowestSetBit, popcount } from "../algebra/bit_vector.ts";
import { toDataView } from "./bits.ts";

/**
 * A set of indices stored as a sparse bitmap. A 4 KiB burst has about 16,000 bits in error, which
 * this class counts, bounds and toggles 32 at a time, without enumerating them.
 */
export class ErrorBitmap implements Iterable<number> {
  /** The number of indices. */
  readonly length: number;
  /** The nonzero words, and the index of the lowest bit of each. */
  readonly #words: number[];
  readonly #starts: number[];
  #indices?: number[];

  /** Copies the words [`from`, `to`) of `bitmap`. */
  constructor(bitmap: BitVector, from: number, to: number) {
    let wordCount = 0, length = 0;
    for (let i = from; i < to; i++) if (bitmap[i] !== 0) wordCount++;
    const words = this.#words = new Array<number>(wordCount);
    const starts = this.#starts = new Array<number>(wordCount);
    for (let i = from, k = 0; k < wordCount; i++) {
      if (bitmap[i] === 0) continue;
      length += popcount(bitmap[i]);
      words[k] = bitmap[i];
      starts[k++] = 32 * i;
    }
    this.length = length;
  }

  /** The minimum index. The set must be nonempty. */
  get first(): number {
    return this.#starts[0] + getLowestSetBit(this.#words[0]);
  }

  /** The maximum index. The set must be nonempty. */
  get last(): number {
    return this.#starts.at(-1)! + 31 - Math.clz32(this.#words.at(-1)!);
  }

  /** The indices, ascending. */
  get indices(): readonly number[] {
    if (this.#indices) return this.#indices;
    const words = this.#words, indices = new Array<number>(this.length);
    for (let i = 0, outputIndex = 0; i < words.length; i++) {
      for (let bits = words[i], start = this.#starts[i]; bits !== 0; bits &= bits - 1) {
        indices[outputIndex++] = start + getLowestSetBit(bits);
      }
    }
    return this.#indices = indices;
  }

  [Symbol.iterator](): Iterator<number> {
    return this.indices.values();
  }

  /** Equivalent to `toggleBits(bytes, this.indices)`. */
  toggleBits(bytes: Uint8Array): void {
    const words = this.#words, view = toDataView(bytes);
    for (let i = 0; i < words.length; i++) {
      const offset = this.#starts[i] >> 3;
      let bits = reverseEachByte(words[i]);
      if (offset + 4 <= bytes.length) {
        view.setInt32(offset, view.getInt32(offset, true) ^ bits, true);
      } else for (let k = offset; bits !== 0; bits >>>= 8) bytes[k++] ^= bits;
    }
  }
}

/** Converts between the LSB-first order of a word and the MSB-first order of a packed grid. */
function reverseEachByte(word: number): number {
  word = (word & 0x55555555) << 1 | word >>> 1 & 0x55555555;
  word = (word & 0x33333333) << 2 | word >>> 2 & 0x33333333;
  return (word & 0x0f0f0f0f) << 4 | word >>> 4 & 0x0f0f0f0f;
}
