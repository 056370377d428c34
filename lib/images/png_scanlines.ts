/** Converts between samples and PNG scanlines: a filter type, then a row's prediction residuals. */
import { COLOR_TYPES, createPngError, INDEXED, type PngHeader } from "./png_chunks.ts";

/** Each pass as its first column, first row, and the steps between its columns and its rows. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

interface Pass {
  readonly left: number;
  readonly top: number;
  readonly columnStep: number;
  readonly rowStep: number;
  readonly columnCount: number;
  readonly rowCount: number;
  /** The length of a scanline, without its filter byte. */
  readonly rowBytes: number;
}

/** The non-empty passes: one, unless the image is interlaced. */
function listPasses({ width, height, depth, colorType, interlaced }: PngHeader): Pass[] {
  const pixelBits = depth * COLOR_TYPES.get(colorType)!.channelCount;
  return (interlaced ? ADAM7 : [[0, 0, 1, 1]]).map(([left, top, columnStep, rowStep]) => {
    const columnCount = Math.ceil((width - left) / columnStep);
    const rowCount = Math.ceil((height - top) / rowStep);
    const rowBytes = Math.ceil(columnCount * pixelBits / 8);
    return { left, top, columnStep, rowStep, columnCount, rowCount, rowBytes };
  }).filter(({ columnCount, rowCount }) => columnCount > 0 && rowCount > 0);
}

export function countScanlineBytes(header: PngHeader): number {
  return listPasses(header).reduce((sum, pass) => sum + pass.rowCount * (pass.rowBytes + 1), 0);
}

const [NONE, SUB, UP, AVERAGE, PAETH] = [0, 1, 2, 3, 4];

/**
 * The Paeth predictor: the first argument that is nearest to `left + above - corner`. It is
 * branch-free, since branches would be mispredicted on a photograph.
 */
function predictPaeth(left: number, above: number, corner: number): number {
  const leftDistance = Math.abs(above - corner);
  const aboveDistance = Math.abs(left - corner);
  const cornerDistance = Math.abs(left + above - 2 * corner);
  const cornerMask = (cornerDistance - aboveDistance) >> 31;
  const candidate = above ^ ((above ^ corner) & cornerMask);
  const minDistance = aboveDistance ^ ((aboveDistance ^ cornerDistance) & cornerMask);
  return left ^ ((left ^ candidate) & ((minDistance - leftDistance) >> 31));
}

/** One scanline. `row` and `above` start with a zero pixel, which lies left of the image. */
interface Scanline {
  readonly pass: Pass;
  /** The byte offset in the scanlines. */
  readonly offset: number;
  /** The byte offset of its first pixel in the samples. */
  readonly start: number;
  /** The bytes per pixel. */
  readonly step: number;
  readonly row: Uint8Array;
  readonly above: Uint8Array;
}

function countPixelBytes({ depth, colorType }: PngHeader): number {
  return COLOR_TYPES.get(colorType)!.channelCount * Math.ceil(depth / 8);
}

function* iterateScanlines(header: PngHeader): Generator<Scanline, void> {
  const step = countPixelBytes(header);
  let offset = 0;
  for (const pass of listPasses(header)) {
    let [row, above] = [0, 1].map(() => new Uint8Array(step + pass.rowBytes));
    for (let y = pass.top; y < header.height; y += pass.rowStep, offset += pass.rowBytes + 1) {
      yield { pass, offset, start: (y * header.width + pass.left) * step, step, row, above };
      [row, above] = [above, row];
    }
  }
}

function gatherRow(samples: Uint8Array, { pass, start, step, row }: Scanline, depth: number): void {
  const { columnCount, columnStep, rowBytes } = pass;
  if (depth >= 8 && columnStep === 1) {
    return row.set(samples.subarray(start, start + rowBytes), step);
  }
  row.fill(0);
  for (let x = 0, sourceOffset = start; x < columnCount; x++, sourceOffset += columnStep * step) {
    if (depth < 8) row[step + (x * depth >> 3)] |= samples[sourceOffset] << (-(x + 1) * depth & 7);
    else for (let k = 0; k < step; k++) row[(x + 1) * step + k] = samples[sourceOffset + k];
  }
}

function scatterRow(samples: Uint8Array, line: Scanline, depth: number): void {
  const { pass, start, step, row } = line;
  const { columnCount, columnStep } = pass;
  if (depth >= 8 && columnStep === 1) return samples.set(row.subarray(step), start);
  const mask = (1 << depth) - 1;
  for (let x = 0, offset = start; x < columnCount; x++, offset += columnStep * step) {
    if (depth < 8) samples[offset] = row[step + (x * depth >> 3)] >> (-(x + 1) * depth & 7) & mask;
    else for (let k = 0; k < step; k++) samples[offset + k] = row[(x + 1) * step + k];
  }
}

function unfilterRow(filter: number, { step, row, above }: Scanline): void {
  const end = row.length;
  if (filter === SUB) { for (let i = step; i < end; i++) row[i] += row[i - step]; }
  else if (filter === UP) { for (let i = step; i < end; i++) row[i] += above[i]; }
  else if (filter === AVERAGE) {
    for (let i = step; i < end; i++) row[i] += (row[i - step] + above[i]) >> 1;
  } else if (filter === PAETH) {
    for (let i = step; i < end; i++) {
      row[i] += predictPaeth(row[i - step], above[i], above[i - step]);
    }
  } else if (filter !== NONE) {
    throw createPngError(`has a scanline with the invalid filter type ${filter}`);
  }
}

function applyPaethFilter(residuals: Uint8Array, { step, row, above }: Scanline): void {
  for (let i = 0; i < residuals.length; i++) {
    residuals[i] = row[i + step] - predictPaeth(row[i], above[i + step], above[i]);
  }
}

/** The samples, each padded to bytes. `scanlines.length` must be `countScanlineBytes(header)`. */
export function unpackScanlines(header: PngHeader, scanlines: Uint8Array): Uint8Array {
  const samples = new Uint8Array(header.width * header.height * countPixelBytes(header));
  for (const line of iterateScanlines(header)) {
    const { offset, step, row, pass } = line;
    row.set(scanlines.subarray(offset + 1, offset + 1 + pass.rowBytes), step);
    unfilterRow(scanlines[offset], line);
    scatterRow(samples, line, header.depth);
  }
  return samples;
}

export function packScanlines(header: PngHeader, samples: Uint8Array): Uint8Array {
  // Filters do not help with palette indices, or with several samples packed in a byte.
  const filter = header.depth >= 8 && header.colorType !== INDEXED ? PAETH : NONE;
  const scanlines = new Uint8Array(countScanlineBytes(header));
  for (const line of iterateScanlines(header)) {
    const { offset, step, row, pass } = line;
    gatherRow(samples, line, header.depth);
    scanlines[offset] = filter;
    if (filter === NONE) scanlines.set(row.subarray(step), offset + 1);
    else applyPaethFilter(scanlines.subarray(offset + 1, offset + 1 + pass.rowBytes), line);
  }
  return scanlines;
}
