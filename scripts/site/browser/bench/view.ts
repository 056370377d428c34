/** Which cells of an array are shown, and where. */
import { type Cell, type Size, toCell } from "../../../../lib/geometry/size.ts";

export interface Slot {
  readonly cell: Cell;
  readonly row: number;
  readonly column: number;
}

export interface View {
  /** The sides of the corner of the array that is shown. */
  readonly sides: Size;
  readonly isComplete: boolean;
  readonly slots: readonly Slot[];
}

const [ROW_COUNT, COLUMN_COUNT] = [16, 24];
/** The maximum count and side of the slices, so that two rows of three fill the view. */
const [MAX_SLICES, MAX_SLICE_SIDE] = [6, 7];

/** Wraps a 1-D array, shows a 2-D array directly, and higher dimensions as slices side by side. */
export function createView(size: Size): View {
  const maxSides = [[ROW_COUNT * COLUMN_COUNT], [ROW_COUNT, COLUMN_COUNT]][size.length - 1] ??
    [MAX_SLICES, MAX_SLICE_SIDE, MAX_SLICE_SIDE];
  const sides = size.map((side, axis) =>
    Math.min(side, maxSides[axis - size.length + maxSides.length] ?? 1)
  );
  const slots = Array.from({ length: sides.reduce((a, b) => a * b) }, (_, i): Slot => {
    const cell = toCell(sides, i);
    if (size.length === 1) {
      return { cell, row: Math.floor(i / COLUMN_COUNT), column: i % COLUMN_COUNT };
    }
    const slice = cell.at(-3) ?? 0;
    return {
      cell,
      row: cell.at(-2)! + Math.floor(slice / 3) * (sides.at(-2)! + 1),
      column: cell.at(-1)! + slice % 3 * (sides.at(-1)! + 1),
    };
  });
  return { sides, isComplete: String(sides) === String(size), slots };
}
