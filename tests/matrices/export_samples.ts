/** Small codes and words for the tests of the matrices and of the hardware. */
import { type Code, designCode, type Random } from "../../lib/mod.ts";
import { createTable } from "../images/samples.ts";

export const [ROWS, COLUMNS] = [7, 9];
export const CELLS = ROWS * COLUMNS;
export const CODES = (["folded", "coloring", "interleaved"] as const).map((construction) =>
  designCode({ size: [ROWS, COLUMNS], cluster: "box:2x2", construction, effort: "low" })
);

export function toVector(bits: readonly number[]): bigint {
  return BigInt(`0b${bits.toReversed().join("")}`);
}

export function computeParity(value: bigint): number {
  return value.toString(2).replaceAll("0", "").length % 2;
}

export function createRandomWord(code: Code, random: Random): { data: number[]; word: number[] } {
  const [data] = createTable(1, code.dataBits, () => random.below(2));
  const grid = code.encodeBits(data);
  return { data, word: createTable(ROWS, COLUMNS, (y, x) => grid.get([y, x])).flat() };
}

/** Every non-empty error within a 2×2 box, by brute force. */
export function listBoxErrors(): Set<bigint> {
  const errors = new Set<bigint>();
  createTable(ROWS - 1, COLUMNS - 1, (y, x) => {
    for (let mask = 1n; mask < 16n; mask++) {
      errors.add(((mask & 3n) | (mask >> 2n << BigInt(COLUMNS))) << BigInt(y * COLUMNS + x));
    }
  });
  return errors;
}
