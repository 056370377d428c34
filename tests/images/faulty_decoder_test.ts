import { assertEquals } from "@std/assert";
import { TiledCode } from "../../lib/constructions/tiled/tiled_code.ts";
import { protectImage, Raster, repairImage } from "../../lib/formats.ts";
import { designCode } from "../../lib/mod.ts";

const image = Raster.from({ size: [32, 32], mode: "gray8" }, ([y, x]) => 4 * (x + y));
const code = designCode({ size: image.size, cluster: "box:3x3", construction: "tiled" });
const check = protectImage(image, code);
const damaged = image.clone().paint([[5, 5], [6, 6]], 255);

// Neither fault changes a pixel, so the SHA-256 cannot detect it.
const EXTRA_INDICES = { "outside the image": [32 * 32], "that is listed twice": [0, 0] };

for (const [name, extraIndices] of Object.entries(EXTRA_INDICES)) {
  Deno.test(`repairImage rejects a decoder's result with an extra pixel ${name}`, () => {
    assertEquals(repairImage(damaged, check).status, "corrected");
    const { locate } = TiledCode.prototype;
    TiledCode.prototype.locate = function (...args) {
      return locate.apply(this, args)?.concat(extraIndices);
    };
    try {
      assertEquals(repairImage(damaged, check).status, "uncorrectable");
    } finally {
      TiledCode.prototype.locate = locate;
    }
  });
}
