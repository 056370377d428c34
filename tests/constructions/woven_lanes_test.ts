/** Woven codes with several blocks of subcodes, whose row subsequences are not word-aligned. */
import { assert, assertEquals } from "@std/assert";
import type { InterleavedCyclicCode } from "../../lib/codes/interleaved_cyclic.ts";
import { getBurstCode } from "../../lib/container/page_code.ts";
import { loadSimdKernels, withKernels } from "../../lib/kernels/kernels.ts";
import { createScalarKernels } from "../../lib/kernels/scalar.ts";
import { BitGrid, type Code, designCode, loadCode, Random } from "../../lib/mod.ts";
import { checkErasureDecoding } from "../erasure_oracle.ts";
import { listAllCells } from "../oracle.ts";

const KERNELS = [loadSimdKernels()!, createScalarKernels()];

/** The code with the moduli `classes`, whose box has the sides `inner` within each subcode. */
function createWovenCode(size: number[], classes: number[], inner: number[]) {
  const { generator } = designCode({
    size: size.map((side, axis) => Math.ceil(side / classes[axis])),
    cluster: `box:${inner.join("x")}`,
    construction: "folded",
    effort: "low",
  }).toJSON().parameters;
  const box = inner.map((side, axis) => side * classes[axis]);
  const head = { format: "burstcodes", version: 1, construction: "woven", size };
  const parameters = { classes, generator };
  return { code: loadCode({ ...head, cluster: `box:${box.join("x")}`, parameters }), box };
}

const CASES = [
  createWovenCode([4001], [131], [3]),
  createWovenCode([47, 301], [5, 37], [2, 2]),
  createWovenCode([23, 20, 31], [3, 2, 5], [2, 1, 2]),
];

/** A box at a random offset, which is often at an edge. */
function sampleBox({ size }: Code, box: number[], random: Random) {
  const corner = size.map((side, axis) =>
    [0, side - box[axis]][random.below(6)] ?? random.below(side - box[axis] + 1)
  );
  return listAllCells(box).map((cell) => cell.map((x, axis) => x + corner[axis]));
}

for (const { code, box } of CASES) {
  Deno.test(`${code} corrects dense and sparse bursts with SIMD and scalar kernels`, () => {
    const random = new Random(1);
    for (let trial = 0; trial < 40; trial++) {
      const errors = sampleBox(code, box, random).filter(() =>
        !random.below([1, 2, 9, 40][trial % 4])
      );
      const grid = new BitGrid(code.size).flipAll(errors);
      const actual = withKernels(KERNELS[trial >> 2 & 1], () => code.locate(code.syndrome(grid)));
      assertEquals(String(actual), String(errors));
    }
  });

  Deno.test(`${code} decodes two erased boxes, and detects an error outside one`, () => {
    const random = new Random(2);
    for (let trial = 0; trial < 8; trial++) {
      const erased = [...sampleBox(code, box, random), ...sampleBox(code, box, random)];
      const sent = code.encode(random.bytes(code.dataBytes));
      const grid = sent.clone();
      for (const cell of erased) grid.set(cell, trial & 1);
      withKernels(KERNELS[trial >> 1 & 1], () => code.repair(grid, { erased }));
      assertEquals(String(grid.bytes), String(sent.bytes));
    }
    const last = code.size.map((side) => side - 1);
    const grid = new BitGrid(code.size).flipAll([box.map(() => 0), last]);
    assertEquals(code.repair(grid, { erased: listAllCells(box) }), { status: "uncorrectable" });
  });

  Deno.test(`${code} searches only one subcode for a full burst`, () => {
    const { inner } = code.parts[0].component as InterleavedCyclicCode;
    const [random, locate] = [new Random(3), inner.locate.bind(inner)];
    let searchCount = 0;
    inner.locate = (syndrome) => (searchCount++, locate(syndrome));
    for (let trial = 0; trial < 10; trial++) {
      code.repair(new BitGrid(code.size).flipAll(sampleBox(code, box, random)));
    }
    assertEquals(searchCount, 10);
  });
}

Deno.test("woven decodes scattered erasures if and only if their columns are independent", () => {
  const random = new Random(4);
  for (const { code } of [createWovenCode([1500], [131], [2]), CASES[2]]) {
    const cells = listAllCells(code.size);
    const outcomes = [0.1, 0.2, 0.3, 0.6, 0.8].map((fraction) =>
      checkErasureDecoding(
        code,
        random.sample(cells, Math.floor(fraction * code.checkBits)),
        random,
      )
    );
    assertEquals(new Set(outcomes).size, 2);
  }
});

Deno.test("getBurstCode's page decodes two erased runs of 4 KiB, but not three", () => {
  const code = getBurstCode(4096, undefined);
  const data = new Random(5).bytes(code.dataBytes);
  const [grid, erased] = [code.encode(data), new BitGrid(code.size)];
  for (const offset of [1001, 2 ** 17 - 4096]) {
    grid.bytes.fill(0, offset, offset + 4096);
    erased.bytes.fill(255, offset, offset + 4096);
  }
  const result = code.decode(grid, { erased });
  assert(result.status === "corrected" && result.data.every((byte, i) => byte === data[i]));
  erased.bytes.fill(255, 50_000, 54_096);
  assertEquals(code.decode(grid, { erased }), { status: "uncorrectable" });
});
