/**
 * Berlekamp's trace algorithm over GF(2^m). Tr(βx) is 0 or 1 at each root of f, so its greatest
 * common divisor with f splits f, and some β of a basis separates any two roots. The powers
 * x^(2^i) mod f are computed once, and give every trace. A polynomial of degree d costs about
 * m·d²/2 products, even in a large field.
 */
import { MAX_DIRECT_DEGREE, QuarticSolver } from "./quartic_roots.ts";
import type { IntegerField } from "./table_field.ts";

export class TraceRootFinder {
  readonly #field: IntegerField;
  readonly #quartics: QuarticSolver;
  /** Entry `m·k + m - 1 - i` is β^(2^i) for the basis element β = x^k, prepared. */
  readonly #conjugates: Int32Array;
  /** The low coefficients of the monic factors of f, concatenated. Their roots overwrite them. */
  #factors = new Int32Array(0);
  /** Entry `m·j + i` is coefficient j of x^(2^i) mod f, prepared. */
  #frobenius = new Int32Array(0);
  /** Row j holds coefficient j of x^(2i) mod f, for d/2 ≤ i < d, prepared. */
  #squaring = new Int32Array(0);
  /** Row k holds Tr(x^k · x) mod f. The first `#traceCount` rows are valid. */
  #traces = new Int32Array(0);
  #traceCount = 0;
  #degree = 0;
  /** Three scratch polynomials. */
  #scratchA = new Int32Array(0);
  #scratchB = new Int32Array(0);
  #scratchC = new Int32Array(0);

  constructor(field: IntegerField) {
    const m = field.degree;
    this.#field = field;
    this.#quartics = new QuarticSolver(field);
    this.#conjugates = new Int32Array(m * m);
    for (let k = 0; k < m; k++) {
      for (let i = 0, a = 1 << k; i < m; i++, a = field.multiply(a, a)) {
        this.#conjugates[m * k + m - 1 - i] = field.prepare(a);
      }
    }
  }

  /**
   * The roots of f = Σ reversed[i]·x^(degree - i), where `reversed[0]` is 1, if it has `degree`
   * distinct ones. They are the first entries of a buffer that the next call overwrites.
   */
  findRoots(reversed: ArrayLike<number>, degree: number): Int32Array | undefined {
    if (this.#factors.length < degree + MAX_DIRECT_DEGREE) this.#allocate(degree);
    const factors = this.#factors;
    for (let j = 0; j < degree; j++) factors[j] = reversed[degree - j];
    this.#degree = degree;
    this.#traceCount = 0;
    if (degree > MAX_DIRECT_DEGREE && !this.#computeFrobeniusPowers()) return undefined;
    return this.#splitFactor(0, degree, 0) ? factors : undefined;
  }

  #allocate(degree: number): void {
    this.#factors = new Int32Array(degree + MAX_DIRECT_DEGREE);
    this.#frobenius = new Int32Array(degree * this.#field.degree);
    this.#traces = new Int32Array(degree * this.#field.degree);
    this.#squaring = new Int32Array(degree * (degree >> 1));
    this.#scratchA = new Int32Array(degree + 1);
    this.#scratchB = new Int32Array(degree + 1);
    this.#scratchC = new Int32Array(degree + 1);
  }

  #computeSquaringMatrix(): void {
    const field = this.#field, degree = this.#degree, width = degree >> 1;
    const factors = this.#factors, squaring = this.#squaring, row = this.#scratchA;
    for (let j = 0; j < degree; j++) row[j] = factors[j];
    for (let exponent = degree, column = 0;; exponent++) {
      if (exponent % 2 === 0) {
        for (let j = 0; j < degree; j++) squaring[j * width + column] = field.prepare(row[j]);
        if (++column === width) return;
      }
      const overflow = row[degree - 1];
      for (let j = degree - 1; j > 0; j--) row[j] = row[j - 1];
      row[0] = 0;
      field.addScaled(row, 0, factors, degree, overflow);
    }
  }

