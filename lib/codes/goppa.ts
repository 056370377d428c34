/**
 * Binary Goppa codes: t errors in 2^m positions with m·t check bits. A BCH code over the same field
 * has only 2^m - 1 positions, and one over GF(2^(m+1)) needs t more check bits.
 *
 * Each position represents an element a of GF(2^m), and has the column (1, a, …, a^(t-1)) / G(a).
 * Here G is x^t + x + c. It is square-free for any c ≠ 0: its derivative is 1 for even t, and for
 * odd t it is (G + c) / x. For some c it has no roots, since a^t + a is 0 at both 0 and 1, and so
 * is not surjective.
 */
import { type BitVector, countWords, getBits, writeBitVector } from "../algebra/bit_vector.ts";
import { galoisField, packSymbols } from "../algebra/field.ts";
import { FieldPolynomials } from "../algebra/field_ring.ts";
import type { GaloisField } from "../algebra/field_types.ts";
import { range } from "../algebra/integers.ts";
import { listPowers } from "../algebra/logarithms.ts";
import { getExponents } from "../algebra/polynomial.ts";
import { getIntegerField, type IntegerField } from "../algebra/table_field.ts";
import { readBit } from "../kernels/bits.ts";
import { rejectExtraOptions, validateInteger, validateOptions } from "../validation/arguments.ts";
import { defineDisplay } from "../display/media_bundle.ts";
import { MAX_DEGREE, MAX_GOPPA_CELLS } from "../validation/stored_limits.ts";
import type { Corrector } from "../component/component.ts";
import { validatePositions, validateSyndrome, validateWord } from "../component/component.ts";
import { ALPHA, PowerPoints } from "../decoders/evaluation_points.ts";
import { ReedSolomonDecoder } from "../decoders/reed_solomon_decoder.ts";
import { createFromRoots, getBchFieldDegree } from "./bch.ts";
import { PolynomialCode } from "./polynomial_code.ts";

/** The number of values of G that share one inversion. */
const INVERSION_BATCH = 4096;

/** Precomputed bit planes for the syndrome of a complete word. */
interface Planes {
  /** Bit k of mask i is bit i of 1 / G(α^k). */
  readonly masks: readonly Int32Array[];
  /** Scratch buffers for the word, and for the word under one mask. */
  readonly copy: Int32Array;
  readonly masked: Int32Array;
  /** Divides by the binary polynomial with the roots 1, α, …, α^(t-1). */
  readonly code: PolynomialCode;
}

/** The minimum m for which GF(2^m) has `length` elements. Each error costs m bits. */
export function getGoppaFieldDegree(length: number): number {
  return getBchFieldDegree(length - 1);
}

/** The first power c of α for which x^t + x + c is coprime to x^(2^m) + x, and so has no root. */
function findRootlessConstant(field: GaloisField, t: number): number {
  const ring = new FieldPolynomials(field);
  const x = [0, 1];
  for (let c = 1;; c = field.multiply(c, ALPHA)) {
    const g = [c, 1, ...new Array<number>(t - 2).fill(0), 1];
    const multiply = ring.multiplierModulo(g);
    let power: readonly number[] = x;
    for (let i = 0; i < field.degree; i++) power = multiply(power, power);
    if (ring.degree(ring.gcd(g, ring.add(power, x))) === 0) return c;
  }
}

/** Batch inversion in place: three multiplications per value and one inversion in total. */
function invertAll(field: IntegerField, values: Int32Array): void {
  let product = 1;
  const prefixes = values.map((value) => {
    const prefix = product;
    product = field.multiply(product, value);
    return prefix;
  });
  for (let i = values.length - 1, inverse = field.inverse(product); i >= 0; i--) {
    const value = values[i];
    values[i] = field.multiply(inverse, prefixes[i]);
    inverse = field.multiply(inverse, value);
  }
}

