/**
 * Blocks: the checksummed units of a file. A block is one page of a large code, or enough pages of
 * a small one to carry 1 KiB, which amortizes its 16-byte header.
 */
import { crc32 } from "node:zlib";
import type { Code } from "../design/code.ts";
import { toDataView, toggleBit } from "../kernels/bits.ts";
import { clipRanges, type Range } from "../algebra/ranges.ts";
import { PageCodec, type PageErrors } from "./pages.ts";

/** A block header holds the index, the CRC-32 of all preceding data, and the block checksum. */
export const BLOCK_HEADER_BYTES = 16;
export const HEADER_OFFSETS = { index: 0, previousCrc: 8, checksum: 12 };
export const MIN_PAYLOAD_BYTES = 1024;
export const MAX_LENGTH = 2 ** 48;
/** In the last block of a stream, this byte follows the data, and zeros follow it. */
const END_MARK = 0x80;
/** An incorrect candidate passes the checksum with probability 2^-32, so their number is bounded. */
const MAX_CANDIDATES = 16;

export class BlockLayout {
  readonly pages: PageCodec;
  readonly pagesPerBlock: number;
  /** The sizes of a full block in the original file and in the `.bursts` file. */
  readonly dataBytes: number;
  readonly storedBytes: number;

  constructor(code: Code) {
    this.pages = new PageCodec(code);
    this.pagesPerBlock = this.pages.countPages(MIN_PAYLOAD_BYTES);
    this.dataBytes = this.pagesPerBlock * this.pages.payloadBits / 8 - BLOCK_HEADER_BYTES;
    this.storedBytes = this.pagesPerBlock * this.pages.pageBytes;
  }

  countBlocks(length: number): number {
    return Math.ceil(length / this.dataBytes);
  }

  /** The page count for a file of `length` bytes. The last block omits its unused pages. */
  countPages(length: number): number {
    const remainder = length % this.dataBytes;
    return (length - remainder) / this.dataBytes * this.pagesPerBlock +
      (remainder && this.pages.countPages(BLOCK_HEADER_BYTES + remainder));
  }

  getStoredLength(length: number): number {
    return this.countPages(length) * this.pages.pageBytes;
  }
}

/** The CRC-32 of the data up to the end of the block, continued over the block's index. */
export function computeBlockChecksum(header: Uint8Array, dataCrc: number): number {
  return crc32(header.subarray(HEADER_OFFSETS.index, HEADER_OFFSETS.previousCrc), dataCrc);
}

/** A stream's last block is marked by the complement of its checksum. */
export function toFinalChecksum(checksum: number): number {
  return ~checksum >>> 0;
}

/** The payload of a block's pages after error correction, not yet verified. */
export interface DecodedPages {
  readonly payload: Uint8Array;
  /** One entry per complete page. */
  readonly pageErrors: readonly PageErrors[];
}

/** A block that passes its checksum. `checksumBefore` and `checksumAfter` chain it to others. */
export interface Block {
  readonly index: number;
  readonly checksumBefore: number;
  readonly checksumAfter: number;
  readonly data: Uint8Array;
  readonly pageErrors: readonly PageErrors[];
  readonly storedBytes: number;
  /** The length of the stream, if this block ends one. */
  readonly length?: number;
}

/** Reads blocks of a file of `length` bytes, or of a stream. Each read invalidates the last. */
export class BlockReader {
  readonly layout: BlockLayout;
  readonly length?: number;
  readonly #payload: Uint8Array;

  constructor(layout: BlockLayout, length: number | undefined) {
    this.layout = layout;
    this.length = length;
    this.#payload = new Uint8Array(BLOCK_HEADER_BYTES + layout.dataBytes);
  }

  /** The data bytes of block `index`, or at most 0 if the file has no such block. */
  getPayloadSize(index: number): number {
    const { dataBytes } = this.layout;
    return Math.min(dataBytes, (this.length ?? MAX_LENGTH) - index * dataBytes);
  }

