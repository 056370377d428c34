import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { toFormulas } from "../../lib/colorings/any_coloring.ts";
import { BitGrid, type Cell, Random } from "../../lib/mod.ts";
import {
  cellsOf,
  checkColorings,
  coloringDeterminant,
  foldGrid,
  tilingColorings,
} from "../../lib/paper.ts";

Deno.test("toFormulas recovers any formula from its function", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 200; trial++) {
    const size = Array.from({ length: 1 + random.below(3) }, () => 1 + random.below(6));
    const weights = size.map(() => random.below(9) - 4);
    const periods = size.map(() => random.below(5));
    const evaluateFormula = (cell: Cell, w: Cell, p?: Cell) =>
      cell.reduce((total, x, j) => total + w[j] * (p?.[j] ? x % p[j] : x), 0);
    const [recoveredFormula] = toFormulas(size, [
      (cell) => 7 + evaluateFormula(cell, weights, periods),
    ]);
    for (const cell of cellsOf(size)) {
      assertEquals(
        evaluateFormula(cell, recoveredFormula.weights, recoveredFormula.periods),
        evaluateFormula(cell, weights, periods),
      );
    }
  }
});

Deno.test("toFormulas reports the cell where a function deviates from its formula", () => {
  for (const outlier of [[3, 0], [0, 4], [2, 2], [5, 6]]) {
    const coloring = ([i, j]: Cell) => i + 2 * j + Number(i === outlier[0] && j === outlier[1]);
    assertThrows(() => toFormulas([6, 7], [coloring]), RangeError, `cell [${outlier}]`);
  }
  const twoArgumentColoring = ((i: number, j: number) => i + 2 * j) as never;
  assertThrows(() => toFormulas([6, 7], [twoArgumentColoring]), TypeError, "must take one cell");
});

Deno.test("checkColorings returns equal reports for functions and their formulas", () => {
  const spec = { size: [12, 12], cluster: "lee:1" };
  const colorings = [([i, j]: Cell) => 2 * i + j, ([i, j]: Cell) => 2 * j - i];
  const report = checkColorings({ ...spec, colorings });
  assert(report.holds && !report.unstorable);
  assertEquals(report, checkColorings({ ...spec, colorings: tilingColorings(1) }));
});

Deno.test("checkColorings checks a function without a formula, including edge placements", () => {
  const spec = { size: [6, 6], cluster: "lee:1" };
  const modularReport = checkColorings({ ...spec, colorings: [([i, j]) => (2 * i + j) % 5] });
  assertEquals(
    [modularReport.p1.holds, modularReport.p2.holds, modularReport.burstLengths],
    [true, false, [5]],
  );
  assertStringIncludes(modularReport.unstorable!, "cell [1,3]");
  // No unclipped Lee sphere contains a corner of the array.
  const { p1 } = checkColorings({ ...spec, colorings: [([i, j]) => Math.max(1, 6 * i + j)] });
  assertEquals(!p1.holds && p1.witness, [[0, 0], [0, 1]]);
});

Deno.test("foldGrid shifts negative colors equally for functions and formulas", () => {
  const grid = new BitGrid([3, 4]).flipAll([[2, 0], [0, 3]]);
  assertEquals(foldGrid(grid, ([i, j]) => 2 * j - i).ones(), [[0], [8]]);
  assertEquals(foldGrid(grid, tilingColorings(1)[1]).ones(), [[0], [8]]);
  assertEquals(foldGrid(grid, ([i, j]) => 1 + i * j + j).ones(), [[1], [4]]);
});

Deno.test("coloringDeterminant rejects nonlinear functions", () => {
  const firstColoring = ([i, j]: Cell) => 2 * i + j;
  assertEquals(coloringDeterminant([firstColoring, ([i, j]) => 2 * j - i + 9]), 5n);
  assertThrows(
    () => coloringDeterminant([firstColoring, ([i, j]) => i * j]),
    RangeError,
    "cell [1,1]",
  );
  assertThrows(
    () => coloringDeterminant([firstColoring, ([i]) => i % 3]),
    RangeError,
    "cell [3,0]",
  );
  assertThrows(() => coloringDeterminant([firstColoring, ([i]) => i % 500]), RangeError, "linear");
});
