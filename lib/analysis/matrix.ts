/** Metrics and verification of parity-check matrices. */
import { product, range, sum } from "../algebra/integers.ts";
import { Span } from "../algebra/span.ts";
import { createAdoptedScheme } from "../constructions/adopted.ts";
import { type MatrixProtection, parseMatrixSpec, toMatrixGrid } from "../design/user_matrix.ts";
import { type Codec, validateCode } from "../codec/codec.ts";
import { countAllMiscorrections } from "../codec/miscorrection.ts";
import { parityCheckMatrix } from "../codec/parity_check_matrix.ts";
import { type BitGrid, countSetBits } from "../geometry/bit_grid.ts";
import { validateRequest } from "../error_models/code_spec.ts";
import type { Cell } from "../geometry/size.ts";
import { rejectExtraOptions, throwRangeError } from "../validation/arguments.ts";
import { MAX_TABLED_CELLS } from "../validation/stored_limits.ts";

/** The metrics of a small code's parity-check matrix. */
export interface MatrixFigures {
  /** The matrix weight, which approximates the syndrome's XOR gate count before sharing. */
  readonly ones: number;
  /** The maximum row weight, whose logarithm is the depth of the XOR trees. */
  readonly heaviestRow: number;
  /** The number of double errors: all pairs of cells. */
  readonly doubles: number;
  /** The number of double errors that are miscorrected. */
  readonly miscorrectedDoubles: number;
  /** That number for the exported Verilog and C, if they correct less than the library. */
  readonly exportedMiscorrectedDoubles?: number;
}

function getMatrixWeights(matrix: BitGrid): Pick<MatrixFigures, "ones" | "heaviestRow"> {
  const { bytes, size: [rowCount, length] } = matrix;
  const weights = range(rowCount).map((i) => countSetBits(bytes, i * length, (i + 1) * length));
  return { ones: sum(weights), heaviestRow: Math.max(...weights) };
}

/**
 * Computes the weight of `parityCheckMatrix(code)` and decodes every double error, up to 1,024 cells.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { designWord, matrixFigures } from "@burstcodes/core";
 *
 * assertEquals(
 *   matrixFigures(designWord({ dataBits: 64, cluster: "box:1", detect: "any:2" })),
 *   { ones: 216, heaviestRow: 27, doubles: 2556, miscorrectedDoubles: 0 },
 * );
 * ```
 */
export function matrixFigures(code: Codec): MatrixFigures {
  validateCode(code);
  const cellCount = product(code.size);
  if (cellCount > MAX_TABLED_CELLS) {
    const constraint = `at most ${MAX_TABLED_CELLS}; use simulate for a larger code`;
    throwRangeError("the cell count", constraint, cellCount);
  }
  const { trials: doubles, miscorrected, exportedMiscorrected } = countAllMiscorrections(code, 2);
  return {
    ...getMatrixWeights(parityCheckMatrix(code)),
    doubles,
    miscorrectedDoubles: miscorrected,
    ...exportedMiscorrected !== undefined && { exportedMiscorrectedDoubles: exportedMiscorrected },
  };
}

/** The result of `verifyMatrix`. */
export type MatrixVerification = {
  readonly proved: true;
  /** The rank of the matrix. */
  readonly checkBits: number;
  /** The column count minus the rank. */
  readonly dataBits: number;
  /** The weight of the input matrix. */
  readonly ones: number;
  /** The maximum row weight. */
  readonly heaviestRow: number;
} | {
  readonly proved: false;
  /** Which guarantee fails. */
  readonly reason: string;
  /** A correctable or detectable error, and a correctable one with equal syndrome. One may be empty. */
  readonly collision: readonly [Cell[], Cell[]];
};

/**
 * Proves that `matrix`, with a column per cell in row-major order, corrects `cluster` and detects
 * `detect`, or returns two errors with equal syndromes. Its rows may be dependent. Without `size`
 * the array is one-dimensional. Throws a `RangeError` if there are too many errors to verify.
 *
 * @example
 * ```ts
 * import { assert } from "@std/assert";
 * import { designCode, parityCheckMatrix, verifyMatrix } from "@burstcodes/core";
 *
 * const hamming = parityCheckMatrix(designCode({ size: [7], cluster: "box:1" }));
 * assert(verifyMatrix(hamming, { size: [7], cluster: "box:1" }).proved);
 * assert(!verifyMatrix(hamming, { size: [7], cluster: "box:1", detect: "any:2" }).proved);
 * ```
 */
export function verifyMatrix(
  matrix: BitGrid | readonly (readonly number[])[],
  protection: MatrixProtection,
): MatrixVerification {
  validateRequest(protection);
  rejectExtraOptions(arguments, 2);
  const grid = toMatrixGrid(matrix);
  const { spec, matrix: parsedMatrix } = parseMatrixSpec(grid, protection);
  const failure = createAdoptedScheme(spec, parsedMatrix).prove();
  if (failure) return { proved: false, reason: failure.reason, collision: failure.collision! };
  const checkBits = Span.from(parsedMatrix.columns, parsedMatrix.rows).rank;
  const dataBits = parsedMatrix.columns.length - checkBits;
  return { proved: true, checkBits, dataBits, ...getMatrixWeights(grid) };
}
