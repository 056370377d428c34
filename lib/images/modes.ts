/** Pixel modes: the file format of each, and its channels as big-endian bytes. */
import { toDataView } from "../kernels/bits.ts";
import { throwRangeError } from "../validation/arguments.ts";

/**
 * The pixel type. `bilevel` is saved as PBM, and the modes from `bool` on as NumPy. The rest are
 * saved as PNG, but gray and RGB of 8 or 16 bits may also be PGM and PPM.
 */
export type PixelMode =
  | "bilevel"
  | `gray${1 | 2 | 4 | 8 | 16}`
  | `${"gray-alpha" | "rgb" | "rgba"}${8 | 16}`
  | "palette"
  | "bool"
  | `${"int" | "uint"}${8 | 16 | 32 | 64}`
  | `float${16 | 32 | 64 | 128}`
  | `complex${64 | 128 | 256}`;

export interface PixelLayout {
  readonly format: "pbm" | "png" | "npy";
  readonly channels: number;
  /** The bits in one channel. */
  readonly depth: number;
  readonly signed: boolean;
  readonly float: boolean;
  readonly sampleBytes: number;
  readonly pixelBytes: number;
  readonly planes: number;
}

function createLayout(
  format: PixelLayout["format"],
  depth: number,
  { channels = 1, signed = false, float = false } = {},
): PixelLayout {
  const sampleBytes = Math.ceil(depth / 8);
  const [pixelBytes, planes] = [channels * sampleBytes, channels * depth];
  return { format, channels, depth, signed, float, sampleBytes, pixelBytes, planes };
}

export const MODES: Readonly<Record<PixelMode, PixelLayout>> = {
  "bilevel": createLayout("pbm", 1),
  "gray1": createLayout("png", 1),
  "gray2": createLayout("png", 2),
  "gray4": createLayout("png", 4),
  "gray8": createLayout("png", 8),
  "gray16": createLayout("png", 16),
  "gray-alpha8": createLayout("png", 8, { channels: 2 }),
  "gray-alpha16": createLayout("png", 16, { channels: 2 }),
  "rgb8": createLayout("png", 8, { channels: 3 }),
  "rgb16": createLayout("png", 16, { channels: 3 }),
  "rgba8": createLayout("png", 8, { channels: 4 }),
  "rgba16": createLayout("png", 16, { channels: 4 }),
  // A pixel is its color and not its index, since programs reorder a palette when they save.
  "palette": createLayout("png", 8, { channels: 4 }),
  "bool": createLayout("npy", 1),
  "int8": createLayout("npy", 8, { signed: true }),
  "int16": createLayout("npy", 16, { signed: true }),
  "int32": createLayout("npy", 32, { signed: true }),
  "int64": createLayout("npy", 64, { signed: true }),
  "uint8": createLayout("npy", 8),
  "uint16": createLayout("npy", 16),
  "uint32": createLayout("npy", 32),
  "uint64": createLayout("npy", 64),
  "float16": createLayout("npy", 16, { float: true }),
  "float32": createLayout("npy", 32, { float: true }),
  "float64": createLayout("npy", 64, { float: true }),
  "float128": createLayout("npy", 128, { float: true }),
  // The real part, then the imaginary.
  "complex64": createLayout("npy", 32, { channels: 2, float: true }),
  "complex128": createLayout("npy", 64, { channels: 2, float: true }),
  "complex256": createLayout("npy", 128, { channels: 2, float: true }),
};

export const NETPBM_MODES: readonly PixelMode[] = ["gray8", "gray16", "rgb8", "rgb16"];

export function isMode(value: unknown): value is PixelMode {
  return typeof value === "string" && Object.hasOwn(MODES, value);
}

/** Whether the last channel is opacity. The second channel of a complex number is not. */
export function hasAlpha(mode: PixelMode): boolean {
  return MODES[mode].format === "png" && MODES[mode].channels % 2 === 0;
}

/** One value for each channel of a pixel, or a single value for all its channels. */
export type PixelValue = number | bigint | readonly (number | bigint)[];

type FloatDepth = 16 | 32 | 64;

function validateNumericMode(mode: PixelMode): void {
  if (MODES[mode].depth <= 64) return;
  throw new RangeError(`the representation of ${mode} depends on the platform; use the bytes`);
}

export function decodePixel(mode: PixelMode, bytes: Uint8Array): number[] {
  validateNumericMode(mode);
  const { channels, depth, signed, float, sampleBytes } = MODES[mode];
  const view = toDataView(bytes);
  return Array.from({ length: channels }, (_, channel) => {
    const offset = channel * sampleBytes;
    if (float) return view[`getFloat${depth as FloatDepth}`](offset);
    let sample = 0n;
    for (let i = 0; i < sampleBytes; i++) sample = (sample << 8n) | BigInt(bytes[offset + i]);
    return Number(signed ? BigInt.asIntN(depth, sample) : sample);
  });
}

/** The bytes of a pixel. Throws for a value that the mode, or its `maxval`, does not allow. */
export function encodePixel(
  { mode, maxval }: { mode: PixelMode; maxval?: number },
  value: PixelValue,
): Uint8Array {
  validateNumericMode(mode);
  const { channels, depth, signed, float, sampleBytes, pixelBytes } = MODES[mode];
  const samples: (number | bigint)[] = Array.isArray(value) ? value : Array(channels).fill(value);
  const minSample = signed ? -(1n << BigInt(depth - 1)) : 0n;
  const maxSample = maxval ?? minSample + (1n << BigInt(depth)) - 1n;
  const isValidSample = (sample: number | bigint): boolean =>
    float ? typeof sample === "number" : (typeof sample === "bigint" || Number.isInteger(sample)) &&
      sample >= minSample && sample <= maxSample;
  if (samples.length !== channels || !samples.every(isValidSample)) {
    const type = `${float ? "number" : "integer"}${channels > 1 ? "s" : ""}`;
    const bounds = float ? "" : ` from ${minSample} to ${maxSample}`;
    throwRangeError(`a pixel of ${mode}`, `${channels} ${type}${bounds}`, String(value));
  }
  const bytes = new Uint8Array(pixelBytes);
  samples.forEach((sample, channel) => {
    const offset = channel * sampleBytes;
    if (!float) {
      for (let i = sampleBytes - 1, bits = BigInt(sample); i >= 0; i--, bits >>= 8n) {
        bytes[offset + i] = Number(bits & 255n);
      }
    } else toDataView(bytes)[`setFloat${depth as FloatDepth}`](offset, Number(sample));
  });
  return bytes;
}
