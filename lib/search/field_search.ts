/** The seeded search for burst-correcting codes and locators over GF(2^k). */
import { type Element, type Field, validateBinaryField } from "../algebra/field.ts";
import { range } from "../algebra/integers.ts";
import { Random } from "../algebra/random.ts";
import { validateInteger, validateOptions } from "../validation/arguments.ts";
import { MAX_PROOF_COST, MAX_SYMBOLS } from "../validation/stored_limits.ts";
import type { CertificateCost } from "../component/component.ts";
import { FieldBurstCode, FieldLocatorCode } from "../codes/field_burst.ts";
import type { CyclicSymbolCode, SymbolBursts } from "../codes/field_burst.ts";
import { DegreeSearch, estimateExpectedCost } from "./degree_search.ts";
import { createSearchContext, SEARCH_KEYS } from "./search.ts";
import type { SearchContext, SearchOptions } from "./search.ts";

/** The cost of drawing a candidate and constructing its code. */
const CANDIDATE_COST = 3000;
/** Until a first generator is found, each degree gets the budget of this many complete proofs. */
const INITIAL_PROOF_COUNT = 12;

/** What a generator over a field must do. Lengths count symbols. */
export interface SymbolRequirement<T> {
  readonly field: Field<T>;
  readonly symbols: number;
  readonly burstLength: number;
  /** Whether it only has to locate a burst that is known up to a cyclic shift. */
  readonly locator: boolean;
}

export function createSymbolCode<T extends Element>(
  generator: readonly T[],
  { field, symbols, burstLength, locator }: SymbolRequirement<T>,
): CyclicSymbolCode<T> {
  const SymbolCode = locator ? FieldLocatorCode : FieldBurstCode;
  return new SymbolCode(field, { generator, symbols, burstLength });
}

/** The cost of one rank test, in the units of the binary certificates, fitted to timings. */
export function estimateOffsetCost(
  requirement: SymbolRequirement<Element>,
  degree: number,
): number {
  const { field, burstLength: b } = requirement;
  const productCost = field.degree <= 16 ? 12 : field.degree <= 30 ? 80 : 30 * field.degree;
  return 150 + productCost * degree * (1 + b * b / 2);
}

/** Whether a code with `degree` check symbols is within the limit on proof cost. */
export function isProvable(requirement: SymbolRequirement<Element>, degree: number): boolean {
  return requirement.symbols <= MAX_SYMBOLS &&
    requirement.symbols * estimateOffsetCost(requirement, degree) < MAX_PROOF_COST / 16;
}

/** The coefficients of a generator with as few check symbols as the budget finds. */
export function findSymbolGenerator<T extends Element>(
  requirement: SymbolRequirement<T>,
  context: SearchContext,
): T[] {
  const { field, symbols, burstLength, locator } = requirement;
  const q = 2 ** field.degree;
  const minDegree = locator ? burstLength : 2 * burstLength;
  // A random matrix with s more columns than rows is singular about once in q^s (q - 1).
  const estimateCollisions = (degree: number): number =>
    (symbols - burstLength) / q ** (degree - minDegree) / (q - 1);
  const task = `a ${locator ? "locator" : "generator"} over GF(2^${field.degree})`;
  const search = new DegreeSearch<T[]>(context, { task, symbolBits: field.degree });
  const estimateCost = (degree: number): CertificateCost => {
    return { setup: CANDIDATE_COST, scan: symbols * estimateOffsetCost(requirement, degree) };
  };
  const tryDegree = (degree: number, maxCost: number): boolean => {
    const random = new Random(context.seed, degree);
    const offsetCost = estimateOffsetCost(requirement, degree);
    for (const costLimit = search.spent + maxCost; search.spent < costLimit;) {
      const lowTerms = range(degree).map(() => field.element(random.bits(field.degree)));
      const generator = [...lowTerms, field.one];
      if (generator[0] === field.zero) continue;
      const failedOffset = createSymbolCode(generator, requirement).firstFailure();
      search.spend(CANDIDATE_COST + (failedOffset ?? symbols) * offsetCost);
      if (failedOffset === undefined) return search.recordResult(degree, generator);
    }
    return false;
  };

  let firstDegree = minDegree;
  while (estimateCollisions(firstDegree) > 1) firstDegree++;
  const probeDegree = (degree: number): boolean =>
    tryDegree(degree, INITIAL_PROOF_COUNT * estimateExpectedCost(estimateCost(degree), 1));
  const searchDegree = (degree: number): boolean => {
    const estimate = { collisions: estimateCollisions(degree), candidateCount: q ** degree };
    return tryDegree(degree, search.getAttemptBudget(estimateCost(degree), estimate));
  };
  return search.run(firstDegree, { probeDegree, searchDegree }, minDegree);
}

/** The options of `findFieldBurstCode` and `findFieldLocatorCode`. */
export interface FieldSearchOptions extends SearchOptions {
  /** The codeword length, in symbols. */
  readonly symbols: number;
  /** The burst length, in symbols. */
  readonly burstLength: number;
}

function findSymbolBursts<T extends Element>(
  field: Field<T>,
  options: FieldSearchOptions,
  locator: boolean,
): SymbolBursts<T> {
  validateBinaryField(field);
  validateOptions(options, ["symbols", "burstLength", ...SEARCH_KEYS]);
  const symbols = validateInteger("symbols", options.symbols, { max: MAX_SYMBOLS });
  const burstLength = validateInteger("burstLength", options.burstLength, { max: symbols });
  const requirement = { field, symbols, burstLength, locator };
  const minDegree = locator ? burstLength : 2 * burstLength;
  if (symbols * estimateOffsetCost(requirement, minDegree) > MAX_PROOF_COST) {
    const code = `a code with burstLength = ${burstLength} and symbols = ${symbols}`;
    throw new RangeError(`${code} would take too long to prove; reduce either`);
  }
  const generator = findSymbolGenerator(requirement, createSearchContext(options));
  return { symbols, burstLength, generator };
}

/**
 * The burst-correcting code over a field with the fewest checks that a seeded search finds.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { findFieldBurstCode, galoisField } from "@burstcodes/core/paper";
 *
 * // Symbols of 3 bits, so bits 7 and 11 lie in the adjacent symbols 2 and 3.
 * const code = findFieldBurstCode(galoisField(3), { symbols: 9, burstLength: 2 });
 * assertEquals(code.locate(code.syndromeAt([7, 11])), [7, 11]);
 * ```
 */
export function findFieldBurstCode<T extends Element>(
  field: Field<T>,
  options: FieldSearchOptions,
): FieldBurstCode<T> {
  return new FieldBurstCode(field, findSymbolBursts(field, options, false));
}

/**
 * The locator over a field with the fewest checks that a seeded search finds.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { findFieldLocatorCode, galoisField } from "@burstcodes/core/paper";
 *
 * // Two symbols of 3 bits: the positions are known modulo 6.
 * const code = findFieldLocatorCode(galoisField(3), { symbols: 9, burstLength: 2 });
 * assertEquals(code.locate(code.syndromeAt([7, 11]), [1, 5]), [7, 11]);
 * ```
 */
export function findFieldLocatorCode<T extends Element>(
  field: Field<T>,
  options: FieldSearchOptions,
): FieldLocatorCode<T> {
  return new FieldLocatorCode(field, findSymbolBursts(field, options, true));
}
