/** Access to the source files of the checkout, and the type of the site's output files. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../notebooks/notebook_file.ts";

/** File contents by path, relative to the site's root. */
export type Files = Map<string, string | Uint8Array>;

export function readSource(path: string): string {
  return readFileSync(join(ROOT, path), "utf8");
}

/** Lists the files under `directory` recursively, as paths relative to the checkout's root. */
export function listSources(directory: string, extension: string): string[] {
  return readdirSync(join(ROOT, directory), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(extension))
    .map((name) => `${directory}/${name.replaceAll("\\", "/")}`).sort();
}

/** Lists the Markdown pages of the manual, with the README first. */
export function listManualSources(): string[] {
  return ["README.md", ...listSources("docs", ".md"), "CHANGELOG.md", "CONTRIBUTING.md"]
    .filter((path) => existsSync(join(ROOT, path)));
}

/** Runs Deno in the checkout, and returns its standard output. */
export async function runDeno(...args: string[]): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd: ROOT })
    .output();
  if (!success) throw new Error(`deno ${args[0]} failed:\n${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout);
}
