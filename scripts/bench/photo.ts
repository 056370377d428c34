/** Times `protect` and `repair` on a 12-megapixel photograph with a burst and random errors. */
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { Raster, readImage, writeImage } from "../../lib/formats.ts";
import { Random } from "../../lib/mod.ts";
import { formatInteger, formatTable } from "../cli/format.ts";
import { main } from "../cli/main.ts";
import { listRandomSpotPixels } from "../picture/damage.ts";
import { addThumbprint, drawScene } from "../picture/scene.ts";
import { getPeakMegabytes } from "./peak_memory.ts";

const [ROW_COUNT, COLUMN_COUNT, BURST_SIDE, ZOOM] = [3000, 4000, 200, 5];

/** Adds sensor noise to the scene, so that it compresses as poorly as a photograph. */
function createPhotograph(random: Random): Raster {
  const scene = drawScene([ROW_COUNT / ZOOM, COLUMN_COUNT / ZOOM]).bytes;
  const photo = new Raster({ size: [ROW_COUNT, COLUMN_COUNT], mode: "rgb8" });
  const samples = new Uint8ClampedArray(photo.bytes.buffer);
  for (let y = 0, to = 0; y < ROW_COUNT; y++) {
    for (let x = 0; x < COLUMN_COUNT; x++) {
      const from = 3 * (Math.floor(y / ZOOM) * COLUMN_COUNT / ZOOM + Math.floor(x / ZOOM));
      for (let k = 0; k < 3; k++) samples[to++] = scene[from + k] + random.word() % 13 - 6;
    }
  }
  return photo;
}

/** Runs a command in a child process. Returns its seconds, CPU seconds and peak megabytes. */
function measureCommand(line: string, cwd: string): string[] {
  const config = fileURLToPath(new URL("../../deno.json", import.meta.url));
  const command = ["run", "-qA", "--config", config, fileURLToPath(import.meta.url)];
  const start = performance.now();
  const usage = execFileSync(Deno.execPath(), [...command, ...line.split(" ")], { cwd });
  return [((performance.now() - start) / 1000).toFixed(1), ...String(usage).trim().split(" ")];
}

export function measurePhoto(): string[] {
  const directory = mkdtempSync(join(tmpdir(), "burstcodes-photo-"));
  const formatFileSize = (name: string): string =>
    formatInteger(statSync(join(directory, name)).size);
  try {
    const random = new Random(1);
    const photo = createPhotograph(random);
    const damaged = addThumbprint(photo, { corner: [1111, 2345], side: BURST_SIDE })
      .paint(listRandomSpotPixels(photo.size, { spotCount: 100, maxDiameter: 4, random }), 255);
    writeFileSync(join(directory, "photo.png"), writeImage(photo));
    writeFileSync(join(directory, "damaged.png"), writeImage(damaged));
    const rows = [` --cluster box:${BURST_SIDE}x${BURST_SIDE}`, ""].flatMap((option) => {
      rmSync(join(directory, "photo.check"), { force: true });
      const protect = measureCommand(`protect photo.png${option} -o photo.check`, directory);
      const repair = measureCommand("repair damaged.png photo.check -o fixed.png", directory);
      if (
        Buffer.compare(readImage(readFileSync(join(directory, "fixed.png"))).bytes, photo.bytes)
      ) {
        throw new Error("the repaired photograph differs from the original");
      }
      return [
        [`protect${option}`, ...protect, formatFileSize("photo.check")],
        ["repair", ...repair, ""],
      ];
    });
    return [
      `A PNG of ${photo} in ${
        formatFileSize("photo.png")
      } bytes, with a ${BURST_SIDE}x${BURST_SIDE} burst and 100 random spots.`,
      ...formatTable([["", "seconds", "of CPU", "MB", "check file"], ...rows], {
        right: [1, 2, 3, 4],
      }),
    ];
  } finally {
    rmSync(directory, { recursive: true });
  }
}

if (import.meta.main && Deno.args.length === 0) console.log(measurePhoto().join("\n"));
else if (import.meta.main) {
  process.exitCode = await main(Deno.args, { out: () => {}, error: console.error });
  const { user, system } = process.cpuUsage();
  console.log(((user + system) / 1e6).toFixed(1), getPeakMegabytes().toFixed(0));
}
