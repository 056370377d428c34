import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  InputError,
  type PixelForm,
  protectImage,
  Raster,
  readImage,
  repairImage,
  writeImage,
} from "../../lib/formats.ts";
import { designCode } from "../../lib/mod.ts";
import { type Chunk, createPngFile, createTable, parsePngChunks } from "./samples.ts";

const size = [9, 12];
const CODE = designCode({ size, cluster: "box:2x2", effort: "low" });
const BURST = [[3, 4], [4, 5]];

type ImageSpec = [form: PixelForm, getPixel: (n: number) => number | number[]];

function drawImage([form, getPixel]: ImageSpec): Raster {
  return Raster.from({ size, ...form }, ([y, x]) => getPixel((5 * y + x) % 16));
}

const RGB: ImageSpec = [{ mode: "rgb8" }, (n) => [n, 255 - n, 7]];
const RGBA: ImageSpec = [{ mode: "rgba8" }, (n) => [n, 255 - n, 7, 255]];
const PALETTE: ImageSpec = [{ mode: "palette" }, RGBA[1]];
const GRAY: ImageSpec = [{ mode: "gray4" }, (n) => n];

/** An image as protected, as an editor saved it, and the pixel value of the burst. */
const CASES: [ImageSpec, ImageSpec, number[]][] = [
  [RGB, RGBA, [9, 9, 9, 255]],
  [RGB, RGBA, [0, 0, 0, 0]],
  [RGBA, RGB, [9, 9, 9]],
  [RGB, PALETTE, [9, 9, 9, 255]],
  [PALETTE, RGB, [9, 9, 9]],
  [RGB, [{ mode: "rgb16" }, (n) => [257 * n, 257 * (255 - n), 257 * 7]], [1, 2, 3]],
  // The two bytes of these samples differ, so a byte order error is detected.
  [[{ mode: "gray16" }, (n) => 4001 * n + 3], [{ mode: "rgb16" }, (n) => 4001 * n + 3], [1, 2, 3]],
  [[{ mode: "gray8" }, (n) => 17 * n], [{ mode: "gray16", maxval: 300 }, (n) => 20 * n], [1]],
  [GRAY, [{ mode: "rgb8" }, (n) => 17 * n], [51, 0, 0]],
  [GRAY, [{ mode: "gray-alpha8" }, (n) => [17 * n, 255]], [52, 255]],
  [GRAY, [{ mode: "gray8", maxval: 15 }, (n) => n], [0]],
  [
    [{ mode: "gray8", maxval: 100 }, (n) => 4 * n],
    [{ mode: "gray8" }, (n) => Math.round(10.2 * n)],
    [255],
  ],
  [
    [{ mode: "bilevel" }, (n) => n % 2],
    [{ mode: "rgba8" }, (n) => n % 2 ? [0, 0, 0, 255] : 255],
    [255, 0, 0, 255],
  ],
  [[{ mode: "gray1" }, (n) => n % 2], [{ mode: "bilevel" }, (n) => 1 - n % 2], [1]],
];

Deno.test("repairImage restores an image that was saved in another mode", () => {
  for (const [protectedSpec, savedSpec, burstValue] of CASES) {
    const [original, saved] = [drawImage(protectedSpec), drawImage(savedSpec)];
    const check = protectImage(original, CODE);
    for (
      const [image, errors] of [
        [saved, []],
        [saved.clone().paint(BURST, burstValue), BURST],
      ] as const
    ) {
      const result = repairImage(image, check);
      assert(result.status === (errors.length ? "corrected" : "clean"), `${original}, ${saved}`);
      const reloaded = readImage(writeImage(result.image));
      assertEquals([String(reloaded), reloaded.bytes], [String(original), original.bytes]);
      assertEquals<unknown>(result.errors, errors);
    }
  }
});

Deno.test("repairImage detects damage that only the other mode can represent", () => {
  const blackImage = new Raster({ size, mode: "rgb8" });
  const erased = drawImage([RGBA[0], () => [0, 0, 0, 255]]).paint(BURST, 0);
  const result = repairImage(erased, protectImage(blackImage, CODE));
  assert(result.status === "corrected");
  assertEquals(result.errors, BURST);
});

