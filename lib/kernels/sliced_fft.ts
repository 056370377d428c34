/**
 * The additive FFT of `algebra/additive_fft.ts` on 128 points at once, by bit slicing.
 *
 * A slice holds 128 elements of GF(2^m), one in each lane: plane k, of 16 bytes, has bit k of each.
 * A product of two slices costs m² ANDs and XORs, and no table. Points are processed in batches of
 * 128·P, for a power of two P, and point l·P + v of a batch is lane l of slice v. So a butterfly on
 * fewer than P points pairs two slices. The higher levels are not needed: W_j is constant on a
 * lane for 2^j ≥ P, so X_(hP + k) is X_k times a slice, that of X_hP.
 */
import { type AdditiveFft, ceilLog2 } from "../algebra/additive_fft.ts";
import { range } from "../algebra/integers.ts";
import { getLowestSetBit, getParity } from "../algebra/bit_vector.ts";
import type { Kernels } from "./interface.ts";
import { alignAddress, getKernels } from "./kernels.ts";
import { LANE_BITS } from "./lanes.ts";

/** The kernels without a scalar fallback. A slice has 16 bytes per plane, padded to a multiple of 64. */
interface SlicedKernels extends Kernels {
  /**
   * Pre: `source` holds 128 strings of `laneBytes` bytes, a multiple of 4. `addresses` holds `period`
   * int32s. `scratch` has 512 bytes. Post: bit `v·period + i` of all strings is the plane at
   * `addresses[i] + v·pitch`.
   */
  sliceBits(
    source: number,
    laneBytes: number,
    addresses: number,
    period: number,
    pitch: number,
    scratch: number,
  ): void;
  /**
   * Pre: `factor` holds a slice, and the modulus is x^`degree` + `lowTerms`.
   * Post: `matrix` holds the slices (`factor` + `constant`)·x^k for k < `degree`.
   */
  setFactor(
    matrix: number,
    factor: number,
    constant: number,
    degree: number,
    lowTerms: number,
  ): void;
  /** Pre: `setFactor` wrote `matrix`. Post: `target[i] += factor · source[i]` for slices i < `count`. */
  addProducts(target: number, source: number, count: number, matrix: number, degree: number): void;
  /**
   * Pre: `twiddles` holds a slice, to which each block adds a constant; then the constant of block
   * 0; then, for each i, its change at a block whose index has i trailing zeros. `matrix` is scratch.
   * Post: one level of the transform, or its transpose, is applied to the `count` slices at
   * `slices`, in blocks of `2·half`.
   */
  applyButterflies(
    slices: number,
    count: number,
    half: number,
    twiddles: number,
    matrix: number,
    degree: number,
    lowTerms: number,
    isTransposed: boolean,
  ): void;
}

/** Bit strings that hold the symbols of several subcodes, as the rows of an array hold tiles. */
export interface SymbolStreams {
  /** A packed grid. */
  readonly bytes: Uint8Array;
  readonly subcodeCount: number;
  /** The bits per point in each stream. */
  readonly period: number;
  /** By stream and bit of the period: `c·m + k` for bit k of the symbol of subcode c. */
  readonly bitMap: readonly (readonly number[])[];
  /** Calls `onRange` for each bit range of the grid, with its stream and its first point. */
  visit(onRange: (from: number, count: number, stream: number, point: number) => void): void;
}

/** With fewer slices, a lane is not word-aligned. */
const MIN_SLICES = 32;
/** The fixed cost of a batch, in slice multiplications. */
const BATCH_COST = 40;
/** The heap starts with the twiddles of one level, then the matrix of a factor, then the slices. */
const [TWIDDLES, MATRIX, SLICES] = [0, 1024, 1024 + 33 * 512];

