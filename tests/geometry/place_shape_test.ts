import { assertEquals, assertThrows } from "@std/assert";
import { cellsOf, placeShape } from "../../lib/paper.ts";

Deno.test("placeShape translates a shape by an offset", () => {
  assertEquals(placeShape(cellsOf([1, 2]), [5, -1]), [[5, -1], [5, 0]]);
});

Deno.test("placeShape rejects an offset with a different dimension count", () => {
  assertThrows(() => placeShape([[0, 0]], [1, 2, 3]), RangeError, "[1,2,3]");
});
