import { mod, product, range, sum } from "../algebra/integers.ts";
import { throwRangeError, validateInteger, validateOptions } from "../validation/arguments.ts";
import { defineDisplay } from "../display/media_bundle.ts";
import { MAX_COLORS } from "../validation/stored_limits.ts";
import {
  formatPreview,
  formatSize,
  getStrides,
  parseSize,
  validateCell,
} from "../geometry/size.ts";
import type { Cell, Size } from "../geometry/size.ts";

/** A map from the cells of an array to the positions of a one-dimensional code. */
export interface Coloring {
  /** The array that is colored. */
  readonly size: Size;
  /** The colors lie in 0 to `colors - 1`. */
  readonly colors: number;
  /** The color of a cell. */
  color(cell: Cell): number;
}

/** A coloring as a formula: the sum over the axes of `weight * (coordinate mod period)`. */
export interface ColoringFormula {
  /** One coefficient for each axis. */
  readonly weights: readonly number[];
  /** One period for each axis; 0, the default, means no reduction. */
  readonly periods?: readonly number[];
}

/** Throws a `TypeError` if `formula` has an unknown key. A `FormulaColoring` is a valid formula. */
export function validateFormula(formula: ColoringFormula): void {
  if (formula instanceof FormulaColoring) return;
  validateOptions(formula, ["weights", "periods"], "a coloring formula");
}

/**
 * A linear or periodic coloring of an array, shifted so that its minimum color is 0.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { FormulaColoring } from "@burstcodes/core/paper";
 *
 * const coloring = new FormulaColoring([4, 5], { weights: [2, 1] });
 * assertEquals(coloring.color([3, 1]), 2 * 3 + 1);
 * ```
 */
export class FormulaColoring implements Coloring, ColoringFormula {
  /** The array that is colored. */
  readonly size: Size;
  /** One coefficient for each axis. */
  readonly weights: readonly number[];
  /** One period for each axis, or 0 for none. */
  readonly periods: readonly number[];
  /** The constant added to the formula to make every color non-negative. */
  readonly offset: number;
  /** The colors lie in 0 to `colors - 1`. */
  readonly colors: number;

  /** Colors an array by a formula. */
  constructor(size: Size | string, formula: ColoringFormula) {
    validateFormula(formula);
    const { weights, periods } = formula;
    const sides = this.size = parseSize(size);
    const validatePerAxis = (name: string, values: readonly number[], min: number): number[] => {
      if (!Array.isArray(values) || values.length !== sides.length) {
        throwRangeError(name, `a list of ${sides.length} ${name} for ${formatSize(sides)}`, values);
      }
      return values.map((x) => validateInteger(`each of the ${name}`, x, { min, max: MAX_COLORS }));
    };
    this.weights = Object.freeze(validatePerAxis("weights", weights, -MAX_COLORS));
    this.periods = Object.freeze(validatePerAxis("periods", periods ?? sides.map(() => 0), 0));
    const extremes = this.weights.map((_, axis) => getExtremeTerm(this, axis));
    this.offset = sum(extremes.map((extreme) => Math.max(0, -extreme)));
    const name = `the number of colors from weights [${weights}]`;
    this.colors = validateInteger(name, sum(extremes.map(Math.abs)) + 1, { max: MAX_COLORS });
  }

  /** The color of a cell. Cells outside the array follow the same formula. */
  color(cell: Cell): number {
    validateCell(cell, this.size.length);
    let color = this.offset;
    for (let axis = 0; axis < cell.length; axis++) color += evaluateTerm(this, axis, cell[axis]);
    return color;
  }

  /** The formula, as in `i1 + 3 (i2 mod 2)`, where i1 is the row. */
  toString(): string {
    const terms = this.weights.flatMap((weight, axis) => {
      const x = this.periods[axis] ? `(i${axis + 1} mod ${this.periods[axis]})` : `i${axis + 1}`;
      if (weight === 0) return [];
      return Math.abs(weight) === 1 ? `${weight < 0 ? "-" : ""}${x}` : `${weight} ${x}`;
    });
    if (this.offset) terms.push(String(this.offset));
    return terms.join(" + ").replaceAll("+ -", "- ") || "0";
  }
}

