import { validateInteger } from "../validation/arguments.ts";
import { defineDisplay } from "../display/media_bundle.ts";
import { MAX_DEGREE } from "../validation/stored_limits.ts";
import { computePower, findUnitGroupPrimes } from "./integers.ts";
import { Random } from "./random.ts";

/**
 * The polynomials over a field GF(q), q = p^k, represented by the type `P`. A subclass implements
 * the arithmetic, from which this class derives factorization and periods.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { binaryPolynomials, type PolynomialRing } from "@burstcodes/core/paper";
 *
 * const cubics = <P>(ring: PolynomialRing<P>) =>
 *   [...ring.monic(3)].filter((p) => ring.isIrreducible(p)).map((p) => ring.format(p));
 * assertEquals(cubics(binaryPolynomials), ["x^3 + x + 1", "x^3 + x^2 + 1"]);
 * ```
 */
export abstract class PolynomialRing<P> {
  /** The digits of a coefficient in base p: the k of GF(p^k). For p = 2 they are bits. */
  abstract readonly symbolBits: number;
  /** The prime p. */
  readonly characteristic: number = 2;
  /** The constant 1. */
  abstract readonly one: P;
  /** The variable. */
  abstract readonly x: P;
  /** The degree; -1 for the zero polynomial. */
  abstract degree(p: P): number;
  /** The sum. */
  abstract add(a: P, b: P): P;
  /** The product. */
  abstract multiply(a: P, b: P): P;
  /** Division with remainder. */
  abstract divide(a: P, b: P): { quotient: P; remainder: P };
  /** The monic greatest common divisor. */
  abstract gcd(a: P, b: P): P;
  /** The polynomial whose coefficients, constant term first, are the base-q digits of `bits`. */
  abstract fromBits(bits: bigint): P;
  /** The inverse of `fromBits`. */
  abstract toBits(p: P): bigint;
  /** Formats `p` as text, such as `x^4 + x + 1`. */
  abstract format(p: P): string;
  /** The inverse of `format`. It also reads `1 - x + x⁴` and `(D + 1)^2 (D**3 + 2*D)`. */
  abstract parse(text: string): P;

  /** The difference `a - b`. */
  subtract(a: P, b: P): P {
    const p = this.characteristic;
    return this.add(a, p === 2 ? b : this.multiply(b, this.fromBits(BigInt(p - 1))));
  }

  /** Describes the ring, as in `the polynomials over GF(2)`. */
  toString(): string {
    const exponent = this.symbolBits > 1 ? `^${this.symbolBits}` : "";
    return `the polynomials over GF(${this.characteristic}${exponent})`;
  }

  /** Whether `a` divides `b`. */
  divides(a: P, b: P): boolean {
    return this.degree(this.divide(b, a).remainder) < 0;
  }

  /** Returns a function that multiplies modulo `modulus`, whose constant term must be nonzero. */
  multiplierModulo(modulus: P): (a: P, b: P) => P {
    if (this.degree(modulus) < 0) throw new RangeError("cannot divide by the zero polynomial");
    return (a, b) => this.divide(this.multiply(a, b), modulus).remainder;
  }

  /** Whether `p` has positive degree and no proper factor (Ben-Or's test). */
  isIrreducible(p: P): boolean {
    if (this.degree(p) < 2) return this.degree(p) === 1;
    if (this.divides(this.x, p)) return false;
    const orbit = this.#iterateFrobenius(p);
    for (let d = this.degree(p) >> 1; d > 0; d--) {
      if (this.degree(this.gcd(p, orbit.next().value)) > 0) return false;
    }
    return true;
  }

  /** The monic irreducible factors of `p`, ascending, with multiplicity. */
  factor(p: P): P[] {
    if (this.degree(p) < 0) throw new RangeError("cannot factor the zero polynomial");
    const factors: P[] = [];
    const extractFactor = (prime: P): void => {
      for (; this.divides(prime, p); p = this.divide(p, prime).quotient) factors.push(prime);
    };
    extractFactor(this.x);
    const random = new Random(0);
    const orbit = this.#iterateFrobenius(p);
    for (let d = 1; 2 * d <= this.degree(p); d++) {
      this.#splitEqualDegree(this.gcd(p, orbit.next().value), d, random).forEach(extractFactor);
    }
    if (this.degree(p) > 0) factors.push(this.gcd(p, p));
    return factors.sort((a, b) => Math.sign(Number(this.toBits(a) - this.toBits(b))));
  }

