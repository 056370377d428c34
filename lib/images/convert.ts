/** Converts an image back to its protected mode: editors often save in another one. */
import { MAX_CLUSTER_CELLS } from "../validation/stored_limits.ts";
import { hasAlpha, MODES } from "./modes.ts";
import { type FileStyle, formatForm, getMaxSample, type PixelForm, Raster } from "./raster.ts";
import { createColorTest, TRANSPARENT } from "./transparency.ts";

/** One interpretation of a copy in the protected form. */
export interface Conversion {
  readonly image: Raster;
  /** The linear indices of the pixels that the mode cannot represent, which are known errors. */
  readonly outOfRangePixels: readonly number[];
  /** The linear indices of further pixels that the decoder treats as erased. */
  readonly erased?: readonly number[];
}

type Rounding = (value: number) => number;

const hasColor = ({ mode }: PixelForm): boolean => MODES[mode].channels >= 3;

/** Whether any image in the form `narrow` can be saved in the form `wide` without loss. */
export function canRepresent(wide: PixelForm, narrow: PixelForm): boolean {
  return getMaxSample(wide) >= getMaxSample(narrow) && hasColor(wide) >= hasColor(narrow) &&
    hasAlpha(wide.mode) >= hasAlpha(narrow.mode) &&
    (wide.mode !== "palette" || (!hasColor(narrow) && !hasAlpha(narrow.mode)));
}

/** Maps each sample to its level in `target`, or to -1 if no rounding of that level yields it. */
function mapLevels(source: PixelForm, target: PixelForm, round: Rounding): Int32Array {
  const [maxSample, newMaxSample] = [getMaxSample(source), getMaxSample(target)];
  return Int32Array.from({ length: 2 ** MODES[source.mode].depth }, (_, sample) => {
    // In PBM, the sample 1 is black.
    const brightness = source.mode === "bilevel" ? 1 - sample : sample;
    const level = round(brightness * newMaxSample / maxSample);
    // A 16-bit multiple of 257 may have been rounded to 8 bits by an earlier writer.
    const step = maxSample === 0xffff && brightness % 257 === 0 ? 257 : 1;
    const distance = Math.abs(level * maxSample - brightness * newMaxSample);
    if (brightness > maxSample || distance >= step * newMaxSample) return -1;
    return target.mode === "bilevel" ? 1 - level : level;
  });
}

/** The style without the PNG chunks that depend on the old mode. */
function convertStyle(image: Raster, form: PixelForm): FileStyle {
  const { chunks = [], dropped = [], indexDepth: _, ...style } = image.style;
  const pixelChunkTypes = image.mode === "palette" ? ["PLTE", "tRNS"] : ["tRNS"];
  const modeChunkTypes = ["PLTE", "tRNS", "bKGD", "hIST", "sBIT", "pCAL"];
  if (hasColor(image) !== hasColor(form)) modeChunkTypes.push("iCCP");
  const droppedChunks = chunks
    .filter(({ type }) => modeChunkTypes.includes(type) && !pixelChunkTypes.includes(type))
    .map(({ type }) => `the chunk "${type}", which is for the mode ${image.mode}`);
  const keptChunks = chunks.filter(({ type }) => !modeChunkTypes.includes(type));
  return { ...style, chunks: keptChunks, dropped: [...dropped, ...droppedChunks] };
}

/**
 * `source` in `form`, or `undefined` if either is a NumPy mode or the out-of-range pixels exceed
 * any cluster. A color key is ignored, and so is an alpha channel that `form` lacks.
 */
