/** Fits an array of any size on a page: selects the visible cells and their scale. */
import { product, sortAscending } from "../algebra/integers.ts";
import { boundingBox, translate } from "../geometry/shape.ts";
import { cellsOf, formatSize, toCell, toLinearIndex } from "../geometry/size.ts";
import type { Cell, Size } from "../geometry/size.ts";
import { throwTypeError, validateInteger, validateOptions } from "../validation/arguments.ts";
import { PAGE_WIDTH } from "./layout.ts";

/** A box of cells, as `boundingBox` gives one. */
export interface Region {
  /** Its first cell. */
  readonly corner: Cell;
  /** Its length along each axis. */
  readonly sides: Size;
}

/** Maps a panel's rows and columns to pixels. A block is one cell, or several merged cells. */
export interface Scale {
  /** The number of blocks, vertically and horizontally. */
  readonly blocks: readonly number[];
  /** The height and width of a block in pixels. */
  readonly pitches: readonly number[];
}

export interface Viewport extends Region, Scale {
  /** The one or two axes that a panel spans. */
  readonly axes: readonly number[];
  /** The first cell of each panel. */
  readonly slices: readonly Cell[];
  /** Sentences that state what was cropped or merged. */
  readonly notes: readonly string[];
}

export interface ScalingOptions {
  /** A fixed cell size in pixels, so that a large array is cropped instead of scaled. */
  readonly pitch?: number;
  /** Whether blocks may be single pixels, and may differ in their number of cells. */
  readonly smooth?: boolean;
  /** The maximum height and width of one panel, in pixels. */
  readonly maxPanelSize?: readonly number[];
}

interface ViewportOptions extends ScalingOptions {
  readonly region?: Region;
  readonly slice?: readonly (number | null)[];
  /** Cells that should be visible. */
  readonly focus: readonly (readonly Cell[])[];
}

/** The default side of a cell in pixels. */
export const PITCH = 24;
const PANEL_SIZES = {
  single: [420, PAGE_WIDTH - 100],
  smooth: [400, 400],
  few: [220, 220],
  many: [110, 110],
};
/** The maximum height and width in pixels before cropping, without and with the option `region`. */
const UNCROPPED = { default: [800, 1000], region: [1400, 1400] };
/** The limits on all slices, and the pixels that one slice needs for its axes and its caption. */
const SLICES = { maxCount: 32, height: 1100, margin: 56, coordinate: 22 };
/** Scaling keeps at least this many blocks of a short axis, in about 4 times as many pixels. */
const MIN_BLOCKS = 32;

