/** Shortened cyclic codes: the column of position k is x^k modulo a generator. */
import { range } from "../algebra/integers.ts";
import { Modulus } from "../algebra/modulus.ts";
import {
  divide,
  fromExponents,
  gcd,
  getCyclicModulus,
  inverse,
  multiply,
  remainder,
  toHex,
  toText,
} from "../algebra/polynomial.ts";
import { fromBitVector } from "../algebra/bit_vector.ts";
import { Divider, type VectorDivider } from "../kernels/divider.ts";
import { PeriodDivider } from "../kernels/period_divider.ts";
import { rejectExtraOptions, validateInteger } from "../validation/arguments.ts";
import { defineDisplay } from "../display/media_bundle.ts";
import { MAX_PROOF_COST } from "../validation/stored_limits.ts";
import {
  type Collision,
  type Component,
  type Corrector,
  type Decoder,
  type Finding,
  type Locator,
  type PeriodicFactor,
  validatePositions,
  validateResidues,
  validateSyndrome,
  validateWord,
} from "../component/component.ts";
import { TwoPeriodDecoder } from "../decoders/two_period_decoder.ts";
import { SyndromeTable } from "../decoders/syndrome_table.ts";
import { getStrategy } from "../proofs/error_set_strategy.ts";
import type { ErrorSet, WindowErrors } from "../error_models/error_sets.ts";
import { getExtent, validateErrorSet } from "../error_models/error_sets.ts";
import type { Requirement } from "../proofs/certificate.ts";
import { certify, estimateCertificateCost, includeResidueChecks } from "../proofs/certificate.ts";
import { certifyPair } from "../proofs/null_spaces.ts";
import { type FactorPair, splitByPeriods } from "../component/two_periods.ts";
import { isFireCode } from "./fire.ts";

/** `toString` formats a generator of higher degree in hexadecimal. */
const MAX_TEXT_DEGREE = 32;
/** Within both limits, a syndrome table is the fastest decoder. */
const [MAX_TABLE_ERRORS, MAX_TABLE_DEGREE] = [1 << 13, 30];

/**
 * The parity checks of a shortened cyclic code, without a decoder.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { PolynomialCode } from "@burstcodes/core/paper";
 *
 * // Modulo x^3 + x + 1, x^3 is x + 1.
 * assertEquals(new PolynomialCode(0b1011n, 7).syndromeAt([3]), 0b011n);
 * ```
 */
export class PolynomialCode implements Component {
  /** Bit k is the coefficient of x^k. */
  readonly generator: bigint;
  /** The number of positions. */
  readonly length: number;
  /** The degree of the generator. */
  readonly checkBits: number;
  /** A shift by one position multiplies every column by x. */
  readonly shiftPeriod: number = 1;
  readonly #modulus: Modulus;
  #divider?: VectorDivider;

  /** The multiples of `generator` with degree below `length`. */
  constructor(generator: bigint, length: number) {
    rejectExtraOptions(arguments, 2);
    this.#modulus = new Modulus(generator);
    this.generator = generator;
    this.length = validateInteger("length", length);
    this.checkBits = this.#modulus.degree;
  }

  /** The syndrome of the word with set bits at `positions`. */
  syndromeAt(positions: readonly number[]): bigint {
    return this.#modulus.sum(validatePositions(positions, this.length));
  }

