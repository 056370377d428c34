/** Polynomials over GF(2), as bigints: bit k is the coefficient of x^k. */
import { throwRangeError, throwTypeError } from "../validation/arguments.ts";
import { formatTerms } from "./polynomial_text.ts";
import { countWords, getSetBits, toBitVector } from "./bit_vector.ts";

/** The degree; -1 for the zero polynomial. */
export function degree(p: bigint): number {
  if (p < 0n) throwRangeError("a polynomial", "non-negative", p);
  if (p <= 0xffffffffn) return 31 - Math.clz32(Number(p));
  const hex = p.toString(16);
  return 4 * hex.length + 27 - Math.clz32(parseInt(hex[0], 16));
}

/** The exponents of the terms, ascending. */
export function getExponents(p: bigint): number[] {
  return getSetBits(toBitVector(p, countWords(degree(p) + 1)));
}

/** The sum of x^k over `exponents`, in which a repeated exponent cancels. */
export function fromExponents(exponents: Iterable<number>): bigint {
  let p = 0n;
  for (const k of exponents) p ^= 1n << BigInt(k);
  return p;
}

export function multiply(a: bigint, b: bigint): bigint {
  // Each term of `a` costs a pass over the product, so `a` must be the shorter factor.
  if (a > b) [a, b] = [b, a];
  let result = 0n;
  for (const k of getExponents(a)) result ^= b << BigInt(k);
  return result;
}

export function divide(a: bigint, b: bigint): { quotient: bigint; remainder: bigint } {
  if (b === 0n) throw new RangeError("cannot divide by the zero polynomial");
  const quotientDegree = degree(a) - degree(b);
  if (quotientDegree < 0) return { quotient: 0n, remainder: a };
  let digits = "0b";
  for (let k = quotientDegree, shifted = b << BigInt(quotientDegree); k >= 0; k--, shifted >>= 1n) {
    const reduced = a ^ shifted;
    digits += reduced < a ? "1" : "0";
    if (reduced < a) a = reduced;
  }
  return { quotient: BigInt(digits), remainder: a };
}

export function remainder(a: bigint, b: bigint): bigint {
  return divide(a, b).remainder;
}

export function gcd(a: bigint, b: bigint): bigint {
  if (a === 0n || b === 0n) return a | b;
  // Factor out the powers of x first, so that the loop cancels low terms and needs no degrees.
  const commonPower = (a | b) & -(a | b);
  while ((a & 1n) === 0n) a >>= 1n;
  while (b !== 0n) {
    while ((b & 1n) === 0n) b >>= 1n;
    if (b < a) [a, b] = [b, a];
    b ^= a;
  }
  return a * commonPower;
}

export function lcm(a: bigint, b: bigint): bigint {
  return multiply(a, divide(b, gcd(a, b)).quotient);
}

/** The inverse of `a` modulo `modulus`. Throws unless they are coprime. */
export function inverse(a: bigint, modulus: bigint): bigint {
  let [r0, r1, t0, t1] = [modulus, remainder(a, modulus), 0n, 1n];
  while (r1 !== 0n) {
    const step = divide(r0, r1);
    [r0, r1, t0, t1] = [r1, step.remainder, t1, t0 ^ multiply(step.quotient, t1)];
  }
  if (r0 !== 1n) throw new RangeError(`${toHex(a)} has no inverse modulo ${toHex(modulus)}`);
  return t0;
}

/** Returns x^n + 1, which reduces exponents modulo `n`. */
export function getCyclicModulus(n: number): bigint {
  return (1n << BigInt(n)) | 1n;
}

/** The format of stored descriptions, such as `0x13` for x^4 + x + 1. */
export function toHex(p: bigint): string {
  return `0x${p.toString(16)}`;
}

/** Formats `p` as text, such as `x^4 + x + 1`. */
export function toText(p: bigint): string {
  return formatTerms(Array.from(p.toString(2), Number).reverse());
}

/** Returns `generator` if it can generate a shortened cyclic code, and throws otherwise. */
export function validateGenerator(generator: bigint): bigint {
  if (typeof generator !== "bigint") throwTypeError("generator", "a bigint like 0x13n", generator);
  if (generator > 0n && generator & 1n) return generator;
  const constraint = "positive with constant term 1 (an odd number)";
  throw new RangeError(`generator must be ${constraint} (got ${toHex(generator)})`);
}
