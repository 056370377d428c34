import { assert, assertAlmostEquals, assertEquals, assertMatch } from "@std/assert";
import { assessRisk, createExportedLocator, formatRisk } from "../../lib/codec/miscorrection.ts";
import {
  adoptCode,
  type Code,
  designCode,
  matrixFigures,
  parityCheckMatrix,
  simulate,
} from "../../lib/mod.ts";
import { createMediaBundle } from "../../lib/plot/media.ts";
import { plotRates } from "../../lib/plot/mod.ts";
import { getOwnBundle } from "../../lib/display/media_bundle.ts";
import { listAllCells, listSubsets, xorAll } from "../oracle.ts";
import { type Guarantee, listClusterErrors } from "../guarantee_oracle.ts";

const designQuickly = (request: Guarantee & { construction?: string }) =>
  designCode({ ...request, effort: 0.01 });

/** A table decoder for exactly the cluster's errors, built from the columns alone. */
function buildSyndromeTable(code: Code) {
  const getSyndrome = (error: number[][]) => xorAll(error.map((cell) => code.column(cell)));
  return new Map([[], ...listClusterErrors(code)].map((error) => [getSyndrome(error), error]));
}

/** The error count and the miscorrection counts of the table decoder and of `code.repair`. */
function countByBruteForce(code: Code, weight: number) {
  const table = buildSyndromeTable(code);
  const errors = listSubsets(listAllCells(code.size), weight).filter(({ length }) =>
    length === weight
  );
  const tableCount = errors.filter((error) => {
    const located = table.get(xorAll(error.map((cell) => code.column(cell))));
    return located && String(located.toSorted()) !== String(error.toSorted());
  }).length;
  const repairCount = errors.filter((error) => {
    const grid = code.encodeBits([]).flipAll(error);
    return code.repair(grid).status !== "uncorrectable" && grid.ones().length > 0;
  }).length;
  return { errorCount: errors.length, tableCount, repairCount };
}

const CASES: [Guarantee & { construction?: string }, weight: number, detect: string][] = [
  [{ size: [6, 7], cluster: "box:2x2" }, 2, "any:2"],
  [{ size: [22], cluster: "box:1", detect: "any:2" }, 3, "any:3"],
  [{ size: [30], cluster: "box:2", detect: "box:4" }, 2, "box:4+any:2"],
  [{ size: [20], cluster: "any:2" }, 3, "any:3"],
  [{ size: [20], cluster: "any:3", maxWeight: 1 }, 2, "any:2"],
  [{ size: [20], cluster: "2 of box:2" }, 3, "any:3"],
  [{ size: [20], cluster: "box:3+any:2" }, 3, "any:3"],
  [{ size: [20], cluster: { patterns: [[[0], [1]]] } }, 1, "any:1"],
  [{ size: [1, 40], cluster: "box:1x2", construction: "tiled" }, 2, "any:2"],
];

Deno.test("assessRisk matches brute force at the minimum weight that is not guaranteed", () => {
  for (const [request, weight] of CASES) {
    const code = designQuickly(request);
    const risk = assessRisk(code);
    const { errorCount, tableCount, repairCount } = countByBruteForce(code, weight);
    assertEquals(
      [risk.weight, risk.exact, risk.trials, risk.miscorrected],
      [weight, true, errorCount, repairCount],
      String(code),
    );
    assertEquals(risk.exportedMiscorrected ?? risk.miscorrected, tableCount, String(code));
    if (weight > 1) assertEquals(countByBruteForce(code, weight - 1).repairCount, 0);
  }
});

Deno.test("assessRisk suggests a detect that removes the miscorrections", () => {
  for (const [request, weight, detect] of CASES) {
    const { miscorrected, suggestedDetect } = assessRisk(designQuickly(request));
    assertEquals(suggestedDetect, miscorrected > 0 ? detect : undefined);
    assertEquals(countByBruteForce(designQuickly({ ...request, detect }), weight).repairCount, 0);
  }
});

