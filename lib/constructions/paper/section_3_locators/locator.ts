/** Section III: a burst code along the first axis, and a locator along each other axis. */
import { product } from "../../../algebra/integers.ts";
import { degree, toHex } from "../../../algebra/polynomial.ts";
import { LocatorCode } from "../../../codes/polynomial_code.ts";
import { bursts } from "../../../error_models/error_sets.ts";
import type { Requirement } from "../../../proofs/certificate.ts";
import { canEncode } from "../../../search/batches.ts";
import { searchOptimum } from "../../../search/optimum_search.ts";
import { findGenerator, type SearchContext, splitBudget } from "../../../search/search.ts";
import { FieldLocatorCode } from "../../../codes/field_burst.ts";
import { requireTwoDimensions, UnsupportedRequestError } from "../../construction.ts";
import type { Construction, Request } from "../../construction.ts";
import { readGenerator, readList } from "../../parameters.ts";
import {
  type BoxSpec,
  createSymbolColorings,
  designSymbolGenerator,
  getBoxSpec,
  getSymbolRequirement,
  readBurstCode,
  readSymbolGenerator,
} from "../section_2_bbzs/symbol_parts.ts";
import { createSpreadScheme, listSpreadCells, requireRows } from "./spread_checks.ts";

/** A locator's degree is about `period` plus the position bits, so 2·period plus this suffices. */
const EXTRA_CELL_COUNT = 64;

/** The symbols of `axis`, concatenated as bits. If `isAligned`, bursts start at a symbol. */
function getRequirement({ size, box }: BoxSpec, axis: number, isAligned = true): Requirement {
  const period = product(box);
  const symbolBits = period / box[axis];
  const step = isAligned ? symbolBits : 1;
  return { errors: bursts(period, { length: symbolBits * size[axis], step }), period };
}

/** The generator of an optimum binary code, or of its locator (Theorem 2 and Lemma 3). */
export function findOptimumGenerator(
  b: number,
  target: { length: number; locator: boolean; accept?: (p: bigint) => boolean },
  search: SearchContext,
): bigint {
  if (target.locator && b % 2 === 0) {
    throw new UnsupportedRequestError(`the period must be odd by Lemma 1 (got ${b})`);
  }
  const code = searchOptimum(b, target, search);
  if (code) return target.locator ? code.p : code.generator;
  const errorText = `bursts of ${b} in ${target.length} positions`;
  throw new UnsupportedRequestError(`no optimum code for ${errorText} was found`);
}

function designLocator(request: Request, axis: number, offset: number): bigint {
  const boxSpec = getBoxSpec(request);
  const { errors, period } = getRequirement(boxSpec, axis, request.components !== "all-bursts");
  // The prescribed cells need not have independent columns, so the search tests that too.
  const coloring = createSymbolColorings(boxSpec)[axis];
  const cells = listSpreadCells(boxSpec, { axis, offset, count: 2 * period! + EXTRA_CELL_COUNT });
  const requirement = { errors, period, checkPositions: cells.map((cell) => coloring.color(cell)) };
  if (request.components !== "optimum") {
    return findGenerator(requirement, splitBudget(request.search, boxSpec.size.length));
  }
  const accept = (p: bigint): boolean => canEncode(p, requirement);
  const target = { length: errors.length, locator: true, accept };
  return findOptimumGenerator(period!, target, request.search);
}

/** Sections III-B and III-C (Theorems 3 and 4): binary locators. */
export const locator: Construction = {
  options: ["components"],

  design(request) {
    const boxSpec = getBoxSpec(request);
    requireRows(boxSpec, (boxSpec.size.length - 1) * product(boxSpec.box));
    const generators = [designSymbolGenerator(getSymbolRequirement(boxSpec, 0), request)];
    for (let axis = 1, offset = 0; axis < boxSpec.size.length; axis++) {
      const generator = designLocator(request, axis, offset);
      generators.push(toHex(generator));
      offset += degree(generator);
    }
    return { generators };
  },

  build(spec, parameters) {
    const boxSpec = getBoxSpec(spec);
    const [first, ...rest] = readList("generators", parameters.generators, boxSpec.size.length);
    const corrector = readBurstCode(boxSpec, 0, first);
    const locators = rest.map((generator, i) => {
      const { errors, period } = getRequirement(boxSpec, i + 1);
      return new LocatorCode(readGenerator(generator), errors, period);
    });
    return createSpreadScheme(boxSpec, corrector, locators);
  },
};

/**
 * Section III-A: the vertical code finds the rows and the pattern, so the horizontal code, over
 * GF(2^b_1), needs to find only the first column.
 */
export const locatorGf: Construction = {
  options: ["components"],

  design(request) {
    const boxSpec = getBoxSpec(request);
    requireTwoDimensions(request);
    requireRows(boxSpec, product(boxSpec.box));
    const requirements = [getSymbolRequirement(boxSpec, 0), getSymbolRequirement(boxSpec, 1, true)];
    return { generators: requirements.map((item) => designSymbolGenerator(item, request)) };
  },

  build(spec, parameters) {
    const boxSpec = getBoxSpec(spec);
    requireTwoDimensions(spec);
    const [vertical, horizontal] = readList("generators", parameters.generators, 2);
    const requirement = getSymbolRequirement(boxSpec, 1, true);
    const corrector = readBurstCode(boxSpec, 0, vertical);
    const generator = readSymbolGenerator(requirement, horizontal);
    return createSpreadScheme(boxSpec, corrector, [
      new FieldLocatorCode(requirement.field, generator),
    ]);
  },
};
