/** The decoder on linear indices, for the codec and for formats whose errors are too large to list. */
import { product } from "../algebra/integers.ts";
import { countWords, toBitVector } from "../algebra/bit_vector.ts";
import type { BitGrid } from "../geometry/bit_grid.ts";
import type { Cluster } from "../error_models/cluster.ts";
import type { Size } from "../geometry/size.ts";
import { type Codec, type DecodeOptions, INTERNALS } from "./codec.ts";
import type { DataCells, DataSegment } from "./data_cells.ts";
import { createErasureDecoder, readErasures } from "./erasures.ts";
import { createCorrectabilityTest, FinalCheck } from "./final_check.ts";
import type { CheckedLocator, CorrectabilityTest } from "./final_check.ts";
import { type CellSet, toggleCells, toIndices } from "./linear_indices.ts";
import type { CandidateSearch, Scheme, Syndrome } from "./scheme.ts";

/** Each error that it returns has passed the final check. */
export class IndexDecoder {
  readonly #size: Size;
  readonly #scheme: Scheme<Syndrome>;
  readonly #finalCheck: FinalCheck;
  readonly #isCorrectable: CorrectabilityTest;
  readonly #locate: CheckedLocator;
  /** The bits of a packed grid's last byte that belong to no cell. */
  readonly #paddingMask: number;

  constructor(scheme: Scheme<Syndrome>, { size, cluster }: { size: Size; cluster: Cluster }) {
    this.#size = size;
    this.#scheme = scheme;
    this.#finalCheck = new FinalCheck(size, scheme.check);
    this.#isCorrectable = createCorrectabilityTest(cluster, scheme);
    this.#locate = this.#finalCheck.createLocator(scheme, this.#isCorrectable);
    this.#paddingMask = (1 << (-product(size) & 7)) - 1;
  }

  /** The syndrome of a packed grid. If it is packed, the next call of any kernel may overwrite it. */
  computeSyndrome(bytes: Uint8Array): Syndrome {
    const padding = bytes[bytes.length - 1] & this.#paddingMask;
    if (padding === 0) return this.#scheme.check.syndrome(bytes);
    // Another thread may be reading the grid, so its padding is cleared in a copy.
    const copy = new Uint8Array(bytes);
    copy[copy.length - 1] ^= padding;
    return this.#scheme.check.syndrome(copy);
  }

  /** A syndrome from the public API, in the representation that this code's locators take. */
  importSyndrome(syndrome: bigint): Syndrome {
    const { isPacked, rows } = this.#scheme.check;
    return isPacked ? toBitVector(syndrome, countWords(rows)) : syndrome;
  }

  /** The locator for `DecodeOptions`. Erased columns are eliminated once for all its syndromes. */
  createLocator(options?: DecodeOptions): CheckedLocator {
    const erased = options && readErasures(this.#size, options, this.#scheme.check.rows + 1);
    if (!erased || erased.length === 0) return this.#locate;
    const decoder = createErasureDecoder(this.#size, this.#scheme, erased);
    if (decoder) return this.#finalCheck.createLocator(decoder, decoder.isCorrectable);
    return (_, onStep) =>
      void onStep?.({ label: "too many cells are erased for a unique solution" });
  }

  /** The locator for a series of overlapping errors, whose syndromes come from `importSyndrome`. */
  createSeriesLocator(): CheckedLocator {
    const decoder = this.#scheme.createSeriesDecoder?.();
    if (!decoder) return this.#locate;
    const locateNearby = this.#finalCheck.createLocator(decoder, this.#isCorrectable);
    return (syndrome) => {
      const nearbyError = locateNearby(syndrome);
      if (nearbyError) return nearbyError;
      const error = this.#locate(syndrome);
      if (error) decoder.recordError(toIndices(error));
      return error;
    };
  }

  /**
   * The search for uncorrectable errors with `syndromes`, if the scheme has one. A candidate lies in
   * the array and has those syndromes, but is not unique: the caller must verify a checksum.
   */
  searchCandidates(syndromes: readonly bigint[]): CandidateSearch | undefined {
    if (!this.#scheme.searchCandidates) return undefined;
    const nativeSyndromes = syndromes.map((syndrome) => this.importSyndrome(syndrome));
    const search = this.#scheme.searchCandidates(nativeSyndromes);
    const checkCandidate = (candidate?: CellSet[]): CellSet[] | undefined => {
      const errors = candidate &&
        nativeSyndromes.map((syndrome, i) =>
          this.#finalCheck.createLocator({ locate: () => candidate[i] }, () => true)(syndrome)
        );
      return errors?.every((error) => error !== undefined) ? errors : undefined;
    };
    return {
      hasSlack: search.hasSlack,
      solveWithin: (cells) => checkCandidate(search.solveWithin(cells)),
      listCandidates: (erased) =>
        search.listCandidates(erased).map(checkCandidate).filter((errors) => errors !== undefined),
    };
  }
}

/** What a code holds under the key `INTERNALS`. */
export interface CodeInternals {
  readonly dataCells: DataCells;
  readonly decoder: IndexDecoder;
}

function getInternals(code: Codec): CodeInternals {
  return (code as Codec & { [INTERNALS]: CodeInternals })[INTERNALS];
}

export function getDecoder(code: Codec): IndexDecoder {
  return getInternals(code).decoder;
}

export function getDataSegments(code: Codec): readonly DataSegment[] {
  return getInternals(code).dataCells.segments;
}

/** `code.repair` for a grid of `code.size`. Returns the ascending linear indices that it flipped. */
export function correctInPlace(code: Codec, { bytes }: BitGrid): CellSet | undefined {
  const decoder = getDecoder(code);
  const error = decoder.createLocator()(decoder.computeSyndrome(bytes));
  if (error) toggleCells(bytes, error);
  return error;
}
