import { product, range, sum } from "../../algebra/integers.ts";
import type { Random } from "../../algebra/random.ts";
import { validateInteger } from "../../validation/arguments.ts";
import { MAX_LISTED_CELLS } from "../../validation/stored_limits.ts";
import { boundingBox, type Shape } from "../../geometry/shape.ts";
import type { Cell } from "../../geometry/size.ts";
import { Cluster, type ClusterContext, type ClusterSpec } from "../cluster.ts";
import type { FreeSet } from "../bounds/free_sets.ts";
import { translateRandomly } from "../shapes.ts";

/** `run:4`: a solid burst of 1 to 4 cells along one axis. Its window has a segment on each axis. */
export class Run extends Cluster {
  override readonly allowsSubsets = false;
  readonly #maxLength: number;

  constructor(context: ClusterContext, maxLength: number) {
    const { size, maxWeight = maxLength } = context;
    const spec = `run:${maxLength}`;
    validateInteger(`the length of ${spec}`, maxLength, { max: MAX_LISTED_CELLS });
    const sides = size.map((side) => Math.min(side, maxLength, maxWeight));
    const volume = 1 + sum(sides) - sides.length;
    const maxErrorWeight = Math.min(maxLength, Math.max(...size));
    super(context, { kind: { name: "run" }, spec, sides, volume, maxErrorWeight });
    this.#maxLength = maxLength;
  }

  /** The first `length` cells along an axis. */
  #getSegment(axis: number, length = this.sides[axis]): Cell[] {
    return range(length).map((x) => this.corner.with(axis, x));
  }

  override iterateCells(): Iterable<Cell> {
    const axes = [...this.sides.keys()].reverse();
    return [this.corner, ...axes.flatMap((axis) => this.#getSegment(axis).slice(1))];
  }

  override has(cell: Cell): boolean {
    return cell.every((x, axis) => x >= 0 && x < this.sides[axis]) &&
      cell.filter((x) => x > 0).length <= 1;
  }

  protected override matchesShape(cells: Shape): boolean {
    const { sides } = boundingBox(cells);
    return product(sides) === cells.length && sides.includes(cells.length);
  }

  override listPatterns(limit: number): Shape[] | undefined {
    if (this.volume > limit) return undefined;
    const segments = this.sides.flatMap((side, axis) =>
      range(side - 1).map((i) => this.#getSegment(axis, i + 2))
    );
    return [[this.corner], ...segments];
  }

  override sampleError(random: Random): number[][] {
    // Each cell of the window is the last cell of one pattern.
    const end = this.window[random.below(this.volume)];
    const axis = Math.max(0, end.findIndex((x) => x > 0));
    return translateRandomly(this.size, this.#getSegment(axis, end[axis] + 1), random);
  }

  override listDifferences(): Shape {
    return this.window;
  }

  override get cliqueSize(): number {
    return this.weight;
  }

  override getEnlarged(): ClusterSpec {
    return `run:${this.#maxLength + 1}`;
  }

  override listFreeSets(): FreeSet[] {
    return [{ count: 1 }];
  }
}
