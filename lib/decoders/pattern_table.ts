/**
 * The certificate and the decoder for a short list of patterns, by baby steps and giant steps: a
 * table holds each pattern at its first m shifts, and a probe moves m positions at a time. Both
 * cost about `patterns * sqrt(length)`.
 */
import { range, sortAscending } from "../algebra/integers.ts";
import { LinearMap } from "../algebra/linear_map.ts";
import type { Modulus } from "../algebra/modulus.ts";
import { type BitVector, getBit } from "../algebra/bit_vector.ts";
import { createSingleStep, type Decoder, type Finding } from "../component/component.ts";
import type { CertificateCost, CertificateResult, Collision } from "../component/component.ts";
import type { PatternErrors } from "../error_models/error_sets.ts";

const MAX_TABLE_ENTRIES = 1 << 21;

/** Fewer than the square root of `length`, since most candidates fail early. */
function countBabySteps(patternCount: number, length: number): number {
  return Math.max(1, Math.floor(Math.min(Math.sqrt(length) / 2, MAX_TABLE_ENTRIES / patternCount)));
}

/** One probe per step, costlier once the table exceeds the cache. The factors are measured. */
export function estimatePatternCost(
  patternCount: number,
  { length, degree }: { length: number; degree: number },
): CertificateCost {
  const stepCount = countBabySteps(patternCount, length);
  const wordCount = 1 + (degree >> 5);
  const entryCount = patternCount * stepCount;
  const probeCost = (entryCount > 1 << 18 ? 75 : entryCount > 1 << 17 ? 30 : 14) +
    3 * wordCount * (1 + wordCount);
  return {
    setup: 30000 + entryCount * probeCost,
    scan: patternCount * Math.ceil(length / stepCount) * probeCost,
  };
}

type Multiplier = (values: BitVector, offset: number) => void;

/** Multiplication by a fixed power of x, a byte at a time, on vectors inside a flat array. */
function createMultiplier(modulus: Modulus, exponent: number): Multiplier {
  const images = modulus.powers(range(modulus.degree).map((k) => k + exponent));
  const map = new LinearMap(images, modulus.wordCount);
  return (values, offset) => {
    const product = map.apply(values, offset);
    for (let i = 0; i < product.length; i++) values[offset + i] = product[i];
  };
}

const positionCache = new WeakMap<object, { positions: number[]; indices: number[][] }>();

/** The concatenated syndromes of all patterns. */
function computeSyndromes(modulus: Modulus, { patterns }: PatternErrors): BitVector {
  const cached = positionCache.getOrInsertComputed(patterns, () => {
    const positions = sortAscending(new Set(patterns.flat()));
    const indexByPosition = new Map(positions.map((k, i) => [k, i]));
    const indices = patterns.map((pattern) => pattern.map((k) => indexByPosition.get(k)!));
    return { positions, indices };
  });
  const { wordCount } = modulus;
  const columns = modulus.powers(cached.positions);
  const syndromes = new Int32Array(patterns.length * wordCount);
  cached.indices.forEach((indices, p) => {
    for (const k of indices) {
      for (let i = 0; i < wordCount; i++) syndromes[p * wordCount + i] ^= columns[k][i];
    }
  });
  return syndromes;
}

export class PatternTable implements Decoder {
  readonly #modulus: Modulus;
  readonly #errors: PatternErrors;
  readonly #stepCount: number;
  /** Entry `shift * patterns.length + p` is the syndrome of pattern p at that shift. */
  readonly #values: BitVector;
  /** Open addressing: an entry's index plus one, or 0 for a free slot. */
  readonly #slots: Int32Array;
  readonly #hashShift: number;
  /** A bit filter with two bits per slot, indexed by the hash. It fits in the cache. */
  readonly #filter: Int32Array;
  /** A collision among the entries, which stops the table from being filled. */
  readonly #collision?: Collision;
  #stepBackward?: Multiplier;

  constructor(modulus: Modulus, errors: PatternErrors) {
    const patternCount = errors.patterns.length;
    this.#modulus = modulus;
    this.#errors = errors;
    this.#stepCount = countBabySteps(patternCount, errors.length);
    this.#values = new Int32Array(patternCount * this.#stepCount * modulus.wordCount);
    this.#hashShift = Math.clz32(4 * patternCount * this.#stepCount - 1);
    this.#slots = new Int32Array(2 ** (32 - this.#hashShift));
    this.#filter = new Int32Array(Math.ceil(this.#slots.length / 16));
    this.#collision = this.#fillTable();
  }

