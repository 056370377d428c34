/**
 * A code for a stronger request also satisfies a weaker one, so the weaker should never need more
 * check bits. The designer switches methods at thresholds of size and effort, and these checks
 * search for a switch that violates this.
 */
import { NoDataBitsError } from "../../lib/constructions/construction.ts";
import { designCode, type Effort, Random } from "../../lib/mod.ts";
import { assertClaim, type Check } from "./check.ts";

/** A request whose clusters are written as text. */
export interface TextRequest {
  readonly size: readonly number[];
  readonly cluster: string;
  readonly maxWeight?: number;
  readonly detect?: string;
}

/** Size limits for the sampled requests. */
export interface SizeLimits {
  /** The maximum cell count of the array. */
  readonly cells: number;
  /** The maximum cell count of a cluster. */
  readonly volume: number;
}

/** A cluster, and clusters whose error sets contain its own. */
interface ClusterKind {
  readonly name: string;
  readonly stronger: readonly string[];
}

/** Search results vary by a few bits. A violation must exceed both tolerances. */
const [TOLERANCE_BITS, TOLERANCE_FRACTION] = [3, 0.05];

const pickRandom = <T>(random: Random, items: readonly T[]): T => items[random.below(items.length)];

/** Samples a log-uniform integer from `min` to `max`. */
function sampleLogUniform(random: Random, min: number, max: number): number {
  return Math.floor(min * (Math.max(1, (max + 1) / min)) ** random.fraction());
}

/** Increases `n` by at least 1 and by up to a quarter. */
const increaseRandomly = (random: Random, n: number): number =>
  n + sampleLogUniform(random, 1, n / 4);

function sampleKind(random: Random, size: readonly number[], volume: number): ClusterKind {
  const formatBox = (sides: readonly number[]): string => `box:${sides.join("x")}`;
  const formatCube = (side: number): string => formatBox(size.map(() => side));
  const maxSide = Math.min(volume ** (1 / size.length), Math.min(...size) / 2);
  const kinds: (() => ClusterKind)[] = [
    () => {
      const sides = size.map(() => sampleLogUniform(random, 1, maxSide));
      const axis = random.below(size.length);
      return {
        name: formatBox(sides),
        stronger: [formatBox(sides.with(axis, increaseRandomly(random, sides[axis])))],
      };
    },
    () => {
      const radius = sampleLogUniform(random, 1, maxSide / 2);
      return { name: `lee:${radius}`, stronger: [`lee:${radius + 1}`, formatCube(2 * radius + 1)] };
    },
    () => {
      const n = sampleLogUniform(random, 2, Math.min(8, maxSide));
      const stronger = [`connected:${n + 1}`, `lee:${n >> 1}`, `any:${n}`];
      return { name: `connected:${n}`, stronger };
    },
    () => {
      const n = sampleLogUniform(random, 2, Math.min(800, volume, Math.max(...size) / 2));
      return { name: `run:${n}`, stronger: [`run:${increaseRandomly(random, n)}`, `any:${n}`] };
    },
    () => {
      const n = sampleLogUniform(random, 1, Math.min(300, maxSide));
      return { name: `any:${n}`, stronger: [`any:${increaseRandomly(random, n)}`] };
    },
  ];
  // Boxes are the most common request, so they have three times the weight.
  return pickRandom(random, [kinds[0], kinds[0], ...kinds])();
}

