/**
 * The test of a generator e·p by orbits. Here e is small, and p is irreducible with the period N.
 *
 * Modulo e, multiplication by x partitions the residues into orbits, and two patterns collide only
 * if they lie in one orbit. Shift each pattern f onto the first member of its orbit, whose length is
 * L. Two of them then collide if their ratio modulo p is a power of x^L, that is, if they have the
 * same value f^(N/G), for G = gcd(L, N). So the test takes one power for each pattern at any length.
 */
import { gcd, lcm } from "../../algebra/integers.ts";

export type Patterns = readonly (readonly number[])[];

/** The patterns that can collide modulo e. */
export interface Orbit {
  /** L, the number of residues in the orbit. */
  readonly length: number;
  /** The pattern indices, and for each the s for which it is x^s times the first residue. */
  readonly members: number[];
  readonly shifts: number[];
}

function getDegree(e: number): number {
  return 31 - Math.clz32(e);
}

/** x · `residue` modulo `e`, whose degree is `degree`. */
function multiplyByX(residue: number, e: number, degree: number): number {
  return residue << 1 ^ e & -(residue << 1 >> degree);
}

/** The powers of x modulo e, over one period. Modulo 1 every residue is 0. */
function listPowersOfX(e: number): number[] {
  const [degree, powers] = [getDegree(e), [e === 1 ? 0 : 1]];
  for (let power; (power = multiplyByX(powers.at(-1)!, e, degree)) !== powers[0];) {
    powers.push(power);
  }
  return powers;
}

/** The orbits modulo `e` that contain a pattern, by descending member count. */
export function listOrbits(e: number, patterns: Patterns): Orbit[] {
  const [degree, powers] = [getDegree(e), listPowersOfX(e)];
  const orbits: Orbit[] = [];
  const orbitIndices = new Int32Array(1 << degree).fill(-1);
  const shifts = new Int32Array(1 << degree);
  patterns.forEach((pattern, member) => {
    const residue = pattern.reduce((total, k) => total ^ powers[k % powers.length], 0);
    if (orbitIndices[residue] < 0) {
      let length = 0;
      for (let next = residue; orbitIndices[next] < 0; next = multiplyByX(next, e, degree)) {
        orbitIndices[next] = orbits.length;
        shifts[next] = length++;
      }
      orbits.push({ length, members: [], shifts: [] });
    }
    orbits[orbitIndices[residue]].members.push(member);
    orbits[orbitIndices[residue]].shifts.push(shifts[residue]);
  });
  return orbits.sort((a, b) => b.members.length - a.members.length);
}

/** The irreducible polynomials p of one period N, which divides 2^m - 1. */
export interface Period {
  readonly period: number;
  /** Their degree m. */
  readonly degree: number;
}

/** The number of values that f^(N/G) can take: the maximum number of patterns in an orbit. */
export function countOrbitValues({ length }: Orbit, { period, degree }: Period): number {
  return (2 ** degree - 1) / period * gcd(length, period);
}

/** The expected collisions for random values, or Infinity if an orbit has too many members. */
export function estimateCollisions(orbits: readonly Orbit[], p: Period): number {
  let total = 0;
  for (const orbit of orbits) {
    const valueCount = countOrbitValues(orbit, p);
    if (orbit.members.length > valueCount) return Infinity;
    for (let k = 1; k < orbit.members.length; k++) total -= Math.log1p(-k / valueCount);
  }
  return total;
}

/** Whether no pattern collides with its own shift under e·p within `length` positions. */
export function supportsLength(
  orbits: readonly Orbit[],
  { patterns, period, length }: { patterns: Patterns; period: number; length: number },
): boolean {
  return orbits.every((orbit) =>
    orbit.members.every((k) => lcm(orbit.length, period) + patterns[k].at(-1)! >= length)
  );
}

/**
 * The polynomials of a degree that divide (x + 1)(x^N + 1), ascending. Any other factor has orbits
 * whose length does not divide N, which wastes values. A second x + 1 wastes only a quarter of them,
 * and doubles the period of a single error, which a word of N + 1 positions needs.
 */
export function listSmallFactors(degree: number, period: number): number[] {
  if (degree === 0) return [1];
  const factors: number[] = [];
  for (let e = 1 << degree | 1; e >> degree === 1; e += 2) {
    let power = 1;
    for (let bit = getDegree(period); bit >= 0; bit--) {
      let square = 0;
      for (let i = degree - 1; i >= 0; i--) {
        square = multiplyByX(square, e, degree) ^ power & -(power >> i & 1);
      }
      power = period >> bit & 1 ? multiplyByX(square, e, degree) : square;
    }
    if (multiplyByX(power ^ 1, e, degree) === (power ^ 1)) factors.push(e);
  }
  return factors;
}
