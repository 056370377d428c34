/** `.bursts` files on disk, of any size, in a few megabytes of memory. */
import type { Code } from "../design/code.ts";
import { validateOptions } from "../validation/arguments.ts";
import { createChangedError, peek, type Source } from "../io/input.ts";
import type { Sink } from "../io/output.ts";
import { CHUNK_BYTES, ReadBuffer } from "./read_buffer.ts";
import { BlockEncoder, BlockLayout } from "./blocks.ts";
import { decode, type DecoderOptions } from "./decoder.ts";
import { formatHeader } from "./header.ts";
import type { OutputOperation } from "./block_index.ts";
import { getBurstCode, type PageOptions, readPageOptions } from "./page_code.ts";
import {
  BufferedWriter,
  countPerChunk,
  readChunks,
  transformFile,
  withInputProgress,
} from "./pipeline.ts";
import type { FileOptions, WriteOptions } from "./file_options.ts";
import { type BurstsReport, DamagedPagesError } from "./report.ts";
import { BURSTS_PER_PAGE } from "./magic.ts";

/** A stream that ends within this many bytes, or one page, is treated as a file of known length. */
const LOOK_AHEAD_BYTES = 2 ** 22;

/** Encodes all of `source`, and returns its length. A stream ends with a marked block. */
async function writePages(
  source: Source,
  { sink, layout, isStream }: { sink: Sink; layout: BlockLayout; isStream: boolean },
): Promise<number> {
  const { dataBytes, storedBytes } = layout;
  const encoder = new BlockEncoder(layout);
  const blockCount = countPerChunk(storedBytes);
  return await BufferedWriter.use({ sink, capacity: blockCount * storedBytes }, async (writer) => {
    let length = 0;
    let tail: Uint8Array = new Uint8Array(0);
    for await (const chunk of readChunks(source, blockCount * dataBytes)) {
      const data = chunk.subarray(0, chunk.length - (isStream ? chunk.length % dataBytes : 0));
      encoder.encode(data, await writer.reserve(layout.getStoredLength(data.length)));
      tail = chunk.slice(data.length);
      length += chunk.length;
    }
    if (isStream) encoder.close(tail, await writer.reserve(storedBytes));
    return length;
  });
}

/**
 * Writes `input` as the `.bursts` file `output`, and returns both sizes, the page count and the
 * page code. Each page corrects a burst of 4 KiB, unless `options` give another length or a code.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { encodeFile } from "@burstcodes/core/formats";
 *
 * const directory = await Deno.makeTempDir();
 * await Deno.writeTextFile(`${directory}/notes`, "keep this");
 * const { length, pages } = await encodeFile(`${directory}/notes`, `${directory}/notes.bursts`);
 * assertEquals([length, pages], [9, 1]);
 * await Deno.remove(directory, { recursive: true });
 * ```
 */
export async function encodeFile(
  input: string,
  output: string,
  options: WriteOptions & PageOptions = {},
): Promise<{ length: number; pages: number; encodedLength: number; code: Code }> {
  validateOptions(options, ["code", "survive", "force", "onProgress"]);
  const codeOrBurstBytes = readPageOptions(options);
  const job = { ...options, task: "encoding", input, output };
  return await transformFile(job, async (fullSource, sink) => {
    const isBurstLength = typeof codeOrBurstBytes === "number";
    const pageBytes = isBurstLength ? BURSTS_PER_PAGE * codeOrBurstBytes : 0;
    const lookAheadBytes = Math.max(LOOK_AHEAD_BYTES, pageBytes);
    const [head, source] = await peek(fullSource, lookAheadBytes);
    // Virtual files, as in /proc, report an incorrect size.
    const { size = 0 } = source;
    const reportedLength = size >= lookAheadBytes ? size : undefined;
    const knownLength = head.length < lookAheadBytes ? head.length : reportedLength;
    const code = isBurstLength ? getBurstCode(codeOrBurstBytes, knownLength) : codeOrBurstBytes;
    const layout = new BlockLayout(code);
    const header = formatHeader(code, knownLength);
    // A file's header is written once the length is known, so that no byte is written twice.
    if (knownLength === undefined && sink.file) sink.file.seek(header.length);
    else await sink.write(header);
    const isStream = knownLength === undefined && !sink.file;
    const length = await writePages(source, { sink, layout, isStream });
    if (!isStream && length !== knownLength) {
      if (!sink.file) throw createChangedError(input);
      sink.file.seek(0);
      await sink.write(formatHeader(code, length));
    }
    const pageCount = isStream
      ? layout.countBlocks(length + 1) * layout.pagesPerBlock
      : layout.countPages(length);
    const encodedLength = header.length + pageCount * layout.pages.pageBytes;
    return { length, pages: pageCount, encodedLength, code };
  });
}

