import { simulate, type Simulation } from "../../../lib/analysis/simulate.ts";
import type { ClusterSpec } from "../../../lib/error_models/cluster.ts";
import type { Command } from "../command.ts";
import { isPath, readCluster, readCode } from "../inputs.ts";
import { formatQuantity, formatRates } from "../format.ts";

const NAMED_CHANNEL = /^\s*(promised|detect|larger|two-clusters)\s*$/i;

/** A value that is not a path is passed to `simulate`, which validates it. */
async function readChannel(value: string, dimensionCount: number): Promise<ClusterSpec> {
  const isFile = !NAMED_CHANNEL.test(value) && isPath(value);
  return isFile ? await readCluster(value, dimensionCount) : value;
}

function formatOutcomes({ corrected, detected, miscorrected, trials }: Simulation): string[] {
  return formatRates({ corrected, detected, miscorrected }, { unit: "pages", total: trials });
}

export const command: Command = {
  summary: "Measure decoding outcomes for random errors, within and beyond the guarantee",
  details: "A miscorrected page is decoded incorrectly, and the code does not detect it. In a\n" +
    ".bursts or .check file, the checksum detects it.",
  operands: ["CODE"],
  options: {
    channel: {
      value: "NAME",
      help: "the errors: promised (the default), detect, larger, two-clusters, flips:RATE as in " +
        "flips:0.001, or a cluster such as box:5x5",
      input: true,
    },
    trials: { value: "N", help: "the number of pages (default: 1000)" },
    seed: { value: "N", help: "the seed of the random errors (default: 0)" },
  },
  examples: ["burstcodes simulate code.json --channel larger --trials 10000"],
  async run(call) {
    const [trials, seed] = [call.getInteger("trials"), call.getInteger("seed", { min: 0 })];
    const code = await readCode(call.operands[0]);
    const result = simulate(code, {
      channel: await readChannel(call.getText("channel") ?? "promised", code.size.length),
      trials,
      seed,
      onProgress: call.onProgress,
    });
    const heading = `Channel ${result.channel}, ${formatQuantity(result.trials, "page")}`;
    const lines = result.exported
      ? [
        `${heading}, decoded by the library:`,
        ...formatOutcomes(result),
        "The same pages in the exported Verilog and C, which correct only the cluster:",
        ...formatOutcomes({ ...result, ...result.exported }),
      ]
      : [`${heading}:`, ...formatOutcomes(result)];
    return { json: result, lines: [`${code}.`, ...lines] };
  },
};
