import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { compareConstructions, designCode, simulate } from "../../lib/mod.ts";
import {
  colorOfConstruction,
  Plot,
  plotChart,
  plotCurves,
  plotRates,
  plotRedundancy,
  sideBySide,
} from "../../lib/plot/mod.ts";
import { createMediaBundle } from "../../lib/plot/media.ts";
import { HUES } from "../../lib/plot/theme.ts";
import { getMarks, getTexts, parseNodes } from "./svg.ts";

Deno.test("plotCurves puts each point over its tick, on a logarithmic axis too", () => {
  const xs = [0.125, 0.5, 2, 8];
  const figure = plotCurves({ rising: xs.map((x) => [x, x]) }, { logX: true, xLabel: "rate" });
  const ticks = getMarks(figure, "x-axis tick label");
  assertEquals(ticks.map(({ text }) => text), xs.map(String));
  const dots = getMarks(figure, "dot");
  ticks.forEach(({ position }, i) => assertAlmostEquals(dots[i].position[0], position[0], 1));
  assert(dots[3].position[1] < dots[0].position[1]);
  assertEquals(getTexts(figure).filter((text) => text === "rate").length, 1);
});

Deno.test("plotCurves distinguishes curves without color", () => {
  const curves = Object.fromEntries(HUES.map((_, i) => [`curve ${i}`, [[0, i]]]));
  const figure = plotCurves(curves, { bounds: { a: [[0, 0], [1, 1]], b: [[0, 1], [1, 0]] } });
  assertEquals(new Set(getMarks(figure, "dot").map(({ attributes }) => attributes.d)).size, 7);
  const dashes = getMarks(figure, "line").map(({ attributes }) => attributes["stroke-dasharray"]);
  assertEquals(new Set(dashes).size, 3);
});

Deno.test("plotCurves rejects points that Plot would drop silently", () => {
  assertThrows(() => plotCurves({ a: [[1, NaN]] }), TypeError, "[1,NaN]");
  assertThrows(() => plotCurves({ a: [[1, 0]] }, { logY: true }), RangeError, "logarithmic");
  assertThrows(() => plotCurves({ a: [] }), RangeError, '"a"');
  assertThrows(() => plotCurves({}), RangeError, "number of curves");
});

Deno.test("plotRedundancy draws built codes, and flags a formula whose premises fail", () => {
  const compareSquareCodes = (side: number) =>
    compareConstructions({ size: [side, side], cluster: "box:3x3", effort: "low" });
  const comparisons = new Map([40, 80].map((side) => [side, compareSquareCodes(side)]));
  const figure = plotRedundancy(comparisons, { constructions: ["folded", "locator"] });
  // The locator's spread check bits need more than 40 rows.
  assertEquals(
    ["folded", "locator"].map((name) => getMarks(figure, "dot", colorOfConstruction(name)).length),
    [2, 1],
  );
  assert(getTexts(figure).join(" ").includes("formula of Theorem 3 (premises unmet)"));
  const unsupportedOptions = { constructions: ["lee-cross"] };
  assertThrows(
    () => plotRedundancy(comparisons, unsupportedOptions),
    RangeError,
    "one that was built: folded",
  );
  assertThrows(() => plotRedundancy([] as never), TypeError, "Map");
});

Deno.test("plotRates draws each rate inside its interval", () => {
  const code = designCode({ size: [16, 16], cluster: "box:2x2", effort: "low" });
  const result = simulate(code, { channel: "flips:0.01", trials: 200 });
  const figure = plotRates({ noise: result });
  const [originX, ...ticks] = getMarks(figure, "x-axis tick label").map(({ position }) =>
    position[0]
  );
  const toFraction = (x: number): number => (x - originX) / (ticks.at(-1)! - originX);
  const bars = getMarks(figure, "rule").slice(-3);
  [result.corrected, result.detected, result.miscorrected].forEach(({ rate, low, high }, i) => {
    const { position, attributes } = bars[i];
    assertAlmostEquals(toFraction(getMarks(figure, "dot")[i].position[0]), rate, 0.005);
    assertAlmostEquals(toFraction(position[0] + Number(attributes.x1)), low, 0.005);
    assertAlmostEquals(toFraction(position[0] + Number(attributes.x2)), high, 0.005);
  });
  assertEquals(plotRates(result).svg, plotRates({ [result.channel]: result }).svg);
});

