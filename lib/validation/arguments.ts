/** Argument validation. Every message has the parameter, the constraint and the value received. */

/** Formats `value` for an error message, truncated to 60 characters. */
export function quoteValue(value: unknown): string {
  // JSON would list every element with its index.
  if (ArrayBuffer.isView(value) && "length" in value) {
    return `${value.constructor.name}(${value.length})`;
  }
  let text: string;
  try {
    text = typeof value === "string" || typeof value === "object"
      ? JSON.stringify(value)
      : String(value);
  } catch {
    text = Object.prototype.toString.call(value);
  }
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

function formatViolation(name: string, constraint: string, value: unknown): string {
  return `${name} must be ${constraint} (got ${quoteValue(value)})`;
}

/** Throws a `RangeError` with the message `name must be constraint (got value)`. */
export function throwRangeError(name: string, constraint: string, value: unknown): never {
  throw new RangeError(formatViolation(name, constraint, value));
}

/** Throws a `TypeError` with the message `name must be constraint (got value)`. */
export function throwTypeError(name: string, constraint: string, value: unknown): never {
  throw new TypeError(formatViolation(name, constraint, value));
}

/** Returns `value` if it is an integer from `min` to `max`, and throws otherwise. */
export function validateInteger(
  name: string,
  value: unknown,
  { min = 1, max = Number.MAX_SAFE_INTEGER }: { min?: number; max?: number } = {},
): number {
  if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max) {
    return value as number;
  }
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  const throwError = typeof value === "number" ? throwRangeError : throwTypeError;
  return throwError(name, `an integer ${range}`, value);
}

/**
 * Throws a `TypeError` unless `options` is an object whose keys are all among `validKeys`. `name`
 * is the parameter or the option that holds the object.
 */
export function validateOptions(
  options: unknown,
  validKeys: readonly string[],
  name = "options",
): void {
  // The entries of an array, a Map or a Set are not properties, so they would be ignored.
  if (typeof options !== "object" || options === null || Symbol.iterator in options) {
    throwTypeError(name, `an object with keys among ${validKeys.join(", ")}`, options);
  }
  for (const key in options) {
    if (validKeys.includes(key)) continue;
    const location = name === "options" ? "" : ` in ${name}`;
    throw new TypeError(
      `unknown option ${quoteValue(key)}${location}; the valid options are ${validKeys.join(", ")}`,
    );
  }
}

/**
 * Throws a `TypeError` if an options object follows the last of `parameterCount` parameters. The
 * index and the array that `Array.map` appends are permitted.
 */
export function rejectExtraOptions(args: IArguments, parameterCount: number): void {
  const value = args[parameterCount];
  if (typeof value !== "object" || value === null || Array.isArray(value)) return;
  throwTypeError(`argument ${parameterCount + 1}`, "omitted: there is no such parameter", value);
}

/** Converts an iterable object to an array. An array is returned without copying. */
export function toArray<T>(name: string, items: Iterable<T>): readonly T[] {
  if (Array.isArray(items)) return items;
  if (typeof items === "object" && items !== null && Symbol.iterator in items) return [...items];
  throwTypeError(name, "a list", items);
}
