import { product } from "../../algebra/integers.ts";
import { throwRangeError } from "../../validation/arguments.ts";
import { MAX_CELLS, MAX_SCATTERED_CELLS } from "../../validation/stored_limits.ts";
import { boundingBox, compareCells, normalizeShape, type Shape } from "../../geometry/shape.ts";
import { formatSize, type Size } from "../../geometry/size.ts";
import { Cluster, type ClusterContext, validateVolume } from "../cluster.ts";

/** Validates `cells` and returns them normalized and frozen. */
export function parseShape(cells: Shape, size: Size): Shape {
  const isCell = (cell: unknown): boolean =>
    Array.isArray(cell) && cell.length === size.length &&
    cell.every((x) => Number.isInteger(x) && Math.abs(x) <= MAX_CELLS);
  const invalidIndex = cells.findIndex((cell) => !isCell(cell));
  if (cells.length === 0 || invalidIndex >= 0) {
    const constraint = `a list of cells with ${size.length} integer coordinates each`;
    throwRangeError("a shape", constraint, invalidIndex >= 0 ? cells[invalidIndex] : cells);
  }
  const { sides } = boundingBox(cells);
  if (cells.length > MAX_SCATTERED_CELLS) {
    const name = `the bounding box of a shape of more than ${MAX_SCATTERED_CELLS} cells`;
    validateVolume(name, product(sides));
  }
  const shape = normalizeShape(cells);
  if (shape.some((cell, i) => i > 0 && compareCells(cell, shape[i - 1]) === 0)) {
    const constraint = "a list of distinct cells, not a mask of zeros and ones";
    throwRangeError("a shape", constraint, cells);
  }
  if (sides.some((side, axis) => side > Math.max(size[axis], MAX_SCATTERED_CELLS))) {
    throw new RangeError(
      `the shape spans ${formatSize(sides)}, far more than the array's ${formatSize(size)}; ` +
        "omit the cells that cannot both lie in the array",
    );
  }
  return Object.freeze(shape.map((cell) => Object.freeze(cell)));
}

/** A list of cells: any subset of one translate of it. */
export class CustomShape extends Cluster {
  constructor(context: ClusterContext, cells: Shape) {
    const shape = parseShape(cells, context.size);
    const { sides } = boundingBox(shape);
    const volume = shape.length;
    super(context, { kind: { name: "shape" }, spec: shape, cells: shape, volume, sides });
  }
}
