import { range } from "../algebra/integers.ts";
import { LinearMap } from "../algebra/linear_map.ts";
import { Modulus } from "../algebra/modulus.ts";
import { inverse, multiply } from "../algebra/polynomial.ts";
import type { BitVector } from "../algebra/bit_vector.ts";
import { CHUNK_BYTES, Divider, type VectorDivider } from "./divider.ts";
import { alignAddress, getKernels } from "./kernels.ts";

/** The bytes that `Kernels.accumulateBytes` may access past the end of an operand. */
const OVERRUN = 128;

interface Accumulator {
  readonly period: number;
  readonly divider: Divider;
  /** The heap addresses of the dividend reduced to `period` bytes, and to `period` bits. */
  readonly address: number;
  readonly bitAddress: number;
  /** A view of `bitAddress` on the most recently used heap. */
  view?: Uint8Array;
}

/**
 * Remainders modulo a product of two coprime factors of up to 32 bits, each with a short period.
 *
 * Modulo a factor of period n, x^(8n) = 1. So the dividend is XORed into n bytes, regardless of the
 * factor's terms, then into n bits, and only those are divided. The Chinese remainder theorem
 * combines the two remainders.
 */
export class PeriodDivider implements VectorDivider {
  readonly #accumulators: Accumulator[];
  /** The address of the current chunk of the dividend, after the accumulators. */
  readonly #source: number;
  readonly #chunkBytes: number;
  readonly #residues = new Int32Array(2);
  readonly #crtMap: LinearMap;
  #heap?: Uint8Array;

  constructor(modulus: Modulus, factors: readonly { generator: bigint; period: number }[]) {
    const dividers = factors.map(({ generator, period }) =>
      new Divider(new Modulus(generator), Math.ceil(period / 8))
    );
    let freeAddress = Math.max(...dividers.map((divider) => divider.heapBytes));
    this.#accumulators = factors.map(({ period }, i) => {
      const [address, bitAddress] = [freeAddress, freeAddress + alignAddress(period + OVERRUN)];
      freeAddress = bitAddress + alignAddress(period / 8 + 16);
      return { period, divider: dividers[i], address, bitAddress };
    });
    this.#source = freeAddress;
    this.#chunkBytes = Math.max(CHUNK_BYTES, ...factors.map(({ period }) => 8 * period));
    this.#crtMap = new LinearMap(factors.flatMap(({ generator }, i) => {
      const cofactor = factors[1 - i].generator;
      // The idempotent that is 1 modulo `generator` and 0 modulo `cofactor`.
      const idempotent = modulus.pack(multiply(cofactor, inverse(cofactor, generator)));
      return range(32).map((k) => modulus.shift(idempotent.slice(), k));
    }));
  }

  computeRemainder(dividend: Uint8Array): BitVector {
    const kernel = getKernels();
    const accumulators = this.#accumulators, source = this.#source, chunkBytes = this.#chunkBytes;
    const { bytes } = kernel.reserve(source + Math.min(chunkBytes, dividend.length) + OVERRUN);
    bytes.fill(0, accumulators[0].address, source);
    for (let start = 0; start < dividend.length; start += chunkBytes) {
      const length = Math.min(chunkBytes, dividend.length - start);
      const chunk = length < dividend.length ? dividend.subarray(start, start + length) : dividend;
      bytes.set(chunk, source);
      for (const { period, address } of accumulators) {
        // A chunk consists of a partial row, complete rows of `period` bytes, and a partial row.
        const headBytes = Math.min(length, (period - start % period) % period);
        const rowCount = Math.floor((length - headBytes) / period);
        const tailStart = headBytes + rowCount * period;
        kernel.xorBits(address, 8 * (start % period), source, 0, 8 * headBytes);
        kernel.accumulateBytes(address, source + headBytes, rowCount, period);
        kernel.xorBits(address, 0, source, 8 * tailStart, 8 * (length - tailStart));
      }
    }
    const hasHeapChanged = bytes !== this.#heap;
    this.#heap = bytes;
    accumulators.forEach((accumulator, i) => {
      const { period, address, bitAddress } = accumulator;
      // The dividend is MSB-first, and the kernels are LSB-first.
      kernel.reverseBits(address, alignAddress(period));
      for (let row = 0; row < 8; row++) {
        kernel.xorBits(bitAddress, 0, address, row * period, period);
      }
      kernel.reverseBits(bitAddress, alignAddress(period / 8));
      if (hasHeapChanged) {
        accumulator.view = bytes.subarray(bitAddress, bitAddress + Math.ceil(period / 8));
      }
      this.#residues[i] = accumulator.divider.computeRemainder(accumulator.view!)[0];
    });
    return this.#crtMap.apply(this.#residues);
  }
}
