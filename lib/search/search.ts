/** The seeded search for the minimum-degree generator that a certificate accepts. */
import { throwRangeError, validateInteger, validateOptions } from "../validation/arguments.ts";
import { type Progress, validateListener } from "../validation/progress.ts";
import { BurstCode, LocatorCode, resolvePeriod } from "../codes/polynomial_code.ts";
import { getStrategy } from "../proofs/error_set_strategy.ts";
import { type ErrorSet, validateErrorSet, type WindowErrors } from "../error_models/error_sets.ts";
import { getLog2PairCount, type Requirement } from "../proofs/certificate.ts";
import { type BatchRunner, estimateCandidateCost, tryBatch, tryFamily } from "./batches.ts";
import type { BudgetOptions } from "./budget.ts";
import { type CandidateFamily, countCandidates } from "./candidates.ts";
import { listCyclicFactorizations } from "./cyclic_candidates.ts";
import { DegreeSearch } from "./degree_search.ts";
import { searchTwoPeriods, shouldTryTwoPeriods } from "./period_search.ts";

/** The search budget, by name or as a multiple of the default. More can save check bits. */
export type Effort = "low" | "default" | "high" | number;

/** The options of every search. */
export interface SearchOptions {
  /** Seeds the choice of candidates. The default is 0. */
  readonly seed?: number;
  /** Measured in operations, never in seconds, so that results are machine-independent. */
  readonly effort?: Effort;
  /** Called many times a second while a search runs. */
  readonly onProgress?: (progress: Progress) => void;
}

export const SEARCH_KEYS: readonly string[] = ["seed", "effort", "onProgress"];

/** Validated `SearchOptions`. */
export interface SearchContext extends BudgetOptions {
  readonly seed: number;
  readonly runner: BatchRunner;
}

export const DEFAULT_BUDGET = 2e9;
/** The additional fraction of the budget for the two-period search. */
const TWO_PERIOD_FRACTION = 0.75;
/** Cyclic generators have many terms, which would slow the decoding of longer words. */
export const MAX_CYCLIC_LENGTH = 2 ** 16;
const MAX_CYCLIC_DEGREE = 160;
/** The fraction of the remaining budget for generic generators, if cyclic ones are tried next. */
const GENERIC_FRACTION = 0.25;
/** A window with this many consecutive positions contains a multiple of most sparse generators. */
const LONG_BURST = 33;
/**
 * Failure at this many degrees where most generators are valid is systematic: two windows contain
 * a multiple of nearly every sparse generator, as when a window fills much of each row.
 */
const SPARSE_DEGREES = 2;
const EFFORTS = new Map<unknown, number>([["low", 0.02], ["default", 1], ["high", 30]]);

export function createSearchContext(options: SearchOptions): SearchContext {
  const { seed = 0, effort = "default", onProgress } = options;
  const multiplier = EFFORTS.get(effort) ?? effort;
  if (typeof multiplier !== "number" || !(multiplier > 0 && multiplier <= 1e5)) {
    throwRangeError("effort", "low, default, high or a number above 0 and up to 100000", effort);
  }
  validateListener(onProgress);
  return {
    seed: validateInteger("seed", seed, { min: 0 }),
    budget: multiplier * DEFAULT_BUDGET,
    onProgress,
    runner: { width: 1, run: (batches) => batches.map(tryBatch) },
  };
}

/** The context for one of `count` searches that share a budget. */
export function splitBudget(context: SearchContext, count: number): SearchContext {
  return { ...context, budget: context.budget / count };
}

/** A lower bound on the degree that a search reaches: there, a candidate expects 2^8 collisions. */
export function getMinSearchDegree(requirement: Requirement): number {
  return getLog2PairCount(requirement) - 8;
}

/**
 * Finds an initial generator at a degree where most are valid, then lowers the degree while the
 * budget allows. Two-period generators are the fastest to prove and decode, so they are tried
 * first, and any other must save a check bit.
 */
