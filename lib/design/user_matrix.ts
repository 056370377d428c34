/** Parsing a user-defined parity-check matrix and its code spec. */
import { product, range } from "../algebra/integers.ts";
import { countWords, flipBit, fromBitVector } from "../algebra/bit_vector.ts";
import type { Matrix } from "../proofs/sliding_windows.ts";
import { BitGrid } from "../geometry/bit_grid.ts";
import { parseCodeSpec, type ParsedCodeSpec, type Protection } from "../error_models/code_spec.ts";
import { formatSize } from "../geometry/size.ts";
import { readBit, toggleBit } from "../kernels/bits.ts";
import { throwRangeError, throwTypeError } from "../validation/arguments.ts";
import { MAX_DEGREE, MAX_MATRIX_COLUMNS } from "../validation/stored_limits.ts";

/** The spec of a matrix. Without `size`, its columns are the cells of a one-dimensional array. */
export type MatrixProtection = Omit<Protection, "size"> & Partial<Pick<Protection, "size">>;

/** Converts a list of rows of zeros and ones to a grid. A 2-D `BitGrid` is returned as is. */
export function toMatrixGrid(matrix: BitGrid | readonly (readonly number[])[]): BitGrid {
  if (matrix instanceof BitGrid && matrix.size.length === 2) return matrix;
  if (!Array.isArray(matrix) || !Array.isArray(matrix[0]) || matrix[0].length === 0) {
    const forms = "a list of rows such as [[1, 0, 1], [0, 1, 1]], or a 2-D BitGrid from readMatrix";
    throwTypeError("matrix", forms, matrix);
  }
  const { length } = matrix[0];
  const grid = new BitGrid([matrix.length, length]);
  for (const [i, row] of matrix.entries()) {
    const isBit = (entry: unknown): boolean => entry === 0 || entry === 1;
    if (!Array.isArray(row) || row.length !== length || !Array.from(row).every(isBit)) {
      throwRangeError(`matrix[${i}]`, `a list of ${length} zeros and ones`, row);
    }
    for (let k = 0; k < length; k++) if (row[k]) toggleBit(grid.bytes, i * length + k);
  }
  return grid;
}

/** Validates that `grid` has a column for each cell, and splits it into columns. */
export function parseMatrixSpec(
  grid: BitGrid,
  specOptions: MatrixProtection,
): { spec: ParsedCodeSpec; matrix: Matrix } {
  const [rows, length] = grid.size;
  const needsSize = specOptions?.cluster !== undefined && specOptions.size === undefined;
  const sizedSpec = needsSize ? { ...specOptions, size: [length] } : specOptions as Protection;
  const spec = parseCodeSpec(sizedSpec);
  const { size } = spec;
  if (length !== product(size)) {
    const hint = rows === product(size) ? "transpose it" : "give the size of the whole codeword";
    const constraint = `a column for each of ${product(size)} cells of ${formatSize(size)}`;
    throw new RangeError(`matrix must have ${constraint} (got ${rows}x${length}); ${hint}`);
  }
  if (rows > MAX_DEGREE || length > MAX_MATRIX_COLUMNS) {
    const limit = `${MAX_DEGREE}x${MAX_MATRIX_COLUMNS} (got ${rows}x${length})`;
    throw new RangeError(`matrix.size must be at most ${limit}; verify the code's description`);
  }
  const columns = range(length).map((k) => {
    const column = new Int32Array(countWords(rows));
    for (let i = 0; i < rows; i++) if (readBit(grid.bytes, i * length + k)) flipBit(column, i);
    return fromBitVector(column);
  });
  return { spec, matrix: { columns, rows } };
}