/**
 * A binary Goppa code that corrects up to `errors` bit errors anywhere in a word. Position k maps
 * to α^k, and position 2^m - 1, if `length` includes it, to 0.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { BchCode, GoppaCode } from "@burstcodes/core/paper";
 *
 * const code = new GoppaCode({ length: 256, errors: 3 });
 * assertEquals(code.locate(code.syndromeAt([5, 77, 255])), [5, 77, 255]);
 * assertEquals([code.checkBits, new BchCode({ length: 256, errors: 3 }).checkBits], [24, 27]);
 * ```
 */
export class GoppaCode implements Corrector {
  /** The number of positions. */
  readonly length: number;
  /** The number of bit errors that it corrects: the t of x^t + x + c. */
  readonly errors: number;
  /** The rows of the parity-check matrix, m for each error. */
  readonly checkBits: number;
  /** The c of x^t + x + c, an element of `galoisField(m)`. */
  readonly constant: number;
  readonly #field: IntegerField;
  /** The position that represents 0. */
  readonly #zeroPosition: number;
  /** Scratch buffers: a packed syndrome, its t sums, and the 2t sums that follow from them. */
  readonly #syndrome: BitVector;
  readonly #sums: Int32Array;
  readonly #powerSums: Int32Array;
  #decoder?: ReedSolomonDecoder<number>;
  #planes?: Planes;

  /** The code over the smallest field that has `length` elements, for two errors or more. */
  constructor(options: { length: number; errors: number }) {
    validateOptions(options, ["length", "errors"]);
    const { length, errors } = options;
    validateInteger("length", length, { min: 2, max: MAX_GOPPA_CELLS });
    const m = getGoppaFieldDegree(length);
    const max = Math.min(length, Math.floor(MAX_DEGREE / m));
    validateInteger("errors", errors, { min: 2, max });
    this.length = length;
    this.errors = errors;
    this.checkBits = m * errors;
    this.#field = getIntegerField(galoisField(m));
    this.#syndrome = new Int32Array(countWords(this.checkBits));
    this.#sums = new Int32Array(errors);
    this.#powerSums = new Int32Array(2 * errors);
    this.#zeroPosition = 2 ** m - 1;
    this.constant = findRootlessConstant(galoisField(m), errors);
  }

