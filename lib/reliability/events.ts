/** Upset events, and the grouping of flipped cells into them. */
import type { Cell } from "../geometry/size.ts";
import { throwTypeError, toArray } from "../validation/arguments.ts";

/** The cells that one particle flips, each as `[row, column]`. */
export type UpsetEvent = readonly Cell[];

/** The limit on the flipped cells of one log. */
export const MAX_FLIPPED_CELLS = 2 ** 22;

export function isMemoryCell(cell: Cell): boolean {
  return Array.isArray(cell) && cell.length === 2 && Number.isSafeInteger(cell[0]) &&
    Number.isSafeInteger(cell[1]);
}

export function validateEvents(events: readonly UpsetEvent[]): readonly UpsetEvent[] {
  const list = toArray("events", events);
  if (list.length === 0) throwTypeError("events", "a list of at least one event", events);
  const index = list.findIndex((event) =>
    !Array.isArray(event) || event.length === 0 || !event.every(isMemoryCell)
  );
  if (index < 0) return list;
  throwTypeError(`events[${index}]`, "a list of one or more cells [row, column]", list[index]);
}

/** The minimum and the maximum coordinate of `event` along `axis`. */
export function computeBounds(event: UpsetEvent, axis: number): [min: number, max: number] {
  let [min, max] = [Infinity, -Infinity];
  for (const cell of event) [min, max] = [Math.min(min, cell[axis]), Math.max(max, cell[axis])];
  return [min, max];
}

/** Cell `i` has the linear index `positions[i]`, and was read in `cycles[i]`. */
export interface FlippedCells {
  readonly positions: Float64Array;
  readonly cycles: Float64Array;
}

/** Sorts `positions` by cycle and then by value. `isCycleStart` marks each cycle's first one. */
function sortByCycle(
  { positions, cycles }: FlippedCells,
): { sorted: Float64Array; isCycleStart: Uint8Array } {
  const order = new Uint32Array(positions.length).map((_, i) => i);
  const compareCells = (a: number, b: number): number =>
    cycles[a] - cycles[b] || positions[a] - positions[b];
  if (order.some((i) => i > 0 && compareCells(i - 1, i) > 0)) order.sort(compareCells);
  const [sorted, isCycleStart] = [new Float64Array(order.length), new Uint8Array(order.length)];
  let count = 0;
  for (let i = 0; i < order.length; i++) {
    if (i > 0 && compareCells(order[i - 1], order[i]) === 0) continue;
    isCycleStart[count] = Number(i === 0 || cycles[order[i - 1]] !== cycles[order[i]]);
    sorted[count++] = positions[order[i]];
  }
  return { sorted: sorted.subarray(0, count), isCycleStart };
}

/** The 8-connected components of each cycle's cells, by union-find. A repeated cell counts once. */
export function groupEvents(cells: FlippedCells, rowBits: number): number[][][] {
  const { sorted, isCycleStart } = sortByCycle(cells);
  const parents = new Int32Array(sorted.length).map((_, i) => i);
  const findRoot = (i: number): number => {
    while (parents[i] !== i) i = parents[i] = parents[parents[i]];
    return i;
  };
  const mergeSets = (i: number, j: number): void => {
    const a = findRoot(i), b = findRoot(j);
    parents[Math.max(a, b)] = Math.min(a, b);
  };
  for (let i = 0, start = 0; i < sorted.length; i++) {
    if (isCycleStart[i]) start = i;
    const column = sorted[i] % rowBits, above = sorted[i] - rowBits;
    if (!isCycleStart[i] && column > 0 && sorted[i - 1] === sorted[i] - 1) mergeSets(i - 1, i);
    while (sorted[start] < above - Number(column > 0)) start++;
    for (let j = start; sorted[j] <= above + Number(column < rowBits - 1); j++) mergeSets(j, i);
  }
  // Each event is allocated at its final length: an array that grows reserves 16 more elements.
  const remainingCounts = new Int32Array(sorted.length);
  for (let i = 0; i < sorted.length; i++) remainingCounts[parents[i] = findRoot(i)]++;
  const events = new Array(parents.reduce((count, root, i) => count + Number(root === i), 0));
  const eventIndices = new Int32Array(sorted.length);
  for (let i = 0, eventCount = 0; i < sorted.length; i++) {
    const root = parents[i];
    if (root === i) events[eventIndices[i] = eventCount++] = new Array(remainingCounts[i]);
    const event = events[eventIndices[root]], row = Math.floor(sorted[i] / rowBits);
    event[event.length - remainingCounts[root]--] = [row, sorted[i] - row * rowBits];
  }
  return events;
}
