/** Reads and writes PNG files of every color type and depth. */
import { Buffer } from "node:buffer";
import { deflateSync, inflateSync } from "node:zlib";
import { quoteValue } from "../validation/arguments.ts";
import { MAX_CELLS } from "../validation/stored_limits.ts";
import { InputError } from "../io/errors.ts";
import { hasAlpha, MODES, type PixelMode } from "./modes.ts";
import {
  COLOR_TYPES,
  createPngError,
  INDEXED,
  readChunks,
  readHeader,
  writeChunks,
  writeHeader,
} from "./png_chunks.ts";
import type { Chunk, ParsedChunk, PngHeader } from "./png_chunks.ts";
import { toColors, toIndices } from "./png_palette.ts";
import { countScanlineBytes, packScanlines, unpackScanlines } from "./png_scanlines.ts";
import { countRasterBytes, Raster } from "./raster.ts";

/** libpng's default limit, which also bounds the decoder's cost for each scanline. */
const MAX_PNG_SIDE = 1_000_000;
const MAX_DEFLATE_RATIO = 1032;
/** Chunks that are not marked safe to copy, but remain valid when pixels are restored. */
const PRESERVED_CHUNKS =
  "PLTE tRNS gAMA cHRM sRGB iCCP cICP mDCV cLLI sBIT bKGD hIST sPLT tIME sCAL pCAL"
    .split(" ");

function inflateScanlines(header: PngHeader, chunks: readonly Chunk[]): Uint8Array {
  const compressed = Buffer.concat(chunks.filter((c) => c.type === "IDAT").map((c) => c.data));
  const byteCount = countScanlineBytes(header);
  const declaredSize =
    `the ${header.height} rows of ${header.width} pixels that its header declares`;
  if (byteCount > compressed.length * MAX_DEFLATE_RATIO) {
    throw createPngError(`is too short for ${declaredSize}`);
  }
  let scanlines: Uint8Array;
  try {
    scanlines = inflateSync(compressed, { maxOutputLength: byteCount + 1 });
  } catch {
    throw createPngError(`has data that does not inflate to ${declaredSize}`);
  }
  if (scanlines.length !== byteCount) throw createPngError(`does not hold exactly ${declaredSize}`);
  return scanlines;
}

/**
 * Copies of the chunks to write back, with an empty `IDAT` as a placeholder, and a description of
 * each dropped chunk. Damaged chunks are dropped, since writing would give them a valid CRC.
 */
function filterChunks(chunks: readonly ParsedChunk[]): { kept: Chunk[]; dropped: string[] } {
  const firstDataIndex = chunks.findIndex(({ type }) => type === "IDAT");
  const dropped = new Set<string>();
  const kept = chunks.flatMap(({ type, data, intact }, i) => {
    if (type === "IDAT") return i === firstDataIndex ? [{ type, data: new Uint8Array() }] : [];
    if (type === "acTL") {
      throw new InputError("the PNG file is animated; save each frame as a file of its own");
    }
    if (intact && !/^[a-z][a-zA-Z]{3}$|^PLTE$/.test(type)) {
      throw createPngError(`depends on the unexpected chunk ${quoteValue(type)}`);
    }
    if (intact && (/[a-z]$/.test(type) || PRESERVED_CHUNKS.includes(type))) {
      return [{ type, data: new Uint8Array(data) }];
    }
    const reason = intact ? "is not safe to copy once pixels change" : "fails its CRC";
    dropped.add(`the chunk ${quoteValue(type)}, which ${reason}`);
    return [];
  });
  return { kept, dropped: [...dropped] };
}

