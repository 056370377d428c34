/** The PNG container: a signature, then chunks that each carry a CRC, of which `IHDR` is first. */
import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import { quoteValue } from "../validation/arguments.ts";
import { InputError } from "../io/errors.ts";

export const PNG_SIGNATURE = "\x89PNG\r\n\x1a\n";
/** The bit in a type's first letter that marks the chunk as optional for display. */
const ANCILLARY = 0x20;

export interface Chunk {
  readonly type: string;
  readonly data: Uint8Array;
}

export function createPngError(reason: string): InputError {
  const hint = "use an intact copy, or save it again from a program that still opens it";
  return new InputError(`the PNG file ${reason}, so its pixels cannot be read; ${hint}`);
}

export interface ParsedChunk extends Chunk {
  /** Whether it matches its CRC. Only an ancillary chunk is returned if it does not. */
  readonly intact: boolean;
}

/** The chunks before `IEND`, as views of `bytes`, and the number of bytes after it. */
export function readChunks(bytes: Uint8Array): { chunks: ParsedChunk[]; trailingBytes: number } {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks: ParsedChunk[] = [];
  // The length of a chunk that fails its CRC is trusted only if an intact chunk follows.
  let failure: string | undefined;
  for (let offset = PNG_SIGNATURE.length;;) {
    const end = offset + 12 <= file.length ? offset + 8 + file.readUInt32BE(offset) : Infinity;
    if (end + 4 > file.length) {
      throw createPngError(failure ?? `is truncated at ${file.length} bytes`);
    }
    const type = file.toString("latin1", offset + 4, offset + 8);
    const intact = crc32(file.subarray(offset + 4, end)) === file.readUInt32BE(end);
    failure = intact
      ? undefined
      : failure ?? `fails the CRC of its chunk ${quoteValue(type)} at byte ${offset}`;
    if (failure && !(file[offset + 4] & ANCILLARY)) throw createPngError(failure);
    if (type === "IEND") return { chunks, trailingBytes: file.length - end - 4 };
    chunks.push({ type, data: file.subarray(offset + 8, end), intact });
    offset = end + 4;
  }
}

/** A file of the chunks and a closing `IEND`. */
export function writeChunks(chunks: readonly Chunk[]): Buffer {
  const allChunks = [...chunks, { type: "IEND", data: new Uint8Array() }];
  const file = Buffer.alloc(allChunks.reduce((n, { data }) => n + 12 + data.length, 8));
  let offset = file.write(PNG_SIGNATURE, "latin1");
  for (const { type, data } of allChunks) {
    const end = offset + 8 + data.length;
    file.writeUInt32BE(data.length, offset);
    file.write(type, offset + 4, 4, "latin1");
    file.set(data, offset + 8);
    offset = file.writeUInt32BE(crc32(file.subarray(offset + 4, end)), end);
  }
  return file;
}

export interface PngHeader {
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  /** A key of `COLOR_TYPES`. */
  readonly colorType: number;
  readonly interlaced: boolean;
}

export const INDEXED = 3;

/** By color type: the prefix of its mode's name, the samples per pixel, and their depths. */
export const COLOR_TYPES = new Map([
  [0, { name: "gray", channelCount: 1, depths: [1, 2, 4, 8, 16] }],
  [2, { name: "rgb", channelCount: 3, depths: [8, 16] }],
  [INDEXED, { name: "palette", channelCount: 1, depths: [1, 2, 4, 8] }],
  [4, { name: "gray-alpha", channelCount: 2, depths: [8, 16] }],
  [6, { name: "rgba", channelCount: 4, depths: [8, 16] }],
]);

export function readHeader(chunk: Chunk | undefined): PngHeader {
  if (chunk?.type !== "IHDR" || chunk.data.length !== 13) throw createPngError("has no header");
  const data = Buffer.from(chunk.data);
  const [depth, colorType, compression, filter, interlace] = data.subarray(8);
  if (!COLOR_TYPES.get(colorType)?.depths.includes(depth)) {
    throw createPngError(`has the invalid color type ${colorType} at depth ${depth}`);
  }
  if (compression !== 0 || filter !== 0 || interlace > 1) {
    throw createPngError("has an unknown compression, filter or interlace method");
  }
  const [width, height] = [data.readUInt32BE(0), data.readUInt32BE(4)];
  return { width, height, depth, colorType, interlaced: interlace === 1 };
}

export function writeHeader({ width, height, depth, colorType, interlaced }: PngHeader): Chunk {
  const data = Buffer.alloc(13);
  data.writeUInt32BE(width, 0);
  data.writeUInt32BE(height, 4);
  data.set([depth, colorType, 0, 0, Number(interlaced)], 8);
  return { type: "IHDR", data };
}
