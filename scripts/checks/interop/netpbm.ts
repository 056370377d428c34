/** Netpbm writes clean and damaged images, and reads the repaired ones. */
import { assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { readImage } from "../../../lib/formats.ts";
import { Random } from "../../../lib/mod.ts";
import { runBurstcodes, runProgram } from "./programs.ts";

const [ROW_COUNT, COLUMN_COUNT] = [19, 27];
const BURST = [[7, 24], [8, 26], [9, 25]];
const TUPLES = ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"];
const random = new Random(1);

type Pixels = readonly (readonly number[])[];

function formatPam(pixels: Pixels, maxval: number, tuple = TUPLES[pixels[0].length - 1]): Buffer {
  const header = `P7\nWIDTH ${COLUMN_COUNT}\nHEIGHT ${ROW_COUNT}\nDEPTH ${pixels[0].length}\n` +
    `MAXVAL ${maxval}\nTUPLTYPE ${tuple}\nENDHDR\n`;
  const samples = pixels.flat().flatMap((sample) => maxval > 255 ? [sample >> 8, sample] : sample);
  return Buffer.concat([Buffer.from(header), Uint8Array.from(samples)]);
}

/** Returns random pixels from `colors`, and a copy in which each burst pixel has the next color. */
function createImagePair(colors: Pixels): [clean: Pixels, damaged: Pixels] {
  const clean = Array.from({ length: ROW_COUNT * COLUMN_COUNT }, () => random.below(colors.length));
  const damaged = [...clean];
  for (const [y, x] of BURST) damaged[y * COLUMN_COUNT + x]++;
  return [clean.map((i) => colors[i]), damaged.map((i) => colors[i % colors.length])];
}

function sampleColors(count: number, { channels, maxval }: Record<string, number>): Pixels {
  const firstChannel = random.sample([...new Array(maxval + 1).keys()], count);
  const sampleOtherChannels = (): number[] =>
    Array.from({ length: channels - 1 }, () => random.below(maxval + 1));
  return firstChannel.map((first) => [first, ...sampleOtherChannels()]);
}

function assertPixels(file: Uint8Array, pixels: Pixels): void {
  const image = readImage(file);
  assertEquals(pixels.map((_, k) => image.get([k / COLUMN_COUNT | 0, k % COLUMN_COUNT])), pixels);
}

/** Protects `clean` and repairs `damaged`. Netpbm must read the same pixels from both. */
async function checkRoundTrip([clean, damaged]: Uint8Array[], decoder: string[]): Promise<Buffer> {
  writeFileSync("clean", clean);
  writeFileSync("damaged", damaged);
  await runBurstcodes("protect clean --cluster box:3x3 --force -o image.check");
  assertEquals((await runBurstcodes("repair damaged image.check --force -o fixed")).errors, BURST);
  const repaired = readFileSync("fixed");
  assertEquals([...runProgram(decoder, repaired)], [...runProgram(decoder, clean)]);
  return repaired;
}

async function checkPng(files: Uint8Array[], mode: string): Promise<void> {
  assertEquals<string>(readImage(files[0]).mode, mode);
  const repaired = await checkRoundTrip(files, ["pngtopam", "-alphapam"]);
  const headerEnd = 33;
  assertEquals([...repaired.subarray(0, headerEnd)], [...files[1].subarray(0, headerEnd)]);
}

export async function* checkNetpbm(): AsyncGenerator<string, void> {
  for (const flags of [[], ["-interlace"]]) {
    for (const [i, name] of ["gray", "gray-alpha", "rgb", "rgba"].entries()) {
      for (const depth of i === 0 ? [1, 2, 4, 8, 16] : [8, 16]) {
        const maxval = 2 ** depth - 1;
        const pair = createImagePair(sampleColors(200, { channels: i + 1, maxval }));
        const files = pair.map((pixels) =>
          runProgram(["pamtopng", ...flags], formatPam(pixels, maxval))
        );
        assertPixels(files[0], pair[0]);
        await checkPng(files, `${name}${depth}`);
      }
    }
    for (const count of [2, 4, 16, 100]) {
      const pair = createImagePair(sampleColors(count, { channels: 3, maxval: 255 }));
      await checkPng(
        pair.map((pixels) => runProgram(["pnmtopng", ...flags], formatPam(pixels, 255))),
        "palette",
      );
    }
    yield `Netpbm: PNG of every color type and depth, ${flags.length ? "" : "not "}interlaced`;
  }
  for (const flags of [[], ["-plain"]]) {
    const pair = createImagePair([[0], [1]]);
    const files = pair.map((bits) =>
      runProgram(["pamtopnm", ...flags], formatPam(bits, 1, "BLACKANDWHITE"))
    );
    // In PAM, 0 is black.
    assertEquals([...readImage(files[0]).bytes], pair[0].map(([bit]) => 1 - bit));
    await checkRoundTrip(files, ["pamtopam"]);
    for (const channels of [1, 3]) {
      for (const maxval of [3, 100, 255, 256, 1023, 65535]) {
        const pair = createImagePair(sampleColors(200, { channels, maxval }));
        const files = pair.map((pixels) =>
          runProgram(["pamtopnm", ...flags], formatPam(pixels, maxval))
        );
        assertPixels(files[0], pair[0]);
        const repaired = await checkRoundTrip(files, ["pamtopam"]);
        assertEquals([...repaired.subarray(0, 2)], [...files[0].subarray(0, 2)]);
      }
    }
    yield `Netpbm: ${flags.length ? "plain" : "raw"} PBM, and PGM and PPM with six maxvals`;
  }
  for (const maxval of [15, 100, 255, 1023]) {
    const [clean, damaged] = createImagePair(sampleColors(200, { channels: 1, maxval }))
      .map((pixels) => runProgram(["pamtopnm"], formatPam(pixels, maxval)));
    const widened = runProgram(["ppmtoppm"], runProgram(["pamdepth", "65535"], damaged));
    await checkRoundTrip([clean, widened], ["pamtopam"]);
  }
  yield "Netpbm: PGM that was saved again as 16-bit PPM";
}
