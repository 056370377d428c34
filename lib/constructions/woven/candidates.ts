/** Adapts `CollaborativeDecoder` to linear indices, to list candidates for an uncorrectable error. */
import { Modulus } from "../../algebra/modulus.ts";
import type { BitVector } from "../../algebra/bit_vector.ts";
import type { InterleavedCyclicCode } from "../../codes/interleaved_cyclic.ts";
import { InnerColumns } from "../../decoders/interleaved/inner_columns.ts";
import { CollaborativeDecoder } from "../../decoders/interleaved/collaborative_decoder.ts";
import type { SubcodeErrors } from "../../decoders/interleaved/collaborative_decoder.ts";
import type { Scheme } from "../../codec/scheme.ts";
import { toCell } from "../../geometry/size.ts";
import { addRange, type Range } from "../../algebra/ranges.ts";
import type { Interleaver } from "./interleaver.ts";

/** The decoder stores four bytes per inner position, and scans them all for each random error. */
const MAX_INNER_LENGTH = 2 ** 22;

/** Converts ranges of linear indices to ranges of inner positions. */
function toPositionRanges(interleaver: Interleaver, cells: readonly Range[]): Range[] {
  const [width, depth] = [interleaver.size.at(-1)!, interleaver.moduli.at(-1)!];
  const positions: Range[] = [];
  for (const [from, to] of cells) {
    // The cells of one row have consecutive positions.
    for (let index = from; index < to; index += width - index % width) {
      const x = index % width;
      const lastX = Math.min(x + to - index, width) - 1;
      const start = interleaver.getPosition(toCell(interleaver.size, index));
      addRange(positions, [start, start + Math.floor(lastX / depth) - Math.floor(x / depth) + 1]);
    }
  }
  return positions;
}

export function createCandidateSearch(
  interleaver: Interleaver,
  component: InterleavedCyclicCode,
): Scheme<BitVector>["searchCandidates"] {
  const [{ subcodeCount }, { generator, length }] = [interleaver, component.inner];
  if (length > MAX_INNER_LENGTH) return undefined;
  // Its cached columns and eliminations are shared by all searches with this code.
  let columns: InnerColumns | undefined;
  return (syndromes) => {
    columns ??= new InnerColumns(new Modulus(generator), length);
    const decoder = new CollaborativeDecoder(columns, {
      count: syndromes.length * subcodeCount,
      getSyndrome: (i) =>
        component.getSubcodeSyndrome(syndromes[Math.floor(i / subcodeCount)], i % subcodeCount),
      locate: (syndrome) => component.locateInSubcode(syndrome),
    });
    // A position outside a subcode gives the index -1, which the final check rejects.
    const toIndices = (errors: SubcodeErrors): number[][] => {
      const candidate: number[][] = syndromes.map(() => []);
      errors.forEach((positions, i) => {
        const indices = candidate[Math.floor(i / subcodeCount)];
        for (const p of positions) indices.push(interleaver.getLinearIndex(i % subcodeCount, p));
      });
      return candidate;
    };
    return {
      hasSlack: decoder.hasSlack,
      solveWithin(cells): number[][] | undefined {
        const errors = decoder.solveWithin(toPositionRanges(interleaver, cells));
        return errors && toIndices(errors);
      },
      listCandidates: (erased) =>
        decoder.listCandidates(toPositionRanges(interleaver, erased)).map(toIndices),
    };
  };
}
