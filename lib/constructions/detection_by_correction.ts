/**
 * Detection by correction. A code that can correct two clusters has distinct syndromes for all their
 * errors. If its decoder corrects only the first, it detects every other error of the second. The
 * description parameter `corrects` is the enclosing cluster that such a code is built for.
 */
import { UnsupportedRequestError } from "./construction.ts";
import type { ClusterSpec } from "../error_models/cluster.ts";
import { includesCluster } from "../error_models/inclusion.ts";
import { parseCodeSpec, type ParsedCodeSpec } from "../error_models/code_spec.ts";
import { MAX_UNION_MEMBERS } from "../validation/stored_limits.ts";

/** The spec with the cluster `corrects`, which must include both `cluster` and `detect`. */
export function widenSpec(spec: ParsedCodeSpec, corrects: unknown): ParsedCodeSpec {
  const { size, cluster, detect = cluster } = spec;
  const maxWeight = Math.max(cluster.weight, detect.weight);
  const superset = parseCodeSpec({ size, cluster: corrects as ClusterSpec, maxWeight });
  const uncovered = [cluster, detect].find((subset) => !includesCluster(superset.cluster, subset));
  if (!uncovered) return superset;
  throw new UnsupportedRequestError(`corrects = ${superset.cluster} does not cover ${uncovered}`);
}

/** The spec that corrects both `cluster` and `detect`, unless their union has too many members. */
export function getCombinedSpec(spec: ParsedCodeSpec): ParsedCodeSpec | undefined {
  const { size, cluster, detect } = spec;
  if (!detect) return undefined;
  if (includesCluster(cluster, detect)) return { size, cluster };
  if (includesCluster(detect, cluster)) return { size, cluster: detect };
  const memberCount = cluster.alternatives.length + detect.alternatives.length;
  if (memberCount > MAX_UNION_MEMBERS) return undefined;
  return widenSpec(spec, `${cluster.text}+${detect.text}`);
}
