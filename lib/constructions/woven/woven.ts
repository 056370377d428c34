/**
 * The woven (interleaved cyclic) code, for bursts of any size. Interleaving by residues reduces a
 * large cluster to a small one per subcode. All subcodes share one folded code, which is proved once.
 */
import { product } from "../../algebra/integers.ts";
import { degree, toHex } from "../../algebra/polynomial.ts";
import type { BitVector } from "../../algebra/bit_vector.ts";
import { InterleavedCyclicCode } from "../../codes/interleaved_cyclic.ts";
import type { Collision } from "../../component/component.ts";
import { findGenerator, splitBudget } from "../../search/search.ts";
import { createEliminationDecoder } from "../../codec/erasures.ts";
import { toCells } from "../../codec/linear_indices.ts";
import type { ParityCheck, Scheme, VerificationFailure } from "../../codec/scheme.ts";
import type { Cluster } from "../../error_models/cluster.ts";
import { includesCluster } from "../../error_models/inclusion.ts";
import type { ParsedCodeSpec } from "../../error_models/code_spec.ts";
import { type Cell, mapCells, toCell } from "../../geometry/size.ts";
import { toggleBits } from "../../kernels/bits.ts";
import { RowAccumulator } from "../../kernels/row_accumulator.ts";
import { validateInteger } from "../../validation/arguments.ts";
import { MAX_LISTED_CELLS, MAX_WOVEN_BITS } from "../../validation/stored_limits.ts";
import { LimitExceededError, requireAtMost, UnsupportedKindError } from "../construction.ts";
import type { Construction } from "../construction.ts";
import { readGenerator, readList } from "../parameters.ts";
import { createDetectionProof } from "../folded/searched.ts";
import { createCandidateSearch } from "./candidates.ts";
import {
  MAX_DESIGNED_BITS,
  selectBurstInterleaver,
  selectInterleaver,
} from "./select_interleaver.ts";
import { Interleaver } from "./interleaver.ts";
import { createInterleavedLayout } from "./layout.ts";

/** The bits by which the inner code's degree may fall below its estimate. */
const DEGREE_TOLERANCE = 2;
/** Above this window size the search budget is reduced, since one check bit is a smaller fraction. */
const MAX_FULL_SEARCH_CELLS = 64;
/** Each generator term costs a pass over the page, so larger arrays need sparse generators. */
const MAX_DENSE_CELLS = 2 ** 14;
/** Up to this many erased columns, direct elimination is faster than a pass over their mask. */
const MAX_ELIMINATED_CELLS = 8;

/** Returns a function that gathers the rows of a grid into the component's row subsequences. */
function createDeinterleaver(
  interleaver: Interleaver,
  { colors, color }: { colors: number; color(cell: Cell): number },
): (bytes: Uint8Array) => Uint8Array {
  if (interleaver.isRowMajor) return (bytes) => bytes;
  const [width, firstColumn] = [interleaver.size.at(-1)!, interleaver.size.with(-1, 1)];
  let accumulator: RowAccumulator | undefined;
  return (bytes) => {
    accumulator ??= new RowAccumulator(width, [
      { length: colors, starts: mapCells(firstColumn, color), step: 1, period: width },
    ]);
    return accumulator.accumulate(bytes)[0];
  };
}

function createWovenScheme(
  interleaver: Interleaver,
  component: InterleavedCyclicCode,
): Omit<Scheme<BitVector>, "prove"> {
  const getColor = (cell: Cell): number =>
    component.getPosition(interleaver.getSubcode(cell), interleaver.getPosition(cell));
  const { size, isRowMajor, subcodeCount } = interleaver;
  const coloring = { size, colors: component.length, color: getColor };
  const deinterleave = createDeinterleaver(interleaver, coloring);
  const getIndex = interleaver.getLinearIndex.bind(interleaver);
  const check: ParityCheck<BitVector> = {
    rows: component.checkBits,
    isPacked: true,
    sum: (cells) => component.sumColumns(cells.map(getColor)),
    syndrome: (bytes, zeroBytes) =>
      component.computePackedSyndrome(deinterleave(bytes), isRowMajor ? zeroBytes : 0),
  };
  return {
    parts: [{ coloring, component }],
    check,
    searchCandidates: createCandidateSearch(interleaver, component),
    createLayout: () => createInterleavedLayout(interleaver, component, deinterleave),
    locate(syndrome, onStep) {
      const indices = component.locateError(syndrome, getIndex);
      if (!indices || !onStep) return indices;
      const label = `the inner code finds the errors in each of the ${subcodeCount} subcodes`;
      onStep({
        label,
        part: 0,
        colors: toCells(size, indices).map(getColor).sort((a, b) => a - b),
      });
      return indices;
    },
    createErasureDecoder(erased) {
      if (erased.length <= MAX_ELIMINATED_CELLS) {
        return createEliminationDecoder(size, check, erased);
      }
      const mask = new Uint8Array(Math.ceil(product(size) / 8));
      toggleBits(mask, erased);
      const locateError = component.createErasureDecoder(deinterleave(mask));
      return locateError && { locate: (syndrome) => locateError(syndrome, getIndex) };
    },
  };
}

