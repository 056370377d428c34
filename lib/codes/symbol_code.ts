import { countWords, fromBitVector, toBitVector } from "../algebra/bit_vector.ts";
import type { Element, Field } from "../algebra/field.ts";
import { packSymbols, unpackSymbols, validateBinaryField } from "../algebra/field.ts";
import { range } from "../algebra/integers.ts";
import { getExponents } from "../algebra/polynomial.ts";
import { Span } from "../algebra/span.ts";
import { readBit } from "../kernels/bits.ts";
import {
  throwRangeError,
  throwTypeError,
  toArray,
  validateInteger,
  validateOptions,
} from "../validation/arguments.ts";
import { defineDisplay } from "../display/media_bundle.ts";
import { MAX_SYMBOLS } from "../validation/stored_limits.ts";
import { type Component, validatePositions, validateWord } from "../component/component.ts";

/**
 * A linear code over GF(2^k), and its binary image (Section VIII): bit j of symbol i is
 * position `k i + j`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { galoisField, ReedSolomonCode, type SymbolCode } from "@burstcodes/core/paper";
 *
 * const code: SymbolCode<number> = new ReedSolomonCode(galoisField(3), { symbols: 7, errors: 1 });
 * assertEquals([...code.symbolsAt([3, 5])], [[1, 0b101]]);
 * ```
 */
export abstract class SymbolCode<T extends Element> implements Component {
  /** The field of the symbols. */
  readonly field: Field<T>;
  /** The length in symbols. */
  readonly symbols: number;
  /** The redundancy in symbols. */
  readonly checkSymbols: number;
  /** The length in bits. */
  readonly length: number;
  /** The redundancy in bits. */
  readonly checkBits: number;
  readonly #basis: T[];
  #packedColumns?: Int32Array;
  #planes?: Int32Array;

  /** A code with the given length and redundancy, both in symbols. */
  constructor(field: Field<T>, options: { symbols: number; checkSymbols: number }) {
    validateOptions(options, ["symbols", "checkSymbols"]);
    const { symbols, checkSymbols } = options;
    this.field = validateBinaryField(field);
    this.symbols = validateInteger("symbols", symbols, { max: MAX_SYMBOLS });
    this.checkSymbols = checkSymbols;
    this.length = symbols * field.degree;
    this.checkBits = checkSymbols * field.degree;
    this.#basis = range(field.degree).map((j) => field.element(1n << BigInt(j)));
  }

  /** The column of symbol `index` in the parity-check matrix over the field. */
  abstract column(index: number): readonly T[];

  /** The syndrome of the word with set bits at `positions`. */
  syndromeAt(positions: readonly number[]): bigint {
    return this.#sumColumns(this.symbolsAt(positions));
  }

