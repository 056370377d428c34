import { assert, assertEquals } from "@std/assert";
import { Raster } from "../../lib/formats.ts";
import { BitGrid, designCode, listErrors, Random } from "../../lib/mod.ts";
import { leeSphere, polyominoes, tilingColorings } from "../../lib/paper.ts";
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
import { ONE_COLOR, VERMILION, ZERO_COLOR } from "../../lib/plot/theme.ts";
import {
  decodeBitmap,
  getFilledCells,
  getMarks,
  getPaintedCells,
  getTexts,
  parseNodes,
} from "./svg.ts";

const createRandomGrid = (size: number[]) =>
  new BitGrid(size, new Random(1).bytes(new BitGrid(size).bytes.length));

Deno.test("the plot functions bound the dimensions and the file size for large inputs", () => {
  const code = designCode({ size: [1024, 1024], cluster: "box:4x4" });
  const page = createRandomGrid([1024, 1024]);
  const figures: Record<string, () => Figure> = {
    code: () => plotGrid(code),
    page: () => plotGrid(page, { errors: createRandomGrid([300, 300]).ones() }),
    zoomed: () => plotGrid(page, { cellSize: 10 }),
    word: () => plotGrid(createRandomGrid([1_000_000])),
    tall: () => plotGrid(createRandomGrid([100_000, 2])),
    cube: () => plotGrid(createRandomGrid([99, 99, 99])),
    hypercube: () => plotGrid(createRandomGrid(new Array(16).fill(2))),
    coloring: () => plotColoring(code.parts[0].coloring),
    colorCube: () => plotColoring({ weights: [1, 2, 3] }, { size: [200, 200, 200] }),
    tiling: () => plotTiling(tilingColorings(2), { size: [999, 999], shape: leeSphere(2) }),
    largeTile: () =>
      plotTiling(tilingColorings(40)[0], { size: [999, 999], shape: leeSphere(40), labels: false }),
    maxSize: () => plotColoring(([i, j]) => j - i, { size: [16384, 16384] }),
    matrix: () => plotMatrix(code),
    component: () => plotMatrix(code.parts[0].component),
    square: () => plotMatrix(page),
    transform: () => plotTransform([1024, 1024]),
    gallery: () => plotShapes(polyominoes(7)),
    errors: () => plotShapes(listErrors(code)),
    sphere: () => plotShapes(leeSphere(150)),
  };
  for (const [name, drawFigure] of Object.entries(figures)) {
    const figure = drawFigure();
    const { width, height } = parseNodes(figure)[0].attributes;
    assert(Number(width) <= 1100 && Number(height) <= 1500, `${name} is ${width} by ${height}`);
    assert(figure.svg.length < 300_000, `${name} has ${figure.svg.length} bytes`);
  }
});

Deno.test("plotGrid's bitmap contains exactly the set bits", () => {
  for (const size of [[33, 47], [150, 201]]) {
    assertEquals(
      getPaintedCells(plotGrid(createRandomGrid(size)), size, ONE_COLOR),
      createRandomGrid(size).ones(),
    );
  }
});

Deno.test("plotGrid keeps one cell of a million visible, at its position and with a ring", () => {
  for (const [i, j] of [[0, 0], [1023, 1023], [517, 203]]) {
    const singleBit = plotGrid(new BitGrid([1024, 1024]).flipAll([[i, j]]));
    const singleError = plotGrid(createRandomGrid([1024, 1024]), { errors: [[i, j]] });
    assertEquals(decodeBitmap(singleBit).getColor(i / 1024, j / 1024), ONE_COLOR);
    assertEquals(decodeBitmap(singleBit).getColor(0.25, 0.75), ZERO_COLOR);
    assertEquals(decodeBitmap(singleError).getColor(i / 1024, j / 1024), VERMILION);
    assertEquals(
      getMarks(singleError, "dot").filter(({ attributes }) => attributes.stroke === VERMILION)
        .length,
      1,
    );
  }
});

Deno.test("plotImage scales a photograph, and approximately preserves its colors", () => {
  const photo = new Raster({ size: [600, 800], mode: "rgb8" });
  const getPixel = (i: number, j: number) => [i / 2.4, j / 3.2, 128 + 100 * Math.sin(i * j / 9e4)];
  for (let k = 0; k < 600 * 800; k++) {
    photo.bytes.set(getPixel(Math.floor(k / 800), k % 800), 3 * k);
  }
  const figure = plotImage(photo);
  const { getColor } = decodeBitmap(figure);
  for (const [i, j] of [[0, 0], [599, 799], [300, 100], [20, 700]]) {
    const actual = getColor(i / 600, j / 800).match(/\w\w/g)!.map((hex) => parseInt(hex, 16));
    assert(
      getPixel(i, j).every((value, c) => Math.abs(value - actual[c]) < 25),
      `${actual} at ${[i, j]}`,
    );
  }
  assert(figure.svg.length < 100_000);
});

Deno.test("plotColoring crops a large array around the errors, and adds a note", () => {
  const figure = plotColoring({ weights: [1000, 1] }, { size: [1000, 1000], errors: [[777, 999]] });
  assert(getTexts(figure).includes("777999"));
  assert(getTexts(figure).some((text) => text.startsWith("Cropped")));
});

Deno.test("plotGrid prefers slices with errors, and its slice option fixes any axes", () => {
  assert(
    getTexts(plotGrid(new BitGrid([500, 4, 4]), { errors: [[432, 0, 0]] })).includes("slice 432"),
  );
  const block = new BitGrid([4, 5, 6, 7]).flipAll([[1, 2, 3, 4], [0, 0, 0, 0]]);
  const figure = plotGrid(block, { slice: [null, 2, null, 4] });
  assertEquals(getFilledCells(figure, ONE_COLOR), [[1, 3]]);
  assert(getTexts(figure).includes("slice [:, 2, :, 4]"));
});
