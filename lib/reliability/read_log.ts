/** Reads the log of a radiation test. */
import { InputError } from "../io/errors.ts";
import { decodeText } from "../io/text.ts";
import { throwRangeError, throwTypeError, validateInteger } from "../validation/arguments.ts";
import { validateOptions } from "../validation/arguments.ts";
import { type FlippedCells, groupEvents, MAX_FLIPPED_CELLS } from "./events.ts";
import { isNumeric, mayBeRounded, parseInteger } from "./integers.ts";
import { SPREADSHEET_HINT, throwFieldError } from "./integers.ts";
import { isShape, isShapeRow, readShapeTable } from "./shape_table.ts";
import { findTable, type Table } from "./table.ts";

/** Options of `readUpsetLog`. */
export interface UpsetLogOptions {
  /** The number of bits at one address. A table of shapes does not need it. */
  readonly wordBits?: number;
  /** The number of cells in a physical row of the memory. */
  readonly rowBits: number;
  /** The radix of numbers without a prefix. By default they are decimal, unless ambiguous. */
  readonly radix?: 10 | 16;
  /** The log's name in error messages. */
  readonly name?: string;
}

/** The result of `readUpsetLog`. */
export interface UpsetLog {
  /** The events, each a list of `[row, column]` in row-major order. */
  readonly events: number[][][];
}

/** The indices of a log's columns. */
interface Columns {
  readonly address: number;
  /** The values read and written, in either order. */
  readonly values: readonly number[];
  readonly cycle?: number;
}

