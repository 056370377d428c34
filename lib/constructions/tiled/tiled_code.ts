/** The Reed-Solomon subcodes of a tiled code, combined into one binary code. */
import { type BitVector, countWords, fromBitVector, getBits } from "../../algebra/bit_vector.ts";
import { type Component, validatePositions, validateWord } from "../../component/component.ts";
import { FftPoints } from "../../decoders/fft_points.ts";
import { ReedSolomonDecoder } from "../../decoders/reed_solomon_decoder.ts";
import type { Size } from "../../geometry/size.ts";
import { listSetBits, readBit } from "../../kernels/bits.ts";
import { defineDisplay } from "../../display/media_bundle.ts";
import { countCheckBits, type TilePlan } from "./plan.ts";
import { Tiles } from "./tiles.ts";
import { createTwoSumsFunction } from "./two_sums.ts";

/** The decoder of one subcode. `maxErrors` excludes erased tiles. */
export interface SubcodeDecoder {
  readonly decoder: ReedSolomonDecoder<number>;
  readonly maxErrors: number;
  /** If set, only this many power sums are read, and the others may contradict the result. */
  readonly sumCount?: number;
}

/**
 * Positions are the colors of `Tiles`. The syndrome holds the power sums S_0, S_1, … of each subcode
 * in order, from the least significant bit.
 */
export class TiledCode implements Component {
  readonly length: number;
  readonly checkBits: number;
  readonly tiles: Tiles;
  readonly #plan: TilePlan;
  readonly #points: FftPoints;
  readonly #defaultDecoder: SubcodeDecoder;
  #computeTwoSums?: (bytes: Uint8Array) => Int32Array;

  constructor(size: Size, plan: TilePlan) {
    this.tiles = new Tiles(size, plan);
    this.length = this.tiles.colors;
    this.checkBits = countCheckBits(plan);
    this.#plan = plan;
    const { bits, length } = this.tiles;
    this.#points = new FftPoints(bits, { length, checks: plan.checks });
    this.#defaultDecoder = this.#createDecoder([]);
  }

  syndromeAt(positions: readonly number[]): bigint {
    return fromBitVector(this.sumColumns(positions));
  }

