import { product } from "../algebra/integers.ts";
import { LimitedWeightCode } from "../codes/limited_weight.ts";
import type { Component } from "../component/component.ts";
import type { Code } from "../design/code.ts";
import type { BitGrid } from "../geometry/bit_grid.ts";
import { type Cell, formatSize, type Size, toCell } from "../geometry/size.ts";
import { throwTypeError, validateOptions } from "../validation/arguments.ts";
import { createScene, listVisibleCells, renderCells } from "./cells.ts";
import type { Figure, FigureOptions } from "./figure.ts";
import { type Bits, toGrid } from "./grid.ts";
import { PAGE_WIDTH } from "./layout.ts";
import { createLegendEntry } from "./legend.ts";
import { isCode, isComponent } from "./type_guards.ts";
import { FOREGROUND, HUES, ZERO_COLOR } from "./theme.ts";
import { type Region, selectViewport } from "./viewport.ts";

/** The options of `plotMatrix`. */
export interface MatrixOptions extends FigureOptions {
  /** The rows and columns to draw. By default the first that fit. */
  readonly region?: Region;
}

/** The rows from `start` up to `end`, which one component contributes. */
interface Band {
  readonly label: string;
  readonly start: number;
  readonly end: number;
}

interface Matrix {
  readonly sides: Size;
  readonly getEntry: (cell: Cell) => number;
  readonly bands?: readonly Band[];
  readonly axes: readonly string[];
  readonly title: string;
}

const MAX_BANDS = 17;
const [MIN_PITCH, MAX_PITCH, CROPPED_PITCH] = [2, 14, 5];
/** The preferred and the maximum height and width of a matrix, in pixels. */
const PREFERRED_SIZE = [640, PAGE_WIDTH - 50];
const MAX_SIZE = [640, 1024];

function listBands({ parts, syndromeBits }: Code): Band[] {
  const heights = parts.flatMap(({ component }, s): [string, number][] =>
    component instanceof LimitedWeightCode
      ? [["the BCH code", component.bch.checkBits], ["its locator", component.locator.checkBits]]
      : [[`component ${s + 1}`, component.checkBits]]
  );
  let end = 0;
  const bands = heights.map(([label, height]) => ({ label, start: end, end: end += height }));
  if (end < syndromeBits) bands.push({ label: "the parity check", start: end, end: syndromeBits });
  return bands;
}

/** Returns an accessor for the entries that memoizes `getColumn`, which is expensive. */
function memoizeEntries(getColumn: (index: number) => bigint): Matrix["getEntry"] {
  const cache = new Map<number, string>();
  return ([row, index]) => {
    const bits = cache.getOrInsertComputed(index, () => getColumn(index).toString(2));
    return Number(bits.at(-1 - row) ?? 0);
  };
}

function toMatrix(subject: unknown): Matrix {
  if (isCode(subject)) {
    const bands = listBands(subject);
    return {
      sides: [subject.syndromeBits, product(subject.size)],
      getEntry: memoizeEntries((index) => subject.column(toCell(subject.size, index))),
      bands: bands.length <= MAX_BANDS ? bands : [],
      axes: ["check", "cell, in row-major order"],
      title: `Parity-check matrix of the ${subject}`,
    };
  }
  if (isComponent(subject)) {
    const sides = [Math.max(1, subject.checkBits), subject.length];
    const getEntry = memoizeEntries((index) => subject.syndromeAt([index]));
    const title = `A parity-check matrix of ${formatSize(sides)}`;
    return { sides, getEntry, axes: ["check", "position"], title };
  }
  const grid = toGrid(subject);
  if (grid?.size.length !== 2) {
    throwTypeError("subject", "a code, a component, a 2-D BitGrid or rows of bits", subject);
  }
  const title = `A matrix of ${formatSize(grid.size)}`;
  return { sides: grid.size, getEntry: (cell) => grid.get(cell), axes: ["row", "column"], title };
}

/**
 * Draws a binary matrix, cropped if it is large. A code's matrix has one band of rows per component.
 * Unlike `parityCheckMatrix`, it keeps linearly dependent rows, so that the bands are complete.
 *
 * @example
 * ```ts
 * import { assertStringIncludes } from "@std/assert";
 * import { BurstCode, bursts } from "@burstcodes/core/paper";
 * import { plotMatrix } from "@burstcodes/core/plot";
 *
 * const corrector = new BurstCode(0x79n, bursts(3, { length: 15 }));
 * assertStringIncludes(plotMatrix(corrector, { title: "Columns x^k" }).svg, "Columns x^k");
 * ```
 */
export function plotMatrix(
  subject: Code | Component | BitGrid | Bits,
  options: MatrixOptions = {},
): Figure {
  const { sides, getEntry, bands = [], axes, title } = toMatrix(subject);
  validateOptions(options, ["title", "region"]);
  const { region } = options;
  const regionSides = selectViewport(sides, { region, focus: [] }).sides;
  // An axis that is cropped even at the minimum pitch does not constrain the pitch.
  const maxPitches = regionSides.map((side, j) =>
    side * MIN_PITCH > MAX_SIZE[j] ? CROPPED_PITCH : Math.floor(PREFERRED_SIZE[j] / side)
  );
  const pitch = Math.max(MIN_PITCH, Math.min(MAX_PITCH, ...maxPitches));
  const maxPanelSize = PREFERRED_SIZE.map((length, j) =>
    regionSides[j] * pitch <= MAX_SIZE[j] ? MAX_SIZE[j] : length
  );
  const scene = createScene(sides, { region }, { pitch, maxPanelSize });
  const findBand = (row: number): number => Math.max(0, bands.findIndex(({ end }) => row < end));
  const getHue = (band: number): string => HUES[band % HUES.length];
  const getFill = (cell: Cell): string => getEntry(cell) ? getHue(findBand(cell[0])) : ZERO_COLOR;
  const cellsByBand = Map.groupBy(listVisibleCells(scene), ([row]) => findBand(row));
  const borders = Array.from(cellsByBand.values(), (cells) => ({ cells, stroke: FOREGROUND }));
  const labels = bands.length > 1
    ? bands.map(({ label, start, end }) => `1 in ${label} (checks ${start} to ${end - 1})`)
    : ["1"];
  const bandEntries = labels.map((label, band) => createLegendEntry(label, getHue(band)));
  const legend = [createLegendEntry("0", ZERO_COLOR), ...bandEntries];
  const style = { legend, axes, fill: getFill, borders };
  return renderCells(scene, { title: options.title ?? title, ...style });
}
