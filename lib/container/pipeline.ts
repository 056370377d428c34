/** Streams an input file to an output file, reading ahead and writing behind the computation. */
import { type InputOptions, type Source, withInput } from "../io/input.ts";
import { type OutputOptions, type Sink, withOutput } from "../io/output.ts";
import type { FileOptions } from "./file_options.ts";
import { CHUNK_BYTES } from "./read_buffer.ts";

export function countPerChunk(itemBytes: number): number {
  return Math.max(1, Math.floor(CHUNK_BYTES / itemBytes));
}

type Job = FileOptions & InputOptions & Record<"task" | "input", string>;

export function withInputProgress<T>(
  { task, input, onProgress, skipsBadSectors }: Job,
  consume: (source: Source) => Promise<T>,
): Promise<T> {
  return withInput(input, ({ size, unreadable, read }) => {
    let readBytes = 0;
    if (size) onProgress?.({ task, fraction: 0 });
    return consume({
      size,
      unreadable,
      async read(buffer: Uint8Array): Promise<number> {
        const byteCount = await read(buffer);
        readBytes += byteCount;
        if (size) onProgress?.({ task, fraction: Math.min(readBytes / size, 1) });
        return byteCount;
      },
    });
  }, { skipsBadSectors });
}

export function transformFile<T>(
  job: Job & OutputOptions & { output: string },
  consume: (source: Source, sink: Sink) => Promise<T>,
): Promise<T> {
  return withInputProgress(job, (source) => {
    return withOutput(job.output, (sink) => consume(source, sink), { ...job, inputs: [job.input] });
  });
}

/** Prevents an unhandled rejection if the `Promise` fails before it is awaited. */
function markHandled<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

/** Reads `source` in chunks of `size` bytes, each valid until the next is requested. */
export async function* readChunks(source: Source, size: number): AsyncGenerator<Uint8Array, void> {
  let [current, standby] = [new Uint8Array(size), new Uint8Array(size)];
  let pendingRead = source.read(current);
  try {
    for (let byteCount = size; byteCount === size; [current, standby] = [standby, current]) {
      byteCount = await pendingRead;
      if (byteCount === size) pendingRead = markHandled(source.read(standby));
      if (byteCount > 0) yield current.subarray(0, byteCount);
    }
  } finally {
    await pendingRead.catch(() => {});
  }
}

/** Double buffering: fills one buffer while the other is being written. */
export class BufferedWriter {
  readonly #sink: Sink;
  #current: Uint8Array;
  #standby: Uint8Array;
  #filledBytes = 0;
  /** The output offset of the next byte. */
  #offset = 0;
  #pendingWrite: Promise<void> = Promise.resolve();

  private constructor(sink: Sink, capacity: number) {
    this.#sink = sink;
    this.#current = new Uint8Array(capacity);
    this.#standby = new Uint8Array(capacity);
  }

  /** Passes a writer to `produce`, and returns when no write is pending. */
  static async use<T>(
    { sink, capacity }: { sink: Sink; capacity: number },
    produce: (writer: BufferedWriter) => Promise<T>,
  ): Promise<T> {
    const writer = new BufferedWriter(sink, capacity);
    try {
      const result = await produce(writer);
      await writer.#flushBuffer();
      await writer.#pendingWrite;
      return result;
    } finally {
      await writer.#pendingWrite.catch(() => {});
    }
  }

  /** A view of the next `byteCount` bytes, at most the capacity, to fill before the next call. */
  async reserve(byteCount: number): Promise<Uint8Array> {
    if (this.#filledBytes + byteCount > this.#current.length) await this.#flushBuffer();
    this.#offset += byteCount;
    return this.#current.subarray(this.#filledBytes, this.#filledBytes += byteCount);
  }

  async write(data: Uint8Array): Promise<void> {
    for (let start = 0; start < data.length; start += this.#current.length) {
      const chunk = data.subarray(start, start + this.#current.length);
      (await this.reserve(chunk.length)).set(chunk);
    }
  }

  /** Sets the offset of the next byte. A pipe is padded with zeros, and cannot seek backward. */
  async seek(offset: number): Promise<void> {
    let gapBytes = offset - this.#offset;
    if (this.#sink.file && gapBytes !== 0) {
      await this.#flushBuffer();
      await this.#pendingWrite;
      return this.#sink.file.seek(this.#offset = offset);
    }
    for (; gapBytes > 0; gapBytes -= this.#current.length) {
      (await this.reserve(Math.min(gapBytes, this.#current.length))).fill(0);
    }
  }

  async #flushBuffer(): Promise<void> {
    await this.#pendingWrite;
    const filledView = this.#current.subarray(0, this.#filledBytes);
    this.#pendingWrite = markHandled(this.#sink.write(filledView));
    [this.#current, this.#standby, this.#filledBytes] = [this.#standby, this.#current, 0];
  }
}
