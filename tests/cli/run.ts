/** Runs the command line in this process. */
import { assertEquals, assertFalse, assertStringIncludes } from "@std/assert";
import { main } from "../../scripts/cli/main.ts";

export interface CommandResult {
  status: number;
  out: string;
  error: string;
}

/** Runs a command line, and asserts that it prints no stack trace or escape sequence. */
export async function runCli(...args: string[]): Promise<CommandResult> {
  let [out, error] = ["", ""];
  const status = await main(args, { out: (text) => out += text, error: (text) => error += text });
  assertFalse(/^\s+at /m.test(error) || (out + error).includes("\x1b"), out + error);
  return { status, out, error };
}

/** Runs a command line with `--json`, asserts status 0 and empty stderr, and parses stdout. */
// deno-lint-ignore no-explicit-any
export async function runJson(...args: string[]): Promise<any> {
  const { status, out, error } = await runCli(...args, "--json");
  assertEquals([status, error], [0, ""]);
  return JSON.parse(out);
}

/** Asserts that a command line exits with status 2 and that stderr contains `message`. */
export async function assertUsageError(args: string[], message: string): Promise<void> {
  const { status, out, error } = await runCli(...args);
  assertStringIncludes(error, message);
  assertEquals([status, out], [2, ""]);
}
