import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import {
  type BitMatrix,
  createShiftMatrixFactory,
  createSolverMatrix,
} from "../../lib/algebra/bit_matrix.ts";
import { Modulus } from "../../lib/algebra/modulus.ts";
import { ColoredCheck } from "../../lib/codec/colored_check.ts";
import { copyBits } from "../../lib/kernels/bits.ts";
import { loadSimdKernels, withKernels } from "../../lib/kernels/kernels.ts";
import { createLaneMap, mapLanes } from "../../lib/kernels/lanes.ts";
import { createScalarKernels } from "../../lib/kernels/scalar.ts";
import { createTailEncoder } from "../../lib/kernels/tail_encoder.ts";
import { BitGrid, designCode, longestBurst, Random, randomError } from "../../lib/mod.ts";
import { BurstCode, bursts, FormulaColoring, PolynomialCode } from "../../lib/paper.ts";
import { getRemainder, listAllCells, listPowersOfX, xorAll } from "../oracle.ts";

const KERNELS = [loadSimdKernels()!, createScalarKernels()];
const runOnBoth = <T>(callback: () => T) =>
  KERNELS.map((kernels) => withKernels(kernels, callback));
const toBits = (bytes: Uint8Array) =>
  [...bytes].flatMap((byte) => [...byte.toString(2).padStart(8, "0")].map(Number));
const generators = fc.integer({ min: 1, max: 150 }).chain((degree) =>
  fc.bigInt({ min: 0n, max: 2n ** BigInt(degree) - 1n }).map((low) =>
    2n ** BigInt(degree) | low | 1n
  )
);

Deno.test("loadSimdKernels succeeds in this runtime", () => assert(KERNELS[0]));

Deno.test("PolynomialCode.syndrome matches a shift register on both kernels", () => {
  fc.assert(
    fc.property(generators, fc.integer({ min: 1, max: 5000 }), fc.nat(), (g, length, seed) => {
      const word = new Random(seed).bytes(length);
      const bits = toBits(word);
      const expected = xorAll(listPowersOfX(g, 8 * length).filter((_, k) => bits[k]));
      assertEquals(runOnBoth(() => new PolynomialCode(g, 8 * length).syndrome(word)), [
        expected,
        expected,
      ]);
    }),
    { seed: 1, numRuns: 40 },
  );
});

Deno.test("createTailEncoder completes a multiple of the generator on both kernels", () => {
  fc.assert(
    fc.property(generators, fc.integer({ min: 1, max: 3000 }), (g, dataBits) => {
      const length = dataBits + g.toString(2).length - 1;
      const data = new Uint8Array(Math.ceil(length / 8));
      copyBits(new Random(length).bytes(data.length), data, { from: 0, to: 0, count: dataBits });
      runOnBoth(() => {
        const word = data.slice();
        createTailEncoder(g, length)(word);
        const bits = toBits(word);
        assertEquals(xorAll(listPowersOfX(g, length).filter((_, k) => bits[k])), 0n);
        assertEquals(bits.fill(0, dataBits, length), toBits(data));
      });
    }),
    { seed: 1, numRuns: 60 },
  );
});

Deno.test("PolynomialCode.syndrome carries the remainder across chunks on both kernels", () => {
  for (
    const [g, length] of [
      [0x2041800000001n, 2 ** 17 + 1],
      [0x80027n, 3 * 2 ** 17],
      [
        2n ** 146n + 0x1a5n,
        400_001,
      ],
      ...[44, 64, 65, 256, 300].map((degree) =>
        [
          2n ** BigInt(degree) | new Random(degree).bits(degree) | 1n,
          2 ** 18 + 2 ** 16 + degree,
        ] as const
      ),
    ] as const
  ) {
    const grid = new BitGrid([8 * length]);
    const random = new Random(length);
    const setBits = [
      0,
      8 * length - 1,
      ...Array.from({ length: 200 }, () => random.below(8 * length)),
    ];
    grid.flipAll(setBits.map((k) => [k]));
    const code = new PolynomialCode(g, 8 * length);
    assertEquals(runOnBoth(() => code.syndrome(grid.bytes)), [
      code.syndromeAt(setBits),
      code.syndromeAt(setBits),
    ]);
  }
});

Deno.test("ColoredCheck.syndrome matches a cell-by-cell projection on both kernels", () => {
  const arbitraryAxis = (maxExtent: number) =>
    fc.tuple(
      fc.integer({ min: 1, max: maxExtent }),
      fc.integer({ min: -9, max: 9 }),
      fc.constantFrom(0, 0, 1, 2, 3, 4, 7, 16, 29, 32, 56, 57),
    );
  fc.assert(
    fc.property(
      fc.array(arbitraryAxis(5), { maxLength: 2 }),
      arbitraryAxis(300),
      fc.nat(),
      (outer, last, seed) => {
        const [size, weights, periods] = [0, 1, 2].map((i) => [...outer, last].map((a) => a[i]));
        const coloring = new FormulaColoring(size, { weights, periods });
        const random = new Random(seed);
        const setBits = listAllCells(size).filter(() => random.below(2));
        const getColor = (cell: number[]) =>
          cell.reduce(
            (c, x, i) => c + weights[i] * (x % (periods[i] || Infinity)),
            coloring.offset,
          );
        const expected = xorAll(setBits.map((cell) => 1n << BigInt(getColor(cell))));
        // Modulo x^colors + 1, the syndrome is the folded word itself.
        const component = new PolynomialCode(2n ** BigInt(coloring.colors) + 1n, coloring.colors);
        const { bytes } = new BitGrid(size).flipAll(setBits);
        assertEquals(runOnBoth(() => new ColoredCheck([{ coloring, component }]).syndrome(bytes)), [
          expected,
          expected,
        ]);
      },
    ),
    { seed: 1, numRuns: 150 },
  );
});

