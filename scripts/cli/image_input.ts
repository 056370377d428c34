/** Reads an image, and checks it against its check file. */
import { product } from "../../lib/algebra/integers.ts";
import type { CodeDescription } from "../../lib/design/code.ts";
import { loadCode } from "../../lib/design/description.ts";
import type { TilePromise } from "../../lib/codec/scheme.ts";
import { readInput } from "../../lib/io/files.ts";
import { MAX_CHECK_BYTES, parseCheck } from "../../lib/images/check_file.ts";
import { readImage } from "../../lib/images/image_file.ts";
import { countMarked, getMarkedPixels, listMaskInterpretations } from "../../lib/images/mask.ts";
import { repairImage } from "../../lib/images/protection.ts";
import { formatForm, type Raster } from "../../lib/images/raster.ts";
import { parseCodeSpec } from "../../lib/error_models/code_spec.ts";
import { boundingBox } from "../../lib/geometry/shape.ts";
import { type Cell, formatSize, type Size } from "../../lib/geometry/size.ts";
import type { Call } from "./command.ts";
import { formatQuantity } from "./format.ts";
import { withPathInErrors } from "./path_in_errors.ts";

/** The bytes and the pixels of an image file. Errors and warnings are prefixed with `path`. */
export async function readImageFile(
  path: string,
  call: Call,
): Promise<{ file: Uint8Array; image: Raster }> {
  const file = await readInput(path);
  const onWarning = (message: string): void => call.warn(`${path}: ${message}`);
  return { file, image: withPathInErrors(path, () => readImage(file, { onWarning })) };
}

export function readCheckFile(path: string): Promise<Uint8Array> {
  return readInput(path, { maxBytes: MAX_CHECK_BYTES });
}

/** The correctable errors of a check file's code, as a phrase to follow "against" or "corrects". */
export function describeGuarantee(description: CodeDescription, tiles?: TilePromise): string {
  const { cluster, size } = parseCodeSpec(description);
  if (!tiles || product(tiles.classes) > 1) {
    return cluster.isMultiple || cluster.volume === product(size)
      ? `${cluster}`
      : `${cluster}, at one location`;
  }
  return `damage of any shape that touches up to ${formatQuantity(tiles.count, "tile")} of ` +
    `${formatSize(tiles.sides)} pixels, such as ${cluster}`;
}

/** The weight and the bounding box of an error, as in `3 erroneous pixels in rows 3 to 5, column 7`. */
export function describeErrors(cells: readonly Cell[]): string {
  const { corner, sides } = boundingBox(cells);
  const ranges = corner.map((low, axis) => {
    const noun = corner.length === 2 ? ["row", "column"][axis] : `axis ${axis} position`;
    return sides[axis] === 1 ? `${noun} ${low}` : `${noun}s ${low} to ${low + sides[axis] - 1}`;
  });
  return `${formatQuantity(cells.length, "erroneous pixel")} in ${ranges.join(", ")}`;
}

/** The result of checking an image against its check file. */
export type ImageCheckResult =
  | { status: "uncorrectable"; reason: string; hint: string }
  | {
    status: "clean" | "corrected";
    /** The image as it was protected. */
    image: Raster;
    errors: number[][];
    /** The input file, if it is clean and has the protected mode. */
    intactFile?: Uint8Array;
    /** The fields of `--json` that describe the image and its errors. */
    json: object;
    /** A line about a change of mode, or none. */
    notes: string[];
  };

async function readMask(path: string, size: Size, call: Call): Promise<Raster> {
  const { image } = await readImageFile(path, call);
  // Validated here, so that the error names the mask and not the check file.
  withPathInErrors(path, () => getMarkedPixels(image, size));
  return image;
}

/** The hint after a failed repair, which depends on the number of pixels that `mask` marks. */
function getMaskHint(mask?: Raster): string {
  if (!mask) {
    return "if you can see the damage, mark it for repair --mask, which doubles the correctable size";
  }
  const pixelCount = product(mask.size);
  const markedCount = countMarked(listMaskInterpretations(mask, mask.size)[0]);
  const hint = markedCount === 0
    ? "paint the damaged pixels on it"
    : 2 * markedCount > pixelCount
    ? "paint it on a blank image or a layer of its own, not on the picture"
    : "it should cover all the damage, and little else";
  return `the mask marks ${formatQuantity(markedCount, "pixel")}: ${hint}`;
}

/** Repairs an image in memory. */
export async function examineImage(
  path: string,
  { checkPath, check, maskPath, call }: {
    checkPath: string;
    check: Uint8Array;
    maskPath?: string;
    call: Call;
  },
): Promise<ImageCheckResult> {
  const { file, image: inputImage } = await readImageFile(path, call);
  const mask = maskPath === undefined ? undefined : await readMask(maskPath, inputImage.size, call);
  const { onProgress } = call;
  const result = withPathInErrors(
    checkPath,
    () => repairImage(inputImage, check, { mask, onProgress }),
  );
  if (result.status === "uncorrectable") {
    const { code } = parseCheck(check);
    // Only a tiled code has tiles, and loading another would repeat its proof.
    const guarantee = describeGuarantee(
      code,
      code.construction === "tiled" ? loadCode(code).tiles : undefined,
    );
    return {
      ...result,
      reason: `${path} has too much damage for ${checkPath}, which corrects ${guarantee}`,
      hint: `${getMaskHint(mask)}; or check that the two files belong together`,
    };
  }
  const { status, image, errors } = result;
  const [savedForm, protectedForm] = [inputImage, image].map(formatForm);
  const box = errors.length > 0 ? boundingBox(errors) : null;
  return {
    ...result,
    intactFile: status === "clean" && savedForm === protectedForm ? file : undefined,
    json: { size: image.size, mode: image.mode, maxval: image.maxval, count: errors.length, box },
    notes: savedForm === protectedForm
      ? []
      : [`It was protected as ${protectedForm}, and has since been saved as ${savedForm}.`],
  };
}
