import type { Cell } from "../geometry/size.ts";
import { validateOptions } from "../validation/arguments.ts";

/**
 * Thrown for a well-formed description whose code fails its proof.
 *
 * @example
 * ```ts
 * import { assertThrows } from "@std/assert";
 * import { designCode, loadCode, UnprovedCodeError } from "@burstcodes/core";
 *
 * const saved = designCode({ size: [64, 64], cluster: "box:2x2" }).toJSON();
 * assertThrows(() => loadCode({ ...saved, cluster: "box:3x3" }), UnprovedCodeError);
 * ```
 */
export class UnprovedCodeError extends Error {
  /** Always `"UnprovedCodeError"`. */
  override readonly name = "UnprovedCodeError";

  /** Why the proof fails, as a clause. */
  readonly reason: string;

  /** From `adoptCode`: two different errors, as cells, with one syndrome. One may be empty. */
  readonly collision?: readonly [Cell[], Cell[]];

  /** The default `options.message` refers to a stored description. */
  constructor(
    reason: string,
    options: ErrorOptions & { collision?: readonly [Cell[], Cell[]]; message?: string } = {},
  ) {
    validateOptions(options, ["cause", "collision", "message"]);
    const hint = "restore the description or design a new code";
    super(options.message ?? `the described code fails its proof: ${reason}; ${hint}`, options);
    this.collision = options.collision;
    this.reason = reason;
  }
}
