/** Monte Carlo simulation of a code, within and beyond its guarantee. */
import { product, sortAscending } from "../algebra/integers.ts";
import { Random } from "../algebra/random.ts";
import type { Code } from "../design/code.ts";
import { validateCode } from "../codec/codec.ts";
import { createExportedLocator, differsWhenExported } from "../codec/miscorrection.ts";
import { BitGrid } from "../geometry/bit_grid.ts";
import type { Cluster, ClusterSpec } from "../error_models/cluster.ts";
import { isCellText } from "../error_models/cluster_text.ts";
import { isClusterText, parseCodeSpec, type ParsedCodeSpec } from "../error_models/code_spec.ts";
import { type Cell, toLinearIndex } from "../geometry/size.ts";
import { toggleBit } from "../kernels/bits.ts";
import { throwRangeError, validateInteger, validateOptions } from "../validation/arguments.ts";
import { type Progress, validateListener } from "../validation/progress.ts";

/** Options of `simulate`. */
export interface SimulationOptions {
  /**
   * `"promised"` (default), a correctable error; `"detect"`, a detectable but uncorrectable error;
   * `"larger"`, an uncorrectable error of the next larger cluster; `"two-clusters"`; `"flips:0.001"`,
   * independent bit errors with that probability; or a cluster, such as `"box:5x5"`.
   */
  readonly channel?: ClusterSpec;
  /** The number of pages. The default is 1000. */
  readonly trials?: number;
  /** The default is 0. */
  readonly seed?: number;
  /** Called after each trial. */
  readonly onProgress?: (progress: Progress) => void;
}

/** The frequency of one outcome. */
export interface Rate {
  /** The number of pages or events. */
  readonly count: number;
  /** `count` divided by the number of trials. */
  readonly rate: number;
  /** The lower end of Wilson's 95% interval for the true rate. */
  readonly low: number;
  /** The upper end of that interval. */
  readonly high: number;
}

/** The result of `simulate`. The three counts sum to `trials`. */
export interface Simulation {
  /** The channel, as text. */
  readonly channel: string;
  /** The number of pages. */
  readonly trials: number;
  /** Pages that were decoded correctly, including those without errors. */
  readonly corrected: Rate;
  /** Pages reported as uncorrectable. */
  readonly detected: Rate;
  /** Pages that were decoded incorrectly and not reported. */
  readonly miscorrected: Rate;
  /** The outcomes for the exported Verilog and C, if they correct less than the library. */
  readonly exported?: Pick<Simulation, "corrected" | "detected" | "miscorrected">;
}

/** Samples an error as ascending linear indices. */
type Channel = (random: Random) => number[];

/** The two-sided 95% quantile of the standard normal distribution. */
const Z = 1.959964;
const MAX_TRIAL_COUNT = 1e9;
/** The channels `larger` and `detect` throw after this many consecutive correctable samples. */
const MAX_SAMPLE_ATTEMPTS = 10_000;

/** The rate of `count` outcomes in `n` trials, with Wilson's interval. */
export function computeRate(count: number, n: number): Rate {
  const center = (count + Z * Z / 2) / (n + Z * Z);
  const radius = Z * Math.sqrt(count * (n - count) / n + Z * Z / 4) / (n + Z * Z);
  const [low, high] = [count === 0 ? 0 : center - radius, count === n ? 1 : center + radius];
  return { count, rate: count / n, low, high };
}

function enlargeSpec({ size, cluster }: ParsedCodeSpec): ParsedCodeSpec {
  const { spec, maxWeight } = cluster;
  if (maxWeight) return parseCodeSpec({ size, cluster: spec, maxWeight: maxWeight + 1 });
  return parseCodeSpec({ size, cluster: cluster.getEnlarged() });
}

function createBitFlipChannel(cellCount: number, text: string): Channel {
  const [, rateText, percent] = /^(.*?)(%\s*)?$/s.exec(text.normalize("NFKC"))!;
  const rate = rateText.trim() === "" ? NaN : Number(rateText) / (percent ? 100 : 1);
  if (!(rate >= 0 && rate <= 1)) {
    throwRangeError("the rate of flips", "from 0 to 1, as in flips:0.001 or flips:0.1%", text);
  }
  return (random) => {
    const sampleGap = (): number =>
      rate === 0 ? cellCount : Math.floor(Math.log(1 - random.fraction()) / Math.log1p(-rate));
    const error: number[] = [];
    for (let index = sampleGap(); index < cellCount; index += 1 + sampleGap()) error.push(index);
    return error;
  };
}

