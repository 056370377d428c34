/**
 * Erasure decoding of an interleaved cyclic code. The subcodes are independent and have the same
 * columns, so those with equal erasures share one elimination, whose matrix solves 128 at once.
 * Two boxes in a plane give at most nine such groups, for any number of subcodes.
 */
import { type BitMatrix, createSolverMatrix } from "../../algebra/bit_matrix.ts";
import type { Modulus } from "../../algebra/modulus.ts";
import type { BitVector } from "../../algebra/bit_vector.ts";
import { isEmptyLane, LANE_WORDS, mapLanes, orLanes } from "../../kernels/lanes.ts";
import { getPitch, type SubsequenceLayout } from "../../kernels/interleaved_divider.ts";
import { countBlocks, type ErrorBitmapBuilder, gatherLanes } from "./subcode_bits.ts";

/** The subcodes of one block that have the same erased positions. */
interface ErasureGroup {
  readonly members: BitVector;
  readonly positions: number[];
}

/** The mask is read this many positions at a time, so that its lanes stay in the cache. */
const BATCH_LENGTH = 1024;

/** Partition refinement: records that `position` is erased in the subcodes set in `erased`. */
function refineGroups(groups: ErasureGroup[], erased: BitVector, position: number): void {
  for (let g = groups.length - 1; g >= 0; g--) {
    const { members, positions } = groups[g];
    let [erasedBits, unerasedBits] = [0, 0];
    for (let k = 0; k < LANE_WORDS; k++) {
      erasedBits |= members[k] & erased[k];
      unerasedBits |= members[k] & ~erased[k];
    }
    if (erasedBits === 0) continue;
    if (unerasedBits !== 0) {
      const unerased = members.map((word, k) => word & ~erased[k]);
      groups.push({ members: unerased, positions: [...positions] });
      for (let k = 0; k < LANE_WORDS; k++) members[k] &= erased[k];
    }
    positions.push(position);
  }
}

function findGroups(mask: BitVector, layout: SubsequenceLayout, block: number): ErasureGroup[] {
  const groups: ErasureGroup[] = [{ members: new Int32Array(LANE_WORDS).fill(-1), positions: [] }];
  const buffer = new Int32Array(LANE_WORDS * BATCH_LENGTH);
  for (let batchStart = 0; batchStart < layout.subcodeLength; batchStart += BATCH_LENGTH) {
    const lanes = buffer.subarray(0, LANE_WORDS * (layout.subcodeLength - batchStart));
    gatherLanes(mask, lanes, { ...layout, pitch: getPitch(layout), block, first: batchStart });
    for (let i = 0; i < lanes.length; i += LANE_WORDS) {
      if ((lanes[i] | lanes[i + 1] | lanes[i + 2] | lanes[i + 3]) === 0) continue;
      refineGroups(groups, lanes.subarray(i, i + LANE_WORDS), batchStart + i / LANE_WORDS);
    }
  }
  return groups;
}

/**
 * Returns a function that adds to `error` the error within `mask` that has `syndrome`, and returns
 * whether there is one. Returns `undefined` if the erased columns are dependent in some subcode.
 */
export function createInterleavedErasureDecoder(
  mask: BitVector,
  modulus: Modulus,
  layout: SubsequenceLayout,
): ((syndrome: BitVector, error: ErrorBitmapBuilder) => boolean) | undefined {
  const { degree } = modulus;
  const solvers = new Map<string, BitMatrix | undefined>();
  const blocks: (ErasureGroup & { solver: BitMatrix })[][] = [];
  for (let block = 0; block < countBlocks(layout); block++) {
    blocks.push([]);
    for (const group of findGroups(mask, layout, block)) {
      if (group.positions.length > degree) return undefined;
      const solver = solvers.getOrInsertComputed(String(group.positions), () => {
        const exponents = group.positions.map((p) => p + degree - layout.subcodeLength);
        return createSolverMatrix(modulus.powers(exponents), degree);
      });
      if (!solver) return undefined;
      blocks[block].push({ ...group, solver });
    }
  }
  const [lanes, solutions] = [0, 1].map(() => new Int32Array(LANE_WORDS * degree));
  return (syndrome, error) => {
    for (const [block, groups] of blocks.entries()) {
      gatherLanes(syndrome, lanes, { ...layout, pitch: layout.depth * degree, block });
      for (const { members, positions, solver } of groups) {
        mapLanes(solver, lanes, solutions);
        const failedMask = orLanes(new Int32Array(LANE_WORDS), solutions, positions.length, degree);
        if (!isEmptyLane(failedMask.map((word, k) => word & members[k]))) return false;
        error.addLanes(solutions, { block, chosen: members, start: 0, offsets: positions });
      }
    }
    return true;
  };
}
