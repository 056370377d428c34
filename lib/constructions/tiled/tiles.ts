/** The partition of an array into tiles, and of the tiles into interleaved subcodes. */
import { product, range } from "../../algebra/integers.ts";
import type { Indices } from "../../codec/linear_indices.ts";
import type { Coloring } from "../../colorings/coloring.ts";
import { cellsOf, getStrides, toCell, toLinearIndex, visitCells } from "../../geometry/size.ts";
import type { Cell, Size } from "../../geometry/size.ts";
import { toDataView } from "../../kernels/bits.ts";
import type { SymbolStreams } from "../../kernels/sliced_fft.ts";

/** The sides of a tile, and the interleaving depth along each axis. */
export interface TileShape {
  readonly tile: Size;
  readonly classes: Size;
}

/** The tiles per subcode along each axis. Those at the far edges may be partial or missing. */
export function getTileCounts(size: Size, { tile, classes }: TileShape): number[] {
  return size.map((side, axis) => Math.ceil(side / (tile[axis] * classes[axis])));
}

/**
 * Tile a of subcode c is symbol `c·length + a`. Its m cells are the symbol's bits, most significant
 * first. As a coloring, bit k of symbol i has the color `i·m + k`.
 */
export class Tiles implements Coloring {
  readonly size: Size;
  readonly colors: number;
  /** The cells per tile, the tiles per subcode, and the subcode count. */
  readonly bits: number;
  readonly length: number;
  readonly classes: number;
  readonly #shape: TileShape;
  readonly #tileCounts: Size;
  /** The strides of the linear index, the index within a tile, the subcode and the tile index. */
  readonly #strides: Record<"cell" | "bit" | "subcode" | "tile", readonly number[]>;
  /** For each cell of a tile, its linear index relative to the first cell. */
  readonly #offsets: readonly number[];
  #block?: Tiles;
  /** The colors in the first block: of each row's first cell, and of all cells. */
  #rowColors?: readonly number[];
  #cellColors?: readonly (readonly number[])[];

