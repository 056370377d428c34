/** Bit planes. Plane 0 is the most significant bit of a pixel's first channel. */
import type { Range } from "../algebra/ranges.ts";
import { BitGrid } from "../geometry/bit_grid.ts";
import { MODES } from "./modes.ts";
import type { Raster } from "./raster.ts";

/** Yields the planes in order. Each grid is reused eight planes later. */
export function* iteratePlanes(image: Raster): Generator<BitGrid, void> {
  const { depth, pixelBytes } = MODES[image.mode];
  const grids = Array.from({ length: 8 }, () => new BitGrid(image.size));
  const targets = grids.map((grid) => grid.bytes);
  const pixelCount = image.bytes.length / pixelBytes;
  const groupCount = pixelCount >> 3;
  const tail = new Uint8Array(8 * pixelBytes);
  tail.set(image.bytes.subarray(8 * groupCount * pixelBytes));
  for (let offset = 0; offset < pixelBytes; offset++) {
    transposeBits(image.bytes.subarray(offset), targets, pixelBytes, [0, groupCount]);
    transposeBits(tail.subarray(offset), targets, pixelBytes, [groupCount, targets[0].length]);
    yield* grids.slice(Math.max(0, 8 - depth));
  }
}

/** An 8×8 bit transpose: each eight bytes, `step` apart, give one byte of each of `planes`. */
function transposeBits(
  source: Uint8Array,
  planes: Uint8Array[],
  step: number,
  [start, end]: Range,
): void {
  const [p0, p1, p2, p3, p4, p5, p6, p7] = planes;
  for (let i = start, offset = 0; i < end; i++) {
    let [high, low] = [0, 0];
    for (let k = 0; k < 4; k++, offset += step) high = (high << 8) | source[offset];
    for (let k = 0; k < 4; k++, offset += step) low = (low << 8) | source[offset];
    high = transposeHalves(high);
    low = transposeHalves(low);
    const upper = (high & 0xf0f0f0f0) | ((low >>> 4) & 0x0f0f0f0f);
    const lower = ((high << 4) & 0xf0f0f0f0) | (low & 0x0f0f0f0f);
    p0[i] = upper >>> 24;
    p1[i] = upper >>> 16;
    p2[i] = upper >>> 8;
    p3[i] = upper;
    p4[i] = lower >>> 24;
    p5[i] = lower >>> 16;
    p6[i] = lower >>> 8;
    p7[i] = lower;
  }
}

/** Transposes the two 4×4 blocks in four rows of eight bits. */
function transposeHalves(rows: number): number {
  let delta = (rows ^ (rows >>> 7)) & 0x00aa00aa;
  rows ^= delta ^ (delta << 7);
  delta = (rows ^ (rows >>> 14)) & 0x0000cccc;
  return rows ^ delta ^ (delta << 14);
}

/** Flips one plane's bit in the pixels with the given linear indices. */
export function flipInPlane(image: Raster, plane: number, pixels: Iterable<number>): void {
  const { depth, pixelBytes } = MODES[image.mode];
  const bit = plane + Math.max(0, 8 - depth);
  for (const pixel of pixels) image.bytes[pixel * pixelBytes + (bit >> 3)] ^= 0x80 >> (bit & 7);
}
