/** Square matrices over GF(2), for linear maps that are applied to many vectors at once. */
import type { Modulus } from "./modulus.ts";
import { type BitVector, countWords, flipBit, getBit, getParity } from "./bit_vector.ts";

/** Stored in strips of 32 columns: columns 32w to 32w + 31 of row i are `entries[w * order + i]`. */
export interface BitMatrix {
  readonly order: number;
  readonly entries: BitVector;
}

/**
 * Returns an invertible matrix that maps `columns[k]` to the k-th unit vector, or `undefined` if
 * the m columns are dependent. It maps a linear combination of them to its m coefficients followed
 * by zeros, and any other vector to one with a set bit at index m or above.
 */
export function createSolverMatrix(
  columns: readonly BitVector[],
  order: number,
): BitMatrix | undefined {
  if (columns.length > order) return undefined;
  const wordCount = countWords(order);
  // Row-major during elimination.
  const rows = new Int32Array(order * wordCount);
  for (let row = 0; row < order; row++) flipBit(rows, 32 * wordCount * row + row);
  const addRow = (target: number, source: number): void => {
    for (let i = 0; i < wordCount; i++) {
      rows[target * wordCount + i] ^= rows[source * wordCount + i];
    }
  };
  const image = new Uint8Array(order);
  for (const [k, column] of columns.entries()) {
    for (let row = 0, index = 0; row < order; row++) {
      let product = 0;
      for (let i = 0; i < wordCount; i++) product ^= rows[index++] & column[i];
      image[row] = getParity(product);
    }
    // Gauss-Jordan: row operations turn the column's image into the k-th unit vector.
    const pivot = image.indexOf(1, k);
    if (pivot < 0) return undefined;
    if (pivot !== k) addRow(k, pivot);
    for (let row = 0; row < order; row++) if (image[row] && row !== k) addRow(row, k);
  }
  return {
    order,
    entries: rows.map((_, index) => rows[index % order * wordCount + (index / order | 0)]),
  };
}

/** Creates matrices whose column j is x^(exponent + j). Each call overwrites the previous matrix. */
export function createShiftMatrixFactory(modulus: Modulus): (exponent: number) => BitMatrix {
  const { degree: order, terms } = modulus;
  const overflows = new Int32Array(countWords(order));
  const entries = new Int32Array(order * overflows.length);
  const digits = new Uint8Array(2 * order);
  const carries = new Int32Array(order);
  const hasTerm = carries.map((_, row) => terms.includes(row) ? -1 : 0);
  return (exponent) => {
    const column = modulus.power(exponent);
    // Column j is column j - 1 shifted down a row, plus the modulus if the last row overflowed.
    // Long division computes those overflows: bit j of `overflows` is the one for column j.
    overflows.fill(0);
    digits.fill(0);
    for (let row = 0; row < order; row++) digits[order + row] = carries[row] = getBit(column, row);
    for (let j = 1; j < order; j++) {
      const digit = digits[2 * order - j];
      overflows[j >> 5] |= digit << j;
      for (let i = 0; i < terms.length; i++) digits[order - j + terms[i]] ^= digit;
    }
    // Each row is the previous one shifted a column, plus `overflows` if the modulus has that term.
    for (let strip = 0, index = 0; strip < overflows.length; strip++) {
      const mask = strip + 1 < overflows.length ? -1 : -1 >>> -order | 0;
      for (let row = 0, bits = 0, overflow = overflows[strip]; row < order; row++) {
        const carry = carries[row];
        carries[row] = bits >>> 31;
        bits = (bits << 1 | carry) ^ (overflow & hasTerm[row]);
        entries[index++] = bits & mask;
      }
    }
    return { order, entries };
  };
}
