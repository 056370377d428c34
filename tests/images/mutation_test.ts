import { assert, assertEquals, assertMatch } from "@std/assert";
import { deflateSync, inflateSync } from "node:zlib";
import {
  DamagedDataError,
  InputError,
  protectImage,
  Raster,
  readImage,
  repairImage,
  writeImage,
} from "../../lib/formats.ts";
import { designCode, Random } from "../../lib/mod.ts";
import {
  assemblePng,
  createNpy,
  createPngFile,
  createTable,
  encodeLatin1,
  formatNpyDictionary,
  mutate,
  parsePngChunks,
} from "./samples.ts";

const ROUND_COUNT = 800;

/** Each mutant is rejected with a hint, or is an image that round-trips. */
function fuzzReader(createMutant: (random: Random) => Uint8Array): Raster[] {
  const random = new Random(1);
  const acceptedImages: Raster[] = [];
  for (let round = 0; round < ROUND_COUNT; round++) {
    const file = createMutant(random);
    let image: Raster;
    try {
      image = readImage(file);
    } catch (error) {
      assert(error instanceof InputError || error instanceof RangeError, `${round}: ${error}`);
      assertMatch(error.message, /; |must be an integer/);
      continue;
    }
    const reloaded = readImage(writeImage(image));
    assertEquals([String(reloaded), reloaded.bytes], [String(image), image.bytes]);
    acceptedImages.push(image);
  }
  assert(
    acceptedImages.length > 0 && acceptedImages.length < ROUND_COUNT,
    `${acceptedImages.length} were accepted`,
  );
  return acceptedImages;
}

const PALETTE_PNG = createPngFile(createTable(5, 9, (y, x) => [(x * y) % 3]), {
  colorType: 3,
  depth: 2,
  interlaced: true,
  extra: [["PLTE", [1, 2, 3, 4, 5, 6, 7, 8, 9]], ["tRNS", [0, 9]]],
});

const FILES = {
  "plain PBM": encodeLatin1("P1\n# note\n5 3\n01010\n1 1 0 0 1\n00111\n"),
  "raw PBM": encodeLatin1("P4\n# note\n12 3\nabcdef"),
  "annotated PBM": encodeLatin1("P1\n# caf\xe9\n5 3\n01010\n11001\n00111\nthe end\n"),
  "plain PGM": encodeLatin1("P2\n3 3\n1000\n0 17 1000\n4 400 44\n256 255 9\nthe end\n"),
  "raw PGM": encodeLatin1("P5\n# note\n3 3\n120\nabc\n \rghi"),
  "plain PPM": encodeLatin1("P3\n2 2\n255\n1 2 3  40 50 60\n255 0 0  7 7 7\n"),
  "raw PPM": encodeLatin1("P6\n2 2\n65535\nabcdefghijklmnopqrstuvwx"),
  "integer NumPy": createNpy(
    formatNpyDictionary("<i2", "(2, 3, 4)", true),
    new Random(2).bytes(48),
  ),
  "float NumPy": createNpy(formatNpyDictionary(">f4", "(4, 6)"), new Random(2).bytes(96)),
  "complex NumPy": createNpy(formatNpyDictionary("<c8", "(3, 4)", true), new Random(2).bytes(96)),
  "PNG": PALETTE_PNG,
  "annotated PNG": createPngFile(createTable(4, 4, (y, x) => [y, x, 9]), {
    colorType: 2,
    depth: 8,
    extra: [
      ["tEXt", encodeLatin1("Comment\0long enough to be hit often")],
      ["gAMA", [0, 0, 177, 143]],
    ],
  }),
};

for (const [name, file] of Object.entries(FILES)) {
  Deno.test(`mutated ${name} files are read or rejected, and never miscorrected`, () => {
    const original = readImage(file);
    const cluster = `box:${original.size.map(() => 1).join("x")}`;
    const code = designCode({ size: original.size, cluster, construction: "interleaved" });
    const check = protectImage(original, code);
    let restoredCount = 0;
    for (const image of fuzzReader((random) => mutate(file, random))) {
      try {
        const result = repairImage(image, check);
        if (result.status === "uncorrectable") continue;
        const reloaded = readImage(writeImage(result.image));
        assertEquals([String(reloaded), reloaded.bytes], [String(original), original.bytes]);
        restoredCount++;
      } catch (error) {
        if (!(error instanceof InputError && /check file is for/.test(error.message))) throw error;
      }
    }
    assert(restoredCount > 0);
  });
}

Deno.test("readImage handles mutated PNG chunks and scanlines with valid CRCs", () => {
  const files = [
    PALETTE_PNG,
    createPngFile(createTable(3, 4, (y, x) => [y, x]), { colorType: 4, depth: 16 }),
  ];
  fuzzReader((random) => {
    const chunks = parsePngChunks(files[random.below(2)]);
    const chunk = chunks[random.below(chunks.length - 1)];
    chunk[1] = chunk[0] === "IDAT" && random.below(2)
      ? deflateSync(mutate(inflateSync(Uint8Array.from(chunk[1])), random))
      : mutate(chunk[1], random);
    return assemblePng(chunks);
  });
});

Deno.test("repairImage never miscorrects with a mutated check file", () => {
  const random = new Random(3);
  const image = Raster.from({ size: [9, 9], mode: "gray8", maxval: 15 }, () => random.below(15));
  const code = designCode({ size: image.size, cluster: "box:2x2", effort: "low" });
  const check = encodeLatin1(protectImage(image, code));
  const damaged = image.clone().paint([[4, 4], [5, 5]], 15);
  let rejectedCount = 0;
  for (let round = 0; round < 2 * ROUND_COUNT; round++) {
    try {
      const result = repairImage(damaged, mutate(check, random));
      assert(result.status === "corrected");
      assertEquals(result.image.bytes, image.bytes);
    } catch (error) {
      if (!(error instanceof DamagedDataError || error instanceof InputError)) throw error;
      rejectedCount++;
    }
  }
  assert(rejectedCount > ROUND_COUNT);
});
