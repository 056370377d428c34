import { assert, assertEquals, assertThrows } from "@std/assert";
import { Buffer } from "node:buffer";
import { InputError, Raster, readImage, writeImage } from "../../lib/formats.ts";
import { Random } from "../../lib/mod.ts";
import { concatBytes, createTable, encodeLatin1, toBigEndian } from "./samples.ts";

const PIXELS = [..."00001010011111111110"].map(Number);
const PLAIN_PBM = "P1\n# a note\n10 2\n0000101001\n1111111110\n";
const RAW_PBM = "P4\n# a note\n10 2\n\x0a\x40\xff\x80";

Deno.test("readImage reads the same pixels from every PBM encoding and layout", () => {
  const files = [
    encodeLatin1(PLAIN_PBM),
    encodeLatin1(RAW_PBM),
    encodeLatin1("P1#x\r10#y\r\t2 0 0 0 0 1 0 1 0 0 1 # caf\xe9\r1111111110"),
    encodeLatin1(PLAIN_PBM.replaceAll("\n", "\r\n")),
    encodeLatin1(`\xef\xbb\xbf\n ${PLAIN_PBM}\n\n`),
    Buffer.from(`\ufeff${PLAIN_PBM}`, "utf16le"),
    Buffer.from(`\ufeff${PLAIN_PBM}`, "utf16le").swap16(),
    encodeLatin1("P4 10 2#ends the header\n\x0a\x7f\xff\xbf"),
    encodeLatin1("P4\r\n10 2\r\n\x0a\x40\xff\x80"),
    encodeLatin1("P4\r10 2\r\x0a\x40\xff\x80"),
    encodeLatin1(`${RAW_PBM}\n`),
  ];
  for (const file of files) {
    const image = readImage(file);
    assertEquals([String(image), [...image.bytes]], ["2x10 bilevel", PIXELS], String(file));
  }
});

Deno.test("writeImage keeps a PBM file's form and comments", () => {
  for (const file of [PLAIN_PBM, RAW_PBM].map(encodeLatin1)) {
    assertEquals(writeImage(readImage(file)), file);
  }
});

Deno.test("writeImage keeps plain PBM lines to 70 characters, and comments as comments", () => {
  const style = { plain: true, comments: ["a\n9 9"] };
  const file = writeImage(new Raster({ size: [1, 141], mode: "bilevel", style }));
  const lines = ["P1", "#a", "#9 9", "141 1", "0".repeat(70), "0".repeat(70), "0", ""];
  assertEquals(new TextDecoder().decode(file).split("\n"), lines);
});

Deno.test("readImage reports the defect in a PBM file", () => {
  for (
    const [text, message] of [
      ["P1", "truncated before its width"],
      ["P1\n0 3\n", 'line 2 of the PBM file has "0" in place of its width'],
      ["P1\n2 -3\n", '"-3" in place of its height'],
      ["P1\n2 2\n0 1\n2 0", 'line 4 of the PBM file has "2" in place of pixel 3'],
      ["P1\n2 2\n0 1 1   ", "truncated before pixel 4"],
      ["P4\n16000 16000\nabc", "need 32000000 bytes, and it has 3"],
      [RAW_PBM + RAW_PBM, "a file of its own"],
    ]
  ) assertThrows(() => readImage(encodeLatin1(text)), InputError, message);
  assertThrows(() => readImage(encodeLatin1("P4 99999 99999 ")), RangeError, "limit of 268435456");
});

Deno.test("readImage names the formats that it does not read", () => {
  for (
    const [text, message] of [
      ["", "empty"],
      ["BMW is no bitmap", "not a PNG"],
      ["RIFF\x24\0\0\0WAVE", "not a PNG"],
      ["P7\nWIDTH 1\n", "convert it to PNG"],
      ["PK\x03\x04", ".npz"],
      ["\x89PNG\n\x1a\n", "copied as text"],
      ["hello", "not a PNG, PBM, PGM, PPM or NumPy file"],
    ]
  ) assertThrows(() => readImage(encodeLatin1(text)), InputError, message);
});

Deno.test("readImage points to encode for an image format that it does not read", () => {
  for (
    const [text, name] of [
      ["\xff\xd8\xff\xe0", "JPEG"],
      ["II*\0\x08\0\0\0", "TIFF"],
      ["MM\0*\0\0\0\x08", "TIFF"],
      ["II+\0\x08\0\0\0", "TIFF"],
      ["GIF87a", "GIF"],
      ["GIF89a", "GIF"],
      ["BM\n\r\x01\0\0\0\0\0\x36", "BMP"],
      ["RIFF\n\r\0\0WEBPVP8L", "WebP"],
    ]
  ) {
    const { message } = assertThrows(
      () => readImage(encodeLatin1(text)),
      InputError,
      `a ${name} image`,
    );
    assert(message.endsWith("burstcodes encode"), message);
  }
});

