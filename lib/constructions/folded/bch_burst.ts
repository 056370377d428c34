/**
 * The folded code for a burst or random errors, as in `box:3x3+any:2`. Its generator is bch·e: the
 * BCH bound separates two random errors, the bursts' certificate two bursts, and one BCH decode for
 * each pattern a burst from a random error.
 */
import { product } from "../../algebra/integers.ts";
import { toHex } from "../../algebra/polynomial.ts";
import { countBchCheckBits, findBchField, getRequiredDistance } from "../../codes/bch_bound.ts";
import { BchBurstCode } from "../../codes/bch_burst.ts";
import { BurstCode } from "../../codes/polynomial_code.ts";
import type { Scheme } from "../../codec/scheme.ts";
import { createRowMajorColoring } from "../../colorings/coloring.ts";
import { sumTermWeights, type Term } from "../../error_models/cluster.ts";
import { parseCodeSpec, type ParsedCodeSpec } from "../../error_models/code_spec.ts";
import type { ErrorSet, PatternErrors } from "../../error_models/error_sets.ts";
import { estimateBchDecodeCost } from "../../proofs/bch_collisions.ts";
import { estimateCertificateCost, getLog2PairCount } from "../../proofs/certificate.ts";
import { getStrategy } from "../../proofs/error_set_strategy.ts";
import { findBchBurstGenerator } from "../../search/bch_burst_search.ts";
import { getMinSearchDegree } from "../../search/search.ts";
import { MAX_BCH_BURST_PATTERNS, MAX_DEGREE } from "../../validation/stored_limits.ts";
import { MAX_PROOF_COST } from "../../validation/stored_limits.ts";
import { COLLISION_REASON, UnsupportedRequestError } from "../construction.ts";
import type { Proposal, Request } from "../construction.ts";
import { toWindowErrors } from "../linear_layout.ts";
import { createDistanceScheme, createSinglePartScheme, createTailLayout } from "../single_part.ts";
import { fillsWindow, listProvablePatterns, MIN_PROOF_COUNT } from "./searched.ts";
import { getProvableErrors, readErrorSet, toPatternErrors, toProofResult } from "./searched.ts";

/** A cluster as the union of `bursts` and any `maxErrors` cells. */
interface BchBurstPlan {
  readonly bursts: ParsedCodeSpec;
  readonly maxErrors: number;
  readonly distance: number;
  readonly length: number;
}

/** Applies to a union without `detect`. A sum of errors counts as random errors of its weight. */
export function planBchBurstCode(spec: ParsedCodeSpec): BchBurstPlan | undefined {
  const { size, cluster: { alternatives, weight, maxWeight } } = spec;
  const isRandom = ([{ count, cluster }, ...rest]: readonly Term[]): boolean =>
    rest.length > 0 || count > 1 || cluster.kind.name === "any";
  const getWeight = (terms: readonly Term[]): number => Math.min(weight, sumTermWeights(terms));
  const maxErrors = Math.max(0, ...alternatives.filter(isRandom).map(getWeight));
  const members = alternatives.filter((terms) => getWeight(terms) > maxErrors);
  if (spec.detect || maxErrors === 0 || members.length === 0) return undefined;
  const cluster = members.map(([term]) => term.cluster.text).join("+");
  const bursts = parseCodeSpec({ size, cluster, maxWeight });
  return { bursts, maxErrors, distance: getRequiredDistance(maxErrors), length: product(size) };
}

/** The patterns with a weight above `maxErrors`, if their BCH decodes cost at most `budget`. */
function listHeavyPatterns(plan: BchBurstPlan, budget: number): PatternErrors | undefined {
  const { bursts, maxErrors, length } = plan;
  const limit = Math.min(MAX_BCH_BURST_PATTERNS, budget / estimateBchDecodeCost(length, maxErrors));
  // The subsets of a window are listed far faster as positions than as cells.
  const patterns =
    (bursts.cluster.isListable && fillsWindow(bursts.cluster)
      ? getStrategy(toWindowErrors(bursts)).listPatterns(limit)
      : toPatternErrors(bursts, Math.floor(limit)))?.patterns;
  return patterns && { length, patterns: patterns.filter(({ length }) => length > maxErrors) };
}

/** The bursts as in `getProvableErrors`, or else as patterns, if provable within `budget`. */
function selectBurstErrors(plan: BchBurstPlan, budget: number): ErrorSet | undefined {
  const isProvable = (errors: ErrorSet): boolean => {
    const degree = Math.max(countBchCheckBits(plan), getLog2PairCount({ errors }));
    return estimateCertificateCost({ errors }, degree).scan <= budget;
  };
  // A window may be provable only with two periods, which a multiple of a BCH generator lacks.
  const errors = getProvableErrors(plan.bursts, budget);
  return errors && isProvable(errors) ? errors : listProvablePatterns(plan.bursts, budget);
}

/** Proposes a search for e, if one certificate for two bursts costs at most `budget`. */
export function proposeBchBurstCode(
  request: Request,
  budget: number,
): Required<Proposal> | undefined {
  const plan = planBchBurstCode(request);
  // One random error is one more pattern, which the general search supports.
  if (!plan || plan.maxErrors < 2) return undefined;
  const bchBits = countBchCheckBits(plan);
  if (bchBits >= Math.min(plan.length, MAX_DEGREE / 2)) return undefined;
  // All cofactors share the BCH decodes, so the budget must cover those only once.
  const heavyPatterns = listHeavyPatterns(plan, Math.min(MIN_PROOF_COUNT * budget, MAX_PROOF_COST));
  const errors = heavyPatterns && selectBurstErrors(plan, budget);
  if (!errors) return undefined;
  const requirement = { errors, heavyPatterns, maxErrors: plan.maxErrors };
  return {
    estimate: Math.max(bchBits, getMinSearchDegree({ errors })),
    design: () => ({
      generator: toHex(findBchBurstGenerator(requirement, request.search)),
      proof: `bch+${getStrategy(errors).proof}`,
    }),
  };
}

/** The scheme for `generator`. `proof` names the certificate for two bursts. */
export function createBchBurstScheme(
  spec: ParsedCodeSpec,
  proof: "window" | "patterns",
  generator: bigint,
): Scheme {
  const { size } = spec;
  const plan = planBchBurstCode(spec);
  if (!plan) {
    throw new UnsupportedRequestError(
      `the proof bch+${proof} needs a union of a burst and fewer random errors, and no detect`,
    );
  }
  const { bursts, maxErrors } = plan;
  const field = findBchField(generator, plan);
  if (!field) {
    throw new UnsupportedRequestError(`the generator has no BCH factor for ${maxErrors} errors`);
  }
  const heavyPatterns = listHeavyPatterns(plan, MAX_PROOF_COST);
  if (!heavyPatterns) throw new UnsupportedRequestError(`${bursts.cluster} has too many patterns`);
  const burstCode = new BurstCode(generator, readErrorSet(bursts, proof));
  const component = new BchBurstCode(burstCode, { field, maxErrors, heavyPatterns });
  const coloring = createRowMajorColoring(size);
  return {
    ...createDistanceScheme(size, component, maxErrors),
    ...createSinglePartScheme({ coloring, component }, (syndrome) => component.explain(syndrome)),
    createLayout: () => createTailLayout(component),
    prove: () => toProofResult(spec, component.findCollision(), { reason: COLLISION_REASON }),
  };
}
