/** The power sums of an error: the values of its remainder at the roots of the generator. */
import type { BitVector } from "../algebra/bit_vector.ts";
import type { IntegerField } from "../algebra/table_field.ts";
import { ALPHA } from "./evaluation_points.ts";

/**
 * Evaluates a binary polynomial at α, α², …, α^(2t). For an odd power β, a byte table first reduces
 * it modulo the minimal polynomial of β, as for a CRC. The even powers follow by squaring.
 */
export class BinaryPowerSums {
  readonly #field: IntegerField;
  /** The degree of each divisor: the minimal polynomial is shifted up to at least one byte. */
  readonly #width: number;
  /** For each β, the multiple of its divisor that cancels each byte above the remainder. */
  readonly #multiples: Int32Array;
  /** For each β, its first `#width` powers. */
  readonly #powers: Int32Array;
  readonly #remainders: Int32Array;
  readonly #sums: Int32Array;

  /** `minimalPolynomials` are those of α, α³, …, α^(2t - 1). */
  constructor(field: IntegerField, minimalPolynomials: readonly number[]) {
    const count = minimalPolynomials.length, width = this.#width = Math.max(8, field.degree);
    const multiples = this.#multiples = new Int32Array(256 * count);
    this.#field = field;
    this.#powers = new Int32Array(width * count);
    this.#remainders = new Int32Array(count);
    this.#sums = new Int32Array(2 * count);
    let point = ALPHA;
    minimalPolynomials.forEach((polynomial, j) => {
      const divisor = polynomial << width - 31 + Math.clz32(polynomial);
      for (let bit = 1, multiple = divisor; bit < 256; bit *= 2) {
        for (let i = 256 * j; i < 256 * j + bit; i++) multiples[i + bit] = multiples[i] ^ multiple;
        multiple = multiple << 1 ^ divisor & -(multiple >> width - 1 & 1);
      }
      for (let k = 0, power = 1; k < width; k++, power = field.multiply(power, point)) {
        this.#powers[width * j + k] = power;
      }
      point = field.multiply(point, field.multiply(ALPHA, ALPHA));
    });
  }

  /** The values of the first `bitCount` terms, in a vector that the next call overwrites. */
  compute(polynomial: BitVector, bitCount: number): Int32Array {
    const multiples = this.#multiples, powers = this.#powers, sums = this.#sums;
    const remainders = this.#remainders, count = remainders.length;
    const width = this.#width, shift = width - 8;
    for (let index = bitCount - 1 >> 4; index >= 0; index--) {
      const bits = polynomial[index >> 1] >> 16 * index, high = bits >> 8 & 255, low = bits & 255;
      for (let j = 0; j < count; j++) {
        const state = remainders[j], next = state << 8 ^ high ^ multiples[j << 8 | state >> shift];
        remainders[j] = next << 8 ^ low ^ multiples[j << 8 | next >> shift];
      }
    }
    for (let j = 0, index = 0; j < count; j++) {
      let sum = 0;
      for (let k = 0, bits = remainders[j]; k < width; k++, bits >>= 1) {
        sum ^= powers[index++] & -(bits & 1);
      }
      remainders[j] = 0;
      sums[2 * j] = sum;
      sums[2 * j + 1] = this.#field.multiply(sums[j], sums[j]);
    }
    return sums;
  }
}

/**
 * Evaluates a polynomial of `count` terms at `count` points `first`·`ratio`^j, by Bluestein's
 * identity ij = C(i + j) - C(i) - C(j) for C(k) = k(k - 1)/2. Each value is then one convolution.
 */
export class SymbolPowerSums {
  readonly #field: IntegerField;
  /** ratio^C(k), prepared, and ratio^-C(k). */
  readonly #chirp: Int32Array;
  readonly #inverseChirp: Int32Array;
  /** first^k · ratio^-C(k). */
  readonly #weights: Int32Array;
  readonly #terms: Int32Array;
  readonly #sums: Int32Array;

  constructor(
    field: IntegerField,
    { first, ratio, count }: Record<"first" | "ratio" | "count", number>,
  ) {
    const chirp = new Int32Array(2 * count).fill(1);
    for (let k = 1, step = 1; k < chirp.length; k++, step = field.multiply(step, ratio)) {
      chirp[k] = field.multiply(chirp[k - 1], step);
    }
    this.#field = field;
    this.#chirp = chirp.map((a) => field.prepare(a));
    this.#inverseChirp = chirp.slice(0, count).map((a) => field.inverse(a));
    this.#weights = this.#inverseChirp.map((a, k) => field.multiply(a, field.power(first, k)));
    this.#terms = new Int32Array(count);
    this.#sums = new Int32Array(count);
  }

  /** `reversed` has the highest power first. The next call overwrites the result. */
  compute(reversed: Int32Array): Int32Array {
    const field = this.#field, terms = this.#terms, sums = this.#sums, count = sums.length;
    for (let i = 0; i < count; i++) {
      terms[i] = field.prepare(field.multiply(reversed[i], this.#weights[count - 1 - i]));
    }
    for (let j = 0; j < count; j++) {
      const sum = field.convolvePrepared(terms, this.#chirp, count - 1 + j, count, 0);
      sums[j] = field.multiply(sum, this.#inverseChirp[j]);
    }
    return sums;
  }
}
