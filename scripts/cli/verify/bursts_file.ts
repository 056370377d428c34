/** `verify` for a `.bursts` file, and the messages that it shares with `decode`. */
import { formatDamage, formatUnreadable, isFullyVerified } from "../../../lib/container/report.ts";
import type { BurstsReport } from "../../../lib/container/report.ts";
import { verifyFile } from "../../../lib/container/streamed.ts";
import type { Call, Report } from "../command.ts";
import { formatInteger, formatQuantity } from "../format.ts";

/** Formats the corrected errors, as in `12 bits in 3 of 8 pages`. */
export function formatCorrections(
  { correctedBits, correctedPages, pages: pageCount }: BurstsReport,
): string {
  return `${formatQuantity(correctedBits, "bit")} in ${formatInteger(correctedPages)} of ${
    formatQuantity(pageCount, "page")
  }`;
}

/** What `--salvage` would do. */
export function getSalvageHint(report: BurstsReport): string {
  return isFullyVerified(report) ? "write the original, which is complete" : "write the rest";
}

export async function verifyBurstsFile({ operands: [path], onProgress }: Call): Promise<Report> {
  const report = await verifyFile(path, { onProgress });
  const { status, length, pages: pageCount, correctedPages, headerMended, unreadable } = report;
  if (status === "clean") {
    return {
      json: report,
      lines: [
        `${path} is clean: ${formatQuantity(length, "byte")} in ${
          formatQuantity(pageCount, "page")
        }.`,
      ],
    };
  }
  const repairable = status === "corrected";
  const damageParts = [
    correctedPages > 0 && formatCorrections(report),
    headerMended && "a copy of the header",
    unreadable && formatUnreadable(unreadable),
  ];
  return {
    json: { ...report, status: "damaged", repairable },
    lines: [],
    failure: repairable
      ? `${path} is damaged (${
        damageParts.filter(Boolean).join(", and ")
      }), and decode can correct it all`
      : `${formatDamage(report, path)}; decode cannot correct that, but decode --salvage can ` +
        getSalvageHint(report),
  };
}
