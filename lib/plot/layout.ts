/** Layout: the size of text and of SVG fragments, and their arrangement in rows and columns. */
import { sum } from "../algebra/integers.ts";
import { escapeText, formatElement } from "../display/markup.ts";
import { FONT_SIZE, ONE_COLOR } from "./theme.ts";

export interface Drawing {
  readonly markup: string;
  readonly width: number;
  readonly height: number;
}

/** The maximum width that a notebook displays without scaling. */
export const PAGE_WIDTH = 920;

/** An upper estimate in pixels, since the font is unknown. */
export function estimateTextWidth(text: string, fontSize = FONT_SIZE): number {
  const getEmWidth = (character: string): number =>
    character >= "\u2e80" ? 1 : /[A-Zmw%]/.test(character) ? 0.8 : 0.6;
  return Math.ceil(sum(Array.from(text, getEmWidth)) * fontSize);
}

/** Wraps `text` at spaces into lines of about `width`. A longer word gets its own line. */
export function wrapText(text: string, width: number, fontSize = FONT_SIZE): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && estimateTextWidth(joined, fontSize) <= width) {
      lines[lines.length - 1] = joined;
    } else lines.push(word);
  }
  return lines;
}

export function translateMarkup(markup: string, x: number, y: number): string {
  return formatElement("g", { transform: `translate(${x},${y})` }, markup);
}

export function formatText(text: string, attributes: Parameters<typeof formatElement>[1]): string {
  return formatElement("text", attributes, escapeText(text));
}

/** Lays out `drawings` from left to right, in rows of at most `width`. */
export function layOutRows(
  drawings: readonly Drawing[],
  { width: maxWidth = PAGE_WIDTH, columnGap = 16, rowGap = 10 } = {},
): Drawing {
  let [x, y, width, height, markup] = [0, 0, 0, 0, ""];
  for (const drawing of drawings) {
    if (x > 0 && x + drawing.width > maxWidth) [x, y] = [0, height + rowGap];
    markup += translateMarkup(drawing.markup, x, y);
    width = Math.max(width, x + drawing.width);
    height = Math.max(height, y + drawing.height);
    x += drawing.width + columnGap;
  }
  return { markup, width, height };
}

export function layOutColumn(drawings: readonly Drawing[], rowGap = 6): Drawing {
  return layOutRows(drawings.filter(({ height }) => height > 0), { width: 0, rowGap });
}

/** Appends `notes` below `drawing`, in a small font. */
export function appendNotes(drawing: Drawing, notes: readonly string[], fill = ONE_COLOR): Drawing {
  if (notes.length === 0) return drawing;
  const text = drawHeading(notes.join(" "), { width: Math.max(drawing.width, 240), fontSize: 11 });
  return layOutColumn([drawing, { ...text, markup: formatElement("g", { fill }, text.markup) }], 4);
}

export function drawHeading(
  text: string,
  { width = PAGE_WIDTH, fontSize = FONT_SIZE, bold = false } = {},
): Drawing {
  const effectiveSize = bold ? 1.1 * fontSize : fontSize;
  const attributes = { y: fontSize, "font-size": fontSize, "font-weight": bold ? 600 : undefined };
  const lines = wrapText(text, width, effectiveSize).map((line) => ({
    markup: formatText(line, attributes),
    width: estimateTextWidth(line, effectiveSize),
    height: fontSize + 4,
  }));
  return layOutColumn(lines, 0);
}

export function addCaption(drawing: Drawing, caption: string): Drawing {
  return layOutColumn([drawHeading(caption), drawing], 0);
}
