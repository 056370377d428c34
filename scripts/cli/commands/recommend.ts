import { parseSize } from "../../../lib/geometry/size.ts";
import { isStreamable } from "../../../lib/hardware/stream/circuit.ts";
import { InputError } from "../../../lib/io/errors.ts";
import { writeOutput } from "../../../lib/io/files.ts";
import { recommendCodes } from "../../../lib/reliability/mod.ts";
import type { Recommendation, ScoredCode } from "../../../lib/reliability/mod.ts";
import { throwRangeError } from "../../../lib/validation/arguments.ts";
import { type Call, type Command, createOutputOption } from "../command.ts";
import { formatInteger, formatQuantity, formatTable } from "../format.ts";
import { LOG_OPTIONS, ORIGIN_OPTION, SCRUB_OPTIONS, warnOfShortening } from "../upset_log.ts";
import { readLogs, readOrigin, readPositiveNumber, readScrubbing } from "../upset_log.ts";

function validateCombination(call: Call, hasScrubbing: boolean): void {
  const hasOption = (name: string): boolean => call.getText(name) !== undefined;
  if (hasOption("size") === hasOption("data-bits")) {
    throw new InputError("recommend needs either --size, as in --size 1x3232, or --data-bits");
  }
  if (hasScrubbing && hasOption("max-loss")) {
    throw new InputError("with --scrub-hours the target is --max-fit; omit --max-loss");
  }
  if (!hasScrubbing && hasOption("max-fit")) {
    throw new InputError("--max-fit needs --rows, --upset-fit and --scrub-hours");
  }
  const target = hasScrubbing ? "max-fit" : "max-loss";
  if (hasOption("output") && !hasOption(target)) {
    throw new InputError(`-o needs --${target}, which selects the code to save`);
  }
}

function formatCandidates(candidates: readonly ScoredCode[], hasScrubbing: boolean): string[] {
  const header = ["", "check bits", "detected", "silent"];
  const rows = candidates.map(({ name, checkBits, detected, silent, detectedFit, silentFit }) => [
    name,
    ...[checkBits, detected, silent].map(formatInteger),
    ...hasScrubbing ? [detectedFit!, silentFit!].map((fit) => fit.toExponential(1)) : [],
  ]);
  if (hasScrubbing) header.push("detected FIT", "silent FIT");
  return formatTable([header, ...rows], { right: [1, 2, 3, 4, 5], indent: "  " });
}

function formatShortage({ eventCount, designEventCount }: Recommendation, count: number): string {
  return `it has ${formatQuantity(eventCount + designEventCount, "event")}, and needs at least ` +
    formatInteger(count);
}

export const command: Command = {
  summary: "Compare codes on measured upsets, and select one for a target",
  details:
    "It designs proved codes from a quarter of the events, and scores them on the others.\n" +
    "With a target, it selects the code with the fewest check bits that meets it, of which\n" +
    "a tenth may be silent failures. The logs are read as by evaluate.",
  operands: ["LOG..."],
  options: {
    ...LOG_OPTIONS,
    "size": { value: "SIDES", help: "the block to protect, with its check bits, as in 1x3232" },
    "data-bits": { value: "N", help: "instead of --size: the data bits of a word in one row" },
    "interleave": {
      value: "I",
      help: "the number of blocks that alternate along a row (default: 1)",
    },
    "origin": ORIGIN_OPTION,
    "max-loss": { value: "P", help: "the target: the share of events that may fail, as in 0.001" },
    ...SCRUB_OPTIONS,
    "max-fit": { value: "F", help: "the target with --scrub-hours: failures in 10^9 hours" },
    "streamable": { help: "compare only the codes that export --stream accepts" },
    "output": createOutputOption("where to save the selected code", { required: false }),
  },
  examples: [
    "burstcodes recommend run1.csv run2.csv --word-bits 32 --row-bits 3232 --size 1x3232",
    "burstcodes recommend shapes.csv --row-bits 288 --data-bits 64 --max-loss 0.001 -o code.json",
  ],
  async run(call) {
    const scrubbing = readScrubbing(call), output = call.getText("output");
    validateCombination(call, Boolean(scrubbing));
    const options = {
      size: call.getText("size"),
      dataBits: call.getInteger("data-bits"),
      interleave: call.getInteger("interleave"),
      origin: readOrigin(call),
      maxLoss: readPositiveNumber(call, "max-loss"),
      maxFit: readPositiveNumber(call, "max-fit"),
      scrubbing,
      streamable: call.hasFlag("streamable"),
      onProgress: call.onProgress,
    };
    if (options.maxLoss! >= 1) throwRangeError("--max-loss", "a share below 1", options.maxLoss);
    warnOfShortening(call, options.dataBits ?? parseSize(options.size!).at(-1)!);
    if (call.mustMatchOutput) {
      call.warn(`${output} exists; without --force, the command fails if it selects another code`);
    }
    const result = recommendCodes({ ...options, events: await readLogs(call, call.operands) });
    const { eventCount, designEventCount, front, recommended, requiredEventCounts } = result;
    const baselines = result.candidates.filter(({ family }) => family === "baseline");
    const rows = [...front, ...baselines, ...recommended ? [recommended] : []];
    const table = formatCandidates(rows, Boolean(scrubbing));
    const lines = [
      `${formatQuantity(result.candidates.length, "code")}, designed from ` +
      `${formatQuantity(designEventCount, "event")} and scored on the other ` +
      `${formatInteger(eventCount)}. The Pareto front:`,
      ...table.splice(0, 1 + front.length),
      ...baselines.length > 0 ? ["The baselines:"] : [],
      ...table.splice(0, baselines.length),
    ];
    if (!requiredEventCounts) return { json: result, lines };
    const totalCount = eventCount + designEventCount;
    if (!recommended) {
      const failure = totalCount < requiredEventCounts.total
        ? "the log is too small to support the target: " +
          formatShortage(result, requiredEventCounts.total)
        : "no code meets the target with a margin for sampling error; relax the target";
      return { json: result, lines, failure };
    }
    const { code, interleave } = recommended;
    if (totalCount < requiredEventCounts.silent) {
      call.warn(
        "the log is too small to confirm the silent tenth of the target " +
          `(${formatShortage(result, requiredEventCounts.silent)}); that is extrapolated from ` +
          "the share of syndromes that the decoder accepts",
      );
    }
    if (output) await writeOutput(output, JSON.stringify(code, null, 2) + "\n", call);
    lines.push(
      "Recommended:",
      ...table,
      `Proved: ${code}.`,
      ...interleave > 1
        ? [`That is one codeword; evaluate it with --interleave ${interleave}.`]
        : [],
      ...options.size && !isStreamable(code)
        ? ["export --stream does not accept it; add --streamable to select a code that it accepts."]
        : [],
      output ? `Wrote ${output}.` : "Add -o code.json to save it.",
    );
    return { json: { ...result, output }, lines };
  },
};
