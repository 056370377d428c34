/** Implements the subset of `@std/assert` that this project uses, for machines without JSR. */
import { inspect, isDeepStrictEqual } from "node:util";

// deno-lint-ignore no-explicit-any
type ErrorClass<E extends Error> = abstract new (...args: any[]) => E;

export class AssertionError extends Error {
  override name = "AssertionError";
}

function formatValue(value: unknown): string {
  return inspect(value, { depth: 6, breakLength: 100 });
}

function assertThat(condition: boolean, describe: () => string, message?: string): void {
  if (!condition) throw new AssertionError(message ? `${describe()}: ${message}` : describe());
}

/** Treats 0 and -0 as equal, like `@std/assert` and unlike Node. */
function isEqual(a: unknown, b: unknown): boolean {
  if (a === b || isDeepStrictEqual(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  const prototype = Object.getPrototypeOf(a);
  if (prototype !== Object.getPrototypeOf(b)) return false;
  if (prototype !== Object.prototype && prototype !== Array.prototype) return false;
  const entries = Object.entries(a);
  return entries.length === Object.keys(b).length &&
    entries.every(([key, value]) => key in b && isEqual(value, Reflect.get(b, key)));
}

export function assert(value: unknown, message = ""): asserts value {
  if (!value) throw new AssertionError(message);
}

export function assertFalse(value: unknown, message = ""): void {
  if (value) throw new AssertionError(message);
}

export function assertEquals<T>(actual: T, expected: T, message?: string): void {
  assertThat(
    isEqual(actual, expected),
    () => `${formatValue(actual)} is not ${formatValue(expected)}`,
    message,
  );
}

export function assertNotEquals<T>(actual: T, expected: T, message?: string): void {
  assertThat(!isEqual(actual, expected), () => `both values are ${formatValue(actual)}`, message);
}

export function assertAlmostEquals(
  actual: number,
  expected: number,
  tolerance: number = Math.abs(expected * 1e-7),
  message?: string,
): void {
  const isNear = Math.abs(actual - expected) <= tolerance;
  assertThat(isNear, () => `${actual} is not within ${tolerance} of ${expected}`, message);
}

export function assertLessOrEqual<T>(actual: T, expected: T, message?: string): void {
  assertThat(
    actual <= expected,
    () => `${formatValue(actual)} is above ${formatValue(expected)}`,
    message,
  );
}

export function assertStringIncludes(actual: string, expected: string, message?: string): void {
  assertThat(
    actual.includes(expected),
    () => `${formatValue(actual)} lacks ${formatValue(expected)}`,
    message,
  );
}

export function assertMatch(actual: string, expected: RegExp, message?: string): void {
  assertThat(
    expected.test(actual),
    () => `${formatValue(actual)} does not match ${expected}`,
    message,
  );
}

function matchError<E extends Error>(error: unknown, type?: ErrorClass<E>, includes?: string): E {
  if (type) assertThat(error instanceof type, () => `${formatValue(error)} is not a ${type.name}`);
  if (includes) assertStringIncludes((error as Error).message, includes);
  return error as E;
}

export function assertThrows(run: () => unknown): unknown;
export function assertThrows<E extends Error>(
  run: () => unknown,
  type: ErrorClass<E>,
  includes?: string,
  message?: string,
): E;
export function assertThrows<E extends Error>(
  run: () => unknown,
  type?: ErrorClass<E>,
  includes?: string,
  message = "",
): E {
  try {
    run();
  } catch (error) {
    return matchError(error, type, includes);
  }
  throw new AssertionError(`Expected the function to throw. ${message}`);
}

export async function assertRejects<E extends Error>(
  run: () => PromiseLike<unknown>,
  type: ErrorClass<E>,
  includes?: string,
): Promise<E> {
  const pending = run();
  try {
    await pending;
  } catch (error) {
    return matchError(error, type, includes);
  }
  throw new AssertionError("Expected the function to reject.");
}
