/** Reorders blocks within a bounded window, for an output that cannot seek. */
import type { Block } from "./blocks.ts";

/** Limits on the buffered blocks. The capacity is always at least one block. */
const MAX_BLOCKS = 64;
const MAX_BYTES = 2 ** 23;

interface PendingBlock {
  readonly index: number;
  readonly data: Uint8Array;
  /** Present if the block passes its checksum. */
  readonly verified?: Block;
}

export class ReorderBuffer<Entry extends PendingBlock> {
  readonly #capacity: number;
  #pending: Entry[] = [];
  /** The index of the next block to emit, and its expected `checksumBefore`, if known. */
  #nextIndex = 0;
  #checksum: number | undefined = 0;

  constructor(blockBytes: number) {
    this.#capacity = Math.min(MAX_BLOCKS, Math.ceil(MAX_BYTES / blockBytes));
  }

  /** Adds a block, and yields those that are ready. A block below `#nextIndex` is dropped. */
  *push(entry: Entry): Generator<Entry, void> {
    if (entry.index < this.#nextIndex) return;
    this.#pending.push(this.#isNext(entry) ? entry : { ...entry, data: entry.data.slice() });
    yield* this.flush(this.#capacity);
  }

  /** Yields each block that is next in order, and the lowest until at most `maxPending` remain. */
  *flush(maxPending: number): Generator<Entry, void> {
    while (this.#pending.length > 0) {
      let entry = this.#pending.find((entry) => this.#isNext(entry));
      if (!entry && this.#pending.length <= maxPending) return;
      entry ??= this.#pending.reduce((a, b) =>
        b.index < a.index || (b.index === a.index && b.verified && !a.verified) ? b : a
      );
      this.#nextIndex = entry.verified?.length === undefined ? entry.index + 1 : Infinity;
      this.#checksum = entry.verified?.checksumAfter;
      this.#pending = this.#pending.filter(({ index }) => index >= this.#nextIndex);
      yield entry;
    }
  }

  #isNext({ index, verified }: Entry): boolean {
    return index === this.#nextIndex && !!verified &&
      verified.checksumBefore === (this.#checksum ?? verified.checksumBefore);
  }
}
