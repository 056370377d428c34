/**
 * Common subexpression elimination for trees of one operator, by Paar's greedy method: the pair of
 * terms that occurs in the most rows repeatedly becomes a gate and a new term.
 */
import { sum } from "../algebra/integers.ts";
import type { Netlist, Operator, Signal } from "./netlist.ts";

/** Counting pairs is quadratic in a row's length. Above this many, rows are split into chunks. */
const MAX_PAIRS = 1 << 20;

/** Replaces common pairs in `rows`, without increasing the maximum tree depth. */
function sharePairs(net: Netlist, operator: Operator, rows: readonly Set<Signal>[]): void {
  // By Kraft's inequality, terms fit in a tree of depth d when their 2^depth add up to at most 2^d.
  const getLoad = (term: Signal): number => 2 ** net.getDepth(term);
  const loads = rows.map((row) => sum([...row].map(getLoad)));
  const capacity = 2 ** Math.ceil(Math.log2(loads.reduce((a, b) => Math.max(a, b), 1)));
  const rowsByTerm = new Map<Signal, Set<number>>();
  /** Pairs, by the number of rows that could use them when they were last counted. */
  const queues: [Signal, Signal][][] = [];

  const indexTerm = (term: Signal, rowIndices: readonly number[]): void => {
    const counts = new Map<Signal, number>();
    for (const i of rowIndices) {
      for (const x of rows[i]) {
        if (x !== term && rowsByTerm.has(x)) counts.set(x, (counts.get(x) ?? 0) + 1);
      }
    }
    for (const [x, count] of counts) if (count > 1) (queues[count] ??= []).push([x, term]);
    rowsByTerm.set(term, new Set([...rowsByTerm.get(term) ?? [], ...rowIndices]));
  };
  const occurrences = new Map<Signal, number[]>();
  rows.forEach((row, i) => row.forEach((term) => occurrences.getOrInsert(term, []).push(i)));
  for (const [term, rowIndices] of occurrences) indexTerm(term, rowIndices);

  for (let count = queues.length - 1; count > 1; count--) {
    for (const [a, b] of queues[count] ?? []) {
      const growth = Math.abs(getLoad(a) - getLoad(b));
      const commonRows = rowsByTerm.get(a)!.intersection(rowsByTerm.get(b)!);
      const eligibleRows = [...commonRows].filter((i) => loads[i] + growth <= capacity);
      if (eligibleRows.length < count) {
        if (eligibleRows.length > 1) (queues[eligibleRows.length] ??= []).push([a, b]);
        continue;
      }
      const gate = net.addGate(operator, a, b);
      for (const i of eligibleRows) {
        for (const term of [a, b]) {
          rows[i].delete(term);
          rowsByTerm.get(term)!.delete(i);
        }
        // The row may already contain this gate, and x ^ x is 0.
        if (operator === "^" && rows[i].delete(gate)) rowsByTerm.get(gate)!.delete(i);
        else rows[i].add(gate);
        loads[i] += growth;
      }
      indexTerm(gate, eligibleRows.filter((i) => rows[i].has(gate)));
    }
  }
}

/** For each list of distinct terms, their AND, OR or XOR. */
export function buildSharedTrees(
  net: Netlist,
  operator: Operator,
  lists: readonly (readonly Signal[])[],
): Signal[] {
  const pairCount = sum(lists.map(({ length }) => length ** 2 / 2));
  // A chunk of `chunkSize` signals has at most chunkSize/2 terms, so about chunkSize/4 pairs per term.
  const termCount = sum(lists.map(({ length }) => length));
  const chunkSize = pairCount <= MAX_PAIRS ? Infinity : 4 * MAX_PAIRS / termCount;
  const chunks = lists.map((list) => {
    const groups = Map.groupBy(list, (term) => Math.floor(term / chunkSize));
    return Array.from(groups.values(), (terms) => new Set(terms));
  });
  sharePairs(net, operator, chunks.flat());
  return chunks.map((row) => net.buildTree(operator, row.flatMap((chunk) => [...chunk])));
}