/** Samples a request, and one that is slightly stronger in one parameter. */
function samplePair(
  random: Random,
  { cells, volume }: SizeLimits,
): [weak: TextRequest, strong: TextRequest] {
  const dimensions = pickRandom(random, [1, 2, 2, 2, 3]);
  const side = sampleLogUniform(random, 24, cells) ** (1 / dimensions);
  const size = Array.from(
    { length: dimensions },
    () => sampleLogUniform(random, 0.7 * side + 2, 1.2 * side),
  );
  const [kind, other] = [volume, volume / 4].map((max) => sampleKind(random, size, max));
  const basic = { size, cluster: kind.name };
  const weightLimited = { ...basic, maxWeight: sampleLogUniform(random, 1, 24) };
  const detecting = { size, cluster: other.name, detect: kind.name };
  const twoClusters = { size, cluster: `2 of ${other.name}` };
  const request = pickRandom<TextRequest>(random, [
    basic,
    basic,
    weightLimited,
    detecting,
    twoClusters,
  ]);
  const axis = random.below(dimensions);
  return pickRandom<[TextRequest, TextRequest]>(random, [
    [request, { ...request, size: size.with(axis, increaseRandomly(random, size[axis])) }],
    [request, { ...request, size: size.map((side) => increaseRandomly(random, side)) }],
    [basic, { size, cluster: pickRandom(random, kind.stronger) }],
    [weightLimited, { ...weightLimited, cluster: pickRandom(random, kind.stronger) }],
    [weightLimited, {
      ...weightLimited,
      maxWeight: increaseRandomly(random, weightLimited.maxWeight),
    }],
    [weightLimited, basic],
    [basic, { size, cluster: `${kind.name}+${other.name}` }],
    [{ size, cluster: other.name }, detecting],
    [detecting, { ...detecting, detect: pickRandom(random, kind.stronger) }],
    [detecting, { size, cluster: `${kind.name}+${other.name}` }],
    [{ ...basic, detect: kind.stronger[0] }, { size, cluster: kind.stronger[0] }],
    [twoClusters, { size, cluster: `2 of ${pickRandom(random, other.stronger)}` }],
    [{ size, cluster: other.name, detect: twoClusters.cluster }, twoClusters],
    [
      { size, cluster: `${other.name}+${kind.name}` },
      { size, cluster: `${other.name} and ${kind.name}` },
    ],
  ]);
}

/** Returns the check bits of `auto`: the cell count if no data bits remain, ∞ if unsupported. */
function countCheckBits(request: TextRequest, effort: Effort): number {
  try {
    return designCode({ ...request, effort }).checkBits;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return error.cause instanceof NoDataBitsError ? request.size.reduce((a, b) => a * b) : Infinity;
  }
}

/**
 * Returns a message if `weak` needs more check bits than `strong` beyond the tolerance, or if
 * `strong` needs over `maxRatio` times as many as `weak`.
 */
export function findViolations(
  [weak, strong]: readonly [TextRequest, TextRequest],
  effort: Effort,
  maxRatio = Infinity,
): string[] {
  const [weakBits, strongBits] = [countCheckBits(weak, effort), countCheckBits(strong, effort)];
  const isInverted =
    weakBits > strongBits + Math.max(TOLERANCE_BITS, TOLERANCE_FRACTION * strongBits);
  if (!isInverted && !(strongBits > maxRatio * weakBits)) return [];
  return [
    `${JSON.stringify(weak)} takes ${weakBits}, but ${JSON.stringify(strong)} takes ${strongBits}`,
  ];
}

/** Returns the violations among `pairs` seeded pairs of requests. */
export function sampleViolations(
  { pairs, effort, seed, ...limits }: SizeLimits & { pairs: number; effort: Effort; seed: number },
): string[] {
  const random = new Random(seed);
  return Array.from({ length: pairs }, () => findViolations(samplePair(random, limits), effort))
    .flat();
}

function createSampledCheck(effort: "low" | "default", pairs: number): Check {
  return {
    name: `weaker requests cost no more, ${effort} effort`,
    long: true,
    run(): string {
      const violations = sampleViolations({ pairs, effort, seed: 1, cells: 2 ** 24, volume: 4096 });
      assertClaim(
        violations.length === 0,
        `no weaker request costs more: ${violations.join("; ")}`,
      );
      return `no jump in ${pairs} pairs`;
    },
  };
}

