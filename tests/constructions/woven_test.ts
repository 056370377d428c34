import { assert, assertEquals, assertThrows } from "@std/assert";
import { createSearchContext } from "../../lib/search/search.ts";
import { selectInterleaver } from "../../lib/constructions/woven/select_interleaver.ts";
import { correctInPlace } from "../../lib/codec/index_decoder.ts";
import { parseCodeSpec } from "../../lib/error_models/code_spec.ts";
import { withKernels } from "../../lib/kernels/kernels.ts";
import { createScalarKernels } from "../../lib/kernels/scalar.ts";
import {
  BitGrid,
  type Code,
  designCode,
  loadCode,
  lowerBound,
  Random,
  randomError,
  UnprovedCodeError,
  verifyCode,
} from "../../lib/mod.ts";
import {
  computeRank,
  getDegree,
  listAllCells,
  listCellsBetween,
  listPowersOfX,
} from "../oracle.ts";

const designWoven = (size: number[], cluster: string) =>
  designCode({ size, cluster, construction: "woven", effort: "low" });

const createDescription = (
  size: number[],
  box: number[],
  classes: number[],
  generator: bigint,
) => ({
  format: "burstcodes",
  version: 1,
  construction: "woven",
  size,
  cluster: `box:${box.join("x")}`,
  parameters: { classes, generator: `0x${generator.toString(16)}` },
});

/** The code with the moduli `classes`, whose inner code is the folded code for one subcode. */
function createWovenCode(size: number[], box: number[], classes: number[]) {
  const scaleDown = (sides: number[]) => sides.map((side, s) => Math.ceil(side / classes[s]));
  // The 40 extra rows keep a tiny inner array from being rejected for having no data bits.
  const { parameters } = designCode({
    size: scaleDown(size).with(0, scaleDown(size)[0] + 40),
    cluster: `box:${scaleDown(box).join("x")}`,
    construction: "folded",
    effort: "low",
  }).toJSON();
  return loadCode(createDescription(size, box, classes, BigInt(parameters.generator as string)));
}

function areBoxPairsIndependent(code: Code, box: number[]) {
  const columns = new Map(listAllCells(code.size).map((cell) => [String(cell), code.column(cell)]));
  const boxes = listAllCells(code.size.map((side, s) => side - box[s] + 1))
    .map((corner) => listCellsBetween(corner, corner.map((x, s) => x + box[s])).map(String));
  return boxes.every((a, i) =>
    boxes.slice(i).every((b) => {
      const union = [...new Set([...a, ...b])];
      return computeRank(union.map((cell) => columns.get(cell)!)) === union.length;
    })
  );
}

const UNEVEN: [size: number[], box: number[], classes: number[]][] = [
  [[71], [11], [3]],
  [[47], [10], [7]],
  [[11, 13], [3, 5], [2, 3]],
  [[10, 9], [5, 4], [3, 4]],
  [[13, 7], [4, 3], [3, 1]],
  [[5, 4, 7], [3, 2, 3], [2, 1, 2]],
  [[4, 5, 5], [2, 3, 2], [2, 2, 2]],
];

for (const [size, box, classes] of UNEVEN) {
  Deno.test(`woven has independent columns for any two boxes of ${box} in ${size}`, () => {
    assert(areBoxPairsIndependent(designWoven(size, `box:${box.join("x")}`), box));
    const code = createWovenCode(size, box, classes);
    assert(areBoxPairsIndependent(code, box));

    // The format's rule for the check cells, applied to the full matrix.
    const basis: number[][] = [];
    for (const cell of listAllCells(size).reverse()) {
      if (computeRank([...basis, cell].map((c) => code.column(c))) > basis.length) basis.push(cell);
    }
    assertEquals(code.checkCells, basis.reverse());
  });
}

