/** A shortened cyclic code with the generator bch·e, which corrects a burst or t random errors. */
import { binaryPolynomials } from "../algebra/binary_ring.ts";
import type { GaloisField } from "../algebra/field_types.ts";
import { Modulus } from "../algebra/modulus.ts";
import { type Collision, type Corrector, createSingleStep } from "../component/component.ts";
import type { Finding } from "../component/component.ts";
import type { PatternErrors } from "../error_models/error_sets.ts";
import { iterateBchCollisions, type UnrolledBchCode } from "../proofs/bch_collisions.ts";
import { BchCode } from "./bch.ts";
import { BchSubcode } from "./bch_bound.ts";
import { type BurstCode, PolynomialCode } from "./polynomial_code.ts";

/** The BCH factor of a generator, and the errors that it must be separated from. */
export interface BchFactor {
  /** α is x in this field. */
  readonly field: GaloisField;
  /** The t of the BCH code. */
  readonly maxErrors: number;
  /** The burst patterns with a weight above `maxErrors`. The BCH bound covers the others. */
  readonly heavyPatterns: PatternErrors;
}

export function createUnrolledBchCode(factor: BchFactor): UnrolledBchCode {
  const { field, maxErrors, heavyPatterns: { length } } = factor;
  const period = Number(binaryPolynomials.period(field.modulus));
  const code = new BchCode({ length: Math.min(period, 2 * length - 1), errors: maxErrors, field });
  return { generator: code.generator, period, locate: (syndrome) => code.locate(syndrome) };
}

/** The first of `collisions` whose two errors also have equal syndromes modulo `generator`. */
export function findRemainingCollision(
  generator: bigint,
  collisions: Iterable<Collision>,
): Collision | undefined {
  const modulus = new Modulus(generator);
  return Iterator.from(collisions).find(([burst, error]) =>
    modulus.sum(burst) === modulus.sum(error)
  );
}

export class BchBurstCode extends PolynomialCode implements Corrector {
  readonly #burstCode: BurstCode;
  readonly #factor: BchFactor;
  #randomCode?: Corrector;

  /** The generator of `burstCode` must be a multiple of the BCH generator of `factor`. */
  constructor(burstCode: BurstCode, factor: BchFactor) {
    super(burstCode.generator, burstCode.length);
    this.#burstCode = burstCode;
    this.#factor = factor;
  }

  /**
   * Random errors come first: the burst decoder may return any subset of its window, and only the
   * listed patterns are proved to differ from random errors.
   */
  locate(syndrome: bigint): number[] | undefined {
    return this.#locateRandomErrors(syndrome) ?? this.#burstCode.locate(syndrome);
  }

  /** The steps of the decoder that determines the result of `locate`. */
  explain(syndrome: bigint): Finding[] {
    const positions = this.#locateRandomErrors(syndrome);
    if (!positions) return this.#burstCode.explain(syndrome);
    return createSingleStep("the algebraic decoder", positions);
  }

  /** A burst, and then a burst or a random error, with equal syndromes. */
  findCollision(): Collision | undefined {
    const bch = createUnrolledBchCode(this.#factor);
    const collisions = iterateBchCollisions(bch, this.#factor.heavyPatterns);
    return this.#burstCode.findCollision() ?? findRemainingCollision(this.generator, collisions);
  }

  #locateRandomErrors(syndrome: bigint): number[] | undefined {
    const { field, maxErrors: errors } = this.#factor;
    const { length, generator } = this;
    this.#randomCode ??= new BchSubcode(new BchCode({ length, errors, field }), generator);
    return this.#randomCode.locate(syndrome);
  }
}
