import { primitivePolynomial } from "./binary_ring.ts";
import type { Vector, VectorField } from "./field_vectors.ts";

export const MAX_INT32_DEGREE = 32;
/** Below this many multiplications by one factor, direct products are faster than tables. */
export const MIN_TABLE_PRODUCTS = 6;

/** Four tables of up to 256 entries: one for each quarter of an element's bits. */
const TABLES = new Int32Array(1024);

const fields = new Map<number, Int32Field>();

/**
 * GF(2^m) for m ≤ 32 on signed 32-bit integers, without argument validation. It uses no logarithm
 * tables, which exceed the cache and are slow to build. Multiplication by a fixed factor is linear
 * over GF(2), so it is tabulated for each quarter of the operand's bits.
 */
export class Int32Field implements VectorField<number> {
  readonly zero = 0;
  readonly one = 1;
  readonly degree: number;
  readonly modulus: bigint;
  /** The modulus without its term x^m. */
  readonly lowTerms: number;
  readonly #quarterBits: number;
  /** XORed in after a shift that carries into x^m. For m = 32 the shift itself drops that bit. */
  readonly #carry: number;

  /** `modulus` must be irreducible and of degree `degree`. */
  constructor(degree: number, modulus: bigint) {
    this.degree = degree;
    this.modulus = modulus;
    this.lowTerms = Number(BigInt.asUintN(degree, modulus)) | 0;
    this.#quarterBits = Math.ceil(degree / 4);
    this.#carry = Number(BigInt.asIntN(32, modulus));
  }

  /** The cached field whose modulus is the smallest primitive polynomial. */
  static fromDegree(degree: number): Int32Field {
    return fields.getOrInsertComputed(degree, (m) => new Int32Field(m, primitivePolynomial(m)));
  }

  multiplyByX(a: number): number {
    return (a << 1) ^ ((a << (32 - this.degree) >> 31) & this.#carry);
  }

  add(a: number, b: number): number {
    return a ^ b;
  }

  multiply(a: number, b: number): number {
    let result = 0;
    for (; b !== 0; b >>>= 1, a = this.multiplyByX(a)) result ^= a & -(b & 1);
    return result;
  }

  /** The extended Euclidean algorithm, for `a` ≠ 0. Invariant: g·a = u and h·a = v. */
  inverse(a: number): number {
    if (a === 1) return 1;
    // The first step cancels the term x^m of the modulus, which may not fit in 32 bits.
    const firstShift = this.degree - 31 + Math.clz32(a);
    let u = this.#carry ^ (a << firstShift), g = 1 << firstShift, v = a, h = 1;
    while (u !== 1) {
      const shift = Math.clz32(v) - Math.clz32(u);
      if (shift < 0) [u, v, g, h] = [v, u, h, g];
      else {
        u ^= v << shift;
        g ^= h << shift;
      }
    }
    return g;
  }

  /** Requires 0 ≤ `exponent` < 2^31. */
  power(base: number, exponent: number): number {
    let result = 1;
    for (; exponent > 0; exponent >>= 1, base = this.multiply(base, base)) {
      if (exponent & 1) result = this.multiply(result, base);
    }
    return result;
  }

  element(bits: number | bigint): number {
    return Number(bits);
  }

  zeros(length: number): Int32Array {
    return new Int32Array(length);
  }

  /** Sets the factor of `scale`. Any vector operation of any `Int32Field` invalidates it. */
  setScaleFactor(factor: number): void {
    const entryCount = 1 << this.#quarterBits;
    for (let table = 0; table < 1024; table += 256) {
      TABLES[table] = 0;
      for (let bit = 1; bit < entryCount; bit <<= 1, factor = this.multiplyByX(factor)) {
        for (let i = table; i < table + bit; i++) TABLES[i + bit] = TABLES[i] ^ factor;
      }
    }
  }

  scale(a: number): number {
    const width = this.#quarterBits, mask = (1 << width) - 1;
    return TABLES[a & mask] ^ TABLES[256 + (a >>> width & mask)] ^
      TABLES[512 + (a >>> 2 * width & mask)] ^ TABLES[768 + (a >>> 3 * width)];
  }

  addScaled(
    target: Vector<number>,
    offset: number,
    source: Vector<number>,
    count: number,
    factor: number,
  ): void {
    if (factor === 1) { for (let i = 0; i < count; i++) target[offset + i] ^= source[i]; }
    else if (count < MIN_TABLE_PRODUCTS) {
      for (let i = 0; i < count; i++) target[offset + i] ^= this.multiply(source[i], factor);
    } else if (factor !== 0) {
      this.setScaleFactor(factor);
      for (let i = 0; i < count; i++) target[offset + i] ^= this.scale(source[i]);
    }
  }

  prepare(a: number): number {
    return a;
  }

  convolve(a: Vector<number>, b: Vector<number>, offset: number, count: number): number {
    return this.convolvePrepared(a, b, offset, count, 0);
  }

  /** The transpose of `addScaled`: XORs each b into the four table entries that its a selects. */
  convolvePrepared(
    a: Vector<number>,
    b: Vector<number>,
    offset: number,
    end: number,
    start: number,
  ): number {
    let sum = 0;
    if (end - start < MIN_TABLE_PRODUCTS) {
      for (let i = start; i < end; i++) sum ^= this.multiply(a[i], b[offset - i]);
      return sum;
    }
    const width = this.#quarterBits, mask = (1 << width) - 1;
    for (let i = 0; i <= mask; i++) {
      TABLES[i] = TABLES[256 + i] = 0;
      TABLES[512 + i] = TABLES[768 + i] = 0;
    }
    for (let i = start; i < end; i++) {
      const x = a[i], y = b[offset - i];
      TABLES[x & mask] ^= y;
      TABLES[256 + (x >>> width & mask)] ^= y;
      TABLES[512 + (x >>> 2 * width & mask)] ^= y;
      TABLES[768 + (x >>> 3 * width)] ^= y;
    }
    // Horner's rule from the highest bit of a: sum the entries with that bit, then halve the table.
    for (let table = 768; table >= 0; table -= 256) {
      for (let bit = 1 << width - 1; bit > 0; bit >>= 1) {
        sum = this.multiplyByX(sum);
        for (let i = table; i < table + bit; i++) {
          sum ^= TABLES[i + bit];
          TABLES[i] ^= TABLES[i + bit];
        }
      }
    }
    return sum;
  }
}
