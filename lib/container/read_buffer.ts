/** The look-back buffer of a streaming reader. */

/** A coroutine that yields `undefined` to request input, so it runs on memory and on disk alike. */
export type Suspendable<Result, Item = never> = Generator<Item | undefined, Result>;

/** Large enough to amortize a system call, and small enough to fit in the CPU cache. */
export const CHUNK_BYTES = 2 ** 20;

/** All offsets are relative to the start of the file. */
export class ReadBuffer {
  /** The offset after the last byte received. */
  end = 0;
  isEnded = false;
  #buffer: Uint8Array = new Uint8Array(0);
  /** The offset of the buffer's first byte. */
  #base = 0;
  /** The offset of the first byte that has not been released. */
  #retainedOffset = 0;

  /** A read-only view of a complete file. */
  static fromBytes({ buffer, byteOffset, length }: Uint8Array): ReadBuffer {
    const readBuffer = new ReadBuffer();
    // The `slice` of Node's `Buffer` would not copy.
    readBuffer.#buffer = new Uint8Array(buffer, byteOffset, length);
    [readBuffer.end, readBuffer.isEnded] = [length, true];
    return readBuffer;
  }

  /** The buffer for the next chunk, to be followed by `commit`. It invalidates earlier views. */
  reserve(): Uint8Array {
    if (this.end + CHUNK_BYTES > this.#base + this.#buffer.length) {
      const retainedBytes = this.getView(this.#retainedOffset, this.end);
      // With free capacity equal to the bytes moved, the amortized cost is one move per byte.
      const minCapacity = 2 * retainedBytes.length + CHUNK_BYTES;
      if (minCapacity > this.#buffer.length) {
        this.#buffer = new Uint8Array(Math.ceil(1.25 * minCapacity));
      }
      this.#buffer.set(retainedBytes);
      this.#base = this.#retainedOffset;
    }
    return this.#buffer.subarray(this.end - this.#base).subarray(0, CHUNK_BYTES);
  }

  /** Appends `byteCount` bytes of the reserved buffer. A short count marks the end of the file. */
  commit(byteCount: number): void {
    this.end += byteCount;
    this.isEnded = byteCount < CHUNK_BYTES;
  }

  /** Waits for the bytes before `offset`, and returns whether the file has them all. */
  *waitForOffset(offset: number): Suspendable<boolean> {
    while (this.end < offset && !this.isEnded) yield;
    return this.end >= offset;
  }

  getView(from: number, to: number = this.end): Uint8Array {
    if (from < this.#retainedOffset) throw new RangeError(`byte ${from} has been released`);
    return this.#buffer.subarray(from - this.#base, Math.min(to, this.end) - this.#base);
  }

  release(offset: number): void {
    this.#retainedOffset = Math.max(this.#retainedOffset, Math.min(offset, this.end));
  }
}

/** Runs a coroutine on a file in memory, and passes each item that it yields to `onItem`. */
export function runInMemory<Result, Item>(
  file: Uint8Array,
  createCoroutine: (readBuffer: ReadBuffer) => Suspendable<Result, Item>,
  onItem?: (item: Item) => void,
): Result {
  // A long file is fed in chunks, as one on disk is, so that both give the same result.
  const readBuffer = file.length < CHUNK_BYTES ? ReadBuffer.fromBytes(file) : new ReadBuffer();
  for (const coroutine = createCoroutine(readBuffer);;) {
    const { done, value } = coroutine.next();
    if (done) return value;
    if (value !== undefined) onItem?.(value);
    else {
      const chunk = file.subarray(readBuffer.end, readBuffer.end + CHUNK_BYTES);
      readBuffer.reserve().set(chunk);
      readBuffer.commit(chunk.length);
    }
  }
}
