/** The folded code whose generator is found by search, and proved by a certificate. */
import { product } from "../../algebra/integers.ts";
import { Modulus } from "../../algebra/modulus.ts";
import { degree, toHex } from "../../algebra/polynomial.ts";
import { BurstCode } from "../../codes/polynomial_code.ts";
import type { Collision } from "../../component/component.ts";
import { getStrategy } from "../../proofs/error_set_strategy.ts";
import { createPatternErrors, type ErrorSet, hasWindow } from "../../error_models/error_sets.ts";
import type { PatternErrors } from "../../error_models/error_sets.ts";
import {
  estimatePatternCost,
  estimateWindowCost,
  getLog2PairCount,
} from "../../proofs/certificate.ts";
import { certifyDetection, estimateDetectionCost } from "../../proofs/window_certificate.ts";
import type { DetectionWindows } from "../../proofs/window_certificate.ts";
import { searchByOrbits } from "../../search/orbits/orbit_search.ts";
import { shouldTryTwoPeriods } from "../../search/period_search.ts";
import {
  DEFAULT_BUDGET,
  findGenerator,
  getMinSearchDegree,
  MAX_CYCLIC_LENGTH,
  splitBudget,
} from "../../search/search.ts";
import { MAX_FACTOR_DEGREE, splitByPeriods } from "../../component/two_periods.ts";
import type { Scheme } from "../../codec/scheme.ts";
import type { Cluster } from "../../error_models/cluster.ts";
import type { ParsedCodeSpec } from "../../error_models/code_spec.ts";
import { FormulaColoring } from "../../colorings/coloring.ts";
import { countTranslates } from "../../geometry/shape.ts";
import type { Cell } from "../../geometry/size.ts";
import { MAX_LISTED_CELLS, MAX_PATTERNS, MAX_PROOF_COST } from "../../validation/stored_limits.ts";
import {
  COLLISION_REASON,
  LimitExceededError,
  requireListable,
  UNDETECTED_REASON,
  UnsupportedRequestError,
} from "../construction.ts";
import type { CodeParameters, ProofResult, Proposal, Request } from "../construction.ts";
import { createParameterError } from "../parameters.ts";
import { getLinearLayout, liftCollision, toPositions, toWindowErrors } from "../linear_layout.ts";
import type { LinearLayout } from "../linear_layout.ts";
import { createSinglePartScheme } from "../single_part.ts";

/** The budget must cover this many proofs, so that a search can compare candidates. */
export const MIN_PROOF_COUNT = 3;
/** Applies even at low effort, since with `detect` a BCH code may need many times the check bits. */
const MIN_DETECTION_BUDGET = 1e9;
/**
 * If patterns are estimated to save fewer bits than this, the full window is searched too. Its proof
 * is cheaper, so that search tests more generators and may reach a lower degree.
 */
const MIN_PATTERN_SAVING = 2;
/** The degree at which the proof cost is estimated before the patterns are listed. */
const TYPICAL_DEGREE = 48;
/**
 * The orbit search gets an extra half budget, or 1/20 for a short code, where the general search has
 * already tested cyclic generators. A two-period generator decodes four times as fast, so it is
 * replaced only for up to 128 patterns (more at higher effort), where orbits save several bits.
 */
const ORBITS = { longDivisor: 2, shortDivisor: 20, patternsPerCost: 128 / DEFAULT_BUDGET };

/** The cluster's patterns as positions in `layout`, if there are at most `limit`. */
export function toPatternErrors(
  { size, cluster }: ParsedCodeSpec,
  limit: number,
  layout = getLinearLayout(size),
): PatternErrors | undefined {
  const patterns = cluster.listPatterns(limit)
    ?.filter((cells) => product(countTranslates(size, cells)) > 0)
    .map((cells) => toPositions(cells, layout));
  return patterns && createPatternErrors(patterns, layout.length);
}

/** Whether the errors of `cluster` are all the subsets of its window. */
export function fillsWindow({ volume, weight, allowsSubsets }: Cluster): boolean {
  return weight === volume && allowsSubsets;
}

/** The cluster's patterns, if their proof costs at most `budget`. */
export function listProvablePatterns(spec: ParsedCodeSpec, budget: number): ErrorSet | undefined {
  const scale = { length: product(spec.size), degree: TYPICAL_DEGREE };
  let limit = MAX_PATTERNS;
  while (limit > 1 && estimatePatternCost(limit, scale).scan > budget) limit >>= 1;
  return toPatternErrors(spec, limit);
}

function getProvableWindow(spec: ParsedCodeSpec, budget: number): ErrorSet | undefined {
  const { volume, isListable } = spec.cluster;
  if (!isListable) return undefined;
  const errors = toWindowErrors(spec);
  const scale = { length: errors.length, degree: 2 * volume + Math.log2(errors.length) };
  // With two periods the proof is cheap at any length, if their factors can reach the degree.
  const hasTwoPeriods = shouldTryTwoPeriods({ errors }) && scale.degree <= 2 * MAX_FACTOR_DEGREE;
  return hasTwoPeriods || estimateWindowCost(volume, scale).scan <= budget ? errors : undefined;
}

/** The 1-D errors, as patterns or else as a window, if one proof costs at most `budget`. */
export function getProvableErrors(spec: ParsedCodeSpec, budget: number): ErrorSet | undefined {
  const patterns = fillsWindow(spec.cluster) ? undefined : listProvablePatterns(spec, budget);
  return patterns ?? getProvableWindow(spec, budget);
}

