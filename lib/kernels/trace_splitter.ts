/**
 * The trace algorithm of `algebra/trace_roots.ts` with SIMD, for fields with logarithm tables. The
 * tables are too large to copy for each call, so they persist in a dedicated WebAssembly instance.
 */
import { MAX_DIRECT_DEGREE, QuarticSolver } from "../algebra/quartic_roots.ts";
import type { TableField } from "../algebra/table_field.ts";
import { TraceRootFinder } from "../algebra/trace_roots.ts";
import type { Kernels } from "./interface.ts";
import { getKernels, loadSimdKernels } from "./kernels.ts";

interface TraceKernels extends Kernels {
  /**
   * Pre: `FACTORS` holds the low coefficients of a monic f, of `degree` 5 to 256, in 16 bits each.
   * Row k of 16 at `CONJUGATES` holds the m conjugates of x^k, then zeros. `logarithmTable` holds an
   * int32 for each element, such that the sum of two is the address of their 16-bit product.
   * Post: returns whether f has `degree` distinct roots. If so, `FACTORS` holds the low coefficients
   * of monic factors of degree up to 4, concatenated, and `DEGREES` their degrees.
   */
  splitByTraces(degree: number, m: number, modulus: number, logarithmTable: number): boolean;
  /**
   * Pre: `splitByTraces` was last called for this field.
   * Post: returns whether z⁴ + p z² + q z = r has four solutions. If so, they are at `FACTORS`.
   */
  solveAffine(p: number, q: number, r: number): boolean;
}

const MAX_DEGREE = 256;
/** Indices of 16-bit entries. */
const [FACTORS, DEGREES, CONJUGATES] = [0, 0x120, 0x220];
/** The end of the kernel's scratch memory. The tables of GF(2^m) start 12·2^m bytes after it. */
const SCRATCH_BYTES = 0x50000;
const HEAP_BYTES = SCRATCH_BYTES + (24 << 16);

interface Instance {
  readonly kernels: TraceKernels;
  readonly words: Int32Array;
  readonly entries: Uint16Array;
  /** The modulus whose tables are loaded, by field degree. */
  readonly moduli: number[];
}

let instance: Instance | undefined;

function createInstance(): Instance {
  const kernels = loadSimdKernels() as TraceKernels, { words } = kernels.reserve(HEAP_BYTES);
  return { kernels, words, entries: new Uint16Array(words.buffer), moduli: [] };
}

/** Solves the factors that `splitByTraces` has just produced. */
class SimdQuarticSolver extends QuarticSolver {
  protected override solveAffine(
    roots: Int32Array,
    offset: number,
    p: number,
    q: number,
    r: number,
  ): boolean {
    const { kernels, entries } = instance!;
    if (!kernels.solveAffine(p, q, r)) return false;
    for (let i = 0; i < MAX_DIRECT_DEGREE; i++) roots[offset + i] = entries[FACTORS + i];
    return true;
  }
}

export class SimdRootFinder extends TraceRootFinder {
  readonly #field: TableField;
  readonly #modulus: number;
  readonly #quartics: SimdQuarticSolver;
  readonly #conjugates = new Uint16Array(256);
  readonly #roots = new Int32Array(MAX_DEGREE + MAX_DIRECT_DEGREE);

  constructor(field: TableField) {
    super(field);
    this.#field = field;
    this.#quartics = new SimdQuarticSolver(field);
    this.#modulus = Number(field.modulus);
    for (let k = 0; k < field.degree; k++) {
      for (let i = 0; i < field.degree; i++) {
        this.#conjugates[16 * k + i] = field.power(1 << k, 1 << i);
      }
    }
  }

  override findRoots(reversed: ArrayLike<number>, degree: number): Int32Array | undefined {
    if (degree <= MAX_DIRECT_DEGREE || degree > MAX_DEGREE || !("splitByTraces" in getKernels())) {
      return super.findRoots(reversed, degree);
    }
    const { kernels, entries } = instance ??= createInstance(), roots = this.#roots;
    const logarithmTable = this.#loadTables(instance);
    entries.set(this.#conjugates, CONJUGATES);
    for (let j = 0; j < degree; j++) entries[FACTORS + j] = reversed[degree - j];
    if (!kernels.splitByTraces(degree, this.#field.degree, this.#modulus, logarithmTable)) return;
    for (let j = 0; j < degree; j++) roots[j] = entries[FACTORS + j];
    for (let i = DEGREES, offset = 0; offset < degree; offset += entries[i++]) {
      if (!this.#quartics.solve(roots, offset, entries[i])) return undefined;
    }
    return roots;
  }

  /** Returns the address of the logarithms. The powers follow them. */
  #loadTables({ words, entries, moduli }: Instance): number {
    const { degree, tables: { logarithms, powers } } = this.#field;
    const address = SCRATCH_BYTES + (12 << degree), powerAddress = address + (4 << degree);
    if (moduli[degree] !== this.#modulus) {
      moduli[degree] = this.#modulus;
      words.set(logarithms.map((logarithm) => 2 * logarithm + powerAddress / 2), address >> 2);
      entries.set(powers, powerAddress >> 1);
    }
    return address;
  }
}
