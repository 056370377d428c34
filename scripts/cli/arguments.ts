/** Parses a command line, and validates it against the command's declaration. */
import { parseArgs } from "@std/cli/parse-args";
import { getStreamDescriptor, STANDARD_INPUT, STANDARD_OUTPUT } from "../../lib/io/descriptors.ts";
import { InputError } from "../../lib/io/errors.ts";
import { quoteValue, validateInteger } from "../../lib/validation/arguments.ts";
import type { Call, Command, Option } from "./command.ts";

/** The options of a command, with those that every command has. */
export function listOptions(command?: Command): [string, Option][] {
  return Object.entries({
    ...command?.options,
    ...command?.options.output && !command.alwaysReplaces &&
      { force: { help: "replace an existing output file whose content differs" } },
    json: { help: "print the result as JSON" },
    help: { short: "h", help: "show this help" },
  });
}

function computeEditDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const nextRow = [i + 1];
    for (let j = 0; j < b.length; j++) {
      nextRow.push(Math.min(nextRow[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    }
    row = nextRow;
  }
  return row[b.length];
}

/** A hint with the candidate closest to `word`, or "" if none is within edit distance 2. */
export function formatSuggestion(word: string, candidates: readonly string[]): string {
  const distances = candidates.map((name) => computeEditDistance(word.toLowerCase(), name));
  const minDistance = Math.min(...distances);
  return minDistance <= 2 ? ` (did you mean ${candidates[distances.indexOf(minDistance)]}?)` : "";
}

/** Parses an integer written as `100000`, `100_000`, `100,000` or `1e5`. */
export function parseInteger(
  name: string,
  text: string,
  range?: { min?: number; max?: number },
): number {
  const isNumber = /^-?(\d+(e\d+)?|\d{1,3}([_,]\d{3})+)$/i.test(text.trim());
  return validateInteger(name, isNumber ? Number(text.replace(/[_,]/g, "")) : text, range);
}

/** A parsed command line that is not yet validated. */
export interface ParsedArguments {
  /** For each declared option, one element for each time that it is given. */
  readonly occurrences: Readonly<Record<string, readonly (string | boolean)[]>>;
  readonly operands: readonly string[];
  readonly unknownOptions: readonly string[];
  /** The flags that were given a value, as in `--force=no`. */
  readonly flagsWithValue: readonly string[];
}

/**
 * `parseArgs` takes `-` and `-1` for options after `--name`, and `true` and `false` for the value of
 * a flag. A NUL prefix, which no real argument can contain, makes them ordinary text.
 */
const LITERAL_ARGUMENT = /^(-|-\d.*|true|false)$/s;

/** Parses the arguments after the command's name. It never throws, so that `--json` is known. */
export function parseArguments(args: readonly string[], command?: Command): ParsedArguments {
  const options = listOptions(command);
  const flags = options.filter(([, { value }]) => !value).map(([key]) => key);
  const keys = options.map(([key]) => key);
  const [operands, unknownOptions]: string[][] = [[], []];
  const escapedArgs = args.map((arg) => arg.replace(LITERAL_ARGUMENT, "\0$&"));
  const values: Record<string, unknown> = parseArgs(escapedArgs, {
    string: keys.filter((key) => !flags.includes(key)),
    boolean: flags,
    collect: keys,
    alias: Object.fromEntries(options.flatMap(([key, { short }]) => short ? [[key, short]] : [])),
    unknown(arg: string, key?: string): boolean {
      if (key === undefined) operands.push(arg);
      else unknownOptions.push(arg.split("=")[0]);
      return false;
    },
  });
  const unescapeAll = (items: unknown): string[] =>
    (items as string[]).map((item) => typeof item === "string" ? item.replace(/^\0/, "") : item);
  return {
    occurrences: Object.fromEntries(keys.map((key) => [key, unescapeAll(values[key])])),
    operands: unescapeAll([...operands, ...values._ as string[]]),
    unknownOptions,
    flagsWithValue: flags.filter((key) => args.some((arg) => arg.startsWith(`--${key}=`))),
  };
}

/** Validates parsed arguments against the command's declaration. */
export function readArguments(
  { occurrences, unknownOptions: [unknownOption], flagsWithValue, ...parsed }: ParsedArguments,
  { name, command }: { name: string; command: Command },
): Omit<Call, "onProgress" | "warn" | "mustMatchOutput"> {
  const throwUsageError = (message: string): never => {
    throw new InputError(`${message}; see burstcodes ${name} --help`);
  };
  const options = listOptions(command);
  if (unknownOption !== undefined) {
    const hint = formatSuggestion(unknownOption, options.map(([key]) => `--${key}`));
    throwUsageError(`there is no option ${quoteValue(unknownOption)}${hint}`);
  }
  const values: Record<string, string | boolean | undefined> = {};
  for (const [key, { short, value }] of options) {
    if (occurrences[key].length > 1) throwUsageError(`--${key} is given twice`);
    [values[key]] = occurrences[key];
    if (occurrences[key].length > 0 && flagsWithValue.includes(key)) {
      throwUsageError(`--${key} takes no value`);
    }
    const optionName = short ? `-${short}` : `--${key}`;
    if (values[key] === "") {
      throwUsageError(`${optionName} needs a value, as in ${optionName} ${value}`);
    }
  }
  const getText = (key: string): string | undefined => values[key] as string | undefined;

  const operands = parsed.operands.map((path) => path === "-" ? STANDARD_INPUT : path);
  const expectedOperands = command.operands;
  if (operands.length > expectedOperands.length && !expectedOperands.at(-1)?.endsWith("...")) {
    throwUsageError(
      `${
        quoteValue(operands[expectedOperands.length])
      } is one argument too many (quote any with spaces)`,
    );
  }
  const missingArguments = expectedOperands.filter((_, i) => !operands[i]);
  for (const [key, { required, short, value, choices, input }] of options) {
    const argument = getText(key);
    if (argument === "-" && input) values[key] = STANDARD_INPUT;
    if (argument === "-" && key === "output") values[key] = STANDARD_OUTPUT;
    if (required && argument === undefined) {
      missingArguments.push(`${short ? `-${short}` : `--${key}`} ${value}`);
    }
    if (choices && argument !== undefined) {
      values[key] = choices.find((choice) => choice === argument.trim().toLowerCase()) ??
        throwUsageError(
          `--${key} must be one of ${choices.join(", ")} (got ${quoteValue(argument)})`,
        );
    }
  }
  if (missingArguments.length > 0) {
    throwUsageError(`${name} needs ${missingArguments.join(" and ")}`);
  }
  const inputs = [
    ...operands,
    ...options.flatMap(([key, { input }]) => input && getText(key) || []),
  ];
  if (inputs.filter((path) => getStreamDescriptor(path) === 0).length > 1) {
    throwUsageError("standard input can be used for one file only");
  }
  return {
    operands,
    inputs,
    force: command.alwaysReplaces ?? values.force === true,
    getText,
    hasFlag: (key) => values[key] === true,
    getInteger(key, range): number | undefined {
      const argument = getText(key);
      return argument === undefined ? undefined : parseInteger(`--${key}`, argument, range);
    },
  };
}
