/** Operations derived from field arithmetic: powers, logarithms, minimal polynomials and tables. */
import { throwRangeError, throwTypeError } from "../validation/arguments.ts";
import { defineDisplay } from "../display/media_bundle.ts";
import { attachTableDisplay, type Table } from "../display/table.ts";
import { createPrimeField, formatFieldName, getFieldSize, negateElement } from "./field_types.ts";
import type { Element, Field, GaloisField } from "./field_types.ts";
import { computePower, findUnitGroupPrimes, fromDigits, range, toDigits } from "./integers.ts";
import { createDiscreteLogarithm, listPowers } from "./logarithms.ts";
import { fromExponents } from "./polynomial.ts";
import { formatTerms, parseTerms } from "./polynomial_text.ts";
import { findDependency } from "./span.ts";
import { multiplyPolynomials, toVectorField, type Vector } from "./field_vectors.ts";

/** A logarithm costs about the square root of the largest prime factor of the base's order. */
const MAX_LOG_PRIME = 2n ** 36n;

/** The Pohlig-Hellman algorithm: finds k modulo the order of `base`, one prime factor at a time. */
function computeLogarithm<T extends Element>(field: GaloisField<T>, a: T, base: T): bigint {
  if (a === field.zero) throw new RangeError("0 has no logarithm");
  const order = BigInt(field.order(base));
  if (field.power(a, order) !== field.one) {
    throwRangeError("a", `a power of base = ${base}; base = ${field.primitive} is primitive`, a);
  }
  let [k, knownModulus] = [0n, 1n];
  for (const prime of findUnitGroupPrimes(field.characteristic, field.degree)) {
    for (; (order / knownModulus) % prime === 0n; knownModulus *= prime) {
      if (prime > MAX_LOG_PRIME) {
        const name = `each prime factor of the order of base in ${formatFieldName(field)}`;
        throwRangeError(name, "at most 2^36, so choose another degree", prime);
      }
      const quotient = field.multiply(a, field.power(base, -k));
      const residual = field.power(quotient, order / knownModulus / prime);
      const options = { limit: Number(prime), babyStepCount: Math.ceil(Math.sqrt(Number(prime))) };
      const findLogarithm = createDiscreteLogarithm(
        field,
        field.power(base, order / prime),
        options,
      );
      k += knownModulus * BigInt(findLogarithm(residual)!);
    }
  }
  return k;
}

function validateFieldSize(field: Field<Element>, purpose: string, maxBits: number): void {
  if (getFieldSize(field) <= 2 ** maxBits) return;
  throwRangeError("the field size", `at most 2^${maxBits} for ${purpose}`, getFieldSize(field));
}

/** Formats the polynomial over GF(p) whose coefficients are the base-p digits of `polynomial`. */
function formatDigits(polynomial: Element, { characteristic }: GaloisField<Element>): string {
  return formatTerms(toDigits(BigInt(polynomial), BigInt(characteristic)));
}

function computeMinimalPolynomial<T extends Element>(field: GaloisField<T>, a: T): bigint {
  const { characteristic, degree, one } = field;
  if (characteristic === 2) {
    // For large m, the first linear dependency among the powers of `a` is faster to compute.
    return fromExponents(findDependency(listPowers(field, a, degree + 1).map(BigInt), degree)!);
  }
  const vectorField = toVectorField(field);
  const product = field.conjugates(a).map((root): Vector<T> => [field.negate(root), one])
    .reduce((p, factor) => multiplyPolynomials(vectorField, p, factor));
  return fromDigits(product as T[], BigInt(characteristic));
}

function createTable<T extends Element>(field: GaloisField<T>, kind: string): Table {
  if (kind === "add" || kind === "multiply") {
    validateFieldSize(field, "a table of all pairs", 8);
    const elements = field.elements();
    return {
      head: [kind === "add" ? "+" : "×", ...elements.map(String)],
      rows: elements.map((a) => [a, ...elements.map((b) => field[kind](a, b))]),
    };
  }
  if (kind !== "powers") throwRangeError("kind", '"powers", "add" or "multiply"', kind);
  validateFieldSize(field, "a table of powers", 12);
  const powerHeader = `(${field.format(field.primitive)})^k`.replace("(x)", "x");
  const digitHeader = field.characteristic === 2 ? "bits" : "digits";
  return {
    head: ["k", powerHeader, digitHeader, "element", "minimal polynomial"],
    rows: range(Number(field.size) - 1).map((k) => {
      const a = field.power(field.primitive, k);
      const digits = toDigits(BigInt(a), BigInt(field.characteristic));
      const digitText = range(field.degree).map((j) => digits[j] ?? 0).reverse()
        .join(field.characteristic > 10 ? " " : "");
      return [k, field.format(a), digitText, a, formatDigits(field.minimalPolynomial(a), field)];
    }),
  };
}

