import { assert, assertEquals, assertLessOrEqual, assertThrows } from "@std/assert";
import { Buffer } from "node:buffer";
import { PNG } from "pngjs";
import { getMarkedPixels } from "../../lib/images/mask.ts";
import {
  DamagedDataError,
  designImageCode,
  protectImage,
  Raster,
  readImage,
  repairImage,
  writeImage,
} from "../../lib/formats.ts";
import { designCode } from "../../lib/mod.ts";
import { type Chunk, createPngFile, createTable, editCheckFields, toBigEndian } from "./samples.ts";

const [ROW_COUNT, COLUMN_COUNT] = [9, 12];
const CODE = designCode({ size: [ROW_COUNT, COLUMN_COUNT], cluster: "box:2x2", effort: "low" });
const BURST = [[3, 4], [4, 5]];
/** Each pixel is one of four colors. Color 1 is the transparent one. */
const INDICES = createTable(ROW_COUNT, COLUMN_COUNT, (y, x) => (5 * y + x) % 4);
const COLORS = [[0, 0, 0], [10, 20, 30], [10, 20, 31], [255, 0, 7]];
const countPixels = (index: number) => INDICES.flat().filter((n) => n === index).length;

function createPng(
  colors: number[][],
  colorType: number,
  { depth = 8, key = [] as number[] } = {},
) {
  const extra: Chunk[] = key.length ? [["tRNS", key.flatMap((n) => toBigEndian(n, 2))]] : [];
  return createPngFile(INDICES.map((row) => row.map((n) => colors[n])), {
    colorType,
    depth,
    extra,
  });
}

function createPalettePng(alphas: number[]) {
  const extra: Chunk[] = [["PLTE", COLORS.flat()]];
  if (alphas.length > 0) extra.push(["tRNS", alphas]);
  return createPngFile(INDICES.map((row) => row.map((n) => [n])), {
    colorType: 3,
    depth: 2,
    extra,
  });
}

const addAlpha = (colors: number[][], maxAlpha = 255) =>
  colors.map((color, n) => [...color, n === 1 ? 0 : maxAlpha]);
const OPAQUE_RGB = createPng(COLORS, 2);
const KEYED_RGB = createPng(COLORS, 2, { key: COLORS[1] });
const RGBA = createPng(addAlpha(COLORS), 6);
const PALETTE = createPalettePng([255, 0]);
/** Files that all display the same. */
const EQUIVALENT_FILES = [
  KEYED_RGB,
  RGBA,
  PALETTE,
  createPng(addAlpha(COLORS.with(1, [9, 9, 9])), 6),
  createPng(COLORS.with(1, [9, 9, 9]), 2, { key: [9, 9, 9] }),
  createPng(COLORS.map((color) => color.map((n) => 257 * n)), 2, {
    depth: 16,
    key: [2570, 5140, 7710],
  }),
];

/** The RGBA samples that pngjs displays, with zeros for a transparent pixel. */
function renderPng(file: Uint8Array) {
  const { data } = PNG.sync.read(Buffer.from(file));
  return [...data].map((sample, i) => data[i | 3] ? sample : 0);
}

/** A check file that does not record `colorKey`. */
const protectWithoutKey = (file: Uint8Array) =>
  editCheckFields(protectImage(readImage(file), CODE), { colorKey: undefined });

function assertRestored(
  copy: Uint8Array | Raster,
  original: Uint8Array,
  { errorCount = 0, check = protectImage(readImage(original), CODE) } = {},
) {
  const result = repairImage(copy instanceof Raster ? copy : readImage(copy), check);
  assert(result.status !== "uncorrectable");
  assertEquals(result.status, errorCount > 0 ? "corrected" : "clean");
  assertEquals(result.errors.length, errorCount);
  assertEquals(result.image.bytes, readImage(original).bytes);
  assertEquals(renderPng(writeImage(result.image)), renderPng(original));
}

Deno.test("repairImage reports a copy that displays the same transparency as clean", () => {
  for (const original of EQUIVALENT_FILES) {
    for (const copy of EQUIVALENT_FILES) assertRestored(copy, original);
  }
});

Deno.test("repairImage accepts a gray-alpha copy of a keyed gray image of every depth", () => {
  for (const depth of [1, 2, 4, 8, 16]) {
    const levels = [0, 1, depth > 1 ? 2 : 0, depth > 1 ? 2 ** depth - 1 : 0];
    const original = createPng(levels.map((n) => [n]), 0, { depth, key: [1] });
    const scaledLevels = levels.map((n) => [n * 65535 / (2 ** depth - 1)]);
    assertRestored(createPng(addAlpha(scaledLevels, 65535), 4, { depth: 16 }), original);
  }
});

