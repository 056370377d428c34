/** The `.check` file: JSON with a checksum that is independent of layout and text encoding. */
import { createHash } from "node:crypto";
import type { Code, CodeDescription } from "../design/code.ts";
import { checkDescription, createProvedCode } from "../design/description.ts";
import { parseSize, type Size } from "../geometry/size.ts";
import { quoteValue, throwTypeError } from "../validation/arguments.ts";
import type { Progress } from "../validation/progress.ts";
import { DamagedDataError, InputError } from "../io/errors.ts";
import { decodeText } from "../io/text.ts";
import { isMode, MODES } from "./modes.ts";
import { type PixelForm, validateForm } from "./raster.ts";
import { countColorBytes } from "./transparency.ts";

/** About half of the runtime's maximum string length. */
export const MAX_CHECK_BYTES = 2 ** 28;

const FORMAT = "burstcodes-check";
const VERSION = 3;
/** Any of these identifies an unparsable file as a damaged check file. */
const MARKERS = /burstcodes-check|"syndromes"|"checksum"/;

export interface ImageCheck extends PixelForm {
  readonly code: CodeDescription;
  /** One for each bit plane. */
  readonly syndromes: readonly bigint[];
  /** The SHA-256 of the pixels. */
  readonly pixels: string;
  /** The color of the transparent pixels, or `""` for none. Absent if it is not recorded. */
  readonly colorKey?: string;
}

export function sha256(data: Uint8Array | string): string {
  return createHash("sha256").update(data).digest("hex");
}

/** JSON without white space and with sorted keys (RFC 8785). */
function toCanonicalJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(toCanonicalJson)}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1);
  return `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${toCanonicalJson(item)}`)}}`;
}

function createDamagedError(reason: string): DamagedDataError {
  const hint = "use another copy, or protect an intact image again";
  return new DamagedDataError(`the check file is damaged: ${reason}; ${hint}`);
}

/** A syndrome as its bytes in base64, the most significant first and with no leading zeros. */
function writeSyndrome(syndrome: bigint): string {
  const digits = syndrome === 0n ? "" : syndrome.toString(16);
  return Uint8Array.fromHex(digits.length % 2 ? `0${digits}` : digits).toBase64();
}

/** Versions 1 and 2 have hexadecimal where version 3 has base64. Throws for any other `text`. */
function readSyndrome(text: string, version: unknown): bigint {
  if (version !== 3) return BigInt(`0x${text.match(/^[0-9a-f]+$/)}`);
  return BigInt(`0x0${Uint8Array.fromBase64(text.match(/^\S*$/)![0]).toHex()}`);
}

/** An upper bound on the check file's length for any image in `form`. */
export function estimateCheckFileBytes(
  form: PixelForm,
  { code, syndromeBits }: { code: CodeDescription; syndromeBits: number },
): number {
  const { planes } = MODES[form.mode];
  const syndromes = new Array<bigint>(planes).fill(0n);
  const template = formatCheck({ ...validateForm(form), code, syndromes, pixels: sha256("") });
  // This covers colorKey. The default code depends on its exact value, which must not change.
  const reservedBytes = form.maxval === undefined ? 29 : 33;
  // Base64 takes four characters for each three bytes.
  return template.length + reservedBytes + planes * 4 * Math.ceil(syndromeBits / 24);
}

/** Whether a PNG file, and so a `tRNS` chunk, can store images of this form. */
function supportsColorKey({ mode, maxval }: PixelForm): boolean {
  return MODES[mode].format === "png" && maxval === undefined;
}

export function formatCheck(check: ImageCheck): string {
  const { code, syndromes, pixels, colorKey } = check;
  const fields = {
    format: FORMAT,
    version: VERSION,
    ...validateForm(check),
    ...(supportsColorKey(check) && colorKey !== undefined && { colorKey }),
    code,
    syndromes: syndromes.map(writeSyndrome),
    pixels,
  };
  return `${JSON.stringify({ ...fields, checksum: sha256(toCanonicalJson(fields)) })}\n`;
}

/** Validates the format, the version and the checksum, and returns the other fields. */
function readFields(file: string | Uint8Array): Record<string, unknown> {
  const rawText = typeof file === "string"
    ? file
    : new TextDecoder().decode(file).replaceAll("\0", "");
  // A file truncated within its first field is recognizable only by its prefix.
  const isTruncatedPrefix = `{"format":"${FORMAT}`.startsWith(rawText.replace(/\s/g, ""));
  if (!isTruncatedPrefix && !MARKERS.test(rawText)) {
    throw new InputError("the file given as the check file is not one; make one with protect");
  }
  let checksum: unknown, fields: Record<string, unknown>, expectedChecksum: string;
  try {
    const text = typeof file === "string" ? file : decodeText(file, "the check file");
    ({ checksum, ...fields } = JSON.parse(text.trim()));
    expectedChecksum = sha256(toCanonicalJson(fields));
  } catch (error) {
    throw createDamagedError(`it is truncated or is not valid JSON (${(error as Error).message})`);
  }
  const { format, version } = fields;
  const isIntact = checksum === expectedChecksum;
  if (typeof version === "number" && version > VERSION && format === FORMAT) {
    throw new InputError(
      `the check file has format version ${version}, and this release reads up to version ` +
        `${VERSION}; upgrade burstcodes${isIntact ? "" : ", or use another copy if it is damaged"}`,
    );
  }
  if (!isIntact) throw createDamagedError("it does not match its own checksum");
  if (format !== FORMAT) throw createDamagedError(`its format is ${quoteValue(format)}`);
  if (![1, 2, 3].includes(version as number)) {
    throw createDamagedError(`its version is ${quoteValue(version)}`);
  }
  return fields;
}

