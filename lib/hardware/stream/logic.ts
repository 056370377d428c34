/** The combinational blocks of the streaming modules. Bit i of a remainder is the term x^i. */
import { range } from "../../algebra/integers.ts";
import { degree, getExponents } from "../../algebra/polynomial.ts";
import { buildMembershipTest, buildWeightTest, type Logic, Netlist } from "../netlist.ts";
import { not, type Signal } from "../netlist.ts";
import { buildXorTrees } from "../parities.ts";
import { buildSharedTrees } from "../sharing.ts";
import { computePowers, type StreamCircuit } from "./circuit.ts";

/** The `bitCount` bits of Σ terms[i]·columns[i]. The terms must be distinct. */
function buildLinearMap(
  net: Netlist,
  { terms, columns }: { terms: readonly Signal[]; columns: readonly bigint[] },
  bitCount: number,
): Signal[] {
  const rows = range(bitCount).map((): Signal[] => []);
  columns.forEach((column, i) => getExponents(column).forEach((bit) => rows[bit].push(terms[i])));
  return buildSharedTrees(net, "^", rows);
}

/** Σ input[i]·x^exponents[i] modulo `generator`. `role` is the prefix of its wires. */
export function buildRemainderLogic(generator: bigint, exponents: number[], role: string): Logic {
  const net = new Netlist(exponents.length);
  net.role = role;
  const columns = computePowers(generator, exponents);
  return { net, outputs: buildLinearMap(net, { terms: net.inputs, columns }, degree(generator)) };
}

/** From `{word, remainder}` to remainder·x^width + word·x^shift. The word's bit 0 is its highest power. */
export function buildUpdateLogic({ generator, width }: StreamCircuit, shift: number): Logic {
  const remainderExponents = range(degree(generator)).map((i) => i + width);
  const wordExponents = range(width).map((i) => shift + width - 1 - i);
  return buildRemainderLogic(generator, [...remainderExponents, ...wordExponents], "sum");
}

/** From the syndrome to whether it is that of a burst in the window, followed by that burst's bits. */
export function buildTrapLogic({ generator, window }: StreamCircuit): Logic {
  const { trap, offsets, maxWeight } = window;
  const net = new Netlist(degree(generator));
  net.role = "trap";
  if ("errors" in trap) {
    const columns = computePowers(generator, offsets);
    const matches = trap.errors.map((error) =>
      buildMembershipTest(net, net.inputs, [error.reduce((sum, i) => sum ^ columns[i], 0n)])
    );
    const burst = offsets.map((_, i) => matches.filter((_, k) => trap.errors[k].includes(i)));
    return { net, outputs: [matches, ...burst].map((signals) => net.buildTree("|", signals)) };
  }
  const { bits, checks } = trap.parities;
  const signals = buildXorTrees(net, [...bits, ...checks]);
  const burst = signals.slice(0, bits.length);
  const tests = [...signals.slice(bits.length).map(not), buildWeightTest(net, burst, maxWeight)];
  return { net, outputs: [net.buildTree("&", tests), ...burst] };
}

/** From a distance of `bitCount` bits to whether it is one of the window's offsets. */
export function buildOffsetLogic({ window }: StreamCircuit, bitCount: number): Logic {
  const net = new Netlist(bitCount);
  net.role = "match";
  return { net, outputs: [buildMembershipTest(net, net.inputs, window.offsets.map(BigInt))] };
}

/**
 * From the syndrome s to whether removing the error x^0 leaves at most one error of the BCH code:
 * s3 + 1 = (s1 + 1)³ for s1 = s(α) and s3 = s(α³), that is s3 + s1³ + s1² + s1 = 0.
 * For s1 = Σ a_i·α^i, the cube is Σ a_i·α^3i plus, over i < j, Σ a_i·a_j·(α^(2i+j) + α^(i+2j)).
 */
export function buildPairLogic(generator: bigint, bchModulus: bigint): Logic {
  const [net, fieldDegree] = [new Netlist(degree(generator)), degree(bchModulus)];
  net.role = "pair";
  const powers = computePowers(bchModulus, range(3 * net.inputs.length));
  const sumPowers = (exponents: number[]): bigint => exponents.reduce((s, e) => s ^ powers[e], 0n);
  const terms = [...net.inputs];
  const s1 = buildLinearMap(net, { terms, columns: powers.slice(0, terms.length) }, fieldDegree);
  const columns = terms.map((_, i) =>
    sumPowers([3 * i, 2 * i, i, ...getExponents(powers[i]).map((j) => 3 * j)])
  );
  for (const j of range(fieldDegree)) {
    for (const i of range(j)) {
      terms.push(net.addGate("&", s1[i], s1[j]));
      columns.push(sumPowers([2 * i + j, i + 2 * j]));
    }
  }
  const difference = buildLinearMap(net, { terms, columns }, fieldDegree);
  return { net, outputs: [not(net.buildTree("|", difference))] };
}
