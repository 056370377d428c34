/** The arithmetic of the algebraic decoders: GF(2^m) on 32-bit integers, without validation. */
import type { Field } from "./field_types.ts";
import type { Vector, VectorField } from "./field_vectors.ts";
import { Int32Field } from "./int32_field.ts";
import { getProductTables, MAX_TABLE_SIZE, type ProductTables } from "./logarithms.ts";

/** An operand of many products is prepared once: as its logarithm, if the field has tables. */
export interface IntegerField extends VectorField<number> {
  prepare(a: number): number;
  /** Requires `base` ≠ 0 and 0 ≤ `exponent` ≤ 2^m. */
  power(base: number, exponent: number): number;
  /** `convolve` of prepared operands, over `start` ≤ i < `end`. The result is not prepared. */
  convolvePrepared(
    a: Int32Array,
    b: Int32Array,
    offset: number,
    end: number,
    start: number,
  ): number;
}

/** GF(2^m) for m ≤ 16 by logarithm tables. A product has no branch, even for a zero operand. */
export class TableField implements IntegerField {
  readonly zero = 0;
  readonly one = 1;
  readonly degree: number;
  readonly modulus: bigint;
  readonly tables: ProductTables;
  readonly #logarithms: Int32Array;
  readonly #powers: Uint16Array;

  constructor(field: Int32Field) {
    const { logarithms, powers } = this.tables = getProductTables(field);
    this.degree = field.degree;
    this.modulus = field.modulus;
    this.#logarithms = logarithms;
    this.#powers = powers;
  }

  add(a: number, b: number): number {
    return a ^ b;
  }

  multiply(a: number, b: number): number {
    return this.#powers[this.#logarithms[a] + this.#logarithms[b]];
  }

  inverse(a: number): number {
    return this.#powers[this.#logarithms.length - 1 - this.#logarithms[a]];
  }

  power(base: number, exponent: number): number {
    const product = Math.imul(this.#logarithms[base], exponent) >>> 0, m = this.degree;
    // 2^m is 1 modulo the order, and `#powers` holds two periods.
    return this.#powers[(product & (1 << m) - 1) + (product >>> m)];
  }

  element(bits: number | bigint): number {
    return Number(bits);
  }

  zeros(length: number): Int32Array {
    return new Int32Array(length);
  }

  prepare(a: number): number {
    return this.#logarithms[a];
  }

  addScaled(
    target: Vector<number>,
    offset: number,
    source: Vector<number>,
    count: number,
    factor: number,
  ): void {
    const logarithms = this.#logarithms, powers = this.#powers, shift = logarithms[factor];
    for (let i = 0; i < count; i++) {
      target[offset + i | 0] ^= powers[logarithms[source[i]] + shift | 0];
    }
  }

  convolve(a: Vector<number>, b: Vector<number>, offset: number, count: number): number {
    const logarithms = this.#logarithms, powers = this.#powers;
    let total = 0;
    for (let i = 0; i < count; i++) {
      total ^= powers[logarithms[a[i]] + logarithms[b[offset - i | 0]] | 0];
    }
    return total;
  }

  convolvePrepared(
    a: Int32Array,
    b: Int32Array,
    offset: number,
    end: number,
    start: number,
  ): number {
    const powers = this.#powers;
    let total = 0;
    for (let i = start; i < end; i++) total ^= powers[a[i] + b[offset - i | 0] | 0];
    return total;
  }
}

const integerFields = new WeakMap<Field, IntegerField>();

/** The fastest arithmetic for a binary `field` on numbers. Above 2^16 elements it has no tables. */
export function getIntegerField(field: Field): IntegerField {
  return integerFields.getOrInsertComputed(field, ({ degree, modulus }) => {
    const cached = Int32Field.fromDegree(degree);
    const untabulated = cached.modulus === modulus ? cached : new Int32Field(degree, modulus);
    return 2 ** degree <= MAX_TABLE_SIZE ? new TableField(untabulated) : untabulated;
  });
}
