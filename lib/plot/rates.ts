import * as Plot from "@observablehq/plot";
import type { Simulation } from "../analysis/simulate.ts";
import { throwTypeError, validateInteger, validateOptions } from "../validation/arguments.ts";
import { type Figure, type FigureOptions, renderFrame } from "./figure.ts";
import { drawLineSwatch, MARKERS, toPlotSymbol } from "./legend.ts";
import { AXIS_STYLE, renderChart } from "./render.ts";
import { BLUE, GREEN, GRID_COLOR, VERMILION } from "./theme.ts";
import { estimateTextWidth } from "./layout.ts";

/** The pairs of hue and marker are those that `plotCurves` uses. */
const OUTCOMES = [
  ["corrected", BLUE, MARKERS[0]],
  ["detected", GREEN, MARKERS[2]],
  ["miscorrected", VERMILION, MARKERS[1]],
] as const;
const MAX_SIMULATIONS = 40;
/** The height of one outcome's line in pixels. A simulation takes four, with the gap. */
const LINE_HEIGHT = 14;

function isSimulation(value: unknown): value is Simulation {
  return OUTCOMES.every(([outcome]) => Number.isFinite((value as Simulation)?.[outcome]?.rate));
}

/**
 * Draws the rates of corrected, detected and miscorrected pages, with 95% confidence intervals.
 *
 * @example
 * ```ts
 * import { assertStringIncludes } from "@std/assert";
 * import { designCode, simulate } from "@burstcodes/core";
 * import { plotRates } from "@burstcodes/core/plot";
 *
 * const code = designCode({ size: [16, 16], cluster: "box:2x2" });
 * assertStringIncludes(plotRates(simulate(code, { trials: 20 })).svg, "20 of 20");
 * ```
 */
export function plotRates(
  simulations: Readonly<Record<string, Simulation>> | Simulation,
  options: FigureOptions = {},
): Figure {
  validateOptions(options, ["title"]);
  const { title = "Decoding outcomes of damaged pages" } = options;
  const entries = Object.entries(
    isSimulation(simulations) ? { [simulations.channel]: simulations } : simulations ?? {},
  );
  validateInteger("the number of simulations", entries.length, { max: MAX_SIMULATIONS });
  for (const [name, simulation] of entries) {
    if (!isSimulation(simulation)) throwTypeError(name, "a result of simulate", simulation);
  }
  const rows = entries.flatMap(([name, result]): [string, Simulation][] =>
    result.exported
      ? [[`${name}, library`, result], [`${name}, exported`, { ...result, ...result.exported }]]
      : [[name, result]]
  );
  const label = "fraction of pages, with 95% interval";
  const marginLeft = 12 + Math.max(...rows.map(([name]) => estimateTextWidth(name)));
  const body = renderChart({
    width: marginLeft + 600,
    height: 4 * LINE_HEIGHT * rows.length + 42,
    marginLeft,
    marginRight: 110,
    marginTop: 2,
    marginBottom: 40,
    x: { ...AXIS_STYLE, label, domain: [0, 1], inset: 8, grid: true, tickFormat: "%" },
    y: {
      domain: [rows.length - 0.5, -0.5],
      ticks: [...rows.keys()],
      tickFormat: (i: number) => rows[i][0],
      tickSize: 0,
      label: null,
    },
    marks: [
      Plot.ruleY([-1, ...rows.keys()], { y: (i: number) => i + 0.5, stroke: GRID_COLOR }),
      OUTCOMES.map(([outcome, color, marker], k) => {
        const data = rows.map(([, simulation], i) => ({
          ...simulation[outcome],
          y: i + (k - 1) / 4,
          text: `${simulation[outcome].count} of ${simulation.trials}`,
        }));
        return [
          Plot.ruleY(data, { y: "y", x1: "low", x2: "high", stroke: color, strokeWidth: 2 }),
          Plot.dot(data, { y: "y", x: "rate", fill: color, symbol: toPlotSymbol(marker) }),
          Plot.text(data, { y: "y", x: "high", text: "text", textAnchor: "start", dx: 9 }),
        ];
      }),
    ],
  });
  const legend = OUTCOMES.map(([label, stroke, marker]) => ({
    label,
    swatch: drawLineSwatch({ stroke }, marker),
  }));
  return renderFrame({ title, body, legend });
}
