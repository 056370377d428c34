/** The summary of `design` and `verify`: a code's check bits, the lower bound and the baselines. */
import { getInterleavedBaseline, getTiledBaseline, lowerBound } from "../../lib/analysis/bounds.ts";
import { type MatrixFigures, matrixFigures } from "../../lib/analysis/matrix.ts";
import type { Code } from "../../lib/design/code.ts";
import { formatTiles } from "../../lib/codec/scheme_codec.ts";
import { assessRisk, differsWhenExported, formatRisk } from "../../lib/codec/miscorrection.ts";
import type { Risk } from "../../lib/codec/miscorrection.ts";
import type { Cluster } from "../../lib/error_models/cluster.ts";
import { formatCodeSpec, parseCodeSpec } from "../../lib/error_models/code_spec.ts";
import { MAX_TABLED_CELLS } from "../../lib/validation/stored_limits.ts";
import type { Report } from "./command.ts";
import { formatInteger, formatTable } from "./format.ts";

/** In output order. */
export const LABELS = {
  checkBits: "check bits",
  lowerBound: "lower bound",
  interleaved: "interleaved",
  tiledReedSolomon: "tiled Reed-Solomon",
  dataBits: "data bits",
  ones: "matrix weight",
  heaviestRow: "maximum row weight",
  miscorrectedDoubles: "miscorrected doubles",
  exportedMiscorrectedDoubles: "by the exported decoder",
} as const;

const OPTIMALITY_NOTE =
  "It is optimal: it meets the lower bound, so no linear code takes fewer check bits.";

type Metric = keyof typeof LABELS;
type Metrics = Partial<Record<Metric | "doubles", number | null>> & { interleavedCodes?: string };

/** One line for each metric that is defined. */
export function formatMetrics(metrics: Metrics): string[] {
  const rows = (Object.keys(LABELS) as Metric[]).flatMap((name) => {
    const value = metrics[name];
    if (typeof value !== "number") return [];
    const label = name === "interleaved" ? `interleaved ${metrics.interleavedCodes}` : LABELS[name];
    const totalText = name.endsWith("Doubles") ? `of ${formatInteger(metrics.doubles!)}` : "";
    return [[label, formatInteger(value), totalText]];
  });
  return formatTable(rows, { right: [1], indent: "  " });
}

/** The risk, with the exact counts of `matrix` where they are for the same errors. */
function getRisk(code: Code, matrix?: MatrixFigures): Risk {
  return assessRisk(
    code,
    matrix && {
      trials: matrix.doubles,
      miscorrected: matrix.miscorrectedDoubles,
      exportedMiscorrected: matrix.exportedMiscorrectedDoubles,
    },
  );
}

/** Quotes `detect` for a shell if necessary. */
function formatDetectOption(detect: string): string {
  return `--detect ${/^[\w:+]+$/.test(detect) ? detect : `'${detect}'`}`;
}

/** `A+B` is easily misread as two simultaneous clusters, so this gives the syntax for those. */
export function formatUnionNote(cluster: Cluster): string[] {
  if (cluster.alternatives.length < 2 || cluster.isMultiple) return [];
  const clusterTexts = cluster.alternatives.map(([term]) => term.cluster.text);
  const simultaneousText = new Set(clusterTexts).size === 1
    ? `${clusterTexts.length} of ${clusterTexts[0]}`
    : clusterTexts.join(" and ");
  return [
    `${cluster.text} is one cluster, of either shape. For ${clusterTexts.length} at once, write "${simultaneousText}".`,
  ];
}

/** `isWord` adds the matrix metrics, which a `tabled` code always gets. */
export function summarizeCode(code: Code, { isWord = false } = {}): Report {
  const { size, cluster, maxWeight, detect, construction, checkBits, dataBits, dataBytes } = code;
  const spec = parseCodeSpec(code);
  const hasMatrixMetrics = (isWord || construction === "tabled") &&
    checkBits + dataBits <= MAX_TABLED_CELLS;
  const lowerBoundBits = lowerBound(code).bits;
  const interleaved = getInterleavedBaseline(spec);
  const matrix = hasMatrixMetrics ? matrixFigures(code) : undefined;
  const json = {
    size,
    cluster,
    maxWeight,
    detect,
    construction,
    checkBits,
    dataBits,
    dataBytes,
    tiles: code.tiles,
    lowerBound: lowerBoundBits,
    optimal: checkBits === lowerBoundBits,
    interleaved: interleaved?.checkBits ?? null,
    interleavedCodes: interleaved?.codes,
    tiledReedSolomon: getTiledBaseline(spec),
    ...matrix,
    risk: getRisk(code, matrix),
  };
  return {
    json,
    lines: [
      `Proved: ${construction} code for ${formatCodeSpec(spec)}.`,
      ...formatMetrics(json),
      ...json.optimal ? [OPTIMALITY_NOTE] : [],
      ...code.tiles ? [`It corrects ${formatTiles(code.tiles)}, with any errors in them.`] : [],
      ...differsWhenExported(code)
        ? [`The exported decoder, in Verilog or C, corrects only ${spec.cluster}.`]
        : [],
      ...formatRisk(json.risk, formatDetectOption),
      ...formatUnionNote(spec.cluster),
    ],
  };
}
