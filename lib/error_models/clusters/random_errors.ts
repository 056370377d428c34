import { countSubsets, product, range, sortAscending } from "../../algebra/integers.ts";
import type { Random } from "../../algebra/random.ts";
import { validateInteger } from "../../validation/arguments.ts";
import { MAX_LISTED_CELLS } from "../../validation/stored_limits.ts";
import type { Shape } from "../../geometry/shape.ts";
import { toCell } from "../../geometry/size.ts";
import { Cluster, type ClusterContext, type ClusterSpec, type ErrorCount } from "../cluster.ts";
import type { FreeSet } from "../bounds/free_sets.ts";
import { listBoxDifferences } from "../shapes.ts";

/** All ascending lists of 1 to `maxCount` integers below `limit`, shortest first. */
function* iterateCombinations(limit: number, maxCount: number): Generator<number[]> {
  for (let count = 1; count <= maxCount; count++) {
    const indices = range(count);
    for (let pivot = 0; pivot >= 0;) {
      yield indices.slice();
      pivot = count - 1;
      while (pivot >= 0 && indices[pivot] === limit - count + pivot) pivot--;
      for (let i = pivot; i >= 0 && i < count; i++) {
        indices[i] = 1 + indices[i === pivot ? i : i - 1];
      }
    }
  }
}

/** `any:2`: up to `count` cells anywhere. Its window is the entire array, or one cell. */
export class RandomErrors extends Cluster {
  override readonly overhangs = false;
  readonly #maxErrors: number;

  constructor(context: ClusterContext, count: number) {
    const { size, maxWeight = count } = context;
    const spec = `any:${count}`;
    validateInteger(`the cell count of ${spec}`, count, { max: MAX_LISTED_CELLS });
    const sides = Math.min(count, maxWeight) > 1 ? size : size.map(() => 1);
    const maxErrorWeight = Math.min(count, product(size));
    super(context, { kind: { name: "any" }, spec, sides, volume: product(sides), maxErrorWeight });
    this.#maxErrors = count;
  }

  protected override matchesShape(): boolean {
    return true;
  }

  override iterateErrors(): Iterable<number[]> {
    return iterateCombinations(product(this.size), this.weight);
  }

  override sampleError(random: Random): number[][] {
    const [count, indices] = [1 + random.below(this.weight), new Set<number>()];
    while (indices.size < count) indices.add(random.below(product(this.size)));
    return sortAscending(indices).map((index) => toCell(this.size, index));
  }

  override listDifferences(): Shape {
    return listBoxDifferences(this.sides);
  }

  override getEnlarged(): ClusterSpec {
    return `any:${this.#maxErrors + 1}`;
  }

  override countErrors(): ErrorCount {
    return { count: countSubsets(product(this.size), this.weight) - 1n, exact: true };
  }

  override listFreeSets(): FreeSet[] {
    return [{ count: this.weight }];
  }

  override getReigerBound(): number {
    return this.getJointReigerBound(this);
  }
}
