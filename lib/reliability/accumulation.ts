/** Samples the failures of an event whose codewords other events hit in the same scrub interval. */
import type { Random } from "../algebra/random.ts";
import type { Classifier } from "./decoder.ts";
import { computeBounds, type UpsetEvent } from "./events.ts";
import { cancelPairs, type CodewordError, type Layout } from "./layout.ts";

/** A value for each kind of failure. */
export interface Failures {
  detected: number;
  silent: number;
}

/** The distinct blocks of `errors`, each represented by one of its errors. */
export function listBlocks(errors: readonly CodewordError[]): readonly CodewordError[] {
  if (errors.length === 1) return errors;
  return [...new Map(errors.map((e) => [`${e.blockRow},${e.blockColumn}`, e])).values()];
}

/**
 * Along each axis on which `event` lies within one block, moves it to a uniform position in that
 * block. So an event crosses the same boundaries as in the log, and a short log does not restrict
 * where two events meet.
 */
function shiftWithinBlock(event: UpsetEvent, layout: Layout, random: Random): UpsetEvent {
  const [rowShift, columnShift] = [layout.blockHeight, layout.blockWidth].map((extent, axis) => {
    const [min, max] = computeBounds(event, axis);
    const start = min - layout.origin[axis], offset = start - Math.floor(start / extent) * extent;
    return offset + max - min < extent ? random.below(extent - (max - min)) - offset : 0;
  });
  return event.map(([row, column]) => [row + rowShift, column + columnShift]);
}

/** The parameters of `sampleFailures`. */
export interface Accumulation {
  readonly layout: Layout;
  readonly classify: Classifier;
  readonly random: Random;
  /** Each event of the log, once for each block that it touches. */
  readonly arrivals: readonly UpsetEvent[];
}

/**
 * Adds `arrivalCount` events to the blocks of `event`, each at a uniform time, and decodes the
 * codewords of `event`. A failing codeword counts for the last event that hit it. Returns the
 * probability, over the time of `event`, that it counts as a detected and as a silent failure.
 */
export function sampleFailures(
  event: UpsetEvent,
  arrivalCount: number,
  { layout, classify, random, arrivals }: Accumulation,
): Failures {
  const errors = layout.splitEvent(event), blocks = listBlocks(errors);
  const blockIndices = new Map(blocks.map((b, i) => [`${b.blockRow},${b.blockColumn}`, i]));
  const getBlockIndex = (row: number, column: number): number =>
    blockIndices.get(`${row},${column}`) ?? Infinity;
  const codewords = new Map(errors.map(({ blockRow, blockColumn, lane, indices }) => [
    getBlockIndex(blockRow, blockColumn) * layout.interleave + lane,
    { indices, hitCount: 0, lastTime: 0 },
  ]));
  for (let i = 0; i < arrivalCount; i++) {
    const arrival = shiftWithinBlock(arrivals[random.below(arrivals.length)], layout, random);
    const added = layout.splitEvent(arrival), addedBlocks = listBlocks(added);
    const source = addedBlocks[random.below(addedBlocks.length)];
    const targetIndex = random.below(blocks.length), target = blocks[targetIndex];
    const hitIndices = added.map(({ blockRow, blockColumn }) =>
      getBlockIndex(
        blockRow - source.blockRow + target.blockRow,
        blockColumn - source.blockColumn + target.blockColumn,
      )
    );
    // A position that overlaps several blocks is drawn for each of them, and kept for the first.
    if (hitIndices.some((index) => index < targetIndex)) continue;
    const time = random.fraction();
    for (const [k, { lane, indices }] of added.entries()) {
      const codeword = codewords.get(hitIndices[k] * layout.interleave + lane);
      if (!codeword) continue;
      for (const index of indices) codeword.indices.push(index);
      codeword.hitCount++;
      codeword.lastTime = Math.max(codeword.lastTime, time);
    }
  }
  const failures = [...codewords.values()]
    .map((codeword) => ({ codeword, outcome: classify(cancelPairs(codeword.indices)) }))
    .filter(({ outcome }) => outcome !== "corrected");
  // After `minTimes[outcome]`, `event` is the last in some codeword with that outcome.
  const minTimes = { corrected: 1, detected: 1, silent: 1 };
  for (const { codeword: { hitCount, lastTime }, outcome } of failures) {
    // With one failure the result is linear in `lastTime`, whose mean then has less variance.
    const time = failures.length === 1 ? hitCount / (hitCount + 1) : lastTime;
    minTimes[outcome] = Math.min(minTimes[outcome], time);
  }
  return {
    detected: 1 - minTimes.detected,
    silent: Math.max(0, minTimes.detected - minTimes.silent),
  };
}
