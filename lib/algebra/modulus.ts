import { sortAscending } from "./integers.ts";
import { degree, validateGenerator } from "./polynomial.ts";
import {
  type BitVector,
  countWords,
  flipBit,
  fromBitVector,
  getBit,
  getBits,
  getHighestSetBit,
  getSetBits,
  toBitVector,
} from "./bit_vector.ts";

/** Exponents are split into digits in this base, and x to the power of each digit is cached. */
const BASE = 1024;
/** Up to this exponent, repeated multiplication by x is faster than one full multiplication. */
const MAX_SHORT_SHIFT = 32;

/** Arithmetic on packed residues modulo a polynomial with constant term 1, so x is invertible. */
export class Modulus {
  readonly polynomial: bigint;
  readonly degree: number;
  /** The length of a residue in words, including the overflow bit of a shift. */
  readonly wordCount: number;
  /** The exponents of the modulus's terms, ascending. */
  readonly terms: readonly number[];
  readonly #packed: BitVector;
  readonly #result: BitVector;
  readonly #sum: BitVector;
  readonly #powers = new Map<number, BitVector>();
  readonly #shifted: BitVector;
  #lowPowers?: BitVector;
  #overflows?: BitVector;
  #multiples?: BitVector;

  constructor(polynomial: bigint) {
    this.polynomial = validateGenerator(polynomial);
    this.degree = degree(polynomial);
    this.wordCount = countWords(this.degree + 1);
    this.#packed = toBitVector(polynomial, this.wordCount);
    this.#result = new Int32Array(this.wordCount);
    this.#sum = new Int32Array(this.wordCount);
    this.#shifted = new Int32Array(this.wordCount);
    this.terms = getSetBits(this.#packed);
  }

  /** `value` must have a lower degree than the modulus. */
  pack(value: bigint): BitVector {
    return toBitVector(value, this.wordCount);
  }

  /** Multiplies `value` by x, in place. */
  shiftUp(value: BitVector): void {
    const packed = this.#packed;
    const overflow = this.degree > 0 ? -getBit(value, this.degree - 1) : 0;
    for (let i = 0, carry = 0; i < packed.length; i++) {
      const word = value[i];
      value[i] = ((word << 1) | carry) ^ (packed[i] & overflow);
      carry = word >>> 31;
    }
  }

  /** Divides `value` by x, in place. */
  shiftDown(value: BitVector): void {
    const packed = this.#packed;
    const oddMask = -(value[0] & 1);
    for (let i = packed.length - 1, carry = 0; i >= 0; i--) {
      const word = value[i] ^ (packed[i] & oddMask);
      value[i] = (word >>> 1) | carry;
      carry = word << 31;
    }
  }

  multiply(a: BitVector, b: BitVector): BitVector {
    return this.#multiplyShared(a, b).slice();
  }

  /** Multiplies into a shared buffer, which the next call overwrites. */
  #multiplyShared(a: BitVector, b: BitVector): BitVector {
    const { wordCount, degree } = this;
    if (wordCount <= 2) return this.#multiplyShort(a, b);
    // Horner's rule on the hexadecimal digits of b. A table reduces the digit that overflows.
    const result = this.#result.fill(0);
    const overflows = this.#overflows ??= this.#computeOverflows();
    const multiples = this.#computeMultiples(a, this.#multiples ??= new Int32Array(16 * wordCount));
    const topBit = degree - 4, lastWord = degree >> 5;
    for (let bit = getHighestSetBit(b) & ~3; bit >= 0; bit -= 4) {
      const overflow = getBits(result, topBit, 4);
      let overflowOffset = overflow * wordCount, offset = (b[bit >> 5] >>> bit & 15) * wordCount;
      for (let i = 0, carry = 0; i < wordCount; i++) {
        const word = result[i];
        result[i] = (word << 4 | carry) ^ overflows[overflowOffset++] ^ multiples[offset++];
        carry = word >>> 28;
      }
      result[lastWord] &= ~(-1 << degree);
    }
    return result;
  }

