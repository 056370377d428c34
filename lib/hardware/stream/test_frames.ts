/** The frames of the streaming test bench. The expected values come from the library's codec. */
import { range, sortAscending } from "../../algebra/integers.ts";
import { fromExponents, getExponents } from "../../algebra/polynomial.ts";
import { Random } from "../../algebra/random.ts";
import { createExportedLocator } from "../../codec/miscorrection.ts";
import type { Cluster } from "../../error_models/cluster.ts";
import { toLinearIndex } from "../../geometry/size.ts";
import { listSetBits } from "../../kernels/bits.ts";
import { computePowers, type StreamCircuit, sumColumns } from "./circuit.ts";

/** The data repeats with this prime period, so the bench's size is independent of the frame's. */
export const DATA_PERIOD = 251;
const CODEWORD_COUNT = 8;
/** The approximate number of search cycles for the random errors, or for all syndromes. */
const CYCLE_BUDGET = 2 ** 15;
const MAX_SAMPLE_ROUNDS = 64;

export interface TestCodeword {
  /** The first `DATA_PERIOD` data bits. */
  readonly pattern: bigint;
  readonly checks: bigint;
}

export interface TestError {
  /** The linear indices to flip. */
  readonly cells: readonly number[];
  /** The descending indices that the decoder must report, or `undefined` if uncorrectable. */
  readonly expected?: readonly number[];
}

export interface TestFrames {
  readonly codewords: readonly TestCodeword[];
  readonly errors: readonly TestError[];
}

function createCodeword(
  { code, dataBits, cellCount }: StreamCircuit,
  random: Random,
): TestCodeword {
  const period = range(DATA_PERIOD).map(() => random.below(2));
  const grid = code.encodeBits(new Uint8Array(dataBits).map((_, i) => period[i % DATA_PERIOD]));
  const checks = [...listSetBits(grid.bytes, cellCount)].map((index) => index - code.dataBits);
  return {
    pattern: fromExponents(range(DATA_PERIOD).filter((i) => period[i])),
    checks: fromExponents(checks.filter((index) => index >= 0)),
  };
}

/** Errors at both ends and at a row's end, inside and one cell beyond. Indices may be out of range. */
function listBoundaryErrors({ code, cellCount, window, bchModulus }: StreamCircuit): number[][] {
  const { offsets, maxWeight } = window;
  const [span, last] = [offsets.at(-1)!, cellCount - 1];
  const burst = [...offsets.slice(0, -1).slice(0, maxWeight - 1), span];
  const wrappedStart = code.size.at(-1)! - window.sides.at(-1)! + 1;
  const starts = new Set([0, -1, last - span, last - span + 1, wrappedStart]);
  return [
    [0],
    [last],
    ...starts.values().map((start) => burst.map((offset) => start + offset)),
    [last - span - 1, last],
    ...bchModulus ? [[0, last], [-1, last], [0, last + 1]] : [],
  ];
}

function sampleErrors(
  { code, cluster, detect, cellCount }: StreamCircuit,
  random: Random,
): number[][] {
  const sampleError = (source: Cluster): number[] =>
    source.sampleError(random).map((cell) => toLinearIndex(code.size, cell));
  const toCheckCells = (mask: bigint): number[] => getExponents(mask).map((i) => code.dataBits + i);
  if (2 ** code.checkBits * cellCount <= CYCLE_BUDGET) {
    return range(2 ** code.checkBits).map((mask) => toCheckCells(BigInt(mask)));
  }
  const roundCount = Math.min(MAX_SAMPLE_ROUNDS, Math.ceil(CYCLE_BUDGET / (4 * cellCount)));
  return range(roundCount).flatMap(() => [
    sampleError(cluster),
    [],
    sampleError(cluster),
    [...sampleError(cluster), ...sampleError(cluster)],
    detect ? sampleError(detect) : toCheckCells(random.bits(code.checkBits)),
  ]);
}

/** Replaces each of `indices` outside the frame by the check cells with the same syndrome. */
export function createTestError(circuit: StreamCircuit, indices: readonly number[]): TestError {
  const { code, generator, cellCount } = circuit;
  const last = cellCount - 1;
  const cells = indices.flatMap((index) => {
    if (index >= 0 && index <= last) return [index];
    return getExponents(computePowers(generator, [last - index])[0]).map((power) => last - power);
  });
  const error = createExportedLocator(code)(sumColumns(code, cells));
  const located = error?.map((cell) => toLinearIndex(code.size, cell));
  return { cells, expected: located && sortAscending(located).reverse() };
}

export function listTestFrames(circuit: StreamCircuit): TestFrames {
  const random = new Random(0);
  const errors = [...listBoundaryErrors(circuit), ...sampleErrors(circuit, random)];
  return {
    codewords: range(CODEWORD_COUNT).map(() => createCodeword(circuit, random)),
    errors: errors.map((indices) => createTestError(circuit, indices)),
  };
}
