/** Tests the candidates of one family, in batches that can run on worker threads. */
import { range } from "../algebra/integers.ts";
import { Modulus } from "../algebra/modulus.ts";
import { findDependency } from "../algebra/span.ts";
import type { CertificateCost } from "../component/component.ts";
import type { WindowErrors } from "../error_models/error_sets.ts";
import { certify, estimateCertificateCost, getLog2PairCount } from "../proofs/certificate.ts";
import type { Requirement } from "../proofs/certificate.ts";
import { estimateJoinCost, NullSpaceTable } from "../proofs/null_spaces.ts";
import type { Budget } from "./budget.ts";
import { type CandidateFamily, countCandidates, drawCandidate } from "./candidates.ts";
import { estimateExpectedCost } from "./degree_search.ts";

/** A range of candidate indices, with all the data that a worker needs to test it. */
export interface Batch {
  readonly requirement: Requirement;
  readonly family: CandidateFamily;
  readonly seed: number;
  readonly first: number;
  readonly count: number;
}

/** The index of the first valid candidate in a batch, or -1, and the cost up to it. */
export type BatchResult = readonly [index: number, cost: number];

/** Runs up to `width` batches at a time. */
export interface BatchRunner {
  readonly width: number;
  run(batches: readonly Batch[]): BatchResult[];
}

/** About 20 ms: far more than the overhead of sending a batch to a worker. */
const MAX_BATCH_COST = 2e7;

/** Whether the columns at `checkPositions` are independent, so that `generator` can encode. */
export function canEncode(generator: bigint, { checkPositions }: Requirement): boolean {
  if (!checkPositions) return true;
  const modulus = new Modulus(generator);
  const columns = checkPositions.slice(0, modulus.degree).map((k) => modulus.power(k));
  return !findDependency(columns, modulus.degree);
}

/** The cost of drawing one candidate and certifying it. */
export function estimateCandidateCost(
  requirement: Requirement,
  family: CandidateFamily,
): CertificateCost {
  const { degree, factorizations } = family;
  const { setup, scan } = estimateCertificateCost(requirement, degree);
  if (requirement.windows) {
    // Detection takes three scans, so `progress` is uninformative: each candidate is charged the mean.
    const expectedCollisions = 2 ** (getLog2PairCount(requirement) - degree);
    return { setup: estimateExpectedCost({ setup, scan }, expectedCollisions), scan: 0 };
  }
  // A cyclic candidate has many terms, and takes a minimal polynomial for each of its factors.
  return { setup: factorizations ? 2 * setup + 50 * degree * degree : setup, scan };
}

/** A batch of products is one factor of the first list times each factor of the second. */
function tryProducts({ requirement, family, first }: Batch): BatchResult {
  const errors = requirement.errors as WindowErrors;
  const [rows, columns] = family.factors!;
  const { table: tableCost, setup, scan } = estimateJoinCost([rows, columns], errors.window.length);
  const tableFactor = rows.generators[first / columns.generators.length];
  const table = NullSpaceTable.create({ generator: tableFactor, period: rows.period }, errors);
  let cost = tableCost;
  for (const [i, generator] of columns.generators.entries()) {
    const result = table?.join({ generator, period: columns.period });
    cost += setup + scan * (result?.progress ?? 1);
    if (result && !result.collision) return [first + i, cost];
  }
  return [-1, cost];
}

export function tryBatch(batch: Batch): BatchResult {
  const { requirement, family, seed, first, count } = batch;
  if (family.factors) return tryProducts(batch);
  const { setup, scan } = estimateCandidateCost(requirement, family);
  let cost = 0;
  for (let index = first; index < first + count; index++) {
    const generator = drawCandidate(family, seed, index);
    const result = certify(generator, requirement);
    cost += setup + scan * result.progress;
    if (!result.collision && canEncode(generator, requirement)) return [index, cost];
  }
  return [-1, cost];
}

/** Tests `family` until a success or `maxCost`. The result is independent of `runner.width`. */
export function tryFamily(
  family: CandidateFamily,
  { requirement, seed, runner }: { requirement: Requirement; seed: number; runner: BatchRunner },
  { budget, maxCost }: { budget: Budget; maxCost: number },
): bigint | undefined {
  const { setup, scan } = estimateCandidateCost(requirement, family);
  const batchSize = family.factors?.[1].generators.length ??
    Math.ceil(Math.min(MAX_BATCH_COST, maxCost / 8) / (setup + scan / 4));
  const totalCount = countCandidates(family);
  const batchContext = { requirement, family, seed };
  let spentCost = 0;
  for (let nextIndex = 0; nextIndex < totalCount; nextIndex += batchSize * runner.width) {
    const batches = range(runner.width)
      .map((lane) => nextIndex + lane * batchSize)
      .filter((first) => first < totalCount)
      .map((first) => ({ ...batchContext, first, count: Math.min(batchSize, totalCount - first) }));
    for (const [index, cost] of runner.run(batches)) {
      budget.spend(cost);
      if (index >= 0) return drawCandidate(family, seed, index);
      if ((spentCost += cost) >= maxCost) return undefined;
    }
  }
  return undefined;
}
