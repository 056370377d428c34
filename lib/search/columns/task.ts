/** The input of the column searches, and metrics of their results. */
import { MAX_COLUMN_BITS } from "../../validation/stored_limits.ts";
import type { ErrorList } from "../../codes/matrix_code.ts";

/** One number for each position: its column of the parity-check matrix. */
export type Columns = readonly number[];

export interface ColumnTask {
  readonly length: number;
  /** These need distinct nonzero syndromes. */
  readonly corrected: ErrorList;
  /** These need nonzero syndromes that differ from those of `corrected`, but not from each other. */
  readonly detected: ErrorList;
}

export function getErrorKey(error: readonly number[]): string {
  return String.fromCharCode(...error);
}

export function countRows(columns: Columns): number {
  return 32 - Math.clz32(columns.reduce((a, b) => a | b, 1));
}

export function getRowWeights(columns: Columns, rowCount = countRows(columns)): number[] {
  const weights = new Array<number>(rowCount).fill(0);
  for (const column of columns) {
    for (let row = 0; row < rowCount; row++) weights[row] += column >> row & 1;
  }
  return weights;
}

/**
 * The equivalent code with unit columns at `checks`, the ascending positions that the codec selects.
 * The annealer calls it after most steps, so it eliminates on integers instead of using a `Span`.
 */
export function toSystematic(columns: Columns): { columns: Columns; checks: number[] } {
  // By leading bit: a sum of check columns, and those columns as bits, the first selected highest.
  const [pivots, summands] = [new Int32Array(32), new Int32Array(32)];
  const [systematic, checks] = [[...columns], [] as number[]];
  for (let k = columns.length - 1; k >= 0; k--) {
    let rest = columns[k], total = 0;
    while (rest !== 0) {
      const index = Math.clz32(rest);
      if (pivots[index] === 0) {
        pivots[index] = rest;
        summands[index] = total ^ 1 << MAX_COLUMN_BITS - checks.push(k);
      }
      rest ^= pivots[index];
      total ^= summands[index];
    }
    systematic[k] = total;
  }
  const shift = MAX_COLUMN_BITS - checks.length;
  return { columns: systematic.map((column) => column >> shift), checks: checks.reverse() };
}
