/** A self-checking Verilog test bench. The expected values come from the library's codec. */
import { range } from "../algebra/integers.ts";
import { fromExponents } from "../algebra/polynomial.ts";
import { Random } from "../algebra/random.ts";
import { BitGrid } from "../geometry/bit_grid.ts";
import type { Cluster } from "../error_models/cluster.ts";
import { toCell, toLinearIndex } from "../geometry/size.ts";
import { listSetBits } from "../kernels/bits.ts";
import type { Circuit } from "./circuit.ts";
import { listTranslates, type PatternTranslates } from "./error_sets.ts";
import { formatInstances, formatLiteral, formatMask, formatRange } from "./expressions.ts";
import { type DecoderPorts, formatSimulationModule } from "./expressions.ts";

/** Each random word detects an incorrect bit in an encoder mask with probability 1/2. */
const RANDOM_WORD_COUNT = 32;
const RANDOM_GRID_COUNT = 64;
/** The sample size for a cluster with too many errors to enumerate. */
const RANDOM_ERROR_COUNT = 1024;

function listTestErrors(cluster: Cluster, random: Random): PatternTranslates[] {
  return listTranslates(cluster) ?? range(RANDOM_ERROR_COUNT).map(() => {
    const pattern = cluster.sampleError(random);
    const cells = pattern.map((cell) => toLinearIndex(cluster.size, cell));
    return { offsets: cells.map((cell) => cell - cells[0]), starts: [cells[0]] };
  });
}

/** The translates that are not errors of `cluster`. */
function excludeCluster(cluster: Cluster, translates: PatternTranslates): PatternTranslates {
  const { offsets, starts } = translates;
  const isOutside = (start: number): boolean =>
    !cluster.allows(offsets.map((offset) => toCell(cluster.size, start + offset)));
  if (!cluster.isTranslationInvariant) return { offsets, starts: starts.filter(isOutside) };
  return { offsets, starts: isOutside(starts[0]) ? starts : [] };
}

/** The task calls of the test bench. */
function listSteps({ code, cluster, detect, columns, dataCells, inverted }: Circuit): string[] {
  const random = new Random(0);
  const cellCount = columns.length;
  const toVector = (grid: BitGrid): bigint => fromExponents(listSetBits(grid.bytes, cellCount));
  const formatCheck = ({ offsets, starts }: PatternTranslates, flags: string): string =>
    `check_shifts(${formatMask(cellCount, offsets)}, ${formatMask(cellCount, starts)}, ${flags});`;
  const checks = listTestErrors(cluster, random).map((errors) => formatCheck(errors, "CORRECTED"));
  for (const errors of detect ? listTestErrors(detect, random) : []) {
    const detected = excludeCluster(cluster, errors);
    if (detected.starts.length > 0) checks.push(formatCheck(detected, "DETECTED"));
  }

  const batchSize = Math.ceil(checks.length / RANDOM_WORD_COUNT);
  const steps = range(RANDOM_WORD_COUNT).flatMap((round) => {
    const bits = dataCells.map(() => random.below(2));
    const data = formatLiteral(bits.length, BigInt(`0b${bits.toReversed().join("")}`));
    const word = formatLiteral(cellCount, toVector(code.encodeBits(bits)) ^ inverted);
    const batch = checks.slice(round * batchSize, (round + 1) * batchSize);
    return [`check_data(${data}, ${word});`, ...batch];
  });
  const uncorrectable = range(RANDOM_GRID_COUNT)
    .map(() => new BitGrid(code.size, random.bytes(Math.ceil(cellCount / 8))))
    .filter((grid) => !code.locate(code.syndrome(grid)))
    .map((grid) => formatLiteral(cellCount, toVector(grid)));
  if (inverted) uncorrectable.push("word", "~word");
  return [...steps, ...uncorrectable.map((error) => `check_error(${error}, DETECTED);`)];
}

export function formatTestBench(circuit: Circuit, ports: DecoderPorts): string {
  const { name, rows, columns, dataCells } = circuit;
  const [data, word] = [formatRange(dataCells.length), formatRange(columns.length)];
  const parities = rows.map((row) => `^(cells & ${formatLiteral(columns.length, row)})`).reverse();
  const syndromeCheck = `
      if (syndrome !== {
        ${parities.join(",\n        ")}
      }) $fatal(1, "FAIL: incorrect syndrome for error %h", cells);`;
  // The input changes after the clock edge, which exposes an output that bypasses the register.
  const tick = `
      clk = 1'b1;
      #1 {clk, error} = {1'b0, ~cells};
      #1;`;
  return formatSimulationModule(`module ${name}_tb;
  // The values of {corrected, uncorrectable}.
  localparam [1:0] CLEAN = 2'b00, CORRECTED = 2'b10, DETECTED = 2'b01;
  reg ${data} data;
  reg ${word} error;
${ports.register ? "  reg clk = 1'b0;\n" : ""}\
  integer corrected_count = 0, detected_count = 0;
${formatInstances(circuit, ports)}

  task check_error(input ${word} cells, input [1:0] flags);
    begin
      error = cells;
      #1;${ports.register ? tick : ""}
      if ({corrected, uncorrectable} !== flags)
        $fatal(1, "FAIL: incorrect flags for error %h", cells);
      if (!uncorrectable && (decoded !== data || repaired !== word))
        $fatal(1, "FAIL: error %h is not corrected", cells);
      if (uncorrectable && repaired !== (word ^ cells))
        $fatal(1, "FAIL: error %h is modified", cells);${ports.syndrome ? syndromeCheck : ""}
      if (corrected) corrected_count = corrected_count + 1;
      if (uncorrectable) detected_count = detected_count + 1;
    end
  endtask

  // Applies the error shape << i for each bit i that is set in starts.
  task check_shifts(input ${word} shape, input ${word} starts, input [1:0] flags);
    integer i;
    for (i = 0; i < ${columns.length}; i = i + 1) if (starts[i]) check_error(shape << i, flags);
  endtask

  task check_data(input ${data} bits, input ${word} codeword);
    begin
      data = bits;
      check_error(${formatLiteral(columns.length, 0n)}, CLEAN);
      if (word !== codeword) $fatal(1, "FAIL: data %h is encoded as %h", data, word);
    end
  endtask

  initial begin
${listSteps(circuit).map((step) => `    ${step}`).join("\n")}
    $display("PASS: %0d errors corrected, %0d flagged uncorrectable", corrected_count, detected_count);
    $finish;
  end
endmodule`);
}
