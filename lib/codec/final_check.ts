/**
 * The check that enforces every guarantee. A construction's decoder only proposes an error. The
 * proposal is accepted if it lies in the array, is correctable, and has the syndrome. By the code's
 * proof no other correctable error has that syndrome, so a faulty decoder cannot miscorrect.
 */
import { product } from "../algebra/integers.ts";
import { areVectorsEqual, fromBitVector, getHighestSetBit } from "../algebra/bit_vector.ts";
import type { BitVector } from "../algebra/bit_vector.ts";
import type { Cluster } from "../error_models/cluster.ts";
import type { Size } from "../geometry/size.ts";
import { ErrorBitmap } from "../kernels/error_bitmap.ts";
import {
  type CellSet,
  getBoundingCorners,
  getIndexRange,
  sortUnique,
  toCells,
  toggleCells,
  toIndices,
} from "./linear_indices.ts";
import type { DecodeStep, ErrorLocator, ParityCheck, Syndrome } from "./scheme.ts";

/** Summing one column costs about as much as this many cells of a page's syndrome. */
const CELLS_PER_COLUMN = 1 << 14;
/** Up to this many columns are summed in any array, since a page's syndrome has a fixed overhead. */
const MIN_SUMMED_COLUMNS = 64;

export const NO_ERROR: CellSet = [];

/** Whether `error`, one or more ascending linear indices of the array, may be accepted. */
export type CorrectabilityTest = (error: CellSet) => boolean;

/** The ascending linear indices of the error with `syndrome`, if one passes the final check. */
export type CheckedLocator = (
  syndrome: Syndrome,
  onStep?: (step: DecodeStep) => void,
) => CellSet | undefined;

export function isZeroSyndrome(syndrome: Syndrome): boolean {
  return typeof syndrome === "bigint" ? syndrome === 0n : getHighestSetBit(syndrome) < 0;
}

export function toBigint(syndrome: Syndrome): bigint {
  if (typeof syndrome === "bigint") return syndrome;
  return isZeroSyndrome(syndrome) ? 0n : fromBitVector(syndrome);
}

function createMembershipTest(cluster: Cluster): CorrectabilityTest {
  // Copies, since the elements of a frozen array are slow to read.
  const [size, sides] = [[...cluster.size], [...cluster.sides]];
  if (!cluster.allowsSubsets || cluster.volume < product(sides)) {
    return (error) => error.length <= cluster.weight && cluster.allows(toCells(size, error));
  }
  // The window is a full box, so only the bounding box of the error matters.
  return (error) => {
    if (error.length > cluster.weight) return false;
    const [low, high] = getBoundingCorners(size, error);
    return sides.every((side, axis) => high[axis] - low[axis] < side);
  };
}

/** The test of `locator.isCorrectable` or, without that hook, of membership in `cluster`. */
export function createCorrectabilityTest(
  cluster: Cluster,
  { isCorrectable }: ErrorLocator<Syndrome>,
): CorrectabilityTest {
  const isMember = createMembershipTest(cluster);
  if (!isCorrectable) return isMember;
  const size = [...cluster.size];
  const isInCluster = cluster.isMultiple
    ? (error: CellSet) => cluster.allowsWithinBudget(toCells(size, error))
    : isMember;
  return (error) => isCorrectable(toIndices(error), isInCluster);
}

/** The final check for the arrays of one size under one parity-check matrix. */
export class FinalCheck {
  readonly #size: Size;
  readonly #cellCount: number;
  readonly #check: ParityCheck<Syndrome>;
  /** A zeroed page, in which the bits of a large error are set to compute its syndrome. */
  #zeroPage?: Uint8Array;
  /** Reused for copies of packed syndromes, since an allocation per page is measurably slower. */
  readonly #buffers: BitVector[] = [];

  constructor(size: Size, check: ParityCheck<Syndrome>) {
    this.#size = [...size];
    this.#cellCount = product(size);
    this.#check = check;
  }

  /** Wraps `decoder`, so that it returns only errors that pass the final check. */
  createLocator(
    decoder: Pick<ErrorLocator<Syndrome>, "locate">,
    isCorrectable: CorrectabilityTest,
  ): CheckedLocator {
    return (syndrome, onStep) => {
      if (isZeroSyndrome(syndrome)) return NO_ERROR;
      // The decoder's kernels overwrite `syndrome`, and it must not be able to modify `expected`.
      const expected = this.#copySyndrome(syndrome, 0);
      const proposal = decoder.locate(this.#copySyndrome(syndrome, 1), onStep);
      if (!proposal?.length) return undefined;
      const error = sortUnique(proposal);
      const [first, last] = getIndexRange(error);
      if (!(first >= 0 && last < this.#cellCount && isCorrectable(error))) return undefined;
      const actual = this.#computeSyndrome(error);
      const isMatch = typeof actual === "bigint" || typeof expected === "bigint"
        ? actual === expected
        : areVectorsEqual(expected, actual);
      return isMatch ? error : undefined;
    };
  }

  #copySyndrome(syndrome: Syndrome, bufferIndex: number): Syndrome {
    if (typeof syndrome === "bigint") return syndrome;
    const buffer = this.#buffers[bufferIndex] ??= new Int32Array(syndrome.length);
    buffer.set(syndrome);
    return buffer;
  }

  #computeSyndrome(error: CellSet): Syndrome {
    // A bitmap comes from a `woven` code, whose columns are long and whose page syndrome is fast.
    const isSmall = error.length <= MIN_SUMMED_COLUMNS + this.#cellCount / CELLS_PER_COLUMN;
    if (isSmall && !(error instanceof ErrorBitmap)) {
      return this.#check.sum(toCells(this.#size, error));
    }
    const page = this.#zeroPage ??= new Uint8Array(Math.ceil(this.#cellCount / 8));
    const [first, last] = getIndexRange(error);
    toggleCells(page, error);
    try {
      return this.#check.syndrome(page, first >> 3);
    } finally {
      page.fill(0, first >> 3, (last >> 3) + 1);
    }
  }
}
