/** The positions of codewords in a memory. */
import type { Cell, Size } from "../geometry/size.ts";
import { throwTypeError, validateInteger } from "../validation/arguments.ts";
import { isMemoryCell, type UpsetEvent } from "./events.ts";

const MAX_INTERLEAVE = 2 ** 16;

/** The erroneous cells of one codeword. */
export interface CodewordError {
  readonly blockRow: number;
  readonly blockColumn: number;
  /** The index of the codeword within its block. */
  readonly lane: number;
  /** Linear indices in the codeword, in ascending order. */
  indices: number[];
}

/** Sorts `indices` in place, and removes the pairs of equal ones: a cell flipped twice is intact. */
export function cancelPairs(indices: number[]): number[] {
  if (indices.length < 2) return indices;
  const result: number[] = [];
  for (const index of indices.sort((a, b) => a - b)) {
    if (result.at(-1) === index) result.pop();
    else result.push(index);
  }
  return result;
}

/** Blocks tile the plane from `origin`. In a block, `interleave` codewords alternate along a row. */
export class Layout {
  readonly blockHeight: number;
  readonly blockWidth: number;
  readonly interleave: number;
  readonly origin: Cell;

  constructor(
    size: Size,
    { interleave = 1, origin = [0, 0] }: { interleave?: number; origin?: Cell },
  ) {
    this.interleave = validateInteger("interleave", interleave, { max: MAX_INTERLEAVE });
    if (!isMemoryCell(origin)) throwTypeError("origin", "two integers [row, column]", origin);
    this.origin = origin;
    this.blockHeight = size.length === 2 ? size[0] : 1;
    this.blockWidth = size.at(-1)! * interleave;
  }

  /** The error that `event` causes in each codeword that it touches. */
  splitEvent(event: UpsetEvent): CodewordError[] {
    const { blockHeight, blockWidth, interleave, origin } = this;
    const errors: CodewordError[] = [];
    // A linear search is faster for the few cells of most events.
    const errorsByKey = event.length > 16 ? new Map<string, CodewordError>() : undefined;
    for (const cell of event) {
      const row = cell[0] - origin[0], column = cell[1] - origin[1];
      const blockRow = Math.floor(row / blockHeight), blockColumn = Math.floor(column / blockWidth);
      const offset = (row - blockRow * blockHeight) * blockWidth +
        (column - blockColumn * blockWidth);
      const lane = offset % interleave, index = (offset - lane) / interleave;
      const key = errorsByKey ? `${blockRow},${blockColumn},${lane}` : "";
      const error = errorsByKey
        ? errorsByKey.get(key)
        : errors.find((other) =>
          other.blockRow === blockRow && other.blockColumn === blockColumn && other.lane === lane
        );
      if (error) error.indices.push(index);
      else {
        errors.push({ blockRow, blockColumn, lane, indices: [index] });
        errorsByKey?.set(key, errors.at(-1)!);
      }
    }
    for (const error of errors) error.indices = cancelPairs(error.indices);
    return errors;
  }
}