export function findGenerator(requirement: Requirement, context: SearchContext): bigint {
  const { errors, errors: { length }, period, windows, sparse } = requirement;
  const pairBits = getLog2PairCount(requirement);
  const extraBudget = shouldTryTwoPeriods(requirement) ? TWO_PERIOD_FRACTION * context.budget : 0;
  const task = `a ${period ? "locator" : "generator"} for ${length} positions`;
  const search = new DegreeSearch<bigint>(context, { task, extraBudget });
  const testFamily = (family: CandidateFamily, maxCost: number): boolean => {
    if (!(maxCost > 0)) return false;
    const generator = tryFamily(family, { ...context, requirement }, { budget: search, maxCost });
    return search.recordResult(family.degree, generator);
  };
  if (extraBudget > 0) {
    const stage = { seed: context.seed, budget: extraBudget, pairBits, search, testFamily };
    searchTwoPeriods(errors as WindowErrors, stage);
  }

  const getBudget = (family: CandidateFamily, collisions: number, fraction = 1): number => {
    const estimate = { collisions, candidateCount: countCandidates(family) };
    return search.getAttemptBudget(estimateCandidateCost(requirement, family), estimate, fraction);
  };
  const firstDegree = Math.max(1, Math.ceil(pairBits));
  let dense = !sparse && getStrategy(windows?.detected ?? errors).coversBurst(LONG_BURST);
  let degreeOffset = 0;
  const hasCyclic = !period && !windows && !sparse && getStrategy(errors).step === 1 &&
    length <= MAX_CYCLIC_LENGTH;
  return search.run(firstDegree, {
    probeDegree(degree) {
      // If sparse generators keep failing, restart from `firstDegree` with dense ones.
      if (!dense && degree === firstDegree + SPARSE_DEGREES) {
        [dense, degreeOffset] = [true, SPARSE_DEGREES];
      }
      const family = { degree: degree - degreeOffset, dense };
      const { setup, scan } = estimateCandidateCost(requirement, family);
      // Enough for 24 candidates that fail immediately, or for 4 complete proofs.
      return testFamily(family, 24 * setup + 4 * scan);
    },
    searchDegree(degree) {
      const collisions = 2 ** (pairBits - degree);
      const triesCyclic = hasCyclic && degree <= MAX_CYCLIC_DEGREE;
      const generic = { degree, dense };
      const fraction = triesCyclic ? GENERIC_FRACTION : 1;
      if (testFamily(generic, getBudget(generic, collisions, fraction))) return true;
      // A cyclic generator expects half as many collisions, but listing factorizations has a cost.
      const listingCost = 2 * length * degree;
      if (!triesCyclic || getBudget(generic, collisions / 2) <= listingCost) return false;
      search.spend(listingCost);
      const patternBits = (pairBits - Math.log2(length)) / 2;
      const factorizations = listCyclicFactorizations(degree, { length, patternBits });
      const cyclic = { degree, factorizations };
      return testFamily(cyclic, getBudget(cyclic, collisions / 2));
    },
  });
}

/**
 * The burst-correcting code with the fewest check bits that a seeded search finds.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { bursts, findBurstCode } from "@burstcodes/core/paper";
 *
 * assertEquals(findBurstCode(bursts(3, { length: 15 })).checkBits, 6);
 * ```
 */
export function findBurstCode(errors: ErrorSet, options: SearchOptions = {}): BurstCode {
  validateOptions(options, SEARCH_KEYS);
  const requirement = { errors: validateErrorSet(errors) };
  return new BurstCode(findGenerator(requirement, createSearchContext(options)), errors);
}

/**
 * The locator with the fewest check bits that a seeded search finds.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { bursts, findLocatorCode } from "@burstcodes/core/paper";
 *
 * const code = findLocatorCode(bursts(3, { length: 15 }));
 * assertEquals([code.period, code.checkBits], [3, 4]);
 * ```
 */
export function findLocatorCode(
  errors: ErrorSet,
  options: SearchOptions & { readonly period?: number } = {},
): LocatorCode {
  validateOptions(options, ["period", ...SEARCH_KEYS]);
  const context = createSearchContext(options);
  const period = resolvePeriod(validateErrorSet(errors), options.period);
  return new LocatorCode(findGenerator({ errors, period }, context), errors, period);
}
