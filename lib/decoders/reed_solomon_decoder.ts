/**
 * The errors-and-erasures decoder of every Reed-Solomon, BCH and Goppa code. The last two are
 * binary subcodes of Reed-Solomon codes, and need only the error positions.
 *
 * Symbol a has the column (1, a, …, a^(R-1)), so an error with the values y_a has the power sums
 * S_j = Σ y_a·a^j. As a series, S(z) = Σ y_a / (1 - a z). Multiplying by Γ(z) = Π (1 - a z), over
 * the s erased symbols, removes them from all terms past the first s. The Berlekamp-Massey algorithm
 * finds the error locator C(z) from those terms. Then S·Γ·C is a polynomial, from which Forney's
 * formula gives the values. So e errors are corrected if 2e + s ≤ R.
 */
import { RecurrenceSolver } from "../algebra/berlekamp_massey.ts";
import { KARATSUBA_THRESHOLD, type Vector } from "../algebra/field_vectors.ts";
import type { EvaluationPoints } from "./evaluation_points.ts";

/** The buffers for up to `capacity` power sums, which all decoders on the same points share. */
class Workspace<T> {
  readonly capacity: number;
  readonly solver: RecurrenceSolver<T>;
  readonly series: Vector<T>;
  readonly product: Vector<T>;
  readonly values: Vector<T>;
  readonly factors: Vector<T>;

  constructor(points: EvaluationPoints<T>, capacity: number) {
    this.capacity = capacity;
    this.solver = new RecurrenceSolver(points, capacity);
    this.series = points.field.zeros(capacity);
    this.product = points.field.zeros(capacity);
    this.values = points.field.zeros(capacity);
    this.factors = points.field.zeros(capacity);
  }
}

const workspaces = new WeakMap<object, unknown>();

/** The index and the error value of each symbol. The value of an erased symbol may be 0. */
export type SymbolError<T> = [symbol: number, value: T][];

/** Π (1 - a z) over the points a of `symbols`. */
function computeLocator<T>(points: EvaluationPoints<T>, symbols: readonly number[]): Vector<T> {
  if (symbols.length > 1) {
    const half = symbols.length >> 1;
    const [low, high] = [symbols.slice(0, half), symbols.slice(half)];
    return points.multiply(computeLocator(points, low), computeLocator(points, high));
  }
  const factor = points.field.zeros(symbols.length + 1);
  factor[0] = points.field.one;
  if (symbols.length > 0) factor[1] = points.getPoint(symbols[0]);
  return factor;
}

/**
 * A decoder for one erasure pattern. It precomputes what depends only on the erasures. A call then
 * allocates only its result, unless the polynomials are long enough for a fast product or an FFT.
 */
export class ReedSolomonDecoder<T> {
  readonly #points: EvaluationPoints<T>;
  /** The erased symbols at finite points, and their locator Γ. */
  readonly #erased: readonly number[];
  readonly #gamma: Vector<T>;
  readonly #isInfinityErased: boolean;
  /** Forney's factors for the case of erasures without errors. */
  #erasedFactors?: Vector<T>;
  #workspace?: Workspace<T>;

  /** `erased` holds distinct symbol indices. */
  constructor(points: EvaluationPoints<T>, erased: readonly number[] = []) {
    this.#points = points;
    this.#erased = erased.filter((symbol) => symbol < points.finiteCount);
    this.#isInfinityErased = this.#erased.length < erased.length;
    this.#gamma = computeLocator(points, this.#erased);
  }

