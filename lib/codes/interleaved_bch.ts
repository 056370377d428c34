import { primitivePolynomial } from "../algebra/binary_ring.ts";
import { sortAscending } from "../algebra/integers.ts";
import { fromExponents, getExponents } from "../algebra/polynomial.ts";
import { countHammingCheckBits } from "../colorings/interleaving.ts";
import type { Collision, Corrector } from "../component/component.ts";
import { bursts } from "../error_models/error_sets.ts";
import { countBchCheckBits, createDistanceCode, type DistancePlan } from "./bch_bound.ts";
import { BurstCode, PolynomialCode } from "./polynomial_code.ts";

/** `classes` subcodes, one per residue of the position, each with minimum distance `distance`. */
export interface InterleavedPlan extends DistancePlan {
  readonly classes: number;
}

export const HAMMING_DISTANCE = 3;

/** The degree of the generator. */
export function countInterleavedBits({ length, classes, distance }: InterleavedPlan): number {
  if (distance === HAMMING_DISTANCE) return countHammingCheckBits(classes, length);
  return classes * countBchCheckBits({ length: Math.ceil(length / classes), distance });
}

/** Interleaved Hamming or BCH codes. If p generates one subcode, p(x^depth) generates the code. */
export class InterleavedBchCode extends PolynomialCode implements Corrector {
  readonly #depth: number;
  readonly #inner: PolynomialCode & Corrector;

  constructor(plan: InterleavedPlan) {
    const { classes, distance } = plan;
    const length = Math.ceil(plan.length / classes);
    const checkBits = countInterleavedBits(plan) / classes;
    const inner = distance === HAMMING_DISTANCE
      ? new BurstCode(primitivePolynomial(checkBits), bursts(1, { length }))
      : createDistanceCode({ length, distance });
    super(fromExponents(getExponents(inner.generator).map((k) => k * classes)), plan.length);
    this.#depth = classes;
    this.#inner = inner;
  }

  /** Equals the inherited method, but avoids arithmetic modulo the long generator. */
  override syndromeAt(positions: readonly number[]): bigint {
    const depth = this.#depth;
    const exponents = positions.flatMap((k) => {
      const column = this.#inner.syndromeAt([Math.floor(k / depth)]);
      return getExponents(column).map((bit) => bit * depth + k % depth);
    });
    return fromExponents(exponents);
  }

  locate(syndrome: bigint): number[] | undefined {
    const depth = this.#depth;
    const syndromes = new Map<number, bigint>();
    for (const k of getExponents(syndrome)) {
      const bit = 1n << BigInt(Math.floor(k / depth));
      syndromes.set(k % depth, (syndromes.get(k % depth) ?? 0n) | bit);
    }
    const positions = [...syndromes].flatMap(([subcode, subcodeSyndrome]) =>
      (this.#inner.locate(subcodeSyndrome) ?? [Infinity]).map((p) => p * depth + subcode)
    );
    return positions.every((k) => k < this.length) ? sortAscending(positions) : undefined;
  }

  /** No collision exists while the errors of each subcode are within its capability. */
  findCollision(): Collision | undefined {
    return undefined;
  }
}
