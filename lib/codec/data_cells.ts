import { copyBits, toggleBit } from "../kernels/bits.ts";

/** A run of data bits at consecutive linear indices. */
export interface DataSegment {
  /** The linear index of its first cell. */
  readonly cell: number;
  /** The index of its first bit in the data. */
  readonly bit: number;
  readonly count: number;
}

const SKIP_LENGTH = 64;

/** The mapping between data bits and the cells that hold no check bits, in row-major order. */
export class DataCells {
  readonly segments: DataSegment[] = [];

  /** `checkCells` holds ascending linear indices. */
  constructor(checkCells: Int32Array, cellCount: number) {
    const skipLimit = checkCells.length - SKIP_LENGTH;
    for (let i = 0, cell = 0; i <= checkCells.length; i++) {
      const end = i < checkCells.length ? checkCells[i] : cellCount;
      if (end > cell) this.segments.push({ cell, bit: cell - i, count: end - cell });
      // A file's page ends in about 70,000 consecutive check cells, so runs are skipped in blocks.
      while (i < skipLimit && checkCells[i + SKIP_LENGTH] === checkCells[i] + SKIP_LENGTH) {
        i += SKIP_LENGTH;
      }
      cell = checkCells[i] + 1;
    }
  }

  /** Overwrites a packed grid with the first `length` bits of `data`, and with zeros elsewhere. */
  write(data: Uint8Array, length: number, grid: Uint8Array): void {
    const [segments, source] = [this.segments, copyIfAliased(data, grid)];
    // The first segment overwrites its cells, so only the bytes after it need clearing.
    grid.fill(0, segments[0]?.cell === 0 ? Math.min(segments[0].count, length) >> 3 : 0);
    for (const { cell, bit, count } of segments) {
      if (bit >= length) break;
      copyBits(source, grid, { from: bit, to: cell, count: Math.min(count, length - bit) });
    }
  }

  /** Fills `data` from a packed grid, and corrects the bits at the ascending linear indices `error`. */
  read(grid: Uint8Array, data: Uint8Array, error: ArrayLike<number>): void {
    const source = copyIfAliased(grid, data);
    let i = 0;
    for (const segment of this.segments) {
      const count = Math.min(segment.count, 8 * data.length - segment.bit);
      if (count <= 0) break;
      copyBits(source, data, { from: segment.cell, to: segment.bit, count });
      for (; i < error.length && error[i] < segment.cell + count; i++) {
        if (error[i] >= segment.cell) toggleBit(data, error[i] - segment.cell + segment.bit);
      }
    }
  }
}

/** `source`, or a copy of it if writing to `target` would change it. */
function copyIfAliased(source: Uint8Array, target: Uint8Array): Uint8Array {
  const isAliased = source.buffer === target.buffer &&
    source.byteOffset < target.byteOffset + target.length &&
    target.byteOffset < source.byteOffset + source.length;
  return isAliased ? new Uint8Array(source) : source;
}
