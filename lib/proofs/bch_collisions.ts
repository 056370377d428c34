/**
 * The certificate that separates patterns from random errors, for a multiple of a BCH generator. A
 * pattern has the BCH syndrome of at most one error of weight t or less, modulo the order of α, and
 * the BCH decoder finds it. By shift invariance, one decode covers all translates of a pattern.
 */
import { fromBitVector } from "../algebra/bit_vector.ts";
import { Modulus } from "../algebra/modulus.ts";
import type { Collision } from "../component/component.ts";
import type { PatternErrors } from "../error_models/error_sets.ts";

/** A BCH code for words of n positions, with length min(`period`, 2n - 1). */
export interface UnrolledBchCode {
  readonly generator: bigint;
  /** The order of α, at least n. Positions that differ by it have equal columns. */
  readonly period: number;
  /** The ascending positions of the error of weight at most t with `syndrome`. */
  locate(syndrome: bigint): number[] | undefined;
}

/**
 * The mean cost of one BCH decode: the locator, and then the logarithms of its roots, which fewer
 * syndromes reach as `maxErrors` grows. The factors are measured.
 */
export function estimateBchDecodeCost(length: number, maxErrors: number): number {
  return maxErrors * (2000 + 250 * maxErrors) + 24 * Math.sqrt(length) / maxErrors;
}

/**
 * Yields, up to a common shift, every pattern and error of weight at most t that fit in one word
 * and have equal BCH syndromes. Each pattern must have a weight above t. A multiple of the
 * generator separates the two kinds of errors exactly when it divides the sum of no pair.
 */
export function* iterateBchCollisions(
  bch: UnrolledBchCode,
  { patterns, length }: PatternErrors,
): Generator<Collision> {
  // With the pattern at `origin`, an error on either side of it has positions in [0, 2n - 1).
  const origin = length - 1;
  const modulus = new Modulus(bch.generator);
  const columns = new Map<number, bigint>();
  const computeColumn = (k: number): bigint => fromBitVector(modulus.power(origin + k));
  for (const pattern of patterns) {
    let syndrome = 0n;
    for (const k of pattern) syndrome ^= columns.getOrInsertComputed(k, computeColumn);
    const error = bch.locate(syndrome);
    if (!error) continue;
    // The decoder reduces positions modulo the period, so any count of the lowest may have wrapped.
    for (let wrappedCount = 0; wrappedCount <= error.length; wrappedCount++) {
      const unwrapped = error.map((k, i) => i < wrappedCount ? k + bch.period : k);
      const first = Math.min(origin, ...unwrapped);
      if (Math.max(origin + pattern.at(-1)!, ...unwrapped) - first >= length) continue;
      yield [pattern.map((k) => origin + k - first), unwrapped.map((k) => k - first)];
    }
  }
}
