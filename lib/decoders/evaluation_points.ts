/** The evaluation points of a code's symbols, and the roots of a locator among them. */
import type { PolynomialArithmetic } from "../algebra/berlekamp_massey.ts";
import { multiplyPolynomials, type Vector, type VectorField } from "../algebra/field_vectors.ts";
import { createDiscreteLogarithm } from "../algebra/logarithms.ts";
import { type IntegerField, TableField } from "../algebra/table_field.ts";
import { TraceRootFinder } from "../algebra/trace_roots.ts";
import { SimdRootFinder } from "../kernels/trace_splitter.ts";

/** The primitive element of every `galoisField` with its default modulus. */
export const ALPHA = 2;
/** Up to this many points, a discrete logarithm is a single lookup. */
const MIN_BABY_STEP_COUNT = 1024;

/**
 * Symbol i maps to the element with binary representation i. A polynomial is passed reversed,
 * as the first `count` entries of a vector: the highest power comes first.
 */
export class EvaluationPoints<T> implements PolynomialArithmetic<T> {
  readonly field: VectorField<T>;
  readonly finiteCount: number;
  /** Whether symbol `finiteCount` exists too, with the column (0, …, 0, 1). */
  readonly hasInfinity: boolean;

  /** `length` is at most the size of `field` plus one. */
  constructor(field: VectorField<T>, length: number) {
    this.field = field;
    this.finiteCount = Math.min(length, 2 ** field.degree);
    this.hasInfinity = length > this.finiteCount;
  }

  getPoint(symbol: number): T {
    return this.field.element(symbol);
  }

  /** The index of the finite symbol that maps to `point`, if any. */
  findSymbol(point: T): number | undefined {
    const symbol = Number(point);
    return symbol >= 0 && symbol < this.finiteCount ? symbol : undefined;
  }

  multiply(a: Vector<T>, b: Vector<T>): Vector<T> {
    return multiplyPolynomials(this.field, a, b);
  }

  /** Writes the value at each of `symbols` to `output`. */
  evaluate(
    reversed: Vector<T>,
    count: number,
    symbols: readonly number[],
    output: Vector<T>,
  ): void {
    for (let i = 0; i < symbols.length; i++) {
      output[i] = this.#evaluateAt(reversed, count, symbols[i]);
    }
  }

  /** The symbols at the roots of a monic polynomial, ascending, if there are `degree` of them. */
  findRoots(reversed: Vector<T>, degree: number): number[] | undefined {
    const roots: number[] = [];
    for (let symbol = 0; symbol < this.finiteCount && roots.length < degree; symbol++) {
      if (this.#evaluateAt(reversed, degree + 1, symbol) === this.field.zero) roots.push(symbol);
    }
    return roots.length === degree ? roots : undefined;
  }

  #evaluateAt(reversed: Vector<T>, count: number, symbol: number): T {
    const { field } = this, point = this.getPoint(symbol);
    let value = field.zero;
    for (let j = 0; j < count; j++) value = field.add(field.multiply(value, point), reversed[j]);
    return value;
  }
}

/** Symbol k maps to `base`^k, and symbol 2^m - 1, if the code has it, to 0. */
export class PowerPoints extends EvaluationPoints<number> {
  declare readonly field: IntegerField;
  readonly #base: number;
  readonly #zeroSymbol: number;
  readonly #rootFinder: TraceRootFinder;
  readonly #findLogarithm: (point: number) => number | undefined;

  /** The order of `base` must be at least `length`, or 2^m - 1. */
  constructor(field: IntegerField, length: number, base: number = ALPHA) {
    super(field, length);
    this.#base = base;
    this.#zeroSymbol = 2 ** field.degree - 1;
    this.#rootFinder = field instanceof TableField
      ? new SimdRootFinder(field)
      : new TraceRootFinder(field);
    const limit = Math.min(length, this.#zeroSymbol);
    const stepCount = Math.max(MIN_BABY_STEP_COUNT, 4 * Math.ceil(Math.sqrt(limit)));
    this.#findLogarithm = field instanceof TableField && field.prepare(base) === 1
      ? (point) => field.prepare(point)
      : createDiscreteLogarithm(field, base, { limit, babyStepCount: Math.min(limit, stepCount) });
  }

  override getPoint(symbol: number): number {
    return symbol === this.#zeroSymbol ? 0 : this.field.power(this.#base, symbol);
  }

  override findSymbol(point: number): number | undefined {
    const symbol = point === 0 ? this.#zeroSymbol : this.#findLogarithm(point);
    return symbol !== undefined && symbol < this.finiteCount ? symbol : undefined;
  }

  /** Horner's rule on two points at once, since each product depends on the previous one. */
  override evaluate(
    reversed: Vector<number>,
    count: number,
    symbols: readonly number[],
    output: Vector<number>,
  ): void {
    const { field } = this;
    for (let i = 0, k = symbols.length - 1; i <= k; i++, k--) {
      const a = this.getPoint(symbols[i]), b = this.getPoint(symbols[k]);
      let aValue = 0, bValue = 0;
      for (let j = 0; j < count; j++) {
        aValue = field.multiply(aValue, a) ^ reversed[j];
        bValue = field.multiply(bValue, b) ^ reversed[j];
      }
      output[i] = aValue, output[k] = bValue;
    }
  }

  override findRoots(reversed: Vector<number>, degree: number): number[] | undefined {
    const roots = this.#rootFinder.findRoots(reversed, degree);
    if (!roots) return undefined;
    const symbols = new Array<number>(degree);
    // Insertion sort: its d²/4 moves are negligible compared with the cost of root finding.
    for (let i = 0; i < degree; i++) {
      const symbol = this.findSymbol(roots[i]);
      if (symbol === undefined) return undefined;
      let index = i;
      for (; index > 0 && symbols[index - 1] > symbol; index--) symbols[index] = symbols[index - 1];
      symbols[index] = symbol;
    }
    return symbols;
  }
}