/** The P that minimizes the multiplication count. */
function selectSliceCount(pointCount: number, termCount: number): number {
  const getCost = (count: number): number =>
    Math.ceil(pointCount / (LANE_BITS * count)) *
    (BATCH_COST + count / 2 * (1 + ceilLog2(Math.min(termCount, count))) +
      Math.max(0, termCount - count));
  let bestCount = MIN_SLICES;
  for (let count = bestCount; LANE_BITS * count < 2 * pointCount; count *= 2) {
    if (getCost(count) < getCost(bestCount)) bestCount = count;
  }
  return bestCount;
}

export class SlicedFft {
  readonly #fft: AdditiveFft;
  readonly #degree: number;
  readonly #pointCount: number;
  /** P, the number of slices, and the bytes of each. */
  readonly #sliceCount: number;
  readonly #pitch: number;
  /** The first point of each batch. */
  readonly #batches: readonly number[];
  /** Lazy caches: the `twiddles` of `applyButterflies` by level, and the slices of X_hP. */
  readonly #twiddles: Int32Array[] = [];
  readonly #factors = new Map<number, Int32Array>();

  /** The transform on the first `pointCount` elements, optimized for about `termCount` terms. */
  constructor(
    fft: AdditiveFft,
    { pointCount, termCount }: { pointCount: number; termCount: number },
  ) {
    this.#fft = fft;
    this.#degree = fft.field.degree;
    this.#pointCount = pointCount;
    this.#sliceCount = selectSliceCount(pointCount, termCount);
    this.#pitch = 64 * Math.ceil(this.#degree / 4);
    const batch = LANE_BITS * this.#sliceCount;
    this.#batches = range(Math.ceil(pointCount / batch)).map((i) => i * batch);
  }

  /** The precondition of every other method. */
  get isUsable(): boolean {
    return 2 * this.#pointCount > LANE_BITS * MIN_SLICES && "applyButterflies" in getKernels();
  }

