import { assert, assertEquals, assertThrows } from "@std/assert";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { MODES } from "../../lib/images/modes.ts";
import {
  DamagedDataError,
  designImageCode,
  InputError,
  type PixelForm,
  type PixelMode,
  protectImage,
  Raster,
  readImage,
  repairImage,
  writeImage,
} from "../../lib/formats.ts";
import { BitGrid, designCode, type Progress, Random, randomError } from "../../lib/mod.ts";
import {
  createNpy,
  createPngFile,
  createTable,
  editCheckFields,
  encodeLatin1,
  formatNpyDictionary,
} from "./samples.ts";

const CODE = designCode({ size: [13, 21], cluster: "box:2x3", effort: "low" });

function createNoise(mode: PixelMode, random: Random, size = CODE.size): Raster {
  const { channels: channelCount, depth, signed, float, pixelBytes } = MODES[mode];
  if (float) return new Raster({ size, mode }, random.bytes(size[0] * size[1] * pixelBytes));
  const sampleValue = (): bigint => random.bits(depth) - (signed ? 1n << BigInt(depth - 1) : 0n);
  return Raster.from({ size, mode }, () => Array.from({ length: channelCount }, sampleValue));
}

function sha256(data: Uint8Array | string): string {
  return createHash("sha256").update(data).digest("hex");
}

Deno.test("repairImage corrects a burst in every mode, and reports its pixels", () => {
  const random = new Random(1);
  for (const mode of Object.keys(MODES) as PixelMode[]) {
    const image = createNoise(mode, random);
    const check = protectImage(image, CODE);
    const { depth, pixelBytes } = MODES[mode];
    for (const cells of [[[0, 0]], [[11, 18], [12, 20]], randomError(CODE, random)]) {
      const corrupted = image.clone();
      for (const [y, x] of cells) {
        for (let i = 0; i < pixelBytes; i++) {
          const mask = 1 + random.below(2 ** Math.min(depth, 8) - 1);
          corrupted.bytes[(21 * y + x) * pixelBytes + i] ^= mask;
        }
      }
      const snapshot = corrupted.bytes.slice();
      const result = repairImage(corrupted, check);
      assert(result.status === "corrected", mode);
      assertEquals(
        [result.errors, result.image.bytes, corrupted.bytes],
        [cells, image.bytes, snapshot],
      );
    }
  }
});

Deno.test("repairImage corrects a cluster in three dimensions", () => {
  const code = designCode({ size: [5, 6, 7], cluster: "lee:1", effort: "low" });
  const image = createNoise("int32", new Random(2), code.size);
  const cells = [[1, 2, 3], [2, 2, 2], [2, 3, 3]];
  const result = repairImage(image.clone().paint(cells, -1), protectImage(image, code));
  assert(result.status === "corrected");
  assertEquals([result.errors, result.image.bytes], [cells, image.bytes]);
});

Deno.test("protectImage writes the fields that the specification describes", () => {
  for (const mode of ["gray2", "gray-alpha16"] as const) {
    const image = createNoise(mode, new Random(3));
    const check = protectImage(image, CODE);
    const { channels: channelCount, depth } = MODES[mode];
    const syndromes = createTable(channelCount, depth, (channel, bit) => {
      const grid = new BitGrid(CODE.size);
      createTable(
        13,
        21,
        (y, x) => grid.set([y, x], image.get([y, x])[channel] >> depth - 1 - bit & 1),
      );
      let bytes = "";
      for (let remainingBits = CODE.syndrome(grid); remainingBits > 0n; remainingBits /= 256n) {
        bytes = String.fromCharCode(Number(remainingBits % 256n)) + bytes;
      }
      return btoa(bytes);
    }).flat();
    const fields = { format: "burstcodes-check", version: 3, mode, code: CODE.toJSON(), syndromes };
    const key = mode === "gray2" && { colorKey: "" };
    const expected = editCheckFields("{}", { ...fields, ...key, pixels: sha256(image.bytes) });
    assertEquals(JSON.parse(check), JSON.parse(expected));
  }
});

