/**
 * `deno task test` runs the test files in two halves of about equal time, one for each of two cores.
 * By default, `deno test` gives every file its own runtime, which reloads the library and optimizes
 * its hot loops again. The files of a half share one, so a test that changes a global must restore
 * it. Each file also runs alone, as `deno test -A FILE`.
 */
import { readdirSync } from "node:fs";

const TESTS = new URL("../", import.meta.url);
/** The directories of the first half. The second half is every other test file. */
const FIRST =
  /^(algebra|kernels|geometry|error_models|colorings|decoders|proofs|codes|search|codec|constructions|analysis|hardware)[\\/]/;

export async function loadHalf(half: "first" | "second"): Promise<void> {
  const paths = readdirSync(TESTS, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith("_test.ts") && FIRST.test(path) === (half === "first"));
  for (const path of paths.sort()) await import(new URL(path, TESTS).href);
}
