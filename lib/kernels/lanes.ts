/**
 * Bit slicing. A lane holds one bit of each of 128 vectors, as four words, and a list of r lanes
 * holds 128 vectors of r bits. One XOR of two lanes then operates on all 128 vectors.
 */
import type { BitMatrix } from "../algebra/bit_matrix.ts";
import { type BitVector, getHighestSetBit, getSetBits, popcount } from "../algebra/bit_vector.ts";
import { getKernels } from "./kernels.ts";

export const LANE_BITS = 128;
export const LANE_WORDS = 4;
/** The fixed scratch size of `Kernels.mapLanes`, and the bytes that it reads past an operand. */
const [TABLE_BYTES, OVERRUN_BYTES] = [2304, 512];
/** Up to this mean row weight, one lane XOR per set bit is faster than the kernel. */
const MAX_SPARSE_WEIGHT = 4;

/**
 * Multiplies each of the 128 vectors in `lanes` by a matrix, and writes the products to `output`.
 * The cost is proportional to the highest set bit of `mask`; products above it may be zero.
 */
export function mapLanes(
  { order, entries }: BitMatrix,
  lanes: BitVector,
  output: BitVector,
  mask: BitVector = orLanes(new Int32Array(LANE_WORDS), lanes, 0, order),
): BitVector {
  const source = TABLE_BYTES + 16 * order;
  const target = source + 16 * order;
  const matrix = target + 16 * order;
  const kernel = getKernels();
  const heap = kernel.reserve(matrix + entries.byteLength + OVERRUN_BYTES).words;
  heap.set(lanes, source >> 2);
  heap.set(entries, matrix >> 2);
  const width = (getHighestSetBit(mask) >> 3) + 1;
  kernel.mapLanes(target, source, matrix, order, width);
  output.set(heap.subarray(target >> 2, matrix >> 2));
  return output;
}

/** `mapLanes` with a fixed matrix. */
export type LaneMap = (lanes: BitVector, output: BitVector, mask?: BitVector) => BitVector;

/** Prepares `matrix` for reuse. A sparse one, such as a burst's solver, costs one XOR per set bit. */
export function createLaneMap(matrix: BitMatrix): LaneMap {
  const { order, entries } = matrix;
  if (entries.reduce((count, word) => count + popcount(word), 0) > MAX_SPARSE_WEIGHT * order) {
    return (lanes, output, mask) => mapLanes(matrix, lanes, output, mask);
  }
  const setBits = getSetBits(entries);
  const rows = Int32Array.from(setBits, (bit) => (bit >> 5) % order);
  const columns = Int32Array.from(setBits, (bit) => 32 * Math.floor((bit >> 5) / order) + bit % 32);
  return (lanes, output) => {
    output.fill(0);
    for (let i = 0; i < rows.length; i++) {
      const to = LANE_WORDS * rows[i], from = LANE_WORDS * columns[i];
      output[to] ^= lanes[from];
      output[to + 1] ^= lanes[from + 1];
      output[to + 2] ^= lanes[from + 2];
      output[to + 3] ^= lanes[from + 3];
    }
    return output;
  };
}

/** ORs the lanes [`from`, `to`) into `union`, marking the vectors with a set bit in that range. */
export function orLanes(union: BitVector, lanes: BitVector, from: number, to: number): BitVector {
  let a = union[0], b = union[1], c = union[2], d = union[3];
  for (let offset = LANE_WORDS * from; offset < LANE_WORDS * to; offset += LANE_WORDS) {
    a |= lanes[offset];
    b |= lanes[offset + 1];
    c |= lanes[offset + 2];
    d |= lanes[offset + 3];
  }
  union[0] = a, union[1] = b, union[2] = c, union[3] = d;
  return union;
}

export function isEmptyLane(lane: BitVector): boolean {
  return (lane[0] | lane[1] | lane[2] | lane[3]) === 0;
}
