import { assert, assertEquals } from "@std/assert";
import {
  createCircuit,
  type LocatorCircuit,
  parseCircuitOptions,
} from "../../lib/hardware/circuit.ts";
import { listTranslates } from "../../lib/hardware/error_sets.ts";
import { buildMatchLocator } from "../../lib/hardware/logic.ts";
import type { Signal } from "../../lib/hardware/netlist.ts";
import { buildWindowLocators } from "../../lib/hardware/window_decoder.ts";
import { cellsOf } from "../../lib/paper.ts";
import { WORDS } from "./words.ts";

/** Truth tables as bigints, with the output for syndrome s in bit s. */
function computeTruthTables(
  { net, errorSignals, flags }: LocatorCircuit,
  inputs: bigint[],
  allOnes: bigint,
): bigint[] {
  const cache = new Map([0n, ...inputs].map((table, node) => [node, table]));
  const getTable = (signal: Signal): bigint => {
    if (!cache.has(signal >> 1)) {
      const { operator, operands } = net.getDriver(signal)!;
      const [a, b] = operands.map(getTable);
      cache.set(signal >> 1, operator === "&" ? a & b : operator === "|" ? a | b : a ^ b);
    }
    return cache.get(signal >> 1)! ^ (signal & 1 ? allOnes : 0n);
  };
  return [...flags, ...errorSignals].map(getTable);
}

Deno.test("buildWindowLocators and buildMatchLocator agree with locate on every syndrome", () => {
  let windowLocatorCount = 0;
  for (const code of WORDS) {
    const circuit = createCircuit(parseCircuitOptions(code, {}));
    const cells = Array.from(cellsOf(code.size), String);
    const checks = circuit.checks.map((
      { cell },
      i,
    ) => [code.column(code.checkCells[i]), circuit.columns[cell]]);
    const cases = checks.reduce(
      (sums, [a, b]) => sums.concat(sums.map(([x, y]) => [x ^ a, y ^ b])),
      [[0n, 0n]],
    ).map(([full, short]) => ({ short, error: code.locate(full)?.map(String) })).reverse();
    const getTable = (test: (testCase: typeof cases[0]) => unknown): bigint =>
      BigInt(`0b${cases.map((testCase) => test(testCase) ? 1 : 0).join("")}`);
    const inputs = circuit.rows.map((_, bit) =>
      getTable(({ short }) => (short >> BigInt(bit)) & 1n)
    );
    const expected = [
      getTable(({ error }) => error?.length),
      getTable(({ error }) => !error),
      ...cells.map((cell) => getTable(({ error }) => error?.includes(cell))),
    ];
    const locators = [
      ...buildWindowLocators(circuit),
      buildMatchLocator(circuit, listTranslates(circuit.cluster)!),
    ];
    for (const locator of locators) {
      assertEquals(
        computeTruthTables(locator, inputs, getTable(() => true)),
        expected,
        String(code),
      );
    }
    windowLocatorCount += locators.length - 1;
  }
  assert(windowLocatorCount > 60);
});
