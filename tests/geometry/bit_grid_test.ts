import { assertEquals, assertThrows } from "@std/assert";
import { BitGrid } from "../../lib/mod.ts";

Deno.test("BitGrid packs rows without padding, most significant bit first", () => {
  const grid = new BitGrid([2, 3, 3]).flipAll([[0, 0, 0], [0, 2, 2], [1, 2, 2]]);
  assertEquals(grid.bytes, new Uint8Array([0x80, 0x80, 0x40]));
  assertEquals([grid.get([0, 2, 2]), grid.get([1, 0, 0])], [1, 0]);
  grid.set([0, 0, 0], 0);
  grid.bytes[2] |= 1;
  assertEquals(grid.ones(), [[0, 2, 2], [1, 2, 2]]);
});

Deno.test("BitGrid shares memory with its bytes argument, and clone copies it", () => {
  const bytes = new Uint8Array(2);
  const grid = new BitGrid([4, 4], bytes);
  grid.clone().flip([0, 0]);
  grid.flip([3, 3]);
  assertEquals(bytes, new Uint8Array([0, 1]));
  assertThrows(() => new BitGrid([4, 5], bytes), RangeError, "3 bytes");
});

Deno.test("BitGrid.flipAll rejects an invalid cell and leaves the grid unchanged", () => {
  const grid = new BitGrid([4, 4]);
  for (const cell of [[0, 4], [-1, 0], [1], [1, 1, 1], [0.5, 0]]) {
    assertThrows(() => grid.flipAll([[0, 0], cell]), RangeError, JSON.stringify(cell));
  }
  assertEquals(grid.ones(), []);
});
