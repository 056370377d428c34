/**
 * Shrinks a packed grid without changing its projection under a coloring. If a translation preserves
 * every color, each slice can be added to the slice that it translates to, in long contiguous runs.
 */
import { product, sum } from "../algebra/integers.ts";
import type { FormulaColoring } from "../colorings/coloring.ts";
import type { Cell, Size } from "../geometry/size.ts";
import { RowAccumulator } from "../kernels/row_accumulator.ts";

/** A coloring of an array that applies `formula` to an image of each cell. */
export interface MappedColoring {
  readonly formula: FormulaColoring;
  /**
   * The translation of the images under `shift`, or `undefined` if it depends on the cell. In D
   * dimensions it must be defined for every multiple of 2^D.
   */
  mapShift(shift: Cell): Cell | undefined;
}

/** Cell x of the reduced array has the color of cell `corner + x`, which may be outside the original. */
export interface Fold {
  readonly size: Size;
  readonly corner: Cell;
  /** The next call overwrites the result. */
  apply(bytes: Uint8Array): Uint8Array;
}

/** The search for a fold stops at this period. */
const MAX_PERIOD = 4096;

/** The change of the color under a translation of the image, from the axes without a period. */
function getDrift({ weights, periods }: FormulaColoring, image: Cell): number {
  return sum(image.map((x, axis) => periods[axis] ? 0 : weights[axis] * x));
}

function preservesColors({ formula, mapShift }: MappedColoring, shift: Cell): boolean {
  const [image, { weights, periods }] = [mapShift(shift), formula];
  return image !== undefined && getDrift(formula, image) === 0 &&
    image.every((x, axis) => weights[axis] === 0 || x % (periods[axis] || 1) === 0);
}

/** Folds `axis` modulo `period`. Each step of `period` along it equals `-skew` along the next axis. */
function createFold(size: Size, axis: number, period: number, skew: number): Fold {
  const maxShift = -skew * Math.floor((size[axis] - 1) / period);
  const corner = size.map((_, j) => j === axis + 1 ? Math.min(0, maxShift) : 0);
  const reducedSize = size.map((side, j) =>
    j === axis ? period : j === axis + 1 ? side + Math.abs(maxShift) : side
  );
  const createAccumulator = (): RowAccumulator => {
    const [length, outerCount] = [product(reducedSize), product(size.slice(0, axis))];
    const blockLength = length / outerCount;
    if (skew === 0) {
      const starts = new Int32Array(outerCount).map((_, row) => row * blockLength);
      const projection = { length, starts, step: 1, period: blockLength };
      return new RowAccumulator(product(size.slice(axis)), [projection]);
    }
    const [width, stride] = [product(size.slice(axis + 1)), product(size.slice(axis + 2))];
    const starts = new Int32Array(outerCount * size[axis]).map((_, row) => {
      const [block, x] = [Math.floor(row / size[axis]), row % size[axis]];
      const shift = -skew * Math.floor(x / period) - corner[axis + 1];
      return block * blockLength + (x % period * reducedSize[axis + 1] + shift) * stride;
    });
    return new RowAccumulator(width, [{ length, starts, step: 1, period: width }]);
  };
  let accumulator: RowAccumulator | undefined;
  const apply = (bytes: Uint8Array): Uint8Array =>
    (accumulator ??= createAccumulator()).accumulate(bytes)[0];
  return { size: reducedSize, corner, apply };
}

/** The fold of `axis` with the shortest period that at least halves the cell count, if there is one. */
export function findFold(size: Size, axis: number, coloring: MappedColoring): Fold | undefined {
  const getShift = (period: number, skew: number): Cell =>
    size.map((_, j) => j === axis ? period : j === axis + 1 ? skew : 0);
  const probeStep = 2 ** size.length;
  const [drift, nextDrift] = [getShift(probeStep, 0), getShift(0, probeStep)]
    .map((shift) => getDrift(coloring.formula, coloring.mapShift(shift)!));
  if (drift !== 0 && nextDrift === 0) return undefined;
  for (let period = 1; period <= Math.min(size[axis] / 2, MAX_PERIOD); period++) {
    const skews = nextDrift === 0 ? [0, period, -period] : [-drift * period / nextDrift];
    for (const skew of skews) {
      if (!Number.isInteger(skew) || !preservesColors(coloring, getShift(period, skew))) continue;
      const fold = createFold(size, axis, period, skew);
      if (2 * product(fold.size) <= product(size)) return fold;
    }
  }
  return undefined;
}
