/** Legible tick labels: exponential notation for small numbers, and margins that fit the labels. */
import type * as Plot from "@observablehq/plot";
import { type Chart, createChart, type DomNode } from "./render.ts";
import { FONT_SIZE } from "./theme.ts";
import { estimateTextWidth } from "./layout.ts";

/** Numbers below this magnitude are formatted with an exponent. */
const EXPONENT_THRESHOLD = 1e-3;
/** The width in pixels of the ticks and the rotated axis label. */
const AXIS_WIDTH = 28;
const MAX_MARGIN = 260;
/** The height of one line of tick labels and the axis label. */
const BOTTOM_MARGIN = 38;

export function formatShortNumber(value: number): string {
  const rounded = Number(value.toPrecision(7));
  return rounded !== 0 && Math.abs(rounded) < EXPONENT_THRESHOLD
    ? rounded.toExponential()
    : String(rounded);
}

/** The tick format for an axis with small numbers. */
function selectTickFormat(chart: Chart, axis: "x" | "y"): Plot.ScaleOptions {
  const { type, domain = [], base = 10 } = chart.scale(axis) ?? {};
  const magnitudes = [...domain].map((end) => typeof end === "number" ? Math.abs(end) : NaN);
  if (type !== "log") {
    const max = Math.max(...magnitudes);
    return max > 0 && max < 10 * EXPONENT_THRESHOLD ? { tickFormat: formatShortNumber } : {};
  }
  // Plot would format 0.001 as "1m". A d3 format string, unlike a function, keeps crowded ticks blank.
  const min = Math.min(...magnitudes);
  return base === 10 && min < 1 ? { tickFormat: min < EXPONENT_THRESHOLD ? "~e" : "~f" } : {};
}

/** The margins that must exceed Plot's defaults, which assume a smaller font. */
function computeMargins(chart: Chart, { x }: Plot.PlotOptions): Plot.PlotOptions {
  const root = chart as unknown as DomNode;
  const queryAll = (selector: string): DomNode[] => [...root.querySelectorAll(selector)];
  const widths = queryAll('[aria-label="y-axis tick label"][text-anchor="end"] text')
    .map((label) => estimateTextWidth(label.textContent!, FONT_SIZE - 1));
  const marginLeft = Math.min(MAX_MARGIN, widths.length && AXIS_WIDTH + Math.max(...widths));
  const currentMargin = Math.min(...chart.scale("x")?.range ?? [0]) - (x?.inset ?? 0);
  const hasBottomLabel = x?.axis !== "top" && queryAll('[aria-label="x-axis label"]').length > 0;
  return {
    ...marginLeft > currentMargin && { marginLeft },
    ...hasBottomLabel && { marginBottom: BOTTOM_MARGIN },
  };
}

/** Copies single-use iterators, such as `map.values()`, to arrays, so that a redraw can read them. */
function materializeData(marks: Plot.Markish): void {
  if (Array.isArray(marks)) return marks.forEach(materializeData);
  const mark = marks as { data?: Iterable<unknown> & { next?: unknown } } | null | undefined;
  if (typeof mark?.data?.next === "function") mark.data = [...mark.data];
}

/** Draws a chart, and redraws it if the tick labels need it. Explicit options take precedence. */
export function drawWithFittedTicks(options: Plot.PlotOptions): Chart {
  materializeData(options.marks);
  let chart = createChart(options);
  for (const axis of ["x", "y"] as const) {
    const format = selectTickFormat(chart, axis);
    if (!format.tickFormat || options[axis]?.tickFormat !== undefined) continue;
    chart = createChart(options = { ...options, [axis]: { ...options[axis], ...format } });
  }
  const margins = Object.entries(computeMargins(chart, options))
    .filter(([name]) => (options[name as "marginLeft"] ?? options.margin) === undefined);
  return margins.length === 0 ? chart : createChart({ ...options, ...Object.fromEntries(margins) });
}
