/** The points of a long Reed-Solomon code, on which polynomials are evaluated by the additive FFT. */
import { AdditiveFft, ceilLog2 } from "../algebra/additive_fft.ts";
import type { Vector } from "../algebra/field_vectors.ts";
import { Int32Field, MIN_TABLE_PRODUCTS } from "../algebra/int32_field.ts";
import { SlicedFft } from "../kernels/sliced_fft.ts";
import { EvaluationPoints } from "./evaluation_points.ts";

/** The approximate speed of a bit-sliced product relative to a table-based one. */
const SLICED_SPEEDUP = 3;
/** The relative cost of a short butterfly of the scalar transform, which uses no tables. */
const BUTTERFLY_COST = 4;

/** Karatsuba's method is faster while the shorter factor has fewer terms than this. */
const MIN_FFT_TERMS = 700;

export class FftPoints extends EvaluationPoints<number> {
  declare readonly field: Int32Field;
  readonly fft: AdditiveFft;
  readonly #sliced: SlicedFft;

  /** The first `length` of the 2^degree + 1 points over GF(2^degree), for `checks` check symbols. */
  constructor(degree: number, { length, checks }: { length: number; checks: number }) {
    super(Int32Field.fromDegree(degree), length);
    this.fft = AdditiveFft.forField(this.field);
    this.#sliced = new SlicedFft(this.fft, { pointCount: this.finiteCount, termCount: checks });
  }

  /** The transform on 128 points at once, if the runtime has SIMD and the code is long enough. */
  get sliced(): SlicedFft | undefined {
    return this.#sliced.isUsable ? this.#sliced : undefined;
  }

  override multiply(a: Vector<number>, b: Vector<number>): Vector<number> {
    const fitsInField = a.length + b.length - 1 <= 2 ** this.field.degree;
    return fitsInField && Math.min(a.length, b.length) >= MIN_FFT_TERMS
      ? this.fft.multiply(a as Int32Array, b as Int32Array)
      : super.multiply(a, b);
  }

  override evaluate(
    reversed: Vector<number>,
    count: number,
    symbols: readonly number[],
    output: Vector<number>,
  ): void {
    if (count < MIN_TABLE_PRODUCTS) return super.evaluate(reversed, count, symbols, output);
    const values = this.#evaluatePolynomial(reversed.slice(0, count).reverse(), symbols);
    for (let i = 0; i < symbols.length; i++) output[i] = values[i];
  }

  override findRoots(reversed: Vector<number>, degree: number): number[] | undefined {
    if (degree === 1) return reversed[1] >>> 0 < this.finiteCount ? [reversed[1]] : undefined;
    const roots = this.#listRoots(reversed.slice(0, degree + 1).reverse());
    return roots.length === degree ? roots : undefined;
  }

  #evaluatePolynomial(polynomial: Vector<number>, points: readonly number[]): Vector<number> {
    const levelCount = ceilLog2(polynomial.length);
    const blocks = new Set(points.map((point) => point >> levelCount));
    // The cost in multiplications: by Horner's rule, block by block, or at all points at once.
    const hornerCost = points.length * polynomial.length;
    const blockCost = (blocks.size << levelCount) * (levelCount + 1) / 2 * BUTTERFLY_COST;
    const fullCost = this.finiteCount * (levelCount + 1) / 2;
    const slicedCost = this.sliced ? fullCost / SLICED_SPEEDUP : Infinity;
    const fftCost = Math.min(blockCost, slicedCost);
    if (hornerCost <= fftCost) return this.#evaluateByHorner(polynomial, points);
    const f = this.fft.toBasis(Int32Array.from(polynomial));
    if (slicedCost < blockCost) return this.#sliced.evaluate(f, points);
    const values = new Map<number, Int32Array>();
    for (const block of blocks) {
      values.set(block, new Int32Array(1 << levelCount));
      this.fft.evaluate(f, block << levelCount, values.get(block)!);
    }
    return Int32Array.from(
      points,
      (point) => values.get(point >> levelCount)![point % (1 << levelCount)],
    );
  }

  #evaluateByHorner(polynomial: Vector<number>, points: readonly number[]): Vector<number> {
    const { field } = this;
    const values = new Int32Array(points.length);
    for (let i = 0; i < points.length; i++) {
      // The even and the odd terms are polynomials in x², and their products can be pipelined.
      field.setScaleFactor(field.multiply(points[i], points[i]));
      let [even, odd] = [polynomial.length % 2 ? polynomial[polynomial.length - 1] : 0, 0];
      for (let j = (polynomial.length & ~1) - 2; j >= 0; j -= 2) {
        even = field.scale(even) ^ polynomial[j];
        odd = field.scale(odd) ^ polynomial[j + 1];
      }
      values[i] = even ^ field.multiply(odd, points[i]);
    }
    return values;
  }

  #listRoots(polynomial: Vector<number>): number[] {
    const f = this.fft.toBasis(Int32Array.from(polynomial));
    if (this.sliced) return this.#sliced.findRoots(f);
    const [roots, block] = [[] as number[], new Int32Array(1 << ceilLog2(f.length))];
    for (let firstPoint = 0; firstPoint < this.finiteCount; firstPoint += block.length) {
      this.fft.evaluate(f, firstPoint, block);
      for (let i = 0; i < block.length && firstPoint + i < this.finiteCount; i++) {
        if (block[i] === 0) roots.push(firstPoint + i);
      }
    }
    return roots;
  }
}
