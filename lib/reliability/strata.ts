/** Stratified sampling of the failures, by the number of other events in an event's blocks. */
import { type Accumulation, type Failures, sampleFailures } from "./accumulation.ts";
import type { UpsetEvent } from "./events.ts";

/** The events that touch equally many blocks. */
export interface EventGroup {
  readonly events: readonly UpsetEvent[];
  /** Their share of the log. */
  readonly share: number;
  /** The Poisson mean of the number of arrivals in the blocks of one of them. */
  readonly meanArrivalCount: number;
}

/** A group and an arrival count, with the cumulative probability of its stratum up to them. */
interface Term {
  readonly events: readonly UpsetEvent[];
  readonly arrivalCount: number;
  readonly cumulativeProbability: number;
}

const KINDS = ["detected", "silent"] as const;
/** Each arrival count up to this has its own stratum. Later strata grow geometrically. */
const [MAX_SEPARATE_COUNT, STRATUM_GROWTH] = [16, 1.25];
/** Arrival counts this far from the mean, plus ten standard deviations, are omitted. */
const ARRIVAL_COUNT_MARGIN = 64;
/** The number of arrivals that one batch of trials places. */
const BATCH_ARRIVAL_COUNT = 1000;
const MIN_BATCH_TRIALS = 8;
/** A stratum is omitted if its probability is below this share of both estimates. */
const NEGLIGIBLE_SHARE = 1e-4;
const TARGET_RELATIVE_ERROR = 0.01;

class Stratum {
  readonly terms: Term[] = [];
  probability = 0;
  trialCount = 0;
  /** A trial with `k` arrivals costs only √k, so that a saturated memory gets enough trials. */
  cost = 0;
  readonly sums: Failures = { detected: 0, silent: 0 };
  readonly squareSums: Failures = { detected: 0, silent: 0 };

  /** Runs a batch of trials. `eventCost` is the relative cost of placing one event. */
  sampleBatch(accumulation: Accumulation, eventCost: number): void {
    const { random } = accumulation, { arrivalCount } = this.terms[0];
    const count = Math.max(MIN_BATCH_TRIALS, BATCH_ARRIVAL_COUNT / arrivalCount / eventCost);
    for (let trial = 0; trial < count; trial++) {
      const threshold = random.fraction() * this.probability;
      const term = this.terms.find((term) => term.cumulativeProbability >= threshold)!;
      const event = term.events[random.below(term.events.length)];
      const failures = sampleFailures(event, term.arrivalCount, accumulation);
      this.trialCount++;
      this.cost += Math.sqrt(term.arrivalCount) * eventCost;
      for (const kind of KINDS) {
        this.sums[kind] += failures[kind];
        this.squareSums[kind] += failures[kind] ** 2;
      }
    }
  }

  computeMean(kind: keyof Failures): number {
    return this.probability * this.sums[kind] / this.trialCount;
  }

  /** `priorCount` failures are added to those observed, so that none observed is not certainty. */
  computeStandardError(kind: keyof Failures, priorCount: number): number {
    const deviation = Math.max(0, this.squareSums[kind] - this.sums[kind] ** 2 / this.trialCount);
    return this.probability * Math.sqrt(deviation + priorCount) / this.trialCount;
  }
}

/** The strata for one or more arrivals, in descending order of probability. */
function createStrata(groups: readonly EventGroup[]): Stratum[] {
  const strata = new Map<number, Stratum>();
  for (const { events, share, meanArrivalCount: mean } of groups) {
    const margin = ARRIVAL_COUNT_MARGIN + 10 * Math.sqrt(mean);
    for (let count = 1, logProbability = -mean; count <= mean + margin; count++) {
      logProbability += Math.log(mean / count);
      const probability = share * Math.exp(logProbability);
      if (count < mean - margin || probability === 0) continue;
      const level = Math.ceil(Math.log(count / MAX_SEPARATE_COUNT) / Math.log(STRATUM_GROWTH));
      const key = count <= MAX_SEPARATE_COUNT ? count : MAX_SEPARATE_COUNT + level;
      const stratum = strata.getOrInsertComputed(key, () => new Stratum());
      const cumulativeProbability = stratum.probability += probability;
      stratum.terms.push({ events, arrivalCount: count, cumulativeProbability });
    }
  }
  return [...strata.values()].sort((a, b) => b.probability - a.probability);
}

/**
 * The probabilities that an event counts as a failure: `exact`, the part in which no other event
 * arrives in its blocks, plus the sampled strata. Sampling ends when both relative standard errors
 * are below the target, or the batches after each stratum's first have cost `budget`.
 */
export function estimateProbabilities(
  groups: readonly EventGroup[],
  { exact, accumulation, budget, reportProgress }: {
    exact: Failures;
    accumulation: Accumulation;
    budget: number;
    reportProgress: (fraction: number) => void;
  },
): { means: Failures; standardErrors: Failures } {
  const { arrivals } = accumulation;
  const meanWeight = arrivals.reduce((sum, { length }) => sum + length, 0) / arrivals.length;
  const eventCost = Math.max(1, meanWeight / 16);
  const sampled: Stratum[] = [];
  const computeMean = (kind: keyof Failures): number =>
    sampled.reduce((sum, stratum) => sum + stratum.computeMean(kind), exact[kind]);
  const computeStandardError = (kind: keyof Failures, priorCount: number): number =>
    Math.hypot(...sampled.map((stratum) => stratum.computeStandardError(kind, priorCount)));
  for (const stratum of createStrata(groups)) {
    if (stratum.probability < NEGLIGIBLE_SHARE * Math.min(...KINDS.map(computeMean))) break;
    stratum.sampleBatch(accumulation, eventCost);
    sampled.push(stratum);
  }
  const isAccurate = (priorCount: number): boolean =>
    KINDS.every((kind) =>
      computeStandardError(kind, priorCount) <= TARGET_RELATIVE_ERROR * computeMean(kind)
    );
  for (let batch = 0, cost = 0; cost < budget && !isAccurate(1); batch++) {
    // Batches alternate between refining the observed failures and searching for unobserved ones.
    const priorCount = isAccurate(0) ? 1 : batch % 2;
    const means = KINDS.map(computeMean);
    const priorities = sampled.map((stratum) => {
      const relativeErrors = KINDS.map((kind, k) =>
        stratum.computeStandardError(kind, priorCount) / (means[k] || sampled[0].probability)
      );
      return Math.hypot(...relativeErrors) / Math.sqrt(stratum.cost);
    });
    const stratum = sampled[priorities.indexOf(Math.max(...priorities))];
    const previousCost = stratum.cost;
    stratum.sampleBatch(accumulation, eventCost);
    cost += stratum.cost - previousCost;
    reportProgress(Math.min(1, cost / budget));
  }
  return {
    means: { detected: computeMean("detected"), silent: computeMean("silent") },
    standardErrors: {
      detected: computeStandardError("detected", 1),
      silent: computeStandardError("silent", 1),
    },
  };
}
