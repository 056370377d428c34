/** Parses the integers of a log, and rejects those that are ambiguous or have lost digits. */
import { InputError } from "../io/errors.ts";
import { quoteValue } from "../validation/arguments.ts";

/** The significant digits that a spreadsheet keeps. A `number` holds that many exactly. */
const SPREADSHEET_DIGITS = 15;
const SHORT_INTEGER = /^(0|[1-9]\d{0,14}|0x[\da-f]{1,13})$/i;
/** As C, Verilog, VHDL and assemblers write it: `0x1F`, `8'h1F`, `x"1F"`, `$1F` and `1Fh`. */
const MARKED_HEXADECIMAL = /^(?:(?:0x|\d*'h|\$)([\da-f]+)|x"([\da-f]+)"|([\da-f]+)h)$/i;
const MARKED_BINARY = /^(?:0b|\d*'b)([01]+)$/i;
const GROUPED_DECIMAL = /^[1-9]\d{0,2}([,.'’\s])\d{3}(\1\d{3})*(?:(?!\1)[.,]0+)?$/;
const SCIENTIFIC = /^(\d+)(?:[.,](\d+)e|e(?=[+-]))([+-]?\d+)$/i;
/** Enough for the widest word in binary, with separators. */
const MAX_FIELD_LENGTH = 2 ** 13;
export const SPREADSHEET_HINT =
  "use the original log, or import its columns into the spreadsheet as text";

/** Throws an `InputError` with the message `name must be constraint (got value); hint`. */
export function throwFieldError(
  name: string,
  { constraint, value, hint }: { constraint: string; value: unknown; hint?: string },
): never {
  const suffix = hint ? `; ${hint}` : "";
  throw new InputError(`${name} must be ${constraint} (got ${quoteValue(value)})${suffix}`);
}

/** Whether `field` is meant as a number, although `parseInteger` may reject it. */
export function isNumeric(field: string): boolean {
  return /^-?(\d[\d.,'’]*(\s\d{3})*(e[+-]?\d+)?%?|(0x|\d*'[hb]|\$|x")?[\da-f_]+["h]?)$/i
    .test(field.normalize("NFKC"));
}

/** How the numbers of a column are written. */
export interface NumberFormat {
  /** For digits without a prefix. If undefined, they are decimal unless they look hexadecimal. */
  readonly radix?: number;
  readonly decimalMark: string;
}

/** Rewrites a spreadsheet's number formats as plain digits. Other text is returned unchanged. */
function normalizeDecimal(name: string, text: string, format: NumberFormat): string {
  const [, integer, fraction = "", exponent] = SCIENTIFIC.exec(text) ?? [];
  if (integer !== undefined) {
    const shift = Number(exponent);
    if (format.radix !== 16 && shift >= 0 && shift <= fraction.length) {
      return /[1-9]/.test(fraction.slice(shift)) ? text : integer + fraction.slice(0, shift);
    }
    const hint = `a spreadsheet's scientific notation drops digits, so ${SPREADSHEET_HINT}`;
    throwFieldError(name, { constraint: "an integer with all its digits", value: text, hint });
  }
  const separator = GROUPED_DECIMAL.exec(text)?.[1];
  if (separator === format.decimalMark && text.split(separator).length === 2) {
    const hint = `"${separator}" may be a decimal mark or a thousands separator, so remove it`;
    throwFieldError(name, { constraint: "an unambiguous integer", value: text, hint });
  }
  return (separator ? text.replaceAll(separator, "") : text).replace(/[.,]0+$/, "");
}

/** Parses a non-negative integer. The result is a `bigint` if it may exceed 2^53. */
export function parseInteger(name: string, field: string, format: NumberFormat): number | bigint {
  const { radix } = format;
  if (radix !== 16 && SHORT_INTEGER.test(field)) return Number(field);
  if (field.length > MAX_FIELD_LENGTH) {
    throwFieldError(name, { constraint: `at most ${MAX_FIELD_LENGTH} characters`, value: field });
  }
  const text = field.normalize("NFKC").replace(/(?<=[\da-f])_(?=[\da-f])/gi, "");
  const hexadecimal = MARKED_HEXADECIMAL.exec(text)?.slice(1).join("") ??
    (radix === 16 && /^[\da-f]+$/i.test(text) ? text : undefined);
  if (hexadecimal) return BigInt(`0x${hexadecimal}`);
  // Without a radix, 0b01 may also be four hexadecimal digits; other lines of such a log show it.
  const binary = MARKED_BINARY.exec(text)?.[1];
  if (binary) return BigInt(`0b${binary}`);
  if (!radix && /^(0\d+|\d*[a-f][\da-f]*)$/i.test(text) && !/^0+$/.test(text)) {
    const hint = "it looks like hexadecimal without 0x, so specify the radix, 16 or 10";
    throwFieldError(name, { constraint: "in an unambiguous radix", value: field, hint });
  }
  const digits = normalizeDecimal(name, text, format);
  if (radix !== 16 && /^\d+$/.test(digits)) return BigInt(digits);
  const constraint = `a non-negative ${radix === 16 ? "hexadecimal " : ""}integer`;
  throwFieldError(name, { constraint, value: field });
}

/**
 * Whether `value`, parsed from `field`, is a decimal that may have been rounded to 15 digits or to
 * a double's shortest form. The result is undefined if it is too short for that, or not decimal.
 */
export function mayBeRounded(field: string, value: number | bigint): boolean | undefined {
  if (value < 10 ** SPREADSHEET_DIGITS) return undefined;
  const digits = String(value);
  if (/[xhb$]/i.test(field) || !field.replace(/\D/g, "").startsWith(digits)) return undefined;
  if (/^0+$/.test(digits.slice(SPREADSHEET_DIGITS))) return true;
  if (value <= Number.MAX_SAFE_INTEGER) return false;
  return String(Number(value)) === digits && BigInt(Number(value)) !== value;
}
