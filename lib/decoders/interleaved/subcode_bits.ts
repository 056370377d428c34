/** Transposes the bits of subcodes into lanes and back. A block is 128 consecutive subcodes. */
import { type BitVector, countWords, getBits } from "../../algebra/bit_vector.ts";
import { LANE_BITS, LANE_WORDS } from "../../kernels/lanes.ts";
import { ErrorBitmap } from "../../kernels/error_bitmap.ts";

/** Subcode `s * depth + c` has the bits `c`, `c + depth`, ... of row subsequence `s`. */
export interface SubcodeLayout {
  readonly subsequenceCount: number;
  readonly depth: number;
}

export function countBlocks({ subsequenceCount, depth }: SubcodeLayout): number {
  return Math.ceil(subsequenceCount * depth / LANE_BITS);
}

/** Splits `block` into ranges of `count` subcodes within one subsequence and one word of a lane. */
function splitBlock(
  { subsequenceCount, depth }: SubcodeLayout,
  block: number,
): { subcode: number; phase: number; count: number }[] {
  const ranges = [];
  const end = Math.min(subsequenceCount * depth, (block + 1) * LANE_BITS);
  for (let subcode = block * LANE_BITS, count; subcode < end; subcode += count) {
    count = Math.min(depth - subcode % depth, 32 - (subcode & 31));
    ranges.push({ subcode, phase: subcode % depth, count });
  }
  return ranges;
}

/** Fills `lanes` with a block's bits from bit `first` on. Subsequences are `pitch` bits apart. */
export function gatherLanes(
  source: BitVector,
  lanes: BitVector,
  options: SubcodeLayout & { pitch: number; block: number; first?: number },
): BitVector {
  const { depth, pitch, block, first = 0 } = options;
  lanes.fill(0);
  for (const { subcode, phase, count } of splitBlock(options, block)) {
    let from = (subcode - phase) / depth * pitch + first * depth + phase;
    for (let i = (subcode >> 5) % LANE_WORDS; i < lanes.length; i += LANE_WORDS, from += depth) {
      lanes[i] |= getBits(source, from, count) << subcode;
    }
  }
  return lanes;
}

/** The index of `position` of a subsequence's first subcode, or -1. Its other subcodes follow it. */
export type IndexMapper = (subcode: number, position: number) => number;

export class ErrorBitmapBuilder {
  readonly #layout: SubcodeLayout;
  readonly #bits: BitVector;
  #mapIndex: IndexMapper = () => -1;
  /** The first and the last word that may be nonzero. */
  #firstWord = 0;
  #lastWord = -1;
  #isValid = true;

  /** For indices below `length`. */
  constructor(layout: SubcodeLayout, length: number) {
    this.#layout = layout;
    this.#bits = new Int32Array(countWords(length + layout.depth) + 1);
  }

  clear(mapIndex: IndexMapper): this {
    this.#bits.fill(0, this.#firstWord, this.#lastWord + 1);
    [this.#firstWord, this.#lastWord] = [this.#bits.length, -1];
    this.#isValid = true;
    this.#mapIndex = mapIndex;
    return this;
  }

  add(subcode: number, position: number): void {
    const phase = subcode % this.#layout.depth;
    this.#setBits(this.#mapIndex(subcode - phase, position), phase, 1);
  }

  /** Adds lane i as the errors at `start + offsets[i]`, for the `chosen` subcodes of `block`. */
  addLanes(
    lanes: BitVector,
    options: { block: number; chosen: BitVector; start: number; offsets: readonly number[] },
  ): void {
    const { block, chosen, start, offsets } = options;
    const mapIndex = this.#mapIndex;
    // All ranges of a subsequence share the indices of its first subcode.
    const baseIndices = new Array<number>(offsets.length);
    let firstSubcode = -1;
    for (const { subcode, phase, count } of splitBlock(this.#layout, block)) {
      const word = (subcode >> 5) % LANE_WORDS;
      const mask = chosen[word] >>> subcode & -1 >>> -count;
      if (mask === 0) continue;
      if (firstSubcode !== subcode - phase) {
        firstSubcode = subcode - phase;
        for (let i = 0; i < offsets.length; i++) {
          baseIndices[i] = mapIndex(firstSubcode, start + offsets[i]);
        }
      }
      for (let i = 0; i < offsets.length; i++) {
        const bits = lanes[LANE_WORDS * i + word] >>> subcode & mask;
        if (bits !== 0) this.#setBits(baseIndices[i], phase, bits);
      }
    }
  }

  /** Returns `undefined` if some position mapped to no index. */
  build(): ErrorBitmap | undefined {
    if (!this.#isValid) return undefined;
    return new ErrorBitmap(this.#bits, this.#firstWord, this.#lastWord + 1);
  }

  #setBits(baseIndex: number, phase: number, bits: number): void {
    this.#isValid &&= baseIndex >= 0;
    if (!this.#isValid) return;
    const index = baseIndex + phase, word = index >> 5;
    this.#bits[word] |= bits << index;
    this.#bits[word + 1] |= bits >>> 1 >>> ~index;
    this.#firstWord = Math.min(this.#firstWord, word);
    this.#lastWord = Math.max(this.#lastWord, word + 1);
  }
}
