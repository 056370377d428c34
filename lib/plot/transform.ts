import { product } from "../algebra/integers.ts";
import { boundingBox, subtractCells } from "../geometry/shape.ts";
import { type Cell, formatSize, parseSize, type Size, toLinearIndex } from "../geometry/size.ts";
import { inverseTransform, transform } from "../geometry/transform.ts";
import { throwRangeError, validateOptions } from "../validation/arguments.ts";
import { type CellOptions, createScene, renderCells, validateCells } from "./cells.ts";
import { type Figure, type FigureOptions, sideBySide } from "./figure.ts";
import { createLegendEntry } from "./legend.ts";
import { interpolateRamp, SKY } from "./theme.ts";
import { contains, listCells, type Region, selectViewport, toRegion } from "./viewport.ts";

/** The options of `plotTransform`. */
export interface TransformOptions extends FigureOptions {
  /** Cells to highlight before and after T. Both panels show their bounding box. */
  readonly cluster?: readonly Cell[];
}

/** An axis longer than `MAX_SIDE` is cropped to `CROPPED_SIDE`. */
const [MAX_SIDE, CROPPED_SIDE] = [16, 10];

/**
 * Draws a 2-D array before and after Section V-A's transformation T, with matching cell labels.
 *
 * @example
 * ```ts
 * import { assertStringIncludes } from "@std/assert";
 * import { plotTransform } from "@burstcodes/core/plot";
 *
 * assertStringIncludes(plotTransform([4, 5], { title: "Before and after T" }).svg, "after T");
 * ```
 */
export function plotTransform(sides: Size | string, options: TransformOptions = {}): Figure {
  const size = parseSize(sides);
  if (size.length !== 2) throwRangeError("sides", "two-dimensional", formatSize(size));
  validateOptions(options, ["title", "cluster"]);
  const cluster = validateCells("cluster", options.cluster ?? [], 2)
    .filter((cell) => contains(toRegion(size), cell));
  const clusterKeys = new Set(cluster.map(String));
  const maxPanelSize = size.map((side) => side > MAX_SIDE ? CROPPED_SIDE : side);
  const cropRegion = selectViewport(size, { focus: [cluster], pitch: 1, maxPanelSize });
  const { corner, sides: cropSides } = cropRegion;

  const plotPanel = (name: string, region: Region, isImage: boolean): Figure => {
    const toSource = (cell: Cell): Cell => isImage ? inverseTransform(cell) : cell;
    const box = cluster.length > 0 && boundingBox(isImage ? cluster.map(transform) : cluster);
    const getLabel = (cell: Cell): string | undefined =>
      contains(cropRegion, toSource(cell))
        ? `${toLinearIndex(cropSides, subtractCells(toSource(cell), corner))}`
        : undefined;
    const getFill = (cell: Cell): string | undefined =>
      getLabel(cell) && (clusterKeys.has(String(toSource(cell))) ? SKY : interpolateRamp(0));
    const boxCells = box ? listCells(region).filter((cell) => contains(box, cell)) : [];
    const outlines: CellOptions["outlines"] = box ? { "bounding box": boxCells } : {};
    const scene = createScene(region, { region, outlines }, { label: getLabel });
    const isCropped = !isImage && product(cropSides) < product(size);
    const notes = isCropped ? [`Cropped to ${formatSize(cropSides)} cells.`] : [];
    const title = box ? `${name}: a box of ${product(box.sides)}` : name;
    const legend = box ? [createLegendEntry("the cluster", SKY)] : [];
    return renderCells(scene, { title, legend, fill: getFill, label: getLabel, notes });
  };
  return sideBySide([
    plotPanel("Before", { corner, sides: cropSides }, false),
    plotPanel("After", boundingBox(listCells(cropRegion).map(transform)), true),
  ], { title: options.title ?? `The transformation T on ${formatSize(size)}` });
}
