/** One suite for every construction, on arrays small enough to test every error. */
import { assert, assertEquals, assertFalse, assertThrows } from "@std/assert";
import {
  BitGrid,
  type Code,
  CONSTRUCTION_NAMES,
  designCode,
  type DesignOptions,
  loadCode,
  parityCheckMatrix,
  Random,
  randomError,
  UnprovedCodeError,
  verifyCode,
} from "../../lib/mod.ts";
import { assertCorrectsErasures } from "../erasure_oracle.ts";
import { computeRank, listAllCells, xorAll } from "../oracle.ts";
import { listClusterErrors, listGuaranteedErrors } from "../guarantee_oracle.ts";

const L = [[0, 0], [0, 1], [1, 0]];
type Case = DesignOptions & { size: number[] };

const CASES: Record<string, Case[]> = {
  "bbzs": [
    { size: [9, 8], cluster: "box:3x3" },
    { size: [17, 9], cluster: "box:3x4", maxWeight: 2 },
  ],
  "bbzs-burst": [
    { size: [40], cluster: "box:4" },
    { size: [11, 13], cluster: "box:2x3" },
    { size: [21, 15], cluster: "box:2x1", components: "optimum" },
    { size: [7, 7, 6], cluster: "box:2x1x2" },
    { size: [4, 7, 3, 6], cluster: "box:1x2x1x2" },
  ],
  "locator-gf": [
    { size: [26, 7], cluster: "box:2x3" },
    { size: [9, 12], cluster: "box:1x3" },
  ],
  "locator": [
    { size: [30], cluster: "box:3" },
    { size: [25, 9], cluster: "box:2x2" },
    { size: [36, 7], cluster: "box:3x2" },
    { size: [6, 15], cluster: "box:1x3", components: "optimum" },
    { size: [31, 4, 5], cluster: "box:2x1x2" },
    { size: [13, 5, 5], cluster: "box:1x2x2" },
  ],
  "coloring": [
    { size: [50], cluster: "box:5" },
    { size: [11, 9], cluster: "box:2x3" },
    { size: [7, 8], cluster: "box:3x3" },
    { size: [11, 9], cluster: "box:2x3", colorings: "linear" },
    { size: [11, 9], cluster: "box:3x1", colorings: "linear" },
    { size: [12, 11], cluster: "box:2x2", components: "fire" },
    { size: [12, 11], cluster: "box:2x2", colorings: "linear", components: "optimum" },
    { size: [10, 9], cluster: L },
    { size: [10, 9], cluster: L, colorings: [{ weights: [1, 2] }, { weights: [2, 1] }] },
    { size: [5, 4, 4], cluster: "box:2x2x2" },
    { size: [5, 4, 6], cluster: "box:2x1x2", colorings: "linear" },
    { size: [4, 3, 4, 5], cluster: "box:2x1x1x2" },
  ],
  "lee-transform": [
    { size: [30], cluster: "lee:2" },
    { size: [10, 11], cluster: "lee:1" },
    { size: [10, 9], cluster: "lee:1", colorings: "linear" },
    { size: [9, 9], cluster: "lee:2", maxWeight: 2 },
    { size: [4, 5, 5], cluster: "lee:1" },
  ],
  "lee-tiling": [
    { size: [10, 11], cluster: "lee:1" },
    { size: [9, 8], cluster: "lee:2", maxWeight: 3 },
  ],
  "lee-cross": [
    { size: [25], cluster: "lee:1" },
    { size: [9, 10], cluster: "lee:1" },
    { size: [4, 5, 4], cluster: "lee:1" },
    { size: [3, 3, 3, 4], cluster: "lee:1", maxWeight: 3 },
  ],
  "limited-weight": [
    { size: [60], cluster: "box:7", maxWeight: 2 },
    { size: [60], cluster: "box:8", maxWeight: 3 },
    { size: [60], cluster: "box:4", maxWeight: 2, components: "optimum" },
    { size: [10, 11], cluster: "box:3x3", maxWeight: 3 },
    { size: [10, 11], cluster: "box:2x4", maxWeight: 2, colorings: "linear" },
    { size: [5, 5, 6], cluster: "box:2x2x3", maxWeight: 2 },
  ],
  "connected-box": [
    { size: [30], cluster: "connected:4" },
    { size: [10, 11], cluster: "connected:3" },
    { size: [5, 5, 6], cluster: "connected:2" },
  ],
  "connected-lee": [
    { size: [30], cluster: "connected:3" },
    { size: [10, 11], cluster: "connected:3" },
    { size: [9, 10], cluster: "connected:4" },
    { size: [5, 5, 6], cluster: "connected:3" },
  ],
  "folded": [
    { size: [45], cluster: "box:4" },
    { size: [9, 11], cluster: "box:2x3" },
    { size: [30, 2], cluster: "lee:1" },
    { size: [1, 40], cluster: "lee:2" },
    { size: [9, 11], cluster: "lee:1" },
    { size: [9, 11], cluster: [[0, 0], [2, -3], [1, 1], [2, 2]] },
    { size: [8, 9], cluster: "connected:5" },
    { size: [9, 9], cluster: "box:4x4", maxWeight: 2 },
    { size: [7, 9], cluster: "box:7x9", maxWeight: 2 },
    { size: [4, 5, 3], cluster: "lee:1" },
    { size: [3, 4, 3, 4], cluster: "box:2x1x2x1" },
  ],
  "tabled": [
    { size: [23], cluster: "box:3" },
    { size: [4, 8], cluster: "box:2x2" },
    { size: [6, 5], cluster: L },
    { size: [3, 4, 3], cluster: "connected:3" },
    { size: [2, 3, 2, 3], cluster: "lee:1", maxWeight: 2 },
  ],
  "interleaved": [
    { size: [37], cluster: "box:3" },
    { size: [11, 9], cluster: "box:2x3" },
    { size: [11, 9], cluster: "lee:1" },
    { size: [11, 9], cluster: "connected:4" },
    { size: [9, 11], cluster: [[0, 0], [2, -3], [1, 1]] },
    { size: [4, 5, 5], cluster: "lee:1", maxWeight: 3 },
    { size: [3, 4, 3, 4], cluster: "connected:2" },
  ],
  "woven": [
    { size: [61], cluster: "box:7" },
    { size: [13, 11], cluster: "box:2x3" },
    { size: [9, 16], cluster: "box:3x3" },
    { size: [11, 12], cluster: "box:5x4", maxWeight: 2 },
    { size: [11, 9], cluster: "lee:1" },
    { size: [30, 2], cluster: "lee:1" },
    { size: [10, 9], cluster: "connected:4" },
    { size: [9, 11], cluster: [[0, 0], [2, -3], [1, 1], [2, 2]] },
    { size: [5, 7, 5], cluster: "box:2x1x3" },
    { size: [3, 4, 3, 5], cluster: "box:2x1x2x1" },
  ],
  "goppa": [
    { size: [4, 8], cluster: "any:2" },
    { size: [3, 9], cluster: "box:2x3", maxWeight: 3 },
  ],
  "tiled": [
    { size: [26], cluster: "box:4" },
    { size: [9, 11], cluster: "box:2x2" },
    { size: [10, 13], cluster: "lee:1" },
    { size: [9, 11], cluster: "run:5" },
    { size: [9, 11], cluster: [[0, 0], [2, -3], [1, 1]] },
    { size: [11, 10], cluster: "connected:3+box:1x4", maxWeight: 3 },
    { size: [5, 7, 5], cluster: "box:2x1x2" },
    { size: [41], cluster: "2 of box:2" },
    { size: [7, 7], cluster: "box:2x1 and any:1" },
    { size: [40], cluster: "box:2", detect: "2 of box:2" },
  ],
  "auto": [
    { size: [5, 9], cluster: "box:9x1" },
    { size: [20], cluster: "box:1" },
    { size: [7, 7], cluster: "lee:0" },
    { size: [3, 4, 5], cluster: "connected:2" },
  ],
};

