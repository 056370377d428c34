/** The three logic blocks shared by the Verilog and the C model. */
import { sum } from "../algebra/integers.ts";
import { fromExponents, getExponents } from "../algebra/polynomial.ts";
import { type Circuit, computeSyndrome, type LocatorCircuit } from "./circuit.ts";
import { listTranslates, MAX_LISTED_ERRORS, type PatternTranslates } from "./error_sets.ts";
import { buildMembershipTest, type Logic, Netlist, not, type Signal } from "./netlist.ts";
import { buildXorTrees } from "./parities.ts";
import { buildSharedTrees } from "./sharing.ts";
import { buildWindowLocators, MAX_PARITIES } from "./window_decoder.ts";

/** One parity of the inputs per mask. The outputs whose indices are in `inverted` are negated. */
function buildParityLogic(inputCount: number, masks: readonly bigint[], inverted: number[]): Logic {
  const net = new Netlist(inputCount);
  net.role = "sum";
  const outputs = buildXorTrees(net, masks).map((x, i) => inverted.includes(i) ? not(x) : x);
  return { net, outputs };
}

/** From the data to the check bits, in the order of `circuit.checks`. */
export function buildEncoderLogic({ dataCells, checks, inverted }: Circuit): Logic {
  const flipped = getExponents(inverted).map((cell) => checks.findIndex((c) => c.cell === cell));
  return buildParityLogic(dataCells.length, checks.map(({ mask }) => mask), flipped);
}

/** From the received word to its syndrome. */
export function buildSyndromeLogic({ rows, columns, inverted }: Circuit): Logic {
  return buildParityLogic(columns.length, rows, getExponents(computeSyndrome(columns, inverted)));
}

/**
 * Returns D, the closure of `syndromes` under clearing bits, if they are exactly its values of odd
 * weight, as for a Hsiao code. Then "odd and in D" needs fewer gates than matching each syndrome.
 */
function findDownwardClosure(syndromes: readonly bigint[]): bigint[] | undefined {
  const [listed, closure] = [new Set(syndromes), new Set([0n, ...syndromes])];
  for (const value of closure) {
    const setBits = getExponents(value);
    if (listed.has(value) !== (setBits.length % 2 === 1)) return undefined;
    for (const bit of setBits) closure.add(value ^ fromExponents([bit]));
  }
  return [...closure];
}

function buildFlags(net: Netlist, syndromes: readonly bigint[]): LocatorCircuit["flags"] {
  net.role = "flag";
  const closure = findDownwardClosure(syndromes);
  const isNonzero = not(buildMembershipTest(net, net.inputs, [0n]));
  if (!closure) {
    const corrected = buildMembershipTest(net, net.inputs, syndromes);
    return [corrected, net.addGate("&", isNonzero, not(corrected))];
  }
  const isOdd = net.buildTree("^", net.inputs);
  const isInClosure = buildMembershipTest(net, net.inputs, closure);
  const corrected = net.addGate("&", isOdd, isInClosure);
  return [corrected, net.addGate("|", net.addGate("&", isNonzero, not(isOdd)), not(isInClosure))];
}

/** The decoder that compares the syndrome with that of each error. Efficient for few patterns. */
export function buildMatchLocator(
  { rows, columns }: Circuit,
  translates: readonly PatternTranslates[],
): LocatorCircuit {
  const net = new Netlist(rows.length);
  net.role = "match";
  const syndromes: bigint[] = [];
  const matches = columns.map((): Signal[] => []);
  for (const { offsets, starts } of translates) {
    for (const start of starts) {
      const syndrome = offsets.reduce((sum, offset) => sum ^ columns[start + offset], 0n);
      const match = buildMembershipTest(net, net.inputs, [syndrome]);
      syndromes.push(syndrome);
      for (const offset of offsets) matches[start + offset].push(match);
    }
  }
  const errorSignals = buildSharedTrees(net, "|", matches);
  return { net, errorSignals, flags: buildFlags(net, syndromes) };
}

/** The decoder that needs the fewest gates to correct the data cells and set the flags. */
function selectLocator(circuit: Circuit): LocatorCircuit {
  let [best, minGates] = [undefined as LocatorCircuit | undefined, Infinity];
  const evaluateLocator = (locator: LocatorCircuit): void => {
    const { net, errorSignals, flags } = locator;
    const dataSignals = circuit.dataCells.map((cell) => errorSignals[cell]);
    const gateCount = net.countGates([...flags, ...dataSignals]);
    if (gateCount < minGates) [best, minGates] = [locator, gateCount];
  };
  for (const locator of buildWindowLocators(circuit)) evaluateLocator(locator);
  // Matching needs about one gate per error, so it is skipped for more errors than `minGates`.
  const translates = circuit.cluster.countErrors().count < minGates &&
    listTranslates(circuit.cluster);
  if (translates && sum(translates.map(({ starts }) => starts.length)) < minGates) {
    evaluateLocator(buildMatchLocator(circuit, translates));
  }
  if (best) return best;
  throw new RangeError(
    `the decoder for ${circuit.cluster} in this code would match more than ${MAX_LISTED_ERRORS} ` +
      `errors or read more than ${MAX_PARITIES} parities, above the limits for a circuit; choose ` +
      "a smaller array or cluster, or a construction with fewer check bits",
  );
}

/** From the syndrome to one signal for each cell, followed by `corrected` and `uncorrectable`. */
export function buildErrorLogic(circuit: Circuit): Logic {
  const { net, errorSignals, flags } = selectLocator(circuit);
  return { net, outputs: [...errorSignals, ...flags] };
}
