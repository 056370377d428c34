/** GF(q) for any prime power. Characteristic 2, which the codes use, is in `field.ts`. */
import { throwRangeError, validateInteger, validateOptions } from "../validation/arguments.ts";
import { createNumberField, galoisField, MAX_TABLE_SIZE, parseModulus } from "./field.ts";
import { FieldPolynomials } from "./field_ring.ts";
import { createPrimeField, type Field, type GaloisField, getFieldSize } from "./field_types.ts";
import { computePower, findPrimeFactors, mod, range, sum, toDigits } from "./integers.ts";

/** The fields with the default modulus, by size. */
const fields = new Map<number, GaloisField>();

/** Returns `a + scalar * b`, digit by digit modulo `p`, for `scalar` ≥ 0. */
function addScaledDigits(a: number, b: number, scalar: number, p: number): number {
  if (scalar === 0) return a;
  let result = 0;
  for (let weight = 1; a > 0 || b > 0; weight *= p, a = Math.floor(a / p), b = Math.floor(b / p)) {
    result += weight * ((a + scalar * (b % p)) % p);
  }
  return result;
}

/** Residues modulo a monic polynomial of degree `m` over GF(p): a field if it is irreducible. */
function createResidueRing(p: number, m: number, modulus: number): Field {
  const q = p ** m;
  // The digits shift up, and x^m is replaced by the negated lower terms of the modulus.
  const multiplyByX = (a: number): number =>
    addScaledDigits(a * p % q, modulus - q, p - Math.floor(a * p / q), p);
  const multiply = (a: number, b: number): number =>
    b === 1
      ? a
      : addScaledDigits(b < p ? 0 : multiplyByX(multiply(a, Math.floor(b / p))), a, b % p, p);
  return {
    ...createPrimeField(p),
    degree: m,
    modulus: BigInt(modulus),
    add: (a, b) => addScaledDigits(a, b, 1, p),
    multiply,
    inverse: (a) => computePower(a, BigInt(q - 2), { one: 1, multiply }),
  };
}

/** x^`exponent` in a residue ring. Modulo x + c, x is the constant -c. */
function raiseX(ring: Field, exponent: number): number {
  const p = ring.characteristic!;
  const x = ring.degree > 1 ? p : mod(-Number(ring.modulus), p);
  return computePower(x, BigInt(exponent), { one: 1, multiply: ring.multiply });
}

/** Whether x has the order q - 1, which also proves the modulus irreducible. */
function hasPrimitiveModulus(ring: Field): boolean {
  const unitCount = Number(getFieldSize(ring)) - 1;
  return raiseX(ring, unitCount) === 1 &&
    findPrimeFactors(BigInt(unitCount)).every((r) => raiseX(ring, unitCount / Number(r)) !== 1);
}

/**
 * The Conway polynomial C(p, m): the first primitive x^m - a1·x^(m-1) + a2·x^(m-2) - ..., in the
 * lexicographic order of (a1, a2, ...), for which x^((p^m - 1) / (p^n - 1)) is a root of C(p, n) for
 * each proper divisor n of m.
 */
function findConwayPolynomial(p: number, m: number): number {
  const subfields = range(m).filter((n) => m % n === 0).map((n) => ({
    exponent: (p ** m - 1) / (p ** n - 1),
    coefficients: toDigits(BigInt(findConwayPolynomial(p, n)), BigInt(p)).map(Number),
  }));
  for (let rank = 1;; rank++) {
    const terms = range(m).map((k) => mod((-1) ** (m - k) * Math.floor(rank / p ** k), p) * p ** k);
    const ring = createResidueRing(p, m, p ** m + sum(terms));
    const isCompatible = subfields.every(({ exponent, coefficients }) =>
      new FieldPolynomials(ring).evaluate(coefficients, raiseX(ring, exponent)) === 0
    );
    if (isCompatible && hasPrimitiveModulus(ring)) return Number(ring.modulus);
  }
}

/**
 * GF(q), for a prime power q = p^m up to 2^16. An element is a number whose digits in base p are its
 * coefficients, so in GF(9) the number 7 is 2x + 1.
 *
 * `modulus` is a monic irreducible polynomial of degree m over GF(p), as text or as such a number;
 * or `"conway"` for the Conway polynomial, which galois, Sage and GAP use. By default it is the
 * smallest primitive polynomial.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { finiteField } from "@burstcodes/core/paper";
 *
 * const field = finiteField(9);
 * assertEquals(String(field), "GF(3^2) modulo x^2 + x + 2");
 * assertEquals(field.format(field.negate(7)), "x + 2");
 * assertEquals(String(finiteField(9, { modulus: "conway" })), "GF(3^2) modulo x^2 + 2x + 2");
 * assertEquals(finiteField(256, { modulus: 0x11b }).multiply(0x57, 0x83), 0xc1);
 * ```
 */
export function finiteField(
  q: number,
  options: { readonly modulus?: bigint | number | string } = {},
): GaloisField {
  validateOptions(options, ["modulus"]);
  if (q > MAX_TABLE_SIZE) {
    throwRangeError("q", `at most ${MAX_TABLE_SIZE}; galoisField(m) supports larger GF(2^m)`, q);
  }
  validateInteger("the field size q", q, { min: 2, max: MAX_TABLE_SIZE });
  const [p, secondPrime] = findPrimeFactors(BigInt(q)).map(Number);
  if (secondPrime) {
    const reason = `there is no GF(${q}), since both ${p} and ${secondPrime} divide q`;
    throw new RangeError(`q must be a prime power (got ${q}); ${reason}`);
  }
  const m = Math.round(Math.log(q) / Math.log(p));
  const isConway = typeof options.modulus === "string" && /^conway$/i.test(options.modulus);
  const modulus = isConway ? findConwayPolynomial(p, m) : options.modulus;
  if (p === 2) return galoisField(m, modulus);
  if (modulus !== undefined) {
    const ring = new FieldPolynomials(createPrimeField(p));
    return createNumberField(createResidueRing(p, m, Number(parseModulus(modulus, { ring, m }))));
  }
  return fields.getOrInsertComputed(q, () => {
    let candidate = q + 1;
    while (!hasPrimitiveModulus(createResidueRing(p, m, candidate))) candidate++;
    return createNumberField(createResidueRing(p, m, candidate));
  });
}
