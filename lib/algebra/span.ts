import { type BitVector, countWords, dot, flipBit, getSetBits, toBitVector } from "./bit_vector.ts";

/**
 * A subspace of GF(2)^bitCount, built by incremental Gaussian elimination on packed words. Its basis
 * is the vectors that `add` accepted, indexed from 0 in insertion order.
 */
export class Span {
  readonly #bitCount: number;
  readonly #wordCount: number;
  /** By leading bit: a vector of the span, then as many words with its coordinates in the basis. */
  readonly #rows: (BitVector | undefined)[];
  readonly #scratch: BitVector;
  rank = 0;

  constructor(bitCount: number) {
    this.#bitCount = bitCount;
    this.#wordCount = countWords(bitCount);
    this.#rows = new Array(32 * this.#wordCount);
    this.#scratch = new Int32Array(2 * this.#wordCount);
  }

  static from(vectors: Iterable<BitVector | bigint>, bitCount: number): Span {
    const span = new Span(bitCount);
    for (const vector of vectors) if (span.rank < bitCount) span.add(vector);
    return span;
  }

  /** Adds `vector` to the basis and returns true, unless it is in the span. */
  add(vector: BitVector | bigint): boolean {
    const source = this.#pack(vector);
    // Most vectors are dependent, so the first pass does not track coordinates.
    if (this.#reduce(source, false) < 0) return false;
    const leadingBit = this.#reduce(source, true);
    const row = this.#scratch.slice();
    flipBit(row, 32 * this.#wordCount + this.rank++);
    this.#rows[leadingBit] = row;
    return true;
  }

  /** The indices of the basis vectors that sum to `vector`, if it is in the span. */
  express(vector: BitVector | bigint): number[] | undefined {
    return this.#reduce(this.#pack(vector), true) < 0
      ? getSetBits(this.#scratch.subarray(this.#wordCount))
      : undefined;
  }

  /** A basis of the vectors orthogonal to the span. */
  getDualBasis(): BitVector[] {
    const basis: BitVector[] = [];
    for (let freeBit = 0; freeBit < this.#bitCount; freeBit++) {
      if (this.#rows[freeBit]) continue;
      const vector = new Int32Array(this.#wordCount);
      flipBit(vector, freeBit);
      for (let bit = freeBit + 1; bit < this.#bitCount; bit++) {
        const row = this.#rows[bit];
        if (row && dot(vector, row)) flipBit(vector, bit);
      }
      basis.push(vector);
    }
    return basis;
  }

  #pack(vector: BitVector | bigint): BitVector {
    return typeof vector === "bigint" ? toBitVector(vector, this.#wordCount) : vector;
  }

  /** Reduces `source` into `#scratch`. Returns the remainder's leading bit, or -1 if it is zero. */
  #reduce(source: BitVector, tracksCoordinates: boolean): number {
    const wordCount = this.#wordCount;
    const scratch = this.#scratch;
    for (let i = 0; i < wordCount; i++) {
      scratch[i] = source[i];
      scratch[wordCount + i] = 0;
    }
    const end = tracksCoordinates ? wordCount + countWords(this.rank) : wordCount;
    for (let i = wordCount - 1; i >= 0; i--) {
      while (scratch[i] !== 0) {
        const leadingBit = 32 * i + 31 - Math.clz32(scratch[i]);
        const row = this.#rows[leadingBit];
        if (!row) return leadingBit;
        for (let k = 0; k <= i; k++) scratch[k] ^= row[k];
        for (let k = wordCount; k < end; k++) scratch[k] ^= row[k];
      }
    }
    return -1;
  }
}

/** A `Span` of 32-bit vectors. `add` does not allocate. */
export class Int32Span {
  /** By leading zero count: a vector of the span, and its coordinates in the basis. */
  readonly #rows: BitVector = new Int32Array(32);
  readonly #coordinates: BitVector = new Int32Array(32);
  #rank = 0;

  /** Adds `vector` to the basis and returns true, unless it is in the span. */
  add(vector: number): boolean {
    for (let coordinates = 1 << this.#rank; vector !== 0;) {
      const index = Math.clz32(vector);
      if (this.#rows[index] === 0) {
        this.#rows[index] = vector;
        this.#coordinates[index] = coordinates;
        this.#rank++;
        return true;
      }
      vector ^= this.#rows[index];
      coordinates ^= this.#coordinates[index];
    }
    return false;
  }

  /** The bit mask of the basis vectors that sum to `vector`, if it is in the span. */
  express(vector: number): number | undefined {
    let coordinates = 0;
    while (vector !== 0) {
      const index = Math.clz32(vector);
      if (this.#rows[index] === 0) return undefined;
      vector ^= this.#rows[index];
      coordinates ^= this.#coordinates[index];
    }
    return coordinates;
  }
}

/** The indices of a subset of `vectors` that sums to zero, or `undefined` if there is none. */
export function findDependency(
  vectors: readonly (BitVector | bigint)[],
  bitCount: number,
): number[] | undefined {
  const span = new Span(bitCount);
  const index = vectors.findIndex((vector) => !span.add(vector));
  return index < 0 ? undefined : [...span.express(vectors[index])!, index];
}
