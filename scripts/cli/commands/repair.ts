import { MAX_LISTED_CELLS } from "../../../lib/container/report.ts";
import { writeOutput } from "../../../lib/io/files.ts";
import { getFileFormat, writeImage } from "../../../lib/images/image_file.ts";
import { type Command, createOutputOption } from "../command.ts";
import { describeErrors, examineImage, readCheckFile } from "../image_input.ts";

export const command: Command = {
  summary: "Correct the errors in an image or array, using its .check file",
  details:
    "The output has the format of IMAGE, whatever its name, and the mode that was protected.\n" +
    "Without -o the image is only examined, and damage gives exit status 1. Positions count\n" +
    "from 0.",
  operands: ["IMAGE", "CHECK"],
  options: {
    mask: {
      value: "FILE",
      help: "a blank image of the same size, with the pixels painted that are known erasures; " +
        "damage that is marked may be twice as large",
      input: true,
    },
    output: createOutputOption("the repaired image to write", { required: false }),
  },
  examples: [
    "burstcodes repair photo.png photo.check -o fixed.png",
    "burstcodes repair photo.png photo.check --mask mask.png -o fixed.png",
  ],

  async run(call) {
    const [path, checkPath] = call.operands;
    const output = call.getText("output");
    const check = await readCheckFile(checkPath);
    const maskPath = call.getText("mask");
    const result = await examineImage(path, { checkPath, check, maskPath, call });
    if (result.status === "uncorrectable") {
      return {
        json: { status: result.status },
        lines: [],
        failure: `${result.reason}. Nothing was written; ${result.hint}`,
      };
    }
    const { status, image, errors, intactFile, json, notes } = result;
    const isClean = status === "clean";
    const lines = [
      isClean
        ? `${path} is clean.`
        : `${output ? "Corrected" : "Found"} ${describeErrors(errors)}.`,
      ...notes,
    ];
    if (output) {
      const onWarning = (message: string): void => call.warn(`${output}: ${message}`);
      const file = intactFile ?? writeImage(image, { onWarning });
      await writeOutput(output, file, call);
      lines.push(`Wrote ${output} as ${getFileFormat(image).toUpperCase()}.`);
    }
    return {
      json: {
        status,
        ...json,
        output: output ?? null,
        errors: errors.length > MAX_LISTED_CELLS ? [] : errors,
      },
      lines,
      failure: isClean || output ? undefined : `${path} is damaged; add -o FILE to correct it`,
    };
  },
};
