/**
 * Transparency, whether an alpha channel or a `tRNS` chunk stores it. A color key is the color of
 * the transparent pixels, as its bytes in hexadecimal, or `""` if there is no such color.
 */
import { hasAlpha, MODES } from "./modes.ts";
import { Raster } from "./raster.ts";

export const [OPAQUE, TRANSLUCENT, TRANSPARENT] = [0, 1, 2];

export function countColorBytes({ mode }: Pick<Raster, "mode">): number {
  return MODES[mode].pixelBytes - (hasAlpha(mode) ? MODES[mode].sampleBytes : 0);
}

/** A view of the color bytes at the linear index `pixel`. */
export function getColor(image: Raster, pixel: number): Uint8Array {
  const offset = pixel * MODES[image.mode].pixelBytes;
  return image.bytes.subarray(offset, offset + countColorBytes(image));
}

/** A predicate on linear indices: whether the pixel has `color`. An empty `color` matches none. */
export function createColorTest(image: Raster, color: Uint8Array): (pixel: number) => boolean {
  const [{ bytes }, { pixelBytes }] = [image, MODES[image.mode]];
  return (pixel) => {
    for (let i = 0; i < color.length; i++) {
      if (bytes[pixel * pixelBytes + i] !== color[i]) return false;
    }
    return color.length > 0;
  };
}

/** Boyer–Moore majority vote: the color of more than half of `pixels`, if there is one. */
export function findMajorityColor(image: Raster, pixels: Iterable<number>): Uint8Array {
  let [color, voteMargin] = [getColor(image, 0), 0];
  let hasColor = createColorTest(image, color);
  for (const pixel of pixels) {
    if (voteMargin === 0) hasColor = createColorTest(image, color = getColor(image, pixel));
    voteMargin += hasColor(pixel) ? 1 : -1;
  }
  return color;
}

/** The color key in the `tRNS` chunk of a gray or RGB image, masked to its depth (PNG, 11.3.1.1). */
export function readColorKey({ mode, style }: Raster): string {
  const { channels, depth } = MODES[mode];
  const data = style.chunks?.find(({ type }) => type === "tRNS")?.data;
  if (hasAlpha(mode) || data?.length !== 2 * channels) return "";
  return (depth === 16 ? data : data.filter((_, i) => i % 2).map((n) => n % 2 ** depth)).toHex();
}

/** A view of a gray or RGB image with `colorKey` in its `tRNS` chunk. Only PNG can store that. */
export function applyColorKey(image: Raster, colorKey: string): Raster {
  const { size, mode, style, bytes } = image;
  if (hasAlpha(mode) || colorKey === readColorKey(image)) return image;
  const chunks = (style.chunks ?? []).filter(({ type }) => type !== "tRNS");
  const hex = MODES[mode].depth === 16 ? colorKey : colorKey.replace(/../g, "00$&");
  const data = Uint8Array.fromHex(hex);
  const index = chunks.findIndex(({ type }) => type === "IDAT");
  if (colorKey) chunks.splice(index < 0 ? chunks.length : index, 0, { type: "tRNS", data });
  return new Raster({ size, mode, style: { ...style, netpbm: false, chunks } }, bytes);
}

/** `OPAQUE`, `TRANSLUCENT` or `TRANSPARENT` for each pixel. Empty if every pixel is opaque. */
export function getOpacities(image: Raster): Uint8Array {
  const [{ bytes }, { pixelBytes, sampleBytes }] = [image, MODES[image.mode]];
  const [isAlpha, colorKey] = [hasAlpha(image.mode), readColorKey(image)];
  const isKey = createColorTest(image, Uint8Array.fromHex(colorKey));
  const pixelCount = isAlpha || colorKey ? bytes.length / pixelBytes : 0;
  let opacities: Uint8Array | undefined;
  for (let pixel = 0, end = pixelBytes; pixel < pixelCount; pixel++, end += pixelBytes) {
    const alpha = isAlpha
      ? bytes[end - sampleBytes] << 8 | bytes[end - 1]
      : +!isKey(pixel) * 0xffff;
    if (alpha === 0xffff) continue;
    (opacities ??= new Uint8Array(pixelCount))[pixel] = alpha ? TRANSLUCENT : TRANSPARENT;
  }
  return opacities ?? new Uint8Array();
}

/** The color key that yields the transparency of `image`, or `undefined` if none does. */
export function findColorKey(image: Raster): string | undefined {
  if (!hasAlpha(image.mode)) return readColorKey(image);
  const opacities = getOpacities(image);
  if (opacities.length === 0) return "";
  const color = getColor(image, Math.max(0, opacities.indexOf(TRANSPARENT)));
  const isKey = createColorTest(image, color);
  const isKeyed = opacities.every((value, i) => value === (isKey(i) ? TRANSPARENT : OPAQUE));
  return isKeyed ? color.toHex() : undefined;
}

/**
 * Infers the color key of `restored`, if its check file has none, from the damaged copy's
 * `opacities`. Transparent pixels that match no key are errors, such as an erased region.
 */
export function inferColorKey(
  restored: Raster,
  { opacities, isCorrected }: { opacities: Uint8Array; isCorrected: (pixel: number) => boolean },
): string {
  const maskedPixels = opacities.keys().filter((i) => opacities[i] === TRANSPARENT).toArray();
  const intactPixels = maskedPixels.filter((pixel) => !isCorrected(pixel));
  // Some writers replace the color of every transparent pixel, so that none is intact.
  const useIntact = intactPixels.length > 0 || maskedPixels.length === 1;
  const samplePixels = useIntact ? intactPixels : maskedPixels;
  const color = findMajorityColor(restored, samplePixels);
  const isKey = createColorTest(restored, color);
  const matchCount = samplePixels.filter(isKey).length;
  const conflictCount = opacities
    .filter((value, pixel) => value !== TRANSPARENT && isKey(pixel) && !isCorrected(pixel)).length;
  return 2 * matchCount > samplePixels.length && matchCount > conflictCount ? color.toHex() : "";
}
