/** Reads a parity-check matrix, and detects its file format. */
import { range } from "../algebra/integers.ts";
import { Span } from "../algebra/span.ts";
import { countWords, flipBit } from "../algebra/bit_vector.ts";
import type { BitGrid } from "../geometry/bit_grid.ts";
import { formatSize, visitCells } from "../geometry/size.ts";
import { readBit, toggleBit } from "../kernels/bits.ts";
import {
  quoteValue,
  throwTypeError,
  validateInteger,
  validateOptions,
} from "../validation/arguments.ts";
import { InputError } from "../io/errors.ts";
import { NPY_MAGIC, readNpy } from "../images/npy.ts";
import { decodeText } from "../io/text.ts";
import { createEmptyMatrix, NumberScanner, type ThrowParseError, validateBit } from "./entries.ts";
import { parseRows } from "./read_rows.ts";

export const MAX_MATRIX_BYTES = 2 ** 28;

/** An alist with more entries than this is not tested for its rank. */
const MAX_RANKED_ENTRIES = 2 ** 22;

/** Formats that may hold a matrix but have no parser. */
const UNSUPPORTED_FORMATS: readonly [signature: RegExp, noun: string, hint: string][] = [
  [/^MATLAB \d.*MAT-file/, "a MATLAB .mat file", "save it with writematrix(full(H), 'H.csv')"],
  [/^PK..[^]{26}[^\0]*?\.npy/, "a NumPy .npz archive", "save the one array with numpy.save"],
  [/^PK\cC\cD/, "a zip archive or a workbook", "unpack it, or save the sheet as CSV"],
  [/^.\x8b\cH/, "a .gz file", "unpack it with gunzip"],
];

/** An error clause with a hint, if the file is in one of `UNSUPPORTED_FORMATS`. */
export function describeUnsupportedFormat(head: Uint8Array, name: string): string | undefined {
  const headText = String.fromCharCode(...head.subarray(0, 256));
  // MATLAB's version 4 has no signature, and Octave uses the same extension for text.
  const isOldMat = /\.mat$/i.test(name) && headText.includes("\0\0");
  const [, noun, hint] = isOldMat
    ? UNSUPPORTED_FORMATS[0]
    : UNSUPPORTED_FORMATS.find(([signature]) => signature.test(headText)) ?? [];
  return noun && `is ${noun}, which is not read; ${hint}`;
}

function fromNpy(bytes: Uint8Array, throwError: ThrowParseError): BitGrid {
  const array = readNpy(bytes);
  const { size, mode } = array;
  if (size.length !== 2 || mode.startsWith("complex")) {
    throwError(`holds ${formatSize(size)} of ${mode}; save rows and columns of real numbers`);
  }
  const matrix = createEmptyMatrix(size[0], size[1], throwError);
  const isBytes = array.bytes.length === size[0] * size[1];
  visitCells(array.size, (cell, index) => {
    const value = isBytes && array.bytes[index] < 2 ? array.bytes[index] : array.get(cell)[0];
    if (validateBit(value, () => `at ${quoteValue(cell)}`, throwError)) {
      toggleBit(matrix.bytes, index);
    }
  });
  return matrix;
}

const BANNER =
  /^\s*%%MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|pattern)\s+(general|symmetric)\s*$/i;

/** An array is column-major. A symmetric matrix, as SciPy writes one, stores its lower triangle. */
function fromMatrixMarket(text: string, throwError: ThrowParseError): BitGrid {
  const [banner] = text.trimStart().split("\n", 1);
  const [, format, field, symmetry] = BANNER.exec(banner.toLowerCase()) ?? throwError(
    `starts with ${quoteValue(banner)}; ` +
      "save a general matrix of integers, as a coordinate list or an array",
  );
  const scanner = new NumberScanner(text, throwError);
  const rowCount = scanner.readInteger("the number of rows");
  const columnCount = scanner.readInteger("the number of columns");
  const isSymmetric = symmetry === "symmetric";
  if (isSymmetric && rowCount !== columnCount) {
    throwError(`is declared symmetric but is ${rowCount}x${columnCount}`);
  }
  const matrix = createEmptyMatrix(rowCount, columnCount, throwError);
  const readEntry = (row: number, column: number): void => {
    const isImplicit = field === "pattern" && format === "coordinate";
    const value = isImplicit ? 1 : scanner.readNumber("an entry");
    if (!validateBit(value, scanner.formatLocation, throwError)) return;
    if (readBit(matrix.bytes, row * columnCount + column)) {
      throwError(`gives the entry ${scanner.formatLocation()} a second time; list each once`);
    }
    toggleBit(matrix.bytes, row * columnCount + column);
    if (isSymmetric && row !== column) toggleBit(matrix.bytes, column * columnCount + row);
  };
  if (format === "coordinate") {
    const entryCount = scanner.readInteger("the number of entries");
    for (let i = 0; i < entryCount; i++) {
      const row = scanner.readInteger("a row", 1, rowCount) - 1;
      readEntry(row, scanner.readInteger("a column", 1, columnCount) - 1);
    }
  } else {
    for (let column = 0; column < columnCount; column++) {
      for (let row = isSymmetric ? column : 0; row < rowCount; row++) readEntry(row, column);
    }
  }
  scanner.finish();
  return matrix;
}

function hasCodewords(matrix: BitGrid): boolean {
  const [rowCount, columnCount] = matrix.size;
  const packedRows = range(rowCount).map(() => new Int32Array(countWords(columnCount)));
  for (const [row, column] of matrix.ones()) flipBit(packedRows[row], column);
  return Span.from(packedRows, columnCount).rank < columnCount;
}

