import { product } from "../algebra/integers.ts";
import { cellsOf, formatSize, parseSize, toLinearIndex } from "../geometry/size.ts";
import type { Cell, Size } from "../geometry/size.ts";
import {
  throwRangeError,
  throwTypeError,
  validateInteger,
  validateOptions,
} from "../validation/arguments.ts";
import { defineDisplay } from "../display/media_bundle.ts";
import { decodePixel, encodePixel, isMode, MODES, NETPBM_MODES } from "./modes.ts";
import type { PixelMode, PixelValue } from "./modes.ts";

const MAX_RASTER_BYTES = 2 ** 30;
const STYLE_KEYS =
  "netpbm plain comments trailer interlaced indexDepth chunks dropped fortranOrder bigEndian";

/** A pixel format: the mode and its sample range. */
export interface PixelForm {
  /** Its channels and their depth. */
  readonly mode: PixelMode;
  /** PGM and PPM: the sample of full brightness, where that is neither 255 nor 65,535. */
  readonly maxval?: number;
}

/** How a file stored its pixels. `writeImage` follows it; `protectImage` reads only `tRNS`. */
export interface FileStyle {
  /** Gray and RGB of 8 or 16 bits: PGM or PPM in place of PNG. */
  readonly netpbm?: boolean;
  /** Netpbm: the ASCII encoding instead of the binary one. */
  readonly plain?: boolean;
  /**
   * Netpbm: the comments, without their `#`. In one that is not UTF-8, each byte above 127 maps
   * to U+DC00 plus the byte, and is written back as that byte.
   */
  readonly comments?: readonly string[];
  /** Plain Netpbm: the text after the pixels, encoded like `comments`. */
  readonly trailer?: string;
  /** PNG: Adam7 interlacing. */
  readonly interlaced?: boolean;
  /** PNG: the bits in a palette index. */
  readonly indexDepth?: number;
  /** PNG: the chunks in order, with an empty `IDAT` as the placeholder for the pixels. */
  readonly chunks?: readonly { readonly type: string; readonly data: Uint8Array }[];
  /** PNG: descriptions of the data omitted from `chunks`, for the warnings of `writeImage`. */
  readonly dropped?: readonly string[];
  /** NumPy: the first axis varies fastest. */
  readonly fortranOrder?: boolean;
  /** NumPy: the most significant byte comes first. */
  readonly bigEndian?: boolean;
}

/** The length of `Raster.bytes`. Throws for an invalid `mode`, or a `size` above the limits. */
export function countRasterBytes(size: Size, mode: PixelMode): number {
  if (!isMode(mode)) throwRangeError("mode", `one of ${Object.keys(MODES).join(", ")}`, mode);
  const { format, pixelBytes } = MODES[mode];
  if (format !== "npy" && size.length !== 2) {
    throwRangeError("size", `rows and columns in mode ${mode}, which is not a NumPy mode`, size);
  }
  const length = product(parseSize(size)) * pixelBytes;
  if (length > MAX_RASTER_BYTES) {
    throw new RangeError(
      `${formatSize(size)} pixels of ${mode} take ${length} bytes, above the limit of ` +
        `${MAX_RASTER_BYTES}; split the image into tiles`,
    );
  }
  return length;
}

/** The form without a default `maxval`. Throws for a `maxval` that `mode` does not support. */
export function validateForm({ mode, maxval }: PixelForm): PixelForm {
  if (maxval === undefined) return { mode };
  if (!NETPBM_MODES.includes(mode)) {
    throw new RangeError(`mode ${mode} has no maxval; use ${NETPBM_MODES.join(", ")}`);
  }
  const max = getMaxSample({ mode });
  validateInteger(`the maxval of ${mode}`, maxval, { min: max > 255 ? 256 : 1, max });
  return maxval === max ? { mode } : { mode, maxval };
}

/** The sample of full brightness. */
export function getMaxSample({ mode, maxval }: PixelForm): number {
  return maxval ?? 2 ** MODES[mode].depth - 1;
}

export function formatForm({ mode, maxval }: PixelForm): string {
  return maxval === undefined ? mode : `${mode} with maxval ${maxval}`;
}