Deno.test("repairImage returns no image for an uncorrectable error", () => {
  const image = new Raster({ size: CODE.size, mode: "gray8" });
  const check = protectImage(image, CODE);
  const codeword = CODE.encodeBits([1]);
  const damagedImages = [
    image.clone().paint(createTable(5, 5, (y, x) => [y, x]).flat(), 255),
    image.clone().paint([[0, 0], [9, 9]], 1),
    // These two decode as no error and as a correctable one; only the digest detects them.
    image.clone().paint(codeword.ones(), 1),
    image.clone().paint(codeword.flipAll([[5, 5]]).ones(), 1),
  ];
  for (const corrupted of damagedImages) {
    assertEquals(repairImage(corrupted, check), { status: "uncorrectable" });
  }
});

Deno.test("repairImage decodes each plane independently", () => {
  const image = new Raster({ size: CODE.size, mode: "gray8" });
  const corrupted = image.clone().paint([[0, 0]], 1).paint([[9, 9]], 2);
  const result = repairImage(corrupted, protectImage(image, CODE));
  assert(result.status === "corrected");
  assertEquals([result.errors, result.image.bytes], [[[0, 0], [9, 9]], image.bytes]);
});

Deno.test("repairImage reports a resaved image with the same pixels as clean", () => {
  const code = designCode({ size: [2, 3], cluster: "box:1x1", effort: "low" });
  const pixels = createTable(2, 3, (y, x) => [(x + y) % 2]);
  const pairs = [
    [encodeLatin1("P1 3 2 010 101"), encodeLatin1("P4 3 2 \x5f\xa0")],
    [
      createPngFile(pixels, { colorType: 0, depth: 4 }),
      createPngFile(pixels, { colorType: 0, depth: 4, interlaced: true }),
    ],
    [
      createPngFile(pixels, { colorType: 3, depth: 1, extra: [["PLTE", [1, 2, 3, 4, 5, 6]]] }),
      createPngFile(pixels.toReversed(), {
        colorType: 3,
        depth: 8,
        extra: [["PLTE", [4, 5, 6, 1, 2, 3]]],
      }),
    ],
    [
      createNpy(formatNpyDictionary("<u2", "(2, 3)"), [1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6, 0]),
      createNpy(
        formatNpyDictionary(">u2", "(2, 3)", true),
        [0, 1, 0, 4, 0, 2, 0, 5, 0, 3, 0, 6],
        2,
      ),
    ],
  ];
  for (const [first, second] of pairs) {
    const check = protectImage(readImage(first), code);
    assertEquals(repairImage(readImage(second), check).status, "clean");
  }
});

Deno.test("repairImage and protectImage report both sides of a size or mode mismatch", () => {
  const check = protectImage(createNoise("rgb8", new Random(4)), CODE);
  const transposed = new Raster({ size: [21, 13], mode: "rgb8" });
  for (const mismatchedImage of [transposed, new Raster({ size: CODE.size, mode: "rgba8" })]) {
    const message = `is ${mismatchedImage}, but the check file is for 13x21 rgb8`;
    assertThrows(() => repairImage(mismatchedImage, check), InputError, message);
  }
  assertThrows(
    () => protectImage(transposed, CODE),
    RangeError,
    "for 13x21 and the image is 21x13",
  );
});

Deno.test("repairImage accepts a reformatted check file, and rejects a damaged or newer one", () => {
  const image = new Raster({ size: CODE.size, mode: "gray1" });
  const check = protectImage(image, CODE);
  const corrupted = image.clone().paint([[3, 3]], 1);
  const reorderedFields = Object.fromEntries(Object.entries(JSON.parse(check)).reverse());
  const resavedFiles = [
    `\ufeff${check}`,
    Buffer.from(`\ufeff${check.replaceAll("\n", "\r\n")}`, "utf16le"),
    JSON.stringify(reorderedFields, null, "\t"),
  ];
  for (const file of resavedFiles) assertEquals(repairImage(corrupted, file).status, "corrected");
  const fileWithoutBom = Buffer.from(check, "utf16le");
  assertThrows(() => repairImage(corrupted, fileWithoutBom), DamagedDataError, "byte-order mark");
  const damagedFiles = [
    check.replace('[""]', '["AQ=="]'),
    check.replace("burstcodes-check", "burstcodes-chock"),
    ...[0, 9, 100].map((length) => check.slice(0, length)),
    ...[
      { mode: "gray3" },
      { syndromes: [] },
      { syndromes: ["f".repeat(100)] },
      { syndromes: ["A Q=="] },
      { syndromes: [0] },
      { version: 2, syndromes: ["AQ=="] },
      { pixels: "" },
      { code: null },
      { version: 0 },
      { maxval: 1 },
    ].map((changes) => editCheckFields(check, changes)),
  ];
  for (const file of damagedFiles) {
    assertThrows(() => repairImage(corrupted, file), DamagedDataError, "the check file is damaged");
  }
  assertThrows(() => repairImage(corrupted, JSON.stringify(CODE)), InputError, "is not one");
  assertThrows(
    () => repairImage(corrupted, editCheckFields(check, { version: 4 })),
    InputError,
    "version 4",
  );
});

