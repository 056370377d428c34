/** The header of a `.bursts` file: three copies of one slot, each with its own checksum. */
import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import type { Code } from "../design/code.ts";
import { UnprovedCodeError } from "../codec/unproved_code_error.ts";
import { toDataView } from "../kernels/bits.ts";
import { DamagedDataError, InputError } from "../io/errors.ts";
import { CHUNK_BYTES, type ReadBuffer, type Suspendable } from "./read_buffer.ts";
import { MAX_LENGTH } from "./blocks.ts";
import { findNextMagic, getMaxBurstBytes, hasMagic, MAGIC, SLOT_SIZES } from "./magic.ts";
import { loadPageCode } from "./page_code.ts";

/** A header records the file's length, unless it was written before the length was known. */
const VERSIONS = { sized: 1, streamed: 2 };
/** The field offsets in a slot. The checksum takes the slot's last four bytes. */
const OFFSETS = { version: 8, descriptionLength: 12, length: 16, description: 24 };
/** With two copies, a short burst across their boundary would corrupt both. */
const COPY_COUNT = 3;
const MAX_SLOT_BYTES = SLOT_SIZES.at(-1)!;
export const MAX_HEADER_BYTES = COPY_COUNT * MAX_SLOT_BYTES;

interface Fields {
  readonly code: Code;
  /** The size of the original, unless only the last block records it. */
  readonly length?: number;
}

export interface Header extends Fields {
  /** The size of the intact header. */
  readonly size: number;
  readonly firstCopyOffset: number;
  /** The expected offset of the pages. It differs from `size` if the header is displaced. */
  readonly end: number;
  readonly wasDamaged: boolean;
}

/** The header for a file of `length` bytes, if known. Its size depends on the code alone. */
export function formatHeader(code: Code, length: number | undefined): Uint8Array {
  const description = new TextEncoder().encode(JSON.stringify(code));
  // A burst no longer than a slot leaves one of the three copies intact.
  const burstBytes = Math.min(getMaxBurstBytes(code), MAX_SLOT_BYTES);
  const minBytes = Math.max(OFFSETS.description + description.length + 4, burstBytes);
  const size = SLOT_SIZES.find((size) => size >= minBytes);
  if (!size) {
    throw new InputError(
      `the code's description takes ${description.length} bytes, and a .bursts header holds ` +
        `under ${MAX_SLOT_BYTES}; choose another code`,
    );
  }
  const bytes = new Uint8Array(COPY_COUNT * size);
  const view = toDataView(bytes);
  bytes.set(MAGIC);
  view.setUint32(OFFSETS.version, length === undefined ? VERSIONS.streamed : VERSIONS.sized);
  view.setUint32(OFFSETS.descriptionLength, description.length);
  view.setBigUint64(OFFSETS.length, BigInt(length ?? 0));
  bytes.set(description, OFFSETS.description);
  view.setUint32(size - 4, crc32(bytes.subarray(0, size - 4)));
  for (let i = 1; i < COPY_COUNT; i++) bytes.copyWithin(i * size, 0, size);
  return bytes;
}

function parseSlot(slot: Uint8Array, name: string): Fields {
  const view = toDataView(slot);
  const version = view.getUint32(OFFSETS.version);
  if (version > VERSIONS.streamed) {
    throw new InputError(
      `${name} has format version ${version}, and this release reads up to version ` +
        `${VERSIONS.streamed}; upgrade burstcodes`,
    );
  }
  const isSized = version === VERSIONS.sized;
  const end = OFFSETS.description + view.getUint32(OFFSETS.descriptionLength);
  const length = Number(view.getBigUint64(OFFSETS.length));
  if (version < 1 || end > slot.length - 4 || length > (isSized ? MAX_LENGTH : 0)) {
    throw new InputError(`${name} has a header with invalid fields; encode the original again`);
  }
  try {
    const description = new TextDecoder().decode(slot.subarray(OFFSETS.description, end));
    return { code: loadPageCode(description), length: isSized ? length : undefined };
  } catch (cause) {
    const ErrorClass = cause instanceof UnprovedCodeError ? DamagedDataError : InputError;
    throw new ErrorClass(`the code in ${name} is unusable: ${(cause as Error).message}`, { cause });
  }
}

/** The checksum of the slot of `size` bytes at the start of `bytes`, if that slot is intact. */
function readValidChecksum(bytes: Uint8Array, size: number): number | undefined {
  if (bytes.length < size || !hasMagic(bytes)) return undefined;
  const checksum = toDataView(bytes).getUint32(size - 4);
  return checksum === crc32(bytes.subarray(0, size - 4)) ? checksum : undefined;
}

export function createTruncatedHeaderError(name: string): DamagedDataError {
  return new DamagedDataError(
    `${name} is truncated within its header, or all ${COPY_COUNT} copies of the header are ` +
      "damaged; restore the file from another copy",
  );
}

/** A slot's position, and its bytes and the header's end if it was reconstructed. */
interface SlotMatch {
  readonly slotOffset: number;
  readonly size: number;
  readonly reconstructed?: { readonly slot: Uint8Array; readonly end: number };
}

