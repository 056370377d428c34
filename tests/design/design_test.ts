import {
  assert,
  assertEquals,
  assertLessOrEqual,
  assertNotEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { designCodeInParallel } from "../../lib/design/parallel.ts";
import {
  type Code,
  designCode,
  type DesignOptions,
  designWord,
  interleavedCheckBits,
  type Progress,
  Random,
  randomError,
} from "../../lib/mod.ts";

function assertCorrectsRandomErrors(code: Code) {
  const random = new Random(1);
  const grid = code.encode(random.bytes(code.dataBytes));
  for (let trial = 0; trial < 4; trial++) {
    const errors = randomError(code, random);
    assertEquals(code.repair(grid.flipAll(errors)), { status: "corrected", errors });
  }
}

const SEARCHED = { size: [90, 70], cluster: "box:3x3", effort: 0.05 };

Deno.test("designCode is deterministic, and depends on seed", () => {
  assertEquals(designCode(SEARCHED).toJSON(), designCode(SEARCHED).toJSON());
  assertNotEquals(designCode({ ...SEARCHED, seed: 1 }).toJSON(), designCode(SEARCHED).toJSON());
});

Deno.test("designCode finds fewer check bits at higher effort", () => {
  assert(
    designCode({ ...SEARCHED, effort: 0.3 }).checkBits <
      designCode({ ...SEARCHED, effort: 0.0001 }).checkBits,
  );
});

Deno.test("designCodeInParallel returns the same code for any thread count", async () => {
  const options = { ...SEARCHED, effort: 0.2 };
  const expected = designCode(options).toJSON();
  for (const threads of [1, 3]) {
    assertEquals((await designCodeInParallel({ ...options, threads })).toJSON(), expected);
  }
});

Deno.test("designCode calls onProgress during a search, but not for a catalog code", () => {
  const reports: Progress[] = [];
  const onProgress = (progress: Progress) => reports.push(progress);
  assertLessOrEqual(
    designCode({ size: [1024, 1024], cluster: "box:4x4", onProgress }).checkBits,
    49,
  );
  assertEquals(reports, []);
  designCode({ ...SEARCHED, onProgress });
  assert(reports.length > 1 && reports.some(({ checkBits }) => checkBits));
  assert(
    reports.every(({ fraction }, i) =>
      fraction <= 1 && fraction >= (reports[i - 1]?.fraction ?? 0)
    ),
  );
});

Deno.test("designCode with maxWeight needs no more check bits than the catalog code", () => {
  const request = { size: [256, 256], cluster: "box:4x4", effort: "low" } as const;
  const code = designCode({ ...request, maxWeight: 12 });
  assertEquals(code.maxWeight, 12);
  assertLessOrEqual(code.checkBits, designCode(request).checkBits);
});

Deno.test("designCode with a low maxWeight needs no more check bits than a BCH code", () => {
  const requests = [
    ["box:8x8", 4],
    ["lee:10", 3],
    ["connected:20", 3],
    ["connected:12", 2],
  ] as const;
  for (const [cluster, maxWeight] of requests) {
    const code = designCode({ size: [255, 255], cluster, maxWeight, effort: "low" });
    assertLessOrEqual(code.checkBits, 16 * maxWeight);
    assertCorrectsRandomErrors(code);
  }
});

Deno.test("the Lee constructions need fewer check bits with maxWeight", () => {
  for (const construction of ["lee-tiling", "lee-transform"]) {
    const request = { size: [30, 30], cluster: "lee:2", construction, effort: "low" } as const;
    assertLessOrEqual(
      designCode({ ...request, maxWeight: 2 }).checkBits,
      designCode(request).checkBits - 15,
    );
  }
});

Deno.test("auto skips tabled if its column search exceeds the effort", () => {
  const request = { size: [40], cluster: "box:12", effort: "low", catalog: false } as const;
  assertThrows(() => designCode({ ...request, construction: "tabled" }), RangeError, "this effort");
  assertLessOrEqual(
    designCode(request).checkBits,
    designCode({ ...request, construction: "folded" }).checkBits,
  );
});

Deno.test("auto falls back to the next construction if a proof is too costly", () => {
  const steps: [DesignOptions, string][] = [
    [{ size: [3, 5], cluster: "connected:3" }, "tabled"],
    [{ size: [500, 500], cluster: "box:3x3" }, "folded"],
    [{ size: [3000, 3000], cluster: "box:6x6" }, "coloring"],
    [{ size: [2000, 2000], cluster: "box:14x14" }, "woven"],
    [{ size: [2000, 2000], cluster: "box:9x9", maxWeight: 5 }, "folded"],
    [{ size: [2000, 2000], cluster: "box:9x9", maxWeight: 15 }, "limited-weight"],
    [{ size: [2000, 2000], cluster: "lee:4" }, "lee-tiling"],
    [{ size: [100, 100, 100], cluster: "lee:2" }, "woven"],
    [{ size: [2000, 2000], cluster: "connected:9" }, "connected-lee"],
    [{ size: [200, 200], cluster: "box:20x20" }, "woven"],
  ];
  for (const [options, construction] of steps) {
    const code = designCode({ ...options, effort: "low" });
    assertEquals(code.construction, construction, `${code}`);
    assertLessOrEqual(code.checkBits, interleavedCheckBits(options));
    assertCorrectsRandomErrors(code);
  }
});

Deno.test("designCode names the limit and an alternative for an unsupported request", () => {
  const cases: [Partial<DesignOptions>, string, string][] = [
    [{ construction: "bbzs" }, "at most 9 (got 60)", "try coloring"],
    [{ construction: "bbzs", size: [8, 8] }, "overlap", "folded"],
    [{ construction: "locator-gf", size: [45, 30] }, "at least 46 for", "try coloring"],
    [
      { construction: "locator", size: [99, 99, 99], cluster: "box:3x3x3" },
      "at least 271 for",
      "try coloring",
    ],
    [{ construction: "lee-cross", cluster: "lee:2" }, "radius 1", "lee-tiling"],
    [
      { construction: "lee-tiling", size: [9, 9, 9], cluster: "lee:2" },
      "two dimensions",
      "lee-transform",
    ],
    [{ construction: "coloring", cluster: "connected:3" }, "a box or a shape", "try connected-lee"],
    [{ construction: "limited-weight" }, "maximum weight", "try coloring"],
    [{ construction: "tabled" }, "cell count must be at most 1024", "folded"],
    [
      { construction: "folded", size: [4096, 4096], cluster: "box:32x32" },
      "too costly",
      "try coloring",
    ],
    [{ construction: "coloring", components: "optimum" }, "no optimum code", "leave out"],
    [{ construction: "folded", components: "fire" }, "no components option", "leave out"],
    [{ construction: "connected-box", colorings: "linear" }, "a connected cluster", "try coloring"],
    [{ size: [3, 4] }, "no room for data", "larger array"],
    [{ construction: "bbz" }, '"bbz"', "bbzs-burst"],
    [{ effort: "huge" as never }, '"huge"', "high"],
    [{ seed: -1 }, "-1", "at least 0"],
  ];
  for (const [change, limit, hint] of cases) {
    const runDesign = () =>
      designCode({ size: [60, 60], cluster: "box:3x3", effort: "low", ...change });
    const { message } = assertThrows(runDesign, RangeError, limit);
    assertStringIncludes(message, hint);
  }
});

Deno.test("designWord finds the narrowest array with enough data bits", () => {
  const options = { cluster: "box:2x2", effort: "low" } as const;
  const { size: [rows, columns], dataBits } = designWord({ ...options, dataBits: 64, rows: 4 });
  assert(rows === 4 && dataBits >= 64);
  assert(designCode({ ...options, size: [4, columns - 1] }).dataBits < 64);
  assertEquals(designWord({ dataBits: 16, cluster: "box:3" }).size, [23]);
  assertThrows(
    () => designWord({ ...options, dataBits: 64, rows: 4, construction: "lee-cross" }),
    RangeError,
    "Lee sphere",
  );
});
