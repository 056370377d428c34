/** The three representations of a coloring, and the conversions between them. */
import { mod, product, range } from "../algebra/integers.ts";
import { quoteValue, throwRangeError, throwTypeError } from "../validation/arguments.ts";
import { defineDisplay } from "../display/media_bundle.ts";
import { MAX_CHECKED_CELLS, MAX_COLORINGS, MAX_COLORS } from "../validation/stored_limits.ts";
import { BitGrid } from "../geometry/bit_grid.ts";
import { type Cell, formatSize, isSameSize, type Size, visitCells } from "../geometry/size.ts";
import type { Coloring, ColoringFormula } from "./coloring.ts";
import { formatColoring, FormulaColoring, validateFormula } from "./coloring.ts";

/** A coloring as a function, such as `([i, j]) => i + 3 * j`. */
export type ColoringFunction = (cell: Cell) => number;

/** A function, a formula, or a coloring of one array such as `code.parts` has. */
export type AnyColoring = ColoringFunction | ColoringFormula | Coloring;

/** A coloring whose colors are a function's values plus `offset`, so that none is negative. */
export type ShiftedColoring = Coloring & { readonly offset: number };

const FORMS = "a function such as ([i, j]) => i + 3 * j, a formula such as { weights: [1, 3] }, " +
  "or code.parts[0].coloring";

export function isFormula(coloring: AnyColoring): coloring is ColoringFormula {
  return typeof coloring === "object" && coloring !== null && "weights" in coloring;
}

export function getColoringSize(coloring: AnyColoring): Size | undefined {
  const boundColoring = coloring as Coloring;
  return typeof boundColoring?.color === "function" ? boundColoring.size : undefined;
}

/** Wraps a coloring other than a formula in a function that validates each color. */
export function toValidatedFunction(coloring: AnyColoring): ColoringFunction {
  if (typeof coloring !== "function" && !getColoringSize(coloring)) {
    const hint = Array.isArray(coloring) ? ", not a list; pass one of its items" : "";
    throwTypeError("coloring", FORMS + hint, coloring);
  }
  return (cell) => {
    // The caller's function may retain or mutate its argument, so `cell` is copied.
    const color = typeof coloring === "function"
      ? coloring([...cell])
      : (coloring as Coloring).color(cell);
    if (Number.isInteger(color) && Math.abs(color) < MAX_COLORS) return color + 0;
    const constraint = `an integer between ${-MAX_COLORS} and ${MAX_COLORS}; ` +
      "a coloring must take one cell, as in ([i, j]) => i + 3 * j";
    throwTypeError(`the color of cell ${quoteValue(cell)}`, constraint, color);
  };
}

/** Returns the size of `coloring`, if it has one. Throws if that differs from `size`. */
function validateColoringSize(coloring: AnyColoring, size: Size): Size | undefined {
  const actualSize = getColoringSize(coloring);
  if (!actualSize || isSameSize(actualSize, size)) return actualSize;
  throwRangeError("coloring.size", `the array's size, ${formatSize(size)}`, formatSize(actualSize));
}

/** Binds `coloring` to an array of `size`. A function is evaluated on every cell. */
export function bindColoring(size: Size, coloring: AnyColoring): ShiftedColoring {
  if (isFormula(coloring)) return new FormulaColoring(size, coloring);
  const boundSize = validateColoringSize(coloring, size);
  const getColor = toValidatedFunction(coloring);
  if (boundSize) return { size, colors: (coloring as Coloring).colors, offset: 0, color: getColor };
  let [offset, maxColor] = [0, -Infinity];
  visitCells(size, (cell) => {
    const color = getColor(cell);
    offset = Math.max(offset, -color);
    maxColor = Math.max(maxColor, color);
  });
  const color = (cell: Cell): number => getColor(cell) + offset;
  const shiftedColoring: ShiftedColoring = { size, colors: maxColor + offset + 1, offset, color };
  return defineDisplay(shiftedColoring, formatColoring);
}

