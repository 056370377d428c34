/** The legends of a chart's scales. Plot's own are HTML, or need a canvas. */
import type * as Plot from "@observablehq/plot";
import { range } from "../algebra/integers.ts";
import { formatElement } from "../display/markup.ts";
import { formatValue } from "../display/table.ts";
import { createLegendEntry, drawSquareSwatch, type LegendEntry } from "./legend.ts";
import { type Chart, type DomNode, serializeChildren } from "./render.ts";
import { formatShortNumber } from "./ticks.ts";

type Scale = "color" | "symbol" | "opacity";

const PAINT_ATTRIBUTES = ["fill", "stroke", "stroke-width"];
const MAX_ENTRIES = 24;
/** The number of values that represent a continuous scale. */
const SAMPLE_COUNT = 5;

function formatLabel(value: unknown): string {
  if (value instanceof Date) return value.toISOString().slice(0, 10);
  const text = formatValue(value);
  return typeof value === "number" ? formatShortNumber(Number(text)) : text;
}

/** Pairs of a label and the scale's output for it. */
function listScaleEntries(scale: Plot.Scale, options: Plot.ScaleOptions = {}): [string, string][] {
  const { tickFormat } = options;
  const formatTick = typeof tickFormat === "function"
    ? (value: unknown) => `${tickFormat(value, 0)}`
    : formatLabel;
  const domain = [...scale.domain!];
  // Plot turns quantize and quantile scales into this type too. Its domain is the thresholds.
  if (scale.type === "threshold") {
    const thresholds = domain.toSorted((a, b) => a - b);
    const intervals = thresholds.map((threshold, i): [string, string] => {
      const end = i + 1 < thresholds.length ? `to ${formatTick(thresholds[i + 1])}` : "or more";
      // The midpoint is used, since a descending domain is closed at the other end.
      const midpoint = (+threshold + +(thresholds[i + 1] ?? Infinity)) / 2;
      return [`${formatTick(threshold)} ${end}`, scale.apply(midpoint)];
    });
    return [[`below ${formatTick(thresholds[0])}`, scale.apply(-Infinity)], ...intervals];
  }
  const [low, high] = [Number(domain[0]), Number(domain.at(-1))];
  const interpolateDomain = (t: number): number | Date => {
    const value = scale.type === "log" ? low * (high / low) ** t : low + (high - low) * t;
    return domain[0] instanceof Date ? new Date(value) : value;
  };
  const values = scale.type === "ordinal"
    ? domain
    : range(SAMPLE_COUNT).map((k) => interpolateDomain(k / (SAMPLE_COUNT - 1)));
  return values.map((value) => [formatTick(value), scale.apply(value)]);
}

/** Reuses Plot's swatches, since Plot determines the fill and the stroke of each symbol. */
function createSymbolEntries(chart: Chart): LegendEntry[] {
  const legend = chart.legend("symbol") as unknown as DomNode;
  return Array.from(legend.querySelectorAll("span"), (span) => {
    const [svg] = span.querySelectorAll("svg");
    const pairs = PAINT_ATTRIBUTES.map((name) => [name, svg.getAttribute(name) ?? undefined]);
    const swatch = formatElement("g", Object.fromEntries(pairs), serializeChildren(svg));
    return { label: span.textContent!, swatch };
  });
}

/** The legend entries of those scales in `scaleNames` that the chart has. */
export function createScaleLegend(
  chart: Chart,
  options: Plot.PlotOptions,
  scaleNames: readonly Scale[],
): LegendEntry[] {
  const hasScale = (name: Scale): boolean =>
    scaleNames.includes(name) && Boolean(chart.scale(name)?.domain);
  const getEntries = (name: Scale): [string, string][] =>
    hasScale(name) ? listScaleEntries(chart.scale(name)!, options[name]) : [];
  const symbols = hasScale("symbol") ? createSymbolEntries(chart) : [];
  const hasSymbol = (label: string, fill: string): boolean =>
    symbols.some((entry) => entry.label === label && entry.swatch.includes(fill));
  const square = drawSquareSwatch("currentColor");
  const entriesByScale = {
    symbol: symbols,
    color: getEntries("color").filter(([label, fill]) => !hasSymbol(label, fill))
      .map(([label, fill]) => createLegendEntry(label, fill)),
    opacity: getEntries("opacity")
      .map(([label, opacity]) => ({ label, swatch: formatElement("g", { opacity }, square) })),
  };
  return scaleNames.flatMap((name) => {
    const [entries, title] = [entriesByScale[name], options[name]?.label];
    const omittedCount = entries.length - MAX_ENTRIES;
    return [
      ...title && entries.length > 0 ? [{ label: `${title}:`, swatch: "" }] : [],
      ...entries.slice(0, MAX_ENTRIES),
      ...omittedCount > 0 ? [{ label: `and ${omittedCount} more`, swatch: "" }] : [],
    ];
  });
}
