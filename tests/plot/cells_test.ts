import { assert, assertEquals, assertThrows } from "@std/assert";
import { Raster } from "../../lib/formats.ts";
import { BitGrid, designCode, parityCheckMatrix, Random } from "../../lib/mod.ts";
import {
  cellsOf,
  foldGrid,
  FormulaColoring,
  leeSphere,
  placeShape,
  polyominoes,
  tilingColorings,
  transform,
} from "../../lib/paper.ts";
import {
  type Figure,
  plotColoring,
  plotGrid,
  plotImage,
  plotMatrix,
  plotShapes,
  plotTiling,
  plotTransform,
} from "../../lib/plot/mod.ts";
import {
  BLUE,
  DISTINCT_TINTS,
  FOREGROUND,
  HUES,
  ONE_COLOR,
  PURPLE,
  SKY,
  TINTS,
  VERMILION,
} from "../../lib/plot/theme.ts";
import { createCellFinder, getFilledCells, getMarks, getPaintedCells, getTexts } from "./svg.ts";

const code = designCode({
  size: [6, 9],
  cluster: "box:2x2",
  construction: "coloring",
  effort: "low",
});

Deno.test("plotGrid fills exactly the set bits of a grid, and marks the errors", () => {
  const grid = new BitGrid([8, 13], new Random(1).bytes(13));
  const errors = [[0, 12], [7, 0], [3, 4]];
  const figure = plotGrid(grid, { errors });
  assertEquals(getFilledCells(figure, ONE_COLOR), grid.ones());
  const markedCells = getMarks(figure, "dot", VERMILION).map(({ position }) =>
    createCellFinder(figure)(position)
  );
  assertEquals(markedCells, errors);
});

Deno.test("plotGrid shades and dots the check cells of a code", () => {
  const figure = plotGrid(code);
  assertEquals(getFilledCells(figure, SKY), [...code.checkCells]);
  assertEquals(getMarks(figure, "dot", FOREGROUND).length, code.checkBits);
});

Deno.test("plotGrid draws a region of a large grid, clipped to the array", () => {
  const grid = new BitGrid([1000, 1000]).flipAll([[0, 0], [998, 503]]);
  const figure = plotGrid(grid, { region: { corner: [995, 500], sides: [10, 10] } });
  assertEquals(getFilledCells(figure, ONE_COLOR), [[3, 3]]);
  assert(getTexts(figure).includes("500"));
});

Deno.test("plotGrid draws a word as a row, and three dimensions as slices", () => {
  assertEquals(getFilledCells(plotGrid(new BitGrid([9]).flipAll([[4]])), ONE_COLOR), [[0, 4]]);
  const block = new BitGrid([3, 2, 4]).flipAll([[0, 1, 2]]);
  const figure = plotGrid(block, { errors: [[2, 0, 0]] });
  assertEquals(getFilledCells(figure, ONE_COLOR), [[1, 2]]);
  assertEquals(getMarks(figure, "dot", VERMILION).length, 1);
  assertEquals(getTexts(figure).filter((text) => text.startsWith("slice")).length, 3);
});

Deno.test("plotGrid rejects an invalid argument, and quotes the value", () => {
  const grid = new BitGrid([4, 4]);
  const outOfRangeRegion = { corner: [9, 0], sides: [2, 2] };
  assertThrows(() => plotGrid([[0, 2]]), TypeError, "[[0,2]]");
  assertThrows(() => plotGrid(grid, { slice: [1, 1] }), TypeError, "at least one null");
  assertThrows(() => plotGrid(grid, { slice: [4, null] }), RangeError, "from 0 to 3");
  assertThrows(() => plotGrid(grid, { errors: [[1, 2, 3]] }), TypeError, "[1,2,3]");
  assertThrows(() => plotGrid(grid, { outlines: { box: [[0.5, 1]] } }), TypeError, '"box"');
  assertThrows(() => plotGrid(grid, { region: outOfRangeRegion }), RangeError, "has no cell");
  assertThrows(() => plotGrid(grid, { cellSize: 0 }), RangeError, "cellSize");
});

Deno.test("plotColoring writes each cell's color in that cell", () => {
  const coloring = new FormulaColoring([4, 5], { weights: [-3, 2] });
  const figure = plotColoring(coloring, { errors: [[1, 1]], modulus: 5 });
  const labels = getMarks(figure, "text");
  assertEquals(labels.length, 20);
  for (const { text, position } of labels) {
    assertEquals(text, String(coloring.color(createCellFinder(figure)(position))));
  }
});

Deno.test("plotColoring accepts functions, formulas and lists of them", () => {
  const getLabels = (figure: Figure) => getMarks(figure, "text").map(({ text }) => Number(text));
  const size = [2, 3];
  assertEquals(getLabels(plotColoring(([i, j]) => i * j, { size })), [0, 0, 0, 0, 1, 2]);
  assertEquals(getLabels(plotColoring(tilingColorings(1), { size })), [
    0,
    1,
    2,
    2,
    3,
    4,
    1,
    3,
    5,
    0,
    2,
    4,
  ]);
  assertEquals(getLabels(plotColoring({ weights: [3, 1] }, { size, labels: [[1, 1]] })), [4]);
});

