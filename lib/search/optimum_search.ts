/** The seeded search for an optimum cyclic code, shortest first. */
import { galoisField, MAX_FIELD_DEGREE, validateField } from "../algebra/field.ts";
import { type Element, type Field, getFieldSize } from "../algebra/field_types.ts";
import { range } from "../algebra/integers.ts";
import { multiply } from "../algebra/polynomial.ts";
import { Random } from "../algebra/random.ts";
import { throwTypeError, validateInteger, validateOptions } from "../validation/arguments.ts";
import { MAX_SYMBOLS } from "../validation/stored_limits.ts";
import { lightBursts } from "../error_models/error_sets.ts";
import { Budget } from "./budget.ts";
import {
  allOnesPolynomial,
  getFullLength,
  getSplittingDegree,
  isCoprimeToUnits,
  type OptimumCode,
  tryPair,
} from "./optimum.ts";
import { listOrbits } from "./orbits/orbits.ts";
import { findValidPairs } from "./orbits/pairs.ts";
import { createSearchContext, SEARCH_KEYS } from "./search.ts";
import type { SearchContext, SearchOptions } from "./search.ts";

/** The options of `findOptimumCode`. */
export interface OptimumOptions extends SearchOptions {
  /** The field of the symbols, from `finiteField` or `galoisField`; GF(2) by default. */
  readonly field?: Field<Element>;
  /** The minimum code length, in symbols. */
  readonly length?: number;
  /** Whether e must be 1 + x + ... + x^(b-1), so that p generates a locator. */
  readonly locator?: boolean;
}

/** Over GF(2) the search lists all bursts. Beyond this length, fewer than one p in 2^100 is valid. */
const MAX_BINARY_BURST = 10;
/** A degree with up to 2^ORDERED_BITS polynomials is searched in order, and a larger one at random. */
const ORDERED_BITS = 17;
/** The maximum number of polynomials that are tested for being b-polynomials. */
const MAX_E_CANDIDATES = 1024;
/** The fraction of the remaining budget for one degree: a higher degree has more valid factors. */
const DEGREE_FRACTION = 0.75;

/** The b-polynomials to try, each with the degree of its splitting field. */
function listBPolynomials(b: number, field: Field<Element>, locator: boolean): [bigint, number][] {
  const minPolynomial = getFieldSize(field) ** BigInt(b - 1);
  const count = Math.min(MAX_E_CANDIDATES, Number(minPolynomial));
  const candidates = locator
    ? [allOnesPolynomial(b, field)]
    : range(count).map((i) => minPolynomial + BigInt(i));
  return candidates.map((e): [bigint, number] => [e, getSplittingDegree(e, field) ?? 0])
    .filter(([, degree]) => degree > 0);
}

interface OptimumConstraints extends OptimumOptions {
  /** The required degree of p. */
  readonly degree?: number;
  /** An additional predicate on p. */
  readonly accept?: (p: bigint) => boolean;
}

/** The search at one degree `m`. `spend` records a cost, and returns whether to continue. */
interface Round {
  readonly m: number;
  readonly bPolynomials: readonly bigint[];
  readonly seed: number;
  spend(cost: number): boolean;
}

/** Over GF(2), by the orbit test, whose cost is independent of the length. */
function* listCodesByOrbits(b: number, round: Round): Generator<OptimumCode, void> {
  const { m, bPolynomials, seed, spend } = round;
  const length = 2 ** m - 1;
  const { patterns } = lightBursts(b, { length, weight: b });
  const factors = bPolynomials.map(Number).map((e) => ({ e, orbits: listOrbits(e, patterns) }));
  const family = { degree: m, period: length, patterns, factors };
  // A small degree is searched exhaustively at any effort, so that its minimum p comes first.
  const pairs = m > ORDERED_BITS
    ? findValidPairs(family, { seed, spend })
    : [...findValidPairs(family, { seed, spend: () => true })].sort((a, b) => Number(a.p - b.p));
  for (const { e, p } of pairs) yield { e, p, generator: multiply(e, p), m, length };
}

/** Over a larger field, by a rank test at each offset. */
function* listCodesByRank(field: Field<Element>, round: Round): Generator<OptimumCode> {
  const { m, bPolynomials, seed, spend } = round;
  const polynomialCount = getFieldSize(field) ** BigInt(m);
  const bitCount = (polynomialCount - 1n).toString(2).length;
  const random = new Random(seed, m);
  for (let i = 0, totalCost = 0; i < polynomialCount && spend(totalCost); i++) {
    const p = polynomialCount +
      (bitCount <= ORDERED_BITS ? BigInt(i) : random.bits(bitCount) % polynomialCount);
    totalCost = 0;
    for (const e of bPolynomials) {
      const { code, cost } = tryPair(field, e, p);
      if (code) yield code;
      totalCost += cost;
    }
  }
}

/** `findOptimumCode` with an existing `context`. */
export function searchOptimum(
  b: number,
  { field = galoisField(1), length = 1, locator = false, degree, accept }: OptimumConstraints,
  context: SearchContext,
): OptimumCode | undefined {
  const isBinary = getFieldSize(field) === 2n;
  const maxLength = isBinary ? 2 ** MAX_FIELD_DEGREE : MAX_SYMBOLS;
  if (isBinary && b > MAX_BINARY_BURST) return undefined;
  if (getFullLength(field, b + 1) > maxLength) return undefined;
  const candidates = listBPolynomials(b, field, locator);
  const task = `an optimum code for bursts of ${b}`;
  const budget = new Budget(context, { task, reportInterval: 0.01 });
  for (let m = b + 1; getFullLength(field, m) <= maxLength; m++) {
    if (m !== (degree ?? m)) continue;
    if (getFullLength(field, m) < length || !isCoprimeToUnits(m, field)) continue;
    const bPolynomials = candidates.filter(([, d]) => m % d === 0).map(([e]) => e);
    if (bPolynomials.length === 0) continue;
    const costLimit = budget.spent + budget.remaining * (degree ? 1 : DEGREE_FRACTION);
    const spend = (cost: number): boolean => {
      budget.spend(cost);
      return budget.spent < costLimit;
    };
    const round = { m, bPolynomials, seed: context.seed, spend };
    for (const code of isBinary ? listCodesByOrbits(b, round) : listCodesByRank(field, round)) {
      if (accept?.(code.p) ?? true) return code;
    }
  }
  return undefined;
}

/**
 * Searches for an optimum cyclic code for bursts of `burstLength`, shortest first. Theorem 2 says
 * that long enough ones exist. The shortest binary one for bursts of 6 has 2^28 - 1 positions and
 * needs high effort; for longer bursts the search is infeasible.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { findOptimumCode } from "@burstcodes/core/paper";
 *
 * assertEquals(findOptimumCode(3)?.generator, 0x79n);
 * ```
 */
export function findOptimumCode(
  burstLength: number,
  options: OptimumOptions = {},
): OptimumCode | undefined {
  validateOptions(options, ["field", "length", "locator", ...SEARCH_KEYS]);
  const { field = galoisField(1), length = 1, locator = false } = options;
  validateField(field);
  validateInteger("length", length, { min: 0 });
  if (typeof locator !== "boolean") throwTypeError("locator", "true or false", locator);
  validateInteger("burstLength", burstLength);
  return searchOptimum(burstLength, options, createSearchContext(options));
}
