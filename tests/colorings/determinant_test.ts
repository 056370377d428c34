import { assertEquals, assertThrows } from "@std/assert";
import { Random } from "../../lib/mod.ts";
import { coloringDeterminant, periodicColorings } from "../../lib/paper.ts";

function expandByMinors([firstRow, ...otherRows]: number[][]): number {
  if (!firstRow) return 1;
  const getMinor = (j: number): number =>
    expandByMinors(otherRows.map((row) => row.toSpliced(j, 1)));
  return firstRow.reduce((total, entry, j) => total + (-1) ** j * entry * getMinor(j), 0);
}

Deno.test("coloringDeterminant agrees with expansion by minors", () => {
  const random = new Random(7);
  for (let trial = 0; trial < 500; trial++) {
    const length = 1 + random.below(5);
    const rows = Array.from({ length }, () => Array.from({ length }, () => random.below(5) - 2));
    const actual = coloringDeterminant(rows.map((weights) => ({ weights })));
    assertEquals(actual, BigInt(expandByMinors(rows)));
  }
});

Deno.test("coloringDeterminant rejects non-square and periodic colorings", () => {
  assertThrows(() => coloringDeterminant([{ weights: [1, 2] }]), RangeError, "[1,2]");
  assertThrows(() => coloringDeterminant(periodicColorings([2, 2])), RangeError, "periods");
});
