/** Runs external programs and `burstcodes` in the current directory. */
import type { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { main } from "../../cli/main.ts";

/** Returns the standard output of a program. Throws if it fails. */
export function runProgram(
  [program, ...args]: readonly string[],
  input?: Uint8Array | string,
): Buffer {
  const { error, status, stdout, stderr } = spawnSync(program, args, { input, maxBuffer: 2 ** 28 });
  if (error) throw new Error(`cannot run ${program} (${error.message}); install it`);
  if (status !== 0) throw new Error(`${program} exited with ${status}:\n${stderr}${stdout}`);
  return stdout;
}

/**
 * Installs conda-forge's build of a program into the current directory, and returns its path.
 * Without micromamba, logs a skip and returns `undefined`.
 */
export function installFromCondaForge(name: string): string | undefined {
  if (spawnSync("micromamba", ["--version"]).error) {
    console.log(`skip  conda-forge's ${name}: micromamba is not installed`);
    return undefined;
  }
  const prefix = resolve(`conda-${name}`);
  runProgram(["micromamba", "create", "-qy", "-p", prefix, "-c", "conda-forge", name]);
  return resolve(prefix, "bin", name);
}

/** Returns the `--json` output of a command. Throws if it fails. `line` is split at spaces. */
export async function runBurstcodes(line: string): Promise<Record<string, unknown>> {
  let [output, messages] = ["", ""];
  const status = await main([...line.split(" "), "--json"], {
    out: (text) => output += text,
    error: (text) => messages += text,
  });
  if (status !== 0) throw new Error(`burstcodes ${line} exited with ${status}: ${messages}`);
  return JSON.parse(output);
}