export function formatColoring(coloring: Coloring): string {
  const { size, colors } = coloring;
  const formula = coloring instanceof FormulaColoring ? ` by ${coloring}` : "";
  return formatPreview(size, {
    title: `a coloring of ${formatSize(size)}${formula}, with the colors 0 to ${colors - 1}`,
    formatCell: (cell) => String(coloring.color(cell)),
  });
}

defineDisplay(FormulaColoring.prototype, formatColoring);

function evaluateTerm({ weights, periods }: FormulaColoring, axis: number, x: number): number {
  return weights[axis] * (periods[axis] ? mod(x, periods[axis]) : x);
}

/** The term of `axis` ranges from 0 to this value, which may be negative. */
function getExtremeTerm({ size, weights, periods }: FormulaColoring, axis: number): number {
  return weights[axis] * (Math.min(size[axis], periods[axis] || Infinity) - 1);
}

export function createRowMajorColoring(size: Size): FormulaColoring {
  return new FormulaColoring(size, { weights: getStrides(size) });
}

/**
 * Section III's colorings for a box, one for each axis. Coloring s counts along axis s in steps of
 * B / b_s, and fills each step with the other coordinates modulo the box's sides.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { periodicColorings } from "@burstcodes/core/paper";
 *
 * // The first colors the cell (i, j) with 3 i + (j mod 3).
 * assertEquals(periodicColorings([2, 3])[0], { weights: [3, 1], periods: [0, 3] });
 * ```
 */
export function periodicColorings(sides: Size | string): ColoringFormula[] {
  const box = parseSize(sides);
  return box.map((side, s) => ({
    weights: getStrides(box.with(s, 1)).with(s, product(box) / side),
    periods: box.with(s, 0),
  }));
}

/**
 * Section IV-B's linear colorings for a box, one for each axis.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { linearColorings } from "@burstcodes/core/paper";
 *
 * assertEquals(linearColorings([2, 3]).map(({ weights }) => weights), [[1, 2], [-3, 1]]);
 * ```
 */
export function linearColorings(sides: Size | string): ColoringFormula[] {
  const box = parseSize(sides);
  const B = range(box.length + 1).map((j) => product(box.slice(0, j)));
  return box.map((_, s) => ({
    weights: box.map((_, j) => j < s ? -B[j] * B[box.length] / B[s] : B[j] / B[s]),
  }));
}

/**
 * Returns a function that finds the first cell with given colors, one per coloring. It fixes one
 * axis at a time, and prunes the coordinates whose residual the later axes cannot supply.
 */
export function createCellSolver(
  colorings: readonly FormulaColoring[],
): (colors: readonly number[]) => number[] | undefined {
  const { size } = colorings[0];
  const extremes = colorings.map((c) => size.map((_, axis) => getExtremeTerm(c, axis)));
  const sumLaterAxes = (clamp: (extreme: number) => number): number[][] =>
    size.map((_, axis) => extremes.map((terms) => sum(terms.slice(axis + 1).map(clamp))));
  const minSums = sumLaterAxes((extreme) => Math.min(0, extreme));
  const maxSums = sumLaterAxes((extreme) => Math.max(0, extreme));

  const solveAxis = (axis: number, residuals: readonly number[]): number[] | undefined => {
    if (axis === size.length) return [];
    let [low, high] = [0, size[axis] - 1];
    colorings.forEach(({ weights, periods }, s) => {
      if (periods[axis] || weights[axis] === 0) return;
      const a = (residuals[s] - minSums[axis][s]) / weights[axis];
      const b = (residuals[s] - maxSums[axis][s]) / weights[axis];
      low = Math.max(low, Math.ceil(Math.min(a, b)));
      high = Math.min(high, Math.floor(Math.max(a, b)));
    });
    const nextResiduals = [...residuals];
    for (let x = low; x <= high; x++) {
      let s = 0;
      for (; s < colorings.length; s++) {
        nextResiduals[s] = residuals[s] - evaluateTerm(colorings[s], axis, x);
        if (nextResiduals[s] < minSums[axis][s] || nextResiduals[s] > maxSums[axis][s]) break;
      }
      const tail = s === colorings.length && solveAxis(axis + 1, nextResiduals);
      if (tail) return [x, ...tail];
    }
    return undefined;
  };
  return (colors) => solveAxis(0, colorings.map(({ offset }, s) => colors[s] - offset));
}
