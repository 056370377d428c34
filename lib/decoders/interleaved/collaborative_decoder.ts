/**
 * Candidate errors beyond the guarantee of an interleaved cyclic code. A line is one inner position
 * in all subcodes.
 *
 * Each subcode's syndrome is a sum of the columns of the erroneous lines. With many subcodes these
 * sums usually span the same space as the columns, so a line is erroneous if its column lies in the
 * span of the syndromes (the Metzner-Kapturowski method). Those lines are then decoded as erasures.
 * Every candidate matches the syndromes, but only a checksum can confirm it.
 */
import { range, sortAscending } from "../../algebra/integers.ts";
import { Span } from "../../algebra/span.ts";
import { type BitVector, getHighestSetBit, xorInto } from "../../algebra/bit_vector.ts";
import { iterateRanges, type Range, sumRangeLengths } from "../../algebra/ranges.ts";
import type { InnerColumns } from "./inner_columns.ts";

/** Subcodes with the same erroneous lines: those of one page, or of all planes of an image. */
export interface SubcodeSyndromes {
  readonly count: number;
  /** Called lazily, since the first few subcodes reveal an undecodable error. */
  getSyndrome(index: number): BitVector;
  locate(syndrome: BitVector): number[] | undefined;
}

/** The error positions of each subcode. */
export type SubcodeErrors = number[][];

/** With s unused check bits, one column in 2^s lies in a span by chance. */
const MIN_SLACK_BITS = 4;
/** Up to this length, a 32-bit hash distinguishes most pairs of columns. */
const MAX_LENGTH_FOR_PAIRS = 2 ** 16;
/** Independent decoding stops after this many consecutive uncorrectable subcodes. */
const MAX_FAILED_SUBCODES = 3;

/** For each of the ascending `lines`, the length of the consecutive run that contains it. */
function getRunLengths(lines: readonly number[]): number[] {
  const lengths = lines.map(() => 0);
  for (let index = 0, end = 1; index < lines.length; index = end++) {
    while (lines[end] === lines[end - 1] + 1) end++;
    lengths.fill(end - index, index, end);
  }
  return lengths;
}

/** `getRunLengths` for runs of 2^k lines that start at a multiple of 2^k, as sectors do. */
function getAlignedLengths(lines: readonly number[]): number[] {
  return lines.map((p, i) => {
    for (let size = 2;; size *= 2) {
      const [index, start] = [i - p % size, p - p % size];
      if (lines[index] !== start || lines[index + size - 1] !== start + size - 1) return size / 2;
    }
  });
}

export class CollaborativeDecoder {
  readonly #inner: InnerColumns;
  readonly #subcodes: SubcodeSyndromes;
  readonly #syndromes: BitVector[] = [];
  readonly #basis: BitVector[] = [];
  #commonLines?: number[];

