/** Miscorrection of errors outside a code's guarantee, by its own decoder and the exported one. */
import { product, range, sortAscending } from "../algebra/integers.ts";
import { Random } from "../algebra/random.ts";
import { MatrixCode } from "../codes/matrix_code.ts";
import type { Cluster, Term } from "../error_models/cluster.ts";
import { parseCodeSpec } from "../error_models/code_spec.ts";
import { type Cell, cellsOf, toCell } from "../geometry/size.ts";
import { MAX_LISTED_CELLS, MAX_UNION_MEMBERS } from "../validation/stored_limits.ts";
import type { Codec } from "./codec.ts";

export const MAX_CIRCUIT_CELLS = 4096;
/** The limits of `assessRisk`: the enumerated error count, and decoding time in about microseconds. */
const [MAX_ENUMERATED_ERRORS, DECODING_BUDGET] = [2 ** 19, 250_000];
const [MIN_TRIALS, MAX_TRIALS] = [10, 2000];

/** A syndrome, the number of tested errors that have it, and a membership test for those errors. */
type SyndromeCase = [syndrome: bigint, errorCount: number, includes: (error: Cell[]) => boolean];

/** The miscorrections in `trials` errors, by `code.locate` and, if different, the exported decoder. */
interface Counts {
  trials: number;
  miscorrected: number;
  exportedMiscorrected?: number;
}

/** The counts for the minimum `weight` of random errors that is not guaranteed. */
export interface Risk extends Readonly<Counts> {
  readonly weight: number;
  /** Whether the trials are all errors of that weight. Otherwise they are a seeded sample. */
  readonly exact: boolean;
  /** A `detect` that includes `code.detect` and prevents these miscorrections. */
  readonly suggestedDetect?: string;
}

/** `code.locate` as the exported Verilog and C compute it: they correct only `code.cluster`. */
export function createExportedLocator(code: Codec): (syndrome: bigint) => Cell[] | undefined {
  const { cluster } = parseCodeSpec(code);
  return (syndrome) => {
    const error = code.locate(syndrome);
    return error && cluster.allows(error) ? error : undefined;
  };
}

/** Whether `code` is within the circuit limits, and `code.locate` corrects more than the circuit. */
export function differsWhenExported(code: Codec): boolean {
  if (!code.tiles || product(code.size) > MAX_CIRCUIT_CELLS) return false;
  const { cluster } = parseCodeSpec(code);
  // A circuit for several clusters is built from a list of their errors or patterns.
  return !cluster.isMultiple || cluster.iterateErrors(2 ** 16) !== undefined;
}

function countMiscorrections(code: Codec, cases: Iterable<SyndromeCase>): Counts {
  const locateExported = differsWhenExported(code) && createExportedLocator(code);
  let [trials, miscorrected, exportedMiscorrected] = [0, 0, 0];
  for (const [syndrome, errorCount, includes] of cases) {
    const locatedError = code.locate(syndrome);
    const count = locatedError ? errorCount - Number(includes(locatedError)) : 0;
    trials += errorCount;
    miscorrected += count;
    if (count > 0 && locateExported && locateExported(syndrome)) exportedMiscorrected += count;
  }
  return { trials, miscorrected, ...locateExported && { exportedMiscorrected } };
}

/** Enumerates all errors of `weight` cells, and decodes each distinct syndrome once. */
export function countAllMiscorrections(code: Codec, weight: number): Counts {
  const columns = Array.from(cellsOf(code.size), (cell) => code.column(cell));
  const histogram = new Map<bigint, number>();
  const visitErrors = (syndrome: bigint, end: number, remainingCount: number): void => {
    if (remainingCount === 0) histogram.set(syndrome, 1 + (histogram.get(syndrome) ?? 0));
    else {
      for (let i = remainingCount - 1; i < end; i++) {
        visitErrors(syndrome ^ columns[i], i, remainingCount - 1);
      }
    }
  };
  visitErrors(0n, columns.length, weight);
  const hasWeight = (error: Cell[]): boolean => error.length === weight;
  return countMiscorrections(code, histogram.entries().map((entry) => [...entry, hasWeight]));
}

function sampleMiscorrections(code: Codec, weight: number, trialCount: number): Counts {
  const random = new Random(0);
  const cases = Array.from({ length: trialCount }, (): SyndromeCase => {
    const indices = new Set<number>();
    while (indices.size < weight) indices.add(random.below(product(code.size)));
    const cells = sortAscending(indices).map((index) => toCell(code.size, index));
    const syndrome = cells.reduce((sum, cell) => sum ^ code.column(cell), 0n);
    return [syndrome, 1, (error) => String(error) === String(cells)];
  });
  return countMiscorrections(code, cases);
}