  /**
   * The error with the R `sums` and at most `maxErrors` symbols besides the s erased ones,
   * if any. Requires 2·`maxErrors` + s ≤ R, which makes it unique.
   */
  decode(sums: Vector<T>, maxErrors: number): SymbolError<T> | undefined {
    const { hasInfinity } = this.#points;
    const closedForm = sums.length === 2 && this.#solveTwoSums(sums[0], sums[1], maxErrors);
    if (closedForm) return closedForm;
    const sumCount = sums.length, { series } = this.#reserveWorkspace(sumCount);
    this.#multiplyTruncated(sums, this.#gamma, this.#gamma.length, series, sumCount);
    if (this.#isInfinityErased) return this.#solve(sumCount, maxErrors, true);
    return this.#solve(sumCount, maxErrors, false) ??
      (hasInfinity && maxErrors > 0 ? this.#solve(sumCount, maxErrors - 1, true) : undefined);
  }

  /**
   * The symbols in error, ascending, for 2t power sums of at most t errors, without erasures. `step`
   * is as in `RecurrenceSolver.solve`.
   */
  locate(sums: Vector<T>, step: 1 | 2): number[] | undefined {
    const { solver } = this.#reserveWorkspace(sums.length);
    return this.#findRoots(solver.solve(sums, 0, sums.length, sums.length >> 1, step));
  }

  #reserveWorkspace(capacity: number): Workspace<T> {
    let workspace = this.#workspace ?? workspaces.get(this.#points) as Workspace<T> | undefined;
    if (!workspace || workspace.capacity < capacity) {
      workspaces.set(this.#points, workspace = new Workspace(this.#points, capacity));
    }
    return this.#workspace = workspace;
  }

  #findRoots(order: number | undefined): number[] | undefined {
    if (order === undefined) return undefined;
    return order > 0 ? this.#points.findRoots(this.#workspace!.solver.connection, order) : [];
  }

  /** Writes the first `count` terms of a·b to `output`, where b has `bCount` terms. */
  #multiplyTruncated(
    a: Vector<T>,
    b: Vector<T>,
    bCount: number,
    output: Vector<T>,
    count: number,
  ): void {
    const { field } = this.#points, aCount = Math.min(a.length, count);
    if (Math.min(aCount, bCount) > KARATSUBA_THRESHOLD) {
      const product = this.#points.multiply(a.slice(0, aCount), b.slice(0, bCount));
      for (let i = 0; i < count; i++) output[i] = product[i];
      return;
    }
    for (let i = 0; i < count; i++) output[i] = field.zero;
    // The longer polynomial is the vector, since each scalar may need separate tables.
    const isLonger = aCount >= bCount, vector = isLonger ? a : b, scalars = isLonger ? b : a;
    for (let i = Math.min(aCount, bCount) - 1; i >= 0; i--) {
      field.addScaled(output, i, vector, Math.min(Math.max(aCount, bCount), count - i), scalars[i]);
    }
  }

  /** Closed forms for the two common cases of R = 2: a page may have thousands of such codes. */
  #solveTwoSums(sum0: T, sum1: T, maxErrors: number): SymbolError<T> | undefined {
    const points = this.#points, { field } = points, erased = this.#erased;
    if (erased.length === 2) {
      const a = points.getPoint(erased[0]), b = points.getPoint(erased[1]);
      const numerator = field.add(sum1, field.multiply(sum0, b));
      const value = field.multiply(numerator, field.inverse(field.add(a, b)));
      return [[erased[0], value], [erased[1], field.add(sum0, value)]];
    }
    if (maxErrors === 0 || sum0 === field.zero) return undefined;
    const symbol = points.findSymbol(field.multiply(sum1, field.inverse(sum0)));
    return symbol === undefined ? undefined : [[symbol, sum0]];
  }

  /** The symbol at infinity affects only the last sum, so its value is that sum's residual. */
  #solve(sumCount: number, maxErrors: number, withInfinity: boolean): SymbolError<T> | undefined {
    const points = this.#points, { field } = points, erased = this.#erased;
    const { solver, series, product, values } = this.#workspace!, locator = solver.connection;
    const end = withInfinity ? sumCount - 1 : sumCount;
    const roots = this.#findRoots(solver.solve(series, erased.length, end, maxErrors, 1));
    if (!roots) return undefined;

    const symbols = erased.length > 0 ? erased.concat(roots) : roots;
    const termCount = roots.length + 1, error: SymbolError<T> = [];
    if (symbols.length > 0) {
      const factors = roots.length > 0
        ? this.#computeFactors(symbols, termCount)
        : this.#erasedFactors ??= this.#computeFactors(symbols, 1)?.slice(0, symbols.length);
      if (!factors) return undefined;
      this.#multiplyTruncated(series, locator, termCount, product, symbols.length);
      points.evaluate(product, symbols.length, symbols, values);
      for (let i = 0; i < symbols.length; i++) {
        error.push([symbols[i], field.multiply(values[i], factors[i])]);
      }
    }
    if (withInfinity) {
      error.push([points.finiteCount, field.convolve(locator, series, end, termCount)]);
    }
    return error;
  }

  /**
   * 1 / σ'(a) at each root of σ, the reverse of Γ·C, where C has `termCount` terms; `undefined` for
   * a double root, as when an erased symbol is also located. In characteristic 2, σ' has only the
   * odd terms of σ.
   */
  #computeFactors(roots: readonly number[], termCount: number): Vector<T> | undefined {
    const { field } = this.#points, { solver, product, factors } = this.#workspace!;
    this.#multiplyTruncated(this.#gamma, solver.connection, termCount, product, roots.length);
    for (let j = roots.length - 2; j >= 0; j -= 2) product[j] = field.zero;
    this.#points.evaluate(product, roots.length, roots, factors);
    for (let i = 0; i < roots.length; i++) {
      if (factors[i] === field.zero) return undefined;
      factors[i] = field.inverse(factors[i]);
    }
    return factors;
  }
}
