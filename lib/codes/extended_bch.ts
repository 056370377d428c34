/**
 * Extended BCH codes: a primitive BCH code of n = 2^m - 1 positions and an overall parity bit. The
 * parity bit makes every codeword's weight even, so the distance 2t + 1 becomes 2t + 2.
 *
 * With g the BCH generator, position k < n has the column x^k mod (x + 1) g, and position n has the
 * column g. So a syndrome is the BCH syndrome modulo g, and the word's parity modulo x + 1.
 */
import { getExponents, multiply, remainder } from "../algebra/polynomial.ts";
import { type Corrector, validateSyndrome } from "../component/component.ts";
import { defineDisplay } from "../display/media_bundle.ts";
import { readBit } from "../kernels/bits.ts";
import { BchCode } from "./bch.ts";
import { countBchCheckBits, type DistancePlan } from "./bch_bound.ts";
import { PolynomialCode } from "./polynomial_code.ts";

function getCapability({ distance }: DistancePlan): number {
  return Math.floor((distance - 1) / 2);
}

/**
 * The check bit count, or `undefined` unless `length` is a power of two and at least `distance`.
 * That bound keeps 1 from being a root of g, so that g has odd weight.
 */
export function countExtendedCheckBits(plan: DistancePlan): number | undefined {
  const { length, distance } = plan;
  if (distance > length || (length & length - 1) !== 0) return undefined;
  return countBchCheckBits({ length: length - 1, distance: 2 * getCapability(plan) + 2 });
}

export class ExtendedBchCode implements Corrector {
  readonly length: number;
  readonly checkBits: number;
  /** The code of the first `length - 1` positions. */
  readonly bch: BchCode;
  /** The code of (x + 1) g. It differs only in the last column, which is x^n = 1. */
  readonly cyclic: PolynomialCode;

  /** `countExtendedCheckBits(plan)` must be defined. */
  constructor(plan: DistancePlan) {
    this.length = plan.length;
    this.bch = new BchCode({ length: plan.length - 1, errors: getCapability(plan) });
    this.cyclic = new PolynomialCode(multiply(this.bch.generator, 0b11n), plan.length);
    this.checkBits = this.cyclic.checkBits;
  }

  syndromeAt(positions: readonly number[]): bigint {
    const syndrome = this.cyclic.syndromeAt(positions);
    return this.#adjustLastColumn(syndrome, positions.filter((k) => k === this.bch.length).length);
  }

  syndrome(word: Uint8Array): bigint {
    return this.#adjustLastColumn(this.cyclic.syndrome(word), readBit(word, this.bch.length));
  }

  locate(syndrome: bigint): number[] | undefined {
    validateSyndrome(syndrome, this.checkBits);
    const positions = this.complete(syndrome, (bchSyndrome) => this.bch.locate(bchSyndrome));
    return positions && positions.length <= this.bch.errors ? positions : undefined;
  }

  /** The positions with `syndrome`: those that `solve` finds for `bch`, and the last for parity. */
  complete(
    syndrome: bigint,
    solve: (bchSyndrome: bigint) => number[] | undefined,
  ): number[] | undefined {
    const positions = solve(remainder(syndrome, this.bch.generator));
    const needsParityBit = positions &&
      (getExponents(syndrome).length + positions.length) % 2 === 1;
    return needsParityBit ? [...positions, this.bch.length] : positions;
  }

  /** Always `undefined`: the distance is at least 2t + 2. */
  findCollision(): undefined {
    return undefined;
  }

  toString(): string {
    const { length, checkBits, bch: { errors } } = this;
    return `ExtendedBchCode: ${length} positions, ${checkBits} check bits, ${errors} errors`;
  }

  #adjustLastColumn(cyclicSyndrome: bigint, multiplicity: number): bigint {
    return multiplicity % 2 === 1 ? cyclicSyndrome ^ 1n ^ this.bch.generator : cyclicSyndrome;
  }
}
defineDisplay(ExtendedBchCode.prototype, String);