Deno.test("plotCurves downsamples a long curve, and keeps its spike", () => {
  const figure = plotCurves({
    long: Array.from({ length: 50_000 }, (_, x) => [x, x === 777 ? 900 : 0]),
  });
  assert(figure.svg.length < 30_000 && getTexts(figure).includes("900"));
});

Deno.test("plotChart draws any marks of Plot as one SVG with a legend", () => {
  const rows = [{ b: "two", bits: 3, kind: "mine" }, { b: "six", bits: 6, kind: "yours" }];
  const marks = [Plot.barY(rows, { x: "b", y: "bits", fill: "kind" })];
  const figure = plotChart({
    title: "Bars",
    caption: "small print",
    color: { legend: true },
    marks,
  });
  const [low, high] = getMarks(figure, "bar").map(({ attributes }) => Number(attributes.height));
  assertAlmostEquals(high / low, 2, 0.01);
  for (const text of ["Bars", "small print", "yours"]) assert(getTexts(figure).includes(text));
});

const points = [1, 4, 9].map((y, x) => ({ x, y, kind: ["a", "b", "c"][x] }));

Deno.test("Plot.plot needs no document, and its chart is a figure", () => {
  const createMark = () => Plot.dot(points.values(), { x: "x", y: "y", fill: "y" });
  const chart = Plot.plot({ title: "Squares", color: { legend: true }, marks: [createMark()] });
  assertEquals(chart.scale("y")!.domain, [1, 9]);
  assertEquals(getMarks(chart, "dot").length, 3);
  assertEquals(createMediaBundle(chart)["image/svg+xml"], chart.svg);
  assertEquals(
    Reflect.get(chart, Symbol.for("Jupyter.display")).call(chart),
    createMediaBundle(chart),
  );
  assert(getTexts(sideBySide([chart, chart])).includes("Squares"));
  assertEquals(
    createMediaBundle(createMark().plot()),
    createMediaBundle(Plot.plot({ marks: [createMark()] })),
  );
  assertThrows(() => Plot.plot({ x: { type: "odd" as never } }), TypeError, "cannot draw");
  assertThrows(() => Plot.raster([1, 2], { width: 2, height: 1 }).plot(), TypeError, "Plot.cell");
  assertThrows(
    () => Plot.legend({ color: { domain: [0, 1] } }),
    TypeError,
    "pass color: { legend: true }",
  );
});

Deno.test("plotChart labels each color of a threshold or quantize scale with its interval", () => {
  const marks = [Plot.dot(points, { x: "x", y: "y", fill: "y" })];
  const range = ["#111111", "#222222", "#333333"];
  for (
    const [color, labels] of [
      [{ type: "threshold", domain: [2, 5], range }, ["below 2", "2 to 5", "5 or more"]],
      [{ type: "quantize", domain: [0, 9], range }, ["below 3", "3 to 6", "6 or more"]],
    ] as const
  ) {
    const nodes = parseNodes(plotChart({ color, marks }));
    const findSwatch = (label: string) => nodes[nodes.findIndex(({ text }) => text === label) - 1];
    assertEquals(labels.map((label) => findSwatch(label).attributes.fill), range);
  }
});

Deno.test("plotChart merges the symbol and color legends if their labels match", () => {
  const figure = plotChart({
    marks: [Plot.dot(points, { x: "x", y: "y", symbol: "kind", fill: "kind" })],
  });
  const nodes = parseNodes(figure);
  const swatches = points.map(({ kind }) =>
    nodes[nodes.findIndex(({ text }) => text === kind) - 1]
  );
  assertEquals(swatches.map(({ name }) => name), ["path", "path", "path"]);
  assertEquals(new Set(swatches.map(({ attributes }) => attributes.d)).size, 3);
  const getFill = ({ attributes }: { attributes: Record<string, string> }) => attributes.fill;
  assertEquals(swatches.map(getFill), getMarks(figure, "dot").map(getFill));
  assertEquals(getTexts(figure).filter((text) => text === "b").length, 1);
});

