/** The control loop of a search for a minimum-degree generator, over any field. */
import type { CertificateCost } from "../component/component.ts";
import { Budget, type BudgetOptions } from "./budget.ts";

/** The minimum cost charged per candidate, so that searches for small codes end quickly. */
const MIN_CANDIDATE_COST = 2e5;
/**
 * With independent collisions, a candidate that expects f of them has none with probability e^-f.
 * They are correlated, since one short codeword is the sum of many error pairs, so the probability
 * is nearer e^(-c f) with c < 1. This c is a low estimate: it decides only whether a degree is
 * tried, and skipping one that would succeed costs a check bit.
 */
const CORRELATION_FACTOR = 0.6;

/** The cost of one candidate. The first of f `collisions` occurs after about 1/f of the scan. */
export function estimateExpectedCost({ setup, scan }: CertificateCost, collisions: number): number {
  return setup + scan / Math.max(1, collisions);
}

/** Each method returns whether it found a generator. */
interface DegreeAttempts {
  /** Tests a few candidates, at a degree where most are valid. */
  probeDegree(degree: number): boolean;
  /** Tests as many candidates as `getAttemptBudget` permits. */
  searchDegree(degree: number): boolean;
}

/** The budget of a search over degrees, with the best generator so far. */
export class DegreeSearch<T> extends Budget {
  #best?: { degree: number; generator: T };
  /** The value of `spent` at which the budget is exhausted. */
  #costLimit = 0;
  readonly #budget: number;
  readonly #symbolBits: number;

  /** `extraBudget` is the cost that may be spent before `run`, in addition to `budget`. */
  constructor(
    { budget, onProgress }: BudgetOptions,
    options: { task: string; symbolBits?: number; extraBudget?: number },
  ) {
    super({ budget: (options.extraBudget ?? 0) + budget, onProgress }, { task: options.task });
    this.#budget = budget;
    this.#symbolBits = options.symbolBits ?? 1;
  }

  /** Records `generator`, if defined, as the best so far, and returns whether it is defined. */
  recordResult(degree: number, generator: T | undefined): boolean {
    if (generator === undefined) return false;
    this.#best = { degree, generator };
    this.checkBits = this.#symbolBits * degree;
    return true;
  }

  /**
   * The budget for `candidateCount` random candidates that each expect `collisions` collisions, out
   * of `fraction` of the remainder. It is 0 if success is too unlikely. Otherwise it covers 20 times
   * the e^collisions candidates that a success needs, plus 200, so that failure is rare.
   */
  getAttemptBudget(
    certificateCost: CertificateCost,
    { collisions, candidateCount }: { collisions: number; candidateCount: number },
    fraction = 1,
  ): number {
    const cost = estimateExpectedCost(certificateCost, collisions);
    // A small family is always searched exhaustively: the estimate is too high for short codes.
    const exhaustiveCount = collisions < 64 ? 8 * candidateCount : Infinity;
    const requiredCount = Math.min(Math.exp(CORRELATION_FACTOR * collisions), exhaustiveCount);
    const maxCount = fraction * (this.#costLimit - this.spent) / Math.max(cost, MIN_CANDIDATE_COST);
    if (requiredCount > maxCount) return 0;
    return cost * Math.min(maxCount, 200 + 20 * Math.exp(collisions));
  }

  /** Raises the degree from `firstDegree` until a success, then lowers it until a failure. */
  run(firstDegree: number, attempts: DegreeAttempts, minDegree = 1): T {
    this.#costLimit = this.spent + this.#budget;
    for (let degree = firstDegree; !this.#best; degree++) attempts.probeDegree(degree);
    let degree = this.#best.degree - 1;
    while (degree >= minDegree && attempts.searchDegree(degree)) degree--;
    return this.#best.generator;
  }
}
