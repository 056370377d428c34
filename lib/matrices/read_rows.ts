/** Parses a matrix written row by row: a table, a print in column blocks, or a bracketed list. */
import type { BitGrid } from "../geometry/bit_grid.ts";
import { toggleBit } from "../kernels/bits.ts";
import { quoteValue } from "../validation/arguments.ts";
import { createEmptyMatrix, NUMBER, type ThrowParseError } from "./entries.ts";

type Row = { readonly text: string; readonly tokens: string[]; readonly line: number };

/** A spreadsheet error such as #REF!, or `#` as a CSV column name, does not start a comment. */
const COMMENT = /(#(?!N\/A|[A-Z/0]+[!?]|[,;])|%|\/\/).*/g;
/** A colon separates tokens, but is an invalid entry after a JSON key. */
const TOKEN = /[^\s,;:|&"'()[\]{}\\]+|(?<="):/g;
const EMPTY_FIELD = /[,;|&][\s"]*[,;|&]|\t[ "]*\t/;
const DELIMITER = /[,;|&\t]/;
/** The header of a column block in R, MATLAB or Octave. */
const BLOCK_HEADER = /^[ \t]*((?:\[,\d+\][ \t]*)+|Columns? \d+(?: (?:through|and) \d+)?:? *)$/m;
/** An ellipsis, R's truncation notice, or the backslash with which pandas wraps a table. */
const ELISION = /(?<![\w.])\.{2,}(?![\w.])|[⋮⋯]|max\.print|(?<= {2})\\(?= *$)/m;
/** A pair of brackets with no other pair inside. */
const GROUP = /[[{]([^[\]{}]*)[\]}]/g;
const RULE = /^[-+=_|:\s]*$/;
const MATRIX_HINT = "save one complete matrix in the file, with its rows on consecutive lines";

/** The bits of `token`: a bit string, a decimal, a Boolean, or a dot for 0. Empty if invalid. */
function parseBits(token: string): string {
  if (token === "0" || token === "1" || /^[01]+$/.test(token)) return token;
  if (/^(true|false|\.)$/i.test(token)) return /^t/i.test(token) ? "1" : "0";
  return NUMBER.test(token) && [0, 1].includes(+token) ? String(+token) : "";
}

const tokenize = (text: string): string[] => text.match(TOKEN) ?? [];
const countNewlines = (text: string): number => text.split("\n").length - 1;
const isName = (token = ""): boolean => /^\p{L}/u.test(token) && !parseBits(token);
const dropNames = (tokens: string[]): string[] => tokens.slice(tokens.findIndex((t) => !isName(t)));
/** Two integers that are not both bit strings: a size, or a code's length and dimension. */
const isSize = (tokens: string[]): boolean =>
  tokens.length === 2 && /^\d+,\d+$/.test(String(tokens)) && !tokens.every(parseBits);

/** Whether `tokens` count up from 0 or 1, or down to it, and so reach a value that is no bit. */
function isSequence(tokens: readonly string[]): boolean {
  const step = Math.sign(+tokens[1] - +tokens[0]);
  return step !== 0 && tokens.every((token, i) => +token === +tokens[0] + step * i) &&
    Math.min(+tokens[0], +tokens.at(-1)!) <= 1 && !tokens.every(parseBits);
}

/**
 * Whether half of `tokens` are bits, one is a bit string with a typo, or they end in `width`
 * entries. An invalid row thus counts as a row and is rejected, instead of passing as a title.
 */
function isRowLike(tokens: string[], width = Infinity): boolean {
  const bits = tokens.filter(parseBits);
  if (2 * bits.length >= tokens.length && bits.join("").length > Number(isName(tokens[0]))) {
    return true;
  }
  const tail = tokens.slice(tokens.findLastIndex((token) => !NUMBER.test(token)) + 1);
  return tail.map((token) => parseBits(token) || "?").join("").length >= width ||
    tokens.length < 3 &&
      tokens.some((t) => t.length > 4 && t.split(/[01]/).length > t.length / 2 + 1);
}

/** Rejects rows at unequal line distances: a blank line or a title may separate two matrices. */
function validateSpacing(rows: Row[], throwError: ThrowParseError): void {
  const gaps = rows.slice(1).map(({ line }, i) => line - rows[i].line);
  const minGap = gaps.reduce((a, b) => Math.min(a, b), Infinity);
  const index = gaps.findIndex((gap) => gap > minGap) + 1;
  if (index === 0) return;
  const { line } = rows[index];
  throwError(`may hold two matrices or a wrapped table, split at line ${line}; ${MATRIX_HINT}`);
}

/** Rejects an empty field between entries, before them in only some rows, or under `header`. */
function validateFields(rows: Row[], header: Row | undefined, throwError: ThrowParseError): void {
  const countFields = (text: string): number => text.split(DELIMITER).length;
  const getStart = ({ text, tokens }: Row): number => text.indexOf(tokens[0]);
  const trimEnd = ({ text, tokens }: Row): string =>
    text.slice(0, text.lastIndexOf(tokens.at(-1)!));
  const indents = rows.map((row) => countFields(row.text.slice(0, getStart(row))));
  const isShort = header && countFields(header.text) === countFields(rows[0].text) &&
    countFields(trimEnd(header)) > countFields(trimEnd(rows[0]));
  const row = rows.find((row, i) =>
    isShort || indents[i] !== indents[0] || EMPTY_FIELD.test(trimEnd(row).slice(getStart(row)))
  );
  if (row) throwError(`has an empty field on line ${row.line}; write its zeros too`);
}

/** Removes names from every row, then row numbers. `headerRows` holds the title and the header. */
function removeLabels(rows: Row[], headerRows: Row[], throwError: ThrowParseError): Row[] {
  const hasNames = rows.every(({ tokens }) => isName(tokens[0]));
  const entries = rows.map(({ tokens }) => hasNames ? dropNames(tokens) : tokens);
  const [firstTokens, width] = [entries.map((tokens) => tokens[0]), entries[0].length];
  // Column numbers, or column names after an empty corner field, give the column count.
  const [columnCount] = headerRows.flatMap(({ text, tokens }) => {
    if (!isSize(tokens) && isSequence(dropNames(tokens))) return dropNames(tokens).length;
    return /^("")?[,;\t]/.test(text)
      ? text.split(DELIMITER).filter((f) => /\w/.test(f)).length
      : [];
  });
  const hasNumbers = width > 1 &&
    (isSequence(firstTokens) ||
      columnCount === width - 1 && new Set(firstTokens).size === rows.length);
  const mayBeIndex = String(firstTokens) === "0,1" && columnCount !== width &&
    (hasNames
      ? rows[0].tokens[0] === rows[1].tokens[0]
      : headerRows.some((row) => row.tokens.length >= Math.min(2, width - 1)));
  const mayEndName = hasNames && rows.some(({ text }) => /^[^,;\t]*[\w.] \d+"?[,;\t]./.test(text));
  if (!hasNumbers && (mayBeIndex || mayEndName)) {
    throwError(
      `is ambiguous: the first number on line ${rows[0].line} may be a row label or an entry; ` +
        "save the entries without a title, a header or row labels",
    );
  }
  return rows.map((row, i) => ({ ...row, tokens: entries[i].slice(Number(hasNumbers)) }));
}

function splitLines(source: string, firstLine: number): Row[] {
  return source.split("\n").flatMap((rawLine, i) => {
    // A comma is a decimal mark if every comma between digits is one, as in `1,00;0,00`.
    const normalizedLine = rawLine.replace(/(?<![\d,.])([01]),0+(e\+?0+)?(?![\d,.])/gi, "$1");
    const line = /\d,\d/.test(normalizedLine) || !/\d\D+\d/.test(normalizedLine)
      ? rawLine
      : normalizedLine;
    // A semicolon ends a row if each part has several bits, and otherwise it ends a field.
    const hasRows = line.includes(";") &&
      line.split(";").every((part) =>
        /^([01]{2,})?$/.test(tokenize(part).map((t) => parseBits(t) || "?").join(""))
      );
    return (hasRows ? line.split(";") : [line]).filter((text) => !RULE.test(text))
      .map((text) => ({ text, tokens: tokenize(text.replace(/[:=]/g, " ")), line: firstLine + i }));
  }).filter(({ tokens }) => tokens.length > 0);
}

/** Parses `title* header? row+ note*`. The header of a column block supplies `columnCount`. */
function parseTable(
  source: string,
  firstLine: number,
  throwError: ThrowParseError,
  columnCount?: number,
): Row[] {
  const lines = splitLines(source, firstLine);
  const findStart = (width?: number): number =>
    lines.findIndex(({ tokens }) =>
      !isSize(tokens) && !isSequence(dropNames(tokens)) && isRowLike(tokens, width)
    );
  const sampleRow = lines[findStart(columnCount)];
  if (!sampleRow) return [];
  const width = columnCount ??
    Math.max(2, dropNames(sampleRow.tokens).map(parseBits).join("").length - 1);
  const start = findStart(width);
  // A repeated label belongs to a wrapped table's next block, however narrow, and not to a note.
  const isRow = ({ tokens }: Row): boolean =>
    tokens[0] === sampleRow.tokens[0] || isRowLike(tokens, width);
  const rows = lines.slice(start, lines.findLastIndex(isRow) + 1);
  validateSpacing(rows.filter(isRow), throwError);
  validateFields(rows, lines[start - 1], throwError);
  const size = lines.slice(0, start).findLast(({ tokens }) => isSize(tokens))?.tokens.map(Number);
  if (size && ![...size, size[0] - size[1]].includes(rows.length)) {
    const sizeText = size.join(" by ");
    throwError(`gives its size as ${sizeText}, but has ${rows.length} rows; ${MATRIX_HINT}`);
  }
  return removeLabels(rows, lines.slice(0, start), throwError);
}

/** Joins the column blocks of `parts`: a preamble, and then each block's header and body. */
function parseBlocks([preamble, ...parts]: string[], throwError: ThrowParseError): Row[] {
  let rows = parseTable(preamble, 1, throwError);
  let [line, columnCount] = [1 + countNewlines(preamble), 0];
  for (let i = 0; i < parts.length; line += countNewlines(parts[i + 1]), i += 2) {
    const columns = parts[i].match(/\d+/g)!.map(Number);
    const width = columns.at(-1)! - columnCount;
    const block = parseTable(parts[i + 1], line, throwError, width);
    if (
      columns[0] !== columnCount + 1 || rows.length !== (i && block.length) ||
      block.some(({ tokens }) => tokens.length !== width)
    ) throwError(`has two matrices or an incomplete column block at line ${line}; ${MATRIX_HINT}`);
    rows = block.map((row, k) => ({ ...row, tokens: (rows[k]?.tokens ?? []).concat(row.tokens) }));
    columnCount += width;
  }
  return rows;
}

/** Parses one bracket pair that holds all rows, or consecutive pairs that each hold one row. */
function parseBrackets(source: string, throwError: ThrowParseError): Row[] | undefined {
  let [line, end] = [1, 0];
  const groups = Array.from(source.matchAll(GROUP), ({ 1: text, index }) => {
    const gap = source.slice(end, index);
    end = index + text.length + 2;
    const firstLine = line + countNewlines(gap);
    line = firstLine + countNewlines(text);
    return { text, tokens: tokenize(text), line: firstLine, gap, index, end };
  });
  const isData = (tokens: string[], width?: number): boolean =>
    tokens.join("").length > 1 && !isSize(tokens) && isRowLike(tokens, width);
  const first = groups.findIndex(({ tokens }) => isData(tokens));
  if (first < 0) return undefined;
  const endIndex = groups.findIndex(({ gap }, i) => i > first && /[^\s,;"']/.test(gap));
  const matrix = groups.slice(first, endIndex < 0 ? undefined : endIndex);
  const [head, tail] = [source.slice(0, matrix[0].index), source.slice(matrix.at(-1)!.end)];
  const getDepth = (text: string): number => text.split(/[[{]/).length - text.split(/[\]}]/).length;
  const depth = getDepth(head);
  if (depth + getDepth(tail) > 0 && !isData(tokenize(tail))) {
    throwError(`ends before its brackets close; ${MATRIX_HINT}`);
  }
  const isSingle = matrix.length === 1;
  // In a list of strings, each string is a row.
  const rows = isSingle
    ? matrix[0].text.split("\n").flatMap((part, i) =>
      part.split(/;|(?<=[01]{2}["']) *,/)
        .map((text) => ({ text, tokens: tokenize(text), line: matrix[0].line + i }))
    )
    : matrix;
  // Without outer brackets, equally long lines in one pair are rows, as in MATLAB.
  const hasRows = ({ text }: Row): boolean => {
    const [first, second] = text.trim().split("\n", 2);
    return text.includes(";") ||
      depth === 0 && tokenize(first).length === tokenize(second ?? "").length;
  };
  if (depth === 0) validateSpacing(matrix, throwError);
  if (
    !isSingle && matrix.some(hasRows) ||
    groups.toSpliced(first, matrix.length).some(({ tokens }) =>
      isData(tokens, rows[0].tokens.length || 2)
    ) ||
    `${head}\n${tail}`.replace(GROUP, "").split("\n").some((text) => isData(tokenize(text)))
  ) {
    const { line } = rows[0];
    throwError(`has two matrices, or bits outside the one from line ${line}; ${MATRIX_HINT}`);
  }
  const header = /^[\s,]*$/.test(matrix[0].gap) ? groups.slice(0, first) : [];
  const dataRows = rows.filter(({ text, tokens }) => tokens[0] && !RULE.test(text));
  return removeLabels(dataRows, header, throwError);
}

function parseRow({ tokens, line }: Row, throwError: ThrowParseError): string {
  const isSingle = (token: string): boolean => token.length === 1;
  // Among single entries, `10` is a number and not a bit string.
  const isSeparated = tokens.findIndex(isSingle) !== tokens.findLastIndex(isSingle);
  return tokens.map((token) => {
    const bits = parseBits(token);
    if (bits.length === 1 || bits && !isSeparated) return bits;
    const hint = "save the matrix with zeros and ones only";
    return throwError(`has the entry ${quoteValue(token)} on line ${line}; ${hint}`);
  }).join("");
}

export function parseRows(source: string, throwError: ThrowParseError): BitGrid {
  const content = source.normalize("NFKC").replace(COMMENT, "");
  const [literal] = /\b\d{1,7}'[bh][\da-f_]{1,40}/i.exec(content) ?? [];
  if (literal) {
    const hint = "write the rows as zeros and ones, cell 0 first";
    throwError(`has the Verilog literal ${literal}, whose bit 0 could be at either end; ${hint}`);
  }
  if (content.trim() === "") throwError("is empty, where a matrix was expected");
  // R's label `[1,]` and subscripts as in `int H[4][8]` enclose no row, and `H =` is no label.
  let text = content.replace(/^[ \t]*\[(\d+),\]/gm, "r$1 ")
    .replace(/(?<=\w)(\[\w*\])+/g, "")
    .replace(/^(\s*)\w+ *=(?=[^=]*$)/, "$1");
  // Inside MATLAB's single pair of brackets, `...` continues a line.
  if (text.split("[").length === 2) text = text.replace(/\.\.\.[ \t]*\n/g, " ");
  const elision = ELISION.exec(text);
  if (elision) {
    const line = 1 + countNewlines(text.slice(0, elision.index));
    const hint = "save the matrix, not its display";
    throwError(`omits or wraps entries by ${quoteValue(elision[0])} on line ${line}; ${hint}`);
  }
  const segments = text.split(BLOCK_HEADER);
  const rows = segments.length === 1 && parseBrackets(text, throwError) ||
    parseBlocks(segments, throwError);
  if (rows.length === 0) {
    throwError(
      "is not a matrix in a supported form: rows of bits, JSON, alist, Matrix Market or .npy",
    );
  }
  const bitRows = rows.map((row) => parseRow(row, throwError));
  const { length } = bitRows[0];
  const mismatchIndex = bitRows.findIndex((row) => row.length !== length);
  if (mismatchIndex >= 0) {
    const actual = `${bitRows[mismatchIndex].length} in that on line ${rows[mismatchIndex].line}`;
    const hint = "make the rows equally long";
    throwError(`has ${length} entries in the row on line ${rows[0].line}, and ${actual}; ${hint}`);
  }
  if (rows.length === 1 || length === 1) {
    const shape = length === 1 ? `column of ${rows.length}` : `row of ${length}`;
    throwError(`has a single ${shape} entries; put each row on a line or in brackets of its own`);
  }
  const [, ...declaredSize] = /\w\[(\d+)\]\[(\d+)\]\s*=/.exec(content) ?? [];
  if (declaredSize[0] && String(declaredSize) !== `${rows.length},${length}`) {
    const size = declaredSize.join(" by ");
    throwError(`declares ${size} entries, but has ${rows.length} by ${length}; ${MATRIX_HINT}`);
  }
  const matrix = createEmptyMatrix(rows.length, length, throwError);
  bitRows.forEach((row, i) => {
    for (let k = 0; k < length; k++) if (row[k] === "1") toggleBit(matrix.bytes, i * length + k);
  });
  return matrix;
}