/** Clusters that are not all subsets of a window, for the constructions that accept any cluster. */
const OTHER_KINDS: Case[] = [
  { size: [41], cluster: "run:5" },
  { size: [9, 11], cluster: "run:3" },
  { size: [40], cluster: "box:3+run:4" },
  { size: [9, 11], cluster: "lee:1+box:2x2+run:4", maxWeight: 3 },
  { size: [2, 21], cluster: "lee:1+box:2x3" },
  { size: [9, 10], cluster: { patterns: [[[0, 0], [1, 2]], [[0, 2], [1, 0], [1, 1]]] } },
  { size: [5, 7], cluster: "any:1" },
];
for (const name of ["coloring", "folded", "tabled", "interleaved", "woven", "auto"]) {
  CASES[name].push(...OTHER_KINDS);
}
for (const name of ["folded", "tabled", "auto"]) {
  CASES[name].push(
    { size: [5, 7], cluster: "any:2" },
    { size: [30], cluster: "any:2+box:3" },
    { size: [30], cluster: "2 of box:2" },
  );
}
for (const name of ["folded", "tabled", "auto"]) {
  CASES[name].push(
    { size: [39], cluster: "box:1", detect: "any:2" },
    { size: [31], cluster: "any:2", detect: "any:3" },
    { size: [40], cluster: "box:2", detect: "box:5" },
    { size: [40], cluster: "run:2", detect: "run:6" },
    { size: [7, 9], cluster: "box:2x2", detect: "lee:1+run:4" },
    { size: [7, 9], cluster: "lee:1", maxWeight: 2, detect: "box:3x3" },
    { size: [6, 7], cluster: "run:2", detect: { patterns: [[[0, 0], [2, 3], [3, 1]]] } },
  );
}

