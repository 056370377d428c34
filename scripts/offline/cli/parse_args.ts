/**
 * Stands in for `parseArgs` of `@std/cli`, with the options that this project uses. It keeps the
 * real parser's quirks, since the command line must work with them. Dotted keys are not nested.
 */

export interface ParseOptions {
  string?: readonly string[];
  boolean?: readonly string[];
  collect?: readonly string[];
  alias?: Readonly<Record<string, string>>;
  unknown?: (arg: string, key?: string, value?: unknown) => unknown;
}

export type Args = { _: (string | number)[]; [key: string]: unknown };

function convertNumber(text: string): string | number {
  return text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** The text of a value that is attached to the short option at `index`, as in `-o=x` or `-n5`. */
function findAttachedValue(arg: string, index: number): string | undefined {
  const rest = arg.slice(index + 1);
  if (rest === "=") return "";
  if (/[a-z]/i.test(arg[index])) {
    const value = /=(.+)/.exec(rest)?.[1] ?? (/\d\.?$/.test(rest) ? rest : undefined);
    if (value !== undefined) return value;
  }
  return rest === "-" || /^\W./s.test(rest) ? rest : undefined;
}

export function parseArgs(args: readonly string[], options: ParseOptions = {}): Args {
  const { string = [], boolean = [], collect = [], alias = {}, unknown } = options;
  const result: Args = { _: [] };
  const getNames = (key: string): string[] =>
    Object.entries(alias).find((pair) => pair.includes(key)) ?? [key];
  const isListed = (list: readonly string[], key: string): boolean =>
    getNames(key).some((name) => list.includes(name));
  const storeValue = (arg: string, key: string, value: string | boolean): void => {
    const isKnown = isListed([...string, ...boolean, ...collect, ...Object.keys(alias)], key);
    if (!isKnown && unknown?.(arg, key, value) === false) return;
    const item = typeof value === "string" && !isListed(string, key) ? convertNumber(value) : value;
    for (const name of getNames(key)) {
      result[name] = isListed(collect, key) ? [...result[name] as unknown[], item] : item;
    }
  };
  for (const name of boolean.flatMap(getNames)) result[name] = false;
  for (const name of collect.flatMap(getNames)) result[name] = [];

  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const queue = args.slice(0, end);
  /** Stores an option without an attached value. It takes the next argument where it may. */
  const storeWithNext = (arg: string, key: string, optionPattern: RegExp): void => {
    const [next] = queue;
    if (next && !isListed(boolean, key) && !optionPattern.test(next)) {
      storeValue(arg, key, queue.shift()!);
    } else if (next === "true" || next === "false") storeValue(arg, key, queue.shift() === "true");
    else storeValue(arg, key, isListed(string, key) ? "" : true);
  };
  while (queue.length > 0) {
    const arg = queue.shift()!;
    const [, key, attached] = /^--(.+?)(?:=(.*))?$/s.exec(arg) ?? [];
    if (attached !== undefined) {
      storeValue(arg, key, isListed(boolean, key) ? attached !== "false" : attached);
    } else if (key !== undefined) storeWithNext(arg, key, /^-/);
    else if (/^-./s.test(arg)) {
      for (let index = 1; index < arg.length; index++) {
        const [letter, value] = [arg[index], findAttachedValue(arg, index)];
        if (index === arg.length - 1) storeWithNext(arg, letter, /^--?[^-]/);
        else storeValue(arg, letter, value ?? (isListed(string, letter) ? "" : true));
        if (value !== undefined) break;
      }
    } else if (unknown?.(arg) !== false) {
      result._.push(string.includes("_") ? arg : convertNumber(arg));
    }
  }
  result._.push(...args.slice(end + 1));
  return result;
}
