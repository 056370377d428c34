import { assert, assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { PNG } from "pngjs";
import { drawFigure, FIGURE_FILE } from "../scripts/picture/figure.ts";
import { addThumbprint, drawScene, getBalloonCorner } from "../scripts/picture/scene.ts";
import { drawInTerminal } from "../scripts/picture/terminal.ts";

/** Replaces each embedded image with a hash of its pixels, since the bytes depend on zlib. */
function hashEmbeddedImages(svg: string): string {
  return svg.replace(/(?<=base64,)[^"]+/g, (file) => {
    const { data } = PNG.sync.read(Buffer.from(file, "base64"));
    return createHash("sha256").update(data).digest("hex");
  });
}

Deno.test("drawFigure matches the README's picture, which is below 100 kB", () => {
  const stored = Deno.readTextFileSync(FIGURE_FILE);
  assertEquals(hashEmbeddedImages(stored), hashEmbeddedImages(drawFigure()));
  assert(stored.length < 100_000);
});

Deno.test("drawInTerminal marks a burst, and nothing in an undamaged picture", () => {
  const original = drawScene([60, 84]);
  const damaged = addThumbprint(original, { corner: getBalloonCorner([60, 84], 16), side: 16 });
  for (const color of [false, true]) {
    const [before, after] = [original, damaged]
      .map((image) => drawInTerminal(image, { original, color }).join("\n"));
    assertEquals([before.includes("X"), after.split("X").length > 50], [false, true]);
    assertEquals(after.includes("\x1b"), color);
  }
});
