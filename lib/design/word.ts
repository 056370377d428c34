import { UnsupportedRequestError } from "../constructions/construction.ts";
import { computeLowerBound } from "../error_models/bounds/lower_bound.ts";
import { parseCodeSpec, REQUEST_KEYS, validateRequest } from "../error_models/code_spec.ts";
import { rejectExtraOptions, validateInteger } from "../validation/arguments.ts";
import { MAX_CELLS } from "../validation/stored_limits.ts";
import type { DesignRequest } from "./candidate.ts";
import type { Code } from "./code.ts";
import { designFromRequest, type DesignOptions, readRequest } from "./design.ts";

/** The options of `designWord`. */
export interface WordOptions extends Omit<DesignOptions, "size"> {
  /** The minimum number of data bits. */
  readonly dataBits: number;
  /** The row count of the array. Without it, the word is one-dimensional. */
  readonly rows?: number;
}

export const WORD_KEYS: readonly string[] = [
  "dataBits",
  "rows",
  ...REQUEST_KEYS.filter((key) => key !== "size"),
];

/** After this many unsupported widths, all widths are assumed to be unsupported. */
const MAX_FAILED_WIDTHS = 64;
/** A wider array is assumed to need at most this many fewer check bits, by search variance. */
const SEARCH_TOLERANCE = 2;
/** An extent that fits any cluster of a word, used to probe the cluster's dimension. */
const PROBE_EXTENT = 1024;

/** Rejects a 2-D cluster for a word without `rows`, where the generic hint would mislead. */
function requireOneDimension({ cluster, detect }: WordOptions): void {
  const isValidSize = (size: number[]): boolean => {
    try {
      return Boolean(parseCodeSpec({ size, cluster, detect }));
    } catch {
      return false;
    }
  };
  if (isValidSize([PROBE_EXTENT]) || !isValidSize([PROBE_EXTENT, PROBE_EXTENT])) return;
  throw new RangeError("a 2-D cluster needs a 2-D word; give its rows, such as 4");
}

/** Finds the narrowest array for which `build` returns a code with `options.dataBits` data bits. */
export function fitWord(
  options: WordOptions,
  build: (request: DesignRequest) => Code,
): { request: DesignRequest; code: Code } {
  const dataBits = validateInteger("dataBits", options.dataBits, { max: MAX_CELLS });
  const rowCount = validateInteger("rows", options.rows ?? 1, { max: MAX_CELLS });
  if (!options.rows) requireOneDimension(options);
  const getMinWidth = (checkBits: number): number => Math.ceil((dataBits + checkBits) / rowCount);
  for (let width = getMinWidth(1), failureCount = 0;; width++) {
    const size = options.rows ? [rowCount, width] : [width];
    const request = { ...readRequest({ ...options, size }), wordBits: dataBits };
    if (getMinWidth(computeLowerBound(request).bits) > width) continue;
    try {
      const code = build(request);
      if (code.dataBits >= dataBits) return { request, code };
      width = Math.max(width, getMinWidth(code.checkBits - SEARCH_TOLERANCE) - 1);
    } catch (error) {
      const { cause, message } = error as Error;
      if (!(cause instanceof UnsupportedRequestError)) throw error;
      if (++failureCount < MAX_FAILED_WIDTHS) continue;
      throw new RangeError(`no width up to ${width} holds the word, and ${message}`, { cause });
    }
  }
}

/**
 * Designs the code for the narrowest array with `rows` rows and at least `dataBits` data bits.
 * For up to 1,024 cells its matrix is annealed, which takes seconds.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { designWord } from "@burstcodes/core";
 *
 * assertEquals(designWord({ dataBits: 64, cluster: "box:1", detect: "any:2" }).size, [72]);
 * ```
 */
export function designWord(options: WordOptions): Code {
  validateRequest(options, WORD_KEYS);
  rejectExtraOptions(arguments, 1);
  return fitWord(options, (request) => designFromRequest(request, options)).code;
}
