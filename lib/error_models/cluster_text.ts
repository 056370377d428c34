/** The parser of a cluster's cells in text form: JSON or a drawing. */
import { quoteValue, validateOptions } from "../validation/arguments.ts";
import type { ClusterSpec } from "./cluster.ts";

const MARKS = "#Xx*1@\u2588\u25a0";
const GAPS = "._-0\u00b7\u25a1";
const MAX_DRAWING_LENGTH = 2 ** 16;
const JSON_START = /^\s*[[{]/;

/** The characters of each row, one for each column. */
function splitColumns(lines: readonly string[], throwError: (clause: string) => never): string[][] {
  const hasGapSymbols = lines.some((line) => [...line].some((symbol) => GAPS.includes(symbol)));
  // If spaces denote gaps, a tab is ambiguous because its width is unknown.
  const isBlank = (symbol: string): boolean => (hasGapSymbols ? /\s/ : /[ \u00a0]/).test(symbol);
  lines.forEach((line, i) => {
    const invalid = [...line.trimEnd()].find((s) => !(MARKS + GAPS).includes(s) && !isBlank(s));
    const hint = "draw # for a cell and . for a gap, with no title or comment";
    if (invalid) throwError(`has ${quoteValue(invalid)} on line ${i + 1}; ${hint}`);
  });
  if (!hasGapSymbols) return lines.map((line) => [...line.trimEnd()]);
  // Spaces may then separate or indent the columns, provided that all rows agree.
  const rows = lines.map((line) => line.trim());
  const spacedIndex = rows.findIndex((row) => /\s/.test(row));
  if (spacedIndex >= 0 && rows.some((row) => /\S\S/.test(row))) {
    throwError(`mixes spaces with drawn gaps on line ${spacedIndex + 1}; draw every gap as a dot`);
  }
  const indents = lines.map((line) => line.search(/\S/));
  const margin = indents.find((indent) => indent >= 0);
  const misalignedIndex = indents.findIndex((indent) => indent >= 0 && indent !== margin);
  if (misalignedIndex >= 0) {
    throwError(`indents line ${misalignedIndex + 1} unlike the first row; draw every gap as a dot`);
  }
  return rows.map((row) => [...row.replace(/\s/g, "")]);
}

/**
 * The cells of a shape drawn with `#` for a cell and `.` for a gap, with a line break or `/`
 * between rows. In three dimensions an empty row starts the next layer.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { parseDrawing } from "@burstcodes/core/formats";
 *
 * assertEquals(parseDrawing("##\n#."), [[0, 0], [0, 1], [1, 0]]);
 * ```
 */
export function parseDrawing(
  text: string,
  options: { readonly dimensions?: number; readonly name?: string } = {},
): number[][] {
  validateOptions(options, ["dimensions", "name"]);
  const { dimensions = 2, name = "the drawing" } = options;
  const throwError = (clause: string): never => {
    throw new RangeError(`${name} ${clause}`);
  };
  if (text.length > MAX_DRAWING_LENGTH) {
    throwError(`is longer than the limit of ${MAX_DRAWING_LENGTH} characters; list the cells`);
  }
  if (![1, 2, 3].includes(dimensions)) {
    throwError(`cannot show ${dimensions} dimensions; list the cells as JSON instead`);
  }
  const separator = /[\r\n]/.test(text.trim()) ? /\r\n?|\n/ : /\r\n?|[\n/]/;
  const rows = splitColumns(text.split(separator), throwError);
  const firstRow = rows.findIndex((row) => row.length > 0);
  const cells: number[][] = [];
  let [layer, topRow] = [0, firstRow];
  rows.forEach((row, line) => {
    const isLaterRow = row.length > 0 && line > firstRow;
    if (isLaterRow && rows[line - 1].length === 0) {
      const hint = "remove it, or draw an empty row as dots";
      if (dimensions < 3) throwError(`has an empty line above line ${line + 1}; ${hint}`);
      [layer, topRow] = [layer + 1, line];
    }
    if (isLaterRow && dimensions === 1) {
      throwError("has several rows, but the array has one dimension; draw one row");
    }
    row.forEach((symbol, column) => {
      if (MARKS.includes(symbol)) cells.push([layer, line - topRow, column].slice(-dimensions));
    });
  });
  if (cells.length === 0) throwError("shows no cell; draw # for a cell and . for a gap");
  return cells;
}

/** Whether `text` is JSON or a drawing. A number (`11`) or a path (`./x`) is not a drawing. */
export function isCellText(text: string): boolean {
  if (JSON_START.test(text)) return true;
  const isNumberOrPath = /^(?=.*\d)[^/\r\n]*$|^\.*\/|^$/.test(text.trim());
  return !isNumberOrPath &&
    [...text].every((s) => `${MARKS}${GAPS}/`.includes(s) || /\s/.test(s));
}

/** Parses JSON or a drawing. `name` identifies `text` in error messages. */
export function parseCellText(
  text: string,
  dimensions: number,
  name = quoteValue(text),
): ClusterSpec {
  if (!JSON_START.test(text)) return parseDrawing(text, { dimensions, name });
  try {
    return JSON.parse(text.trim());
  } catch (cause) {
    throw new RangeError(`${name} is not valid JSON: ${(cause as Error).message}`, { cause });
  }
}
