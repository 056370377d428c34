/** The optimum cyclic burst-correcting codes of Theorems 1 and 2, and Lemma 3's locators. */
import { galoisField, validateField } from "../algebra/field.ts";
import { FieldPolynomials } from "../algebra/field_ring.ts";
import { type Element, type Field, getFieldSize } from "../algebra/field_types.ts";
import { bigGcd, lcm, range } from "../algebra/integers.ts";
import { toHex } from "../algebra/polynomial.ts";
import { areIndependent } from "../algebra/field_vectors.ts";
import { validateInteger, validateOptions } from "../validation/arguments.ts";
import { MAX_SYMBOLS } from "../validation/stored_limits.ts";
import { bursts } from "../error_models/error_sets.ts";
import { certify, estimateCertificateCost } from "../proofs/certificate.ts";
import { createSymbolCode, estimateOffsetCost } from "./field_search.ts";

/** An optimum code. A polynomial's coefficients are its digits in base q, as `fromBits` reads them. */
export interface OptimumCode {
  /** The b-polynomial, of degree b - 1. */
  readonly e: bigint;
  /** The irreducible factor, of degree m. Alone it generates the locator, if `e` is all ones. */
  readonly p: bigint;
  /** The product of the two. */
  readonly generator: bigint;
  /** The degree of `p`. */
  readonly m: number;
  /** The full length in symbols, (q^m - 1) / (q - 1). */
  readonly length: number;
}

/** The longest binary code that `optimumCodes` lists, with a rank test at each offset. */
const MAX_BINARY_LENGTH = 2 ** 26;

/** Whether `n` is coprime to q - 1. */
export function isCoprimeToUnits(n: bigint | number, field: Field<Element>): boolean {
  return bigGcd(BigInt(n), getFieldSize(field) - 1n) === 1n;
}

/** Converts a coefficient list, as `FieldPolynomials` returns it, to a bigint. */
function packPolynomial(p: bigint | readonly Element[], field: Field<Element>): bigint {
  return Array.isArray(p) ? new FieldPolynomials(field).toBits(p) : p as bigint;
}

/** The degree of the splitting field of `e`, if `e` is a b-polynomial. */
export function getSplittingDegree(e: bigint, field: Field<Element>): number | undefined {
  const ring = new FieldPolynomials(field);
  const p = ring.fromBits(e);
  if (p.at(-1) !== field.one || p[0] === field.zero) return undefined;
  const factors = ring.factor(p);
  if (new Set(factors.map(String)).size < factors.length) return undefined;
  const degree = factors.map((prime) => ring.degree(prime)).reduce(lcm, 1);
  const isCoprime = getFieldSize(field) === 2n ||
    (isCoprimeToUnits(degree, field) && isCoprimeToUnits(ring.period(p), field));
  return isCoprime ? degree : undefined;
}

/**
 * Theorem 1's first condition, for b one more than the degree of `e`: monic, square-free, with a
 * constant term, and with a period and a splitting degree that are coprime to q - 1.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { finiteField, isBPolynomial } from "@burstcodes/core/paper";
 *
 * // Over GF(3), x + 2 has period 1, and x + 1 has period 2, which divides q - 1.
 * assertEquals([[2, 1], [1, 1]].map((e) => isBPolynomial(e, finiteField(3))), [true, false]);
 * ```
 */
export function isBPolynomial(
  e: bigint | readonly Element[],
  field: Field<Element> = galoisField(1),
): boolean {
  return getSplittingDegree(packPolynomial(e, field), field) !== undefined;
}

/**
 * 1 + x + ... + x^(b-1), the b-polynomial of Lemmas 1 and 2.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { allOnesPolynomial } from "@burstcodes/core/paper";
 *
 * assertEquals(allOnesPolynomial(3), 0b111n);
 * ```
 */
export function allOnesPolynomial(b: number, field: Field<Element> = galoisField(1)): bigint {
  validateInteger("b", b, { max: 4096 });
  const terms = new Array<Element>(b).fill(validateField(field).one);
  return new FieldPolynomials(field).toBits(terms);
}

/** The length of an optimum code whose factor p has the degree m. */
export function getFullLength(field: Field<Element>, m: number): number {
  const q = Number(getFieldSize(field));
  return (q ** m - 1) / (q - 1);
}

