/** The streaming encoder: a parallel LFSR and one output register. */
import { range } from "../../algebra/integers.ts";
import { formatLiteral, formatModule, formatRange } from "../expressions.ts";
import type { StreamCircuit } from "./circuit.ts";
import { createCounter, formatMaskedInput, formatVectorLogic } from "./expressions.ts";
import { type Counter, listCommonPorts } from "./expressions.ts";
import { buildRemainderLogic, buildUpdateLogic } from "./logic.ts";

/** One case item for each word with check cells. While word i is output, `index` is i + 1. */
function listCheckCases(circuit: StreamCircuit, index: Counter): string[] {
  const { code, cellCount, width, wordCount } = circuit;
  return range(wordCount).slice(Math.floor(code.dataBits / width)).map((word) => {
    const [start, end] = [word * width, (word + 1) * width];
    const [low, high] = [Math.max(start, code.dataBits), Math.min(end, cellCount)];
    const fields = [
      ...end > high ? [formatLiteral(end - high, 0n)] : [],
      `checks[${high - 1 - code.dataBits}:${low - code.dataBits}]`,
      ...low > start ? [formatLiteral(low - start, 0n)] : [],
    ];
    return `${index.format((word + 1) % wordCount)}: check_word = {${fields.join(", ")}};`;
  });
}

export function formatStreamEncoder(circuit: StreamCircuit): string {
  const { name, code, generator, width, wordCount, dataWordCount, dataBits } = circuit;
  const { checkBits } = code;
  const index = createCounter(wordCount - 1);
  const [wordBus, checkBus] = [formatRange(width), formatRange(checkBits)];
  const isIndex = (value: number): string => `index == ${index.format(value)}`;
  // The data words end `shift` cells before the check cells; it is negative if they overlap.
  const shift = code.dataBits - dataWordCount * width;
  const alignment = buildRemainderLogic(generator, range(checkBits).map((i) => i + shift), "align");
  const checkLogic = { ...alignment, outputs: alignment.outputs.toReversed() };
  const body = `\
reg ${index.range} index;  // The next word to enter the output register.
reg is_full;
reg ${wordBus} data_word, check_word;
reg ${checkBus} remainder;

wire is_data = ${dataWordCount < wordCount ? `index < ${index.format(dataWordCount)}` : "1'b1"};
wire can_load = !is_full || out_ready;
wire load = can_load && (in_valid || !is_data);
assign in_ready = can_load && is_data;
assign out_valid = is_full;
assign out_last = ${isIndex(0)};
assign out_data = data_word | check_word;

wire ${wordBus} word = ${formatMaskedInput(width, dataBits, isIndex(dataWordCount - 1))};
wire ${checkBus} feedback = ${isIndex(0)} ? ${formatLiteral(checkBits, 0n)} : remainder;
wire ${formatRange(width + checkBits)} terms = {word, feedback};
${formatVectorLogic(buildUpdateLogic(circuit, checkBits), "terms", "next_remainder")}

// checks[i] is the i-th check cell.
${formatVectorLogic(checkLogic, "remainder", "checks")}
always @* begin
  case (index)
    ${listCheckCases(circuit, index).join("\n    ")}
    default: check_word = ${formatLiteral(width, 0n)};
  endcase
end

always @(posedge clk) begin
  if (can_load) is_full <= load;
  if (load) begin
    index <= ${isIndex(wordCount - 1)} ? ${index.format(0)} : index + ${index.format(1)};
    data_word <= is_data ? word : ${formatLiteral(width, 0n)};
    if (is_data) remainder <= next_remainder;
  end
  if (rst) begin
    index <= ${index.format(0)};
    is_full <= 1'b0;
  end
end`;
  const ports = [...listCommonPorts(width), `output wire ${wordBus} out_data`];
  return formatModule(`${name}_encoder`, ports, body.split("\n"));
}
