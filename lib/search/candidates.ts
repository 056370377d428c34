/** The families of polynomials that the search draws from. */
import { range, sum } from "../algebra/integers.ts";
import { fromExponents, getCyclicModulus, multiply } from "../algebra/polynomial.ts";
import { Random } from "../algebra/random.ts";
import { drawCyclicGenerator, type Factorization } from "./cyclic_candidates.ts";

/** Factors with equal period and degree. */
export interface FactorList {
  readonly period: number;
  readonly degree: number;
  readonly generators: readonly bigint[];
}

/** Products of `factors`, cyclic generators with one of `factorizations`, or generic polynomials. */
export interface CandidateFamily {
  readonly degree: number;
  readonly factors?: readonly [FactorList, FactorList];
  readonly factorizations?: readonly Factorization[];
  /** Whether generic candidates have many terms, for errors that sparse ones rarely correct. */
  readonly dense?: boolean;
}

/** Up to this degree every polynomial is a generic candidate; above it, only sparse ones. */
const EXHAUSTIVE_DEGREE = 26;

/**
 * The number of terms between the first and the last. Each term costs one XOR for each lane of a
 * page, so weight 5 is tried first, and higher weights as those are exhausted. Every fourth
 * candidate has weight 9, for the errors that sparser generators rarely correct.
 */
function countInnerTerms({ degree, dense }: CandidateFamily, index: number): number {
  if (dense) return 7 + 2 * (degree >> 4);
  if (index % 4 === 3) return 7;
  // About degree^3 / 6 polynomials have three inner terms, and degree^5 / 120 have five. The draws
  // are random, so each weight is dropped after a half or a third of that, before repeats are common.
  return index < degree ** 3 / 12 ? 3 : index < degree ** 5 / 400 ? 5 : 7;
}

export function countCandidates({ degree, factors, factorizations }: CandidateFamily): number {
  if (factors) return factors[0].generators.length * factors[1].generators.length;
  // Cyclic generators are drawn with replacement, so covering all members takes a few rounds.
  if (factorizations) return 4 * sum(factorizations.map(({ memberCount }) => memberCount));
  return degree <= EXHAUSTIVE_DEGREE ? 2 ** (degree - 1) : 2 ** 30;
}

export function drawCandidate(family: CandidateFamily, seed: number, index: number): bigint {
  const { degree, factors, factorizations } = family;
  if (factors) {
    const [rows, columns] = factors.map(({ generators }) => generators);
    return multiply(rows[Math.floor(index / columns.length)], columns[index % columns.length]);
  }
  if (factorizations) return drawCyclicGenerator(factorizations, new Random(seed, degree, index));
  if (degree > EXHAUSTIVE_DEGREE) {
    const random = new Random(seed, degree, index);
    const innerTerms = random.sample(range(degree).slice(1), countInnerTerms(family, index));
    return getCyclicModulus(degree) | fromExponents(innerTerms);
  }
  // An odd multiplier permutes the numbers below a power of two, so none is tried twice.
  const random = new Random(seed, degree);
  const innerTerms = (Math.imul(index, random.word() | 1) + random.word()) & 2 ** (degree - 1) - 1;
  return getCyclicModulus(degree) | BigInt(2 * innerTerms);
}