/** The optimum code that e·p generates, if any, and the cost of the test. */
export function tryPair(
  field: Field<Element>,
  e: bigint,
  p: bigint,
): { code?: OptimumCode; cost: number } {
  const ring = new FieldPolynomials(field);
  const [eTerms, pTerms] = [ring.fromBits(e), ring.fromBits(p)];
  const [burstLength, m] = [eTerms.length, pTerms.length - 1];
  const length = getFullLength(field, m);
  // The cost of testing p, in the units of the certificates.
  const factorTestCost = 200 * m * m * field.degree;
  const isValid = pTerms[0] !== field.zero && ring.isIrreducible(pTerms) &&
    ring.period(pTerms) === BigInt(length);
  if (!isValid) return { cost: factorTestCost };

  const product = ring.multiply(eTerms, pTerms);
  const code = { e, p, generator: ring.toBits(product), m, length };
  if (getFieldSize(field) === 2n) {
    const requirement = { errors: bursts(burstLength, { length }) };
    const { collision, progress } = certify(code.generator, requirement);
    const { setup, scan } = estimateCertificateCost(requirement, product.length);
    return { code: collision ? undefined : code, cost: factorTestCost + setup + progress * scan };
  }
  const requirement = { field, symbols: length, burstLength, locator: false };
  const failedOffset = ring.characteristic > 2
    ? findDependentOffset(ring, product, { length, burstLength })
    : createSymbolCode(product, requirement).firstFailure();
  const cost = factorTestCost +
    (failedOffset ?? length) * estimateOffsetCost(requirement, product.length);
  return { code: failedOffset ? undefined : code, cost };
}

/**
 * Every optimum code with this b-polynomial whose other factor has degree `m`, ascending.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { optimumCodes } from "@burstcodes/core/paper";
 *
 * assertEquals(Array.from(optimumCodes(0b111n, { m: 4 }), ({ p }) => p), [0x13n, 0x19n]);
 * ```
 */
export function* optimumCodes(
  polynomial: bigint | readonly Element[],
  options: { m: number; field?: Field<Element> },
): Generator<OptimumCode, void> {
  validateOptions(options, ["m", "field"]);
  const { m, field = galoisField(1) } = options;
  const maxLength = getFieldSize(validateField(field)) === 2n ? MAX_BINARY_LENGTH : MAX_SYMBOLS;
  if (getFullLength(field, validateInteger("m", m)) > maxLength) {
    throw new RangeError(`m = ${m} gives more than ${maxLength} symbols; choose a smaller m`);
  }
  const e = packPolynomial(polynomial, field);
  if (!isBPolynomial(e, field)) {
    const ring = new FieldPolynomials(field);
    const text = `${ring.format(ring.fromBits(e))} (${toHex(e)})`;
    throw new RangeError(`${text} is not a b-polynomial; test candidates with isBPolynomial`);
  }
  const minFactor = getFieldSize(field) ** BigInt(m);
  for (let p = minFactor; p < 2n * minFactor; p++) {
    const { code } = tryPair(field, e, p);
    if (code) yield code;
  }
}

/**
 * The minimum offset d, if any, at which two bursts of length b collide under `generator`, of degree
 * 2b or more. With the first at position 0, the columns x^d, ..., x^(d+b-1) of the second must be
 * independent without their terms below x^b. By symmetry, offsets up to `length / 2` suffice.
 */
function findDependentOffset<T extends Element>(
  ring: FieldPolynomials<T>,
  generator: readonly T[],
  { length, burstLength }: { length: number; burstLength: number },
): number | undefined {
  const { field } = ring;
  const window: T[][] = [];
  const highTerms = range(generator.length - 1).slice(burstLength);
  let column = [...ring.one];
  for (let end = 1; end - burstLength <= length / 2; end++) {
    window.push(highTerms.map((k) => column[k] ?? field.zero));
    if (window.length > burstLength) window.shift();
    const offset = end - burstLength;
    if (offset >= burstLength && !areIndependent(field, [...window])) return offset;
    column = ring.divide([field.zero, ...column], generator).remainder;
  }
  return undefined;
}
