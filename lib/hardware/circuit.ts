/** The hardware representation of a small code. Vectors are bigints, with element i in bit i. */
import { range } from "../algebra/integers.ts";
import { fromExponents, getExponents } from "../algebra/polynomial.ts";
import { Span } from "../algebra/span.ts";
import type { Code } from "../design/code.ts";
import { validateCode } from "../codec/codec.ts";
import { MAX_CIRCUIT_CELLS } from "../codec/miscorrection.ts";
import { parityCheckMatrix } from "../codec/parity_check_matrix.ts";
import type { Cluster } from "../error_models/cluster.ts";
import { parseCodeSpec } from "../error_models/code_spec.ts";
import { cellsOf, toLinearIndex } from "../geometry/size.ts";
import {
  throwRangeError,
  throwTypeError,
  validateInteger,
  validateOptions,
} from "../validation/arguments.ts";
import type { Netlist, Signal } from "./netlist.ts";

/** The options shared by `exportVerilog` and `exportC`. */
export interface CircuitOptions {
  /** The prefix of every name, as in `NAME_encoder` and `NAME_encode`. The default is `burst`. */
  readonly module?: string;
  /** The data width, at most `code.dataBits`. Unused data cells are written as 0. */
  readonly dataBits?: number;
  /** Stores some check bits inverted, so that a word of all zeros or all ones is uncorrectable. */
  readonly invert?: boolean;
}

/** A code with validated `CircuitOptions`. */
export interface CircuitRequest {
  readonly code: Code;
  readonly name: string;
  readonly cluster: Cluster;
  /** The errors that are flagged uncorrectable, except those in `cluster`. */
  readonly detect?: Cluster;
  readonly cellCount: number;
  readonly dataBits: number;
  readonly invert: boolean;
}

export interface Circuit extends CircuitRequest {
  /** For each syndrome bit, the mask of its cells. */
  readonly rows: readonly bigint[];
  /** For each cell, its syndrome. */
  readonly columns: readonly bigint[];
  /** The cell of each data bit. */
  readonly dataCells: readonly number[];
  /** Each check cell, with the mask of the data bits whose parity it stores. */
  readonly checks: readonly { readonly cell: number; readonly mask: bigint }[];
  /** The cells that are stored inverted. */
  readonly inverted: bigint;
}

/** The decoder stage whose inputs are the syndrome bits. */
export interface LocatorCircuit {
  readonly net: Netlist;
  /** For each cell, whether it belongs to the correctable error with this syndrome. */
  readonly errorSignals: readonly Signal[];
  /** `corrected` and `uncorrectable`. They are independent of `errorSignals`, to reduce delay. */
  readonly flags: readonly [Signal, Signal];
}

export function computeSyndrome(columns: readonly bigint[], word: bigint): bigint {
  return getExponents(word).reduce((sum, cell) => sum ^ columns[cell], 0n);
}

/**
 * Selects the check cells to store inverted. A word stuck at zeros then has the syndrome of those
 * cells, and one stuck at ones has that of all other cells. Both must be uncorrectable.
 *
 * Subsets are tested as the multiples of `step` modulo 2^r. It is odd, so every subset occurs, and
 * near 0.618·2^r (the golden ratio), so they are far apart: 1, 2, 3, … would be correctable
 * low-weight errors. Stored words depend on the selection, so this order must not change.
 */
function selectInverted(code: Code, checkCells: readonly number[]): bigint {
  const columns = Array.from(cellsOf(code.size), (cell) => code.column(cell));
  const onesSyndrome = columns.reduce((sum, column) => sum ^ column);
  const subsetCount = 1n << BigInt(checkCells.length);
  const step = subsetCount * 618n / 1000n | 1n;
  for (let subset = step; subset !== 0n; subset = (subset + step) % subsetCount) {
    const cells = fromExponents(getExponents(subset).map((i) => checkCells[i]));
    const zerosSyndrome = computeSyndrome(columns, cells);
    if (!code.locate(zerosSyndrome) && !code.locate(zerosSyndrome ^ onesSyndrome)) return cells;
  }
  throw new RangeError(
    "no choice of inverted check bits makes both all zeros and all ones uncorrectable in this " +
      "code; design one with unused syndromes, for example with detect, or omit invert",
  );
}

/** `flags` lists the exporter's additional boolean options. The caller validates `otherKeys`. */
export function parseCircuitOptions<Options extends CircuitOptions>(
  code: Code,
  options: Options,
  { flags = [], otherKeys = [] }: Record<string, readonly (keyof Options & string)[]> = {},
): CircuitRequest {
  validateCode(code);
  validateOptions(options, ["module", "dataBits", "invert", ...flags, ...otherKeys]);
  const { module: name = "burst", dataBits = code.dataBits, invert = false } = options;
  // The suffixes keep every generated name distinct from the keywords of Verilog and C.
  if (typeof name !== "string" || !/^[A-Za-z_]\w{0,99}$/.test(name)) {
    throwRangeError("module", "up to 100 ASCII letters, digits and _, with no digit first", name);
  }
  for (const flag of ["invert" as const, ...flags]) {
    if (options[flag] === undefined || typeof options[flag] === "boolean") continue;
    throwTypeError(flag, "true or false", options[flag]);
  }
  const cellCount = code.checkBits + code.dataBits;
  if (code.dataBits === 0) {
    throw new RangeError("the code has no data bits to encode; design one for a larger array");
  }
  validateInteger("dataBits", dataBits, { max: code.dataBits });
  const { cluster, detect } = parseCodeSpec(code);
  return { code, name, cluster, detect, cellCount, dataBits, invert };
}

export function createCircuit(request: CircuitRequest): Circuit {
  const { code, cellCount, dataBits, invert } = request;
  if (cellCount > MAX_CIRCUIT_CELLS) {
    const hint = "design a code for one word, or export Verilog with stream";
    throwRangeError(
      "the cell count",
      `at most ${MAX_CIRCUIT_CELLS} for a circuit; ${hint}`,
      cellCount,
    );
  }
  const rows = new Array<bigint>(code.checkBits).fill(0n);
  const columns = new Array<bigint>(cellCount).fill(0n);
  for (const [row, column] of parityCheckMatrix(code).ones()) {
    rows[row] |= fromExponents([column]);
    columns[column] |= fromExponents([row]);
  }
  const checkCells = code.checkCells.map((cell) => toLinearIndex(code.size, cell));
  const freeCells = range(cellCount).filter((cell) => !checkCells.includes(cell));
  const dataCells = freeCells.slice(0, dataBits);
  const span = new Span(code.checkBits);
  for (const cell of checkCells) span.add(columns[cell]);
  const checks = checkCells.map((cell) => ({ cell, mask: 0n }));
  dataCells.forEach((cell, bit) => {
    for (const i of span.express(columns[cell])!) checks[i].mask |= fromExponents([bit]);
  });
  const inverted = invert ? selectInverted(code, checkCells) : 0n;
  return { ...request, rows, columns, dataCells, checks, inverted };
}
