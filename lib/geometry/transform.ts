/** The transformation T of Section V-A, which maps a Lee sphere into a small box. */
import { validateInteger } from "../validation/arguments.ts";
import { MAX_DIMENSIONS } from "../validation/stored_limits.ts";
import { type Cell, type Size, validateCell } from "./size.ts";

/**
 * T: replaces each pair of adjacent coordinates (a, b), first to last, by (⌈(a+b)/2⌉, b-a).
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { inverseTransform, transform } from "@burstcodes/core/paper";
 *
 * assertEquals(transform([3, 0]), [2, -3]);
 * assertEquals(inverseTransform([2, -3]), [3, 0]);
 * ```
 */
export function transform(cell: Cell): number[] {
  const image = [...validateCell(cell)];
  for (let j = 0; j + 1 < image.length; j++) {
    const [a, b] = [image[j], image[j + 1]];
    [image[j], image[j + 1]] = [Math.floor((a + b + 1) / 2), b - a];
  }
  return image;
}

/**
 * The inverse of `transform`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { inverseTransform, transform } from "@burstcodes/core/paper";
 *
 * assertEquals(inverseTransform(transform([3, 8])), [3, 8]);
 * ```
 */
export function inverseTransform(image: Cell): number[] {
  const cell = [...validateCell(image)];
  for (let j = cell.length - 2; j >= 0; j--) {
    const first = cell[j] - Math.floor((cell[j + 1] + 1) / 2);
    [cell[j], cell[j + 1]] = [first, first + cell[j + 1]];
  }
  return cell;
}

/**
 * The extents of a box that contains the image of any Lee sphere of `radius` (Lemmas 8 and 9).
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { transformedSphereBox } from "@burstcodes/core/paper";
 *
 * assertEquals(transformedSphereBox(2), [3, 5]);
 * ```
 */
export function transformedSphereBox(radius: number, dimensions: number = 2): number[] {
  validateInteger("radius", radius, { min: 0 });
  validateInteger("dimensions", dimensions, { max: MAX_DIMENSIONS });
  return new Array<number>(dimensions).fill(radius + 1).with(-1, 2 * radius + 1);
}

/** The bounding box of the image of an array. Each coordinate of T is monotone in each axis. */
export function getTransformedBounds(size: Size): { corner: number[]; sides: number[] } {
  const getExtremum = (axis: number, isMax: boolean): number => {
    const isIncreasing = (j: number): boolean => j > axis || (axis - j) % 2 === 0;
    return transform(size.map((side, j) => isIncreasing(j) === isMax ? side - 1 : 0))[axis];
  };
  const corner = size.map((_, axis) => getExtremum(axis, false));
  return { corner, sides: corner.map((low, axis) => getExtremum(axis, true) - low + 1) };
}
