/** `recommendCodes`: from measured events to the Pareto front of codes, and a code for a target. */
import { Random } from "../algebra/random.ts";
import { computeRate } from "../analysis/simulate.ts";
import { parseCodeSpec } from "../error_models/code_spec.ts";
import { type Cell, parseSize, type Size, toCell } from "../geometry/size.ts";
import { isStreamable } from "../hardware/stream/circuit.ts";
import { throwRangeError, throwTypeError, validateInteger } from "../validation/arguments.ts";
import { validateOptions } from "../validation/arguments.ts";
import { type Progress, validateListener } from "../validation/progress.ts";
import { MAX_CELLS } from "../validation/stored_limits.ts";
import { type Block, type CandidateCode, getBlockExtents } from "./candidates.ts";
import { listCandidateGroups, type PatternCount } from "./candidates.ts";
import { evaluateCode, normalizeShape } from "./evaluate.ts";
import { type UpsetEvent, validateEvents } from "./events.ts";
import { estimateFailureRate, type FailureRate } from "./failure_rate.ts";
import { Layout } from "./layout.ts";

/** Options of `recommendCodes`. Give either `size` or `dataBits`. */
export interface RecommendationOptions {
  /** The events, as `readUpsetLog` returns them. */
  readonly events: readonly UpsetEvent[];
  /** The block to protect, check bits included: `[columns]` or `[rows, columns]`. */
  readonly size?: Size | string;
  /** The data bits of a block in one row, which grows by the check bits of each code. */
  readonly dataBits?: number;
  /** The number of blocks that alternate along a row. The default is 1. */
  readonly interleave?: number;
  /** The first cell of one block. The default is `[0, 0]`. */
  readonly origin?: Cell;
  /** The memory and its scrub interval. With it, the codes are compared by their rates in FIT. */
  readonly scrubbing?: Scrubbing;
  /** The target without `scrubbing`: the share of events that may fail, a tenth of it silently. */
  readonly maxLoss?: number;
  /** The target with `scrubbing`: the failure rate in FIT, a tenth of which may be silent. */
  readonly maxFit?: number;
  /** Whether to compare only the codes that `exportVerilog` accepts with `stream`. */
  readonly streamable?: boolean;
  /** Called before each design. */
  readonly onProgress?: (progress: Progress) => void;
}

/** The options of `estimateFailureRate` that describe the memory and its scrubbing. */
export interface Scrubbing {
  /** The number of rows of the memory. */
  readonly rows: number;
  /** The number of cells in a row. */
  readonly rowBits: number;
  /** The events in the whole memory in 10^9 hours. */
  readonly upsetFit: number;
  /** The hours between two scrubs. */
  readonly scrubHours: number;
}

/** A candidate with its failures on the held-out events, and with `scrubbing` their rates. */
export interface ScoredCode extends CandidateCode, Partial<FailureRate> {
  /** The number of held-out events that are detected but not corrected. */
  readonly detected: number;
  /** The number of held-out events that fail silently. */
  readonly silent: number;
}

/** The result of `recommendCodes`. */
export interface Recommendation {
  /** The number of events from which the candidates were designed. */
  readonly designEventCount: number;
  /** The number of other events, the held-out ones, on which they were scored. */
  readonly eventCount: number;
  /** Every candidate, in ascending order of check bits, failures and silent failures. */
  readonly candidates: readonly ScoredCode[];
  /** The candidates that no earlier one matches in both failures and silent failures. */
  readonly front: readonly ScoredCode[];
  /** With a target: the first candidate that meets it with a margin for sampling error, if any. */
  readonly recommended?: ScoredCode;
  /**
   * With a target: the number of events that a log needs to support it. With fewer than `total`, no
   * code is recommended. With fewer than `silent`, the silent share rests on an extrapolation.
   */
  readonly requiredEventCounts?: { readonly total: number; readonly silent: number };
}

const OPTION_KEYS = [
  ...["events", "size", "dataBits", "interleave", "origin"],
  ...["scrubbing", "maxLoss", "maxFit", "streamable", "onProgress"],
];
/** One event in this many is used for design. */
const DESIGN_DIVISOR = 4;
/** The boxes to try. With scrubbing each code costs thousands of decodes, so they are fewer. */
const [MAX_BOX_COUNT, MAX_BOX_COUNT_WITH_SCRUBBING] = [8, 4];
/** The share of a target that may be silent failures. */
const SILENT_SHARE = 0.1;

