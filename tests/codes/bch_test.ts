import { assert, assertEquals } from "@std/assert";
import { getIntegerField } from "../../lib/algebra/table_field.ts";
import { loadSimdKernels, withKernels } from "../../lib/kernels/kernels.ts";
import { createScalarKernels } from "../../lib/kernels/scalar.ts";
import { SimdRootFinder } from "../../lib/kernels/trace_splitter.ts";
import { Random } from "../../lib/mod.ts";
import { BchCode, galoisField } from "../../lib/paper.ts";
import { listPowersOfX, xorAll } from "../oracle.ts";

const KERNELS = [loadSimdKernels(), createScalarKernels()];
const listIndices = (count) => Array.from({ length: count }, (_, i) => i);

Deno.test("BchCode.locate finds every weight up to t, and never an error with another syndrome", () => {
  for (
    const [length, errors, field] of [
      [7, 1],
      [15, 7],
      [31, 5],
      [51, 4, galoisField(8, 0x11b)],
      [100, 9],
      [255, 30],
      [4200, 8],
      [8752, 40],
      [3000, 11, galoisField(16)],
      [70_000, 12],
      [2000, 9, galoisField(30)],
    ]
  ) {
    const code = new BchCode({ length, errors, field }), random = new Random(length);
    const columns = listPowersOfX(code.generator, length), indices = listIndices(length);
    const sumColumns = (positions) => xorAll(positions.map((k) => columns[k]));
    for (let weight = 0; weight <= errors + 3; weight++) {
      for (let trial = 0; trial < (length < 1000 ? 10 : 2); trial++) {
        const error = random.sample(indices, weight).sort((a, b) => a - b);
        const syndrome = sumColumns(error),
          actual = withKernels(KERNELS[trial % 2], () => code.locate(syndrome));
        assertEquals(code.syndromeAt(error), syndrome);
        if (weight <= errors) assertEquals(actual, error);
        else assert(!actual || actual.length <= errors && sumColumns(actual) === syndrome);
      }
    }
  }
});

Deno.test("SimdRootFinder.findRoots equals evaluation at every element, for every polynomial", () => {
  for (const [m, maxDegree] of [[2, 6], [3, 5], [4, 3]]) {
    const field = galoisField(m), finder = new SimdRootFinder(getIntegerField(field));
    const elements = listIndices(2 ** m);
    for (let degree = 1; degree <= maxDegree; degree++) {
      for (let value = 0; value < 2 ** (m * degree); value++) {
        const reversed = [1, ...listIndices(degree).map((i) => value >> m * i & 2 ** m - 1)];
        const roots = elements.filter((a) => !reversed.reduce((s, c) => field.multiply(s, a) ^ c));
        for (const kernels of KERNELS) {
          const actual = withKernels(kernels, () => finder.findRoots(reversed, degree));
          const expected = roots.length === degree ? roots.join() : undefined;
          assert(actual?.slice(0, degree).sort().join() === expected, `${reversed}`);
        }
      }
    }
  }
});

Deno.test("SimdRootFinder.findRoots recovers planted roots while the fields alternate", () => {
  const fields = [[8], [8, 0x11b], [9], [15], [16]].map((args) => galoisField(...args));
  const finders = fields.map((field) => new SimdRootFinder(getIntegerField(field)));
  const random = new Random(3);
  for (const degree of [4, 5, 9, 16, 17, 33, 255, 256, 257, 7]) {
    fields.forEach((field, i) => {
      if (degree > 2 ** field.degree) return;
      const roots = new Set([0]);
      while (roots.size < degree) roots.add(random.below(2 ** field.degree));
      let reversed = [1];
      for (const a of roots) {
        reversed = [...reversed, 0].map((c, j) => c ^ field.multiply(reversed[j - 1] ?? 0, a));
      }
      const actual = finders[i].findRoots(reversed, degree).slice(0, degree).sort();
      assertEquals(actual, Int32Array.from(roots).sort());
      // One more factor x makes 0 a double root.
      assertEquals(finders[i].findRoots([...reversed, 0], degree + 1), undefined);
    });
  }
});
