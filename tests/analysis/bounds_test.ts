import { assert, assertEquals } from "@std/assert";
import { interleavedCheckBits, lowerBound } from "../../lib/mod.ts";
import { listAllCells, listAllErrors } from "../oracle.ts";

const CLUSTERS = ["box:2x2", "box:1x3", "box:3x2", "lee:1", "connected:2", "connected:4"];

/** The maximum size of a union of two errors, whose columns must be independent. */
function getMaxUnionSize(errors: number[][][]) {
  const masks = errors.map((error) => error.reduce((mask, [i, j]) => mask | 1 << 4 * i + j, 0));
  const unions = new Set(masks.flatMap((a) => masks.map((b) => a | b)));
  return Math.max(...[...unions].map((mask) => mask.toString(2).replaceAll("0", "").length));
}

Deno.test("lowerBound never exceeds the brute-force bound on arrays up to 3x4", () => {
  for (const size of listAllCells([3, 4]).map(([i, j]) => [i + 1, j + 1])) {
    for (const cluster of CLUSTERS) {
      for (const maxWeight of [undefined, 1, 2]) {
        const request = { size, cluster, maxWeight };
        const errors = listAllErrors(request);
        const { bits, reiger, counting } = lowerBound(request);
        const [maxUnionSize, context] = [getMaxUnionSize(errors), JSON.stringify(request)];
        assertEquals(counting, errors.length.toString(2).length, context);
        // The bound tests a sphere in two corners only, and other offsets can contain more of it.
        assert(cluster === "lee:1" ? reiger <= maxUnionSize : reiger === maxUnionSize, context);
        assertEquals(bits, Math.max(reiger, counting), context);
      }
    }
  }
});

Deno.test("interleavedCheckBits covers the longest subcode if the box does not divide the array", () => {
  // Modulo 40x40, 400 subcodes have 9 cells and 4 check bits, and the other 1,200 have 3.
  assert(interleavedCheckBits({ size: [100, 100], cluster: "box:40x40" }) >= 400 * 4 + 1200 * 3);
});
