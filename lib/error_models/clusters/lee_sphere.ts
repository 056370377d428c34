import { sum } from "../../algebra/integers.ts";
import { getLeeVolume, iterateLeeSphere } from "../../geometry/shape.ts";
import type { Cell } from "../../geometry/size.ts";
import { Cluster, type ClusterContext, type ClusterSpec, validateVolume } from "../cluster.ts";

/** The number of cells that `iterateLeeSphere` yields. */
function countSphereCells(radius: number, [first, ...rest]: Cell): number {
  const limit = Math.min(radius, first);
  if (rest.length === 0) return 2 * limit + 1;
  let volume = countSphereCells(radius, rest);
  for (let x = 1; x <= limit; x++) volume += 2 * countSphereCells(radius - x, rest);
  return volume;
}

/** `lee:2`: any cells within Lee distance `radius` of one center. */
export class LeeSphere extends Cluster {
  readonly #radius: number;

  constructor(context: ClusterContext, radius: number) {
    const { size } = context;
    const spec = `lee:${radius}`;
    validateVolume(`${spec} in ${size.length} dimensions`, getLeeVolume(radius, size.length));
    // Clamping a center to the array brings it nearer to every cell, so no larger offset is needed.
    const maxOffsets = size.map((side) => Math.min(radius, side - 1));
    super(context, {
      kind: { name: "lee", radius },
      spec,
      volume: countSphereCells(radius, maxOffsets),
      corner: maxOffsets.map((x) => 0 - x),
      sides: maxOffsets.map((x) => 2 * x + 1),
    });
    this.#radius = radius;
  }

  override iterateCells(): Iterable<Cell> {
    return iterateLeeSphere(this.#radius, this.corner.map(Math.abs));
  }

  override has(cell: Cell): boolean {
    const distances = cell.map(Math.abs);
    return sum(distances) <= this.#radius && distances.every((x, axis) => x < this.size[axis]);
  }

  override getEnlarged(): ClusterSpec {
    return `lee:${this.#radius + 1}`;
  }
}
