/**
 * The roots of polynomials of degree up to 4 over GF(2^m). Each reduces to an equation
 * z⁴ + p z² + q z = r, or z² + z = r, whose left side is linear over GF(2).
 */
import type { IntegerField } from "./table_field.ts";

export const MAX_DIRECT_DEGREE = 4;

/** A linear map over GF(2) in echelon form: for each leading bit, an image and its preimage. */
class EchelonMap {
  readonly #rows = new Int32Array(64);

  clear(): void {
    for (let i = 0; i < 64; i += 2) this.#rows[i] = 0;
  }

  /**
   * Returns `preimage` plus a preimage of `image` under the rows so far. If there is none, it adds
   * the pair as a row where `canInsert` holds, and returns -1.
   */
  reduce(image: number, preimage: number, canInsert: boolean): number {
    const rows = this.#rows;
    while (image !== 0) {
      const index = 2 * Math.clz32(image), pivot = rows[index];
      if (pivot === 0) {
        if (canInsert) rows[index] = image, rows[index + 1] = preimage;
        return -1;
      }
      image ^= pivot;
      preimage ^= rows[index + 1];
    }
    return preimage;
  }
}

export class QuarticSolver {
  readonly #field: IntegerField;
  /** The square, the fourth power and the square root of each basis element. */
  readonly #squares: Int32Array;
  readonly #fourthPowers: Int32Array;
  readonly #squareRoots: Int32Array;
  /** The maps z² + z and z⁴ + p z² + q z. */
  readonly #quadratic = new EchelonMap();
  readonly #quartic = new EchelonMap();

  constructor(field: IntegerField) {
    const toSquare = (a: number): number => field.multiply(a, a);
    this.#field = field;
    this.#squares = new Int32Array(field.degree).map((_, i) => toSquare(1 << i));
    this.#fourthPowers = this.#squares.map(toSquare);
    this.#squareRoots = this.#squares.map((_, i) => {
      let root = 1 << i;
      for (let k = 1; k < field.degree; k++) root = toSquare(root);
      return root;
    });
    this.#squares.forEach((image, i) => this.#quadratic.reduce(image ^ 1 << i, 1 << i, true));
  }

  /**
   * Replaces the `degree` low coefficients of a monic polynomial, at `offset` in `terms`, by its
   * roots. Returns whether it has `degree` distinct roots. `terms[offset + 3]` must exist.
   */
  solve(terms: Int32Array, offset: number, degree: number): boolean {
    if (degree < 2) return true;
    const field = this.#field, a = terms[offset + degree - 1], b = terms[offset + degree - 2];
    if (degree === 2) {
      if (a === 0) return false;
      const z = this.#quadratic.reduce(
        field.multiply(b, field.inverse(field.multiply(a, a))),
        0,
        false,
      );
      if (z < 0) return false;
      terms[offset + 1] = a ^ (terms[offset] = field.multiply(z, a));
      return true;
    }
    const c = terms[offset + degree - 3];
    if (degree === 3) {
      // The product with x + a has no cubic term. Its fourth root, a, is dropped.
      const savedTerm = terms[offset + 3];
      const p = field.multiply(a, a) ^ b, q = field.multiply(a, b) ^ c;
      if (!this.solveAffine(terms, offset, p, q, field.multiply(a, c))) return false;
      for (let i = offset; i < offset + 3; i++) if (terms[i] === a) terms[i] = terms[offset + 3];
      terms[offset + 3] = savedTerm;
      return true;
    }
    if (a === 0) return this.solveAffine(terms, offset, b, c, terms[offset]);
    // With e² = c / a, substituting x = e + 1/z removes the cubic term.
    const square = field.multiply(c, field.inverse(a));
    let e = 0;
    for (let i = 0; i < field.degree; i++) e ^= this.#squareRoots[i] & -(square >> i & 1);
    const value = field.multiply(square, square ^ b) ^ terms[offset];
    if (value === 0) return false;
    const r = field.inverse(value), p = field.multiply(field.multiply(a, e) ^ b, r);
    if (!this.solveAffine(terms, offset, p, field.multiply(a, r), r)) return false;
    for (let i = offset; i < offset + 4; i++) terms[i] = e ^ field.inverse(terms[i]);
    return true;
  }

  /** Writes the solutions of z⁴ + p z² + q z = r at `offset`, if there are four. */
  protected solveAffine(
    roots: Int32Array,
    offset: number,
    p: number,
    q: number,
    r: number,
  ): boolean {
    const field = this.#field, map = this.#quartic;
    const squares = this.#squares, fourthPowers = this.#fourthPowers;
    let nullA = 0, nullB = 0;
    map.clear();
    for (let i = 0; i < squares.length; i++) {
      const image = fourthPowers[i] ^ field.multiply(p, squares[i]) ^ field.multiply(q, 1 << i);
      const nullVector = map.reduce(image, 1 << i, true);
      if (nullVector > 0) nullB = nullA, nullA = nullVector;
    }
    const z = map.reduce(r, 0, false);
    if (nullB === 0 || z < 0) return false;
    roots[offset] = z;
    roots[offset + 1] = z ^ nullA;
    roots[offset + 2] = z ^ nullB;
    roots[offset + 3] = z ^ nullA ^ nullB;
    return true;
  }
}