  constructor(size: Size, shape: TileShape) {
    this.size = size;
    this.#shape = shape;
    this.#tileCounts = getTileCounts(size, shape);
    this.bits = product(shape.tile);
    this.length = product(this.#tileCounts);
    this.classes = product(shape.classes);
    this.colors = this.classes * this.length * this.bits;
    this.#strides = {
      cell: getStrides(size),
      bit: getStrides(shape.tile),
      subcode: getStrides(shape.classes),
      tile: getStrides(this.#tileCounts),
    };
    this.#offsets = Array.from(cellsOf(shape.tile), (cell) => toLinearIndex(size, cell));
  }

  color(cell: Cell): number {
    const [index, { tile }] = [toLinearIndex(this.size, cell), this.#shape];
    const bitIndex = cell.reduce((p, x, axis) => p + x % tile[axis] * this.#strides.bit[axis], 0);
    return (this.getSymbolIndex(index) + 1) * this.bits - 1 - bitIndex;
  }

  /** The symbol that contains the cell with the linear `index`. */
  getSymbolIndex(index: number): number {
    const { size } = this, { tile, classes } = this.#shape, strides = this.#strides;
    let symbol = 0;
    for (let axis = size.length - 1; axis >= 0; index = index / size[axis--] | 0) {
      const t = index % size[axis] / tile[axis] | 0;
      symbol += t % classes[axis] * strides.subcode[axis] * this.length +
        (t / classes[axis] | 0) * strides.tile[axis];
    }
    return symbol;
  }

  getAffectedSymbols(indices: Indices): Set<number> {
    const symbols = new Set<number>();
    const [width, side] = [this.size.at(-1)!, this.#shape.tile.at(-1)!];
    // The indices from `start` up to `end` lie in the same row of the same tile as the previous one.
    for (let i = 0, start = 0, end = 0; i < indices.length; i++) {
      const index = indices[i];
      if (index >= start && index < end) continue;
      const x = index % width;
      start = index - x % side;
      end = Math.min(start + side, index - x + width);
      symbols.add(this.getSymbolIndex(index));
    }
    return symbols;
  }

  /** The tile indices of `symbols`, by subcode. */
  groupBySubcode(symbols: Iterable<number>): Map<number, number[]> {
    const groups = new Map<number, number[]>();
    for (const symbol of symbols) {
      groups.getOrInsert(Math.floor(symbol / this.length), []).push(symbol % this.length);
    }
    return groups;
  }

  /**
   * Appends the linear indices of the set bits of `value` to `indices`. Returns false if one is
   * outside the array, in which case `indices` must be discarded.
   */
  addCells(symbol: number, value: number, indices: number[]): boolean {
    const { size, length } = this, { tile, classes } = this.#shape, strides = this.#strides;
    const c = symbol / length | 0, a = symbol % length;
    let firstIndex = 0;
    for (let axis = 0; axis < size.length; axis++) {
      const x = tile[axis] *
        ((a / strides.tile[axis] | 0) % this.#tileCounts[axis] * classes[axis] +
          (c / strides.subcode[axis] | 0) % classes[axis]);
      firstIndex += x * strides.cell[axis];
      for (let bitIndex = 0; x + tile[axis] > size[axis] && bitIndex < this.bits; bitIndex++) {
        const isOutside = x + (bitIndex / strides.bit[axis] | 0) % tile[axis] >= size[axis];
        if (isOutside && value >>> this.bits - 1 - bitIndex & 1) return false;
      }
    }
    for (let mask = value << 32 - this.bits; mask !== 0; mask ^= 1 << 31 - Math.clz32(mask)) {
      indices.push(firstIndex + this.#offsets[Math.clz32(mask)]);
    }
    return true;
  }

  /** The last `count` tiles of subcode `c` that are entirely inside the array, or all if fewer. */
  getLastCompleteTiles(c: number, count: number): number[] {
    const [{ tile, classes }, strides] = [this.#shape, this.#strides];
    const tileCounts = this.size.map((side, axis) => {
      const residue = (c / strides.subcode[axis] | 0) % classes[axis];
      return Math.ceil((Math.floor(side / tile[axis]) - residue) / classes[axis]);
    });
    const totalCount = product(tileCounts);
    return range(Math.min(count, totalCount)).map((i) => {
      return toLinearIndex(this.#tileCounts, toCell(tileCounts, totalCount - 1 - i));
    });
  }

  /** Tile 0 of all subcodes, as a separate array. It may be larger than this array. */
  get firstBlock(): Tiles {
    const { tile, classes } = this.#shape;
    return this.#block ??= new Tiles(tile.map((side, axis) => side * classes[axis]), this.#shape);
  }

  /** Calls `visit` with each row's first linear index, row within its block, and block index. */
  visitRows(visit: (start: number, row: number, block: number) => void): void {
    const [{ size }, periods, strides] = [this, this.firstBlock.size, this.#strides.tile];
    const lastAxis = size.length - 1;
    visitCells(size.with(lastAxis, 1), (cell, index) => {
      let row = 0, block = 0;
      for (let axis = 0; axis < lastAxis; axis++) {
        row = row * periods[axis] + cell[axis] % periods[axis];
        block += (cell[axis] / periods[axis] | 0) * strides[axis];
      }
      visit(index * size[lastAxis], row, block);
    });
  }

  /** The value of every symbol in a packed grid. */
  read(bytes: Uint8Array): Int32Array {
    const { length, bits, firstBlock } = this;
    const symbols = new Int32Array(this.classes * length);
    const padded = new Uint8Array(bytes.length + 4);
    padded.set(bytes);
    const view = toDataView(padded);
    const { tile, classes } = this.#shape;
    const [width, side, depth] = [this.size.at(-1)!, tile.at(-1)!, classes.at(-1)!];
    const getColor = (cell: Cell): number => firstBlock.color(cell);
    const colors = this.#rowColors ??= Array.from(cellsOf(firstBlock.size.with(-1, 1)), getColor);
    this.visitRows((start, row, block) => {
      const base = (colors[row] / bits | 0) * length, shift = colors[row] % bits + 1 - side;
      for (let x = 0, residue = 0; x < width; x += side) {
        const offset = start + x >> 3, bit = start + x & 7, count = Math.min(side, width - x);
        const word = view.getUint32(offset) << bit | padded[offset + 4] >> 8 - bit;
        symbols[base + residue * length + block] |= word >>> 32 - count << side - count + shift;
        if (++residue < depth) continue;
        residue = 0;
        block++;
      }
    });
    return symbols;
  }

  /** The symbols for bit slicing. Rows with the same index within their blocks form a stream. */
  getStreams(bytes: Uint8Array): SymbolStreams {
    const block = this.firstBlock;
    const [width, period] = [this.size.at(-1)!, block.size.at(-1)!];
    this.#cellColors ??= Array.from(
      cellsOf(block.size.with(-1, 1)),
      (cell) => range(period).map((x) => block.color(cell.with(-1, x))),
    );
    return {
      bytes,
      subcodeCount: this.classes,
      period,
      bitMap: this.#cellColors,
      visit: (visit) => this.visitRows((start, row, point) => visit(start, width, row, point)),
    };
  }
}
