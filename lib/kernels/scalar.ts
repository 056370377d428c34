/** The scalar fallback: the kernels in TypeScript, for runtimes without WebAssembly SIMD. */
import { getLowestSetBit } from "../algebra/bit_vector.ts";
import { REVERSED_BYTES } from "./bits.ts";
import type { Heap, Kernels } from "./interface.ts";

class ScalarKernels implements Kernels {
  bytes = new Uint8Array(0);
  words = new Int32Array(0);
  view = new DataView(this.bytes.buffer);

  reserve(byteLength: number): Heap {
    if (byteLength > this.bytes.length) {
      const resized = new Uint8Array(Math.ceil(byteLength / 65536) * 65536);
      resized.set(this.bytes);
      this.bytes = resized;
      this.words = new Int32Array(resized.buffer);
      this.view = new DataView(resized.buffer);
    }
    return { bytes: this.bytes, words: this.words };
  }

  /** Loads 32 bits at any bit offset of the word-aligned string at `address`. */
  #loadBits(address: number, bit: number): number {
    const index = (address >> 2) + (bit >> 5);
    return (this.words[index] >>> bit) | (this.words[index + 1] << 1 << ~bit);
  }

  runRecurrence(
    address: number,
    count: number,
    stride: number,
    lags: number,
    tapCount: number,
    gap: number,
    accumulate: boolean,
  ): void {
    const { words } = this;
    const [firstTap, endTap] = [lags >> 2, (lags >> 2) + tapCount];
    if (Math.abs(stride) === 1) {
      const { bytes } = this;
      for (; count > 0; count--, address += stride) {
        let sum = accumulate ? bytes[address] : 0;
        for (let tap = firstTap; tap < endTap; tap++) sum ^= bytes[address - words[tap] * gap];
        bytes[address] = sum;
      }
      return;
    }
    const [step, gapWords] = [stride >> 2, gap >> 2];
    for (let lane = address >> 2; count > 0; count--, lane += step) {
      for (let i = lane, end = lane + Math.abs(step); i < end; i++) {
        let sum = accumulate ? words[i] : 0;
        for (let tap = firstTap; tap < endTap; tap++) sum ^= words[i - words[tap] * gapWords];
        words[i] = sum;
      }
    }
  }

  runBitRecurrence(
    address: number,
    from: number,
    to: number,
    lags: number,
    tapCount: number,
  ): void {
    for (let bit = from; bit < to; bit++) {
      let sum = 0;
      for (let tap = 0; tap < tapCount; tap++) {
        sum ^= this.#loadBits(address, bit - this.words[(lags >> 2) + tap]);
      }
      this.words[(address >> 2) + (bit >> 5)] |= (sum & 1) << bit;
    }
  }

  xorBits(target: number, to: number, source: number, from: number, count: number): void {
    while (count > 0) {
      const width = Math.min(count, 32 - (to & 31));
      const bits = this.#loadBits(source, from) & (-1 >>> -width);
      this.words[(target >> 2) + (to >> 5)] ^= bits << to;
      to += width;
      from += width;
      count -= width;
    }
  }

  reverseBits(address: number, count: number): void {
    const { bytes } = this;
    for (let i = address; i < address + count; i++) bytes[i] = REVERSED_BYTES[bytes[i]];
  }

  accumulateRows(
    target: number,
    starts: number,
    source: number,
    rowCount: number,
    width: number,
    period: number,
  ): void {
    const chunkBits = period < 32 ? 32 - 32 % period : period;
    for (let row = 0; row < rowCount; row++) {
      const start = this.words[(starts >> 2) + row];
      let sum = 0;
      for (let offset = 0; offset < width; offset += chunkBits) {
        const [from, count] = [row * width + offset, Math.min(chunkBits, width - offset)];
        if (period < 32) sum ^= this.#loadBits(source, from) & (-1 >>> -count);
        else this.xorBits(target, start, source, from, count);
      }
      for (let k = 0; sum !== 0; k++, sum >>>= 1) {
        const bit = start + k % period;
        this.bytes[target + (bit >> 3)] ^= (sum & 1) << (bit & 7);
      }
    }
  }

  interleave(target: number, length: number, step: number, source: number, pitch: number): void {
    const phaseCount = Math.abs(step);
    for (let bit = 0; bit < length; bit++) {
      const rank = step > 0 ? bit : length - 1 - bit;
      const value =
        this.#loadBits(source + rank % phaseCount * pitch, Math.floor(rank / phaseCount)) & 1;
      this.bytes[target + (bit >> 3)] |= value << (bit & 7);
    }
  }

  findZeroRun(
    streams: number,
    pitch: number,
    count: number,
    from: number,
    to: number,
    runLength: number,
  ): number {
    for (let address = from; address < to; address += 16) {
      for (let bit = 8 * address; bit < 8 * address + 128; bit += 16) {
        let union = 0;
        for (let i = 0; i < count; i++) union |= this.#loadBits(streams + i * pitch, bit);
        for (let k = 1; k < runLength; k++) union |= union >>> 1;
        if (~union & 0xffff) return address;
      }
    }
    return -1;
  }

  findSingularOffsets(
    streams: number,
    pitch: number,
    count: number,
    from: number,
    to: number,
    offsets: number,
    columnCount: number,
    matrix: number,
  ): number {
    const entries = new Int32Array(count * columnCount);
    for (let address = from; address < to; address += 16) {
      let union = 0;
      for (let quarter = 0; quarter < 4; quarter++) {
        for (let j = 0; j < columnCount; j++) {
          const bit = 8 * address + 32 * quarter + this.words[(offsets >> 2) + j];
          for (let i = 0; i < count; i++) {
            entries[i * columnCount + j] = this.#loadBits(streams + i * pitch, bit);
          }
        }
        union |= this.words[(matrix >> 2) + quarter] = findSingularLanes(entries, columnCount);
      }
      if (union !== 0) return address;
    }
    return -1;
  }

  accumulateBytes(target: number, source: number, rowCount: number, period: number): void {
    const { words, view } = this;
    const end = source + rowCount * period;
    for (let column = 0; column < period; column += 16) {
      let a = 0, b = 0, c = 0, d = 0;
      for (let from = source + column; from < end; from += period) {
        a ^= view.getInt32(from, true);
        b ^= view.getInt32(from + 4, true);
        c ^= view.getInt32(from + 8, true);
        d ^= view.getInt32(from + 12, true);
      }
      const address = (target + column) >> 2;
      words[address] ^= a;
      words[address + 1] ^= b;
      words[address + 2] ^= c;
      words[address + 3] ^= d;
    }
  }

  reduceLimbs(address: number, count: number, keptCount: number): void {
    const { bytes, words } = this;
    for (let source = address + 8 * (count - 1); source >= address + 8 * keptCount; source -= 8) {
      let low = 0, high = 0;
      for (let byte = 0; byte < 8; byte++) {
        const entry = 2 * (256 * byte + bytes[source + byte]);
        low ^= words[entry];
        high ^= words[entry + 1];
      }
      words[(source >> 2) - 2 * keptCount] ^= low;
      words[(source >> 2) - 2 * keptCount + 1] ^= high;
    }
  }

  reduceLanes(address: number, count: number, keptCount: number): void {
    const { bytes, words } = this, pitch = 4 * keptCount;
    // Four bytes at a time. Byte k shifts its row by 8k bits, and a row ends in three zero words.
    for (let source = address + 16 * count - 4; source >= address + 4 * pitch; source -= 4) {
      const a = 4 + pitch * bytes[source], b = 4 + pitch * bytes[source + 1];
      const c = 4 + pitch * bytes[source + 2], d = 4 + pitch * bytes[source + 3];
      for (let i = 0, target = (source >> 2) - pitch, carry = 0; i < pitch - 2; i++) {
        const x = words[b + i], y = words[c + i], z = words[d + i];
        words[target + i] ^= words[a + i] ^ x << 8 ^ y << 16 ^ z << 24 ^ carry;
        carry = x >>> 24 ^ y >>> 16 ^ z >>> 8;
      }
    }
  }

  jumpAhead(
    streams: number,
    pitch: number,
    count: number,
    laneCount: number,
    table: number,
    stateBytes: number,
  ): void {
    const { bytes, words } = this;
    for (let i = 0; i < count; i++) {
      const start = streams + i * pitch, end = start + 16 * laneCount;
      for (let address = start; address < end; address += 16) {
        words.fill(0, address >> 2, (address >> 2) + 4);
        for (let byte = 0; byte < stateBytes; byte++) {
          const entry = (table >> 2) + 4 * (256 * byte + bytes[address - stateBytes + byte]);
          for (let k = 0; k < 4; k++) words[(address >> 2) + k] ^= words[entry + k];
        }
      }
    }
  }

  mapLanes(target: number, source: number, matrix: number, order: number): void {
    const { words } = this;
    const [start, end] = [target >> 2, (target >> 2) + 4 * order];
    words.fill(0, start, end);
    for (let column = 0; 32 * column < order; column++) {
      // Entry v of table k is the sum of the lanes 4k + i of these 32, over the set bits i of v.
      for (let entry = 0; entry < 128; entry++) {
        const lowBit = entry & -entry & 15;
        const lane = (source >> 2) +
          4 * (32 * column + 4 * (entry >> 4) + getLowestSetBit(lowBit));
        for (let k = 0; k < 4; k++) {
          words[4 * entry + k] = lowBit && words[4 * (entry - lowBit) + k] ^ words[lane + k];
        }
      }
      const strip = (matrix >> 2) + column * order;
      for (let address = start, from = strip; address < end; address += 4, from++) {
        let a = 0, b = 0, c = 0, d = 0;
        for (let bits = words[from], table = 0; bits !== 0; bits >>>= 4, table += 64) {
          const entry = table + 4 * (bits & 15);
          a ^= words[entry];
          b ^= words[entry + 1];
          c ^= words[entry + 2];
          d ^= words[entry + 3];
        }
        words[address] ^= a;
        words[address + 1] ^= b;
        words[address + 2] ^= c;
        words[address + 3] ^= d;
      }
    }
  }

  findZeros(address: number, length: number, offsets: number, output: number): number {
    let count = 0;
    for (let block = 0; block < length; block += 4) {
      let sum = 0;
      for (let mask = offsets; mask !== 0; mask &= mask - 1) {
        sum ^= this.view.getInt32(address + block + getLowestSetBit(mask), true);
      }
      for (let k = block; k < block + 4 && k < length; k++, sum >>= 8) {
        if ((sum & 255) === 0) this.words[(output >> 2) + count++] = k;
      }
    }
    return count;
  }
}

/** Gaussian elimination on 32 matrices, one per bit lane. Returns the mask of the singular ones. */
function findSingularLanes(entries: Int32Array, columnCount: number): number {
  let singularMask = 0;
  for (let width = columnCount, pivot = 0; width > 0; width--, pivot += columnCount + 1) {
    let unpivoted = ~entries[pivot];
    for (
      let row = pivot + columnCount;
      row < entries.length && unpivoted !== 0;
      row += columnCount
    ) {
      const mask = unpivoted & entries[row];
      unpivoted ^= mask;
      for (let k = 1; k < width; k++) entries[pivot + k] ^= entries[row + k] & mask;
    }
    singularMask |= unpivoted;
    for (let row = pivot + columnCount; row < entries.length; row += columnCount) {
      const mask = entries[row];
      for (let k = 1; k < width; k++) entries[row + k] ^= entries[pivot + k] & mask;
    }
  }
  return singularMask;
}

export function createScalarKernels(): Kernels {
  return new ScalarKernels();
}