export function readPng(bytes: Uint8Array, onWarning: (message: string) => void): Raster {
  const { chunks: [headerChunk, ...bodyChunks], trailingBytes } = readChunks(bytes);
  const header = readHeader(headerChunk);
  const { width, height, depth, colorType, interlaced } = header;
  if (width * height > MAX_CELLS || Math.max(width, height) > MAX_PNG_SIDE) {
    throw new InputError(
      `the PNG file declares ${height} rows of ${width} pixels, above the limit of ` +
        `${MAX_CELLS} pixels or ${MAX_PNG_SIDE} on a side; split it into tiles`,
    );
  }
  const isIndexed = colorType === INDEXED;
  const mode = `${COLOR_TYPES.get(colorType)!.name}${isIndexed ? "" : depth}` as PixelMode;
  const size = [height, width];
  countRasterBytes(size, mode);
  // tRNS is kept even if it fails its CRC: it is pixel data, which the check file verifies.
  const hasPixelData = (type: string): boolean => type === "tRNS" && (isIndexed || !hasAlpha(mode));
  const { kept: chunks, dropped } = filterChunks(
    bodyChunks.map((chunk) => hasPixelData(chunk.type) ? { ...chunk, intact: true } : chunk),
  );
  if (trailingBytes > 0) {
    dropped.push(`the ${trailingBytes === 1 ? "byte" : `${trailingBytes} bytes`} after the image`);
  }
  const samples = unpackScanlines(header, inflateScanlines(header, bodyChunks));
  for (const type of new Set(bodyChunks.filter(({ intact }) => !intact).map(({ type }) => type))) {
    const effect = hasPixelData(type) ? "the transparency may be incorrect" : "it holds no pixels";
    onWarning(`the PNG chunk ${quoteValue(type)} fails its CRC; ${effect}`);
  }
  const style = {
    interlaced,
    chunks,
    ...(isIndexed && { indexDepth: depth }),
    ...(dropped.length > 0 && { dropped }),
  };
  return new Raster({ size, mode, style }, isIndexed ? toColors(samples, chunks) : samples);
}

/** zlib's `Z_RLE`, which looks only for runs of one byte. */
const RLE_STRATEGY = { strategy: 3 };
const SAMPLE_BYTES = 2 ** 16;

/** In a noisy image, match search dominates the time and enlarges the file. Samples detect that. */
function deflateScanlines(scanlines: Uint8Array): Uint8Array {
  const isHighEntropy = scanlines.length > 16 * SAMPLE_BYTES &&
    [0.1, 0.5, 0.9].every((fraction) => {
      const sample = scanlines.subarray(fraction * scanlines.length).subarray(0, SAMPLE_BYTES);
      // A blank margin also favors runs, so a sample counts as noise only above 25% of its size.
      const { length } = deflateSync(sample, RLE_STRATEGY);
      return length > SAMPLE_BYTES / 4 && length < deflateSync(sample).length;
    });
  return deflateSync(scanlines, isHighEntropy ? RLE_STRATEGY : {});
}

export function writePng(image: Raster, onWarning: (message: string) => void): Uint8Array {
  const { size: [height, width], mode, style } = image;
  const [colorType] = [...COLOR_TYPES].find(([, { name }]) => name === mode.replace(/\d+$/, ""))!;
  let chunks: readonly Chunk[] = style.chunks ?? [];
  if (!chunks.some(({ type }) => type === "IDAT")) {
    chunks = [...chunks, { type: "IDAT", data: new Uint8Array() }];
  }
  let [samples, depth] = [image.bytes, MODES[mode].depth];
  if (colorType === INDEXED) ({ indices: samples, depth, chunks } = toIndices(image, chunks));
  const types = new Set(chunks.map(({ type }) => type));
  for (const { type } of style.chunks ?? []) {
    if (types.has(type) || type === "tRNS") continue;
    onWarning(`dropped the chunk "${type}", which is for the old palette`);
  }
  const header = { width, height, depth, colorType, interlaced: style.interlaced === true };
  const data = deflateScanlines(packScanlines(header, samples));
  const body = chunks.map((chunk) => chunk.type === "IDAT" ? { type: "IDAT", data } : chunk);
  return writeChunks([writeHeader(header), ...body]);
}
