/** The colorings of Sections V-B and V-C, under which a Lee sphere takes consecutive colors. */
import { gcd, mod, range } from "../algebra/integers.ts";
import { validateInteger } from "../validation/arguments.ts";
import { MAX_DIMENSIONS } from "../validation/stored_limits.ts";
import type { ColoringFormula } from "./coloring.ts";

/**
 * Ψ1 and Ψ2 of Section V-B, from the tiling of the plane by Lee spheres of this radius.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { tilingColorings } from "@burstcodes/core/paper";
 *
 * assertEquals(tilingColorings(2).map(({ weights }) => weights), [[3, 2], [-2, 3]]);
 * ```
 */
export function tilingColorings(radius: number): ColoringFormula[] {
  const R = validateInteger("radius", radius, { min: 0 });
  return [{ weights: [R + 1, R] }, { weights: [0 - R, R + 1] }];
}

/**
 * Section V-C's colorings for radius one: the weights 1 to D, rotated one axis at a time.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { shiftedColorings } from "@burstcodes/core/paper";
 *
 * assertEquals(shiftedColorings(2).map(({ weights }) => weights), [[1, 2], [2, 1]]);
 * ```
 */
export function shiftedColorings(dimensions: number): ColoringFormula[] {
  const axes = range(validateInteger("dimensions", dimensions, { max: MAX_DIMENSIONS }));
  return axes.map((s) => ({ weights: axes.map((axis) => mod(axis - s, dimensions) + 1) }));
}

/** Keeps each coloring that is linearly independent, over the rationals, of the preceding ones. */
export function filterIndependentColorings(
  colorings: readonly ColoringFormula[],
): ColoringFormula[] {
  const echelonRows: bigint[][] = [];
  return colorings.filter(({ weights }) => {
    let row = weights.map(BigInt);
    for (const pivotRow of echelonRows) {
      const pivot = pivotRow.findIndex((entry) => entry !== 0n);
      row = row.map((entry, j, entries) => entry * pivotRow[pivot] - pivotRow[j] * entries[pivot]);
    }
    return row.some((entry) => entry !== 0n) && echelonRows.push(row) > 0;
  });
}

/**
 * Independent colorings for radius one that satisfy (p.3): the first of Section V-C, and its
 * multiples modulo 2D + 1, centered on zero. There are D of them only in some dimensions.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { multipleColorings } from "@burstcodes/core/paper";
 *
 * assertEquals(multipleColorings(2).map(({ weights }) => weights), [[1, 2], [2, -1]]);
 * ```
 */
export function multipleColorings(dimensions: number): ColoringFormula[] {
  const [{ weights }] = shiftedColorings(dimensions);
  const modulus = 2 * dimensions + 1;
  const multiples = weights.filter((c) => gcd(c, modulus) === 1).map((c) => ({
    weights: weights.map((weight) => (c * weight + dimensions) % modulus - dimensions),
  }));
  return filterIndependentColorings(multiples);
}
