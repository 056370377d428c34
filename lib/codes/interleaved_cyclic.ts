import { Modulus } from "../algebra/modulus.ts";
import type { BitVector } from "../algebra/bit_vector.ts";
import { countWords, flipBit, fromBitVector, getBit, getSetBits } from "../algebra/bit_vector.ts";
import { REVERSED_BYTES, toggleBit } from "../kernels/bits.ts";
import type { ErrorBitmap } from "../kernels/error_bitmap.ts";
import type { SubsequenceLayout } from "../kernels/interleaved_divider.ts";
import { getPitch, InterleavedDivider } from "../kernels/interleaved_divider.ts";
import { type Component, validatePositions, validateWord } from "../component/component.ts";
import type { BurstInterleaving } from "../decoders/interleaved/burst_decoder.ts";
import { InterleavedBurstDecoder } from "../decoders/interleaved/burst_decoder.ts";
import { ErrorBitmapBuilder, type IndexMapper } from "../decoders/interleaved/subcode_bits.ts";
import { createInterleavedErasureDecoder } from "../decoders/interleaved/erasure_decoder.ts";
import type { WindowErrors } from "../error_models/error_sets.ts";
import { BurstCode } from "./polynomial_code.ts";

/** The cost of computing one column, in bits of polynomial division. */
const BITS_PER_COLUMN = 1 << 14;

/**
 * Interleaved copies of one inner code. A word is split into row subsequences, each of which
 * interleaves `depth` subcodes. The syndrome has the same layout.
 *
 * Position p of a subcode has the column x^(p + r - n) mod g, for an inner code of length n and
 * degree r. That is the inner code's column times a unit, so its proof holds, and the last r
 * positions have the unit vectors, so a remainder equals the check bits.
 */
export class InterleavedCyclicCode implements Component {
  readonly length: number;
  readonly checkBits: number;
  readonly inner: BurstCode;
  readonly subcodeCount: number;
  readonly #depth: number;
  readonly #pitch: number;
  readonly #modulus: Modulus;
  readonly #divider: InterleavedDivider;
  readonly #decoder: InterleavedBurstDecoder;
  readonly #layout: SubsequenceLayout;
  #builder?: ErrorBitmapBuilder;

  constructor(generator: bigint, errors: WindowErrors, interleaving: BurstInterleaving) {
    const { subsequenceCount, depth } = interleaving;
    const inner = new BurstCode(generator, errors);
    const layout = { subsequenceCount, depth, subcodeLength: inner.length };
    this.inner = inner;
    this.subcodeCount = subsequenceCount * depth;
    this.#depth = depth;
    this.#pitch = getPitch(layout);
    this.length = subsequenceCount * this.#pitch;
    this.checkBits = this.subcodeCount * inner.checkBits;
    this.#modulus = new Modulus(inner.generator);
    this.#divider = new InterleavedDivider(this.#modulus.terms, layout);
    this.#decoder = new InterleavedBurstDecoder(inner, this.#modulus, errors, interleaving);
    this.#layout = layout;
  }

  /** The position in the word of position `p` of `subcode`. */
  getPosition(subcode: number, p: number): number {
    const depth = this.#depth;
    return Math.floor(subcode / depth) * this.#pitch + p * depth + subcode % depth;
  }

  getInnerColumn(p: number): BitVector {
    return this.#modulus.power(p + this.inner.checkBits - this.inner.length);
  }

  getSubcodeSyndrome(syndrome: BitVector, subcode: number): BitVector {
    const subcodeSyndrome = new Int32Array(this.#modulus.wordCount);
    const [rowCount, depth] = [this.inner.checkBits, this.#depth];
    for (let t = 0, bit = this.#getFirstBit(subcode); t < rowCount; t++, bit += depth) {
      subcodeSyndrome[t >> 5] |= getBit(syndrome, bit) << t;
    }
    return subcodeSyndrome;
  }

  /** Valid until the next kernel call. Each subsequence must start with `zeroBytes` zero bytes. */
  computePackedSyndrome(word: Uint8Array, zeroBytes = 0): BitVector {
    validateWord(word, this.length);
    return this.#divider.computeRemainders(word, zeroBytes);
  }

  syndrome(word: Uint8Array): bigint {
    return fromBitVector(this.computePackedSyndrome(word));
  }

  syndromeAt(positions: readonly number[]): bigint {
    return fromBitVector(this.sumColumns(positions));
  }

  /** `syndromeAt` as a bit vector, valid until the next kernel call. */
  sumColumns(positions: readonly number[]): BitVector {
    validatePositions(positions, this.length);
    if (positions.length > 1 + this.length / BITS_PER_COLUMN) {
      const word = new Uint8Array(this.length / 8);
      for (const k of positions) toggleBit(word, k);
      return this.computePackedSyndrome(word);
    }
    const packed = new Int32Array(countWords(this.checkBits));
    for (const k of positions) {
      const [subsequence, offset] = [Math.floor(k / this.#pitch), k % this.#pitch];
      const p = Math.floor(offset / this.#depth);
      if (p >= this.inner.length) continue;
      const base = this.#getFirstBit(subsequence * this.#depth + offset % this.#depth);
      for (const t of getSetBits(this.getInnerColumn(p))) flipBit(packed, base + t * this.#depth);
    }
    return packed;
  }

  locateInSubcode(subcodeSyndrome: BitVector): number[] | undefined {
    return this.#decoder.locateInSubcode(subcodeSyndrome);
  }

  /** The error of all subcodes, or `undefined` if one is uncorrectable. */
  locateError(syndrome: BitVector, mapIndex: IndexMapper): ErrorBitmap | undefined {
    const error = this.#resetBuilder(mapIndex);
    return this.#decoder.locate(syndrome, error) ? error.build() : undefined;
  }

  /** `locateError` for the erasures set in `mask`; `undefined` if their columns are dependent. */
  createErasureDecoder(mask: Uint8Array): InterleavedCyclicCode["locateError"] | undefined {
    const words = new Int32Array(countWords(this.length));
    const bytes = new Uint8Array(words.buffer);
    for (let i = 0; i < mask.length; i++) bytes[i] = REVERSED_BYTES[mask[i]];
    const solve = createInterleavedErasureDecoder(words, this.#modulus, this.#layout);
    return solve && ((syndrome, mapIndex) => {
      const error = this.#resetBuilder(mapIndex);
      return solve(syndrome, error) ? error.build() : undefined;
    });
  }

  #resetBuilder(mapIndex: IndexMapper): ErrorBitmapBuilder {
    return (this.#builder ??= new ErrorBitmapBuilder(this.#layout, this.length)).clear(mapIndex);
  }

  #getFirstBit(subcode: number): number {
    const phase = subcode % this.#depth;
    return (subcode - phase) * this.inner.checkBits + phase;
  }
}
