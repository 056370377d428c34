import { type Element, type Field, unpackSymbols, validateBinaryField } from "../algebra/field.ts";
import { range } from "../algebra/integers.ts";
import { toVectorField, type VectorField } from "../algebra/field_vectors.ts";
import { getIntegerField } from "../algebra/table_field.ts";
import { rejectExtraOptions, validateInteger, validateOptions } from "../validation/arguments.ts";
import { type Corrector, validateSyndrome } from "../component/component.ts";
import { EvaluationPoints } from "../decoders/evaluation_points.ts";
import { ReedSolomonDecoder } from "../decoders/reed_solomon_decoder.ts";
import { SymbolCode } from "./symbol_code.ts";

/**
 * A Reed-Solomon code over GF(q) that corrects t symbol errors with 2t check symbols, extended to
 * up to q + 1 symbols. Symbol i has the column (1, a, ..., a^(2t-1)) for the element a with binary
 * representation i, and symbol q has (0, ..., 0, 1), the point at infinity.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { galoisField, ReedSolomonCode } from "@burstcodes/core/paper";
 *
 * const code = new ReedSolomonCode(galoisField(3), { symbols: 9, errors: 3 });
 * const word = code.encode([5, 1, 7]);
 * assertEquals(code.correct(word.with(0, word[0] ^ 6).with(8, 2)), word);
 * ```
 */
export class ReedSolomonCode<T extends Element = number> extends SymbolCode<T>
  implements Corrector {
  readonly #decoder: ReedSolomonDecoder<T>;
  readonly #finiteCount: number;
  readonly #columns: T[][] = [];

  /** A code of `symbols` symbols that corrects `errors` of them. */
  constructor(field: Field<T>, options: { symbols: number; errors: number }) {
    const q = 2 ** validateBinaryField(field).degree;
    validateOptions(options, ["symbols", "errors"]);
    const { symbols, errors } = options;
    validateInteger(`the length of a Reed-Solomon code over GF(${q})`, symbols, { max: q + 1 });
    validateInteger(`the number of errors in ${symbols} symbols`, errors, { max: symbols >> 1 });
    super(field, { symbols, checkSymbols: 2 * errors });
    const arithmetic: VectorField<Element> = field.one === 1
      ? getIntegerField(field as Field<Element> as Field)
      : toVectorField(field);
    this.#decoder = new ReedSolomonDecoder(
      new EvaluationPoints(arithmetic as VectorField<T>, symbols),
    );
    this.#finiteCount = Math.min(symbols, q);
  }

  /** The column of symbol `index` in the parity-check matrix over the field. */
  column(index: number): readonly T[] {
    const { field, checkSymbols } = this;
    if (this.validateIndex(index) >= this.#finiteCount) {
      return unpackSymbols(field, 0n, checkSymbols).with(-1, field.one);
    }
    let power = field.one;
    return this.#columns[index] ??= range(checkSymbols).map((j) =>
      j === 0 ? power : power = field.multiply(power, field.element(index))
    );
  }

  /** The error positions in bits, by the Berlekamp-Massey algorithm and Forney's formula. */
  locate(syndrome: bigint): number[] | undefined {
    rejectExtraOptions(arguments, 1);
    validateSyndrome(syndrome, this.checkBits);
    const sums = unpackSymbols(this.field, syndrome, this.checkSymbols);
    const error = this.#decoder.decode(sums, this.checkSymbols / 2);
    return error && this.positionsOf(error);
  }

  /** The codeword within t symbols of `word`, if there is one. */
  correct(word: readonly T[]): T[] | undefined {
    rejectExtraOptions(arguments, 1);
    const positions = this.locate(this.computeSymbolSyndrome(word));
    if (!positions) return undefined;
    const error = this.symbolsAt(positions);
    return Array.from(word, (symbol, i) => this.field.add(symbol, error.get(i) ?? this.field.zero));
  }

  /** Always `undefined`: the points are distinct, so any 2t columns form a Vandermonde matrix. */
  findCollision(): undefined {
    return undefined;
  }

  /** A one-line summary. */
  override toString(): string {
    return `a Reed-Solomon code of ${super.toString()}, that corrects ${this.checkSymbols / 2}`;
  }
}
