/** The failure rates of a memory that is scrubbed periodically. */
import { Random } from "../algebra/random.ts";
import type { Code } from "../design/code.ts";
import { throwRangeError, validateInteger, validateOptions } from "../validation/arguments.ts";
import { validateListener } from "../validation/progress.ts";
import { listBlocks } from "./accumulation.ts";
import { type CodewordDecoder, createClassifier } from "./decoder.ts";
import { classifyEvent, type EvaluationOptions } from "./evaluate.ts";
import { type UpsetEvent, validateEvents } from "./events.ts";
import { Layout } from "./layout.ts";
import { estimateProbabilities } from "./strata.ts";

/** Options of `estimateFailureRate`. */
export interface FailureRateOptions extends EvaluationOptions {
  /** The number of rows of the memory. */
  readonly rows: number;
  /** The number of cells in a row. */
  readonly rowBits: number;
  /** The number of events in 10^9 hours, in the whole memory. */
  readonly upsetFit: number;
  /** The time between two scrubs, during which events accumulate. */
  readonly scrubHours: number;
  /** The limit on refining trials, 50,000 by default. One with `k` further events counts √k. */
  readonly maxSamples?: number;
  /** The default is 0. */
  readonly seed?: number;
}

/** The result of `estimateFailureRate`, in FIT: failures in 10^9 hours. */
export interface FailureRate {
  /** The rate of failures that are reported as uncorrectable. */
  readonly detectedFit: number;
  /** The rate of failures that leave incorrect data, unreported. */
  readonly silentFit: number;
  /** The standard error of `detectedFit` from sampling. It excludes the log's own uncertainty. */
  readonly detectedFitError: number;
  /** The standard error of `silentFit` from sampling. */
  readonly silentFitError: number;
}

const FIT_HOURS = 1e9;
/** The limit on the mean number of events in one block between two scrubs. */
const MAX_BLOCK_EVENTS = 1000;

function validatePositive(name: string, value: number): void {
  if (!(Number.isFinite(value) && value > 0)) throwRangeError(name, "a positive number", value);
}

/**
 * Estimates the failure rates of a memory in which events like those of the log arrive as a
 * Poisson process, and accumulate until every codeword is decoded and restored at the next scrub.
 * Codewords that fail after the same last event count as one failure. The term for an event alone
 * in its codewords is exact, and those for several events are sampled on the condition that they
 * meet, so the cost does not grow as failures become rare.
 *
 * @example
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { designCode } from "@burstcodes/core";
 * import { estimateFailureRate } from "@burstcodes/core/reliability";
 *
 * const code = designCode({ size: [16], cluster: "box:1", detect: "any:2" });
 * const memory = { rows: 1000, rowBits: 16, upsetFit: 1e6, scrubHours: 1 };
 * const { detectedFit } = estimateFailureRate(code, { events: [[[0, 5]]], ...memory });
 * // A word has 10^-6 events in an interval, and fails if two hit different cells.
 * assertAlmostEquals(detectedFit, 1e6 * 1e-6 / 2 * (15 / 16), 0.02);
 * ```
 */
export function estimateFailureRate(
  code: Code | CodewordDecoder,
  options: FailureRateOptions,
): FailureRate {
  const classify = createClassifier(code);
  validateOptions(options, [
    ...["events", "interleave", "origin", "rows", "rowBits", "upsetFit", "scrubHours"],
    ...["maxSamples", "seed", "onProgress"],
  ]);
  const { rows, rowBits, upsetFit, scrubHours, maxSamples = 50_000, seed = 0 } = options;
  validateInteger("rows", rows);
  validateInteger("rowBits", rowBits);
  validatePositive("upsetFit", upsetFit);
  validatePositive("scrubHours", scrubHours);
  validateInteger("maxSamples", maxSamples, { min: 0 });
  const onProgress = validateListener(options.onProgress);
  const random = new Random(seed), layout = new Layout(code.size, options);
  const events = validateEvents(options.events);
  const blockCount = Math.max(1, rows / layout.blockHeight) *
    Math.max(1, rowBits / layout.blockWidth);
  const blockEventCount = upsetFit / FIT_HOURS * scrubHours / blockCount;
  if (blockEventCount > MAX_BLOCK_EVENTS) {
    const name = "the mean number of events in interleaved codewords between two scrubs";
    throwRangeError(name, `at most ${MAX_BLOCK_EVENTS}`, blockEventCount);
  }

  const arrivals: UpsetEvent[] = [];
  const createGroup = () => ({ events: [] as UpsetEvent[], corrected: 0, detected: 0, silent: 0 });
  const groupsByBlockCount = new Map<number, ReturnType<typeof createGroup>>();
  for (const event of events) {
    const errors = layout.splitEvent(event), { length } = listBlocks(errors);
    const group = groupsByBlockCount.getOrInsertComputed(length, createGroup);
    group.events.push(event);
    group[classifyEvent(errors, classify)]++;
    for (let i = 0; i < length; i++) arrivals.push(event);
  }
  const exact = { detected: 0, silent: 0 };
  const groups = [...groupsByBlockCount].map(([touchedCount, group]) => {
    const meanArrivalCount = touchedCount * blockEventCount * arrivals.length / events.length;
    exact.detected += Math.exp(-meanArrivalCount) * group.detected / events.length;
    exact.silent += Math.exp(-meanArrivalCount) * group.silent / events.length;
    return { events: group.events, share: group.events.length / events.length, meanArrivalCount };
  });
  const { means, standardErrors } = estimateProbabilities(groups, {
    exact,
    accumulation: { layout, classify, random, arrivals },
    budget: maxSamples,
    reportProgress: (fraction) => onProgress?.({ task: "sampling accumulated events", fraction }),
  });
  return {
    detectedFit: upsetFit * means.detected,
    silentFit: upsetFit * means.silent,
    detectedFitError: upsetFit * standardErrors.detected,
    silentFitError: upsetFit * standardErrors.silent,
  };
}
