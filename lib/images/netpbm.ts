/** Reads and writes Netpbm's PBM (P1, P4), PGM (P2, P5) and PPM (P3, P6): plain, then raw. */
import { Buffer, isUtf8 } from "node:buffer";
import { readBit } from "../kernels/bits.ts";
import { quoteValue } from "../validation/arguments.ts";
import { InputError } from "../io/errors.ts";
import { MODES, type PixelMode } from "./modes.ts";
import { countRasterBytes, getMaxSample, Raster } from "./raster.ts";

const MAX_MAXVAL = 65_535;
const MAX_LINE_LENGTH = 70;
const [HASH, ZERO, SPACE, LF, CR] = [..."#0 \n\r"].map((c) => c.charCodeAt(0));
/** In text that is not UTF-8, a byte above 127 is kept as this lone surrogate plus the byte. */
const ESCAPE = 0xdc00;

function isSpace(byte: number): boolean {
  return byte === SPACE || (byte >= 9 && byte <= 13);
}

/** A lossless decoding, which `encodeText` inverts. */
function decodeLossless(bytes: Uint8Array): string {
  if (isUtf8(bytes)) return Buffer.from(bytes).toString();
  return Buffer.from(bytes).toString("latin1")
    .replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(ESCAPE + byte.charCodeAt(0)));
}

function encodeText(text: string): Uint8Array {
  const runs = text.split(/([\udc80-\udcff]+)/u);
  return Buffer.concat(runs.map((run, i) => Buffer.from(run, i % 2 ? "latin1" : "utf8")));
}

/** Scans a file from the end of its magic number, and collects its comments. */
class Scanner {
  readonly comments: string[] = [];
  offset = 2;

  /** `name` is the format's name in error messages. */
  constructor(readonly bytes: Uint8Array, readonly name: string) {}

  /** Stops on the line ending, which in a raw file may be the header's terminator. */
  skipComment(): void {
    const { bytes, offset } = this;
    if (bytes[offset] !== HASH) return;
    while (this.offset < bytes.length && bytes[this.offset] !== LF && bytes[this.offset] !== CR) {
      this.offset++;
    }
    this.comments.push(decodeLossless(bytes.subarray(offset + 1, this.offset)));
  }

  skipWhitespace(): void {
    for (this.skipComment(); isSpace(this.bytes[this.offset]); this.skipComment()) this.offset++;
  }

  isTokenEnd(offset: number): boolean {
    return offset >= this.bytes.length || isSpace(this.bytes[offset]) ||
      this.bytes[offset] === HASH;
  }

  /** Consumes the next token if it is an integer from `min` to `max`, and otherwise leaves it. */
  readInteger(min: number, max: number): number | undefined {
    this.skipWhitespace();
    const { bytes } = this;
    let [value, end] = [0, this.offset];
    for (; bytes[end] >= ZERO && bytes[end] <= ZERO + 9; end++) {
      value = 10 * value + bytes[end] - ZERO;
    }
    const isValid = end > this.offset && this.isTokenEnd(end) && value >= min && value <= max;
    if (!isValid) return undefined;
    this.offset = end;
    return value;
  }

  /** As `readInteger`, for a 0 or 1, which needs no white space after it. */
  readDigit(): number | undefined {
    this.skipWhitespace();
    const byte = this.bytes[this.offset];
    if (byte !== ZERO && byte !== ZERO + 1) return undefined;
    this.offset++;
    return byte - ZERO;
  }

  throwExpected(expected: string): never {
    const { bytes, offset, name } = this;
    if (offset >= bytes.length) {
      throw new InputError(`the ${name} file is truncated before ${expected}; use an intact copy`);
    }
    const line = bytes.subarray(0, offset).reduce((n, byte) => n + Number(byte === LF), 1);
    const [token] = Buffer.from(bytes.subarray(offset, offset + 12)).toString().split(/\s/);
    const location = `line ${line} of the ${name} file`;
    throw new InputError(
      `${location} has ${quoteValue(token)} in place of ${expected}; correct it`,
    );
  }
}

/** A sample above `maxval` is kept if it fits the depth, as in a raw file, so it can be repaired. */
function readPlainPixels(scanner: Scanner, { bytes, mode, maxval }: Raster): void {
  const { channels, depth, sampleBytes, pixelBytes } = MODES[mode];
  const maxSample = 2 ** depth - 1;
  const sample = depth === 1
    ? "a 0 or 1"
    : `${channels > 1 ? "three numbers" : "a number"} from 0 to ${maxval ?? maxSample}`;
  for (let offset = 0; offset < bytes.length; offset += sampleBytes) {
    const value = (depth === 1 ? scanner.readDigit() : scanner.readInteger(0, maxSample)) ??
      scanner.throwExpected(`pixel ${Math.floor(offset / pixelBytes) + 1}, ${sample}`);
    bytes[offset] = value >> 8;
    bytes[offset + sampleBytes - 1] = value;
  }
}

function unpackBits(packed: Uint8Array, { size: [height, width], bytes }: Raster): void {
  for (let y = 0, i = 0; y < height; y++) {
    const row = packed.subarray(y * Math.ceil(width / 8));
    for (let x = 0; x < width; x++) bytes[i++] = readBit(row, x);
  }
}

