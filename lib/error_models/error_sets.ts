/** The one-dimensional error sets that a component corrects. */
import { countSubsets, range, sortAscending } from "../algebra/integers.ts";
import { throwTypeError, validateInteger, validateOptions } from "../validation/arguments.ts";
import { MAX_CLUSTER_CELLS, MAX_COLORS } from "../validation/stored_limits.ts";

/** Any subset of one translate of a window. A burst is the case of a window without gaps. */
export interface WindowErrors {
  /** The number of positions. */
  readonly length: number;
  /** The window's positions, ascending from 0. */
  readonly window: readonly number[];
  /** Windows start only at multiples of `step`. */
  readonly step: number;
  /** Whether a window may overhang either end of the word. */
  readonly overhang: boolean;
}

/** Any translate of one of a few patterns. */
export interface PatternErrors {
  /** The number of positions. */
  readonly length: number;
  /** Distinct lists of positions, each ascending from 0. */
  readonly patterns: readonly (readonly number[])[];
}

/** The errors that a component must correct or locate. */
export type ErrorSet = WindowErrors | PatternErrors;

/** Operations that depend on the kind are methods of `getStrategy(errors)`. */
export function hasWindow(errors: ErrorSet): errors is WindowErrors {
  return "window" in errors;
}

const MAX_LISTED_BURSTS = 2 ** 20;

/**
 * The bursts of up to `burstLength` positions in a word, starting only at multiples of `step`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { bursts } from "@burstcodes/core/paper";
 *
 * assertEquals(bursts(3, { length: 15 }).window, [0, 1, 2]);
 * ```
 */
export function bursts(
  burstLength: number,
  options: { length: number; step?: number },
): WindowErrors {
  validateOptions(options, ["length", "step"]);
  const { length, step = 1 } = options;
  validateInteger("length", length, { max: MAX_COLORS });
  const cellCount = Math.min(length, validateInteger("burstLength", burstLength));
  const window = range(validateInteger("burstLength", cellCount, { max: MAX_CLUSTER_CELLS }));
  return validateErrorSet({ length, window, step, overhang: false });
}

/** Returns `errors` if it is well formed. A certificate for a malformed set would be invalid. */
export function validateErrorSet<T extends ErrorSet>(errors: T): T {
  const fields: Partial<WindowErrors & PatternErrors> = errors ?? {};
  const { length, window, patterns, step, overhang } = fields;
  const lists = window ? [window] : patterns;
  const isShape = (list: readonly number[]): boolean =>
    Array.isArray(list) && list[0] === 0 &&
    list.every((k, i) => Number.isInteger(k) && (i === 0 || k > list[i - 1]));
  if (!Array.isArray(lists) || lists.length === 0 || !lists.every(isShape)) {
    const constraint = "a window or patterns that ascend from 0, as bursts and lightBursts return";
    throwTypeError("errors", constraint, errors);
  }
  const keys = window ? ["length", "window", "step", "overhang"] : ["length", "patterns"];
  validateOptions(errors, keys, "errors");
  const slack = validateInteger("length", length, { max: MAX_COLORS }) - getExtent(errors);
  if (slack < 0 && !overhang) {
    throw new RangeError(`an error spans more than length = ${length} positions; remove it`);
  }
  if (window && slack % validateInteger("step", step) !== 0) {
    throw new RangeError(
      `windows with step = ${step} do not reach the end of a word of length = ${length}; ` +
        `lengthen it by ${step! - slack % step!}`,
    );
  }
  return errors;
}

/** Sorts `positions`, removes duplicates and translates them to start at 0. */
export function normalizePositions(positions: readonly number[]): number[] {
  return sortAscending(new Set(positions)).map((position, _, [first]) => position - first);
}

/** Normalizes `patterns`, and removes duplicates and those that exceed `length`. */
export function createPatternErrors(patterns: readonly number[][], length: number): PatternErrors {
  const inBounds = patterns.map(normalizePositions).filter((pattern) => pattern.at(-1)! < length);
  return { length, patterns: [...new Map(inBounds.map((p) => [String(p), p])).values()] };
}

/** The number of bursts of `burstLength` with weight at most `weight`, up to translation. */
export function countLowWeightBursts(burstLength: number, weight: number): number {
  return Number(countSubsets(burstLength - 1, weight - 1));
}

/**
 * The bursts of up to `burstLength` positions with at most `weight` set bits, as patterns.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { lightBursts } from "@burstcodes/core/paper";
 *
 * assertEquals(lightBursts(3, { length: 15, weight: 2 }).patterns, [[0], [0, 1], [0, 2]]);
 * ```
 */
export function lightBursts(
  burstLength: number,
  options: { length: number; weight: number },
): PatternErrors {
  validateOptions(options, ["length", "weight"]);
  const { length, weight } = options;
  validateInteger("length", length, { max: MAX_COLORS });
  validateInteger("burstLength", burstLength);
  if (countLowWeightBursts(burstLength, validateInteger("weight", weight)) > MAX_LISTED_BURSTS) {
    throw new RangeError(
      `bursts of ${burstLength} with weight ${weight} are too many to list; use bursts instead`,
    );
  }
  const patterns = [[0]];
  for (const pattern of patterns) {
    if (pattern.length >= weight) break;
    for (let next = pattern.at(-1)! + 1; next < Math.min(burstLength, length); next++) {
      patterns.push([...pattern, next]);
    }
  }
  return { length, patterns };
}

/** The span of the longest error, including both end positions. */
export function getExtent(errors: ErrorSet): number {
  const lists = hasWindow(errors) ? [errors.window] : errors.patterns;
  return lists.reduce((extent, list) => Math.max(extent, list.at(-1)! + 1), 1);
}

/** The first and the last position at which a window can start. */
export function getStartRange(errors: WindowErrors): [number, number] {
  const extent = getExtent(errors);
  return errors.overhang ? [1 - extent, errors.length - 1] : [0, errors.length - extent];
}

/** The error positions for the window at `start`; bit i of `bits` selects `window[i]`. */
export function getWindowPositions(
  window: readonly number[],
  bits: number,
  start: number,
): number[] {
  const positions: number[] = [];
  for (let i = 0; i < window.length; i++) if (bits >> i & 1) positions.push(start + window[i]);
  return positions;
}
