/** Shape operations shared by several kinds of cluster. */
import { countSubsets } from "../algebra/integers.ts";
import type { Random } from "../algebra/random.ts";
import {
  compareCells,
  countTranslates,
  normalizeShape,
  type Shape,
  subtractCells,
  translate,
} from "../geometry/shape.ts";
import { type Cell, cellsOf, type Size, toLinearIndex } from "../geometry/size.ts";

/** Binary search: `shape` must be in row-major order. */
export function hasCell(shape: Shape, cell: Cell): boolean {
  for (let [low, high] = [0, shape.length]; low < high;) {
    const middle = (low + high) >> 1;
    const order = compareCells(shape[middle], cell);
    if (order === 0) return true;
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  return false;
}

/** Each cell of `shape` minus each earlier cell. */
export function listShapeDifferences(shape: Shape): Shape {
  return shape.flatMap((a, i) => shape.slice(0, i).map((b) => subtractCells(a, b)));
}

export function listBoxDifferences(sides: Size): Shape {
  const cells = cellsOf(sides.map((side) => 2 * side - 1));
  return Array.from(cells, (cell) => cell.map((x, axis) => x - sides[axis] + 1));
}

/** A uniformly random translate of the normalized `pattern` within the array. */
export function translateRandomly(size: Size, pattern: Shape, random: Random): number[][] {
  const corner = countTranslates(size, pattern).map((count) => random.below(count));
  return pattern.map((cell) => translate(cell, corner));
}

/** All translates of the normalized `patterns` within the array, as linear indices. */
export function* iterateTranslates(size: Size, patterns: readonly Shape[]): Generator<number[]> {
  for (const pattern of patterns) {
    const counts = countTranslates(size, pattern);
    if (counts.includes(0)) continue;
    const offsets = pattern.map((cell) => toLinearIndex(size, cell));
    for (const corner of cellsOf(counts)) {
      const start = toLinearIndex(size, corner);
      yield offsets.map((offset) => start + offset);
    }
  }
}

/**
 * The subsets of `window` with up to `weight` cells, up to translation, unless they exceed `limit`.
 * Grows each pattern once, in row-major order, and tracks its embeddings in the window as the
 * indices of its first and last cells.
 */
export function listWindowPatterns(
  { window, weight }: { window: Shape; weight: number },
  limit: number,
): Shape[] | undefined {
  if (countSubsets(window.length - 1, weight - 1) > limit) return undefined;
  const patterns: Shape[] = [];
  const extendPattern = (pattern: Shape, embeddings: [first: number, last: number][]): void => {
    if (patterns.length > limit) return;
    patterns.push(pattern);
    if (pattern.length === weight) return;
    const extensions = new Map<string, { cell: Cell; embeddings: [number, number][] }>();
    for (const [first, last] of embeddings) {
      for (let next = last + 1; next < window.length; next++) {
        const cell = subtractCells(window[next], window[first]);
        const entry = extensions.getOrInsertComputed(String(cell), () => ({
          cell,
          embeddings: [],
        }));
        entry.embeddings.push([first, next]);
      }
    }
    for (const entry of extensions.values()) {
      extendPattern([...pattern, entry.cell], entry.embeddings);
    }
  };
  extendPattern([window[0].map(() => 0)], window.map((_, i) => [i, i]));
  return patterns.length > limit ? undefined : patterns.map(normalizeShape);
}
