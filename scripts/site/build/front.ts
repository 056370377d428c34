/** The front page. The picture and its code are generated at build time, for a fast load. */
import { product } from "../../../lib/algebra/integers.ts";
import { CONSTRUCTION_NAMES } from "../../../lib/constructions/registry.ts";
import { designImageCode } from "../../../lib/images/image_code.ts";
import { writeImage } from "../../../lib/images/image_file.ts";
import { MODES } from "../../../lib/images/modes.ts";
import { escapeText } from "../../../lib/display/markup.ts";
import { drawScene, getBalloonCorner } from "../../picture/scene.ts";
import { type Chapter, renderCards } from "./course.ts";
import { type Files, readSource } from "./files.ts";
import { addPage } from "./layout.ts";

const SIZE = [384, 576];
/** Any 1,024 tiles of 4×4 pixels: enough for a thumbprint, a few line bursts and random spots. */
const CLUSTER = "box:125x125";
const THUMBPRINT_SIDE = 96;

export function addFrontPage(files: Files, chapters: readonly Chapter[]): void {
  const scene = drawScene(SIZE);
  const code = designImageCode(scene, { cluster: CLUSTER });
  const tiles = code.tiles!;
  const setup = {
    code,
    tiles,
    side: THUMBPRINT_SIDE,
    balloon: getBalloonCorner(SIZE, THUMBPRINT_SIDE),
  };
  const { planes: planeCount } = MODES[scene.mode];
  const formatKilobytes = (bitCount: number): string =>
    `${Math.round(planeCount * bitCount / 8000)} kB`;
  const values: Record<string, string | number> = {
    height: SIZE[0],
    width: SIZE[1],
    tileSides: tiles.sides.join("×"),
    tileCount: tiles.count,
    setup: escapeText(JSON.stringify(setup)),
    pictureSize: formatKilobytes(code.dataBits + code.checkBits),
    checkSize: formatKilobytes(code.checkBits),
    correctableSize: formatKilobytes(tiles.count * product(tiles.sides)),
    constructions: CONSTRUCTION_NAMES.map((name) => `<option>${name}</option>`).join(""),
    firstChapter: chapters[0].path,
    chapters: chapters.length,
    cards: renderCards(chapters.slice(0, 4), "index.html"),
  };
  files.set("assets/scene.png", writeImage(scene));
  addPage(files, {
    path: "index.html",
    title: "Scratch it, and watch it recover",
    wide: true,
    script: "playground",
    body: readSource("scripts/site/build/front.html")
      .replace(/\{\{\s*(\w+)\s*\}\}/g, (_, name) => String(values[name])),
  });
}
