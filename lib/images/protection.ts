/** Protects an image with separately stored syndromes, and repairs it from them. */
import { product } from "../algebra/integers.ts";
import type { Code } from "../design/code.ts";
import { validateCode } from "../codec/codec.ts";
import type { CheckedLocator } from "../codec/final_check.ts";
import { getDecoder } from "../codec/index_decoder.ts";
import { BitGrid } from "../geometry/bit_grid.ts";
import { formatSize, isSameSize } from "../geometry/size.ts";
import { listSetBits, readBit, toggleBit } from "../kernels/bits.ts";
import { validateOptions } from "../validation/arguments.ts";
import type { Progress } from "../validation/progress.ts";
import type { Range } from "../algebra/ranges.ts";
import { InputError } from "../io/errors.ts";
import {
  estimateCheckFileBytes,
  formatCheck,
  type ImageCheck,
  loadCheckCode,
  MAX_CHECK_BYTES,
  parseCheck,
  sha256,
} from "./check_file.ts";
import { canRepresent, type Conversion, listConversions } from "./convert.ts";
import { countMarked, listMaskInterpretations } from "./mask.ts";
import { hasAlpha, MODES } from "./modes.ts";
import { flipInPlane, iteratePlanes } from "./planes.ts";
import { formatForm, type Raster, validateRaster } from "./raster.ts";
import {
  applyColorKey,
  findColorKey,
  getOpacities,
  inferColorKey,
  OPAQUE,
  readColorKey,
  TRANSPARENT,
} from "./transparency.ts";

