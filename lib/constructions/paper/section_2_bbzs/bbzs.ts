/**
 * Section II, after Breitbach, Bossert, Zyablov and Sidorenko: a Reed-Solomon code down the rows
 * and another along the columns, with 4 b_1 b_2 check bits in two corners.
 */
import { type Element, getSymbolField } from "../../../algebra/field.ts";
import { mod } from "../../../algebra/integers.ts";
import type { Corrector } from "../../../component/component.ts";
import { ReedSolomonCode } from "../../../codes/reed_solomon.ts";
import type { SymbolCode } from "../../../codes/symbol_code.ts";
import { createFixedLayout } from "../../../codec/check_cells.ts";
import { ColoredCheck, overrideColumns } from "../../../codec/colored_check.ts";
import { toLinearIndices } from "../../../codec/linear_indices.ts";
import type { Scheme } from "../../../codec/scheme.ts";
import { createCellSolver } from "../../../colorings/coloring.ts";
import type { Cell } from "../../../geometry/size.ts";
import { MAX_SYMBOLS } from "../../../validation/stored_limits.ts";
import { verifyComponents } from "../color_decoder.ts";
import {
  type Construction,
  requireAtMost,
  requireTwoDimensions,
  UnsupportedRequestError,
} from "../../construction.ts";
import { readList } from "../../parameters.ts";
import {
  type BoxSpec,
  createSymbolParts,
  designSymbolGenerator,
  getBoxSpec,
  getSymbolRequirement,
  listCornerCells,
  readBurstCode,
} from "./symbol_parts.ts";

/**
 * Section II's layout and decoder. Each axis has a correcting component, which stores its check bits
 * in a separate corner and treats the other corners as zeros.
 */
function createCornerScheme(
  spec: BoxSpec,
  components: (SymbolCode<Element> & Corrector)[],
): Scheme {
  const { size, box } = spec;
  const corners = components.map((code, axis) => listCornerCells(spec, axis, code.checkSymbols));
  const minSides = components.map(({ checkSymbols }, axis) => checkSymbols + box[axis]);
  const [s, t] = [...size.keys()].filter((axis) => size[axis] < minSides[axis]);
  if (t !== undefined) {
    const sides = `${minSides[s]} along axis ${s} or of ${minSides[t]} along axis ${t}`;
    throw new UnsupportedRequestError(`its check corners overlap; they need a side of ${sides}`);
  }
  const parts = createSymbolParts(spec, components);
  const cellSolvers = parts.map(({ coloring }) => createCellSolver([coloring]));
  const baseCheck = new ColoredCheck(parts);
  const columns = corners.flatMap((cells, axis) =>
    cells.map((cell): [Cell, bigint] => [cell, baseCheck.getPartialColumn(cell, (s) => s === axis)])
  );
  const check = overrideColumns(baseCheck, { size, rows: baseCheck.rows, columns });
  return {
    parts,
    check,
    createLayout: () => createFixedLayout(size, check, corners.flat()),
    prove: () => verifyComponents(components),

    // A box contains one cell per residue class, so residues pair the components' results. Component
    // s gives coordinate s of an erroneous data cell. An erroneous check cell affects only its own
    // component, and its other coordinates follow from its residues in that corner.
    locate(syndrome, onStep) {
      const cells = new Map<string, number[]>();
      for (const [axis, partSyndrome] of baseCheck.split(syndrome).entries()) {
        const colors = components[axis].locate(partSyndrome);
        if (!colors) return undefined;
        const label = `the component finds the erroneous slices along axis ${axis}`;
        onStep?.({ label, part: axis, colors });
        for (const color of colors) {
          const cell = cellSolvers[axis]([color])!;
          const key = String(cell.map((x, j) => x % box[j]));
          const cornerCell = cell.map((x, j) => size[j] - 1 - mod(size[j] - 1 - x, box[j]));
          cells.set(key, (cells.get(key) ?? cornerCell).with(axis, cell[axis]));
        }
      }
      return toLinearIndices(size, [...cells.values()]);
    },
  };
}

export const bbzs: Construction = {
  design: () => ({}),

  build(spec) {
    const { size, box } = getBoxSpec(spec);
    requireTwoDimensions(spec);
    const components = size.map((symbols, axis) => {
      const [errors, symbolBits] = [box[axis], box[1 - axis]];
      const code = `a Reed-Solomon code over GF(2^${symbolBits})`;
      const quantity = `for ${code}, the side along axis ${axis}`;
      requireAtMost(quantity, symbols, Math.min(2 ** symbolBits + 1, MAX_SYMBOLS));
      if (symbols < 2 * errors) {
        throw new UnsupportedRequestError(
          `${quantity} must be at least ${2 * errors} (got ${symbols})`,
        );
      }
      return new ReedSolomonCode(getSymbolField(symbolBits), { symbols, errors });
    });
    return createCornerScheme({ size, box }, components);
  },
};

/** The end of Section II: BBZS with burst-correcting components, in any number of dimensions. */
export const bbzsBurst: Construction = {
  options: ["components"],

  design(request) {
    const spec = getBoxSpec(request);
    const requirements = request.size.map((_, axis) => getSymbolRequirement(spec, axis));
    return { generators: requirements.map((item) => designSymbolGenerator(item, request)) };
  },

  build(spec, parameters) {
    const boxSpec = getBoxSpec(spec);
    const generators = readList("generators", parameters.generators, boxSpec.size.length);
    const components = generators.map((generator, axis) => readBurstCode(boxSpec, axis, generator));
    return createCornerScheme(boxSpec, components);
  },
};
