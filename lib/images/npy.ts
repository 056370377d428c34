/** NumPy's `.npy`, as `numpy.lib.format` defines it, for booleans and numbers. */
import { Buffer } from "node:buffer";
import { formatSize, getStrides, type Size } from "../geometry/size.ts";
import { quoteValue } from "../validation/arguments.ts";
import { InputError } from "../io/errors.ts";
import { MODES, type PixelMode } from "./modes.ts";
import { countRasterBytes, type FileStyle, Raster } from "./raster.ts";

export const NPY_MAGIC = "\x93NUMPY";
const ALIGNMENT = 64;
const MAX_HEADER_BYTES = 65_535;

interface Header {
  readonly size: Size;
  readonly mode: PixelMode;
  readonly style: FileStyle;
}

/** A mode's type code in `descr`, without the byte order: `f8` for `float64`. */
function getTypeCode(mode: PixelMode): string {
  return `${mode[0]}${MODES[mode].pixelBytes}`;
}

function createNpyError(reason: string): InputError {
  return new InputError(`the NumPy file ${reason}; use an intact copy, or save it with numpy.save`);
}

/** The header is a Python dictionary of three keys, which needs no Python parser. */
function readHeader(text: string): Header {
  const readField = (key: string, pattern: RegExp): string => {
    const match = new RegExp(`['"]${key}['"]\\s*:\\s*(${pattern.source})\\s*[,}]`).exec(text);
    if (match) return match[1];
    throw createNpyError(`has no readable ${key} in its header ${quoteValue(text.trim())}`);
  };
  const type = readField("descr", /'[^']*'|"[^"]*"|\[[^]*\]/).replace(/^['"]|['"]$/g, "");
  const typeCode = type.replace(/^[<>|=]/, "");
  const mode = (Object.keys(MODES) as PixelMode[])
    .find((mode) => MODES[mode].format === "npy" && getTypeCode(mode) === typeCode);
  if (!mode) {
    throw new InputError(
      `the NumPy array holds ${quoteValue(type)}, and only booleans and numbers are read; ` +
        'save its bytes as integers, as in array.view("u1")',
    );
  }
  const shape = readField("shape", /\([^)]*\)/);
  const sides = shape.slice(1, -1).split(",").map((side) => side.trim());
  if (sides.at(-1) === "") sides.pop();
  // Python 2 wrote an L after long integers.
  if (!sides.every((side) => /^\d+L?$/.test(side))) {
    throw createNpyError(`has the shape ${quoteValue(shape)}`);
  }
  const size = sides.map((side) => parseInt(side));
  if (size.length === 0 || size.includes(0)) {
    const hint = "save one with an axis and an element";
    throw new InputError(`the NumPy array has the shape ${quoteValue(shape)}; ${hint}`);
  }
  const fortranOrder = readField("fortran_order", /True|False/) === "True";
  return { size, mode, style: { fortranOrder, bigEndian: type[0] === ">" } };
}

/**
 * Copies elements out with the axes reversed if `style.fortranOrder`, and byte-swapped unless
 * `style.bigEndian`. No element passes through a number, which could change the bits of a NaN.
 */
function reorderBytes(source: Uint8Array, { size, mode, style }: Header): Uint8Array {
  const [isTransposed, isSwapped] = [style.fortranOrder, !style.bigEndian];
  const { pixelBytes, sampleBytes } = MODES[mode];
  if (!isTransposed && (!isSwapped || pixelBytes === 1)) return new Uint8Array(source);
  const target = new Uint8Array(source.length);
  const sides = isTransposed ? size.toReversed() : [source.length / pixelBytes];
  const strides = isTransposed ? getStrides(size).toReversed() : [1];
  const swapMask = isSwapped ? sampleBytes - 1 : 0;
  let offset = 0;
  const copyAxis = (axis: number, start: number): void => {
    const [extent, step] = [sides[axis], strides[axis] * pixelBytes];
    for (let x = 0; x < extent; x++, start += step) {
      if (axis < sides.length - 1) copyAxis(axis + 1, start);
      else for (let i = 0; i < pixelBytes; i++) target[offset++] = source[start + (i ^ swapMask)];
    }
  };
  copyAxis(0, 0);
  return target;
}

export function readNpy(bytes: Uint8Array): Raster {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file.length < 12) throw createNpyError("is truncated in its header");
  const [major, minor] = file.subarray(6, 8);
  if (major < 1 || major > 3 || minor !== 0) {
    const hint = "save it as version 1.0, 2.0 or 3.0";
    throw new InputError(`the NumPy file has format version ${major}.${minor}; ${hint}`);
  }
  const start = major === 1 ? 10 : 12;
  const length = file.readUIntLE(8, start - 8);
  if (length > MAX_HEADER_BYTES) {
    throw createNpyError(`has a header of ${length} bytes, above the limit of ${MAX_HEADER_BYTES}`);
  }
  if (start + length > file.length) throw createNpyError("is truncated in its header");
  const header = readHeader(file.toString("latin1", start, start + length));
  const { size, mode } = header;
  const data = file.subarray(start + length);
  const requiredBytes = countRasterBytes(size, mode);
  if (data.length !== requiredBytes) {
    const defect = data.length < requiredBytes ? "is truncated" : "holds more than one array";
    const requirement = `${formatSize(size)} elements of ${mode} take ${requiredBytes} bytes`;
    throw createNpyError(`${defect}: ${requirement}, and it has ${data.length}`);
  }
  const pixels = reorderBytes(data, { ...header, size: size.toReversed() });
  // NumPy treats every nonzero byte as True.
  for (let i = 0; mode === "bool" && i < requiredBytes; i++) pixels[i] &&= 1;
  return new Raster(header, pixels);
}

/** The bytes before the data. Version 1.0 can hold every shape within the limits. */
export function formatNpyHeader({ size, mode, style }: Header): Uint8Array {
  const byteOrder = MODES[mode].pixelBytes === 1 ? "|" : style.bigEndian ? ">" : "<";
  const text = `{'descr': '${byteOrder}${getTypeCode(mode)}', ` +
    `'fortran_order': ${style.fortranOrder ? "True" : "False"}, ` +
    `'shape': (${size.join(", ")}${size.length === 1 ? "," : ""}), }`;
  const head = `${NPY_MAGIC}\x01\0\0\0${text}`;
  const length = ALIGNMENT * Math.ceil((head.length + 1) / ALIGNMENT);
  const header = Buffer.from(`${head.padEnd(length - 1)}\n`, "latin1");
  header.writeUInt16LE(length - 10, 8);
  return header;
}

export function writeNpy(image: Raster): Uint8Array {
  return Buffer.concat([formatNpyHeader(image), reorderBytes(image.bytes, image)]);
}
