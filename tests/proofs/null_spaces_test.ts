import { assert, assertEquals } from "@std/assert";
import { Modulus } from "../../lib/algebra/modulus.ts";
import { certifyPair, NullSpaceTable } from "../../lib/proofs/null_spaces.ts";
import { certifyWindow } from "../../lib/proofs/window_certificate.ts";
import { drawFactors, listFactorSets, listPairings } from "../../lib/search/period_candidates.ts";
import { getLog2PairCount } from "../../lib/proofs/certificate.ts";
import { PolynomialCode } from "../../lib/paper.ts";
import {
  computeRank,
  hasDistinctSyndromes,
  listGenerators,
  listPowersOfX,
  listWordErrors,
  multiplyBinary,
} from "../oracle.ts";

/** Every polynomial up to degree 8 with an odd period up to 21. */
const SMALL_FACTORS = listGenerators(1, 8)
  .map((generator) => ({ generator, period: listPowersOfX(generator, 22).indexOf(1n, 1) }))
  .filter(({ period }) => period > 0 && period % 2 === 1);

const POWERS = new Map(
  SMALL_FACTORS.map(({ generator: g }) => [g, listPowersOfX(g, 21 * 21 + 8).map(Number)]),
);

const areCoprime = (m: number, n: number): boolean => n === 0 ? m === 1 : areCoprime(n, m % n);

for (const window of [[0], [0, 1], [0, 3], [0, 1, 2], [0, 2, 7], [0, 1, 5, 6]]) {
  Deno.test(`NullSpaceTable.join matches brute force on every small pair, window ${window}`, () => {
    const extent = window.at(-1)! + 1;
    const factors = SMALL_FACTORS.filter(({ generator }) => {
      const columns = listPowersOfX(generator, extent);
      return computeRank(window.map((k) => columns[k])) === window.length;
    });
    const outcomes = new Set<boolean>();
    for (const overhang of [false, true]) {
      const errorLists = new Map<number, number[][]>();
      const thresholds = new Map<string, number>();
      const createErrorSet = (length: number) => ({ length, window, step: 1, overhang });
      const listErrors = (length: number) =>
        errorLists.get(length) ??
          errorLists.set(length, listWordErrors(createErrorSet(length))).get(length)!;
      for (const h of factors) {
        for (
          const t of factors.filter(({ period }) => period > 1 && areCoprime(period, h.period))
        ) {
          // Both factors may be multiples of x + 1; then the generator is their least common multiple.
          const maxLength = h.period * t.period + extent;
          const [low, high] = [h, t].map(({ generator }) => POWERS.get(generator)!);
          const columns = low.slice(0, maxLength).map((column, k) => column << 8 | high[k]);
          // Validity is monotonic in the length, so test both sides of the threshold, which is
          // independent of the order of the factors.
          const threshold = thresholds.get(`${t.generator} ${h.generator}`);
          let [validLength, invalidLength] = threshold
            ? [threshold - 1, threshold]
            : [extent - 1, maxLength];
          while (invalidLength - validLength > 1) {
            const middle = Math.min(2 * validLength + 1, (validLength + invalidLength) >> 1);
            if (hasDistinctSyndromes(columns, listErrors(middle))) validLength = middle;
            else invalidLength = middle;
          }
          thresholds.set(`${h.generator} ${t.generator}`, invalidLength);
          for (const length of [validLength, invalidLength, maxLength].filter((length) =>
            length >= extent
          )) {
            const collision = NullSpaceTable.create(h, createErrorSet(length))!.join(t)!
              .collision?.();
            assertEquals(
              !collision,
              length <= validLength,
              `${h.generator} ${t.generator} ${length}`,
            );
            outcomes.add(!collision);
            if (!collision) continue;
            assert(String(collision[0]) !== String(collision[1]));
            assertEquals(collision.flat().reduce((sum, k) => sum ^ columns[k], 0), 0);
            assert(collision.flat().every((k) => k >= 0 && k < length));
          }
        }
      }
    }
    assertEquals(outcomes.size, 2);
  });
}

const createBoxWindow = (rowCount: number, columnCount: number, width: number) =>
  Array.from(
    { length: rowCount * columnCount },
    (_, i) => width * Math.floor(i / columnCount) + i % columnCount,
  );

for (
  const [window, length, overhang] of [
    [createBoxWindow(3, 3, 700), 700 * 500, false],
    [createBoxWindow(4, 4, 300), 300 * 300, false],
    [createBoxWindow(2, 9, 260), 260 * 256, false],
    [[0, 999, 1000, 1001, 2000], 1000 * 1000, true],
    [[0, 1, 512, 513, 262_143], 512 * 512, true],
  ] as const
) {
  Deno.test(`certifyPair matches certifyWindow: ${window.length} cells of ${length}`, () => {
    const errors = { window, length, overhang, step: 1 };
    const pairBits = getLog2PairCount({ errors });
    const degree = Math.floor(pairBits);
    const outcomes = new Set<boolean>();
    const pairings = listPairings(listFactorSets(errors), { errors, degree, pairBits });
    for (const { sets } of pairings.slice(0, window.length > 9 ? 4 : 12)) {
      const [firstFactors, secondFactors] = sets.map((set, i) =>
        drawFactors(set, { window, count: [1, 3][i], seed: 1 }).generators
          .map((generator) => ({ generator, period: set.period }))
      );
      for (const [h, t] of firstFactors.flatMap((h) => secondFactors.map((t) => [h, t]))) {
        const generator = multiplyBinary(h.generator, t.generator);
        const collision = certifyPair([h, t], errors)!.collision?.();
        assertEquals(!collision, !certifyWindow(new Modulus(generator), errors).collision);
        outcomes.add(!collision);
        assertEquals(new PolynomialCode(generator, length).syndromeAt(collision?.flat() ?? []), 0n);
      }
    }
    assertEquals(outcomes.size, 2);
  });
}
