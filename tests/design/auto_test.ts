import { assert, assertEquals, assertLessOrEqual, assertThrows } from "@std/assert";
import { listCandidates, selectMinimumRedundancy } from "../../lib/design/auto.ts";
import { readRequest } from "../../lib/design/design.ts";
import {
  compareConstructions,
  designCode,
  type DesignOptions,
  designWord,
  excessRedundancy,
  loadCode,
  Random,
  simulate,
} from "../../lib/mod.ts";
import { findViolations, sampleViolations } from "../../scripts/regression/monotone.ts";

Deno.test("compareConstructions includes the code of auto, even a BCH code beyond the effort", () => {
  const options = { size: [2000, 2000], cluster: "box:9x9", maxWeight: 5, effort: "low" } as const;
  const { construction, checkBits } = designCode(options);
  assertEquals(compareConstructions(options).rows[0], { construction, checkBits });
});

Deno.test("auto does not build the coloring method where it cannot win", () => {
  const request = readRequest({ size: [64, 64], cluster: "box:32x32", effort: "low" });
  const built: string[] = [];
  selectMinimumRedundancy(
    listCandidates(request, true).map((candidate) => ({
      ...candidate,
      build() {
        built.push(candidate.construction);
        return candidate.build();
      },
    })),
  );
  assert(built.includes("woven") && !built.includes("coloring"), String(built));
});

Deno.test("excessRedundancy requires checkBits, and simulate accepts 3x3 for box:3x3", () => {
  assertThrows(() => excessRedundancy({ size: [8, 8] } as never), TypeError, "checkBits");
  const code = designCode({ size: [16, 16], cluster: "box:2x2" });
  const getCounts = (channel: string) => ({
    ...simulate(code, { channel, trials: 100 }),
    channel: "",
  });
  assertEquals(getCounts("3x3"), getCounts("box:3x3"));
});

Deno.test("listCandidates omits a woven code that would leave no data bits", () => {
  const request = readRequest({ size: [4096, 4096], cluster: "any:2", effort: "low" });
  assert(listCandidates(request, true).every(({ construction }) => construction !== "woven"));
});

Deno.test("listCandidates estimates a coloring code at no fewer bits than its bounding box", () => {
  const request = readRequest({ size: [12, 16], cluster: "box:4x4+any:2", effort: "low" });
  const candidates = listCandidates(request, true).filter((c) => c.construction === "coloring");
  assertEquals(candidates.map(({ estimate }) => estimate), [12 * 16]);
});

Deno.test("designCode names the limit that an unsupported request exceeds", () => {
  const cases: [DesignOptions, string][] = [
    [{ size: [3, 4], cluster: "box:3x3" }, "any linear code would leave no room"],
    [
      { size: [16384, 16384], cluster: "1024 of box:300x300" },
      "check bit count must be at most 67108864",
    ],
    [{ size: [30], cluster: "any:10" }, "every supported code would leave no room"],
    [{ size: [99], cluster: "box:15", construction: "tabled" }, "at most 26 (got 30)"],
    [
      { size: [64, 64], cluster: "2 of box:2x2", construction: "coloring" },
      "one cluster at a time",
    ],
    [{ size: [999, 999], cluster: "2 of any:1000", construction: "folded" }, "at most 32768"],
  ];
  for (const [request, reason] of cases) {
    assertThrows(() => designCode({ ...request, effort: "low" }), RangeError, reason);
  }
});

Deno.test("designCode supports a BCH code of over 4,096 check bits, up to its full weight", () => {
  const code = loadCode(designCode({ size: [1000, 1000], cluster: "any:205" }).toJSON());
  assertEquals(code.checkBits, 205 * 20);
  const grid = code.encode(new Random(1).bytes(code.dataBytes));
  const errors = Array.from({ length: 205 }, (_, i) => [999 - 4 * i, 999 - i * i % 997]).reverse();
  assertEquals(code.repair(grid.flipAll(errors)), { status: "corrected", errors });
});

Deno.test("designCode proves a cluster by its patterns if its window is too large to list", () => {
  const diagonals = [0, 1].map((down) =>
    Array.from({ length: 520 }, (_, i) => [i, down ? i : 519 - i])
  );
  const code = designCode({ size: [530, 521], cluster: { patterns: diagonals }, effort: 0.002 });
  assertLessOrEqual(code.checkBits, 24);
  assertEquals(simulate(code, { trials: 3 }).corrected.count, 3);
});

Deno.test("designCode needs no more check bits for a weaker request", () => {
  assertEquals(
    sampleViolations({ pairs: 6, effort: 0.002, seed: 2, cells: 2 ** 14, volume: 32 }),
    [],
  );
  // The check can fail: here the weaker and the stronger request are swapped.
  assertEquals(
    findViolations([{ size: [999], cluster: "any:3" }, { size: [999], cluster: "any:2" }], 0.002)
      .length,
    1,
  );
});

Deno.test("designWord requires rows for a 2-D cluster", () => {
  assertThrows(() => designWord({ dataBits: 64, cluster: "box:2x2" }), RangeError, "its rows");
});
