import { product } from "../algebra/integers.ts";
import { getExponents } from "../algebra/polynomial.ts";
import { Span } from "../algebra/span.ts";
import { BitGrid } from "../geometry/bit_grid.ts";
import { cellsOf } from "../geometry/size.ts";
import { toggleBit } from "../kernels/bits.ts";
import { validateOptions } from "../validation/arguments.ts";
import { type Progress, validateListener } from "../validation/progress.ts";
import { MAX_CELLS } from "../validation/stored_limits.ts";
import { type Codec, validateCode } from "./codec.ts";

/** For each syndrome bit, its row in the matrix, or -1 if it depends linearly on earlier bits. */
function mapIndependentRows(code: Codec): number[] {
  // The check cells' columns span all columns, so they determine which rows are independent.
  const rows = new Array<bigint>(code.syndromeBits).fill(0n);
  code.checkCells.forEach((cell, j) => {
    for (const bit of getExponents(code.column(cell))) rows[bit] |= 1n << BigInt(j);
  });
  const span = new Span(code.checkBits);
  return rows.map((row) => span.add(row) ? span.rank - 1 : -1);
}

/**
 * The parity-check matrix of a code (Section VIII), as a grid with `checkBits` independent rows and
 * one column for each cell in row-major order.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { designCode, parityCheckMatrix } from "@burstcodes/core";
 *
 * const hamming = designCode({ size: [7], cluster: "box:1" });
 * const matrix = parityCheckMatrix(hamming);
 * assertEquals([matrix.size, matrix.ones().length], [[3, 7], 12]);
 * ```
 */
export function parityCheckMatrix(
  code: Codec,
  options: { readonly onProgress?: (progress: Progress) => void } = {},
): BitGrid {
  validateCode(code);
  validateOptions(options, ["onProgress"]);
  const onProgress = validateListener(options.onProgress);
  const cellCount = product(code.size);
  if (cellCount * code.checkBits > MAX_CELLS) {
    throw new RangeError(
      `a ${code.checkBits}x${cellCount} matrix exceeds the limit of ${MAX_CELLS} entries; ` +
        "read single columns with code.column",
    );
  }
  const matrix = new BitGrid([code.checkBits, cellCount]);
  const rowIndices = mapIndependentRows(code);
  let index = 0;
  for (const cell of cellsOf(code.size)) {
    for (const bit of getExponents(code.column(cell))) {
      if (rowIndices[bit] >= 0) toggleBit(matrix.bytes, rowIndices[bit] * cellCount + index);
    }
    if (++index % 4096 === 0) {
      onProgress?.({ task: "the parity-check matrix", fraction: index / cellCount });
    }
  }
  return matrix;
}
