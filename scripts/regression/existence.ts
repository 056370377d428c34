/** Which components exist, and how many polyominoes there are: claims settled by counting. */
import published from "../../data/published_counts.json" with { type: "json" };
import { range } from "../../lib/algebra/integers.ts";
import { GROWTH_RATE } from "../../lib/analysis/formulas.ts";
import { countClusterPatterns, countPolyominoes, Random } from "../../lib/mod.ts";
import { assertClaim, assertSame, type Check } from "./check.ts";
import * as paper from "../../lib/paper.ts";

const ring = paper.binaryPolynomials;

/** A b-polynomial, a degree, and the number of primitive p that complete it. */
const OPTIMUM: [e: bigint, m: number, count: number][] = [
  [0x7n, 4, 2],
  [0x7n, 6, 4],
  [0x7n, 8, 10],
  [0x9n, 6, 0],
  [0x9n, 8, 0],
  [0x9n, 10, 10],
  [0x9n, 12, 26],
  [0x17n, 15, 1],
  [0x1fn, 8, 0],
  [0x1fn, 12, 0],
  [0x1fn, 16, 8],
  [0x7fn, 9, 0],
  [0x7fn, 12, 0],
  [0x7fn, 15, 0],
  [0x7fn, 18, 0],
  [0x1ffn, 12, 0],
  [0x1ffn, 18, 0],
];

/**
 * Whether a primitive p completes e = 1 + x + ... + x^(b-1) to an optimum code, without a scan of
 * all offsets. Modulo p each burst is some x^t, and e sees only t modulo b, which a power of the
 * burst reveals. Two bursts collide exactly if they agree modulo e once each is shifted back by t.
 */
function completesAllOnes(b: number, p: bigint): boolean {
  const multiply = ring.multiplierModulo(p);
  const digits = [...((2n ** BigInt(ring.degree(p)) - 1n) / BigInt(b)).toString(2)];
  const projectToSubgroup = (f: bigint): bigint =>
    digits.reduce((power, digit) => multiply(multiply(power, power), digit === "1" ? f : 1n), 1n);
  const shifts = range(b).map((t) => projectToSubgroup(1n << BigInt(t)));
  const seen = new Set<bigint>();
  for (let burst = 1n; burst < 1n << BigInt(b); burst += 2n) {
    const back = burst << BigInt(b - shifts.indexOf(projectToSubgroup(burst)));
    const signature = ring.divide(back, paper.allOnesPolynomial(b)).remainder;
    if (seen.has(signature)) return false;
    seen.add(signature);
  }
  return true;
}

/** Samples seeded primitive polynomials of degree 30, which are too many to enumerate. */
function sampleOptimum(b: number, trialCount: number): string {
  // Validates `completesAllOnes` against the certificate at degree 16.
  const matches = [...ring.monic(16)].filter((p) => ring.isPrimitive(p) && completesAllOnes(5, p));
  assertSame(matches, [...paper.optimumCodes(0x1fn, { m: 16 })].map(({ p }) => p));
  const random = new Random(b);
  let matchCount = 0;
  for (let attemptCount = 0; attemptCount < trialCount;) {
    const p = 1n << 30n | random.bits(30) | 1n;
    if (!ring.isPrimitive(p)) continue;
    attemptCount++;
    if (completesAllOnes(b, p)) matchCount++;
  }
  return `${assertSame(matchCount, 0)} in ${trialCount} tries`;
}

function checkCounts(
  name: string,
  count: (cells: number) => number,
  { known, maxCells }: { known: number[]; maxCells: number },
): string {
  assertSame(range(maxCells).map((i) => count(i + 1)), known.slice(0, maxCells));
  return `${known[maxCells - 1]} ${name} of ${maxCells} cells`;
}

export const EXISTENCE_CHECKS: Check[] = [
  ...OPTIMUM.map(([e, m, count]) => ({
    name: `optimum codes with e = 0x${e.toString(16)}, m = ${m}`,
    long: m > 16,
    run: () => assertSame([...paper.optimumCodes(e, { m })].length, count),
  })),
  {
    name: "an optimum code with e = 0x1f, m = 20",
    run(): string {
      const [code] = paper.optimumCodes(0x1fn, { m: 20 });
      assertClaim(code, "an optimum code exists");
      return `p = 0x${code.p.toString(16)}`;
    },
  },
  ...[7, 9].map((b) => ({
    name: `optimum codes for bursts of ${b}, m = 30`,
    long: true,
    run: () => sampleOptimum(b, 15_000),
  })),
  {
    name: "primitive polynomials of degree 10 that locate bursts of 5",
    run(): string {
      const primitive = [...ring.monic(10)].filter((p) => ring.isPrimitive(p));
      const errors = paper.bursts(5, { length: 1023 });
      const locators = primitive.filter((p) => !new paper.LocatorCode(p, errors).findCollision());
      assertClaim(locators.length < primitive.length, "being primitive is not enough");
      return `${locators.length} of ${primitive.length}`;
    },
  },
  {
    name: "polyominoes",
    run: () =>
      checkCounts("polyominoes", countPolyominoes, {
        known: published.polyominoes.counts,
        maxCells: 16,
      }),
  },
  ...[8, 10].map((maxCells) => ({
    name: `cluster patterns up to ${maxCells} cells`,
    long: maxCells > 8,
    run: () =>
      checkCounts("patterns", countClusterPatterns, {
        known: published.clusterPatterns.counts,
        maxCells,
      }),
  })),
  {
    name: "polyominoes are far fewer than Theorem 9 assumes",
    run(): string {
      const maxRatio = Math.max(
        ...published.polyominoes.counts.map((count, i) => count / GROWTH_RATE ** (i + 1)),
      );
      assertClaim(maxRatio < 0.3, "every count is below 0.3 of the growth rate's power");
      return `at most ${maxRatio.toFixed(2)} of ${GROWTH_RATE}^b`;
    },
  },
  {
    name: "the first b at which N_2(b) passes Theorem 9's figure",
    run: () =>
      assertSame(
        1 +
          published.clusterPatterns.counts.findIndex((count, i) => count > GROWTH_RATE ** (i + 1)),
        10,
      ),
  },
];
