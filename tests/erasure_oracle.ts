/** The erasure-decoding contract of every code, checked by the rank of the erased columns. */
import { assert, assertEquals } from "@std/assert";
import { BitGrid, type Code, Random } from "../lib/mod.ts";
import { computeRank, listAllCells, xorAll } from "./oracle.ts";

/** Corrupts `erasures`, and asserts that they are corrected iff their columns are independent. */
export function checkErasureDecoding(code: Code, erasures: number[][], random: Random): boolean {
  const erased = new BitGrid(code.size);
  for (const cell of erasures) erased.set(cell, 1);
  const cells = erased.ones();
  const isIndependent = computeRank(cells.map((cell) => code.column(cell))) === cells.length;
  const errors = cells.filter(() => random.below(2));
  const sent = code.encode(random.bytes(code.dataBytes));
  const grid = sent.clone().flipAll(errors);
  const result = code.repair(grid, { erased: random.below(2) ? erased : erasures });
  const expected = { status: errors.length > 0 ? "corrected" : "clean", errors };
  // A tiled code erases entire tiles, so it may fail on cells in many different tiles.
  const isUncorrectable = !isIndependent ||
    (String(code.construction) === "tiled" && result.status === "uncorrectable");
  assertEquals(
    JSON.stringify(result),
    JSON.stringify(isUncorrectable ? { status: "uncorrectable" } : expected),
    `${code}: ${JSON.stringify(cells)}`,
  );
  assertEquals(grid.bytes, (isUncorrectable ? sent.flipAll(errors) : sent).bytes);
  return !isUncorrectable;
}

/** `errors` lists all correctable errors of `code`. */
export function assertCorrectsErasures(code: Code, errors: number[][][]) {
  const random = new Random(5);
  const cells = listAllCells(code.size);
  const { cluster, maxWeight } = code;

  const allowsSubsets = typeof cluster === "string"
    ? /^(box|lee):[\dx]+$/.test(cluster)
    : !("patterns" in cluster);
  if (allowsSubsets && maxWeight === undefined) {
    const maxLength = errors.reduce((maxLength, { length }) => Math.max(maxLength, length), 0);
    const clusters = errors.filter(({ length }) => length === maxLength);
    const pairs = [
      [clusters[0], clusters.at(-1)!],
      ...[1, 2, 3].map(() => random.sample(clusters, 2)),
    ];
    for (const pair of pairs) {
      assert(checkErasureDecoding(code, pair.flat(), random), JSON.stringify(pair));
    }
  }

  const codeword = code.encodeBits([1]);
  for (const grid of [codeword, new BitGrid(code.size)]) {
    assertEquals(code.decode(grid, { erased: codeword }), { status: "uncorrectable" });
  }

  for (const fraction of [0.1, 0.3, 0.5, 0.7, 0.9, 1]) {
    const erasures = random.sample(cells, Math.ceil(fraction * code.checkBits));
    if (!checkErasureDecoding(code, erasures, random) || String(code.construction) === "tiled") {
      continue;
    }
    // An error outside the erasures is detected, unless its column lies in their span.
    const extraCell = random.sample(cells.filter((cell) => !erasures.includes(cell)), 1)[0];
    const isInSpan =
      computeRank([...erasures, extraCell].map((cell) => code.column(cell))) === erasures.length;
    const located = code.locate(code.column(extraCell), { erased: erasures });
    assertEquals(
      located && xorAll(located.map((cell) => code.column(cell))),
      isInSpan ? code.column(extraCell) : undefined,
    );
  }
}
