/** An encoder and a decoder in Verilog-2001: combinational for a word, or clocked for a frame. */
import type { Code } from "../design/code.ts";
import { throwTypeError } from "../validation/arguments.ts";
import { type CircuitOptions, createCircuit, parseCircuitOptions } from "./circuit.ts";
import type { DecoderPorts } from "./expressions.ts";
import { formatFormalHarness } from "./formal.ts";
import { exportStream } from "./stream/verilog.ts";
import { formatTestBench } from "./test_bench.ts";
import { formatWordModules } from "./word_modules.ts";

/** Options of `exportVerilog`. */
export interface VerilogOptions extends CircuitOptions, DecoderPorts {
  /** Adds `NAME_tb`, a test bench for correctable and detectable errors. Synthesis skips it. */
  readonly testBench?: boolean;
  /** Adds `NAME_formal`, with which Yosys proves the guarantees for all data. Synthesis skips it. */
  readonly formal?: boolean;
  /**
   * Writes clocked modules that transfer this many bits a cycle, for a `folded` or `adopted` code
   * with a generator. It excludes `invert`, `syndrome`, `register` and `formal`.
   */
  readonly stream?: number;
}

/**
 * Verilog source for the encoder and decoder of a small code, or with `stream` of a long frame.
 * `word[i]` is cell `i` in row-major order, and `data[i]` is bit `i` of `encodeBits`.
 *
 * @example
 * ```ts
 * import { assertStringIncludes } from "@std/assert";
 * import { designCode } from "@burstcodes/core";
 * import { exportVerilog } from "@burstcodes/core/hardware";
 *
 * const code = designCode({ size: [4, 8], cluster: "box:2x2" });
 * assertStringIncludes(exportVerilog(code, { module: "sram" }), "module sram_decoder");
 *
 * const frame = designCode({ size: [1, 3232], cluster: "box:1x4", construction: "folded" });
 * assertStringIncludes(exportVerilog(frame, { stream: 32 }), "wire [31:0] in_data");
 * ```
 */
export function exportVerilog(code: Code, options: VerilogOptions = {}): string {
  const flags = ["syndrome", "register", "testBench", "formal"] as const;
  const request = parseCircuitOptions(code, options, { flags, otherKeys: ["stream"] });
  if (options.stream !== undefined) {
    for (const flag of ["invert", "syndrome", "register", "formal"] as const) {
      if (options[flag]) throwTypeError(flag, "omitted with stream", options[flag]);
    }
    return exportStream(request, options);
  }
  const circuit = createCircuit(request);
  return formatWordModules(circuit, options, [
    ...options.testBench ? [formatTestBench] : [],
    ...options.formal ? [formatFormalHarness] : [],
  ]);
}
