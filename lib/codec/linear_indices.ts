/** Sets of cells as linear indices, which cost far less than a coordinate array per cell. */
import { type Cell, isInside, type Size, toCell, toLinearIndex } from "../geometry/size.ts";
import { toggleBits } from "../kernels/bits.ts";
import { ErrorBitmap } from "../kernels/error_bitmap.ts";

/** Linear indices. An `Int32Array` is faster for many, and a plain array for a few. */
export type Indices = readonly number[] | Int32Array;

/** Error positions: a list of linear indices, or a bitmap if they are dense. */
export type CellSet = Indices | ErrorBitmap;

export function toIndices(cells: CellSet): Indices {
  return cells instanceof ErrorBitmap ? cells.indices : cells;
}

/** The minimum and maximum index of `cells`, which must be nonempty and sorted. */
export function getIndexRange(cells: CellSet): [number, number] {
  return cells instanceof ErrorBitmap
    ? [cells.first, cells.last]
    : [cells[0], cells[cells.length - 1]];
}

export function toggleCells(bytes: Uint8Array, cells: CellSet): void {
  if (cells instanceof ErrorBitmap) cells.toggleBits(bytes);
  else toggleBits(bytes, cells);
}

/** The indices of `cells`, or `undefined` if it is undefined or a cell lies outside the array. */
export function toLinearIndices(
  size: Size,
  cells: readonly Cell[] | undefined,
): number[] | undefined {
  return cells?.every((cell) => isInside(size, cell))
    ? cells.map((cell) => toLinearIndex(size, cell))
    : undefined;
}

export function toCells(size: Size, cellSet: CellSet): number[][] {
  const indices = toIndices(cellSet);
  const cells = new Array<number[]>(indices.length);
  const [dimensionCount, width] = [size.length, size[size.length - 1]];
  for (let i = 0, row = 0, rowStart = 0; i < indices.length; i++) {
    const index = indices[i];
    // An array literal is several times faster than an array that is filled in a loop.
    if (dimensionCount === 1) cells[i] = [index];
    else if (dimensionCount === 2) {
      if (index < rowStart || index >= rowStart + width) {
        rowStart = width * (row = index / width | 0);
      }
      cells[i] = [row, index - rowStart];
    } else cells[i] = toCell(size, index);
  }
  return cells;
}

function isStrictlyAscending(indices: Indices): boolean {
  for (let i = 1; i < indices.length; i++) if (!(indices[i] > indices[i - 1])) return false;
  return true;
}

/** Sorts and deduplicates `indices`. Strictly ascending input, the usual case, is returned as is. */
export function sortUnique(indices: CellSet): CellSet {
  if (indices instanceof ErrorBitmap || isStrictlyAscending(indices)) return indices;
  // A typed array sorts far faster, but is slow to allocate.
  const sorted = indices.length > 16
    ? new Int32Array(indices).sort()
    : [...indices].sort((a, b) => a - b);
  if (isStrictlyAscending(sorted)) return sorted;
  return sorted.filter((index, k) => k === 0 || index > sorted[k - 1]);
}

/** The minimum and maximum corners of the bounding box of nonempty, sorted `cells`. */
export function getBoundingCorners(size: Size, cells: CellSet): [Cell, Cell] {
  const indices = size.length === 1 ? getIndexRange(cells) : toIndices(cells);
  const low = toCell(size, indices[0]), high = low.slice();
  const lastAxis = size.length - 1, width = size[lastAxis];
  // Only the first and the last cell of each row can widen the box.
  for (let i = 0, lastIndex = indices.length - 1; i <= lastIndex; i++) {
    const rowEnd = indices[i] - indices[i] % width + width;
    const firstInRow = i;
    if (indices[lastIndex] < rowEnd) i = lastIndex;
    else while (indices[i + 1] < rowEnd) i++;
    low[lastAxis] = Math.min(low[lastAxis], indices[firstInRow] + width - rowEnd);
    high[lastAxis] = Math.max(high[lastAxis], indices[i] + width - rowEnd);
    let rowIndex = rowEnd / width - 1 | 0;
    for (let axis = lastAxis - 1; axis >= 0; rowIndex = rowIndex / size[axis--] | 0) {
      low[axis] = Math.min(low[axis], rowIndex % size[axis]);
      high[axis] = Math.max(high[axis], rowIndex % size[axis]);
    }
  }
  return [low, high];
}
