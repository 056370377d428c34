/** The Reiger bound for any two clusters. */
import { product, sum } from "../../algebra/integers.ts";
import type { Size } from "../../geometry/size.ts";

/** A set of cells of which every subset is an error. */
export interface FreeSet {
  readonly count: number;
  /** The extents of its bounding box. Absent if any `count` cells form a free set. */
  readonly sides?: Size;
  /** For a sum of errors: the free sets of the summands, which translate independently. */
  readonly pieces?: readonly FreeSet[];
}

/** A lower bound on the size of the union of `a` and `b` in opposite corners of the array. */
function countUnionCells(size: Size, a: FreeSet, b: FreeSet): number {
  const overlap = size.map((n, i) => Math.min(n, a.sides![i]) + Math.min(n, b.sides![i]) - n);
  const sharedCount = product(overlap.map((extent) => Math.max(0, extent)));
  return a.count + b.count - Math.min(a.count, b.count, sharedCount);
}

/** A lower bound on the size of the union of `sets`, packed into disjoint boxes. */
function countPackedCells(size: Size, sets: readonly FreeSet[]): number {
  const bounded = sets.filter(({ sides }) => sides).sort((a, b) => b.count - a.count);
  const boxCount = product(size.map((side, axis) => {
    const maxExtent = bounded.reduce((max, { sides }) => Math.max(max, sides![axis]), 1);
    return Math.max(1, Math.floor(side / maxExtent));
  }));
  const packedCount = sum(bounded.slice(0, boxCount).map(({ count }) => count));
  const pairCount = bounded.length > 1 ? countUnionCells(size, bounded[0], bounded[1]) : 0;
  const unboundedCount = sum(sets.filter(({ sides }) => !sides).map(({ count }) => count));
  return Math.min(product(size), Math.max(packedCount, pairCount) + unboundedCount);
}

/** The largest union of two free sets. Its subsets are sums of two errors, hence not codewords. */
export function countMaxFreeCells(size: Size, setsA: FreeSet[], setsB: FreeSet[]): number {
  const listSummands = (sets: FreeSet[]): (readonly FreeSet[])[] => [
    [],
    ...sets.map((set) => set.pieces ?? [set]),
  ];
  const unions = listSummands(setsA).flatMap((a) => listSummands(setsB).map((b) => [...a, ...b]));
  return Math.max(...unions.map((sets) => countPackedCells(size, sets)));
}
