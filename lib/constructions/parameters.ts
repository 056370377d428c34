/** Readers for the parameters of a description, which may have been edited by hand. */
import { degree, validateGenerator } from "../algebra/polynomial.ts";
import { quoteValue } from "../validation/arguments.ts";
import { MAX_DEGREE } from "../validation/stored_limits.ts";
import type { CodeParameters } from "./construction.ts";

export function createParameterError(name: string, expected: string, value: unknown): TypeError {
  return new TypeError(
    `in the code description, ${name} must be ${expected} (got ${quoteValue(value)}); ` +
      "restore the description or design the code again",
  );
}

export function readObject(name: string, value: unknown): CodeParameters {
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
  if (isObject) return value as CodeParameters;
  throw createParameterError(name, "an object", value);
}

export function readList(name: string, value: unknown, length: number): readonly unknown[] {
  if (Array.isArray(value) && value.length === length) return value;
  throw createParameterError(name, `a list of ${length}`, value);
}

export function readChoice<T extends string>(name: string, value: unknown, items: readonly T[]): T {
  if (items.includes(value as T)) return value as T;
  throw createParameterError(name, `one of ${items.join(", ")}`, value);
}

export function readHex(name: string, value: unknown): bigint {
  if (typeof value === "string" && /^\s*0x[0-9a-f]+\s*$/i.test(value)) return BigInt(value);
  throw createParameterError(name, 'hexadecimal text such as "0x11a31"', value);
}

export function readGenerator(value: unknown): bigint {
  const generator = readHex("a generator", value);
  if (degree(generator) < 1 || degree(generator) > MAX_DEGREE) {
    throw createParameterError("a generator", `of degree 1 to ${MAX_DEGREE}`, value);
  }
  return validateGenerator(generator);
}
