/** Reads and writes complete files. */
import { withInput } from "./input.ts";
import { type OutputOptions, withOutput } from "./output.ts";
import { InputError } from "./errors.ts";
import { decodeText } from "./text.ts";

export { withOutput };

/** Much larger than any code description or drawing. */
const MAX_TEXT_BYTES = 2 ** 24;
const MAX_INPUT_BYTES = 2 ** 31 - 1;

/** Reads a file. Throws if it exceeds `maxBytes`, before reading where the size is known. */
export function readInput(path: string, { maxBytes = MAX_INPUT_BYTES } = {}): Promise<Uint8Array> {
  return withInput(path, async ({ size = 0, read }) => {
    let bytes = new Uint8Array(0);
    for (let filledBytes = 0; Math.max(size, filledBytes) <= maxBytes;) {
      const capacity = Math.min(Math.max(size, 2 * filledBytes, 4096), maxBytes) + 1;
      bytes = new Uint8Array(bytes.buffer.transfer(capacity));
      filledBytes += await read(bytes.subarray(filledBytes));
      if (filledBytes < bytes.length) return bytes.subarray(0, filledBytes);
    }
    throw new InputError(`${path} is larger than the limit of ${maxBytes} bytes; check the name`);
  });
}

export async function readText(path: string): Promise<string> {
  return decodeText(await readInput(path, { maxBytes: MAX_TEXT_BYTES }), path);
}

export function writeOutput(
  path: string,
  data: Uint8Array | string,
  options: OutputOptions = {},
): Promise<void> {
  return withOutput(path, (sink) => sink.write(data), options);
}
