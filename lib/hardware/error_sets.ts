/** A cluster's errors in one word, as translated patterns or as window placements. */
import { product, sortAscending } from "../algebra/integers.ts";
import { fromExponents } from "../algebra/polynomial.ts";
import type { Cluster } from "../error_models/cluster.ts";
import { listPlacements, type Placement } from "../error_models/placements.ts";
import { countTranslates, type Shape, subtractCells, translate } from "../geometry/shape.ts";
import { cellsOf, toLinearIndex } from "../geometry/size.ts";

export const MAX_PATTERNS = 2 ** 16;
/** The maximum number of errors that a decoder or a test bench enumerates. */
export const MAX_LISTED_ERRORS = 2 ** 17;

/** The errors that are translates of one pattern, as linear indices. */
export interface PatternTranslates {
  /** The offset of each erroneous cell from the first. */
  readonly offsets: readonly number[];
  /** The valid indices of the first cell. */
  readonly starts: readonly number[];
}

export function getTranslates(cluster: Cluster, pattern: Shape): PatternTranslates {
  const { size, isTranslationInvariant: isInvariant } = cluster;
  const cells = sortAscending(pattern.map((cell) => toLinearIndex(size, cell)));
  const starts = [...cellsOf(countTranslates(size, pattern))]
    .filter((shift) => isInvariant || cluster.allows(pattern.map((cell) => translate(cell, shift))))
    .map((shift) => cells[0] + toLinearIndex(size, shift));
  return { offsets: cells.map((cell) => cell - cells[0]), starts };
}

/** The patterns that fit in the array, or `undefined` above `MAX_PATTERNS`. */
export function listFittingPatterns(cluster: Cluster): Shape[] | undefined {
  return cluster.listPatterns(MAX_PATTERNS)
    ?.filter((pattern) => product(countTranslates(cluster.size, pattern)) > 0);
}

/** Every error, grouped by pattern, or `undefined` above `MAX_LISTED_ERRORS`. */
export function listTranslates(cluster: Cluster): PatternTranslates[] | undefined {
  if (cluster.countErrors().count > MAX_LISTED_ERRORS) return undefined;
  const translates: PatternTranslates[] = [];
  const patterns = listFittingPatterns(cluster);
  // For a cluster with very many patterns `countErrors` is only a lower bound, so count again.
  let errorCount = 0;
  for (const pattern of patterns ?? []) {
    translates.push(getTranslates(cluster, pattern));
    if ((errorCount += translates.at(-1)!.starts.length) > MAX_LISTED_ERRORS) return undefined;
  }
  return patterns && translates;
}

/** Window placements such that each error is inside one, and none is inside another. */
export function listMaximalPlacements(cluster: Cluster): Placement[] {
  const { size } = cluster;
  const allPlacements = listPlacements(cluster).filter(({ cells }) => cells.length > 0);
  const masksByCell: bigint[][] = Array.from({ length: product(size) }, () => []);
  const maximal = new Set(
    allPlacements.toSorted((a, b) => b.cells.length - a.cells.length).filter(({ cells }) => {
      const mask = fromExponents(cells);
      if (masksByCell[cells[0]].some((superset) => (mask & superset) === mask)) return false;
      for (const cell of cells) masksByCell[cell].push(mask);
      return true;
    }),
  );
  const placements = allPlacements.filter((placement) => maximal.has(placement));
  const origin = size.map((_, s) => Math.min(...placements.map(({ position }) => position[s])));
  return placements.map((item) => ({ ...item, position: subtractCells(item.position, origin) }));
}
