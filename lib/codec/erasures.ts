/** Erasure decoding. The solution is unique exactly when the erased columns are independent. */
import { product } from "../algebra/integers.ts";
import { Span } from "../algebra/span.ts";
import { BitGrid } from "../geometry/bit_grid.ts";
import { formatSize, isSameSize, toCell, toLinearIndex } from "../geometry/size.ts";
import type { Cell, Size } from "../geometry/size.ts";
import { toDataView } from "../kernels/bits.ts";
import { throwRangeError, throwTypeError, validateOptions } from "../validation/arguments.ts";
import type { CorrectabilityTest } from "./final_check.ts";
import { type CellSet, type Indices, sortUnique, toIndices } from "./linear_indices.ts";
import type { ErrorLocator, ParityCheck, Scheme, Syndrome } from "./scheme.ts";

const DECODE_KEYS = ["erased"];

/** The first `limit` set bits of a packed grid, ascending. Words of zeros are skipped. */
function listMaskIndices({ bytes, size }: BitGrid, limit: number): number[] {
  const [view, cellCount, indices] = [toDataView(bytes), product(size), [] as number[]];
  for (let i = 0; i < bytes.length && indices.length < limit; i++) {
    while (i + 8 < bytes.length && (view.getInt32(i) | view.getInt32(i + 4)) === 0) i += 8;
    for (let bits = bytes[i] << 24; bits !== 0; bits ^= 1 << 31 - Math.clz32(bits)) {
      const index = 8 * i + Math.clz32(bits);
      if (index < cellCount) indices.push(index);
    }
  }
  return indices;
}

function toErasedIndices(size: Size, erased: unknown, limit: number): Indices {
  if (erased instanceof BitGrid) {
    if (isSameSize(erased.size, size)) return listMaskIndices(erased, limit);
    throwRangeError("erased.size", `code.size = ${formatSize(size)}`, erased.size);
  }
  if (typeof erased !== "object" || !(Symbol.iterator in erased!) || ArrayBuffer.isView(erased)) {
    throwTypeError("erased", "a list of cells or a BitGrid mask", erased);
  }
  const indices = Array.from(erased as Iterable<Cell>, (cell) => toLinearIndex(size, cell));
  return toIndices(sortUnique(indices));
}

/** The ascending linear indices of the erased cells. Those after the first `limit` may be omitted. */
export function readErasures(size: Size, options: unknown, limit: number): Indices {
  // `Array.map` passes an index as the second argument.
  if (typeof options === "number") return [];
  if (options instanceof BitGrid || Array.isArray(options)) {
    throw new TypeError("options must be an object, as in code.decode(grid, { erased: [[3, 4]] })");
  }
  validateOptions(options, DECODE_KEYS);
  const { erased } = options as { erased?: unknown };
  return erased === undefined || erased === null ? [] : toErasedIndices(size, erased, limit);
}

/** Solves for the cells at the linear indices `erased`, unless their columns are dependent. */
export function createEliminationDecoder(
  size: Size,
  check: ParityCheck<Syndrome>,
  erased: Indices,
): ErrorLocator<Syndrome> | undefined {
  const span = new Span(check.rows);
  for (const index of erased) if (!span.add(check.sum([toCell(size, index)]))) return undefined;
  return { locate: (syndrome) => span.express(syndrome)?.map((i) => erased[i]) };
}

/** The decoder for nonempty `erased`, or `undefined` if two codewords may differ only there. */
export function createErasureDecoder(
  size: Size,
  scheme: Scheme<Syndrome>,
  erased: Indices,
): { locate: ErrorLocator<Syndrome>["locate"]; isCorrectable: CorrectabilityTest } | undefined {
  if (erased.length > scheme.check.rows) return undefined;
  const decoder = scheme.createErasureDecoder
    ? scheme.createErasureDecoder(erased)
    : createEliminationDecoder(size, scheme.check, erased);
  return decoder && {
    locate: decoder.locate.bind(decoder),
    isCorrectable(cells: CellSet): boolean {
      const error = toIndices(cells);
      const unerased: number[] = [];
      for (let i = 0, erasedIndex = 0; i < error.length; i++) {
        while (erasedIndex < erased.length - 1 && erased[erasedIndex] < error[i]) erasedIndex++;
        if (erased[erasedIndex] !== error[i]) unerased.push(error[i]);
      }
      return unerased.length === 0 || (decoder.isCorrectable?.(unerased, () => false) ?? false);
    },
  };
}
