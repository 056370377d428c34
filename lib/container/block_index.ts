/**
 * Tracks the blocks found, in any order. The first block with each index is written at once. A
 * duplicate is spilled, and is restored at the end if the checksum chain selects it.
 */
import {
  addRange,
  clipRanges,
  countLongestIncreasing,
  findFirstOutside,
  iterateRanges,
  type Range,
  sumRangeLengths,
} from "../algebra/ranges.ts";
import { type Block, BLOCK_HEADER_BYTES, type BlockLayout, type DecodedPages } from "./blocks.ts";
import { type BlockSequence, type Link, selectLinks } from "./chains.ts";
import { ReportBuilder } from "./report_builder.ts";
import type { Header } from "./header.ts";
import { SLOT_SIZES } from "./magic.ts";
import type { PageErrors } from "./pages.ts";
import type { BurstsReport, Loss } from "./report.ts";
import { ReorderBuffer } from "./reorder_buffer.ts";

/**
 * `data` is valid until the next operation is requested. With `isVerified`, it and all earlier
 * bytes arrived in order and are correct. `slot` is an offset in the spill file.
 */
export type OutputOperation =
  | { action: "write"; offset: number; data: Uint8Array; isVerified: boolean }
  | { action: "spill"; slot: number; data: Uint8Array }
  | { action: "restore"; slot: number; offset: number; size: number };

/** A verified block, or the bytes at a block's position and the `reason` that they failed. */
interface Entry {
  readonly index: number;
  readonly data: Uint8Array;
  readonly pageErrors: readonly PageErrors[];
  readonly verified?: Block;
  readonly reason?: Loss["reason"];
}

interface TrackedSequence extends BlockSequence {
  /** The indices of the spilled blocks, and the spill offset that corresponds to `first`. */
  readonly spilled: Range[];
  readonly slot: number;
}

export class BlockIndex {
  readonly #layout: BlockLayout;
  readonly #builder: ReportBuilder;
  /** The length of the original, or infinity for a stream. */
  readonly #length: number;
  readonly #reorderBuffer?: ReorderBuffer<Entry>;
  /** The block indices, in file order and as a set. */
  readonly #arrivals: [from: number, to: number][] = [];
  readonly #seenRanges: Range[] = [];
  /** The indices written from a verified block, and, by loss reason, from unverified bytes. */
  readonly #writtenRanges: Range[] = [];
  readonly #unverifiedRanges: Record<string, Range[]> = {};
  readonly #sequences: TrackedSequence[] = [];
  /** The sequence that the next block may continue. */
  #openSequence?: TrackedSequence;
  #verifiedCount = 0;
  /** One past the index of the latest block that ends a stream. */
  #endIndex?: number;
  /** The extraneous bytes before the first block and after the last, excluding padding. */
  #outerBytes = 0;
  #hasSecondHeader = false;

  /** With `inOrder`, every operation is a write, and the offsets increase. */
  constructor(layout: BlockLayout, header: Header, { inOrder }: { inOrder: boolean }) {
    this.#layout = layout;
    this.#builder = new ReportBuilder(layout, header);
    this.#length = header.length ?? Infinity;
    if (inOrder) this.#reorderBuffer = new ReorderBuffer(layout.dataBytes);
  }

