/**
 * The streaming decoder: a parallel LFSR, followed by serial error trapping. The search visits the
 * cells from last to first, and divides the syndrome by x at each step, so the current cell always
 * has the column x^0. It tests only the placements of the box that lie inside the array. Every error
 * that it accepts is in the cluster and has the syndrome, so by the code's proof it is the only one.
 */
import { formatLiteral, formatModule, formatRange, formatStatements } from "../expressions.ts";
import type { StreamCircuit } from "./circuit.ts";
import { createCounter, formatMaskedInput, formatVectorLogic } from "./expressions.ts";
import { listCommonPorts } from "./expressions.ts";
import { buildOffsetLogic, buildPairLogic, buildTrapLogic, buildUpdateLogic } from "./logic.ts";

/** The Verilog for `vector` divided by x. */
function formatShift({ generator, code: { checkBits } }: StreamCircuit, vector: string): string {
  const taps = formatLiteral(checkBits, generator >> 1n);
  return `(${vector} >> 1) ^ ({${checkBits}{${vector}[0]}} & ${taps})`;
}

/** Drives `in_frame`, and `box_fits`: whether the box that ends at the current cell is in the array. */
function formatBounds({ code, cellCount, width, wordCount, window }: StreamCircuit): string {
  const [word, bit] = [createCounter(wordCount - 1), createCounter(width - 1)];
  const formatAtLeast = (index: number): string =>
    `{word_index, bit_index} >= {${word.format(Math.floor(index / width))}, ${
      bit.format(index % width)
    }}`;
  const lines = [
    `wire in_frame = ${cellCount % width ? `!(${formatAtLeast(cellCount)})` : "1'b1"};`,
  ];
  const span = window.offsets.at(-1)!;
  const tests = ["in_frame", ...span > 0 ? [formatAtLeast(span)] : []];
  // The test of `span` covers the outermost axis. Each inner one needs a coordinate counter.
  const innerAxes = [...code.size.keys()].filter((axis) => code.size[axis] > 1).slice(1);
  const outermostTested = innerAxes.find((axis) => window.sides[axis] > 1) ?? Infinity;
  let enable = "in_frame";
  for (const axis of innerAxes.filter((axis) => axis >= outermostTested).reverse()) {
    const [name, counter] = [`coordinate${axis}`, createCounter(code.size[axis] - 1)];
    const [zero, one, last] = [0, 1, code.size[axis] - 1].map(counter.format);
    lines.push(`reg ${counter.range} ${name};
always @(posedge clk) begin
  if (state != SEARCH) ${name} <= ${last};
  else if (${enable}) ${name} <= ${name} == ${zero} ? ${last} : ${name} - ${one};
end`);
    enable += ` && ${name} == ${zero}`;
    if (window.sides[axis] > 1) tests.push(`${name} >= ${counter.format(window.sides[axis] - 1)}`);
  }
  return [...lines, `wire box_fits = ${tests.join(" && ")};`].join("\n");
}

/** Drives `in_box`: whether the current cell belongs to the box in which the burst was trapped. */
function formatBoxMembership(circuit: StreamCircuit): string {
  const { offsets } = circuit.window;
  if (offsets.at(-1) === offsets.length - 1) return "wire in_box = 1'b1;";
  const offset = createCounter(offsets.at(-1)!);
  return `reg ${offset.range} offset;
always @(posedge clk) begin
  if (state != REPORT) offset <= ${offset.format(0)};
  else if (step) offset <= offset + ${offset.format(1)};
end
wire in_box;
${formatStatements(buildOffsetLogic(circuit, offset.bitCount), "offset", ["in_box"]).join("\n")}`;
}

/** Drives `found_pair` and the error's address. */
function formatPairSearch(circuit: StreamCircuit): string {
  const { code, generator, bchModulus, width, wordCount } = circuit;
  if (!bchModulus) {
    return `wire found_pair = 1'b0;
assign {error_word, error_bit} = {word_index, bit_index};`;
  }
  const addressBits = createCounter(wordCount - 1).bitCount + createCounter(width - 1).bitCount;
  const [bus, one] = [formatRange(code.checkBits), formatLiteral(code.checkBits, 1n)];
  const test = formatStatements(buildPairLogic(generator, bchModulus), "syndrome", [
    "is_candidate",
  ]);
  return `// The BCH factor proposes one cell of a pair. The residual is the syndrome without that cell,
// and confirms the pair if it becomes the column of a later cell of the search.
wire is_candidate;
${test.join("\n")}
reg has_candidate;
reg ${formatRange(addressBits)} candidate;
reg ${bus} residual;
wire ${bus} residual_in = has_candidate ? residual : syndrome ^ ${one};
always @(posedge clk) begin
  has_candidate <= state == SEARCH && (has_candidate || is_candidate && in_frame);
  if (state == SEARCH && !has_candidate) candidate <= {word_index, bit_index};
  residual <= ${formatShift(circuit, "residual_in")};
end
wire found_pair = has_candidate && residual == ${one};
assign {error_word, error_bit} = state == REPORT_PAIR ? candidate : {word_index, bit_index};`;
}