  /** The syndrome of a word packed most significant bit first. */
  syndrome(word: Uint8Array): bigint {
    validateWord(word, this.length);
    const { field, field: { degree } } = this;
    const wordCount = countWords(this.checkBits);
    const columns = this.#packedColumns ??= this.#packColumns(wordCount);
    // Bit j of a symbol multiplies its column by basis element j, so each bit plane is summed first.
    const planes = (this.#planes ??= new Int32Array(degree * wordCount)).fill(0);
    for (let w = 0; w < wordCount; w++) {
      for (let i = 0, k = 0; i < this.symbols; i++) {
        const bits = columns[w * this.symbols + i];
        for (let j = 0; j < degree; j++, k++) planes[j * wordCount + w] ^= bits & -readBit(word, k);
      }
    }
    const sums = new Array<T>(this.checkSymbols).fill(field.zero);
    this.#basis.forEach((element, j) => {
      const plane = fromBitVector(planes.subarray(j * wordCount, (j + 1) * wordCount));
      if (plane === 0n) return;
      unpackSymbols(field, plane, sums.length).forEach((entry, i) => {
        sums[i] = field.add(sums[i], field.multiply(entry, element));
      });
    });
    return packSymbols(field, sums);
  }

  /** The codeword that ends in `message`, preceded by the check symbols. */
  encode(message: readonly T[]): T[] {
    const dataCount = this.symbols - this.checkSymbols;
    const symbols = toArray("message", message);
    const constraint = `${dataCount} for a word of ${this.symbols} symbols`;
    if (symbols.length !== dataCount) throwRangeError("message.length", constraint, symbols.length);
    const word = [...unpackSymbols(this.field, 0n, this.checkSymbols), ...symbols];
    const syndrome = this.computeSymbolSyndrome(word);
    const span = new Span(this.checkBits);
    for (const k of range(this.checkBits)) span.add(this.syndromeAt([k]));
    for (const [i, symbol] of this.symbolsAt(span.express(syndrome)!)) word[i] = symbol;
    return word;
  }

  /** The syndrome of a word given as symbols. */
  computeSymbolSyndrome(word: readonly T[]): bigint {
    const symbols = toArray("word", word);
    const isSymbol = (value: T): boolean =>
      typeof value === typeof this.field.zero &&
      (typeof value === "bigint" || Number.isInteger(value)) &&
      BigInt(value) >> BigInt(this.field.degree) === 0n;
    if (symbols.length !== this.symbols || !symbols.every(isSymbol)) {
      const constraint = `${this.symbols} symbols of ${this.field.degree} bits`;
      throwRangeError("word", constraint, symbols.map(String));
    }
    return this.#sumColumns(symbols.entries());
  }

  /** The symbols, by index, of the word with set bits at `positions`. */
  symbolsAt(positions: readonly number[]): Map<number, T> {
    const { field } = this;
    const symbols = new Map<number, T>();
    for (const k of validatePositions(positions, this.length)) {
      const i = Math.floor(k / field.degree);
      symbols.set(i, field.add(symbols.get(i) ?? field.zero, this.#basis[k % field.degree]));
    }
    return symbols;
  }

  /** The inverse of `symbolsAt`. */
  positionsOf(symbols: Iterable<readonly [number, T]>): number[] {
    const { field } = this;
    return toArray("symbols", symbols).flatMap((pair) => {
      if (!Array.isArray(pair)) throwTypeError("each entry", "an [index, symbol] pair", pair);
      const bits = getExponents(BigInt(field.add(pair[1], field.zero)));
      return bits.map((j) => this.validateIndex(pair[0]) * field.degree + j);
    });
  }

  /** The length and the redundancy, as in `9 symbols of GF(2^3), 6 of them checks`. */
  toString(): string {
    return `${this.symbols} symbols of GF(2^${this.field.degree}), ${this.checkSymbols} of them checks`;
  }

  /** Returns `index` if it is from 0 to `symbols - 1`, and throws otherwise. */
  protected validateIndex(index: number): number {
    if (Number.isInteger(index) && index >= 0 && index < this.symbols) return index;
    return validateInteger("index", index, { min: 0, max: this.symbols - 1 });
  }

  /** Word w of the column of symbol i is at `w * symbols + i`. */
  #packColumns(wordCount: number): Int32Array {
    const columns = new Int32Array(wordCount * this.symbols);
    for (let i = 0; i < this.symbols; i++) {
      toBitVector(packSymbols(this.field, this.column(i)), wordCount)
        .forEach((bits, w) => columns[w * this.symbols + i] = bits);
    }
    return columns;
  }

  #sumColumns(symbols: Iterable<readonly [number, T]>): bigint {
    const { field } = this;
    const sums = new Array<T>(this.checkSymbols).fill(field.zero);
    for (const [i, symbol] of symbols) {
      if (symbol === field.zero) continue;
      const column = this.column(i);
      for (let j = 0; j < sums.length; j++) {
        sums[j] = field.add(sums[j], field.multiply(symbol, column[j]));
      }
    }
    return packSymbols(field, sums);
  }
}

defineDisplay(SymbolCode.prototype, String);
