/** Reed-Solomon codes in the form that standards use: the multiples of a generator polynomial. */
import { validateBinaryField } from "../algebra/field.ts";
import type { GaloisField } from "../algebra/field_types.ts";
import { gcd } from "../algebra/integers.ts";
import { getIntegerField, type IntegerField } from "../algebra/table_field.ts";
import { PowerPoints } from "../decoders/evaluation_points.ts";
import { SymbolPowerSums } from "../decoders/power_sums.ts";
import { ReedSolomonDecoder } from "../decoders/reed_solomon_decoder.ts";
import { defineDisplay } from "../display/media_bundle.ts";
import { SymbolDivider } from "../kernels/symbol_divider.ts";
import { rejectExtraOptions, throwRangeError, throwTypeError } from "../validation/arguments.ts";
import { toArray, validateInteger, validateOptions } from "../validation/arguments.ts";

/** Construction and decoding take O(checkSymbolCount²) field multiplications. */
const MAX_CHECK_SYMBOL_COUNT = 2 ** 12;

/** Symbols of GF(2^m): bytes for m up to 8, 16-bit integers up to 16, and 32-bit ones above. */
export type SymbolArray = Uint8Array | Uint16Array | Uint32Array;

/**
 * The result of `CyclicReedSolomonCode.decode`. `data` is the message, and `errors` lists the indices
 * of the corrected symbols, ascending. A failure has no `data`, so callers must check `status`.
 */
export type SymbolDecodeResult =
  | { status: "clean" | "corrected"; data: SymbolArray; errors: number[] }
  | { status: "uncorrectable" };

/**
 * A systematic, possibly shortened Reed-Solomon code, as in QR codes, Data Matrix and CCSDS. The
 * generator has the roots α^(rootStep·(firstRoot + i)), where α is `field.primitive`. The first
 * symbol of a word is its highest power, and the check symbols come last. It corrects e errors and
 * s erasures if 2e + s ≤ `checkSymbolCount`.
 *
 * @example
 * ```ts
 * import { assert, assertEquals } from "@std/assert";
 * import { CyclicReedSolomonCode, galoisField } from "@burstcodes/core/paper";
 *
 * // The parameters of Data Matrix, and its symbols for "123456".
 * const options = { length: 8, checkSymbolCount: 5, firstRoot: 1 };
 * const code = new CyclicReedSolomonCode(galoisField(8, 0x12d), options);
 * const word = code.encode([142, 164, 186]);
 * assertEquals([...word], [142, 164, 186, 114, 25, 5, 88, 102]);
 *
 * const result = code.decode(word.with(0, 7).with(2, 0).with(5, 9), { erased: [2] });
 * assert(result.status === "corrected");
 * assertEquals([[...result.data], result.errors], [[142, 164, 186], [0, 2, 5]]);
 * ```
 */
export class CyclicReedSolomonCode {
  /** The field of the symbols. */
  readonly field: GaloisField;
  /** The number of symbols in a codeword. */
  readonly length: number;
  /** The degree of the generator. */
  readonly checkSymbolCount: number;
  /** The number of symbols in a message. */
  readonly dataSymbolCount: number;
  readonly #arithmetic: IntegerField;
  readonly #arrayType: new (length: number) => SymbolArray;
  readonly #powerSums: SymbolPowerSums;
  readonly #divider: SymbolDivider;
  /** Symbol k of the decoder is the coefficient of x^k, at index `length - 1 - k` of a word. */
  readonly #points: PowerPoints;
  readonly #decoder: ReedSolomonDecoder<number>;
  /** Cancels the factor (first root)^k in the decoder's error value for symbol k. */
  readonly #inverseFirstRoot: number;

