/** Powers and logarithms in GF(2^m), for m up to 30, without the validation of `galoisField`. */
import {
  createDiscreteLogarithm,
  createLogarithmTable,
  listPowers,
} from "../../algebra/logarithms.ts";
import { Int32Field } from "../../algebra/int32_field.ts";

/** Up to this degree all logarithms are tabulated, in at most 16 MB. */
const MAX_TABLE_DEGREE = 22;

/** The `unit` cost per logarithm, and the `setup` cost for logarithms modulo `order`. */
export function estimateLogarithmCost(m: number, order: number): { unit: number; setup: number } {
  if (m <= MAX_TABLE_DEGREE) return { unit: 2 * m, setup: 8 * 2 ** m };
  return { unit: 25 * m, setup: 8 * m * 2 ** (m / 2) + 100 * order };
}

/** GF(2^m) as powers of α, the root of the least primitive polynomial. */
export class PowerField {
  /** 2^m - 1, the order of α. */
  readonly unitCount: number;
  readonly #field: Int32Field;
  /** Exponents, and elements to square, are split into this many low bits and the high bits. */
  readonly #halfBitCount: number;
  /** α^k, and α^(k 2^halfBitCount). */
  readonly #lowPowers: Int32Array;
  readonly #highPowers: Int32Array;
  #table?: Int32Array;
  #squares?: readonly [Int32Array, Int32Array];

  constructor(degree: number) {
    this.unitCount = 2 ** degree - 1;
    const field = this.#field = Int32Field.fromDegree(degree);
    const halfBitCount = this.#halfBitCount = Math.ceil(degree / 2);
    this.#lowPowers = new Int32Array(listPowers(field, field.multiplyByX(1), 1 << halfBitCount));
    const highBase = field.multiplyByX(this.#lowPowers.at(-1)!);
    this.#highPowers = new Int32Array(listPowers(field, highBase, 1 << degree - halfBitCount));
  }

  /** α^k, for k below the order of α. */
  power(k: number): number {
    const low = this.#lowPowers[k & this.#lowPowers.length - 1];
    return this.#field.multiply(low, this.#highPowers[k >> this.#halfBitCount]);
  }

  /** The product of two exponents modulo the order of α, in two steps that a double holds exactly. */
  multiplyExponents(a: number, b: number): number {
    return ((a >> 15) * b % this.unitCount * 2 ** 15 + (a & 0x7fff) * b) % this.unitCount;
  }

  /**
   * Returns the logarithm of nonzero elements, up to a multiple of `modulus`, a divisor of 2^m - 1.
   * In a large field, the element is first raised into the subgroup of that order.
   */
  createLogarithm(modulus: number): (element: number) => number {
    const field = this.#field;
    if (field.degree <= MAX_TABLE_DEGREE) {
      const table = this.#table ??= createLogarithmTable(field, field.multiplyByX(1))!;
      return (element) => table[element];
    }
    const exponent = this.unitCount / modulus;
    const findLogarithm = createDiscreteLogarithm(field, this.power(exponent % this.unitCount), {
      limit: modulus,
      babyStepCount: modulus,
    });
    const halfBitCount = this.#halfBitCount;
    const [low, high] = this.#squares ??= [this.#listSquares(0), this.#listSquares(halfBitCount)];
    return (element) => {
      let power = element;
      for (let bit = 30 - Math.clz32(exponent); bit >= 0; bit--) {
        power = low[power & low.length - 1] ^ high[power >> halfBitCount];
        if (exponent >> bit & 1) power = field.multiply(power, element);
      }
      return findLogarithm(power)!;
    };
  }

  /** The squares of the elements whose bits lie in one half. Squaring is linear. */
  #listSquares(shift: number): Int32Array {
    const squares = new Int32Array(2 ** Math.min(this.#halfBitCount, this.#field.degree - shift));
    for (let a = 1; a < squares.length; a++) {
      const bit = a & -a;
      squares[a] = bit === a
        ? this.#field.multiply(a << shift, a << shift)
        : squares[bit] ^ squares[a ^ bit];
    }
    return squares;
  }
}
