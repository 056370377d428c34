import { damageFile } from "../../../lib/container/damage.ts";
import { type Command, createOutputOption } from "../command.ts";
import { formatQuantity } from "../format.ts";

export const command: Command = {
  summary: "Copy a .bursts file with one random cluster of errors in each page",
  operands: ["FILE.bursts"],
  options: {
    seed: { value: "N", help: "the seed of the random errors (default: 0)" },
    output: createOutputOption("the damaged copy to write"),
  },
  examples: ["burstcodes damage notes.txt.bursts --seed 7 -o damaged.bursts"],
  async run(call) {
    const output = call.getText("output")!;
    const seed = call.getInteger("seed", { min: 0 }) ?? 0;
    const { pages: pageCount, flippedBits } = await damageFile(call.operands[0], output, {
      seed,
      force: call.force,
      onProgress: call.onProgress,
    });
    return {
      json: { output, seed, pages: pageCount, flippedBits },
      lines: [
        `Wrote ${output}: flipped ${formatQuantity(flippedBits, "bit")} in ${
          formatQuantity(pageCount, "page")
        }.`,
      ],
    };
  },
};
