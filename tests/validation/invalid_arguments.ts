/** Mutates the arguments of a valid call one at a time, and reports each unvalidated mutation. */

/** A valid call. `allowed` matches the mutations that are valid calls too. */
export type Call = [
  name: string,
  call: (...values: never[]) => unknown,
  values: unknown[],
  allowed?: RegExp,
];

const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null &&
  Object.getPrototypeOf(value) === Object.prototype &&
  !Object.isFrozen(value);
const formatValue = (value: unknown) =>
  Deno.inspect(value, { breakLength: Infinity, compact: true, depth: 2 }).slice(0, 40);

/** Yields invalid substitutes for `value`, each with a description of its path and content. */
function* generateMutations(value: unknown, path: string): Generator<[string, unknown]> {
  const substitutes: unknown[] = [undefined, null];
  if (typeof value === "number") {
    substitutes.push(`${value}`, BigInt(Math.round(value)), [value], NaN, -1, 0.5, Infinity);
  } else if (typeof value === "bigint") substitutes.push(Number(value), `${value}`, -1n, NaN, {});
  else if (typeof value === "string") substitutes.push(7, "nonsense", {});
  else if (Array.isArray(value)) substitutes.push(new Set(value), 7, "nonsense", {});
  else substitutes.push(7, "nonsense", ...isPlainObject(value) ? [] : [{}]);
  for (const substitute of substitutes) yield [`${path} = ${formatValue(substitute)}`, substitute];
  if (Array.isArray(value)) {
    const last = value.length - 1;
    for (const [description, substitute] of generateMutations(value[last], `${path}[]`)) {
      yield [description, value.with(last, substitute)];
    }
  } else if (isPlainObject(value)) {
    for (const key of Object.keys(value)) {
      for (const [description, substitute] of generateMutations(value[key], `${path}.${key}`)) {
        yield [description, { ...value, [key]: substitute }];
      }
    }
  }
}

function serializeResult(result: unknown): string {
  if (result instanceof Iterator) result = [...result.take(50)];
  return Deno.inspect(result, { depth: 6, iterableLimit: 50 }) +
    ((result as { svg?: string })?.svg ?? "");
}

const sources = new Map<string, string[]>();

/** Whether the library threw `error` explicitly, as opposed to the runtime. */
function isLibraryError(error: unknown): boolean {
  const [, file, line] =
    /\n\s+at .*?(file:\S+\/lib\/\S+):(\d+):\d+/.exec((error as Error).stack ?? "") ?? [];
  if (!file) return false;
  if (!sources.has(file)) sources.set(file, Deno.readTextFileSync(new URL(file)).split("\n"));
  const isRuntimeError = /^[A-Z](?!F\(|bservable)|is not (a function|iterable)/.test(
    (error as Error).message,
  );
  return !isRuntimeError && /new \w*Error\(/.test(sources.get(file)![Number(line) - 1]);
}

/**
 * A mutated call must throw a library error or return the result of the valid call. Omitting a
 * value may change the result, which must then contain no NaN.
 */
export function findValidationGaps([name, call, values, allowed]: Call): string[] {
  const runCall = (args: unknown[]) => serializeResult(call(...args as never[]));
  const expected = runCall(values);
  return values.flatMap((value, i) =>
    [...generateMutations(value, `#${i + 1}`)].flatMap(([description, substitute]) => {
      try {
        const content = runCall(values.with(i, substitute));
        const mayDiffer = /(?<!\[\]) = (undefined|null)$/.test(description) ||
          allowed?.test(description);
        if (
          content === expected ||
          mayDiffer && !/NaN|\[object |undefined</.test(content.replace(/base64,[^"]*/g, ""))
        ) return [];
        return `${name}, ${description}: gave ${content.replace(/\s+/g, " ").slice(0, 50)}`;
      } catch (error) {
        return isLibraryError(error)
          ? []
          : `${name}, ${description}: threw ${String(error).slice(0, 70)}`;
      }
    })
  );
}
