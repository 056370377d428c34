/** The requirements and the design of the coloring method's binary components. */
import { product } from "../../../algebra/integers.ts";
import { toHex } from "../../../algebra/polynomial.ts";
import { fireGenerator } from "../../../codes/fire.ts";
import { LimitedWeightCode } from "../../../codes/limited_weight.ts";
import { BurstCode, LocatorCode } from "../../../codes/polynomial_code.ts";
import type { Corrector, Locator } from "../../../component/component.ts";
import { getStrategy } from "../../../proofs/error_set_strategy.ts";
import { bursts, countLowWeightBursts, lightBursts } from "../../../error_models/error_sets.ts";
import type { ErrorSet } from "../../../error_models/error_sets.ts";
import { estimateCertificateCost, getLog2PairCount } from "../../../proofs/certificate.ts";
import type { Requirement } from "../../../proofs/certificate.ts";
import { findGenerator, type SearchContext, splitBudget } from "../../../search/search.ts";
import {
  type ColoringFormula,
  FormulaColoring,
  linearColorings,
  periodicColorings,
} from "../../../colorings/coloring.ts";
import { computeFootprint } from "../../../colorings/footprint.ts";
import { type Cell, cellsOf, type Size } from "../../../geometry/size.ts";
import { quoteValue, validateInteger } from "../../../validation/arguments.ts";
import {
  MAX_FIRE_BURST,
  MAX_LOW_WEIGHT_BURSTS,
  MAX_PROOF_COST,
} from "../../../validation/stored_limits.ts";
import { requireAtMost, UnsupportedRequestError } from "../../construction.ts";
import type { CodeParameters, ComponentChoice, Json, Request } from "../../construction.ts";
import { createParameterError, readChoice, readGenerator, readObject } from "../../parameters.ts";
import { findOptimumGenerator } from "../section_3_locators/locator.ts";

/** One coloring and the requirements on its component. */
export interface ComponentSpec {
  readonly coloring: FormulaColoring;
  /** A cluster becomes a burst of this length, which starts at a multiple of `step`. */
  readonly burstLength: number;
  readonly step: number;
  /** Set if the component is a locator. */
  readonly period?: number;
  /** The maximum error weight, if limited. Without `period`, the component is then Lemma 13's. */
  readonly weight?: number;
}

/** Whether the bursts of at most `weight` bits can be enumerated, which shortens their locators. */
export function canEnumerateBursts(burstLength: number, weight: number): boolean {
  return countLowWeightBursts(burstLength, weight) <= MAX_LOW_WEIGHT_BURSTS;
}

/** `periods` has no entry for the first coloring, whose component corrects. */
export function createComponentSpecs(
  { size, window, weight }: { size: Size; window: readonly Cell[]; weight?: number },
  { colorings, periods }: {
    colorings: readonly ColoringFormula[];
    periods: readonly (number | undefined)[];
  },
): ComponentSpec[] {
  return colorings.map((formula, s) => {
    const coloring = new FormulaColoring(size, formula);
    const { burstLength, step } = computeFootprint(coloring, window);
    const period = s > 0 ? periods[s - 1] : undefined;
    requireAtMost("the burst length", Math.max(burstLength, period ?? 0), MAX_FIRE_BURST);
    return { coloring, burstLength, step, period, weight };
  });
}

/** For a box under Section III's colorings (period B) or Section IV-B's (period B + 1). */
export function createBoxComponentSpecs(
  { size, sides, weight }: { size: Size; sides: Size; weight?: number },
  choice: unknown,
): ComponentSpec[] {
  const box = sides.map((side, axis) => Math.min(side, size[axis]));
  requireAtMost("the burst length", product(box), MAX_FIRE_BURST);
  const isLinear = readChoice("colorings", choice, ["periodic", "linear"]) === "linear";
  const colorings = isLinear ? linearColorings(box) : periodicColorings(box);
  const periods = box.slice(1).map(() => product(box) + Number(isLinear));
  return createComponentSpecs({ size, window: [...cellsOf(box)], weight }, { colorings, periods });
}

