/**
 * Every small generator against brute force: at every short length, and on both sides of the length
 * where it starts to fail. Certificate bugs appear at that boundary, which random samples rarely reach.
 */
import { assert, assertEquals } from "@std/assert";
import { longestBurst } from "../../lib/mod.ts";
import {
  BurstCode,
  bursts,
  type ErrorSet,
  FieldBurstCode,
  FieldLocatorCode,
  galoisField,
  LocatorCode,
} from "../../lib/paper.ts";
import {
  hasDistinctSyndromes,
  listAllCells,
  listGenerators,
  listPowersOfX,
  listWordErrors,
} from "../oracle.ts";

/** Every generator is tried at every length up to this. */
const MAX_SHORT_LENGTH = 16;
const MAX_LENGTH = 140;
const COLUMNS = new Map(
  listGenerators(1, 8).map((g) => [g, listPowersOfX(g, MAX_LENGTH).map(Number)]),
);

const createWindowFamily =
  (window: number[], { step = 1, overhang = false } = {}) => (length: number) => {
    const lastStart = length - window.at(-1)! - 1;
    return lastStart >= 0 && lastStart % step === 0
      ? { length, window, step, overhang }
      : undefined;
  };
const createPatternFamily = (...patterns: number[][]) => (length: number) =>
  patterns.every((pattern) => pattern.at(-1)! < length) ? { length, patterns } : undefined;

/** A name, the errors at each length that they fit, and the periods of the locators to try. */
const FAMILIES: [string, (length: number) => ErrorSet | undefined, number[]][] = [
  ["single errors", createWindowFamily([0]), []],
  ["bursts of 2", createWindowFamily([0, 1]), [2, 3]],
  ["bursts of 3", createWindowFamily([0, 1, 2]), [3]],
  ["bursts of 4 at every other position", createWindowFamily([0, 1, 2, 3], { step: 2 }), [4]],
  ["a window with a gap", createWindowFamily([0, 1, 5, 6]), [7]],
  ["an uneven window", createWindowFamily([0, 2, 3]), []],
  ["a window that overhangs", createWindowFamily([0, 1, 4], { overhang: true }), [5]],
  ["a wide window that overhangs", createWindowFamily([0, 7], { overhang: true }), []],
  ["one pattern", createPatternFamily([0]), []],
  ["a pattern that can be a codeword", createPatternFamily([0, 2, 3]), []],
  ["low-weight bursts of 3", createPatternFamily([0], [0, 1], [0, 2]), [3, 4]],
  ["patterns without their subsets", createPatternFamily([0, 3], [0, 1, 2], [0, 2, 6]), [7]],
];

function checkAllGenerators(getErrors: (length: number) => ErrorSet | undefined, period?: number) {
  const outcomes = new Set<boolean>();
  const errorSets = Array.from({ length: MAX_LENGTH }, (_, i) => getErrors(i + 1) ?? []).flat();
  const errorLists = new Map<ErrorSet, number[][]>();
  const listErrors = (errors: ErrorSet) =>
    errorLists.get(errors) ?? errorLists.set(errors, listWordErrors(errors)).get(errors)!;
  const errorKeys = new Map<ErrorSet, Set<string>>();
  // The residues add parity checks, so a locator starts to fail at a lower degree.
  for (const generator of listGenerators(1, period ? 5 : 8)) {
    const powers = COLUMNS.get(generator)!;
    // A locator receives the residues, which act as additional rows of its matrix.
    const columns = period ? powers.map((c, k) => c << period | 1 << k % period) : powers;
    const firstInvalid = errorSets.findIndex((errors) =>
      errors.length > MAX_SHORT_LENGTH && !hasDistinctSyndromes(columns, listErrors(errors))
    );
    const threshold = firstInvalid < 0 ? errorSets.length - 1 : firstInvalid;
    for (const errors of errorSets.filter((e, i) =>
      e.length <= MAX_SHORT_LENGTH || i === threshold || i === threshold - 1
    )) {
      const [{ length }, allErrors] = [errors, listErrors(errors)];
      if (!errorKeys.has(errors)) errorKeys.set(errors, new Set(["", ...allErrors.map(String)]));
      const correctable = errorKeys.get(errors)!;
      const code = period
        ? new LocatorCode(generator, errors, period)
        : new BurstCode(generator, errors);
      const collision = code.findCollision();
      const context = `0x${generator.toString(16)} at length ${length}`;
      assertEquals(!collision, hasDistinctSyndromes(columns, allErrors), context);
      outcomes.add(!collision);
      if (collision) {
        const [a, b] = collision;
        assert(
          String(a) !== String(b) && correctable.has(String(a)) && correctable.has(String(b)),
          context,
        );
        assertEquals([...a, ...b].reduce((total, k) => total ^ columns[k], 0), 0, context);
      } else if (length <= MAX_SHORT_LENGTH) {
        const lastError = allErrors.at(-1)!;
        const residues = lastError.map((k) => k % (period ?? 1));
        assertEquals(code.locate(code.syndromeAt(lastError), residues), lastError, context);
      }
    }
  }
  assertEquals(outcomes.size, 2);
}