Deno.test("plotChart formats small ticks with exponents, and fits the margin to long labels", () => {
  const rates = [[1, 1e-9], [2, 4e-9]];
  for (const figure of [plotChart({ marks: [Plot.line(rates)] }), plotCurves({ rates })]) {
    assert(getMarks(figure, "y-axis tick label").some(({ text }) => text === "2e-9"));
  }
  const name = "a rather long name of a code";
  const bars = plotChart({ marks: [Plot.barX([{ name, bits: 3 }], { x: "bits", y: "name" })] });
  assert(getMarks(bars, "y-axis tick label")[0].position[0] > 5 * name.length);
});

Deno.test("plotCurves names each line at its end, and no two names overlap", () => {
  const bounds = { low: [[0, 0], [9, 1]], near: [[0, 0], [9, 1.01]] };
  const figure = plotCurves({ high: [[0, 2], [9, 9]] }, { bounds });
  const getPosition = (name: string) =>
    parseNodes(figure).find(({ text }) => text === name)!.position;
  const endPosition = getMarks(figure, "dot")[1].position;
  assertAlmostEquals(getPosition("high")[1], endPosition[1], 6);
  assert(getPosition("high")[0] > endPosition[0]);
  assert(getPosition("low")[1] - getPosition("near")[1] >= 12);
});

function plotStyled(style: string | object) {
  const marks = [
    Plot.line([[0, 0], [1, 1]]),
    Plot.dot([[0, 1]], { fill: () => "series", stroke: "var(--plot-background)" }),
  ];
  return Plot.plot({ title: "Title", caption: "Caption", color: { legend: true }, style, marks });
}

Deno.test("Plot.plot applies the colors of style to the frame, the text and the halos", () => {
  const cases: [string | object, string, string][] = [
    [{ background: "black", color: "white" }, "black", "white"],
    [{ backgroundColor: "#123", color: "yellow" }, "#123", "yellow"],
    [
      "background: red; COLOR: white; background-color: rgb(0, 0, 0) !important",
      "rgb(0, 0, 0)",
      "white",
    ],
    [{ background: "navy" }, "navy", "#ffffff"],
    [{ background: "ivory" }, "ivory", "#1f2430"],
    [{ background: "transparent", color: "white" }, "#1f2430", "white"],
    ["color: oklch(0.3 0.1 20)", "#ffffff", "oklch(0.3 0.1 20)"],
  ];
  for (const [style, background, color] of cases) {
    const figure = plotStyled(style);
    const nodes = parseNodes(figure);
    assertEquals(nodes.find(({ name }) => name === "rect")!.attributes.fill, background);
    const texts = nodes.filter(({ name }) => name === "text");
    assertEquals(new Set(texts.map(({ attributes }) => attributes.fill)), new Set([color]));
    assertEquals(getMarks(figure, "dot")[0].attributes.stroke, background);
  }
});

Deno.test("sideBySide keeps the background of a styled chart", () => {
  const figure = sideBySide([plotStyled({ background: "black", color: "white" })]);
  const rectangles = parseNodes(figure).filter(({ name }) => name === "rect");
  assertEquals(rectangles.slice(0, 2).map(({ attributes }) => attributes.fill), [
    "#ffffff",
    "black",
  ]);
  assertEquals(getMarks(figure, "x-axis tick label")[0].attributes.fill, "white");
});

Deno.test("Plot.plot rejects a background that is not a color", () => {
  const chart = plotStyled({ background: "linear-gradient(black, navy)" });
  assertThrows(() => chart.svg, TypeError, "style.background must be a single color");
});
