import { assert, assertEquals, assertThrows } from "@std/assert";
import { proposeBchCode } from "../../lib/constructions/folded/bch.ts";
import { parseCodeSpec } from "../../lib/error_models/code_spec.ts";
import { designCode, loadCode, Random, simulate, verifyCode } from "../../lib/mod.ts";
import stored from "../fixtures/runs_v1.json" with { type: "json" };
import { type Guarantee, listGuaranteedErrors, meetsGuarantee } from "../guarantee_oracle.ts";

function createDescription(request: Guarantee) {
  const parameters = proposeBchCode(parseCodeSpec(request)).design();
  return { format: "burstcodes", version: 1, construction: "folded", ...request, parameters };
}

// The first two have a field's full length, so the endpoints of a run need the next larger field.
const RUNS: Guarantee[] = [
  { size: [31], cluster: "run:31" },
  { size: [7, 9], cluster: "run:9" },
  { size: [2, 7, 9], cluster: "run:8" },
  { size: [1, 50], cluster: "run:20+any:2" },
  { size: [8, 11], cluster: "box:2x3+run:11" },
];

Deno.test("proposeBchCode corrects every run along every axis", () => {
  for (const request of RUNS) {
    const code = loadCode(createDescription(request));
    assertEquals(code.toJSON().parameters.proof, "runs");
    const errors = listGuaranteedErrors(request);
    assert(meetsGuarantee(errors, (cell) => code.column(cell)), `${code}`);
    const grid = code.encode(new Random(1).bytes(code.dataBytes));
    for (const error of errors.corrected.filter((_, i, all) => all.length < 999 || i % 7 === 0)) {
      assertEquals(code.repair(grid.flipAll(error)), { status: "corrected", errors: error });
    }
  }
});

Deno.test("proposeBchCode sizes the field for run endpoints shifted along the other axis", () => {
  // 54 cells, a row and one cell more are 64 positions, one too many for GF(2^6).
  assertEquals(loadCode(createDescription({ size: [6, 9], cluster: "run:9" })).checkBits, 4 * 7);
});

Deno.test("designCode uses a four-error BCH code for a long run in a large array", () => {
  const code = designCode({ size: [2000, 2000], cluster: "run:1024", effort: 0.002 });
  assertEquals(code.checkBits, 4 * 22);
  assertEquals(simulate(code, { trials: 2 }).corrected.count, 2);
});

Deno.test("the proof runs rejects a description with a different cluster or with detect", () => {
  const description = createDescription(RUNS[1]);
  assert(!verifyCode({ ...description, cluster: "run:9+any:4" }).proved);
  assertThrows(() => loadCode({ ...description, cluster: "box:1x9" }), TypeError, "no run");
  assertThrows(
    () => loadCode({ ...description, version: 2, detect: "any:9" }),
    TypeError,
    "detect",
  );
});

Deno.test("loadCode reproduces the stored codewords of run codes", () => {
  for (const { code: description, codeword } of stored) {
    const code = loadCode(description);
    const { bytes } = code.encode(new Uint8Array(code.dataBytes).map((_, i) => 37 * i + 11));
    assertEquals([...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join(""), codeword);
  }
});

Deno.test("proposeBchCode's estimate equals the degree, also with conjugate roots", () => {
  for (const [cellCount, errors] of [[63, 5], [64, 10], [200, 17], [30, 7]]) {
    const { estimate, design } = proposeBchCode(
      parseCodeSpec({ size: [cellCount], cluster: `any:${errors}` }),
    );
    assertEquals(estimate, BigInt(design().generator as string).toString(2).length - 1);
  }
});
