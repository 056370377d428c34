import { assert, assertEquals, assertThrows } from "@std/assert";
import { designCodeInParallel } from "../../lib/design/parallel.ts";
import { loadSimdKernels, withKernels } from "../../lib/kernels/kernels.ts";
import { createScalarKernels } from "../../lib/kernels/scalar.ts";
import {
  BitGrid,
  designCode,
  loadCode,
  Random,
  randomError,
  UnprovedCodeError,
} from "../../lib/mod.ts";
import { BurstCode, findBurstCode } from "../../lib/paper.ts";
import { listPowersOfX, listWordErrors, multiplyBinary, xorAll } from "../oracle.ts";

const KERNELS = [loadSimdKernels()!, createScalarKernels()];

const loadFoldedCode = (size: number[], cluster: string, h: bigint, t: bigint) =>
  loadCode({
    format: "burstcodes",
    version: 1,
    construction: "folded",
    size,
    cluster,
    parameters: { generator: `0x${multiplyBinary(h, t).toString(16)}`, proof: "window" },
  });

const page = loadFoldedCode([1024, 1024], "box:4x4", 0x163b14bn, 0x1143559n);

Deno.test("BurstCode.factors returns the two periodic factors, if they exist", () => {
  assertEquals(page.parts[0].component.factors, [
    { generator: 0x163b14bn, period: 889 },
    { generator: 0x1143559n, period: 1205 },
  ]);
  const errors = { length: 2 ** 20, window: [0, 1, 1024, 1025], step: 1, overhang: false };
  assertEquals(new BurstCode(0x2041800000001n, errors).factors, undefined);
  // Modulo the first factor, the columns 0 and 889 are equal.
  const generator = page.parts[0].component.generator!;
  assertEquals(new BurstCode(generator, { ...errors, window: [0, 889] }).factors, undefined);
});

Deno.test("BurstCode has no factors for a repeated irreducible, and still decodes", () => {
  // A squared irreducible has twice the period of the irreducible.
  const code = new BurstCode(0x2d93n, { length: 1500, window: [0], step: 1, overhang: false });
  assertEquals([code.factors, code.findCollision()], [undefined, undefined]);
  listPowersOfX(0x2d93n, 1500).forEach((column, k) => assertEquals(code.locate(column), [k]));
});

Deno.test("PeriodDivider returns the sum of the columns, within and across chunks", () => {
  for (const length of [30_001, 2 ** 20, 2 ** 20 + 3, 2 ** 22 + 12_345]) {
    const generator = length < 2 ** 21
      ? multiplyBinary(0x163b14bn, 0x1143559n)
      : multiplyBinary(0x41e6b97n, 0xb5b01e7n);
    const code = new BurstCode(generator, { length, window: [0, 1], step: 1, overhang: false });
    const random = new Random(length);
    const support = [0, length - 1, ...Array.from({ length: 3000 }, () => random.below(length))];
    const { bytes } = new BitGrid([length]).flipAll(support.map((k) => [k]));
    assert(code.factors);
    for (const kernels of KERNELS) {
      assertEquals(withKernels(kernels, () => code.syndrome(bytes)), code.syndromeAt(support));
    }
  }
});

Deno.test("TwoPeriodDecoder locates every correctable error and no other", () => {
  for (
    const [generator, window, overhang] of [
      [0xcc8bn, [0, 1, 33, 34], false],
      [0x38e8bn, [0, 32, 33, 34, 66], true],
    ] as const
  ) {
    const errors = { length: 32 * 33, window, step: 1, overhang };
    const code = new BurstCode(generator, errors);
    assert(code.factors);
    const columns = listPowersOfX(generator, errors.length);
    const expected = new Map(
      listWordErrors(errors).map((error) => [xorAll(error.map((k) => columns[k])), error]),
    );
    const random = new Random(1);
    const invalidSyndromes = Array.from({ length: 3000 }, () => random.bits(code.checkBits) | 1n);
    // Errors that reach one position past either end of the word.
    const extendedColumns = listPowersOfX(generator, errors.length + 1);
    invalidSyndromes.push(
      extendedColumns[errors.length],
      generator >> 1n,
      extendedColumns[errors.length] ^ columns.at(-1)!,
    );
    [...expected.keys(), ...invalidSyndromes].forEach((syndrome, i) => {
      const actual = withKernels(KERNELS[i % 2], () => code.locate(syndrome));
      assert(String(actual) === String(expected.get(syndrome)), `${syndrome}: ${actual}`);
    });
  }
});

