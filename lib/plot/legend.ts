/** SVG legends. Plot's own would turn a figure into HTML. */
import type { SymbolImplementation } from "@observablehq/plot";
import { range } from "../algebra/integers.ts";
import { type Drawing, estimateTextWidth, formatText, translateMarkup } from "./layout.ts";
import { formatElement } from "../display/markup.ts";
import { GRID_COLOR, type LineStyle } from "./theme.ts";

/** `swatch` is SVG, centered on the origin and at most 26 pixels wide. */
export interface LegendEntry {
  readonly label: string;
  readonly swatch: string;
}

/** The vertices of a marker of radius about 1. */
export type Marker = readonly (readonly [number, number])[];

/** A regular polygon, or a star if it has more than one radius. */
function createPolygon(vertexCount: number, { turn = 0, radii = [1.2] } = {}): Marker {
  return range(vertexCount).map((i) => {
    const [angle, radius] = [2 * Math.PI * (i / vertexCount + turn), radii[i % radii.length]];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
}

export const MARKERS: readonly Marker[] = [
  createPolygon(12, { radii: [1] }),
  createPolygon(4, { turn: 1 / 8 }),
  createPolygon(3, { radii: [1.4] }),
  createPolygon(4, { radii: [1.3] }),
  createPolygon(3, { turn: 1 / 2, radii: [1.4] }),
  createPolygon(10, { radii: [1.5, 0.65] }),
  createPolygon(8, { turn: 1 / 8, radii: [1.5, 0.55] }),
];

const MARKER_RADIUS = 4;

export function toPlotSymbol(marker: Marker): SymbolImplementation {
  return {
    draw(context): void {
      for (const [i, [x, y]] of marker.entries()) {
        context[i === 0 ? "moveTo" : "lineTo"](MARKER_RADIUS * x, MARKER_RADIUS * y);
      }
      context.closePath();
    },
  };
}

export function drawSquareSwatch(fill: string): string {
  return formatElement("rect", { x: -7, y: -7, width: 14, height: 14, fill, stroke: GRID_COLOR });
}

/** A legend entry with a square swatch. `overlay` is SVG that is drawn over the square. */
export function createLegendEntry(label: string, fill: string, overlay = ""): LegendEntry {
  return { label, swatch: drawSquareSwatch(fill) + overlay };
}

export function drawLineSwatch({ stroke, dash }: LineStyle, marker?: Marker): string {
  const attributes = { d: "M-13,0H13", stroke, "stroke-width": 2, "stroke-dasharray": dash };
  const line = formatElement("path", attributes);
  const points = marker?.flat().map((x) => Math.round(10 * MARKER_RADIUS * x) / 10).join(" ");
  return points ? line + formatElement("polygon", { points, fill: stroke }) : line;
}

export function drawLegendEntry({ label, swatch }: LegendEntry): Drawing {
  const x = swatch ? 30 : 0;
  const markup = translateMarkup(swatch, 13, 8) + formatText(label, { x, y: 12 });
  return { markup, width: x + estimateTextWidth(label), height: 16 };
}