function readBlock({ size, dataBits, interleave = 1 }: RecommendationOptions): Block {
  if ((size === undefined) === (dataBits === undefined)) {
    throw new TypeError("recommendCodes takes either size or dataBits; give exactly one");
  }
  if (size === undefined) {
    return { dataBits: validateInteger("dataBits", dataBits, { max: MAX_CELLS }), interleave };
  }
  const sides = parseSize(size);
  if (sides.length > 2) throwRangeError("size", "of one or two dimensions", sides);
  return { size: sides, interleave };
}

/** The target as failures for each event, if there is one. */
function readTarget({ scrubbing, maxLoss, maxFit }: RecommendationOptions): number | undefined {
  if (scrubbing && maxLoss !== undefined) {
    throwRangeError("maxLoss", "omitted with scrubbing, whose target is maxFit", maxLoss);
  }
  if (!scrubbing && maxFit !== undefined) {
    throwRangeError("maxFit", "omitted without scrubbing", maxFit);
  }
  const [name, value, max] = scrubbing
    ? ["maxFit", maxFit, scrubbing.upsetFit]
    : ["maxLoss", maxLoss, 1];
  if (value === undefined) return undefined;
  if (typeof value === "number" && value > 0 && value < max) return value / max;
  throwRangeError(name, `above 0 and below ${scrubbing ? "upsetFit = " : ""}${max}`, value);
}

/** The errors that `events` cause in a block, up to translation. */
function countPatterns(events: readonly UpsetEvent[], layout: Layout, size: Size): PatternCount[] {
  const patterns = events.flatMap((event) => layout.splitEvent(event))
    .filter(({ indices }) => indices.length > 0)
    .map(({ indices }) => normalizeShape(indices.map((index) => toCell(size, index))));
  return [...Map.groupBy(patterns, String).values()]
    .map((group) => ({ cells: group[0], count: group.length }));
}

/** The failures and the silent failures: rates with scrubbing, and otherwise counts. */
function getFailures({ detected, silent, detectedFit, silentFit }: ScoredCode): [number, number] {
  if (detectedFit === undefined) return [detected + silent, silent];
  // Further digits are sampling noise, which would put equivalent codes on the front.
  const round = (fit: number): number => Number(fit.toPrecision(2));
  return [round(detectedFit + silentFit!), round(silentFit!)];
}

function compareCandidates(a: ScoredCode, b: ScoredCode): number {
  const [first, second] = [a, b].map(getFailures);
  return a.checkBits - b.checkBits || first[0] - second[0] || first[1] - second[1];
}

/** `candidates` must be sorted by `compareCandidates`. */
function selectFront(candidates: readonly ScoredCode[]): ScoredCode[] {
  const failures = candidates.map(getFailures);
  return candidates.filter((_, i) =>
    !failures.slice(0, i).some(([all, silent]) => all <= failures[i][0] && silent <= failures[i][1])
  );
}

/**
 * Upper estimates of the failures and the silent failures for each event. The margin reaches the end
 * of the 95% interval of the failures. Of that margin, the silent part is the share of syndromes that
 * the decoder accepts, or the observed share of silent failures if that is larger. A rate in FIT
 * also gets two standard errors.
 */
function estimateUpperBounds(
  candidate: ScoredCode,
  { eventCount, upsetFit }: { eventCount: number; upsetFit?: number },
): [number, number] {
  const { code, detected, silent } = candidate;
  const [detectedFit, silentFit] = (["detected", "silent"] as const)
    .map((kind) => candidate[`${kind}Fit`]! + 2 * candidate[`${kind}FitError`]!);
  const { rate, high } = computeRate(detected + silent, eventCount);
  const acceptedShare = (Number(parseCodeSpec(code).cluster.countErrors().count) + 1) /
    2 ** code.checkBits;
  const silentShare = Math.max(acceptedShare, silent / (detected + silent) || 0);
  const shares = upsetFit
    ? [(detectedFit + silentFit) / upsetFit, silentFit / upsetFit]
    : [rate, silent / eventCount];
  return [shares[0] + high - rate, shares[1] + (high - rate) * silentShare];
}

