/** The options and the operands of the commands that read upset logs. */
import { hash } from "node:crypto";
import type { Cell } from "../../lib/geometry/size.ts";
import { InputError } from "../../lib/io/errors.ts";
import { readInput } from "../../lib/io/files.ts";
import type { UpsetEvent } from "../../lib/reliability/events.ts";
import { MAX_LOG_BYTES, readUpsetLog } from "../../lib/reliability/read_log.ts";
import { throwRangeError } from "../../lib/validation/arguments.ts";
import { parseInteger } from "./arguments.ts";
import type { Call, Option } from "./command.ts";

/** The options that `readLogs` reads. */
export const LOG_OPTIONS: Readonly<Record<string, Option>> = {
  "word-bits": {
    value: "W",
    help: "the number of bits at one address (a table of shapes does not need it)",
  },
  "row-bits": { value: "R", help: "the number of cells in a physical row", required: true },
  radix: {
    value: "N",
    help: "10 or 16: the radix of numbers without 0x (default: 10, unless ambiguous)",
    choices: ["10", "16"],
  },
};

/** The option that `readOrigin` reads. */
export const ORIGIN_OPTION: Option = {
  value: "ROW,COLUMN",
  help: "the first cell of one codeword (default: 0,0)",
};

/** The options that `readScrubbing` reads. */
export const SCRUB_OPTIONS: Readonly<Record<string, Option>> = {
  rows: { value: "N", help: "the number of rows of the memory" },
  "upset-fit": { value: "F", help: "the number of events in 10^9 hours, in the whole memory" },
  "scrub-hours": { value: "T", help: "the time between two scrubs" },
};

/** `--word-bits` is reported if uniform flips would miss its high bits with a smaller probability. */
const MIN_PLAUSIBLE_PROBABILITY = 1e-9;

/** A `wordBits` that is too small fails to parse. One that is too large only displaces the cells. */
function warnOfUnusedBits(
  call: Call,
  events: readonly UpsetEvent[],
  { wordBits, rowBits }: { wordBits?: number; rowBits: number },
): void {
  if (wordBits === undefined) return;
  let usedBitCount = 0;
  for (const event of events) {
    for (const [row, column] of event) {
      usedBitCount = Math.max(usedBitCount, (row * rowBits + column) % wordBits + 1);
    }
    if (usedBitCount === wordBits) return;
  }
  if ((usedBitCount / wordBits) ** events.length >= MIN_PLAUSIBLE_PROBABILITY) return;
  call.warn(
    `every flipped bit is among the lowest ${usedBitCount} of --word-bits = ${wordBits}; ` +
      "if the words are narrower, the events have incorrect shapes",
  );
}

/** Warns if interleaved codewords of `columnCount` columns each do not fit in `--row-bits`. */
export function warnOfShortening(call: Call, columnCount: number): void {
  const width = columnCount * (call.getInteger("interleave") ?? 1);
  const rowBits = call.getInteger("row-bits")!;
  if (width <= rowBits) return;
  call.warn(
    `the interleaved codewords span ${width} columns, more than --row-bits = ${rowBits}; ` +
      "they are evaluated as if shortened to a row",
  );
}

/** The events of all logs at `paths`. Cells of different logs never form one event. */
export async function readLogs(call: Call, paths: readonly string[]): Promise<number[][][]> {
  const options = {
    wordBits: call.getInteger("word-bits"),
    rowBits: call.getInteger("row-bits")!,
    radix: call.getInteger("radix") as 10 | 16 | undefined,
  };
  let events: number[][][] = [];
  const namesByDigest = new Map<string, string>();
  for (const name of paths) {
    const bytes = await readInput(name, { maxBytes: MAX_LOG_BYTES });
    // A repeated log would narrow the intervals, and score a code on its own design events.
    const digest = hash("sha256", bytes), original = namesByDigest.get(digest);
    if (original !== undefined) {
      throw new InputError(`${name} has the same content as ${original}; give each log once`);
    }
    const log = readUpsetLog(bytes, { ...options, name });
    if (log.events.length > 0) namesByDigest.set(digest, name);
    events = events.concat(log.events);
  }
  if (events.length === 0) throw new InputError(`there is no flipped bit in ${paths.join(", ")}`);
  warnOfUnusedBits(call, events, options);
  return events;
}

export function readOrigin(call: Call): Cell | undefined {
  const text = call.getText("origin");
  if (text === undefined) return undefined;
  const match = /^[([]?\s*(-?\d+)\s*,\s*(-?\d+)\s*[)\]]?$/.exec(text.trim());
  if (!match) throwRangeError("--origin", "ROW,COLUMN, as in 1,0", text);
  return match.slice(1).map((part) => parseInteger("--origin", part, { min: -(2 ** 52) }));
}

/** The value of the option `name`, written as `0.5`, `2.5e-3` or `1,200`, if it was given. */
export function readPositiveNumber(call: Call, name: string): number | undefined {
  const text = call.getText(name)?.trim();
  if (text === undefined) return undefined;
  const isNumber = /^(\d*|[1-9]\d{0,2}([_,]\d{3})+)(\.\d*)?(e[+-]?\d+)?$/i.test(text);
  const value = isNumber ? Number(text.replace(/[_,]/g, "")) : NaN;
  if (Number.isFinite(value) && value > 0) return value;
  throwRangeError(`--${name}`, "a positive number such as 0.5 or 2e4", text);
}

/** The scrubbing options of `estimateFailureRate`, or undefined if none was given. */
export function readScrubbing(
  call: Call,
): { rows: number; rowBits: number; upsetFit: number; scrubHours: number } | undefined {
  const names = Object.keys(SCRUB_OPTIONS);
  const missing = names.filter((name) => call.getText(name) === undefined);
  if (missing.length === names.length) return undefined;
  if (missing.length > 0) {
    throw new InputError(`a failure rate also needs --${missing.join(" and --")}`);
  }
  return {
    rows: call.getInteger("rows")!,
    rowBits: call.getInteger("row-bits")!,
    upsetFit: readPositiveNumber(call, "upset-fit")!,
    scrubHours: readPositiveNumber(call, "scrub-hours")!,
  };
}
