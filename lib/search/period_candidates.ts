/**
 * The candidates with two periods. A factor of period m is a product of irreducibles whose orders
 * divide m. Those of order exactly m form its leading part. If that part alone detects every error in
 * the window, no error has the syndrome of its own shift, and only random collisions remain.
 */
import { gcd, product, sum } from "../algebra/integers.ts";
import { multiply } from "../algebra/polynomial.ts";
import { Random } from "../algebra/random.ts";
import type { WindowErrors } from "../error_models/error_sets.ts";
import { estimateJoinCost } from "../proofs/null_spaces.ts";
import { detectsWindow, getMaxPeriod, MAX_FACTOR_DEGREE } from "../component/two_periods.ts";
import { countIrreducibles, drawFactor, getFactorKind } from "./cyclic_candidates.ts";
import type { FactorKind } from "./cyclic_candidates.ts";

/** The factors of one period and one degree. */
interface FactorSet {
  readonly period: number;
  readonly degree: number;
  /** Whether x + 1 divides them. It can divide only one factor of a pair. */
  readonly even: boolean;
  /** The kinds of irreducible that each is a product of; the first has the period as its order. */
  readonly factorizations: (readonly FactorKind[])[];
  /** The approximate number of factors. */
  memberCount: number;
}

/** Two sets whose products are generators. The first is the one to tabulate. */
export interface Pairing {
  readonly sets: readonly [FactorSet, FactorSet];
  /** The number of factors to draw from each set. */
  readonly counts: readonly number[];
  /** Per product of two factors, as is `cost`. */
  readonly expectedCollisions: number;
  readonly cost: number;
}

/** The maximum number of factors drawn from the first set of a pairing, and from the second. */
const [MAX_ROW_COUNT, MAX_COLUMN_COUNT] = [48, 96];
/** A pairing gets this multiple of the e^collisions candidates that a success needs on average. */
const ATTEMPT_FACTOR = 5;
/** Sampling from a set stops after this many draws, plus four per factor found. */
const BASE_DRAW_COUNT = 16;
const MAX_FACTOR_COUNT = 4;
/** The product of the periods may be this many times the length. */
const MAX_PERIOD_RATIO = 24;

/** Every set whose leading parts are large enough for the window, by ascending period. */
export function listFactorSets({ window, length }: WindowErrors): FactorSet[] {
  const kinds: FactorKind[] = [];
  const sets: FactorSet[] = [];
  for (let period = 1; period <= getMaxPeriod(length); period += 2) {
    const leading = getFactorKind(period, MAX_FACTOR_DEGREE);
    if (!leading) continue;
    kinds.push(leading);
    const divisors = kinds.filter(({ order }) => period % order === 0);
    const setsByKey = new Map<number, FactorSet>();
    const addFactor = (factorization: FactorKind[], from: number, degree: number): void => {
      const memberCount = countMembers(factorization);
      if (memberCount === 0) return;
      const leadingCount = factorization.filter((kind) => kind === leading).length;
      if (leading.degree * leadingCount >= window.length) {
        const even = factorization.includes(kinds[0]);
        const key = 2 * degree + Number(even);
        const emptySet: FactorSet = { period, degree, even, factorizations: [], memberCount: 0 };
        const set = setsByKey.getOrInsert(key, emptySet);
        set.factorizations.push(factorization);
        set.memberCount += memberCount;
      }
      for (let i = from; i < divisors.length && factorization.length < MAX_FACTOR_COUNT; i++) {
        const degreeSum = degree + divisors[i].degree;
        if (degreeSum <= MAX_FACTOR_DEGREE) {
          addFactor([...factorization, divisors[i]], i, degreeSum);
        }
      }
    };
    addFactor([leading], 0, leading.degree);
    sets.push(...setsByKey.values());
  }
  return sets;
}

/** The number of products of distinct irreducibles of these kinds. */
function countMembers(factorization: readonly FactorKind[]): number {
  return product(factorization.map((kind, i) => {
    const usedCount = factorization.slice(0, i).filter((other) => other === kind).length;
    return Math.max(0, countIrreducibles(kind) - usedCount) / (usedCount + 1);
  }));
}

