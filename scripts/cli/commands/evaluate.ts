import type { Cell } from "../../../lib/geometry/size.ts";
import { computeBounds } from "../../../lib/reliability/events.ts";
import { estimateFailureRate, evaluateCode } from "../../../lib/reliability/mod.ts";
import type { FailingShape, FailureRate } from "../../../lib/reliability/mod.ts";
import type { Command } from "../command.ts";
import { formatInteger, formatQuantity, formatRates, formatTable } from "../format.ts";
import { readCode } from "../inputs.ts";
import { LOG_OPTIONS, ORIGIN_OPTION, SCRUB_OPTIONS } from "../upset_log.ts";
import { readLogs, readOrigin, readScrubbing, warnOfShortening } from "../upset_log.ts";

const MAX_DRAWN_CELLS = 32;

/** A drawing such as `xx/.x`, or a summary if the bounding box is too large for one. */
function formatShape(cells: readonly Cell[]): string {
  const [height, width] = [0, 1].map((axis) => computeBounds(cells, axis)[1] + 1);
  if (height * width > MAX_DRAWN_CELLS) {
    return `${formatQuantity(cells.length, "cell")} in ${height}x${width}`;
  }
  const rows = Array.from({ length: height }, () => new Array(width).fill("."));
  for (const [row, column] of cells) rows[row][column] = "x";
  return rows.map((row) => row.join("")).join("/");
}

function formatFailingShapes(shapes: readonly FailingShape[]): string[] {
  if (shapes.length === 0) return [];
  const rows = shapes.map(({ cells, detected, silent }) => [
    formatShape(cells),
    ...[detected, silent].map(formatInteger),
  ]);
  return [
    "The shapes that fail most, with / between rows:",
    ...formatTable([["", "detected", "silent"], ...rows], { right: [1, 2], indent: "  " }),
  ];
}

function formatFailureRate(rate: FailureRate): string[] {
  const rows = (["detected", "silent"] as const).map((kind) => [
    kind,
    rate[`${kind}Fit`].toExponential(2),
    rate[`${kind}FitError`].toExponential(0),
  ]);
  return formatTable([["", "FIT", "sampling error"], ...rows], { right: [1, 2], indent: "  " });
}

export const command: Command = {
  summary: "Count a code's outcomes on measured upsets, and estimate its failure rates",
  details: "A row of a log is an address, the value read, the value written and optionally a\n" +
    "cycle. A row may instead be a shape and its count, as in xx/.x,12. With --rows,\n" +
    "--upset-fit and --scrub-hours, the failure rates are given in FIT.",
  operands: ["CODE", "LOG..."],
  options: {
    ...LOG_OPTIONS,
    interleave: {
      value: "I",
      help: "the number of codewords that alternate along a row (default: 1)",
    },
    origin: ORIGIN_OPTION,
    ...SCRUB_OPTIONS,
  },
  examples: [
    "burstcodes evaluate code.json run1.csv run2.csv --word-bits 32 --row-bits 3232",
    "burstcodes evaluate word.json shapes.csv --row-bits 288 --interleave 4",
  ],
  async run(call) {
    const [interleave, origin] = [call.getInteger("interleave") ?? 1, readOrigin(call)];
    const scrubbing = readScrubbing(call);
    const code = await readCode(call.operands[0]);
    const events = await readLogs(call, call.operands.slice(1));
    const options = { events, interleave, origin, onProgress: call.onProgress };
    const result = evaluateCode(code, options);
    warnOfShortening(call, code.size.at(-1)!);
    const rate = scrubbing && estimateFailureRate(code, { ...options, ...scrubbing });
    const lines = [
      `${code}.`,
      `${formatQuantity(result.eventCount, "event")}, each decoded alone:`,
      ...formatRates(result.rates, { unit: "events", total: result.eventCount }),
      ...formatFailingShapes(result.failingShapes),
      ...rate ? ["Failures in 10^9 hours, as events accumulate:", ...formatFailureRate(rate)] : [],
    ];
    return { json: { ...result, ...rate }, lines };
  },
};
