/** Counts the outcomes of a code on measured events. */
import { computeRate, type Rate } from "../analysis/simulate.ts";
import type { Code } from "../design/code.ts";
import type { Cell } from "../geometry/size.ts";
import { validateOptions } from "../validation/arguments.ts";
import { type Progress, validateListener } from "../validation/progress.ts";
import { type Classifier, type CodewordDecoder, createClassifier } from "./decoder.ts";
import type { Outcome } from "./decoder.ts";
import { computeBounds, type UpsetEvent, validateEvents } from "./events.ts";
import { type CodewordError, Layout } from "./layout.ts";

/** Options of `evaluateCode`. */
export interface EvaluationOptions {
  /** The events, as `readUpsetLog` returns them. */
  readonly events: readonly UpsetEvent[];
  /** The number of codewords that alternate along a row. The default is 1. */
  readonly interleave?: number;
  /** The first cell of one codeword. They tile the memory from it. The default is `[0, 0]`. */
  readonly origin?: Cell;
  /** Called periodically. */
  readonly onProgress?: (progress: Progress) => void;
}

/** The failures among the events of one shape. */
export interface FailingShape {
  /** The shape, in row-major order, with minimum row and column 0. */
  readonly cells: readonly Cell[];
  /** The number of its events that are detected. */
  readonly detected: number;
  /** The number of its events that fail silently. */
  readonly silent: number;
}

/** The result of `evaluateCode`. The three counts sum to `eventCount`. */
export interface Evaluation {
  /** The number of events. */
  readonly eventCount: number;
  /** The events after which every codeword is corrected. */
  readonly corrected: number;
  /** The events that some codeword reports as uncorrectable. */
  readonly detected: number;
  /** The events that leave some codeword incorrect, and that none reports. */
  readonly silent: number;
  /** Each count as a share of the events, with its 95% confidence interval. */
  readonly rates: Readonly<Record<Outcome, Rate>>;
  /** The ten shapes with the most failures, in descending order. */
  readonly failingShapes: readonly FailingShape[];
}

const MAX_FAILING_SHAPES = 10;
const PROGRESS_INTERVAL = 1024;

/** The outcome of the event that causes `errors`. */
export function classifyEvent(errors: readonly CodewordError[], classify: Classifier): Outcome {
  let result: Outcome = "corrected";
  for (const { indices } of errors) {
    const outcome = classify(indices);
    if (outcome === "detected") return outcome;
    if (outcome === "silent") result = outcome;
  }
  return result;
}

export function normalizeShape(event: UpsetEvent): Cell[] {
  const [top] = computeBounds(event, 0), [left] = computeBounds(event, 1);
  return event.map(([row, column]) => [row - top, column - left])
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

/**
 * Decodes each event alone, in a memory that is tiled with codewords, and counts the outcomes. A
 * `Code` is decoded as its exported hardware does it. A one-dimensional code is one row high.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { designCode } from "@burstcodes/core";
 * import { evaluateCode } from "@burstcodes/core/reliability";
 *
 * const code = designCode({ size: [16], cluster: "box:1", detect: "any:2" });
 * const events = [[[0, 5]], [[3, 8], [3, 9]]];
 * assertEquals(evaluateCode(code, { events }).detected, 1);
 * assertEquals(evaluateCode(code, { events, interleave: 2 }).corrected, 2);
 * ```
 */
export function evaluateCode(code: Code | CodewordDecoder, options: EvaluationOptions): Evaluation {
  const classify = createClassifier(code);
  validateOptions(options, ["events", "interleave", "origin", "onProgress"]);
  validateListener(options.onProgress);
  const layout = new Layout(code.size, options);
  const events = validateEvents(options.events), eventCount = events.length;
  const counts = { corrected: 0, detected: 0, silent: 0 };
  const shapes = new Map<string, { detected: number; silent: number }>();
  for (const [index, event] of events.entries()) {
    const outcome = classifyEvent(layout.splitEvent(event), classify);
    counts[outcome]++;
    if (outcome !== "corrected") {
      const key = JSON.stringify(normalizeShape(event));
      shapes.getOrInsert(key, { detected: 0, silent: 0 })[outcome]++;
    }
    if ((eventCount - 1 - index) % PROGRESS_INTERVAL === 0) {
      options.onProgress?.({ task: "evaluating", fraction: (index + 1) / eventCount });
    }
  }
  const failingShapes = [...shapes]
    .sort(([keyA, a], [keyB, b]) =>
      b.detected + b.silent - a.detected - a.silent || b.silent - a.silent || (keyA < keyB ? -1 : 1)
    )
    .slice(0, MAX_FAILING_SHAPES)
    .map(([key, failures]) => ({ cells: JSON.parse(key), ...failures }));
  const rates = {
    corrected: computeRate(counts.corrected, eventCount),
    detected: computeRate(counts.detected, eventCount),
    silent: computeRate(counts.silent, eventCount),
  };
  return { eventCount, ...counts, rates, failingShapes };
}
