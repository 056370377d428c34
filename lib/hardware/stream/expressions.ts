/** Verilog text shared by the streaming modules. */
import { range } from "../../algebra/integers.ts";
import { formatLiteral, formatRange, formatStatements } from "../expressions.ts";
import type { Logic } from "../netlist.ts";

/** An unsigned register for the values 0 to `max`. */
export interface Counter {
  readonly bitCount: number;
  readonly range: string;
  /** A constant of the counter's width. */
  format(value: number): string;
}

export function createCounter(max: number): Counter {
  const bitCount = max.toString(2).length;
  return { bitCount, range: formatRange(bitCount), format: (value) => `${bitCount}'d${value}` };
}

/** The ports that both modules start with. */
export function listCommonPorts(width: number): string[] {
  return [
    "input  wire clk",
    "input  wire rst",
    "input  wire in_valid",
    "output wire in_ready",
    `input  wire ${formatRange(width)} in_data`,
    "output wire out_valid",
    "input  wire out_ready",
    "output wire out_last",
  ];
}

/** `in_data` without the padding after `bitCount` bits. `isLast` is the test for the last word. */
export function formatMaskedInput(width: number, bitCount: number, isLast: string): string {
  if (bitCount % width === 0) return "in_data";
  const mask = formatLiteral(width, (1n << BigInt(bitCount % width)) - 1n);
  return `${isLast} ? in_data & ${mask} : in_data`;
}

/** Declares the vector `to`, which `logic` computes from the vector `from`. */
export function formatVectorLogic(logic: Logic, from: string, to: string): string {
  const bits = range(logic.outputs.length).map((i) => `${to}[${i}]`);
  return [`wire ${formatRange(bits.length)} ${to};`, ...formatStatements(logic, from, bits)]
    .join("\n");
}
