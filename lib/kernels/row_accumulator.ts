import { alignAddress, getKernels } from "./kernels.ts";

/** Adds bit j of row i of a grid to bit `starts[i] + step * (j % period)` of a sum. */
export interface RowProjection {
  /** The length of the sum, in bits. */
  readonly length: number;
  readonly starts: Int32Array;
  /** Must be nonzero. */
  readonly step: number;
  readonly period: number;
}

interface Layout extends Omit<RowProjection, "starts"> {
  /** The bit offset of each row in the accumulators. */
  readonly offsets: Int32Array;
  /** The bytes in one accumulator. */
  readonly pitch: number;
  /** The addresses of the accumulators, and of the sum that they interleave into. */
  readonly accumulators: number;
  readonly target: number;
  readonly sum: Uint8Array;
}

/** Rows are processed in groups of about this many bytes, which fit in the cache. */
const GROUP_BYTES = 1 << 17;

/**
 * Projects a grid onto several sums in one pass, row by row.
 *
 * A row's bits are `step` apart in the sum. So there is one accumulator for each residue modulo
 * `step`, in which they are contiguous, and the accumulators are interleaved at the end.
 */
export class RowAccumulator {
  readonly #width: number;
  readonly #layouts: Layout[];
  /** The first address after the accumulators and sums. */
  readonly #freeAddress: number;
  /** A multiple of 8, so that each group of rows starts on a byte. */
  readonly #groupSize: number;

  constructor(width: number, projections: readonly RowProjection[]) {
    let freeAddress = 0;
    this.#layouts = projections.map(({ length, starts, step, period }) => {
      const phaseCount = Math.abs(step);
      const pitch = 4 * Math.ceil(length / phaseCount / 32);
      const offsets = starts.map((start) => {
        const rank = step > 0 ? start : length - 1 - start;
        return (rank % phaseCount) * 8 * pitch + Math.floor(rank / phaseCount);
      });
      const accumulators = freeAddress;
      const target = step === 1 ? freeAddress : freeAddress + alignAddress(phaseCount * pitch + 16);
      const sum = new Uint8Array(Math.ceil(length / 8));
      freeAddress = target + alignAddress(sum.length + 20);
      return { length, step, period, offsets, pitch, accumulators, target, sum };
    });
    this.#width = width;
    this.#freeAddress = freeAddress;
    this.#groupSize = 8 * Math.ceil(GROUP_BYTES / Math.max(width, 32));
  }

  /** Returns the sums, packed like `grid`. The next call overwrites them. */
  accumulate(grid: Uint8Array): Uint8Array[] {
    const kernel = getKernels();
    const [width, groupSize] = [this.#width, this.#groupSize];
    const rowCount = this.#layouts[0].offsets.length;
    const source = alignAddress(this.#freeAddress + 4 * groupSize);
    const groupBytes = Math.min(grid.length, groupSize * width / 8);
    const heap = kernel.reserve(source + alignAddress(groupBytes + 32));
    heap.bytes.fill(0, 0, this.#freeAddress);

    for (let row = 0; row < rowCount; row += groupSize) {
      const height = Math.min(groupSize, rowCount - row);
      const bytes = grid.subarray(row * width / 8, Math.ceil((row + height) * width / 8));
      heap.bytes.set(bytes, source);
      kernel.reverseBits(source, alignAddress(bytes.length));
      for (const { offsets, accumulators, period } of this.#layouts) {
        heap.words.set(offsets.subarray(row, row + height), this.#freeAddress >> 2);
        kernel.accumulateRows(accumulators, this.#freeAddress, source, height, width, period);
      }
    }
    return this.#layouts.map(({ length, step, pitch, accumulators, target, sum }) => {
      if (step !== 1) kernel.interleave(target, length, step, accumulators, pitch);
      kernel.reverseBits(target, alignAddress(sum.length));
      sum.set(heap.bytes.subarray(target, target + sum.length));
      return sum;
    });
  }
}
