/** Candidate error patterns for an uncorrectable page. The block's CRC-32 selects one. */
import { product } from "../algebra/integers.ts";
import type { Code } from "../design/code.ts";
import { getDecoder } from "../codec/index_decoder.ts";
import { type CellSet, toIndices } from "../codec/linear_indices.ts";
import type { CandidateSearch } from "../codec/scheme.ts";
import { BitGrid } from "../geometry/bit_grid.ts";
import { mergeRanges, type Range, sumRangeLengths } from "../algebra/ranges.ts";
import { SECTOR_BYTES } from "../io/sectors.ts";
import { BURSTS_PER_PAGE, getMaxBurstBytes } from "./magic.ts";

/** A shorter run of zeros is not treated as an erasure: a block header alone can have twelve. */
const MIN_ZERO_BYTES = 16;
/** The number of longest zero runs that are tried in pairs, at one elimination per pair. */
const MAX_PAIRED_RUNS = 6;

function findZeroRuns(bytes: Uint8Array): Range[] {
  const runs: Range[] = [];
  for (let offset = MIN_ZERO_BYTES - 1; offset < bytes.length; offset += MIN_ZERO_BYTES) {
    if (bytes[offset] !== 0) continue;
    let from = offset;
    while (from > 0 && bytes[from - 1] === 0) from--;
    while (offset < bytes.length && bytes[offset] === 0) offset++;
    if (offset - from >= MIN_ZERO_BYTES) runs.push([from, offset]);
  }
  return runs;
}

function getLength([from, to]: Range): number {
  return to - from;
}

export class PageListDecoder {
  readonly #code: Code;

  constructor(code: Code) {
    this.#code = code;
  }

  /**
   * Errors that make `page` a codeword, as linear indices, the most probable first. `unreadable`
   * bytes are erasures. Zero runs are possible erasures, since recovery tools write those.
   */
  *listCandidates(page: BitGrid, unreadable: readonly Range[]): Generator<Iterable<number>, void> {
    const code = this.#code;
    const syndrome = code.syndrome(page);
    const zeroRuns = findZeroRuns(page.bytes);
    // A run too long for erasure decoding is treated as data, such as a last page's padding.
    const erasableRuns = zeroRuns.filter((run) => 8 * getLength(run) <= code.checkBits);
    const sectorRuns = erasableRuns.filter((run) => getLength(run) >= SECTOR_BYTES);
    const erasures = [[], sectorRuns, erasableRuns].map((runs) => mergeRanges(unreadable, runs))
      .filter((erasure, i, all) => i === 0 || String(erasure) !== String(all[i - 1]));

    for (const erasure of erasures) {
      const error = this.#decodeErasure(erasure, syndrome);
      if (error) yield error;
    }
    const search = getDecoder(code).searchCandidates([syndrome]);
    if (!search) return;
    for (const erasure of erasures.slice(0, 2)) {
      for (const [error] of search.listCandidates(this.#toCellRanges(erasure))) yield error;
    }
    if (!search.hasSlack) return;
    // The data may contain too many zero runs to erase them all.
    const longestRuns = sectorRuns.toSorted((a, b) => getLength(b) - getLength(a))
      .slice(0, MAX_PAIRED_RUNS);
    yield* this.#solvePairs(search, this.#listAlignedBlocks(zeroRuns), unreadable);
    yield* this.#solvePairs(search, longestRuns, unreadable);
  }

  /** The error within the byte ranges `erasure` that has `syndrome`, if erasure decoding finds it. */
  #decodeErasure(erasure: readonly Range[], syndrome: bigint): CellSet | undefined {
    const code = this.#code;
    const byteCount = sumRangeLengths(erasure);
    if (byteCount === 0 || 8 * byteCount > code.checkBits) return undefined;
    const erased = new BitGrid(code.size);
    for (const [from, to] of erasure) erased.bytes.fill(0xff, from, to);
    const decoder = getDecoder(code);
    return decoder.createLocator({ erased })(decoder.importSyndrome(syndrome));
  }

  /** The aligned blocks of `getMaxBurstBytes` bytes in `runs`. Any two are decodable as erasures. */
  #listAlignedBlocks(runs: readonly Range[]): Range[] {
    const blockBytes = getMaxBurstBytes(this.#code);
    const blocks: Range[] = [];
    for (const [from, to] of blockBytes > 0 ? runs : []) {
      for (let i = Math.ceil(from / blockBytes); (i + 1) * blockBytes <= to; i++) {
        if (blocks.length < BURSTS_PER_PAGE) blocks.push([i * blockBytes, (i + 1) * blockBytes]);
      }
    }
    return blocks;
  }

  /** The errors within the union of `erased` and any two of `ranges`. */
  #solvePairs(search: CandidateSearch, ranges: Range[], erased: readonly Range[]): CellSet[] {
    const cellRanges = ranges.map((range) => this.#toCellRanges([range]));
    const erasedCells = this.#toCellRanges(erased);
    const errors = new Map<string, CellSet>();
    for (const [i, first] of cellRanges.entries()) {
      for (const second of cellRanges.slice(i)) {
        const [error] = search.solveWithin(mergeRanges(erasedCells, first, second)) ?? [];
        // An error within one range is found again with every other range.
        if (error) errors.set(String(toIndices(error)), error);
      }
    }
    // There are several solutions only if few subcodes have errors, or all have the same errors.
    // The one of lowest weight is then the most probable.
    return [...errors.values()].sort((a, b) => a.length - b.length);
  }

  #toCellRanges(ranges: readonly Range[]): Range[] {
    const cellCount = product(this.#code.size);
    return ranges.map(([from, to]) => [8 * from, Math.min(8 * to, cellCount)]);
  }
}
