import { range } from "../algebra/integers.ts";
import { LinearMap } from "../algebra/linear_map.ts";
import type { Modulus } from "../algebra/modulus.ts";
import { type BitVector, countWords, dot, flipBit, getSetBits } from "../algebra/bit_vector.ts";
import type { Heap, Kernels } from "./interface.ts";
import { alignAddress, getKernels } from "./kernels.ts";

/** The definition of a set of streams. */
export interface StreamSource {
  readonly modulus: Modulus;
  /** One stream for each of these linear functionals on residues. */
  readonly functionals: readonly BitVector[];
  /** Whether the residue is multiplied (1) or divided (-1) by x from one bit to the next. */
  readonly direction: 1 | -1;
  /** From `createJumpTable`. It is costly to build, so use it for streams that restart often. */
  readonly jumpTable?: BitVector;
  /** From `computeInitialBits`: the first bits of each stream for the start residue x^(r − 1). */
  readonly initialBits?: readonly BitVector[];
}

/** Above this degree, a jump table exceeds the cache. */
const MAX_JUMP_DEGREE = 256;

function getLags({ modulus: { degree, terms }, direction }: StreamSource): number[] {
  return direction > 0 ? terms.slice(0, -1).map((term) => degree - term) : terms.slice(1);
}

/** Creates the table of `Kernels.jumpAhead` for `source`, unless it would be too large. */
export function createJumpTable(source: StreamSource): BitVector | undefined {
  const { degree } = source.modulus;
  if (degree === 0 || degree > MAX_JUMP_DEGREE) return undefined;
  const lags = getLags(source);
  const stateBits = 8 * Math.ceil(degree / 8);
  const images = range(stateBits).map((index) => {
    const bits = new Uint8Array(stateBits + 128);
    const lane = new Int32Array(4);
    bits[index] = 1;
    for (let n = stateBits; n < bits.length; n++) {
      for (const lag of lags) bits[n] ^= bits[n - lag];
      if (bits[n]) flipBit(lane, n - stateBits);
    }
    return lane;
  });
  return new LinearMap(images).table;
}

/**
 * Computes `initialBits` for `direction` -1. The stream from x^j is the stream from x^(r − 1)
 * without its first r − 1 − j bits, so every stream starts with a sum of substrings of the latter.
 */
export function computeInitialBits({ modulus, functionals }: StreamSource): BitVector[] {
  const bitCount = 2 * modulus.degree + 8;
  return functionals.map((functional) => {
    const prefix = new Int32Array(countWords(bitCount));
    const state = modulus.power(modulus.degree - 1);
    for (let n = 0; n < bitCount; n++, modulus.shiftDown(state)) {
      prefix[n >> 5] |= dot(functional, state) << n;
    }
    return prefix;
  });
}

export interface StreamLayout {
  /** The length of a segment. */
  readonly bytes: number;
  /** Additional bytes, for the caller's use. */
  readonly scratchBytes?: number;
  /** The first bit index of each segment, ascending from 0. Bits between segments are skipped. */
  readonly origins?: readonly number[];
}

/**
 * The bit strings `f(start * x^(±n))`, n = 0, 1, ..., on the kernels' heap.
 *
 * Each satisfies the recurrence of the modulus g, and so also that of g(x^k) for k a power of two.
 * Once a stream is r lanes long, each further lane is a sum of earlier ones. Until then it is
 * extended with increasing lane widths, or by a jump table, at 16 bytes per step for any g.
 */
export class Streams {
  readonly kernel: Kernels = getKernels();
  readonly heap: Heap;
  /** The address of the first stream, and the byte distance between consecutive streams. */
  readonly address: number;
  readonly pitch: number;
  readonly count: number;
  readonly scratchAddress: number;
  readonly #source: StreamSource;
  readonly #tapCount: number;
  readonly #minLag: number;
  readonly #origins: readonly number[];
  readonly #segmentBytes: number;
  readonly #prefixAddress: number;
  readonly #tableAddress: number;
  #length = 0;

