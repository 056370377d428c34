/** Runs Observable Plot without a browser. */
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import type { Drawing } from "./layout.ts";
import { escapeText, formatElement } from "../display/markup.ts";
import { BACKGROUND, FONT_SIZE } from "./theme.ts";

/** The part of the DOM that the figures use. */
export interface DomNode {
  readonly nodeType: number;
  readonly localName: string;
  readonly textContent: string | null;
  readonly attributes?: Iterable<{ name: string; value: string }>;
  readonly childNodes: Iterable<DomNode>;
  getAttribute(name: string): string | null;
  setAttribute(name: string, value: string): void;
  querySelectorAll(selector: string): Iterable<DomNode>;
}

const TEXT_NODE = 3;

export const AXIS_STYLE = { labelAnchor: "center", labelArrow: "none" } as const;

/** Rounds to two decimals. Further digits dominate the file size and differ between machines. */
function roundNumbers(value: string): string {
  return value.replace(/-?\d+\.\d{3,}/g, (digits) => String(Number(Number(digits).toFixed(2))));
}

/** Serializes as XML, unlike `outerHTML`. A style sheet is dropped: it would leak into the page. */
function serializeNode(node: DomNode, background = BACKGROUND): string {
  const { nodeType, localName, textContent, attributes = [] } = node;
  if (nodeType === TEXT_NODE) return escapeText(textContent ?? "");
  if (localName === "style") return "";
  const formatAttribute = (value: string): string =>
    roundNumbers(value).replace("var(--plot-background)", background);
  const pairs = Array.from(attributes, ({ name, value }) => [name, formatAttribute(value)]);
  return formatElement(localName, Object.fromEntries(pairs), serializeChildren(node, background));
}

export function serializeChildren({ childNodes }: DomNode, background = BACKGROUND): string {
  return Array.from(childNodes, (child) => serializeNode(child, background)).join("");
}

export type Chart = ReturnType<typeof Plot.plot>;

/** `Plot.plot` in a new linkedom document. */
export function createChart(options: Plot.PlotOptions): Chart {
  const { document } = parseHTML("<html><body></body></html>") as unknown as Plot.PlotOptions;
  const { style } = options;
  if (typeof style !== "string") return Plot.plot({ ...options, document });
  // Plot would assign the string to the `style` property, which is read-only in linkedom.
  const chart = Plot.plot({ ...options, style: undefined, document });
  (chart as unknown as DomNode).setAttribute("style", style);
  return chart;
}

/** `chart` must be a single SVG element. */
export function toDrawing(chart: Chart, background = BACKGROUND): Drawing {
  const node = chart as unknown as DomNode;
  const style = node.getAttribute("style") ?? undefined;
  const inherited = { "text-anchor": "middle", "font-size": FONT_SIZE - 1, style };
  return {
    markup: formatElement("g", inherited, serializeChildren(node, background)),
    width: Number(node.getAttribute("width")),
    height: Number(node.getAttribute("height")),
  };
}

export function renderChart(options: Plot.PlotOptions): Drawing {
  return toDrawing(createChart(options));
}
