import { product } from "../algebra/integers.ts";
import { MODES } from "../images/modes.ts";
import { getMaxSample, Raster } from "../images/raster.ts";
import { type Cell, getStrides, type Size, toLinearIndex } from "../geometry/size.ts";
import { throwTypeError } from "../validation/arguments.ts";
import { formatValue } from "../display/table.ts";
import { createScene, listVisibleCells, renderCells, validateCellOptions } from "./cells.ts";
import type { CellOptions, CellStyle } from "./cells.ts";
import type { Figure } from "./figure.ts";
import { createLegendEntry, type LegendEntry } from "./legend.ts";
import { blendColors, PURPLE } from "./theme.ts";
import { getRange } from "./viewport.ts";

/** The maximum number of pixels per axis that are sampled for a block's mean color. */
const MAX_SAMPLES = 8;
const [BLACK, WHITE] = ["#000000", "#ffffff"];

/** Returns a function that gives the mean color of a block's pixels. */
function createMeanFill(image: Raster): CellStyle["fill"] {
  const { size, mode, bytes } = image;
  const { channels, signed, sampleBytes, pixelBytes } = MODES[mode];
  const strides = getStrides(size);
  const offsets = [0, 1, 2].map((i) => channels < 3 ? 0 : i * sampleBytes);
  const maxSample = getMaxSample(image);
  // In PBM, 1 is black.
  const xorMask = signed ? 0x80 : Number(mode === "bilevel");
  const readSample = (offset: number): number =>
    sampleBytes === 1 ? bytes[offset] ^ xorMask : bytes[offset] << 8 | bytes[offset + 1];
  return (corner: Cell, sides: Size) => {
    const channelSums = [0, 0, 0];
    const steps = sides.map((side) => Math.ceil(side / MAX_SAMPLES));
    const accumulateSamples = (axis: number, index: number): void => {
      if (axis < size.length) {
        for (let x = 0; x < sides[axis]; x += steps[axis]) {
          accumulateSamples(axis + 1, index + x * strides[axis]);
        }
      } else {
        for (let i = 0; i < 3; i++) channelSums[i] += readSample(index * pixelBytes + offsets[i]);
      }
    };
    accumulateSamples(0, toLinearIndex(size, corner));
    const sampleCount = product(sides.map((side, j) => Math.ceil(side / steps[j])));
    const channels = channelSums.map((sum) => Math.round(255 * sum / sampleCount / maxSample));
    return `rgb(${channels.map((value) => Math.min(255, value))})`;
  };
}

/** Maps the visible values linearly to gray levels, since numeric data seldom spans its type. */
function createGrayScale(image: Raster, cells: Cell[]): [CellStyle["fill"], LegendEntry[]] {
  const getValue = (cell: Cell): number => {
    const channels = image.get(cell);
    return channels.length > 1 ? Math.hypot(...channels) : channels[0];
  };
  const values = cells.map(getValue).filter(Number.isFinite);
  const [min, max] = getRange(values);
  const legend = values.length > 0 ? [createLegendEntry(formatValue(min), BLACK)] : [];
  if (max > min) legend.push(createLegendEntry(formatValue(max), WHITE));
  if (values.length < cells.length) legend.push(createLegendEntry("not finite", PURPLE));
  const getFill = (cell: Cell): string => {
    const value = getValue(cell);
    if (!Number.isFinite(value)) return PURPLE;
    // Halving prevents overflow in the differences.
    return blendColors(BLACK, WHITE, (value / 2 - min / 2) / (max / 2 - min / 2) || 0);
  };
  return [getFill, legend];
}

/**
 * Draws an image without its alpha channel, and scales down a large one. A numeric array with
 * elements wider than a byte is drawn in gray levels, from its minimum to its maximum.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Raster } from "@burstcodes/core/formats";
 * import { plotImage } from "@burstcodes/core/plot";
 *
 * const image = new Raster({ size: [2, 3], mode: "gray8" }, new Uint8Array([0, 50, 99, 9, 200, 255]));
 * assertEquals(plotImage(image, { title: "Six pixels" }).title, "Six pixels");
 * ```
 */
export function plotImage(image: Raster, options: CellOptions = {}): Figure {
  if (!(image instanceof Raster)) throwTypeError("image", "a Raster, as readImage returns", image);
  validateCellOptions(options);
  const scene = createScene(image.size, options, { smooth: true });
  const { format, depth } = MODES[image.mode];
  const [getFill, legend] = format === "npy" && depth > 8
    ? createGrayScale(image, listVisibleCells(scene))
    : [createMeanFill(image), []];
  const title = options.title ?? `An image of ${image}`;
  return renderCells(scene, { title, legend, fill: getFill, hasGrid: false });
}