  /** Allocates the streams, which are valid until the next use of the heap. */
  constructor(source: StreamSource, { bytes, scratchBytes = 0, origins = [0] }: StreamLayout) {
    const { modulus: { degree }, functionals, jumpTable } = source;
    const lags = getLags(source);
    // The first jump reads the bytes before a segment.
    const padding = jumpTable ? 128 : 0;
    this.#source = source;
    this.#tapCount = lags.length;
    this.#minLag = Math.min(...lags);
    this.#origins = origins;
    this.count = functionals.length;
    this.#prefixAddress = 4 * lags.length;
    const prefixBytes = source.initialBits?.[0]?.byteLength ?? 0;
    this.#tableAddress = alignAddress(this.#prefixAddress + prefixBytes);
    this.address = this.#tableAddress + (jumpTable?.byteLength ?? 0) + padding;
    this.#segmentBytes = alignAddress(Math.max(bytes, degree) + 128 + padding);
    // An odd number of lanes avoids cache set conflicts between the streams.
    this.pitch = origins.length * this.#segmentBytes | 128;
    this.scratchAddress = this.address + this.count * this.pitch;
    this.heap = this.kernel.reserve(this.scratchAddress + scratchBytes + 16);
    this.heap.words.set(lags);
    if (jumpTable) this.heap.words.set(jumpTable, this.#tableAddress >> 2);
  }

  /** The offset of bit `k` of a stream from the start of its first segment. */
  getBitOffset(k: number): number {
    const segment = this.#origins.findLastIndex((origin) => origin <= k);
    return 8 * this.#segmentBytes * segment + k - this.#origins[segment];
  }

  /** Resets the streams to the residue `start`. */
  restart(start: BitVector): void {
    const { modulus, functionals, direction, jumpTable } = this.#source;
    const { count, pitch, heap: { bytes } } = this;
    const stateBytes = jumpTable ? Math.ceil(modulus.degree / 8) : 0;
    const bitCount = jumpTable ? 8 * stateBytes : modulus.degree;
    this.#forEachSegment((address) =>
      bytes.fill(0, address - stateBytes, address + modulus.degree)
    );
    this.#origins.forEach((origin, segment) => {
      const state = modulus.shift(start.slice(), direction * (origin - 8 * stateBytes));
      const address = this.address + segment * this.#segmentBytes - stateBytes;
      if (this.#source.initialBits) return this.#writePrefixes(state, address, bitCount);
      for (let n = 0; n < bitCount; n++) {
        for (let i = 0; i < count; i++) {
          bytes[address + i * pitch + (n >> 3)] |= dot(functionals[i], state) << (n & 7);
        }
        if (direction > 0) modulus.shiftUp(state);
        else modulus.shiftDown(state);
      }
    });
    this.#length = 0;
  }

  /** Makes every segment at least `bytes` long. */
  extend(bytes: number): void {
    const { degree } = this.#source.modulus;
    const { kernel } = this;
    if (this.#source.jumpTable) this.#extendByJumps(bytes);
    else if (this.#length === 0) {
      this.#forEachSegment((address) =>
        kernel.runBitRecurrence(address, degree, 8 * degree, 0, this.#tapCount)
      );
      this.#length = degree;
    }
    for (const [gap, nextGap] of GAPS) {
      // A lane may be wider than `gap`, provided that it does not overlap its nearest input.
      const lane = gap < 4 ? 1 : LANE_WIDTHS.find((lane) => lane <= gap * this.#minLag)!;
      const laneCount = Math.ceil((Math.min(bytes, nextGap * degree) - this.#length) / lane);
      if (!(laneCount > 0)) continue;
      this.#forEachSegment((address) =>
        kernel.runRecurrence(address + this.#length, laneCount, lane, 0, this.#tapCount, gap, false)
      );
      this.#length += laneCount * lane;
    }
  }

  /** Writes the first `bitCount` bits of each stream for `residue`, from `initialBits`. */
  #writePrefixes(residue: BitVector, address: number, bitCount: number): void {
    const { kernel, heap, pitch } = this;
    const maxExponent = this.#source.modulus.degree - 1;
    const exponents = getSetBits(residue);
    this.#source.initialBits!.forEach((prefix, i) => {
      // The kernels require 4-byte aligned addresses.
      const [target, to] = [address + i * pitch & ~3, 8 * (address & 3)];
      heap.words.set(prefix, this.#prefixAddress >> 2);
      for (const j of exponents) {
        kernel.xorBits(target, to, this.#prefixAddress, maxExponent - j, bitCount);
      }
    });
  }

  /** Extends by the jump table, up to the length at which the lane recurrence is cheaper. */
  #extendByJumps(bytes: number): void {
    const { degree } = this.#source.modulus;
    const { kernel, pitch, count } = this;
    const stateBytes = Math.ceil(degree / 8);
    const end = Math.min(bytes, (this.#tapCount <= stateBytes ? 16 : 128) * degree);
    const laneCount = Math.max(0, Math.ceil((end - this.#length) / 16));
    for (let segment = 0; segment < this.#origins.length; segment++) {
      const address = this.address + segment * this.#segmentBytes + this.#length;
      kernel.jumpAhead(address, pitch, count, laneCount, this.#tableAddress, stateBytes);
    }
    this.#length += 16 * laneCount;
  }

  #forEachSegment(visit: (address: number) => void): void {
    for (let i = 0; i < this.count; i++) {
      for (let segment = 0; segment < this.#origins.length; segment++) {
        visit(this.address + i * this.pitch + segment * this.#segmentBytes);
      }
    }
  }
}

/** Each gap k, in bytes, of a recurrence g(x^8k), paired with the next larger gap. */
const GAPS = [[1, 4], [4, 16], [16, 32], [32, 128], [128, 2 ** 31]];
const LANE_WIDTHS = [128, 16, 4];
