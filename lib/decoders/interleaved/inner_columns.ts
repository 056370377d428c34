/** The columns of the inner code of an interleaved cyclic code, for `CollaborativeDecoder`. */
import type { Modulus } from "../../algebra/modulus.ts";
import { Random } from "../../algebra/random.ts";
import { Span } from "../../algebra/span.ts";
import { type BitVector, dot, getSetBits } from "../../algebra/bit_vector.ts";
import { iterateRanges, type Range } from "../../algebra/ranges.ts";

/** The cache capacity, in position sets. It exceeds what one page needs. */
const MAX_CACHED_SETS = 1024;

/** A linear map to 32 bits that is zero on a span, and nonzero elsewhere with high probability. */
export interface LinearHash {
  readonly columnHashes: Int32Array;
  hashVector(vector: BitVector): number;
}

/** Position p has the column x^(p + rows − length) modulo the generator. */
export class InnerColumns {
  readonly rows: number;
  readonly length: number;
  readonly #modulus: Modulus;
  readonly #columns = new Map<number, BitVector>();
  /** The dual basis of the columns of each position set, shifted to start at x^0. */
  readonly #checks = new Map<string, BitVector[]>();

  constructor(modulus: Modulus, length: number) {
    this.rows = modulus.degree;
    this.length = length;
    this.#modulus = modulus;
  }

  /** The caller must not mutate the result. */
  getColumn(p: number): BitVector {
    let column = this.#columns.get(p);
    if (!column) this.#columns.set(p, column = this.#modulus.power(p + this.rows - this.length));
    return column;
  }

  /**
   * Whether each of `vectors` is a sum of the columns in the ascending `ranges`. A translation
   * multiplies the columns by a power of x, so all translates share one elimination.
   */
  isInSpan(ranges: readonly Range[], vectors: readonly BitVector[]): boolean {
    const [[origin]] = ranges;
    const key = ranges.map(([from, to]) => `${from - origin}-${to - origin}`).join();
    if (!this.#checks.has(key)) {
      if (this.#checks.size === MAX_CACHED_SETS) this.#checks.clear();
      const exponents = Array.from(iterateRanges(ranges), (p) => p - origin);
      this.#checks.set(key, Span.from(this.#modulus.powers(exponents), this.rows).getDualBasis());
    }
    return vectors.every((vector) => {
      const shifted = this.#modulus.shift(vector.slice(), this.length - this.rows - origin);
      return this.#checks.get(key)!.every((check) => dot(check, shifted) === 0);
    });
  }

  /** A hash that is zero on `span`. It costs one XOR per column and generator term. */
  createHashModulo(span: Span): LinearHash {
    const [{ rows, length }, { terms }] = [this, this.#modulus];
    const random = new Random(0);
    const unitHashes = new Int32Array(rows);
    span.getDualBasis().forEach((check, i) => {
      const bits = i < 32 ? 1 << i : random.word();
      for (const t of getSetBits(check)) unitHashes[t] ^= bits;
    });
    // The last columns are the unit vectors. As g(x) = 0, each other one is a sum of later ones.
    const columnHashes = new Int32Array(length);
    columnHashes.set(unitHashes.subarray(Math.max(0, rows - length)), Math.max(0, length - rows));
    for (let p = length - rows - 1; p >= 0; p--) {
      for (let i = 1; i < terms.length; i++) columnHashes[p] ^= columnHashes[p + terms[i]];
    }
    const hashVector = (vector: BitVector): number =>
      getSetBits(vector).reduce((sum, t) => sum ^ unitHashes[t], 0);
    return { columnHashes, hashVector };
  }
}
