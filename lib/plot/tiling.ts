import { mod } from "../algebra/integers.ts";
import type { AnyColoring } from "../colorings/any_coloring.ts";
import { subtractCells } from "../geometry/shape.ts";
import type { Cell } from "../geometry/size.ts";
import { quoteValue, validateInteger } from "../validation/arguments.ts";
import { MAX_CLUSTER_CELLS } from "../validation/stored_limits.ts";
import {
  createScene,
  listVisibleCells,
  renderCells,
  validateCellOptions,
  validateCells,
} from "./cells.ts";
import { createLabeler, type NumberedOptions, plotEach, resolveColoring } from "./coloring.ts";
import type { Figure } from "./figure.ts";
import { createLegendEntry, drawLineSwatch } from "./legend.ts";
import { ONE_COLOR, TINTS } from "./theme.ts";

/** The options of `plotTiling`. */
export interface TilingOptions extends NumberedOptions {
  /** The tile. Its cells must have different colors modulo their number. */
  readonly shape: readonly Cell[];
}

const UNLABELED_PITCH = 18;
const MAX_SEARCHED_TILE = 256;

/**
 * Draws the tiling that a linear coloring gives: a copy of the shape wherever the color is that of
 * the origin, modulo the number of its cells. Tiles with the same colors have the same shade.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { leeSphere } from "@burstcodes/core/paper";
 * import { plotTiling } from "@burstcodes/core/plot";
 *
 * const figure = plotTiling(([i, j]) => i + 2 * j, { shape: leeSphere(1, 2), title: "Crosses" });
 * assertEquals(figure.title, "Crosses");
 * ```
 */
export function plotTiling(
  input: AnyColoring | readonly AnyColoring[],
  options: TilingOptions,
): Figure {
  validateCellOptions(options, ["shape", "size", "labels"]);
  if (Array.isArray(input)) return plotEach(input, options, plotTiling);
  const coloring = resolveColoring(input as AnyColoring, options);
  const label = createLabeler(coloring, options);
  const scene = createScene(coloring.size, options, { label, pitch: UNLABELED_PITCH });
  const shape = validateCells("shape", options.shape, coloring.size.length);
  const volume = validateInteger("shape.length", shape.length, { max: MAX_CLUSTER_CELLS });
  const originColor = coloring.color(coloring.size.map(() => 0));
  const getTileIndex = (anchor: Cell): number => (coloring.color(anchor) - originColor) / volume;

  // Under a linear coloring a cell has the residue of its offset in its tile, which avoids a search.
  const getResidue = (cell: Cell): number => mod(coloring.color(cell), volume);
  const offsetsByResidue = volume > MAX_SEARCHED_TILE && Map.groupBy(shape, getResidue);

  const tiles = new Map<string, Cell[]>();
  const shades = new Map<string, string>();
  for (const cell of listVisibleCells(scene)) {
    const offsets = offsetsByResidue ? offsetsByResidue.get(getResidue(cell)) ?? [] : shape;
    const anchors = offsets.map((offset) => subtractCells(cell, offset))
      .filter((anchor) => Number.isInteger(getTileIndex(anchor)));
    if (anchors.length !== 1) {
      throw new RangeError(
        `shape must have ${volume} distinct colors modulo ${volume} ` +
          `(got cell ${quoteValue(cell)} in ${anchors.length} tiles)`,
      );
    }
    tiles.getOrInsert(String(anchors[0]), []).push(cell);
    shades.set(String(cell), TINTS[mod(getTileIndex(anchors[0]), TINTS.length)]);
  }
  const legend = [
    { label: "edge of a tile", swatch: drawLineSwatch({ stroke: ONE_COLOR }) },
    createLegendEntry("a strip of one shade: tiles with the same colors", TINTS[1]),
  ];
  const title = options.title ?? `A tiling by a shape of ${volume} cells`;
  const getFill = (cell: Cell): string | undefined => shades.get(String(cell));
  const borders = Array.from(tiles.values(), (cells) => ({ cells, stroke: ONE_COLOR }));
  return renderCells(scene, { title, legend, fill: getFill, label, borders, hasGrid: false });
}