Deno.test("assessRisk samples reproducibly, near the exact rate of box:2x2 in 64x64", () => {
  const code = designCode({ size: [64, 64], cluster: "box:2x2" });
  const weights = new Uint8Array(2 ** code.syndromeBits);
  for (const [syndrome, error] of buildSyndromeTable(code)) {
    weights[Number(syndrome)] = 1 + error.length;
  }
  const columns = listAllCells(code.size).map((cell) => Number(code.column(cell)));
  // Each correctable double error is among the pairs with a syndrome in the table.
  let expected = -weights.filter((weight) => weight === 3).length;
  for (let j = 0; j < 4096; j++) {
    for (let i = 0; i < j; i++) if (weights[columns[i] ^ columns[j]]) expected++;
  }
  const risk = assessRisk(code);
  assertEquals([risk.exact, risk.suggestedDetect], [false, "any:2"]);
  assertAlmostEquals(risk.miscorrected / risk.trials, expected / (4096 * 4095 / 2), 0.035);
  assertEquals(assessRisk(code), risk);
  for (const bundle of [getOwnBundle(code)!, createMediaBundle(code)]) {
    assertMatch(bundle["text/plain"], /6\d% of random double errors \(sampled: .*detect: "any:2"/s);
  }
});

Deno.test("assessRisk decodes fewer errors where decoding is expensive", () => {
  const woven = designQuickly({ size: [4096, 4096], cluster: "box:64x64", construction: "woven" });
  assert(assessRisk(woven).trials < 100);
  const request = { size: [40, 40], cluster: "box:4x4" };
  const adopted = adoptCode({ ...request, matrix: parityCheckMatrix(designQuickly(request)) });
  assert(assessRisk(adopted).trials < 300);
  const risk = assessRisk(designQuickly({ size: [1024, 1024], cluster: "any:64" }));
  assertEquals([risk.weight, risk.trials, risk.suggestedDetect], [65, 0, "any:65"]);
  assertMatch(formatRisk(risk)[0], /^It may miscorrect random 65-bit errors/);
});

Deno.test("formatRisk gives a bound for an empty sample, and rounds no rate to 0% or 100%", () => {
  const formatRiskLine = (exact: boolean, miscorrected: number, trials: number) =>
    formatRisk({ weight: 2, exact, miscorrected, trials })[0];
  assertMatch(formatRiskLine(false, 0, 100), /under 3% .*sampled: 0 of 100; 95% confidence/);
  assertMatch(formatRiskLine(true, 0, 100), / 0% .*exact: 0 of 100/);
  assertMatch(formatRiskLine(true, 1, 100_000), / 0\.001% /);
  assertMatch(formatRiskLine(true, 99_999, 100_000), / 99\.999% /);
});

Deno.test("createExportedLocator and matrixFigures agree with a table of the cluster's errors", () => {
  const code = designQuickly({ size: [1, 40], cluster: "box:1x2", construction: "tiled" });
  const [table, locate] = [buildSyndromeTable(code), createExportedLocator(code)];
  let differenceCount = 0;
  for (const error of listClusterErrors({ size: code.size, cluster: "box:1x6" })) {
    const syndrome = xorAll(error.map((cell) => code.column(cell)));
    assertEquals(locate(syndrome), table.get(syndrome));
    if (code.locate(syndrome) && !table.has(syndrome)) differenceCount++;
  }
  assert(differenceCount > 0);
  const { tableCount, repairCount } = countByBruteForce(code, 2);
  const { miscorrectedDoubles, exportedMiscorrectedDoubles } = matrixFigures(code);
  assertEquals([miscorrectedDoubles, exportedMiscorrectedDoubles], [repairCount, tableCount]);
});

Deno.test("simulate and plotRates give the exported decoder's rates where they differ", () => {
  const code = designQuickly({
    size: [1, 3232],
    cluster: "box:1x4",
    detect: "any:2",
    construction: "tiled",
  });
  const run = { patterns: [[0, 1, 2, 3, 4, 5].map((column) => [0, column])] };
  const result = simulate(code, { channel: run, trials: 50 });
  assertEquals([result.corrected.count, result.exported?.detected.count], [50, 50]);
  assertEquals(simulate(code, { trials: 50 }).exported?.corrected.count, 50);
  assertMatch(plotRates({ run: result }).svg, /run, library.*run, exported/s);
  assertEquals(simulate(designQuickly(CASES[0][0]), { trials: 1 }).exported, undefined);
});
