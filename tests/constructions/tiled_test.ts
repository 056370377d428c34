import { assert, assertEquals, assertLessOrEqual, assertThrows } from "@std/assert";
import { getDecoder } from "../../lib/codec/index_decoder.ts";
import type { ErrorLocator, Syndrome } from "../../lib/codec/scheme.ts";
import { countCheckBits, planWithinBudget } from "../../lib/constructions/tiled/plan.ts";
import { checkDescription } from "../../lib/design/description.ts";
import { withKernels } from "../../lib/kernels/kernels.ts";
import { createScalarKernels } from "../../lib/kernels/scalar.ts";
import {
  BitGrid,
  type Code,
  designCode,
  loadCode,
  Random,
  randomError,
  tiledReedSolomonCheckBits,
  verifyCode,
} from "../../lib/mod.ts";
import { computeRank, listAllCells, listCellsBetween, xorAll } from "../oracle.ts";

interface Shape {
  size: number[];
  tile: number[];
  classes?: number[];
  errors: number;
  checks?: number;
}

function createDescription({ size, tile, classes = size.map(() => 1), errors, checks }: Shape) {
  const parameters = { tile, classes, errors, checks: checks ?? 2 * errors };
  return {
    format: "burstcodes",
    version: 1,
    construction: "tiled",
    size,
    cluster: "any:1",
    parameters,
  };
}

const product = (numbers: readonly number[]) => numbers.reduce((a, b) => a * b, 1);
const toIndex = (cell: readonly number[], size: readonly number[]) =>
  cell.reduce((index, x, axis) => index * size[axis] + x, 0);

/** The smallest primitive polynomials, from published tables. */
const MODULI: Record<number, bigint> = {
  3: 0xbn,
  4: 0x13n,
  6: 0x43n,
  12: 0x1053n,
  32: 0x1000000afn,
};

/** A cell's column, as specified in docs/formats/descriptions.md. */
function computeColumn({ size, tile, classes = size.map(() => 1), errors }: Shape, cell: number[]) {
  const [m, checks] = [product(tile), 2 * errors];
  const multiplyElements = (a: bigint, b: bigint): bigint => {
    const doubled = a >> BigInt(m - 1) ? a << 1n ^ MODULI[m] : a << 1n;
    return b === 0n ? 0n : (b & 1n) * a ^ multiplyElements(doubled, b >> 1n);
  };
  const coordinates = cell.map((x, i) => Math.floor(x / tile[i]));
  const lattice = size.map((side, i) => Math.ceil(side / (tile[i] * classes[i])));
  const point = toIndex(coordinates.map((t, i) => Math.floor(t / classes[i])), lattice);
  let value = 1n << BigInt(m - 1 - toIndex(cell.map((x, i) => x % tile[i]), tile));
  let column = 0n;
  if (point === 2 ** m) column = value << BigInt(m * (checks - 1));
  for (
    let j = 0;
    j < checks && point < 2 ** m;
    j++, value = multiplyElements(value, BigInt(point))
  ) {
    column |= value << BigInt(m * j);
  }
  return column << BigInt(m * checks * toIndex(coordinates.map((t, i) => t % classes[i]), classes));
}

/** Samples `count` distinct tiles per subcode, including its last, as lists of cells. */
function sampleTiles({ size, tiles }: Code, count: number, random: Random): number[][][][] {
  const { sides, classes } = tiles!;
  return listAllCells(classes).map((residues) => {
    const tileCounts = size.map((side, i) =>
      Math.ceil((Math.ceil(side / sides[i]) - residues[i]) / classes[i])
    );
    const last = tileCounts.map((n) => n - 1);
    const selected = new Map([[String(last), last]]);
    while (selected.size < count) {
      const coordinates = tileCounts.map((n) => random.below(n));
      selected.set(String(coordinates), coordinates);
    }
    return random.sample(selected.values(), count).map((coordinates) => {
      const low = coordinates.map((t, i) => (t * classes[i] + residues[i]) * sides[i]);
      return listCellsBetween(low, low.map((x, i) => Math.min(size[i], x + sides[i])));
    });
  });
}

const sampleCells = (tile: number[][], random: Random) =>
  random.sample(tile, 1 + random.below(tile.length));

