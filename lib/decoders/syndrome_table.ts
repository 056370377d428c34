import { countWords, toBitVector } from "../algebra/bit_vector.ts";
import type { Collision, Decoder, Finding } from "../component/component.ts";
import { createSingleStep } from "../component/component.ts";

export interface ColumnReader {
  readonly rows: number;
  column(position: number): bigint;
}

function getHomeSlot(hash: number, slots: Int32Array): number {
  return Math.imul(hash, 0x9e3779b1) >>> Math.clz32(slots.length - 1) & ~1;
}

/**
 * A hash table from syndromes to errors: the decoder of a small code, and the proof of any code
 * whose errors can be enumerated. It holds millions of errors, in typed arrays.
 */
export class SyndromeTable implements Decoder {
  readonly #matrix: ColumnReader;
  /** Cached column hashes. The hash is linear, so an error's hash is their XOR. */
  readonly #hashes: number[] = [];
  /** Open addressing: pairs of a hash and the error's offset in `#pool`, which is never 0. */
  #slots = new Int32Array(256);
  #errorCount = 0;
  /** Each error's length, followed by its positions. */
  #pool = new Int32Array(256);
  #poolLength = 1;

  constructor(matrix: ColumnReader) {
    this.#matrix = matrix;
    this.add([]);
  }

  /** Inserts `errors` up to the first syndrome collision, and returns that collision. */
  addAll(errors: Iterable<readonly number[]>): Collision | undefined {
    for (const error of errors) {
      const match = this.add(error);
      if (match && String(match) !== String(error)) return [[...error], match];
    }
    return undefined;
  }

  /** Inserts `error`, or returns the earlier error with the same syndrome. */
  add(error: readonly number[]): number[] | undefined {
    if (3 * this.#errorCount >= this.#slots.length) this.#resizeSlots();
    const hash = this.#hashError(error);
    const slot = this.#findSlot(hash, error, 0n);
    if (this.#slots[slot + 1] > 0) return this.#readSlot(slot);
    this.#errorCount++;
    while (this.#poolLength + error.length >= this.#pool.length) {
      const resized = new Int32Array(2 * this.#pool.length);
      resized.set(this.#pool);
      this.#pool = resized;
    }
    this.#slots[slot] = hash;
    this.#slots[slot + 1] = this.#poolLength;
    this.#pool[this.#poolLength++] = error.length;
    for (const k of error) this.#pool[this.#poolLength++] = k;
    return undefined;
  }

  /** The first of `errors` that collides with a different error in the table, and that error. */
  findMiscorrected(errors: Iterable<readonly number[]>): Collision | undefined {
    for (const error of errors) {
      const match = this.#readSlot(this.#findSlot(this.#hashError(error), error, 0n));
      if (match && String(match) !== String(error)) return [[...error], match];
    }
    return undefined;
  }

  locate(syndrome: bigint): number[] | undefined {
    return this.#readSlot(this.#findSlot(this.#hashSyndrome(syndrome), [], syndrome));
  }

  explain(syndrome: bigint): Finding[] {
    return createSingleStep("the table of syndromes", this.locate(syndrome));
  }

  syndromeAt(positions: readonly number[]): bigint {
    if (this.#matrix.rows <= 32) return BigInt(this.#hashError(positions) >>> 0);
    return positions.reduce((sum, k) => sum ^ this.#matrix.column(k), 0n);
  }

  /** A syndrome of up to 32 bits is its own hash. A longer one is reduced by xorshift, a linear map. */
  #hashSyndrome(syndrome: bigint): number {
    if (this.#matrix.rows <= 32) return Number(syndrome) | 0;
    return toBitVector(syndrome, countWords(this.#matrix.rows)).reduce((hash, word) => {
      hash ^= hash << 13;
      hash ^= hash >>> 17;
      return hash ^ hash << 5 ^ word;
    });
  }

  #hashError(positions: readonly number[]): number {
    let hash = 0;
    for (const k of positions) {
      hash ^= this.#hashes[k] ??= this.#hashSyndrome(this.#matrix.column(k));
    }
    return hash;
  }

  /** The slot of the syndrome `syndromeAt(positions) ^ target`, or the free slot for it. */
  #findSlot(hash: number, positions: readonly number[], target: bigint): number {
    const slots = this.#slots;
    let slot = getHomeSlot(hash, slots);
    for (; slots[slot + 1] > 0; slot = slot + 2 & slots.length - 1) {
      if (slots[slot] !== hash) continue;
      if (this.#matrix.rows <= 32) break;
      if (this.syndromeAt([...positions, ...this.#readSlot(slot)!]) === target) break;
    }
    return slot;
  }

  #resizeSlots(): void {
    const oldSlots = this.#slots;
    const slots = this.#slots = new Int32Array(2 * oldSlots.length);
    for (let oldSlot = 0; oldSlot < oldSlots.length; oldSlot += 2) {
      if (oldSlots[oldSlot + 1] === 0) continue;
      let slot = getHomeSlot(oldSlots[oldSlot], slots);
      while (slots[slot + 1] > 0) slot = slot + 2 & slots.length - 1;
      slots[slot] = oldSlots[oldSlot];
      slots[slot + 1] = oldSlots[oldSlot + 1];
    }
  }

  #readSlot(slot: number): number[] | undefined {
    const offset = this.#slots[slot + 1];
    if (offset === 0) return undefined;
    const error: number[] = [];
    for (let i = 1; i <= this.#pool[offset]; i++) error.push(this.#pool[offset + i]);
    return error;
  }
}
