/** The `auto` construction: lists the candidates for a request and selects one. */
import { product } from "../algebra/integers.ts";
import { getCombinedSpec } from "../constructions/detection_by_correction.ts";
import {
  checkApplicability,
  NoDataBitsError,
  UnsupportedRequestError,
} from "../constructions/construction.ts";
import {
  CONSTRUCTION_NAMES,
  type ConstructionName,
  CONSTRUCTIONS,
  listColoringConstructions,
} from "../constructions/registry.ts";
import { listColoringProposals } from "../constructions/paper/section_4_colorings/coloring_method.ts";
import { computeLowerBound, type LowerBound } from "../error_models/bounds/lower_bound.ts";
import {
  isUnconstrained,
  toDetectingCode,
  tryCatalogCode,
  tryConstruction,
  tryDesign,
} from "./candidate.ts";
import type { Candidate, DesignRequest, DesignResult } from "./candidate.ts";
import { type CatalogEntry, findDescription, findEntry, listCatalogCodes } from "./catalog.ts";
import type { Code } from "./code.ts";
import { loadCode } from "./description.ts";
import { createLowWeightCandidate, prefersLowWeightMatrix } from "./low_weight_matrix.ts";

function listProposals(
  name: ConstructionName,
  request: DesignRequest,
  bound: LowerBound,
): Candidate[] {
  const construction = CONSTRUCTIONS[name];
  if (!construction.listProposals || checkApplicability(construction, request)) return [];
  return construction.listProposals(request, bound).map((proposal) => ({
    construction: name,
    estimate: Math.max(bound.bits, proposal.estimate),
    build: () => tryDesign(name, request, proposal.design),
  }));
}

/** The catalog codes whose guarantee includes that of `request`. They need no search. */
function listCatalogCandidates(request: DesignRequest): Candidate[] {
  return listCatalogCodes(request).map((catalogCode) => ({
    construction: catalogCode.construction,
    estimate: catalogCode.checkBits,
    catalogCode,
    build: () => tryCatalogCode(request, catalogCode),
  }));
}

/**
 * Appends `cataloged` to `searches`, so that a tie selects a search: its code is often faster.
 * A record of provably minimum degree replaces the search of its construction.
 */
function addCatalog(
  request: DesignRequest,
  searches: Candidate[],
  cataloged: Candidate[],
): Candidate[] {
  const optimal = isUnconstrained(request) && cataloged.find((c) => c.catalogCode?.isMinDegree);
  if (!optimal) return [...searches, ...cataloged];
  const others = searches.filter(({ construction }) => construction !== optimal.construction);
  return [optimal, ...others, ...cataloged];
}

function tryInOrder(names: readonly ConstructionName[], request: DesignRequest): DesignResult {
  const [name, ...rest] = names;
  const result = tryConstruction(name, request, false);
  const hasFailed = result instanceof UnsupportedRequestError;
  return hasFailed && rest.length > 0 ? tryInOrder(rest, request) : result;
}

/** The coloring construction with the lowest redundancy that supports the cluster. */
function listColoringCandidates(request: DesignRequest, bound: LowerBound): Candidate[] {
  const names = listColoringConstructions(request);
  if (checkApplicability(CONSTRUCTIONS[names[0]], request)) return [];
  // `coloring` corrects every error in the bounding box, which for a union may be the entire array.
  const { size, cluster: { sides } } = request;
  const boxCellCount = product(sides.map((side, axis) => Math.min(side, size[axis])));
  return listColoringProposals(request).map(({ estimate }) => ({
    construction: names[0],
    estimate: Math.max(bound.bits, estimate, names[0] === "coloring" ? boxCellCount : 0),
    build: () => tryInOrder(names, request),
  }));
}

/** `request`, changed to correct the errors that it only detects. */
function widenRequest(request: DesignRequest): DesignRequest | undefined {
  const combinedSpec = getCombinedSpec(request);
  return combinedSpec && { ...request, ...combinedSpec, detect: undefined };
}

/** Codes that detect errors by being able to correct them, where that can save check bits. */
function listWideCandidates(
  request: DesignRequest,
  bound: LowerBound,
  useCatalog: boolean,
): Candidate[] {
  const widened = widenRequest(request);
  if (!widened) return [];
  const entry = useCatalog && findEntry(widened, "auto");
  const candidates = entry ? [toCandidate(entry)] : listAllCandidates(widened, bound, useCatalog);
  return candidates
    .filter(({ construction }) =>
      !CONSTRUCTIONS[construction].detectsExactly || widened.cluster === request.cluster
    )
    .map((wide) => ({ ...wide, build: () => toDetectingCode(request, wide.build()) }));
}

function toCandidate({ code, checkBits }: CatalogEntry): Candidate {
  return { construction: code.construction, estimate: checkBits, build: () => loadCode(code) };
}

