/**
 * Generators with two periods: g = h t, where h divides x^m + 1 and t divides x^n + 1, for coprime
 * m and n near the square root of the length. These are two colorings of the word, by the position
 * modulo m and modulo n. Neither corrects an error, but each leaves few candidate locations.
 */
import { binaryPolynomials } from "../algebra/binary_ring.ts";
import { gcd, lcm, range } from "../algebra/integers.ts";
import { LinearMap } from "../algebra/linear_map.ts";
import { Modulus } from "../algebra/modulus.ts";
import { degree, multiply } from "../algebra/polynomial.ts";
import { findDependency, Int32Span } from "../algebra/span.ts";
import type { BitVector } from "../algebra/bit_vector.ts";
import type { PeriodicFactor } from "./component.ts";
import { type ErrorSet, hasWindow, type WindowErrors } from "../error_models/error_sets.ts";

export type FactorPair = readonly [PeriodicFactor, PeriodicFactor];

/** A residue modulo a factor fits in one machine word. */
export const MAX_FACTOR_DEGREE = 32;
/** The maximum cell count of a window. The proof takes about 2^(cell count + 2) steps. */
const MAX_WINDOW_SIZE = 20;
/** Below this length, a linear scan of the word is as fast. */
const MIN_LENGTH = 1024;
/** Every split of the irreducible factors into two groups is tried: 2^10 at most. */
const MAX_FACTOR_COUNT = 10;

export function supportsTwoPeriods(errors: ErrorSet): errors is WindowErrors {
  return hasWindow(errors) && errors.step === 1 && errors.window.length <= MAX_WINDOW_SIZE &&
    errors.length >= MIN_LENGTH;
}

/** Above this period, a factor's tables are no longer small relative to the word. */
export function getMaxPeriod(length: number): number {
  return Math.floor(8 * Math.sqrt(length));
}

/** Whether `factor` detects every error within `window`, that is, divides none of them. */
export function detectsWindow(factor: bigint, window: readonly number[]): boolean {
  const modulus = new Modulus(factor);
  return !findDependency(modulus.powers(window), modulus.degree);
}

/** Splits `generator`, if possible, into two factors of minimum period that detect the window. */
export function splitByPeriods(generator: bigint, errors: ErrorSet): FactorPair | undefined {
  if (!supportsTwoPeriods(errors) || degree(generator) > 2 * MAX_FACTOR_DEGREE) return undefined;
  const primes = binaryPolynomials.factor(generator);
  if (primes.length > MAX_FACTOR_COUNT || new Set(primes).size < primes.length) return undefined;
  if (primes.some((prime) => degree(prime) > MAX_FACTOR_DEGREE)) return undefined;
  const orders = primes.map((prime) => Number(binaryPolynomials.period(prime)));
  const maxPeriod = getMaxPeriod(errors.length);
  if (orders.some((order) => order > maxPeriod)) return undefined;
  const createFactor = (mask: number): PeriodicFactor => ({
    generator: primes.filter((_, i) => mask >> i & 1).reduce(multiply, 1n),
    period: orders.filter((_, i) => mask >> i & 1).reduce(lcm, 1),
  });
  const isUsable = ({ generator }: PeriodicFactor): boolean =>
    degree(generator) <= MAX_FACTOR_DEGREE && detectsWindow(generator, errors.window);
  const factors = range(2 ** primes.length)
    .map((mask): FactorPair => [createFactor(mask), createFactor(~mask)])
    .filter(([{ period: m }, { period: n }]) =>
      m < n && n <= maxPeriod && gcd(m, n) === 1 && m * n >= errors.length
    )
    .sort((a, b) => a[1].period - b[1].period)
    .find((pair) => pair.every(isUsable));
  // The pair is public, and the decoder depends on it.
  factors?.forEach(Object.freeze);
  return Object.freeze(factors);
}

/** The Chinese remainder theorem: maps residues modulo `m` and `n` to the minimum position. */
export function createCrtSolver(m: number, n: number): (first: number, second: number) => number {
  let inverse = 0;
  for (let multiple = 0; multiple !== 1 % n; inverse++) multiple = (multiple + m) % n;
  return (first, second) => {
    const stepCount = (second - first) * inverse;
    return first + m * (stepCount - n * Math.floor(stepCount / n));
  };
}

/**
 * x^k modulo a factor that detects the window, for each k below its period, in a basis that starts
 * with the window's columns. So a sum of these is the syndrome of an error in the window at 0
 * exactly when only its low bits are set, and those bits are the error.
 */
export function computeWindowCoordinates(
  { generator, period }: PeriodicFactor,
  window: readonly number[],
): BitVector {
  const factorDegree = degree(generator);
  const lowTerms = Number(BigInt.asIntN(32, generator));
  const powers = new Int32Array(period);
  for (let k = 0, power = 1; k < period; k++) {
    powers[k] = power;
    power = (power << 1) ^ (lowTerms & -(power >>> (factorDegree - 1)));
  }
  const basis = new Int32Span();
  for (const k of window) basis.add(powers[k % period]);
  for (let bit = 0; bit < factorDegree; bit++) basis.add(1 << bit);
  const images = range(32).map((bit) => new Int32Array(1).fill(basis.express(1 << bit) ?? 0));
  const { table } = new LinearMap(images);
  for (let k = 0; k < period; k++) {
    const power = powers[k];
    powers[k] = table[power & 255] ^ table[256 | power >> 8 & 255] ^
      table[512 | power >> 16 & 255] ^ table[768 | power >>> 24];
  }
  return powers;
}
