import { assert, assertEquals } from "@std/assert";
import { lightBursts } from "../../lib/error_models/error_sets.ts";
import { searchByOrbits } from "../../lib/search/orbits/orbit_search.ts";
import { listOrbits, listSmallFactors } from "../../lib/search/orbits/orbits.ts";
import { findValidPairs } from "../../lib/search/orbits/pairs.ts";
import { createSearchContext } from "../../lib/search/search.ts";
import { binaryPolynomials, BurstCode, bursts } from "../../lib/paper.ts";
import { areDistinct, listPowersOfX, xorAll } from "../oracle.ts";

const getDegree = (g: number) => g.toString(2).length - 1;
/** The polynomials of a degree with constant term 1. */
const listOddPolynomials = (d: number) =>
  d === 0 ? [1] : Array.from({ length: 2 ** (d - 1) }, (_, i) => 2 ** d + 2 * i + 1);

function multiplyByX(value: number, g: number) {
  return Math.min(2 * value, 2 * value ^ g);
}

function computeResidue(pattern: readonly number[], g: number) {
  let value = 0;
  for (let k = pattern.at(-1)!; k >= 0; k--) {
    value = multiplyByX(value, g) ^ (pattern.includes(k) && g > 1 ? 1 : 0);
  }
  return value;
}

/** Whether all shifts of all patterns have distinct residues modulo e and p, nonzero modulo p. */
function isValidPair(patterns: readonly (readonly number[])[], e: number, p: number) {
  const seenResidues = new Set<number>();
  return patterns.every((pattern) => {
    let [a, b] = [computeResidue(pattern, e), computeResidue(pattern, p)];
    if (b === 0 || seenResidues.has(a << 12 | b)) return false;
    for (; !seenResidues.has(a << 12 | b); a = multiplyByX(a, e), b = multiplyByX(b, p)) {
      seenResidues.add(a << 12 | b);
    }
    return true;
  });
}

Deno.test("findValidPairs matches brute force on every small e and p", () => {
  const smallFactors = [0, 1, 2, 3, 4, 5].flatMap(listOddPolynomials);
  const irreduciblesByPeriod = Map.groupBy(
    [1, 2, 3, 4, 5, 6, 7, 8].flatMap(listOddPolynomials)
      .filter((p) => binaryPolynomials.isIrreducible(BigInt(p))),
    (p) => Number(binaryPolynomials.period(BigInt(p))),
  );
  for (
    const patterns of [
      lightBursts(3, { length: 9, weight: 3 }).patterns,
      lightBursts(4, { length: 9, weight: 4 }).patterns,
      [[0], [0, 1], [0, 11], [0, 1, 11], [0, 10, 11], [0, 2, 3, 23]],
    ]
  ) {
    const factors = smallFactors.map((e) => ({ e, orbits: listOrbits(e, patterns) }));
    let validCount = 0;
    for (const [period, irreducibles] of irreduciblesByPeriod) {
      const family = { period, degree: getDegree(irreducibles[0]), patterns, factors };
      const actual = [...findValidPairs(family, { seed: period % 3, spend: () => true })];
      const expected = irreducibles.flatMap((p) =>
        smallFactors.filter((e) => isValidPair(patterns, e, p)).map((e) => `${e} ${p}`)
      );
      assertEquals(
        actual.map(({ e, p }) => `${e} ${p}`).sort(),
        expected.sort(),
        `period ${period}`,
      );
      validCount += actual.length;
    }
    assert(validCount > 50, `only ${validCount} pairs pass`);
  }
});

Deno.test("findValidPairs matches the certificate in a field without a logarithm table", () => {
  // Each period divides 2^degree - 1, and is a multiple of the period of e.
  for (const [degree, period, e, b] of [[24, 10845, 7, 8], [28, 27305, 3, 9], [23, 178481, 3, 5]]) {
    const listValidGenerators = (patterns: readonly (readonly number[])[]) => {
      const family = {
        degree,
        period,
        patterns,
        factors: [{ e, orbits: listOrbits(e, patterns) }],
      };
      let attemptCount = 0;
      const pairs = findValidPairs(family, { seed: 0, spend: () => ++attemptCount < 40 });
      return Array.from(pairs, ({ e, p }) => binaryPolynomials.multiply(e, p));
    };
    // A single pattern has no collision, so it lists every generator that is tried.
    const validGenerators = listValidGenerators([[0]])
      .filter((g) => !new BurstCode(g, bursts(b, { length: period })).findCollision());
    assert(
      validGenerators.length > 0 && validGenerators.length < 40,
      `${validGenerators.length} generators are good`,
    );
    assertEquals(
      listValidGenerators(lightBursts(b, { length: period, weight: b }).patterns),
      validGenerators,
    );
  }
});

Deno.test("listSmallFactors lists the divisors of (x + 1)(x^N + 1)", () => {
  for (const [degree, period] of [[1, 7], [2, 7], [4, 15], [6, 63], [7, 21], [5, 23]]) {
    const multiple = binaryPolynomials.multiply(3n, 1n << BigInt(period) | 1n);
    assertEquals(
      listSmallFactors(degree, period),
      listOddPolynomials(degree).filter((e) => binaryPolynomials.divides(BigInt(e), multiple)),
    );
  }
});

Deno.test("searchByOrbits finds the Golay, Zetterberg and optimum codes", () => {
  // Golay's code, three of Zetterberg's, and two of the paper's optimum codes.
  for (
    const [length, burstLength, weight, checkBits] of [
      [23, 23, 3, 11],
      [17, 17, 2, 8],
      [65, 65, 2, 12],
      [257, 257, 2, 16],
      [511, 4, 4, 12],
      [1023, 3, 3, 12],
    ]
  ) {
    const errors = lightBursts(burstLength, { length, weight });
    const generator = searchByOrbits(
      errors,
      { below: checkBits + 2 },
      createSearchContext({ effort: 0.05 }),
    )!;
    assertEquals(binaryPolynomials.degree(generator), checkBits);
    const columns = listPowersOfX(generator, length);
    const syndromes = errors.patterns.flatMap((pattern) =>
      columns.slice(pattern.at(-1)).map((_, start) =>
        xorAll(pattern.map((k) => columns[start + k]))
      )
    );
    assert(areDistinct(syndromes), `${length}`);
  }
});

Deno.test("searchByOrbits returns only generators that are valid at the requested length", () => {
  // Around 2^m - 1, where a single error first collides with its own shift.
  for (const length of [62, 63, 64, 65, 66, 255, 256, 257, 1024, 1025]) {
    for (const b of [1, 2, 3, 4]) {
      const errors = bursts(b, { length });
      const below = 2 * b + Math.ceil(Math.log2(length)) + 2;
      const generator = searchByOrbits(errors, { below }, createSearchContext({ effort: 0.01 }));
      assert(generator, `bursts of ${b} in ${length}`);
      assertEquals(new BurstCode(generator, errors).findCollision(), undefined);
    }
  }
});
