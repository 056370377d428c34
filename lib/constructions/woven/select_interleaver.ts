/** Selects the interleaver with the fewest check bits whose proof fits the budget. */
import { product, range, sum } from "../../algebra/integers.ts";
import type { WindowErrors } from "../../error_models/error_sets.ts";
import { estimateWindowCost } from "../../proofs/certificate.ts";
import type { DetectionWindows } from "../../proofs/window_certificate.ts";
import type { Cluster } from "../../error_models/cluster.ts";
import type { ParsedCodeSpec } from "../../error_models/code_spec.ts";
import { getStrides, type Size } from "../../geometry/size.ts";
import { MAX_PROOF_COST, MAX_WOVEN_BITS } from "../../validation/stored_limits.ts";
import { getCombinedSpec } from "../detection_by_correction.ts";
import type { Request, ReusedCode, StoredBurstCode } from "../construction.ts";
import { Interleaver } from "./interleaver.ts";

/** A larger inner window saves under 2% of the check bits, and slows every decode. */
const MAX_INNER_WINDOW = 256;
/** The maximum side of the inner bounding box that is tested for a cluster other than a box. */
const MAX_INNER_SIDE = 32;
/** A rank test of n columns costs about n³ divided by this. */
const RANK_COST_DIVISOR = 48;
/** Half of the limit for loading, since a search result can exceed its estimate. */
export const MAX_DESIGNED_BITS = MAX_WOVEN_BITS / 2;
/** The budget must cover this many proofs of the inner code. */
const MIN_PROOF_COUNT = 3;
/** The budget of effort `"low"`. A smaller one adds check bits and saves little time. */
const MIN_BUDGET = 4e7;
/**
 * Sides with few divisors may permit only an inefficient interleaver and a costly one. In an array of
 * at most `maxCells`, the budget is multiplied by `factor` if the check bits exceed `ratio` times
 * Reiger's bound. At MIN_BUDGET it always is, or a box just above that ratio would have fewer check
 * bits than one just below it.
 */
const EXTRA_BUDGET = { maxCells: 2 ** 22, ratio: 1.3, factor: 4 };

export interface InterleaverChoice {
  readonly interleaver: Interleaver;
  /** The errors that the inner code must correct. */
  readonly errors: WindowErrors;
  /** Set if the request has `detect`. */
  readonly windows?: DetectionWindows;
  /** The estimated check bits. */
  readonly estimate: number;
}

type Candidate = Pick<InterleaverChoice, "interleaver" | "estimate">;

/**
 * The degree that a search reaches: the cells of two windows plus the bits of a position, minus two,
 * since in each window only about half of the subsets start at its first cell.
 */
function estimateDegree(pairVolume: number, length: number): number {
  return Math.max(pairVolume, Math.ceil(pairVolume + Math.log2(length + 1) - 2));
}

/** A subcode has at most as many check bits as cells, and subcode sizes vary along each axis. */
function estimateCheckBits({ size, moduli, inner }: Interleaver, degree: number): number {
  let countsBySize = new Map([[1, 1]]);
  size.forEach((side, axis) => {
    const shortCount = inner[axis] * moduli[axis] - side;
    const nextCounts = new Map<number, number>();
    for (const [volume, subcodeCount] of countsBySize) {
      for (const [deficit, count] of [moduli[axis] - shortCount, shortCount].entries()) {
        const cappedVolume = Math.min(degree, volume * (inner[axis] - deficit));
        nextCounts.set(cappedVolume, (nextCounts.get(cappedVolume) ?? 0) + subcodeCount * count);
      }
    }
    countsBySize = nextCounts;
  });
  return sum([...countsBySize].map(([volume, subcodeCount]) => volume * subcodeCount));
}

/** The minimum moduli for each inner box of up to `maxCells` cells, by descending last modulus. */
function* iterateModuli(sides: Size, maxCells: number): Generator<number[]> {
  if (sides.length === 0) return yield [];
  const lastSide = sides.at(-1)!;
  for (let innerSide = 1; innerSide <= Math.min(maxCells, lastSide); innerSide++) {
    const modulus = Math.ceil(lastSide / innerSide);
    if (Math.ceil(lastSide / modulus) < innerSide) continue;
    for (const rest of iterateModuli(sides.slice(0, -1), Math.floor(maxCells / innerSide))) {
      yield [...rest, modulus];
    }
  }
}

/**
 * The cost of the inner code's proof: for a long subcode, the batched rank test of all offsets; for a
 * short one, the exact rank test at each offset where two windows overlap.
 */
function estimateProofCost(interleaver: Interleaver, cluster: Cluster, volume: number): number {
  const length = interleaver.positions;
  const degree = estimateDegree(2 * volume, length);
  const { scan } = estimateWindowCost(volume, { length, degree });
  const box = interleaver.getInnerBox(cluster);
  const overlapCount = Math.min(length, product(box.map((side) => 2 * side - 1)) / 2);
  // A window that is longer than its subcode is tested once for each part of it that fits.
  const partCount = box[0] > interleaver.inner[0] ? volume / 2 : 1;
  return Math.max(scan, overlapCount * partCount * (2 * volume) ** 3 / RANK_COST_DIVISOR);
}

/**
 * The best interleaver, with at least two subcodes unless the cluster is one cell. A tie selects the
 * largest last modulus, since smaller other moduli mean that fewer rows are copied.
 */
