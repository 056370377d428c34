/** Source text shared by the generators. Verilog and C have the same bitwise operators. */
import type { Circuit } from "./circuit.ts";
import { fromExponents } from "../algebra/polynomial.ts";
import { type Logic, ONE, type Signal } from "./netlist.ts";

export interface FormattedLogic {
  /** The named gates, in topological order. */
  readonly wires: readonly { readonly name: string; readonly value: string }[];
  readonly outputs: readonly string[];
}

/** A longer expression is assigned to a wire, to limit line length. */
const MAX_NESTED_LENGTH = 40;

/**
 * `input` names the input vector, and `constants` are the literals 0 and 1. Parentheses preserve the
 * shape of each tree, and hence its depth.
 */
export function formatLogic(logic: Logic, input: string, constants: string[]): FormattedLogic {
  const { net, outputs } = logic;
  const fanOut = net.countFanOut(outputs);
  const wires: { name: string; value: string }[] = [];
  const counts = new Map<string, number>();
  const names = new Map(net.inputs.map((signal, i) => [signal >> 1, `${input}[${i}]`]));

  const formatSignal = (signal: Signal, isOutput = false): string => {
    if (signal <= ONE) return constants[signal];
    const [node, sign] = [signal >> 1, signal & 1 ? "~" : ""];
    if (!names.has(node)) {
      const { operator, operands, role } = net.getDriver(signal)!;
      const value = operands.map((operand) => formatSignal(operand)).join(` ${operator} `);
      if (fanOut[node] === 1 && isOutput && !sign) return value;
      if (fanOut[node] === 1 && value.length <= MAX_NESTED_LENGTH) return `${sign}(${value})`;
      counts.set(role, (counts.get(role) ?? 0) + 1);
      names.set(node, `${role}${counts.get(role)}`);
      wires.push({ name: names.get(node)!, value });
    }
    return sign + names.get(node);
  };
  // Construction order groups the wires by role.
  fanOut.forEach((count, node) => count > 1 && formatSignal(2 * node));
  return { outputs: outputs.map((signal) => formatSignal(signal, true)), wires };
}

/** A Verilog constant. */
export function formatLiteral(width: number, value: bigint): string {
  return `${width}'h${value.toString(16)}`;
}

/** A Verilog constant in which `bits` are set. */
export function formatMask(width: number, bits: readonly number[]): string {
  return formatLiteral(width, fromExponents(bits));
}

/** The range of a Verilog vector. */
export function formatRange(width: number): string {
  return `[${width - 1}:0]`;
}

/** The optional ports of a decoder. */
export interface DecoderPorts {
  /** Adds the output `syndrome`, after the five other ports. */
  readonly syndrome?: boolean;
  /** Registers the syndrome, which adds a last port `clk` and one cycle of latency. */
  readonly register?: boolean;
}

/** Encodes `data` and decodes it with `error` applied. The caller declares both, and any `clk`. */
export function formatInstances(circuit: Circuit, { syndrome, register }: DecoderPorts): string {
  const { name, rows, columns, dataCells } = circuit;
  const extraPorts = (syndrome ? ", .syndrome(syndrome)" : "") + (register ? ", .clk(clk)" : "");
  return `  wire ${formatRange(dataCells.length)} decoded;
  wire ${formatRange(columns.length)} word, repaired;
${syndrome ? `  wire ${formatRange(rows.length)} syndrome;\n` : ""}\
  wire corrected, uncorrectable;
  ${name}_encoder encoder (.data(data), .word(word));
  ${name}_decoder decoder (
    .word(word ^ error), .data(decoded), .repaired(repaired),
    .corrected(corrected), .uncorrectable(uncorrectable)${extraPorts}
  );`;
}

/** The statements by which `logic` reads the vector `from` and drives the wires `to`. */
export function formatStatements(logic: Logic, from: string, to: readonly string[]): string[] {
  const { wires, outputs } = formatLogic(logic, from, ["1'b0", "1'b1"]);
  return [
    ...wires.map(({ name, value }) => `wire ${name} = ${value};`),
    ...outputs.map((value, i) => `assign ${to[i]} = ${value};`),
  ];
}

export function formatModule(
  name: string,
  ports: readonly string[],
  body: readonly string[],
): string {
  const indentLine = (line: string): string => line && `  ${line}`;
  const head = `module ${name} (\n${ports.map(indentLine).join(",\n")}\n);`;
  return [head, ...body.map(indentLine), "endmodule\n"].join("\n");
}

/** Hides the module `source` from synthesis and from formal tools. */
export function formatSimulationModule(source: string): string {
  return `\`ifndef SYNTHESIS
\`ifndef FORMAL
// Simulation in Verilator requires --timing. Linting does not.
\`ifndef VERILATOR_TIMING
/* verilator timing_off */
\`endif
${source}
/* verilator timing_on */
\`endif
\`endif
`;
}
