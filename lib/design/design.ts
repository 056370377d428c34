/** `designCode`: from a size and a cluster to a proved code. */
import type { BatchRunner } from "../search/batches.ts";
import { createSearchContext, type SearchOptions } from "../search/search.ts";
import {
  checkApplicability,
  COMPONENT_CHOICES,
  MINIMIZE_CHOICES,
  NoDataBitsError,
  UnsupportedKindError,
  UnsupportedRequestError,
} from "../constructions/construction.ts";
import type { ColoringChoice, ComponentChoice, Minimize } from "../constructions/construction.ts";
import {
  CONSTRUCTION_NAMES,
  type ConstructionName,
  CONSTRUCTIONS,
  listColoringConstructions,
} from "../constructions/registry.ts";
import { formatCodeSpec, parseCodeSpec, validateRequest } from "../error_models/code_spec.ts";
import type { Protection } from "../error_models/code_spec.ts";
import { type AnyColoring, toFormulas } from "../colorings/any_coloring.ts";
import { rejectExtraOptions, throwRangeError, throwTypeError } from "../validation/arguments.ts";
import { type DesignRequest, isUnconstrained } from "./candidate.ts";
import { designBest, designWithConstruction, listCandidates } from "./auto.ts";
import { findDescription } from "./catalog.ts";
import type { Code } from "./code.ts";
import { loadCode } from "./description.ts";

/** The options of `designCode`. */
export interface DesignOptions extends Protection, SearchOptions {
  /** A `ConstructionName`, or `"auto"`, the default: the fewest check bits within the effort. */
  readonly construction?: ConstructionName | "auto" | (string & Record<never, never>);
  /** For the paper's constructions. By default they are searched, or Fire where that is too costly. */
  readonly components?: ComponentChoice;
  /** For the coloring method. The default is `"periodic"`. */
  readonly colorings?: ColoringChoice | readonly AnyColoring[];
  /**
   * The secondary objective after check bits, for up to 1,024 cells: `"ones"` in the matrix (the
   * default for a memory word) or miscorrected `"doubles"`. The code is then `tabled`.
   */
  readonly minimize?: Minimize;
  /** Set to false to search even where the catalog has a code. */
  readonly catalog?: boolean;
}

function validateChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value as string)) return;
  throwRangeError(name, `one of ${choices.join(", ")}`, value);
}

export function readRequest(options: DesignOptions, runner?: BatchRunner): DesignRequest {
  const spec = parseCodeSpec(options);
  const { construction, components, colorings, minimize, catalog = true } = options;
  if (typeof catalog !== "boolean") throwTypeError("catalog", "true or false", catalog);
  validateChoice("construction", construction, ["auto", ...CONSTRUCTION_NAMES]);
  validateChoice("components", components, COMPONENT_CHOICES);
  validateChoice("minimize", minimize, MINIMIZE_CHOICES);
  if (!Array.isArray(colorings)) {
    validateChoice("colorings, unless a list,", colorings, ["periodic", "linear"]);
  }
  const search = { ...createSearchContext(options), ...runner && { runner } };
  const parsedColorings = Array.isArray(colorings)
    ? toFormulas(spec.size, colorings)
    : colorings as ColoringChoice | undefined;
  return { ...spec, components, colorings: parsedColorings, minimize, search };
}

/** The hint for `error`, which the construction `name` returned for `request`. */
function getHint(request: DesignRequest, name: string, error: UnsupportedRequestError): string {
  if (error instanceof NoDataBitsError) {
    return `choose a larger array or a smaller cluster${name === "auto" ? "" : ", or try auto"}`;
  }
  if (request.minimize) return "leave out minimize, which is for tabled codes";
  if (Array.isArray(request.colorings)) return "checkColorings reports on custom colorings";
  const isCausedByOption = name === "auto" || !(error instanceof UnsupportedKindError);
  if ((request.components || request.colorings) && isCausedByOption) {
    return "leave out the choice of components or colorings";
  }
  if (name === "auto") return "choose smaller clusters, or split the array into pages";
  const candidate = listCandidates(request, false).sort((a, b) => a.estimate - b.estimate)
    .find(({ construction }) => construction !== name);
  const names = candidate ? [candidate.construction] : [];
  // A user who requests one of the paper's constructions probably prefers another of them.
  const [coloringName] = listColoringConstructions(request);
  const isApplicable = !request.cluster.isMultiple &&
    !checkApplicability(CONSTRUCTIONS[coloringName], request);
  if (coloringName !== name && isApplicable) names.unshift(coloringName);
  if (names.length === 0) return "choose a smaller cluster";
  return `try ${[...new Set(names)].join(" or ")}, or leave the choice to auto`;
}

/** Throws a `RangeError`, caused by an `UnsupportedRequestError`, if no code is found. */
export function designFromRequest(
  request: DesignRequest,
  { construction = "auto", catalog = true }: Pick<DesignOptions, "construction" | "catalog">,
): Code {
  const description = construction === "auto" && catalog && isUnconstrained(request) &&
    findDescription(request, "auto");
  if (description) return loadCode(description);
  const result = construction === "auto"
    ? designBest(request, catalog)
    : designWithConstruction(construction as ConstructionName, request, catalog);
  if (!(result instanceof UnsupportedRequestError)) return result;
  const prefix = construction === "auto" ? "no code supports" : `${construction} does not support`;
  const detail = `${result.message}; ${getHint(request, construction, result)}`;
  throw new RangeError(`${prefix} ${formatCodeSpec(request)}: ${detail}`, { cause: result });
}

/**
 * Designs and proves a code that corrects a cluster anywhere in an array. The same options give
 * the same code within a release; to keep a code across releases, save its description.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { designCode } from "@burstcodes/core";
 *
 * const code = designCode({ size: [256, 256], cluster: "lee:2" });
 * const grid = code.encode(new Uint8Array([1, 2, 3]));
 * grid.flipAll([[10, 20], [11, 21], [12, 20]]);
 * assertEquals(code.repair(grid), { status: "corrected", errors: [[10, 20], [11, 21], [12, 20]] });
 * ```
 */
export function designCode(options: DesignOptions): Code {
  validateRequest(options);
  rejectExtraOptions(arguments, 1);
  return designFromRequest(readRequest(options), options);
}
