/**
 * The encoder and decoder of a memory word, as Verilog or as C. This module uses no API of Deno or
 * Node, so it runs in a browser too. `./formats` exports the same.
 *
 * @module
 */
export { exportC } from "./c_header.ts";
export type { CircuitOptions } from "./circuit.ts";
export type { DecoderPorts } from "./expressions.ts";
export { exportVerilog, type VerilogOptions } from "./verilog.ts";
