/** Reads a file, a device or a stream. A concurrent modification is an error. */
import type { BigIntStats } from "node:fs";
import { open } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import type { Range } from "../algebra/ranges.ts";
import { InputError } from "./errors.ts";
import {
  getStreamDescriptor,
  readFully,
  readOnce,
  statDescriptor,
  toInputError,
  withErrorContext,
} from "./descriptors.ts";
import { SectorReader } from "./sectors.ts";

export interface Source {
  /** The byte count, unknown for a stream or a device. */
  readonly size?: number;
  /** If bad sectors are skipped: the byte ranges that have been replaced by zeros. */
  readonly unreadable?: readonly Range[];
  /** Fills `buffer` unless the input ends, and returns the byte count. Not reentrant. */
  read(buffer: Uint8Array): Promise<number>;
}

export interface InputOptions {
  /** Whether to read past bad sectors. It applies to a file or a block device opened by path. */
  readonly skipsBadSectors?: boolean;
}

/** The resolution of file timestamps is at most 10 ms on Linux and 16 ms on Windows. */
const CLOCK_RESOLUTION_MS = 18;

/** Waits until any further write must change the file's mtime. */
async function waitForClockTick({ mtimeMs }: BigIntStats): Promise<void> {
  const ageMs = Date.now() - Number(mtimeMs);
  if (Math.abs(ageMs) < CLOCK_RESOLUTION_MS) await sleep(CLOCK_RESOLUTION_MS - ageMs);
}

export function hasChanged(before: BigIntStats, after: BigIntStats): boolean {
  // A writer can reset mtime, but not ctime. A new link or mode also changes ctime, harmlessly.
  const isMetadataChange = before.nlink !== after.nlink || before.mode !== after.mode;
  return before.size !== after.size || before.mtimeNs !== after.mtimeNs ||
    (before.ctimeNs !== after.ctimeNs && !isMetadataChange);
}

export function createChangedError(path: string): InputError {
  return new InputError(`${path} changed while it was being read; retry when it has no writer`);
}

async function createSource(fd: number, path: string, options: InputOptions): Promise<Source> {
  const getStats = (): Promise<BigIntStats> => withErrorContext("read", path, statDescriptor(fd));
  const stats = await getStats();
  if (stats.isDirectory()) throw toInputError("read", path, "EISDIR");
  if (stats.isFile()) await waitForClockTick(stats);
  let isEnded = false;
  // A standard stream may be partly consumed, so its size and its offset are unknown.
  const isNamed = getStreamDescriptor(path) === undefined;
  const size = stats.isFile() && isNamed ? Number(stats.size) : undefined;
  const sectorReader =
    options.skipsBadSectors && isNamed && (stats.isFile() || stats.isBlockDevice())
      ? new SectorReader((buffer, offset) => readOnce(fd, buffer, offset), size)
      : undefined;
  return {
    size,
    unreadable: sectorReader?.unreadable,
    async read(buffer: Uint8Array): Promise<number> {
      if (isEnded) return 0;
      const pendingRead = sectorReader?.read(buffer) ?? readFully(fd, buffer);
      const byteCount = await withErrorContext("read", path, pendingRead);
      isEnded = byteCount < buffer.length;
      if (stats.isFile() && hasChanged(stats, await getStats())) {
        throw createChangedError(path);
      }
      return byteCount;
    },
  };
}

export function prependBytes(head: Uint8Array, source: Source): Source {
  return {
    size: source.size,
    async read(buffer: Uint8Array): Promise<number> {
      const headBytes = Math.min(head.length, buffer.length);
      buffer.set(head.subarray(0, headBytes));
      head = head.subarray(headBytes);
      if (headBytes === buffer.length) return headBytes;
      return headBytes + await source.read(buffer.subarray(headBytes));
    },
  };
}

/** Up to `count` bytes from the start of `source`, and a source that still begins with them. */
export async function peek(source: Source, count: number): Promise<[Uint8Array, Source]> {
  const buffer = new Uint8Array(count);
  const head = buffer.subarray(0, await source.read(buffer));
  return [head, prependBytes(head, source)];
}

/** The streams that `withHead` has peeked at, keyed by path, for the next `withInput`. */
const peekedSources = new Map<string, Source>();

/** Keeps `path` open while `consume` runs. A read fails once the file has changed. */
export async function withInput<T>(
  path: string,
  consume: (source: Source) => Promise<T>,
  options: InputOptions = {},
): Promise<T> {
  const peekedSource = peekedSources.get(path);
  peekedSources.delete(path);
  if (peekedSource) return await consume(peekedSource);
  const streamFd = getStreamDescriptor(path);
  if (streamFd !== undefined) return await consume(await createSource(streamFd, path, options));
  await using file = await withErrorContext("read", path, open(path, "r"));
  return await consume(await createSource(file.fd, path, options));
}

/** Calls `consume` with the first `count` bytes, zero in bad sectors. A pipe stays unconsumed. */
export function withHead<T>(
  path: string,
  count: number,
  consume: (head: Uint8Array) => Promise<T>,
): Promise<T> {
  return withInput(path, async (source) => {
    const [head, fullSource] = await peek(source, count);
    // A source that skips bad sectors can be reopened at offset 0.
    if (!source.unreadable) peekedSources.set(path, fullSource);
    try {
      return await consume(head);
    } finally {
      peekedSources.delete(path);
    }
  }, { skipsBadSectors: true });
}