/** Options of `protectImage` and `repairImage`. */
export interface ImageOptions {
  /** Called after each bit plane. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Options of `repairImage`. */
export interface ImageRepairOptions extends ImageOptions {
  /**
   * An image or a grid of the same size, nonzero at erased pixels. Erasures can be twice as large
   * as errors. Opaque black counts as zero, unless some pixels are transparent. An image that is
   * mostly nonzero, such as black on white, marks the pixels that differ from its background.
   */
  readonly mask?: Raster | BitGrid;
}

/** The result of `repairImage`: the protected image and its erroneous pixels, or a failure. */
export type ImageRepair =
  | { status: "clean" | "corrected"; image: Raster; errors: number[][] }
  | { status: "uncorrectable" };

function computeSyndromes(
  image: Raster,
  code: Code,
  task: string,
  options: ImageOptions,
): bigint[] {
  return Array.from(iteratePlanes(image), (grid, plane) => {
    const syndrome = code.syndrome(grid);
    options.onProgress?.({ task, fraction: (plane + 1) / MODES[image.mode].planes });
    return syndrome;
  });
}

/**
 * The text of a `.check` file, with which `repairImage` undoes any damage that the code corrects.
 * The code must be one for the image's size, as from `designImageCode`; every bit plane uses it.
 *
 * @example
 * ```ts
 * import { assert, assertEquals } from "@std/assert";
 * import { designCode } from "@burstcodes/core";
 * import { protectImage, Raster, repairImage } from "@burstcodes/core/formats";
 *
 * const image = Raster.from({ size: [32, 32], mode: "gray8" }, ([y, x]) => 4 * (x + y));
 * const check = protectImage(image, designCode({ size: image.size, cluster: "box:2x2" }));
 * const result = repairImage(image.clone().paint([[5, 5], [6, 6]], 255), check);
 * assert(result.status === "corrected");
 * assertEquals(result.image.bytes, image.bytes);
 * ```
 */
export function protectImage(image: Raster, code: Code, options: ImageOptions = {}): string {
  validateOptions(options, ["onProgress"]);
  const { size, mode, maxval, bytes } = validateRaster(image);
  validateCode(code);
  if (!isSameSize(size, code.size)) {
    const sizes = `the code is for ${formatSize(code.size)} and the image is ${formatSize(size)}`;
    throw new RangeError(`${sizes}; design one for the image's size`);
  }
  const [description, { syndromeBits }] = [code.toJSON(), code];
  const length = estimateCheckFileBytes(image, { code: description, syndromeBits });
  if (length > MAX_CHECK_BYTES) {
    const limit = `above the limit of ${MAX_CHECK_BYTES}; choose a smaller cluster`;
    throw new RangeError(`the check file would take ${length} bytes, ${limit}`);
  }
  const syndromes = computeSyndromes(image, code, "protecting", options);
  const [pixels, colorKey] = [sha256(bytes), findColorKey(image)];
  return formatCheck({ mode, maxval, colorKey, code: description, syndromes, pixels });
}

/** The pixels that `mask` marks, as ranges, or none if they are too many for erasure decoding. */
function listErasedRanges(mask: BitGrid, { syndromeBits }: Code): Range[] {
  if (countMarked(mask) > syndromeBits) return [];
  return listSetBits(mask.bytes, product(mask.size)).map((index) => [index, index + 1]);
}

/**
 * Candidates for the erroneous pixels of each plane, in the order in which to try them against the
 * SHA-256. `errorSyndromes` has one entry per plane. Each of `masks` is a possible erasure pattern.
 */
function* listCandidates(
  code: Code,
  errorSyndromes: readonly bigint[],
  { masks, onProgress }: ImageOptions & { masks: readonly BitGrid[] },
): Generator<Iterable<number>[], void> {
  const decoder = getDecoder(code);
  function* decodePlanes(locate: CheckedLocator): Generator<Iterable<number>[], void> {
    const errors: Iterable<number>[] = [];
    for (const syndrome of errorSyndromes) {
      const pixels = syndrome === 0n ? [] : locate(decoder.importSyndrome(syndrome));
      if (!pixels) return;
      errors.push(pixels);
      onProgress?.({ task: "repairing", fraction: errors.length / errorSyndromes.length });
    }
    yield errors;
  }
  for (const erased of masks) yield* decodePlanes(decoder.createLocator({ erased }));
  // A mask may be too large for erasure decoding, or misplaced, while the error is correctable.
  yield* decodePlanes(decoder.createSeriesLocator());
  // Beyond the guarantee, joint decoding of the planes may locate their common error positions.
  const search = decoder.searchCandidates(errorSyndromes);
  if (!search) return;
  for (const mask of masks) yield* search.listCandidates(listErasedRanges(mask, code));
  yield* search.listCandidates([]);
}

/** A conversion whose `image` has the protected bytes, and the pixels that each plane changed. */
type Restoration = Conversion & { readonly flipped: readonly Iterable<number>[] };

/** The first of `conversions` that is intact, or else the first that can be corrected, in place. */
function restoreSamples(
  conversions: Iterable<Conversion>,
  check: ImageCheck,
  { erasureMasks, onProgress }: ImageOptions & { erasureMasks: readonly BitGrid[] },
): Restoration | { erasedCount: number } {
  const distinctConversions = new Map<string, Conversion>();
  let erasedCount = Infinity;
  for (const conversion of conversions) {
    const { image, outOfRangePixels, erased = [] } = conversion;
    const digest = sha256(image.bytes);
    if (digest === check.pixels) return { ...conversion, flipped: [] };
    if (distinctConversions.size === 0) erasedCount = outOfRangePixels.length + erased.length;
    distinctConversions.getOrInsert(`${digest} ${erased.length}`, conversion);
  }
  let code: Code | undefined;
  for (const conversion of distinctConversions.values()) {
    const { image, outOfRangePixels, erased = [] } = conversion;
    code ??= loadCheckCode(check, onProgress);
    const errorSyndromes = computeSyndromes(image, code, "comparing", { onProgress })
      .map((syndrome, plane) => syndrome ^ check.syndromes[plane]);
    const masks = erasureMasks.map((mask) => mask.clone());
    const erasedPixels = outOfRangePixels.concat(erased);
    if (masks.length === 0 && erasedPixels.length > 0) masks.push(new BitGrid(image.size));
    for (const mask of masks) markPixels(mask, erasedPixels);
    for (const flipped of listCandidates(code, errorSyndromes, { masks, onProgress })) {
      const flipPixels = (): void => flipped.forEach((pixels, k) => flipInPlane(image, k, pixels));
      flipPixels();
      if (sha256(image.bytes) === check.pixels) return { ...conversion, flipped };
      // The candidate matches the syndromes but not the digest, so it is reverted.
      flipPixels();
    }
  }
  return { erasedCount };
}

function markPixels({ bytes }: BitGrid, pixels: Iterable<number>): void {
  for (const pixel of pixels) if (!readBit(bytes, pixel)) toggleBit(bytes, pixel);
}

/** Applies `colorKey` to the restored samples, and lists the pixels in which the copy differs. */
function restoreTransparency(
  { image: samples, outOfRangePixels, flipped }: Restoration,
  { opacities, colorKey }: { opacities: Uint8Array; colorKey?: string },
): ImageRepair {
  const grid = new BitGrid(samples.size);
  for (const pixels of [outOfRangePixels, ...flipped]) markPixels(grid, pixels);
  const isCorrected = (pixel: number): boolean => readBit(grid.bytes, pixel) === 1;
  if (!hasAlpha(samples.mode)) colorKey ??= inferColorKey(samples, { opacities, isCorrected });
  const image = applyColorKey(samples, colorKey ?? "");
  const expectedOpacities = opacities.length > 0 || colorKey ? getOpacities(image) : opacities;
  for (let pixel = 0; pixel < Math.max(expectedOpacities.length, opacities.length); pixel++) {
    const opacity = expectedOpacities[pixel] ?? OPAQUE;
    const isHidden = colorKey && opacity === TRANSPARENT;
    const isError = opacity !== (opacities[pixel] ?? OPAQUE) || (isCorrected(pixel) && !isHidden);
    if (isError !== isCorrected(pixel)) toggleBit(grid.bytes, pixel);
  }
  const errors = grid.ones();
  return { status: errors.length > 0 ? "corrected" : "clean", image, errors };
}

/**
 * Restores an image from its `.check` file, given as text or bytes. `image` is not modified. An
 * image that was saved in another mode is converted to the protected one.
 *
 * Throws `DamagedDataError` for a damaged check file, and `InputError` for an image or a mask of
 * another size, or for another mode that may itself be why the image cannot be restored.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { designCode } from "@burstcodes/core";
 * import { protectImage, Raster, repairImage } from "@burstcodes/core/formats";
 *
 * const image = Raster.from({ size: [8, 8], mode: "gray8" }, ([y, x]) => 8 * y + x);
 * const check = protectImage(image, designCode({ size: image.size, cluster: "box:1x1" }));
 * assertEquals(repairImage(image, check).status, "clean");
 * assertEquals(repairImage(image.paint([[1, 2]], 255), check).status, "corrected");
 * assertEquals(repairImage(image.paint([[6, 5]], 255), check).status, "uncorrectable");
 *
 * const mask = new Raster({ size: image.size, mode: "bilevel" }).paint([[1, 2], [6, 5]], 1);
 * assertEquals(repairImage(image, check, { mask }).status, "corrected");
 * ```
 */
export function repairImage(
  image: Raster,
  checkFile: string | Uint8Array,
  options: ImageRepairOptions = {},
): ImageRepair {
  validateRaster(image);
  validateOptions(options, ["mask", "onProgress"]);
  const { mask, onProgress } = options;
  const erasureMasks = mask === undefined ? [] : listMaskInterpretations(mask, image.size);
  const check = parseCheck(checkFile);
  if (isSameSize(image.size, check.size)) {
    const isSameForm = formatForm(image) === formatForm(check);
    // If the check file records no color key, that of `image` is kept.
    const colorKey = check.colorKey ??
      (isSameForm && !hasAlpha(image.mode) ? readColorKey(image) : undefined);
    // Without a color key, an alpha channel of the same form is compared as any other samples are.
    const opacities = isSameForm && colorKey === undefined ? new Uint8Array() : getOpacities(image);
    const transparency = { opacities, colorKey };
    const conversions = listConversions(image, { form: check, ...transparency });
    const result = restoreSamples(conversions, check, { erasureMasks, onProgress });
    if ("image" in result) return restoreTransparency(result, transparency);
    // A failure is attributed to damage only if the new mode can hold every image of the old one,
    // and most pixels still fit the old one. Otherwise the error below names the mode.
    const isDamage = canRepresent(image, check) && 2 * result.erasedCount < product(image.size);
    if (isSameForm || isDamage) return { status: "uncorrectable" };
  }
  throw new InputError(
    `the image is ${image}, but the check file is for ${formatSize(check.size)} ` +
      `${formatForm(check)}; use a copy in that size and mode, or the image's own check file`,
  );
}