Deno.test("loadCode accepts a woven description only if every pair of boxes is independent", () => {
  const outcomes = new Set<boolean>();
  for (let generator = 0x41n; generator < 0x100n; generator += 2n) {
    try {
      assert(areBoxPairsIndependent(loadCode(createDescription([23], [5], [2], generator)), [5]));
      outcomes.add(true);
    } catch (error) {
      if (!(error instanceof UnprovedCodeError)) throw error;
      outcomes.add(false);
    }
  }
  assertEquals(outcomes.size, 2);
  assertThrows(
    () => loadCode(createDescription([23], [5], [0], 0x79n)),
    RangeError,
    "along axis 0",
  );
  assertThrows(
    () => loadCode(createDescription([9000], [5000], [2], 3n)),
    UnprovedCodeError,
    "1024",
  );
});

/** The syndrome as the format defines it, one cell at a time. */
function computeReferenceSyndrome(code: Code, grid: BitGrid) {
  const { classes, generator } = code.toJSON().parameters as {
    classes: number[];
    generator: string;
  };
  const r = getDegree(BigInt(generator));
  const inner = code.size.map((side, s) => Math.ceil(side / classes[s]));
  const n = inner.reduce((a, b) => a * b);
  // Multiplying a subcode's syndrome by x^(n - r) must give the sum of its x^p.
  const powers = listPowersOfX(BigInt(generator), n + r);
  const sums = new Array(classes.reduce((a, b) => a * b)).fill(0n);
  for (const cell of grid.ones()) {
    const subcode = cell.reduce((all, x, s) => all * classes[s] + x % classes[s], 0);
    sums[subcode] ^= powers[
      r + cell.reduce((p, x, s) => p * inner[s] + Math.floor(x / classes[s]), 0)
    ];
  }
  const depth = classes.at(-1)!;
  const bits = [...code.syndrome(grid).toString(2)].reverse();
  const syndromes = sums.map((_, subcode) => {
    let syndrome = 0n;
    for (let t = 0; t < r; t++) {
      if (bits[(subcode - subcode % depth) * r + t * depth + subcode % depth] === "1") {
        syndrome ^= powers[n + t];
      }
    }
    return syndrome;
  });
  return { syndromes, sums };
}

Deno.test("woven's syndrome matches the format at every lane width, with and without SIMD", () => {
  const cases: [number[], number[], number[]][] = [
    [[40_000], [4], [2]],
    [[60_003], [6], [3]],
    [[32_768], [32], [16]],
    [[50_000], [400], [200]],
    [[65_536], [2048], [2048]],
    [[201, 303], [4, 10], [2, 5]],
    [[128, 256], [2, 8], [1, 8]],
    [[30, 31, 33], [3, 2, 4], [3, 1, 4]],
    [[5, 5], [3, 3], [2, 2]],
  ];
  for (const [size, box, classes] of cases) {
    const code = createWovenCode(size, box, classes);
    const noise = new BitGrid(size, new Random(1).bytes(new BitGrid(size).bytes.length));
    const { syndromes, sums } = computeReferenceSyndrome(code, noise);
    assertEquals(syndromes, sums, `${size}`);
    assertEquals(
      withKernels(createScalarKernels(), () => code.syndrome(noise)),
      code.syndrome(noise),
    );

    const data = new Random(2).bytes(code.dataBytes);
    const errors = randomError(code, 3);
    const grid = code.encode(data).flipAll(errors);
    assertEquals(code.decode(grid), { status: "corrected", data, errors });
  }
});

Deno.test("woven corrects a full burst in each corner, within 1.3 times Reiger's bound", () => {
  for (
    const [size, box] of [[[301, 407], [37, 41]], [[50, 61, 47], [7, 11, 13]], [[99_991], [2003]]]
  ) {
    const code = designWoven(size, `box:${box.join("x")}`);
    assert(code.checkBits <= 1.3 * lowerBound(code).reiger, `${code}`);
    const grid = code.encode(new Random(4).bytes(code.dataBytes));
    for (const ends of listAllCells(size.map(() => 2))) {
      const corner = ends.map((end, s) => end * (size[s] - box[s]));
      const errors = listCellsBetween(corner, corner.map((x, s) => x + box[s]));
      assertEquals(code.repair(grid.flipAll(errors)), { status: "corrected", errors });
    }
  }
});

