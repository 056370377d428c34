/**
 * The decoder for two periods. Error trapping scans each period instead of the word, and
 * yields a few candidates in each. The correct ones have the same pattern, and the Chinese
 * remainder theorem gives the position from their residues.
 */
import { range, sortAscending } from "../algebra/integers.ts";
import { LinearMap } from "../algebra/linear_map.ts";
import type { Modulus } from "../algebra/modulus.ts";
import { remainder } from "../algebra/polynomial.ts";
import { type BitVector, getLow64Bits, getLowestSetBit } from "../algebra/bit_vector.ts";
import { alignAddress, getKernels } from "../kernels/kernels.ts";
import type { Decoder, Finding, PeriodicFactor } from "../component/component.ts";
import type { WindowErrors } from "../error_models/error_sets.ts";
import { getStartRange, getWindowPositions } from "../error_models/error_sets.ts";
import {
  computeWindowCoordinates,
  createCrtSolver,
  type FactorPair,
  MAX_FACTOR_DEGREE,
} from "../component/two_periods.ts";

/** An error that matches the residue modulo one factor. */
interface Candidate {
  /** The start of its window, modulo the period. */
  readonly start: number;
  /** One bit for each cell of the window. */
  readonly pattern: number;
}

interface Match {
  readonly pair: readonly [Candidate, Candidate];
  readonly start: number;
  readonly error: number[];
}

/** Error trapping within one period. */
class PeriodTrap {
  readonly period: number;
  readonly #cellCount: number;
  /** The coordinates of x^k, extended past the period by the length of a residue. */
  readonly #coordinates: BitVector;
  /** Eight of the coordinates that lie outside the window. */
  readonly #outsideCoordinates: Uint8Array;

  constructor(factor: PeriodicFactor, window: readonly number[]) {
    const period = this.period = factor.period;
    const coordinates = computeWindowCoordinates(factor, window);
    this.#cellCount = window.length;
    this.#coordinates = new Int32Array(period + MAX_FACTOR_DEGREE)
      .map((_, k) => coordinates[k % period]);
    this.#outsideCoordinates = Uint8Array.from(this.#coordinates, (bits) => bits >>> window.length);
  }

  /** The starts p for which `residue * x^-p` lies in the window. */
  findCandidates(residue: number): Candidate[] {
    if (residue === 0) return [];
    const { period } = this;
    const kernel = getKernels();
    const resultAddress = alignAddress(this.#outsideCoordinates.length + 64);
    const heap = kernel.reserve(resultAddress + 4 * period);
    heap.bytes.set(this.#outsideCoordinates);
    const candidates: Candidate[] = [];
    for (let i = kernel.findZeros(0, period, residue, resultAddress); i-- > 0;) {
      const shift = heap.words[(resultAddress >> 2) + i];
      let pattern = 0;
      for (let remainingBits = residue; remainingBits !== 0; remainingBits &= remainingBits - 1) {
        pattern ^= this.#coordinates[shift + getLowestSetBit(remainingBits)];
      }
      if (pattern >>> this.#cellCount === 0) {
        candidates.push({ start: (period - shift) % period, pattern });
      }
    }
    return candidates;
  }
}

export class TwoPeriodDecoder implements Decoder {
  readonly #errors: WindowErrors;
  readonly #starts: readonly [number, number];
  readonly #traps: readonly PeriodTrap[];
  /** Maps a syndrome to its residues modulo the two factors. */
  readonly #residueMap: LinearMap;
  readonly #solveCrt: (startA: number, startB: number) => number;

  constructor(modulus: Modulus, errors: WindowErrors, factors: FactorPair) {
    this.#errors = errors;
    this.#starts = getStartRange(errors);
    this.#traps = factors.map((factor) => new PeriodTrap(factor, errors.window));
    const getResidues = (k: number): BitVector =>
      Int32Array.from(factors, ({ generator }) => Number(remainder(1n << BigInt(k), generator)));
    this.#residueMap = new LinearMap(range(modulus.degree).map(getResidues));
    this.#solveCrt = createCrtSolver(factors[0].period, factors[1].period);
  }

  locate(syndrome: bigint): number[] | undefined {
    return this.#findMatch(this.#listCandidates(syndrome))?.error;
  }

  explain(syndrome: bigint): Finding[] {
    const { window } = this.#errors;
    const periods = this.#traps.map(({ period }) => period);
    const candidateLists = this.#listCandidates(syndrome);
    const steps = candidateLists.map((candidates, i): Finding => ({
      label: `modulo ${periods[i]}, error trapping leaves these starts for the window`,
      colors: sortAscending(candidates.map(({ start }) => start)),
    }));
    const match = this.#findMatch(candidateLists);
    if (!match) return [...steps, { label: "no two of them show one pattern inside the word" }];
    const [a, b] = match.pair.map(({ start }, i) => `${start} modulo ${periods[i]}`);
    return [...steps, {
      label: `the starts ${a} and ${b} show the same pattern, at these offsets`,
      colors: getWindowPositions(window, match.pair[0].pattern, 0),
    }, {
      label: `the Chinese remainder theorem gives the start ${match.start}, and so the positions`,
      colors: match.error,
    }];
  }

  #listCandidates(syndrome: bigint): Candidate[][] {
    const residues = this.#residueMap.apply(getLow64Bits(syndrome));
    return [this.#traps[0].findCandidates(residues[0]), this.#traps[1].findCandidates(residues[1])];
  }

  /** The earliest window in which two candidates agree on an error inside the word. */
  #findMatch([listA, listB]: Candidate[][]): Match | undefined {
    const { window, length } = this.#errors;
    const [firstStart, lastStart] = this.#starts;
    const combinedPeriod = this.#traps[0].period * this.#traps[1].period;
    let bestMatch: Match | undefined;
    for (const a of listA) {
      for (const b of listB) {
        if (a.pattern !== b.pattern) continue;
        let start = this.#solveCrt(a.start, b.start);
        start -= combinedPeriod * Math.floor((start - firstStart) / combinedPeriod);
        for (; start <= (bestMatch?.start ?? lastStart); start += combinedPeriod) {
          const error = getWindowPositions(window, a.pattern, start);
          if (error[0] >= 0 && error.at(-1)! < length) bestMatch = { pair: [a, b], start, error };
        }
      }
    }
    return bestMatch;
  }
}
