/** The fields GF(2^m): on numbers, with lookup tables for small m, and on bigints. */
import {
  quoteValue,
  throwRangeError,
  throwTypeError,
  validateInteger,
} from "../validation/arguments.ts";
import { binaryPolynomials } from "./binary_ring.ts";
import { createGaloisField } from "./field_operations.ts";
import { formatFieldName, getFieldSize } from "./field_types.ts";
import type { Element, Field, GaloisField } from "./field_types.ts";
import { getProductTables, MAX_TABLE_SIZE } from "./logarithms.ts";
import { getCyclicModulus, inverse } from "./polynomial.ts";
import type { PolynomialRing } from "./ring.ts";
import { Int32Field } from "./int32_field.ts";

export { type Element, type Field, MAX_TABLE_SIZE };

/** The maximum m of `galoisField`, for which elements and products remain small integers. */
export const MAX_FIELD_DEGREE = 30;
const MAX_WIDE_DEGREE = 1024;
/** The fields with the default modulus, by degree. */
const numberFields = new Map<number, GaloisField>();
const wideFields = new Map<number, GaloisField<bigint>>();

function throwZeroInverse(): never {
  throw new RangeError("0 has no inverse");
}

/** Creates `multiply` and `inverse` from logarithm tables for the smallest primitive element. */
function tabulateField(field: Field, size: number): Pick<Field, "multiply" | "inverse"> {
  const { logarithms, powers } = getProductTables(field);
  return {
    multiply: (a, b) => powers[logarithms[a] + logarithms[b]],
    inverse: (a) => powers[size - 1 - logarithms[a]],
  };
}

/** Wraps the arithmetic `unchecked` in a field that validates its arguments. */
export function createNumberField(unchecked: Field): GaloisField {
  const { characteristic = 2, degree, modulus } = unchecked;
  const size = Number(getFieldSize(unchecked));
  const arithmetic = size <= MAX_TABLE_SIZE ? tabulateField(unchecked, size) : unchecked;
  const [name, max] = [`an element of ${formatFieldName(unchecked)}`, size - 1];
  const validateElement = (a: number): number =>
    typeof a === "number" && a >>> 0 === a && a <= max
      ? a
      : validateInteger(name, a, { min: 0, max });
  return createGaloisField({
    characteristic,
    degree,
    modulus,
    zero: 0,
    one: 1,
    add: characteristic === 2
      ? (a, b) => validateElement(a) ^ validateElement(b)
      : (a, b) => unchecked.add(validateElement(a), validateElement(b)),
    multiply: (a, b) => arithmetic.multiply(validateElement(a), validateElement(b)),
    inverse: (a) => validateElement(a) ? arithmetic.inverse(a) : throwZeroInverse(),
    element: (bits) => validateElement(typeof bits === "bigint" ? Number(bits) : bits),
  });
}

/** Returns the digits of `value` if it is a monic irreducible polynomial of degree `m` in `ring`. */
export function parseModulus<P>(
  value: bigint | number | string,
  { ring, m }: { ring: PolynomialRing<P>; m: number },
): bigint {
  if (typeof value !== "string" && typeof value !== "bigint") validateInteger("modulus", value);
  const modulus = typeof value === "string" ? ring.parse(value) : ring.fromBits(BigInt(value));
  const throwModulusError = (constraint: string, hint = ""): never => {
    const text = quoteValue(ring.format(modulus));
    throw new RangeError(`modulus must ${constraint} (got ${text})${hint}`);
  };
  const degree = ring.degree(modulus);
  const hint = degree > m ? `choose the field of degree ${degree}` : `add the term x^${m}`;
  if (degree !== m) throwModulusError(`have degree ${m}`, `; ${hint}`);
  const digits = ring.toBits(modulus);
  if (digits / BigInt(ring.characteristic) ** BigInt(m) !== 1n) throwModulusError("be monic");
  if (digits === 2n) throwModulusError("be x + 1 for GF(2)");
  if (ring.isIrreducible(modulus)) return digits;
  const [factor] = ring.factor(modulus);
  return throwModulusError("be irreducible", `; it has the factor ${ring.format(factor)}`);
}

function createWideField(m: number, modulus: bigint): GaloisField<bigint> {
  const multiply = binaryPolynomials.multiplierModulo(modulus);
  const size = 1n << BigInt(m);
  const validateElement = (a: bigint): bigint => {
    if (binaryPolynomials.fromBits(a) < size) return a;
    throwRangeError(`an element of GF(2^${m})`, `at most ${m} bits long`, a);
  };
  return createGaloisField({
    degree: m,
    modulus,
    zero: 0n,
    one: 1n,
    add: (a, b) => validateElement(a) ^ validateElement(b),
    multiply: (a, b) => multiply(validateElement(a), validateElement(b)),
    inverse: (a) => validateElement(a) ? inverse(a, modulus) : throwZeroInverse(),
    element: (bits) => validateElement(Number.isInteger(bits) ? BigInt(bits) : bits as bigint),
  });
}

