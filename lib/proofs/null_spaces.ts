/**
 * The certificate for two periods, whose cost is nearly independent of the length.
 *
 * Errors a and b, in windows d apart, have one syndrome when a + b x^d is a multiple of both
 * factors. For one factor those pairs (a, b) form a small linear space, a null space, which depends
 * only on d modulo its period. So the first factor's null spaces go into a hash table, the second's are
 * looked up in it, and the Chinese remainder theorem gives the d of each match.
 */
import { findPrimeFactors } from "../algebra/integers.ts";
import { degree } from "../algebra/polynomial.ts";
import { Int32Span } from "../algebra/span.ts";
import { type BitVector, getLowestSetBit } from "../algebra/bit_vector.ts";
import type {
  CertificateCost,
  CertificateResult,
  Collision,
  PeriodicFactor,
} from "../component/component.ts";
import { getStartRange, getWindowPositions } from "../error_models/error_sets.ts";
import type { WindowErrors } from "../error_models/error_sets.ts";
import { computeWindowCoordinates, createCrtSolver } from "../component/two_periods.ts";
import type { FactorPair } from "../component/two_periods.ts";

/** Null spaces with more pairs than these limits fall back to the rank certificate. */
const MAX_TABLE_PAIRS = 1 << 22;
const MAX_PROBE_COUNT = 1 << 27;
/** A larger table exceeds the CPU cache. */
const MAX_CACHED_PAIRS = 1 << 18;

export type FactorSize = { readonly degree: number; readonly period: number };

/** The number of pairs in a factor's null spaces. The second term counts equal errors in overlaps. */
function estimatePairCount({ degree, period }: FactorSize, cellCount: number): number {
  return period * 2 ** (2 * cellCount - degree) + 1.5 * 2 ** cellCount;
}

/** The cost to tabulate `first` and join `second`, fitted to timings; infinite beyond the limits. */
export function estimateJoinCost(
  [first, second]: readonly [FactorSize, FactorSize],
  cellCount: number,
): CertificateCost & { table: number } {
  const getSolveCost = ({ degree, period }: FactorSize): number =>
    period * (30 + 1.5 * cellCount * Math.min(cellCount, degree - cellCount));
  const tablePairCount = estimatePairCount(first, cellCount);
  const probeCount = estimatePairCount(second, cellCount) / 2;
  const cachePenalty = Math.min(4, Math.max(1, tablePairCount / MAX_CACHED_PAIRS));
  return {
    table: tablePairCount > MAX_TABLE_PAIRS
      ? Infinity
      : 40000 + 2 * getSolveCost(first) + 20 * cachePenalty * tablePairCount,
    setup: 30000 + 10 * second.period,
    scan: probeCount > MAX_PROBE_COUNT
      ? Infinity
      : getSolveCost(second) / 2 + cachePenalty * (6 * probeCount + 40 * 2 ** cellCount),
  };
}

/** The null spaces of one factor. `solve` writes a basis to `firstErrors` and `secondErrors`. */
class NullSpaces {
  /** The errors in the window at 0, and the colliding errors in the window at the offset. */
  readonly firstErrors: BitVector;
  readonly secondErrors: BitVector;
  readonly #coordinates: BitVector;
  readonly #cells: BitVector;

  constructor(factor: PeriodicFactor, window: readonly number[]) {
    this.#coordinates = computeWindowCoordinates(factor, window);
    this.#cells = Int32Array.from(window, (k) => k % factor.period);
    this.firstErrors = new Int32Array(window.length);
    this.secondErrors = new Int32Array(window.length);
  }

  /** Eliminates the coordinates outside the first window, and returns the null space's dimension. */
  solve(offset: number): number {
    const { firstErrors, secondErrors } = this;
    const [cellCount, period] = [firstErrors.length, this.#coordinates.length];
    for (let i = 0; i < cellCount; i++) {
      const k = offset + this.#cells[i];
      firstErrors[i] = this.#coordinates[k < period ? k : k - period];
      secondErrors[i] = 1 << i;
    }
    let dimension = 0;
    for (let i = 0; i < cellCount; i++) {
      const a = firstErrors[i], b = secondErrors[i];
      if (a >>> cellCount === 0) {
        firstErrors[dimension] = a;
        secondErrors[dimension++] = b;
        continue;
      }
      for (let j = i + 1, pivot = Math.clz32(a); j < cellCount; j++) {
        const mask = firstErrors[j] << pivot >> 31;
        firstErrors[j] ^= a & mask;
        secondErrors[j] ^= b & mask;
      }
    }
    return dimension;
  }

  /**
   * Whether an error has the syndrome of its own shift only at multiples of the period n. Any other
   * such shift would make n / p one too, for some prime p, so only those are tested.
   */
  distinguishesShifts(): boolean {
    const coordinates = this.#coordinates, period = coordinates.length;
    return findPrimeFactors(BigInt(period)).map(Number).every((prime) => {
      const [differenceSpan, shift] = [new Int32Span(), period / prime];
      return this.#cells.every((k) =>
        differenceSpan.add(coordinates[k] ^ coordinates[(k + shift) % period])
      );
    });
  }
}