  read(bytes: Uint8Array): DecodedPages {
    const { pages } = this.layout;
    const stored = bytes.subarray(0, this.layout.storedBytes);
    const pageErrors = pages.decode(stored, this.#payload);
    const decodedBytes = Math.floor(pageErrors.length * pages.payloadBits / 8);
    const truncatedPage = stored.subarray(pageErrors.length * pages.pageBytes);
    const salvagedBytes = pages.salvage(truncatedPage, this.#payload.subarray(decodedBytes));
    return { payload: this.#payload.subarray(0, decodedBytes + salvagedBytes), pageErrors };
  }

  /** The block at the start of `bytes`, if its errors are correctable and its checksum matches. */
  readVerified(bytes: Uint8Array): Block | undefined {
    const block = this.#verifyBlock(this.read(bytes));
    return block?.pageErrors.includes(undefined) ? undefined : block;
  }

  /**
   * As `readVerified`, but also for errors that list decoding finds, or that affect neither the
   * header nor the data. `unreadable` lists the erased byte ranges.
   */
  recoverBlock(bytes: Uint8Array, unreadable: readonly Range[]): Block | undefined {
    const decoded = this.read(bytes);
    const verified = this.#verifyBlock(decoded);
    if (verified && !verified.pageErrors.includes(undefined)) return verified;
    const block = verified ?? this.#listDecode(bytes, decoded.pageErrors, unreadable);
    if (!block) return undefined;
    const payloadBytes = BLOCK_HEADER_BYTES + this.getPayloadSize(block.index);
    const payload = this.#payload.subarray(0, payloadBytes);
    const received = bytes.subarray(0, block.pageErrors.length * this.layout.pages.pageBytes);
    return { ...block, pageErrors: this.layout.pages.findDifferences(received, payload) };
  }

  /** Tries each failed page's first candidate, then its second, until the checksum matches. */
  #listDecode(
    bytes: Uint8Array,
    pageErrors: readonly PageErrors[],
    erased: readonly Range[],
  ): Block | undefined {
    const { pages, storedBytes } = this.layout;
    // If no page is uncorrectable, one of them was miscorrected.
    const hasFailed = pageErrors.includes(undefined);
    const candidatePages = [...pageErrors.keys()]
      .filter((page) => hasFailed ? !pageErrors[page] : pageErrors[page]!.length > 0);
    const candidates: Iterator<Iterable<number>, void>[] = [];
    let correctedBytes: Uint8Array | undefined;
    for (let round = 0; round < MAX_CANDIDATES; round++) {
      let hasCandidate = false;
      for (const page of candidatePages) {
        const [from, to] = [page * pages.pageBytes, (page + 1) * pages.pageBytes];
        const received = bytes.subarray(from, to);
        candidates[page] ??= pages.listCandidates(received, clipRanges(erased, [from, to], from));
        const error = candidates[page].next().value;
        // Later failures may lie beyond a short last block, but the first must be corrected.
        if (!error && hasFailed && !correctedBytes) return undefined;
        if (!error) continue;
        (correctedBytes ??= bytes.slice(0, storedBytes)).set(received, from);
        for (const index of error) toggleBit(correctedBytes, 8 * from + index);
        hasCandidate = true;
      }
      if (!hasCandidate) break;
      const block = this.#verifyBlock(this.read(correctedBytes!));
      if (block) return block;
    }
    return undefined;
  }

  #verifyBlock({ payload, pageErrors }: DecodedPages): Block | undefined {
    if (payload.length <= BLOCK_HEADER_BYTES) return undefined;
    const header = toDataView(payload);
    const index = Number(header.getBigUint64(HEADER_OFFSETS.index));
    const size = this.getPayloadSize(index);
    if (size <= 0 || BLOCK_HEADER_BYTES + size > payload.length) return undefined;
    const data = payload.subarray(BLOCK_HEADER_BYTES, BLOCK_HEADER_BYTES + size);
    const checksumBefore = header.getUint32(HEADER_OFFSETS.previousCrc);
    const checksumAfter = crc32(data, checksumBefore);
    const checksum = header.getUint32(HEADER_OFFSETS.checksum);
    const expectedChecksum = computeBlockChecksum(payload, checksumAfter);
    const storedBytes = this.layout.getStoredLength(size);
    pageErrors = pageErrors.slice(0, this.layout.countPages(size));
    const block = { index, checksumBefore, checksumAfter, data, pageErrors, storedBytes };
    if (checksum === expectedChecksum) return block;
    const isFinal = this.length === undefined && checksum === toFinalChecksum(expectedChecksum);
    if (!isFinal) return undefined;
    const end = data.findLastIndex((byte) => byte !== 0);
    if (data[end] !== END_MARK) return undefined;
    return { ...block, data: data.subarray(0, end), length: index * this.layout.dataBytes + end };
  }
}

export class BlockEncoder {
  readonly #layout: BlockLayout;
  readonly #payload: Uint8Array;
  #index = 0n;
  #checksum = 0;

  constructor(layout: BlockLayout) {
    this.#layout = layout;
    this.#payload = new Uint8Array(BLOCK_HEADER_BYTES + layout.dataBytes);
  }

  /** Encodes full blocks, or the end of a file of known length, into the start of `stored`. */
  encode(data: Uint8Array, stored: Uint8Array): void {
    const { dataBytes, pages } = this.#layout;
    for (let dataOffset = 0, storedOffset = 0; dataOffset < data.length; dataOffset += dataBytes) {
      const payload = this.#buildPayload(data.subarray(dataOffset, dataOffset + dataBytes));
      storedOffset += pages.encode(payload, stored.subarray(storedOffset));
    }
  }

  /** Ends a stream with a full block. `tail.length` must be below `dataBytes`, for `END_MARK`. */
  close(tail: Uint8Array, stored: Uint8Array): void {
    const data = new Uint8Array(this.#layout.dataBytes);
    data.set(tail);
    data[tail.length] = END_MARK;
    const header = toDataView(this.#buildPayload(data));
    const checksum = header.getUint32(HEADER_OFFSETS.checksum);
    header.setUint32(HEADER_OFFSETS.checksum, toFinalChecksum(checksum));
    this.#layout.pages.encode(this.#payload, stored);
  }

  #buildPayload(data: Uint8Array): Uint8Array {
    const payload = this.#payload.subarray(0, BLOCK_HEADER_BYTES + data.length);
    const header = toDataView(payload);
    payload.set(data, BLOCK_HEADER_BYTES);
    header.setBigUint64(HEADER_OFFSETS.index, this.#index++);
    header.setUint32(HEADER_OFFSETS.previousCrc, this.#checksum);
    this.#checksum = crc32(data, this.#checksum);
    header.setUint32(HEADER_OFFSETS.checksum, computeBlockChecksum(payload, this.#checksum));
    return payload;
  }
}
