import { product } from "../algebra/integers.ts";
import { popcount } from "../algebra/bit_vector.ts";
import { listSetBits, readBit, toggleBit, toggleBits } from "../kernels/bits.ts";
import { throwRangeError, throwTypeError, toArray } from "../validation/arguments.ts";
import { defineDisplay, formatCount } from "../display/media_bundle.ts";
import { formatPreview, formatSize, parseSize, toCell, toLinearIndex } from "./size.ts";
import type { Cell, Size } from "./size.ts";

/**
 * An array of bits in any number of dimensions.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { BitGrid } from "@burstcodes/core";
 *
 * const grid = new BitGrid([3, 5]);
 * grid.flip([1, 0]);
 * assertEquals(grid.bytes, new Uint8Array([0b00000100, 0]));
 * ```
 */
export class BitGrid {
  /** The extent of the array along each axis. */
  readonly size: Size;
  /**
   * The cells in row-major order, most significant bit first, as in `numpy.packbits`. Rows are not
   * padded, and the padding bits of the last byte are ignored.
   */
  readonly bytes: Uint8Array;

  /** A grid of zeros, or a view of `bytes` that shares their memory. */
  constructor(size: Size | string, bytes?: Uint8Array) {
    this.size = parseSize(size);
    const length = Math.ceil(product(this.size) / 8);
    if (bytes !== undefined && !(bytes instanceof Uint8Array)) {
      throwTypeError("bytes", "a Uint8Array", bytes);
    }
    if (bytes && bytes.length !== length) {
      const constraint = `exactly ${length} bytes for a grid of ${formatSize(this.size)}`;
      throwRangeError("bytes.length", constraint, bytes.length);
    }
    this.bytes = bytes ?? new Uint8Array(length);
  }

  /** The bit in a cell. */
  get(cell: Cell): 0 | 1 {
    return readBit(this.bytes, toLinearIndex(this.size, cell));
  }

  /** Writes a bit into a cell. */
  set(cell: Cell, bit: number): void {
    if (bit !== 0 && bit !== 1) throwRangeError("bit", "0 or 1", bit);
    if (this.get(cell) !== bit) this.flip(cell);
  }

  /** Inverts a cell. */
  flip(cell: Cell): void {
    toggleBit(this.bytes, toLinearIndex(this.size, cell));
  }

  /** Inverts several cells, or none if one of them is outside the grid. Returns this grid. */
  flipAll(cells: Iterable<Cell>): this {
    // A copy, since the elements of a frozen array are slow to read.
    const size = [...this.size];
    const cellList = toArray("cells", cells);
    const indices = new Array<number>(cellList.length);
    for (let i = 0; i < cellList.length; i++) indices[i] = toLinearIndex(size, cellList[i]) | 0;
    toggleBits(this.bytes, indices);
    return this;
  }

  /** The cells whose bit is 1, in row-major order. */
  ones(): number[][] {
    return listSetBits(this.bytes, product(this.size)).map((index) => toCell(this.size, index));
  }

  /** A copy that shares no memory with this grid. */
  clone(): BitGrid {
    return new BitGrid(this.size, new Uint8Array(this.bytes));
  }

  /** The size and the weight, as in `a grid of 3x5 with 2 ones`. */
  toString(): string {
    const weight = countSetBits(this.bytes, 0, product(this.size));
    return `a grid of ${formatSize(this.size)} with ${formatCount(weight, "one")}`;
  }
}

defineDisplay(BitGrid.prototype, (grid) => {
  const formatCell = (cell: Cell): string => grid.get(cell) ? "1" : ".";
  return formatPreview(grid.size, { title: String(grid), formatCell });
});

const BYTE_WEIGHTS = new Uint8Array(256).map((_, byte) => popcount(byte));

/** The Hamming weight of the bit range [`start`, `end`). */
export function countSetBits(bytes: Uint8Array, start: number, end: number): number {
  let weight = 0;
  for (; start < end && start & 7; start++) weight += readBit(bytes, start);
  for (; start + 8 <= end; start += 8) weight += BYTE_WEIGHTS[bytes[start >> 3]];
  for (; start < end; start++) weight += readBit(bytes, start);
  return weight;
}
