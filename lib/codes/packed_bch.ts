import { type BitVector, countWords, getHighestSetBit } from "../algebra/bit_vector.ts";
import { getSetBits, popcount, writeBitVector } from "../algebra/bit_vector.ts";
import type { Field } from "../algebra/field_types.ts";
import { Modulus } from "../algebra/modulus.ts";
import { getIntegerField } from "../algebra/table_field.ts";
import { PowerPoints } from "../decoders/evaluation_points.ts";
import { BinaryPowerSums } from "../decoders/power_sums.ts";
import { ReedSolomonDecoder } from "../decoders/reed_solomon_decoder.ts";
import { Divider } from "../kernels/divider.ts";

/** All columns are tabulated if they fit in this many words, as those of a disk sector do. */
const MAX_TABLE_WORDS = 2 ** 18;

export interface BchParameters {
  readonly field: Field;
  readonly generator: bigint;
  readonly length: number;
  /** The minimal polynomials of α, α³, …, α^(2t - 1). */
  readonly minimalPolynomials: readonly number[];
}

/** The operations of a `BchCode` on syndromes in 32-bit words, without argument validation. */
export class PackedBchCode {
  readonly #parameters: BchParameters;
  readonly #modulus: Modulus;
  readonly #syndrome: BitVector;
  readonly #sum: BitVector;
  #divider?: Divider;
  #columns?: BitVector;
  #powerSums?: BinaryPowerSums;
  #decoder?: ReedSolomonDecoder<number>;

  constructor(parameters: BchParameters) {
    this.#parameters = parameters;
    this.#modulus = new Modulus(parameters.generator);
    this.#syndrome = new Int32Array(countWords(this.#modulus.degree));
    this.#sum = this.#syndrome.slice();
  }

  /** Converts `syndrome` into a vector that the next call of this or `computeSyndrome` overwrites. */
  pack(syndrome: bigint): BitVector {
    return writeBitVector(syndrome, this.#syndrome);
  }

  computeSyndrome(word: Uint8Array): BitVector {
    this.#divider ??= new Divider(this.#modulus, word.length);
    const remainder = this.#divider.computeRemainder(word), syndrome = this.#syndrome;
    for (let i = 0; i < syndrome.length; i++) syndrome[i] = remainder[i];
    return syndrome;
  }

  /** The sum of the columns of `positions`, in a vector that the next call overwrites. */
  sumColumns(positions: readonly number[]): BitVector {
    const modulus = this.#modulus, { wordCount } = modulus, { length } = this.#parameters;
    const sum = this.#sum;
    if (length * wordCount > MAX_TABLE_WORDS) return writeBitVector(modulus.sum(positions), sum);
    const columns = this.#columns ??= modulus.tabulatePowers(length);
    for (let i = 0; i < sum.length; i++) sum[i] = 0;
    for (let k = 0; k < positions.length; k++) {
      const start = positions[k] * wordCount;
      for (let i = 0; i < sum.length; i++) sum[i] ^= columns[start + i | 0];
    }
    return sum;
  }

  /** The error positions, ascending. */
  locate(syndrome: BitVector): number[] | undefined {
    const { field, length, minimalPolynomials } = this.#parameters;
    let weight = 0;
    for (let i = 0; i < syndrome.length; i++) weight += popcount(syndrome[i]);
    // A syndrome of weight at most t is the error itself; with few data bits this always holds.
    if (weight <= minimalPolynomials.length && getHighestSetBit(syndrome) < length) {
      return getSetBits(syndrome);
    }
    this.#powerSums ??= new BinaryPowerSums(getIntegerField(field), minimalPolynomials);
    this.#decoder ??= new ReedSolomonDecoder(new PowerPoints(getIntegerField(field), length));
    // A locator of degree at most t whose roots are all positions matches the 2t power sums.
    return this.#decoder.locate(this.#powerSums.compute(syndrome, this.#modulus.degree), 2);
  }
}
