import { assert, assertEquals, assertLessOrEqual, assertThrows } from "@std/assert";
import { Buffer } from "node:buffer";
import {
  designImageCode,
  type PixelMode,
  protectImage,
  Raster,
  repairImage,
} from "../../lib/formats.ts";
import { BitGrid, type Cell, designCode, Random } from "../../lib/mod.ts";
import {
  listDiskPixels,
  listLinePixels,
  listRandomSpotPixels,
} from "../../scripts/picture/damage.ts";
import { createTable } from "./samples.ts";

const SIZE = [190, 251];
const IMAGE = new Raster({ size: SIZE, mode: "gray2" });
IMAGE.bytes.set(new Random(1).bytes(IMAGE.bytes.length).map((byte) => byte & 3));
const CODE = designImageCode(IMAGE, { cluster: "box:45x45" });
const CHECK = protectImage(IMAGE, CODE);

/** Inverts `cells`, and returns whether they are corrected. Asserts no miscorrection. */
function isCorrected(cells: Cell[], mask?: BitGrid): boolean {
  const damaged = IMAGE.clone();
  for (const [y, x] of cells) damaged.bytes[y * SIZE[1] + x] = 3 - IMAGE.bytes[y * SIZE[1] + x];
  const result = repairImage(damaged, CHECK, { mask });
  if (result.status === "uncorrectable") return false;
  assertEquals(Buffer.compare(result.image.bytes, IMAGE.bytes), 0);
  assertEquals(result.errors.length, new Set(cells.map(String)).size);
  return true;
}

/** One pixel in each of `tileCount` random tiles. */
function sampleTilePixels(tileCount: number, random: Random): Cell[] {
  const [height, width] = CODE.tiles!.sides;
  const corners = createTable(
    Math.floor(SIZE[0] / height),
    Math.floor(SIZE[1] / width),
    (y, x) => [y, x],
  );
  return random.sample(corners.flat(), tileCount)
    .map(([y, x]) => [y * height + random.below(height), x * width + random.below(width)]);
}

Deno.test("repairImage corrects errors of any shape with a code for a large burst", () => {
  const random = new Random(2);
  for (
    const cells of [
      [...listDiskPixels([101, 203], 45), [3, 3]],
      [...listDiskPixels([0, 0], 22), ...listDiskPixels([168, 229], 22)],
      listLinePixels([[5, 9], [120, 160]], 2),
      listRandomSpotPixels(SIZE, { spotCount: 50, maxDiameter: 3, random }),
      listLinePixels([[189, 0], [189, 250]], 1),
    ]
  ) assert(isCorrected(cells));
});

Deno.test("repairImage corrects exactly tiles.count tiles, and never miscorrects", () => {
  const [random, { count: tileCount }] = [new Random(3), CODE.tiles!];
  assert(isCorrected(sampleTilePixels(tileCount, random)));
  for (const excessCount of [1, 2, tileCount, 5 * tileCount]) {
    assert(!isCorrected(sampleTilePixels(tileCount + excessCount, random)));
  }
  // A codeword, alone or with one error, decodes as no error or as that error.
  const codeword = CODE.encodeBits([1]).ones();
  assert(!isCorrected(codeword) && !isCorrected([...codeword, [50, 50]]));
});

Deno.test("repairImage corrects two erased tiles in place of one erroneous tile", () => {
  const [random, { count: tileCount }] = [new Random(4), CODE.tiles!];
  const createMask = (cells: Cell[]) => new BitGrid(SIZE).flipAll(cells);
  const twoBursts = [[3, 3], [103, 199]].flatMap(([top, left]) =>
    createTable(45, 45, (y, x) => [top + y, left + x]).flat()
  );
  assertEquals(
    [isCorrected(twoBursts), isCorrected(twoBursts, createMask(twoBursts))],
    [false, true],
  );
  const cells = sampleTilePixels(tileCount + 20, random);
  assertEquals(
    [40, 39].map((markedCount) => isCorrected(cells, createMask(cells.slice(0, markedCount)))),
    [
      true,
      false,
    ],
  );
});

Deno.test("designImageCode accepts up to 10% more check bits to correct any shape", () => {
  const image = new Raster({ size: [200, 200], mode: "bilevel" });
  const anyShapeFlags = [1, 17, 37, 61].map((side) => {
    const cluster = `box:${side}x${side}`;
    const code = designImageCode(image, { cluster });
    const minCheckBits = designCode({ size: image.size, cluster, effort: "low" }).checkBits;
    // Tiles of 4×4 fit this array, and a burst of side 4k + 1 overlaps (k + 1)² of them.
    const tiledCheckBits = 2 * 16 * Math.ceil((side + 3) / 4) ** 2;
    const isAnyShape = String(code.tiles?.classes) === "1,1";
    assertLessOrEqual(code.checkBits, isAnyShape ? 1.1 * minCheckBits : minCheckBits);
    assert(isAnyShape || tiledCheckBits > 1.1 * minCheckBits, cluster);
    return isAnyShape;
  });
  assertEquals([anyShapeFlags[0], anyShapeFlags.at(-1)], [false, true]);
});

Deno.test("designImageCode keeps the default check file between 4% and 5% of the pixel bytes", () => {
  const cases: [size: number[], mode: PixelMode, bytes: number][] = [
    [[97, 131], "rgb8", 38_121],
    [[601, 803], "bilevel", 60_326],
    [[90, 70], "rgba16", 50_400],
    [[1, 40_000], "gray8", 40_000],
    [[30_011], "int16", 60_022],
    [[120, 90, 3], "uint8", 32_400],
    [[9, 11, 13, 15], "float32", 77_220],
  ];
  // At these sizes the other fields use much of the budget, so one extra byte would exceed it.
  for (let columnCount = 100; columnCount < 120; columnCount += 2) {
    cases.push([[101, columnCount], "gray8", 101 * columnCount]);
  }
  for (const [size, mode, bytes] of cases) {
    const image = new Raster({ size, mode });
    image.bytes.set(
      new Random(5).bytes(image.bytes.length).map((b) => mode === "bilevel" ? b & 1 : b),
    );
    const { length } = protectImage(image, designImageCode(image));
    assert(length > 0.04 * bytes && length <= 0.05 * bytes, `${image}: ${length}`);
  }
});

Deno.test("designImageCode corrects one pixel in an image too small for 5%", () => {
  for (const size of [[1, 1], [1, 2], [3, 3], [40, 50]]) {
    const image = new Raster({ size, mode: "rgb8" });
    const check = protectImage(image, designImageCode(image));
    assertLessOrEqual(check.length, 700);
    assertEquals(
      repairImage(image.paint([size.map((side) => side - 1)], 9), check).status,
      "corrected",
    );
  }
});

Deno.test("designImageCode ignores no option", () => {
  assertThrows(() => designImageCode(IMAGE, { maxWeight: 3 }), RangeError, "given with maxWeight");
  assertThrows(() => designImageCode(IMAGE, { detect: "any:2" } as never), TypeError, "detect");
  const smallImage = new Raster({ size: [2, 9], mode: "gray8" });
  assertEquals(designImageCode(smallImage, { cluster: "box:1x3", maxWeight: 2 }).maxWeight, 2);
});
