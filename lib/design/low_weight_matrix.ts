/** Memory words, where the weight of the parity-check matrix matters as well as the check bits. */
import { product, sum } from "../algebra/integers.ts";
import { Span } from "../algebra/span.ts";
import { toSystematic } from "../search/columns/task.ts";
import { designTabled } from "../constructions/tabled.ts";
import { UnsupportedRequestError } from "../constructions/construction.ts";
import { cellsOf } from "../geometry/size.ts";
import {
  MAX_COLUMN_BITS,
  MAX_TABLED_CELLS,
  MAX_TABLED_ERRORS,
} from "../validation/stored_limits.ts";
import { type Candidate, type DesignRequest, type DesignResult, tryDesign } from "./candidate.ts";

/** The limits of an implicit memory word: 128 data bits fit, and annealing is still fast. */
const [MAX_WORD_CELLS, MAX_WORD_ERRORS] = [160, 1024];

/** Whether a `tabled` code is preferred among codes with equal check bit counts. */
export function prefersLowWeightMatrix(request: DesignRequest, errorCount: bigint): boolean {
  const { size, minimize, detect, wordBits } = request;
  if (minimize) return true;
  const [maxCells, maxErrors] = detect || wordBits
    ? [MAX_TABLED_CELLS, MAX_TABLED_ERRORS]
    : [MAX_WORD_CELLS, MAX_WORD_ERRORS];
  return product(size) <= maxCells && errorCount <= maxErrors;
}

/**
 * A `tabled` code that starts from the columns of a baseline code, and so has no more check bits.
 * `buildBaseline` is called only if the array is small enough for a table.
 */
export function createLowWeightCandidate(
  request: DesignRequest,
  { estimate, buildBaseline }: { estimate: number; buildBaseline(): DesignResult | undefined },
): Candidate {
  const build = (): DesignResult => {
    const baseline = product(request.size) <= MAX_TABLED_CELLS ? buildBaseline() : undefined;
    const isBuilt = baseline && !(baseline instanceof UnsupportedRequestError);
    if (!isBuilt || baseline.checkBits > MAX_COLUMN_BITS) return tryDesign("tabled", request);
    // The syndromes may be too long for integers, so columns are expressed in a basis of their span.
    const span = new Span(baseline.syndromeBits);
    const { columns } = toSystematic(Array.from(cellsOf(baseline.size), (cell) => {
      const column = baseline.column(cell);
      span.add(column);
      return sum(span.express(column)!.map((index) => 1 << index));
    }));
    return tryDesign("tabled", request, () => designTabled(request, columns));
  };
  return { construction: "tabled", estimate, build };
}
