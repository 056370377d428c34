/** The selection and encoding of a tiled code's check cells. */
import { range } from "../../algebra/integers.ts";
import type { BitVector } from "../../algebra/bit_vector.ts";
import { type Basis, findTrailingBasis } from "../../codec/check_cells.ts";
import type { CheckLayout } from "../../codec/scheme.ts";
import { type Cell, toCell, toLinearIndex } from "../../geometry/size.ts";
import { toggleBit, toggleBits } from "../../kernels/bits.ts";
import { UnsupportedRequestError } from "../construction.ts";
import { hasCompleteCheckTiles, hasLayout, type TilePlan } from "./plan.ts";
import { type SubcodeDecoder, TiledCode } from "./tiled_code.ts";

/** The check cells are the last complete tiles of each subcode, encoded by erasure decoding. */
function createTileLayout(code: TiledCode, { checks }: TilePlan): CheckLayout {
  const { tiles } = code;
  const checkCells = new Int32Array(code.checkBits);
  for (let c = 0, offset = 0; c < tiles.classes; c++) {
    for (const a of tiles.getLastCompleteTiles(c, checks)) {
      const cells: number[] = [];
      tiles.addCells(c * tiles.length + a, -1 >>> 32 - tiles.bits, cells);
      for (const index of cells) checkCells[offset++] = index;
    }
  }
  let decoders: Map<number, SubcodeDecoder> | undefined;
  return {
    checkCells,
    fill(bytes: Uint8Array): void {
      decoders ??= code.createDecoders(
        range(tiles.classes).map((c) => [c, tiles.getLastCompleteTiles(c, checks)]),
      );
      toggleBits(bytes, code.locate(code.computePowerSums(bytes), decoders)!);
    },
  };
}

/**
 * The last cells with independent columns, as in the codec's default, but computed per subcode. The
 * tiles of a subcode form a compact array, and subcodes of equal size share its basis.
 */
function createCellLayout(code: TiledCode, plan: TilePlan): CheckLayout {
  const [{ tiles }, { size, bits, length }, { tile, classes, checks }] = [code, code.tiles, plan];
  const subcode = new TiledCode([length * bits], { ...plan, tile: [bits], classes: [1] });
  const periods = tile.map((side, axis) => side * classes[axis]);
  /** Maps `cell` of the subcode whose first tile is at `start` to a cell of the full array. */
  const toArrayCell = (cell: Cell, start: Cell): Cell =>
    cell.map((x, s) => start[s] + Math.floor(x / tile[s]) * periods[s] + x % tile[s]);
  const cache = new Map<string, Basis>();
  const checkCells = new Int32Array(code.checkBits);
  let offset = 0;
  const bases = range(tiles.classes).map((c) => {
    const start = toCell(classes, c).map((residue, axis) => residue * tile[axis]);
    const sides = size.map((side, axis) => {
      const [extent, period] = [side - start[axis], periods[axis]];
      return Math.floor(extent / period) * tile[axis] + Math.min(tile[axis], extent % period);
    });
    const getColumn = (cell: Cell): BitVector =>
      subcode.sumColumns([tiles.color(toArrayCell(cell, start)) % (length * bits)]);
    const findBasis = (): Basis =>
      findTrailingBasis(sides, { rows: checks * bits, column: getColumn });
    const basis = cache.getOrInsertComputed(String(sides), findBasis);
    for (const c of basis.cells) checkCells[offset++] = toLinearIndex(size, toArrayCell(c, start));
    return basis;
  });
  return {
    checkCells: checkCells.subarray(0, offset),
    fill(bytes: Uint8Array): void {
      const sums = code.computePowerSums(bytes);
      let firstCheck = 0;
      bases.forEach(({ span, cells }, c) => {
        const syndrome = subcode.pack(sums.subarray(c * checks, (c + 1) * checks));
        for (const i of span.express(syndrome)!) toggleBit(bytes, checkCells[firstCheck + i]);
        firstCheck += cells.length;
      });
    },
  };
}

/** Returns the deferred layout. Throws `UnsupportedRequestError` at once if there is none. */
export function createLayoutFactory(code: TiledCode, plan: TilePlan): () => CheckLayout {
  const { size } = code.tiles;
  if (hasCompleteCheckTiles(size, plan)) return () => createTileLayout(code, plan);
  if (hasLayout(size, plan)) return () => createCellLayout(code, plan);
  throw new UnsupportedRequestError(`a subcode has fewer than ${plan.checks} complete tiles`);
}
