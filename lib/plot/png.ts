/** An indexed-color PNG encoder. It uses fflate, whose output is the same in every runtime. */
import { zlibSync } from "fflate/browser";
import { sum } from "../algebra/integers.ts";
import { CHANNEL_SHIFTS } from "./theme.ts";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10];
const FILTER_UP = 2;
/** Up to this many colors are stored exactly. More are quantized to `REDUCED_COLOR_COUNT`. */
const MAX_EXACT_COLORS = 256;
const REDUCED_COLOR_COUNT = 144;

/** Colors that map to one palette entry. `channel` has the largest variance. */
interface ColorGroup {
  readonly colors: number[];
  readonly mean: number[];
  readonly channel: number;
  readonly error: number;
}

/** Median-cut quantization: the group with the largest error is split at its mean, repeatedly. */
function reducePalette(pixels: Int32Array): { palette: number[]; indices: Uint8Array } {
  const pixelCounts = new Map<number, number>();
  for (const color of pixels) pixelCounts.set(color, (pixelCounts.get(color) ?? 0) + 1);
  const createGroup = (colors: number[]): ColorGroup => {
    const weights = colors.map((color) => pixelCounts.get(color)!);
    const sumWeighted = (getValue: (color: number) => number): number =>
      sum(colors.map((color, i) => weights[i] * getValue(color)));
    const mean = CHANNEL_SHIFTS.map((k) => sumWeighted((color) => color >> k & 255) / sum(weights));
    const errors = CHANNEL_SHIFTS.map((k, j) =>
      sumWeighted((color) => ((color >> k & 255) - mean[j]) ** 2)
    );
    return { colors, mean, channel: errors.indexOf(Math.max(...errors)), error: sum(errors) };
  };

  const distinctColors = [...pixelCounts.keys()];
  const isExact = distinctColors.length <= MAX_EXACT_COLORS;
  const groups = isExact
    ? distinctColors.map((color) => createGroup([color]))
    : [createGroup(distinctColors)];
  while (!isExact && groups.length < REDUCED_COLOR_COUNT) {
    const { colors, mean, channel } = groups.sort((a, b) => a.error - b.error).pop()!;
    const isLow = (color: number): boolean =>
      (color >> CHANNEL_SHIFTS[channel] & 255) <= mean[channel];
    const halves = [colors.filter(isLow), colors.filter((color) => !isLow(color))];
    groups.push(...halves.map(createGroup));
  }
  const indexByColor = new Map(
    groups.flatMap(({ colors }, i) => colors.map((color) => [color, i])),
  );
  return {
    palette: groups.map(({ mean }) => mean.reduce((color, x) => color << 8 | Math.round(x), 0)),
    indices: Uint8Array.from(pixels, (color) => indexByColor.get(color)!),
  };
}

function toBigEndian(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => value >>> shift & 255);
}

function encodeChunk(type: string, data: readonly number[]): number[] {
  const body = [...new TextEncoder().encode(type), ...data];
  let crc = -1;
  for (const byte of body) {
    crc ^= byte;
    for (let k = 0; k < 8; k++) crc = crc >>> 1 ^ (-(crc & 1) & 0xedb88320);
  }
  return [...toBigEndian(data.length), ...body, ...toBigEndian(~crc)];
}

/** Encodes `0xrrggbb` pixels as a data URL, upscaled by the factors `zoom` (vertical, horizontal). */
export function encodePngUrl(pixels: Int32Array, columnCount: number, zoom: number[]): string {
  const [height, width] = [pixels.length / columnCount * zoom[0], columnCount * zoom[1]];
  const { palette, indices } = reducePalette(pixels);
  const depth = [1, 2, 4].find((bits) => palette.length <= 2 ** bits) ?? 8;
  const stride = 1 + Math.ceil(width * depth / 8);
  const scanlines = new Uint8Array(stride * height);
  for (let y = 0; y < height; y++) {
    // A scanline starts with its filter type. A repeated row is all zeros under the Up filter.
    if (y % zoom[0] > 0) scanlines[y * stride] = FILTER_UP;
    else {
      for (let x = 0; x < width; x++) {
        const index = indices[y / zoom[0] * columnCount + Math.floor(x / zoom[1])];
        scanlines[y * stride + 1 + (x * depth >> 3)] |= index << 8 - depth - x * depth % 8;
      }
    }
  }
  const file = [
    ...SIGNATURE,
    ...encodeChunk("IHDR", [...toBigEndian(width), ...toBigEndian(height), depth, 3, 0, 0, 0]),
    ...encodeChunk("PLTE", palette.flatMap((color) => toBigEndian(color).slice(1))),
    ...encodeChunk("IDAT", [...zlibSync(scanlines, { level: 9 })]),
    ...encodeChunk("IEND", []),
  ];
  return `data:image/png;base64,${Uint8Array.from(file).toBase64()}`;
}
