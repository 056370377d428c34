/** Decodes and parses text input. */
import { legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import { InputError } from "./errors.ts";

/** Decodes UTF-8, or UTF-16 with a BOM. Invalid sequences become U+FFFD, and line endings `\n`. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const text = legacyHookDecode(bytes, "utf-8").replace(/\r\n?/g, "\n");
  if (!text.includes("\0")) return text;
  throw new InputError(
    `${name} is not text in UTF-8, or in UTF-16 with a byte-order mark: it contains NUL characters`,
  );
}

/** The value of JSON text. `name` identifies its source in the error message. */
export function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new InputError(`${name} is not valid JSON: ${(cause as Error).message}`, { cause });
  }
}
