/** The example of the demo and the README: protects, damages and repairs the scene. */
import { Random } from "../../lib/algebra/random.ts";
import { designImageCode } from "../../lib/images/image_code.ts";
import { protectImage, repairImage } from "../../lib/images/protection.ts";
import type { Raster } from "../../lib/images/raster.ts";
import type { Size } from "../../lib/geometry/size.ts";
import { listLinePixels, listRandomSpotPixels } from "./damage.ts";
import { addThumbprint, drawScene, getBalloonCorner } from "./scene.ts";

export interface RepairExample {
  readonly original: Raster;
  /** The text of the check file. */
  readonly check: string;
  readonly damaged: Raster;
  /** The decoder's output, and the error positions that it found. */
  readonly repaired: Raster;
  readonly errors: number[][];
}

/** The vertices of the line burst, as fractions of the image's height and width. */
const LINE_VERTICES = [[0.1, 0.33], [0.33, 0.41], [0.55, 0.52], [0.74, 0.65], [0.88, 0.8]];
const DAMAGE_COLOR = [255, 250, 238];

/** A thumbprint in a square of `side` pixels, and a line burst and random spots scaled to `side`. */
function damageImage(image: Raster, side: number): Raster {
  const { size } = image;
  const points = LINE_VERTICES.map((point) =>
    point.map((fraction, axis) => Math.round(fraction * size[axis]))
  );
  const maxDiameter = Math.ceil(side / 28);
  return addThumbprint(image, { corner: getBalloonCorner(size, side), side })
    .paint(listLinePixels(points, Math.ceil(side / 40)), DAMAGE_COLOR)
    .paint(
      listRandomSpotPixels(size, { spotCount: side / 2, maxDiameter, random: new Random(3) }),
      DAMAGE_COLOR,
    );
}

/** A code for one burst 25% wider than the thumbprint corrects all the damage. */
export function damageAndRepair(size: Size, side: number): RepairExample {
  const original = drawScene(size);
  const cluster = `box:${1.25 * side}x${1.25 * side}`;
  const check = protectImage(original, designImageCode(original, { cluster }));
  const damaged = damageImage(original, side);
  const result = repairImage(damaged, check);
  if (
    result.status !== "corrected" ||
    result.image.bytes.some((byte, i) => byte !== original.bytes[i])
  ) {
    throw new Error("the repaired picture differs from the original");
  }
  return { original, check, damaged, repaired: result.image, errors: result.errors };
}
