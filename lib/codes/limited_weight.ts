import { getCyclicModulus, getExponents } from "../algebra/polynomial.ts";
import {
  rejectExtraOptions,
  throwTypeError,
  toArray,
  validateInteger,
} from "../validation/arguments.ts";
import type { Collision, Corrector, Locator } from "../component/component.ts";
import { validateSyndrome } from "../component/component.ts";
import { BchCode } from "./bch.ts";
import { PolynomialCode } from "./polynomial_code.ts";

/**
 * Lemma 13's code for low-weight bursts. A BCH code, repeated with the locator's period, finds the
 * positions modulo that period, and the locator then finds the burst's location.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { bursts, findLocatorCode, LimitedWeightCode } from "@burstcodes/core/paper";
 *
 * const locator = findLocatorCode(bursts(7, { length: 100 }), { effort: "low" });
 * const code = new LimitedWeightCode(locator, 2);
 * assertEquals(code.locate(code.syndromeAt([40, 46])), [40, 46]);
 * ```
 */
export class LimitedWeightCode implements Corrector {
  /** The number of positions. */
  readonly length: number;
  /** The check bits of the BCH code, in the low bits of a syndrome, plus those of the locator. */
  readonly checkBits: number;
  /** The columns of the BCH code repeat after this shift. */
  readonly shiftPeriod: number;
  /** The code that finds the residues. */
  readonly bch: BchCode;
  /** The code that finds the location. */
  readonly locator: Locator;
  readonly #residues: PolynomialCode;

  /** Corrects the errors of `locator` that have weight at most `weight`. */
  constructor(locator: Locator, weight: number) {
    rejectExtraOptions(arguments, 2);
    if (typeof locator?.locate !== "function" || !locator.period) {
      throwTypeError("locator", "a locator, such as findLocatorCode returns", locator);
    }
    validateInteger("weight", weight);
    this.locator = locator;
    this.bch = new BchCode({ length: locator.period, errors: Math.min(weight, locator.period) });
    this.length = locator.length;
    this.checkBits = this.bch.checkBits + locator.checkBits;
    this.shiftPeriod = locator.period;
    this.#residues = new PolynomialCode(getCyclicModulus(locator.period), locator.length);
  }

  /** The syndrome of the word with set bits at `positions`. */
  syndromeAt(positions: readonly number[]): bigint {
    positions = toArray("positions", positions);
    const locatorSyndrome = this.locator.syndromeAt(positions);
    return this.#joinSyndromes(positions.map((k) => k % this.locator.period), locatorSyndrome);
  }

  /** The syndrome of a word packed most significant bit first. */
  syndrome(word: Uint8Array): bigint {
    const residues = getExponents(this.#residues.syndrome(word));
    return this.#joinSyndromes(residues, this.locator.syndrome(word));
  }

  /** The error positions for `syndrome`. */
  locate(syndrome: bigint): number[] | undefined {
    rejectExtraOptions(arguments, 1);
    validateSyndrome(syndrome, this.checkBits);
    const { checkBits } = this.bch;
    const residues = this.bch.locate(BigInt.asUintN(checkBits, syndrome));
    return residues && this.locator.locate(syndrome >> BigInt(checkBits), residues);
  }

  /** The BCH code distinguishes errors with different residues, so only the locator can fail. */
  findCollision(): Collision | undefined {
    return this.locator.findCollision();
  }

  #joinSyndromes(residues: readonly number[], locatorSyndrome: bigint): bigint {
    return this.bch.syndromeAt(residues) | locatorSyndrome << BigInt(this.bch.checkBits);
  }
}