/**
 * GF(2^m) on numbers, for `m` up to 30. `modulus` is any irreducible polynomial of degree `m`, as
 * bits or as text. The default is the smallest primitive polynomial.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { galoisField } from "@burstcodes/core/paper";
 *
 * const field = galoisField(8, "x^8 + x^4 + x^3 + x + 1");
 * assertEquals(field.multiply(0x57, 0x83), 0xc1);
 * assertEquals(field.format(field.primitive), "x + 1");
 * ```
 */
export function galoisField(m: number, modulus?: bigint | number | string): GaloisField {
  if (m > MAX_FIELD_DEGREE && Number.isInteger(Math.log2(m))) {
    const hint = `for GF(${m}) write galoisField(${Math.log2(m)}), for GF(2^${m}) use wideField`;
    throw new RangeError(`m must be at most ${MAX_FIELD_DEGREE} (got ${m}); ${hint}`);
  }
  validateInteger("the degree m (wideField supports larger ones)", m, { max: MAX_FIELD_DEGREE });
  return modulus === undefined
    ? numberFields.getOrInsertComputed(m, () => createNumberField(Int32Field.fromDegree(m)))
    : createNumberField(new Int32Field(m, parseModulus(modulus, { ring: binaryPolynomials, m })));
}

/**
 * GF(2^m) on bigints, for `m` up to 1024. `modulus` is as for `galoisField`. The default is the
 * smallest irreducible polynomial other than x.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { wideField } from "@burstcodes/core/paper";
 *
 * const field = wideField(127);
 * assertEquals(field.format(field.power(2n, 127)), "x + 1");
 * ```
 */
export function wideField(m: number, modulus?: bigint | number | string): GaloisField<bigint> {
  validateInteger("the degree m", m, { max: MAX_WIDE_DEGREE });
  if (modulus !== undefined) {
    return createWideField(m, parseModulus(modulus, { ring: binaryPolynomials, m }));
  }
  return wideFields.getOrInsertComputed(m, () => {
    let candidate = getCyclicModulus(m);
    while (!binaryPolynomials.isIrreducible(candidate)) candidate += 2n;
    return createWideField(m, candidate);
  });
}

export function getSymbolField(m: number): Field<Element> {
  return m <= MAX_FIELD_DEGREE ? galoisField(m) : wideField(m);
}

/** Concatenates `symbols` into a bigint, with `symbols[0]` in the low bits. */
export function packSymbols<T extends Element>(field: Field<T>, symbols: readonly T[]): bigint {
  return symbols.reduceRight((bits, symbol) => bits << BigInt(field.degree) | BigInt(symbol), 0n);
}

/** The inverse of `packSymbols`, zero-padded to at least `minCount` symbols. */
export function unpackSymbols<T>(field: Field<T>, bits: bigint, minCount = 0): T[] {
  const symbols: T[] = [];
  for (; bits > 0n || symbols.length < minCount; bits >>= BigInt(field.degree)) {
    symbols.push(field.element(BigInt.asUintN(field.degree, bits)));
  }
  return symbols;
}

const LIST_HINTS: Partial<Record<string, string>> = {
  bigint: ", which fromBits unpacks from a bigint",
  string: ", which parse reads from text",
};

/** Returns `list` if it is an array of elements of `field`, and throws otherwise. */
export function validateSymbols<T>(field: Field<T>, list: readonly T[], name: string): typeof list {
  if (!Array.isArray(list)) {
    const hint = LIST_HINTS[typeof list] ?? "";
    throwTypeError(name, `a list of elements of ${formatFieldName(field)}${hint}`, list);
  }
  // `field.add` validates its arguments.
  for (let i = 0; i < list.length; i++) field.add(list[i], field.zero);
  return list;
}

/** Rejects a size or a degree that is passed instead of a field. */
export function validateField<T>(field: Field<T>): Field<T> {
  if (typeof field?.inverse === "function") return field;
  throwTypeError("field", "a finite field, such as galoisField(3) for GF(8)", field);
}

/** Also rejects odd characteristic, since a code stores each symbol as m bits. */
export function validateBinaryField<T>(field: Field<T>): Field<T> {
  if ((validateField(field).characteristic ?? 2) === 2) return field;
  const hint = "FieldPolynomials and findOptimumCode support any field";
  throw new RangeError(`field must be GF(2^m) (got ${formatFieldName(field)}); ${hint}`);
}
