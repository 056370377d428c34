/** The search among generators with two periods. */
import { product, sum } from "../algebra/integers.ts";
import type { WindowErrors } from "../error_models/error_sets.ts";
import type { Requirement } from "../proofs/certificate.ts";
import { estimateJoinCost } from "../proofs/null_spaces.ts";
import { supportsTwoPeriods } from "../component/two_periods.ts";
import type { CandidateFamily, FactorList } from "./candidates.ts";
import type { DegreeSearch } from "./degree_search.ts";
import { drawFactors, listFactorSets, listPairings, type Pairing } from "./period_candidates.ts";

/** Shorter codes have too few pairs to reach low redundancy, and save little time. */
const MIN_LENGTH = 2 ** 16;
/** The cost of drawing one factor. */
const DRAW_COST = 5e4;
/** The minimum budget for the first generator, at any effort. */
const MIN_INITIAL_BUDGET = 1e9;
/** A degree is skipped unless the remaining budget gives this many expected successes. */
const MIN_SUCCESSES = 0.05;
/**
 * A candidate that expects f collisions has none with probability about e^(-0.85 f). This value
 * estimates success counts, so it is higher than that of `degree_search.ts`.
 */
const CORRELATION_FACTOR = 0.85;
/** The number of degrees tried, downward from the one where a candidate expects one collision. */
const DEGREE_COUNT = 6;
/** A pairing is abandoned if its first proofs reach less than this fraction of the expected progress. */
const MIN_PROGRESS = 0.65;

/** The state of the enclosing search. */
interface Stage {
  readonly seed: number;
  readonly budget: number;
  /** The result of `getLog2PairCount`. */
  readonly pairBits: number;
  readonly search: DegreeSearch<bigint>;
  /** Tests `family`, and records the generator if it finds one. */
  testFamily(family: CandidateFamily, maxCost: number): boolean;
}

export function shouldTryTwoPeriods(requirement: Requirement): boolean {
  const { errors, period, windows, checkPositions, sparse } = requirement;
  return !period && !windows && !checkPositions && !sparse && supportsTwoPeriods(errors) &&
    errors.length >= MIN_LENGTH;
}

/** The expected number of successes from spending `budget` on `pairings`, in order. */
function estimateSuccesses(pairings: readonly Pairing[], budget: number): number {
  return sum(pairings.map(({ counts, expectedCollisions, cost }) => {
    const candidateCount = product(counts);
    const testedCount = Math.max(0, Math.min(candidateCount, budget / cost));
    budget -= candidateCount * cost;
    return testedCount * Math.exp(-CORRELATION_FACTOR * expectedCollisions);
  }));
}

/**
 * Some periods fail for a window with any factors. So one factor of the first set is tested with
 * all of the second, and the others follow only if those proofs made about the expected progress.
 */
function tryPairing(
  pairing: Pairing,
  errors: WindowErrors,
  stage: Stage,
  costLimit: number,
): boolean {
  const { sets, counts, expectedCollisions: collisions } = pairing;
  const drawFactorList = (side: 0 | 1, count: number): FactorList => {
    const { period, degree } = sets[side];
    const request = { ...errors, count, seed: stage.seed };
    const { generators, drawCount } = drawFactors(sets[side], request);
    stage.search.spend(drawCount * DRAW_COST);
    return { period, degree, generators };
  };
  const firstRow = drawFactorList(0, 1);
  if (firstRow.generators.length === 0) return false;
  const columns = drawFactorList(1, counts[1]);
  const degree = sets[0].degree + sets[1].degree;
  const testFamily = (rows: FactorList): boolean =>
    stage.testFamily({ degree, factors: [rows, columns] }, costLimit - stage.search.spent);
  const previousCost = stage.search.spent;
  if (testFamily(firstRow)) return true;
  const { table, setup, scan } = estimateJoinCost(sets, errors.window.length);
  const joinCost = (stage.search.spent - previousCost - table) / columns.generators.length;
  const progress = (joinCost - setup) / scan;
  // With f collisions spread at random, the first comes after (1 - e^-f) / f of the scan.
  if (!(progress >= MIN_PROGRESS * (1 - Math.exp(-collisions)) / collisions)) return false;
  const rows = drawFactorList(0, counts[0]);
  return testFamily({ ...rows, generators: rows.generators.slice(1) });
}

/** Lowers the degree while success within the budget is likely enough. */
export function searchTwoPeriods(errors: WindowErrors, stage: Stage): void {
  const { pairBits, search } = stage;
  const sets = listFactorSets(errors);
  let costLimit = Math.max(stage.budget, MIN_INITIAL_BUDGET);
  // A degree may have no valid pairing although the next lower one has, so a failure is not final.
  for (let degree = Math.ceil(pairBits); degree > pairBits - DEGREE_COUNT; degree--) {
    const pairings = listPairings(sets, { errors, degree, pairBits });
    if (estimateSuccesses(pairings, costLimit - search.spent) < MIN_SUCCESSES) continue;
    const isSuccess = (pairing: Pairing): boolean =>
      search.spent < costLimit && tryPairing(pairing, errors, stage, costLimit);
    if (pairings.some(isSuccess)) costLimit = stage.budget;
  }
}