Deno.test("plotColoring gives two cells the same tint exactly if their colors are equal", () => {
  const coloring = ([i, j]: readonly number[]) => 100 + 5 * i + j;
  const figure = plotColoring(coloring, { size: [6, 6], modulus: 13 });
  const cellsByResidue = DISTINCT_TINTS.slice(0, 13).map((tint) => getFilledCells(figure, tint));
  assertEquals(
    cellsByResidue,
    cellsByResidue.map((_, k) => [...cellsOf([6, 6])].filter((cell) => coloring(cell) % 13 === k)),
  );
  const highlighted = plotColoring(coloring, { size: [6, 6], highlight: [105] });
  assertEquals(getFilledCells(highlighted, DISTINCT_TINTS[0]), [[0, 5], [1, 0]]);
});

Deno.test("plotTiling gives a tile one shade, and rejects a shape that does not tile", () => {
  const coloring = new FormulaColoring([9, 9], tilingColorings(1)[0]);
  const figure = plotTiling(coloring, { shape: leeSphere(1, 2) });
  const shadeByCell = new Map(
    TINTS.flatMap((tint) => getFilledCells(figure, tint).map((cell) => [String(cell), tint])),
  );
  const countShades = (center: number[]): number =>
    new Set(placeShape(leeSphere(1, 2), center).map((cell) => shadeByCell.get(String(cell)))).size;
  assertEquals(
    [shadeByCell.size, countShades([2, 1]), countShades([4, 2]), countShades([3, 3])],
    [81, 1, 1, 2],
  );
  assertThrows(() => plotTiling(coloring, { shape: [[0, 0], [1, 0]] }), RangeError, "tiles");
});

Deno.test("plotTransform gives each cell the same label before and after T", () => {
  const figure = plotTransform([5, 6], { cluster: placeShape(leeSphere(2, 2), [2, 2]) });
  const transformedLabels = getMarks(figure, "text").slice(30).sort((a, b) =>
    Number(a.text) - Number(b.text)
  );
  const pitch = transformedLabels[1].position[0] - transformedLabels[0].position[0];
  const cells = transformedLabels.map(({ position }) =>
    [1, 0].map((j) => (position[j] - transformedLabels[0].position[j]) / pitch)
  );
  assertEquals(cells, Array.from(cellsOf([5, 6]), transform));
  assert(getTexts(figure).includes("After: a box of 15"));
  assertThrows(() => plotTransform("3x3x3"), RangeError, "3x3x3");
});

Deno.test("plotShapes draws every cell of every shape", () => {
  assertEquals(getFilledCells(plotShapes([[[-5, 3], [-4, 4]]]), BLUE), [[0, 0], [1, 1]]);
  assertEquals(getMarks(plotShapes(polyominoes(4)), "geo", BLUE).length, 19);
  assertEquals(getFilledCells(plotShapes([[0, 0], [1, 1]]), BLUE), [[0, 0], [1, 1]]);
  assertThrows(() => plotShapes([[]]), RangeError, "shape 0");
  assertThrows(() => plotShapes(polyominoes(2), { captions: ["one"] }), RangeError, "captions");
});

Deno.test("plotMatrix draws the parity-check matrix in a band for each component", () => {
  const bbzsCode = designCode({ size: [9, 9], cluster: "box:3x3", construction: "bbzs" });
  const bands = HUES.slice(0, 2).map((hue) =>
    getPaintedCells(plotMatrix(bbzsCode), [bbzsCode.syndromeBits, 81], hue)
  );
  assertEquals(bands.flat(), parityCheckMatrix(bbzsCode).ones());
  assertEquals(bands[1][0][0], bbzsCode.parts[0].component.checkBits);
});

Deno.test("plotImage scales each mode's samples to 8 bits", () => {
  const cases = [
    ["rgb8", [1, 2, 3], "rgb(1,2,3)"],
    ["gray2", 1, "rgb(85,85,85)"],
    ["bilevel", 1, "rgb(0,0,0)"],
    ["int8", 127, "rgb(255,255,255)"],
    ["gray16", 0x8000, "rgb(128,128,128)"],
    ["int32", 9, "rgb(255,255,255)"],
    ["float32", NaN, PURPLE],
  ] as const;
  for (const [mode, value, fill] of cases) {
    const image = new Raster({ size: [2, 3], mode }).paint([[1, 2]], value);
    assertEquals(getFilledCells(plotImage(image), fill), [[1, 2]]);
  }
});

Deno.test("plotMatrix and plotColoring draw the parts of each construction", () => {
  for (const construction of ["bbzs-burst", "coloring", "folded", "interleaved", "woven"]) {
    const candidateCode = designCode({
      size: [12, 12],
      cluster: "box:2x2",
      construction,
      effort: "low",
    });
    assert(getTexts(plotMatrix(candidateCode)).includes("check"));
    for (const { coloring, component } of candidateCode.parts) {
      const folded = foldGrid(new BitGrid(candidateCode.size).flipAll([[5, 7]]), coloring);
      assert(getTexts(plotColoring(coloring)).includes(`${folded.ones()[0]}`));
      assert(getTexts(plotMatrix(component)).includes("position"));
      assert(Deno.inspect(component).length < 300, Deno.inspect(component));
    }
  }
});
