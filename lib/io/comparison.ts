/** Compares an output with the file at its path, which must not be replaced if they differ. */
import { Buffer } from "node:buffer";
import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { OutputExistsError } from "./errors.ts";
import { readFully, statDescriptor, statIfExists, withErrorContext } from "./descriptors.ts";
import { createChangedError, hasChanged } from "./input.ts";
import type { TemporaryFile } from "./temporary.ts";

/**
 * Throws `OutputExistsError` unless the file at `path` equals the output. `compareAll` must pass
 * every byte of the output to `compareRange`, and return the output's length.
 */
export async function compareOutput(
  path: string,
  compareAll: (compareRange: TemporaryFile["write"]) => Promise<number>,
): Promise<void> {
  await using file = await open(path, "r").catch((cause) => {
    throw new OutputExistsError(path, { cause });
  });
  const initialStats = await statDescriptor(file.fd);
  let buffer = new Uint8Array(0);
  const length = await compareAll(async (bytes, offset) => {
    if (buffer.length < bytes.length) buffer = new Uint8Array(bytes.length);
    const view = buffer.subarray(0, bytes.length);
    const byteCount = await withErrorContext("read", path, readFully(file.fd, view, offset));
    if (byteCount < bytes.length || Buffer.compare(view, bytes)) throw new OutputExistsError(path);
  });
  if (length !== Number(initialStats.size)) throw new OutputExistsError(path);
  const finalStats = await statIfExists(path);
  if (finalStats?.ino !== initialStats.ino || hasChanged(initialStats, finalStats)) {
    throw createChangedError(path);
  }
  // Build tools such as make take the modification time as the time of the last successful run.
  await file.utimes(new Date(), new Date()).catch(() => {});
}

/** As `compareOutput`, for an output that is complete in the file `temporaryPath`. */
export function compareFile(path: string, temporaryPath: string): Promise<void> {
  return compareOutput(path, async (compareRange) => {
    let offset = 0;
    for await (const chunk of createReadStream(temporaryPath, { highWaterMark: 2 ** 20 })) {
      await compareRange(chunk, offset);
      offset += chunk.length;
    }
    return offset;
  });
}
