/** Splits delimited text into a header and rows of fields. */
// @ts-types="@types/d3-dsv"
import { dsvFormat } from "d3-dsv";
import { InputError } from "../io/errors.ts";

/** In order of precedence: a comma or a space may also occur within a field. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
/** The first data row must be within this many lines, and is recognized by this many characters. */
const [MAX_PREAMBLE_LINES, MAX_INSPECTED_LENGTH] = [1000, 2 ** 15];
const COMMENT_START = /^(#|\/\/|```)/;
/** A spreadsheet's error, such as `#REF!`, starts no comment. */
const ERROR_VALUE = /^#([A-Z/0]+[!?]|N\/A)/;

/** A table whose first data row has been found. */
export interface Table {
  /** The fields of the last line of text before the data, or none. */
  readonly header: readonly string[];
  /** The first well-formed data row. */
  readonly sampleRow: readonly string[];
  /** The decimal mark of the locales that write the table's delimiter. */
  readonly decimalMark: string;
  /** Visits each data row. An `InputError` from `visit` gets the name and the line number. */
  visitRows(visit: (fields: readonly string[], lineNumber: number) => void): void;
}

/** How `findTable` distinguishes data from titles. */
interface TableSyntax {
  /** The text's name in error messages. */
  readonly name: string;
  /** Whether a field is data, as opposed to a word of a title or a header. */
  readonly isValue: (field: string) => boolean;
  readonly isDataRow: (fields: readonly string[]) => boolean;
}

/** Trims each field, and removes the empty fields that padding or a trailing delimiter causes. */
function trimFields(row: readonly string[], delimiter: string): string[] {
  const fields = row.map((field) => field.trim());
  while (fields.at(-1) === "") fields.pop();
  return delimiter === " " ? fields.filter(Boolean) : fields;
}

function splitLine(line: string, delimiter: string): string[] {
  const [row = []] = dsvFormat(delimiter).parseRows(line.slice(0, MAX_INSPECTED_LENGTH));
  return trimFields(row, delimiter);
}

function isIgnored(fields: readonly string[], delimiter: string): boolean {
  if (fields.length === 0) return true;
  if (!COMMENT_START.test(fields[0]) || ERROR_VALUE.test(fields[0])) return false;
  // A drawing such as `##/#.` starts none either. With spaces, only its count distinguishes it.
  if (!/^#[#./]*$/.test(fields[0]) || fields.length === 1) return true;
  return delimiter === " " && !(fields.length === 2 && /^\d/.test(fields[1]));
}

/** The index of the first data line: a malformed row above `sampleIndex` is not a title. */
function findDataStart(
  lines: readonly string[],
  { sampleIndex, delimiter, isValue }: {
    sampleIndex: number;
    delimiter: string;
    isValue: TableSyntax["isValue"];
  },
): number {
  const sampleRow = splitLine(lines[sampleIndex], delimiter);
  const valueColumns = [...sampleRow.keys()].filter((i) => isValue(sampleRow[i]));
  let start = sampleIndex;
  for (let index = sampleIndex - 1; index >= 0; index--) {
    const fields = splitLine(lines[index], delimiter);
    if (isIgnored(fields, delimiter)) continue;
    const matches = valueColumns.filter((i) => isValue(fields[i] ?? ""));
    const startsWithValue = matches[0] === 0 && (delimiter !== " " || fields.length === 1);
    if (!startsWithValue && 2 * matches.length < valueColumns.length) break;
    start = index;
  }
  return start;
}

/** Finds the first line that is a data row under some delimiter. Titles may precede the data. */
export function findTable(
  text: string,
  { name, isValue, isDataRow }: TableSyntax,
): Table | undefined {
  const lines = text.split("\n", MAX_PREAMBLE_LINES);
  for (const [sampleIndex, line] of lines.entries()) {
    const delimiter = DELIMITERS.find((candidate) => {
      // The parser takes any character after a closing quote for the delimiter.
      if (!line.replace(/"[^"]*"/g, "").includes(candidate)) return false;
      const fields = splitLine(line, candidate);
      if (isIgnored(fields, candidate) || !isDataRow(fields)) return false;
      // Spaces also separate the words of a title.
      return candidate !== " " || 2 * fields.filter(isValue).length > fields.length;
    });
    if (delimiter === undefined) continue;
    const preamble = lines.slice(0, findDataStart(lines, { sampleIndex, delimiter, isValue }));
    const headerLine = preamble.findLast((candidate) => /[\p{L}\d]/u.test(candidate)) ?? "";
    const body = text.slice(preamble.reduce((offset, { length }) => offset + length + 1, 0));
    const visitRows: Table["visitRows"] = (visit) => {
      let lineNumber = preamble.length + 1;
      try {
        dsvFormat(delimiter).parseRows(body, (row) => {
          const fields = trimFields(row, delimiter);
          if (!isIgnored(fields, delimiter)) visit(fields, lineNumber);
          lineNumber++;
          // A quoted field may contain line breaks.
          for (const field of row) {
            if (field.includes("\n")) lineNumber += field.split("\n").length - 1;
          }
          return null;
        });
      } catch (cause) {
        if (!(cause instanceof InputError)) throw cause;
        throw new InputError(`${name}, line ${lineNumber}: ${cause.message}`, { cause });
      }
    };
    return {
      header: splitLine(headerLine.replace(/^\s*(#|\/\/)\s+/, ""), delimiter),
      sampleRow: splitLine(line, delimiter),
      decimalMark: delimiter === ";" ? "," : ".",
      visitRows,
    };
  }
}
