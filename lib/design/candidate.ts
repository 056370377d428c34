/** Runs one construction on one request. */
import { createSearchContext } from "../search/search.ts";
import type { TabledOptions } from "../constructions/tabled.ts";
import {
  checkApplicability,
  NoDataBitsError,
  UnsupportedRequestError,
} from "../constructions/construction.ts";
import type { CodeParameters, Json, Request } from "../constructions/construction.ts";
import { type ConstructionName, CONSTRUCTIONS } from "../constructions/registry.ts";
import { UnprovedCodeError } from "../codec/unproved_code_error.ts";
import type { ParsedCodeSpec } from "../error_models/code_spec.ts";
import { findInterleaving } from "../colorings/interleaving.ts";
import { type CatalogCode, findDescription } from "./catalog.ts";
import type { Code } from "./code.ts";
import { checkDescription, createDescription, createProvedCode, loadCode } from "./description.ts";

/** A validated request, with the options of every construction. */
export type DesignRequest = Request & TabledOptions;

/** A proved code, or the reason why the request is unsupported. */
export type DesignResult = Code | UnsupportedRequestError;

/** A code that `auto` may build. */
export interface Candidate {
  readonly construction: ConstructionName;
  /** An optimistic check bit count. A candidate that cannot improve on the best code is not built. */
  readonly estimate: number;
  readonly catalogCode?: CatalogCode;
  build(): DesignResult;
}

/** Whether any code that meets the spec satisfies `request`. */
export function isUnconstrained(request: DesignRequest): boolean {
  return !request.components && !request.colorings && !request.minimize && !request.wordBits;
}

/** Builds and proves the code with the parameters that `design` returns. */
export function tryDesign(
  name: ConstructionName,
  request: DesignRequest,
  design = (): CodeParameters => CONSTRUCTIONS[name].design(request),
): DesignResult {
  try {
    const checked = checkDescription(createDescription(request, name, design()));
    const code = createProvedCode(checked, request.search.onProgress);
    return code.dataBits > 0 ? code : new NoDataBitsError();
  } catch (error) {
    const cause = (error as Error).cause ?? error;
    if (cause instanceof UnsupportedRequestError) return cause;
    throw error;
  }
}

/** Builds one construction, with the parameters of a catalog entry if `useCatalog` is set. */
export function tryConstruction(
  name: ConstructionName,
  request: DesignRequest,
  useCatalog: boolean,
): DesignResult {
  const construction = CONSTRUCTIONS[name];
  for (const option of ["components", "colorings", "minimize"] as const) {
    if (request[option] && !construction.options?.includes(option)) {
      return new UnsupportedRequestError(`it has no ${option} option`);
    }
  }
  if (Array.isArray(request.colorings) && !construction.acceptsUserColorings) {
    return new UnsupportedRequestError("only the coloring construction accepts custom colorings");
  }
  const description = useCatalog && isUnconstrained(request) && findDescription(request, name);
  return checkApplicability(construction, request) ??
    tryDesign(name, request, description ? () => description.parameters : undefined);
}

/**
 * Proves a catalog code for `request`. The proof may reject a valid code: it also covers errors that
 * wrap around a row, and those of `request` need not be among those of the entry.
 */
export function tryCatalogCode(request: DesignRequest, catalogCode: CatalogCode): DesignResult {
  try {
    return tryDesign(catalogCode.construction, request, () => catalogCode.parameters);
  } catch (error) {
    if (!(error instanceof UnprovedCodeError)) throw error;
    return new UnsupportedRequestError("the catalog's nearest code fails its proof");
  }
}

/** The detecting code for `request`, from `result`, which corrects both of its clusters. */
export function toDetectingCode(request: DesignRequest, result: DesignResult): DesignResult {
  if (result instanceof NoDataBitsError) return result;
  if (result instanceof UnsupportedRequestError) {
    return new UnsupportedRequestError(
      `detection must correct both clusters, and ${result.message}`,
    );
  }
  const { construction, cluster, parameters } = result.toJSON();
  return tryDesign(construction, request, () => ({ ...parameters, corrects: cluster as Json }));
}

/** The baseline, or `woven` for too large a cluster. It may have no data bits, as for sidecar checks. */
export function buildInterleavedBaseline(spec: ParsedCodeSpec): Code {
  const name = findInterleaving(spec) ? "interleaved" : "woven";
  const parameters = CONSTRUCTIONS[name].design({ ...spec, search: createSearchContext({}) });
  return loadCode(createDescription(spec, name, parameters));
}