function getWindowErrors({ coloring, burstLength, step }: ComponentSpec): ErrorSet {
  return bursts(burstLength, { length: coloring.colors, step });
}

function getLowWeightErrors(spec: ComponentSpec): ErrorSet | undefined {
  const { coloring, burstLength, weight } = spec;
  if (!weight || !canEnumerateBursts(burstLength, weight)) return undefined;
  return lightBursts(burstLength, { length: coloring.colors, weight });
}

function designComponent(
  spec: ComponentSpec,
  choice: ComponentChoice | undefined,
  search: SearchContext,
): CodeParameters {
  const { burstLength, weight, coloring: { colors: length } } = spec;
  // Lemma 13's component contains a locator. Its period is stored, since an optimum one must be odd.
  const minPeriod = choice === "optimum" ? burstLength | 1 : burstLength;
  const innerPeriod = weight && !spec.period ? minPeriod : undefined;
  const period = spec.period ?? innerPeriod;
  const toParameters = (generator: bigint, errors?: ErrorSet): CodeParameters => {
    const proof = errors ? getStrategy(errors).proof : "window";
    return { generator: toHex(generator), proof, ...(innerPeriod && { period: innerPeriod }) };
  };
  if (choice === "optimum") {
    const target = { length, locator: Boolean(period) };
    return toParameters(findOptimumGenerator(period ?? burstLength, target, search));
  }

  // Without `choice`, a Fire code is used if one proof would cost more than twice the budget.
  const maxCost = Math.min(choice ? Infinity : 2 * search.budget, MAX_PROOF_COST / 2);
  // "all-bursts" requires every burst at every position, as the paper does. That includes the bursts
  // that can occur, so the component is stored and proved like any other.
  const candidates = choice === "all-bursts"
    ? [getWindowErrors({ ...spec, step: 1 })]
    : [getLowWeightErrors(spec), getWindowErrors(spec)];
  const [requirement] = candidates
    .flatMap((errors): Requirement[] => errors ? [{ errors, period }] : [])
    .filter((item) => estimateCertificateCost(item, getLog2PairCount(item)).scan <= maxCost)
    .sort((a, b) => getLog2PairCount(a) - getLog2PairCount(b));
  if (choice === "fire" || (!choice && !requirement)) {
    return toParameters(fireGenerator(Math.min(burstLength, length), length));
  }
  if (requirement) return toParameters(findGenerator(requirement, search), requirement.errors);
  const target = `bursts of ${burstLength} in ${length} positions`;
  throw new UnsupportedRequestError(`a searched component for ${target} is too costly to prove`);
}

/** By default each component is searched for, or is a Fire code if its proof is too costly. */
export function designComponents(specs: readonly ComponentSpec[], request: Request): Json[] {
  const { components, search } = request;
  const context = components === "optimum" ? search : splitBudget(search, specs.length);
  return specs.map((spec) => designComponent(spec, components, context));
}

export function buildComponent(spec: ComponentSpec, value: unknown): Corrector | Locator {
  const parameters = readObject("a component", value);
  const generator = readGenerator(parameters.generator);
  const proof = readChoice("a component's proof", parameters.proof, ["window", "patterns"]);
  const errors = proof === "window" ? getWindowErrors(spec) : getLowWeightErrors(spec);
  if (!errors) throw createParameterError("this component's proof", quoteValue("window"), proof);
  if (spec.period) return new LocatorCode(generator, errors, spec.period);
  if (!spec.weight) return new BurstCode(generator, errors);
  const limits = { min: spec.burstLength, max: spec.burstLength + 1 };
  const period = validateInteger("a component's period", parameters.period, limits);
  return new LimitedWeightCode(new LocatorCode(generator, errors, period), spec.weight);
}