Deno.test("Code.repair corrects a two-period page with both kernels, including corners", () => {
  const random = new Random(1);
  const sent = page.encode(random.bytes(page.dataBytes));
  const corners = [[0, 0], [0, 1023], [1023, 0], [1023, 1023]].map((cell) => [cell]);
  const samples = Array.from({ length: 100 }, () => randomError(page, random));
  for (const errors of [...corners, ...samples]) {
    for (const kernels of KERNELS) {
      const result = withKernels(kernels, () => page.repair(sent.flipAll(errors)));
      assertEquals(result, { status: "corrected", errors });
    }
  }
  assertEquals(page.repair(sent.flipAll([[5, 5], [900, 17]])), { status: "uncorrectable" });
});

Deno.test("Code.explain shows the starts in each period, their match and the position", () => {
  const cells = [[700, 40], [700, 43], [703, 41]];
  const start = 700 * 1024 + 40;
  const steps = page.explain(new BitGrid(page.size).flipAll(cells));
  assertEquals(steps.length, 5);
  [889, 1205].forEach((period, i) => {
    assert(steps[i].label.startsWith(`modulo ${period},`));
    assert(steps[i].colors!.includes(start % period) && steps[i].colors!.length < period / 50);
  });
  assert(steps[2].label.includes(`${start % 889} modulo 889 and ${start % 1205} modulo 1205`));
  assertEquals(steps[2].colors, [0, 3, 3073]);
  assertEquals(steps[3].colors, [start, start + 3, start + 3073]);
  assertEquals(steps[4].cells, cells);
  const failed = page.explain(new BitGrid(page.size).flipAll([[5, 5], [900, 17]]));
  assert(failed[2].label.startsWith("no two"));
});

Deno.test("Code.explain reports the decoding method", () => {
  for (
    const [size, cluster, decoder] of [
      [[64, 64], "connected:3", "the pattern table"],
      [[64, 64], "box:8x8", "error trapping"],
      [[16, 16], "box:2x2", "the table of syndromes"],
    ] as const
  ) {
    const code = designCode({ size, cluster });
    const [{ label }] = code.explain(new BitGrid(size).flipAll([[3, 4]]));
    assertEquals(label, `${decoder} finds the linear indices`);
  }
});

Deno.test("findBurstCode returns two periods for a long word, within 2 bits of the pair count", () => {
  for (
    const [length, window] of [[2 ** 20, [0, 1, 1024, 1025]], [2 ** 28, [0, 1, 2, 3, 4]]] as const
  ) {
    const code = findBurstCode({ length, window, step: 1, overhang: false }, { effort: 0.15 });
    const [h, t] = code.factors!;
    assertEquals(multiplyBinary(h.generator, t.generator), code.generator);
    assertEquals(listPowersOfX(h.generator, h.period + 1).indexOf(1n, 1), h.period);
    assert(code.checkBits <= 2 * window.length + Math.log2(length) - 2);
  }
});

Deno.test("designCodeInParallel returns the same two-period code as designCode", async () => {
  const options = { size: [300, 301], cluster: "box:2x3", construction: "folded", effort: 0.05 };
  const code = designCode(options);
  assert(code.parts[0].component.factors);
  assertEquals((await designCodeInParallel({ ...options, threads: 3 })).toJSON(), code.toJSON());
});

Deno.test("loadCode rejects a factor pair that is valid only for a smaller cluster", () => {
  const [h, t] = [0x112871a7n, 0x3ad5e25fn];
  assertEquals(loadFoldedCode([16384, 16384], "box:4x4", h, t).checkBits, 57);
  assertThrows(
    () => loadFoldedCode([16384, 16384], "box:3x6", h, t),
    UnprovedCodeError,
    "same syndrome",
  );
});