  #computeOverflows(): BitVector {
    const lowTerms = this.pack(this.polynomial ^ 1n << BigInt(this.degree));
    return this.#computeMultiples(lowTerms, new Int32Array(16 * this.wordCount));
  }

  /** Concatenates the products of `residue` and the 16 polynomials of degree below 4. */
  #computeMultiples(residue: BitVector, target: BitVector): BitVector {
    const { wordCount } = this;
    const shifted = this.#shifted;
    for (let i = 0; i < wordCount; i++) shifted[i] = residue[i];
    for (let length = wordCount; length < target.length; length *= 2, this.shiftUp(shifted)) {
      for (let index = 0; index < length;) {
        for (let i = 0; i < wordCount; i++, index++) {
          target[length + index] = target[index] ^ shifted[i];
        }
      }
    }
    return target;
  }

  /** Returns x^exponent in a new vector. `exponent` may be negative. */
  power(exponent: number): BitVector {
    // A power below the degree is its own residue.
    const start = exponent > 0 && exponent < this.degree ? exponent : 0;
    const value = new Int32Array(this.wordCount);
    if (this.degree > 0) flipBit(value, start);
    return this.shift(value, exponent - start);
  }

  /** Multiplies `value` by x^exponent in place, and returns it. */
  shift(value: BitVector, exponent: number): BitVector {
    for (let unit = BASE; exponent !== 0; unit *= BASE) {
      const digit = exponent % unit;
      exponent -= digit;
      if (Math.abs(digit) > MAX_SHORT_SHIFT) {
        const product = this.#multiplyShared(this.#getDigitPower(digit), value);
        for (let i = 0; i < product.length; i++) value[i] = product[i];
      } else if (digit > 0) { for (let k = digit; k > 0; k--) this.shiftUp(value); }
      else for (let k = digit; k < 0; k++) this.shiftDown(value);
    }
    return value;
  }

  /** Returns x^k for each k in `exponents`, which must be ascending. */
  powers(exponents: readonly number[]): BitVector[] {
    let value = this.power(0);
    return exponents.map((k, i) =>
      value = this.shift(value.slice(), k - (i ? exponents[i - 1] : 0))
    );
  }

  /** Sums x^k over `terms`, all ≥ 0: the lowest digit by table, the others by Horner's rule. */
  sum(terms: readonly number[]): bigint {
    const isSorted = terms.every((k, i) => i === 0 || k >= terms[i - 1]);
    const sorted = isSorted ? terms : sortAscending(terms);
    const { wordCount } = this;
    const sum = this.#sum, lowPowers = this.#lowPowers ??= this.tabulatePowers(BASE);
    for (let k = 0; k < wordCount; k++) sum[k] = 0;
    for (let i = sorted.length - 1; i >= 0; i--) {
      const digit = sorted[i] % BASE;
      for (let k = 0; k < wordCount; k++) sum[k] ^= lowPowers[digit * wordCount + k];
      this.shift(sum, sorted[i] - digit - (i ? sorted[i - 1] - sorted[i - 1] % BASE : 0));
    }
    return fromBitVector(sum);
  }

  /** Multiplies residues of at most two words, the size of most syndromes, in registers. */
  #multiplyShort(a: BitVector, b: BitVector): BitVector {
    const result = this.#result;
    const isLong = this.wordCount > 1;
    const a0 = a[0], a1 = isLong ? a[1] : 0;
    const g0 = this.#packed[0], g1 = isLong ? this.#packed[1] : 0;
    const topBit = this.degree - 1;
    let low = 0, high = 0;
    for (let bit = getHighestSetBit(b); bit >= 0; bit--) {
      const overflow = (topBit < 32 ? low : high) << ~topBit >> 31;
      const mask = b[bit >> 5] << ~bit >> 31;
      high = (high << 1 | low >>> 31) ^ (g1 & overflow) ^ (a1 & mask);
      low = (low << 1) ^ (g0 & overflow) ^ (a0 & mask);
    }
    result[0] = low;
    if (isLong) result[1] = high;
    return result;
  }

  /** Concatenates x^k for k < `count`. */
  tabulatePowers(count: number): BitVector {
    const powers = new Int32Array(count * this.wordCount);
    for (let k = 0, power = this.power(0); k < count; k++, this.shiftUp(power)) {
      for (let i = 0; i < power.length; i++) powers[k * power.length + i] = power[i];
    }
    return powers;
  }

  /** Returns the cached x^exponent, for an `exponent` with one nonzero digit. */
  #getDigitPower(exponent: number): BitVector {
    let value = this.#powers.get(exponent);
    if (value) return value;
    const magnitude = Math.abs(exponent);
    const lowBits = magnitude % MAX_SHORT_SHIFT || (magnitude & -magnitude) >>> 0;
    const partExponent = Math.sign(exponent) * (lowBits === magnitude ? magnitude / 2 : lowBits);
    value = magnitude <= MAX_SHORT_SHIFT
      ? this.power(exponent)
      : this.shift(this.#getDigitPower(exponent - partExponent).slice(), partExponent);
    this.#powers.set(exponent, value);
    return value;
  }
}