function listAllCandidates(
  request: DesignRequest,
  bound: LowerBound,
  useCatalog: boolean,
): Candidate[] {
  const proposals = CONSTRUCTION_NAMES.flatMap((name) => listProposals(name, request, bound));
  return [
    ...addCatalog(request, proposals, useCatalog ? listCatalogCandidates(request) : []),
    ...listColoringCandidates(request, bound),
    ...listWideCandidates(request, bound, useCatalog),
  ];
}

/** All candidates of `auto` for a request without `components` or `colorings`. */
export function listCandidates(request: DesignRequest, useCatalog: boolean): Candidate[] {
  const bound = computeLowerBound(request);
  if (bound.bits >= product(request.size)) return [];
  const candidates = listAllCandidates({ ...request, minimize: undefined }, bound, useCatalog);
  if (!prefersLowWeightMatrix(request, bound.errors)) return candidates;

  // `lowWeight` starts from the best other code, so it has no more check bits. A tie selects it.
  const lowWeight = createLowWeightCandidate(request, {
    estimate: bound.bits,
    buildBaseline() {
      const description = useCatalog && findDescription(request, "auto");
      return description ? loadCode(description) : selectMinimumRedundancy(others);
    },
  });
  const others: Candidate[] = candidates
    .filter(({ construction, catalogCode }) =>
      catalogCode || construction !== lowWeight.construction
    )
    .map((other) => ({ ...other, build: memoize(other.build) }));
  return request.minimize ? [lowWeight] : [lowWeight, ...others];
}

function memoize<T>(compute: () => T): () => T {
  let cached: T | undefined;
  return () => cached ??= compute();
}

/**
 * Builds `candidates` by ascending estimate, and skips those that cannot improve on the best code.
 * If all fail, returns the first error.
 */
export function selectMinimumRedundancy(candidates: Candidate[]): DesignResult | undefined {
  const queue = [...candidates.entries()].sort(([, a], [, b]) => a.estimate - b.estimate);
  let best: { code: Code; rank: number } | undefined;
  let firstError: UnsupportedRequestError | undefined;
  for (const [rank, { estimate, build }] of queue) {
    const isBetter = (bits: number): boolean =>
      !best || (bits - best.code.checkBits || rank - best.rank) < 0;
    if (!isBetter(estimate)) continue;
    const result = build();
    if (!(result instanceof UnsupportedRequestError)) {
      best = isBetter(result.checkBits) ? { code: result, rank } : best;
    } else firstError ??= result;
  }
  return best?.code ?? firstError;
}

/** Designs with one construction, detecting directly or by correction, for the fewest check bits. */
export function designWithConstruction(
  construction: ConstructionName,
  request: DesignRequest,
  useCatalog: boolean,
): DesignResult {
  const designTarget = (target: DesignRequest): DesignResult => {
    const build = (): DesignResult => tryConstruction(construction, target, useCatalog);
    const cataloged = (useCatalog && isUnconstrained(target) ? listCatalogCandidates(target) : [])
      .filter((candidate) => candidate.construction === construction);
    const search = { construction, estimate: 0, build };
    return selectMinimumRedundancy(addCatalog(target, [search], cataloged))!;
  };
  const widened = widenRequest(request);
  if (!widened || CONSTRUCTIONS[construction].detectsExactly) return designTarget(request);
  const designByCorrection = (): DesignResult => toDetectingCode(request, designTarget(widened));
  if (!CONSTRUCTIONS[construction].detects) return designByCorrection();
  const bound = computeLowerBound(request);
  const estimateBits = (target: DesignRequest): number =>
    Math.min(...listProposals(construction, target, bound).map(({ estimate }) => estimate));
  return selectMinimumRedundancy([
    { construction, estimate: estimateBits(request), build: () => designTarget(request) },
    { construction, estimate: estimateBits(widened), build: designByCorrection },
  ])!;
}

/** The coloring method with `request.components` or `request.colorings`. */
function designWithComponents(request: DesignRequest): DesignResult {
  const widened = widenRequest(request);
  if (widened) return toDetectingCode(request, designWithComponents(widened));
  return tryInOrder(listColoringConstructions(request), request);
}

/** The code with the fewest check bits within the effort, or the error of the best candidate. */
export function designBest(request: DesignRequest, useCatalog: boolean): DesignResult {
  if (request.components || request.colorings) return designWithComponents(request);
  const candidates = listCandidates(request, useCatalog).map((candidate) => ({
    ...candidate,
    build(): DesignResult {
      const result = candidate.build();
      if (!(result instanceof UnsupportedRequestError)) return result;
      const message = `${candidate.construction} is the best candidate, but ${result.message}`;
      return result instanceof NoDataBitsError
        ? new NoDataBitsError("the check bits of every supported code")
        : new UnsupportedRequestError(message);
    },
  }));
  return selectMinimumRedundancy(candidates) ??
    new NoDataBitsError("the check bits of any linear code");
}
