/** A self-checking test bench for the streaming modules. One process drives the clock and all ports. */
import { sum } from "../../algebra/integers.ts";
import { formatLiteral, formatRange, formatSimulationModule } from "../expressions.ts";
import type { StreamCircuit } from "./circuit.ts";
import { createCounter } from "./expressions.ts";
import { DATA_PERIOD, type TestError, type TestFrames } from "./test_frames.ts";

/** The clean frames that must pass back to back, before the stalls begin. */
const UNSTALLED_FRAME_COUNT = 3;
/** Without stalls, a frame's last result follows its last word by its bit count plus this at most. */
const EXTRA_LATENCY = 3;

/** The statements that fill the bench's tables, one line for each frame. */
function listTableRows(errors: readonly TestError[]): string[] {
  return errors.map(({ cells, expected }) => {
    const results = expected?.length ? expected : [expected ? "CLEAN" : "UNCORRECTABLE"];
    const calls = [
      ...cells.map((index) => `add_flip(${index});`),
      ...results.map((result) => `add_result(${result});`),
    ];
    return `${calls.join(" ")} end_frame;`;
  });
}

export function formatStreamBench(circuit: StreamCircuit, frames: TestFrames): string {
  const { name, code, cellCount, dataBits, width, wordCount, dataWordCount } = circuit;
  const { codewords } = frames;
  const cleanFrame: TestError = { cells: [], expected: [] };
  const errors = [...new Array(UNSTALLED_FRAME_COUNT + 1).fill(cleanFrame), ...frames.errors];
  const flipCount = sum(errors.map(({ cells }) => cells.length));
  const resultCount = sum(errors.map(({ expected }) => expected?.length || 1));
  const [word, bit] = [createCounter(wordCount - 1), createCounter(width - 1)];
  const bus = formatRange(width);
  const codewordRows = codewords.map(({ pattern, checks }, i) =>
    `patterns[${i}] = ${formatLiteral(DATA_PERIOD, pattern)}; ` +
    `checks[${i}] = ${formatLiteral(code.checkBits, checks)};`
  );
  return formatSimulationModule(`module ${name}_tb;
  localparam WIDTH = ${width}, WORD_COUNT = ${wordCount}, DATA_WORD_COUNT = ${dataWordCount};
  localparam CELL_COUNT = ${cellCount}, DATA_BITS = ${dataBits}, FIRST_CHECK = ${code.dataBits};
  localparam CODEWORD_COUNT = ${codewords.length}, FRAME_COUNT = ${errors.length};
  localparam UNSTALLED_COUNT = ${UNSTALLED_FRAME_COUNT};
  localparam MAX_LATENCY = WORD_COUNT * WIDTH + ${EXTRA_LATENCY};
  // A result is the index of an erroneous cell, or one of these.
  localparam CLEAN = -1, UNCORRECTABLE = -2;

  reg clk = 1'b0, rst = 1'b0, in_valid = 1'b0, out_ready = 1'b0, is_decoding = 1'b0;
  reg ${bus} in_data;
  wire [1:0] in_ready, out_valid, out_last;
  wire ${bus} out_data;
  wire corrected, uncorrectable;
  wire ${word.range} error_word;
  wire ${bit.range} error_bit;
  ${name}_encoder encoder (
    .clk(clk), .rst(rst), .in_valid(in_valid && !is_decoding), .in_ready(in_ready[0]),
    .in_data(in_data), .out_valid(out_valid[0]), .out_ready(out_ready), .out_last(out_last[0]),
    .out_data(out_data)
  );
  ${name}_decoder decoder (
    .clk(clk), .rst(rst), .in_valid(in_valid && is_decoding), .in_ready(in_ready[1]),
    .in_data(in_data), .out_valid(out_valid[1]), .out_ready(out_ready), .out_last(out_last[1]),
    .corrected(corrected), .uncorrectable(uncorrectable),
    .error_word(error_word), .error_bit(error_bit)
  );

  reg ${formatRange(DATA_PERIOD)} patterns [0:CODEWORD_COUNT - 1];
  reg ${formatRange(code.checkBits)} checks [0:CODEWORD_COUNT - 1];
  // Frame f has the entries from flip_starts[f] up to flip_starts[f + 1], and likewise its results.
  integer flips [0:${flipCount - 1}], flip_starts [0:FRAME_COUNT];
  integer results [0:${resultCount - 1}], result_starts [0:FRAME_COUNT];
  integer flip_count = 0, result_count = 0, frame_count = 0;
  integer corrected_count = 0, detected_count = 0;
  reg [31:0] random_state = 32'h9e3779b9;

  task add_flip(input integer index);
    begin flips[flip_count] = index; flip_count = flip_count + 1; end
  endtask

  task add_result(input integer result);
    begin results[result_count] = result; result_count = result_count + 1; end
  endtask

  task end_frame;
    begin
      frame_count = frame_count + 1;
      flip_starts[frame_count] = flip_count;
      result_starts[frame_count] = result_count;
    end
  endtask

  // One word of a frame's codeword. The bits from cell bit_count on have the value padding.
  function ${bus} get_word(
    input integer frame, input integer index, input integer bit_count, input padding
  );
    integer i, k;
    for (i = 0; i < WIDTH; i = i + 1) begin
      k = index * WIDTH + i;
      if (k >= bit_count) get_word[i] = padding;
      else if (k >= FIRST_CHECK) get_word[i] = checks[frame % CODEWORD_COUNT][k - FIRST_CHECK];
      else get_word[i] = k < DATA_BITS && patterns[frame % CODEWORD_COUNT][k % ${DATA_PERIOD}];
    end
  endfunction

  function ${bus} get_input(input integer frame, input integer index);
    integer i;
    begin
      get_input = get_word(frame, index, is_decoding ? CELL_COUNT : DATA_BITS, 1'b1);
      if (is_decoding)
        for (i = flip_starts[frame]; i < flip_starts[frame + 1]; i = i + 1)
          if (flips[i] / WIDTH == index) get_input[flips[i] % WIDTH] = !get_input[flips[i] % WIDTH];
    end
  endfunction

  task pulse_clock;
    begin
      #1 clk = 1'b1;
      #1 clk = 1'b0;
      random_state = random_state ^ random_state << 13;
      random_state = random_state ^ random_state >> 17;
      random_state = random_state ^ random_state << 5;
    end
  endtask

  // Ends with a reset that interrupts a frame or a search.
  task reset_modules;
    begin
      {rst, in_valid, out_ready} = 3'b111;
      in_data = ~get_input(0, 0);
      pulse_clock;
      rst = 1'b0;
      repeat (WORD_COUNT + 2) pulse_clock;
      rst = 1'b1;
      pulse_clock;
      {rst, in_valid} = 2'b00;
    end
  endtask

  task check_output(input integer frame, input integer index);
    integer expected;
    if (is_decoding) begin
      expected = results[result_starts[frame] + index];
      if ({corrected, uncorrectable} !== {expected >= 0, expected == UNCORRECTABLE})
        $fatal(1, "FAIL: incorrect flags for frame %0d", frame);
      if (corrected && error_word * WIDTH + {${32 - bit.bitCount}'d0, error_bit} !== expected)
        $fatal(1, "FAIL: cell %0d of frame %0d is not reported", expected, frame);
      if (out_last[1] !== (result_starts[frame] + index + 1 == result_starts[frame + 1]))
        $fatal(1, "FAIL: incorrect out_last for frame %0d", frame);
    end else if (
      {out_last[0], out_data} !== {index == WORD_COUNT - 1, get_word(frame, index, CELL_COUNT, 1'b0)}
    ) $fatal(1, "FAIL: word %0d of frame %0d is encoded as %h", index, frame, out_data);
  endtask

  task run_frames(input integer frame_limit);
    integer input_count, frame, index, cycle, latency, frame_words;
    reg is_accepted, is_held, may_stall;
    begin
      reset_modules;
      frame_words = is_decoding ? WORD_COUNT : DATA_WORD_COUNT;
      input_count = 0; frame = 0; index = 0; latency = 0;
      {is_accepted, is_held} = 2'b00;
      for (cycle = 0; frame < frame_limit; cycle = cycle + 1) begin
        may_stall = frame >= UNSTALLED_COUNT;
        if (is_accepted || !in_valid) begin
          in_valid = input_count < frame_limit * frame_words && (!may_stall || |random_state[1:0]);
          in_data = in_valid ? get_input(input_count / frame_words, input_count % frame_words) : ~in_data;
        end
        out_ready = !may_stall || random_state[8];
        #1;
        if (^{in_ready[is_decoding], out_valid[is_decoding]} === 1'bx)
          $fatal(1, "FAIL: undefined handshake in frame %0d", frame);
        if (is_held && !out_valid[is_decoding])
          $fatal(1, "FAIL: out_valid falls during a stall in frame %0d", frame);
        if (out_valid[is_decoding]) check_output(frame, index);
        is_accepted = in_valid && in_ready[is_decoding];
        is_held = out_valid[is_decoding] && !out_ready;
        if (!is_held && (in_valid || !in_ready[is_decoding] || input_count == frame_limit * frame_words))
          latency = latency + 1;
        if (is_accepted) begin input_count = input_count + 1; latency = 0; end
        if (latency > MAX_LATENCY) $fatal(1, "FAIL: timeout in frame %0d", frame);
        if (out_valid[is_decoding] && out_ready) begin
          index = index + 1;
          if (out_last[is_decoding]) begin
            frame = frame + 1; index = 0;
            if (!may_stall && cycle != frame * WORD_COUNT)
              $fatal(1, "FAIL: %0d clean frames take %0d cycles", frame, cycle);
            if (is_decoding && corrected) corrected_count = corrected_count + 1;
            if (is_decoding && uncorrectable) detected_count = detected_count + 1;
          end
        end
        pulse_clock;
      end
    end
  endtask

  initial begin
    flip_starts[0] = 0; result_starts[0] = 0;
    ${[...codewordRows, ...listTableRows(errors)].join("\n    ")}
    run_frames(2 * CODEWORD_COUNT);
    is_decoding = 1'b1;
    run_frames(FRAME_COUNT);
    $display("PASS: %0d errors corrected, %0d flagged uncorrectable", corrected_count, detected_count);
    $finish;
  end
endmodule`);
}
