/**
 * I/O by descriptor, and its error messages. The standard streams need descriptors: they may be
 * sockets, which `/dev/stdout` cannot reopen, or files that are already partly read.
 */
import { type BigIntStats, fstat, read, write } from "node:fs";
import { stat } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { InputError } from "./errors.ts";
import { isMediumError } from "./sectors.ts";

const [readAsync, writeAsync, statAsync] = [promisify(read), promisify(write), promisify(fstat)];

export const [STANDARD_INPUT, STANDARD_OUTPUT] = ["/dev/stdin", "/dev/stdout"];
const STREAMS = [STANDARD_INPUT, STANDARD_OUTPUT, "/dev/stderr"];

export function getStreamDescriptor(path: string): number | undefined {
  const [, digit] = /^\/(?:dev|proc\/self)\/fd\/([012])$/.exec(path) ?? [];
  const descriptor = Number(digit ?? STREAMS.indexOf(path));
  return descriptor < 0 ? undefined : descriptor;
}

export function statDescriptor(descriptor: number): Promise<BigIntStats> {
  return statAsync(descriptor, { bigint: true }) as Promise<BigIntStats>;
}

/** The status of `path`, following symbolic links, or `undefined` on any error. */
export function statIfExists(path: string): Promise<BigIntStats | undefined> {
  const streamFd = getStreamDescriptor(path);
  return (streamFd === undefined ? stat(path, { bigint: true }) : statDescriptor(streamFd))
    .catch(() => undefined);
}

const MAX_RETRY_DELAY_MS = 50;

/** Retries with exponential backoff: another process may make a shared stream non-blocking. */
async function retryOnEagain<T>(attempt: () => Promise<T>): Promise<T> {
  for (let delayMs = 1;; delayMs = Math.min(2 * delayMs, MAX_RETRY_DELAY_MS)) {
    try {
      return await attempt();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      await sleep(delayMs);
    }
  }
}

/** Fills `buffer` unless the file ends, and returns the byte count. `offset` defaults to the cursor. */
export async function readFully(fd: number, buffer: Uint8Array, offset?: number): Promise<number> {
  let filledBytes = 0;
  while (filledBytes < buffer.length) {
    const position = offset === undefined ? null : offset + filledBytes;
    const { bytesRead } = await retryOnEagain(() =>
      readAsync(fd, buffer, filledBytes, buffer.length - filledBytes, position)
    ).catch((error) => {
      // Node reports the end of a pipe on Windows as an error.
      if (error.code === "EOF") return { bytesRead: 0 };
      throw error;
    });
    if (bytesRead === 0) break;
    filledBytes += bytesRead;
  }
  return filledBytes;
}

/** One system call, which may read fewer than `buffer.length` bytes. */
export async function readOnce(fd: number, buffer: Uint8Array, offset: number): Promise<number> {
  return (await readAsync(fd, buffer, 0, buffer.length, offset)).bytesRead;
}

/** Writes all of `bytes`. `offset` defaults to the cursor. */
export async function writeFully(fd: number, bytes: Uint8Array, offset?: number): Promise<void> {
  for (let writtenBytes = 0; writtenBytes < bytes.length;) {
    const position = offset === undefined ? null : offset + writtenBytes;
    const result = await retryOnEagain(() =>
      writeAsync(fd, bytes, writtenBytes, bytes.length - writtenBytes, position)
    );
    writtenBytes += result.bytesWritten;
  }
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or directory; check the path",
  ENOTDIR: "a component of the path is not a directory; check the path",
  EISDIR: "it is a directory; name a file",
  EACCES: "permission is denied; change the permissions or choose another path",
  EPERM: "permission is denied; change the permissions or choose another path",
  EROFS: "the disk is read-only; choose another path",
  ENOSPC: "the disk is full; free some space or choose another disk",
  EDQUOT: "the disk quota is exceeded; free some space or choose another disk",
  EFBIG: "the file would be larger than the system allows; raise ulimit -f or choose another disk",
  ELOOP: "its symbolic links form a loop; check the path",
  ENAMETOOLONG: "the name is too long; choose a shorter one",
  EIO:
    "the disk reports an I/O error; use another copy or another disk. Only a .bursts file that " +
    "is given to decode or verify by name is read past bad sectors",
  EPIPE: "the reader has closed the pipe",
};

type Verb = "read" | "write";

/** `code` is an errno name, such as `EISDIR`. */
export function toInputError(verb: Verb, path: string, code: string): InputError {
  return new InputError(`cannot ${verb} ${path}: ${REASONS[code]}`);
}

function describeError(error: NodeJS.ErrnoException): string {
  if (isMediumError(error)) return REASONS.EIO;
  const { code = "", message } = error;
  // Deno gives some errors no code, only the system's message.
  return REASONS[/^File too large/.test(message) ? "EFBIG" : code] ?? message;
}

/** Awaits `operation`, and converts its failure to an `InputError` with `path` and a hint. */
export async function withErrorContext<T>(
  verb: Verb,
  path: string,
  operation: Promise<T>,
): Promise<T> {
  try {
    return await operation;
  } catch (cause) {
    throw new InputError(`cannot ${verb} ${path}: ${describeError(cause as Error)}`, { cause });
  }
}
