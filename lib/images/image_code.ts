/** Selects a code for an image, whose damage is seldom a single burst. */
import { product } from "../algebra/integers.ts";
import { lowerBound } from "../analysis/bounds.ts";
import { countCheckBits, planTiles, planWithinBudget } from "../constructions/tiled/plan.ts";
import { NoDataBitsError, UnsupportedRequestError } from "../constructions/construction.ts";
import { buildInterleavedBaseline } from "../design/candidate.ts";
import type { Code, CodeDescription } from "../design/code.ts";
import { createDescription, loadCode } from "../design/description.ts";
import { designCode } from "../design/design.ts";
import { parseCodeSpec, type Protection } from "../error_models/code_spec.ts";
import { formatSize, type Size } from "../geometry/size.ts";
import { throwRangeError, validateOptions } from "../validation/arguments.ts";
import type { Progress } from "../validation/progress.ts";
import { estimateCheckFileBytes } from "./check_file.ts";
import { MODES } from "./modes.ts";
import { type Raster, validateRaster } from "./raster.ts";

/** The maximum size of the default check file, as a fraction of the pixel bytes. */
export const DEFAULT_OVERHEAD = 0.05;
/** Decoding time is quadratic in the erroneous tiles, so the default is limited to about 10,000. */
const MAX_DEFAULT_BITS = 400_000;
/** A code for errors of any shape is preferred up to this multiple of the minimum redundancy. */
const MAX_REDUNDANCY_RATIO = 1.1;

/** Options of `designImageCode`. */
export interface ImageCodeOptions extends Partial<Pick<Protection, "cluster" | "maxWeight">> {
  /** Called periodically during a search or a proof. */
  readonly onProgress?: (progress: Progress) => void;
}

/** The size of the bit-packed pixels: eight per byte in a bilevel image. */
export function countPackedBytes({ size, mode }: Raster): number {
  return Math.ceil(product(size) * MODES[mode].planes / 8);
}

function formatBox(sides: Size): string {
  return `box:${formatSize(sides)}`;
}

/** The tiled code for the largest burst whose check file is within `DEFAULT_OVERHEAD`, if any. */
function planDefaultCode(image: Raster): CodeDescription | undefined {
  const { size, mode } = image;
  const { planes } = MODES[mode];
  const budgetBytes = DEFAULT_OVERHEAD * countPackedBytes(image);
  // A character of base64 holds 6 bits. The other fields depend on the code, so they are measured.
  let maxCheckBits = Math.min(MAX_DEFAULT_BITS, 6 * budgetBytes / planes);
  for (let candidate; (candidate = planWithinBudget(size, maxCheckBits));) {
    const spec = parseCodeSpec({ size, cluster: formatBox(candidate.box) });
    const code = createDescription(spec, "tiled", candidate.plan);
    const syndromeBits = countCheckBits(candidate.plan);
    const excessBytes = estimateCheckFileBytes(image, { code, syndromeBits }) - budgetBytes;
    if (excessBytes <= 0) return code;
    maxCheckBits = syndromeBits - Math.ceil(6 * excessBytes / planes);
  }
}

/** The tiled code with a single subcode, if it is supported and has at most `maxCheckBits`. */
function buildSingleTiledCode(request: Protection, maxCheckBits: number): Code | undefined {
  const spec = parseCodeSpec(request);
  const plan = planTiles(spec, { oneClass: true });
  try {
    if (countCheckBits(plan) > maxCheckBits) return undefined;
    return loadCode(createDescription(spec, "tiled", plan));
  } catch (error) {
    if ((error as Error).cause instanceof UnsupportedRequestError) return undefined;
    throw error;
  }
}

function designMinimumRedundancy(request: Protection, { onProgress }: ImageCodeOptions): Code {
  try {
    // A higher effort would save a few bytes of the check file at many times the search time.
    return designCode({ ...request, effort: "low", onProgress });
  } catch (error) {
    // The check bits are stored separately, so they may outnumber the pixels.
    if (!((error as Error).cause instanceof NoDataBitsError)) throw error;
    return buildInterleavedBaseline(parseCodeSpec(request));
  }
}

/**
 * A code for `protectImage`, as the command `protect` selects it. It is a tiled code, which corrects
 * errors of any shape within `code.tiles.count` tiles, unless that takes over 10% more check bits
 * than the best code found for the cluster.
 *
 * Without a cluster, the check file takes at most 5% of the pixels' bytes. An image of a few
 * kilobytes is too small for that, and gets a code for one erroneous pixel.
 *
 * @example
 * ```ts
 * import { assert, assertEquals } from "@std/assert";
 * import { designImageCode, protectImage, Raster, repairImage } from "@burstcodes/core/formats";
 *
 * const image = new Raster({ size: [200, 300], mode: "gray8" });
 * const check = protectImage(image, designImageCode(image));
 * assert(check.length <= 0.05 * image.bytes.length);
 * const errors = [[3, 250], [90, 7], [199, 140]];
 * assertEquals(repairImage(image.paint(errors, 255), check).status, "corrected");
 * ```
 */
export function designImageCode(image: Raster, options: ImageCodeOptions = {}): Code {
  const { size } = validateRaster(image);
  validateOptions(options, ["cluster", "maxWeight", "onProgress"]);
  const { cluster, maxWeight } = options;
  if (cluster === undefined) {
    if (maxWeight !== undefined) {
      throwRangeError("cluster", "given with maxWeight, as in box:4x4", cluster);
    }
    const description = planDefaultCode(image);
    if (description) return loadCode(description);
    return buildInterleavedBaseline(parseCodeSpec({ size, cluster: formatBox(size.map(() => 1)) }));
  }
  const request = { size, cluster, maxWeight };
  // If the tiled code is within the ratio of the lower bound, no search can change the choice.
  const tiledCode = buildSingleTiledCode(request, MAX_REDUNDANCY_RATIO * lowerBound(request).bits);
  if (tiledCode) return tiledCode;
  const bestCode = designMinimumRedundancy(request, options);
  return buildSingleTiledCode(request, MAX_REDUNDANCY_RATIO * bestCode.checkBits) ?? bestCode;
}
