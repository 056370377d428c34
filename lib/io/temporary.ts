/** Temporary files: their permissions, and their removal on disposal, on a signal or at exit. */
import { type BigIntStats, rmSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { join } from "node:path";
import process from "node:process";
import { InputError } from "./errors.ts";
import { readFully, withErrorContext, writeFully } from "./descriptors.ts";

const IS_WINDOWS = process.platform === "win32";
/** On Windows, closing the console raises SIGHUP, and Ctrl-Break raises SIGBREAK. */
const SIGNALS = ["SIGINT", "SIGHUP", IS_WINDOWS ? "SIGBREAK" : "SIGTERM"] as const;

const trackedPaths = new Set<string>();
let interruptCallback: (() => void) | undefined;

/** Sets a callback to run after a signal has discarded an output, before the process exits. */
export function onInterrupt(callback: () => void): void {
  interruptCallback = callback;
}

function discardAllFiles(): void {
  for (const path of trackedPaths) discardFile(path);
}

const listeners = SIGNALS.map((signal): [NodeJS.Signals, () => void] => [signal, () => {
  // If the application has its own listener, that decides whether the process exits.
  if (process.listenerCount(signal) > 1) return;
  discardAllFiles();
  interruptCallback?.();
  // Windows cannot send SIGHUP or SIGBREAK, and its emulated SIGTERM terminates the process.
  process.kill(process.pid, IS_WINDOWS ? "SIGTERM" : signal);
}]);

/**
 * Registers `path` for cleanup. Signals are caught only while a path is registered, because a
 * listener cannot run during a long search, which would then ignore Ctrl-C.
 */
function trackFile(path: string): void {
  if (trackedPaths.size === 0) {
    // A write past `ulimit -f` raises SIGXFSZ, which would terminate Deno before any cleanup. The
    // listener is permanent, because the signal may arrive after the write error is handled.
    if (!IS_WINDOWS && process.listenerCount("SIGXFSZ") === 0) process.on("SIGXFSZ", () => {});
    for (const [signal, listener] of listeners) process.on(signal, listener);
    process.on("exit", discardAllFiles);
  }
  trackedPaths.add(path);
}

/** Removes a tracked file, unless it has been renamed already, and stops tracking it. */
function discardFile(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch { /* The original error is the one to report. */ }
  if (trackedPaths.delete(path) && trackedPaths.size === 0) {
    for (const [signal, listener] of listeners) process.off(signal, listener);
    process.off("exit", discardAllFiles);
  }
}

/** A file that is removed on disposal, unless it has been renamed. */
export interface TemporaryFile extends AsyncDisposable {
  readonly name: string;
  readonly handle: FileHandle;
  write(data: Uint8Array, offset: number): Promise<void>;
  read(byteCount: number, offset: number): Promise<Uint8Array>;
}

/** Creates a file in `directory`. Its error messages name the output `path`. */
export async function createTemporaryFile(
  path: string,
  directory: string,
  mode = 0o600,
): Promise<TemporaryFile> {
  const name = join(directory, `.burstcodes-${crypto.randomUUID()}.tmp`);
  trackFile(name);
  const handle = await withErrorContext("write", path, open(name, "wx+", mode)).catch((error) => {
    discardFile(name);
    if (!["EACCES", "EPERM"].includes(error.cause.code)) throw error;
    const message = `cannot write ${path}: its temporary file cannot be created in the directory ` +
      `${directory}; change the directory's permissions or choose another`;
    throw new InputError(message, { cause: error.cause });
  });
  return {
    name,
    handle,
    write: (data, offset) => withErrorContext("write", path, writeFully(handle.fd, data, offset)),
    async read(byteCount: number, offset: number): Promise<Uint8Array> {
      const data = new Uint8Array(byteCount);
      await withErrorContext("write", path, readFully(handle.fd, data, offset));
      return data;
    },
    [Symbol.asyncDispose]: () => handle.close().catch(() => {}).then(() => discardFile(name)),
  };
}

const [OWNER, GROUP, OTHERS] = [0o700, 0o070, 0o007];
const READ = 0o444;

/** The mode bits that a file in the group `gid` may have without exposing `inputs` to new users. */
function getAllowedMode(inputs: readonly BigIntStats[], gid?: bigint): number {
  return inputs.reduce((mask, input) => {
    const readBits = Number(input.mode) & READ;
    const [groupReadBit, othersReadBit] = [readBits & GROUP, readBits & OTHERS];
    if (groupReadBit && othersReadBit) return mask;
    if (input.gid !== gid) return mask & OWNER;
    return mask & (OWNER | (groupReadBit && GROUP) | (othersReadBit && OTHERS));
  }, OWNER | GROUP | OTHERS);
}

/**
 * Limits a new file to the users of the file that it replaces who can also read the inputs.
 * `defaults` is the status of a new file in that directory. A chown or chmod failure is ignored:
 * only root may change the owner, and some file systems have no modes.
 */
export async function setPermissions(
  file: FileHandle,
  { defaults, replaced }: { defaults: BigIntStats; replaced?: BigIntStats },
  inputs: readonly BigIntStats[],
): Promise<void> {
  const templateStats = replaced ?? defaults;
  // A pipe's mode is unrelated to the permissions of its data.
  const storedInputs = inputs.filter((input) => input.isFile() || input.isBlockDevice());
  const groupOnlyInput = storedInputs.find(({ mode }) =>
    (Number(mode) & READ & ~OWNER) === (READ & GROUP)
  );
  const group = (replaced ?? groupOnlyInput ?? defaults).gid;
  const changeOwner = (uid: bigint, gid: bigint): Promise<boolean> =>
    file.chown(Number(uid), Number(gid)).then(() => true, () => false);
  const hasGroup = group === defaults.gid || await changeOwner(defaults.uid, group);
  const gid = hasGroup ? group : defaults.gid;
  const sourceStats = replaced && !hasGroup ? [...storedInputs, replaced] : storedInputs;
  const allowedMode = getAllowedMode(sourceStats, gid);
  await file.chmod(Number(templateStats.mode) & allowedMode).catch(() => {});
  if (templateStats.uid !== defaults.uid) await changeOwner(templateStats.uid, gid);
}