  constructor(inner: InnerColumns, subcodes: SubcodeSyndromes) {
    this.#inner = inner;
    this.#subcodes = subcodes;
    const span = new Span(inner.rows);
    for (let i = 0; i < subcodes.count && span.rank < inner.rows; i++) {
      if (span.add(this.#getSyndrome(i))) this.#basis.push(this.#getSyndrome(i));
    }
  }

  /** Whether the syndromes have less than full rank, which `solveWithin` requires. */
  get hasSlack(): boolean {
    return this.#basis.length < this.#inner.rows;
  }

  /** The error within `lines`, if they are fewer than the check bits and span the syndromes. */
  solveWithin(lines: readonly Range[]): SubcodeErrors | undefined {
    const lineCount = sumRangeLengths(lines);
    if (lineCount < this.#basis.length || lineCount >= this.#inner.rows) return undefined;
    if (!this.#inner.isInSpan(lines, this.#basis)) return undefined;
    const { span, selected } = this.#selectIndependent([...iterateRanges(lines)]);
    return range(this.#subcodes.count)
      .map((i) => span.express(this.#getSyndrome(i))!.map((k) => selected[k]));
  }

  /** At most three candidates, most likely first. The lines in `ranges` are known to be erroneous. */
  *listCandidates(ranges: readonly Range[]): Generator<SubcodeErrors, void> {
    const knownLines = [...iterateRanges(ranges)];
    if (knownLines.length > this.#inner.rows - MIN_SLACK_BITS) return;
    const seen = new Set<string>();
    for (const lines of this.#listCandidateLines(knownLines)) {
      const { span, selected } = this.#selectIndependent([...knownLines, ...lines]);
      const key = String(sortAscending(selected));
      if (seen.has(key)) continue;
      seen.add(key);
      const errors = this.#solveSubcodes(span, selected);
      if (errors) yield errors;
    }
  }

  /** Lists of candidate lines, each in descending order of likelihood. */
  *#listCandidateLines(knownLines: readonly number[]): Generator<number[], void> {
    const inner = this.#inner;
    const knownColumns = knownLines.map((p) => inner.getColumn(p));
    const span = Span.from([...this.#basis, ...knownColumns], inner.rows);
    if (span.rank <= inner.rows - MIN_SLACK_BITS) {
      const lines: number[] = [];
      inner.createHashModulo(span).columnHashes.forEach((hash, p) => hash === 0 && lines.push(p));
      // Some columns lie in the span by chance, or as sums of erroneous ones. Those are mostly
      // isolated, whereas errors occur in runs.
      for (const lengths of [getRunLengths(lines), getAlignedLengths(lines)]) {
        const order = [...lines.keys()].sort((a, b) => lengths[b] - lengths[a]);
        yield order.slice(0, 2 * inner.rows).map((i) => lines[i]);
      }
    }
    // Few subcodes, or subcodes with equal errors, have too low a rank. Some may decode separately.
    yield this.hasSlack ? this.#commonLines ??= this.#findCommonLines() : [];
  }

  /** The lines that occur in the correctable errors of at least two subcodes. */
  #findCommonLines(): number[] {
    const frequencies = new Map<number, number>();
    let failureCount = 0;
    for (let i = 0; i < this.#subcodes.count && failureCount < MAX_FAILED_SUBCODES; i++) {
      if (getHighestSetBit(this.#getSyndrome(i)) < 0) continue;
      const positions = this.#subcodes.locate(this.#getSyndrome(i));
      failureCount = positions ? 0 : failureCount + 1;
      for (const p of positions ?? []) frequencies.set(p, (frequencies.get(p) ?? 0) + 1);
    }
    // Omitting the lines of only one subcode keeps the rank low.
    const commonLines = [...frequencies.keys()].filter((p) => frequencies.get(p)! > 1);
    return commonLines.length <= this.#inner.rows - MIN_SLACK_BITS ? commonLines : [];
  }

  /** Selects each line whose column is independent of the preceding ones. */
  #selectIndependent(lines: readonly number[]): { span: Span; selected: number[] } {
    const span = new Span(this.#inner.rows);
    return { span, selected: lines.filter((p) => span.add(this.#inner.getColumn(p))) };
  }

  /** Solves each subcode with the `selected` lines, whose span is `span`, and up to two more. */
  #solveSubcodes(span: Span, selected: readonly number[]): SubcodeErrors | undefined {
    const inner = this.#inner;
    if (span.rank > inner.rows - MIN_SLACK_BITS) return undefined;
    let findExtraLines: LineLookup | undefined;
    const errors: SubcodeErrors = [];
    for (let i = 0; i < this.#subcodes.count; i++) {
      const syndrome = this.#getSyndrome(i);
      let positions = span.express(syndrome)?.map((k) => selected[k]);
      const candidates = positions ? [] : (findExtraLines ??= createLookup(span, inner))(syndrome);
      for (const extraLines of candidates) {
        const residual = syndrome.slice();
        for (const p of extraLines) xorInto(residual, inner.getColumn(p));
        positions = span.express(residual)?.map((k) => selected[k]).concat(extraLines);
        if (positions) break;
      }
      if (!positions) return undefined;
      errors.push(positions);
    }
    return errors;
  }

  #getSyndrome(index: number): BitVector {
    return this.#syndromes[index] ??= this.#subcodes.getSyndrome(index);
  }
}

/** Yields single positions, and then pairs, whose columns have the hash of `syndrome`. */
type LineLookup = (syndrome: BitVector) => Iterable<number[]>;

/** Each kind is yielded only if `span` leaves enough bits to make a false match unlikely. */
function createLookup(span: Span, inner: InnerColumns): LineLookup {
  const { columnHashes, hashVector } = inner.createHashModulo(span);
  const maxExtraCount = (inner.rows - span.rank - MIN_SLACK_BITS) / Math.log2(inner.length);
  let positions: Map<number, number> | undefined;
  return function* (syndrome) {
    if (maxExtraCount < 1) return;
    const hash = hashVector(syndrome);
    for (let p = -1; (p = columnHashes.indexOf(hash, p + 1)) >= 0;) yield [p];
    if (maxExtraCount < 2 || inner.length > MAX_LENGTH_FOR_PAIRS) return;
    positions ??= columnHashes.reduce((map, h, p) => map.set(h, p), new Map<number, number>());
    for (let p = 0; p < inner.length; p++) {
      const q = positions.get(hash ^ columnHashes[p]);
      if (q !== undefined && q !== p) yield [p, q];
    }
  };
}
