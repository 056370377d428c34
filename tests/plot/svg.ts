/** Parses figures as strictly as a browser, which renders nothing for malformed XML. */
import { assert, assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { PNG } from "pngjs";
import { cellsOf } from "../../lib/paper.ts";
import type { Figure } from "../../lib/plot/mod.ts";

export interface Node {
  readonly name: string;
  /** Its own attributes, which override those inherited from its ancestors. */
  readonly attributes: Record<string, string>;
  /** The sum of the translations that apply to it. */
  readonly position: number[];
  text: string;
}

const TOKEN = /<\/([a-z]+)>|<([a-z]+)((?: [a-zA-Z][\w-]*="[^"<]*")*)>|((?:[^<&]|&#\d+;)+)/gy;

function unescapeText(text: string): string {
  return text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)));
}

export function parseNodes({ svg }: Pick<Figure, "svg">): Node[] {
  const [nodes, openNodes]: Node[][] = [[], []];
  let end = 0;
  for (const [token, closingName, name, attributeText, text] of svg.matchAll(TOKEN)) {
    end += token.length;
    if (closingName) assertEquals(openNodes.pop()?.name, closingName);
    else if (text) openNodes.at(-1)!.text += unescapeText(text);
    else {
      const ownAttributes = Object.fromEntries(
        Array.from(
          attributeText.matchAll(/(\S+)="(.*?)"/gs),
          ([, key, value]) => [key, unescapeText(value)],
        ),
      );
      const translation = /translate\((.*?)\)/.exec(ownAttributes.transform ?? "")?.[1].split(",")
        .map(Number);
      const position = (openNodes.at(-1)?.position ?? [0, 0]).map((x, axis) =>
        x + (translation?.[axis] ?? 0)
      );
      assert(
        position.every(Number.isFinite),
        `${ownAttributes.transform} is not a finite translation`,
      );
      openNodes.push({
        name,
        attributes: { ...openNodes.at(-1)?.attributes, ...ownAttributes },
        position,
        text: "",
      });
      nodes.push(openNodes.at(-1)!);
    }
  }
  assertEquals(svg.slice(end, end + 60), "");
  assertEquals([openNodes.length, nodes[0].attributes.xmlns], [0, "http://www.w3.org/2000/svg"]);
  return nodes;
}

export function getTexts(figure: Figure): string[] {
  return parseNodes(figure).filter(({ name }) => name === "text").map(({ text }) => text);
}

/** The nodes of one kind of Plot mark, such as `dot`, optionally filtered by `fill`. */
export function getMarks(figure: Figure, kind: string, fill?: string): Node[] {
  return parseNodes(figure).filter(({ name, attributes }) =>
    name !== "g" && attributes["aria-label"] === kind && (!fill || attributes.fill === fill)
  );
}

/** The filled rectangles of a figure, as left, top, right and bottom. */
function getRectangles(figure: Figure, fill?: string): number[][] {
  return getMarks(figure, "geo", fill).filter(({ attributes }) => attributes.fill !== "none")
    .flatMap(({ attributes: { d }, position }) =>
      d.split("Z").filter(Boolean).map((ring) => {
        const numbers = ring.match(/-?[\d.]+/g)!.map(Number);
        return [0, 1, 4, 5].map((i) => numbers[i] + position[i % 2]);
      })
    );
}

/** Returns a function that maps a point to its cell, relative to the first filled cell of the figure. */
export function createCellFinder(figure: Figure): (position: number[]) => number[] {
  const boxes = getRectangles(figure);
  const [left, top] = [0, 1].map((axis) => Math.min(...boxes.map((corners) => corners[axis])));
  const pitch = boxes[0][3] - boxes[0][1];
  return ([x, y]) => [Math.floor((y - top) / pitch), Math.floor((x - left) / pitch)];
}

export function getFilledCells(figure: Figure, fill: string): number[][] {
  const findCell = createCellFinder(figure);
  return getRectangles(figure, fill).flatMap(([left, top, right]) => {
    const [[row, first], [, last]] = [left + 1, right - 1].map((x) => findCell([x, top + 1]));
    return Array.from({ length: last - first + 1 }, (_, i) => [row, first + i]);
  });
}

/** The embedded bitmap, decoded by pngjs. `x` and `y` are fractions of its width and height. */
export function decodeBitmap(
  figure: Figure,
): { getColor(y: number, x: number): string; colors: Set<string> } {
  const { href } = parseNodes(figure).find(({ name }) => name === "image")!.attributes;
  const { width, height, data } = PNG.sync.read(Buffer.from(href.split(",")[1], "base64"));
  const readPixel = (i: number) =>
    `#${Buffer.from(data.subarray(4 * i, 4 * i + 3)).toString("hex")}`;
  return {
    getColor: (y, x) => readPixel(Math.floor(y * height) * width + Math.floor(x * width)),
    get colors() {
      return new Set(Array.from({ length: width * height }, (_, i) => readPixel(i)));
    },
  };
}

/** The cells of one color in the bitmap of an array that is not scaled. */
export function getPaintedCells(figure: Figure, size: readonly number[], fill: string): number[][] {
  const { getColor } = decodeBitmap(figure);
  return [...cellsOf(size)].filter(([i, j]) =>
    getColor((i + 0.5) / size[0], (j + 0.5) / size[1]) === fill
  );
}
