import { assertEquals, assertThrows } from "@std/assert";
import { BitGrid, designCode, loadCode, Random, UnprovedCodeError } from "../../lib/mod.ts";
import fixtures from "../fixtures/extended_bch.json" with { type: "json" };

const describe = (length: number, cluster: string, generator: string, detect?: string) => ({
  format: "burstcodes",
  version: detect ? 2 : 1,
  construction: "folded",
  size: [length],
  cluster,
  ...detect && { detect },
  parameters: { generator, proof: "extended" },
});

function* iterateSubsets(length: number, weight: number): Generator<number[]> {
  if (weight === 0) return yield [];
  for (let last = 0; last < length; last++) {
    for (const rest of iterateSubsets(last, weight - 1)) yield [...rest, last];
  }
}

Deno.test("the extended BCH code corrects every error of weight t and detects t + 1", () => {
  // The textbook generators 0x13, 0x1d1, 0x537 and 0x769, times x + 1.
  const cases = [[16, 1, "0x35"], [16, 2, "0x273"], [16, 3, "0xf59"], [32, 2, "0x9bb"]] as const;
  for (const [length, t, generator] of cases) {
    const code = loadCode(describe(length, `any:${t}`, generator, `any:${t + 1}`));
    const codeword = code.encodeBits(Array.from({ length: code.dataBits }, (_, i) => i % 3 & 1));
    for (let weight = 1; weight <= t + 1; weight++) {
      for (const error of iterateSubsets(length, weight)) {
        const cells = error.map((k) => [k]);
        const expected = weight > t
          ? { status: "uncorrectable" }
          : { status: "corrected", errors: cells };
        assertEquals(code.repair(codeword.clone().flipAll(cells)), expected);
      }
    }
  }
});

Deno.test("the extended BCH code has the specified columns, and its syndrome is their sum", () => {
  const code = loadCode(describe(32, "any:2", "0x9bb"));
  const columns = [1n];
  while (columns.length < 31) {
    const shifted = columns.at(-1)! << 1n;
    columns.push(shifted >> 11n ? shifted ^ 0x9bbn : shifted);
  }
  columns.push(0x769n);
  assertEquals(columns.map((_, k) => code.column([k])), columns);
  for (let seed = 0; seed < 20; seed++) {
    const grid = new BitGrid([32], new Random(seed).bytes(4));
    const expected = columns.reduce((sum, column, k) => grid.get([k]) ? sum ^ column : sum, 0n);
    assertEquals(code.syndrome(grid), expected);
  }
  assertEquals(code.checkCells.flat(), Array.from({ length: 11 }, (_, i) => 21 + i));
});

Deno.test("loadCode rejects the proof extended for another size, distance or generator", () => {
  assertThrows(() => loadCode(describe(31, "any:2", "0x9bb")), Error, "power of two");
  assertThrows(() => loadCode(describe(16, "any:8", "0x10001")), Error, "power of two");
  assertThrows(() => loadCode(describe(32, "any:3", "0x9bb")), UnprovedCodeError);
  assertThrows(() => loadCode(describe(32, "any:2", "0x9bb", "any:4")), UnprovedCodeError);
  assertThrows(() => loadCode({ ...fixtures[0].code, cluster: "any:4" }), UnprovedCodeError);
});

Deno.test("designCode selects the extended BCH code above 2^16 cells, and Goppa's up to there", () => {
  const design = (size: string, cluster: string) => designCode({ size, cluster, effort: "low" });
  assertEquals(design("256x256", "any:3").construction, "goppa");
  for (const [size, m, t] of [["256x512", 17, 3], ["1024x1024", 20, 64]] as const) {
    const code = design(size, `any:${t}`);
    assertEquals([code.toJSON().parameters.proof, code.checkBits], ["extended", m * t + 1]);
    const grid = code.encode(new Random(t).bytes(code.dataBytes));
    const errors = Array.from({ length: t }, (_, i) => code.size.map((side) => side - t + i));
    assertEquals(code.repair(grid.flipAll(errors)), { status: "corrected", errors });
  }
});
