import type { BitVector } from "../algebra/bit_vector.ts";
import type { Heap, Kernels } from "./interface.ts";
import { alignAddress } from "./kernels.ts";
import { Streams, type StreamSource } from "./streams.ts";

/**
 * Streams deinterleaved into `step` phases each, so that bits `step` apart become contiguous. The
 * members are those of `Streams`, with lengths in bytes per phase.
 */
export class DeinterleavedStreams {
  readonly kernel: Kernels;
  readonly heap: Heap;
  readonly address: number;
  readonly pitch: number;
  readonly count: number;
  readonly scratchAddress: number;
  readonly #streams: Streams;
  readonly #step: number;
  /** The byte distance between consecutive phases, and the bytes computed in each. */
  readonly #phaseBytes: number;
  #length = 0;

  constructor(
    source: StreamSource,
    { bytes, scratchBytes, step }: { bytes: number; scratchBytes: number; step: number },
  ) {
    this.#step = step;
    this.#phaseBytes = alignAddress(bytes);
    this.pitch = step * this.#phaseBytes + 64;
    this.count = source.functionals.length;
    const streams = new Streams(source, {
      bytes: step * bytes,
      scratchBytes: this.count * this.pitch + scratchBytes,
    });
    this.#streams = streams;
    this.kernel = streams.kernel;
    this.heap = streams.heap;
    this.address = streams.scratchAddress;
    this.scratchAddress = this.address + this.count * this.pitch;
  }

  /** The offset of bit `k` of a stream from the start of its first phase. */
  getBitOffset(k: number): number {
    return 8 * this.#phaseBytes * (k % this.#step) + Math.floor(k / this.#step);
  }

  restart(start: BitVector): void {
    this.#streams.restart(start);
    this.#length = 0;
  }

  extend(length: number): void {
    const [streams, step] = [this.#streams, this.#step];
    const { bytes } = this.heap;
    streams.extend(step * length);
    for (let i = 0; i < this.count; i++) {
      const source = streams.address + i * streams.pitch;
      for (let phase = 0; phase < step; phase++) {
        const target = this.address + i * this.pitch + phase * this.#phaseBytes;
        for (let offset = this.#length, k = 8 * step * offset + phase; offset < length; offset++) {
          let byte = 0;
          for (let bit = 0; bit < 8; bit++, k += step) {
            byte |= ((bytes[source + (k >> 3)] >> (k & 7)) & 1) << bit;
          }
          bytes[target + offset] = byte;
        }
      }
    }
    this.#length = length;
  }
}
