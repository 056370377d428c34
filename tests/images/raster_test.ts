import { assertEquals, assertThrows } from "@std/assert";
import { type PixelMode, Raster, writeImage } from "../../lib/formats.ts";

Deno.test("Raster stores samples most significant byte first, in two's complement", () => {
  const image = Raster.from({ size: [3], mode: "int16" }, ([x]) => [-2, 258, -32768][x]);
  assertEquals([...image.bytes], [255, 254, 1, 2, 128, 0]);
  assertEquals([image.get([0]), image.get([2])], [[-2], [-32768]]);
  const uint64Image = new Raster({ size: [1], mode: "uint64" }).paint([[0]], 2n ** 64n - 2n);
  assertEquals([...uint64Image.bytes], [255, 255, 255, 255, 255, 255, 255, 254]);
});

Deno.test("Raster rejects invalid values, and remains unchanged", () => {
  const image = new Raster({ size: [2, 2], mode: "rgb8" });
  assertThrows(() => image.paint([[0, 0]], 256), RangeError, "from 0 to 255 (got");
  assertThrows(() => image.paint([[0, 0]], 0.5), RangeError, "0.5");
  assertThrows(() => image.paint([[0, 0]], [1, 2]), RangeError, "3 integers");
  assertThrows(() => image.paint([[0, 0], [2, 0]], 1), RangeError, "no cell [2,0]");
  assertEquals(image.bytes, new Uint8Array(12));
  assertThrows(() => new Raster(image, new Uint8Array(4)), RangeError, "12 bytes");
  assertThrows(() => new Raster({ size: [2, 2, 2], mode: "rgb8" }), RangeError, "rows and columns");
  assertThrows(() => new Raster({ size: [2], mode: "L" as PixelMode }), RangeError, "gray8");
  const outOfRange = new Raster({ size: [1, 1], mode: "bilevel" }, Uint8Array.of(255));
  assertThrows(() => writeImage(outOfRange), RangeError, "to 1 in mode bilevel (got 255)");
});

Deno.test("Raster stores floating-point samples in IEEE 754 format", () => {
  const complexImage = new Raster({ size: [1], mode: "complex64" }).paint([[0]], [1.5, -Infinity]);
  assertEquals([...complexImage.bytes], [0x3f, 0xc0, 0, 0, 0xff, 0x80, 0, 0]);
  assertEquals(complexImage.get([0]), [1.5, -Infinity]);
  assertEquals(Raster.from({ size: [2], mode: "float64" }, ([x]) => x / 10).get([1]), [0.1]);
  assertThrows(() => complexImage.paint([[0]], [1]), RangeError, "2 numbers");
  assertThrows(() => new Raster({ size: [1], mode: "float128" }).get([0]), RangeError, "bytes");
});

Deno.test("Raster stores float16 as IEEE 754 binary16", () => {
  const image = Raster.from({ size: [3], mode: "float16" }, ([x]) => [-2, 0.1, 65520][x]);
  assertEquals([...image.bytes], [0xc0, 0, 0x2e, 0x66, 0x7c, 0]);
  assertEquals([image.get([0]), image.get([2])], [[-2], [Infinity]]);
});
