import { assertEquals, assertThrows } from "@std/assert";
import { BitGrid, designCode, Random } from "../../lib/mod.ts";
import { foldGrid, FormulaColoring } from "../../lib/paper.ts";

Deno.test("foldGrid turns a codeword into a codeword of each component", () => {
  const code = designCode({ size: [12, 14], cluster: "lee:1", construction: "lee-tiling" });
  const grid = code.encode(new Random(1).bytes(code.dataBytes));
  for (const { coloring, component } of code.parts) {
    assertEquals(component.syndrome(foldGrid(grid, coloring).bytes), 0n);
    const corrupted = foldGrid(grid.clone().flipAll([[3, 4]]), coloring);
    assertEquals(
      component.syndrome(corrupted.bytes),
      component.syndromeAt([coloring.color([3, 4])]),
    );
  }
});

Deno.test("foldGrid rejects a coloring of another size", () => {
  const coloring = new FormulaColoring([3, 3], { weights: [1, 3] });
  assertThrows(() => foldGrid(new BitGrid([3, 4]), coloring), RangeError, "3x4");
});
