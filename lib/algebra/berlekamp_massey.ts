import type { Vector, VectorField } from "./field_vectors.ts";

/** After this many consecutive zero discrepancies, the recurrence is probably final. */
const ZERO_DISCREPANCY_LIMIT = 8;
/** With fewer terms than this, one polynomial product is no faster than the discrepancies. */
const MIN_PRODUCT_TERMS = 64;

/** A field of characteristic 2, and its fastest product of long polynomials. */
export interface PolynomialArithmetic<T> {
  readonly field: VectorField<T>;
  multiply(a: Vector<T>, b: Vector<T>): Vector<T>;
}

/**
 * The Berlekamp-Massey algorithm. It finds the shortest c with `c[0] = 1` and
 * `Σ c[j] sequence[n - j] = 0` for every valid n. For a sum of L geometric sequences with ratios a,
 * c is `Π (1 - a z)`, with L + 1 terms even if the last is 0. It costs about 2L² multiplications,
 * plus one polynomial product for the other terms.
 */
export class RecurrenceSolver<T> {
  /** The result c of the last `solve`. */
  readonly connection: Vector<T>;
  readonly #arithmetic: PolynomialArithmetic<T>;
  readonly #previous: Vector<T>;
  readonly #snapshot: Vector<T>;

  /** `capacity` bounds the `maxOrder` of every call. */
  constructor(arithmetic: PolynomialArithmetic<T>, capacity: number) {
    this.#arithmetic = arithmetic;
    this.connection = arithmetic.field.zeros(capacity + 1);
    this.#previous = arithmetic.field.zeros(capacity + 1);
    this.#snapshot = arithmetic.field.zeros(capacity + 1);
  }

  /**
   * The order L for the terms from `start` to before `end`, or `undefined` if it exceeds `maxOrder`.
   * `step` is 1, or 2 for the power sums S_1, S_2, … of a binary error, whose every second
   * discrepancy is zero.
   */
  solve(
    sequence: Vector<T>,
    start: number,
    end: number,
    maxOrder: number,
    step: 1 | 2,
  ): number | undefined {
    const { field } = this.#arithmetic, { zero } = field, current = this.connection;
    // The recurrence before the last change of order, and the inverse of its discrepancy.
    let previous = this.#previous, previousCount = 1, inverseDiscrepancy = field.one;
    let snapshot = this.#snapshot, order = 0, changeIndex = start - 1;
    let zeroCount = 0, zeroLimit = ZERO_DISCREPANCY_LIMIT;
    current[0] = previous[0] = field.one;
    for (let n = start; n < end; n += step) {
      const discrepancy = field.convolve(current, sequence, n, order + 1);
      if (discrepancy === zero) {
        if (++zeroCount < zeroLimit || step > 1 || end - n < MIN_PRODUCT_TERMS) continue;
        // The remaining discrepancies are the coefficients of one product: skip to the first nonzero.
        const tail = sequence.slice(n - order, end);
        const discrepancies = this.#arithmetic.multiply(current.slice(0, order + 1), tail);
        for (let i = order + 1; n + 1 < end && discrepancies[i] === zero; i++) n++;
        zeroLimit *= 2;
        continue;
      }
      zeroCount = 0;
      const termCount = order + 1, isOrderChanged = 2 * order <= n - start;
      if (isOrderChanged) {
        order = n - start + 1 - order;
        if (order > maxOrder) return undefined;
        for (let i = 0; i < termCount; i++) snapshot[i] = current[i];
        for (let i = termCount; i <= order; i++) current[i] = zero;
      }
      const factor = field.multiply(discrepancy, inverseDiscrepancy);
      field.addScaled(current, n - changeIndex, previous, previousCount, factor);
      if (!isOrderChanged) continue;
      const freeBuffer = previous;
      previous = snapshot, snapshot = freeBuffer;
      previousCount = termCount, changeIndex = n, inverseDiscrepancy = field.inverse(discrepancy);
    }
    return order;
  }
}
