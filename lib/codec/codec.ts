/** The interface of every code, and its result types. */
import type { BitGrid } from "../geometry/bit_grid.ts";
import type { ClusterSpec } from "../error_models/cluster.ts";
import type { Cell, Size } from "../geometry/size.ts";
import { throwTypeError } from "../validation/arguments.ts";
import type { DecodeStep, Part, TilePromise } from "./scheme.ts";

/** The result of `repair`: the error positions, unless no correctable error has the syndrome. */
export type RepairResult =
  | { status: "clean" | "corrected"; errors: number[][] }
  | { status: "uncorrectable" };

/** The result of `decode`. A failure has no `data`, so that it cannot be overlooked. */
export type DecodeResult =
  | { status: "clean" | "corrected"; data: Uint8Array; errors: number[][] }
  | { status: "uncorrectable" };

/** The result of `decodeBits`: as `DecodeResult`, with one element for each data bit. */
export type DecodeBitsResult =
  | { status: "clean" | "corrected"; bits: Uint8Array; errors: number[][] }
  | { status: "uncorrectable" };

/**
 * Side information for the decoder.
 *
 * @example
 * ```ts
 * import { assert, assertEquals } from "@std/assert";
 * import { designCode } from "@burstcodes/core";
 *
 * const code = designCode({ size: [64, 64], cluster: "box:2x2" });
 * const grid = code.encode(Uint8Array.of(42)).flipAll([[0, 3], [50, 9]]);
 * const result = code.decode(grid, { erased: [[0, 2], [0, 3], [50, 9], [51, 10]] });
 * assert(result.status === "corrected");
 * assertEquals([result.data[0], result.errors], [42, [[0, 3], [50, 9]]]);
 * ```
 */
export interface DecodeOptions {
  /**
   * The cells whose bits are unknown, as a list or a mask. They are recovered if exactly
   * one codeword agrees with all other cells, which is certain for any two clusters of a box, a Lee
   * sphere or a shape without `maxWeight`. Only `tiled` also corrects errors in other cells. Each
   * erased cell reduces the redundancy available to detect such errors by one check bit.
   */
  readonly erased?: Iterable<Cell> | BitGrid;
}

/** The encoder and the decoder of a proved code. `Code` adds the description. */
export interface Codec {
  /** The extent of the array along each axis. */
  readonly size: Size;
  /** The shape that contains the positions of a correctable error. */
  readonly cluster: ClusterSpec;
  /** The maximum weight of a correctable error, if less than the cluster's volume. */
  readonly maxWeight?: number;
  /** A cluster whose errors are guaranteed to be corrected or reported as `"uncorrectable"`. */
  readonly detect?: ClusterSpec;
  /** For a `tiled` code: its full correctable error set, which includes the cluster. */
  readonly tiles?: TilePromise;
  /** The number of check cells: the rank of the parity-check matrix. */
  readonly checkBits: number;
  /** The number of data cells. */
  readonly dataBits: number;
  /** `dataBits` divided by 8, rounded down. */
  readonly dataBytes: number;
  /** The cells that hold check bits, in row-major order. Data fills the others in the same order. */
  readonly checkCells: readonly Cell[];
  /** The colorings, each with its component. */
  readonly parts: readonly Part[];
  /** The length of a syndrome: `checkBits`, or more if some checks are linearly dependent. */
  readonly syndromeBits: number;

  /** Encodes up to `dataBytes` bytes, padded with zeros, into a new grid or over `into`. */
  encode(data: Uint8Array, into?: BitGrid): BitGrid;
  /** Encodes up to `dataBits` bits, each 0 or 1, padded with zeros. */
  encodeBits(bits: ArrayLike<number>): BitGrid;
  /** Recovers the `dataBytes` bytes of `grid` without modifying it. */
  decode(grid: BitGrid): DecodeResult;
  /** `decode` with erasures. */
  decode(grid: BitGrid, options?: DecodeOptions): DecodeResult;
  /** Recovers the `dataBits` bits of `grid` without modifying it. */
  decodeBits(grid: BitGrid): DecodeBitsResult;
  /** `decodeBits` with erasures. */
  decodeBits(grid: BitGrid, options?: DecodeOptions): DecodeBitsResult;
  /** Corrects `grid` in place without allocating a page. An uncorrectable grid is not modified. */
  repair(grid: BitGrid): RepairResult;
  /** `repair` with erasures. */
  repair(grid: BitGrid, options?: DecodeOptions): RepairResult;
  /** Copies the data bytes out of a grid without checking it, into a new array or over `into`. */
  extract(grid: BitGrid, into?: Uint8Array): Uint8Array;
  /** The syndrome of a grid: `0n` for a codeword. */
  syndrome(grid: BitGrid): bigint;
  /** The column of a cell in the parity-check matrix: the syndrome of that cell alone. */
  column(cell: Cell): bigint;
  /** The unique correctable error with `syndrome`, in row-major order, if there is one. */
  locate(syndrome: bigint): number[][] | undefined;
  /** `locate` with erasures: the cells to flip, if the solution is unique. */
  locate(syndrome: bigint, options?: DecodeOptions): number[][] | undefined;
  /** The decoder's trace for `grid`. */
  explain(grid: BitGrid): DecodeStep[];
  /** `explain` with erasures. */
  explain(grid: BitGrid, options?: DecodeOptions): DecodeStep[];
  /** A one-line summary. */
  toString(): string;
}

/** The key under which a code holds its decoder and its layout. */
export const INTERNALS: unique symbol = Symbol("internals");

export function validateCode(code: Codec): void {
  if (INTERNALS in Object(code)) return;
  throwTypeError("code", "a Code from designCode or loadCode", code);
}