/**
 * The pixels of an image, or the elements of an array in any number of dimensions.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Raster } from "@burstcodes/core/formats";
 *
 * const ramp = Raster.from({ size: [4, 6], mode: "rgb8" }, ([y, x]) => [10 * y, 10 * x, 0]);
 * assertEquals(ramp.get([1, 2]), [10, 20, 0]);
 * assertEquals(ramp.paint([[1, 2]], 255).get([1, 2]), [255, 255, 255]);
 * ```
 */
export class Raster {
  /** The shape: `[rows, columns]` for an image. */
  readonly size: Size;
  /** The pixel type. */
  readonly mode: PixelMode;
  /** PGM and PPM: the sample of full brightness, where that is neither 255 nor 65,535. */
  declare readonly maxval?: number;
  /**
   * The pixels in row-major order, with interleaved channels. Each sample is big-endian and padded
   * to bytes. A `palette` pixel is RGBA, and a complex one is its real and imaginary part.
   */
  readonly bytes: Uint8Array;
  /** The encoding options of the source file. */
  readonly style: FileStyle;

  /** A raster of zeros, or a view of `bytes` that shares their memory. */
  constructor(form: PixelForm & { size: Size | string; style?: FileStyle }, bytes?: Uint8Array) {
    if (!(form instanceof Raster)) validateOptions(form, ["size", "mode", "maxval", "style"]);
    const { size, mode, maxval, style = {} } = form;
    validateOptions(style, STYLE_KEYS.split(" "));
    this.size = parseSize(size);
    const length = countRasterBytes(this.size, mode);
    if (bytes !== undefined && (!(bytes instanceof Uint8Array) || bytes.length !== length)) {
      const constraint = `a Uint8Array of ${length} bytes for ${formatSize(this.size)} ${mode}`;
      throwRangeError("bytes", constraint, bytes);
    }
    this.mode = mode;
    Object.assign(this, validateForm({ mode, maxval }));
    this.style = style;
    this.bytes = bytes ?? new Uint8Array(length);
  }

  /** A raster with the value `pixel(cell)` at each cell. */
  static from(
    form: PixelForm & { size: Size | string; style?: FileStyle },
    pixel: (cell: number[]) => PixelValue,
  ): Raster {
    const raster = new Raster(form);
    let offset = 0;
    for (const cell of cellsOf(raster.size)) {
      const bytes = encodePixel(raster, pixel(cell));
      raster.bytes.set(bytes, offset);
      offset += bytes.length;
    }
    return raster;
  }

  /**
   * The channels of a pixel. Integers beyond 2^53 and the bits of a NaN are exact only in `bytes`,
   * and 128-bit floats are available only there.
   */
  get(cell: Cell): number[] {
    const offset = toLinearIndex(this.size, cell) * MODES[this.mode].pixelBytes;
    return decodePixel(this.mode, this.bytes.subarray(offset));
  }

  /** Sets `cells` to `value`. Throws, and sets none, if one is out of bounds. Returns `this`. */
  paint(cells: readonly Cell[], value: PixelValue): this {
    const bytes = encodePixel(this, value);
    for (const index of cells.map((cell) => toLinearIndex(this.size, cell))) {
      this.bytes.set(bytes, index * bytes.length);
    }
    return this;
  }

  /** A copy whose pixels share no memory with these. */
  clone(): Raster {
    return new Raster(this, new Uint8Array(this.bytes));
  }

  /** The size and mode, as in `480x640 rgb8`. */
  toString(): string {
    return `${formatSize(this.size)} ${formatForm(this)}`;
  }
}

defineDisplay(Raster.prototype, (image) => `a raster of ${image}`);

/** Returns `image` if it is a raster whose samples fit their depth, and otherwise throws. */
export function validateRaster(image: Raster): Raster {
  if (!(image instanceof Raster)) throwTypeError("image", "a Raster, as from readImage", image);
  const { bytes, mode } = image;
  const { depth } = MODES[mode];
  for (let i = 0; depth < 8 && i < bytes.length; i++) {
    if (bytes[i] >> depth === 0) continue;
    throwRangeError(`pixel ${i}`, `from 0 to ${2 ** depth - 1} in mode ${mode}`, bytes[i]);
  }
  return image;
}
