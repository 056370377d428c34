/** Enumeration and random sampling of a cluster's errors. */
import { Random } from "../algebra/random.ts";
import { rejectExtraOptions, validateInteger } from "../validation/arguments.ts";
import { toCell } from "../geometry/size.ts";
import { parseCodeSpec, type Protection, validateRequest } from "./code_spec.ts";

const MAX_LISTED_PATTERNS = 1 << 16;

/**
 * The cells of every non-empty error of a code's cluster, or of a cluster in an array of some size.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { listErrors } from "@burstcodes/core";
 *
 * // Five single cells and four pairs of neighbours.
 * assertEquals([...listErrors({ size: [5], cluster: "box:2" })].length, 9);
 * ```
 */
export function listErrors(protection: Protection): Iterable<number[][]> {
  validateRequest(protection);
  rejectExtraOptions(arguments, 1);
  const { size, cluster } = parseCodeSpec(protection);
  const errors = cluster.iterateErrors(MAX_LISTED_PATTERNS);
  if (errors) return Iterator.from(errors).map((error) => error.map((k) => toCell(size, k)));
  const quantity = cluster.isMultiple
    ? "millions of errors"
    : `more than ${MAX_LISTED_PATTERNS} patterns`;
  throw new RangeError(`${cluster} has ${quantity}, too many to list; draw some with randomError`);
}

/**
 * The cells of one random correctable error: one cell anywhere in the array, and each other cell
 * of a cluster around it with probability 1/2. For runs and listed patterns it selects one pattern,
 * for `any:K` 1 to `K` cells, and for a union one member. `2 of A` and `A and B` add two errors.
 *
 * @param protection A code, or a size with a cluster.
 * @param seed A number, which always gives the same error, or a `Random` for repeated sampling.
 *
 * @example
 * ```ts
 * import { assert } from "@std/assert";
 * import { randomError } from "@burstcodes/core";
 *
 * const cells = randomError({ size: [64, 64], cluster: "2 of box:2x2" }, 7);
 * assert(cells.length >= 1 && cells.length <= 8);
 * ```
 */
export function randomError(protection: Protection, seed: number | Random): number[][] {
  validateRequest(protection);
  rejectExtraOptions(arguments, 2);
  const random = seed instanceof Random
    ? seed
    : new Random(validateInteger("seed", seed, { min: 0 }));
  return parseCodeSpec(protection).cluster.sampleError(random);
}