CASES.interleaved.push(
  { size: [41], cluster: "2 of box:2" },
  { size: [7, 9], cluster: "box:2x1 and any:1" },
  { size: [50], cluster: "box:3", detect: "2 of box:3" },
  { size: [7, 9], cluster: "box:2x2", detect: "lee:1+run:4" },
);
CASES.woven.push(
  { size: [60], cluster: "box:3", detect: "box:11" },
  { size: [9, 13], cluster: "box:1x2", detect: "box:3x3" },
);
CASES.tabled.push(
  { size: [17, 2], cluster: "box:1x2", detect: "2 of box:1x2" },
  { size: [3, 10], cluster: "box:3x1", detect: "2 of box:3x1" },
);

function assertCorrectsAll(code: Code, errors: number[][][]) {
  const bits = new Random(1).bytes(code.dataBits).map((byte) => byte & 1);
  const sent = code.encodeBits(bits);
  assertEquals(code.decodeBits(sent), { status: "clean", bits, errors: [] });
  const grid = sent.clone();
  errors.forEach((error, i) => {
    grid.flipAll(error);
    if (i % 50 === 0) {
      assertEquals(code.decodeBits(grid), { status: "corrected", bits, errors: error });
    }
    assertEquals(
      JSON.stringify(code.repair(grid)),
      JSON.stringify({ status: "corrected", errors: error }),
    );
  });
  assertEquals(grid.bytes, sent.bytes);
}

/** Whether a tiled code corrects `error` by its tile count, regardless of the cluster. */
function isWithinTiles({ tiles }: Code, error: number[][]) {
  if (!tiles) return false;
  const affected = new Set(
    error.map((cell) => cell.map((x, i) => Math.floor(x / tiles.sides[i])).join()),
  );
  const subcodes = [...affected].map((key) =>
    key.split(",").map((t, i) => +t % tiles.classes[i]).join()
  );
  return subcodes.every((c) => subcodes.filter((subcode) => subcode === c).length <= tiles.count);
}

function assertDetectsAll(code: Code, errors: number[][][]) {
  const grid = code.encodeBits([1]);
  assertCorrectsAll(code, errors.filter((error) => isWithinTiles(code, error)));
  for (const error of errors.filter((error) => !isWithinTiles(code, error))) {
    assertEquals(code.repair(grid.flipAll(error)).status, "uncorrectable", JSON.stringify(error));
    grid.flipAll(error);
  }
}

/** An arbitrary error is detected, or decoded as a correctable error with the same syndrome. */
function assertReportsOnlyCorrectable(code: Code, errors: number[][][]) {
  const correctable = new Set(errors.map((error) => JSON.stringify(error)));
  const random = new Random(2);
  const cells = listAllCells(code.size);
  for (let trial = 0; trial < 150; trial++) {
    const grid = new BitGrid(code.size).flipAll(random.sample(cells, 2 + trial % 7));
    const before = grid.bytes.slice();
    const result = code.repair(grid);
    if (result.status === "uncorrectable") assertEquals(grid.bytes, before);
    else assertEquals(code.syndrome(grid), 0n);
    if (result.status === "corrected") {
      assert(correctable.has(JSON.stringify(result.errors)) || isWithinTiles(code, result.errors));
    }
  }
}

function assertConsistentMatrix(code: Code) {
  const cells = listAllCells(code.size);
  assertEquals(computeRank(cells.map((cell) => code.column(cell))), code.checkBits);
  assertEquals(code.checkBits + code.dataBits, cells.length);

  const random = new Random(3);
  const noise = new BitGrid(code.size, random.bytes(Math.ceil(cells.length / 8)));
  const setCells = cells.filter((cell) => noise.get(cell));
  assertEquals(code.syndrome(noise), xorAll(setCells.map((cell) => code.column(cell))));

  const matrix = parityCheckMatrix(code);
  const columns = cells.map((_, j) =>
    BigInt(`0b${Array.from({ length: code.checkBits }, (_, i) => matrix.get([i, j])).join("")}`)
  );
  assertEquals(computeRank(columns), code.checkBits);
  const data = random.bytes(code.dataBytes);
  const word = code.encode(data);
  assertEquals(xorAll(columns.filter((_, j) => word.get(cells[j]))), 0n);
  assertEquals(code.decode(word), { status: "clean", data, errors: [] });
}

