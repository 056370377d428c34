import { binaryPolynomials } from "./binary_ring.ts";
import { validateField, validateSymbols } from "./field.ts";
import { type Element, type Field, getFieldSize, negateElement } from "./field_types.ts";
import { fromDigits, toDigits } from "./integers.ts";
import { formatTerms, parseTerms } from "./polynomial_text.ts";
import { PolynomialRing } from "./ring.ts";
import { multiplyPolynomials, toVectorField, type VectorField } from "./field_vectors.ts";

/**
 * The polynomials over any finite field, as arrays of coefficients, constant term first.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { FieldPolynomials, finiteField } from "@burstcodes/core/paper";
 *
 * const ring = new FieldPolynomials(finiteField(3));
 * const factors = ring.factor(ring.parse("x^2 - 1"));
 * assertEquals(factors.map((p) => ring.format(p)), ["x + 1", "x + 2"]);
 * ```
 */
export class FieldPolynomials<T extends Element = number> extends PolynomialRing<readonly T[]> {
  /** The field of the coefficients. */
  readonly field: Field<T>;
  /** The k of GF(p^k). */
  readonly symbolBits: number;
  /** The p of GF(p^k). */
  override readonly characteristic: number;
  /** The constant 1. */
  readonly one: readonly T[];
  /** The variable. */
  readonly x: readonly T[];
  readonly #vectorField: VectorField<T>;

  /** The polynomials with coefficients in `field`. */
  constructor(field: Field<T>) {
    super();
    this.field = validateField(field);
    this.#vectorField = toVectorField(field);
    this.characteristic = field.characteristic ?? 2;
    this.symbolBits = field.degree;
    this.one = [field.one];
    this.x = [field.zero, field.one];
  }

  /** The degree; -1 for the zero polynomial. */
  degree(p: readonly T[]): number {
    return this.#validatePolynomial(p).findLastIndex((coefficient) =>
      coefficient !== this.field.zero
    );
  }

  /** The sum. */
  add(a: readonly T[], b: readonly T[]): T[] {
    const [longer, shorter] =
      this.#validatePolynomial(a).length >= this.#validatePolynomial(b).length ? [a, b] : [b, a];
    return this.#trimZeros(
      longer.map((c, k) => k < shorter.length ? this.field.add(c, shorter[k]) : c),
    );
  }

  /** The product. */
  multiply(a: readonly T[], b: readonly T[]): T[] {
    if (this.#validatePolynomial(a).length * this.#validatePolynomial(b).length === 0) return [];
    return this.#trimZeros(multiplyPolynomials(this.#vectorField, a as T[], b as T[]) as T[]);
  }

  /** Division with remainder. */
  divide(a: readonly T[], b: readonly T[]): { quotient: T[]; remainder: T[] } {
    const { field } = this;
    const divisorDegree = this.degree(b);
    if (divisorDegree < 0) throw new RangeError("cannot divide by the zero polynomial");
    const scale = field.inverse(b[divisorDegree]);
    const quotientDegree = this.degree(a) - divisorDegree;
    const remainder = [...a];
    const quotient: T[] = [];
    for (let k = quotientDegree; k >= 0; k--) {
      const factor = field.multiply(remainder[k + divisorDegree], scale);
      quotient.push(factor);
      const negated = negateElement(field, factor);
      this.#vectorField.addScaled(remainder, k, b as T[], divisorDegree + 1, negated);
    }
    return { quotient: quotient.reverse(), remainder: this.#trimZeros(remainder) };
  }

  /** The monic greatest common divisor. */
  gcd(a: readonly T[], b: readonly T[]): T[] {
    while (this.degree(b) >= 0) [a, b] = [b, this.divide(a, b).remainder];
    return this.degree(a) < 0 ? [] : this.divide(a, [a[this.degree(a)]]).quotient;
  }

  /** Evaluates `p` at `point`. */
  evaluate(p: readonly T[], point: T): T {
    const { field } = this;
    if (!Array.isArray(p)) this.#validatePolynomial(p);
    return p.reduceRight((value, c) => field.add(field.multiply(value, point), c), field.zero);
  }

  /** The polynomial whose coefficients, constant term first, are the base-q digits of `bits`. */
  fromBits(bits: bigint): T[] {
    const digits = toDigits(binaryPolynomials.fromBits(bits), getFieldSize(this.field));
    return digits.map((digit) => this.field.element(digit));
  }

  /** The inverse of `fromBits`. */
  toBits(p: readonly T[]): bigint {
    return fromDigits(this.#validatePolynomial(p), getFieldSize(this.field));
  }

  /** The inverse of `format`. It also reads `1 - x + x⁴` and `(D + 1)^2 (D**3 + 2*D)`. */
  parse(text: string): T[] {
    const p: T[] = [];
    for (const [exponent, coefficient] of parseTerms(text, this.field)) {
      while (p.length <= exponent) p.push(this.field.zero);
      p[exponent] = coefficient;
    }
    return p;
  }

  /** Formats `p` as text, with each coefficient in its integer representation. */
  format(p: readonly T[]): string {
    return formatTerms(this.#validatePolynomial(p));
  }

  #validatePolynomial(p: readonly T[]): readonly T[] {
    return validateSymbols(this.field, p, "a polynomial");
  }

  #trimZeros(p: T[]): T[] {
    p.length = p.findLastIndex((coefficient) => coefficient !== this.field.zero) + 1;
    return p;
  }
}
