import { assertEquals, assertThrows } from "@std/assert";
import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { InputError, Raster, readImage, writeImage } from "../../lib/formats.ts";
import { Random } from "../../lib/mod.ts";
import {
  assemblePng,
  type Chunk,
  concatBytes,
  createPngFile,
  createTable,
  encodeLatin1,
  parsePngChunks,
  toBigEndian,
} from "./samples.ts";

const FORMS: [name: string, colorType: number, samples: number, depths: number[]][] = [
  ["gray", 0, 1, [1, 2, 4, 8, 16]],
  ["rgb", 2, 3, [8, 16]],
  ["palette", 3, 1, [1, 2, 4, 8]],
  ["gray-alpha", 4, 2, [8, 16]],
  ["rgba", 6, 4, [8, 16]],
];

function renderPng(file: Uint8Array): number[] {
  return [...PNG.sync.read(Buffer.from(file), { skipRescale: true }).data];
}

function listMetadataChunks(file: Uint8Array): Chunk[] {
  return parsePngChunks(file).map(([type, data]) => [type, type === "IDAT" ? [] : data]);
}

for (const [name, colorType, samples, depths] of FORMS) {
  Deno.test(`readImage and writeImage round-trip PNG ${name} at every depth, interlaced or not`, () => {
    const random = new Random(colorType);
    for (const depth of depths) {
      const colors = createTable(colorType === 3 ? 2 ** depth : 0, 4, () => random.below(256));
      const extra: Chunk[] = colorType !== 3 ? [] : [
        ["PLTE", colors.flatMap((color) => color.slice(0, 3))],
        ["tRNS", colors.map((color) => color[3])],
      ];
      for (const [rowCount, columnCount] of [[1, 1], [3, 2], [2, 5], [11, 19]]) {
        const samplePixel = (): number[] =>
          createTable(1, samples, () => random.below(2 ** depth))[0];
        const pixels = createTable(rowCount, columnCount, samplePixel);
        for (const interlaced of [false, true]) {
          const file = createPngFile(pixels, { colorType, depth, interlaced, extra });
          const image = readImage(file);
          assertEquals(image.mode as string, colorType === 3 ? name : name + depth);
          assertEquals(
            createTable(rowCount, columnCount, (y, x) => image.get([y, x])),
            colorType === 3 ? pixels.map((row) => row.map(([i]) => colors[i])) : pixels,
          );
          assertEquals(renderPng(writeImage(image)), renderPng(file));
          assertEquals(listMetadataChunks(writeImage(image)), listMetadataChunks(file));
        }
      }
    }
  });
}

Deno.test("readImage undoes each of the five filters, as pngjs applies them", () => {
  const random = new Random(5);
  // A small sample range causes many ties, which the Paeth filter must break in the specified order.
  for (const mask of [0x03, 0xff]) {
    const data = Buffer.from(random.bytes(4 * 20 * 30).map((byte) => byte & mask));
    for (const filterType of [0, 1, 2, 3, 4] as const) {
      const file = PNG.sync.write({ width: 30, height: 20, data }, { filterType });
      const image = readImage(file);
      assertEquals([[...image.bytes], renderPng(writeImage(image))], [[...data], [...data]]);
    }
  }
});

Deno.test("writeImage compresses a large image well, whether noisy or repetitive", () => {
  const noise = new Random(6).bytes(1100 * 1000).map((byte) => byte & 15);
  const compressionRatios = [noise, noise.map((_, i) => noise[i % 3000])].map((bytes) => {
    const file = writeImage(new Raster({ size: [1100, 1000], mode: "gray8" }, bytes));
    assertEquals(Buffer.compare(readImage(file).bytes, bytes), 0);
    return file.length / bytes.length;
  });
  assertEquals(
    [compressionRatios[0] < 0.6, compressionRatios[1] < 0.05],
    [true, true],
    String(compressionRatios),
  );
});

Deno.test("writeImage preserves the color key and the chunks that remain valid", () => {
  const extra: Chunk[] = [
    ["gAMA", toBigEndian(45455, 4)],
    ["tRNS", [0, 7, 0, 8, 0, 9]],
    ["prVt", [1]],
    ["iDOT", [2]],
  ];
  const chunks = parsePngChunks(
    createPngFile([[[7, 8, 9], [1, 2, 3]]], { colorType: 2, depth: 8, extra }),
  );
  const file = assemblePng(chunks.toSpliced(-1, 0, ["tEXt", encodeLatin1("Title\0Two pixels")]));
  const image = readImage(file);
  assertEquals([...image.bytes], [7, 8, 9, 1, 2, 3]);
  assertEquals(
    listMetadataChunks(writeImage(image)),
    listMetadataChunks(file).filter(([t]) => t !== "iDOT"),
  );
});

/** A file read and written again, with the warnings of each step. */
function roundTrip(file: Uint8Array, transformImage = (image: Raster) => image) {
  const [reading, writing]: string[][] = [[], []];
  const image = readImage(file, { onWarning: (message) => reading.push(message) });
  const copy = writeImage(transformImage(image), { onWarning: (message) => writing.push(message) });
  return { image, reading, writing, types: parsePngChunks(copy).map(([type]) => type).join(" ") };
}

