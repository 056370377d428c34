/** Erasure masks: images that are nonzero where another image's pixel is unreliable. */
import { product } from "../algebra/integers.ts";
import { BitGrid, countSetBits } from "../geometry/bit_grid.ts";
import { formatSize, isSameSize, type Size } from "../geometry/size.ts";
import { listSetBits, toggleBit } from "../kernels/bits.ts";
import { throwTypeError } from "../validation/arguments.ts";
import { InputError } from "../io/errors.ts";
import { MODES } from "./modes.ts";
import { Raster } from "./raster.ts";
import {
  countColorBytes,
  createColorTest,
  findMajorityColor,
  getOpacities,
  TRANSPARENT,
} from "./transparency.ts";

/** The image whose color marks pixels: the opacity of a layer, and otherwise `mask` itself. */
function selectChannels(mask: Raster): Raster {
  const opacities = getOpacities(mask);
  if (!opacities.includes(TRANSPARENT)) return mask;
  return new Raster({ size: mask.size, mode: "gray8" }, opacities.map((n) => TRANSPARENT - n));
}

function findNonZero(image: Raster): BitGrid {
  const { sampleBytes, pixelBytes, float } = MODES[image.mode];
  const [{ bytes }, colorBytes, grid] = [image, countColorBytes(image), new BitGrid(image.size)];
  for (let pixel = 0; pixel * pixelBytes < bytes.length; pixel++) {
    let bits = 0;
    for (let i = 0; i < colorBytes; i++) {
      // A float's first bit is its sign, and -0 is zero.
      bits |= bytes[pixel * pixelBytes + i] & (float && i % sampleBytes === 0 ? 0x7f : 0xff);
    }
    if (bits) toggleBit(grid.bytes, pixel);
  }
  return grid;
}

/** The pixels whose color differs from that of the majority. */
function findForeground(image: Raster): BitGrid {
  const [pixels, grid] = [new Uint8Array(product(image.size)), new BitGrid(image.size)];
  const isBackground = createColorTest(image, findMajorityColor(image, pixels.keys()));
  for (const pixel of pixels.keys()) if (!isBackground(pixel)) toggleBit(grid.bytes, pixel);
  return grid;
}

export function countMarked(grid: BitGrid): number {
  return countSetBits(grid.bytes, 0, product(grid.size));
}

/** Repeats each bit along the axes that `grid` lacks, so that it covers all channels of a pixel. */
function broadcastGrid(grid: BitGrid, size: Size): BitGrid {
  if (grid.size.length === size.length) return grid;
  const repeatCount = product(size.slice(grid.size.length));
  const result = new BitGrid(size);
  for (const pixel of listSetBits(grid.bytes, product(grid.size))) {
    for (let k = 0; k < repeatCount; k++) toggleBit(result.bytes, pixel * repeatCount + k);
  }
  return result;
}

/**
 * A new grid with a 1 for each pixel that `mask` marks. Editors add an alpha channel, so opaque
 * black counts as zero. But if `mask` has transparent pixels, those are the zeros, and any visible
 * color marks. A 2-D mask also applies to an array with further axes, such as channels.
 */
export function getMarkedPixels(mask: Raster | BitGrid, size: Size): BitGrid {
  if (!(mask instanceof Raster || mask instanceof BitGrid)) {
    throwTypeError("mask", "a Raster or a BitGrid", mask);
  }
  if (!isSameSize(mask.size, size.slice(0, Math.max(2, mask.size.length)))) {
    const sizes = `the mask is ${formatSize(mask.size)} and the image is ${formatSize(size)}`;
    throw new InputError(`${sizes}; draw the mask at the image's size`);
  }
  const grid = mask instanceof BitGrid ? mask.clone() : findNonZero(selectChannels(mask));
  return broadcastGrid(grid, size);
}

/**
 * The interpretations of `mask`, the more probable first. An image that marks most pixels is
 * probably inverted, such as black on white, so its background is first taken as unmarked.
 */
export function listMaskInterpretations(mask: Raster | BitGrid, size: Size): BitGrid[] {
  const grid = getMarkedPixels(mask, size);
  if (mask instanceof BitGrid || 2 * countMarked(grid) <= product(size)) return [grid];
  return [broadcastGrid(findForeground(selectChannels(mask)), size), grid];
}
