import { quoteValue, throwRangeError, throwTypeError } from "../validation/arguments.ts";
import { MAX_DIMENSIONS } from "../validation/stored_limits.ts";
import type { AnyColoring } from "./any_coloring.ts";
import { getColoringSize, isFormula, recoverFormula, toValidatedFunction } from "./any_coloring.ts";
import { type ColoringFormula, validateFormula } from "./coloring.ts";

/** A function has no array size, so it is evaluated on a cube of about this many cells. */
const SAMPLE_CELLS = 2 ** 14;
/** It is also evaluated at this coordinate on each axis, to detect a period longer than the cube. */
const PROBE_COORDINATE = 10_007;

function toLinearFormula(coloring: AnyColoring, dimensions: number): ColoringFormula {
  if (isFormula(coloring)) return coloring;
  const getColor = toValidatedFunction(coloring);
  const side = Math.max(2, Math.floor(SAMPLE_CELLS ** (1 / dimensions)));
  const size = getColoringSize(coloring) ?? new Array<number>(dimensions).fill(side);
  const throwError = (reason: string): never => {
    const hint = "checkColorings accepts any colorings";
    throw new RangeError(`only linear colorings have a determinant, and one ${reason}; ${hint}`);
  };
  const formula = recoverFormula(size, coloring);
  if (typeof formula === "string") return throwError(formula);
  const origin = size.map(() => 0);
  const probeCoordinate = getColoringSize(coloring) ? 0 : PROBE_COORDINATE;
  for (const [axis, weight] of formula.weights.entries()) {
    const cell = origin.with(axis, formula.periods?.[axis] || probeCoordinate);
    const [actual, expected] = [getColor(cell), getColor(origin) + weight * cell[axis]];
    if (actual === expected) continue;
    throwError(`gives cell ${quoteValue(cell)} the color ${actual}, not ${expected}`);
  }
  return formula;
}

/**
 * The determinant of the matrix whose rows are the weights of D linear colorings (Lemmas 7 and 12).
 * If it is nonzero, no two cells of the infinite lattice agree in every color.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { coloringDeterminant } from "@burstcodes/core/paper";
 *
 * assertEquals(coloringDeterminant([{ weights: [2, 1] }, { weights: [-1, 2] }]), 5n);
 * ```
 */
export function coloringDeterminant(colorings: readonly AnyColoring[]): bigint {
  const isValid = Array.isArray(colorings) &&
    (colorings.length <= MAX_DIMENSIONS || colorings.every(isFormula));
  if (!isValid) throwTypeError("colorings", "a list of colorings, one for each axis", colorings);
  let rows = Array.from(colorings, (coloring) => {
    const formula = toLinearFormula(coloring, colorings.length);
    validateFormula(formula);
    const { weights, periods = [] } = formula;
    const isRow = Array.isArray(weights) && weights.length === colorings.length &&
      weights.every(Number.isInteger);
    if (isRow && Array.isArray(periods) && !periods.some(Boolean)) return weights.map(BigInt);
    const constraint = `linear, with ${colorings.length} integer weights and no periods`;
    throwRangeError("each coloring", constraint, formula);
  });
  // Bareiss elimination: every division is exact, and the last pivot is the determinant up to sign.
  let [pivot, sign] = [1n, 1n];
  while (rows.length > 0) {
    const pivotRow = rows.findIndex(([first]) => first !== 0n);
    if (pivotRow < 0) return 0n;
    const [nextPivot, ...pivotEntries] = rows[pivotRow];
    rows = rows.toSpliced(pivotRow, 1)
      .map(([x, ...row]) => row.map((y, j) => (nextPivot * y - x * pivotEntries[j]) / pivot));
    [pivot, sign] = [nextPivot, pivotRow % 2 ? -sign : sign];
  }
  return sign * pivot;
}