Deno.test("longestBurst returns the same result on both kernels", () => {
  fc.assert(
    fc.property(generators, fc.integer({ min: 200, max: 3000 }), (g, length) => {
      const [simd, scalar] = runOnBoth(() => longestBurst(g, length));
      assertEquals(simd, scalar);
    }),
    { seed: 1, numRuns: 20 },
  );
});

for (const construction of ["folded", "coloring", "interleaved"]) {
  Deno.test(`${construction} codes design, encode and repair identically on both kernels`, () => {
    for (const size of [[301, 203], [1100, 1003], [23, 19, 37]]) {
      const cluster = size.length === 2 ? "box:3x2" : "box:2x2x2";
      const [code, scalarCode] = runOnBoth(() =>
        designCode({ size, cluster, construction, effort: 0.005 })
      );
      assertEquals(code.toJSON(), scalarCode.toJSON());
      const random = new Random(1);
      const data = random.bytes(code.dataBytes);
      const [sent, scalarSent] = runOnBoth(() => code.encode(data));
      assertEquals(sent.bytes, scalarSent.bytes);
      const statuses = new Set();
      for (let trial = 0; trial < 24; trial++) {
        const errors = Array.from({ length: trial % 3 }, () => randomError(code, random));
        const [simd, scalar] = runOnBoth(() => code.repair(sent.clone().flipAll(errors.flat())));
        assertEquals(simd, scalar);
        if (errors.length === 1) assertEquals(simd, { status: "corrected", errors: errors[0] });
        statuses.add(simd.status);
      }
      assertEquals(statuses.size, 3);
    }
  });
}

Deno.test("copyBits copies any bit range and preserves the other bits", () => {
  fc.assert(
    fc.property(fc.nat(40), fc.nat(40), fc.nat(120), (from, to, count) => {
      const [source, target] = [new Random(1).bytes(20), new Random(2).bytes(20)];
      const expected = toBits(target).toSpliced(
        to,
        count,
        ...toBits(source).slice(from, from + count),
      );
      copyBits(source, target, { from, to, count });
      assertEquals(toBits(target), expected);
    }),
    { seed: 1 },
  );
});

Deno.test("BurstCode.locate finds a burst on both kernels, with and without a jump table", () => {
  for (const degree of [44, 64, 71, 128, 140, 256, 257]) {
    const random = new Random(degree);
    const length = 300_000;
    const generator = 2n ** BigInt(degree) | random.bits(degree) | 1n;
    const code = new BurstCode(generator, bursts(5, { length }));
    for (
      const start of [
        0,
        1,
        127,
        128 * degree,
        1024 * degree + 3,
        random.below(length - 5),
        length - 5,
      ]
    ) {
      const error = [start, start + 1, start + 4];
      assertEquals(runOnBoth(() => code.locate(code.syndromeAt(error))), [error, error]);
    }
  }
});

Deno.test("mapLanes applies shift and solver matrices of any order on both kernels", () => {
  fc.assert(
    fc.property(
      generators,
      fc.integer({ min: -1200, max: 1200 }),
      fc.nat(),
      (g, exponent, seed) => {
        const [modulus, random] = [new Modulus(g), new Random(seed)];
        const [r, createShift] = [modulus.degree, createShiftMatrixFactory(modulus)];
        const width = 1 + random.below(16);
        const bytes = random.bytes(16 * r).map((byte, i) => i % 16 < width ? byte : 0);
        const lanes = new Int32Array(bytes.buffer);
        const getVector = (lanes: Int32Array, k: number) =>
          xorAll(
            listAllCells([r]).map(([t]) => BigInt(lanes[4 * t + (k >> 5)] >>> k & 1) << BigInt(t)),
          );
        const applyMatrix = (matrix: BitMatrix, lanes: Int32Array) =>
          mapLanes(matrix, lanes, lanes.slice());
        const [shifted, scalar] = runOnBoth(() => applyMatrix(createShift(exponent), lanes));
        assertEquals(shifted, scalar);
        const k = random.below(8 * width);
        const [from, to] = exponent < 0 ? [shifted, lanes] : [lanes, shifted];
        assertEquals(
          getVector(to, k),
          getRemainder(getVector(from, k) << BigInt(Math.abs(exponent)), g),
        );
        const solver = createSolverMatrix(
          modulus.powers(listAllCells([r]).map(([j]) => exponent + j)),
          r,
        )!;
        assertEquals(runOnBoth(() => applyMatrix(solver, shifted)), [lanes, lanes]);
        // The matrix of a short shift is sparse, so `createLaneMap` bypasses the kernel.
        const sparse = createShift(exponent % 3);
        assertEquals(createLaneMap(sparse)(lanes, shifted), applyMatrix(sparse, lanes));
      },
    ),
    { seed: 7, numRuns: 25 },
  );
});
