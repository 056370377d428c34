/** A netlist of two-input gates with structural hashing: equal gates share one node. */
import { range } from "../algebra/integers.ts";

/** Twice the node index, plus one if it is inverted. */
export type Signal = number;
export type Operator = "&" | "|" | "^";

export const ZERO: Signal = 0;
export const ONE: Signal = 1;

export function not(signal: Signal): Signal {
  return signal ^ 1;
}

export interface Gate {
  readonly operator: Operator;
  readonly operands: readonly [Signal, Signal];
  /** The prefix of its wire's name. */
  readonly role: string;
}

export interface Logic {
  readonly net: Netlist;
  readonly outputs: readonly Signal[];
}

/** Node 0 is the constant. The inputs follow, and then the gates, each after its operands. */
export class Netlist {
  readonly inputs: readonly Signal[];
  /** The role of the gates that are added next. */
  role = "term";
  readonly #gates: (Gate | undefined)[];
  readonly #depths: number[];
  readonly #cache = new Map<number, Signal>();

  constructor(inputs: number) {
    this.inputs = Array.from({ length: inputs }, (_, i) => 2 * (i + 1));
    this.#gates = new Array(inputs + 1).fill(undefined);
    this.#depths = new Array(inputs + 1).fill(0);
  }

  /** The gate that drives `signal`, or `undefined` for an input or a constant. */
  getDriver(signal: Signal): Gate | undefined {
    return this.#gates[signal >> 1];
  }

  /** The gate count of the longest path to `signal`. */
  getDepth(signal: Signal): number {
    return this.#depths[signal >> 1];
  }

  addGate(operator: Operator, a: Signal, b: Signal): Signal {
    // Gates that differ only by inverters are one node: an XOR of uninverted signals, or an AND.
    const isXor = operator === "^";
    const flip = isXor ? (a ^ b) & 1 : Number(operator === "|");
    const [x, y] = isXor ? [a & ~1, b & ~1] : [a ^ flip, b ^ flip];
    const [low, high] = x < y ? [x, y] : [y, x];
    if (isXor && (low === ZERO || low === high)) return a ^ b;
    if (!isXor && (low === ZERO || low === not(high))) return ZERO ^ flip;
    if (!isXor && (low === ONE || low === high)) return high ^ flip;

    const key = 2 * (high * (high + 1) / 2 + low) + Number(isXor);
    if (!this.#cache.has(key)) {
      this.#cache.set(key, 2 * this.#gates.length ^ flip);
      this.#gates.push({ operator, operands: [a, b], role: this.role });
      this.#depths.push(1 + Math.max(this.getDepth(a), this.getDepth(b)));
    }
    return this.#cache.get(key)! ^ flip;
  }

  /** The minimum-depth tree over `terms`: always combines the two shallowest signals. */
  buildTree(operator: Operator, terms: readonly Signal[]): Signal {
    const leaves = terms.toSorted((a, b) => this.getDepth(a) - this.getDepth(b));
    const nodes: Signal[] = [];
    let [i, j] = [0, 0];
    const popShallowest = (): Signal =>
      j === nodes.length ||
        (i < leaves.length && this.getDepth(leaves[i]) <= this.getDepth(nodes[j]))
        ? leaves[i++]
        : nodes[j++];
    while (nodes.length < terms.length - 1) {
      nodes.push(this.addGate(operator, popShallowest(), popShallowest()));
    }
    return nodes.at(-1) ?? terms[0] ?? (operator === "&" ? ONE : ZERO);
  }

  /** For each node, its fan-out in the logic cone of `outputs`. */
  countFanOut(outputs: readonly Signal[]): Int32Array {
    const fanOut = new Int32Array(this.#gates.length);
    for (const output of outputs) fanOut[output >> 1]++;
    for (let node = fanOut.length - 1; node > this.inputs.length; node--) {
      if (!fanOut[node]) continue;
      for (const operand of this.#gates[node]!.operands) fanOut[operand >> 1]++;
    }
    return fanOut;
  }

  /** The gate count of the logic cone of `outputs`. */
  countGates(outputs: readonly Signal[]): number {
    return this.countFanOut(outputs).subarray(this.inputs.length + 1).filter(Boolean).length;
  }
}

/**
 * Whether `bits` equals one of the distinct `values`. The bits are split in two, and high halves with
 * the same set of low halves are tested together. So a regular set needs few gates, and tests for
 * single values share the gates that decode each half.
 */
export function buildMembershipTest(
  net: Netlist,
  bits: readonly Signal[],
  values: readonly bigint[],
): Signal {
  if (values.length === 0) return ZERO;
  if (2 * values.length > 2 ** bits.length) {
    const listed = new Set(values);
    const complement = range(2 ** bits.length).map(BigInt).filter((x) => !listed.has(x));
    return not(buildMembershipTest(net, bits, complement));
  }
  if (bits.length === 1) return values[0] ? bits[0] : not(bits[0]);
  if (bits.length === 2 && values.length === 2 && (values[0] ^ values[1]) === 3n) {
    return net.addGate("^", bits[0], values.includes(0n) ? not(bits[1]) : bits[1]);
  }
  const half = bits.length >> 1;
  const sorted = values.toSorted((a, b) => a < b ? -1 : 1);
  const byHigh = Map.groupBy(sorted, (value) => value >> BigInt(half));
  const getLows = (high: bigint): bigint[] => byHigh.get(high)!.map((x) => BigInt.asUintN(half, x));
  const groups = Map.groupBy(byHigh.keys(), (high) => getLows(high).join());
  const terms = [...groups.values()].map((highs) => {
    const highTest = buildMembershipTest(net, bits.slice(half), highs);
    const lowTest = buildMembershipTest(net, bits.slice(0, half), getLows(highs[0]));
    return net.addGate("&", highTest, lowTest);
  });
  return net.buildTree("|", terms);
}

/** Whether at most `maxWeight` of `bits` are 1. */
export function buildWeightTest(net: Netlist, bits: readonly Signal[], maxWeight: number): Signal {
  /** Element k is 1 if at least k bits of `part` are 1. */
  const buildCounter = (part: readonly Signal[]): Signal[] => {
    if (part.length === 1) return [ONE, part[0]];
    const half = part.length >> 1;
    const [a, b] = [buildCounter(part.slice(0, half)), buildCounter(part.slice(half))];
    return range(Math.min(part.length, maxWeight + 1) + 1).map((k) =>
      net.buildTree("|", a.slice(0, k + 1).map((x, i) => net.addGate("&", x, b[k - i] ?? ZERO)))
    );
  };
  return bits.length <= maxWeight ? ONE : not(buildCounter(bits)[maxWeight + 1]);
}
