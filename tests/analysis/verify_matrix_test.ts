import { assert, assertEquals, assertThrows } from "@std/assert";
import { SlidingWindows } from "../../lib/proofs/sliding_windows.ts";
import { parseCodeSpec } from "../../lib/error_models/code_spec.ts";
import { BitGrid, designCode, parityCheckMatrix, Random, verifyMatrix } from "../../lib/mod.ts";
import { computeRank, listAllCells, xorAll } from "../oracle.ts";
import { type Guarantee, listGuaranteedErrors, meetsGuarantee } from "../guarantee_oracle.ts";

const CASES: [Guarantee, rows: number, byRank?: true][] = [
  [{ size: [10], cluster: "box:1", detect: "any:2" }, 8],
  [{ size: [12], cluster: "box:2+run:3", detect: "run:5" }, 10],
  [{ size: [3, 4], cluster: { patterns: [[[0, 0], [1, 1]]] }, detect: "connected:2" }, 7],
  [{ size: [3, 5], cluster: "lee:1" }, 14, true],
  [{ size: [5], cluster: "box:1" }, 4, true],
  [{ size: [30], cluster: "box:4" }, 13, true],
  [{ size: [3, 2, 5], cluster: "box:2x1x2", detect: "box:1x2x3" }, 16, true],
  [{ size: [3, 5], cluster: [[0, 0], [1, 2]], detect: "box:2x2" }, 11, true],
];

for (const [spec, rows, byRank] of CASES) {
  Deno.test(`verifyMatrix agrees with the oracle on random matrices for ${JSON.stringify(spec)}`, () => {
    const random = new Random(1);
    const errors = listGuaranteedErrors(spec);
    const cells = listAllCells(spec.size).map(String);
    const [corrected, detected] = [errors.corrected, errors.detected]
      .map((list) => new Set(["", ...list.map((error) => error.join(";"))]));
    const { cluster, detect } = parseCodeSpec(spec);
    const outcomes = new Set<boolean>();
    for (let trial = 0; trial < 40; trial++) {
      const columns = cells.map(() => random.bits(rows));
      const getColumn = (cell: readonly number[]) => columns[cells.indexOf(String(cell))];
      const matrix = new BitGrid([rows, cells.length]);
      matrix.flipAll(listAllCells(matrix.size).filter(([i, j]) => columns[j] >> BigInt(i) & 1n));
      const result = verifyMatrix(matrix, spec);
      assertEquals(result.proved, meetsGuarantee(errors, getColumn));
      outcomes.add(result.proved);
      if (byRank) {
        const [correctedWindows, detectedWindows] = [cluster, detect].map((c) =>
          c && new SlidingWindows({ columns, rows }, c)
        );
        const pair = correctedWindows!.findCollision(correctedWindows!) ??
          detectedWindows?.findCollision(correctedWindows!);
        assertEquals(!pair, result.proved);
        assertEquals(xorAll(pair?.flat().map((k) => columns[k]) ?? []), 0n);
        if (!pair) {
          const errorsBySyndrome = new Map(
            errors.corrected.map((e) => [xorAll(e.map(getColumn)), e.join(";")]),
          );
          for (const syndrome of [
            ...errorsBySyndrome.keys(),
            ...columns.map((c) => c ^ columns[0] || c),
          ]) {
            assertEquals(
              correctedWindows!.locate(syndrome)?.map((k) => cells[k]).join(";"),
              errorsBySyndrome.get(syndrome),
            );
          }
        }
      }
      if (result.proved) assertEquals(result.checkBits, computeRank(columns));
      else {
        const [a, b] = result.collision.map((error) => error.join(";"));
        assert(a !== b && (corrected.has(a) || detected.has(a)) && corrected.has(b));
        assertEquals(xorAll(result.collision.flat().map(getColumn)), 0n);
      }
    }
    assertEquals(outcomes.size, 2);
  });
}

Deno.test("verifyMatrix uses rank tests if errors are too many to list, and reports its limits", () => {
  const request = { size: [12, 12], cluster: "box:5x5" };
  const matrix = parityCheckMatrix(
    designCode({ ...request, construction: "folded", effort: "low" }),
  );
  assert(verifyMatrix(matrix, request).proved);
  assert(!verifyMatrix(matrix, { ...request, cluster: "box:6x6" }).proved);
  assertThrows(() => verifyMatrix(matrix, { ...request, detect: "any:9" }), RangeError, "too many");
  assertThrows(() => verifyMatrix(matrix, { ...request, size: [9, 9] }), RangeError, "81 cells");
  const transposed = { size: [matrix.size[0]], cluster: "box:1" };
  assertThrows(() => verifyMatrix(matrix, transposed), RangeError, "transpose");
});

Deno.test("verifyMatrix tests each detect window against correctable windows on both sides", () => {
  // One end's column is the sum of the three at the other end, and all others are independent.
  for (const [single, triple] of [[0, [97, 98, 99]], [99, [0, 1, 2]]] as const) {
    const matrix = new BitGrid([100, 100]);
    for (let k = 0; k < 100; k++) {
      matrix.flipAll(k === single ? triple.map((i) => [i, k]) : [[k, k]]);
    }
    assertEquals(verifyMatrix(matrix, { size: [100], cluster: "box:1", detect: "box:30" }), {
      proved: false,
      reason: "an error to detect has the syndrome of a corrected one, or of none",
      collision: [triple.map((k) => [k]), [[single]]],
    });
  }
});
