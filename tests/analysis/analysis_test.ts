import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertLessOrEqual,
  assertThrows,
} from "@std/assert";
import {
  compareConstructions,
  CONSTRUCTION_NAMES,
  designCode,
  excessRedundancy,
  interleavedCheckBits,
  lowerBound,
  paperFormulas,
  simulate,
} from "../../lib/mod.ts";

Deno.test("lowerBound and interleavedCheckBits return the reference values", () => {
  const cases: [string, string, number | undefined, number, number][] = [
    ["64x64", "box:2x2", undefined, 16, 44],
    ["256x256", "box:3x3", undefined, 25, 117],
    ["1024x1024", "box:4x4", undefined, 36, 272],
    ["1024x1024", "box:8x8", undefined, 128, 960],
    ["64x64x64", "box:3x3x3", undefined, 54, 378],
    ["256x256", "lee:2", undefined, 29, 169],
    ["32x32x32", "lee:1", undefined, 22, 91],
    ["64x64", "connected:3", undefined, 16, 50],
    ["256x256", "connected:5", undefined, 25, 169],
    ["256x256", "box:5x5", 3, 26, 300],
  ];
  for (const [size, cluster, maxWeight, bound, baseline] of cases) {
    const request = { size, cluster, maxWeight };
    assertEquals([lowerBound(request).bits, interleavedCheckBits(request)], [bound, baseline]);
  }
});

Deno.test("lowerBound reduces Reiger's bound if two clusters do not fit, and flags inexact counts", () => {
  assertEquals(lowerBound({ size: [4, 5], cluster: "box:3x3" }).reiger, 16);
  assertEquals(lowerBound({ size: [30], cluster: "connected:6" }).reiger, 12);
  assertEquals(lowerBound({ size: [99, 99], cluster: "lee:4" }).exact, false);
  assertEquals(excessRedundancy({ size: [65, 64], checkBits: 16 }), 3);
});

Deno.test("lowerBound's inexact error count is between half of the true count and all of it", () => {
  // These spheres are boxes of 19 cells in one dimension, and a box's errors are counted exactly.
  const spheres = lowerBound({ size: [100], cluster: "lee:9" });
  const { errors } = lowerBound({ size: [100], cluster: "box:19" });
  assert(!spheres.exact && spheres.errors <= errors && 2n * spheres.errors > errors);
  assert(lowerBound({ size: [6, 1000], cluster: "lee:3" }).errors > 2n ** 30n);
});

Deno.test("interleavedCheckBits equals the check bits of the interleaved construction", () => {
  const requests = [
    { size: [8, 8], cluster: "box:3x3" },
    { size: [7, 4, 5], cluster: "box:3x3x3" },
    { size: [7, 3, 2, 3], cluster: "lee:2" },
    { size: [15, 15], cluster: "box:3x3" },
    { size: [61, 2], cluster: "lee:1" },
  ];
  for (const request of requests) {
    const { checkBits } = designCode({ ...request, construction: "interleaved" });
    assertEquals(interleavedCheckBits(request), checkBits);
  }
});

Deno.test("paperFormulas reports whether the premises hold", () => {
  const summarizeFormulas = (size: number[], cluster: string, maxWeight?: number) =>
    paperFormulas({ size, cluster, maxWeight }).map(({ name, bits, premises }) =>
      `${name}: ${Math.round(bits)}, ${premises}`
    );
  assertEquals(summarizeFormulas([64, 64, 64], "box:3x3x3"), ["Theorem 4: 53, fail"]);
  assertEquals(summarizeFormulas([64, 64], "box:3x3"), ["Theorem 3: 23, fail"]);
  assertEquals(summarizeFormulas([64, 64], "box:3x5"), ["Theorem 3: 29, fail"]);
  assertEquals(summarizeFormulas([64, 64], "box:5x3"), ["Theorem 3: 30, fail"]);
  assertEquals(summarizeFormulas([65535], "box:5", 2), ["Theorem 6: 22, hold"]);
  assertEquals(summarizeFormulas([256, 256], "box:5x5", 3), ["Theorem 7: 39, fail"]);
  assertEquals(summarizeFormulas([10922, 10922], "lee:1"), ["Section V-B: 36, fail"]);
  assertEquals(summarizeFormulas([64, 64], "connected:3"), [
    "Theorem 8: 31, fail",
    "Theorem 9: 18, fail",
  ]);
});

Deno.test("compareConstructions builds each supported construction, sorted by check bits", () => {
  const request = { size: [30, 30], cluster: "lee:1", effort: "low" } as const;
  const { rows, lowerBound } = compareConstructions(request);
  assertEquals(rows.length, CONSTRUCTION_NAMES.length);
  const built = rows.filter((row) => !row.obstacle);
  assertEquals(built.map((row) => row.construction).sort(), [
    "folded",
    "goppa",
    "interleaved",
    "lee-cross",
    "lee-tiling",
    "lee-transform",
    "tabled",
    "tiled",
    "woven",
  ]);
  built.forEach(({ construction, checkBits }, i) => {
    assertEquals(checkBits, designCode({ ...request, construction }).checkBits);
    assertLessOrEqual(built[i - 1]?.checkBits ?? lowerBound.bits, checkBits!);
  });
});

const code = designCode({ size: [20, 20], cluster: "box:2x2", effort: "low" });

Deno.test("simulate corrects every correctable error and reports Wilson's interval", () => {
  const { corrected, detected } = simulate(code, { trials: 100 });
  assertEquals([corrected.count, corrected.high, detected.count, detected.low], [100, 1, 0, 0]);
  assertAlmostEquals(detected.high, 0.037, 0.0005);
});

Deno.test("simulate's miscorrection rate for random words is the fraction of used syndromes", () => {
  const { corrected, miscorrected } = simulate(code, { channel: "flips:0.5", trials: 1500 });
  const fraction = (Number(lowerBound(code).errors) + 1) / 2 ** code.checkBits;
  assertEquals(corrected.count, 0);
  assertAlmostEquals(miscorrected.rate, fraction, 0.05);
  assertEquals(simulate(code, { channel: "larger", trials: 200 }).corrected.count, 0);
});

Deno.test("simulate injects bit flips at the given rate, deterministically for a seed", () => {
  const runSimulation = (seed: number) =>
    simulate(code, { channel: "flips:0.0025", trials: 2000, seed });
  assertAlmostEquals(runSimulation(1).corrected.rate, 0.9975 ** 400 + 0.9975 ** 399, 0.04);
  assertEquals(runSimulation(1), runSimulation(1));
  assertEquals(simulate(code, { channel: "flips:0", trials: 5 }).corrected.count, 5);
  assert(simulate(code, { channel: "two-clusters", trials: 200 }).detected.count > 0);
  assertThrows(() => simulate(code, { channel: "flips:2" }), RangeError, '"2"');
  assertThrows(() => simulate(code, { channel: "unknown" }), RangeError, "two-clusters");
});
