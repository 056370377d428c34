import { assert, assertEquals, assertLessOrEqual, assertThrows } from "@std/assert";
import { includesCluster } from "../../lib/error_models/inclusion.ts";
import { parseCodeSpec } from "../../lib/error_models/code_spec.ts";
import { designCode, loadCode, simulate, UnprovedCodeError } from "../../lib/mod.ts";
import {
  listClusterErrors,
  listGuaranteedErrors,
  meetsGuarantee,
  type Spec,
} from "../guarantee_oracle.ts";

Deno.test("includesCluster is true only if every error of one cluster belongs to the other", () => {
  const size = [3, 4];
  const kinds: [Spec, number?][] = [
    ["box:1x1"],
    ["box:1x2"],
    ["box:2x1"],
    ["box:2x3"],
    ["box:2x3", 2],
    ["box:4x2"],
    ["lee:1"],
    ["connected:3"],
    ["run:2"],
    ["run:3"],
    ["any:2"],
    [[[0, 0], [1, 1]]],
    [{ patterns: [[[0, 0], [0, 2]]] }],
    ["box:1x2+run:3"],
    ["box:1x4+any:2"],
    ["2 of box:1x2"],
    ["2 of box:1x2", 3],
    ["box:1x2 and box:2x1"],
    ["box:1x2 and any:1"],
  ];
  const parsed = kinds.map(([cluster, maxWeight]) => ({
    cluster: parseCodeSpec({ size, cluster, maxWeight }).cluster,
    errors: new Set(listClusterErrors({ size, cluster, maxWeight }).map(String)),
  }));
  let inclusionCount = 0;
  for (const wide of parsed) {
    assert(includesCluster(wide.cluster, wide.cluster));
    for (const narrow of parsed.filter(({ cluster }) => includesCluster(wide.cluster, cluster))) {
      const isSubset = [...narrow.errors].every((error) => wide.errors.has(error));
      assert(isSubset, `${wide.cluster} covers ${narrow.cluster}`);
      inclusionCount++;
    }
  }
  assert(inclusionCount > 3 * kinds.length, String(inclusionCount));
});

Deno.test("a code built with corrects detects errors of detect and corrects only those of cluster", () => {
  const requests = [
    { size: [7, 9], cluster: "box:1x2", detect: "box:2x2", construction: "coloring" },
    { size: [7, 9], cluster: "box:1x3", detect: "box:2x1", components: "fire" },
    { size: [9, 8], cluster: "lee:1", maxWeight: 2, detect: "lee:1", construction: "lee-tiling" },
  ] as const;
  for (const request of requests) {
    const code = loadCode(designCode({ ...request, effort: "low" }).toJSON());
    const errors = listGuaranteedErrors(request);
    assert(meetsGuarantee(errors, (cell) => code.column(cell)), `${code}`);
    const grid = code.encode(new Uint8Array());
    for (const error of errors.detected) {
      assertEquals(code.repair(grid.flipAll(error)).status, "uncorrectable");
      grid.flipAll(error);
    }
  }
});

Deno.test("loadCode requires corrects to include both cluster and detect", () => {
  const request = { size: [16, 16], cluster: "box:1x2", detect: "box:2x2" };
  const description = designCode({ ...request, construction: "coloring", effort: "low" }).toJSON();
  for (const change of [{ detect: "box:2x3" }, { cluster: "box:3x1" }]) {
    assertThrows(() => loadCode({ ...description, ...change }), UnprovedCodeError, "not cover");
  }
});

Deno.test("designCode needs no more check bits to detect a cluster than to correct it", () => {
  // The detection certificate is too costly here, and a BCH code would need 117 check bits.
  const large = { size: [16384, 16384], cluster: "box:1x2", detect: "box:2x3", effort: 0.002 };
  for (const construction of ["auto", "folded"]) {
    assertLessOrEqual(designCode({ ...large, construction }).checkBits, 2 * 6 + 28);
  }
  const burst = { size: [90, 100], cluster: "box:33x32", effort: 0.002 };
  const code = designCode({ ...burst, detect: "box:1x1" });
  assertLessOrEqual(code.checkBits, 1.1 * 2 * 33 * 32);
  assertEquals(simulate(code, { trials: 3 }).corrected.count, 3);
});

Deno.test("woven adds the volume of a large detect cluster once, and proves detection", () => {
  const request = {
    size: [150, 170],
    cluster: "box:2x2",
    detect: "box:40x40",
    effort: "low",
  } as const;
  const code = designCode(request);
  assertLessOrEqual(code.checkBits, 1.4 * 40 * 40);
  assertEquals(simulate(code, { channel: "detect", trials: 10 }).detected.count, 10);
  assertThrows(() => loadCode({ ...code.toJSON(), detect: "box:50x60" }), UnprovedCodeError);
});
