/**
 * The colors of every figure. The hues are Okabe and Ito's color-blind-safe palette, and hue is
 * never the only encoding: a marker, a dash pattern or a number accompanies it.
 */
import type { ConstructionName } from "../constructions/registry.ts";
import { throwRangeError, validateInteger } from "../validation/arguments.ts";

/** An image cannot inherit the theme of its host page, so each figure has its own background. */
export const BACKGROUND = "#ffffff";
export const FOREGROUND = "#1f2430";
export const GRID_COLOR = "#d5d9e0";
export const ZERO_COLOR = "#f3f4f7";
export const ONE_COLOR = "#4c566a";

/** The CSS colors of a figure's background and text. */
export interface Theme {
  readonly background: string;
  readonly color: string;
}

export const DEFAULT_THEME: Theme = { background: BACKGROUND, color: FOREGROUND };

export const BLUE = "#0072b2";
export const SKY = "#a9d8f5";
export const ORANGE = "#e69f00";
export const GREEN = "#009e73";
export const VERMILION = "#d55e00";
export const PURPLE = "#cc79a7";
const LIGHT_BLUE = "#56b4e9";

export interface LineStyle {
  readonly stroke: string;
  readonly dash?: string;
}

export const HUES: string[] = [BLUE, VERMILION, GREEN, PURPLE, ORANGE, LIGHT_BLUE, FOREGROUND];
export const MARK_HUES: readonly string[] = [GREEN, ORANGE, PURPLE, BLUE];
export const OUTLINE_STYLES: readonly LineStyle[] = [
  { stroke: FOREGROUND },
  { stroke: BLUE, dash: "5,3" },
  { stroke: GREEN, dash: "2,2" },
  { stroke: PURPLE, dash: "8,2" },
];
/** Light enough as a background for text, and distinct in lightness. */
export const TINTS: readonly string[] = ["#ffeaa8", SKY, BACKGROUND];
/** Light tints, the most distinct first. */
export const DISTINCT_TINTS: readonly string[] = [
  "#ffe680",
  "#8ecbf5",
  "#f7a8c4",
  "#9fe0a8",
  "#c6b0f2",
  "#ffb877",
  "#ffffff",
  "#b5bcc7",
  "#6fd8d0",
  "#d9f078",
  "#d2b48c",
  "#dcecff",
  "#ff9488",
  "#ffe3e0",
  "#e79cf0",
  "#a8bd72",
];
/** The colors of bounds and formulas. Each is paired with the element of `DASHES` at its index. */
export const BOUND_HUES: readonly string[] = [FOREGROUND, "#8c510a", "#7b3294", "#01665e"];
export const DASHES: readonly string[] = ["7,4", "2,3", "10,3,2,3", "14,5"];

/** The bit offsets of red, green and blue in `0xrrggbb`. */
export const CHANNEL_SHIFTS: readonly number[] = [16, 8, 0];

export const FONT_SIZE = 12;

/** Not all hues are distinguishable, so those that often share a chart have the most contrast. */
export const CONSTRUCTION_HUES: Readonly<Record<ConstructionName, string>> = {
  "bbzs": "#8a6d00",
  "bbzs-burst": "#a6761d",
  "locator-gf": "#6a3d9a",
  "locator": "#b2182b",
  "coloring": VERMILION,
  "lee-transform": "#7570b3",
  "lee-tiling": "#e7298a",
  "lee-cross": "#66881e",
  "limited-weight": "#a0522d",
  "connected-box": "#1b7f8c",
  "connected-lee": "#994f88",
  "folded": BLUE,
  "tabled": "#3a9fd6",
  "interleaved": "#c98500",
  "woven": GREEN,
  "adopted": "#555555",
  "goppa": "#4d5d9a",
  "tiled": "#b8569a",
};

/**
 * The color that a construction has in every figure.
 *
 * @example
 * ```ts
 * import { assertStringIncludes } from "@std/assert";
 * import { colorOfConstruction, plotCurves } from "@burstcodes/core/plot";
 *
 * assertStringIncludes(plotCurves({ woven: [[1, 2]] }).svg, colorOfConstruction("woven"));
 * ```
 */
export function colorOfConstruction(name: string): string {
  if (Object.hasOwn(CONSTRUCTION_HUES, name)) return CONSTRUCTION_HUES[name as ConstructionName];
  throwRangeError("name", `one of ${Object.keys(CONSTRUCTION_HUES).join(", ")}`, name);
}

/**
 * The light tint that `plotDecoding` gives to the cell in error with index `k`, counted from 0.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { tintOf } from "@burstcodes/core/plot";
 *
 * assertEquals(new Set([0, 1, 2].map(tintOf)).size, 3);
 * ```
 */
export function tintOf(k: number): string {
  validateInteger("k", k, { min: 0 });
  // Skips white and gray, which resemble the cells without errors.
  return getDistinctTint(k < DISTINCT_TINTS.indexOf(BACKGROUND) ? k : k + 2);
}

/** The tint with index `k`. Beyond `DISTINCT_TINTS`, hues advance by the golden angle. */
export function getDistinctTint(k: number): string {
  const getChannel = (channel: number): number =>
    Math.round(200 + 15 * (k % 2) + 40 * Math.cos(2.39996 * k + 2 * Math.PI * channel / 3));
  return DISTINCT_TINTS[k] ?? `rgb(${[0, 1, 2].map(getChannel)})`;
}

/** A tint from yellow at 0 to blue at 1. */
export function interpolateRamp(t: number): string {
  return blendColors("#fff6d6", "#6eb2e0", t);
}

export function parseRgb(fill: string): number {
  if (fill.startsWith("#")) return parseInt(fill.slice(1), 16);
  return fill.slice(4, -1).split(",").reduce((color, value) => color << 8 | Number(value), 0);
}

/** Interpolates linearly from `from` at `t` = 0 to `to` at `t` = 1. */
export function blendColors(from: string, to: string, t: number): string {
  const [a, b] = [parseRgb(from), parseRgb(to)];
  const blendChannel = (k: number): number =>
    Math.round((1 - t) * (a >> k & 255) + t * (b >> k & 255));
  return `rgb(${CHANNEL_SHIFTS.map(blendChannel)})`;
}