Deno.test("readImage and writeImage round-trip PGM and PPM at any maxval, plain or raw", () => {
  const random = new Random(1);
  for (const [magic, name, channelCount] of [[2, "gray", 1], [3, "rgb", 3]] as const) {
    for (const maxval of [1, 15, 100, 255, 256, 1023, 65535]) {
      const pixels = createTable(
        2,
        30,
        () => createTable(1, channelCount, () => random.below(maxval + 1))[0],
      );
      pixels[0][0].fill(maxval);
      const sampleBytes = maxval > 255 ? 2 : 1;
      const formatHeader = (magic: number): string => `P${magic}\n# a note\n30 2\n${maxval}\n`;
      const samples = pixels.flat(2);
      const rawFile = concatBytes(
        encodeLatin1(formatHeader(magic + 3)),
        samples.flatMap((v) => toBigEndian(v, sampleBytes)),
      );
      const plain = encodeLatin1(formatHeader(magic) + samples.join("\t \r\n"));
      for (const image of [readImage(rawFile), readImage(plain)]) {
        assertEquals(image.mode as string, name + 8 * sampleBytes);
        assertEquals(image.maxval, maxval === 255 || maxval === 65535 ? undefined : maxval);
        assertEquals(createTable(2, 30, (y, x) => image.get([y, x])), pixels);
      }
      assertEquals(writeImage(readImage(rawFile)), rawFile);
      const text = new TextDecoder().decode(writeImage(readImage(plain)));
      assertEquals(
        text.split(/\s+/),
        (`${formatHeader(magic)}${samples.join(" ")}\n`).split(/\s+/),
      );
      assert(text.split("\n").every((line) => line.length <= 70));
    }
  }
});

Deno.test("writeImage selects PGM or PPM for a maxval or style.netpbm", () => {
  const saveImage = (form: object): Uint8Array =>
    writeImage(Raster.from({ size: [1, 1], mode: "gray8", ...form }, () => 65));
  assertEquals(saveImage({ maxval: 99 }), encodeLatin1("P5\n1 1\n99\nA"));
  assertEquals(
    saveImage({ mode: "rgb8", style: { netpbm: true } }),
    encodeLatin1("P6\n1 1\n255\nAAA"),
  );
  assertEquals(saveImage({ mode: "rgba8", style: { netpbm: true } })[0], 0x89);
  assertThrows(() => saveImage({ maxval: 64 }), RangeError, "from 0 to 64");
  assertThrows(() => saveImage({ maxval: 256 }), RangeError, "from 1 to 255 (got 256)");
  assertThrows(() => saveImage({ mode: "gray16", maxval: 99 }), RangeError, "from 256 to 65535");
  assertThrows(() => saveImage({ mode: "uint8", maxval: 99 }), RangeError, "has no maxval");
});

Deno.test("readImage keeps a sample above the maxval, so it can be repaired", () => {
  for (const file of ["P5 2 1 9 \x03\xc8", "P2 2 1 9 3 200"]) {
    assertEquals([...readImage(encodeLatin1(file)).bytes], [3, 200]);
  }
});

Deno.test("writeImage preserves the bytes of comments and trailers in any encoding", () => {
  const texts = ["caf\xe9", "caf\xc3\xa9", "\xef\xbb\xbf\0\xff\xed\xb2\x80", "\xf0\x9f\x92\x80 1"];
  for (const text of texts) {
    const files = [
      `P4\n#${text}\n8 1\nA`,
      `P6\n#${text}\n#\n1 1\n255\nabc`,
      `P1\n#${text}\n2 1\n01\n${text}\r\n# and 0 1 more`,
      `P2\n2 1\n9\n0 7\n3rd ${text}`,
    ];
    for (const file of files.map(encodeLatin1)) assertEquals(writeImage(readImage(file)), file);
    assertEquals(
      writeImage(readImage(encodeLatin1(`\xef\xbb\xbf\n${files[2]}`))),
      encodeLatin1(files[2]),
    );
  }
  const { style } = readImage(encodeLatin1("P1 #caf\xc3\xa9\n1 1 0 2nd try"));
  assertEquals([style.comments, style.trailer], [["café"], "2nd try"]);
});

Deno.test("readImage rejects extra pixels after the raster", () => {
  const files = ["P1 2 1 011", "P1 2 1 01 10 x", "P1 2 1 01x", "P1 1 1 0\n#\n1", "P2 1 1 9 3 7"];
  for (const file of [...files, "P1 1 1 0 P1 1 1 0", "P5 1 1 255 A text"]) {
    assertThrows(() => readImage(encodeLatin1(file)), InputError, "correct its size");
  }
});

Deno.test("readImage reports the defect in a PGM or PPM file", () => {
  for (
    const [text, message] of [
      ["P5 1 1", "PGM file is truncated before its maxval"],
      ["P5 1 1 0 A", '"0" in place of its maxval'],
      ["P6 1 1 65536 AAAAAA", '"65536" in place of its maxval'],
      ["P6 2 1 256 AAAAAA", "need 12 bytes, and it has 6"],
      [
        "P2 2 1 99\n1\n256",
        'line 3 of the PGM file has "256" in place of pixel 2, a number from 0 to 99',
      ],
      ["P3 1 1 9 1 2.5 3", '"2.5" in place of pixel 1, three numbers'],
      ["P3 1 1 9 1 2   ", "truncated before pixel 1"],
      ["P3 9000 9000 9 1", "need 243000000 bytes, and it has 1"],
    ]
  ) assertThrows(() => readImage(encodeLatin1(text)), InputError, message);
});
