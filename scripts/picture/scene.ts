/**
 * A lake among mountains at sunset, and a thumbprint that damages it. Both depend only on the pixel
 * coordinates, scale to any size, and run in a browser.
 */
import { Random } from "../../lib/algebra/random.ts";
import { Raster } from "../../lib/images/raster.ts";
import type { Cell, Size } from "../../lib/geometry/size.ts";

type Color = readonly number[];

/** Lengths are fractions of the image height, and `y` increases downward. */
const SHORE_Y = 0.7;
const SUN = { y: 0.43, radius: 0.085, across: 0.4, color: [255, 246, 214] };
const BALLOON = { y: 0.25, radius: 0.085, across: 0.72 };
const SKY_COLORS: readonly Color[] = [
  [38, 52, 112],
  [112, 78, 146],
  [224, 112, 124],
  [255, 178, 112],
  [255, 220, 150],
];
const STRIPE_COLORS: readonly Color[] = [
  [255, 240, 214],
  [226, 68, 72],
  [255, 196, 84],
  [28, 148, 156],
];
const WATER_COLOR = [84, 44, 112];
const INK_COLOR = [16, 18, 34];

/** From far to near: the level of the valleys, the height of the peaks, and the color. */
const MOUNTAIN_RANGES = [
  { base: 0.56, rise: 0.2, color: [196, 108, 134] },
  { base: 0.63, rise: 0.19, color: [126, 76, 130] },
  { base: 0.69, rise: 0.13, color: [66, 54, 108] },
];
const TREE_COLOR = [30, 34, 72];

const NOISE_KNOTS = Array.from(new Random(7).bytes(256), (byte) => byte / 255);

function mixColors(from: Color, to: Color, fraction: number): Color {
  if (fraction <= 0) return from;
  return fraction >= 1 ? to : from.map((value, i) => value + fraction * (to[i] - value));
}

/** Interpolates linearly between random knots at the integers. The result is from 0 to 1. */
function sampleNoise(x: number): number {
  const knot = Math.floor(x);
  return NOISE_KNOTS[knot & 255] +
    (x - knot) * (NOISE_KNOTS[knot + 1 & 255] - NOISE_KNOTS[knot & 255]);
}

export function getSkyColor(y: number): Color {
  const gradientPosition = Math.min(Math.max(y, 0) / 0.56, 0.999) * (SKY_COLORS.length - 1);
  return mixColors(
    SKY_COLORS[Math.floor(gradientPosition)],
    SKY_COLORS[Math.floor(gradientPosition) + 1],
    gradientPosition % 1,
  );
}

/** Returns the balloon's color and the distance inside its edge. Lengths are in balloon radii. */
function sampleBalloon(y: number, x: number): [color: Color, depth: number] {
  if (y > 1.35) {
    const basketDepth = Math.min(y - 1.55, 1.8 - y, 0.17 - Math.abs(x));
    const ropeDepth = Math.min(1.6 - y, 0.02 - Math.abs(Math.abs(x) - 0.15));
    return [TREE_COLOR, Math.max(basketDepth, ropeDepth)];
  }
  // A circle, and below it the two tangents that lead to the mouth.
  const halfWidth = y < 0.62 ? Math.sqrt(Math.max(0, 1 - y * y)) : 0.785 - 0.8 * (y - 0.62);
  const depth = y < 0.62 ? 1 - Math.sqrt(x * x + y * y) : 0.78 * (halfWidth - Math.abs(x));
  const side = halfWidth > 0 ? Math.min(Math.abs(x) / halfWidth, 1) : 0;
  return [STRIPE_COLORS[Math.floor(2.2 * side + 1.2 * side * side * side + 0.5) % 4], depth];
}