/** The minimum and the maximum. `values` may be too long to spread into `Math.min`. */
export function getRange(values: readonly number[]): [min: number, max: number] {
  const min = values.reduce((a, b) => Math.min(a, b), Infinity);
  return [min, values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

export function toRegion(bounds: Size | Region): Region {
  return "corner" in bounds ? bounds : { corner: bounds.map(() => 0), sides: bounds };
}

export function contains({ corner, sides }: Region, cell: Cell): boolean {
  for (let j = 0; j < sides.length; j++) {
    if (cell[j] < corner[j] || cell[j] >= corner[j] + sides[j]) return false;
  }
  return true;
}

export function listCells({ corner, sides }: Region): Cell[] {
  return Array.from(cellsOf(sides), (cell) => translate(cell, corner));
}

/** Clips `bounds` to `region` and `slice`. `freeAxes` lists the axes that `slice` does not fix. */
function clipRegion(bounds: Region, options: ViewportOptions): Region & { freeAxes: number[] } {
  const { region = bounds, slice } = options;
  const { length } = bounds.sides;
  const isList = (list: unknown): list is number[] => Array.isArray(list) && list.length === length;
  const isCell = (list: unknown): boolean => isList(list) && list.every(Number.isInteger);
  if (!isCell(region?.corner) || !isCell(region.sides)) {
    throwTypeError("region", `{ corner, sides } with ${length} integers in each`, region);
  }
  if (region !== bounds) validateOptions(region, ["corner", "sides"], "region");
  const corner = region.corner.map((x, j) => Math.max(bounds.corner[j], x));
  const sides = corner.map((x, j) =>
    Math.min(bounds.corner[j] + bounds.sides[j], region.corner[j] + region.sides[j]) - x
  );
  if (sides.some((side) => side < 1)) {
    const region = JSON.stringify(options.region);
    throw new RangeError(`region ${region} has no cell in an array of ${formatSize(bounds.sides)}`);
  }
  const freeAxes = [...sides.keys()].filter((j) => (slice?.[j] ?? null) === null);
  if (slice !== undefined && (!isList(slice) || freeAxes.length === 0)) {
    throwTypeError("slice", `${length} coordinates or nulls, with at least one null`, slice);
  }
  for (const j of [...sides.keys()].filter((j) => !freeAxes.includes(j))) {
    const range = { min: corner[j], max: corner[j] + sides[j] - 1 };
    [corner[j], sides[j]] = [validateInteger(`slice[${j}]`, slice![j], range), 1];
  }
  return { corner, sides, freeAxes };
}

function computeScale(plane: Size, panelSize: readonly number[], smooth = false): Scale {
  const minPitch = smooth ? 1 : 2;
  const maxPitch = Math.min(...plane.map((side, j) => panelSize[j] / side));
  const pitch = Math.min(PITCH, Math.floor(maxPitch));
  if (maxPitch >= minPitch) return { blocks: plane, pitches: [pitch, pitch] };
  const step = smooth ? 1 / maxPitch : Math.ceil(minPitch / maxPitch);
  const blocks = plane.map((side) => Math.max(Math.ceil(side / step), Math.min(side, MIN_BLOCKS)));
  const getPitch = (blockCount: number): number =>
    blockCount <= MIN_BLOCKS ? Math.min(PITCH, Math.floor(4 * MIN_BLOCKS / blockCount)) : minPitch;
  return { blocks, pitches: blocks.map(getPitch) };
}

/** Crops `axes` around `focus` if it fits in `maxSides`, or else around its first cell. */
function cropRegion(
  { corner, sides }: Region,
  options: { axes: number[]; focus: Cell[]; defaultSides: number[]; maxSides: number[] },
): Region {
  const { axes, focus, defaultSides, maxSides } = options;
  const box = boundingBox(focus.length > 0 ? focus : [corner]);
  const isFocusInside = axes.every((axis, j) => box.sides[axis] <= maxSides[j]);
  const [cropCorner, cropSides] = [[...corner], [...sides]];
  axes.forEach((axis, j) => {
    if (sides[axis] <= maxSides[j]) return;
    const [from, span] = isFocusInside ? [box.corner[axis], box.sides[axis]] : [focus[0][axis], 1];
    cropSides[axis] = Math.min(maxSides[j], Math.max(defaultSides[j], span + 2));
    const offset = from - corner[axis] - Math.floor((cropSides[axis] - span) / 2);
    cropCorner[axis] += Math.max(0, Math.min(offset, sides[axis] - cropSides[axis]));
  });
  return { corner: cropCorner, sides: cropSides };
}

/** The first cells of up to `maxCount` slices, in order. Those intersecting `focus` have priority. */
function selectSlices(region: Region, axes: number[], focus: Cell[], maxCount: number): Cell[] {
  const { corner, sides } = region;
  const stackSize = sides.map((side, j) => axes.includes(j) ? 1 : side);
  const sliceCount = Math.min(maxCount, product(stackSize));
  const selectedIndices = new Set<number>();
  for (let i = 0; i < focus.length && selectedIndices.size < sliceCount; i++) {
    const position = focus[i].map((x, j) => axes.includes(j) ? 0 : x - corner[j]);
    selectedIndices.add(toLinearIndex(stackSize, position));
  }
  for (let index = 0; selectedIndices.size < sliceCount; index++) selectedIndices.add(index);
  return sortAscending(selectedIndices).map((i) => translate(toCell(stackSize, i), corner));
}

/** The last two free axes span a panel. There is one panel per position along the other axes. */
export function selectViewport(bounds: Size | Region, options: ViewportOptions): Viewport {
  const { freeAxes, ...clippedRegion } = clipRegion(toRegion(bounds), options);
  const { pitch, smooth, maxPanelSize } = options;
  const axes = freeAxes.slice(-2);
  const getPlane = ({ sides }: Region): number[] =>
    [1, ...axes.map((axis) => sides[axis])].slice(-2);
  const clipFocus = (visibleRegion: Region): Cell[] =>
    options.focus.flatMap((cells) => cells.filter((cell) => contains(visibleRegion, cell)));
  const sliceCount = product(clippedRegion.sides) / product(getPlane(clippedRegion));
  const panelSize = maxPanelSize ??
    PANEL_SIZES[sliceCount > 6 ? "many" : sliceCount > 1 ? "few" : smooth ? "smooth" : "single"];

  const toCellCounts = (pixels: readonly number[]): number[] =>
    pixels.slice(-axes.length).map((length) => Math.max(1, Math.floor(length / pitch!)));
  const visibleRegion = !pitch ? clippedRegion : cropRegion(clippedRegion, {
    axes,
    focus: clipFocus(clippedRegion),
    defaultSides: toCellCounts(maxPanelSize ?? PANEL_SIZES[axes.length > 1 ? "smooth" : "single"]),
    maxSides: toCellCounts(maxPanelSize ?? UNCROPPED[options.region ? "region" : "default"]),
  });
  const plane = getPlane(visibleRegion);
  const scale = pitch
    ? { blocks: plane, pitches: [pitch, pitch] }
    : computeScale(plane, panelSize, smooth);
  const [height, width] = scale.blocks.map((n, j) => n * scale.pitches[j] + SLICES.margin);
  const captionWidth = SLICES.margin + SLICES.coordinate * visibleRegion.sides.length;
  const capacity = Math.max(1, Math.floor(PAGE_WIDTH / Math.max(width, captionWidth))) *
    Math.max(1, Math.floor(SLICES.height / height));
  const focus = sliceCount > 1 ? clipFocus(visibleRegion) : [];
  const slices = selectSlices(visibleRegion, axes, focus, Math.min(SLICES.maxCount, capacity));

  const blockSides = plane.map((side, j) =>
    Number((side / scale.blocks[j]).toFixed(smooth ? 1 : 0))
  );
  const notes = [
    product(plane) < product(getPlane(clippedRegion)) &&
    `Cropped to ${formatSize(plane.slice(-axes.length))} cells; region selects others.`,
    product(scale.blocks) < product(plane) &&
    `A dot is about ${formatSize(blockSides.slice(-axes.length))} cells; region zooms in.`,
    slices.length < sliceCount &&
    `${slices.length} of ${sliceCount} slices; slice selects another.`,
  ].filter((note) => note !== false);
  return { ...visibleRegion, ...scale, axes, slices, notes };
}