/** Extends `arithmetic`, whose operations must validate their arguments, to a `GaloisField`. */
export function createGaloisField<T extends Element>(arithmetic: Field<T>): GaloisField<T> {
  const { characteristic = 2, degree, modulus, zero, one, add, multiply, inverse, element } =
    arithmetic;
  const unitCount = getFieldSize(arithmetic) - 1n;
  const validateElement = (a: T): T => add(a, zero);
  let primitive: T | undefined;
  const field: GaloisField<T> = {
    ...arithmetic,
    characteristic,
    size: (typeof one === "bigint" ? unitCount + 1n : Number(unitCount) + 1) as T,
    subtract: (a, b) => add(a, negateElement(arithmetic, b)),
    negate: (a) => negateElement(arithmetic, validateElement(a)),
    get primitive(): T {
      for (let bits = 1n; primitive === undefined; bits++) {
        if (BigInt(field.order(element(bits))) === unitCount) primitive = element(bits);
      }
      return primitive;
    },
    element(bits: number | bigint | string): T {
      if (typeof bits !== "string") return element(bits);
      if (/^\d+$/.test(bits)) return element(BigInt(bits));
      // In a prime field the modulus is x + c, so x is -c.
      const p = BigInt(characteristic);
      const x = degree > 1 ? element(p) : field.negate(element(modulus % p));
      return parseTerms(bits, createPrimeField(characteristic)).entries()
        .reduce((sum, [k, c]) => add(sum, multiply(element(c), field.power(x, k))), zero);
    },
    elements(): T[] {
      validateFieldSize(field, "a list of its elements", 16);
      return range(Number(field.size)).map(element);
    },
    divide: (a, b) => multiply(a, inverse(b)),
    power(a: T, exponent: number | bigint): T {
      if (typeof exponent !== "bigint" && !Number.isSafeInteger(exponent)) {
        throwTypeError("exponent", "a safe integer or a bigint", exponent);
      }
      const n = BigInt(exponent);
      const base = n < 0n ? inverse(a) : validateElement(a);
      return computePower(base, n < 0n ? -n : n, { one, multiply });
    },
    log: (a, base = field.primitive) => element(computeLogarithm(field, validateElement(a), base)),
    order(a: T): T {
      if (validateElement(a) === zero) {
        throwRangeError("a base, or the argument of order,", "nonzero", a);
      }
      let order = unitCount;
      for (const prime of findUnitGroupPrimes(characteristic, degree)) {
        while (order % prime === 0n && field.power(a, order / prime) === one) order /= prime;
      }
      return element(order);
    },
    conjugates(a: T): T[] {
      const conjugates = [a];
      const applyFrobenius = (b: T): T =>
        characteristic === 2 ? multiply(b, b) : field.power(b, characteristic);
      for (let next = applyFrobenius(a); next !== a; next = applyFrobenius(next)) {
        conjugates.push(next);
      }
      return conjugates;
    },
    minimalPolynomial: (a) => computeMinimalPolynomial(field, a),
    format: (a) => formatDigits(validateElement(a), field),
    table: (kind = "powers") => attachTableDisplay(createTable(field, kind)),
  };
  const name = characteristic > 2 && degree === 1
    ? formatFieldName(field)
    : `GF(${characteristic}^${degree}) modulo ${formatDigits(modulus, field)}`;
  // The `primitive` getter factors q - 1, so copying the field must not invoke it.
  Object.defineProperty(field, "primitive", { enumerable: false });
  Object.defineProperty(field, "toString", { value: () => name });
  return Object.freeze(defineDisplay(field, String));
}
