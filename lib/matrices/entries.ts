/** Shared by the matrix parsers: a number scanner, and validation of sizes and entries. */
import { BitGrid } from "../geometry/bit_grid.ts";
import { quoteValue } from "../validation/arguments.ts";

/** The limit on rows times columns. */
const MAX_READ_ENTRIES = 2 ** 26;

export const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** Throws, with a clause that follows the file's name. */
export type ThrowParseError = (clause: string) => never;

export function createEmptyMatrix(
  rowCount: number,
  columnCount: number,
  throwError: ThrowParseError,
): BitGrid {
  if (rowCount * columnCount === 0) {
    throwError(`has ${rowCount} rows and ${columnCount} columns; it needs one of each`);
  }
  if (rowCount * columnCount > MAX_READ_ENTRIES) {
    const hint = "verify the code's description, or a smaller matrix";
    const size = `${rowCount}x${columnCount}`;
    throwError(`has ${size} entries, above the limit of ${MAX_READ_ENTRIES}; ${hint}`);
  }
  return new BitGrid([rowCount, columnCount]);
}

/** Whether `value` is 1. Throws unless it is a bit: the matrix might not be over GF(2). */
export function validateBit(
  value: number,
  formatLocation: () => string,
  throwError: ThrowParseError,
): boolean {
  if (value === 0 || value === 1) return value === 1;
  const hint = "save the matrix with zeros and ones only";
  return throwError(`has the entry ${value} ${formatLocation()}; ${hint}`);
}

/** Reads numbers separated by spaces, commas or semicolons. `%` or `#` starts a comment. */
export class NumberScanner {
  readonly #text: string;
  readonly #throwError: ThrowParseError;
  /** Matches a comment, or captures a token, which is empty at the end of the text. */
  readonly #tokens = /[%#].*|([^\s,;%#]+|$)/g;
  #token = "";
  #offset = 0;

  constructor(text: string, throwError: ThrowParseError) {
    this.#text = text;
    this.#throwError = throwError;
    this.#readToken();
  }

  /** The line of the last token, as a clause. */
  readonly formatLocation = (): string =>
    `on line ${this.#text.slice(0, this.#offset).split("\n").length}`;

  readNumber(expected: string): number {
    if (!this.#token) this.#throwError(`ends where ${expected} should follow; use an intact copy`);
    const token = this.#readToken();
    if (NUMBER.test(token)) return Number(token);
    this.#throwError(`has ${quoteValue(token)} ${this.formatLocation()}; expected ${expected}`);
  }

  readInteger(expected: string, min = 0, max = MAX_READ_ENTRIES): number {
    const value = this.readNumber(expected);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    const constraint = `${expected} from ${min} to ${max}`;
    this.#throwError(`has ${value} ${this.formatLocation()}; expected ${constraint}`);
  }

  skipZeros(): void {
    while (this.#token === "0") this.#readToken();
  }

  finish(): void {
    if (!this.#token) return;
    const token = quoteValue(this.#readToken());
    this.#throwError(`has ${token} ${this.formatLocation()}, after the matrix ends; remove it`);
  }

  #readToken(): string {
    const token = this.#token;
    this.#offset = this.#tokens.lastIndex;
    do this.#token = this.#tokens.exec(this.#text)![1]; while (this.#token === undefined);
    return token;
  }
}
