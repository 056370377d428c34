/** The outcome of an error in one codeword. */
import { INTERNALS } from "../codec/codec.ts";
import { createExportedLocator } from "../codec/miscorrection.ts";
import type { Code } from "../design/code.ts";
import { parseCodeSpec } from "../error_models/code_spec.ts";
import { type Cell, parseSize, type Size, toCell } from "../geometry/size.ts";
import { throwRangeError, throwTypeError } from "../validation/arguments.ts";

/** `"detected"` is reported as uncorrectable. `"silent"` leaves incorrect data, unreported. */
export type Outcome = "corrected" | "detected" | "silent";

/**
 * A decoder that can be evaluated in place of a `Code`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { type CodewordDecoder, evaluateCode } from "@burstcodes/core/reliability";
 *
 * const parity: CodewordDecoder = {
 *   size: [9],
 *   classifyError: (error) => error.length % 2 === 1 ? "detected" : "silent",
 * };
 * assertEquals(evaluateCode(parity, { events: [[[0, 3], [0, 4]]] }).silent, 1);
 * ```
 */
export interface CodewordDecoder {
  /** The extent of a codeword: `[columns]` or `[rows, columns]`. */
  readonly size: Size;
  /**
   * The outcome of `error`: one or more distinct cells of a codeword in row-major order, each with
   * a coordinate for each axis of `size`. It must depend on `error` alone, since it is cached.
   */
  classifyError(error: readonly Cell[]): Outcome;
}

/** Classifies an error given as ascending linear indices. */
export type Classifier = (indices: readonly number[]) => Outcome;

export const OUTCOMES: readonly Outcome[] = ["corrected", "detected", "silent"];
const MAX_CACHED_ERRORS = 2 ** 18;
/** Up to this weight, testing membership in any cluster is faster than decoding. */
const MAX_TESTED_WEIGHT = 4;

function createExportedDecoder(code: Code): CodewordDecoder {
  const locate = createExportedLocator(code);
  const { cluster } = parseCodeSpec(code);
  return {
    size: code.size,
    classifyError(error): Outcome {
      // The code is proved to correct the errors of its cluster.
      if (error.length <= MAX_TESTED_WEIGHT && cluster.allows(error)) return "corrected";
      const syndrome = error.reduce((sum, cell) => sum ^ code.column(cell), 0n);
      const located = syndrome === 0n ? [] : locate(syndrome);
      if (!located) return "detected";
      return String(located) === String(error) ? "corrected" : "silent";
    },
  };
}

/** Validates `code`, and returns its decoder with a cache of outcomes. */
export function createClassifier(code: Code | CodewordDecoder): Classifier {
  const decoder = INTERNALS in Object(code)
    ? createExportedDecoder(code as Code)
    : code as CodewordDecoder;
  if (typeof decoder?.classifyError !== "function" || !Array.isArray(decoder.size)) {
    throwTypeError("code", "a Code, or an object with size and classifyError", code);
  }
  const size = parseSize(decoder.size);
  if (size.length > 2) throwRangeError("code.size", "of one or two dimensions", size);
  const cache = new Map<number | string, Outcome>();
  const classifyIndices: Classifier = (indices) => {
    const outcome = decoder.classifyError(indices.map((index) => toCell(size, index)));
    if (OUTCOMES.includes(outcome)) return outcome;
    throwTypeError("the result of code.classifyError", `one of ${OUTCOMES.join(", ")}`, outcome);
  };
  return (indices) => {
    if (indices.length === 0) return "corrected";
    if (cache.size === MAX_CACHED_ERRORS) cache.clear();
    const key = indices.length === 1 ? indices[0] : indices.join();
    return cache.getOrInsertComputed(key, () => classifyIndices(indices));
  };
}
