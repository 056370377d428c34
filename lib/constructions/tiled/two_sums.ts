/**
 * The power sums S_0 = Σ y_a and S_1 = Σ a·y_a of subcodes that each correct one tile, as for a single
 * burst. The tiles with index a in all subcodes form block a of the array. So S_0 is the XOR of all
 * blocks, and S_1 = Σ x^k·T_k, where T_k is the XOR of the blocks whose index has bit k set.
 *
 * The same row of every block is gathered into one stream. Adding a stream's upper half to its lower
 * half removes the highest bit of the index, and the XOR of that upper half is the row of T_k.
 */
import { ceilLog2 } from "../../algebra/additive_fft.ts";
import { product } from "../../algebra/integers.ts";
import type { FftPoints } from "../../decoders/fft_points.ts";
import { alignAddress, getKernels } from "../../kernels/kernels.ts";
import { Tiles, type TileShape } from "./tiles.ts";

/** Returns a function from a packed grid to S_0 and S_1 of each subcode in turn. */
export function createTwoSumsFunction(
  tiles: Tiles,
  shape: TileShape,
  { field, finiteCount, hasInfinity }: FftPoints,
): (bytes: Uint8Array) => Int32Array {
  const block = tiles.firstBlock;
  const [rowLength, width] = [tiles.size.at(-1)!, block.size.at(-1)!];
  const [streamCount, levelCount] = [product(block.size) / width, ceilLog2(finiteCount)];
  const streamBits = 32 * Math.ceil(tiles.length * width / 32);
  const rowStarts = new Int32Array(product(tiles.size) / rowLength);
  tiles.visitRows((from, row, a) => rowStarts[from / rowLength] = row * streamBits + a * width);

  // The results form one array of blocks: each T_k, then S_0, then the block at infinity.
  const [unweightedIndex, infinityIndex, blockCount] = [levelCount, levelCount + 1, levelCount + 2];
  const resultTiles = new Tiles(block.size.with(0, block.size[0] * blockCount), shape);
  // Heap layout: the streams, the results, `rowStarts`, the grid.
  const resultAddress = alignAddress(streamCount * streamBits / 8 + 16);
  const startsAddress = resultAddress + alignAddress(Math.ceil(product(resultTiles.size) / 8) + 16);
  const gridAddress = alignAddress(startsAddress + rowStarts.byteLength);

  return (bytes) => {
    const kernels = getKernels();
    const heap = kernels.reserve(gridAddress + alignAddress(bytes.length + 32));
    heap.bytes.fill(0, 0, startsAddress).set(bytes, gridAddress);
    heap.words.set(rowStarts, startsAddress >> 2);
    kernels.reverseBits(gridAddress, alignAddress(bytes.length));
    kernels.accumulateRows(0, startsAddress, gridAddress, rowStarts.length, rowLength, rowLength);
    for (let row = 0; row < streamCount; row++) {
      const source = row * streamBits / 8;
      const addBlocks = (to: number, from: number, count: number): void =>
        kernels.xorBits(source, to * width, source, from * width, count * width);
      const storeRow = (k: number, a: number): void =>
        kernels.xorBits(resultAddress, (k * streamCount + row) * width, source, a * width, width);
      for (let level = levelCount - 1; level >= 0; level--) {
        const half = 1 << level;
        let count = Math.min(half, finiteCount - half);
        addBlocks(0, half, count);
        for (; count > 1; count -= count >> 1) {
          addBlocks(half, half + count - (count >> 1), count >> 1);
        }
        storeRow(level, half);
      }
      storeRow(unweightedIndex, 0);
      if (hasInfinity) storeRow(infinityIndex, finiteCount);
    }
    kernels.reverseBits(resultAddress, startsAddress - resultAddress);
    const symbols = resultTiles.read(heap.bytes.subarray(resultAddress, startsAddress));
    const sums = new Int32Array(2 * tiles.classes);
    for (let c = 0, firstSymbol = 0; c < tiles.classes; c++, firstSymbol += blockCount) {
      let weightedSum = 0;
      for (let k = levelCount - 1; k >= 0; k--) {
        weightedSum = field.multiplyByX(weightedSum) ^ symbols[firstSymbol + k];
      }
      sums[2 * c] = symbols[firstSymbol + unweightedIndex];
      sums[2 * c + 1] = weightedSum ^ symbols[firstSymbol + infinityIndex];
    }
    return sums;
  };
}
