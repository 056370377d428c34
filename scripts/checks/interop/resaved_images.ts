/**
 * Pillow, Netpbm and ImageMagick save seeded images of every mode again. A lossless copy must be
 * clean, and `repair` must write the same displayed pixels. Independent readers check both.
 */
import { assert, assertEquals } from "@std/assert";
import type { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { PNG } from "pngjs";
import { hasAlpha, MODES } from "../../../lib/images/modes.ts";
import { type PixelForm, type PixelMode, Raster, writeImage } from "../../../lib/formats.ts";
import { Random } from "../../../lib/mod.ts";
import { runBurstcodes, runProgram } from "./programs.ts";

const SIZE = [13, 19];
const MAXVALS = [1, 3, 100, 200, 254, 255, 256, 1023, 40_000, 65_535];

/** A program's name, a command that succeeds if it is installed, and what writes its copies. */
interface Writer {
  readonly name: string;
  readonly probe: readonly string[];
  /** Writes copy `i` of each file to `FILE.NAME.i`, for `i` below `copyCount`, where it can. */
  readonly writeCopies: (paths: readonly string[]) => void;
  readonly copyCount: number;
}

const PYTHON = process.env.PYTHON ??
  (existsSync("/usr/bin/python3") ? "/usr/bin/python3" : "python3");
const PILLOW_SCRIPT = `
import sys
from PIL import Image
for path in sys.argv[1:]:
    for i, (mode, format) in enumerate([(None, "PNG"), (None, "PPM"), ("RGBA", "PNG"), ("RGB", "PNG"),
                                        ("LA", "PNG"), ("L", "PNG"), ("P", "PNG")]):
        image = Image.open(path)
        try:
            if mode:
                image = image.convert("RGBA").quantize() if mode == "P" else image.convert(mode)
            image.save(f"{path}.Pillow.{i}", format, optimize=True)
        except (OSError, ValueError, TypeError):
            pass  # Pillow lacks this conversion, or the format lacks this mode.
`;

/** Shell pipelines from standard input to standard output. */
function createPipelineWriter(
  name: string,
  { probe, pipelines }: { probe: string[]; pipelines: string[] },
): Writer {
  const writeCopies = (paths: readonly string[]): void => {
    for (const path of paths) {
      const decoder = path.endsWith(".png") ? "pngtopam" : "pamtopam";
      const environment = `decode=${decoder}; alpha=${decoder === "pngtopam" ? "-alphapam" : ""};`;
      pipelines.forEach((pipeline, i) => {
        const copy = runProgram(["sh", "-c", `${environment} ${pipeline}`], readFileSync(path));
        writeFileSync(`${path}.${name}.${i}`, copy);
      });
    }
  };
  return { name, probe, writeCopies, copyCount: pipelines.length };
}

const WRITERS: readonly Writer[] = [
  {
    name: "Pillow",
    probe: [PYTHON, "-c", "import PIL"],
    writeCopies: (paths) => runProgram([PYTHON, "-W", "ignore", "-c", PILLOW_SCRIPT, ...paths]),
    copyCount: 7,
  },
  createPipelineWriter("Netpbm", {
    probe: ["pamtopng", "-version"],
    pipelines: [
      "$decode | pnmtopng",
      "$decode | pamtopnm -plain",
      "$decode | pamdepth 1000 | ppmtoppm",
      "$decode $alpha | pamdepth 255 | pamtopng -interlace",
      "$decode $alpha | pamdepth 65535 | pamtopng",
    ],
  }),
  createPipelineWriter("ImageMagick", {
    probe: ["convert", "-version"],
    pipelines: ["png:-", "png8:-", "png24:-", "png32:-", "png64:-", "pnm:-", "-depth 16 ppm:-"]
      .map((output) => `convert - ${output}`),
  }),
];

/** RGBA samples from 0 to `maxval`. All four are 0 in a transparent pixel. */
interface Rendering {
  readonly maxval: number;
  readonly samples: readonly number[];
}

function renderNetpbm(file: Buffer): Rendering {
  const text = file.toString("latin1");
  const kind = (Number(text[1]) - 1) % 3;
  const header = new RegExp(`^P.(?:(?:\\s|#.*\\n)+(\\d+)){${kind ? 3 : 2}}\\s`).exec(text)!;
  const [maxval, data] = [kind ? Number(header[1]) : 1, file.subarray(header[0].length)];
  const words = text[1] <= "3" && data.toString().match(kind ? /\d+/g : /\d/g);
  const readSample = (i: number): number => {
    if (words) return Number(words[i]);
    if (kind) return maxval > 255 ? data.readUInt16BE(2 * i) : data[i];
    const [y, x] = [Math.floor(i / SIZE[1]), i % SIZE[1]];
    return data[y * Math.ceil(SIZE[1] / 8) + (x >> 3)] >> (7 - x % 8) & 1;
  };
  const samples = Array.from({ length: SIZE[0] * SIZE[1] }, (_, i) => [
    ...[0, 1, 2].map((k) => [1 - readSample(i), readSample(i)][kind] ?? readSample(3 * i + k)),
    maxval,
  ]);
  return { maxval, samples: samples.flat() };
}

function renderFile(path: string): Rendering {
  const file = readFileSync(path);
  if (file[0] !== 0x89) return renderNetpbm(file);
  const { data, depth, palette } = PNG.sync.read(file, { skipRescale: true });
  const samples = Array.from(data, (sample, i) => data[i | 3] ? sample : 0);
  return { maxval: palette ? 255 : 2 ** depth - 1, samples };
}

/** Whether each sample of `copy` is that of `original`, scaled and then rounded up or down. */
function isLossless(copy: Rendering, original: Rendering): boolean {
  const tolerance = copy.maxval > original.maxval ? original.maxval : 1;
  return original.samples.every((sample, i) =>
    Math.abs(copy.samples[i] * original.maxval - sample * copy.maxval) < tolerance
  );
}

/** Random pixels from `colorCount` colors. The first color is transparent unless `isOpaque`. */
function createImage(
  form: PixelForm,
  { random, colorCount, isOpaque, isBinary }: {
    random: Random;
    colorCount: number;
    isOpaque: boolean;
    isBinary: boolean;
  },
): Raster {
  const { channels, depth } = MODES[form.mode];
  const maxval = form.maxval ?? 2 ** depth - 1;
  const colors = Array.from({ length: colorCount }, (_, i) => {
    const color = Array.from({ length: channels }, () => random.below(maxval + 1));
    if (!hasAlpha(form.mode)) return color;
    return color.with(-1, !isOpaque && i === 0 ? 0 : isOpaque || isBinary ? maxval : color.at(-1)!);
  });
  const data = Uint8Array.from(colors[0].flatMap((sample) => [sample >> 8, sample]));
  const chunks = isOpaque || hasAlpha(form.mode) ? [] : [{ type: "tRNS", data }];
  const style = { chunks, netpbm: form.maxval !== undefined };
  return Raster.from({ size: SIZE, ...form, style }, () => colors[random.below(colorCount)]);
}

/** Writes an image of every mode, maxval and kind of transparency, and returns the paths. */
function writeOriginals(random: Random): string[] {
  const forms: PixelForm[] = [
    ...(Object.keys(MODES) as PixelMode[]).filter((mode) => MODES[mode].format !== "npy")
      .map((mode) => ({ mode })),
    ...MAXVALS.flatMap((maxval) =>
      (["gray", "rgb"] as const).map((name) => ({
        mode: `${name}${maxval > 255 ? 16 : 8}` as const,
        maxval,
      }))
    ),
  ];
  return forms.flatMap((form) => {
    const isPng = form.mode !== "bilevel" && form.maxval === undefined;
    const kinds = ["opaque", "binary", "translucent"].slice(
      0,
      hasAlpha(form.mode) ? 3 : 1 + +isPng,
    );
    return kinds.map((kind) => {
      const path = `${form.mode}-${form.maxval ?? kind}.${isPng ? "png" : "pnm"}`;
      const colorCount = isPng ? 3 + random.below(30) : 200;
      const options = {
        random,
        colorCount,
        isOpaque: kind === "opaque",
        isBinary: kind === "binary",
      };
      writeFileSync(path, writeImage(createImage(form, options)));
      return path;
    });
  });
}

export async function* checkResavedImages(seed = 1): AsyncGenerator<string, void> {
  const paths = writeOriginals(new Random(seed));
  for (const path of paths) {
    await runBurstcodes(`protect ${path} --cluster box:1x1 -o ${path}.check`);
  }
  for (const { name, probe: [program, ...args], writeCopies, copyCount } of WRITERS) {
    if (spawnSync(program, args).status !== 0) {
      console.log(`skip  images saved again by ${name}: it is not installed`);
      continue;
    }
    writeCopies(paths);
    let losslessCount = 0;
    const failures: string[] = [];
    for (const path of paths) {
      const original = renderFile(path);
      const copies = Array.from({ length: copyCount }, (_, i) => `${path}.${name}.${i}`)
        .filter((copy) => existsSync(copy) && isLossless(renderFile(copy), original));
      losslessCount += copies.length;
      for (const copy of copies) {
        try {
          await runBurstcodes(`verify ${path}.check --image ${copy}`);
          const { status } = await runBurstcodes(
            `repair ${copy} ${path}.check -o ${copy}.repaired`,
          );
          assertEquals(status, "clean");
          assert(isLossless(renderFile(`${copy}.repaired`), original), "the output differs");
        } catch (error) {
          failures.push(`${copy}: ${(error as Error).message}`);
        }
      }
    }
    assert(failures.length === 0, `seed ${seed}:\n${failures.join("\n")}`);
    assert(losslessCount >= paths.length, `only ${losslessCount} copies by ${name} are lossless`);
    yield `${name}: ${losslessCount} lossless copies of ${paths.length} images are clean`;
  }
}