const SMALL: Shape[] = [
  { size: [26], tile: [3], errors: 2 },
  { size: [11, 14], tile: [2, 2], classes: [2, 2], errors: 1 },
  { size: [3, 290], tile: [1, 3], classes: [3, 11], errors: 1 },
  { size: [5, 7, 6], tile: [1, 3, 2], classes: [1, 2, 1], errors: 3 },
  { size: [21, 37], tile: [4, 8], errors: 7 },
];
/** Bit-sliced codes: with more checks than slices, the point at infinity, subcodes, and batches. */
const LARGE: Shape[] = [
  { size: [50, 963], tile: [3, 4], errors: 37 },
  { size: [131, 283, 3], tile: [2, 3, 2], classes: [2, 2, 1], errors: 5 },
  { size: [70001], tile: [32], errors: 3 },
  { size: [15 * 8300], tile: [15], errors: 30 },
  { size: [301, 299], tile: [3, 7], errors: 400 },
];

for (const shape of [...SMALL, ...LARGE]) {
  Deno.test(`tiled ${JSON.stringify(shape)} corrects erroneous and erased tiles`, () => {
    const code = loadCode(createDescription(shape));
    const random = new Random(1);
    const data = random.bytes(code.dataBytes);
    const sent = code.encode(data);
    assertEquals(withKernels(createScalarKernels(), () => code.syndrome(sent)), 0n);

    if (product(shape.tile) in MODULI) {
      const cells = sampleTiles(code, 4, random).flat().flatMap((tile) =>
        sampleCells(tile, random)
      );
      const expected = xorAll(cells.map((cell) => computeColumn(shape, cell)));
      assertEquals(xorAll(cells.map((cell) => code.column(cell))), expected);
      assertEquals(code.syndrome(sent.clone().flipAll(cells)), expected);
    }

    const t = shape.errors;
    for (let trial = 0; trial < (SMALL.includes(shape) ? 60 : 6); trial++) {
      const erasureCount = [0, 2 * t, random.below(2 * t)][trial % 3];
      const errorCount = trial === 3 ? 1 : t - Math.ceil(erasureCount / 2);
      const sampled = sampleTiles(code, erasureCount + errorCount, random);
      const erased = sampled.flatMap((subcodeTiles) => subcodeTiles.slice(0, erasureCount).flat());
      const flipped = sampled.flat().flatMap((tile) => sampleCells(tile, random));
      const grid = sent.clone().flipAll(flipped);
      const getRepairStatus = () => code.repair(grid, { erased }).status;
      assertEquals(
        trial === 0 ? withKernels(createScalarKernels(), getRepairStatus) : getRepairStatus(),
        "corrected",
      );
      assertEquals(grid.bytes, sent.bytes);
    }
  });
}

Deno.test("tiled uses the last independent cells as check cells if complete tiles are too few", () => {
  const code = loadCode(
    createDescription({ size: [7, 8], tile: [2, 3], classes: [2, 1], errors: 2 }),
  );
  const basis: number[][] = [];
  for (const cell of listAllCells(code.size).reverse()) {
    if (computeRank([cell, ...basis].map((c) => code.column(c))) > basis.length) {
      basis.unshift(cell);
    }
  }
  assertEquals(code.checkCells, basis);
  assertEquals(code.syndrome(code.encodeBits(Array(code.dataBits).fill(1))), 0n);
});

Deno.test("loadCode rejects a long subcode without complete tiles, and designCode avoids one", () => {
  const partial = createDescription({
    size: [3, 2 ** 22],
    tile: [2, 16],
    classes: [2, 1],
    errors: 1,
  });
  assertThrows(() => loadCode(partial), Error, "fewer than 2 complete tiles");
  const code = designCode({ size: [37, 2 ** 21], cluster: "box:37x2", construction: "tiled" });
  assertEquals(code.checkBits, code.syndromeBits);
});

Deno.test("tiled's isCorrectable counts the erroneous tiles of each subcode", () => {
  // Tile t has the cells 4t to 4t + 3, and belongs to subcode t mod 2.
  const { scheme } = checkDescription(
    createDescription({ size: [80], tile: [4], classes: [2], errors: 2 }),
  );
  const isAccepted = (locator: ErrorLocator<Syndrome>, error: number[]) =>
    locator.isCorrectable!(error, () => undefined);
  assert(isAccepted(scheme, [0, 3, 4, 8, 12]) && !isAccepted(scheme, [0, 8, 16]));
  const erasureDecoder = scheme.createErasureDecoder!([1])!;
  assert(isAccepted(erasureDecoder, [0, 4, 8, 12]) && !isAccepted(erasureDecoder, [8, 16]));
});

Deno.test("tiled detects every tile count up to its detection capability", () => {
  const code = loadCode(createDescription({ size: [8, 8], tile: [2, 2], errors: 1, checks: 4 }));
  const random = new Random(2);
  for (let trial = 0; trial < 400; trial++) {
    const errors = sampleTiles(code, 2 + trial % 2, random)[0].flatMap((tile) =>
      sampleCells(tile, random)
    );
    assertEquals(code.repair(new BitGrid(code.size).flipAll(errors)).status, "uncorrectable");
  }
});