/** The pairings of `degree`, best first. `pairBits` is the result of `getLog2PairCount`. */
export function listPairings(
  sets: readonly FactorSet[],
  { errors, degree, pairBits }: { errors: WindowErrors; degree: number; pairBits: number },
): Pairing[] {
  const { length, window } = errors;
  const patternCount = Math.sqrt(2 ** pairBits / length);
  const setsByDegree = Map.groupBy(sets, (set) => set.degree);
  const pairings: Pairing[] = [];
  for (const a of sets) {
    for (const b of setsByDegree.get(degree - a.degree) ?? []) {
      const combinedPeriod = a.period * b.period;
      if (combinedPeriod > MAX_PERIOD_RATIO * length) break;
      if (combinedPeriod < length || b.period < a.period) continue;
      if (gcd(a.period, b.period) > 1 || (a.even && b.even)) continue;
      // Errors that collide d apart also collide, swapped, cycle - d apart. So a cycle just above
      // the length leaves half as many offsets at which to fail.
      const offsetCount = Math.min(length, combinedPeriod / 2);
      // A self-reciprocal factor divides the sum of an error and its reversal with
      // probability 2^(-degree / 2), not 2^-degree.
      const symmetricDegree = sum(
        [a, b].map(({ factorizations: [[leading]] }) => +leading.symmetric * leading.degree),
      );
      const collisions = offsetCount * patternCount * (patternCount + 2 ** (symmetricDegree / 2)) /
        2 ** degree;
      const [forward, backward] = ([[a, b], [b, a]] as const).map((sets) => {
        const attemptCount = ATTEMPT_FACTOR * Math.exp(collisions);
        const columnCount = Math.ceil(
          Math.min(MAX_COLUMN_COUNT, sets[1].memberCount, attemptCount),
        );
        const maxRowCount = Math.min(MAX_ROW_COUNT, sets[0].memberCount);
        const rowCount = Math.ceil(Math.min(maxRowCount, attemptCount / columnCount));
        const { table, setup, scan } = estimateJoinCost(sets, window.length);
        const cost = table / columnCount + setup + scan / Math.max(1, collisions);
        return { sets, counts: [rowCount, columnCount], expectedCollisions: collisions, cost };
      });
      pairings.push(forward.cost <= backward.cost ? forward : backward);
    }
  }
  // The score includes the periods, since decoding time is linear in their sum.
  const getScore = ({ sets: [a, b], expectedCollisions, cost }: Pairing): number =>
    expectedCollisions + Math.log(cost * (a.period + b.period));
  return pairings.map((pairing) => ({ pairing, score: getScore(pairing) }))
    .filter(({ score }) => score < Infinity)
    .sort((a, b) => a.score - b.score).map(({ pairing }) => pairing);
}

/** Draws up to `count` distinct factors whose leading parts detect `window`, and counts the draws. */
export function drawFactors(
  { period, degree, factorizations, memberCount }: FactorSet,
  { window, count, seed }: { window: readonly number[]; count: number; seed: number },
): { generators: bigint[]; drawCount: number } {
  const random = new Random(seed, period, degree);
  const seen = new Set<bigint>();
  const generators: bigint[] = [];
  let drawCount = 0;
  while (generators.length < count && drawCount < BASE_DRAW_COUNT + 4 * generators.length) {
    drawCount++;
    let sample = random.below(memberCount);
    const factorization = factorizations.find((kinds) => (sample -= countMembers(kinds)) < 0) ??
      factorizations[0];
    const primes = factorization.map((kind) => drawFactor(kind, random));
    const generator = primes.reduce(multiply);
    if (new Set(primes).size < primes.length || seen.has(generator)) continue;
    seen.add(generator);
    const leading = primes.filter((_, i) => factorization[i].order === period).reduce(multiply);
    if (detectsWindow(leading, window)) generators.push(generator);
  }
  return { generators, drawCount };
}