/** The text after the last pixel. In a plain file it may be anything but pixels or a second image. */
function readTrailer(scanner: Scanner, { size, mode, style }: Raster): string | undefined {
  const isSeparated = scanner.isTokenEnd(scanner.offset);
  scanner.skipWhitespace();
  const trailingBytes = scanner.bytes.subarray(scanner.offset);
  if (trailingBytes.length === 0) return undefined;
  if (style.plain && isSeparated) {
    const text = decodeLossless(trailingBytes);
    const pixelPattern = mode === "bilevel" ? /^([01]+|P[1-7])([\s#]|$)/ : /^(\d+|P[1-7])([\s#]|$)/;
    if (!pixelPattern.test(text)) return text;
  }
  throw new InputError(
    `the ${scanner.name} file has ${trailingBytes.length} more bytes after its ${size[0]} rows ` +
      `of ${size[1]} pixels; correct its size, or put each image in a file of its own`,
  );
}

export function readNetpbm(bytes: Uint8Array): Raster {
  const magic = bytes[1] - ZERO;
  const [plain, name] = [magic <= 3, ["PBM", "PGM", "PPM"][(magic - 1) % 3]];
  const scanner: Scanner = new Scanner(bytes, name);
  const [width, height] = ["width", "height"].map((side) =>
    scanner.readInteger(1, Infinity) ?? scanner.throwExpected(`its ${side}, a positive integer`)
  );
  const isBitmap = name === "PBM";
  const maxval = isBitmap ? undefined : scanner.readInteger(1, MAX_MAXVAL) ??
    scanner.throwExpected(`its maxval, an integer from 1 to ${MAX_MAXVAL}`);
  const mode: PixelMode = maxval === undefined
    ? "bilevel"
    : `${name === "PGM" ? "gray" : "rgb"}${maxval > 255 ? 16 : 8}`;
  const size = [height, width];
  const length = countRasterBytes(size, mode);
  const rawBytes = isBitmap ? Math.ceil(width / 8) * height : length;
  const requiredBytes = plain ? length / MODES[mode].sampleBytes : rawBytes;
  scanner.skipComment();
  // Only the length distinguishes a header that ends in CR LF from a first pixel byte of 10.
  const hasCrlf = bytes[scanner.offset] === CR && bytes[scanner.offset + 1] === LF &&
    bytes.length - scanner.offset - 2 >= requiredBytes;
  scanner.offset += hasCrlf ? 2 : 1;
  const data = bytes.subarray(scanner.offset);
  if (data.length < requiredBytes) {
    throw new InputError(
      `the ${name} file is truncated: ${height} rows of ${width} pixels need ${requiredBytes} bytes, ` +
        `and it has ${data.length}; use an intact copy`,
    );
  }
  const style = { plain, comments: scanner.comments, ...(!isBitmap && { netpbm: true }) };
  const image = new Raster({ size, mode, maxval, style });
  if (plain) readPlainPixels(scanner, image);
  else {
    if (isBitmap) unpackBits(data, image);
    else image.bytes.set(data.subarray(0, requiredBytes));
    scanner.offset += requiredBytes;
  }
  const trailer = readTrailer(scanner, image);
  if (trailer !== undefined) Object.assign(style, { trailer });
  return image;
}

/** Each row starts a line, and no line is longer than the format allows. */
function formatPlainPixels({ size: [, width], mode, bytes }: Raster): Uint8Array {
  const { channels, depth, sampleBytes } = MODES[mode];
  const separatorLength = depth === 1 ? 0 : 1;
  const sampleCount = bytes.length / sampleBytes;
  const text = new Uint8Array(sampleCount * (String(2 ** depth - 1).length + 1));
  let [offset, lineStart] = [0, 0];
  for (let i = 0; i < sampleCount; i++) {
    const token = String(sampleBytes === 1 ? bytes[i] : bytes[2 * i] << 8 | bytes[2 * i + 1]);
    const isLineFull = offset - lineStart + separatorLength + token.length > MAX_LINE_LENGTH;
    if (i > 0 && (i % (width * channels) === 0 || isLineFull)) {
      text[offset++] = LF;
      lineStart = offset;
    } else if (i > 0 && separatorLength) text[offset++] = SPACE;
    for (let k = 0; k < token.length; k++) text[offset++] = token.charCodeAt(k);
  }
  text[offset++] = LF;
  return text.subarray(0, offset);
}

function formatRawPixels({ size: [height, width], mode, bytes }: Raster): Uint8Array {
  if (mode !== "bilevel") return bytes;
  const stride = Math.ceil(width / 8);
  const packed = new Uint8Array(stride * height);
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++) packed[y * stride + (x >> 3)] |= bytes[i++] << (~x & 7);
  }
  return packed;
}

export function writeNetpbm(image: Raster): Uint8Array {
  const { size: [height, width], mode, style: { plain, comments = [], trailer = "" } } = image;
  const magicDigit = mode === "bilevel" ? 1 : MODES[mode].channels === 1 ? 2 : 3;
  const header = [
    `P${plain ? magicDigit : magicDigit + 3}`,
    ...comments.flatMap((comment) => comment.split(/[\r\n]/)).map((line) => `#${line}`),
    `${width} ${height}`,
    ...(mode === "bilevel" ? [] : [getMaxSample(image)]),
  ];
  const body = plain ? [formatPlainPixels(image), encodeText(trailer)] : [formatRawPixels(image)];
  return new Uint8Array(Buffer.concat([encodeText(`${header.join("\n")}\n`), ...body]));
}