  /** `syndromeAt` as a bit vector. */
  sumColumns(positions: readonly number[]): BitVector {
    const { bits, length, classes } = this.tiles;
    const [{ checks }, { field, finiteCount }] = [this.#plan, this.#points];
    const symbolValues = new Map<number, number>();
    for (const k of validatePositions(positions, this.length)) {
      const symbol = Math.floor(k / bits);
      symbolValues.set(symbol, (symbolValues.get(symbol) ?? 0) ^ 1 << k % bits);
    }
    const sums = new Int32Array(classes * checks);
    for (let [symbol, value] of symbolValues) {
      const [offset, point] = [Math.floor(symbol / length) * checks, symbol % length];
      if (point === finiteCount) sums[offset + checks - 1] ^= value;
      else {
        field.setScaleFactor(point);
        for (let j = offset; j < offset + checks; j++, value = field.scale(value)) sums[j] ^= value;
      }
    }
    return this.pack(sums);
  }

  syndrome(word: Uint8Array): bigint {
    validateWord(word, this.length);
    const { bits, length, classes } = this.tiles;
    const symbols = new Int32Array(classes * length);
    for (const k of listSetBits(word, this.length)) symbols[Math.floor(k / bits)] ^= 1 << k % bits;
    return fromBitVector(this.pack(this.#sumSymbols(symbols)));
  }

  /** The power sums of a packed grid, grouped by subcode. */
  computePowerSums(bytes: Uint8Array): Int32Array {
    const [{ tiles }, { checks }] = [this, this.#plan];
    const { sliced, fft, finiteCount, hasInfinity } = this.#points;
    if (checks === 2 && (tiles.classes > 1 || sliced)) {
      return (this.#computeTwoSums ??= createTwoSumsFunction(tiles, this.#plan, this.#points))(
        bytes,
      );
    }
    if (!sliced) return this.#sumSymbols(tiles.read(bytes));
    const sums = new Int32Array(tiles.classes * checks);
    sliced.computeSums(tiles.getStreams(bytes), checks).forEach((subcodeSums, c) => {
      sums.set(fft.toPowerSums(subcodeSums), c * checks);
      for (let k = 0; hasInfinity && k < tiles.bits; k++) {
        const cell: number[] = [];
        if (!tiles.addCells(c * tiles.length + finiteCount, 1 << k, cell)) continue;
        sums[(c + 1) * checks - 1] ^= readBit(bytes, cell[0]) << k;
      }
    });
    return sums;
  }

  #sumSymbols(symbols: Int32Array): Int32Array {
    const [{ length, classes }, { checks }] = [this.tiles, this.#plan];
    const { fft, finiteCount, hasInfinity } = this.#points;
    const sums = new Int32Array(classes * checks);
    for (let c = 0, first = 0; c < classes; c++, first += length) {
      const subcodeSums = fft.computeSums(symbols.subarray(first, first + finiteCount), checks);
      sums.set(fft.toPowerSums(subcodeSums), c * checks);
      if (hasInfinity) sums[(c + 1) * checks - 1] ^= symbols[first + finiteCount];
    }
    return sums;
  }

  /** Converts power sums to a syndrome. */
  pack(sums: Int32Array): BitVector {
    const { bits } = this.tiles;
    const words = new Int32Array(countWords(this.checkBits));
    for (let i = 0, offset = 0; i < sums.length; i++, offset += bits) {
      words[offset >> 5] |= sums[i] << offset;
      if ((offset & 31) + bits > 32) words[(offset >> 5) + 1] |= sums[i] >>> -offset;
    }
    return words;
  }

  /** The inverse of `pack`. */
  unpack(syndrome: BitVector): Int32Array {
    const { bits, classes } = this.tiles;
    const sums = new Int32Array(classes * this.#plan.checks);
    for (let i = 0; i < sums.length; i++) sums[i] = getBits(syndrome, i * bits, bits);
    return sums;
  }

  /**
   * The decoders of the subcodes with erased tiles, at most `checks` each. Two erasures reduce
   * `maxErrors` by one, so that the check symbols for detection remain unused.
   */
  createDecoders(erased: Iterable<[number, number[]]>): Map<number, SubcodeDecoder> {
    const cache = new Map<string, SubcodeDecoder>();
    const getDecoder = (erasures: number[]): SubcodeDecoder =>
      cache.getOrInsertComputed(String(erasures), () => this.#createDecoder(erasures));
    return new Map(Array.from(erased, ([c, erasures]) => [c, getDecoder(erasures)]));
  }

  #createDecoder(erasures: number[]): SubcodeDecoder {
    const maxErrors = Math.max(0, this.#plan.errors - Math.ceil(erasures.length / 2));
    return { decoder: new ReedSolomonDecoder(this.#points, erasures), maxErrors };
  }

  /** Returns the error's linear indices. `decoders` has the subcodes with erasures. */
  locate(sums: Int32Array, decoders?: ReadonlyMap<number, SubcodeDecoder>): number[] | undefined {
    const [{ tiles }, { checks }] = [this, this.#plan];
    const indices: number[] = [];
    const subcodeSums = new Int32Array(checks);
    for (let c = 0; c < tiles.classes; c++) {
      let combinedBits = 0;
      for (let j = 0; j < checks; j++) combinedBits |= subcodeSums[j] = sums[c * checks + j];
      if (combinedBits === 0) continue;
      const { decoder, maxErrors, sumCount = checks } = decoders?.get(c) ?? this.#defaultDecoder;
      const usedSums = sumCount < checks ? subcodeSums.subarray(0, sumCount) : subcodeSums;
      const error = decoder.decode(usedSums, maxErrors);
      if (!error) return undefined;
      for (const pair of error) {
        if (!tiles.addCells(c * tiles.length + pair[0], pair[1], indices)) return undefined;
      }
    }
    return indices;
  }

  toString(): string {
    const { bits, length, classes } = this.tiles;
    const codes = classes > 1 ? `${classes} Reed-Solomon codes` : "a Reed-Solomon code";
    return `${codes} of ${length} symbols of GF(2^${bits}), ${this.#plan.checks} of them checks`;
  }
}

defineDisplay(TiledCode.prototype, String);