for (const [name, getErrors, periods] of FAMILIES) {
  Deno.test(`BurstCode.findCollision matches brute force for ${name}`, () =>
    checkAllGenerators(getErrors));
  for (const period of periods) {
    Deno.test(`LocatorCode.findCollision matches brute force modulo ${period} for ${name}`, () =>
      checkAllGenerators(getErrors, period));
  }
}

Deno.test("longestBurst matches brute force on every small generator", () => {
  for (let length = 9; length <= MAX_SHORT_LENGTH; length++) {
    const lists = [1, 2, 3, 4, 5].map((b) => listWordErrors(bursts(b, { length })));
    for (const [generator, columns] of COLUMNS) {
      assertEquals(
        longestBurst(generator, length),
        lists.findIndex((allErrors) => !hasDistinctSyndromes(columns, allErrors)),
      );
    }
  }
});

/** The columns x^i modulo a generator over GF(4), for each of the two bits of symbol i. */
function computeGf4Columns(generator: number[], symbols: number) {
  const PRODUCTS = [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]];
  const columns: number[] = [];
  let power: number[] = generator.slice(1).map((_, j) => j === 0 ? 1 : 0);
  while (columns.length < 2 * symbols) {
    for (const bit of [1, 2]) columns.push(power.reduce((n, c) => 4 * n + PRODUCTS[bit][c], 0));
    power = power.map((_, j) => (power[j - 1] ?? 0) ^ PRODUCTS[power.at(-1)!][generator[j]]);
  }
  return columns;
}

Deno.test("findCollision over GF(4) matches brute force on every small generator", () => {
  const field = galoisField(2);
  const generators = [[4], [4, 4], [4, 4, 4], [4, 4, 4, 4]].flatMap(listAllCells)
    .filter(([constant]) => constant !== 0).map((lowTerms) => [...lowTerms, 1]);
  const outcomes = new Set<string>();
  for (const burstLength of [1, 2]) {
    const period = 2 * burstLength;
    for (let symbols = burstLength; symbols <= 9; symbols++) {
      const allErrors = listWordErrors(bursts(period, { length: 2 * symbols, step: 2 }));
      for (const generator of generators) {
        const columns = computeGf4Columns(generator, symbols);
        const withResidues = columns.map((column, k) => column << period | 1 << k % period);
        const expected = [
          hasDistinctSyndromes(columns, allErrors),
          hasDistinctSyndromes(withResidues, allErrors),
        ];
        const actual = [FieldBurstCode, FieldLocatorCode].map((CodeClass) =>
          !new CodeClass(field, { generator, symbols, burstLength }).findCollision()
        );
        assertEquals(actual, expected, `[${generator}] on ${symbols} symbols`);
        outcomes.add(String(actual));
      }
    }
  }
  assertEquals(outcomes.size, 3);
});
