import { product, range } from "../../algebra/integers.ts";
import { normalizePositions, type WindowErrors } from "../../error_models/error_sets.ts";
import type { Cluster } from "../../error_models/cluster.ts";
import type { Shape } from "../../geometry/shape.ts";
import { type Cell, cellsOf, getStrides, type Size, toCell } from "../../geometry/size.ts";
import { MAX_LISTED_CELLS } from "../../validation/stored_limits.ts";
import { getLinearLayout, toPositions } from "../linear_layout.ts";

/** Consecutive cells of a row. `first` is relative to the corner of the window's bounding box. */
type Segment = { readonly first: Cell; length: number };

/** In a run of random bits, a subcode starts with 6 correct bits with probability 1/64. */
const RUN_LAG_COUNT = 7;

const segmentCache = new WeakMap<Cluster, Segment[]>();

/** A window as segments, which are far fewer than its cells. */
function getSegments(cluster: Cluster): Segment[] {
  let segments = segmentCache.get(cluster);
  if (segments) return segments;
  segmentCache.set(cluster, segments = []);
  const lastAxis = cluster.size.length - 1;
  for (const cell of cluster.iterateCells()) {
    const segment = segments.at(-1);
    const isAdjacent = segment?.first.every((x, axis) =>
      x + cluster.corner[axis] + (axis === lastAxis ? segment.length : 0) === cell[axis]
    );
    if (isAdjacent) segment!.length++;
    else segments.push({ first: cell.map((x, axis) => x - cluster.corner[axis]), length: 1 });
  }
  return segments;
}

/**
 * Partitions an array into subcodes by its coordinates modulo `moduli`. The cell x is at ⌊x / moduli⌋
 * in its subcode, an array of size `inner`, or one shorter where a modulus does not divide a side.
 * Subcodes, and the positions within each, are numbered in row-major order.
 */
export class Interleaver {
  readonly size: Size;
  readonly moduli: Size;
  readonly inner: Size;
  readonly subcodeCount: number;
  readonly positions: number;

  constructor(size: Size, moduli: Size) {
    // A copy, since the elements of a frozen array are slow to read.
    this.size = [...size];
    this.moduli = moduli;
    this.inner = size.map((side, axis) => Math.ceil(side / moduli[axis]));
    this.subcodeCount = product(moduli);
    this.positions = product(this.inner);
  }

  /** Whether row-major order already interleaves the subcodes position by position. */
  get isRowMajor(): boolean {
    const depth = this.moduli.at(-1)!;
    return this.subcodeCount === depth && this.size.at(-1)! % depth === 0;
  }

  /**
   * The possible offsets of a burst's start in later subcodes before its start in subcode 0. Along an
   * axis with modulus k, a burst at x starts at ⌈(x − c) / k⌉ in subcode c: as in 0, or one less.
   * A run also appears to start late in a subcode whose first bits are correct by chance. In one
   * dimension a lag is far cheaper than a new search, so more are tested.
   */
  get lags(): number[] {
    if (this.size.length === 1 && this.subcodeCount > 1) return range(RUN_LAG_COUNT);
    const strides = getStrides(this.inner).filter((_, axis) => this.moduli[axis] > 1);
    return strides.reduce((lags, stride) => lags.flatMap((lag) => [lag, lag + stride]), [0]);
  }

  getSubcode(cell: Cell): number {
    return this.moduli.reduce((subcode, k, axis) => subcode * k + cell[axis] % k, 0);
  }

  getPosition(cell: Cell): number {
    const { inner, moduli } = this;
    return inner.reduce((p, side, axis) => p * side + Math.floor(cell[axis] / moduli[axis]), 0);
  }

  /** The linear index of `position` in `subcode`, or -1 if it is outside the array. */
  getLinearIndex(subcode: number, position: number): number {
    const { size, moduli, inner } = this;
    let index = 0;
    for (let axis = size.length - 1, stride = 1; axis >= 0; stride *= size[axis--]) {
      const x = position % inner[axis] * moduli[axis] + subcode % moduli[axis];
      if (x >= size[axis]) return -1;
      index += x * stride;
      position = (position / inner[axis]) | 0;
      subcode = (subcode / moduli[axis]) | 0;
    }
    return index;
  }

  getSubcodeSize(subcode: number): number[] {
    return toCell(this.moduli, subcode)
      .map((residue, axis) => Math.ceil((this.size[axis] - residue) / this.moduli[axis]));
  }

  /** The bounding box of a cluster's cells within one subcode. */
  getInnerBox({ sides }: Cluster): number[] {
    return sides.map((side, axis) => Math.ceil(side / this.moduli[axis]));
  }

  /**
   * A cluster's window within one subcode, or `undefined` if it exceeds `limit` cells. At any offset,
   * the window cells x of one subcode have equal residues, so they are at ⌊x / moduli⌋ plus a
   * constant. The inner window is therefore the window, scaled down.
   */
  getInnerWindow(cluster: Cluster, limit: number): Shape | undefined {
    const box = this.getInnerBox(cluster);
    if (cluster.volume === product(cluster.sides)) {
      return product(box) <= limit ? [...cellsOf(box)] : undefined;
    }
    const cells = new Map<string, Cell>();
    const k = this.moduli.at(-1)!;
    for (const { first, length } of getSegments(cluster)) {
      const cell = first.map((x, axis) => Math.floor(x / this.moduli[axis]));
      for (let x = cell.at(-1)!; x * k < first.at(-1)! + length; x++) {
        const innerCell = cell.with(-1, x);
        if (cells.set(String(innerCell), innerCell).size > limit) return undefined;
      }
    }
    return [...cells.values()];
  }

  /** The errors of one subcode, or `undefined` if their window is too large for a certificate. */
  getInnerErrors(cluster: Cluster): WindowErrors | undefined {
    const cells = this.getInnerWindow(cluster, MAX_LISTED_CELLS);
    if (!cells) return undefined;
    const window = normalizePositions(toPositions(cells, getLinearLayout(this.inner)));
    return { length: this.positions, window, step: 1, overhang: cluster.overhangs };
  }
}
