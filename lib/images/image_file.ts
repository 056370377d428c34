/** Detects an image file's format from its content, and dispatches to its codec. */
import { throwTypeError, validateOptions } from "../validation/arguments.ts";
import { InputError } from "../io/errors.ts";
import { decodeText } from "../io/text.ts";
import { MODES, NETPBM_MODES } from "./modes.ts";
import { readNetpbm, writeNetpbm } from "./netpbm.ts";
import { NPY_MAGIC, readNpy, writeNpy } from "./npy.ts";
import { readPng, writePng } from "./png.ts";
import { PNG_SIGNATURE } from "./png_chunks.ts";
import { type Raster, validateRaster } from "./raster.ts";

/** Options of `readImage` and `writeImage`. */
export interface ImageFileOptions {
  /** Called for a defect that leaves the pixels readable, and for data that is not written. */
  readonly onWarning?: (message: string) => void;
}

function describeUnsupported(format: string): string {
  return `is a ${format}; convert it to PNG, or protect its bytes as they are with burstcodes encode`;
}

/** Signatures of common unsupported files, each with its error clause. */
const UNSUPPORTED_FILES: readonly (readonly [RegExp, string])[] = [
  [/^$/, "is empty; use an intact copy"],
  [/^\xff\xd8\xff/, describeUnsupported("JPEG image, whose pixels change whenever it is saved")],
  // The byte order, then the number 42, or 43 for BigTIFF.
  [/^(II[*+]\0|MM\0[*+])/, describeUnsupported("TIFF image")],
  [/^GIF8[79]a/, describeUnsupported("GIF image")],
  [/^BM.{4}\0{4}/s, describeUnsupported("BMP image")],
  [/^RIFF.{4}WEBP/s, describeUnsupported("WebP image")],
  [/^P7\s/, describeUnsupported("PAM image")],
  [/^\{\s*"format"/, "is a check file or a code description; name the image first"],
  [/^PK./, "is a ZIP or .npz archive; save each array with numpy.save"],
  [/^.{1,3}PNG/, "is a PNG that was truncated or copied as text; copy it again as binary"],
];

/** A plain Netpbm file from its magic number on, in any text encoding that `decodeText` reads. */
function toPlainNetpbm(bytes: Uint8Array, head: string): Uint8Array | undefined {
  const [prefix] = /^(\xef\xbb\xbf)*\s*(?=P[123][\s#])/.exec(head) ?? [];
  if (prefix !== undefined) return bytes.subarray(prefix.length);
  const asciiHead = head.replace(/^(\xff\xfe|\xfe\xff)+/, "").replaceAll("\0", "");
  if (!/^\s*P[123][\s#]/.test(asciiHead)) return undefined;
  return new TextEncoder().encode(decodeText(bytes, "the Netpbm file").trimStart());
}

/**
 * The pixels of a PNG, PBM, PGM, PPM or NumPy file. Throws `InputError` if it is none of them or is
 * malformed, and `RangeError` or `InputError` if it exceeds the limits.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { readImage } from "@burstcodes/core/formats";
 *
 * const image = readImage(new TextEncoder().encode("P2 3 2 255  10 20 30  40 50 60"));
 * assertEquals([image.size, image.mode, image.get([1, 0])], [[2, 3], "gray8", [40]]);
 * ```
 */
export function readImage(bytes: Uint8Array, options: ImageFileOptions = {}): Raster {
  validateOptions(options, ["onWarning"]);
  const { onWarning = () => {} } = options;
  if (!(bytes instanceof Uint8Array)) throwTypeError("bytes", "a Uint8Array", bytes);
  const head = String.fromCharCode(...bytes.subarray(0, 32));
  if (head.startsWith(PNG_SIGNATURE)) return readPng(bytes, onWarning);
  if (head.startsWith(NPY_MAGIC)) return readNpy(bytes);
  const netpbm = /^P[1-6]([\s#]|$)/.test(head) ? bytes : toPlainNetpbm(bytes, head);
  if (netpbm) return readNetpbm(netpbm);
  const reason = UNSUPPORTED_FILES.find(([signature]) => signature.test(head))?.[1] ??
    "is not a PNG, PBM, PGM, PPM or NumPy file; check the name, convert it, or protect its bytes " +
      "with burstcodes encode";
  throw new InputError(`the file ${reason}`);
}

export function getFileFormat(image: Raster): "png" | "pbm" | "pgm" | "ppm" | "npy" {
  const { mode, maxval, style } = image;
  const isNetpbm = maxval !== undefined || (style.netpbm && NETPBM_MODES.includes(mode));
  return !isNetpbm ? MODES[mode].format : MODES[mode].channels === 1 ? "pgm" : "ppm";
}

/**
 * The bytes of a file in the format of the raster's mode, saved in the raster's style.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Raster, readImage, writeImage } from "@burstcodes/core/formats";
 *
 * const image = Raster.from({ size: [2, 3], mode: "rgb8" }, ([y, x]) => [y, x, 255]);
 * const file = writeImage(image);
 * assertEquals(new TextDecoder().decode(file.subarray(1, 4)), "PNG");
 * assertEquals(readImage(file).bytes, image.bytes);
 * ```
 */
export function writeImage(image: Raster, options: ImageFileOptions = {}): Uint8Array {
  validateOptions(options, ["onWarning"]);
  const { onWarning = () => {} } = options;
  const format = getFileFormat(validateRaster(image));
  for (const description of image.style.dropped ?? []) onWarning(`dropped ${description}`);
  if (format === "png") return writePng(image, onWarning);
  return format === "npy" ? writeNpy(image) : writeNetpbm(image);
}
