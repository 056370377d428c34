/** Section VIII: a cell's column is the concatenation of its colors' columns in the components. */
import { gcd, lcm } from "../algebra/integers.ts";
import type { Component } from "../component/component.ts";
import type { FormulaColoring } from "../colorings/coloring.ts";
import { type Cell, type Size, toLinearIndex } from "../geometry/size.ts";
import { readBit } from "../kernels/bits.ts";
import { createProjector, type Projector } from "./projection.ts";
import type { ParityCheck } from "./scheme.ts";

export interface FormulaPart {
  readonly coloring: FormulaColoring;
  readonly component: Component;
}

/** Columns this long are cached: they are costly, and the check cell scan repeats each color. */
const MIN_CACHED_COLUMN_BITS = 128;
const MAX_CACHE_BITS = 1 << 25;

function createCachedSum(component: Component): (colors: readonly number[]) => bigint {
  const cache = new Map<number, bigint>();
  return (colors) => {
    if (colors.length !== 1 || component.checkBits < MIN_CACHED_COLUMN_BITS) {
      return component.syndromeAt(colors);
    }
    if (cache.size * component.checkBits >= MAX_CACHE_BITS) cache.clear();
    if (!cache.has(colors[0])) cache.set(colors[0], component.syndromeAt(colors));
    return cache.get(colors[0])!;
  };
}

/** The first part takes the lowest bits of a syndrome. */
export class ColoredCheck implements ParityCheck {
  readonly rows: number = 0;
  readonly periods: readonly number[];
  readonly #parts: readonly FormulaPart[];
  readonly #shifts: bigint[] = [];
  readonly #sumFunctions: readonly ((colors: readonly number[]) => bigint)[];
  #projector?: Projector;

  constructor(parts: readonly FormulaPart[]) {
    this.#parts = parts;
    this.#sumFunctions = parts.map(({ component }) => createCachedSum(component));
    for (const { component } of parts) {
      this.#shifts.push(BigInt(this.rows));
      this.rows += component.checkBits;
    }
    this.periods = parts[0].coloring.size.map((_, axis) =>
      parts.reduce((commonPeriod, { coloring, component: { shiftPeriod } }) => {
        if (commonPeriod === Infinity || !shiftPeriod) return Infinity;
        const period = coloring.periods[axis] ||
          shiftPeriod / gcd(shiftPeriod, coloring.weights[axis]);
        return lcm(commonPeriod, period);
      }, 1)
    );
  }

  sum(cells: readonly Cell[]): bigint {
    return this.#concatenate(({ coloring }, s) =>
      this.#sumFunctions[s](cells.map((cell) => coloring.color(cell)))
    );
  }

  syndrome(bytes: Uint8Array): bigint {
    this.#projector ??= createProjector(this.#parts.map(({ coloring }) => coloring));
    return this.checkProjections(this.#projector(bytes));
  }

  /** The syndrome of a grid, from its packed projection under each coloring. */
  checkProjections(projections: readonly Uint8Array[]): bigint {
    return this.#concatenate(({ component }, s) => component.syndrome(projections[s]));
  }

  /** The syndromes of the components. */
  split(syndrome: bigint): bigint[] {
    return this.#parts.map(({ component }, s) =>
      BigInt.asUintN(component.checkBits, syndrome >> this.#shifts[s])
    );
  }

  /** The column of `cell` in the parts for which `isSelected` holds, with zeros for the others. */
  getPartialColumn(cell: Cell, isSelected: (part: number) => boolean): bigint {
    return this.#concatenate(({ coloring, component }, s) =>
      isSelected(s) ? component.syndromeAt([coloring.color(cell)]) : 0n
    );
  }

  #concatenate(getSyndrome: (part: FormulaPart, s: number) => bigint): bigint {
    const parts = this.#parts;
    let syndrome = getSyndrome(parts[0], 0);
    for (let s = 1; s < parts.length; s++) syndrome |= getSyndrome(parts[s], s) << this.#shifts[s];
    return syndrome;
  }
}

/** `base`, with the columns of a few cells replaced by `columns`. */
export function overrideColumns(
  base: ParityCheck,
  { size, rows, columns }: { size: Size; rows: number; columns: readonly [Cell, bigint][] },
): ParityCheck {
  const columnDeltas = new Map(
    columns.map(([cell, column]) => [toLinearIndex(size, cell), column ^ base.sum([cell])]),
  );
  return {
    rows,
    sum(cells: readonly Cell[]): bigint {
      let sum = base.sum(cells);
      for (const cell of cells) sum ^= columnDeltas.get(toLinearIndex(size, cell)) ?? 0n;
      return sum;
    },
    syndrome(bytes: Uint8Array): bigint {
      let syndrome = base.syndrome(bytes);
      for (const [index, delta] of columnDeltas) if (readBit(bytes, index)) syndrome ^= delta;
      return syndrome;
    },
  };
}
