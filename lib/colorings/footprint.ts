/** The one-dimensional burst to which a coloring maps a cluster. */
import { gcd, product } from "../algebra/integers.ts";
import { throwRangeError } from "../validation/arguments.ts";
import { MAX_FOOTPRINT_COST } from "../validation/stored_limits.ts";
import { boundingBox, normalizeShape, translate } from "../geometry/shape.ts";
import { type Cell, cellsOf, isInside } from "../geometry/size.ts";
import type { Coloring, FormulaColoring } from "./coloring.ts";

interface Footprint {
  readonly burstLength: number;
  /** Bursts start only at multiples of this. */
  readonly step: number;
  /** Two cells of one cluster with the same color, if any. */
  readonly collision?: [Cell, Cell];
}

/** The minimum and maximum color of `cells`, or two of them with the same color. */
function getColorRange(
  coloring: Coloring,
  cells: readonly Cell[],
): { minColor: number; maxColor: number; collision?: [Cell, Cell] } {
  const cellByColor = new Map<number, Cell>();
  let [minColor, maxColor] = [Infinity, -Infinity];
  for (const cell of cells) {
    const color = coloring.color(cell);
    const firstCell = cellByColor.getOrInsert(color, cell);
    if (firstCell !== cell) return { minColor, maxColor, collision: [firstCell, cell] };
    [minColor, maxColor] = [Math.min(minColor, color), Math.max(maxColor, color)];
  }
  return { minColor, maxColor };
}

/** Evaluates `window` at every residue of the coloring's periods. */
export function computeFootprint(coloring: FormulaColoring, window: readonly Cell[]): Footprint {
  const { size, weights, periods, colors } = coloring;
  const shape = normalizeShape(window);
  const { sides } = boundingBox(shape);
  const residues = periods.map((period, axis) => Math.min(period || 1, size[axis] + sides[axis]));
  if (product(residues) * shape.length > MAX_FOOTPRINT_COST) {
    throwRangeError("periods", "shorter: they are too long to check", periods);
  }
  let step = weights.filter((_, axis) => periods[axis] === 0).reduce(gcd, 0);
  let burstLength = 1;
  for (const corner of cellsOf(residues)) {
    // If the period exceeds the array, the last residues are the placements at negative offsets.
    const shift = corner.map((x, axis) => x < size[axis] ? x : x - residues[axis]);
    const cells = shape.map((offset) => translate(offset, shift));
    const { minColor, maxColor, collision } = getColorRange(coloring, cells);
    if (collision) return { burstLength, step: 1, collision };
    burstLength = Math.max(burstLength, maxColor - minColor + 1);
    step = gcd(step, minColor);
  }
  // A burst that extends past the last color is shifted down, and must still start on a step.
  return { burstLength, step: burstLength >= colors ? 1 : gcd(step, colors - burstLength) };
}

/** `computeFootprint` without a formula: evaluates every placement that intersects the array. */
export function enumerateFootprint(coloring: Coloring, window: readonly Cell[]): Footprint {
  const { size } = coloring;
  const shape = normalizeShape(window);
  const overhang = boundingBox(shape).sides.map((side) => 1 - side);
  const placementCounts = size.map((side, axis) => side - overhang[axis]);
  if (product(placementCounts) * shape.length > MAX_FOOTPRINT_COST) {
    throw new RangeError(
      `a coloring function is checked at ${product(placementCounts)} placements of the ` +
        "cluster, which is too many; choose a smaller array",
    );
  }
  let burstLength = 1;
  for (const corner of cellsOf(placementCounts)) {
    const shift = translate(corner, overhang);
    const cells = shape.map((c) => translate(c, shift)).filter((c) => isInside(size, c));
    const { minColor, maxColor, collision } = getColorRange(coloring, cells);
    if (collision) return { burstLength, step: 1, collision };
    burstLength = Math.max(burstLength, maxColor - minColor + 1);
  }
  return { burstLength, step: 1 };
}
