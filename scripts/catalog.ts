/** Regenerates or checks `data/catalog.json`. */
import { parseArgs } from "@std/cli/parse-args";
import { CATALOG, STORED_RECORDS } from "../lib/design/catalog.ts";
import type { BurstRecord, CatalogEntry } from "../lib/design/catalog.ts";
import { escapeControls } from "./cli/terminal.ts";
import { type CodeDescription, verifyCode } from "../lib/mod.ts";
import { CODE_SEARCHES } from "./catalog/codes.ts";
import { describeRecord, RECORD_SEARCHES } from "./catalog/records.ts";
import type { Search } from "./catalog/search.ts";

const USAGE = `deno task catalog [--check] [TEXT…]

  TEXT     run only the searches whose name contains a TEXT, such as "record" or "64x64 lee:1"
  --check  change nothing: prove every entry, and repeat the searches named, or else a sample

With --check, exits 1 if a proof fails or a search no longer gives its entry.`;

function exitWithUsage(message: string): never {
  console.error(`${escapeControls(message)}\n\n${USAGE}`);
  Deno.exit(2);
}

const flags = parseArgs(Deno.args, {
  boolean: ["check", "help"],
  string: ["_"],
  unknown: (arg: string) => !arg.startsWith("-") || exitWithUsage(`${arg} is not an option`),
});
if (flags.help) {
  console.log(USAGE);
  Deno.exit();
}
const filters = flags._.map(String);
for (const text of filters) {
  const isUsed = [...RECORD_SEARCHES, ...CODE_SEARCHES].some(({ name }) => name.includes(text));
  if (!isUsed) exitWithUsage(`no search name contains ${text}`);
}

/** One list of the catalog: its searches, and the current entry of each. */
class Section<Entry extends { readonly checkBits: number }> {
  readonly #entries: Map<Search<Entry>, Entry | undefined>;

  constructor(searches: readonly Search<Entry>[], stored: readonly Entry[]) {
    this.#entries = new Map(searches.map((search) => [search, stored.find(search.ownsEntry)]));
  }

  /** Sets the exit code to 1 unless every search has an entry that satisfies `isProved`. */
  proveEntries(isProved: (entry: Entry) => boolean): void {
    for (const [{ name, mayFail }, entry] of this.#entries) {
      if (entry ? isProved(entry) : mayFail) continue;
      console.log(`${name}: ${entry ? "fails its proof" : "is missing"}`);
      Deno.exitCode = 1;
    }
  }

  async search(): Promise<void> {
    for (const [search, stored] of this.#entries) {
      const isSelected = filters.length > 0
        ? filters.some((text) => search.name.includes(text))
        : search.isSampled || !flags.check;
      if (!isSelected) continue;
      const entry = await search.run();
      const isSame = JSON.stringify(entry) === JSON.stringify(stored);
      const length = entry && "length" in entry ? ` in ${entry.length}` : "";
      const summary = entry ? `${entry.checkBits} bits${length}` : "nothing";
      console.log(`${search.name}: ${summary}${isSame ? "" : ", changed"}`);
      this.#entries.set(search, entry);
      if (!flags.check) saveCatalog();
      else if (!isSame) Deno.exitCode = 1;
    }
  }

  /** The entries as JSON, one per line. */
  toString(): string {
    const lines = [...this.#entries.values()].flatMap((entry) => JSON.stringify(entry) ?? []);
    return `[\n${lines.join(",\n")}\n]`;
  }
}

const records = new Section<BurstRecord>(RECORD_SEARCHES, STORED_RECORDS);
const codes = new Section<CatalogEntry>(CODE_SEARCHES, CATALOG);

function saveCatalog(): void {
  const target = new URL("../data/catalog.json", import.meta.url);
  const temporary = new URL(`${target}.draft`);
  Deno.writeTextFileSync(temporary, `{"records":${records},\n"codes":${codes}}\n`);
  Deno.renameSync(temporary, target);
}

function isCodeProved(description: CodeDescription, checkBits: number): boolean {
  const verdict = verifyCode(description);
  return verdict.proved && verdict.code.checkBits === checkBits;
}

if (flags.check) {
  records.proveEntries((record) => isCodeProved(describeRecord(record), record.checkBits));
  codes.proveEntries(({ code, checkBits }) => isCodeProved(code, checkBits));
  if (!Deno.exitCode) console.log("every entry is proved");
}
await records.search();
await codes.search();
