import type { Table } from "../display/table.ts";
import { computePower } from "./integers.ts";

/** The representation of a field element. */
export type Element = number | bigint;

/**
 * The arithmetic of GF(p^m). An element is a polynomial modulo `modulus`, represented as the integer
 * whose base-p digit k is the coefficient of x^k. The codes require p = 2.
 */
export interface Field<T = number> {
  /** The prime p. The default is 2. */
  readonly characteristic?: number;
  /** The m of GF(p^m). */
  readonly degree: number;
  /** The polynomial over GF(p) that defines the field, with its coefficients as digits. */
  readonly modulus: bigint;
  /** The element 0. */
  readonly zero: T;
  /** The element 1. */
  readonly one: T;
  /** The sum, which in characteristic 2 equals the difference. */
  add(a: T, b: T): T;
  /** The product. */
  multiply(a: T, b: T): T;
  /** The multiplicative inverse of a nonzero element. */
  inverse(a: T): T;
  /** The element whose integer representation is `bits`. */
  element(bits: number | bigint): T;
}

/** A `Field` with derived operations for exercises. Codes need only `Field`. */
export interface GaloisField<T = number> extends Field<T> {
  /** The prime p. */
  readonly characteristic: number;
  /** The number of elements, q = p^m. */
  readonly size: T;
  /** The difference `a - b`. */
  subtract(a: T, b: T): T;
  /** The additive inverse of `a`. */
  negate(a: T): T;
  /** The smallest generator of the multiplicative group: x, if `modulus` is primitive. */
  readonly primitive: T;
  /** The element given by its integer representation, or by text such as `x^3 + 1`. */
  element(bits: number | bigint | string): T;
  /** All elements, ascending. `size` must be at most 2^16. */
  elements(): T[];
  /** The quotient `a / b`, for nonzero `b`. */
  divide(a: T, b: T): T;
  /** Raises `a` to `exponent`, which may be negative. */
  power(a: T, exponent: number | bigint): T;
  /** The minimum k with `base`^k = `a`. The default `base` is `primitive`. */
  log(a: T, base?: T): T;
  /** The minimum k > 0 with `a`^k = 1. */
  order(a: T): T;
  /** The distinct elements among a, a^p, a^(p^2), ...: the roots of its minimal polynomial. */
  conjugates(a: T): T[];
  /** The monic polynomial over GF(p) of minimum degree with root `a`, encoded like `modulus`. */
  minimalPolynomial(a: T): bigint;
  /** An element as a polynomial, such as `x^3 + 1`. */
  format(a: T): string;
  /** The powers of `primitive`, up to GF(4096); or all sums or products, up to GF(256). */
  table(kind?: "powers" | "add" | "multiply"): Table;
}

export function getFieldSize({ characteristic = 2, degree }: Field<unknown>): bigint {
  return BigInt(characteristic) ** BigInt(degree);
}

export function formatFieldName({ characteristic = 2, degree }: Field<unknown>): string {
  return `GF(${characteristic}${degree > 1 ? `^${degree}` : ""})`;
}

/** Returns `-a`. The integer p - 1 represents -1 in every characteristic. */
export function negateElement<T>(field: Field<T>, a: T): T {
  const { characteristic = 2 } = field;
  return characteristic === 2 ? a : field.multiply(a, field.element(characteristic - 1));
}

/** The integers modulo a prime `p` < 2^26, without argument validation. */
export function createPrimeField(p: number): Field {
  const multiply = (a: number, b: number): number => a * b % p;
  return {
    characteristic: p,
    degree: 1,
    modulus: BigInt(p),
    zero: 0,
    one: 1,
    add: (a, b) => (a + b) % p,
    multiply,
    inverse: (a) => computePower(a, BigInt(p - 2), { one: 1, multiply }),
    element: Number,
  };
}