/**
 * Reconstructs a slot when no copy is intact. A slot is its fields, zeros and a checksum. So the
 * fields at `offset` determine the checksum, and they are valid if any copy contains it.
 */
function* reconstructSlot(buffer: ReadBuffer, offset: number): Suspendable<SlotMatch | undefined> {
  if (!(yield* buffer.waitForOffset(offset + OFFSETS.description))) return undefined;
  const usedBytes = OFFSETS.description +
    toDataView(buffer.getView(offset)).getUint32(OFFSETS.descriptionLength);
  for (const size of SLOT_SIZES.filter((size) => size >= usedBytes + 4)) {
    yield* buffer.waitForOffset(offset + COPY_COUNT * size);
    const bytes = buffer.getView(offset, offset + COPY_COUNT * size);
    for (let start = 0; (start = findNextMagic(bytes, start + 1)) < bytes.length;) {
      if (findNextMagic(bytes, start + 1) < start + size) continue;
      if (readValidChecksum(bytes.subarray(start), size) !== undefined) return undefined;
    }
    const slot = new Uint8Array(size);
    slot.set(bytes.subarray(0, usedBytes));
    toDataView(slot).setUint32(size - 4, crc32(slot.subarray(0, -4)));
    const checksumEnd = Buffer.from(bytes).lastIndexOf(slot.subarray(-4)) + 4;
    if (checksumEnd <= usedBytes) continue;
    const end = offset + (checksumEnd % size ? checksumEnd : COPY_COUNT * size);
    return { slotOffset: offset, size, reconstructed: { slot, end } };
  }
  return undefined;
}

/** The first intact slot. An attempt ends at the next magic, which keeps the search linear. */
function* findSlot(buffer: ReadBuffer, name: string, limit: number): Suspendable<SlotMatch> {
  let isMagicFound = false;
  for (let offset = 0; offset < limit && (yield* buffer.waitForOffset(offset + MAGIC.length));) {
    buffer.release(offset);
    if (hasMagic(buffer.getView(offset))) {
      for (const size of SLOT_SIZES) {
        if (!(yield* buffer.waitForOffset(offset + size))) break;
        const slot = buffer.getView(offset, offset + size);
        if (findNextMagic(slot, 1) < size) break;
        if (readValidChecksum(slot, size) !== undefined) return { slotOffset: offset, size };
      }
      const reconstructed = !isMagicFound && offset < MAX_HEADER_BYTES &&
        (yield* reconstructSlot(buffer, offset));
      if (reconstructed) return reconstructed;
      isMagicFound ||= offset < MAX_HEADER_BYTES;
    }
    const chunk = buffer.getView(offset, offset + CHUNK_BYTES);
    const magicOffset = findNextMagic(chunk, 1);
    offset += magicOffset < chunk.length ? magicOffset : chunk.length - MAGIC.length + 1;
  }
  if (isMagicFound) throw createTruncatedHeaderError(name);
  const negation = buffer.end === 0 ? "empty, so it is not" : "not";
  const otherCauses = buffer.end > COPY_COUNT * SLOT_SIZES[0]
    ? ", or has lost every copy of its header, or was copied as text"
    : "";
  const hint = "name one that encode wrote";
  throw new InputError(`${name} is ${negation} a .bursts file${otherCauses}; ${hint}`);
}

/** Finds the header in the first `limit` bytes, even after a deletion or an insertion. */
export function* findHeader(
  buffer: ReadBuffer,
  { name, limit = Infinity }: { name: string; limit?: number },
): Suspendable<Header> {
  const { slotOffset, size, reconstructed } = yield* findSlot(buffer, name, limit);
  const commonFields = { size: COPY_COUNT * size, firstCopyOffset: slotOffset };
  if (reconstructed) {
    const { slot, end } = reconstructed;
    return { ...parseSlot(slot, name), ...commonFields, end, wasDamaged: true };
  }
  const isAligned = slotOffset % size === 0 && slotOffset < COPY_COUNT * size;
  const copyCount = isAligned ? COPY_COUNT - slotOffset / size : COPY_COUNT;
  const offsets = Array.from({ length: copyCount }, (_, i) => slotOffset + i * size);
  yield* buffer.waitForOffset(offsets.at(-1)! + size);
  const checksums = offsets.map((offset) => readValidChecksum(buffer.getView(offset), size));
  const voteCounts = checksums.map((a) =>
    checksums.filter((b) => a === b && b !== undefined).length
  );
  const maxVoteCount = Math.max(...voteCounts);
  const selectedOffset = offsets[voteCounts.indexOf(maxVoteCount)];
  return {
    ...parseSlot(buffer.getView(selectedOffset, selectedOffset + size), name),
    ...commonFields,
    end: isAligned ? COPY_COUNT * size : offsets[voteCounts.lastIndexOf(maxVoteCount)] + size,
    wasDamaged: maxVoteCount < COPY_COUNT,
  };
}