function createClusterChannel(cluster: Cluster): Channel {
  return (random) => cluster.sampleError(random).map((cell) => toLinearIndex(cluster.size, cell));
}

function readChannel(code: Code, channel: ClusterSpec): Channel {
  const spec = parseCodeSpec(code);
  const { size, cluster, detect } = spec;
  const sampleError = createClusterChannel(cluster);
  const name = typeof channel === "string" ? channel.trim().toLowerCase() : undefined;
  if (name === "promised") return sampleError;
  if (name === "two-clusters") {
    return (random) =>
      sortAscending(new Set(sampleError(random)).symmetricDifference(new Set(sampleError(random))));
  }
  if (name === "larger" || name === "detect") {
    const superset = name === "larger" ? enlargeSpec(spec).cluster : detect;
    if (!superset) throw new RangeError('channel "detect" requires a code with detect');
    return (random) => {
      for (let attempt = 0; attempt < MAX_SAMPLE_ATTEMPTS; attempt++) {
        const cells = superset.sampleError(random);
        if (!cluster.allowsWithinBudget(cells)) return cells.map((c) => toLinearIndex(size, c));
      }
      throw new RangeError(`channel ${name} has no uncorrectable error; choose another channel`);
    };
  }
  const flipsMatch = /^flips\s*:(.*)$/.exec(name ?? "");
  if (flipsMatch) return createBitFlipChannel(product(size), flipsMatch[1]);
  if (name !== undefined && !isClusterText(name) && !isCellText(name)) {
    const names = "promised, detect, larger, two-clusters, flips:0.001";
    throwRangeError("channel", `${names} or a cluster such as box:5x5`, channel);
  }
  return createClusterChannel(parseCodeSpec({ size, cluster: channel }).cluster);
}

/**
 * Injects random errors into pages and counts the decoder's outcomes. The code is linear, so the
 * outcome is independent of the data, and each page is the zero codeword.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { designCode, simulate } from "@burstcodes/core";
 *
 * const code = designCode({ size: [64, 64], cluster: "box:3x3" });
 * assertEquals(simulate(code, { trials: 100 }).corrected.count, 100);
 * assertEquals(simulate(code, { channel: "larger", trials: 100 }).corrected.count, 0);
 * ```
 */
export function simulate(code: Code, options: SimulationOptions = {}): Simulation {
  validateCode(code);
  validateOptions(options, ["channel", "trials", "seed", "onProgress"]);
  const { channel = "promised", trials = 1000, seed = 0, onProgress } = options;
  validateInteger("trials", trials, { max: MAX_TRIAL_COUNT });
  validateListener(onProgress);
  const sampleError = readChannel(code, channel);
  const random = new Random(seed);
  const page = new BitGrid(code.size);
  const locators: ((syndrome: bigint) => Cell[] | undefined)[] = [code.locate.bind(code)];
  if (differsWhenExported(code)) locators.push(createExportedLocator(code));
  const counts = locators.map(() => ({ corrected: 0, detected: 0 }));
  for (let trial = 1; trial <= trials; trial++) {
    const error = sampleError(random);
    for (const index of error) toggleBit(page.bytes, index);
    const syndrome = code.syndrome(page);
    for (const index of error) toggleBit(page.bytes, index);
    for (const [i, locate] of locators.entries()) {
      const locatedError = locate(syndrome)?.map((cell) => toLinearIndex(code.size, cell));
      if (!locatedError) counts[i].detected++;
      else if (String(locatedError) === String(error)) counts[i].corrected++;
    }
    onProgress?.({ task: "simulating", fraction: trial / trials });
  }
  const [rates, exported] = counts.map(({ corrected, detected }) => ({
    corrected: computeRate(corrected, trials),
    detected: computeRate(detected, trials),
    miscorrected: computeRate(trials - corrected - detected, trials),
  }));
  const name = typeof channel === "string" ? channel : JSON.stringify(channel);
  return { channel: name, trials, ...rates, ...exported && { exported } };
}
