/**
 * Section V-C: radius one in any dimension. Each coloring gives the 2D + 1 cells of a cross
 * consecutive colors. Those that satisfy (p.3) use a locator; the remaining ones are the paper's
 * shifted colorings, which need a correcting component.
 */
import { sortAscending } from "../../../algebra/integers.ts";
import { createCellSolver, type FormulaColoring } from "../../../colorings/coloring.ts";
import {
  filterIndependentColorings,
  multipleColorings,
  shiftedColorings,
} from "../../../colorings/lee_colorings.ts";
import { subtractCells, translate } from "../../../geometry/shape.ts";
import type { Cell } from "../../../geometry/size.ts";
import type { ColorMatcher } from "../color_decoder.ts";
import { type Construction, requireKind, UnsupportedKindError } from "../../construction.ts";
import { defineColoringConstruction } from "../section_4_colorings/coloring_method.ts";
import { createComponentSpecs } from "../section_4_colorings/components.ts";

/**
 * Tests each arm of the cross for the first erroneous color. That determines the pattern, whose
 * colors must be a shift of the decoded colors under every coloring.
 *
 * At most one error matches. If two errors have equal colors under every coloring, their cells have
 * the same sum, by (p.2). For one cell, the sum is the cell. For three or more, it fixes the center of
 * the cross. Two pairs with the same sum have distinct cell differences, and so distinct colors.
 */
function createCrossMatcher(cross: readonly Cell[], colorings: FormulaColoring[]): ColorMatcher {
  const findCell = createCellSolver(colorings);
  const [firstColoring] = colorings;
  const armByColor = new Map(cross.map((arm) => [firstColoring.color(arm), arm]));
  return (colors) => {
    for (const startColor of armByColor.keys()) {
      const arms = colors[0].map((color) => armByColor.get(color - colors[0][0] + startColor));
      if (!arms.every((arm) => arm !== undefined)) continue;
      const anchorColors = colorings.map((coloring, s) => {
        const origin = coloring.color(arms[0]);
        const offsets = sortAscending(arms.map((arm) => coloring.color(arm) - origin));
        const shifts = sortAscending(colors[s]).map((color, i) => color - offsets[i]);
        const isShifted = shifts.length === offsets.length && shifts.every((k) => k === shifts[0]);
        return isShifted ? shifts[0] : -1;
      });
      const anchor = !anchorColors.includes(-1) && findCell(anchorColors);
      if (anchor) return arms.map((arm) => translate(anchor, subtractCells(arm, arms[0])));
    }
    return undefined;
  };
}

export const leeCross: Construction = defineColoringConstruction((spec) => {
  if (requireKind(spec, "lee").radius !== 1) throw new UnsupportedKindError("radius 1");
  const { size, cluster: { window } } = spec;
  const multiples = multipleColorings(size.length);
  const colorings = filterIndependentColorings([...multiples, ...shiftedColorings(size.length)]);
  const periods = multiples.slice(1).map(() => 2 * size.length + 1);
  const componentSpecs = createComponentSpecs({ size, window }, { colorings, periods });
  const match = createCrossMatcher(window, componentSpecs.map(({ coloring }) => coloring));
  return { componentSpecs, match };
});
