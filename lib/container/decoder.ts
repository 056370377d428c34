/** Decodes a `.bursts` file block by block, and resynchronizes after a deletion or an insertion. */
import { Buffer } from "node:buffer";
import { clipRanges, type Range } from "../algebra/ranges.ts";
import { DamagedDataError, InputError } from "../io/errors.ts";
import type { ReadBuffer, Suspendable } from "./read_buffer.ts";
import { type Block, BlockLayout, BlockReader } from "./blocks.ts";
import { BlockFinder } from "./block_finder.ts";
import { createTruncatedHeaderError, findHeader, type Header } from "./header.ts";
import { BlockIndex, type OutputOperation } from "./block_index.ts";
import { findNextMagic } from "./magic.ts";
import { type BurstsReport, formatUnreadable } from "./report.ts";

/** The look-back distance of a search, unless three blocks are longer. */
const LOOK_BACK_BYTES = 2 ** 22;
/** Shifts that a search always tries first, since a block header with errors is unrecognizable. */
const SYNC_SHIFTS = [-1, 1, -2, 2, -3, 3, -4, 4];

export interface DecoderOptions {
  /** The file's name in error messages. */
  readonly name: string;
  /** The size of the file, unless it is a stream. */
  readonly size?: number;
  /** The byte ranges that were replaced by zeros. The list grows as the file is read. */
  readonly unreadable?: readonly Range[];
  /** A pipe requires writes in order, and only a file supports sparse holes. */
  readonly output: "file" | "memory" | "pipe";
}

/** A device may be infinite, so the search for a header in a stream is bounded. */
const MAX_STREAM_SEARCH_BYTES = 2 ** 28;
/**
 * In memory or a pipe, a gap is filled with zeros. To bound the cost of a forged block index, a
 * block's offset may exceed twice the input's size by at most this.
 */
const MAX_FILLED_GAP_BYTES = 2 ** 28;

interface LocatedBlock {
  readonly offset: number;
  readonly block: Block;
}

/** Yields the operations that write the original, and returns the report. */
export function* decode(
  buffer: ReadBuffer,
  options: DecoderOptions,
): Suspendable<BurstsReport, OutputOperation> {
  const { name, size: maxSearchBytes = MAX_STREAM_SEARCH_BYTES, unreadable = [] } = options;
  const listUnreadable = (): [number, number][] => unreadable.map(([from, to]) => [from, to - 1]);
  let header: Header;
  try {
    header = yield* findHeader(buffer, { name, limit: maxSearchBytes });
  } catch (cause) {
    const isInputError = cause instanceof InputError || cause instanceof DamagedDataError;
    if (!isInputError || unreadable.length === 0) throw cause;
    const unreadableClause = formatUnreadable(listUnreadable());
    const reason = `${name} has no usable .bursts header, and ${unreadableClause}`;
    throw new DamagedDataError(`${reason}; restore the file from another copy`, { cause });
  }
  const report = yield* new Decoder(buffer, header, options).run();
  if (unreadable.length === 0) return report;
  const status = report.status === "clean" ? "corrected" : report.status;
  return { ...report, status, unreadable: listUnreadable() };
}

class Decoder {
  readonly #buffer: ReadBuffer;
  readonly #header: Header;
  readonly #options: DecoderOptions;
  readonly #reader: BlockReader;
  readonly #blockIndex: BlockIndex;
  readonly #blockBytes: number;
  #finder?: BlockFinder;
  /** The expected offset of the next block. */
  #offset: number;
  /** Its minimum offset: error correction may have compensated for deleted bytes. */
  #minOffset: number;
  /** The number of block lengths before `#offset` that were released unidentified. */
  #skippedCount = 0;
  #isSkippedPadding = true;
  /** The last offsets where list decoding failed. A search revisits them, and it is expensive. */
  #failedOffsets: number[] = [];

  constructor(buffer: ReadBuffer, header: Header, options: DecoderOptions) {
    const layout = new BlockLayout(header.code);
    this.#buffer = buffer;
    this.#header = header;
    this.#options = options;
    this.#reader = new BlockReader(layout, header.length);
    this.#blockIndex = new BlockIndex(layout, header, { inOrder: options.output === "pipe" });
    this.#blockBytes = layout.storedBytes;
    this.#offset = header.end;
    this.#minOffset = header.firstCopyOffset + 1;
  }

