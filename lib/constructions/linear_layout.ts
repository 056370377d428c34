/** Conversion between an array's cells and the positions of a 1-D code. */
import { range, sum } from "../algebra/integers.ts";
import type { Collision } from "../component/component.ts";
import { normalizePositions, type WindowErrors } from "../error_models/error_sets.ts";
import type { ParsedCodeSpec } from "../error_models/code_spec.ts";
import { type Cell, getStrides, isInside, type Size } from "../geometry/size.ts";
import { validateInteger } from "../validation/arguments.ts";
import { MAX_COLORS } from "../validation/stored_limits.ts";
import { createParameterError, readList } from "./parameters.ts";

/** The maximum number of shifts tested to find one where neither error wraps around a row. */
const MAX_LIFT_SHIFTS = 1 << 16;

/** Maps the cell x to the position Σ x[s]·strides[s], which is less than `length`. */
export interface LinearLayout {
  readonly strides: readonly number[];
  readonly length: number;
}

export function getLinearLayout(size: Size, strides: Size = getStrides(size)): LinearLayout {
  return { strides, length: 1 + sum(size.map((side, axis) => (side - 1) * strides[axis])) };
}

/**
 * Parses strides that may permute the axes and pad each row. Each stride must exceed the maximum
 * offset of the smaller strides, so that the mapping is injective.
 */
export function readLinearLayout(size: Size, value: unknown): LinearLayout {
  if (value === undefined) return getLinearLayout(size);
  const strides = readList("strides", value, size.length)
    .map((stride) => validateInteger("a stride", stride as number, { max: MAX_COLORS }));
  let maxOffset = 0;
  for (const axis of sortAxesByStride(size, strides).reverse()) {
    if (strides[axis] <= maxOffset) throw createParameterError("strides", "non-overlapping", value);
    maxOffset += (size[axis] - 1) * strides[axis];
  }
  return getLinearLayout(size, strides);
}

/** The axes with more than one cell, by descending stride. */
function sortAxesByStride(size: Size, strides: readonly number[]): number[] {
  const axes = range(size.length).filter((axis) => size[axis] > 1);
  return axes.sort((a, b) => strides[b] - strides[a]);
}

/** Returns the map from a position to its cell. A padding position maps outside the array. */
export function createCellLookup(size: Size, strides: Size): (position: number) => Cell {
  const axes = sortAxesByStride(size, strides);
  return (position) => {
    const cell = size.map(() => 0);
    for (const axis of axes) {
      cell[axis] = Math.floor(position / strides[axis]);
      position %= strides[axis];
    }
    return position === 0 ? cell : size;
  };
}

export function toPositions(cells: readonly Cell[], { strides }: LinearLayout): number[] {
  return cells.map((cell) => sum(cell.map((x, axis) => x * strides[axis])));
}

/** The window of a listable cluster, as positions in `layout`. */
export function toWindowErrors(
  { size, cluster }: ParsedCodeSpec,
  layout = getLinearLayout(size),
): WindowErrors {
  const window = normalizePositions(toPositions(cluster.window, layout));
  return { length: layout.length, window, step: 1, overhang: cluster.overhangs };
}

/** Converts `pair` to cells, at the first shift that is inside the array and satisfies `isValid`. */
export function liftCollision(
  { size, strides }: { size: Size; strides?: readonly number[] },
  pair: Collision,
  isValid: (a: Cell[], b: Cell[]) => boolean,
): [Cell[], Cell[]] | undefined {
  const layout = getLinearLayout(size, strides);
  const getCell = createCellLookup(size, layout.strides);
  const positions = pair.flat();
  const firstShift = -Math.min(...positions);
  const endShift = Math.min(firstShift + MAX_LIFT_SHIFTS, layout.length - Math.max(...positions));
  for (let shift = firstShift; shift < endShift; shift++) {
    const [a, b] = pair.map((error) => error.map((position) => getCell(position + shift)));
    if ([...a, ...b].every((cell) => isInside(size, cell)) && isValid(a, b)) return [a, b];
  }
  return undefined;
}