/** Draws the scene as `rgb8`. */
export function drawScene(size: Size): Raster {
  const [rowCount, columnCount] = size;
  const width = columnCount / rowCount;
  /** The fraction of a pixel that a shape covers, if its center is `depth` inside the edge. */
  const getCoverage = (depth: number): number => depth * rowCount + 0.5;
  const skylines = Array.from({ length: columnCount }, (_, column) => {
    const x = column / rowCount;
    // The terrain height decreases toward the sun's column.
    const heightScale = Math.min(1, 0.3 + 1.9 * Math.abs(x - SUN.across * width));
    const peaks = MOUNTAIN_RANGES.map(({ base, rise }, i) => {
      const noise = 0.68 * sampleNoise(6 * x + 40 * i) + 0.24 * sampleNoise(17 * x + 9 * i) +
        0.08 * sampleNoise(47 * x);
      return base - rise * noise * heightScale;
    });
    const treeIndex = Math.floor(55 * x);
    const treeHeight = (0.02 + 0.05 * NOISE_KNOTS[treeIndex & 255]) * (1.6 * heightScale - 0.75);
    return [
      ...peaks,
      SHORE_Y - 0.006 - Math.max(0, treeHeight * (1 - 1.3 * Math.abs(55 * x - treeIndex - 0.5))),
    ];
  });

  const getLandColor = (y: number, column: number): Color => {
    const x = column / rowCount;
    let color = getSkyColor(y);
    const sunDistance = Math.sqrt((y - SUN.y) ** 2 + (x - SUN.across * width) ** 2);
    for (const [haloRadius, opacity] of [[2.3, 0.1], [1.55, 0.18], [1, 1]]) {
      color = mixColors(
        color,
        SUN.color,
        opacity * Math.min(1, getCoverage(haloRadius * SUN.radius - sunDistance)),
      );
    }
    const { radius } = BALLOON;
    const [balloonColor, depth] = sampleBalloon(
      (y - BALLOON.y) / radius,
      (x - BALLOON.across * width) / radius,
    );
    color = mixColors(color, balloonColor, getCoverage(depth * radius));
    const layers = skylines[Math.min(Math.max(column, 0), columnCount - 1)];
    return layers.reduce(
      (background, top, i) =>
        mixColors(background, MOUNTAIN_RANGES[i]?.color ?? TREE_COLOR, getCoverage(y - top)),
      color,
    );
  };

  const image = new Raster({ size, mode: "rgb8" });
  for (let row = 0, offset = 0; row < rowCount; row++) {
    const y = (row + 0.5) / rowCount;
    const shoreDistance = y - SHORE_Y;
    const rippleOffset = Math.round(
      (sampleNoise(150 * y) - 0.5) * (0.01 + 0.22 * shoreDistance) * rowCount,
    );
    for (let column = 0; column < columnCount; column++) {
      const color = shoreDistance < 0 ? getLandColor(y, column) : mixColors(
        getLandColor(SHORE_Y - 1.35 * shoreDistance, column + rippleOffset),
        WATER_COLOR,
        0.08 + 1.1 * shoreDistance,
      );
      for (const value of color) image.bytes[offset++] = Math.round(value);
    }
  }
  return image;
}

/** Returns the top left corner of a square of `side` pixels over the balloon, inside the image. */
export function getBalloonCorner([rowCount, columnCount]: Size, side: number): Cell {
  return [(BALLOON.y + 0.4 * BALLOON.radius) * rowCount, BALLOON.across * columnCount]
    .map((center, axis) =>
      Math.max(0, Math.min(Math.round(center - side / 2), [rowCount, columnCount][axis] - side))
    );
}

/** Returns a copy of an `rgb8` image with an opaque thumbprint in a square. */
export function addThumbprint(
  image: Raster,
  { corner, side }: { corner: Cell; side: number },
): Raster {
  const damaged = image.clone();
  const ridgeCount = Math.min(12, side / 8);
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      const [y, x] = [row, column].map((coordinate) => (2 * coordinate + 1) / side - 1);
      const [along, across] = [0.94 * y - 0.34 * x, 0.34 * y + 0.94 * x];
      const edgeDistance = along ** 2 + (1.14 * across) ** 2 +
        0.09 * sampleNoise(9 * x + 13 * y + 30);
      if (edgeDistance > 1.03) continue;
      const loopRadius = Math.sqrt(
        (0.72 * (along - 0.12)) ** 2 + (across + 0.16 * along ** 2) ** 2,
      );
      const phase = ridgeCount * loopRadius + 0.5 * sampleNoise(4 * along + 80) +
        0.4 * sampleNoise(5 * across + 20);
      const grooveDepth = Math.max(0, Math.round(9 * Math.abs(phase % 1 - 0.5) - 2)) / 3;
      const color = mixColors(INK_COLOR, [128, 138, 176], grooveDepth).map(Math.round);
      damaged.paint([[corner[0] + row, corner[1] + column]], color);
    }
  }
  return damaged;
}
