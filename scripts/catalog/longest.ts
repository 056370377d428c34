/**
 * Finds the longest shortened cyclic code for burst length b and degree r by exhaustive search.
 *
 * Let s[k] be the coefficient of x^(r-1) in x^k mod g. A polynomial B of degree below b, shifted by
 * d, has the syndrome of a burst at the start of the word exactly if x^d B mod g has degree below b,
 * that is, if Σ B[i] s[d + i + j] = 0 for each j below r - b. This depends only on the r - 1 bits
 * from s[d] on, and not on g. So all generators share one table of colliding segments, and each
 * costs a shift and a lookup per position until its first collision.
 */
import { getLowestSetBit, getParity, popcount } from "../../lib/algebra/bit_vector.ts";

/** The longest code. Ties go to the generator with the fewest terms, and then to the smallest. */
export interface LongestCode {
  readonly length: number;
  readonly generator: number;
}

/** Reverses the coefficients of `g`, which has degree `degree`. */
function getReciprocal(g: number, degree: number): number {
  g = (g & 0x55555555) << 1 | g >>> 1 & 0x55555555;
  g = (g & 0x33333333) << 2 | g >>> 2 & 0x33333333;
  g = (g & 0x0f0f0f0f) << 4 | g >>> 4 & 0x0f0f0f0f;
  g = g << 24 | (g & 0xff00) << 8 | g >>> 8 & 0xff00 | g >>> 24;
  return g >>> (31 - degree);
}

/**
 * Returns a bit set of the `width`-bit segments (earliest bit highest) that satisfy a recurrence of
 * order b - 1. At the first collision B extends to the end of its window, or an earlier shift would
 * have collided, so recurrences of lower order are not needed.
 */
function tabulateCollisions(b: number, width: number): Int32Array {
  const table = new Int32Array(Math.ceil(2 ** width / 32));
  const order = b - 1;
  table[0] = 1;
  for (let taps = 0; taps < 1 << order; taps++) {
    const basis = Array.from({ length: order }, (_, i) => {
      let segment = 1 << i;
      for (let k = order; k < width; k++) segment = segment << 1 | getParity(segment & taps);
      return segment;
    });
    // A Gray code visits all the sums of the basis, changing one member at a time.
    for (let i = 1, segment = 0; i < 1 << order; i++) {
      segment ^= basis[getLowestSetBit(i)];
      table[segment >> 5] |= 1 << segment;
    }
  }
  return table;
}

/** Returns the maximum length at which `g`, of degree `r`, corrects all bursts of length `b`. */
function computeMaxLength(g: number, r: number, b: number, collisionTable: Int32Array): number {
  const mask = (1 << (r - 1)) - 1;
  // The segment from s[0] on is all zeros, and `column` is x^(r-1).
  let [column, segment, start] = [1 << (r - 1), 0, 0];
  do {
    const bit = column >> (r - 1);
    column = column << 1 ^ g & -bit;
    segment = (segment << 1 | bit) & mask;
    start++;
    // A window that overlaps the first one shares errors with it, which is no collision.
  } while (start < b || (collisionTable[segment >> 5] >> segment & 1) === 0);
  return start + b - 1;
}

/** `checkBits` must be from 2 * `burstLength` (Reiger's bound) to 30. */
export function findLongestCode(burstLength: number, checkBits: number): LongestCode {
  const collisionTable = tabulateCollisions(burstLength, checkBits - 1);
  let bestCode = { length: 0, generator: 0 };
  for (let g = 1 << checkBits | 1; g >>> checkBits === 1; g += 2) {
    // The reciprocal generates the reversed code, which is equivalent.
    if (getReciprocal(g, checkBits) < g) continue;
    const length = computeMaxLength(g, checkBits, burstLength, collisionTable);
    if (length < bestCode.length) continue;
    if (length > bestCode.length || popcount(g) < popcount(bestCode.generator)) {
      bestCode = { length, generator: g };
    }
  }
  return bestCode;
}