Deno.test("repairImage masks a color key to the depth of the image", () => {
  assertRestored(createPng(COLORS, 2, { key: [0x10a, 0xff14, 30] }), KEYED_RGB);
});

Deno.test("repairImage reports tRNS in a copy of an opaque image as damage", () => {
  const opaqueRgba = createPng(COLORS.map((color) => [...color, 255]), 6);
  for (const original of [OPAQUE_RGB, opaqueRgba, createPalettePng([])]) {
    for (const copy of [KEYED_RGB, PALETTE]) {
      assertRestored(copy, original, { errorCount: countPixels(1) });
    }
    assertRestored(createPng(COLORS, 2, { key: [1, 1, 1] }), original);
  }
});

Deno.test("repairImage restores a lost or changed color key", () => {
  const ppm = new Raster(
    { size: CODE.size, mode: "rgb8", style: { netpbm: true } },
    readImage(OPAQUE_RGB).bytes,
  );
  for (const original of [KEYED_RGB, RGBA, PALETTE]) {
    for (const copy of [OPAQUE_RGB, createPalettePng([]), ppm]) {
      assertRestored(copy, original, { errorCount: countPixels(1) });
    }
    for (
      const copy of [createPng(COLORS, 2, { key: COLORS[2] }), createPalettePng([255, 255, 0])]
    ) {
      assertRestored(copy, original, { errorCount: countPixels(1) + countPixels(2) });
    }
  }
});

Deno.test("repairImage corrects a burst in a keyed image, with or without a recorded key", () => {
  for (const check of [protectImage(readImage(KEYED_RGB), CODE), protectWithoutKey(KEYED_RGB)]) {
    for (const copy of [KEYED_RGB, RGBA, PALETTE]) {
      assertRestored(copy, KEYED_RGB, { check });
      // The first pixel of BURST is opaque, and the second is transparent.
      assertRestored(readImage(copy).paint(BURST, 255), KEYED_RGB, { check, errorCount: 2 });
    }
    assertRestored(readImage(RGBA).paint([BURST[0]], 0), KEYED_RGB, { check, errorCount: 1 });
  }
});

Deno.test("repairImage restores erased pixels as opaque without a recorded key", () => {
  const check = protectWithoutKey(OPAQUE_RGB);
  const rgba = readImage(createPng(COLORS.map((color) => [...color, 255]), 6));
  assertRestored(rgba.clone().paint(BURST, 0), OPAQUE_RGB, { check, errorCount: 2 });
  const erased = rgba.clone().paint([[0, 1]], [...COLORS[1], 0]);
  assertRestored(erased, OPAQUE_RGB, { check, errorCount: 1 });
});

Deno.test("repairImage opens the stored check files of a keyed image", () => {
  const readFixture = (name: string) =>
    Deno.readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
  const original = readFixture("keyed.png");
  const [withKey, withoutKey] = ["keyed.v3.check", "keyed_without_key.v3.check"]
    .map((name) => new TextDecoder().decode(readFixture(name)));
  assertRestored(OPAQUE_RGB, original, { check: withKey, errorCount: countPixels(1) });
  for (const check of [withKey, withoutKey]) {
    assertRestored(readImage(RGBA).paint(BURST, 255), original, { check, errorCount: 2 });
  }
});

Deno.test("repairImage rejects a malformed colorKey field", () => {
  const image = readImage(KEYED_RGB);
  for (const colorKey of ["0a14", "0a141g", 7, null]) {
    const check = editCheckFields(protectImage(image, CODE), { colorKey });
    assertThrows(() => repairImage(image, check), DamagedDataError, "colorKey");
  }
});

Deno.test("getMarkedPixels reads a mask with a color key as a layer", () => {
  const expected = INDICES.flatMap((row, y) => row.flatMap((n, x) => n === 1 ? [] : [[y, x]]));
  assertEquals(getMarkedPixels(readImage(KEYED_RGB), CODE.size).ones(), expected);
});

Deno.test("protectImage stays within the default size limit with the longest color key", () => {
  const chunks = [{ type: "tRNS", data: new Uint8Array(6).fill(255) }];
  const image = new Raster({ size: [90, 90], mode: "rgb16", style: { chunks } });
  const code = designImageCode(image);
  const { syndromes, ...fields } = JSON.parse(protectImage(image, code));
  const longestSyndromes = syndromes.map(() => "A".repeat(4 * Math.ceil(code.syndromeBits / 24)));
  const length = JSON.stringify({ ...fields, syndromes: longestSyndromes }).length + 1;
  assertEquals(fields.colorKey, "ffffffffffff");
  assertLessOrEqual(length, 0.05 * image.bytes.length);
});
