/** Pixel sets that model image damage. They are not clipped to the image. */
import type { Random } from "../../lib/algebra/random.ts";
import { type Cell, cellsOf, type Size } from "../../lib/geometry/size.ts";

/** Lists the pixels of the disk inscribed in a square. */
export function listDiskPixels([top, left]: Cell, diameter: number): Cell[] {
  const radius = diameter / 2;
  return [...cellsOf([diameter, diameter])]
    .filter(([y, x]) => (y + 0.5 - radius) ** 2 + (x + 0.5 - radius) ** 2 <= radius ** 2)
    .map(([y, x]) => [top + y, left + x]);
}

/** Lists the pixels of a polyline through `points`. The result may contain duplicates. */
export function listLinePixels(points: readonly Cell[], width: number): Cell[] {
  return points.slice(1).flatMap((to, i) => {
    const from = points[i];
    const stepCount = Math.max(1, ...to.map((x, axis) => Math.abs(x - from[axis])));
    return Array.from(
      { length: stepCount + 1 },
      (_, step) =>
        listDiskPixels(
          from.map((x, axis) => Math.round(x + (to[axis] - x) * step / stepCount)),
          width,
        ),
    ).flat();
  });
}

/** Lists the pixels of `spotCount` random disks with diameters from 1 to `maxDiameter`. */
export function listRandomSpotPixels(
  size: Size,
  { spotCount, maxDiameter, random }: {
    spotCount: number;
    maxDiameter: number;
    random: Random;
  },
): Cell[] {
  return Array.from(
    { length: spotCount },
    () =>
      listDiskPixels(
        size.map((side) => random.below(side - maxDiameter + 1)),
        1 + random.below(maxDiameter),
      ),
  ).flat();
}
