/**
 * Greedy selection of columns with limited backtracking. Preferring low values gives a low-weight
 * matrix, with a unit column wherever the span grows. Positions are processed from last to first,
 * so that those columns fall on the codec's check cells.
 */
import type { ErrorList } from "../../codes/matrix_code.ts";
import { type Columns, type ColumnTask, getErrorKey } from "./task.ts";

/** The state of a syndrome. A detected error may use one that is `FREE` or `DETECTED`. */
const FREE = 0;
const DETECTED = 1;
const CORRECTED = 2;

/**
 * For each position, the prefixes (an error without its last position) of the errors that end there.
 * Two errors with the same last position collide if their prefixes do, whatever the later columns.
 * So a prefix counts as an error of the same kind, unless it is already in `seen`.
 */
function listPrefixes(length: number, errors: ErrorList, seen: Set<string>): number[][][] {
  const prefixes = Array.from({ length }, (): number[][] => []);
  for (const positions of errors) {
    let error = positions.map((k) => length - 1 - k).reverse();
    while (error.length > 0 && seen.size < seen.add(getErrorKey(error)).size) {
      const prefix = error.slice(0, -1);
      prefixes[error.at(-1)!].push(prefix);
      error = prefix;
    }
  }
  return prefixes;
}

/** Selects each column so that every error that ends at its position gets a permitted syndrome. */
export class BacktrackingSearch {
  cost = 0;
  readonly #columns: number[] = [];
  readonly #corrected: number[][][];
  readonly #detected: number[][][];

  constructor({ length, corrected, detected }: ColumnTask) {
    const seen = new Set<string>();
    this.#corrected = listPrefixes(length, corrected, seen);
    this.#detected = listPrefixes(length, detected, seen);
  }

  /** The result of the last successful `run`. */
  get columns(): Columns {
    return this.#columns.toReversed();
  }

  #computeSums(prefixes: readonly number[][]): Int32Array {
    const sums = new Int32Array(prefixes.length);
    const columns = this.#columns;
    for (let i = 0; i < sums.length; i++) {
      const prefix = prefixes[i];
      for (let j = 0; j < prefix.length; j++) sums[i] ^= columns[prefix[j]];
    }
    this.cost += 12 * sums.length;
    return sums;
  }

  /** The first value in [`from`, `end`) that gives each new error a permitted syndrome, or `end`. */
  #findValue(
    states: Uint8Array,
    sums: Int32Array,
    detectedSums: Int32Array,
    from: number,
    end: number,
  ): number {
    let testCount = 0;
    let value = from;
    for (; value < end; value++) {
      let freeCount = 0;
      while (freeCount < sums.length && states[value ^ sums[freeCount]] === FREE) freeCount++;
      testCount += freeCount;
      if (freeCount < sums.length) continue;
      let validCount = 0;
      while (
        validCount < detectedSums.length && states[value ^ detectedSums[validCount]] !== CORRECTED
      ) validCount++;
      testCount += validCount;
      if (validCount === detectedSums.length) break;
    }
    this.cost += 2 * (Math.min(value + 1, end) - from) + 3 * testCount;
    return value;
  }

  /**
   * Searches depth-first until it exceeds `maxBacktracks` backtracks or `cost` exceeds `maxCost`.
   * `shouldSkip` randomizes the search by rejecting valid values.
   */
  run(bitCount: number, maxCost: number, maxBacktracks = 0, shouldSkip = () => false): boolean {
    let backtrackCount = 0;
    const columns = this.#columns;
    const states = new Uint8Array(2 ** bitCount);
    states[0] = CORRECTED;
    this.cost += 200 + states.length / 16;
    const empty = new Int32Array();
    const setStates = (sums: Int32Array, value: number, state: number): void => {
      for (let i = 0; i < sums.length; i++) states[value ^ sums[i]] = state;
    };
    const assignColumn = (position: number, spanSize: number): boolean => {
      if (position === this.#corrected.length) return true;
      const sums = this.#computeSums(this.#corrected[position]);
      const prefixes = this.#detected[position];
      const detectedSums = prefixes.length > 0 ? this.#computeSums(prefixes) : empty;
      this.cost += 60;
      // All values outside the span of the earlier columns are equivalent, so only one is tried.
      const end = Math.min(spanSize + 1, states.length);
      for (let value = 1;; value++) {
        value = this.#findValue(states, sums, detectedSums, value, end);
        if (value >= end) break;
        if (this.cost > maxCost) return false;
        if (value < spanSize && shouldSkip()) continue;
        columns[position] = value;
        const markedSums = detectedSums === empty
          ? empty
          : detectedSums.filter((s) => states[value ^ s] === FREE);
        setStates(markedSums, value, DETECTED);
        setStates(sums, value, CORRECTED);
        if (assignColumn(position + 1, value === spanSize ? 2 * spanSize : spanSize)) return true;
        setStates(markedSums, value, FREE);
        setStates(sums, value, FREE);
        if (backtrackCount > maxBacktracks || this.cost > maxCost) return false;
      }
      backtrackCount++;
      return false;
    };
    return assignColumn(0, 1);
  }
}
