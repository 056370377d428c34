/** Algebraic constructions of columns, for single-bit and single-symbol errors. */
import { galoisField } from "../../algebra/field.ts";
import { range, sum } from "../../algebra/integers.ts";
import { Span } from "../../algebra/span.ts";
import { popcount } from "../../algebra/bit_vector.ts";
import { MAX_COLUMN_BITS } from "../../validation/stored_limits.ts";
import { type Columns, type ColumnTask, getRowWeights } from "./task.ts";

type Point = readonly number[];

/** The minimum-weight points are selected from this many candidates per symbol. */
const CANDIDATES_PER_SYMBOL = 8;

/** Groups positions into symbols, if a corrected error affects one and a detected error at most two. */
function groupSymbols({ length, corrected, detected }: ColumnTask): number[][] | undefined {
  // Each position is represented by the lowest one that shares an error with it.
  const roots = range(length);
  for (const error of corrected) for (const k of error) roots[k] = Math.min(roots[k], error[0]);
  const countSymbols = (error: readonly number[]): number =>
    new Set(error.map((k) => roots[k])).size;
  if (corrected.some((error) => countSymbols(error) > 1)) return undefined;
  if (detected.some((error) => countSymbols(error) > 2)) return undefined;
  return [...Map.groupBy(range(length), (k) => roots[k]).values()];
}

/** At least `count` pairwise independent points of minimum dimension, as in a Hamming code. */
function listHammingPoints(q: number, count: number): Point[] {
  let points: Point[] = [[1]];
  while (points.length < count) {
    const unitPoint = [...points[0].map(() => 0), 1];
    points = [...points.flatMap((point) => range(q).map((x) => [...point, x])), unitPoint];
  }
  return points;
}

/** At least `minCount` points, no three dependent: a hyperoval (q + 2) or an elliptic quadric (q² + 1). */
function listCapPoints(bitCount: number, minCount: number): Point[] | undefined {
  const field = galoisField(bitCount);
  const elements = range(2 ** bitCount);
  const multiply = (a: number, b: number): number => field.multiply(a, b);
  if (minCount <= elements.length + 2) {
    return [...elements.map((x) => [1, x, multiply(x, x)]), [0, 1, 0], [0, 0, 1]];
  }
  if (minCount > elements.length ** 2 + 1) return undefined;
  // The form x² + xy + cy² is zero only at the origin, if t² + t + c has no root.
  const c = elements.find((c) => elements.every((t) => (multiply(t, t) ^ t) !== c))!;
  const evaluateForm = (x: number, y: number): number =>
    multiply(x, x ^ y) ^ multiply(c, multiply(y, y));
  const affinePoints = elements.flatMap((x) => elements.map((y) => [1, x, y, evaluateForm(x, y)]));
  return [...affinePoints, [0, 0, 0, 1]];
}

/** The minimum-weight basis of the space that consists of `vectors`. */
function findMinWeightBasis(vectors: readonly number[]): number[] {
  const span = new Span(MAX_COLUMN_BITS);
  return vectors.toSorted((a, b) => popcount(a) - popcount(b)).filter((v) => span.add(BigInt(v)));
}

/**
 * Columns for errors that stay within fixed groups of b positions, such as the bits of one memory
 * chip. Each group is a symbol of GF(q), q = 2^b, and maps to a point of a projective space. One
 * symbol error is corrected if no two points are dependent, and two are detected if no three are.
 *
 * Returns `undefined` for any other `task`. The last symbols are the checks; the rest have low weight.
 */