Deno.test("designCode needs fewer bits for a large Lee sphere than its box, and allows overhang", () => {
  const code = designCode({ size: [200, 210], cluster: "lee:30", effort: 0.1 });
  assert(code.checkBits < 2 * 61 * 61 * 0.8, `${code}`);
  for (const [y, x] of [[100, 101], [0, 0], [199, 7], [3, 209]]) {
    const errors = listAllCells(code.size).filter(([i, j]) =>
      Math.abs(i - y) + Math.abs(j - x) <= 30
    );
    assertEquals(code.repair(new BitGrid(code.size).flipAll(errors)), {
      status: "corrected",
      errors,
    });
  }
});

Deno.test("designCode suggests tiled if a construction cannot enumerate a large cluster", () => {
  for (const construction of ["coloring", "tabled", "interleaved", "folded", "bbzs"]) {
    const request = { size: [4096, 4096], cluster: "box:2048x2048", construction };
    assertThrows(() => designCode(request), RangeError, "try tiled");
  }
});

Deno.test("correctInPlace agrees with repair for correctable and uncorrectable errors", () => {
  const random = new Random(6);
  const statuses = new Set<string>();
  for (
    const [size, cluster] of [
      [[60], "box:4"],
      [[9, 11], "box:2x3"],
      [[9, 11], "lee:1"],
      [[60], "run:4"],
    ] as const
  ) {
    const code = designWoven([...size], cluster);
    const cells = listAllCells(size);
    for (let trial = 0; trial < 400; trial++) {
      const errors = trial % 2 ? randomError(code, random) : random.sample(cells, trial % 5);
      const [a, b] = [0, 1].map(() => new BitGrid(size).flipAll(errors));
      const [result, indices] = [code.repair(a), correctInPlace(code, b)];
      statuses.add(result.status);
      assertEquals(b.bytes, a.bytes);
      assertEquals(
        indices && Array.from(indices, (index) => cells[index]),
        result.status === "uncorrectable" ? undefined : result.errors,
      );
    }
  }
  assertEquals(statuses.size, 3);
});

Deno.test("woven's decoder state after an error in the last cell does not affect later repairs", () => {
  const allErrors = listAllCells([19, 2, 2, 2, 2, 2]).map(([start, ...bits]) =>
    bits.flatMap((bit, k) => bit ? [[start + k]] : [])
  );
  let testedCount = 0;
  for (let generator = 0x81n; generator < 0x100n; generator += 2n) {
    const json = createDescription([23], [5], [2], generator);
    if (!verifyCode(json).proved) continue;
    const code = loadCode(json);
    for (const errors of allErrors) {
      code.repair(new BitGrid([23]).flipAll([[22]]));
      assertEquals(code.repair(new BitGrid([23]).flipAll(errors)), {
        status: errors.length > 0 ? "corrected" : "clean",
        errors,
      });
    }
    testedCount++;
  }
  assert(testedCount > 0);
});

Deno.test("woven stays near Reiger's bound for a wide box that has no sparse generator", () => {
  const code = designWoven([120, 16], "box:40x7");
  assert(code.checkBits <= 1.08 * lowerBound(code).reiger, `${code}`);
});

Deno.test("selectInterleaver stays within 1.3 times Reiger's bound for sides with few divisors", () => {
  for (const [side, box] of [[45, [5, 5, 5, 5]], [2048, [11, 26]], [161, [2, 11, 13]]] as const) {
    const spec = parseCodeSpec({ size: box.map(() => side), cluster: `box:${box.join("x")}` });
    const { estimate } = selectInterleaver({ ...spec, search: createSearchContext({}) })!;
    assert(estimate <= 1.3 * 2 * spec.cluster.volume, `${box}: ${estimate}`);
  }
});
