/** Checks the streaming Verilog: Icarus runs its test bench, Verilator lints it, Yosys measures it. */
import { assertLessOrEqual, assertMatch, assertNotEquals, assertThrows } from "@std/assert";
import { readFileSync, writeFileSync } from "node:fs";
import { adoptCode, type Code, designCode, type DesignOptions } from "../../../lib/mod.ts";
import { runBurstcodes, runProgram } from "./programs.ts";
import { measureModule, runSimulation, runYosys, writeSource } from "./verilog_tools.ts";

/** Clusters for 1x3232 at 32 bits a cycle, each with a decoder cell limit. */
const FRAME_LIMITS = [["box:1x4", 800], ["box:1x8+any:2", 2500]] as const;

/** Short frames, each with its export flags. */
const SHORT_FRAMES: readonly (readonly [DesignOptions, string])[] = [
  [{ size: [15], cluster: "box:1" }, "--stream 1"],
  [{ size: [20], cluster: "box:2" }, "--stream 32"],
  [{ size: [24], cluster: "box:2", detect: "box:4" }, "--stream 4 --data-bits 5"],
  [{ size: [5, 6], cluster: "box:2x2" }, "--stream 7"],
  [{ size: [3, 3, 4], cluster: "box:2x2x1" }, "--stream 8"],
  [{ size: [30], cluster: "run:3" }, "--stream 7"],
  [
    { size: [6, 7], cluster: { patterns: [[[0, 0]], [[0, 0], [0, 2]], [[0, 1], [1, 0]]] } },
    "--stream 8",
  ],
];

/** Faults that the test bench must catch, in a code for a 2-D box or two random errors. */
const FAULTS: readonly (readonly [string, RegExp, string])[] = [
  ["an incorrect check bit", /(assign checks\[0\] = )/, "$1remainder[0] ^ "],
  ["an unmasked last word", /is_last_word \? in_data & \S+/, "is_last_word ? in_data"],
  ["a box that wraps", / && coordinate1 >= \w+'d\d+/, ""],
  ["a box before the first cell", /(box_fits = in_frame) && \{.*?\} >= \{.*?\}/, "$1"],
  ["a pair after the last cell", /is_candidate && in_frame/, "is_candidate"],
  ["no pair search", /(wire found_pair = )/, "$11'b0 && "],
  ["an encoder that ignores a stall", /!is_full \|\| out_ready/, "1'b1"],
  ["a decoder that ignores a stall", /\(out_ready \|\| !corrected\)/, "1'b1"],
  ["a gap between clean frames", / \|\| is_clean && out_ready/, ""],
  ["no reset of the encoder's index", /(if \(rst\) begin\n).*/, "$1"],
];

function designFolded(options: DesignOptions): Code {
  return designCode({ ...options, construction: "folded", effort: "low" });
}

/** Exports `code` with its test bench, lints the source and simulates it. */
async function exportAndSimulate(code: Code, flags: string): Promise<string> {
  writeFileSync("code.json", JSON.stringify(code));
  await runBurstcodes(
    `export code.json --format verilog --module word --test-bench ${flags} -o word.v`,
  );
  const source = readFileSync("word.v", "utf8");
  runProgram(["verilator", "--lint-only", "-Wall", writeSource(source)]);
  assertMatch(runSimulation(source), /^PASS: [1-9]\d* errors corrected, /);
  return source;
}

async function* checkFaults(): AsyncGenerator<string, void> {
  const code = designFolded({ size: [7, 9], cluster: "box:2x2+any:2" });
  const source = await exportAndSimulate(code, "--stream 10");
  for (const [name, pattern, replacement] of FAULTS) {
    const faulty = source.replace(pattern, replacement);
    assertNotEquals(faulty, source, `the pattern for ${name} does not match`);
    assertThrows(() => runSimulation(faulty), Error, "FAIL: ", `the test bench misses ${name}`);
  }
  yield `Icarus: the streaming test bench catches ${FAULTS.length} faults, in the ${code}`;
}

async function* checkAdopted(): AsyncGenerator<string, void> {
  // The (15, 7) BCH code of the textbooks, whose first cell is the highest power.
  const code = adoptCode({ size: [15], cluster: "any:2", generator: 0x1d1n });
  const source = await exportAndSimulate(code, "--stream 4");
  runYosys(source, "synth; check -assert; select -assert-none t:*LATCH*; write_verilog gates.v");
  const bench = source.slice(source.indexOf("`ifndef SYNTHESIS"));
  assertMatch(runSimulation(readFileSync("gates.v", "utf8") + bench), /^PASS/);
  yield `Icarus, Verilator and Yosys: the source and its synthesized gates stream the ${code}`;
}

export async function* checkStreamHardware(): AsyncGenerator<string, void> {
  for (const [options, flags] of SHORT_FRAMES) {
    const code = designFolded(options);
    await exportAndSimulate(code, flags);
    yield `Icarus and Verilator: the ${code}, with ${flags}`;
  }
  yield* checkAdopted();
  yield* checkFaults();
  for (const [cluster, maxCells] of FRAME_LIMITS) {
    const code = designCode({ size: [1, 3232], cluster });
    const source = await exportAndSimulate(code, "--stream 32");
    const [encoder, decoder] = ["encoder", "decoder"].map((name) => measureModule(source, name));
    assertLessOrEqual(decoder.cells, maxCells, `${decoder.text} for the ${code}`);
    yield `Icarus, Verilator and Yosys: ${encoder.text}, ${decoder.text}, streaming the ${code}`;
  }
}
