/** Array sizes, cells, and their linear indices in row-major order. */
import { product, range } from "../algebra/integers.ts";
import { quoteValue, throwTypeError, validateInteger } from "../validation/arguments.ts";
import { MAX_CELLS, MAX_DIMENSIONS } from "../validation/stored_limits.ts";

/** The length of an array along each axis: `[rows, columns, ...]`. */
export type Size = readonly number[];

/** A position in an array, counted from 0: `[row, column, ...]`. */
export type Cell = readonly number[];

/** An integer, with optional commas as thousands separators. */
const INTEGER_PATTERN = /^(\d+|[1-9]\d{0,2}(,\d{3})+)$/;

function parseIntegers(parts: readonly string[]): number[] | undefined {
  if (!parts.every((part) => INTEGER_PATTERN.test(part))) return undefined;
  return parts.map((part) => Number(part.replaceAll(",", "")));
}

/** Whether `text` is both an integer and a list of extents, as `100,100` is and `1,024` is not. */
function isAmbiguous(text: string): boolean {
  return /^[1-9]\d{0,2}(,[1-9]\d\d)+$/.test(text);
}

/** Parses text such as `4x4`, `4 × 4` or `1,024 x 768`. Returns `undefined` for any other form. */
export function parseSides(text: string): number[] | undefined {
  const normalized = text.normalize("NFKC").trim();
  return isAmbiguous(normalized) ? undefined : parseIntegers(normalized.split(/\s*[x×*]\s*/i));
}

/** Like `parseSides`, but also accepts a list such as `(64, 64)`, `[64,64]` or `64, 64`. */
function parseSizeText(text: string): number[] | undefined {
  const normalized = text.normalize("NFKC").trim();
  const bracketed = /^\((.*)\)$|^\[(.*)\]$/s.exec(normalized);
  if (!bracketed && isAmbiguous(normalized)) {
    const hint = `write ${normalized.replaceAll(",", "")} or ${normalized.replaceAll(",", "x")}`;
    throw new TypeError(`size must be unambiguous (got ${quoteValue(text)}); ${hint}`);
  }
  // NumPy writes a shape of one axis as (64,).
  const list = (bracketed?.[1] ?? bracketed?.[2] ?? normalized).trim().replace(/,$/, "");
  const parts = list.split(/,\s/.test(list) ? /\s*,\s+/ : /\s*,/);
  return parseSides(list) ??
    (parts.some((part) => /^0\d/.test(part)) ? undefined : parseIntegers(parts));
}

/** Parses a size given as an array or as text such as `256x256`, and validates its limits. */
export function parseSize(size: Size | string): Size {
  const sides = typeof size === "string" ? parseSizeText(size) : size;
  if (!Array.isArray(sides)) throwTypeError("size", "a list of sides such as 256x256", size);
  validateInteger("the number of dimensions", sides.length, { max: MAX_DIMENSIONS });
  for (const side of sides) validateInteger(`each side of the size ${quoteValue(size)}`, side);
  if (product(sides) > MAX_CELLS) {
    const limit = `the limit of ${MAX_CELLS} cells (got ${formatSize(sides)})`;
    throw new RangeError(`size must be within ${limit}; split the array into pages`);
  }
  return Object.freeze([...sides]);
}

export function formatSize(size: Size): string {
  return size.join("x");
}

export function isSameSize(a: Size, b: Size): boolean {
  return a.length === b.length && a.every((side, axis) => side === b[axis]);
}

export function getStrides(size: Size): number[] {
  return size.map((_, axis) => product(size.slice(axis + 1)));
}

export function isInside(size: Size, cell: Cell): boolean {
  for (let axis = 0; axis < size.length; axis++) {
    const x = cell[axis];
    if (!Number.isInteger(x) || x < 0 || x >= size[axis]) return false;
  }
  return cell.length === size.length;
}