async function decodeSource(
  source: Source,
  options: Pick<DecoderOptions, "name" | "output">,
  onOperation?: (operation: OutputOperation) => Promise<void>,
): Promise<BurstsReport> {
  const buffer = new ReadBuffer();
  const { size, unreadable } = source;
  for (const coroutine = decode(buffer, { ...options, size, unreadable });;) {
    const { done, value } = coroutine.next();
    if (done) return value;
    if (value) await onOperation?.(value);
    else buffer.commit(await source.read(buffer.reserve()));
  }
}

/**
 * Writes the original up to its first unverified byte. Decoding continues, to report every loss.
 * With `salvage` it writes every byte found: to a file in any order, using a spill file.
 */
async function writeOriginal(
  source: Source,
  sink: Sink,
  { name, salvage }: { name: string; salvage: boolean },
): Promise<BurstsReport> {
  await using scratch = salvage ? await sink.file?.createScratch() : undefined;
  const output = salvage && !scratch ? "pipe" : "file";
  const report = await BufferedWriter.use({ sink, capacity: CHUNK_BYTES }, (writer) => {
    return decodeSource(source, { name, output }, async (operation) => {
      if (!salvage && !(operation.action === "write" && operation.isVerified)) return;
      if (operation.action === "spill") return await scratch!.write(operation.data, operation.slot);
      await writer.seek(operation.offset);
      if (operation.action === "write") await writer.write(operation.data);
      else await writer.write(await scratch!.read(operation.size, operation.slot));
    });
  });
  // Pages of a longer stream may have been written past the end.
  sink.file?.truncate(report.length);
  return report;
}

/**
 * Checks the `.bursts` file `input` and writes nothing. The status is `corrected` for damage that
 * `decodeFile` would correct, and `damaged` for any other.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { encodeBursts, verifyFile } from "@burstcodes/core/formats";
 *
 * const directory = await Deno.makeTempDir();
 * await Deno.writeFile(`${directory}/damaged`, encodeBursts(new Uint8Array(99)).fill(255, -10));
 * const { status, correctedPages } = await verifyFile(`${directory}/damaged`);
 * assertEquals([status, correctedPages], ["corrected", 1]);
 * await Deno.remove(directory, { recursive: true });
 * ```
 */
export async function verifyFile(input: string, options: FileOptions = {}): Promise<BurstsReport> {
  validateOptions(options, ["onProgress"]);
  return await withInputProgress(
    { ...options, task: "verifying", input, skipsBadSectors: true },
    (source) => decodeSource(source, { name: input, output: "file" }),
  );
}

/**
 * Restores the file that the `.bursts` file `input` protects. If any byte is unverified, this throws
 * `DamagedPagesError` and leaves `output` unchanged. With `salvage` it writes the available bytes
 * instead, and the report lists the unverified ones. Sectors of `input` that give an I/O error are
 * treated as erased, and listed in the report.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { decodeFile, encodeBursts } from "@burstcodes/core/formats";
 *
 * const directory = await Deno.makeTempDir();
 * await Deno.writeFile(`${directory}/damaged`, encodeBursts(Uint8Array.of(1, 2, 3)).fill(255, -10));
 * await decodeFile(`${directory}/damaged`, `${directory}/restored`);
 * assertEquals(await Deno.readFile(`${directory}/restored`), Uint8Array.of(1, 2, 3));
 * await Deno.remove(directory, { recursive: true });
 * ```
 */
export async function decodeFile(
  input: string,
  output: string,
  options: WriteOptions & { readonly salvage?: boolean } = {},
): Promise<BurstsReport> {
  validateOptions(options, ["salvage", "force", "onProgress"]);
  const { salvage = false } = options;
  const job = { ...options, task: "decoding", input, output, skipsBadSectors: true };
  return await transformFile({ ...job, isRandomAccess: salvage }, async (source, sink) => {
    const report = await writeOriginal(source, sink, { name: input, salvage });
    if (report.status === "damaged" && !salvage) throw new DamagedPagesError(report, input);
    return report;
  });
}
