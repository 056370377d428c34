/** The check cells of a woven code, selected and solved per subcode. */
import { product, sum } from "../../algebra/integers.ts";
import type { Span } from "../../algebra/span.ts";
import type { BitVector } from "../../algebra/bit_vector.ts";
import type { InterleavedCyclicCode } from "../../codes/interleaved_cyclic.ts";
import { findTrailingBasis } from "../../codec/check_cells.ts";
import type { CheckLayout } from "../../codec/scheme.ts";
import { type Cell, getStrides, type Size, toCell, toLinearIndex } from "../../geometry/size.ts";
import { REVERSED_BYTES, toggleBit } from "../../kernels/bits.ts";
import type { Interleaver } from "./interleaver.ts";

/** Shared by subcodes of equal size. `offsets` are the check cells, relative to the first cell. */
interface SubcodeLayout {
  readonly offsets: readonly number[];
  readonly span: Span;
}

/** `deinterleave` reorders the cells of a grid into the component's position order. */
export function createInterleavedLayout(
  interleaver: Interleaver,
  component: InterleavedCyclicCode,
  deinterleave: (bytes: Uint8Array) => Uint8Array,
): CheckLayout {
  const { size, moduli, inner, subcodeCount } = interleaver;
  const rows = component.inner.checkBits;
  const strides = getStrides(size);
  const createLayout = (sides: Size): SubcodeLayout => {
    const getColumn = (cell: Cell): BitVector =>
      component.getInnerColumn(toLinearIndex(inner, cell));
    const { cells, span } = findTrailingBasis(sides, {
      rows,
      column: getColumn,
      periods: sides.map(() => 1),
    });
    const toOffset = (cell: Cell): number => sum(cell.map((x, s) => x * moduli[s] * strides[s]));
    return { offsets: cells.map(toOffset), span };
  };

  const cache = new Map<string, SubcodeLayout>();
  const layouts = Array.from({ length: subcodeCount }, (_, subcode) => {
    const sides = interleaver.getSubcodeSize(subcode);
    const layout = cache.getOrInsertComputed(String(sides), () => createLayout(sides));
    return { first: toLinearIndex(size, toCell(moduli, subcode)), ...layout };
  });
  const checkCells = new Int32Array(sum(layouts.map(({ offsets }) => offsets.length)));
  let checkCount = 0;
  for (const { first, offsets } of layouts) {
    checkCells.set(offsets.map((offset) => first + offset), checkCount);
    checkCount += offsets.length;
  }

  const solveSubcodes = (bytes: Uint8Array): void => {
    const syndrome = component.computePackedSyndrome(deinterleave(bytes));
    layouts.forEach(({ first, offsets, span }, subcode) => {
      const partSyndrome = component.getSubcodeSyndrome(syndrome, subcode);
      for (const i of span.express(partSyndrome)!) toggleBit(bytes, first + offsets[i]);
    });
  };
  const copyRemainder = (bytes: Uint8Array): void => {
    const syndrome = component.computePackedSyndrome(bytes);
    for (let i = 0, offset = bytes.length - checkCount / 8; offset < bytes.length; i++, offset++) {
      bytes[offset] = REVERSED_BYTES[(syndrome[i >> 2] >>> (8 * i)) & 255];
    }
  };
  // If the grid needs no reordering, its last bytes are the check cells.
  const isTail = interleaver.isRowMajor && product(size) % 8 === 0 && checkCount % 8 === 0 &&
    checkCount === component.checkBits;
  return { checkCells, fill: isTail ? copyRemainder : solveSubcodes };
}
