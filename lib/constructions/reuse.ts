/** How `folded` and `tabled` reuse a stored code whose guarantee includes the spec's. */
import { range } from "../algebra/integers.ts";
import { getExtent } from "../error_models/error_sets.ts";
import type { ParsedCodeSpec } from "../error_models/code_spec.ts";
import { cellsOf, getStrides, isInside, type Size, toLinearIndex } from "../geometry/size.ts";
import type { CodeParameters, ReuseStrategy, StoredBurstCode } from "./construction.ts";
import { getLinearLayout, toPositions, toWindowErrors } from "./linear_layout.ts";
import type { LinearLayout } from "./linear_layout.ts";

/** Returns `{ strides }`, or `{}` if they are equivalent to row-major order. */
function toStridesParameter(size: Size, strides: readonly number[]): CodeParameters {
  const defaults = getStrides(size);
  const isRowMajor = strides.every((stride, axis) => size[axis] === 1 || stride === defaults[axis]);
  return isRowMajor ? {} : { strides };
}

function* permuteAxes(axes: readonly number[]): Generator<number[]> {
  if (axes.length === 0) yield [];
  for (const first of axes) {
    for (const rest of permuteAxes(axes.filter((axis) => axis !== first))) yield [first, ...rest];
  }
}

/**
 * Row-major order, and then each layout whose fastest axes are those on which the cluster is wider
 * than one cell. In column-major order, box:5x1 is a burst of 5.
 */
function listLayouts(size: Size, sides: Size, maxBurst: number): LinearLayout[] {
  const axes = range(size.length);
  const wideAxes = axes.filter((axis) => sides[axis] > 1 && size[axis] > 1);
  const narrowAxes = axes.filter((axis) => !wideAxes.includes(axis));
  // The stride of the slowest wide axis spans at least two cells of each other wide axis.
  const permutations = 2 ** (wideAxes.length - 1) < maxBurst ? [...permuteAxes(wideAxes)] : [];
  return [axes, ...permutations.map((order) => [...narrowAxes, ...order])].map((order) => {
    const strides = getStrides(order.map((axis) => size[axis]));
    return getLinearLayout(size, axes.map((axis) => strides[order.indexOf(axis)]));
  });
}

/** For each layout in which the errors are short bursts, the first of `codes` that corrects them. */
function matchLayouts(
  spec: ParsedCodeSpec,
  codes: readonly StoredBurstCode[],
): { layout: LinearLayout; code: StoredBurstCode }[] {
  const { size, cluster } = spec;
  const maxBurst = Math.max(...codes.map(({ burstLength }) => burstLength));
  // A window may be larger than its errors: that of connected:K is K cells wide and high.
  if (cluster.volume > maxBurst ** 2) return [];
  const offsets = cluster.listDifferences().filter((cell) => isInside(size, cell.map(Math.abs)));
  return listLayouts(size, cluster.sides, maxBurst).flatMap((layout) => {
    const errorExtent = 1 + Math.max(0, ...toPositions(offsets, layout).map(Math.abs));
    if (errorExtent > maxBurst) return [];
    // The proof must cover the full window, unless it can enumerate the patterns.
    const windowExtent = getExtent(toWindowErrors(spec, layout));
    const usesPatterns = windowExtent > errorExtent && cluster.listPatterns(2 ** maxBurst);
    const burst = usesPatterns ? errorExtent : windowExtent;
    const code = codes.find((code) => code.burstLength === burst && code.length >= layout.length);
    return code ? [{ layout, code }] : [];
  });
}

export const FOLDED_REUSE: ReuseStrategy = {
  fromBursts(spec, codes) {
    const { size, cluster: { allowsSubsets, weight, volume } } = spec;
    return matchLayouts(spec, codes.filter((code) => code.generator)).map(({ layout, code }) => {
      const { burstLength, checkBits, search, generator } = code;
      const proof = getExtent(toWindowErrors(spec, layout)) > burstLength ? "patterns" : "window";
      const strides = toStridesParameter(size, layout.strides);
      const isBurst = allowsSubsets && weight === burstLength && volume === burstLength;
      const isMinDegree = search === "exhaustive" && isBurst && !strides.strides;
      return { parameters: { generator: generator!, proof, ...strides }, checkBits, isMinDegree };
    });
  },
  shorten: (parameters, { fullSize, size }) => ({
    ...parameters,
    ...toStridesParameter(size, getStrides(fullSize)),
  }),
};

export const TABLED_REUSE: ReuseStrategy = {
  fromBursts: (spec, codes) =>
    matchLayouts(spec, codes.filter((code) => code.columns)).map(({ layout, code }) => {
      const columns = toPositions([...cellsOf(spec.size)], layout).map((k) => code.columns![k]);
      return { parameters: { columns }, checkBits: code.checkBits };
    }),
  shorten(parameters, { fullSize, size }) {
    const columns = parameters.columns as readonly string[];
    return { columns: Array.from(cellsOf(size), (cell) => columns[toLinearIndex(fullSize, cell)]) };
  },
};
