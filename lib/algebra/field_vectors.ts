/** Vector arithmetic over a field: the inner loops of the decoders. */
import { type Element, type Field, negateElement } from "./field_types.ts";

/** An array or a typed array. As a polynomial, it starts with the constant term. */
export interface Vector<T> extends ArrayLike<T> {
  [index: number]: T;
  slice(from?: number, to?: number): Vector<T>;
  reverse(): Vector<T>;
}

/** A field with two vector operations that an implementation can specialize for speed. */
export interface VectorField<T> extends Field<T> {
  zeros(length: number): Vector<T>;
  /** Adds `factor · source[i]` to `target[offset + i]` for i < `count`. */
  addScaled(target: Vector<T>, offset: number, source: Vector<T>, count: number, factor: T): void;
  /** Returns `Σ a[i] · b[offset - i]` for i < `count`: a coefficient of the product. */
  convolve(a: Vector<T>, b: Vector<T>, offset: number, count: number): T;
}

/** Adds generic implementations of the vector operations to `field`. */
export function toVectorField<T extends Element>(field: Field<T>): VectorField<T> {
  return {
    characteristic: field.characteristic,
    degree: field.degree,
    modulus: field.modulus,
    zero: field.zero,
    one: field.one,
    add: (a, b) => field.add(a, b),
    multiply: (a, b) => field.multiply(a, b),
    inverse: (a) => field.inverse(a),
    element: (bits) => field.element(bits),
    zeros: (length) => new Array<T>(length).fill(field.zero),
    addScaled(target, offset, source, count, factor): void {
      for (let i = 0; i < count; i++) {
        target[offset + i] = field.add(target[offset + i], field.multiply(factor, source[i]));
      }
    },
    convolve(a, b, offset, count): T {
      let sum = field.zero;
      for (let i = 0; i < count; i++) sum = field.add(sum, field.multiply(a[i], b[offset - i]));
      return sum;
    },
  };
}

/** Up to this many terms, long multiplication is faster than Karatsuba's. */
export const KARATSUBA_THRESHOLD = 160;

/** Multiplies two nonempty polynomials; in characteristic 2, by Karatsuba's algorithm. */
export function multiplyPolynomials<T>(
  field: VectorField<T>,
  a: Vector<T>,
  b: Vector<T>,
): Vector<T> {
  if (a.length < b.length) return multiplyPolynomials(field, b, a);
  const result = field.zeros(a.length + b.length - 1);
  if (b.length <= KARATSUBA_THRESHOLD || (field.characteristic ?? 2) > 2) {
    for (let i = 0; i < b.length; i++) field.addScaled(result, i, a, a.length, b[i]);
    return result;
  }
  const addVector = (target: Vector<T>, offset: number, source: Vector<T>): Vector<T> => {
    const count = Math.min(source.length, target.length - offset);
    field.addScaled(target, offset, source, count, field.one);
    return target;
  };
  const half = Math.ceil(a.length / 2);
  const [a0, a1] = [a.slice(0, half), a.slice(half)];
  if (b.length <= half) {
    addVector(result, 0, multiplyPolynomials(field, a0, b));
    return addVector(result, half, multiplyPolynomials(field, a1, b));
  }
  // With y = x^half: (a0 + a1 y)(b0 + b1 y) = low + ((a0 + a1)(b0 + b1) + low + high) y + high y².
  const [b0, b1] = [b.slice(0, half), b.slice(half)];
  const [low, high] = [multiplyPolynomials(field, a0, b0), multiplyPolynomials(field, a1, b1)];
  const crossProduct = multiplyPolynomials(field, addVector(a0, 0, a1), addVector(b0, 0, b1));
  const middle = addVector(addVector(crossProduct, 0, low), 0, high);
  return addVector(addVector(addVector(result, 0, low), half, middle), 2 * half, high);
}

/** Tests equal-length vectors for independence. Overwrites the array, but not the vectors in it. */
export function areIndependent<T>(field: Field<T>, vectors: (readonly T[])[]): boolean {
  for (let i = 0; i < vectors.length; i++) {
    const row = vectors[i];
    const pivot = row.findIndex((entry) => entry !== field.zero);
    if (pivot < 0) return false;
    for (let k = i + 1; k < vectors.length; k++) {
      const factor = negateElement(field, vectors[k][pivot]);
      if (factor === field.zero) continue;
      vectors[k] = vectors[k].map((entry, j) =>
        field.add(field.multiply(entry, row[pivot]), field.multiply(row[j], factor))
      );
    }
  }
  return true;
}