export function createSymbolColumns(task: ColumnTask): Columns | undefined {
  const symbols = groupSymbols(task);
  if (!symbols || symbols.length < 2) return undefined;
  const bitCount = Math.max(...symbols.map(({ length }) => length));
  const isDetecting = task.detected.length > 0;
  if (bitCount < 2 || (isDetecting ? 3 : 2) * bitCount > MAX_COLUMN_BITS) return undefined;
  const symbolCount = symbols.length;
  const points = isDetecting
    ? listCapPoints(bitCount, symbolCount)
    : listHammingPoints(2 ** bitCount, symbolCount);
  if (!points || points[0].length * bitCount > MAX_COLUMN_BITS) return undefined;

  const field = galoisField(bitCount);
  const scalePoint = (point: Point, factor: number): bigint =>
    BigInt(sum(point.map((x, i) => field.multiply(x, factor) << i * bitCount)));
  const getBasis = (point: Point): bigint[] =>
    range(bitCount).map((k) => scalePoint(point, 1 << k));
  // In the basis of the first independent points, those have the unit columns.
  const span = new Span(MAX_COLUMN_BITS);
  const isCheck = points.map((point) => getBasis(point).every((vector) => span.add(vector)));
  const toColumn = (vector: bigint): number => sum(span.express(vector)!.map((i) => 1 << i));
  const getColumns = (point: Point): number[] =>
    findMinWeightBasis(range(2 ** bitCount).map((factor) => toColumn(scalePoint(point, factor))));
  const checks = points.filter((_, i) => isCheck[i]).map(getColumns);
  const dataPoints = points.filter((_, i) => !isCheck[i]);
  const dataColumns = dataPoints.slice(0, CANDIDATES_PER_SYMBOL * symbolCount).map(getColumns);
  dataColumns.sort((a, b) => sum(a.map(popcount)) - sum(b.map(popcount)));
  const symbolColumns = dataColumns.slice(0, Math.max(0, symbolCount - checks.length)).concat(
    checks,
  );
  const columns = new Array<number>(task.length);
  symbols.forEach((positions, s) => positions.forEach((k, i) => columns[k] = symbolColumns[s][i]));
  return columns;
}

/**
 * Groups `columns` of equal weight by the weight of their low half, smallest group first. A union
 * of complete groups is a simple function of the two halves, which keeps a decoder small.
 */
function sortByHalfWeight(columns: Columns, bitCount: number): number[] {
  const getHalfWeight = (column: number): number => popcount(column & (1 << (bitCount >> 1)) - 1);
  const groups = range(bitCount).map((w) => columns.filter((c) => getHalfWeight(c) === w));
  return groups.sort((a, b) => a.length - b.length).flat();
}

/**
 * Moves set bits from the maximum-weight row to the minimum-weight row until they differ by at most
 * 1. More columns have only the former than only the latter, so one can change without a duplicate.
 */
function balanceRows(columns: number[], bitCount: number): void {
  for (;;) {
    const weights = getRowWeights(columns, bitCount);
    const maxRow = weights.indexOf(Math.max(...weights));
    const minRow = weights.indexOf(Math.min(...weights));
    if (weights[maxRow] - weights[minRow] <= 1) return;
    const mask = 1 << maxRow | 1 << minRow;
    const isMovable = (c: number): boolean =>
      (c & mask) === 1 << maxRow && !columns.includes(c ^ mask);
    columns[columns.findIndex(isMovable)] ^= mask;
  }
}

/**
 * The minimum-weight columns for single-error correction, optionally with double-error detection.
 * SEC needs distinct columns. SEC-DED uses Hsiao's odd-weight columns: two sum to an even weight.
 */
export function createHsiaoColumns(task: ColumnTask): Columns | undefined {
  const { length, corrected, detected } = task;
  const isOdd = detected.length > 0;
  if (corrected.length !== length || corrected.some((error) => error.length > 1)) return undefined;
  if (isOdd && detected.length !== length * (length - 1) / 2) return undefined;
  if (detected.some((error) => error.length > 2)) return undefined;
  const bitCount = Math.ceil(Math.log2(isOdd ? 2 * length : length + 1));
  const listColumns = (weight: number): number[] =>
    range(2 ** bitCount).filter((column) => popcount(column) === weight);
  const dataColumns = range(bitCount + 1)
    .filter((weight) => weight > 1 && (!isOdd || weight % 2 === 1))
    .flatMap((weight) => sortByHalfWeight(listColumns(weight), bitCount));
  const columns = [...dataColumns.slice(0, length - bitCount), ...listColumns(1)];
  balanceRows(columns, bitCount);
  return columns;
}