function convertImage(source: Raster, form: PixelForm, round: Rounding): Conversion | undefined {
  if (formatForm(source) === formatForm(form)) {
    return { image: source.clone(), outOfRangePixels: [] };
  }
  const [sourceLayout, targetLayout] = [MODES[source.mode], MODES[form.mode]];
  if (sourceLayout.format === "npy" || targetLayout.format === "npy") return undefined;
  const { mode, maxval } = form;
  const image = new Raster({ size: source.size, mode, maxval, style: convertStyle(source, form) });
  const levels = mapLevels(source, form, round);
  const [sourceBytes, targetBytes] = [source.bytes, image.bytes];
  const readLevel = sourceLayout.sampleBytes === 1
    ? (i: number): number => levels[sourceBytes[i]]
    : (i: number): number => levels[sourceBytes[2 * i] << 8 | sourceBytes[2 * i + 1]];
  const [wasColor, hadAlpha] = [hasColor(source), hasAlpha(source.mode)];
  const [isColor, isAlpha] = [hasColor(form), hasAlpha(form.mode)];
  const maxOpacity = getMaxSample(form);
  let offset = 0;
  const writeLevel = (level: number): void => {
    if (targetLayout.sampleBytes === 2) targetBytes[offset++] = level >> 8;
    targetBytes[offset++] = level;
  };
  const outOfRangePixels: number[] = [];
  for (let pixel = 0, i = 0; offset < targetBytes.length; pixel++, i += sourceLayout.channels) {
    const red = readLevel(i);
    const green = wasColor ? readLevel(i + 1) : red;
    const blue = wasColor ? readLevel(i + 2) : red;
    const opacity = isAlpha && hadAlpha ? readLevel(i + sourceLayout.channels - 1) : maxOpacity;
    const isInRange = (red | green | blue | opacity) >= 0 &&
      (isColor || (red === green && red === blue));
    if (!isInRange) {
      if (outOfRangePixels.push(pixel) > MAX_CLUSTER_CELLS) return undefined;
      offset += targetLayout.pixelBytes;
      continue;
    }
    writeLevel(red);
    if (isColor) {
      writeLevel(green);
      writeLevel(blue);
    }
    if (isAlpha) writeLevel(opacity);
  }
  return { image, outOfRangePixels };
}

/**
 * The interpretations of `source` in the protected `form`, the most probable first. `opacities` are
 * those of `source`, and `colorKey` is that of the protected image, if it is known.
 */
export function* listConversions(
  source: Raster,
  { form, opacities, colorKey }: { form: PixelForm; opacities: Uint8Array; colorKey?: string },
): Generator<Conversion, void> {
  const [isAlpha, { pixelBytes, sampleBytes }] = [hasAlpha(form.mode), MODES[form.mode]];
  const key = Uint8Array.fromHex(colorKey ?? "");
  const setAlpha = ({ bytes }: Raster, pixel: number, byte: number): void => {
    bytes[(pixel + 1) * pixelBytes - sampleBytes] = bytes[(pixel + 1) * pixelBytes - 1] = byte;
  };
  // At a ratio below 2, the nearest level does not invert a writer that rounds down or up.
  const ratio = getMaxSample(source) / getMaxSample(form);
  for (const round of ratio > 1 && ratio < 2 ? [Math.round, Math.ceil, Math.floor] : [Math.round]) {
    const conversion = convertImage(source, form, round);
    if (!conversion) continue;
    // As displayed: the stored color of a transparent pixel is irrelevant.
    const image = opacities.length > 0 || colorKey ? conversion.image.clone() : conversion.image;
    const erased: number[] = [];
    opacities.forEach((opacity, pixel) => {
      if (opacity === TRANSPARENT && isAlpha) setAlpha(image, pixel, 0);
      if (opacity === TRANSPARENT && colorKey) image.bytes.set(key, pixel * pixelBytes);
      else if (opacity && !isAlpha && erased.length < MAX_CLUSTER_CELLS) erased.push(pixel);
    });
    yield { ...conversion, image, erased };
    if (image === conversion.image) continue;
    // As stored: the colors are intact, and the transparency is lost or changed.
    const isKey = createColorTest(conversion.image, key);
    const pixelCount = isAlpha && colorKey !== undefined ? image.bytes.length / pixelBytes : 0;
    for (let i = 0; i < pixelCount; i++) setAlpha(conversion.image, i, isKey(i) ? 0 : 255);
    yield conversion;
  }
}