  /** By subcode, the sums `Σ y[a]·X_k(a)` for k < `termCount`. Later points are ignored. */
  computeSums(streams: SymbolStreams, termCount: number): Int32Array[] {
    const simd = getKernels() as SlicedKernels;
    const [count, pitch] = [this.#sliceCount, this.#pitch];
    const levelCount = ceilLog2(Math.min(termCount, count));
    const blockBytes = pitch << levelCount;
    // Heap layout: the slices of all subcodes, their running totals, then scratch for products.
    const totals = SLICES + streams.subcodeCount * count * pitch;
    const scratch = totals + streams.subcodeCount * blockBytes;
    const sliceBatch = this.#createSlicer(streams, scratch + count * pitch);
    const { bytes } = simd.reserve(0);
    bytes.fill(0, totals, scratch);
    const sums = range(streams.subcodeCount).map(() => new Int32Array(termCount));
    for (const batch of this.#batches) {
      sliceBatch(batch);
      sums.forEach((subcodeSums, c) => {
        const slices = SLICES + c * count * pitch;
        for (let level = 0; level < levelCount; level++) {
          this.#applyButterflies(slices, batch, level, true);
        }
        simd.accumulateBytes(totals + c * blockBytes, slices, count >> levelCount, blockBytes);
        for (let firstTerm = count; firstTerm < termCount; firstTerm += count) {
          const length = Math.min(count, termCount - firstTerm);
          bytes.fill(0, scratch, scratch + length * pitch);
          this.#addMultiples(scratch, slices, length, this.#getFactor(firstTerm, batch));
          this.#addLanes(scratch, subcodeSums.subarray(firstTerm, firstTerm + length));
        }
      });
    }
    sums.forEach((subcodeSums, c) =>
      this.#addLanes(totals + c * blockBytes, subcodeSums.subarray(0, count))
    );
    return sums;
  }

  /** Evaluates `f`, in the basis X_k, at `points`. */
  evaluate(f: Int32Array, points: readonly number[]): Int32Array {
    const [sliceCount, values] = [this.#sliceCount, new Int32Array(points.length)];
    for (const batch of this.#batches) {
      let words: Int32Array | undefined;
      for (let i = 0; i < points.length; i++) {
        const lane = Math.floor((points[i] - batch) / sliceCount);
        if (lane < 0 || lane >= LANE_BITS) continue;
        words ??= this.#evaluateBatch(f, batch);
        const offset = (SLICES + (points[i] & sliceCount - 1) * this.#pitch >> 2) + (lane >> 5);
        for (let k = 0; k < this.#degree; k++) {
          values[i] |= (words[offset + 4 * k] >>> lane & 1) << k;
        }
      }
    }
    return values;
  }

  /** The roots of `f`, in the basis X_k, in unspecified order. */
  findRoots(f: Int32Array): number[] {
    const roots: number[] = [];
    for (const batch of this.#batches) {
      const words = this.#evaluateBatch(f, batch);
      for (let v = 0, offset = SLICES >> 2; v < this.#sliceCount; v++, offset += this.#pitch >> 2) {
        for (let quarter = 0; quarter < 4; quarter++) {
          let zeroMask = -1;
          for (let k = 0; k < this.#degree && zeroMask !== 0; k++) {
            zeroMask &= ~words[offset + quarter + 4 * k];
          }
          for (; zeroMask !== 0; zeroMask &= zeroMask - 1) {
            roots.push(batch + (32 * quarter + getLowestSetBit(zeroMask)) * this.#sliceCount + v);
          }
        }
      }
    }
    return roots.filter((point) => point < this.#pointCount);
  }

  /** Copies the streams to the heap at `freeAddress`. Returns a function that slices one batch. */
  #createSlicer(input: SymbolStreams, freeAddress: number): (batch: number) => void {
    const { bytes, period, bitMap, visit } = input;
    const simd = getKernels() as SlicedKernels;
    const [count, pitch, degree] = [this.#sliceCount, this.#pitch, this.#degree];
    const laneBytes = count * period / 8;
    const batchBytes = LANE_BITS * laneBytes;
    // A stream also holds the point at infinity.
    const streamBytes = alignAddress(this.#batches.length * batchBytes + period / 8 + 16);
    const grid = alignAddress(freeAddress + 4 * period * bitMap.length);
    const streams = alignAddress(grid + bytes.length + 16);
    const end = streams + bitMap.length * streamBytes;
    const heap = simd.reserve(end);
    heap.bytes.fill(0, streams, end).set(bytes, grid);
    simd.reverseBits(grid, alignAddress(bytes.length));
    visit((from, bitCount, stream, point) =>
      simd.xorBits(streams + stream * streamBytes, point * period, grid, from, bitCount)
    );
    const getAddress = (index: number): number =>
      SLICES + Math.floor(index / degree) * count * pitch + 16 * (index % degree);
    bitMap.forEach((list, stream) =>
      heap.words.set(list.map(getAddress), freeAddress / 4 + stream * period)
    );
    return (batch) =>
      bitMap.forEach((_, stream) => {
        const source = streams + stream * streamBytes + batch * period / 8;
        simd.sliceBits(source, laneBytes, freeAddress + 4 * stream * period, period, pitch, MATRIX);
      });
  }

  /** Adds the sum of the lanes of slice i at `slices` to `sums[i]`. */
  #addLanes(slices: number, sums: Int32Array): void {
    const { words } = getKernels().reserve(0);
    for (let i = 0, offset = slices >> 2; i < sums.length; i++, offset += this.#pitch >> 2) {
      let sum = 0;
      for (let k = 0, w = offset; k < this.#degree; k++, w += 4) {
        sum |= getParity(words[w] ^ words[w + 1] ^ words[w + 2] ^ words[w + 3]) << k;
      }
      sums[i] ^= sum;
    }
  }

  /** Writes the values of `f` at the points of `batch` to `SLICES`. Returns the heap's words. */
  #evaluateBatch(f: Int32Array, batch: number): Int32Array {
    const [count, pitch, degree] = [this.#sliceCount, this.#pitch, this.#degree];
    const scratch = SLICES + count * pitch;
    const { bytes, words } = getKernels().reserve(scratch + count * pitch);
    const levelCount = ceilLog2(Math.min(f.length, count));
    bytes.fill(0, SLICES, SLICES + (pitch << levelCount));
    for (let firstTerm = 0; firstTerm < f.length; firstTerm += count) {
      const length = Math.min(count, f.length - firstTerm);
      const target = firstTerm > 0 ? scratch : SLICES;
      for (let i = 0, offset = target >> 2; i < length; i++, offset += pitch >> 2) {
        for (let k = 0, w = offset; k < degree; k++, w += 4) {
          const plane = -(f[firstTerm + i] >>> k & 1);
          words[w] = words[w + 1] = plane;
          words[w + 2] = words[w + 3] = plane;
        }
      }
      if (firstTerm > 0) {
        this.#addMultiples(SLICES, scratch, length, this.#getFactor(firstTerm, batch));
      }
    }
    for (let filledBytes = pitch << levelCount; filledBytes < count * pitch; filledBytes *= 2) {
      bytes.copyWithin(SLICES + filledBytes, SLICES, SLICES + filledBytes);
    }
    for (let level = levelCount - 1; level >= 0; level--) {
      this.#applyButterflies(SLICES, batch, level, false);
    }
    return words;
  }

  /** The slice of `getValue` at the first point of each lane, followed by the words `suffix`. */
  #createSlice(getValue: (point: number) => number, suffix: readonly number[] = []): Int32Array {
    const words = new Int32Array(this.#pitch / 4 + suffix.length);
    for (let lane = 0; lane < LANE_BITS; lane++) {
      for (let bits = getValue(lane * this.#sliceCount); bits !== 0; bits &= bits - 1) {
        words[4 * getLowestSetBit(bits) + (lane >> 5)] |= 1 << lane;
      }
    }
    words.set(suffix, this.#pitch / 4);
    return words;
  }

  #applyButterflies(slices: number, batch: number, level: number, isTransposed: boolean): void {
    const simd = getKernels() as SlicedKernels;
    const [fft, sliceCount] = [this.#fft, this.#sliceCount];
    const getDelta = (zeroCount: number): number =>
      fft.getTwiddle(level, (2 << zeroCount) - 1 << level + 1);
    const twiddles = this.#twiddles[level] ??= this.#createSlice(
      (point) => fft.getTwiddle(level, point),
      [0, ...range(ceilLog2(sliceCount) - level - 1).map(getDelta)],
    );
    twiddles[this.#pitch / 4] = fft.getTwiddle(level, batch);
    simd.reserve(0).words.set(twiddles, TWIDDLES >> 2);
    const { degree, lowTerms } = fft.field;
    simd.applyButterflies(
      slices,
      sliceCount,
      1 << level,
      TWIDDLES,
      MATRIX,
      degree,
      lowTerms,
      isTransposed,
    );
  }

  /** The cached slice of X_firstTerm on the points of `batch`. */
  #getFactor(firstTerm: number, batch: number): Int32Array {
    const key = firstTerm * this.#batches.length + batch / (LANE_BITS * this.#sliceCount);
    return this.#factors.getOrInsertComputed(key, () => {
      const fft = this.#fft;
      const levels = range(ceilLog2(firstTerm + 1)).filter((level) => firstTerm >> level & 1);
      return this.#createSlice((point) =>
        levels.reduce((x, level) => fft.field.multiply(x, fft.getTwiddle(level, batch + point)), 1)
      );
    });
  }

  /** Adds `factor` times each of the `count` slices at `source` to those at `target`. */
  #addMultiples(target: number, source: number, count: number, factor: Int32Array): void {
    const simd = getKernels() as SlicedKernels;
    simd.reserve(0).words.set(factor, TWIDDLES >> 2);
    simd.setFactor(MATRIX, TWIDDLES, 0, this.#degree, this.#fft.field.lowTerms);
    simd.addProducts(target, source, count, MATRIX, this.#degree);
  }
}