export function formatStreamDecoder(circuit: StreamCircuit): string {
  const { name, code: { checkBits }, cellCount, width, wordCount, window } = circuit;
  const [word, bit] = [createCounter(wordCount - 1), createCounter(width - 1)];
  const [firstWord, oneWord, lastWord] = [0, 1, wordCount - 1].map(word.format);
  const [firstBit, oneBit, lastBit] = [0, 1, width - 1].map(bit.format);
  const [volume, zero] = [window.offsets.length, formatLiteral(checkBits, 0n)];
  const oneCell = formatLiteral(volume, 1n);
  const body = `\
localparam [2:0] RECEIVE = 3'd0, CHECK = 3'd1, SEARCH = 3'd2;
localparam [2:0] REPORT_PAIR = 3'd3, REPORT = 3'd4, REJECT = 3'd5;
reg [2:0] state;
reg ${word.range} word_index;
reg ${bit.range} bit_index;
reg ${formatRange(checkBits)} syndrome;
reg ${formatRange(volume)} pending;  // The erroneous cells of the box that are not yet reported.
wire step;

wire is_last_word = word_index == ${lastWord};
wire ${formatRange(width)} word = ${formatMaskedInput(width, cellCount, "is_last_word")};
wire ${formatRange(width + checkBits)} terms = {word, syndrome};
${formatVectorLogic(buildUpdateLogic(circuit, 0), "terms", "next_syndrome")}

// trapped[0] is 1 if the syndrome is that of a burst in the box. The other bits are that burst.
${formatVectorLogic(buildTrapLogic(circuit), "syndrome", "trapped")}
${formatBounds(circuit)}
wire found_burst = trapped[0] && box_fits;
${formatBoxMembership(circuit)}

${formatPairSearch(circuit)}

wire is_clean = state == CHECK && syndrome == ${zero};
assign corrected = state == REPORT_PAIR || state == REPORT && in_box && pending[0];
assign uncorrectable = state == REJECT;
assign out_valid = is_clean || corrected || uncorrectable;
assign out_last = state != REPORT_PAIR && (state != REPORT || pending == ${oneCell});
assign in_ready = state == RECEIVE || is_clean && out_ready;
assign step = state == SEARCH && !found_burst && !found_pair
  || state == REPORT && (out_ready || !corrected);

always @(posedge clk) begin
  if (state == CHECK && !is_clean) begin
    state <= SEARCH;
    {word_index, bit_index} <= {${lastWord}, ${lastBit}};
  end
  if (state == SEARCH) begin
    syndrome <= ${formatShift(circuit, "syndrome")};
    pending <= found_burst || !found_pair ? trapped[${volume}:1] : ${oneCell};
    if (found_burst) state <= REPORT;
    else if (found_pair) state <= REPORT_PAIR;
    else if (word_index == ${firstWord} && bit_index == ${firstBit}) state <= REJECT;
  end
  if (state == REPORT_PAIR && out_ready) state <= REPORT;
  if (state == REPORT && step && in_box) pending <= pending >> 1;
  if (step) begin
    bit_index <= bit_index == ${firstBit} ? ${lastBit} : bit_index - ${oneBit};
    if (bit_index == ${firstBit}) word_index <= word_index - ${oneWord};
  end
  if (in_valid && in_ready) begin
    state <= is_last_word ? CHECK : RECEIVE;
    word_index <= is_last_word ? ${firstWord} : word_index + ${oneWord};
    syndrome <= next_syndrome;
  end
  // After a clean frame these values hold already, so the next frame may start in the same cycle.
  if (rst || out_valid && out_ready && out_last && !(in_valid && in_ready)) begin
    state <= RECEIVE;
    word_index <= ${firstWord};
    syndrome <= ${zero};
  end
end`;
  return formatModule(`${name}_decoder`, [
    ...listCommonPorts(width),
    "output wire corrected",
    "output wire uncorrectable",
    `output wire ${word.range} error_word`,
    `output wire ${bit.range} error_bit`,
  ], body.split("\n"));
}