/** Parses a check file without proving its code, which an intact image never needs. */
export function parseCheck(file: string | Uint8Array): ImageCheck & { readonly size: Size } {
  if (typeof file !== "string" && !(file instanceof Uint8Array)) {
    throwTypeError("checkFile", "a string or a Uint8Array", file);
  }
  const fields = readFields(file);
  /** Converts a field. `parse` throws, or returns a falsy value, if the field is invalid. */
  const parseField = <T, U>(name: string, parse: (value: T) => U | false | null): U => {
    try {
      const result = parse(fields[name] as T);
      if (result) return result;
    } catch { /* Reported below. */ }
    throw createDamagedError(`its field ${name} is invalid (got ${quoteValue(fields[name])})`);
  };
  const mode = parseField("mode", (value) => isMode(value) && value);
  const form = parseField("maxval", (maxval?: number) => validateForm({ mode, maxval }));
  const syndromes = parseField("syndromes", (texts: string[]) => {
    if (texts.length !== MODES[mode].planes) return false;
    return texts.map((text) => readSyndrome(text, fields.version));
  });
  const [pixels] = parseField("pixels", (text: string) => text.match(/^[0-9a-f]{64}$/));
  const size = parseField("code", (code: CodeDescription) => parseSize(code.size));
  const keyPattern = new RegExp(`^([0-9a-f]{${2 * countColorBytes(form)}})?$`);
  let colorKey = supportsColorKey(form) ? fields.colorKey as string | undefined : "";
  if (supportsColorKey(form) && colorKey !== undefined) {
    [colorKey] = parseField("colorKey", (text: string) => text.match(keyPattern));
  }
  return { ...form, size, code: fields.code as CodeDescription, syndromes, pixels, colorKey };
}

/** Proves the code of `check`, and validates the syndromes' length against it. */
export function loadCheckCode(check: ImageCheck, onProgress?: (progress: Progress) => void): Code {
  const code = createProvedCode(checkDescription(check.code), onProgress);
  if (check.syndromes.some((syndrome) => syndrome >> BigInt(code.syndromeBits))) {
    throw createDamagedError(`a syndrome is longer than the code's ${code.syndromeBits} bits`);
  }
  return code;
}
