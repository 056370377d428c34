/**
 * Corrects runs of any length with the redundancy of a few random errors. A run with stride s from
 * position a to b is a polynomial r with r·(1 + x^s) = x^a + x^(b+s), which has weight 2.
 *
 * Multiply the sum of two errors by 1 + x^s for the stride of each run among them. The weight is at
 * most 4 for two runs of one stride, 8 for two strides, and 2 + 2w for a run and w random errors.
 * If the sum is a codeword, so is the product, which is zero in a BCH code of greater distance.
 */
import { range } from "../algebra/integers.ts";
import { multiply, remainder } from "../algebra/polynomial.ts";
import type { Corrector } from "../component/component.ts";
import { BchCode } from "./bch.ts";
import type { DistancePlan } from "./bch_bound.ts";
import { PolynomialCode } from "./polynomial_code.ts";

/** Either one run or up to `maxRandomErrors` random errors. */
export interface RunErrors {
  readonly length: number;
  /** The distances between adjacent positions of a run, descending. */
  readonly strides: readonly number[];
  readonly maxRunLength: number;
  readonly maxRandomErrors: number;
}

/** The required BCH code. It is longer than the word, since the products are. */
export function planRunCode({ length, strides, maxRandomErrors }: RunErrors): DistancePlan {
  const maxWeight = Math.max(strides.length > 1 ? 8 : 4, 2 + 2 * maxRandomErrors);
  return { length: length + strides[0] + (strides[1] ?? 0), distance: maxWeight + 1 };
}

export class RunCode extends PolynomialCode implements Corrector {
  readonly #errors: RunErrors;
  readonly #bch: BchCode;

  constructor(errors: RunErrors) {
    const { length, distance } = planRunCode(errors);
    const bch = new BchCode({ length, errors: Math.min(length, distance >> 1) });
    super(bch.generator, errors.length);
    this.#errors = errors;
    this.#bch = bch;
  }

  locate(syndrome: bigint): number[] | undefined {
    const { strides, maxRunLength, maxRandomErrors } = this.#errors;
    const randomErrors = this.#bch.locate(syndrome);
    if (randomErrors && randomErrors.length <= maxRandomErrors) return randomErrors;
    for (const stride of strides) {
      const shifted = remainder(multiply(syndrome, this.#bch.syndromeAt([stride])), this.generator);
      const ends = this.#bch.locate(syndrome ^ shifted);
      if (ends?.length !== 2 || ends[1] - stride >= this.length) continue;
      const runLength = (ends[1] - ends[0]) / stride;
      if (!Number.isInteger(runLength) || runLength > maxRunLength) continue;
      const run = range(runLength).map((k) => ends[0] + k * stride);
      if (this.syndromeAt(run) === syndrome) return run;
    }
    return undefined;
  }

  /** No collision exists, by the BCH bound. */
  findCollision(): undefined {
    return undefined;
  }
}