  /** The minimum n > 0 for which `p` divides x^n - 1. */
  period(p: P): bigint {
    if (this.divides(this.x, p)) {
      throw new RangeError(`${this.format(p)} has no period, since x divides it`);
    }
    if (this.degree(p) === 0) return 1n;
    const factors = this.factor(p);
    const degrees = [...new Set(factors.map((prime) => this.symbolBits * this.degree(prime)))];
    // The period divides Π (p^m - 1) over the roots' fields, times a power of p for repeated roots.
    const base = BigInt(this.characteristic);
    const repeatFactor = base ** BigInt(32 - Math.clz32(factors.length));
    let order = degrees.reduce((n, m) => n * (base ** BigInt(m) - 1n), repeatFactor);
    const multiply = this.multiplierModulo(p);
    const x = this.divide(this.x, p).remainder;
    const isPeriod = (n: bigint): boolean =>
      this.toBits(computePower(x, n, { one: this.one, multiply })) === 1n;
    const primes = degrees.flatMap((m) => findUnitGroupPrimes(this.characteristic, m));
    for (const prime of new Set([base, ...primes])) {
      while (order % prime === 0n && isPeriod(order / prime)) order /= prime;
    }
    return order;
  }

  /** Whether `p`, of degree m, is irreducible with the maximum period q^m - 1. */
  isPrimitive(p: P): boolean {
    return !this.divides(this.x, p) && this.isIrreducible(p) &&
      this.period(p) === this.#countResidues(this.degree(p)) - 1n;
  }

  /** The monic polynomials of degree `degree`, ascending. */
  *monic(degree: number): Generator<P, void> {
    validateInteger("degree", degree, { min: 0, max: MAX_DEGREE });
    const firstBits = this.#countResidues(degree);
    for (let bits = firstBits; bits < 2n * firstBits; bits++) yield this.fromBits(bits);
  }

  /** q^d: the number of polynomials of degree below d. */
  #countResidues(d: number): bigint {
    return BigInt(this.characteristic) ** BigInt(this.symbolBits * d);
  }

  /** Creates the linear map from a residue to its p-th power. */
  #createFrobenius(modulus: P): (a: P) => P {
    const [p, multiply] = [BigInt(this.characteristic), this.multiplierModulo(modulus)];
    return (a) => p === 2n ? multiply(a, a) : computePower(a, p, { one: this.one, multiply });
  }

  /** Yields x^(q^d) - x mod `p` for d = 1, 2, …: the product of irreducibles of degree dividing d. */
  *#iterateFrobenius(p: P): Generator<P, never> {
    const applyFrobenius = this.#createFrobenius(p);
    for (let power = this.x;;) {
      for (let i = 0; i < this.symbolBits; i++) power = applyFrobenius(power);
      yield this.subtract(power, this.x);
    }
  }

  /**
   * Splits a product of distinct irreducibles of degree `d`. Modulo each, the trace of a random
   * residue is a random element of the prime field. A gcd extracts the factors where it is zero or,
   * in odd characteristic, a square: about half of them.
   */
  #splitEqualDegree(p: P, d: number, random: Random): P[] {
    const degree = this.degree(p);
    if (degree <= d) return degree > 0 ? [p] : [];
    const [applyFrobenius, multiply] = [this.#createFrobenius(p), this.multiplierModulo(p)];
    const { one } = this;
    const residueCount = this.#countResidues(degree);
    const halfOrder = BigInt(this.characteristic - 1 >> 1);
    while (true) {
      let power = this.fromBits(random.bits((residueCount - 1n).toString(2).length) % residueCount);
      let trace = power;
      for (let i = 1; i < this.symbolBits * d; i++) {
        trace = this.add(trace, power = applyFrobenius(power));
      }
      if (halfOrder) trace = this.subtract(computePower(trace, halfOrder, { one, multiply }), one);
      const divisor = this.gcd(p, trace);
      if (this.degree(divisor) === 0 || this.degree(divisor) === degree) continue;
      return [divisor, this.divide(p, divisor).quotient]
        .flatMap((factor) => this.#splitEqualDegree(factor, d, random));
    }
  }
}

defineDisplay(PolynomialRing.prototype, String);
