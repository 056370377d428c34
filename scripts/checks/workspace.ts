/** Shared by the end-to-end checks: a temporary directory, a shell, and result reporting. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../../", import.meta.url));

/** Returns the standard output of a bash script. Throws if it fails. */
export function runShell(
  script: string,
  { cwd, env }: { cwd: string; env?: Record<string, string> },
): string {
  const { status, stdout, stderr } = spawnSync("bash", ["-euo", "pipefail", "-c", script], {
    cwd,
    env: { ...process.env, ROOT, ...env },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
  });
  if (status !== 0) throw new Error(`status ${status} from:\n${script}\n${stdout}${stderr}`);
  return stdout;
}

/** Runs one check in an empty directory and prints its result. A failure sets the exit code. */
export function runCheck(name: string, action: (directory: string) => void): void {
  const directory = mkdtempSync(join(tmpdir(), "burstcodes-check-"));
  try {
    action(directory);
    console.log(`ok    ${name}`);
  } catch (error) {
    console.error(`FAIL  ${name}: ${(error as Error).message}`);
    process.exitCode = 1;
  } finally {
    rmSync(directory, { recursive: true });
  }
}