function findInterleaver({ size, cluster, search }: Request): Candidate | undefined {
  let budget = Math.max(search.budget, MIN_BUDGET);
  const box = cluster.sides.map((side, axis) => Math.min(side, size[axis]));
  const selectCandidate = (moduliList: Iterable<Size>, isBox: boolean): Candidate | undefined => {
    const maxCost = Math.min(budget, MAX_PROOF_COST) / MIN_PROOF_COUNT;
    let best: Candidate | undefined;
    for (const moduli of moduliList) {
      const interleaver = new Interleaver(size, moduli);
      if (interleaver.subcodeCount === 1 && product(box) > 1) continue;
      const volume = isBox
        ? product(interleaver.getInnerBox(cluster))
        : interleaver.getInnerWindow(cluster, MAX_INNER_WINDOW)?.length ?? Infinity;
      const degree = estimateDegree(2 * volume, interleaver.positions);
      if (interleaver.subcodeCount * degree > MAX_DESIGNED_BITS) continue;
      if (estimateProofCost(interleaver, cluster, volume) > maxCost) continue;
      const estimate = estimateCheckBits(interleaver, degree);
      if (!best || estimate < best.estimate) best = { interleaver, estimate };
    }
    return best;
  };
  let selected = selectCandidate(iterateModuli(box, MAX_INNER_WINDOW), true);
  const isInefficient = selected && selected.estimate > EXTRA_BUDGET.ratio * 2 * product(box);
  if (product(size) <= EXTRA_BUDGET.maxCells && (isInefficient || budget === MIN_BUDGET)) {
    budget *= EXTRA_BUDGET.factor;
    selected = selectCandidate(iterateModuli(box, MAX_INNER_WINDOW), true);
  }
  if (cluster.volume >= product(cluster.sides)) return selected;
  // A uniformly scaled window keeps its shape, including the empty corners of its bounding box.
  const uniformModuli = range(MAX_INNER_SIDE).map((i) =>
    box.map((side) => Math.ceil(side / (i + 1)))
  );
  const twoWayModuli = box.map((_, axis) => axis === box.findLastIndex((side) => side > 1) ? 2 : 1);
  const boxModuli = selected ? [selected.interleaver.moduli] : [];
  return selectCandidate([...boxModuli, ...uniformModuli, twoWayModuli], false);
}

/**
 * With `detect`, selects the interleaver that could correct both clusters, but the inner code's
 * degree includes the larger window only once.
 */
export function selectInterleaver(request: Request): InterleaverChoice | undefined {
  const selected = findInterleaver({ ...request, ...getCombinedSpec(request) });
  const errors = selected?.interleaver.getInnerErrors(request.cluster);
  if (!selected || !errors) return undefined;
  if (!request.detect) return { ...selected, errors };
  const { interleaver } = selected;
  const detected = interleaver.getInnerErrors(request.detect);
  if (!detected) return undefined;
  const volume = errors.window.length + Math.max(errors.window.length, detected.window.length);
  const estimate = estimateCheckBits(interleaver, estimateDegree(volume, interleaver.positions));
  return { interleaver, errors, windows: { corrected: errors, detected }, estimate };
}

/** `interleaver` if its subcodes have at most `maxLength` cells, or else each deeper one that does. */
function limitSubcodeLength(interleaver: Interleaver, maxLength: number): Interleaver[] {
  const { size, moduli, inner, positions } = interleaver;
  if (positions <= maxLength) return [interleaver];
  return size.flatMap((side, axis) => {
    const maxSide = Math.floor(maxLength / (positions / inner[axis]));
    return maxSide > 0 ? [new Interleaver(size, moduli.with(axis, Math.ceil(side / maxSide)))] : [];
  });
}

/**
 * The interleaver of at least two subcodes, with a stored inner generator, that has the fewest check
 * bits. L interleaved copies of a code support bursts and arrays L times as long, so the depth is the
 * maximum of what the cluster and the array require.
 */
export function selectBurstInterleaver(
  { size, cluster }: ParsedCodeSpec,
  storedCodes: readonly StoredBurstCode[],
): ReusedCode[] {
  const codes = storedCodes.filter((code) => code.generator);
  const box = cluster.sides.map((side, axis) => Math.min(side, size[axis]));
  const maxBurst = Math.max(...codes.map(({ burstLength }) => burstLength));
  let best: ReusedCode | undefined;
  for (const moduli of iterateModuli(box, maxBurst)) {
    const minInterleaver = new Interleaver(size, moduli);
    const strides = getStrides(minInterleaver.inner);
    const burstExtent = 1 +
      sum(minInterleaver.getInnerBox(cluster).map((side, axis) => (side - 1) * strides[axis]));
    for (const inner of codes.filter(({ burstLength }) => burstLength === burstExtent)) {
      for (const interleaver of limitSubcodeLength(minInterleaver, inner.length)) {
        const { subcodeCount } = interleaver;
        if (subcodeCount === 1 || subcodeCount * inner.checkBits > MAX_DESIGNED_BITS) continue;
        const checkBits = estimateCheckBits(interleaver, inner.checkBits);
        if (checkBits >= (best?.checkBits ?? product(size))) continue;
        const parameters = { classes: interleaver.moduli, generator: inner.generator! };
        best = { parameters, checkBits };
      }
    }
  }
  return best ? [best] : [];
}
