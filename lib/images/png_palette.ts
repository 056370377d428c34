/** Converts between palette indices and colors. A color is RGBA as a big-endian uint32. */
import { toDataView } from "../kernels/bits.ts";
import { type Chunk, createPngError } from "./png_chunks.ts";
import type { Raster } from "./raster.ts";

const MAX_COLORS = 256;
const OPAQUE_BLACK = 0xff;

function readPalette(chunks: readonly Chunk[]): number[] {
  const [rgb, alpha] = ["PLTE", "tRNS"].map((type) =>
    chunks.find((chunk) => chunk.type === type)?.data ?? new Uint8Array()
  );
  if (rgb.length % 3 !== 0 || rgb.length > 3 * MAX_COLORS) {
    throw createPngError(`has a palette of ${rgb.length} bytes`);
  }
  return Array.from({ length: rgb.length / 3 }, (_, i) => {
    const [red, green, blue] = rgb.subarray(3 * i);
    return ((red << 24) | (green << 16) | (blue << 8) | (alpha[i] ?? 255)) >>> 0;
  });
}

/** The RGBA bytes of the pixels. An index past the palette is damage, and is read as black. */
export function toColors(indices: Uint8Array, chunks: readonly Chunk[]): Uint8Array {
  const palette = readPalette(chunks);
  if (palette.length === 0) throw createPngError("lacks its palette");
  const colors = new Uint32Array(MAX_COLORS).fill(OPAQUE_BLACK);
  colors.set(palette);
  const bytes = new Uint8Array(4 * indices.length);
  const view = toDataView(bytes);
  for (let i = 0; i < indices.length; i++) view.setUint32(4 * i, colors[indices[i]]);
  return bytes;
}

/** The indices of a `palette` raster, their depth, and its chunks with a palette to match. */
export function toIndices(
  { bytes, style }: Raster,
  chunks: readonly Chunk[],
): { indices: Uint8Array; depth: number; chunks: readonly Chunk[] } {
  const view = toDataView(bytes);
  const usedColors = new Set<number>();
  for (let offset = 0; offset < bytes.length; offset += 4) {
    if (usedColors.add(view.getInt32(offset)).size <= MAX_COLORS) continue;
    throw new RangeError(`a palette holds ${MAX_COLORS} colors and the image has more; use rgba8`);
  }
  const requiredColors = [...usedColors].map((color) => color >>> 0);
  const depth =
    [1, 2, 4, 8].find((d) => d >= (style.indexDepth ?? 1) && 2 ** d >= usedColors.size) ?? 8;
  const oldPalette = readPalette(chunks);
  const palette = oldPalette.slice(0, 2 ** depth);
  // A burst may have overwritten the last pixel of a color, which the editor then dropped.
  const missingColors = requiredColors.filter((color) => !palette.includes(color));
  for (const color of missingColors) {
    const index = palette.length < 2 ** depth
      ? palette.length
      : palette.findIndex((entry, i) => !usedColors.has(entry | 0) || palette.indexOf(entry) < i);
    palette[index] = color;
  }
  const indexOfColor = new Map(requiredColors.map((color) => [color | 0, palette.indexOf(color)]));
  const indices = new Uint8Array(bytes.length / 4);
  for (let i = 0; i < indices.length; i++) indices[i] = indexOfColor.get(view.getInt32(4 * i))!;
  const isUnchanged = missingColors.length === 0 && palette.length === oldPalette.length;
  return { indices, depth, chunks: isUnchanged ? chunks : replacePalette(chunks, palette) };
}

/** Replaces the palette, and drops the chunks that refer to the old one's indices. */
function replacePalette(chunks: readonly Chunk[], palette: readonly number[]): Chunk[] {
  const rgb = Uint8Array.from(palette.flatMap((rgba) => [rgba >>> 24, rgba >>> 16, rgba >>> 8]));
  const alpha = Uint8Array.from(palette);
  const paletteChunks = [{ type: "PLTE", data: rgb }];
  if (alpha.some((value) => value < 255)) paletteChunks.push({ type: "tRNS", data: alpha });
  const keptChunks = chunks.filter(({ type }) => !["PLTE", "tRNS", "bKGD", "hIST"].includes(type));
  const dataIndex = keptChunks.findIndex(({ type }) => type === "IDAT");
  return keptChunks.toSpliced(dataIndex, 0, ...paletteChunks);
}