/** The maximum cost of one proof at the request's effort. */
export function getProofBudget({ search: { budget }, detect }: Request): number {
  const minBudget = detect ? MIN_DETECTION_BUDGET : 0;
  return Math.min(Math.max(budget, minBudget), MAX_PROOF_COST) / MIN_PROOF_COUNT;
}

function getWindows({ size, cluster, detect }: ParsedCodeSpec): DetectionWindows | undefined {
  if (!cluster.isListable || !detect?.isListable) return undefined;
  const detected = toWindowErrors({ size, cluster: detect });
  return { corrected: toWindowErrors({ size, cluster }), detected };
}

/** Runs the general search, and then the orbit search for a generator of lower degree. */
function searchGenerator(errors: ErrorSet, request: Request, windows?: DetectionWindows): bigint {
  const context = request.search;
  const generator = findGenerator({ errors, windows }, context);
  if (windows) return generator;
  const isShort = errors.length <= MAX_CYCLIC_LENGTH;
  const patternLimit = ORBITS.patternsPerCost * context.budget;
  const maxPatterns = splitByPeriods(generator, errors) ? patternLimit : undefined;
  const search = splitBudget(context, isShort ? ORBITS.shortDivisor : ORBITS.longDivisor);
  return searchByOrbits(errors, { below: degree(generator), maxPatterns }, search) ??
    generator;
}

/** Proposes a generator search, if one proof of correction costs at most `budget`. */
export function proposeSearchedCode(
  request: Request,
  budget: number,
): Required<Proposal> | undefined {
  const errors = getProvableErrors(request, budget);
  const windows = getWindows(request);
  if (!errors || (request.detect && !windows)) return undefined;
  if (windows) {
    // Most candidates fail this proof early, so the budget must cover it only once. The margin below
    // MAX_PROOF_COST allows for a higher degree than estimated.
    const maxCost = Math.min(MIN_PROOF_COUNT * budget, MAX_PROOF_COST / 4);
    const degree = getLog2PairCount({ errors, windows });
    if (degree >= errors.length) return undefined;
    if (estimateDetectionCost(windows, degree).scan > maxCost) return undefined;
  }
  return {
    estimate: getMinSearchDegree({ errors, windows }),
    design(): CodeParameters {
      const window = !hasWindow(errors) && getProvableWindow(request, budget);
      const isSavingSmall = window &&
        getLog2PairCount({ errors: window }) < getLog2PairCount({ errors }) + MIN_PATTERN_SAVING;
      const [{ generator, set }] = (isSavingSmall ? [errors, window] : [errors])
        .map((set) => ({ generator: searchGenerator(set, request, windows), set }))
        .sort((a, b) => degree(a.generator) - degree(b.generator));
      return { generator: toHex(generator), proof: getStrategy(set).proof };
    },
  };
}

/** Returns the deferred proof of detection. Throws at once if it would exceed `MAX_PROOF_COST`. */
export function createDetectionProof(
  generator: bigint,
  windows?: DetectionWindows,
): () => Collision | undefined {
  if (!windows) return () => undefined;
  if (estimateDetectionCost(windows, degree(generator)).scan > MAX_PROOF_COST) {
    throw new UnsupportedRequestError("the proof of detection is too costly");
  }
  return () => certifyDetection(new Modulus(generator), windows).collision?.();
}

/** The errors that the certificate named `proof` covers. */
export function readErrorSet(
  spec: ParsedCodeSpec,
  proof: "window" | "patterns",
  layout = getLinearLayout(spec.size),
): ErrorSet {
  if (proof === "window") requireListable(spec);
  const errors = proof === "window"
    ? toWindowErrors(spec, layout)
    : toPatternErrors(spec, MAX_PATTERNS, layout);
  if (errors) return errors;
  throw createParameterError("proof", "window for this many patterns", proof);
}

/** `pair` is an error of `first`, by default `cluster`, and a correctable one with its syndrome. */
export function toProofResult(
  { size, cluster }: ParsedCodeSpec,
  pair: Collision | undefined,
  { reason, first = cluster, layout }: { reason: string; first?: Cluster; layout?: LinearLayout },
): ProofResult {
  if (!pair) return undefined;
  const isValid = (a: Cell[], b: Cell[]): boolean => first.allows(a) && cluster.allows(b);
  const collision = liftCollision({ size, ...layout }, pair, isValid);
  if (collision) return { reason, collision };
  return { reason: `the linear indices [${pair[0]}] and [${pair[1]}] have the same syndrome` };
}

/** The scheme for `generator`, proved by the certificate that `proof` names. */
export function createCertifiedScheme(
  spec: ParsedCodeSpec,
  proof: "window" | "patterns",
  generator: bigint,
  layout = getLinearLayout(spec.size),
): Scheme {
  const { size, detect } = spec;
  const windows = getWindows(spec);
  if (spec.detect && !windows) {
    throw new LimitExceededError("with detect, the cluster volume", MAX_LISTED_CELLS);
  }
  const findUndetected = createDetectionProof(generator, windows);
  const component = new BurstCode(generator, readErrorSet(spec, proof, layout));
  const coloring = new FormulaColoring(size, { weights: layout.strides });
  return {
    ...createSinglePartScheme({ coloring, component }, (s) => component.explain(s)),
    prove: () =>
      toProofResult(spec, component.findCollision(), { reason: COLLISION_REASON, layout }) ??
        toProofResult(spec, findUndetected(), { reason: UNDETECTED_REASON, first: detect, layout }),
  };
}