/**
 * MacKay's alist lists the columns first, but some programs list the rows first, with no marker.
 * `cellCount` selects the order. Otherwise the matrix is transposed if its null space is trivial.
 */
function isRowsFirst(matrix: BitGrid, cellCount: number | undefined): boolean {
  const [rowCount, columnCount] = matrix.size;
  if (cellCount === rowCount || cellCount === columnCount) return cellCount !== columnCount;
  return rowCount > columnCount && rowCount * columnCount <= MAX_RANKED_ENTRIES &&
    !hasCodewords(matrix);
}

/** Blanks `text` before `start`, and preserves its line numbers. */
function blankPrefix(text: string, start: number): string {
  return text.slice(0, start).replace(/.+/g, "") + text.slice(start);
}

/** The offset of an alist's first line, or -1. It has two numbers, as do some tables. */
function findAlistStart(text: string): number {
  const [firstLine, secondLine] = text.matchAll(/^[^\S\n]*(\d[\d\t ,;]*)([%#].*)?$/gm).take(2);
  const [size, weights] = [firstLine, secondLine].map((line) => line?.[1].match(/\d+/g) ?? []);
  if (size.length !== 2) return -1;
  // Rows of bits may also follow a size line, where an alist has its two maximum weights.
  const body = text.slice(firstLine.index);
  const hasIndices = /\n[\t ]*\d+[\t ,;][01\t ,;]*[2-9][\d\t ,;]*([%#\n]|$)/.test(body);
  return hasIndices || weights.length === 2 && /[2-9]/.test(firstLine[1]) ? firstLine.index : -1;
}

/** The weights give the length of each list, so padding and line breaks are ignored. */
function fromAlist(
  text: string,
  cellCount: number | undefined,
  throwError: ThrowParseError,
): BitGrid {
  const scanner = new NumberScanner(text, throwError);
  const columnCount = scanner.readInteger("the number of columns");
  const rowCount = scanner.readInteger("the number of rows");
  const halves = [
    { listCount: columnCount, maxIndex: rowCount, noun: "a row", strides: [1, columnCount] },
    { listCount: rowCount, maxIndex: columnCount, noun: "a column", strides: [columnCount, 1] },
  ].map((half) => ({ ...half, matrix: createEmptyMatrix(rowCount, columnCount, throwError) }));
  for (const _ of halves) scanner.readInteger("a maximum weight");
  const weights = halves.map(({ listCount, maxIndex }) => {
    const values: number[] = [];
    while (values.length < listCount) values.push(scanner.readInteger("a weight", 0, maxIndex));
    return values;
  });
  for (const [half, { matrix, maxIndex, noun, strides }] of halves.entries()) {
    for (const [list, weight] of weights[half].entries()) {
      for (let k = 0; k < weight; k++) {
        const index = list * strides[0] + (scanner.readInteger(noun, 1, maxIndex) - 1) * strides[1];
        if (readBit(matrix.bytes, index)) {
          throwError(`lists ${noun} twice ${scanner.formatLocation()}`);
        }
        toggleBit(matrix.bytes, index);
      }
      scanner.skipZeros();
    }
  }
  const [columnMatrix, rowMatrix] = halves.map(({ matrix }) => matrix);
  scanner.finish();
  if (columnMatrix.bytes.some((byte, i) => byte !== rowMatrix.bytes[i])) {
    throwError("lists different entries by rows than by columns; use an intact copy");
  }
  if (!isRowsFirst(columnMatrix, cellCount)) return columnMatrix;
  const transposedCells = columnMatrix.ones().map(([i, j]) => [j, i]);
  return createEmptyMatrix(columnCount, rowCount, throwError).flipAll(transposedCells);
}

/**
 * Parses a binary matrix of up to 2^26 entries. The format is detected from the content: rows of
 * bits with any separator or none, the brackets of JSON, NumPy, Sage or MATLAB, an alist, Matrix
 * Market, or NumPy's `.npy`. `name` identifies the file in error messages. `columns`, the code's
 * length, decides whether an alist lists its rows or its columns first.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { readMatrix } from "@burstcodes/core/formats";
 *
 * const matrix = readMatrix(new TextEncoder().encode("H = [1 1 0; 1 0 1];"));
 * assertEquals([matrix.size, matrix.get([1, 2])], [[2, 3], 1]);
 * ```
 */
export function readMatrix(
  bytes: Uint8Array,
  options: { readonly name?: string; readonly columns?: number } = {},
): BitGrid {
  validateOptions(options, ["name", "columns"]);
  if (!(bytes instanceof Uint8Array)) throwTypeError("bytes", "a Uint8Array", bytes);
  const { name = "the file", columns } = options;
  if (columns !== undefined) validateInteger("columns", columns);
  const throwError = (clause: string): never => {
    throw new InputError(`${name} ${clause}`);
  };
  if (bytes.length > MAX_MATRIX_BYTES) {
    throwError(`is larger than the limit of ${MAX_MATRIX_BYTES} bytes for a matrix`);
  }
  if (String.fromCharCode(...bytes.subarray(0, NPY_MAGIC.length)) === NPY_MAGIC) {
    return fromNpy(bytes, throwError);
  }
  const unsupportedClause = describeUnsupportedFormat(bytes, name);
  if (unsupportedClause) throwError(unsupportedClause);
  const text = decodeText(bytes, name);
  const bannerOffset = text.search(/^[^\S\n]*%%MatrixMarket/im);
  if (bannerOffset >= 0) return fromMatrixMarket(blankPrefix(text, bannerOffset), throwError);
  const alistOffset = findAlistStart(text);
  return alistOffset < 0
    ? parseRows(text, throwError)
    : fromAlist(blankPrefix(text, alistOffset), columns, throwError);
}