  /** Returns whether x^(2^m) = x modulo f, which holds exactly if f has d distinct roots. */
  #computeFrobeniusPowers(): boolean {
    this.#computeSquaringMatrix();
    const field = this.#field, m = field.degree, degree = this.#degree, width = degree >> 1;
    const frobenius = this.#frobenius, squaring = this.#squaring;
    const power = this.#scratchA, low = this.#scratchB, high = this.#scratchC;
    for (let j = 0; j < degree; j++) power[j] = low[j] = 0;
    power[1] = 1;
    for (let i = 0; i < m; i++) {
      for (let j = 0; j < degree; j++) {
        const square = field.multiply(power[j], power[j]);
        frobenius[m * j + i] = field.prepare(power[j]);
        if (2 * j < degree) low[2 * j] = square;
        else high[degree - 1 - j] = field.prepare(square);
      }
      // A power below x^d needs no reduction.
      const termCount = 2 << i >>> 0 < degree ? 0 : width;
      for (let j = 0, start = 0; j < degree; j++, start += width) {
        power[j] = low[j] ^
          field.convolvePrepared(squaring, high, start + width - 1, start + termCount, start);
      }
    }
    for (let j = 0; j < degree; j++) if (power[j] !== (j === 1 ? 1 : 0)) return false;
    return true;
  }

  #computeNextTrace(): void {
    const field = this.#field, m = field.degree, degree = this.#degree, k = this.#traceCount++;
    const traces = this.#traces, frobenius = this.#frobenius, conjugates = this.#conjugates;
    for (let j = 0, start = 0; j < degree; j++, start += m) {
      traces[k * degree + j] = field.convolvePrepared(
        frobenius,
        conjugates,
        start + m * k + m - 1,
        start + m,
        start,
      );
    }
  }

  /**
   * Divides `a` by `b` in place: the remainder is below index `bDegree`, and the quotient from
   * that index. Returns the degree of the remainder, or -1 for zero.
   */
  #divide(a: Int32Array, aDegree: number, b: Int32Array, bDegree: number): number {
    const field = this.#field, inverse = field.inverse(b[bDegree]);
    for (let k = aDegree; k >= bDegree; k--) {
      field.addScaled(a, k - bDegree, b, bDegree, a[k] = field.multiply(a[k], inverse));
    }
    let degree = bDegree - 1;
    while (degree >= 0 && a[degree] === 0) degree--;
    return degree;
  }

  /** Replaces the factor at `offset` by its roots, at which the traces before `level` are constant. */
  #splitFactor(offset: number, degree: number, level: number): boolean {
    const field = this.#field, factors = this.#factors, traces = this.#traces;
    if (degree <= MAX_DIRECT_DEGREE) return this.#quartics.solve(factors, offset, degree);
    if (level === this.#traceCount) this.#computeNextTrace();
    const termCount = this.#degree, quotient = this.#scratchC;
    let a = this.#scratchA, b = this.#scratchB, aDegree = termCount - 1, bDegree = degree;
    for (let j = 0; j < termCount; j++) a[j] = traces[level * termCount + j];
    for (let j = 0; j < degree; j++) b[j] = quotient[j] = factors[offset + j];
    b[degree] = quotient[degree] = 1;
    // Euclid's algorithm leaves the greatest common divisor in `a`.
    while (bDegree >= 0) {
      const remainder = a, remainderDegree = this.#divide(a, aDegree, b, bDegree);
      a = b, aDegree = bDegree, b = remainder, bDegree = remainderDegree;
    }
    if (aDegree === 0 || aDegree === degree) return this.#splitFactor(offset, degree, level + 1);
    const inverse = field.inverse(a[aDegree]);
    for (let j = 0; j <= aDegree; j++) factors[offset + j] = a[j] = field.multiply(a[j], inverse);
    this.#divide(quotient, degree, a, aDegree);
    for (let j = aDegree; j < degree; j++) factors[offset + j] = quotient[j];
    return this.#splitFactor(offset, aDegree, level + 1) &&
      this.#splitFactor(offset + aDegree, degree - aDegree, level + 1);
  }
}
