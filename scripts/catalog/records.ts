/** The searches that produce the catalog's records. */
import { range } from "../../lib/algebra/integers.ts";
import { Modulus } from "../../lib/algebra/modulus.ts";
import { degree, toHex } from "../../lib/algebra/polynomial.ts";
import { bursts } from "../../lib/error_models/error_sets.ts";
import { searchByOrbits } from "../../lib/search/orbits/orbit_search.ts";
import { createSearchContext } from "../../lib/search/search.ts";
import type { CodeDescription } from "../../lib/design/code.ts";
import { createDescription } from "../../lib/design/description.ts";
import { type BurstRecord, STORED_RECORDS } from "../../lib/design/catalog.ts";
import { parseCodeSpec } from "../../lib/error_models/code_spec.ts";
import { MAX_COLUMN_BITS, MAX_TABLED_CELLS } from "../../lib/validation/stored_limits.ts";
import { lengthenCode } from "./lengthen.ts";
import { findLongestCode } from "./longest.ts";
import type { Search } from "./search.ts";

const MAX_BURST_LENGTH = 12;
/**
 * Trying every generator of degree r for bursts of b takes about 4^(r - b) steps, so r - b sets the
 * cost: up to a minute at 16, and a quarter of a second at 13.
 */
const MAX_SEARCH_EXPONENT = 16;
const MAX_SAMPLED_EXPONENT = 13;
/** Beyond that, orbits give cyclic codes of 2^m - 1 positions for bursts with few patterns. */
const ORBIT_SEARCH = { bursts: [2, 9], degrees: [17, 28], sampledDegree: 18, effort: 2 };

/** The lookup budget for lengthening a record, which takes from one to tens of seconds. */
const COLUMN_SEARCH = { minBudget: 1e8, budgetPerPattern: 2 ** 21, sampledBurst: 7 };

function listRange([first, last]: readonly number[]): number[] {
  return range(last - first + 1).map((i) => first + i);
}

function createExhaustiveSearch(burstLength: number, checkBits: number): Search<BurstRecord> {
  return {
    name: `record for bursts of ${burstLength} with ${checkBits} check bits`,
    isSampled: checkBits - burstLength <= MAX_SAMPLED_EXPONENT,
    ownsEntry: (record) =>
      record.search === "exhaustive" && record.burstLength === burstLength &&
      record.checkBits === checkBits,
    run(): BurstRecord {
      const { length, generator } = findLongestCode(burstLength, checkBits);
      return {
        burstLength,
        checkBits,
        length,
        generator: toHex(BigInt(generator)),
        search: "exhaustive",
      };
    },
  };
}

function createColumnSearch(
  { burstLength, checkBits, length, generator }: BurstRecord,
): Search<BurstRecord> {
  return {
    name: `record by columns for bursts of ${burstLength} with ${checkBits} check bits`,
    isSampled: burstLength === COLUMN_SEARCH.sampledBurst && checkBits === 2 * burstLength,
    mayFail: true,
    ownsEntry: (record) =>
      record.search === "columns" && record.burstLength === burstLength &&
      record.checkBits === checkBits,
    run(): BurstRecord | undefined {
      const initialColumns = new Modulus(BigInt(generator!)).powers(range(length)).map(([column]) =>
        column
      );
      const { minBudget, budgetPerPattern } = COLUMN_SEARCH;
      const budget = Math.max(minBudget, budgetPerPattern * 2 ** (burstLength - 1));
      const lengthenedColumns = lengthenCode(initialColumns, { burstLength, checkBits, budget });
      if (lengthenedColumns.length === length) return undefined;
      const columns = lengthenedColumns.map((column) => toHex(BigInt(column)));
      return {
        burstLength,
        checkBits,
        length: lengthenedColumns.length,
        search: "columns",
        columns,
      };
    },
  };
}

/**
 * Whether unconstrained columns could lengthen a record within the limits of `tabled`. A new column
 * adds 2^(b-1) syndromes. If c of them collide on average, about 2^r e^(-c) columns are valid.
 */
function canLengthen({ burstLength: b, checkBits: r, length, search }: BurstRecord): boolean {
  const meanCollisions = (length - b) * 4 ** (b - 1) / 2 ** r;
  const isFullLength = length === 2 ** (r - b + 1) - 1;
  return search === "exhaustive" && !isFullLength && length < MAX_TABLED_CELLS &&
    r <= MAX_COLUMN_BITS &&
    r * Math.LN2 - meanCollisions > -3;
}

function createOrbitSearch(burstLength: number, m: number): Search<BurstRecord> {
  const length = 2 ** m - 1;
  return {
    name: `record by orbits for bursts of ${burstLength} in ${length}`,
    isSampled: m === ORBIT_SEARCH.sampledDegree,
    ownsEntry: (record) =>
      record.search === "orbits" && record.burstLength === burstLength && record.length === length,
    run(): BurstRecord {
      // Most generators of degree 2b + m are valid.
      const degreeLimit = { below: 2 * burstLength + m + 1 };
      const errors = bursts(burstLength, { length });
      const polynomial = searchByOrbits(
        errors,
        degreeLimit,
        createSearchContext({ effort: ORBIT_SEARCH.effort }),
      )!;
      const [checkBits, generator] = [degree(polynomial), toHex(polynomial)];
      return { burstLength, checkBits, length, generator, search: "orbits" };
    },
  };
}

export const RECORD_SEARCHES: Search<BurstRecord>[] = listRange([1, MAX_BURST_LENGTH]).flatMap((
  b,
) => [
  ...listRange([2 * b, b + MAX_SEARCH_EXPONENT]).map((checkBits) =>
    createExhaustiveSearch(b, checkBits)
  ),
  ...STORED_RECORDS.filter((record) => record.burstLength === b && canLengthen(record)).map(
    createColumnSearch,
  ),
  ...listRange(ORBIT_SEARCH.bursts).includes(b)
    ? listRange(ORBIT_SEARCH.degrees).map((m) => createOrbitSearch(b, m))
    : [],
]);

export function describeRecord(
  { burstLength, length, generator, columns }: BurstRecord,
): CodeDescription {
  const spec = parseCodeSpec({ size: [length], cluster: `box:${burstLength}` });
  return columns
    ? createDescription(spec, "tabled", { columns })
    : createDescription(spec, "folded", { generator: generator!, proof: "window" });
}
