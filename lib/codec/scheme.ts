/** The interface between a construction and the shared codec. */
import type { BitVector } from "../algebra/bit_vector.ts";
import type { Component } from "../component/component.ts";
import type { Coloring } from "../colorings/coloring.ts";
import type { Cell, Size } from "../geometry/size.ts";
import type { Progress } from "../validation/progress.ts";
import type { Range } from "../algebra/ranges.ts";
import type { CellSet, Indices } from "./linear_indices.ts";

/** One coloring with the one-dimensional code that checks it. */
export interface Part {
  /** Maps each cell to a position of the component. */
  readonly coloring: Coloring;
  /** The one-dimensional code. */
  readonly component: Component;
}

/**
 * The correctable errors of a `tiled` code: those that affect at most `count` tiles of each subcode.
 * Along each axis, coordinate x lies in tile `⌊x / sides⌋`, whose subcode is that index modulo `classes`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { designCode } from "@burstcodes/core";
 *
 * const code = designCode({ size: [1024, 1024], cluster: "box:32x32 and any:8", construction: "tiled" });
 * assertEquals(code.tiles, { sides: [4, 4], classes: [1, 1], count: 89 });
 * const lineBurst = Array.from({ length: 300 }, (_, x) => [500, x]);
 * assertEquals(code.repair(code.encodeBits([]).flipAll(lineBurst)).status, "corrected");
 * ```
 */
export interface TilePromise {
  /** The extent of a tile along each axis. */
  readonly sides: Size;
  /** The interleaving depth along each axis. All are 1 if the erroneous tiles may lie anywhere. */
  readonly classes: Size;
  /** The maximum number of erroneous tiles in one subcode. */
  readonly count: number;
}

/** Each scheme uses one representation. Long syndromes are packed: a 70,000-bit bigint is slow. */
export type Syndrome = bigint | BitVector;

/** An implicit parity-check matrix with one column for each cell. */
export interface ParityCheck<S extends Syndrome = bigint> {
  readonly rows: number;
  /** Set exactly if `S` is `BitVector`. The next call of any kernel may overwrite such a result. */
  readonly isPacked?: S extends BitVector ? true : never;
  /** The sum of the columns of `cells`. */
  sum(cells: readonly Cell[]): S;
  /** The syndrome of a packed grid with zero padding, whose first `zeroBytes` bytes are zero. */
  syndrome(bytes: Uint8Array, zeroBytes?: number): S;
  /** Per axis, a step that multiplies every column by one fixed matrix: see `findTrailingBasis`. */
  readonly periods?: readonly number[];
}

/** One step of a decoder's trace. */
export interface DecodeStep {
  /** A short description of the step's result. */
  readonly label: string;
  /** The index in `Code.parts` of the part that produced it. */
  readonly part?: number;
  /** The positions in that part's component that the step identifies. */
  readonly colors?: readonly number[];
  /** The cells that the step identifies. */
  readonly cells?: readonly Cell[];
}

/** Why a code is not proved. */
export interface VerificationFailure {
  /** The reason, as a clause. */
  readonly reason: string;
  /** Two distinct errors of the array with equal syndromes, if the proof found them. */
  readonly collision?: readonly [Cell[], Cell[]];
}

/** The positions of the check bits, and their encoder. */
export interface CheckLayout {
  /** Linear indices, in any order. Their columns are a basis of all columns. */
  readonly checkCells: Int32Array;
  /** Sets the check bits of a packed grid whose check cells and padding bits are zero. */
  fill(bytes: Uint8Array): void;
}

/** Proposes errors for the final check, and defines which are correctable. */
export interface ErrorLocator<S extends Syndrome = bigint> {
  /**
   * The linear indices of the estimated error for a nonzero `syndrome`, preferably ascending. The
   * codec keeps the array. Only `explain` passes `onStep`, which receives the trace.
   */
  locate(syndrome: S, onStep?: (step: DecodeStep) => void): CellSet | undefined;
  /**
   * Whether to accept `error`, one or more ascending linear indices of the array, in place of the test
   * of membership in the cluster. It must accept the cluster's errors, and the proof must show that no
   * accepted error shares its syndrome with another, or with an error to detect. `isInCluster` is the
   * replaced test, but returns `undefined` where covering `error` with several clusters is too costly.
   */
  readonly isCorrectable?: (
    error: Indices,
    isInCluster: (error: Indices) => boolean | undefined,
  ) => boolean;
}

/** Proposes errors near earlier ones. If a proposal fails, the codec calls the scheme's `locate`. */
export interface SeriesDecoder<S extends Syndrome> extends Pick<ErrorLocator<S>, "locate"> {
  /** Receives each error that the scheme's `locate` returns after a failed proposal. */
  recordError(error: Indices): void;
}

/**
 * List decoding of some syndromes whose errors lie at the same positions: one page, or the bit planes
 * of one image. A candidate has one error for each syndrome. Ranges are of linear indices.
 */
export interface CandidateSearch {
  /** Whether the syndromes leave redundancy unused. If not, `solveWithin` finds nothing. */
  readonly hasSlack: boolean;
  /** The only candidate within `cells`, if there is one and redundancy is left to confirm it. */
  solveWithin(cells: readonly Range[]): CellSet[] | undefined;
  /** A few candidates, the most likely first, given that the cells in `erased` may be erroneous. */
  listCandidates(erased: readonly Range[]): IteratorObject<CellSet[]>;
}

/** A code as its construction defines it. The codec adds the encoder and the final check. */
export interface Scheme<S extends Syndrome = bigint> extends ErrorLocator<S> {
  readonly check: ParityCheck<S>;
  readonly parts: readonly Part[];
  /** The public form of `isCorrectable`, if that counts tiles. */
  readonly tiles?: TilePromise;
  /** A faster decoder for a series of overlapping errors, such as those of an image's bit planes. */
  createSeriesDecoder?(): SeriesDecoder<S>;
  /** Starts a search beyond the correctable errors, for the formats that verify a checksum. */
  searchCandidates?(syndromes: readonly S[]): CandidateSearch;
  /** Replaces `createTrailingLayout`, for prescribed check cells or a matrix too large to eliminate. */
  createLayout?(onProgress?: (progress: Progress) => void): CheckLayout;
  /**
   * Replaces `createEliminationDecoder`. `erased` has 1 to `check.rows` ascending linear indices; it
   * may be kept, but not modified. Must return `undefined` if the erased columns may be dependent,
   * since a zero syndrome is reported as clean. `locate` returns every cell to flip. `isCorrectable`
   * receives only those that are not erased; without it, none are accepted.
   */
  createErasureDecoder?(erased: Indices): ErrorLocator<S> | undefined;
  /** Proves that `locate` finds every correctable error, or returns the failure. */
  prove(): VerificationFailure | undefined;
}
