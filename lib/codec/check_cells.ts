/** Selecting the cells that hold check bits. */
import { Span } from "../algebra/span.ts";
import { type Cell, type Size, toLinearIndex } from "../geometry/size.ts";
import { toggleBit } from "../kernels/bits.ts";
import type { Progress } from "../validation/progress.ts";
import type { CheckLayout, ParityCheck, Syndrome } from "./scheme.ts";
import { UnprovedCodeError } from "./unproved_code_error.ts";

/** `cells` is in the order in which their columns were added to `span`. */
export interface Basis {
  readonly cells: readonly Cell[];
  readonly span: Span;
}

/** Up to this row count, the scan is too fast to need progress reports. */
const MAX_UNREPORTED_ROWS = 256;

/**
 * Scans the cells in reverse row-major order, and selects each whose column increases the rank.
 *
 * Most cells are skipped. Along an axis with period p, the columns of a slice are those of the
 * slice p further on, each multiplied by one fixed matrix A. Suppose that the span was closed under
 * A when the scan of the axis began, and that p consecutive slices have added no rank. Then A maps
 * every scanned slice into the span, so the span is closed under A again. Each remaining slice is a
 * scanned one times a power of A, and so lies in the span.
 */
export function findTrailingBasis(
  size: Size,
  check: Pick<ParityCheck, "rows" | "periods"> & { column(cell: Cell): Syndrome },
  onProgress?: (progress: Progress) => void,
): Basis {
  const span = new Span(check.rows);
  const reportProgress = check.rows > MAX_UNREPORTED_ROWS ? onProgress : undefined;
  const basisCells: Cell[] = [];
  const cell = size.map(() => 0);
  const maxIdleSlices = size.map((_, axis) => check.periods?.[axis] ?? Infinity);
  const scanAxis = (axis: number): void => {
    if (axis === size.length) {
      if (span.add(check.column(cell))) basisCells.push([...cell]);
      reportProgress?.({ task: "selecting the check cells", fraction: span.rank / check.rows });
      return;
    }
    let idleCount = 0;
    for (let x = size[axis] - 1; x >= 0 && span.rank < check.rows; x--) {
      const previousRank = span.rank;
      cell[axis] = x;
      scanAxis(axis + 1);
      idleCount = span.rank === previousRank ? idleCount + 1 : 0;
      if (idleCount >= maxIdleSlices[axis]) return;
    }
    // The axis ended before the span was closed, so no later scan of it may stop early.
    maxIdleSlices[axis] = Infinity;
  };
  scanAxis(0);
  return { cells: basisCells, span };
}

export function createBasisLayout(
  size: Size,
  check: ParityCheck<Syndrome>,
  basis: Basis,
): CheckLayout {
  const { cells, span } = basis;
  const checkCells = Int32Array.from(cells, (cell) => toLinearIndex(size, cell));
  return {
    checkCells,
    fill(bytes: Uint8Array): void {
      for (const i of span.express(check.syndrome(bytes))!) toggleBit(bytes, checkCells[i]);
    },
  };
}

/** The layout on `cells` that a construction prescribes. Their columns must be a basis. */
export function createFixedLayout(
  size: Size,
  check: ParityCheck<Syndrome>,
  cells: readonly Cell[],
): CheckLayout {
  const span = new Span(check.rows);
  for (const cell of cells) span.add(check.sum([cell]));
  if (span.rank === cells.length && span.rank === check.rows) {
    return createBasisLayout(size, check, { cells, span });
  }
  throw new UnprovedCodeError("the prescribed check cells cannot encode: dependent columns");
}

/** The layout whose check cells have the highest possible linear indices. */
export function createTrailingLayout(
  size: Size,
  check: ParityCheck<Syndrome>,
  onProgress?: (progress: Progress) => void,
): CheckLayout {
  const { rows, periods } = check;
  const getColumn = (cell: Cell): Syndrome => check.sum([cell]);
  const basis = findTrailingBasis(size, { rows, periods, column: getColumn }, onProgress);
  return createBasisLayout(size, check, basis);
}
