import { assertEquals } from "@std/assert";
import { Random } from "../../lib/algebra/random.ts";
import { parseCodeSpec } from "../../lib/error_models/code_spec.ts";
import { listAllCells, listSubsets } from "../oracle.ts";
import { listClusterErrors } from "../guarantee_oracle.ts";

Deno.test("Cluster.allows accepts a sum in which a box cancels the first cell of a pattern", () => {
  const { cluster } = parseCodeSpec({
    size: [14],
    cluster: 'box:3 and {"patterns":[[[0],[4],[9]]]}',
  });
  assertEquals(cluster.allows([[1], [4], [9]]), true);
  assertEquals(cluster.allows([[3], [4], [9]]), false);
});

const TERMS_BY_SIZE = [
  { size: [10], terms: ["box:2", "box:3", "lee:1", "connected:4", "[[0],[2]]", "any:1", "run:3"] },
  { size: [5, 2], terms: ["box:2x1", "box:2x2", "lee:1", "connected:3", "[[0,1],[1,0]]", "run:2"] },
];

for (const { size, terms } of TERMS_BY_SIZE) {
  Deno.test(`Cluster.allows matches brute force for sums with random patterns in [${size}]`, () => {
    const random = new Random(1);
    const cells = listAllCells(size);
    const subsets = listSubsets(cells);
    for (const term of terms) {
      for (let trial = 0; trial < 4; trial++) {
        const patterns = JSON.stringify({ patterns: [random.sample(cells, 2 + random.below(3))] });
        const patternTerm = trial === 3 ? `2 of ${patterns}` : patterns;
        const spec = (trial % 2 ? [patternTerm, term] : [term, patternTerm]).join(" and ");
        const { cluster } = parseCodeSpec({ size, cluster: spec });
        const expected = new Set(
          listClusterErrors({ size, cluster: spec }).map((error) => error.join(";")),
        );
        const mismatches = subsets.filter((error) =>
          cluster.allows(error) !== expected.has(error.join(";"))
        );
        assertEquals(mismatches.slice(0, 3), [], spec);
      }
    }
  });
}
