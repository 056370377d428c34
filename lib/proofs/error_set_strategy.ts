/** The operations on an `ErrorSet`, which is plain data since users write it and workers receive it. */
import { range } from "../algebra/integers.ts";
import type { Modulus } from "../algebra/modulus.ts";
import type { CertificateCost, CertificateResult, Decoder } from "../component/component.ts";
import { estimatePatternCost, PatternTable } from "../decoders/pattern_table.ts";
import { ErrorTrappingDecoder } from "../decoders/error_trapping.ts";
import {
  getExtent,
  getStartRange,
  getWindowPositions,
  hasWindow,
} from "../error_models/error_sets.ts";
import type { ErrorSet, PatternErrors, WindowErrors } from "../error_models/error_sets.ts";
import { certifyWindow, estimateWindowCost, getBatchStep } from "./window_certificate.ts";

export interface ErrorSetStrategy {
  /** The name of its proof, as descriptions store it. */
  readonly proof: "window" | "patterns";
  /** Errors start only at multiples of this. */
  readonly step: number;
  /** An upper bound on the number of errors that start at one position. */
  readonly errorsPerStart: number;
  /** Whether the set contains every error within some `count` consecutive positions. */
  coversBurst(count: number): boolean;
  /** See `getLog2PairCount` in certificate.ts. A `period` excludes pairs whose residues differ. */
  getLog2PairCount(period?: number): number;
  /** Every error, by ascending start of the error or its window. Duplicates are possible. */
  list(): Iterable<number[]>;
  /** The errors up to translation, if there are at most `maxCount`. */
  listPatterns(maxCount: number): PatternErrors | undefined;
  /** Decides whether all errors have distinct syndromes modulo the generator. */
  certify(modulus: Modulus): CertificateResult;
  /** The cost of `certify` for a generator of `degree`. */
  estimateCost(degree: number): CertificateCost;
  /** The generic decoder, which supports any generator and any length. */
  createDecoder(modulus: Modulus): Decoder;
}

function* listTranslates(
  shapes: readonly (readonly number[])[],
  { length, starts, step }: { length: number; starts: readonly number[]; step: number },
): Iterable<number[]> {
  for (let start = starts[0]; start <= starts[1]; start++) {
    for (const shape of start % step === 0 ? shapes : []) {
      if (start + shape[0] < 0 || start + shape.at(-1)! >= length) continue;
      yield shape.map((k) => start + k);
    }
  }
}

/** The non-empty subsets of `window` up to translation, each ascending from 0. */
function listNormalizedSubsets(window: readonly number[]): number[][] {
  // For each distance, the mask of the positions that stay in the window when moved down by it.
  const masks = new Map<number, number>();
  window.forEach((k, i) => {
    for (const j of window.slice(0, i)) masks.set(k - j, (masks.get(k - j) ?? 0) | 1 << i);
  });
  const shiftMasks = [...masks.values()];
  return range(2 ** window.length)
    .filter((bits) => bits > 0 && !shiftMasks.some((mask) => (bits & mask) === bits))
    .map((bits) => getWindowPositions(window, bits, -window[31 - Math.clz32(bits & -bits)]));
}

function createWindowStrategy(errors: WindowErrors): ErrorSetStrategy {
  const { window, step, length } = errors;
  const listSubsets = (): number[][] =>
    range(2 ** window.length).slice(1).map((bits) => getWindowPositions(window, bits, 0));
  return {
    proof: "window",
    step,
    errorsPerStart: 2 ** window.length,
    coversBurst: (count) => window.some((k, i) => window[i + count - 1] === k + count - 1),
    getLog2PairCount(period = 0) {
      // Subsets that avoid the last position of each run are counted at the next start.
      const windowPositions = new Set(window);
      const runCount = window.filter((k) => !windowPositions.has(k + step)).length;
      const patternBits = window.length + Math.log2(1 - 2 ** -runCount);
      const offsetBits = Math.log2(Math.max(1, length / step));
      return offsetBits + 2 * patternBits - Math.min(period, window.length + 1);
    },
    list: () => listTranslates(listSubsets(), { length, starts: getStartRange(errors), step }),
    listPatterns(maxCount) {
      if (2 ** (window.length - 1) > maxCount) return undefined;
      const patterns = listNormalizedSubsets(window).filter((pattern) => pattern.at(-1)! < length);
      return patterns.length <= maxCount ? { length, patterns } : undefined;
    },
    certify: (modulus) => certifyWindow(modulus, errors),
    estimateCost(degree) {
      const dimensions = { length: length + getExtent(errors), degree };
      const { setup, scan } = estimateWindowCost(window.length, dimensions);
      const stride = getBatchStep(errors);
      if (stride === 1) return { setup, scan };
      // Fewer offsets are tested, but each sequence is first split by position modulo the stride.
      // Initializing the sequences takes a step for each term, and these generators are dense.
      const splitCost = 1.5 * dimensions.length * (degree - window.length);
      return { setup: setup + degree ** 3 / 2, scan: scan / stride + splitCost };
    },
    createDecoder: (modulus) => new ErrorTrappingDecoder(modulus, errors),
  };
}

function createPatternStrategy(errors: PatternErrors): ErrorSetStrategy {
  const { patterns, length } = errors;
  return {
    proof: "patterns",
    step: 1,
    errorsPerStart: patterns.length,
    coversBurst: () => false,
    getLog2PairCount(period) {
      // A pattern shares its residues only with its rotations, one for each of its positions.
      const partnerCount = period ? patterns.at(-1)!.length / period : patterns.length;
      return Math.log2(length * patterns.length * partnerCount);
    },
    list: () => listTranslates(patterns, { length, starts: [0, length - 1], step: 1 }),
    listPatterns: (maxCount) => patterns.length <= maxCount ? errors : undefined,
    certify: (modulus) => new PatternTable(modulus, errors).certify(),
    estimateCost: (degree) =>
      estimatePatternCost(patterns.length, { length: length + getExtent(errors), degree }),
    createDecoder: (modulus) => new PatternTable(modulus, errors),
  };
}

export function getStrategy(errors: ErrorSet): ErrorSetStrategy {
  return hasWindow(errors) ? createWindowStrategy(errors) : createPatternStrategy(errors);
}
