/** The code of any parity-check matrix, with a column for each cell of an array. */
import { range } from "../algebra/integers.ts";
import { LinearMap } from "../algebra/linear_map.ts";
import type { BitVector } from "../algebra/bit_vector.ts";
import { countWords, fromBitVector, toBitVector, xorInto } from "../algebra/bit_vector.ts";
import type { Cluster } from "../error_models/cluster.ts";
import { parseCodeSpec, type ParsedCodeSpec } from "../error_models/code_spec.ts";
import { formatSize } from "../geometry/size.ts";
import { listSetBits } from "../kernels/bits.ts";
import {
  MAX_MATRIX_CORRECTED,
  MAX_MATRIX_DETECTED,
  MAX_MATRIX_RANK_COST,
  MAX_PATTERNS,
} from "../validation/stored_limits.ts";
import type { Collision, Corrector } from "../component/component.ts";
import { SyndromeTable } from "../decoders/syndrome_table.ts";
import { estimateRankCost, type Matrix, SlidingWindows } from "../proofs/sliding_windows.ts";

/** Up to this error count, a table is fast to build and decodes faster than rank tests. */
const SMALL_TABLE_ERRORS = 2 ** 18;
/** The cost of inserting one error into a large table, in the units of `estimateRankCost`. */
const INSERTION_COST = 500;
/** Up to this many entries, the syndrome of a word comes from one table for each of its bytes. */
const MAX_TABULATED_ENTRIES = 2 ** 15;

/** Errors as ascending lists of positions. */
export type ErrorList = readonly (readonly number[])[];

type Errors = Iterable<readonly number[]>;

/** The errors that a proof enumerates. If a list is absent, rank tests cover its cluster. */
export interface ProofPlan {
  readonly corrected?: Errors;
  readonly detected?: Errors;
}

export interface CheckMatrix extends Matrix {
  /** Whether a generator polynomial defines it, so that a shifted codeword is a codeword. */
  readonly isShiftInvariant?: boolean;
}

/** The errors of `cluster`, unless their count or their total weight exceeds `limit`. */
function enumerateErrors(
  cluster: Cluster,
  limit: { errors: number; cells: number },
): Errors | undefined {
  const { count: errorCount, exact } = cluster.countErrors();
  // An inexact count may be that of one of the 16 members of a union.
  const maxCount = Math.min(limit.errors, limit.cells / cluster.weight) / (exact ? 1 : 16);
  return errorCount <= maxCount ? cluster.iterateErrors(MAX_PATTERNS) : undefined;
}

/**
 * The errors to detect that a proof must test. With `t` random errors to correct and `u` to detect,
 * a failure is a codeword of up to `t + u` cells. A generator's codeword can be shifted to start at
 * cell 0, so only the errors that include cell 0 are tested: about `u / length` of them.
 */
function enumerateDetected(
  matrix: CheckMatrix,
  cluster: Cluster,
  detect: Cluster,
): Errors | undefined {
  const isByWeight = (cluster.kind.name === "any" || cluster.weight === 1) &&
    detect.kind.name === "any" && detect.weight > 1;
  if (!matrix.isShiftInvariant || !isByWeight) return enumerateErrors(detect, MAX_MATRIX_DETECTED);
  const spec = { size: [matrix.columns.length - 1], cluster: `any:${detect.weight - 1}` };
  const tails = enumerateErrors(parseCodeSpec(spec).cluster, MAX_MATRIX_DETECTED);
  return tails && Iterator.from(tails).map((tail) => [0, ...tail.map((k) => k + 1)]);
}

/**
 * Enumerating the errors proves and decodes every kind of cluster. Rank tests cover the windows that
 * have too many errors for it. Throws a `RangeError` where both are too costly.
 */
