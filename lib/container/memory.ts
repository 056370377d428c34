/** `.bursts` files in memory. */
import type { Code } from "../design/code.ts";
import { throwTypeError, validateOptions } from "../validation/arguments.ts";
import { runInMemory } from "./read_buffer.ts";
import { BlockEncoder, BlockLayout } from "./blocks.ts";
import { decode } from "./decoder.ts";
import { formatHeader } from "./header.ts";
import { getBurstCode, type PageOptions, readPageOptions } from "./page_code.ts";
import type { BurstsReport } from "./report.ts";

/** The result of `decodeBursts`. A damaged file has no `data`, so a caller cannot ignore it. */
export type BurstsResult =
  | BurstsReport & { status: "clean" | "corrected"; data: Uint8Array }
  | BurstsReport & { status: "damaged"; salvaged: Uint8Array };

/** A code's description, or a non-object, is passed on as a code, whose validation rejects it. */
function isOptions(value: unknown): value is PageOptions {
  return typeof value === "object" && value !== null && !("construction" in value);
}

/**
 * The `.bursts` file that protects `data`, of any length. Each page corrects a burst of 4 KiB,
 * unless `pages` gives another length or a code.
 *
 * @example
 * ```ts
 * import { assert, assertEquals } from "@std/assert";
 * import { decodeBursts, encodeBursts } from "@burstcodes/core/formats";
 *
 * const data = new TextEncoder().encode("a page or many ".repeat(1000));
 * const file = encodeBursts(data, { survive: 512 });
 * file.fill(0, 13_000, 13_512);
 * const result = decodeBursts(file);
 * assert(result.status === "corrected");
 * assertEquals(result.data, data);
 * ```
 */
export function encodeBursts(data: Uint8Array, pages: Code | PageOptions = {}): Uint8Array {
  if (!(data instanceof Uint8Array)) throwTypeError("data", "a Uint8Array", data);
  const options = isOptions(pages) ? pages : { code: pages };
  validateOptions(options, ["survive", "code"]);
  const codeOrBurstBytes = readPageOptions(options);
  const code = typeof codeOrBurstBytes === "number"
    ? getBurstCode(codeOrBurstBytes, data.length)
    : codeOrBurstBytes;
  const layout = new BlockLayout(code);
  const header = formatHeader(code, data.length);
  const file = new Uint8Array(header.length + layout.getStoredLength(data.length));
  file.set(header);
  new BlockEncoder(layout).encode(data, file.subarray(header.length));
  return file;
}

/**
 * The bytes that a `.bursts` file protects. `file` is not modified. Throws `InputError` or
 * `DamagedDataError` if it has no usable header.
 *
 * @example
 * ```ts
 * import { assert, assertEquals } from "@std/assert";
 * import { decodeBursts, encodeBursts } from "@burstcodes/core/formats";
 *
 * const file = encodeBursts(new Uint8Array(5000).fill(7), { survive: 64 });
 * const result = decodeBursts(file.subarray(0, -1000));
 * assert(result.status === "damaged");
 * assertEquals(result.losses.map(({ reason, pages }) => [reason, pages]), [["missing", [2, 2]]]);
 * assertEquals(result.salvaged[0], 7);
 * ```
 */
export function decodeBursts(file: Uint8Array): BurstsResult {
  if (!(file instanceof Uint8Array)) throwTypeError("file", "a Uint8Array", file);
  // The length in the header is untrusted, so it never determines the allocation.
  let data = new Uint8Array(file.length);
  let end = 0;
  const writeBytes = (bytes: Uint8Array, offset: number): void => {
    end = Math.max(end, offset + bytes.length);
    if (end > data.length) data = new Uint8Array(data.buffer.transfer(end + file.length));
    data.set(bytes, offset);
  };
  const spillSlots = new Map<number, Uint8Array>();
  const { status, ...report } = runInMemory(
    file,
    (buffer) => decode(buffer, { name: "the input", size: file.length, output: "memory" }),
    (operation) => {
      if (operation.action === "write") writeBytes(operation.data, operation.offset);
      else if (operation.action === "spill") spillSlots.set(operation.slot, operation.data.slice());
      else writeBytes(spillSlots.get(operation.slot)!, operation.offset);
    },
  );
  return status === "damaged"
    ? { status, ...report, salvaged: data.subarray(0, Math.min(end, report.length)) }
    : { status, ...report, data: data.slice(0, end) };
}