  /** The syndrome of a word packed most significant bit first. */
  syndrome(word: Uint8Array): bigint {
    validateWord(word, this.length);
    const { factors }: Component = this;
    this.#divider ??= factors
      ? new PeriodDivider(this.#modulus, factors)
      : new Divider(this.#modulus, word.length);
    return fromBitVector(this.#divider.computeRemainder(word));
  }

  /** A one-line summary. */
  toString(): string {
    const generator = (this.checkBits > MAX_TEXT_DEGREE ? toHex : toText)(this.generator);
    return `${this.constructor.name}: ${this.length} positions, ${this.checkBits} check bits, ` +
      `generator ${generator}`;
  }
}
defineDisplay(PolynomialCode.prototype, String);

/** The certificate of a generator would cost more than `MAX_PROOF_COST`. */
export class ProofCostError extends RangeError {}

/** Proves a generator by Fire's theorem if it applies, and otherwise by the cheaper certificate. */
function findCollision(code: PolynomialCode, requirement: Requirement): Collision | undefined {
  const { factors }: Component = code;
  const { generator, length, checkBits } = code;
  if (isFireCode(generator, { burstLength: getExtent(requirement.errors), length })) return;
  const { setup, scan } = estimateCertificateCost(requirement, checkBits);
  const proof = factors &&
    certifyPair(factors, requirement.errors as WindowErrors, setup + scan);
  if (proof) return proof.collision?.();
  if (setup + scan > MAX_PROOF_COST) {
    throw new ProofCostError(
      `a generator of degree ${checkBits} over ${length} positions is too costly to prove; ` +
        "use Fire components or a smaller array",
    );
  }
  return certify(generator, requirement).collision?.();
}

function createDecoder(generator: bigint, errors: ErrorSet, factors?: FactorPair): Decoder {
  const modulus = new Modulus(generator);
  if (factors) return new TwoPeriodDecoder(modulus, errors as WindowErrors, factors);
  const strategy = getStrategy(errors);
  const errorCount = strategy.errorsPerStart * (errors.length + getExtent(errors));
  if (errorCount > MAX_TABLE_ERRORS || modulus.degree > MAX_TABLE_DEGREE) {
    return strategy.createDecoder(modulus);
  }
  const columns = modulus.powers(range(errors.length)).map(fromBitVector);
  const table = new SyndromeTable({ rows: modulus.degree, column: (k) => columns[k] });
  for (const error of strategy.list()) table.add(error);
  return table;
}

/**
 * A shortened cyclic code with a decoder for bursts, or for another set of errors. Any generator
 * is accepted, so that invalid ones can be studied: `findCollision` verifies it.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { BurstCode, bursts } from "@burstcodes/core/paper";
 *
 * const code = new BurstCode(0x79n, bursts(3, { length: 15 }));
 * assertEquals(code.findCollision(), undefined);
 * assertEquals(code.locate(code.syndromeAt([7, 9])), [7, 9]);
 * ```
 */
export class BurstCode extends PolynomialCode implements Corrector {
  readonly #errors: ErrorSet;
  #split?: { factors?: FactorPair };
  #decoder?: Decoder;

  /** The code with this `generator` and a decoder for `errors`. */
  constructor(generator: bigint, errors: ErrorSet) {
    rejectExtraOptions(arguments, 2);
    super(generator, validateErrorSet(errors).length);
    this.#errors = errors;
  }

  /**
   * The two factors of the generator, if they have short, coprime periods and neither divides an
   * error. The syndrome and the decoder then work within those periods, not along the word.
   */
  get factors(): readonly [PeriodicFactor, PeriodicFactor] | undefined {
    return (this.#split ??= { factors: splitByPeriods(this.generator, this.#errors) }).factors;
  }

  /** The error positions for `syndrome`, ascending. */
  locate(syndrome: bigint): number[] | undefined {
    rejectExtraOptions(arguments, 1);
    validateSyndrome(syndrome, this.checkBits);
    return syndrome === 0n ? [] : this.#getDecoder().locate(syndrome);
  }

  /** The steps that `locate` takes for `syndrome`. */
  explain(syndrome: bigint): Finding[] {
    validateSyndrome(syndrome, this.checkBits);
    return syndrome === 0n ? [] : this.#getDecoder().explain(syndrome);
  }

  /** Two errors with equal syndromes, or `undefined` if the code is proved. */
  findCollision(): Collision | undefined {
    return findCollision(this, { errors: this.#errors });
  }

  #getDecoder(): Decoder {
    return this.#decoder ??= createDecoder(this.generator, this.#errors, this.factors);
  }
}

/**
 * A burst-locator code: it finds an error whose positions are known modulo a period (Lemma 3).
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { bursts, LocatorCode } from "@burstcodes/core/paper";
 *
 * // Positions 7 and 9 are 1 and 0 modulo 3.
 * const code = new LocatorCode(0b10011n, bursts(3, { length: 15 }));
 * assertEquals(code.locate(code.syndromeAt([7, 9]), [1, 0]), [7, 9]);
 * ```
 */
export class LocatorCode extends PolynomialCode implements Locator {
  /** The modulus under which the positions are known. */
  readonly period: number;
  readonly #errors: ErrorSet;
  /** With M = x^period + 1: d = gcd(g, M), M / d, and the inverse of g / d modulo M / d. */
  readonly #gcd: bigint;
  readonly #cofactor: bigint;
  readonly #inverse: bigint;
  #decoder?: Decoder;

  /** `period` defaults to the span of the longest error. */
  constructor(generator: bigint, errors: ErrorSet, period?: number) {
    rejectExtraOptions(arguments, 3);
    super(generator, validateErrorSet(errors).length);
    this.period = resolvePeriod(errors, period);
    this.#errors = errors;
    this.#gcd = gcd(generator, getCyclicModulus(this.period));
    this.#cofactor = divide(getCyclicModulus(this.period), this.#gcd).quotient;
    this.#inverse = inverse(divide(generator, this.#gcd).quotient, this.#cofactor);
  }

  /** The error positions for `syndrome` that are congruent to `residues` modulo `period`. */
  locate(syndrome: bigint, residues: readonly number[]): number[] | undefined {
    rejectExtraOptions(arguments, 2);
    validateSyndrome(syndrome, this.checkBits);
    validateResidues(residues, this.period);
    // The Chinese remainder theorem combines both into a syndrome modulo lcm(g, x^period + 1).
    const difference = divide(fromExponents(residues) ^ syndrome, this.#gcd);
    if (difference.remainder !== 0n) return undefined;
    const lift = remainder(multiply(this.#inverse, difference.quotient), this.#cofactor);
    const { generator, period } = this;
    const jointSyndrome = syndrome ^ multiply(generator, lift);
    if (jointSyndrome === 0n) return [];
    this.#decoder ??= createDecoder(includeResidueChecks(generator, period), this.#errors);
    return this.#decoder.locate(jointSyndrome);
  }

  /** Two errors with the same residues and syndrome, or `undefined` if the code is proved. */
  findCollision(): Collision | undefined {
    return findCollision(this, { errors: this.#errors, period: this.period });
  }
}

export function resolvePeriod(errors: ErrorSet, period?: number): number {
  const min = getExtent(errors);
  return validateInteger("period", period ?? min, { min, max: 1 << 16 });
}
