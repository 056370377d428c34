/** Runs Icarus Verilog and Yosys on Verilog source whose modules start with `word_`. */
import { writeFileSync } from "node:fs";
import { runProgram } from "./programs.ts";

const SYNTHESIS = "synth -flatten; abc -g AND,NAND,OR,NOR,XOR,XNOR,ANDNOT,ORNOT; opt_clean";

export function writeSource(source: string): string {
  writeFileSync("word.v", source);
  return "word.v";
}

export function runSimulation(source: string): string {
  runProgram(["iverilog", "-g2001", "-o", "word.vvp", writeSource(source)]);
  return runProgram(["vvp", "-n", "word.vvp"]).toString();
}

export function runYosys(
  source: string,
  script: string,
  { flags = "", program = "yosys" } = {},
): string {
  return runProgram([program, "-p", `read_verilog ${flags} ${writeSource(source)}; ${script}`])
    .toString();
}

/** Returns the cell count and logic depth, with the port `repaired` unused. */
export function measureModule(source: string, module: string): { cells: number; text: string } {
  const top = `hierarchy -top word_${module}; delete -port w:repaired`;
  const log = runYosys(source, `${top}; ${SYNTHESIS}; stat -json; ltp -noff`);
  const cells = Number([...log.matchAll(/"num_cells": +(\d+)/g)].at(-1)![1]);
  return { cells, text: `${module} ${cells} cells at depth ${/length=(\d+)/.exec(log)![1]}` };
}
