/** The regression run: rebuilds codes, rechecks the paper, and compares with `data/baseline.json`. */
import { parseArgs } from "@std/cli/parse-args";
import { escapeControls } from "./cli/terminal.ts";
import type { Check } from "./regression/check.ts";
import { CODE_CHECKS } from "./regression/codes.ts";
import { DEPARTURE_CHECKS } from "./regression/departures.ts";
import { EXISTENCE_CHECKS } from "./regression/existence.ts";
import { FORMULA_CHECKS } from "./regression/formulas.ts";
import { IMAGE_CHECKS } from "./regression/images.ts";
import { PAGE_CHECKS } from "./regression/pages.ts";
import { MONOTONE_CHECKS } from "./regression/monotone.ts";
import { KNOWN_CODE_CHECKS } from "./regression/known_codes.ts";
import { THEOREM_CHECKS } from "./regression/theorems.ts";

const USAGE = `deno task regress [--long] [--only TEXT] [--json] [--update]

  --long       also run the searches that take minutes
  --only TEXT  run only the checks whose name contains TEXT
  --json       print the results as JSON
  --update     write the results into the baseline, unless a claim is false

Exits 1 on any false claim or difference from the baseline.`;

const BASELINE = new URL("../data/baseline.json", import.meta.url);
const CHECKS = [
  ...CODE_CHECKS,
  ...KNOWN_CODE_CHECKS,
  ...THEOREM_CHECKS,
  ...FORMULA_CHECKS,
  ...EXISTENCE_CHECKS,
  ...DEPARTURE_CHECKS,
  ...MONOTONE_CHECKS,
  ...PAGE_CHECKS,
  ...IMAGE_CHECKS,
];

interface Outcome {
  readonly name: string;
  readonly status: "ok" | "changed" | "false";
  readonly found: string;
  readonly baseline?: string;
}

function exitWithUsage(message: string): never {
  console.error(`${escapeControls(message)}\n\n${USAGE}`);
  Deno.exit(2);
}

function runCheck({ name, run }: Check, baseline: string | undefined): Outcome {
  try {
    const actual = run();
    return { name, status: actual === baseline ? "ok" : "changed", found: actual, baseline };
  } catch (error) {
    return { name, status: "false", found: (error as Error).message, baseline };
  }
}

const flags = parseArgs(Deno.args, {
  boolean: ["long", "json", "update", "help"],
  string: ["only"],
  unknown: (arg: string) => exitWithUsage(`${arg} is not an option`),
});
if (flags.help) {
  console.log(USAGE);
  Deno.exit();
}
const selected = CHECKS.filter(({ name, long }) =>
  name.includes(String(flags.only ?? "")) && (flags.long || !long)
);
if (selected.length === 0) exitWithUsage(`no check name contains ${flags.only}`);

const baseline: Record<string, string> = JSON.parse(Deno.readTextFileSync(BASELINE));
const width = Math.max(...selected.map(({ name }) => name.length));
const staleNames = Object.keys(baseline).filter((name) =>
  !CHECKS.some((check) => check.name === name)
);
const outcomes: Outcome[] = [];
for (
  const check of [...selected, ...staleNames.map((name) => ({ name, run: () => "no such check" }))]
) {
  const outcome = runCheck(check, baseline[check.name]);
  outcomes.push(outcome);
  const baselineNote = outcome.status === "changed"
    ? ` (baseline: ${outcome.baseline ?? "none"})`
    : "";
  if (!flags.json) {
    console.log(
      `${outcome.status.padEnd(8)} ${check.name.padEnd(width)}  ${outcome.found}${baselineNote}`,
    );
  }
}

const failed =
  outcomes.filter(({ status }) => status === "false" || (status === "changed" && !flags.update))
    .length;
if (flags.update && failed === 0) {
  for (const { name, found } of outcomes) baseline[name] = found;
  const entries = CHECKS.filter(({ name }) => name in baseline).map((
    { name },
  ) => [name, baseline[name]]);
  Deno.writeTextFileSync(BASELINE, `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`);
}
const passed = outcomes.length - failed;
console.log(
  flags.json
    ? JSON.stringify({ passed, failed, checks: outcomes })
    : `${passed} passed, ${failed} failed`,
);
Deno.exit(failed > 0 ? 1 : 0);
