import { assert, assertEquals, assertThrows } from "@std/assert";
import { BitGrid, designCode, loadCode, simulate, verifyCode } from "../../lib/mod.ts";
import widened from "../fixtures/corrects_v2.json" with { type: "json" };
import first from "../fixtures/descriptions_v2.json" with { type: "json" };
import { listGenerators, listPowersOfX } from "../oracle.ts";
import { type Guarantee, listGuaranteedErrors, meetsGuarantee } from "../guarantee_oracle.ts";

const stored = [...first, ...widened];

const CASES: (Guarantee & { isExact?: true })[] = [
  { size: [24], cluster: "box:2", detect: "box:4", isExact: true },
  { size: [9], cluster: "box:3", detect: "box:5", isExact: true },
  { size: [22], cluster: "box:2", detect: [[0], [1], [5]], isExact: true },
  { size: [4, 6], cluster: "box:1x2", detect: "box:2x2" },
  { size: [4, 5], cluster: "box:1x1", detect: "lee:1" },
];

for (const { isExact, ...spec } of CASES) {
  Deno.test(`verifyCode agrees with brute force on ${JSON.stringify(spec)}`, () => {
    const errors = listGuaranteedErrors(spec);
    const width = spec.size.at(-1)!;
    const counts = { proved: 0, undetected: 0 };
    for (const generator of listGenerators(6, 9)) {
      const powers = listPowersOfX(generator, 24);
      const getColumn = (cell: readonly number[]) =>
        powers[cell.reduce((k, x) => k * width + x, 0)];
      const parameters = { generator: `0x${generator.toString(16)}`, proof: "window" };
      const head = { format: "burstcodes", version: 2, construction: "folded" };
      const result = verifyCode({ ...head, ...spec, parameters });
      const holds = meetsGuarantee(errors, getColumn);
      assert(result.proved ? holds : !(isExact && holds), parameters.generator);
      if (result.proved) counts.proved++;
      else if (result.reason.includes("to detect")) {
        const [a, b] = result.collision!.map((e) => e.reduce((sum, c) => sum ^ getColumn(c), 0n));
        assertEquals(a, b);
        counts.undetected++;
      }
    }
    assert(counts.proved > 0 && counts.undetected > 0, JSON.stringify(counts));
  });
}

Deno.test("folded detects a larger box in a large array", () => {
  const code = designCode({
    size: [300, 300],
    cluster: "box:2x2",
    detect: "box:5x5",
    effort: "low",
  });
  assert(code.construction === "folded" && code.checkBits <= 4 + 25 + 17, `${code}`);
  assertEquals(simulate(code, { channel: "detect", trials: 200 }).detected.count, 200);
});

Deno.test("a folded BCH code corrects its cluster if detect has a lower weight", () => {
  const code = designCode({
    size: [2000],
    cluster: "any:3",
    detect: "any:1",
    construction: "folded",
  });
  const errors = [[1], [500], [1700]];
  assertEquals(code.checkBits, 3 * 11);
  assertEquals(code.repair(new BitGrid([2000]).flipAll(errors)), { status: "corrected", errors });
});

Deno.test("loadCode reproduces the stored codewords of version 2 descriptions", () => {
  for (const { code: description, codeword } of stored) {
    const code = loadCode(description);
    assertEquals(code.toJSON() as unknown, description);
    const { bytes } = code.encode(new Uint8Array(code.dataBytes).map((_, i) => 37 * i + 11));
    assertEquals([...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join(""), codeword);
  }
});

Deno.test("loadCode proves detect and never ignores it", () => {
  for (const { code } of stored) {
    const result = verifyCode({ ...code, detect: "any:4" });
    assert(!result.proved, code.construction);
  }
  const { detect, ...withoutDetect } = stored[0].code;
  const invalidCases: [object, string][] = [
    [{ ...withoutDetect, version: 1, detect }, "2 where there is a detect"],
    [{ ...withoutDetect, detect, erasures: 2 }, '"erasures"'],
    [withoutDetect, "detect must be"],
  ];
  for (const [description, message] of invalidCases) {
    assertThrows(() => loadCode(description), TypeError, message);
  }
  assertEquals(loadCode({ ...withoutDetect, version: 1, note: "box:4x4" }).toJSON().version, 1);
});