Deno.test("CASES covers every construction", () => {
  assertEquals(Object.keys(CASES), [...CONSTRUCTION_NAMES, "auto"]);
});

Deno.test("loadCode rejects a description whose detect is not proved", () => {
  for (const construction of CONSTRUCTION_NAMES) {
    const code = designCode({ ...CASES[construction][0], construction, effort: "low" });
    const edited = { ...code.toJSON(), version: 2, detect: `box:${code.size.join("x")}` };
    assertThrows(() => loadCode(edited), UnprovedCodeError);
  }
});

for (const [construction, cases] of Object.entries(CASES)) {
  for (const request of cases) {
    Deno.test(`${construction} satisfies the contract for ${JSON.stringify(request)}`, () => {
      const effort = request.components === "optimum" ? 1 : "low";
      const designed = designCode({ ...request, construction, effort, catalog: false });
      if (construction !== "auto") assertEquals(designed.construction, construction);
      const code = loadCode(JSON.parse(JSON.stringify(designed)));
      assertEquals(code.toJSON(), designed.toJSON());
      const { corrected, detected } = listGuaranteedErrors(request);
      assertCorrectsAll(code, corrected);
      assertDetectsAll(code, detected);
      assertReportsOnlyCorrectable(code, corrected);
      assertConsistentMatrix(code);
      assertCorrectsErasures(code, corrected);
    });
  }
}

Deno.test("folded codes with two-period generators satisfy the contract", () => {
  const baseDescription = {
    format: "burstcodes",
    version: 1,
    construction: "folded",
    size: [32, 33],
  };
  for (const [cluster, generator] of [["box:2x2", "0xcc8b"], ["lee:1", "0x38e8b"]]) {
    const code = loadCode({
      ...baseDescription,
      cluster,
      parameters: { generator, proof: "window" },
    });
    assert((code.parts[0].component as { factors?: unknown }).factors);
    const errors = listClusterErrors(code);
    assertCorrectsAll(code, errors);
    assertReportsOnlyCorrectable(code, errors);
  }
  const designed = [[[256, 257], "box:2x3"], [[70000], "box:5"]] as const;
  for (const [size, cluster] of designed) {
    const request = { size, cluster, construction: "folded", effort: "low" } as const;
    const code = designCode({ ...request, catalog: false });
    assert((code.parts[0].component as { factors?: unknown }).factors);
    const random = new Random(4);
    assertCorrectsAll(code, Array.from({ length: 100 }, () => randomError(code, random)));
  }
});

/** The description with each polynomial reduced to its first and last terms. */
function corruptDescription(code: Code) {
  const keepEndTerms = (hex: string) =>
    `0x${(1n << BigInt(BigInt(hex).toString(2).length - 1) | 1n).toString(16)}`;
  return JSON.parse(
    JSON.stringify(code).replace(/0x[0-9a-f]+/g, keepEndTerms).replace(
      /"classes":\d+/,
      '"classes":2',
    )
      .replace(/"errors":\d+,"checks":\d+/, '"errors":1,"checks":1'),
  );
}

// These have no parameters to corrupt: the size and the cluster determine the code.
const FIXED = ["bbzs", "goppa"];
for (const construction of CONSTRUCTION_NAMES.filter((name) => !FIXED.includes(name))) {
  Deno.test(`verifyCode returns a collision for a corrupted ${construction} description`, () => {
    // A corrupted component does not always cause a collision; in these cases it does.
    const request =
      CASES[construction][["locator-gf", "lee-tiling"].includes(construction) ? 0 : 1];
    const description = corruptDescription(designCode({ ...request, construction, effort: "low" }));
    assertThrows(() => loadCode(description), UnprovedCodeError, "fails its proof");
    const result = verifyCode(description);
    assert(!result.proved && result.collision);
    const [a, b] = result.collision.map((error) => JSON.stringify(error));
    const correctable = new Set(
      [[], ...listClusterErrors(request)].map((error) => JSON.stringify(error)),
    );
    assert(correctable.has(a) && correctable.has(b), `${a} and ${b}`);
    assertFalse(a === b);
  });
}