export const MAX_LOG_BYTES = 2 ** 27;
const MAX_WORD_BITS = 4096;
/** A column has the first role that its name matches. */
const ROLE_PATTERNS = Object.entries({
  address: /ad+r/i,
  cycle: /cycle|round|pass|iteration|loop|sweep|scan/i,
  other: /time|date|xor|mask|diff|flip|count|index|note|comment|^(id|#|)$/i,
  value: /read|writ|stored|data|pattern|expect|actual|observ|golden|value|content|^(got|exp)$/i,
});

function isDataRow(fields: readonly string[]): boolean {
  return isShapeRow(fields) || fields.filter(isNumeric).length >= 3;
}

/** Finds the columns by the header's names if it has the necessary ones, or else by position. */
function findColumns({ header, sampleRow }: Table): Columns {
  const roles = header.map((name) => ROLE_PATTERNS.find(([, pattern]) => pattern.test(name))?.[0]);
  const listColumns = (role: string): number[] =>
    [...roles.keys()].filter((i) => roles[i] === role);
  const [addresses, values, cycles] = ["address", "value", "cycle"].map(listColumns);
  const used = [...sampleRow.keys()].filter((i) => sampleRow[i] !== "");
  const hint = 'name the columns "address", "read", "written" and "cycle" in a header';
  if (addresses.length === 1 && values.length === 2 && cycles.length <= 1) {
    const [address] = addresses;
    if (cycles.length === 1) return { address, values, cycle: cycles[0] };
    // Some test benches leave the last column, the cycle, without a name.
    if (sampleRow.length === header.length + 1) return { address, values, cycle: header.length };
    const unknown = used.find((i) =>
      roles[i] ? /time|date/i.test(header[i]) : isNumeric(sampleRow[i])
    );
    if (unknown === undefined) return { address, values };
    throw new InputError(
      `column ${unknown + 1} may be the read cycle; name it "cycle" if it is, or else remove it`,
    );
  }
  if (header.length === 0 && used.every((i, k) => sampleRow[i] === String(k))) {
    throw new InputError(`the row may be a header of column numbers; ${hint}`);
  }
  const expectedRoles = ["address", "value", "value", "cycle"];
  const isHeader = header.length >= used.length - 1 && header.length > 2;
  if (isHeader && used.some((i, k) => roles[i] && roles[i] !== expectedRoles[k])) {
    throwFieldError("the header", { constraint: "unambiguous", value: header, hint });
  }
  if (used.length === 3 || used.length === 4) {
    return { address: used[0], values: used.slice(1, 3), cycle: used[3] };
  }
  const constraint = "an address, the value read, the value written and optionally a cycle";
  throwFieldError("a row", { constraint, value: sampleRow, hint: `for other columns, ${hint}` });
}

function readFlippedCells(
  table: Table,
  { wordBits, radix, name, byteCount }: UpsetLogOptions & { byteCount: number },
): FlippedCells {
  if (wordBits === undefined) {
    throwTypeError(
      "wordBits",
      "given for a log of addresses, with --word-bits in a command",
      wordBits,
    );
  }
  // A digit flips at most four bits. Memory that is never written is not committed.
  const capacity = Math.min(MAX_FLIPPED_CELLS, 4 * byteCount);
  const [positions, cycles] = [new Float64Array(capacity), new Float64Array(capacity)];
  let cellCount = 0;
  const maxAddress = Math.floor(Number.MAX_SAFE_INTEGER / wordBits) - 1;
  const valueLimit = wordBits > 52 ? 1n << BigInt(wordBits) : 2 ** wordBits;
  const maxFieldCount = Math.max(table.header.length, table.sampleRow.length);
  const formats = Array.from({ length: maxFieldCount }, (_, i) => ({
    radix: /hex/i.test(table.header[i] ?? "") ? 16 : radix,
    decimalMark: table.decimalMark,
  }));
  let columns: Columns | undefined;
  let roundedField: { lineNumber: number; value: string } | undefined;
  let hasAllDigits = false;
  const readField = (role: string, fields: readonly string[], i: number): number | bigint =>
    parseInteger(role, fields[i] ?? "", formats[i]);
  const readValue = (fields: readonly string[], i: number, lineNumber: number): number | bigint => {
    const value = readField("the word's value", fields, i);
    if (value >= valueLimit) {
      const constraint = `at most wordBits = ${wordBits} bits wide`;
      throwFieldError("the word's value", { constraint, value: fields[i] });
    }
    // One long value with all its digits shows that the others end in zeros by chance.
    const isRounded = hasAllDigits ? undefined : mayBeRounded(fields[i], value);
    if (isRounded) roundedField ??= { lineNumber, value: fields[i] };
    hasAllDigits ||= isRounded === false;
    return value;
  };
  const addCells = (bits: number, start: number, cycle: number): void => {
    for (; bits !== 0; bits &= bits - 1) {
      positions[cellCount] = start + 31 - Math.clz32(bits & -bits);
      cycles[cellCount++] = cycle;
    }
  };
  table.visitRows((fields, lineNumber) => {
    if (!columns) {
      columns = findColumns(table);
      // Cycles are only compared, so leading zeros are no ambiguity.
      if (columns.cycle !== undefined) formats[columns.cycle].radix ??= 10;
    }
    if (fields.length > maxFieldCount) {
      throwFieldError("a row", { constraint: `at most ${maxFieldCount} fields`, value: fields });
    }
    const address = Number(readField("address", fields, columns.address));
    if (address > maxAddress) {
      const constraint = `at most ${maxAddress}`;
      throwFieldError("address", { constraint, value: fields[columns.address] });
    }
    const a = readValue(fields, columns.values[0], lineNumber);
    const b = readValue(fields, columns.values[1], lineNumber);
    const cycle = columns.cycle === undefined
      ? 0
      : Number(readField("cycle", fields, columns.cycle));
    if (wordBits <= 32) addCells(Number(a) ^ Number(b), address * wordBits, cycle);
    else {
      let start = address * wordBits;
      for (let bits = BigInt(a) ^ BigInt(b); bits > 0n; bits >>= 32n, start += 32) {
        addCells(Number(BigInt.asIntN(32, bits)), start, cycle);
      }
    }
    if (cellCount > MAX_FLIPPED_CELLS) {
      const constraint = `at most ${MAX_FLIPPED_CELLS}`;
      throwFieldError("the number of flipped cells", { constraint, value: cellCount });
    }
  });
  if (!roundedField || hasAllDigits) {
    return { positions: positions.subarray(0, cellCount), cycles: cycles.subarray(0, cellCount) };
  }
  throwFieldError(`${name}, line ${roundedField.lineNumber}: the word's value`, {
    constraint: "an integer with all its digits",
    value: roundedField.value,
    hint: "every value of over 15 digits looks rounded by a spreadsheet, so " +
      `${SPREADSHEET_HINT}, or write hexadecimal`,
  });
}

/** The events of a table of shapes, or else the cells. The text is released before they are grouped. */
function parseLog(
  bytes: Uint8Array,
  options: UpsetLogOptions & { name: string },
): number[][][] | FlippedCells {
  const { name, rowBits } = options;
  const isValue = (field: string): boolean => isNumeric(field) || isShape(field);
  const table = findTable(decodeText(bytes, name), { name, isValue, isDataRow });
  if (!table) {
    throw new InputError(
      `${name} has no row of the form "address, value read, value written" or "shape, count"`,
    );
  }
  if (isShapeRow(table.sampleRow)) return readShapeTable(table, rowBits);
  return readFlippedCells(table, { ...options, byteCount: bytes.length });
}

/**
 * Reads delimited text whose rows are `address, value read, value written` and optionally a read
 * cycle. Bit `k` at address `a` is the cell `divmod(a * wordBits + k, rowBits)`, and an event is
 * an 8-connected set of flipped cells in one cycle. The rows may instead be `shape, count`, as in
 * `xx/.x, 12`; those events get seeded uniform positions.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { readUpsetLog } from "@burstcodes/core/reliability";
 *
 * const bytes = new TextEncoder().encode("address,read,written\n0x0,0x56,0x55\n0x5,0xD5,0x55\n");
 * const { events } = readUpsetLog(bytes, { wordBits: 8, rowBits: 16 });
 * assertEquals(events, [[[0, 0], [0, 1]], [[2, 15]]]);
 * ```
 */
export function readUpsetLog(bytes: Uint8Array, options: UpsetLogOptions): UpsetLog {
  if (!(bytes instanceof Uint8Array)) throwTypeError("bytes", "a Uint8Array", bytes);
  validateOptions(options, ["wordBits", "rowBits", "radix", "name"]);
  const { wordBits, rowBits, radix, name = "the log" } = options;
  if (wordBits !== undefined) validateInteger("wordBits", wordBits, { max: MAX_WORD_BITS });
  validateInteger("rowBits", rowBits);
  if (![undefined, 10, 16].includes(radix)) throwRangeError("radix", "10 or 16", radix);
  if (typeof name !== "string") throwTypeError("name", "a string", name);
  if (bytes.length > MAX_LOG_BYTES) {
    throwFieldError(name, { constraint: `at most ${MAX_LOG_BYTES} bytes`, value: bytes.length });
  }
  const content = parseLog(bytes, { ...options, name });
  return { events: Array.isArray(content) ? content : groupEvents(content, rowBits) };
}