Deno.test("protectImage omits the default maxval", () => {
  const getStoredMaxval = (form: PixelForm): unknown =>
    JSON.parse(protectImage(new Raster({ size: CODE.size, ...form }), CODE)).maxval;
  assertEquals([255, 254].map((maxval) => getStoredMaxval({ mode: "rgb8", maxval })), [
    undefined,
    254,
  ]);
});

Deno.test("protectImage and repairImage report each plane", () => {
  const image = new Raster({ size: CODE.size, mode: "gray2" });
  const reports: string[] = [];
  const onProgress = ({ task, fraction }: Progress) => reports.push(`${task} ${fraction}`);
  const check = protectImage(image, CODE, { onProgress });
  repairImage(image.paint([[1, 1]], 3), check, { onProgress });
  assertEquals(
    reports.filter((report) => /^(protect|repair)ing/.test(report)),
    ["protecting 0.5", "protecting 1", "repairing 0.5", "repairing 1"],
  );
});

Deno.test("protectImage writes no check file too long to be read back", () => {
  const oversizedCode = Object.create(CODE, {
    syndromeBits: { value: 2 ** 24 },
    toJSON: { value: () => CODE.toJSON() },
  });
  const image = new Raster({ size: CODE.size, mode: "complex128" });
  assertThrows(() => protectImage(image, oversizedCode), RangeError, "choose a smaller cluster");
});

Deno.test("repairImage reads check files of versions 2 and 3", () => {
  const readFixture = (name: string) =>
    Deno.readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
  for (
    const [name, check] of [
      ["ramp.pgm", "ramp.v2.check"],
      ["ramp.pgm", "ramp.v3.check"],
      ["waves.npy", "waves.v2.check"],
    ]
  ) {
    const image = readImage(readFixture(name));
    const result = repairImage(image.clone().paint([[1, 2], [2, 3]], 7), readFixture(check));
    assert(result.status === "corrected");
    assertEquals([result.errors, result.image.bytes], [[[1, 2], [2, 3]], image.bytes]);
  }
});

Deno.test("repairImage reads a check file of version 1", async () => {
  const [file, check] = await Promise.all(
    ["ring.pbm", "ring.v1.check"].map((name) =>
      Deno.readFile(new URL(`../fixtures/${name}`, import.meta.url))
    ),
  );
  const image = readImage(file);
  assertEquals(repairImage(image, check).status, "clean");
  const result = repairImage(image.clone().paint([[5, 7], [6, 9], [7, 8]], 1), check);
  assert(result.status === "corrected");
  assertEquals([result.errors, result.image.bytes], [[[5, 7], [6, 9], [7, 8]], image.bytes]);
});

Deno.test("repairImage reads a stored check file with a tiled code", () => {
  const [file, check] = ["ring.pbm", "ring.v3.check"]
    .map((name) => Deno.readFileSync(new URL(`../fixtures/${name}`, import.meta.url)));
  const [image, cells] = [readImage(file), [[0, 15], [5, 7], [6, 9], [7, 8]]];
  const result = repairImage(image.clone().paint(cells, 1), check);
  assert(result.status === "corrected");
  assertEquals([result.errors, result.image.bytes], [cells, image.bytes]);
});

Deno.test("every image function rejects an unknown option", () => {
  const form = { size: CODE.size, mode: "gray8" } as const;
  const image = new Raster(form);
  const [check, options] = [protectImage(image, CODE), { quality: 1 } as object];
  const calls = [
    () => new Raster({ ...form, ...options }),
    () => new Raster({ ...form, style: options }),
    () => Raster.from({ ...form, ...options }, () => 0),
    () => readImage(writeImage(image), options),
    () => writeImage(image, options),
    () => designImageCode(image, options),
    () => protectImage(image, CODE, options),
    () => repairImage(image, check, options),
  ];
  for (const call of calls) assertThrows(call, TypeError, 'unknown option "quality"');
});