/**
 * The formula of `coloring`, or the reason why it has none. Along each axis from the origin, the
 * first difference is the weight and the first return to the initial color is the period. Every
 * cell must then match, up to an additive constant.
 */
export function recoverFormula(size: Size, coloring: AnyColoring): ColoringFormula | string {
  if (isFormula(coloring)) return coloring;
  const getColor = toValidatedFunction(coloring);
  const origin = size.map(() => 0);
  const originColor = getColor(origin);
  const getAxisColor = (axis: number, x: number): number =>
    getColor(origin.with(axis, x)) - originColor;
  const weights = size.map((side, axis) => side > 1 ? getAxisColor(axis, 1) : 0);
  const periods = size.map((side, axis) => {
    let x = 1;
    while (x < side && getAxisColor(axis, x) === weights[axis] * x) x++;
    return x < side && getAxisColor(axis, x) === 0 ? x : 0;
  });
  const formula = periods.some(Boolean) ? { weights, periods } : { weights };
  let reason: string | undefined;
  visitCells(size, (cell) => {
    if (reason) return;
    let expectedColor = originColor;
    for (const [axis, x] of cell.entries()) {
      expectedColor += weights[axis] * (periods[axis] ? mod(x, periods[axis]) : x);
    }
    if (getColor(cell) === expectedColor) return;
    reason = `gives cell ${quoteValue(cell)} the color ${getColor(cell)}, where its first steps, ` +
      `${JSON.stringify(formula)}, lead to ${expectedColor}`;
  });
  return reason ?? formula;
}

export function validateColoringList(colorings: readonly AnyColoring[]): void {
  const isValid = Array.isArray(colorings) && colorings.length >= 1;
  if (isValid && colorings.length <= MAX_COLORINGS) return;
  throwTypeError("colorings", `a list of 1 to ${MAX_COLORINGS}, each ${FORMS}`, colorings);
}

export function validateCellCount(size: Size): void {
  if (product(size) <= MAX_CHECKED_CELLS) return;
  throw new RangeError(
    `user-defined colorings are checked cell by cell, up to ${MAX_CHECKED_CELLS} cells; ` +
      `choose an array smaller than ${formatSize(size)}`,
  );
}

/** `reason` is the string that `recoverFormula` returned for the coloring at `index`. */
export function formatUnstorableReason(index: number, reason: string): string {
  return `coloring ${index + 1} ${reason}; a code stores each coloring as a sum of ` +
    "weight * (coordinate mod period), so write it in that form";
}

/** Converts `colorings` to storable formulas. Throws if one has no formula. */
export function toFormulas(size: Size, colorings: readonly AnyColoring[]): ColoringFormula[] {
  validateColoringList(colorings);
  validateCellCount(size);
  return range(colorings.length).map((s) => {
    const formula = recoverFormula(size, colorings[s]);
    if (typeof formula === "string") throw new RangeError(formatUnstorableReason(s, formula));
    validateFormula(formula);
    return formula;
  });
}

/**
 * The word that a component receives (Section IV): position k is the parity of the cells of color k.
 * If a function or a formula has negative colors, all are shifted so that the minimum is 0.
 * It iterates over the set bits of `grid` and is meant for study; `Code.syndrome` is faster.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { BitGrid } from "@burstcodes/core";
 * import { foldGrid } from "@burstcodes/core/paper";
 *
 * const grid = new BitGrid([2, 3]).flipAll([[0, 0], [1, 0], [1, 2]]);
 * assertEquals(foldGrid(grid, ([_, column]) => column).ones(), [[2]]);
 * ```
 */
export function foldGrid(grid: BitGrid, coloring: AnyColoring): BitGrid {
  if (!(grid instanceof BitGrid)) throwTypeError("grid", "a BitGrid", grid);
  validateColoringSize(coloring, grid.size);
  const binding = bindColoring(grid.size, coloring);
  return new BitGrid([binding.colors]).flipAll(grid.ones().map((cell) => [binding.color(cell)]));
}
