/** Projects a packed grid under each coloring: one bit per color, the XOR of that color's cells. */
import { product } from "../algebra/integers.ts";
import { FormulaColoring } from "../colorings/coloring.ts";
import { translate } from "../geometry/shape.ts";
import { type Cell, getStrides, mapCells, type Size, visitCells } from "../geometry/size.ts";
import { copyBits } from "../kernels/bits.ts";
import { RowAccumulator, type RowProjection } from "../kernels/row_accumulator.ts";
import { findFold, type Fold, type MappedColoring } from "./lattice_fold.ts";

/** Returns one packed projection per coloring. The next call may overwrite them. */
export type Projector = (bytes: Uint8Array) => Uint8Array[];

/** For shorter rows, the overhead per row exceeds the cost of the XOR. */
const MIN_ROW_LENGTH = 64;
/** With three or more axes, nearly every coloring can be folded, which also helps longer rows. */
const [MIN_3D_ROWS, MIN_3D_ROW_LENGTH] = [1024, 256];
/** In a smaller array, the overhead of a fold exceeds its saving. */
const [MIN_FOLDED_ROWS, MIN_FOLDED_CELLS] = [64, 1024];

function countRows(size: Size): number {
  return product(size.slice(0, -1));
}

/** The period along `axis`, clamped to the extent of the array. */
function getPeriod({ size, periods }: FormulaColoring, axis: number): number {
  return Math.min(periods[axis] || Infinity, size[axis]);
}

function isRowMajor(coloring: FormulaColoring): boolean {
  const { size, weights } = coloring;
  return getStrides(size).every((stride, axis) =>
    weights[axis] === stride && getPeriod(coloring, axis) === size[axis]
  );
}

function toRowProjection(coloring: FormulaColoring): RowProjection {
  const { size, weights, colors } = coloring;
  const period = weights.at(-1) === 0 ? 1 : getPeriod(coloring, size.length - 1);
  return {
    length: colors,
    starts: mapCells(size.with(-1, 1), (cell) => coloring.color(cell)),
    step: period === 1 ? 1 : weights.at(-1)!,
    period,
  };
}

function createRowProjector(colorings: readonly FormulaColoring[]): Projector {
  const accumulator = new RowAccumulator(colorings[0].size.at(-1)!, colorings.map(toRowProjection));
  return (bytes) => accumulator.accumulate(bytes);
}

/** For short rows. An earlier axis is folded first, which leaves far fewer rows to process. */
function createAxisProjector(coloring: FormulaColoring): Projector {
  const { size, colors } = coloring;
  if (isRowMajor(coloring)) return (bytes) => [bytes];
  const hasManyRows = countRows(size) >= MIN_FOLDED_ROWS;
  for (let axis = 0; axis < size.length - 1 && hasManyRows; axis++) {
    const fold = findFold(size, axis, { formula: coloring, mapShift: (shift) => shift });
    if (!fold) continue;
    const reducedColoring = new FormulaColoring(fold.size, coloring);
    const projectReduced = createAxisProjector(reducedColoring);
    // The reduced array's corners may have colors outside the original range, but no set bits.
    const from = reducedColoring.offset - coloring.color(fold.corner);
    const projection = new Uint8Array(Math.ceil(colors / 8));
    return (bytes) => {
      copyBits(projectReduced(fold.apply(bytes))[0], projection, { from, to: 0, count: colors });
      return [projection];
    };
  }
  return createRowProjector([coloring]);
}

/**
 * Projects an array of `size` under a mapped coloring: folds every foldable axis, and adds the
 * remaining cells by table lookup. `colorRow` fills `target` with the colors of the cells from
 * `start` along the last axis.
 */
export function createMappedProjector(
  size: Size,
  coloring: MappedColoring,
  colorRow: (start: Cell, target: Int32Array) => void,
): (bytes: Uint8Array) => Uint8Array {
  const folds: Fold[] = [];
  let corner: Cell = size.map(() => 0);
  for (let axis = 0; axis < size.length && product(size) >= MIN_FOLDED_CELLS; axis++) {
    const fold = findFold(size, axis, coloring);
    if (!fold) continue;
    folds.push(fold);
    [size, corner] = [fold.size, translate(corner, fold.corner)];
  }
  const [colors, width] = [new Int32Array(product(size)), size.at(-1)!];
  visitCells(
    size.with(-1, 1),
    (cell, row) =>
      colorRow(translate(cell, corner), colors.subarray(row * width, (row + 1) * width)),
  );
  const projection = new Uint8Array(Math.ceil(coloring.formula.colors / 8));
  // One byte per color, since consecutive updates of the same byte would stall.
  const parities = new Uint8Array(8 * projection.length);
  return (bytes) => {
    for (const fold of folds) bytes = fold.apply(bytes);
    addByTable(bytes, colors, parities.fill(0));
    for (let i = 0; i < projection.length; i++) {
      let byte = 0;
      for (let k = 8 * i; k < 8 * i + 8; k++) byte = byte << 1 | parities[k];
      projection[i] = byte;
    }
    return projection;
  };
}

/** Flips `parities[colors[k]]` for each set bit k of `bytes`. */
function addByTable(bytes: Uint8Array, colors: Int32Array, parities: Uint8Array): void {
  for (let i = 0; i < bytes.length; i += 4) {
    const word = bytes[i] << 24 | bytes[i + 1] << 16 | bytes[i + 2] << 8 | bytes[i + 3];
    for (let bits = word; bits !== 0; bits &= bits - 1) {
      parities[colors[8 * i + Math.clz32(bits & -bits)]] ^= 1;
    }
  }
}

export function createProjector(colorings: readonly FormulaColoring[]): Projector {
  const { size } = colorings[0];
  const isLarge3d = size.length > 2 && countRows(size) >= MIN_3D_ROWS;
  const minRowLength = isLarge3d ? MIN_3D_ROW_LENGTH : MIN_ROW_LENGTH;
  if (size.at(-1)! >= minRowLength && !colorings.every(isRowMajor)) {
    return createRowProjector(colorings);
  }
  const projectors = colorings.map(createAxisProjector);
  return projectors.length === 1
    ? projectors[0]
    : (bytes) => projectors.flatMap((project) => project(bytes));
}