  /** The syndrome of the word with set bits at `positions`. */
  syndromeAt(positions: readonly number[]): bigint {
    const sums = this.#sums.fill(0);
    this.#addColumns(sums, validatePositions(positions, this.length));
    return packSymbols(this.#field, Array.from(sums));
  }

  /**
   * The syndrome of a word packed most significant bit first. Entry j is U(α^j), where U has the
   * coefficient 1 / G(α^k) at each set bit k of `word`. Each bit plane of U is a binary
   * word, which is divided by a polynomial with the roots α^j as fast as for a CRC.
   */
  syndrome(word: Uint8Array): bigint {
    validateWord(word, this.length);
    const field = this.#field;
    const { masks, masked, copy, code } = this.#planes ??= this.#createPlanes();
    new Uint8Array(copy.buffer).set(word);
    const plane = new Uint8Array(masked.buffer, 0, word.length);
    const remainder = new Array<number>(code.checkBits).fill(0);
    masks.forEach((mask, bit) => {
      for (let i = 0; i < mask.length; i++) masked[i] = copy[i] & mask[i];
      for (const k of getExponents(code.syndrome(plane))) remainder[k] |= 1 << bit;
    });
    const sums = listPowers(field, ALPHA, this.errors).map((point) =>
      remainder.reduceRight((value, coefficient) => field.multiply(value, point) ^ coefficient, 0)
    );
    if (this.#zeroPosition < this.length && readBit(word, this.#zeroPosition)) {
      sums[0] ^= field.inverse(this.constant);
    }
    return packSymbols(field, sums);
  }

  /** The error positions, ascending: the roots of the locator of the 2t power sums. */
  locate(syndrome: bigint): number[] | undefined {
    rejectExtraOptions(arguments, 1);
    validateSyndrome(syndrome, this.checkBits);
    const field = this.#field, m = field.degree, sums = this.#sums;
    writeBitVector(syndrome, this.#syndrome);
    for (let j = 0; j < sums.length; j++) sums[j] = getBits(this.#syndrome, m * j, m);
    this.#decoder ??= new ReedSolomonDecoder(new PowerPoints(field, this.length));
    const positions = this.#decoder.locate(this.#computePowerSums(sums), 1);
    if (positions) this.#addColumns(sums, positions);
    return sums.every((sum) => sum === 0) ? positions : undefined;
  }

  /** Always `undefined`: the 2t sums of a^j / G(a)^2 make any 2t columns a Vandermonde matrix. */
  findCollision(): undefined {
    return undefined;
  }

  /** A one-line summary. */
  toString(): string {
    return `GoppaCode: ${this.length} positions, ${this.checkBits} check bits, ${this.errors} errors`;
  }

  #addColumns(sums: Int32Array, positions: readonly number[]): void {
    const field = this.#field;
    for (const k of positions) {
      const a = k === this.#zeroPosition ? 0 : field.power(ALPHA, k);
      let entry = field.inverse((a && field.power(a, this.errors)) ^ a ^ this.constant);
      for (let j = 0; j < sums.length; j++, entry = field.multiply(entry, a)) sums[j] ^= entry;
    }
  }

  /**
   * Converts the t sums s[j] of a^j / G(a) to the 2t sums S[j] of a^j / G(a)^2. Squaring gives
   * S[2j] = s[j]^2, and the form of G gives S[j + t] + S[j + 1] + c S[j] = s[j], hence the others.
   */
  #computePowerSums(s: Int32Array): Int32Array {
    const { errors: t, constant: c } = this;
    const field = this.#field;
    const S = this.#powerSums;
    for (let j = 0; j < t; j++) S[2 * j] = field.multiply(s[j], s[j]);
    for (let j = 1; j < t; j += 2) {
      S[j] = t % 2 === 0
        ? s[j - 1] ^ S[j - 1 + t] ^ field.multiply(c, S[j - 1])
        : field.multiply(s[j] ^ S[j + t] ^ S[j + 1], field.inverse(c));
    }
    for (let j = 1 - t % 2; j < t; j += 2) S[j + t] = s[j] ^ S[j + 1] ^ field.multiply(c, S[j]);
    return S;
  }

  #createPlanes(): Planes {
    const field = this.#field;
    const wordCount = Math.ceil(this.length / 32);
    const masks = range(field.degree).map(() => new Uint8Array(4 * wordCount));
    const step = field.power(ALPHA, this.errors);
    const pointCount = Math.min(this.length, this.#zeroPosition);
    for (let start = 0, a = 1, leading = 1; start < pointCount; start += INVERSION_BATCH) {
      const values = new Int32Array(Math.min(INVERSION_BATCH, pointCount - start));
      for (let i = 0; i < values.length; i++) {
        values[i] = leading ^ a ^ this.constant;
        a = field.multiply(a, ALPHA);
        leading = field.multiply(leading, step);
      }
      invertAll(field, values);
      masks.forEach((mask, bit) => {
        for (let i = 0; i < values.length; i++) {
          mask[(start + i) >> 3] |= (values[i] >> bit & 1) << (~i & 7);
        }
      });
    }
    const generator = createFromRoots(
      galoisField(field.degree),
      listPowers(field, ALPHA, this.errors),
    );
    return {
      masks: masks.map(({ buffer }) => new Int32Array(buffer)),
      masked: new Int32Array(wordCount),
      copy: new Int32Array(wordCount),
      code: new PolynomialCode(generator, this.length),
    };
  }
}
defineDisplay(GoppaCode.prototype, String);
