/**
 * The additive fast Fourier transform over GF(2^m), in the basis of Lin, Chung and Han. It evaluates
 * a polynomial of K terms at the elements 0, 1, …, n - 1 in n·log2(K)/2 multiplications. Its
 * transpose computes the K power sums `Σ y[a]·a^j` of n values.
 *
 * Let W_j be the polynomial of degree 2^j that is 0 at the elements below 2^j, and 1 at 2^j. It is
 * linear over GF(2), so it is a constant t on an aligned block of 2^j elements, and t + 1 on the
 * next block. The basis polynomial X_k is the product of the W_j over the set bits j of k. In that
 * basis f = f_0 + W_j·f_1 equals f_0 + t·f_1 on the first block and f_0 + (t + 1)·f_1 on the
 * second: a butterfly with twiddle factor t.
 */
import { range } from "./integers.ts";
import { type Int32Field, MIN_TABLE_PRODUCTS } from "./int32_field.ts";
import { getLowestSetBit } from "./bit_vector.ts";

/** The minimum k with 2^k ≥ `count`. */
export function ceilLog2(count: number): number {
  return count > 1 ? 32 - Math.clz32(count - 1) : 0;
}

const transforms = new Map<Int32Field, AdditiveFft>();

export class AdditiveFft {
  readonly field: Int32Field;
  /** By level j: the values of W_j at 1, 2, 4, …, which determine all others by linearity. */
  readonly #wValues: number[][] = [];
  /** By level j: the coefficients of x, x², x⁴, … in W_j, which has no other terms. */
  readonly #terms: number[][] = [];
  /** By level j: the inverse of the leading coefficient of W_j. */
  readonly #inverseLeading: number[] = [];

  private constructor(field: Int32Field) {
    this.field = field;
    let [values, terms] = [range(field.degree).map((i) => 1 << i), [1]];
    for (let j = 0; j < field.degree; j++) {
      const scale = field.inverse(values[j]);
      this.#wValues[j] = values = values.map((value) => field.multiply(value, scale));
      this.#terms[j] = terms = terms.map((term) => field.multiply(term, scale));
      this.#inverseLeading[j] = field.inverse(terms[j]);
      // W_j² + W_j vanishes on twice as many elements, so it is a scalar multiple of W_(j+1).
      const squares = terms.map((term) => field.multiply(term, term));
      values = values.map((value) => field.multiply(value, value) ^ value);
      terms = [...terms, 0].map((term, i) => term ^ (squares[i - 1] ?? 0));
    }
  }

  static forField(field: Int32Field): AdditiveFft {
    return transforms.getOrInsertComputed(field, () => new AdditiveFft(field));
  }

  /** Evaluates W_level at `point`. */
  getTwiddle(level: number, point: number): number {
    let value = 0;
    for (; point !== 0; point &= point - 1) value ^= this.#wValues[level][getLowestSetBit(point)];
    return value;
  }

  /** Converts `f` to the basis X_k in place, by long division by each W_j. */
  toBasis(f: Int32Array): Int32Array {
    for (let level = ceilLog2(f.length) - 1; level > 0; level--) {
      for (const quarter of [3, 2]) {
        this.#scaleQuarters(f, level, quarter, this.#inverseLeading[level]);
        this.#addLowerTerms(f, level, quarter, false);
      }
    }
    return f;
  }

