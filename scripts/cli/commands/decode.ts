import {
  type BurstsReport,
  DamagedPagesError,
  formatDamage,
  formatUnreadable,
  isFullyVerified,
} from "../../../lib/container/report.ts";
import { decodeFile } from "../../../lib/container/streamed.ts";
import { type Command, createOutputOption } from "../command.ts";
import { formatQuantity } from "../format.ts";
import { formatCorrections, getSalvageHint } from "../verify/bursts_file.ts";

function formatRepairs(report: BurstsReport): string[] {
  return [
    ...(report.correctedPages > 0 ? [`Corrected ${formatCorrections(report)}.`] : []),
    ...(report.headerMended ? ["The header was damaged, and a backup copy of it was used."] : []),
  ];
}

export const command: Command = {
  summary: "Restore the file that a .bursts file protects",
  details: "If any page is uncorrectable, the exit status is 1 and nothing is written.\n" +
    "Sectors that give an I/O error are skipped, and recovered as erasures if possible.\n" +
    "--json lists the corrections in each page, and every byte range that is lost.",
  operands: ["FILE.bursts"],
  options: {
    salvage: { help: "write the recoverable data anyway; the exit status stays 1" },
    output: createOutputOption("the restored file to write"),
  },
  examples: ["burstcodes decode damaged.bursts -o restored.txt"],
  async run(call) {
    const [input] = call.operands;
    const output = call.getText("output")!;
    let report: BurstsReport;
    try {
      report = await decodeFile(input, output, {
        salvage: call.hasFlag("salvage"),
        force: call.force,
        onProgress: call.onProgress,
      });
    } catch (error) {
      if (!(error instanceof DamagedPagesError)) throw error;
      const failure = `${error.message}; add --salvage to ${getSalvageHint(error.report)}`;
      return { json: { output: null, ...error.report }, lines: [], failure };
    }
    const json = { output, ...report };
    if (report.status === "damaged") {
      const salvagedText = isFullyVerified(report)
        ? `all ${formatQuantity(report.length, "byte")}`
        : "the recoverable data";
      const lines = [`Salvaged ${salvagedText} into ${output}.`, ...formatRepairs(report)];
      return { json, lines, failure: formatDamage(report, input) };
    }
    const statusText = report.status === "clean" ? "no damage found" : "every checksum matches";
    return {
      json,
      lines: [
        `Wrote ${output}: ${formatQuantity(report.length, "byte")}, ${statusText}.`,
        ...formatRepairs(report),
        ...report.unreadable
          ? [`Replace ${input}: ${formatUnreadable(report.unreadable)}, so its disk is failing.`]
          : [],
      ],
    };
  },
};
