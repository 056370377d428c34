/** Measures how often a `woven` check file restores an image with damage beyond its guarantee. */
import { Buffer } from "node:buffer";
import { protectImage, Raster, repairImage } from "../../lib/formats.ts";
import { designCode, Random } from "../../lib/mod.ts";
import { drawScene } from "../picture/scene.ts";
import { assertClaim, type Check } from "./check.ts";

const [ROW_COUNT, COLUMN_COUNT, SIDE, TRIAL_COUNT] = [384, 512, 50, 50];
/** The number of black squares, their side, and the number of isolated white pixels. */
const DAMAGE = [[1, 50, 10], [2, 35, 0], [2, 25, 10], [2, 50, 0]];

function measureRestoreRate(
  image: Raster,
  check: string,
  [burstCount, side, randomErrorCount]: number[],
): string {
  const random = new Random(1);
  let restoredCount = 0;
  for (let trial = 0; trial < TRIAL_COUNT; trial++) {
    const damaged = image.clone();
    const paintSquare = (side: number, value: number): void => {
      const corner = random.below(ROW_COUNT - side) * COLUMN_COUNT +
        random.below(COLUMN_COUNT - side);
      for (let index = corner; index < corner + side * COLUMN_COUNT; index += COLUMN_COUNT) {
        damaged.bytes.fill(value, 3 * index, 3 * (index + side));
      }
    };
    for (let i = 0; i < burstCount + randomErrorCount; i++) {
      paintSquare(i < burstCount ? side : 1, i < burstCount ? 0 : 255);
    }
    const result = repairImage(damaged, check);
    if (result.status === "uncorrectable") continue;
    assertClaim(Buffer.compare(result.image.bytes, image.bytes) === 0, `trial ${trial} is correct`);
    restoredCount++;
  }
  return `${100 * restoredCount / TRIAL_COUNT}%`;
}

export const IMAGE_CHECKS: Check[] = Object.entries({ photograph: 3, drawing: 0 })
  .map(([kind, noise]) => ({
    name: `blots: a ${kind} with ${
      DAMAGE.map(([n, side, m]) => `${n} of ${side} and ${m}`).join("; ")
    }`,
    long: true,
    run(): string {
      const image = new Raster({ size: [ROW_COUNT, COLUMN_COUNT], mode: "rgb8" });
      const [samples, random] = [new Uint8ClampedArray(image.bytes.buffer), new Random(0)];
      drawScene([ROW_COUNT, COLUMN_COUNT]).bytes.forEach((sample, i) => {
        samples[i] = sample + random.below(2 * noise + 1) - noise;
      });
      const request = { size: image.size, cluster: `box:${SIDE}x${SIDE}`, effort: "low" } as const;
      const check = protectImage(image, designCode({ ...request, construction: "woven" }));
      return DAMAGE.map((damage) => measureRestoreRate(image, check, damage)).join(", ");
    },
  }));
