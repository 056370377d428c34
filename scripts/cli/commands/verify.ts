import { withHead } from "../../../lib/io/input.ts";
import { InputError } from "../../../lib/io/errors.ts";
import { describeUnsupportedFormat } from "../../../lib/matrices/read_matrix.ts";
import type { Call, Command, Option, Report } from "../command.ts";
import {
  createFileTypeError,
  describeFileType,
  detectFileType,
  HEAD_BYTES,
} from "../file_types.ts";
import { verifyBurstsFile } from "../verify/bursts_file.ts";
import { CHECK_OPTIONS, PROOF_OPTIONS } from "../verify/options.ts";

interface Verifier {
  /** The type of input, for error messages. */
  readonly subject: string;
  readonly options: Readonly<Record<string, Option>>;
  run(call: Call): Promise<Report>;
}

const BURSTS_VERIFIER: Verifier = {
  subject: describeFileType("bursts"),
  options: {},
  run: verifyBurstsFile,
};
const CHECK_VERIFIER: Verifier = {
  subject: describeFileType("check"),
  options: CHECK_OPTIONS,
  run: async (call) => (await import("../verify/check_file.ts")).verifyCheckFile(call),
};
const PROOF_VERIFIER: Verifier = {
  subject: "a code or a matrix",
  options: PROOF_OPTIONS,
  run: async (call) => (await import("../verify/proof.ts")).verifyProof(call),
};

/** The name of the first of the verifier's options that `call` has. */
function findOption({ options }: Verifier, call: Call): string | undefined {
  return Object.keys(options).find((name) => call.getText(name) || call.hasFlag(name));
}

/** Selects by content. The file name and the options are used only if the type is unknown. */
function selectVerifier(call: Call, head: Uint8Array): Verifier {
  const [path] = call.operands;
  const type = detectFileType(head);
  if (type === "bursts") return BURSTS_VERIFIER;
  if (type === "check") return CHECK_VERIFIER;
  if (type === "image") {
    throw new InputError(
      `${path} is an image; to examine it, name its check file: ` +
        `burstcodes verify CHECK --image ${path}`,
    );
  }
  if (type === "source") throw createFileTypeError(path, type, "description");
  if (
    type !== undefined || findOption(PROOF_VERIFIER, call) || describeUnsupportedFormat(head, path)
  ) {
    return PROOF_VERIFIER;
  }
  if (/\.check$/i.test(path) || findOption(CHECK_VERIFIER, call)) return CHECK_VERIFIER;
  // Text has no such control characters, and even in UTF-16 no three zeros in a row.
  const isBinary = head.some((byte, i) =>
    byte > 0 ? byte < 0x09 : head[i + 1] === 0 && head[i + 2] === 0
  );
  return isBinary || /\.bursts$/i.test(path) ? BURSTS_VERIFIER : PROOF_VERIFIER;
}

export const command: Command = {
  summary: "Check a .bursts or .check file, or prove a code or a matrix",
  details:
    "Nothing is written. A damaged file gives exit status 1, and the message says whether\n" +
    "it is correctable. An invalid code gives 1 too, and two errors with the same syndrome\n" +
    "are printed if a bounded search finds them.",
  operands: ["FILE"],
  options: { ...CHECK_OPTIONS, ...PROOF_OPTIONS },
  examples: [
    "burstcodes verify notes.txt.bursts",
    "burstcodes verify photo.check --image photo.png",
    "burstcodes verify code.json",
    "burstcodes verify H.csv --cluster box:1 --detect any:2",
  ],
  run(call) {
    const [path] = call.operands;
    return withHead(path, HEAD_BYTES, (head) => {
      const verifier = selectVerifier(call, head);
      for (const candidate of [CHECK_VERIFIER, PROOF_VERIFIER]) {
        const option = candidate !== verifier && findOption(candidate, call);
        if (!option) continue;
        throw new InputError(
          `--${option} applies to ${candidate.subject}, and ${path} is not one; omit it`,
        );
      }
      return verifier.run(call);
    });
  },
};
