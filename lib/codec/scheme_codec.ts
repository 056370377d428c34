/** The codec that every construction shares: it implements `Codec` on a proved `Scheme`. */
import { product } from "../algebra/integers.ts";
import { validateSyndrome } from "../component/component.ts";
import { BitGrid } from "../geometry/bit_grid.ts";
import type { ClusterSpec } from "../error_models/cluster.ts";
import { formatCodeSpec, type ParsedCodeSpec } from "../error_models/code_spec.ts";
import { type Cell, formatSize, isSameSize, type Size, toLinearIndex } from "../geometry/size.ts";
import { readBit, toggleBit } from "../kernels/bits.ts";
import { throwRangeError, throwTypeError } from "../validation/arguments.ts";
import { defineDisplay, formatCount } from "../display/media_bundle.ts";
import type { Progress } from "../validation/progress.ts";
import { createTrailingLayout } from "./check_cells.ts";
import {
  type Codec,
  type DecodeBitsResult,
  type DecodeOptions,
  type DecodeResult,
  INTERNALS,
  type RepairResult,
} from "./codec.ts";
import { DataCells } from "./data_cells.ts";
import { isZeroSyndrome, NO_ERROR, toBigint } from "./final_check.ts";
import { assessRisk, formatRisk } from "./miscorrection.ts";
import { type CodeInternals, IndexDecoder } from "./index_decoder.ts";
import { type CellSet, toCells, toggleCells, toIndices } from "./linear_indices.ts";
import type { CheckLayout, DecodeStep, Part, Scheme, Syndrome, TilePromise } from "./scheme.ts";

interface ProvedScheme<Description> {
  readonly spec: ParsedCodeSpec;
  readonly scheme: Scheme<Syndrome>;
  readonly description: Description;
}

type Internals<Description> = ProvedScheme<Description> & CodeInternals & { layout: CheckLayout };

/** The description is only stored and returned; the codec reads only its `construction`. */
export class SchemeCodec<Description extends { readonly construction: string }> implements Codec {
  readonly size: Size;
  readonly cluster: ClusterSpec;
  readonly maxWeight?: number;
  readonly detect?: ClusterSpec;
  declare readonly tiles?: TilePromise;
  readonly construction: Description["construction"];
  readonly checkBits: number;
  readonly dataBits: number;
  readonly dataBytes: number;
  readonly syndromeBits: number;
  declare readonly [INTERNALS]: Internals<Description>;

  constructor(provedScheme: ProvedScheme<Description>, onProgress?: (progress: Progress) => void) {
    const { spec, spec: { size, cluster }, scheme, description } = provedScheme;
    const layout = scheme.createLayout?.(onProgress) ??
      createTrailingLayout(size, scheme.check, onProgress);
    const dataCells = new DataCells(layout.checkCells.toSorted(), product(size));
    const decoder = new IndexDecoder(scheme, spec);
    const internals = { spec, scheme, layout, description, dataCells, decoder };
    Object.defineProperty(this, INTERNALS, { value: internals satisfies Internals<Description> });
    this.size = size;
    this.cluster = cluster.spec;
    this.maxWeight = cluster.maxWeight;
    this.detect = spec.detect?.spec;
    if (scheme.tiles) this.tiles = scheme.tiles;
    this.construction = description.construction;
    this.checkBits = layout.checkCells.length;
    this.dataBits = product(this.size) - this.checkBits;
    this.dataBytes = this.dataBits >> 3;
    this.syndromeBits = scheme.check.rows;
    Object.freeze(this);
  }

  get checkCells(): readonly Cell[] {
    return toCells(this.size, this[INTERNALS].layout.checkCells.toSorted());
  }

  get parts(): readonly Part[] {
    return this[INTERNALS].scheme.parts.map((part) => ({ ...part }));
  }

  encode(data: Uint8Array, into?: BitGrid): BitGrid {
    if (!(data instanceof Uint8Array)) {
      throwTypeError("data", "a Uint8Array; for bits use encodeBits", data);
    }
    if (data.length > this.dataBytes) {
      throw new RangeError(
        `data.length must be at most dataBytes = ${this.dataBytes} (got ${data.length}); ` +
          `split the data into pages, or use encodeBits to fill all ${this.dataBits} bits`,
      );
    }
    const grid = into === undefined ? new BitGrid(this.size) : validateGrid(this.size, into);
    return this.#encodeInto(grid, data, 8 * data.length);
  }

  encodeBits(bits: ArrayLike<number>): BitGrid {
    if (typeof bits?.length !== "number") throwTypeError("bits", "an array of 0s and 1s", bits);
    if (bits.length > this.dataBits) {
      throwRangeError("bits.length", `at most dataBits = ${this.dataBits}`, bits.length);
    }
    const data = new Uint8Array(Math.ceil(bits.length / 8));
    for (let i = 0; i < bits.length; i++) {
      if (bits[i] === 1) toggleBit(data, i);
      else if (bits[i] !== 0) throwRangeError(`bits[${i}]`, "0 or 1", bits[i]);
    }
    return this.#encodeInto(new BitGrid(this.size), data, bits.length);
  }

