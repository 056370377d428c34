/** Atomic file output. Errors are detected early, and leave an existing file unchanged. */
import { type BigIntStats, constants } from "node:fs";
import { link, open, readlink, realpath, rename } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { InputError } from "./errors.ts";
import { compareFile, compareOutput } from "./comparison.ts";
import {
  getStreamDescriptor,
  statDescriptor,
  statIfExists,
  toInputError,
  withErrorContext,
  writeFully,
} from "./descriptors.ts";
import { createTemporaryFile, setPermissions, type TemporaryFile } from "./temporary.ts";

export interface Sink {
  /** Writes all of `data`, which must not change meanwhile. Not reentrant. */
  write(data: Uint8Array | string): Promise<void>;
  /** Absent for a pipe or a device. */
  readonly file?: {
    /** Sets the offset of the next write. A hole that this leaves reads as zeros. */
    seek(offset: number): void;
    /** Limits the output to `length` bytes. It must follow the last write. */
    truncate(length: number): void;
    /** Creates a private temporary file on the same disk. */
    createScratch(): Promise<TemporaryFile>;
  };
}

export interface OutputOptions {
  /** The input paths. The output must differ from each, and is readable only by their readers. */
  readonly inputs?: readonly string[];
  /** Whether to replace a non-empty regular file whose content differs from the output. */
  readonly force?: boolean;
  /** Whether the producer may seek or truncate. An existing file is then compared at the end. */
  readonly isRandomAccess?: boolean;
}

/** In a directory with this bit, such as `/tmp`, users may replace only their own files. */
const STICKY_BIT = 0o1000;
/** Linux's limit on the symbolic links in one path. */
const MAX_SYMLINKS = 40;

/** Whether two paths resolve to one regular file, by symbolic or hard links. */
async function isSameFile(a: string, b: string): Promise<boolean> {
  const [statsA, statsB] = await Promise.all([statIfExists(a), statIfExists(b)]);
  if (!statsA?.isFile() || !statsB?.isFile()) return false;
  if (statsA.ino) return statsA.dev === statsB.dev && statsA.ino === statsB.ino;
  // Some file systems have no inode numbers.
  const [pathA, pathB] = await Promise.all([a, b].map((path) => realpath(path).catch(() => path)));
  return pathA === pathB;
}

/** Unlike `realpath`, this succeeds if the final target does not exist. */
async function resolveSymlinks(path: string): Promise<string> {
  let target = path;
  for (let linkCount = 0; linkCount < MAX_SYMLINKS; linkCount++) {
    const linkText = await readlink(target).catch(() => undefined);
    if (linkText === undefined) return target;
    target = resolve(await withErrorContext("write", path, realpath(dirname(target))), linkText);
  }
  throw toInputError("write", path, "ELOOP");
}

interface OutputTarget {
  readonly target: string;
  readonly directory: string;
  /** The existing file at `target`. */
  readonly replaced?: BigIntStats;
  /** The owner, group and mode of a new file in `directory`. */
  readonly defaults: BigIntStats;
}

/**
 * The target of a regular file, or `undefined` for an output that is written directly. It probes
 * write access, since modes alone do not show what root, a group or an ACL permits.
 */
async function resolveTarget(
  path: string,
  inputs: readonly string[],
): Promise<OutputTarget | undefined> {
  for (const input of inputs) {
    if (!await isSameFile(path, input)) continue;
    throw new InputError(`the output ${path} is the input ${input}; choose another name`);
  }
  const replaced = await statIfExists(path);
  if (replaced?.isDirectory() || path.endsWith("/")) throw toInputError("write", path, "EISDIR");
  if (getStreamDescriptor(path) !== undefined) return undefined;
  if (replaced && !replaced.isFIFO()) {
    await (await withErrorContext("write", path, open(path, constants.O_WRONLY))).close();
  }
  if (replaced && (!replaced.isFile() || /^\/dev\/fd\/\d+$/.test(path))) return undefined;
  const target = await resolveSymlinks(path);
  const directory = await withErrorContext("write", path, realpath(dirname(target)));
  await using probe = await createTemporaryFile(path, directory, 0o666);
  const defaults = await statDescriptor(probe.handle.fd);
  const directoryStats = await statIfExists(directory);
  const isSticky = directoryStats && Number(directoryStats.mode) & STICKY_BIT;
  if (replaced && isSticky && ![0n, replaced.uid, directoryStats.uid].includes(defaults.uid)) {
    const reason = `in the directory ${directory} only its owner may replace it`;
    throw new InputError(`cannot write ${path}: ${reason}; choose another name`);
  }
  return { target, directory, replaced, defaults };
}

