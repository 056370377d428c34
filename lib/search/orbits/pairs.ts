/** Runs the test of `orbits.ts` on every p of one period, with each of a few e. */
import { galoisField } from "../../algebra/field.ts";
import { gcd, lcm, sortAscending } from "../../algebra/integers.ts";
import { estimateLogarithmCost, PowerField } from "./power_field.ts";
import { countOrbitValues, type Orbit, type Patterns, type Period } from "./orbits.ts";

/** A small factor e, with the patterns sorted into its orbits. */
export interface SmallFactor {
  readonly e: number;
  readonly orbits: readonly Orbit[];
}

/** The candidate pairs: every p of the period with every e of `factors`. */
export interface PairFamily extends Period {
  readonly patterns: Patterns;
  readonly factors: readonly SmallFactor[];
}

/** The cost of inserting one value into its orbit's table. */
export const ENTRY_COST = 30;

/** Whether `k` is the minimum of k, 2k, 4k, … modulo `period`, which share a minimal polynomial. */
function isMinConjugate(k: number, period: number): boolean {
  for (let conjugate = k;;) {
    conjugate += conjugate < period - conjugate ? conjugate : conjugate - period;
    if (conjugate <= k) return conjugate === k;
  }
}

/** Lazily evaluates the patterns at the current root of p. */
class PatternValues {
  /** The logarithm of the root. */
  root = 0;
  cost = 0;
  readonly #field: PowerField;
  readonly #positions: number[];
  /** The patterns, as indices into the positions. */
  readonly #terms: number[][];
  /** The powers of the root at the positions, or 0 until they are needed. */
  readonly #powers: Int32Array;
  readonly #powerCost: number;

  constructor(field: PowerField, { patterns, degree }: PairFamily) {
    this.#field = field;
    this.#positions = sortAscending(new Set(patterns.flat()));
    const indices = new Map(this.#positions.map((k, i) => [k, i]));
    this.#terms = patterns.map((pattern) => pattern.map((k) => indices.get(k)!));
    this.#powers = new Int32Array(this.#positions.length);
    this.#powerCost = 4 * degree;
  }

  setRoot(root: number): void {
    this.root = root;
    this.#powers.fill(0);
  }

  evaluate(pattern: number): number {
    const [field, powers] = [this.#field, this.#powers];
    let value = 0;
    for (const i of this.#terms[pattern]) {
      if (powers[i] === 0) {
        powers[i] = field.power(field.multiplyExponents(this.root, this.#positions[i]));
        this.cost += this.#powerCost;
      }
      value ^= powers[i];
    }
    return value;
  }
}

/**
 * The pairs e, p under which no pattern is a multiple of p, and no two patterns collide at any
 * shifts. `seed` sets the order of the p. `spend` receives the cost of each, and returns false to stop.
 */
export function* findValidPairs(
  family: PairFamily,
  { seed, spend }: { seed: number; spend(cost: number): boolean },
): Generator<{ e: bigint; p: bigint }, void> {
  const { degree, period, patterns, factors } = family;
  const field = new PowerField(degree);
  const values = new PatternValues(field, family);
  const logarithmCost = estimateLogarithmCost(degree, 1).unit;

  // Factors with one modulus share the logarithms, which dominate the cost. The log of 0 is -1.
  const logs = new Map<number, (pattern: number) => number>();
  const createCachedLog = (modulus: number): (pattern: number) => number => {
    const logarithm = field.createLogarithm(modulus);
    const cache = new Int32Array(patterns.length);
    const roots = new Int32Array(patterns.length).fill(-1);
    return (pattern) => {
      if (roots[pattern] !== values.root) {
        const value = values.evaluate(pattern);
        cache[pattern] = value === 0 ? -1 : logarithm(value);
        roots[pattern] = values.root;
        values.cost += logarithmCost;
      }
      return cache[pattern];
    };
  };
  const tests = factors.map((factor) => {
    const valueCounts = factor.orbits.map((orbit) => countOrbitValues(orbit, family));
    // A logarithm modulo this gives the value of a pattern in any orbit of the factor.
    const modulus = valueCounts.reduce(lcm, 1);
    return { ...factor, valueCounts, getLog: logs.getOrInsertComputed(modulus, createCachedLog) };
  });

  // A value is in use if its entry equals `generation`, which avoids clearing the table per orbit.
  const lastUse = new Float64Array(Math.max(...logs.keys()));
  let generation = 0;
  const isValid = ({ orbits, valueCounts, getLog }: typeof tests[number]): boolean => {
    for (let o = 0; o < orbits.length; o++) {
      const [{ members, shifts }, valueCount] = [orbits[o], valueCounts[o]];
      const negatedRoot = valueCount - values.root % valueCount;
      generation++;
      for (let i = 0; i < members.length; i++) {
        const logarithm = getLog(members[i]);
        const value = (logarithm + shifts[i] * negatedRoot) % valueCount;
        values.cost += ENTRY_COST;
        if (logarithm < 0 || lastUse[value] === generation) return false;
        lastUse[value] = generation;
      }
    }
    return true;
  };

  let unit = 1 + 2 * seed % period;
  while (gcd(unit, period) !== 1) unit++;
  const baseExponent = field.multiplyExponents(field.unitCount / period, unit);
  for (let k = 1; k <= period; k += 2) {
    if (!isMinConjugate(k % period, period) || gcd(k, period) !== 1) continue;
    values.setRoot(field.multiplyExponents(baseExponent, k));
    values.cost = 20 * degree;
    for (const test of tests) {
      if (!isValid(test)) continue;
      const p = galoisField(degree).minimalPolynomial(field.power(values.root));
      yield { e: BigInt(test.e), p };
    }
    if (!spend(values.cost)) return;
  }
}
