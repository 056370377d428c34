/**
 * Section III's layout and decoder. The first axis has a correcting component, with its check bits
 * in a corner, and every other axis has a locator. A locator cannot correct its own check bits, so
 * they are spread one per 2 b_1 - 1 rows, and a parity bit in the last cell covers them.
 */
import type { Element } from "../../../algebra/field.ts";
import { product, range, sum } from "../../../algebra/integers.ts";
import type { Locator } from "../../../component/component.ts";
import type { FieldBurstCode } from "../../../codes/field_burst.ts";
import { createFixedLayout } from "../../../codec/check_cells.ts";
import { ColoredCheck, overrideColumns } from "../../../codec/colored_check.ts";
import { toLinearIndices } from "../../../codec/linear_indices.ts";
import type { Scheme } from "../../../codec/scheme.ts";
import { type Cell, isInside, toCell } from "../../../geometry/size.ts";
import { createColorDecoder, createPairedMatcher, verifyComponents } from "../color_decoder.ts";
import { UnsupportedRequestError } from "../../construction.ts";
import { createSymbolParts, listCornerCells } from "../section_2_bbzs/symbol_parts.ts";
import type { BoxSpec } from "../section_2_bbzs/symbol_parts.ts";

/**
 * The cells for `count` check bits of the locator of `axis`, after `offset` of earlier locators.
 * Check bit t is in row t·(2 b_1 - 1), so b_1 consecutive ones cover each row residue modulo b_1
 * once. They share their other coordinates, which then advance to the next cell of the box.
 */
export function listSpreadCells(
  { box }: BoxSpec,
  { axis, offset, count }: { axis: number; offset: number; count: number },
): Cell[] {
  const crossSection = box.with(0, 1).with(axis, 1);
  return range(count).map((t) => {
    const groupIndex = Math.floor(t / box[0]);
    return toCell(crossSection, groupIndex % product(crossSection))
      .with(axis, Math.floor(groupIndex / product(crossSection)))
      .with(0, (offset + t) * (2 * box[0] - 1));
  });
}

/** Throws unless the array has enough rows for `checkCount` spread bits and their parity bit. */
export function requireRows({ size, box }: BoxSpec, checkCount: number): void {
  const minRowCount = (2 * box[0] - 1) * checkCount + 1;
  if (size[0] >= minRowCount) return;
  throw new UnsupportedRequestError(
    `the row count must be at least ${minRowCount} for ${checkCount} locator check bits, one per ` +
      `${2 * box[0] - 1} rows, and their parity bit (got ${size[0]})`,
  );
}

export function createSpreadScheme(
  spec: BoxSpec,
  corrector: FieldBurstCode<Element>,
  locators: readonly Locator[],
): Scheme {
  const { size, box } = spec;
  const bitCounts = locators.map(({ checkBits }) => checkBits);
  requireRows(spec, sum(bitCounts));
  const cornerCells = listCornerCells(spec, 0, corrector.checkSymbols);
  const spreadCells = bitCounts.map((count, i) =>
    listSpreadCells(spec, { axis: i + 1, offset: sum(bitCounts.slice(0, i)), count })
  );
  if (locators.length > 0) spreadCells.push([size.map((side) => side - 1)]);
  const checkCells = [...cornerCells, ...spreadCells.flat()];
  const hasOverlap = new Set(checkCells.map(String)).size < checkCells.length;
  if (hasOverlap || !checkCells.every((cell) => isInside(size, cell))) {
    throw new UnsupportedRequestError("the array is too narrow for the locators' check bits");
  }

  const components = [corrector, ...locators];
  const parts = createSymbolParts(spec, components);
  const base = new ColoredCheck(parts);
  const parity = 1n << BigInt(base.rows);
  // A spread bit affects only its locator and the parity check; the parity bit affects only the latter.
  const columns = spreadCells.flatMap((cells, i) =>
    cells.map((c): [Cell, bigint] => [c, parity | base.getPartialColumn(c, (s) => s === i + 1)])
  );
  const decodeColors = createColorDecoder(parts);
  const matchColors = createPairedMatcher(parts.map(({ coloring }) => coloring));

  /** The only spread bit that can share a box with the rows that the first component locates. */
  const findSpreadBit = (syndrome: bigint): [Cell, bigint] | undefined => {
    const colors = corrector.locate(base.split(syndrome)[0]);
    const rows = colors?.map((k) => Math.floor(k / corrector.field.degree));
    if (!rows?.length) return columns.find(([, column]) => column === syndrome);
    return columns.find(([[row]]) => row > rows.at(-1)! - box[0] && row < rows[0] + box[0]);
  };

  const rows = base.rows + Number(locators.length > 0);
  const check = overrideColumns(base, { size, rows, columns });
  return {
    parts,
    check,
    createLayout: () => createFixedLayout(size, check, checkCells),
    prove: () => verifyComponents(components),
    locate(syndrome, onStep) {
      const errorCells: Cell[] = [];
      if (syndrome & parity) {
        const spreadBit = findSpreadBit(syndrome);
        if (!spreadBit) return undefined;
        errorCells.push(spreadBit[0]);
        onStep?.({ label: "the parity check identifies this spread bit", cells: [spreadBit[0]] });
        if ((syndrome ^= spreadBit[1]) === 0n) return toLinearIndices(size, errorCells);
      }
      const colors = decodeColors(base.split(syndrome), onStep);
      return toLinearIndices(size, colors && matchColors(colors)?.concat(errorCells));
    },
  };
}