  /** The inverse of `toBasis`. */
  #fromBasis(f: Int32Array): Int32Array {
    for (let level = 1; level < ceilLog2(f.length); level++) {
      for (const quarter of [2, 3]) {
        this.#addLowerTerms(f, level, quarter, false);
        this.#scaleQuarters(f, level, quarter, this.#terms[level][level]);
      }
    }
    return f;
  }

  /** The transpose of `toBasis`: converts the sums `Σ y[a]·X_k(a)` to power sums. */
  toPowerSums(sums: Int32Array): Int32Array {
    if (sums.every((sum) => sum === 0)) return sums;
    for (let level = 1; level < ceilLog2(sums.length); level++) {
      for (const quarter of [2, 3]) {
        this.#addLowerTerms(sums, level, quarter, true);
        this.#scaleQuarters(sums, level, quarter, this.#inverseLeading[level]);
      }
    }
    return sums;
  }

  /**
   * Scales one quarter of each block of 2^(level+1) terms. The second term of W_level has half the
   * degree of the first, so each step of the division yields a quarter block of the quotient.
   */
  #scaleQuarters(f: Int32Array, level: number, quarter: number, factor: number): void {
    const [{ field }, count] = [this, 1 << level - 1];
    field.setScaleFactor(factor);
    for (let start = quarter * count; start < f.length; start += 4 * count) {
      const end = Math.min(f.length, start + count);
      for (let i = start; i < end; i++) f[i] = field.scale(f[i]);
    }
  }

  /** Adds each such quarter, times the non-leading terms of W_level, to the lower coefficients. */
  #addLowerTerms(f: Int32Array, level: number, quarter: number, isTransposed: boolean): void {
    const [{ field }, count] = [this, 1 << level - 1];
    for (let term = 0; term < level; term++) {
      const distance = (1 << level) - (1 << term);
      const [to, from] = isTransposed ? [0, distance] : [distance, 0];
      field.setScaleFactor(this.#terms[level][term]);
      for (let start = quarter * count; start < f.length; start += 4 * count) {
        const end = Math.min(f.length, start + count);
        for (let i = start; i < end; i++) f[i - to] ^= field.scale(f[i - from]);
      }
    }
  }

  /** Computes `block[to + i] ^= factor · block[from + i]` for i < `count`. */
  #addScaled(block: Int32Array, to: number, from: number, count: number, factor: number): void {
    const { field } = this;
    if (factor === 0) return;
    if (count < MIN_TABLE_PRODUCTS) {
      for (let i = 0; i < count; i++) block[to + i] ^= field.multiply(factor, block[from + i]);
    } else {
      field.setScaleFactor(factor);
      for (let i = 0; i < count; i++) block[to + i] ^= field.scale(block[from + i]);
    }
  }

  /**
   * Writes to `block` the values of `f`, in the basis X_k, at consecutive points from `firstPoint`.
   * `block.length` must be a power of two that divides `firstPoint` and is at least `f.length`.
   */
  evaluate(f: Int32Array, firstPoint: number, block: Int32Array): void {
    block.fill(0).set(f);
    for (let level = ceilLog2(block.length) - 1; level >= 0; level--) {
      for (let low = 0, half = 1 << level; low < block.length; low += 2 * half) {
        this.#addScaled(block, low, low + half, half, this.getTwiddle(level, firstPoint + low));
        for (let i = low; i < low + half; i++) block[i + half] ^= block[i];
      }
    }
  }

  /** Multiplies two polynomials. The product's length must be at most the field size. */
  multiply(a: Int32Array, b: Int32Array): Int32Array {
    const length = a.length + b.length - 1;
    const [values, bValues] = [a, b].map((f) => {
      const block = new Int32Array(1 << ceilLog2(length));
      this.evaluate(this.toBasis(f.slice()), 0, block);
      return block;
    });
    for (let i = 0; i < values.length; i++) values[i] = this.field.multiply(values[i], bValues[i]);
    // Invert the butterflies of `evaluate`.
    for (let level = 0, half = 1; half < values.length; level++, half *= 2) {
      for (let low = 0; low < values.length; low += 2 * half) {
        for (let i = low; i < low + half; i++) values[i + half] ^= values[i];
        this.#addScaled(values, low, low + half, half, this.getTwiddle(level, low));
      }
    }
    return this.#fromBasis(values.subarray(0, length));
  }

  /** Computes `Σ y[a]·X_k(a)` for k < `count`. */
  computeSums(y: Int32Array, count: number): Int32Array {
    const levelCount = ceilLog2(count);
    const [sums, block] = [new Int32Array(count), new Int32Array(1 << levelCount)];
    for (let firstPoint = 0; firstPoint < y.length; firstPoint += block.length) {
      let nonzeroBits = 0;
      for (let i = 0; i < block.length; i++) {
        nonzeroBits |= block[i] = firstPoint + i < y.length ? y[firstPoint + i] : 0;
      }
      for (let level = 0; level < levelCount && nonzeroBits !== 0; level++) {
        for (let low = 0, half = 1 << level; low < block.length; low += 2 * half) {
          for (let i = low; i < low + half; i++) block[i] ^= block[i + half];
          this.#addScaled(block, low + half, low, half, this.getTwiddle(level, firstPoint + low));
        }
      }
      for (let i = 0; i < count; i++) sums[i] ^= block[i];
    }
    return sums;
  }
}
