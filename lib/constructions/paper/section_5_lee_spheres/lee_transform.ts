/** Section V-A: a code for boxes in the image of T is a code for Lee spheres in the array. */
import { lcm, product } from "../../../algebra/integers.ts";
import { toCells, toLinearIndices } from "../../../codec/linear_indices.ts";
import { createMappedProjector } from "../../../codec/projection.ts";
import type { Scheme } from "../../../codec/scheme.ts";
import type { FormulaColoring } from "../../../colorings/coloring.ts";
import { subtractCells, translate } from "../../../geometry/shape.ts";
import type { Cell, Size } from "../../../geometry/size.ts";
import {
  getTransformedBounds,
  inverseTransform,
  transform,
  transformedSphereBox,
} from "../../../geometry/transform.ts";
import { MAX_CELLS } from "../../../validation/stored_limits.ts";
import { type Construction, requireAtMost, requireKind } from "../../construction.ts";
import { defineColoringConstruction } from "../section_4_colorings/coloring_method.ts";
import type { ColoredScheme, ColoringPlan } from "../section_4_colorings/coloring_method.ts";
import { createBoxComponentSpecs } from "../section_4_colorings/components.ts";

/** The image of `shift` under T, if no step of T rounds it. Every cell's image then moves by it. */
function transformShift(shift: Cell): Cell | undefined {
  const [image, opposite] = [transform(shift), transform(shift.map((x) => -x))];
  return image.every((x, axis) => x === -opposite[axis]) ? image : undefined;
}

/** Pulls `inner` back through T. Its check cells may be outside the image, so they are reselected. */
function pullBack(inner: ColoredScheme, size: Size): Scheme {
  const { corner, sides } = getTransformedBounds(size);
  const toImage = (cell: Cell): Cell => subtractCells(transform(cell), corner);
  const createPartProjector = (formula: FormulaColoring): (bytes: Uint8Array) => Uint8Array =>
    createMappedProjector(size, { formula, mapShift: transformShift }, (start, colors) => {
      // Along a row, the last coordinate of T increases by 1 per step, and the previous one per two.
      const images = [0, 1].map((j) => [...toImage(start.with(-1, start.at(-1)! + j))]);
      for (let j = 0; j < colors.length; j++) {
        const image = images[j & 1];
        colors[j] = formula.color(image);
        image[size.length - 1] += 2;
        if (size.length > 1) image[size.length - 2]++;
      }
    });
  let projectors: ((bytes: Uint8Array) => Uint8Array)[] | undefined;
  const computeSyndrome = (bytes: Uint8Array): bigint => {
    projectors ??= inner.parts.map(({ coloring }) => createPartProjector(coloring));
    return inner.check.checkProjections(projectors.map((project) => project(bytes)));
  };
  // Moving a cell by 2k along any axis moves its image by multiples of k, wherever the cell lies.
  const period = 2 * inner.check.periods.reduce(lcm);
  return {
    parts: inner.parts.map(({ coloring, component }) => ({
      coloring: { size, colors: coloring.colors, color: (cell) => coloring.color(toImage(cell)) },
      component,
    })),
    check: {
      rows: inner.check.rows,
      periods: size.map(() => period),
      sum: (cells) => inner.check.sum(cells.map(toImage)),
      syndrome: computeSyndrome,
    },
    locate(syndrome, onStep) {
      const indices = inner.locate(syndrome, onStep);
      const cells = indices &&
        toCells(sides, indices).map((c) => inverseTransform(translate(c, corner)));
      return toLinearIndices(size, cells);
    },
    prove: inner.prove,
  };
}

/** The coloring method for the bounding box of a Lee sphere's image. */
export function planTransformed(
  { size, radius, weight }: { size: Size; radius: number; weight?: number },
  colorings: unknown,
): ColoringPlan {
  const { sides } = getTransformedBounds(size);
  requireAtMost("the cell count of the transformed array", product(sides), MAX_CELLS);
  const box = transformedSphereBox(radius, size.length);
  return {
    componentSpecs: createBoxComponentSpecs({ size: sides, sides: box, weight }, colorings),
    pullBack: (scheme) => pullBack(scheme, size),
  };
}

/**
 * Section V-A: T maps a Lee sphere into a box, and the coloring method corrects that box. With a
 * maximum weight the first component is Lemma 13's, as in Section VII.
 */
export const leeTransform: Construction = defineColoringConstruction((spec, colorings) => {
  const { radius } = requireKind(spec, "lee");
  return planTransformed({ size: spec.size, radius, weight: spec.cluster.maxWeight }, colorings);
}, { colorings: "periodic" });