function hashPair(a: number, b: number): number {
  return Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) | 0;
}

/** The Bloom filter mask for `hash`: up to three bits of an int32. */
function getFilterMask(hash: number): number {
  const mixed = Math.imul(hash ^ hash >>> 15, 0x2c1b3c6d);
  return 1 << (mixed >>> 27) | 1 << (mixed >>> 22) | 1 << (mixed >>> 17);
}

/** Whether the error a at 0 is the error b at `offset`. */
function isSameError(window: readonly number[], a: number, b: number, offset: number): boolean {
  for (; a !== 0 && b !== 0; a &= a - 1, b &= b - 1) {
    if (window[getLowestSetBit(a)] !== window[getLowestSetBit(b)] + offset) return false;
  }
  return a === b;
}

/** The window subsets `a` at 0 and `b` at `offset`, as bit masks. */
type Match = { a: number; b: number; offset: number };

/** Two distinct errors with equal syndromes, translated into the codeword, if both fit in it. */
function toCollision(errors: WindowErrors, { a, b, offset }: Match): Collision | undefined {
  const { window, length, overhang } = errors;
  const [setA, setB] = [getWindowPositions(window, a, 0), getWindowPositions(window, b, offset)];
  const differences = [[setA, setB], [setB, setA]].map(([x, y]) => x.filter((k) => !y.includes(k)));
  const origin = overhang ? Math.min(...differences.flat()) : Math.min(0, offset);
  const [first, second] = differences.map((positions) => positions.map((k) => k - origin));
  return Math.max(...first, ...second) < length ? [first, second] : undefined;
}

/** Returns the collision, if any, for a match of a table `entry` at the other factor's `residue`. */
type MatchTest = (entry: number, residue: number) => Collision | undefined;

/** A hash table of one factor's null spaces, to be joined with those of many other factors. */
export class NullSpaceTable {
  readonly #errors: WindowErrors;
  readonly #period: number;
  /** Four int32s each: a, b, the offset, and the index of the bucket's previous entry. */
  readonly #entries: BitVector;
  /** The index of each bucket's last entry. Entries start at 4, so that 0 ends a chain. */
  readonly #buckets: BitVector;
  /** A Bloom filter that rejects most probes, with one int32 per two buckets. */
  readonly #filter: BitVector;
  /** The filter without the entries that pair an error with itself, where two windows overlap. */
  readonly #unequalFilter: BitVector;
  /** The right shift from a hash to a bucket index. */
  readonly #shift: number;

  /** The table of a factor that detects the window, unless it would be too large. */
  static create(factor: PeriodicFactor, errors: WindowErrors): NullSpaceTable | undefined {
    const spaces = new NullSpaces(factor, errors.window);
    let entryCount = 0;
    for (let d = 0; d < factor.period; d++) entryCount += 2 ** spaces.solve(d) - 1;
    if (entryCount > MAX_TABLE_PAIRS) return undefined;
    return new NullSpaceTable(spaces, errors, entryCount, factor.period);
  }

  private constructor(spaces: NullSpaces, errors: WindowErrors, count: number, period: number) {
    this.#errors = errors;
    this.#period = period;
    const shift = this.#shift = Math.clz32(count | 15) + 1;
    const entries = this.#entries = new Int32Array(4 * count + 4);
    const buckets = this.#buckets = new Int32Array(2 ** (32 - shift));
    const filter = this.#filter = new Int32Array(buckets.length / 2);
    const unequalFilter = this.#unequalFilter = new Int32Array(filter.length);
    const { firstErrors, secondErrors } = spaces;
    const { window } = errors;
    for (let offset = 0, index = 4; offset < period; offset++) {
      // A Gray code reaches every member of the null space by adding one basis vector at a time.
      for (let i = 1, end = 1 << spaces.solve(offset), a = 0, b = 0; i < end; i++, index += 4) {
        entries[index] = a ^= firstErrors[getLowestSetBit(i)];
        entries[index + 1] = b ^= secondErrors[getLowestSetBit(i)];
        entries[index + 2] = offset;
        const hash = hashPair(a, b), bucket = hash >>> shift;
        entries[index + 3] = buckets[bucket];
        buckets[bucket] = index;
        filter[bucket >> 1] |= getFilterMask(hash);
        const distance = window[getLowestSetBit(a)] - window[getLowestSetBit(b)];
        const isEqual = Math.abs(distance - offset) % period === 0 &&
          isSameError(window, a, b, distance);
        if (!isEqual) unequalFilter[bucket >> 1] |= getFilterMask(hash);
      }
    }
  }

