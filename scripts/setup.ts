/**
 * Decides once where `@std/assert` and `@std/cli` come from: JSR, or the stand-ins of
 * `scripts/offline/` if JSR is unreachable. Delete `.standins/` to decide again.
 */
const root = new URL("../", import.meta.url);
const standins = new URL(".standins/", root);

function pathExists(url: URL): boolean {
  try {
    Deno.statSync(url);
    return true;
  } catch {
    return false;
  }
}

/** Writes only changed files, so that concurrent tasks never read a partial file. */
function copyStandins(): void {
  for (const name of ["assert", "cli"]) {
    const source = new URL(`scripts/offline/${name}/`, root);
    const directory = new URL(`${name}/`, standins);
    Deno.mkdirSync(directory, { recursive: true });
    for (const file of Deno.readDirSync(source)) {
      const text = Deno.readTextFileSync(new URL(file.name, source));
      const copy = new URL(file.name, directory);
      if (!pathExists(copy) || Deno.readTextFileSync(copy) !== text) {
        Deno.writeTextFileSync(copy, text);
      }
    }
  }
}

async function installFromJsr(): Promise<boolean> {
  const { success } = await new Deno.Command(Deno.execPath(), {
    args: ["cache", "--no-config", "--no-lock", "jsr:@std/assert@^1.0.19", "jsr:@std/cli@^1.0.32"],
    signal: AbortSignal.timeout(30_000),
  }).output();
  return success;
}

if (Deno.env.get("BURSTCODES_OFFLINE") === "1" || pathExists(new URL("assert/", standins))) {
  copyStandins();
} else if (!pathExists(standins)) {
  if (await installFromJsr()) {
    Deno.mkdirSync(standins, { recursive: true });
  } else {
    console.error("JSR is unreachable: using the stand-ins for @std from scripts/offline/.");
    copyStandins();
  }
}
