/** Image files built from their specifications, independently of the code under test. */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { crc32, deflateSync } from "node:zlib";
import type { Random } from "../../lib/mod.ts";

export type Chunk = [type: string, data: ArrayLike<number>];

export function encodeLatin1(text: string): Uint8Array {
  return new Uint8Array(Buffer.from(text, "latin1"));
}

export function concatBytes(...parts: ArrayLike<number>[]): Uint8Array {
  return Uint8Array.from(parts.flatMap((part) => Array.from(part)));
}

export function toBigEndian(value: number | bigint, byteCount: number): number[] {
  return Array.from(
    { length: byteCount },
    (_, i) => Number((BigInt(value) >> BigInt(8 * (byteCount - 1 - i))) & 255n),
  );
}

export function assemblePng(chunks: readonly Chunk[]): Uint8Array {
  const framedChunks = chunks.map(([type, data]) => {
    const body = concatBytes(encodeLatin1(type), data);
    return concatBytes(toBigEndian(data.length, 4), body, toBigEndian(crc32(body), 4));
  });
  return concatBytes(encodeLatin1("\x89PNG\r\n\x1a\n"), ...framedChunks);
}

export function parsePngChunks(file: Uint8Array): Chunk[] {
  const bytes = Buffer.from(file);
  const chunks: Chunk[] = [];
  for (let offset = 8; offset < bytes.length; offset += 12 + bytes.readUInt32BE(offset)) {
    const data = bytes.subarray(offset + 8, offset + 8 + bytes.readUInt32BE(offset));
    chunks.push([bytes.toString("latin1", offset + 4, offset + 8), [...data]]);
  }
  return chunks;
}

/** The pass of each pixel in an 8×8 tile, as the PNG specification draws it. */
const ADAM7 = "16462646 77777777 56565656 77777777 36463646 77777777 56565656 77777777".split(" ");

export interface PngForm {
  colorType: number;
  depth: number;
  interlaced?: boolean;
  /** The chunks between the header and the pixels. */
  extra?: Chunk[];
}

/** `pixels[y][x]` lists a pixel's samples. Every row has the Sub filter. */
export function createPngFile(pixels: number[][][], form: PngForm): Uint8Array {
  const { colorType, depth, interlaced = false, extra = [] } = form;
  const pixelBytes = Math.ceil(pixels[0][0].length * depth / 8);
  const lines = [...interlaced ? "1234567" : "0"].flatMap((pass) =>
    pixels.flatMap((row, y) => {
      const samples = row.filter((_, x) => !interlaced || ADAM7[y % 8][x % 8] === pass).flat();
      const bits = samples.map((sample) => sample.toString(2).padStart(depth, "0")).join("");
      const bytes = (bits.match(/.{1,8}/g) ?? []).map((byte) => parseInt(byte.padEnd(8, "0"), 2));
      return bytes.length
        ? [1, ...bytes.map((byte, i) => byte - (bytes[i - pixelBytes] ?? 0))]
        : [];
    })
  );
  const sides = concatBytes(toBigEndian(pixels[0].length, 4), toBigEndian(pixels.length, 4));
  return assemblePng([
    ["IHDR", concatBytes(sides, [depth, colorType, 0, 0, Number(interlaced)])],
    ...extra,
    ["IDAT", deflateSync(Uint8Array.from(lines))],
    ["IEND", []],
  ]);
}

export function createTable<T>(
  rowCount: number,
  columnCount: number,
  getEntry: (y: number, x: number) => T,
): T[][] {
  return Array.from(
    { length: rowCount },
    (_, y) => Array.from({ length: columnCount }, (_, x) => getEntry(y, x)),
  );
}

export function createNpy(dictionary: string, data: ArrayLike<number>, version = 1): Uint8Array {
  const lengthBytes = version === 1 ? 2 : 4;
  const spaceCount = -(8 + lengthBytes + dictionary.length + 1) & 63;
  const header = encodeLatin1(`${dictionary}${" ".repeat(spaceCount)}\n`);
  const length = toBigEndian(header.length, lengthBytes).reverse();
  return concatBytes(encodeLatin1("\x93NUMPY"), [version, 0], length, header, data);
}

export function formatNpyDictionary(type: string, shape: string, isFortranOrder = false): string {
  return `{'descr': '${type}', 'fortran_order': ${
    isFortranOrder ? "True" : "False"
  }, 'shape': ${shape}, }`;
}

/** A copy with a few bytes changed, inserted or deleted, or truncated. */
export function mutate(original: ArrayLike<number>, random: Random): Uint8Array {
  const bytes = Array.from(original);
  for (let editCount = 1 + random.below(2); editCount > 0; editCount--) {
    const offset = random.below(bytes.length);
    const digit = 48 + random.below(10);
    [
      () => bytes[offset] ^= 1 << random.below(8),
      () => bytes[offset] = random.below(256),
      () => bytes[offset] = digit,
      () => bytes.splice(offset, 0, ...Array(1 + random.below(12)).fill(digit)),
      () => bytes.splice(offset, 1 + random.below(4)),
      () => bytes.splice(offset, 1),
      () => bytes.splice(offset, 0, random.below(256)),
      () => bytes.splice(offset),
    ][random.below(8)]();
  }
  return Uint8Array.from(bytes);
}

/** A check file with some fields changed, with its checksum recomputed according to the specification. */
export function editCheckFields(check: string, changes: object): string {
  const { checksum: _, ...fields } = { ...JSON.parse(check), ...changes };
  const keys = JSON.stringify(fields).match(/(?<=")\w+(?=":)/g)!.sort();
  const checksum = createHash("sha256").update(JSON.stringify(fields, keys)).digest("hex");
  return JSON.stringify({ ...fields, checksum });
}