  decode(grid: BitGrid, options?: DecodeOptions): DecodeResult {
    const error = this.#locateError(grid, options);
    if (!error) return { status: "uncorrectable" };
    const data = new Uint8Array(this.dataBytes);
    this[INTERNALS].dataCells.read(grid.bytes, data, toIndices(error));
    return { status: getStatus(error), data, errors: toCells(this.size, error) };
  }

  decodeBits(grid: BitGrid, options?: DecodeOptions): DecodeBitsResult {
    const error = this.#locateError(grid, options);
    if (!error) return { status: "uncorrectable" };
    const data = new Uint8Array(Math.ceil(this.dataBits / 8));
    this[INTERNALS].dataCells.read(grid.bytes, data, toIndices(error));
    const bits = new Uint8Array(this.dataBits).map((_, i) => readBit(data, i));
    return { status: getStatus(error), bits, errors: toCells(this.size, error) };
  }

  repair(grid: BitGrid, options?: DecodeOptions): RepairResult {
    const error = this.#locateError(grid, options);
    if (!error) return { status: "uncorrectable" };
    if (error.length === 0) return { status: "clean", errors: [] };
    toggleCells(grid.bytes, error);
    return { status: "corrected", errors: toCells(this.size, error) };
  }

  extract(grid: BitGrid, into: Uint8Array = new Uint8Array(this.dataBytes)): Uint8Array {
    if (!(into instanceof Uint8Array)) throwTypeError("into", "a Uint8Array", into);
    if (into.length > this.dataBytes) {
      throwRangeError("into.length", `at most dataBytes = ${this.dataBytes}`, into.length);
    }
    this[INTERNALS].dataCells.read(validateGrid(this.size, grid).bytes, into, []);
    return into;
  }

  syndrome(grid: BitGrid): bigint {
    return toBigint(this[INTERNALS].decoder.computeSyndrome(validateGrid(this.size, grid).bytes));
  }

  column(cell: Cell): bigint {
    toLinearIndex(this.size, cell);
    return toBigint(this[INTERNALS].scheme.check.sum([cell]));
  }

  locate(syndrome: bigint, options?: DecodeOptions): number[][] | undefined {
    validateSyndrome(syndrome, this.syndromeBits);
    const { decoder } = this[INTERNALS];
    const error = decoder.createLocator(options)(decoder.importSyndrome(syndrome));
    return error && toCells(this.size, error);
  }

  explain(grid: BitGrid, options?: DecodeOptions): DecodeStep[] {
    const steps: DecodeStep[] = [];
    const error = this.#locateError(grid, options, (step) => steps.push(step));
    if (!error) return [...steps, { label: "no correctable error has this syndrome" }];
    const label = error.length ? "the error passes the final check" : "the syndrome is zero";
    return [...steps, { label, cells: toCells(this.size, error) }];
  }

  toJSON(): Description {
    return JSON.parse(JSON.stringify(this[INTERNALS].description));
  }

  toString(): string {
    const tileText = this.tiles ? `; it corrects ${formatTiles(this.tiles)}` : "";
    const counts = [
      formatCount(this.checkBits, "check bit"),
      formatCount(this.dataBits, "data bit"),
    ];
    const spec = formatCodeSpec(this[INTERNALS].spec);
    return `${this.construction} code for ${spec}: ${counts.join(", ")}${tileText}`;
  }

  #encodeInto(grid: BitGrid, data: Uint8Array, bitCount: number): BitGrid {
    const { dataCells, layout } = this[INTERNALS];
    dataCells.write(data, bitCount, grid.bytes);
    layout.fill(grid.bytes);
    return grid;
  }

  #locateError(
    grid: BitGrid,
    options?: DecodeOptions,
    onStep?: (step: DecodeStep) => void,
  ): CellSet | undefined {
    const { bytes } = validateGrid(this.size, grid);
    const { decoder } = this[INTERNALS];
    // Eliminating erased columns calls kernels, so it must precede the syndrome.
    const locate = decoder.createLocator(options);
    const syndrome = decoder.computeSyndrome(bytes);
    // Most grids are clean, and for a memory word each further call is measurably slower.
    return !options && isZeroSyndrome(syndrome) ? NO_ERROR : locate(syndrome, onStep);
  }
}

/** As in `any 89 tiles of 4x4`, or `2 tiles of 3x5 in each of 4 classes`. */
export function formatTiles({ sides, classes, count }: TilePromise): string {
  const tileText = `${formatCount(count, "tile")} of ${formatSize(sides)}`;
  return product(classes) > 1
    ? `${tileText} in each of ${product(classes)} classes`
    : `any ${tileText}`;
}

function validateGrid(size: Size, grid: BitGrid): BitGrid {
  if (!(grid instanceof BitGrid)) {
    throwTypeError("grid", "a BitGrid, such as new BitGrid(code.size, bytes)", grid);
  }
  if (isSameSize(grid.size, size)) return grid;
  throwRangeError("grid.size", `code.size = ${formatSize(size)}`, formatSize(grid.size));
}

function getStatus(error: CellSet): "clean" | "corrected" {
  return error.length > 0 ? "corrected" : "clean";
}

defineDisplay(
  SchemeCodec.prototype,
  String,
  (code) => [code, ...formatRisk(assessRisk(code))].join("\n"),
);
