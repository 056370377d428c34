/** Fire codes: burst-correcting codes that are proved by algebra and need no search. */
import { binaryPolynomials } from "../algebra/binary_ring.ts";
import { range } from "../algebra/integers.ts";
import { Modulus } from "../algebra/modulus.ts";
import { degree, divide, getCyclicModulus, multiply } from "../algebra/polynomial.ts";
import { rejectExtraOptions, validateInteger } from "../validation/arguments.ts";
import { MAX_COLORS, MAX_FIRE_BURST } from "../validation/stored_limits.ts";

/** Whether x^(j stride) = 1 for some j from 1 to `maxSteps`, by baby steps and giant steps. */
function hasUnitPower(modulus: Modulus, stride: number, maxSteps: number): boolean {
  const stepCount = Math.ceil(Math.sqrt(maxSteps));
  const powers = modulus.powers(range(stepCount).map((j) => j * stride));
  const babySteps = new Map(powers.map((power, j) => [String(power), j]));
  const giantSteps = modulus.powers(range(stepCount).map((i) => (i + 1) * stepCount * stride));
  return giantSteps.some((power, i) =>
    (i + 1) * stepCount - (babySteps.get(String(power)) ?? -Infinity) <= maxSteps
  );
}

/**
 * Fire's condition on the second factor. Two bursts that agree modulo x^c + 1, c = 2b - 1, are one
 * pattern at a distance j c; an irreducible p of degree at least b divides no pattern, so it
 * distinguishes them unless x^(j c) = 1 modulo p.
 */
function isFireFactor(p: bigint, burstLength: number, length: number): boolean {
  if (degree(p) < burstLength || (p & 1n) === 0n) return false;
  if (!binaryPolynomials.isIrreducible(p)) return false;
  const c = 2 * burstLength - 1;
  return !hasUnitPower(new Modulus(p), c, Math.floor((length - 1) / c));
}

/**
 * The first generator (x^(2b-1) + 1) p(x) of a Fire code for b = `burstLength` and `length`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { fireGenerator } from "@burstcodes/core/paper";
 *
 * // (x^5 + 1)(x^3 + x + 1)
 * assertEquals(fireGenerator(3, 35), 0b1_0110_1011n);
 * ```
 */
export function fireGenerator(burstLength: number, length: number): bigint {
  rejectExtraOptions(arguments, 2);
  const c = 2 * validateInteger("burstLength", burstLength, { max: MAX_FIRE_BURST }) - 1;
  validateInteger("length", length, { max: MAX_COLORS });
  const minDegree = Math.max(burstLength, Math.ceil(Math.log2(length / c + 1)));
  for (let p = getCyclicModulus(minDegree);; p += 2n) {
    if (isFireFactor(p, burstLength, length)) return multiply(p, getCyclicModulus(c));
  }
}

/** Whether Fire's theorem proves that `generator` corrects bursts of `burstLength`. */
export function isFireCode(
  generator: bigint,
  { burstLength, length }: { burstLength: number; length: number },
): boolean {
  if (degree(generator) < 3 * burstLength - 1) return false;
  const { quotient, remainder } = divide(generator, getCyclicModulus(2 * burstLength - 1));
  return remainder === 0n && isFireFactor(quotient, burstLength, length);
}
