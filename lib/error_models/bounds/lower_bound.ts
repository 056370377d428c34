import { degree } from "../../algebra/polynomial.ts";
import { toCell } from "../../geometry/size.ts";
import type { Cluster } from "../cluster.ts";
import type { ParsedCodeSpec } from "../code_spec.ts";

/** A lower bound on the check bits of any linear code for an array and a cluster. */
export interface LowerBound {
  /** The larger of `reiger` and `counting`. */
  readonly bits: number;
  /**
   * The Reiger bound: no codeword is the sum of two errors. It is twice the volume of a cluster that
   * fits twice and allows every subset; with `detect`, the two volumes added if that is larger.
   */
  readonly reiger: number;
  /** ⌈log2(1 + errors)⌉: each error needs a distinct syndrome, and `detect` reserves more. */
  readonly counting: number;
  /** The number of non-empty correctable errors in the array. */
  readonly errors: bigint;
  /** False if the patterns are too many to enumerate: `errors` is then a lower bound. */
  readonly exact: boolean;
}

const MAX_TESTED_ERRORS = 1 << 12;

/**
 * A lower bound on the syndromes that `detect` reserves. Adds cell 0 to each correctable error and
 * counts the sums that must be detected. Their syndromes are distinct, since they differ as two
 * correctable errors do. For SEC-DED this doubles the count.
 */
function countReservedSyndromes(cluster: Cluster, detect: Cluster): number {
  let [testedCount, reservedCount] = [0, 0];
  for (const error of cluster.iterateErrors(MAX_TESTED_ERRORS) ?? []) {
    if (++testedCount > MAX_TESTED_ERRORS) break;
    const indices = error[0] === 0 ? error.slice(1) : [0, ...error];
    const cells = indices.map((index) => toCell(cluster.size, index));
    const isReserved = detect.allowsWithinBudget(cells) && !cluster.allows(cells);
    // Omitting sums only lowers the bound, so stop when the budget is exhausted.
    if (isReserved === undefined) break;
    if (isReserved) reservedCount++;
  }
  return reservedCount;
}

export function computeLowerBound({ cluster, detect }: ParsedCodeSpec): LowerBound {
  const { count: errors, exact } = cluster.countErrors();
  const jointBound = detect ? cluster.getJointReigerBound(detect) : 0;
  const reiger = Math.max(cluster.getReigerBound(), jointBound);
  const reservedCount = detect ? countReservedSyndromes(cluster, detect) : 0;
  const counting = degree(errors + BigInt(reservedCount)) + 1;
  return { bits: Math.max(reiger, counting), reiger, counting, errors, exact };
}