  /** The expected index: the first unseen one after the latest arrival. */
  get nextIndex(): number {
    return findFirstOutside(this.#seenRanges, this.#arrivals.at(-1)?.[1] ?? 0);
  }

  get remainingCount(): number {
    const index = this.nextIndex;
    if (index === this.#endIndex) return 0;
    return Math.max(0, this.#layout.countBlocks(this.#length) - index);
  }

  /** Counts bytes outside any block. Padding is one repeated byte, and cannot hold a file. */
  recordExtraneousBytes(byteCount: number, { isPadding = false } = {}): void {
    if (byteCount <= 0) return;
    this.#builder.report.strayBytes += byteCount;
    const isOutside = this.nextIndex === 0 || this.remainingCount === 0;
    if (isOutside && !isPadding) this.#outerBytes += byteCount;
  }

  /** Records a file header among the pages, as in concatenated files. */
  recordHeader(): void {
    [this.#hasSecondHeader, this.#openSequence] = [true, undefined];
  }

  addBlock(block: Block): Generator<OutputOperation, void> {
    const { index, data, pageErrors, length } = block;
    if (length !== undefined) this.#endIndex = index + 1;
    return this.#receiveEntry({ index, data, pageErrors, verified: block });
  }

  /** Adds pages that fail the checksum as block `index`, since most bytes may be correct. */
  addUnverifiedBlock(index: number, pages: DecodedPages): Generator<OutputOperation, void> {
    const { payload, pageErrors } = pages;
    const size = Math.min(this.#layout.dataBytes, this.#length - index * this.#layout.dataBytes);
    const data = payload.subarray(BLOCK_HEADER_BYTES, BLOCK_HEADER_BYTES + size);
    const failure = pageErrors.includes(undefined) ? "uncorrectable" : "checksum";
    const reason = data.length < size ? "missing" : failure;
    return this.#receiveEntry({ index, data, pageErrors, reason });
  }

  /** Completes the output and the report. `storedBytes` is the length after the file header. */
  *finish(storedBytes: number): Generator<OutputOperation, BurstsReport> {
    for (const entry of this.#reorderBuffer?.flush(0) ?? []) yield* this.#writeEntry(entry);
    const [layout, builder, { report }] = [this.#layout, this.#builder, this.#builder];
    const maxBlockCount = layout.countBlocks(this.#length);
    const { chosen, isAmbiguous } = selectLinks(this.#sequences, maxBlockCount);
    const blockCount = this.#resolveLength(chosen.at(-1));
    report.strayBytes += this.#countReorderedBytes(blockCount);
    // Another .bursts file, or the rest of an enclosing one, takes at least one header slot.
    if (isAmbiguous || this.#outerBytes >= SLOT_SIZES[0]) report.mayHoldMore = true;

    let previousLink = { to: 0, checksumAfter: 0 };
    for (const link of chosen) {
      yield* this.#recordGap([previousLink.to, link.from]);
      if (link.from === previousLink.to && link.checksumBefore !== previousLink.checksumAfter) {
        // Adjacent blocks do not chain, and either may belong to another file.
        builder.recordLoss("mixed", [Math.max(link.from - 1, 0), link.from + 1]);
      }
      yield* this.#restoreSpilled(link);
      previousLink = link;
    }
    yield* this.#recordGap([previousLink.to, blockCount]);
    return builder.build(storedBytes);
  }

  *#receiveEntry(entry: Entry): Generator<OutputOperation, void> {
    const { index } = entry;
    const lastArrival = this.#arrivals.at(-1);
    if (lastArrival?.[1] === index) lastArrival[1]++;
    else this.#arrivals.push([index, index + 1]);
    addRange(this.#seenRanges, [index, index + 1]);
    const readyEntries = this.#reorderBuffer?.push(entry) ?? [entry];
    for (const readyEntry of readyEntries) yield* this.#writeEntry(readyEntry);
  }

  *#writeEntry(entry: Entry): Generator<OutputOperation, void> {
    const { index, data, pageErrors, verified, reason } = entry;
    const { dataBytes } = this.#layout;
    const indexRange: Range = [index, index + 1];
    const isFirst = [this.#writtenRanges, ...Object.values(this.#unverifiedRanges)]
      .every((ranges) => findFirstOutside(ranges, index) === index);
    const sequence = this.#openSequence = verified && this.#appendToSequence(verified);
    if (!isFirst) {
      if (!sequence) return;
      addRange(sequence.spilled, indexRange);
      const slot = sequence.slot + (index - sequence.first) * dataBytes;
      return yield { action: "spill", slot, data };
    }
    addRange(verified ? this.#writtenRanges : this.#unverifiedRanges[reason!] ??= [], indexRange);
    if (verified) this.#builder.recordCorrections(index, pageErrors);
    else this.#builder.recordFailures(index, pageErrors);
    const isVerified = !!sequence && this.#sequences.length === 1 && sequence.first === 0 &&
      sequence.checksums[0] === 0 && sequence.spilled.length === 0 &&
      this.#builder.report.strayBytes === 0;
    const offset = index * dataBytes;
    if (data.length > 0) yield { action: "write", offset, data, isVerified };
  }

  /** Appends a block to the open sequence if it chains to it, and otherwise starts a sequence. */
  #appendToSequence({ index, checksumBefore, checksumAfter, length }: Block): TrackedSequence {
    let sequence = this.#openSequence;
    if (
      !sequence || sequence.length !== undefined || sequence.checksums.at(-1) !== checksumBefore ||
      sequence.first + sequence.checksums.length - 1 !== index
    ) {
      const slot = this.#verifiedCount * this.#layout.dataBytes;
      const [checksums, followsSecondHeader] = [[checksumBefore], this.#hasSecondHeader];
      sequence = { first: index, checksums, followsSecondHeader, spilled: [], slot };
      this.#sequences.push(sequence);
    }
    sequence.checksums.push(checksumAfter);
    sequence.length = length;
    this.#verifiedCount++;
    return sequence;
  }

  /** Sets `report.length` and `report.pages`, and returns the original's block count. */
  #resolveLength(lastLink: Link | undefined): number {
    const [layout, { report }] = [this.#layout, this.#builder];
    if (this.#length !== Infinity) {
      [report.length, report.pages] = [this.#length, layout.countPages(this.#length)];
      return layout.countBlocks(this.#length);
    }
    // A stream's blocks are all full, and only the last one encodes the data length.
    let blockCount = lastLink?.to ?? 0;
    if (lastLink?.length === undefined) {
      report.endLost = true;
      const ends = Object.values(this.#unverifiedRanges).map((ranges) => ranges.at(-1)![1]);
      blockCount = Math.max(blockCount, ...ends);
    }
    report.length = lastLink?.length ?? blockCount * layout.dataBytes;
    report.pages = blockCount * layout.pagesPerBlock;
    return blockCount;
  }

  /** The stored bytes of the fewest blocks whose removal leaves the indices increasing. */
  #countReorderedBytes(blockCount: number): number {
    const [layout, arrivals] = [this.#layout, this.#arrivals];
    const countIncreasing = (end: number): number =>
      countLongestIncreasing(arrivals.map(([a, b]) => [Math.min(a, end), Math.min(b, end)]));
    const inOrderCount = countIncreasing(blockCount);
    const extraCount = sumRangeLengths(arrivals) - inOrderCount;
    if (extraCount === 0) return 0;
    // The last block may be shorter than the others.
    const extraLastCount =
      arrivals.filter(([from, to]) => from < blockCount && blockCount <= to).length -
      (inOrderCount - countIncreasing(blockCount - 1));
    const omittedPageCount = blockCount * layout.pagesPerBlock - this.#builder.report.pages;
    return extraCount * layout.storedBytes -
      extraLastCount * omittedPageCount * layout.pages.pageBytes;
  }

  *#restoreSpilled(link: Link<TrackedSequence>): Generator<OutputOperation, void> {
    const { sequence, from, to } = link;
    for (const index of iterateRanges(clipRanges(sequence.spilled, [from, to]))) {
      const slot = sequence.slot + (index - sequence.first) * this.#layout.dataBytes;
      yield { action: "restore", slot, ...this.#getOutputRange(index) };
    }
  }

  /** Reports the blocks in `gap` as lost, and zeroes what rejected chains wrote there. */
  *#recordGap(gap: Range): Generator<OutputOperation, void> {
    let nextIndex = gap[0];
    if (nextIndex >= gap[1]) return;
    const failures = Object.entries(this.#unverifiedRanges)
      .flatMap(([reason, ranges]) => clipRanges(ranges, gap).map((range) => ({ reason, range })))
      .sort((a, b) => a.range[0] - b.range[0]);
    for (const { reason, range } of failures) {
      this.#builder.recordLoss("missing", [nextIndex, range[0]]);
      this.#builder.recordLoss(reason as Loss["reason"], range);
      nextIndex = range[1];
    }
    this.#builder.recordLoss("missing", [nextIndex, gap[1]]);
    if (this.#reorderBuffer) return;
    for (const index of iterateRanges(clipRanges(this.#writtenRanges, gap))) {
      const { offset, size } = this.#getOutputRange(index);
      yield { action: "write", offset, data: new Uint8Array(size), isVerified: false };
    }
  }

  #getOutputRange(index: number): { offset: number; size: number } {
    const { dataBytes } = this.#layout;
    const offset = index * dataBytes;
    return { offset, size: Math.min(dataBytes, this.#builder.report.length - offset) };
  }
}