  /** `length` is at most the order of α^`rootStep`. `firstRoot` defaults to 0, `rootStep` to 1. */
  constructor(
    field: GaloisField,
    options: { length: number; checkSymbolCount: number; firstRoot?: number; rootStep?: number },
  ) {
    if (validateBinaryField(field).one !== 1 || field.degree < 2) {
      throwRangeError("field", "a galoisField of degree 2 to 30", String(field));
    }
    validateOptions(options, ["length", "checkSymbolCount", "firstRoot", "rootStep"]);
    const { length, checkSymbolCount, firstRoot = 0, rootStep = 1 } = options;
    const unitCount = 2 ** field.degree - 1;
    validateInteger("length", length, { min: 2, max: unitCount });
    const max = Math.min(length - 1, MAX_CHECK_SYMBOL_COUNT);
    validateInteger("checkSymbolCount", checkSymbolCount, { max });
    validateInteger("firstRoot", firstRoot, { min: 0, max: unitCount });
    validateInteger("rootStep", rootStep, { max: unitCount - 1 });
    const order = unitCount / gcd(unitCount, rootStep);
    if (length > order) {
      throwRangeError(
        "length",
        `at most ${order}, the order of α^rootStep = α^${rootStep}`,
        length,
      );
    }
    this.field = field;
    this.length = length;
    this.checkSymbolCount = checkSymbolCount;
    this.dataSymbolCount = length - checkSymbolCount;

    const arithmetic = this.#arithmetic = getIntegerField(field);
    const base = field.power(field.primitive, rootStep);
    this.#arrayType = field.degree <= 8
      ? Uint8Array
      : field.degree <= 16
      ? Uint16Array
      : Uint32Array;
    const roots = new Int32Array(checkSymbolCount).map((_, i) => field.power(base, firstRoot + i));
    this.#inverseFirstRoot = field.inverse(roots[0]);
    this.#powerSums = new SymbolPowerSums(arithmetic, {
      first: roots[0],
      ratio: base,
      count: roots.length,
    });
    this.#divider = new SymbolDivider(arithmetic, roots);
    this.#points = new PowerPoints(arithmetic, length, base);
    this.#decoder = new ReedSolomonDecoder(this.#points);
  }

  /** The codeword of `dataSymbolCount` symbols: `message`, then the check symbols. */
  encode(message: ArrayLike<number>): SymbolArray {
    rejectExtraOptions(arguments, 1);
    const { dataSymbolCount } = this;
    this.#validateSymbols("message", message, dataSymbolCount);
    const word = new this.#arrayType(this.length);
    word.set(message);
    const checkSymbols = this.#divider.computeCheckSymbols(word, dataSymbolCount);
    for (let i = 0; i < checkSymbols.length; i++) word[dataSymbolCount + i] = checkSymbols[i];
    return word;
  }

  /** Recovers the message without modifying `word`. `erased` lists the indices of unknown symbols. */
  decode(word: ArrayLike<number>, options?: { erased?: Iterable<number> }): SymbolDecodeResult {
    const { length, checkSymbolCount, dataSymbolCount } = this, field = this.#arithmetic;
    this.#validateSymbols("word", word, length);
    const erased = options === undefined ? [] : this.#readErasures(options);
    if (erased.length > checkSymbolCount) return { status: "uncorrectable" };
    const data = new this.#arrayType(dataSymbolCount);
    for (let i = 0; i < dataSymbolCount; i++) data[i] = word[i];
    const remainder = this.#divider.computeCheckSymbols(data, dataSymbolCount);
    let mask = 0;
    for (let i = 0; i < checkSymbolCount; i++) mask |= remainder[i] ^= word[dataSymbolCount + i];
    if (mask === 0) return { status: "clean", data, errors: [] };

    const sums = this.#powerSums.compute(remainder);
    const decoder = erased.length > 0
      ? new ReedSolomonDecoder(this.#points, erased)
      : this.#decoder;
    // A locator that generates every sum and has all its roots in the word gives a codeword.
    const error = decoder.decode(sums, checkSymbolCount - erased.length >> 1);
    if (!error) return { status: "uncorrectable" };
    const errors: number[] = [];
    for (const [k, value] of error.reverse()) {
      const index = length - 1 - k;
      if (value !== 0) errors.push(index);
      if (index >= dataSymbolCount) continue;
      data[index] ^= field.multiply(value, field.power(this.#inverseFirstRoot, k));
    }
    if (erased.length > 0) errors.sort((a, b) => a - b);
    return { status: "corrected", data, errors };
  }

  /** A one-line summary. */
  toString(): string {
    return `CyclicReedSolomonCode: RS(${this.length},${this.dataSymbolCount}) over ${this.field}`;
  }

  /** The distinct erased symbols, numbered as in the decoder. */
  #readErasures(options: { erased?: Iterable<number> }): number[] {
    validateOptions(options, ["erased"]);
    const { erased = [] } = options, max = this.length - 1;
    const indices = new Set(toArray("erased", erased));
    return Array.from(indices, (i) => max - validateInteger("an erased index", i, { min: 0, max }));
  }

  #validateSymbols(name: string, symbols: ArrayLike<number>, count: number): void {
    if (!Array.isArray(symbols) && !ArrayBuffer.isView(symbols)) {
      throwTypeError(name, `an array or a typed array of ${count} symbols`, symbols);
    }
    if (symbols.length !== count) throwRangeError(`${name}.length`, `${count}`, symbols.length);
    const max = 2 ** this.field.degree - 1;
    if (symbols instanceof Uint8Array && max >= 255) return;
    for (let i = 0; i < count; i++) {
      const symbol = symbols[i];
      if (typeof symbol === "number" && (symbol & max) === symbol) continue;
      validateInteger(`${name}[${i}]`, symbol, { min: 0, max });
    }
  }
}
defineDisplay(CyclicReedSolomonCode.prototype, String);