function isNonEmptyFile(stats?: BigIntStats): boolean {
  return stats !== undefined && stats.isFile() && stats.size > 0n;
}

/** Throws if `path` is unwritable or an input. Returns whether the output must match its file. */
export async function checkOutput(path: string, options: OutputOptions): Promise<boolean> {
  const { inputs = [], force } = options;
  return isNonEmptyFile((await resolveTarget(path, inputs))?.replaced) && force !== true;
}

function toBytes(data: Uint8Array | string): Uint8Array {
  return typeof data === "string" ? new TextEncoder().encode(data) : data;
}

function createStreamSink(fd: number, path: string): Sink {
  return { write: (data) => withErrorContext("write", path, writeFully(fd, toBytes(data))) };
}

function createFileSink(
  writeRange: TemporaryFile["write"],
  path: string,
  directory: string,
): Sink & { length: number } {
  let position = 0;
  const sink: Sink & { length: number } = {
    length: 0,
    write(data: Uint8Array | string): Promise<void> {
      const [bytes, offset] = [toBytes(data), position];
      position += bytes.length;
      if (bytes.length > 0) sink.length = Math.max(sink.length, position);
      return writeRange(bytes, offset);
    },
    file: {
      seek: (offset) => position = offset,
      truncate: (length) => sink.length = Math.min(sink.length, length),
      createScratch: () => createTemporaryFile(path, directory),
    },
  };
  return sink;
}

async function writeDirectly<T>(path: string, produce: (sink: Sink) => Promise<T>): Promise<T> {
  const streamFd = getStreamDescriptor(path);
  if (streamFd !== undefined) return await produce(createStreamSink(streamFd, path));
  const flags = (await statIfExists(path))?.isFile() ? "a" : "w";
  const device = await withErrorContext("write", path, open(path, flags));
  try {
    return await produce(createStreamSink(device.fd, path));
  } finally {
    await withErrorContext("write", path, device.close());
  }
}

/**
 * Calls `produce` to write a temporary file, which replaces `path` only on success.
 * A device, a pipe or an open descriptor is written directly, since a rename would destroy it.
 * Without `force`, a non-empty file is never replaced: the call succeeds if the file equals the
 * output, and otherwise throws `OutputExistsError`.
 */
export async function withOutput<T>(
  path: string,
  produce: (sink: Sink) => Promise<T>,
  { inputs = [], force, isRandomAccess }: OutputOptions = {},
): Promise<T> {
  const outputTarget = await resolveTarget(path, inputs);
  if (!outputTarget) return await writeDirectly(path, produce);
  const { target, directory, replaced, defaults } = outputTarget;
  let result!: T;
  const produceOutput = async (writeRange: TemporaryFile["write"]): Promise<number> => {
    const sink = createFileSink(writeRange, path, directory);
    result = await produce(sink);
    return sink.length;
  };
  if (force !== true && isNonEmptyFile(replaced) && !isRandomAccess) {
    await compareOutput(path, produceOutput);
    return result;
  }
  const inputStats = (await Promise.all(inputs.map(statIfExists))).flatMap((stats) => stats ?? []);
  // It is created private, because an open descriptor remains readable after a chmod.
  await using temporaryFile = await createTemporaryFile(path, directory);
  const { handle, name } = temporaryFile;
  await setPermissions(handle, { defaults, replaced }, inputStats);
  const length = await produceOutput(temporaryFile.write);
  if (isRandomAccess) await withErrorContext("write", path, handle.truncate(length));
  // A power failure must not replace a complete file with an empty one.
  if (replaced) await withErrorContext("write", path, handle.datasync());
  await withErrorContext("write", path, handle.close());
  // Unlike rename, link fails if another process has created the target in the meantime.
  if (await link(name, target).then(() => true, () => false)) return result;
  if (force !== true && isNonEmptyFile(await statIfExists(target))) await compareFile(path, name);
  else await withErrorContext("write", path, rename(name, target));
  return result;
}
