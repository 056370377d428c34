/** Reads a disk past its bad sectors. */
import { addRange, type Range } from "../algebra/ranges.ts";

export const SECTOR_BYTES = 512;
/** A device with this many consecutive unreadable bytes has probably failed, and may never end. */
const MAX_UNREADABLE_RUN_BYTES = 2 ** 26;

/** Whether `error` is a media error. Checksumming file systems have their own codes for it. */
export function isMediumError({ code = "", message }: NodeJS.ErrnoException): boolean {
  // Deno gives some errors no code, only the system's message.
  return ["EIO", "EBADMSG", "ENODATA", "EILSEQ"].includes(code) ||
    /^(Input\/output error|Bad message|Data error \(cyclic)/.test(message);
}

/** Reads sequentially, and replaces each bad sector with zeros. */
export class SectorReader {
  readonly unreadable: Range[] = [];
  readonly #readOnce: (buffer: Uint8Array, offset: number) => Promise<number>;
  readonly #size: number;
  #offset = 0;
  /** The read size. Any bad sector fails a long read, so a failure resets it to one sector. */
  #readSize = Infinity;

  /** `readOnce` is one system call, and may return a short count. A device has no `size`. */
  constructor(readOnce: (buffer: Uint8Array, offset: number) => Promise<number>, size = Infinity) {
    this.#readOnce = readOnce;
    this.#size = size;
  }

  /** Fills `buffer` unless the input ends, and returns the byte count. */
  async read(buffer: Uint8Array): Promise<number> {
    const start = this.#offset;
    while (this.#offset < start + buffer.length) {
      const offset = this.#offset;
      const end = offset - offset % SECTOR_BYTES + this.#readSize;
      const chunk = buffer.subarray(offset - start, end - start);
      try {
        const byteCount = await this.#readOnce(chunk, offset);
        if (byteCount === 0) break;
        this.#offset += byteCount;
        this.#readSize *= 2;
      } catch (error) {
        if (!isMediumError(error as Error)) throw error;
        if (offset >= this.#size) break;
        if (this.#readSize === SECTOR_BYTES) {
          this.#skipSector(chunk.subarray(0, this.#size - offset), error);
        }
        this.#readSize = SECTOR_BYTES;
      }
    }
    return this.#offset - start;
  }

  #skipSector(chunk: Uint8Array, error: unknown): void {
    addRange(this.unreadable, [this.#offset, this.#offset += chunk.fill(0).length]);
    const [runStart, runEnd] = this.unreadable.at(-1)!;
    if (this.#size === Infinity && runEnd - runStart > MAX_UNREADABLE_RUN_BYTES) throw error;
  }
}