/** Adjacent requests on either side of each threshold of the designer. */
const THRESHOLDS: readonly [TextRequest, Partial<TextRequest>][] = [
  // The limit for a minimum-weight matrix, and the largest syndrome table.
  [{ size: [160], cluster: "box:3" }, { size: [161] }],
  [{ size: [32, 32], cluster: "connected:3" }, { size: [32, 33] }],
  // Goppa codes, generators with two periods, and the size limit of the costlier interleaver.
  [{ size: [4095], cluster: "any:3" }, { size: [4096] }],
  [{ size: [4096], cluster: "any:3" }, { size: [4097] }],
  [{ size: [131071], cluster: "any:3" }, { size: [131072] }],
  [{ size: [131072], cluster: "any:3" }, { size: [131073] }],
  [{ size: [255, 256], cluster: "box:4x4" }, { size: [256, 256] }],
  [{ size: [2048, 2048], cluster: "box:19x19" }, { size: [2048, 2049] }],
  [{ size: [1000, 1000], cluster: "box:15x15" }, { size: [1100, 1100] }],
  [{ size: [2040, 2040], cluster: "box:15x17" }, { cluster: "box:15x18" }],
  // The largest window that is listed.
  [{ size: [1024, 1024], cluster: "box:32x32" }, { cluster: "box:32x33" }],
  [{ size: [1024, 1024], cluster: "lee:22" }, { cluster: "lee:23" }],
  [{ size: [1024, 1024], cluster: "run:512" }, { cluster: "run:513" }],
  [{ size: [600, 600], cluster: "box:1x512+box:512x1" }, { cluster: "box:1x513+box:513x1" }],
  [{ size: [600, 600], cluster: "box:2x2", detect: "box:32x32" }, { detect: "box:32x33" }],
  // The pattern limits, per effort and absolute, and patterns that nearly fill their window.
  [{ size: [4096, 4096], cluster: "run:40" }, { cluster: "run:1024" }],
  [{ size: [256, 256], cluster: "box:8x8", maxWeight: 3 }, { maxWeight: 4 }],
  [{ size: [500, 500], cluster: "box:3x3", maxWeight: 7 }, { maxWeight: undefined }],
  // A burst or random errors: the listable `any:2`, the field degree, the fewest random errors, the
  // pattern limit, the proof by patterns, and detection by correction.
  [{ size: [1024], cluster: "box:6+any:2" }, { size: [1025] }],
  [{ size: [4095], cluster: "box:8+any:2" }, { size: [4096] }],
  [{ size: [64, 64], cluster: "box:3x3+any:1" }, { cluster: "box:3x3+any:2" }],
  [{ size: [64, 64], cluster: "box:4x4+any:2" }, { cluster: "box:4x5+any:2" }],
  [{ size: [4096, 4096], cluster: "box:2x2+any:2" }, { size: [16384, 16384] }],
  [
    { size: [3232], cluster: "box:8", detect: "any:2" },
    { cluster: "box:8+any:2", detect: undefined },
  ],
  // The largest generator with a certificate, and the costliest proof of detection.
  [{ size: [1000, 1000], cluster: "any:204" }, { cluster: "any:205" }],
  [
    { size: [16384, 16384], cluster: "box:2x2", detect: "box:3x3" },
    { cluster: "box:3x3", detect: undefined },
  ],
];

/** The maximum ratio of check bits across a threshold. */
const MAX_RATIO = 3;

function createThresholdCheck(effort: "low" | "default"): Check {
  return {
    name: `no jump at a threshold, ${effort} effort`,
    long: true,
    run(): string {
      const violations = THRESHOLDS.flatMap(([weak, change]) =>
        findViolations([weak, { ...weak, ...change }], effort, MAX_RATIO)
      );
      assertClaim(violations.length === 0, `no threshold has a jump: ${violations.join("; ")}`);
      return `no jump in ${THRESHOLDS.length} pairs`;
    },
  };
}

export const MONOTONE_CHECKS: Check[] = [
  createThresholdCheck("low"),
  createThresholdCheck("default"),
  createSampledCheck("low", 200),
  createSampledCheck("default", 30),
];
