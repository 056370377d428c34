import type { BitMatrix } from "../../algebra/bit_matrix.ts";
import { createShiftMatrixFactory, createSolverMatrix } from "../../algebra/bit_matrix.ts";
import type { Modulus } from "../../algebra/modulus.ts";
import type { BitVector } from "../../algebra/bit_vector.ts";
import { flipBit, fromBitVector, getBit, getSetBits } from "../../algebra/bit_vector.ts";
import {
  createLaneMap,
  isEmptyLane,
  LANE_BITS,
  LANE_WORDS,
  type LaneMap,
  mapLanes,
  orLanes,
} from "../../kernels/lanes.ts";
import type { Corrector } from "../../component/component.ts";
import { getStartRange, type WindowErrors } from "../../error_models/error_sets.ts";
import type { ErrorBitmapBuilder, SubcodeLayout } from "./subcode_bits.ts";
import { countBlocks, gatherLanes } from "./subcode_bits.ts";

export interface BurstInterleaving extends SubcodeLayout {
  /** If a burst's window starts at p in one subcode, it starts at p minus a lag in each later one. */
  readonly lags: readonly number[];
}

/** A window start, and the matrix that shifts syndromes from there to the window at 0. */
interface WindowLocation {
  readonly start: number;
  readonly shift: BitMatrix;
}

/**
 * Decodes all subcodes of an interleaved cyclic code.
 *
 * The inner code locates the error of one subcode. A burst has nearly the same location in the
 * others, so one linear map solves for that window in 128 subcodes at once, and shows in which of
 * them it matches the syndrome. A matching error in any window is unique, since the inner code is
 * proved. An unsolved subcode starts another search.
 */
export class InterleavedBurstDecoder {
  readonly #inner: Corrector;
  readonly #errors: WindowErrors;
  readonly #modulus: Modulus;
  readonly #interleaving: BurstInterleaving;
  readonly #createShift: (exponent: number) => BitMatrix;
  readonly #windowOffsets: ReadonlySet<number>;
  /** The position whose column is 1. */
  readonly #origin: number;
  /** x^origin modulo the generator. */
  readonly #originPower: BitVector;
  /** By lag, the map that solves for the window which starts at -lag. */
  readonly #solvers = new Map<number, LaneMap | undefined>();
  /** A block's syndromes, the same shifted to the window at 0, and their solutions. */
  readonly #syndromes: BitVector;
  readonly #shifted: BitVector;
  readonly #solutions: BitVector;

  constructor(
    inner: Corrector,
    modulus: Modulus,
    errors: WindowErrors,
    interleaving: BurstInterleaving,
  ) {
    this.#inner = inner;
    this.#errors = errors;
    this.#modulus = modulus;
    this.#interleaving = interleaving;
    this.#createShift = createShiftMatrixFactory(modulus);
    this.#windowOffsets = new Set(errors.window);
    this.#origin = inner.length - inner.checkBits;
    this.#originPower = modulus.power(this.#origin);
    [this.#syndromes, this.#shifted, this.#solutions] = [0, 1, 2]
      .map(() => new Int32Array(LANE_WORDS * modulus.degree));
  }

  locateInSubcode(syndrome: BitVector): number[] | undefined {
    return this.#inner.locate(fromBitVector(this.#modulus.multiply(this.#originPower, syndrome)));
  }

  /** Adds the error with `syndrome` to `error`. Returns whether every subcode is correctable. */
  locate(syndrome: BitVector, error: ErrorBitmapBuilder): boolean {
    const { subsequenceCount, depth } = this.#interleaving;
    const { degree } = this.#modulus;
    const [blockCount, lags] = [countBlocks(this.#interleaving), [...this.#interleaving.lags]];
    const pitch = depth * degree;
    let location: WindowLocation | undefined;
    for (let block = 0; block < blockCount; block++) {
      gatherLanes(syndrome, this.#syndromes, { subsequenceCount, depth, pitch, block });
      const pending = orLanes(new Int32Array(LANE_WORDS), this.#syndromes, 0, degree);
      while (!isEmptyLane(pending)) {
        if (location) this.#solveNear(location, lags, { block, pending, error });
        if (isEmptyLane(pending)) break;
        const subcode = getSetBits(pending)[0];
        const positions = this.locateInSubcode(this.#getSyndrome(subcode));
        if (!positions) return false;
        for (const position of positions) error.add(block * LANE_BITS + subcode, position);
        flipBit(pending, subcode);
        if (!isEmptyLane(pending) || block + 1 < blockCount) location = this.#findWindow(positions);
      }
    }
    return true;
  }

  /** The syndrome of one subcode of the current block. */
  #getSyndrome(subcode: number): BitVector {
    const syndrome = new Int32Array(this.#modulus.wordCount);
    for (let t = 0; t < this.#modulus.degree; t++) {
      syndrome[t >> 5] |= getBit(this.#syndromes, LANE_BITS * t + subcode) << t;
    }
    return syndrome;
  }

  /** The last window that contains the ascending `positions`. */
  #findWindow(positions: readonly number[]): WindowLocation {
    const [, lastStart] = getStartRange(this.#errors);
    const containsAll = (start: number): boolean =>
      start <= lastStart &&
      positions.every((position) => this.#windowOffsets.has(position - start));
    const offset = this.#errors.window.find((k) => containsAll(positions[0] - k)) ?? 0;
    const start = positions[0] - offset;
    return { start, shift: this.#createShift(this.#origin - start) };
  }

  /** Solves the subcodes whose window starts at `start` minus a lag. Reorders `lags` move-to-front. */
  #solveNear(
    { start, shift }: WindowLocation,
    lags: number[],
    { block, pending, error }: { block: number; pending: BitVector; error: ErrorBitmapBuilder },
  ): void {
    const { window, length } = this.#errors;
    const { degree } = this.#modulus;
    const [firstStart, lastStart] = getStartRange(this.#errors);
    mapLanes(shift, this.#syndromes, this.#shifted, pending);
    for (let i = 0; i < lags.length && !isEmptyLane(pending); i++) {
      const from = start - lags[i];
      const solver = from >= firstStart && from <= lastStart && this.#getSolver(lags[i]);
      if (!solver) continue;
      const solutions = solver(this.#shifted, this.#solutions, pending);
      const failedMask = orLanes(new Int32Array(LANE_WORDS), solutions, window.length, degree);
      // A window may overhang an end of the subcode, but an error may not.
      const overhangs = from < 0 || from + window[window.length - 1] >= length;
      for (let k = 0; overhangs && k < window.length; k++) {
        const position = from + window[k];
        if (position < 0 || position >= length) orLanes(failedMask, solutions, k, k + 1);
      }
      const solvedMask = pending.map((word, k) => word & ~failedMask[k]);
      if (isEmptyLane(solvedMask)) continue;
      error.addLanes(solutions, { block, chosen: solvedMask, start: from, offsets: window });
      for (let k = 0; k < LANE_WORDS; k++) pending[k] ^= solvedMask[k];
      lags.unshift(...lags.splice(i, 1));
    }
  }

  #getSolver(lag: number): LaneMap | undefined {
    return this.#solvers.getOrInsertComputed(lag, () => {
      const columns = this.#modulus.powers(this.#errors.window.map((k) => k - lag));
      const matrix = createSolverMatrix(columns, this.#modulus.degree);
      return matrix && createLaneMap(matrix);
    });
  }
}