  /** Decides whether all translates of all patterns have distinct syndromes. */
  certify(): CertificateResult {
    const collision = this.#collision;
    if (collision) return { collision: () => collision, progress: 0 };
    const { patterns, length } = this.#errors;
    const { wordCount } = this.#modulus;
    const probes = this.#values.slice(0, patterns.length * wordCount);
    const stepForward = createMultiplier(this.#modulus, this.#stepCount);
    for (let shift = this.#stepCount; shift < length + this.#stepCount; shift += this.#stepCount) {
      for (let p = 0; p < patterns.length; p++) {
        stepForward(probes, p * wordCount);
        if (!getBit(this.#filter, this.#computeHash(probes, p * wordCount))) continue;
        for (let slot = this.#findSlot(probes, p * wordCount); this.#slots[slot];) {
          const shifted = patterns[p].map((k) => k + shift);
          const collision = this.#translateCollision(this.#readSlot(slot), shifted);
          if (collision) return { collision: () => collision, progress: shift / length };
          slot = this.#findSlot(probes, p * wordCount, slot + 1);
        }
      }
    }
    return { progress: 1 };
  }

  locate(syndrome: bigint): number[] | undefined {
    const { length } = this.#errors;
    const probe = this.#modulus.pack(syndrome);
    this.#stepBackward ??= createMultiplier(this.#modulus, -this.#stepCount);
    for (let shift = 0; shift < length; shift += this.#stepCount, this.#stepBackward(probe, 0)) {
      let slot = this.#findSlot(probe, 0);
      for (; this.#slots[slot]; slot = this.#findSlot(probe, 0, slot + 1)) {
        const error = this.#readSlot(slot).map((k) => k + shift);
        if (error.at(-1)! < length) return error;
      }
    }
    return undefined;
  }

  explain(syndrome: bigint): Finding[] {
    return createSingleStep("the pattern table", this.locate(syndrome));
  }

  #fillTable(): Collision | undefined {
    const { patterns } = this.#errors;
    const { wordCount } = this.#modulus;
    const values = this.#values;
    values.set(computeSyndromes(this.#modulus, this.#errors));
    const zeroIndex = patterns.findIndex((_, p) => {
      for (let i = 0; i < wordCount; i++) if (values[p * wordCount + i] !== 0) return false;
      return true;
    });
    if (zeroIndex >= 0) return [[...patterns[zeroIndex]], []];

    const value = new Int32Array(wordCount);
    for (let entry = 0; entry < patterns.length * this.#stepCount; entry++) {
      const offset = entry * wordCount;
      if (entry >= patterns.length) {
        for (let i = 0; i < wordCount; i++) {
          value[i] = values[offset - patterns.length * wordCount + i];
        }
        this.#modulus.shiftUp(value);
        for (let i = 0; i < wordCount; i++) values[offset + i] = value[i];
      }
      let slot = this.#findSlot(values, offset);
      for (; this.#slots[slot]; slot = this.#findSlot(values, offset, slot + 1)) {
        const collision = this.#translateCollision(this.#readSlot(slot), this.#getPositions(entry));
        if (collision) return collision;
      }
      this.#slots[slot] = entry + 1;
      const hash = this.#computeHash(values, offset);
      this.#filter[hash >> 5] |= 1 << hash;
    }
    return undefined;
  }

  /** An index into `#filter`; half of it is the home slot. */
  #computeHash(vectors: BitVector, offset: number): number {
    let hash = 0;
    for (let i = 0; i < this.#modulus.wordCount; i++) {
      hash = Math.imul(hash ^ vectors[offset + i], 0x9e3779b1);
    }
    return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> (this.#hashShift - 1);
  }

  /** The next slot that is free or holds the vector at `offset`: from `slot`, or from its hash. */
  #findSlot(vectors: BitVector, offset: number, slot = -1): number {
    const { wordCount } = this.#modulus;
    const slots = this.#slots;
    if (slot < 0) slot = this.#computeHash(vectors, offset) >> 1;
    for (;; slot++) {
      slot &= slots.length - 1;
      if (slots[slot] === 0) return slot;
      const entryOffset = (slots[slot] - 1) * wordCount;
      let i = 0;
      while (i < wordCount && this.#values[entryOffset + i] === vectors[offset + i]) i++;
      if (i === wordCount) return slot;
    }
  }

  #readSlot(slot: number): number[] {
    return this.#getPositions(this.#slots[slot] - 1);
  }

  #getPositions(entry: number): number[] {
    const { patterns } = this.#errors;
    const shift = Math.floor(entry / patterns.length);
    return patterns[entry % patterns.length].map((k) => k + shift);
  }

  /** Translates `a` and `b` together to the start of the word, if both then fit in it. */
  #translateCollision(a: number[], b: number[]): Collision | undefined {
    const origin = Math.min(a[0], b[0]);
    if (Math.max(a.at(-1)!, b.at(-1)!) - origin >= this.#errors.length) return undefined;
    return [a.map((k) => k - origin), b.map((k) => k - origin)];
  }
}
