/** Repairs typical damage on a real photograph (SciPy's raccoon) and on a flat drawing. */
import { assert, assertLessOrEqual } from "@std/assert";
import { Buffer } from "node:buffer";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { protectImage, Raster, readImage, repairImage, writeImage } from "../../../lib/formats.ts";
import { cellsOf } from "../../../lib/geometry/size.ts";
import { BitGrid, type Cell, designCode, Random } from "../../../lib/mod.ts";
import { listDiskPixels, listLinePixels, listRandomSpotPixels } from "../../picture/damage.ts";
import { runBurstcodes, runProgram } from "./programs.ts";
import { runPython } from "./python.ts";

const SIZE = [768, 1024];

/** Newer releases of SciPy download the photograph, which a check must not do. */
const WRITE_PHOTOGRAPH = `
import warnings
warnings.simplefilter("ignore")
try:
    from scipy.misc import face
except ImportError:
    print(0)
else:
    open("photograph", "wb").write(b"P6 1024 768 255\\n" + face().tobytes())
    print(1)
`;

/** Returns the black pixels of `text` as Netpbm renders it. */
function listTextPixels(text: string, [top, left]: Cell): Cell[] {
  const line = readImage(runProgram(["pbmtext"], text));
  const width = line.size[1];
  return [...line.bytes.keys()].filter((i) => line.bytes[i])
    .map((i) => [top + Math.floor(i / width), left + i % width]);
}

function createDamageCases(random: Random): Record<string, Cell[]> {
  return {
    "a disk of diameter 100": listDiskPixels([301, 402], 100),
    "a disk and a distant spot": [
      ...listDiskPixels([301, 402], 100),
      ...listDiskPixels([703, 31], 3),
    ],
    "two isolated pixels": [[5, 9], [750, 1001]],
    "two disks of diameter 30": [
      ...listDiskPixels([51, 63], 30),
      ...listDiskPixels([603, 903], 30),
    ],
    "a line 2 wide and 700 long": listLinePixels([[101, 150], [596, 645]], 2),
    "100 random spots": listRandomSpotPixels(SIZE, { spotCount: 100, maxDiameter: 5, random }),
    "a dead row": listLinePixels([[333, 0], [333, 1023]], 1),
    "a line of typed text": listTextPixels(
      "Sample only. Do not copy, print or pass on this picture.",
      [
        641,
        203,
      ],
    ),
  };
}

export async function* checkPhotograph(): AsyncGenerator<string, void> {
  const drawing = Raster.from({ size: SIZE, mode: "rgb8" }, ([y, x]) => {
    return Math.abs(y - 380) + Math.abs(x - 500) < 250 ? [200, 40, 40] : 255;
  });
  writeFileSync("drawing", writeImage(drawing));
  const [hasPhotograph] = runPython(WRITE_PHOTOGRAPH);
  if (!hasPhotograph) console.log("skip  the photograph: this SciPy does not come with one");
  const kinds = Object.entries(createDamageCases(new Random(1)));
  for (const name of hasPhotograph ? ["photograph", "drawing"] : ["drawing"]) {
    const image = readImage(readFileSync(name));
    for (
      const [option, maxBytes] of [
        [" --cluster box:100x100", 99_999],
        ["", 0.05 * image.bytes.length],
      ]
    ) {
      await runBurstcodes(`protect ${name}${option} --force -o image.check`);
      const { size } = statSync("image.check");
      assertLessOrEqual(size, maxBytes);
      for (const [kind, cells] of kinds) {
        const result = repairImage(image.clone().paint(cells, 0), readFileSync("image.check"));
        assert(result.status === "corrected", `${kind} on the ${name}${option}`);
        assert(Buffer.compare(result.image.bytes, image.bytes) === 0);
      }
      yield `protect ${name}${option}: ${size} bytes correct all ${kinds.length} kinds of damage`;
    }
    for (const construction of ["woven", "tiled"]) {
      const code = designCode({ size: SIZE, cluster: "box:100x100", construction, effort: "low" });
      const cells = [...cellsOf([100, 100])].flatMap((
        [y, x],
      ) => [[103 + y, 207 + x], [559 + y, 803 + x]]);
      const mask = new BitGrid(SIZE).flipAll(cells);
      const result = repairImage(image.clone().paint(cells, 0), protectImage(image, code), {
        mask,
      });
      assert(result.status === "corrected" && !Buffer.compare(result.image.bytes, image.bytes));
      yield `with a mask, the ${construction} code for box:100x100 corrects two bursts on the ${name}`;
    }
  }
}