  *run(): Suspendable<BurstsReport, OutputOperation> {
    const [buffer, blockIndex, header] = [this.#buffer, this.#blockIndex, this.#header];
    let [start, isFirst] = [header.end, true];
    // A displaced header implies inserted bytes.
    blockIndex.recordExtraneousBytes(header.end - header.size);
    for (;; isFirst = false) {
      yield* buffer.waitForOffset(this.#offset + this.#blockBytes);
      if (this.#offset >= buffer.end && blockIndex.remainingCount === 0) break;
      const nextBlock = this.#tryBlock(this.#offset);
      const located = nextBlock ? this.#findEarliest(nextBlock) : yield* this.#resynchronize();
      if (!located) break;
      const { offset, block } = located;
      // Bytes deleted from the header are not a loss.
      if (isFirst && block.index === 0) start = Math.min(start, offset);
      yield* blockIndex.addBlock(block);
      [this.#minOffset, this.#offset] = [offset + 1, offset + block.storedBytes];
      buffer.release(this.#minOffset);
    }
    if (isFirst && header.length !== 0 && buffer.end < header.end) {
      throw createTruncatedHeaderError(this.#options.name);
    }
    return yield* blockIndex.finish(buffer.end - start);
  }

  /**
   * The block at `offset`, if any, valid until the next read. Errors beyond the guarantee are
   * accepted only if `isExpected`: data can contain a valid block header, as a nested `.bursts`
   * file does, but not a page's check bits as well.
   */
  #tryBlock(offset: number, { isExpected = true } = {}): LocatedBlock | undefined {
    if (offset < this.#minOffset || offset >= this.#buffer.end) return undefined;
    if (this.#failedOffsets.includes(offset)) return undefined;
    const bytes = this.#buffer.getView(offset);
    const erased = isExpected &&
      clipRanges(this.#options.unreadable ?? [], [offset, offset + this.#blockBytes], offset);
    const block = erased
      ? this.#reader.recoverBlock(bytes, erased)
      : this.#reader.readVerified(bytes);
    if (!block) {
      if (isExpected) this.#failedOffsets = [offset, ...this.#failedOffsets.slice(0, 1)];
      return undefined;
    }
    const { size = offset, output } = this.#options;
    const gapBytes = block.index * this.#reader.layout.dataBytes - 2 * size;
    return output !== "file" && gapBytes > MAX_FILLED_GAP_BYTES ? undefined : { offset, block };
  }

  /** Finds the next block, and classifies all bytes before it. */
  *#resynchronize(): Suspendable<LocatedBlock | undefined, OutputOperation> {
    const [buffer, blockBytes] = [this.#buffer, this.#blockBytes];
    // In the common case no byte is deleted or inserted, so the following block is aligned.
    yield* buffer.waitForOffset(this.#offset + 2 * blockBytes);
    let located = this.#tryBlock(this.#offset + blockBytes);
    if (located?.block.index !== this.#blockIndex.nextIndex + 1) {
      located = yield* this.#scanOffsets();
    }
    if (!located) {
      yield* this.#closeGap(buffer.end, this.#blockIndex.remainingCount);
      return undefined;
    }
    const { offset, block } = this.#findEarliest(located);
    const { nextIndex, remainingCount } = this.#blockIndex;
    yield* this.#closeGap(offset, Math.min(block.index - nextIndex, remainingCount));
    return this.#tryBlock(offset);
  }

  /** Scans backward over blocks that a search skips because their headers have errors. */
  #findEarliest(located: LocatedBlock): LocatedBlock {
    let { offset, block: { index } } = located;
    if (index === this.#blockIndex.nextIndex || offset - this.#blockBytes < this.#minOffset) {
      return located;
    }
    while (index !== this.#blockIndex.nextIndex) {
      const predecessor = this.#tryBlock(offset - this.#blockBytes);
      if (!predecessor) break;
      [offset, index] = [predecessor.offset, predecessor.block.index];
    }
    return this.#tryBlock(offset)!;
  }

  /** Tests each offset once, one block length at a time, up to the first verified block. */
  *#scanOffsets(): Suspendable<LocatedBlock | undefined, OutputOperation> {
    const [buffer, blockIndex, blockBytes] = [this.#buffer, this.#blockIndex, this.#blockBytes];
    const finder = this.#finder ??= new BlockFinder(this.#reader);
    const [startOffset, expectedIndex] = [this.#offset, blockIndex.nextIndex];
    /** The offset of the last aligned header: up to there, no byte is deleted or inserted. */
    let lastAlignedOffset = -1;
    for (let base = this.#minOffset; yield* buffer.waitForOffset(base + 1); base += blockBytes) {
      yield* buffer.waitForOffset(base + 3 * blockBytes);
      const bytes = buffer.getView(base, base + 3 * blockBytes);
      const stepCount = Math.ceil((base - startOffset) / blockBytes);
      const alignedOffset = startOffset + stepCount * blockBytes;
      if (finder.readBlockIndex(bytes, alignedOffset - base) === expectedIndex + stepCount) {
        lastAlignedOffset = alignedOffset;
      }

      for (const offset of finder.listCandidateOffsets(bytes, expectedIndex + stepCount)) {
        if (base + offset === alignedOffset) continue;
        const located = this.#tryBlock(base + offset, { isExpected: false });
        if (located) return located;
      }
      for (const shift of [...stepCount !== 0 ? [0] : [], ...stepCount < 2 ? SYNC_SHIFTS : []]) {
        const located = this.#tryBlock(alignedOffset + shift, { isExpected: shift === 0 });
        if (located) return located;
      }

      while (base - this.#offset > Math.max(LOOK_BACK_BYTES, 3 * blockBytes)) {
        if (this.#offset <= lastAlignedOffset && this.#skippedCount < blockIndex.remainingCount) {
          yield* this.#addUnverified(buffer.end);
        } else {
          this.#isSkippedPadding = this.#inspectGap(this.#offset + blockBytes) &&
            this.#isSkippedPadding;
          [this.#skippedCount, this.#offset] = [this.#skippedCount + 1, this.#offset + blockBytes];
        }
        buffer.release(this.#minOffset = this.#offset);
      }
    }
    const { layout, length } = this.#reader;
    const lastBlockBytes = (length && layout.getStoredLength(length) % blockBytes) || blockBytes;
    return this.#tryBlock(buffer.end - lastBlockBytes);
  }

  /** Assigns the bytes up to `end` to `blockCount` expected blocks. The rest is extraneous. */
  *#closeGap(end: number, blockCount: number): Generator<OutputOperation, void> {
    while (
      this.#offset < end &&
      this.#skippedCount < Math.min(blockCount, this.#blockIndex.remainingCount)
    ) {
      blockCount -= this.#skippedCount + 1;
      yield* this.#addUnverified(end);
    }
    const unreadBytes = Math.max(0, this.#skippedCount - Math.max(blockCount, 0)) *
      this.#blockBytes;
    const isPadding = this.#inspectGap(end) && this.#isSkippedPadding;
    this.#blockIndex.recordExtraneousBytes(unreadBytes + end - this.#offset, { isPadding });
    [this.#skippedCount, this.#isSkippedPadding] = [0, true];
  }

  /** Records any file header in `[#offset, end)`, and returns whether those bytes are padding. */
  #inspectGap(end: number): boolean {
    if (end <= this.#offset) return true;
    const bytes = this.#buffer.getView(this.#offset, end);
    if (findNextMagic(bytes) < bytes.length) this.#blockIndex.recordHeader();
    return Buffer.compare(bytes.subarray(1), bytes.subarray(0, -1)) === 0;
  }

  /** Adds the bytes from `#offset`, and before `end`, as the next block, unverified. */
  *#addUnverified(end: number): Generator<OutputOperation, void> {
    const reader = this.#reader;
    const index = this.#blockIndex.nextIndex + this.#skippedCount;
    const storedBytes = reader.layout.getStoredLength(reader.getPayloadSize(index));
    const bytes = this.#buffer.getView(this.#offset, Math.min(this.#offset + storedBytes, end));
    this.#inspectGap(this.#offset + bytes.length);
    yield* this.#blockIndex.addUnverifiedBlock(index, reader.read(bytes));
    [this.#skippedCount, this.#offset] = [0, this.#offset + storedBytes];
  }
}
