import { quoteValue, throwTypeError, validateInteger } from "../validation/arguments.ts";
import { MAX_DEGREE } from "../validation/stored_limits.ts";
import { createPrimeField } from "./field_types.ts";
import { findMersenneFactors } from "./integers.ts";
import { Modulus } from "./modulus.ts";
import { degree, divide, fromExponents, gcd, multiply, toText } from "./polynomial.ts";
import { parseTerms } from "./polynomial_text.ts";
import { PolynomialRing } from "./ring.ts";
import { type BitVector, fromBitVector } from "./bit_vector.ts";

const BINARY_FIELD = createPrimeField(2);

function validatePolynomial(p: bigint): bigint {
  if (typeof p === "bigint" && p >= 0n) return p;
  const hint = typeof p === "string" ? ", which binaryPolynomials.parse reads from text" : "";
  throwTypeError("a binary polynomial or wideField element", `a bigint such as 0x13n${hint}`, p);
}

function addValidation<T>(operation: (a: bigint, b: bigint) => T): (a: bigint, b: bigint) => T {
  return (a, b) => operation(validatePolynomial(a), validatePolynomial(b));
}

class BinaryRing extends PolynomialRing<bigint> {
  readonly symbolBits = 1;
  readonly one = 1n;
  readonly x = 2n;
  readonly degree = (p: bigint): number => degree(validatePolynomial(p));
  readonly multiply = addValidation(multiply);
  readonly divide = addValidation(divide);
  readonly gcd = addValidation(gcd);
  readonly format = (p: bigint): string => toText(validatePolynomial(p));
  readonly add = addValidation((a, b) => a ^ b);
  readonly parse = (text: string): bigint => fromExponents(parseTerms(text, BINARY_FIELD).keys());
  readonly fromBits = validatePolynomial;
  readonly toBits = this.fromBits;

  override multiplierModulo(polynomial: bigint): (a: bigint, b: bigint) => bigint {
    const modulus = new Modulus(polynomial);
    const bound = 1n << BigInt(modulus.degree);
    const packResidue = (p: bigint): BitVector =>
      modulus.pack(p < bound ? p : divide(p, polynomial).remainder);
    return addValidation((a, b) => fromBitVector(modulus.multiply(packResidue(a), packResidue(b))));
  }
}

/**
 * The polynomials over GF(2), as bigints in which bit k is the coefficient of x^k.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { binaryPolynomials } from "@burstcodes/core/paper";
 *
 * assertEquals(binaryPolynomials.factor(0x79n), [0x7n, 0x13n]);
 * assertEquals(binaryPolynomials.period(0x79n), 15n);
 * ```
 */
export const binaryPolynomials: PolynomialRing<bigint> = new BinaryRing();

/**
 * The smallest primitive polynomial of degree `m` over GF(2).
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { binaryPolynomials, primitivePolynomial } from "@burstcodes/core/paper";
 *
 * assertEquals(binaryPolynomials.format(primitivePolynomial(4)), "x^4 + x + 1");
 * ```
 */
export function primitivePolynomial(m: number): bigint {
  let p = (1n << BigInt(validateInteger("the degree m", m, { max: MAX_DEGREE }))) | 1n;
  // Fail early if 2^m - 1 cannot be factored, since the primitivity test needs its factors.
  findMersenneFactors(m);
  while (!binaryPolynomials.isPrimitive(p)) p += 2n;
  return p;
}

/** Parses a generator polynomial, and rejects a hexadecimal one that lacks its highest term. */
export function parseGenerator(text: string): bigint {
  if (!/(^|=)\s*0x0+[1-9a-f]/i.test(text)) return binaryPolynomials.parse(text);
  const hint = "tables of CRCs leave out the highest term, so put a 1 before the digits, " +
    "or drop the zeros if it is complete";
  throw new RangeError(
    `generator must not start with a zero digit (got ${quoteValue(text)}); ${hint}`,
  );
}