/** With multiple clusters, the inner window would be the entire subcode. */
function hasWindows({ cluster, detect }: ParsedCodeSpec): boolean {
  return !cluster.isMultiple && !detect?.isMultiple;
}

export const woven: Construction = {
  acceptsLargeClusters: true,
  detects: true,
  reuse: { fromBursts: selectBurstInterleaver },

  listProposals(request) {
    // Correctable errors need no proof of detection, and `auto` also tests the code without one.
    if (request.detect && includesCluster(request.cluster, request.detect)) return [];
    const choice = hasWindows(request) && selectInterleaver(request);
    if (!choice || choice.estimate >= product(request.size)) return [];
    return [{ estimate: choice.estimate - DEGREE_TOLERANCE * choice.interleaver.subcodeCount }];
  },

  design(request) {
    if (!hasWindows(request)) throw new UnsupportedKindError("one cluster at a time");
    const choice = selectInterleaver(request);
    if (!choice) throw new LimitExceededError("the check bit count", MAX_DESIGNED_BITS);
    const { interleaver, errors, windows } = choice;
    const cellCount = Math.max(errors.window.length, windows?.detected.window.length ?? 0);
    const search = splitBudget(request.search, Math.max(1, cellCount / MAX_FULL_SEARCH_CELLS) ** 2);
    const sparse = product(request.size) > MAX_DENSE_CELLS;
    const generator = findGenerator({ errors, windows, sparse }, search);
    return { classes: interleaver.moduli, generator: toHex(generator) };
  },

  build(spec, parameters) {
    const { size, cluster, detect } = spec;
    const moduli = readList("classes", parameters.classes, size.length).map((count, axis) =>
      validateInteger(`classes along axis ${axis}`, count, { max: size[axis] })
    );
    const interleaver = new Interleaver(size, moduli);
    const corrected = interleaver.getInnerErrors(cluster);
    const detected = detect && interleaver.getInnerErrors(detect);
    if (!corrected || (detect && !detected)) {
      throw new LimitExceededError("the cluster volume per subcode", MAX_LISTED_CELLS);
    }
    const generator = readGenerator(parameters.generator);
    const { subcodeCount, lags } = interleaver;
    requireAtMost("the check bit count", subcodeCount * degree(generator), MAX_WOVEN_BITS);
    const findUndetected = createDetectionProof(generator, detected && { corrected, detected });
    const depth = moduli.at(-1)!;
    const interleaving = { subsequenceCount: subcodeCount / depth, depth, lags };
    const component = new InterleavedCyclicCode(generator, corrected, interleaving);
    /** `pair` is an error of `first` and a correctable error, with equal syndromes. */
    const toFailure = (first: Cluster, pair?: Collision): VerificationFailure | undefined => {
      if (!pair) return undefined;
      const reason = `the inner code has equal syndromes for [${pair[0]}] and [${pair[1]}]`;
      // Subcode 0 is a complete inner array, but the proof includes windows that wrap around a row.
      const getCell = (p: number): Cell => toCell(size, interleaver.getLinearIndex(0, p));
      const [a, b] = pair.map((error) => error.map(getCell));
      return first.allows(a) && cluster.allows(b) ? { reason, collision: [a, b] } : { reason };
    };
    return {
      ...createWovenScheme(interleaver, component),
      prove: () =>
        toFailure(cluster, component.inner.findCollision()) ?? toFailure(detect!, findUndetected()),
    };
  },
};
