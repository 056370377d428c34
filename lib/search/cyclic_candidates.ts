/**
 * Generators whose period T is just above the length. Two errors that collide d apart then also
 * collide, swapped, T - d apart. That halves the number of independent offsets, and saves one check bit.
 */
import { wideField } from "../algebra/field.ts";
import { computePower, findPrimeFactors, gcd, lcm, product, sum } from "../algebra/integers.ts";
import { Modulus } from "../algebra/modulus.ts";
import { fromExponents, multiply } from "../algebra/polynomial.ts";
import { Random } from "../algebra/random.ts";
import { Span } from "../algebra/span.ts";
import { type BitVector, fromBitVector } from "../algebra/bit_vector.ts";

/** A kind of irreducible factor: the minimal polynomials of the roots of unity of one order. */
export interface FactorKind {
  readonly order: number;
  readonly degree: number;
  /** Whether each is self-reciprocal. */
  readonly symmetric: boolean;
}

/** The generators that are a product of one factor of each kind. */
export interface Factorization {
  readonly factors: readonly FactorKind[];
  /** The approximate count, capped so that one factorization does not dominate the sampling. */
  readonly memberCount: number;
}

/** The period may exceed the length by this fraction. */
const MAX_PERIOD_EXCESS = 0.2;
const MAX_FACTOR_COUNT = 3;
const MAX_MEMBERS = 5000;

/** The kind for `order`, unless its degree exceeds `maxDegree`. */
export function getFactorKind(order: number, maxDegree: number): FactorKind | undefined {
  let symmetric = order === 1;
  for (let degree = 1, power = 1; degree <= maxDegree; degree++) {
    // `power` is 2^degree modulo `order`. A subtraction is several times faster than `%`.
    power += power;
    if (power > order) power -= order;
    if (power === 1) return { order, degree, symmetric };
    symmetric ||= power === order - 1;
  }
  return undefined;
}

const irreducibleCounts = new Map<number, number>();

/** The number of irreducibles of a kind: φ(order) / degree, as each has `degree` of the roots. */
export function countIrreducibles({ order, degree }: Omit<FactorKind, "symmetric">): number {
  return irreducibleCounts.getOrInsertComputed(order, () => {
    const primes = findPrimeFactors(BigInt(order)).map(Number);
    return primes.reduce((totient, p) => totient / p * (p - 1), order) / degree;
  });
}

/** The factorizations of a degree whose period is just above `length`, for 2^patternBits patterns. */
export function listCyclicFactorizations(
  degree: number,
  { length, patternBits }: { length: number; patternBits: number },
): Factorization[] {
  const minPeriod = length | 1;
  const maxPeriod = Math.floor(length * (1 + MAX_PERIOD_EXCESS));
  const kindsByPeriod = new Map<number, FactorKind[]>();
  for (let order = 1; order <= maxPeriod; order += 2) {
    const kind = getFactorKind(order, degree);
    if (!kind) continue;
    const firstPeriod = order * (Math.ceil(minPeriod / order) | 1);
    for (let period = firstPeriod; period <= maxPeriod; period += 2 * order) {
      kindsByPeriod.getOrInsertComputed(period, () => []).push(kind);
    }
  }

  const factorizations: Factorization[] = [];
  const getPeriod = (kinds: readonly FactorKind[]): number =>
    kinds.map(({ order }) => order).reduce(lcm, 1);
  for (const [period, kinds] of kindsByPeriod) {
    if (getPeriod(kinds) < period) continue;
    const extendFactors = (factors: FactorKind[], from: number, remainingDegree: number): void => {
      if (remainingDegree > 0) {
        for (let i = from; i < kinds.length && factors.length < MAX_FACTOR_COUNT; i++) {
          const kind = kinds[i];
          if (kind.degree <= remainingDegree) {
            extendFactors([...factors, kind], i, remainingDegree - kind.degree);
          }
        }
        return;
      }
      // A low-degree factor divides some pattern, whose shifts the other factors must distinguish.
      const highDegreeKinds = factors.filter((kind) => kind.degree > patternBits);
      // A symmetric factor is far likelier to divide the sum of an error and its reversal.
      const symmetricDegree = sum(factors.map((kind) => kind.symmetric ? kind.degree : 0));
      if (getPeriod(highDegreeKinds) < period || symmetricDegree > patternBits) return;
      const memberCount = product(factors.map((kind) => Math.ceil(kind.order / kind.degree / 2)));
      factorizations.push({ factors, memberCount: Math.min(MAX_MEMBERS, memberCount) });
    };
    extendFactors([], 0, degree);
  }
  return factorizations;
}

function computeFieldPower(field: Modulus, base: BitVector, exponent: bigint): BitVector {
  const multiplyElements = (a: BitVector, b: BitVector): BitVector => field.multiply(a, b);
  return computePower(base, exponent, { one: field.power(0), multiply: multiplyElements });
}

interface RootOfUnity {
  readonly field: Modulus;
  readonly root: BitVector;
  /** The minimal polynomials of its powers that have been drawn, by exponent. */
  readonly factors: Map<number, bigint>;
}

const roots = new Map<number, RootOfUnity>();

/** A root of unity of the given order, in the smallest field that has one. */
function getRootOfUnity({ order, degree }: FactorKind): RootOfUnity {
  const random = new Random(order);
  while (!roots.has(order)) {
    const field = new Modulus(wideField(degree).modulus);
    const cofactor = ((1n << BigInt(degree)) - 1n) / BigInt(order);
    const root = computeFieldPower(field, field.pack(random.bits(degree) | 1n), cofactor);
    const hasLowerOrder = (prime: bigint): boolean =>
      fromBitVector(computeFieldPower(field, root, BigInt(order) / prime)) === 1n;
    if (findPrimeFactors(BigInt(order)).some(hasLowerOrder)) continue;
    roots.set(order, { field, root, factors: new Map() });
  }
  return roots.get(order)!;
}

export function drawFactor(kind: FactorKind, random: Random): bigint {
  const { field, root, factors } = getRootOfUnity(kind);
  let exponent: number;
  do exponent = random.below(kind.order); while (gcd(exponent, kind.order) !== 1);
  // An element and its conjugates share a minimal polynomial, so the minimum exponent is the key.
  for (let i = 0, conjugate = exponent; i < kind.degree; i++) {
    exponent = Math.min(exponent, conjugate = 2 * conjugate % kind.order);
  }
  return factors.getOrInsertComputed(exponent, () => {
    const element = computeFieldPower(field, root, BigInt(exponent));
    // Its minimal polynomial is the first dependency among its powers.
    const span = new Span(kind.degree);
    let power = field.power(0);
    while (span.add(power)) power = field.multiply(power, element);
    return fromExponents([...span.express(power)!, kind.degree]);
  });
}

export function drawCyclicGenerator(choices: readonly Factorization[], random: Random): bigint {
  let sample = random.below(sum(choices.map(({ memberCount }) => memberCount)));
  const { factors } = choices.find(({ memberCount }) => (sample -= memberCount) < 0)!;
  return factors.map((kind) => drawFactor(kind, random)).reduce(multiply);
}