/** A weight up to which `cluster` contains every error, at any positions. */
function getGuaranteedWeight({ size, alternatives, weight }: Cluster): number {
  const origin = [size.map(() => 0)];
  const addTerm = (total: number, { count, cluster }: Term): number =>
    total + count * (cluster.kind.name === "any" ? cluster.weight : +cluster.allows(origin));
  return Math.min(weight, Math.max(...alternatives.map((terms) => terms.reduce(addTerm, 0))));
}

/**
 * Counts or samples within a fixed budget; `trials` is 0 where decoding is too slow to sample.
 * `doubleCounts` is the result of `countAllMiscorrections(code, 2)`, if already computed.
 */
export function assessRisk(code: Codec, doubleCounts?: Counts): Risk {
  const { cluster, detect } = parseCodeSpec(code);
  const cellCount = product(code.size);
  const guaranteedWeights = [cluster, detect ?? cluster].map(getGuaranteedWeight);
  const weight = Math.min(cellCount, 1 + Math.max(...guaranteedWeights, code.tiles?.count ?? 0));
  const component = code.parts[0]?.component;
  // Error trapping takes about √cellCount steps, and algebraic decoding is quadratic in the weight.
  const cost = 32 + Math.sqrt(cellCount) / 2 + code.checkBits / 8 +
    (component instanceof MatrixCode ? component.decodingCost : 0) +
    weight ** 2 * (code.tiles ? 1 : Math.log2(cellCount));
  const maxTrials = Math.min(MAX_TRIALS, Math.floor(DECODING_BUDGET / cost));
  const errorCount = range(weight).reduce((count, k) => count * (cellCount - k) / (k + 1), 1);
  const knownCounts = weight === 2 ? doubleCounts : undefined;
  const exact = knownCounts !== undefined ||
    (errorCount <= MAX_ENUMERATED_ERRORS &&
      Math.min(errorCount, 2 ** code.checkBits) <= 2 * maxTrials);
  const counts = exact
    ? knownCounts ?? countAllMiscorrections(code, weight)
    : sampleMiscorrections(code, weight, maxTrials < MIN_TRIALS ? 0 : maxTrials);
  const isUnion = detect && detect.weight > weight &&
    detect.alternatives.length < MAX_UNION_MEMBERS;
  const detectWeight = isUnion ? weight : Math.max(weight, detect?.weight ?? 0);
  const suggestedDetect = `${isUnion ? `${detect.text}+` : ""}any:${detectWeight}`;
  const hasSuggestion = (!exact || counts.miscorrected > 0) && detectWeight <= MAX_LISTED_CELLS;
  return { weight, exact, ...counts, ...hasSuggestion && { suggestedDetect } };
}

/** One sentence per element. `formatOption` formats `detect` in the caller's option syntax. */
export function formatRisk(
  { weight, exact, trials, miscorrected, exportedMiscorrected, suggestedDetect }: Risk,
  formatOption = (detect: string): string => `detect: ${JSON.stringify(detect)}`,
): string[] {
  const subject = `random ${["single", "double", "triple"][weight - 1] ?? `${weight}-bit`} errors`;
  const formatRate = (count: number): string => {
    const ratio = [count, trials].map((value) => value.toLocaleString("en")).join(" of ");
    // By the rule of three, a sample with no event bounds the rate by 3 / trials.
    const isBound = !exact && count === 0;
    const rate = (isBound ? 3 : count) / trials;
    const percent = Number((100 * rate).toPrecision(rate < 0.99 ? 2 : 6));
    return isBound
      ? `under ${percent}% of ${subject} (sampled: ${ratio}; 95% confidence)`
      : `${percent}% of ${subject} (${exact ? "exact" : "sampled"}: ${ratio})`;
  };
  return [
    trials > 0
      ? `It miscorrects ${formatRate(miscorrected)}.`
      : `It may miscorrect ${subject}; they decode too slowly to be sampled here.`,
    ...(exportedMiscorrected ?? miscorrected) < miscorrected
      ? [`The exported decoder miscorrects ${formatRate(exportedMiscorrected!)}.`]
      : [],
    ...suggestedDetect
      ? [`A code designed with ${formatOption(suggestedDetect)} is proved to miscorrect none.`]
      : [],
  ];
}