Deno.test("tiled locates errors whose first power sums match a lower-weight error", () => {
  // Equal values on the 16 points of a subspace have 15 power sums that are zero.
  const code = loadCode(createDescription({ size: [8 * 200], tile: [8], errors: 20 }));
  const errors = [...Array.from({ length: 16 }, (_, a) => [8 * a + 3]), [8 * 150]];
  const grid = new BitGrid(code.size).flipAll(errors);
  assertEquals(code.repair(grid), { status: "corrected", errors });
});

Deno.test("tiled has the check bits that the tile count requires", () => {
  const rows = [
    ["1024x1024", "2 of box:4x4", 240],
    ["1024x1024", "box:32x32 and any:8", 2848],
    ["1024x1024", "3 of box:32x32 and any:20", 8416],
    ["768x1024", "box:100x100", 21632],
    ["3000x4000", "box:200x200", 83640],
    // Half of the box around a sphere is empty, and a run lies along one axis.
    ["512x512", "lee:30 and any:2", 0.65 * 2 * 64 * 64],
    ["512x512", "3 of run:100", 2 * 3 * 26 * 16],
  ] as const;
  for (const [size, cluster, bits] of rows) {
    const code = designCode({ size, cluster, construction: "tiled" });
    assertLessOrEqual(code.checkBits, bits, cluster);
    if (cluster.includes("box")) assertEquals(code.checkBits, tiledReedSolomonCheckBits(code));
    if (size === "3000x4000") continue;
    const grid = new BitGrid(size).flipAll(randomError(code, 1));
    assertEquals(code.repair(grid).status, "corrected");
  }
});

Deno.test("verifyCode rejects a tiled description with too few checks or errors", () => {
  const valid = createDescription({ size: [12, 12], tile: [2, 3], errors: 4 });
  const getReason = (change: object, parameters = {}) => {
    const result = verifyCode({
      ...valid,
      ...change,
      parameters: { ...valid.parameters, ...parameters },
    });
    return result.proved ? "proved" : result.reason;
  };
  assertEquals(getReason({ cluster: "box:3x4" }), "proved");
  assertEquals(getReason({ cluster: "box:2x1 and any:2" }), "proved");
  assert(getReason({ cluster: "box:3x5" }).includes("can touch 6 tiles"));
  assert(getReason({ cluster: "box:2x2 and any:1" }).includes("can touch 5 tiles"));
  assert(getReason({}, { checks: 7 }).includes("takes 8 checks"));
  assert(getReason({ version: 2, detect: "any:5" }).includes("detecting 5 takes 9 checks"));
  assert(getReason({}, { tile: [2, 2] }).includes("too many for GF(2^4)"));
  for (const change of [{ tile: [6, 6] }, { classes: [0, 1] }, { errors: "4" }, { tile: [2] }]) {
    assertThrows(() => getReason({}, change), TypeError, Object.keys(change)[0]);
  }
});

Deno.test("planWithinBudget covers its box, and createSeriesLocator reuses tiles across planes", () => {
  const size = [90, 70];
  const { plan, box } = planWithinBudget(size, 1000)!;
  assert(countCheckBits(plan) <= 1000 && countCheckBits(plan) > 1000 - 2 * product(plan.tile));
  const head = createDescription({ size, tile: [...plan.tile], errors: plan.errors });
  assertThrows(
    () => loadCode({ ...head, cluster: `box:${box[0] + 1}x${box[1] + 1}` }),
    Error,
    "can touch",
  );
  const code = loadCode({ ...head, cluster: `box:${box.join("x")}` });
  assertEquals(planWithinBudget(size, 10), undefined);

  const [locate, random] = [getDecoder(code).createSeriesLocator(), new Random(3)];
  const [[firstTiles], [secondTiles]] = [0, 1].map(() => sampleTiles(code, plan.errors, random));
  const tooMany = sampleTiles(code, plan.errors + 1, random)[0];
  for (const tiles of [
    firstTiles.slice(9),
    firstTiles.slice(0, 20),
    firstTiles,
    [],
    secondTiles,
    tooMany,
    firstTiles,
  ]) {
    const grid = new BitGrid(size).flipAll(tiles.flatMap((tile) => sampleCells(tile, random)));
    const actual = locate(getDecoder(code).importSyndrome(code.syndrome(grid)));
    const expected = tiles === tooMany ? undefined : grid.ones().map((cell) => toIndex(cell, size));
    assertEquals(actual && [...actual], expected);
  }
});