  /**
   * Certifies the product with `factor`, which must detect the window and have a coprime period.
   * Returns `undefined` if the null spaces of `factor` are too large.
   */
  join(factor: PeriodicFactor): CertificateResult | undefined {
    const spaces = new NullSpaces(factor, this.#errors.window);
    const testMatch = this.#createMatchTest(factor.period);
    // Most matches would come from entries that pair an error with itself. If `factor` distinguishes
    // shifts, such a match is the error and its shift by a multiple of both periods. That is no
    // collision if the length is at most their product.
    const skipsEqual = this.#period * factor.period >= this.#errors.length &&
      spaces.distinguishesShifts();
    const filter = skipsEqual ? this.#unequalFilter : this.#filter;
    // Swapping the errors negates their offset, so half of the residues suffice.
    const midpoint = factor.period >> 1;
    for (let residue = midpoint, probeCount = 0; residue >= 0; residue--) {
      const size = 1 << spaces.solve(residue);
      if ((probeCount += size) > MAX_PROBE_COUNT) return undefined;
      const collision = this.#probeSpace(spaces, { size, residue, filter }, testMatch);
      if (collision) return { collision: () => collision, progress: 1 - residue / (midpoint + 1) };
    }
    return { progress: 1 };
  }

  /** Looks up every member of one null space. */
  #probeSpace(
    { firstErrors, secondErrors }: NullSpaces,
    { size, residue, filter }: { size: number; residue: number; filter: BitVector },
    testMatch: MatchTest,
  ): Collision | undefined {
    const entries = this.#entries, shift = this.#shift;
    for (let i = 1, a = 0, b = 0; i < size; i++) {
      const vector = getLowestSetBit(i);
      const hash = hashPair(a ^= firstErrors[vector], b ^= secondErrors[vector]);
      const bucket = hash >>> shift;
      if ((getFilterMask(hash) & ~filter[bucket >> 1]) !== 0) continue;
      for (let index = this.#buckets[bucket]; index !== 0; index = entries[index + 3]) {
        const collision = entries[index] === a && entries[index + 1] === b &&
          testMatch(index, residue);
        if (collision) return collision;
      }
    }
    return undefined;
  }

  /** The returned function tests every offset in range that has both residues of a match. */
  #createMatchTest(period: number): MatchTest {
    const [errors, entries] = [this.#errors, this.#entries];
    const solveCrt = createCrtSolver(this.#period, period);
    const combinedPeriod = this.#period * period;
    const [first, last] = getStartRange(errors);
    const maxOffset = last - first;
    return (index, residue) => {
      const a = entries[index], b = entries[index + 1];
      let offset = solveCrt(entries[index + 2], residue);
      offset -= combinedPeriod * Math.floor((offset + maxOffset) / combinedPeriod);
      for (; offset <= maxOffset; offset += combinedPeriod) {
        if (isSameError(errors.window, a, b, offset)) continue;
        const collision = toCollision(errors, { a, b, offset });
        if (collision) return collision;
      }
      return undefined;
    };
  }
}

/** Certifies the product of `pair`, unless the estimated cost reaches `maxCost`. */
export function certifyPair(
  pair: FactorPair,
  errors: WindowErrors,
  maxCost = Infinity,
): CertificateResult | undefined {
  const estimateCost = (order: FactorPair): number => {
    const [first, second] = order.map((f) => ({ ...f, degree: degree(f.generator) }));
    const { table, setup, scan } = estimateJoinCost([first, second], errors.window.length);
    return table + setup + scan;
  };
  const swapped: FactorPair = [pair[1], pair[0]];
  const order = estimateCost(swapped) < estimateCost(pair) ? swapped : pair;
  if (!(estimateCost(order) < maxCost)) return undefined;
  return NullSpaceTable.create(order[0], errors)?.join(order[1]);
}
