import { getMaxBurstBytes } from "../../../lib/container/magic.ts";
import { encodeFile } from "../../../lib/container/streamed.ts";
import { InputError } from "../../../lib/io/errors.ts";
import { type Command, createOutputOption } from "../command.ts";
import { formatBytes, formatQuantity } from "../format.ts";

/** An overhead of 100% or more is formatted in bytes, since a percentage would be uninformative. */
function formatOverhead(length: number, encodedLength: number): string {
  const overheadBytes = encodedLength - length;
  return overheadBytes < length
    ? `${(100 * overheadBytes / length).toFixed(1)}% more bytes`
    : formatQuantity(overheadBytes, "more byte");
}

export const command: Command = {
  summary: "Protect a file, page by page, as a .bursts file",
  details:
    "Each page corrects one burst of damaged bytes, at any offset. A page is 32 bursts long, or\n" +
    "shorter for a short file, and the overhead is about 7%.",
  operands: ["FILE"],
  options: {
    survive: {
      value: "SIZE",
      help: "the longest burst that a page corrects, up to 512KiB (default: 4KiB)",
    },
    code: { value: "FILE", help: "instead of --survive: a saved code for each page", input: true },
    output: createOutputOption("the .bursts file to write"),
  },
  examples: [
    "burstcodes encode notes.txt -o notes.txt.bursts",
    "burstcodes encode disk.img --survive 64KiB -o disk.img.bursts",
  ],
  async run(call) {
    const [survive, codePath, output] = [
      call.getText("survive"),
      call.getText("code"),
      call.getText("output")!,
    ];
    if (survive && codePath) {
      throw new InputError(
        "--code determines the correctable burst length; omit --survive or --code",
      );
    }
    // The text decoder takes time to load, and only a saved code needs it.
    const savedCode = codePath
      ? await (await import("../inputs.ts")).readCode(codePath)
      : undefined;
    const { code, ...sizes } = await encodeFile(call.operands[0], output, {
      survive,
      code: savedCode,
      force: call.force,
      onProgress: call.onProgress,
    });
    const { length, pages: pageCount, encodedLength } = sizes;
    const pageBytes = Math.ceil((code.checkBits + code.dataBits) / 8);
    const burstBytes = codePath ? undefined : getMaxBurstBytes(code);
    return {
      json: { output, ...sizes, pageBytes, survive: burstBytes, checkBits: code.checkBits, code },
      lines: [
        `Wrote ${output}: ${formatQuantity(length, "byte")} in ${
          formatQuantity(pageCount, "page")
        }, ` +
        `${formatQuantity(encodedLength, "byte")} in all.`,
        burstBytes === undefined
          ? `Each page: ${code}.`
          : `Each page of ${formatBytes(pageBytes)} corrects one burst of up to ${
            formatBytes(burstBytes)
          }, ` +
            `for ${formatOverhead(length, encodedLength)}.`,
      ],
    };
  },
};
