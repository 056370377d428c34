import { product } from "../../algebra/integers.ts";
import type { Random } from "../../algebra/random.ts";
import { compareCells, removeDuplicates, type Shape, translate } from "../../geometry/shape.ts";
import { type Size, toCell } from "../../geometry/size.ts";
import { Cluster, type ClusterContext, type ClusterSpec, type Term } from "../cluster.ts";
import type { FreeSet } from "../bounds/free_sets.ts";

/** The union of the members' windows, each centered in a box with `sides`. */
function mergeWindows(members: readonly Cluster[], sides: Size): Shape {
  const centered = members.flatMap((member) => {
    const shift = sides.map((side, axis) => (side - member.sides[axis] >> 1) - member.corner[axis]);
    return member.window.map((cell) => translate(cell, shift));
  });
  return removeDuplicates(centered).sort(compareCells);
}

/** `box:3+run:4`: an error of any member. An unlistable member makes the window a bounding box. */
export class ClusterUnion extends Cluster {
  override readonly allowsSubsets = false;
  override readonly overhangs: boolean;
  readonly #members: readonly Cluster[];

  constructor(context: ClusterContext, createMembers: (context: ClusterContext) => Cluster[]) {
    const { size, maxWeight } = context;
    const members = createMembers(context);
    const extents = size.map((_, axis) => Math.max(...members.map(({ sides }) => sides[axis])));
    const cells = members.every((m) => m.isListable) ? mergeWindows(members, extents) : undefined;
    const isBox = !cells || cells.length === product(extents);
    const sides = isBox ? extents.map((side, axis) => Math.min(side, size[axis])) : extents;
    const unlimited = maxWeight ? createMembers({ size }) : members;
    super(context, {
      kind: { name: "union" },
      spec: members.map(({ text }) => text).join("+"),
      sides,
      cells: isBox ? undefined : cells,
      volume: isBox ? product(sides) : cells.length,
      maxErrorWeight: Math.max(...unlimited.map(({ weight }) => weight)),
    });
    this.overhangs = !isBox;
    this.#members = members;
  }

  override get alternatives(): readonly (readonly Term[])[] {
    return this.#members.flatMap((member) => member.alternatives);
  }

  override get isTranslationInvariant(): boolean {
    return this.#members.every((member) => member.isTranslationInvariant);
  }

  protected override matchesShape(cells: Shape): boolean {
    return this.#members.some((member) => member.allows(cells));
  }

  override allowsWithinBudget(cells: Shape): boolean | undefined {
    const results = this.#members.map((member) => member.allowsWithinBudget(cells));
    return results.includes(true) || (results.includes(undefined) ? undefined : false);
  }

  override listPatterns(limit: number): Shape[] | undefined {
    const lists = this.#members.map((member) => member.listPatterns(limit));
    if (lists.includes(undefined)) return undefined;
    const patterns = removeDuplicates((lists as Shape[][]).flat());
    return patterns.length > limit ? undefined : patterns;
  }

  override iterateErrors(patternLimit: number): Iterable<number[]> | undefined {
    const lists = this.#members.map((member) => member.iterateErrors(patternLimit));
    return lists.includes(undefined) ? undefined : this.#iterateDistinct(lists as number[][][]);
  }

  *#iterateDistinct(lists: readonly Iterable<number[]>[]): Iterable<number[]> {
    yield* lists[0];
    for (let i = 1; i < lists.length; i++) {
      const priorMembers = this.#members.slice(0, i);
      for (const error of lists[i]) {
        const cells = error.map((index) => toCell(this.size, index));
        if (!priorMembers.some((member) => member.allows(cells))) yield error;
      }
    }
  }

  override sampleError(random: Random): number[][] {
    return this.#members[random.below(this.#members.length)].sampleError(random);
  }

  override listDifferences(): Shape {
    return removeDuplicates(this.#members.flatMap((member) => member.listDifferences()));
  }

  override get cliqueSize(): number {
    return Math.max(...this.#members.map((member) => member.cliqueSize));
  }

  override getEnlarged(): ClusterSpec {
    return this.#members.map((member) => member.getEnlarged()).join("+");
  }

  protected override countErrorSubset(): bigint {
    return this.#members.map((member) => member.countErrors().count)
      .reduce((a, b) => a > b ? a : b);
  }

  override listFreeSets(): FreeSet[] {
    return this.#members.flatMap((member) => member.listFreeSets());
  }

  override getReigerBound(): number {
    const bounds = this.#members.map((member) => member.getReigerBound());
    return Math.max(super.getReigerBound(), ...bounds);
  }
}