Deno.test("repairImage treats out-of-range pixels as erasures, and corrects two bursts of them", () => {
  const bursts = [...BURST, [7, 9], [8, 9], [8, 10]];
  const result = repairImage(drawImage(RGBA).paint(bursts, 0), protectImage(drawImage(RGB), CODE));
  assert(result.status === "corrected");
  assertEquals([result.errors, result.image.bytes], [bursts, drawImage(RGB).bytes]);
});

Deno.test("repairImage attributes a failure to the mode only if the conversion may be lossy", () => {
  const check = protectImage(drawImage(RGB), CODE);
  const damagedImage = drawImage(RGBA).paint([[0, 0], [2, 2]], 255);
  assertEquals(repairImage(damagedImage, check), { status: "uncorrectable" });
  const lossySpecs: ImageSpec[] = [
    [{ mode: "gray8" }, (n) => n],
    [{ mode: "palette" }, (n) => [n & 12, 255, 7, 255]],
    [{ mode: "rgb8", maxval: 15 }, () => [0, 15, 0]],
    [{ mode: "uint8" }, (n) => n],
  ];
  for (const image of lossySpecs.map(drawImage)) {
    assertThrows(() => repairImage(image, check), InputError, `the image is ${image}, but`);
  }
});

Deno.test("writeImage drops the chunks of the previous mode, with a warning", () => {
  const extra: Chunk[] = [["iCCP", [1]], ["bKGD", [0, 1, 0, 2, 0, 3]], ["pHYs", Array(9).fill(1)]];
  const pixels = createTable(9, 12, (y, x) => Array(3).fill(17 * ((5 * y + x) % 16)));
  const saved = readImage(createPngFile(pixels, { colorType: 2, depth: 8, extra }));
  const result = repairImage(saved, protectImage(drawImage(GRAY), CODE));
  assert(result.status === "clean");
  const warnings: string[] = [];
  const file = writeImage(result.image, { onWarning: (message) => warnings.push(message) });
  assertEquals(parsePngChunks(file).map(([type]) => type), ["IHDR", "pHYs", "IDAT", "IEND"]);
  assertEquals(
    warnings,
    ["iCCP", "bKGD"].map((type) => `dropped the chunk "${type}", which is for the mode rgb8`),
  );
});

Deno.test("repairImage reports a copy at another maxval as clean for every rounding", () => {
  const roundHalfToEven = (value: number) => Math.round(value) - Number(value % 2 === 0.5);
  const code = designCode({ size: [16, 16], cluster: "box:1x1", effort: "low" });
  for (
    const [sourceMaxval, targetMaxval] of [[100, 255], [200, 255], [254, 255], [7, 10], [255, 1000]]
  ) {
    const createImage = (maxval: number, scaleSample = (n: number) => n) =>
      Raster.from(
        { size: code.size, mode: maxval > 255 ? "gray16" : "gray8", maxval },
        ([y, x]) => scaleSample((16 * y + x) % (sourceMaxval + 1)),
      );
    const check = protectImage(createImage(sourceMaxval), code);
    for (const roundSample of [roundHalfToEven, Math.round, Math.floor, Math.ceil]) {
      const scaleSample = (n: number) => roundSample(n * targetMaxval / sourceMaxval);
      const copy = createImage(targetMaxval, scaleSample);
      assertEquals(
        repairImage(copy, check).status,
        "clean",
        `${sourceMaxval} to ${targetMaxval}, ${roundSample.name}`,
      );
      // The pixel at [0, 3] has level 3.
      for (const level of [2, 4]) {
        const result = repairImage(copy.clone().paint([[0, 3]], scaleSample(level)), check);
        assert(result.status === "corrected");
        assertEquals(
          [result.errors, result.image.bytes],
          [[[0, 3]], createImage(sourceMaxval).bytes],
        );
      }
    }
  }
});

Deno.test("repairImage accepts a maxval that was scaled to 8 bits and then to 16", () => {
  const check = protectImage(drawImage([{ mode: "gray8", maxval: 100 }, (n) => 6 * n]), CODE);
  const copy = drawImage([{ mode: "gray16" }, (n) => 257 * Math.floor(6 * n * 2.55)]);
  assertEquals(repairImage(copy, check).status, "clean");
});

Deno.test("repairImage reports a sample that no rounding yields as damage", () => {
  const check = protectImage(drawImage([{ mode: "gray1" }, () => 0]), CODE);
  const result = repairImage(drawImage([{ mode: "gray8" }, () => 0]).paint(BURST, 1), check);
  assert(result.status === "corrected");
  assertEquals(result.errors, BURST);
});
