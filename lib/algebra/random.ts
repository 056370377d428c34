import { throwTypeError, toArray, validateInteger } from "../validation/arguments.ts";
import { defineDisplay } from "../display/media_bundle.ts";
import { countWords, fromBitVector } from "./bit_vector.ts";

const MAX_BITS = 2 ** 28;
const MAX_BYTES = 2 ** 32;

function mixBits(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/**
 * A seeded pseudorandom number generator: a seed gives the same sequence on every platform.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Random } from "@burstcodes/core";
 *
 * const roll = new Random(7).below(6);
 * assertEquals(new Random(7).below(6), roll);
 * ```
 */
export class Random {
  #counter = 0;
  #key = 0;

  /** The numbers in `stream` select one of many independent sequences for `seed`. */
  constructor(seed: number, ...stream: number[]) {
    validateInteger("seed", seed, { min: 0 });
    if (!stream.every(Number.isFinite)) throwTypeError("stream", "finite numbers", stream);
    for (const part of [seed | 0, Math.floor(seed / 2 ** 32), ...stream]) {
      this.#counter = mixBits(this.#counter + part + 0x9e3779b9);
      this.#key = mixBits(this.#key + 0x7f4a7c15) ^ this.#counter;
    }
  }

  /** A random unsigned 32-bit integer. */
  word(): number {
    this.#counter = (this.#counter + 0x9e3779b9) | 0;
    return mixBits(mixBits(this.#counter) + this.#key) >>> 0;
  }

  /** A number in [0, 1). */
  fraction(): number {
    return (this.word() * 2 ** 21 + (this.word() >>> 11)) / 2 ** 53;
  }

  /** An integer from 0 to `limit - 1`. */
  below(limit: number): number {
    if (!(Number.isFinite(limit) && limit >= 0)) validateInteger("limit", limit);
    return Math.floor(this.fraction() * limit);
  }

  /** `count` random bits. */
  bits(count: number): bigint {
    validateInteger("count", count, { min: 0, max: MAX_BITS });
    const words = new Int32Array(countWords(count));
    for (let i = words.length - 1; i >= 0; i--) words[i] = this.word();
    return BigInt.asUintN(count, fromBitVector(words));
  }

  /** `count` random bytes. */
  bytes(count: number): Uint8Array {
    const bytes = new Uint8Array(validateInteger("count", count, { min: 0, max: MAX_BYTES }));
    for (let i = 0; i < count; i++) bytes[i] = this.word();
    return bytes;
  }

  /** Samples `count` of `items` without replacement, in random order. */
  sample<T>(items: Iterable<T>, count: number): T[] {
    const pool = [...typeof items === "string" ? items as Iterable<T> : toArray("items", items)];
    if (count !== Infinity) validateInteger("count", count, { min: 0 });
    for (let i = 0; i < Math.min(count, pool.length); i++) {
      const j = i + this.below(pool.length - i);
      [pool[i], pool[j]] = [pool[j], pool[i]];
    }
    return pool.slice(0, count);
  }
}

defineDisplay(Random.prototype, () => "a seeded source of random numbers");
