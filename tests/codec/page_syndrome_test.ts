import { assertEquals } from "@std/assert";
import { withKernels } from "../../lib/kernels/kernels.ts";
import { createScalarKernels } from "../../lib/kernels/scalar.ts";
import { BitGrid, designCode, loadCode, Random } from "../../lib/mod.ts";

/** Compares the syndrome of the corners and of random cells with the sum of their columns. */
function assertSyndromeIsColumnSum(code) {
  const random = new Random(code.checkBits);
  const corners = code.size.reduce(
    (cells, side) => cells.flatMap((cell) => [[...cell, 0], [...cell, side - 1]]),
    [[]],
  );
  for (const cellCount of [0, 300]) {
    const cells = corners.concat(
      Array.from({ length: cellCount }, () => code.size.map((side) => random.below(side))),
    );
    const grid = new BitGrid(code.size);
    let expected = 0n;
    for (const cell of cells) {
      grid.flipAll([cell]);
      expected ^= code.column(cell);
    }
    assertEquals(code.syndrome(grid), expected, String(code));
    assertEquals(withKernels(createScalarKernels(), () => code.syndrome(grid)), expected);
  }
}

function assertDesignsMatch(cases) {
  for (const [construction, size, cluster, options] of cases) {
    const code = designCode({ construction, size, cluster, effort: "low", ...options });
    assertSyndromeIsColumnSum(code);
  }
}

const FIRE = { components: "fire" };

Deno.test("syndrome under the transformation T is the sum of the columns", () => {
  assertDesignsMatch([
    ["lee-transform", "2001", "lee:2", FIRE],
    ["lee-transform", "7x9", "lee:1", FIRE],
    ["lee-transform", "61x75", "lee:1", FIRE],
    ["lee-transform", "130x37", "lee:3", FIRE],
    ["lee-transform", "9x301", "lee:2", FIRE],
    ["lee-transform", "70x71", "lee:2", { ...FIRE, colorings: "linear" }],
    ["lee-transform", "25x26x27", "lee:1", FIRE],
    ["lee-transform", "63x70x65", "lee:2", FIRE],
    ["lee-transform", "30x21x40", "lee:1", { ...FIRE, colorings: "linear" }],
    ["lee-transform", "13x12x14x25", "lee:1", FIRE],
    ["connected-lee", "31x20x26", "connected:3"],
  ]);
});

Deno.test("syndrome under a folded formula coloring is the sum of the columns", () => {
  assertDesignsMatch([
    ["coloring", "35x33x70", "box:2x3x2", FIRE],
    ["coloring", "35x33x70", "box:2x2x2", { ...FIRE, colorings: "linear" }],
    ["coloring", "301x40", "box:2x3", { ...FIRE, colorings: "linear" }],
    ["coloring", "200x9", "box:3x1", FIRE],
    ["lee-tiling", "150x61", "lee:1", FIRE],
    ["lee-cross", "41x37x66", "lee:1", FIRE],
    ["lee-cross", "19x20x21x9", "lee:1", FIRE],
  ]);
});

Deno.test("syndrome of a code over symbols is the sum of the columns", () => {
  assertDesignsMatch([
    ["bbzs", "17x17", "box:4x4"],
    ["bbzs-burst", "100x77", "box:3x2"],
    ["locator-gf", "90x50", "box:2x3"],
  ]);
});

Deno.test("syndrome of a tiled code with two check symbols is the sum of the columns", () => {
  const cases = [
    [[102], [4], [2]],
    [[136], [4], [2]], // 17 tiles, so the last is the point at infinity
    [[40001], [15], [1]],
    [[301, 203], [2, 7], [2, 2]],
    [[90, 150], [3, 3], [5, 9]],
    [[21, 22, 47], [2, 2, 3], [2, 2, 2]],
  ];
  for (const [size, tile, classes] of cases) {
    const parameters = { tile, classes, errors: 1, checks: 2 };
    const header = { format: "burstcodes", version: 1, construction: "tiled" };
    assertSyndromeIsColumnSum(loadCode({ ...header, size, cluster: "any:1", parameters }));
  }
});
