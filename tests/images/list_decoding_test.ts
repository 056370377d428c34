/** Errors beyond the guarantee of a `woven` check file. */
import { assert, assertEquals } from "@std/assert";
import { protectImage, Raster, repairImage } from "../../lib/formats.ts";
import { designCode, Random } from "../../lib/mod.ts";

/** No modulus divides these extents, so some subcodes are shorter. */
const size = [151, 203];
const code = designCode({ size, cluster: "box:24x20", construction: "woven", effort: "low" });
const photo = new Raster({ size, mode: "rgb8" });
photo.bytes.set(new Random(1).bytes(photo.bytes.length));
const check = protectImage(photo, code);

const listBoxCells = ([top, left]: number[], [height, width]: number[]) =>
  Array.from({ length: height * width }, (_, i) => [top + Math.floor(i / width), left + i % width]);
const RANDOM_ERRORS = [[0, 0], [77, 5], [150, 202], [3, 190], [120, 60]];

function assertRestores(cells: number[][], mask?: Raster) {
  const result = repairImage(photo.clone().paint(cells, [0, 0, 0]), check, { mask });
  assert(result.status === "corrected");
  assertEquals(result.image.bytes, photo.bytes);
  assertEquals(result.errors.length, cells.length);
}

Deno.test("repairImage corrects two smaller bursts and random errors with a woven code", () => {
  assertRestores([
    ...listBoxCells([10, 20], [14, 11]),
    ...listBoxCells([139, 190], [12, 12]),
    ...RANDOM_ERRORS,
  ]);
});

Deno.test("repairImage corrects random errors beside a uniform burst on a uniform image", () => {
  const blankImage = new Raster({ size, mode: "gray8" });
  const damaged = blankImage.clone().paint([
    ...listBoxCells([40, 50], [20, 17]),
    ...RANDOM_ERRORS.slice(0, 2),
  ], 255);
  const result = repairImage(damaged, protectImage(blankImage, code));
  assert(result.status === "corrected");
  assertEquals(result.image.bytes, blankImage.bytes);
});

Deno.test("repairImage corrects errors outside the mask, and fails on too large a burst", () => {
  const blankImage = new Raster({ size, mode: "gray8" });
  const bursts = [...listBoxCells([10, 20], [14, 11]), ...listBoxCells([100, 150], [12, 12])];
  const damaged = blankImage.clone().paint([...bursts, RANDOM_ERRORS[1]], 255);
  const mask = new Raster({ size, mode: "bilevel" }).paint(bursts, 1);
  assertEquals(repairImage(damaged, protectImage(blankImage, code), { mask }).status, "corrected");
  const uncorrectable = photo.clone().paint(listBoxCells([10, 20], [60, 60]), [0, 0, 0]);
  assertEquals(repairImage(uncorrectable, check).status, "uncorrectable");
});