Deno.test("readImage warns of a damaged ancillary chunk, and writeImage drops it", () => {
  const extra: Chunk[] = [["tEXt", encodeLatin1("Title\0Two")], ["gAMA", toBigEndian(45455, 4)]];
  const file = createPngFile([[[1], [2]]], { colorType: 0, depth: 8, extra });
  const intact = roundTrip(file);
  assertEquals(
    [intact.reading, intact.writing, intact.types],
    [[], [], "IHDR tEXt gAMA IDAT IEND"],
  );
  const start = Buffer.from(file).indexOf("tEXt");
  for (let offset = start; offset < start + 4 + 9 + 4; offset++) {
    const damaged = file.with(offset, file[offset] ^ 0x40);
    const { image, reading, writing, types } = roundTrip(damaged);
    const type = JSON.stringify(String.fromCharCode(...damaged.subarray(start, start + 4)));
    assertEquals([[...image.bytes], types], [[1, 2], "IHDR gAMA IDAT IEND"]);
    assertEquals(reading, [`the PNG chunk ${type} fails its CRC; it holds no pixels`]);
    assertEquals(writing, [`dropped the chunk ${type}, which fails its CRC`]);
  }
  const shortenedFile = concatBytes(file.subarray(0, start + 6), file.subarray(start + 7));
  assertThrows(() => readImage(shortenedFile), InputError, 'CRC of its chunk "tEXt"');
});

Deno.test("readImage keeps a palette's tRNS chunk even if it fails its CRC", () => {
  const extra: Chunk[] = [["PLTE", [5, 6, 7]], ["tRNS", [8]]];
  const file = createPngFile([[[0]]], { colorType: 3, depth: 1, extra });
  const crcOffset = Buffer.from(file).indexOf("tRNS") + 5;
  const { image, reading } = roundTrip(file.with(crcOffset, ~file[crcOffset]));
  assertEquals([...image.bytes], [5, 6, 7, 8]);
  assertEquals(reading, ['the PNG chunk "tRNS" fails its CRC; the transparency may be incorrect']);
});

Deno.test("writeImage warns of the data that it omits from a PNG", () => {
  const extra: Chunk[] = [["PLTE", [1, 1, 1]], ["bKGD", [0]], ["iDOT", [2]], ["iDOT", [3]]];
  const file = concatBytes(createPngFile([[[0]]], { colorType: 3, depth: 1, extra }), [1, 2, 3]);
  const { reading, writing, types } = roundTrip(file, (image) => image.paint([[0, 0]], 255));
  assertEquals([reading, types], [[], "IHDR PLTE IDAT IEND"]);
  assertEquals(writing, [
    'dropped the chunk "iDOT", which is not safe to copy once pixels change',
    "dropped the 3 bytes after the image",
    'dropped the chunk "bKGD", which is for the old palette',
  ]);
});

Deno.test("writeImage adds a missing color to the palette", () => {
  const extra: Chunk[] = [["PLTE", [1, 1, 1, 2, 2, 2]], ["bKGD", [1]]];
  const image = readImage(createPngFile([[[0], [1], [0]]], { colorType: 3, depth: 1, extra }));
  const paintPixel = (x: number): Uint8Array => writeImage(image.clone().paint([[0, x]], 9));
  const [firstColor, secondColor, paintedColor] = [[1, 1, 1, 255], [2, 2, 2, 255], [9, 9, 9, 9]];
  const depthOffset = 24;
  assertEquals(
    [paintPixel(1)[depthOffset], renderPng(paintPixel(1))],
    [1, [...firstColor, ...paintedColor, ...firstColor]],
  );
  assertEquals(
    [paintPixel(2)[depthOffset], renderPng(paintPixel(2))],
    [2, [...firstColor, ...secondColor, ...paintedColor]],
  );
  assertEquals(parsePngChunks(paintPixel(1)).map(([t]) => t), [
    "IHDR",
    "PLTE",
    "tRNS",
    "IDAT",
    "IEND",
  ]);
  const tooManyColors = Raster.from(
    { size: [2, 200], mode: "palette" },
    ([y, x]) => [y, x, 0, 255],
  );
  assertThrows(() => writeImage(tooManyColors), RangeError, "use rgba8");
});

Deno.test("readImage takes an index past the palette as black, so it can be repaired", () => {
  const file = createPngFile([[[0], [3]]], {
    colorType: 3,
    depth: 2,
    extra: [["PLTE", [5, 6, 7]]],
  });
  assertEquals([...readImage(file).bytes], [5, 6, 7, 255, 0, 0, 0, 255]);
});

Deno.test("readImage reports the defect in a PNG file", () => {
  const validFile = createPngFile([[[1], [2]]], { colorType: 0, depth: 8 });
  const createSquarePng = (side: number, lines: ArrayLike<number>, form = [8, 0]): Uint8Array =>
    assemblePng([
      ["IHDR", concatBytes(toBigEndian(side, 4), toBigEndian(side, 4), form, [0, 0, 1])],
      ["IDAT", deflateSync(Uint8Array.from(lines))],
      ["IEND", []],
    ]);
  const insertChunk = (type: string): Uint8Array =>
    assemblePng(parsePngChunks(validFile).toSpliced(1, 0, [type, []]));
  const cases: [Uint8Array, string][] = [
    [validFile.subarray(0, validFile.length - 13), "truncated"],
    [validFile.with(43, validFile[43] ^ 1), 'CRC of its chunk "IDAT"'],
    [createSquarePng(100_000, [0]), "above the limit"],
    [createSquarePng(10_000, [0]), "too short for the 10000 rows"],
    [createSquarePng(2, [0, 0]), "does not hold exactly"],
    [createSquarePng(1, new Uint8Array(100_000)), "does not inflate to the 1 rows"],
    [createSquarePng(1, [9, 0]), "invalid filter type 9"],
    [createSquarePng(1, [0, 0], [4, 2]), "color type 2 at depth 4"],
    [createSquarePng(1, [0, 0], [8, 3]), "lacks its palette"],
    [insertChunk("acTL"), "animated"],
    [insertChunk("CgBI"), '"CgBI"'],
  ];
  for (const [bytes, message] of cases) assertThrows(() => readImage(bytes), InputError, message);
});
