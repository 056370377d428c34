import { assert, assertEquals, assertThrows } from "@std/assert";
import { getMarkedPixels, listMaskInterpretations } from "../../lib/images/mask.ts";
import {
  InputError,
  type PixelMode,
  type PixelValue,
  protectImage,
  Raster,
  readImage,
  repairImage,
} from "../../lib/formats.ts";
import { BitGrid, designCode, Random } from "../../lib/mod.ts";
import { createTable } from "./samples.ts";

const readFixture = (name: string) =>
  Deno.readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const listBoxCells = ([top, left]: number[], [rowCount, columnCount]: number[]) =>
  createTable(rowCount, columnCount, (y, x) => [top + y, left + x]).flat();

Deno.test("getMarkedPixels returns the same pixels in every mode", () => {
  const [size, cells] = [[3, 5], [[0, 4], [2, 1]]];
  const drawings: [PixelMode, background: PixelValue, foreground: PixelValue][] = [
    ["bilevel", 0, 1],
    ["bool", 0, 1],
    ["gray16", 0, 1],
    ["gray16", 0, 0x8000],
    ["rgb8", 0, [0, 0, 9]],
    ["rgba8", [0, 0, 0, 255], [0, 0, 9, 255]],
    ["palette", [0, 0, 0, 255], 255],
    ["gray-alpha16", [0, 65535], [256, 65535]],
    ["rgba8", [255, 255, 255, 0], [0, 0, 0, 40]],
    ["int8", 0, -128],
    ["float32", -0, NaN],
    ["complex64", [0, -0], [1, 0]],
  ];
  for (const [mode, background, foreground] of drawings) {
    const mask = Raster.from({ size, mode }, () => background).paint(cells, foreground);
    assertEquals(getMarkedPixels(mask, size).ones(), cells, mode);
  }
});

Deno.test("listMaskInterpretations lists the foreground of an inverted mask first", () => {
  const [size, cells] = [[3, 5], [[0, 0], [0, 1], [2, 4]]];
  const drawings: [
    PixelMode,
    background: PixelValue,
    foreground: PixelValue,
    softEdge: PixelValue,
  ][] = [
    ["bilevel", 1, 0, 0],
    ["gray16", 65535, 0, 65534],
    ["rgb8", 200, [255, 0, 0], [200, 200, 199]],
    ["rgba8", 255, [0, 0, 0, 255], [9, 9, 9, 255]],
    ["rgba8", [1, 2, 3, 255], [1, 2, 3, 0], [1, 2, 3, 128]],
  ];
  for (const [mode, background, foreground, edgeValue] of drawings) {
    const mask = Raster.from({ size, mode }, () => background).paint(cells, foreground).paint(
      [[0, 1]],
      edgeValue,
    );
    const interpretations = listMaskInterpretations(mask, size).map((grid) => grid.ones());
    assertEquals(interpretations, [cells, getMarkedPixels(mask, size).ones()], mode);
  }
});

Deno.test("listMaskInterpretations broadcasts a 2-D mask to every channel", () => {
  const size = [3, 5, 2];
  for (const background of [0, 1]) {
    const mask = Raster.from({ size: [3, 5], mode: "bool" }, () => background);
    const [marked] = listMaskInterpretations(mask.paint([[1, 4]], 1 - background), size);
    assertEquals([marked.size, marked.ones()], [size, [[1, 4, 0], [1, 4, 1]]]);
  }
  for (const mismatchedSize of [[3], [5, 2], [3, 5, 2, 1]]) {
    assertThrows(
      () => getMarkedPixels(new BitGrid(mismatchedSize), size),
      InputError,
      "the image is 3x5x2",
    );
  }
});

Deno.test("repairImage corrects two masked clusters with a check file of any version", () => {
  for (
    const [name, check] of [
      ["ring.pbm", "ring.v1.check"],
      ["ramp.pgm", "ramp.v2.check"],
      ["waves.npy", "waves.v2.check"],
      ["ramp.pgm", "ramp.v3.check"],
    ]
  ) {
    const image = readImage(readFixture(name));
    const cells = [
      ...listBoxCells([0, 1], [2, 2]),
      ...listBoxCells(image.size.map((side) => side - 2), [2, 2]),
    ];
    const damaged = image.clone();
    for (const cell of cells) damaged.paint([cell], image.get(cell)[0] === 1 ? 0 : 1);
    assertEquals(repairImage(damaged, readFixture(check)).status, "uncorrectable");
    const result = repairImage(damaged, readFixture(check), {
      mask: new BitGrid(damaged.size).flipAll(cells),
    });
    assert(result.status === "corrected", check);
    assertEquals([result.errors, result.image.bytes], [cells, image.bytes]);
  }
});

Deno.test("repairImage neither fails nor miscorrects because of an incorrect mask", () => {
  const random = new Random(5);
  const size = [20, 27];
  const image = new Raster({ size, mode: "gray8" }, random.bytes(20 * 27));
  const code = designCode({ size, cluster: "box:2x3", effort: 0.1 });
  const check = protectImage(image, code);
  const burst = listBoxCells([4, 5], [2, 3]);
  const [oneBurstImage, twoBurstImage] = [burst, [...burst, ...listBoxCells([15, 20], [2, 3])]]
    .map((cells) => image.clone().paint(cells, 0));
  // The columns of the check cells span every syndrome, and here give an incorrect error.
  for (const cells of [[], listBoxCells([0, 0], size), code.checkCells, burst.slice(1)]) {
    const mask = new BitGrid(size).flipAll(cells);
    const result = repairImage(oneBurstImage, check, { mask });
    assert(result.status === "corrected");
    assertEquals(result.image.bytes, image.bytes);
    assertEquals(repairImage(twoBurstImage, check, { mask }).status, "uncorrectable");
    assertEquals(repairImage(image, check, { mask }).status, "clean");
  }
});

Deno.test("repairImage rejects a mask of another size, type or option name", () => {
  const [image, check] = [readImage(readFixture("ramp.pgm")), readFixture("ramp.v2.check")];
  const mask = new BitGrid([6, 5]);
  assertThrows(() => repairImage(image, check, { mask }), InputError, "6x5 and the image is 5x6");
  assertThrows(() => repairImage(image, check, { mask: [] as never }), TypeError, "a Raster or");
  assertThrows(
    () => repairImage(image, check, { erased: mask } as never),
    TypeError,
    "valid options are mask",
  );
});
