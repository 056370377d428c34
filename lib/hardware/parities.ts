/**
 * The parities of the syndrome that the window decoder reads.
 *
 * Given m cells with independent columns, the syndrome is a sum of those columns if and only if r - m
 * of its parities are zero, and m more parities identify the columns. These are not unique: any basis
 * of the zero parities is valid, and any of those can be added to one of the m. A short syndrome has
 * so few parities that, if selected well, each is shared by many sets of cells.
 */
import { range, sum } from "../algebra/integers.ts";
import { fromExponents, getExponents } from "../algebra/polynomial.ts";
import { Span } from "../algebra/span.ts";
import type { Netlist, Signal } from "./netlist.ts";
import { buildSharedTrees } from "./sharing.ts";

/** The parities of one set of cells, as masks of the syndrome's bits or as signals. */
export interface Parities<T> {
  /** For each cell, whether it is in error. */
  readonly bits: readonly T[];
  /** All 0 if the syndrome is in the span of the cells' columns. */
  readonly checks: readonly T[];
}

/** With more candidate parities, selection is too slow, and those of `findParities` are used. */
const MAX_CANDIDATES = 1 << 19;
/** Selection allocates tables with an entry for each of the 2^r parities of an r-bit syndrome. */
const MAX_SELECTION_BITS = 16;
/** The preferred depth of a parity's XOR tree. Deeper trees share more gates, but are slower. */
const MAX_DEPTH = 3;

/** One valid set of parities for `columns` of `length` bits, or `undefined` if they are dependent. */
export function findParities(columns: bigint[], length: number): Parities<bigint> | undefined {
  const span = new Span(length);
  if (!columns.every((column) => span.add(column))) return undefined;
  // Complete the columns to a basis. The parities are the rows of its inverse.
  const units = range(length).map((bit) => fromExponents([bit]));
  for (const unit of units) span.add(unit);
  const rows = units.map(() => 0n);
  for (const unit of units) for (const row of span.express(unit)!) rows[row] |= unit;
  return { bits: rows.slice(0, columns.length), checks: rows.slice(columns.length) };
}

/** A cell's bit requires any one mask of `candidates`. The checks require a basis of them all. */
interface Requirement {
  readonly candidates: Set<number>;
  /** For the checks, the span of `selected`. */
  readonly sums?: number[];
  readonly selected: number[];
}

/** One requirement for each of `bits`, followed by one for `checks`. */
function createRequirements({ bits, checks }: Parities<bigint>): Requirement[] {
  const sums = checks.reduce((sums, mask) => sums.concat(sums.map((x) => x ^ Number(mask))), [0]);
  const getCoset = (mask: bigint): Set<number> => new Set(sums.map((x) => x ^ Number(mask)));
  return [
    ...bits.map((mask) => ({ candidates: getCoset(mask), selected: [] })),
    { candidates: new Set(sums.slice(1)), sums: [0], selected: [] },
  ];
}

/** Greedily adds the XOR that satisfies the most `requirements`. Returns the signals by mask. */
function satisfyRequirements(net: Netlist, requirements: Requirement[]): Map<number, Signal> {
  const count = 2 ** net.inputs.length;
  const [gains, depths] = [new Int32Array(count), new Int32Array(count).fill(count)];
  /** For a mask that is one gate away, one of that gate's operands. */
  const operands = new Int32Array(count);
  const pool = new Map<number, Signal>();
  for (const { candidates } of requirements) for (const mask of candidates) gains[mask]++;

  const addSignal = (mask: number, signal: Signal): void => {
    for (const [poolMask, poolSignal] of pool) {
      const depth = 1 + Math.max(net.getDepth(signal), net.getDepth(poolSignal));
      if (depth < depths[mask ^ poolMask]) {
        [depths[mask ^ poolMask], operands[mask ^ poolMask]] = [depth, mask];
      }
    }
    pool.set(mask, signal);
    for (const { candidates, sums, selected } of requirements) {
      if (!candidates.has(mask)) continue;
      selected.push(mask);
      const covered = sums ? sums.map((x) => x ^ mask) : [...candidates];
      for (const x of covered) {
        candidates.delete(x);
        gains[x]--;
        sums?.push(x);
      }
    }
  };
  net.inputs.forEach((signal, bit) => addSignal(1 << bit, signal));
  for (;;) {
    let best = 0;
    // Ranks by requirements satisfied, then by lower depth. Masks deeper than MAX_DEPTH rank last.
    const getScore = (mask: number): number =>
      gains[mask] && (depths[mask] <= MAX_DEPTH ? gains[mask] * count : 1) + count - depths[mask];
    for (let mask = 1; mask < count; mask++) if (getScore(mask) > getScore(best)) best = mask;
    if (best === 0) return pool;
    const [a, b] = [operands[best], operands[best] ^ best].map((mask) => pool.get(mask)!);
    const bits = getExponents(BigInt(best)).map((bit) => net.inputs[bit]);
    addSignal(best, depths[best] < count ? net.addGate("^", a, b) : net.buildTree("^", bits));
  }
}

/** For each mask, the parity of those inputs. */
export function buildXorTrees(net: Netlist, masks: readonly bigint[]): Signal[] {
  const distinct = [...new Set(masks)];
  const lists = distinct.map((mask) => getExponents(mask).map((bit) => net.inputs[bit]));
  const trees = buildSharedTrees(net, "^", lists);
  const signals = new Map(trees.map((signal, i) => [distinct[i], signal]));
  return masks.map((mask) => signals.get(mask)!);
}

/** Builds the parities of each of `sets`, or equivalent ones that share more gates. */
export function buildParities(net: Netlist, sets: readonly Parities<bigint>[]): Parities<Signal>[] {
  const counts = sets.map(({ bits, checks }) => (bits.length + 1) * 2 ** checks.length);
  if (net.inputs.length > MAX_SELECTION_BITS || sum(counts) > MAX_CANDIDATES) {
    const signals = buildXorTrees(net, sets.flatMap(({ bits, checks }) => [...bits, ...checks]));
    let next = 0;
    const readNext = (masks: readonly bigint[]): Signal[] => masks.map(() => signals[next++]);
    return sets.map(({ bits, checks }) => ({ bits: readNext(bits), checks: readNext(checks) }));
  }
  const requirements = sets.map(createRequirements);
  const pool = satisfyRequirements(net, requirements.flat());
  return requirements.map((list) => {
    const signals = list.map(({ selected }) => selected.map((mask) => pool.get(mask)!));
    return { bits: signals.slice(0, -1).flat(), checks: signals.at(-1)! };
  });
}
