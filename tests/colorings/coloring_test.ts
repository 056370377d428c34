import { assert, assertEquals, assertThrows } from "@std/assert";
import { getTransformedBounds } from "../../lib/geometry/transform.ts";
import { designCode, Random } from "../../lib/mod.ts";
import { boundingBox, checkColorings, inverseTransform, transform } from "../../lib/paper.ts";
import { listAllCells, listCellsBetween } from "../oracle.ts";

Deno.test("checkColorings agrees with the definitions, and its witnesses violate them", () => {
  const [size, cluster] = [[6, 7], [[0, 0], [0, 1], [1, 0]]];
  const cells = listAllCells(size);
  const pairs = cells.flatMap((a, i) => cells.slice(0, i).map((b) => [a, b]));
  const random = new Random(1);
  const seenOutcomes = new Set<string>();
  for (let trial = 0; trial < 300; trial++) {
    const colorings = [0, 1].map(() => ({ weights: [random.below(7) - 3, random.below(7) - 3] }));
    const getDifference = (s: number, [a, b]: readonly (readonly number[])[]) =>
      colorings[s].weights.reduce((total, w, axis) => total + w * (a[axis] - b[axis]), 0);
    const { p1, p2, p3, burstLengths } = checkColorings({ size, cluster, colorings });
    const clusterPairs = [
      [cluster[0], cluster[1]],
      [cluster[0], cluster[2]],
      [cluster[1], cluster[2]],
    ];
    const sameColorPairs = pairs.filter((pair) => getDifference(0, pair) === 0);
    assertEquals(
      p1.holds,
      clusterPairs.every((pair) => getDifference(0, pair) && getDifference(1, pair)),
    );
    assertEquals(p2.holds, sameColorPairs.every((pair) => getDifference(1, pair) !== 0));
    if (!p1.holds) assert(getDifference(0, p1.witness) === 0 || getDifference(1, p1.witness) === 0);
    if (!p2.holds) {
      assertEquals([getDifference(0, p2.witness), getDifference(1, p2.witness)], [0, 0]);
    }
    if (!p1.holds) continue;
    const span = 1 + Math.max(...clusterPairs.map((pair) => Math.abs(getDifference(1, pair))));
    assertEquals(burstLengths[1], span);
    assertEquals(
      p3.holds,
      listCellsBetween([span], [40]).some(([m]) =>
        sameColorPairs.every((pair) => getDifference(1, pair) % m === 0)
      ),
    );
    if (!p3.holds) {
      assert(getDifference(0, p3.witness) === 0 && getDifference(1, p3.witness) % span !== 0);
    }
    seenOutcomes.add(`${p2.holds} ${p3.holds}`);
  }
  assertEquals(seenOutcomes.size, 3);
});

Deno.test("designCode rejects colorings that violate a property, and reports it", () => {
  const colorings = [{ weights: [1, 2] }, { weights: [2, 4] }];
  assertThrows(
    () => designCode({ size: [9, 9], cluster: "box:2x2", colorings }),
    RangeError,
    "(p.2)",
  );
});

Deno.test("transform follows the paper's formula, and has an inverse", () => {
  for (const [a, b, c] of listCellsBetween([-3, -3, -3], [4, 4, 4])) {
    const image = [Math.ceil((a + b) / 2), Math.ceil((b - a + c) / 2), a - b + c];
    assertEquals(transform([a, b, c]), image);
    assertEquals(inverseTransform(image), [a, b, c]);
  }
});

Deno.test("getTransformedBounds returns the bounding box of the image", () => {
  for (const size of [[5], [4, 7], [3, 1, 6], [2, 5, 4, 3]]) {
    assertEquals(getTransformedBounds(size), boundingBox(listAllCells(size).map(transform)));
  }
});
