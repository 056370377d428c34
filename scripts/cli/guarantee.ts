/** The options that specify the errors that a code must correct and detect. */
import type { Protection } from "../../lib/error_models/code_spec.ts";
import type { Call, Option } from "./command.ts";
import { CLUSTER_OPTION, MAX_WEIGHT_OPTION, readCluster } from "./inputs.ts";

export const GUARANTEE_OPTIONS: Readonly<Record<string, Option>> = {
  "cluster": CLUSTER_OPTION,
  "max-weight": MAX_WEIGHT_OPTION,
  "detect": {
    value: "SHAPE",
    help: "further errors, in the syntax of --cluster, that must be detected if not corrected",
    input: true,
  },
};

/** `call` must have `--cluster`. */
export async function readGuarantee(
  call: Call,
  dimensionCount: number,
): Promise<Omit<Protection, "size">> {
  const detect = call.getText("detect");
  return {
    cluster: await readCluster(call.getText("cluster")!, dimensionCount),
    maxWeight: call.getInteger("max-weight"),
    detect: detect === undefined ? undefined : await readCluster(detect, dimensionCount),
  };
}