export function planProof(matrix: CheckMatrix, spec: ParsedCodeSpec): ProofPlan {
  const { size, cluster, detect } = spec;
  const estimateCost = (target?: Cluster): number =>
    target ? estimateRankCost(matrix, target, cluster) : 0;
  const errorCount = Number(cluster.countErrors().count);
  const prefersRank = errorCount > SMALL_TABLE_ERRORS &&
    estimateCost(cluster) + estimateCost(detect) <
      Math.min(MAX_MATRIX_RANK_COST, INSERTION_COST * errorCount);
  const corrected = prefersRank ? undefined : enumerateErrors(cluster, MAX_MATRIX_CORRECTED);
  const detected = corrected && detect && enumerateDetected(matrix, cluster, detect);
  for (const target of [!corrected && cluster, !detected && detect]) {
    if (!target || estimateCost(target) <= MAX_MATRIX_RANK_COST) continue;
    throw new RangeError(
      `${target} has too many errors in ${formatSize(size)} to prove a code by its matrix ` +
        "alone: both enumeration and rank tests are too costly; choose a smaller cluster, " +
        "or let design build a code that algebra proves",
    );
  }
  return { corrected, detected };
}

/** The constructor runs the proof, which also builds the decoder. */
export class MatrixCode implements Corrector {
  readonly length: number;
  readonly checkBits: number;
  /** The decoding method, as `explain` reports it. */
  readonly method: string;
  /** The approximate time of `locate` in microseconds; 0 for a table lookup. */
  readonly decodingCost: number;
  readonly #columns: readonly BitVector[];
  readonly #sum: BitVector;
  readonly #decoder: SyndromeTable | SlidingWindows;
  readonly #collision?: Collision;
  readonly #undetected?: Collision;
  #byteMap?: LinearMap;

  constructor(matrix: Matrix, { cluster, detect }: ParsedCodeSpec, plan: ProofPlan) {
    const { corrected, detected } = plan;
    const { columns, rows } = matrix;
    this.length = columns.length;
    this.checkBits = rows;
    this.#columns = columns.map((column) => toBitVector(column, countWords(rows)));
    this.#sum = new Int32Array(countWords(rows));
    if (corrected) {
      const table = this.#decoder = new SyndromeTable({ rows, column: (k) => columns[k] });
      this.#collision = table.addAll(corrected);
      if (detected && !this.#collision) this.#undetected = table.findMiscorrected(detected);
    } else {
      const windows = this.#decoder = new SlidingWindows(matrix, cluster);
      this.#collision = windows.findCollision(windows);
    }
    if (detect && !detected && !this.#collision) {
      const windows = new SlidingWindows(matrix, cluster);
      this.#undetected = new SlidingWindows(matrix, detect).findCollision(windows);
    }
    this.method = corrected ? "the table of syndromes" : "elimination in each window";
    this.decodingCost = corrected ? 0 : this.length * rows ** 1.5 * countWords(rows) / 800;
  }

  syndromeAt(positions: readonly number[]): bigint {
    const sum = this.#sum;
    for (let i = 0; i < sum.length; i++) sum[i] = 0;
    for (const k of positions) xorInto(sum, this.#columns[k]);
    return fromBitVector(sum);
  }

  syndrome(word: Uint8Array): bigint {
    if (this.length * this.checkBits > MAX_TABULATED_ENTRIES) {
      return this.syndromeAt(listSetBits(word, this.length));
    }
    // A byte's first position is its highest bit. Padding bits have no column, and map to zero.
    const { length } = this.#sum;
    const getColumn = (bit: number): BitVector => this.#columns[bit ^ 7];
    this.#byteMap ??= new LinearMap(range(8 * Math.ceil(this.length / 8)).map(getColumn), length);
    return fromBitVector(this.#byteMap.applyToBytes(word));
  }

  locate(syndrome: bigint): number[] | undefined {
    return this.#decoder.locate(syndrome);
  }

  findCollision(): Collision | undefined {
    return this.#collision;
  }

  /** An error to detect and a correctable one with the same syndrome. Requires no collision. */
  findUndetected(): Collision | undefined {
    return this.#undetected;
  }
}
