import type { BitVector } from "./bit_vector.ts";

/** A linear map over GF(2), applied a byte at a time: one table for each byte of the input. */
export class LinearMap {
  /** The length of an image, in words. */
  readonly wordCount: number;
  /** The image of value v in byte b starts at index `(256 b + v) * wordCount`. */
  readonly table: BitVector;
  readonly #byteCount: number;
  readonly #result: BitVector;

  /** `images[k]` is the image of bit k, which is truncated or zero-padded to `wordCount` words. */
  constructor(images: readonly BitVector[], wordCount: number = images[0].length) {
    this.wordCount = wordCount;
    this.#byteCount = Math.ceil(images.length / 8);
    this.#result = new Int32Array(wordCount);
    const table = this.table = new Int32Array(256 * this.#byteCount * wordCount);
    for (let bit = 0; bit < 8 * this.#byteCount; bit++) {
      const tableStart = 256 * (bit >> 3) * wordCount;
      const filledLength = wordCount << (bit & 7);
      for (let i = 0; i < wordCount; i++) {
        const word = images[bit]?.[i] ?? 0;
        for (let index = tableStart + i; index < tableStart + filledLength; index += wordCount) {
          table[index + filledLength] = table[index] ^ word;
        }
      }
    }
  }

  /** Maps the vector at word `offset` of `vectors`. The next call overwrites the result. */
  apply(vectors: BitVector, offset = 0): BitVector {
    const { table, wordCount } = this;
    for (let i = 0; i < wordCount; i++) {
      let imageWord = 0;
      for (let byte = 0; byte < this.#byteCount; byte++) {
        const value = (vectors[offset + (byte >> 2)] >>> (8 * byte)) & 255;
        imageWord ^= table[((byte << 8) | value) * wordCount + i];
      }
      this.#result[i] = imageWord;
    }
    return this.#result;
  }

  /** `apply` for a vector whose bit k is bit `k % 8` of byte `k >> 3`. */
  applyToBytes(bytes: Uint8Array): BitVector {
    const { table, wordCount } = this;
    for (let i = 0; i < wordCount; i++) {
      let imageWord = 0;
      for (let byte = 0; byte < this.#byteCount; byte++) {
        imageWord ^= table[((byte << 8) | bytes[byte]) * wordCount + i];
      }
      this.#result[i] = imageWord;
    }
    return this.#result;
  }
}