/** Throws a `RangeError` if `cell` is outside the array. */
export function toLinearIndex(size: Size, cell: Cell): number {
  let [isValid, index] = [Array.isArray(cell) && cell.length === size.length, 0];
  for (let axis = 0; isValid && axis < cell.length; axis++) {
    const x = cell[axis], side = size[axis];
    isValid = Number.isInteger(x) && x >= 0 && x < side;
    if (isValid) index = index * side + x;
  }
  if (isValid) return index;
  const bounds = `${quoteValue(size.map(() => 0))} to ${quoteValue(size.map((side) => side - 1))}`;
  const reason = `an array of ${formatSize(size)} has no cell ${quoteValue(cell)}`;
  throw new RangeError(`${reason}; cell must be from ${bounds}`);
}

/** The inverse of `toLinearIndex`. */
export function toCell(size: Size, index: number): number[] {
  const cell = new Array<number>(size.length);
  for (let axis = size.length - 1; axis >= 0; axis--) {
    cell[axis] = index % size[axis];
    index = Math.floor(index / size[axis]);
  }
  return cell;
}

/** Returns `cell` if it is an array of `dimensions` integers, and throws otherwise. */
export function validateCell(cell: Cell, dimensions: number = cell?.length): Cell {
  let isValid = Array.isArray(cell) && cell.length === dimensions;
  for (let axis = 0; isValid && axis < dimensions; axis++) {
    isValid = Number.isSafeInteger(cell[axis]);
  }
  if (isValid) return cell;
  const countText = Array.isArray(cell) && cell.length !== dimensions ? `${dimensions} ` : "";
  throwTypeError("cell", `a list of ${countText}integer coordinates`, cell);
}

/**
 * Every cell of an array, in row-major order.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { cellsOf } from "@burstcodes/core/paper";
 *
 * assertEquals([...cellsOf([2, 2])], [[0, 0], [0, 1], [1, 0], [1, 1]]);
 * ```
 */
export function* cellsOf(size: Size | string): Generator<number[], void> {
  const sides = typeof size === "string" ? parseSizeText(size) : size;
  if (!Array.isArray(sides) || !sides.every((side) => Number.isSafeInteger(side) && side >= 0)) {
    throwTypeError("size", "a list of sides such as [2, 3]", size);
  }
  for (let i = 0, cellCount = product(sides); i < cellCount; i++) yield toCell(sides, i);
}

/** Calls `visit` for each cell in row-major order. `visit` must not retain `cell`, which is reused. */
export function visitCells(size: Size, visit: (cell: Cell, index: number) => void): void {
  const cell = size.map(() => 0);
  for (let index = 0, cellCount = product(size); index < cellCount; index++) {
    visit(cell, index);
    for (let axis = size.length - 1; axis >= 0 && ++cell[axis] === size[axis]; axis--) {
      cell[axis] = 0;
    }
  }
}

/** Maps each cell to an integer, in row-major order. `getValue` must not retain `cell`. */
export function mapCells(size: Size, getValue: (cell: Cell) => number): Int32Array {
  const values = new Int32Array(product(size));
  visitCells(size, (cell, index) => values[index] = getValue(cell));
  return values;
}

const MAX_ROWS = 16;
const LINE_WIDTH = 80;

/** Formats `title` and the cells of the array's first plane, truncated to fit a terminal. */
export function formatPreview(
  size: Size,
  { title, formatCell }: { title: string; formatCell: (cell: Cell) => string },
): string {
  const [height, length] = [1, ...size].slice(-2);
  const getCell = (i: number, j: number): Cell => [...size.map(() => 0), i, j].slice(-size.length);
  const entries = range(Math.min(height, MAX_ROWS))
    .map((i) => range(Math.min(length, LINE_WIDTH / 2)).map((j) => formatCell(getCell(i, j))));
  const width = Math.max(...entries.flat().map((text) => text.length));
  const rows = entries.map((row) => row.slice(0, Math.floor(LINE_WIDTH / (width + 1))));
  const visibleSize = [...size.map(() => 1), rows.length, rows[0].length].slice(-size.length);
  return [
    isSameSize(visibleSize, size) ? title : `${title}; its first ${formatSize(visibleSize)} cells:`,
    ...rows.map((row) => row.map((text) => text.padStart(width)).join(" ")),
  ].join("\n");
}
