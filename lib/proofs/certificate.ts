/** The common entry point of the certificates, and their cost estimates. */
import { Modulus } from "../algebra/modulus.ts";
import { getCyclicModulus, lcm } from "../algebra/polynomial.ts";
import type { CertificateCost, CertificateResult } from "../component/component.ts";
import { getStrategy } from "./error_set_strategy.ts";
import type { ErrorSet } from "../error_models/error_sets.ts";
import { certifyDetection, estimateDetectionCost } from "./window_certificate.ts";
import type { DetectionWindows } from "./window_certificate.ts";

export { estimatePatternCost } from "../decoders/pattern_table.ts";
export { estimateWindowCost } from "./window_certificate.ts";

/** What a generator must do: correct `errors`, or only locate them given their residues. */
export interface Requirement {
  readonly errors: ErrorSet;
  /** For a locator, the modulus under which the positions are known. */
  readonly period?: number;
  /** For a code that also detects: a window around `errors`, and the window to detect. */
  readonly windows?: DetectionWindows;
  /** The check bit positions. The first `degree` of them must have independent columns. */
  readonly checkPositions?: readonly number[];
  /** Whether to search low-weight generators first, at degrees where most are valid. */
  readonly sparse?: boolean;
}

/**
 * The generator of the code that also checks the residues. The positions modulo m determine the
 * error modulo x^m + 1, so g locates exactly the errors that lcm(g, x^m + 1) corrects.
 */
export function includeResidueChecks(generator: bigint, period: number | undefined): bigint {
  return period === undefined ? generator : lcm(generator, getCyclicModulus(period));
}

export function certify(generator: bigint, requirement: Requirement): CertificateResult {
  const { errors, period, windows } = requirement;
  const modulus = new Modulus(includeResidueChecks(generator, period));
  const detection = windows && certifyDetection(modulus, windows);
  return detection?.collision ? detection : getStrategy(errors).certify(modulus);
}

export function estimateCertificateCost(requirement: Requirement, degree: number): CertificateCost {
  const { errors, period = 0, windows } = requirement;
  const correction = getStrategy(errors).estimateCost(degree + period);
  if (!windows) return correction;
  const { setup, scan } = estimateDetectionCost(windows, degree);
  return { setup: correction.setup + setup, scan: correction.scan + scan };
}

/**
 * log2 of the number P of error pairs, up to a common shift, that need distinct syndromes.
 * A random generator of degree r has about P / 2^r collisions.
 */
export function getLog2PairCount({ errors, period, windows }: Requirement): number {
  const correctionBits = getStrategy(errors).getLog2PairCount(period);
  if (!windows) return correctionBits;
  // One error from each window: the geometric mean of the two counts, in either of two orders.
  const [corrected, detected] = [windows.corrected, windows.detected].map(getStrategy);
  const detectionBits = (corrected.getLog2PairCount() + detected.getLog2PairCount()) / 2 + 1;
  return Math.min(errors.length, Math.max(correctionBits, detectionBits));
}
