import {
  throwRangeError,
  throwTypeError,
  toArray,
  validateInteger,
} from "../validation/arguments.ts";

/** A factor of a generator that divides x^period + 1, so that its columns repeat with that period. */
export interface PeriodicFactor {
  /** Bit k is the coefficient of x^k. */
  readonly generator: bigint;
  /** A column of the factor depends only on the position modulo this period. */
  readonly period: number;
}

/** A one-dimensional binary linear code, defined by its parity-check matrix. */
export interface Component {
  /** The number of positions. */
  readonly length: number;
  /** The number of rows of the parity-check matrix. */
  readonly checkBits: number;
  /** Present where the column of position k is x^k modulo this polynomial. */
  readonly generator?: bigint;
  /** Present where the generator is two factors with short, coprime periods; the shorter is first. */
  readonly factors?: readonly [PeriodicFactor, PeriodicFactor];
  /** A shift that multiplies every column by one fixed matrix, where there is such a shift. */
  readonly shiftPeriod?: number;
  /** The syndrome of the word whose set bits are `positions`. */
  syndromeAt(positions: readonly number[]): bigint;
  /** The syndrome of a word packed most significant bit first, with zero padding bits. */
  syndrome(word: Uint8Array): bigint;
}

/** The positions of two distinct errors with equal syndromes. One may be empty. */
export type Collision = readonly [number[], number[]];

export interface CertificateResult {
  /** Present if the code fails. It is lazy, since a search does not need the counterexample. */
  readonly collision?: () => Collision;
  /** The fraction of the offsets that were tested. */
  readonly progress: number;
}

/** In units of a fixed amount of arithmetic, about one nanosecond. */
export interface CertificateCost {
  /** Spent on every candidate. */
  readonly setup: number;
  /** Spent in proportion to the fraction of the offsets tested. */
  readonly scan: number;
}

/** A component that finds an error from its syndrome. */
export interface Corrector extends Component {
  /** The error positions, ascending, or `undefined` if no correctable error has this syndrome. */
  locate(syndrome: bigint): number[] | undefined;
  /** Runs the code's proof, and returns a counterexample if it fails. */
  findCollision(): Collision | undefined;
}

/** A component that finds an error whose positions are already known modulo a period. */
export interface Locator extends Component {
  /** The modulus under which the positions are known. */
  readonly period: number;
  /** The error positions, ascending, or `undefined` if no correctable error matches. */
  locate(syndrome: bigint, residues: readonly number[]): number[] | undefined;
  /** Runs the code's proof, and returns a counterexample if it fails. */
  findCollision(): Collision | undefined;
}

/** One step of a decoder trace. */
export interface Finding {
  /** A short description of the step. */
  readonly label: string;
  /** The positions, ascending. */
  readonly colors?: readonly number[];
}

/** A syndrome decoder. The syndrome must be nonzero. */
export interface Decoder extends Pick<Corrector, "locate"> {
  /** The trace of `locate`. */
  explain(syndrome: bigint): Finding[];
}

export function createSingleStep(method: string, colors: number[] | undefined): Finding[] {
  return colors ? [{ label: `${method} finds the linear indices`, colors }] : [];
}

export function validateSyndrome(syndrome: bigint, bitCount: number): void {
  if (typeof syndrome === "bigint" && BigInt.asUintN(bitCount, syndrome) === syndrome) return;
  throwRangeError("syndrome", `a bigint of ${bitCount} bits`, syndrome);
}

export function validateWord(word: Uint8Array, length: number): void {
  const byteCount = Math.ceil(length / 8);
  if (word instanceof Uint8Array && word.length === byteCount) return;
  throwTypeError("word", `a Uint8Array of ${byteCount} bytes; syndromeAt takes positions`, word);
}

export function validatePositions(positions: readonly number[], length: number): readonly number[] {
  const [positionList, bounds] = [toArray("positions", positions), { min: 0, max: length - 1 }];
  for (const k of positionList) validateInteger("a position", k, bounds);
  return positionList;
}

export function validateResidues(residues: readonly number[], period: number): void {
  const isResidue = (k: number): boolean => Number.isInteger(k) && k >= 0 && k < period;
  if (Array.isArray(residues) && residues.every(isResidue)) return;
  throwRangeError("residues", `the error's positions modulo ${period}`, residues);
}
