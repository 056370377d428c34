/**
 * Folded codes with a BCH generator, which need no search. The proof `bch` uses only the error
 * weight, as does `extended`, whose last cell is a parity bit. The proof `runs` counts only the two
 * endpoints of a run.
 */
import { product } from "../../algebra/integers.ts";
import { toHex } from "../../algebra/polynomial.ts";
import {
  countBchCheckBits,
  createDistanceCode,
  getRequiredDistance,
} from "../../codes/bch_bound.ts";
import { countExtendedCheckBits, ExtendedBchCode } from "../../codes/extended_bch.ts";
import type { PolynomialCode } from "../../codes/polynomial_code.ts";
import { planRunCode, RunCode } from "../../codes/run_code.ts";
import type { Corrector } from "../../component/component.ts";
import type { Scheme, Syndrome } from "../../codec/scheme.ts";
import { sumTermWeights, type Term } from "../../error_models/cluster.ts";
import type { ParsedCodeSpec } from "../../error_models/code_spec.ts";
import { getStrides } from "../../geometry/size.ts";
import { MAX_BCH_DEGREE } from "../../validation/stored_limits.ts";
import { type CodeParameters, NoDataBitsError, requireAtMost } from "../construction.ts";
import type { Proposal } from "../construction.ts";
import { createParameterError, readHex } from "../parameters.ts";
import {
  createDistanceScheme,
  createExtendedLayout,
  createTailLayout,
  packDistanceScheme,
} from "../single_part.ts";

/** Above this cell count, `auto` uses the extended BCH code instead of the slower Goppa code. */
export const MAX_GOPPA_PROPOSAL_CELLS = 2 ** 16;

type BchComponent = (PolynomialCode & Corrector) | ExtendedBchCode;

interface Plan {
  readonly proof: "bch" | "extended" | "runs";
  readonly bits: number;
  /** The number of errors that it corrects at arbitrary positions. */
  readonly maxErrors: number;
  build(): BchComponent;
}

function planByWeight({ size, cluster, detect }: ParsedCodeSpec): Plan {
  const distance = getRequiredDistance(cluster.weight, detect?.weight);
  const plan = { length: product(size), distance };
  const bits = countBchCheckBits(plan);
  return { proof: "bch", bits, maxErrors: cluster.weight, build: () => createDistanceCode(plan) };
}

/** Applies to exactly 2^m cells, for which `planByWeight` needs the next larger field. */
function planExtended({ size, cluster, detect }: ParsedCodeSpec): Plan | undefined {
  const maxErrors = cluster.weight;
  const plan = { length: product(size), distance: getRequiredDistance(maxErrors, detect?.weight) };
  const bits = countExtendedCheckBits(plan);
  if (bits === undefined) return undefined;
  return { proof: "extended", bits, maxErrors, build: () => new ExtendedBchCode(plan) };
}

/** Applies to a run, or a union that includes one, without `detect`. */
function planByRunEnds({ size, cluster, detect }: ParsedCodeSpec): Plan | undefined {
  const isRun = ([first, ...rest]: readonly Term[]): boolean =>
    rest.length === 0 && first.count === 1 && first.cluster.kind.name === "run";
  const getMaxWeight = (alternatives: readonly (readonly Term[])[]): number =>
    Math.min(cluster.weight, Math.max(0, ...alternatives.map(sumTermWeights)));
  const maxRunLength = getMaxWeight(cluster.alternatives.filter(isRun));
  if (detect || maxRunLength < 2) return undefined;
  const strides = getStrides(size).filter((_, axis) => size[axis] > 1);
  const maxErrors = getMaxWeight(cluster.alternatives.filter((terms) => !isRun(terms)));
  const errors = { length: product(size), strides, maxRunLength, maxRandomErrors: maxErrors };
  const bits = countBchCheckBits(planRunCode(errors));
  return { proof: "runs", bits, maxErrors, build: () => new RunCode(errors) };
}

function buildCode({ bits, build }: Plan): BchComponent {
  requireAtMost("the BCH check bit count", bits, MAX_BCH_DEGREE);
  return build();
}

function getGenerator(component: BchComponent): bigint {
  return (component instanceof ExtendedBchCode ? component.cyclic : component).generator;
}

/** Selects the plan with the fewest check bits. The estimate is the exact degree of the generator. */
export function proposeBchCode(spec: ParsedCodeSpec): Required<Proposal> {
  const isLarge = product(spec.size) > MAX_GOPPA_PROPOSAL_CELLS;
  const plan = [planByWeight(spec), planByRunEnds(spec), isLarge ? planExtended(spec) : undefined]
    .filter((plan) => plan !== undefined).reduce((a, b) => b.bits < a.bits ? b : a);
  return {
    estimate: plan.bits,
    design(): CodeParameters {
      if (plan.bits >= product(spec.size)) throw new NoDataBitsError();
      return { generator: toHex(getGenerator(buildCode(plan))), proof: plan.proof };
    },
  };
}

export function createBchScheme(
  spec: ParsedCodeSpec,
  parameters: CodeParameters,
): Scheme<Syndrome> {
  const { generator, proof } = parameters;
  const storedGenerator = readHex("a generator", generator);
  const isExtended = proof === "extended";
  const plan = (isExtended ? planExtended : proof === "bch" ? planByWeight : planByRunEnds)(spec);
  if (!plan) {
    const condition = isExtended
      ? "unless the cell count is a power of two and at least the distance"
      : "with detect or with no run";
    throw createParameterError("proof", `different ${condition}`, proof);
  }
  const component = buildCode(plan);
  const reason = "the generator is not that of the BCH code for this many cells and errors";
  return packDistanceScheme(spec.size, component, {
    ...createDistanceScheme(spec.size, component, plan.maxErrors),
    createLayout: () =>
      component instanceof ExtendedBchCode
        ? createExtendedLayout(component)
        : createTailLayout(component),
    prove: () => storedGenerator === getGenerator(component) ? undefined : { reason },
  });
}