/** The events of the smallest log whose 95% interval ends at `share` if no held-out event fails. */
function countRequiredEvents(share: number): number {
  // With no failure in n events, the interval ends at z² / (n + z²).
  const { high } = computeRate(0, 1), squaredZ = high / (1 - high);
  const heldOutCount = Math.ceil(squaredZ / share - squaredZ);
  return heldOutCount + Math.floor((heldOutCount - 1) / (DESIGN_DIVISOR - 1));
}

/**
 * Designs proved codes from a quarter of the events, and scores them on the others, beside
 * interleaved SEC-DED, SEC-DAEC and DEC-TED codes. With a target, it also selects the code with the
 * fewest check bits that meets it. The same options give the same result.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { recommendCodes } from "@burstcodes/core/reliability";
 *
 * const events = Array.from({ length: 400 }, (_, row) => [[row, 7], [row, 8]]);
 * const { front } = recommendCodes({ events, size: [20] });
 * assertEquals([front.at(-1)!.detected, front.at(-1)!.silent], [0, 0]);
 * ```
 */
export function recommendCodes(options: RecommendationOptions): Recommendation {
  validateOptions(options, OPTION_KEYS);
  const { origin, scrubbing, streamable = false, onProgress } = options;
  if (typeof streamable !== "boolean") throwTypeError("streamable", "a boolean", streamable);
  validateListener(onProgress);
  if (scrubbing !== undefined) {
    validateOptions(scrubbing, ["rows", "rowBits", "upsetFit", "scrubHours"], "scrubbing");
  }
  const [block, target] = [readBlock(options), readTarget(options)];
  const extents = getBlockExtents(block), layout = new Layout(extents, options);
  const shuffled = new Random(0).sample(validateEvents(options.events), Infinity);
  const designEventCount = Math.floor(shuffled.length / DESIGN_DIVISOR);
  const events = shuffled.slice(designEventCount), eventCount = events.length;
  const patterns = countPatterns(shuffled.slice(0, designEventCount), layout, extents);

  // Every candidate is proved to correct one cell. The first event stays, as a list may not be empty.
  const multiCellEvents = events.filter(({ length }, index) => length > 1 || index === 0);
  const scoreCandidate = (candidate: CandidateCode): ScoredCode => {
    const { code, interleave } = candidate, placement = { interleave, origin };
    const { detected, silent } = evaluateCode(code, { events: multiCellEvents, ...placement });
    if (!scrubbing) return { ...candidate, detected, silent };
    const rate = estimateFailureRate(code, { events, ...placement, ...scrubbing, maxSamples: 0 });
    return { ...candidate, detected, silent, ...rate };
  };
  const maxBoxCount = scrubbing ? MAX_BOX_COUNT_WITH_SCRUBBING : MAX_BOX_COUNT;
  const groups = listCandidateGroups(block, { patterns, maxBoxCount });
  const candidates = groups.flatMap((group, index) => {
    onProgress?.({ task: `trying ${group.name}`, fraction: index / groups.length });
    return group.design().filter(({ code }) => !streamable || isStreamable(code)).map(
      scoreCandidate,
    );
  }).sort(compareCandidates);
  if (candidates.length === 0) {
    if (streamable) {
      throwRangeError("streamable", "false, since no candidate supports stream", true);
    }
    throwRangeError("size", "large enough for a data bit and its check bits", block.size);
  }

  const result = { designEventCount, eventCount, candidates, front: selectFront(candidates) };
  if (target === undefined) return result;
  const sample = { eventCount, upsetFit: scrubbing?.upsetFit };
  const recommended = candidates.find((candidate) => {
    const [all, silent] = estimateUpperBounds(candidate, sample);
    return all <= target && silent <= SILENT_SHARE * target;
  });
  const [total, silent] = [target, SILENT_SHARE * target].map(countRequiredEvents);
  return { ...result, recommended, requiredEventCounts: { total, silent } };
}
