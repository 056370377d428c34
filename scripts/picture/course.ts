/** The README's sample of the course: a coloring, and check bits against their bounds. */
import { designCode, lowerBound } from "../../lib/mod.ts";
import { plotColoring, plotCurves, sideBySide } from "../../lib/plot/mod.ts";

export const COURSE_FILE = new URL("../../docs/course.svg", import.meta.url);

export function drawCourse(): string {
  const coloring = plotColoring(([i, j]) => i + 2 * j, {
    title: "In this coloring, a cross has five colors",
    size: [12, 6],
    modulus: 5,
    outlines: { cross: [[4, 3], [5, 2], [5, 3], [5, 4], [6, 3]] },
  });
  const requests = [2, 3, 4, 5].map((b) => ({ size: [256, 256], cluster: `box:${b}x${b}` }));
  const computeCurve = (getBits: (request: typeof requests[number]) => number): number[][] =>
    requests.map((request, i) => [i + 2, getBits(request)]);
  const computeDesignCurve = (construction: string): number[][] =>
    computeCurve((request) => designCode({ ...request, construction, effort: "low" }).checkBits);
  const bounds = plotCurves(
    { coloring: computeDesignCurve("coloring"), folded: computeDesignCurve("folded") },
    {
      title: "Check bits for a b × b burst in 256 × 256",
      xLabel: "b",
      yLabel: "check bits",
      bounds: {
        "Reiger's bound": computeCurve((request) => lowerBound(request).reiger),
        "counting bound": computeCurve((request) => lowerBound(request).counting),
      },
    },
  );
  return sideBySide([coloring, bounds], { title: "From the course" }).svg;
}
