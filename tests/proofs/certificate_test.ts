import { assert, assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { longestBurst } from "../../lib/mod.ts";
import {
  BurstCode,
  bursts,
  type ErrorSet,
  fireGenerator,
  lightBursts,
  LocatorCode,
} from "../../lib/paper.ts";
import {
  areDistinct,
  computeRank,
  listPowersOfX,
  listWordErrors,
  multiplyBinary,
  xorAll,
} from "../oracle.ts";

/** Generator, length and longest burst of textbook codes, GSM's Fire code and optimum codes. */
const KNOWN_CODES: [bigint, number, number][] = [
  [0x1dn, 7, 2],
  [0x71n, 31, 2],
  [0x79n, 15, 3],
  [0x1c9n, 63, 3],
  [0x753n, 255, 3],
  [0x269n, 38, 4],
  [0x1129n, 511, 4],
  [0x941n, 48, 5],
  [0x29c9n, 290, 5],
  [0x3cf5n, 67, 6],
  [0x12959n, 50, 8],
  [0x1006e9n, 59, 10],
  [0x10004820009n, 224, 17],
  [0x2545n, 1023, 4],
  [0xd8b6bn, 32767, 5],
  [0x1edfebn, 65535, 5],
];

Deno.test("longestBurst agrees with known codes", () => {
  for (const [generator, length, burstLength] of KNOWN_CODES) {
    assertEquals(longestBurst(generator, length), burstLength);
  }
});

Deno.test("longestBurst returns 0 beyond the period, and rejects invalid arguments", () => {
  assertEquals(longestBurst(0x1dn, 8), 0);
  assertThrows(() => longestBurst(0x1cn, 7), RangeError, "0x1c");
  assertThrows(() => longestBurst(0x1d as never, 7), TypeError, "bigint");
  assertThrows(() => longestBurst(0x1dn, 0), RangeError, "length");
});

/** Higher degrees than `exhaustive_test.ts` tests exhaustively. */
const generators = fc.integer({ min: 7, max: 17 }).chain((degree) =>
  fc.bigInt({ min: 0n, max: 2n ** BigInt(degree) - 1n }).map((lowTerms) =>
    2n ** BigInt(degree) | lowTerms | 1n
  )
);
const lengths = fc.integer({ min: 24, max: 200 });
const shapes = fc.uniqueArray(fc.integer({ min: 1, max: 20 }), { maxLength: 3 })
  .map((offsets) => [0, ...offsets.sort((a, b) => a - b)]);
const ERROR_SETS: Record<string, fc.Arbitrary<ErrorSet>> = {
  "bursts": fc.tuple(fc.integer({ min: 1, max: 5 }), lengths, fc.integer({ min: 1, max: 3 }))
    .map(([b, length, step]) => bursts(b, { length: b + step * Math.floor(length / step), step })),
  "sparse windows": fc.record({
    length: lengths,
    window: shapes,
    step: fc.constant(1),
    overhang: fc.boolean(),
  }),
  "low-weight bursts": fc.tuple(
    fc.integer({ min: 1, max: 8 }),
    lengths,
    fc.integer({ min: 1, max: 3 }),
  )
    .map(([b, length, weight]) => lightBursts(b, { length, weight })),
  "patterns": fc.record({
    length: lengths,
    patterns: fc.uniqueArray(shapes, { minLength: 1, maxLength: 5, selector: String }),
  }),
};

for (const [name, errorSets] of Object.entries(ERROR_SETS)) {
  for (const locator of [false, true]) {
    Deno.test(`${locator ? "LocatorCode" : "BurstCode"}.findCollision matches brute force on random ${name}`, () => {
      const outcomes = new Set<boolean>();
      const property = fc.property(
        generators,
        errorSets,
        fc.nat(2),
        (generator, errors, extraPeriod) => {
          const allErrors = listWordErrors(errors);
          const period = Math.max(...allErrors.map((e) => e.at(-1)! - e[0] + 1)) + extraPeriod;
          const getResidues = (error: number[]) =>
            error.map((k) => k % period).sort((a, b) => a - b);
          const columns = listPowersOfX(generator, errors.length);
          const getSyndrome = (error: number[]) => xorAll(error.map((k) => columns[k]));
          const getObservation = (error: number[]) =>
            locator ? `${getSyndrome(error)} ${getResidues(error)}` : getSyndrome(error);

          const code = locator
            ? new LocatorCode(generator, errors, period)
            : new BurstCode(generator, errors);
          const collision = code.findCollision();
          assertEquals(collision === undefined, areDistinct(allErrors.map(getObservation)));
          outcomes.add(collision === undefined);
          if (collision) {
            assertEquals(getObservation(collision[0]), getObservation(collision[1]));
            assert(String(collision[0]) !== String(collision[1]));
          } else {
            for (
              const error of allErrors.filter((_, i) => i % 23 === 0 || i === allErrors.length - 1)
            ) {
              assertEquals(code.locate(getSyndrome(error), getResidues(error)), error);
            }
          }
        },
      );
      fc.assert(property, { seed: 1, numRuns: 80 });
      assertEquals(outcomes.size, 2);
    });
  }
}

Deno.test("findCollision matches a rank test at each offset for long phased bursts", () => {
  const outcomes = new Set<boolean>();
  const cases = fc.tuple(
    fc.bigInt({ min: 0n, max: 2n ** 103n }),
    fc.constantFrom(2, 3, 8, 12),
    fc.integer({ min: 20, max: 200 }),
  );
  fc.assert(
    fc.property(cases, ([lowTerms, step, stepCount]) => {
      const generator = 2n ** 104n | lowTerms * 0x9e3779b97f4a7c15n % 2n ** 104n | 1n;
      const columns = listPowersOfX(generator, 48 + step * stepCount);
      // The first window's columns are the low 48 units, so only the other bits can add rank.
      const highBits = columns.map((column) => column >> 48n);
      const isIndependent = Array.from({ length: stepCount }, (_, i) => step * (i + 1)).every(
        (d) => {
          const addedColumns = highBits.slice(Math.max(d, 48), d + 48);
          return computeRank(addedColumns) === addedColumns.length;
        },
      );
      const code = new BurstCode(generator, bursts(48, { length: columns.length, step }));
      assertEquals(code.findCollision() === undefined, isIndependent);
      outcomes.add(isIndependent);
    }),
    { seed: 1, numRuns: 25 },
  );
  assertEquals(outcomes.size, 2);
  // x^95 + 1 times four primitives of degree 13: the period, 95 * 8191, spans several chunks.
  const longGenerator = [2n ** 95n + 1n, 0x201bn, 0x2027n, 0x2035n, 0x2053n].reduce(multiplyBinary);
  const hasCollision = (length: number) =>
    Boolean(new BurstCode(longGenerator, bursts(48, { length, step: 5 })).findCollision());
  assertEquals([hasCollision(95 * 8191 - 2), hasCollision(95 * 8191 + 3)], [false, true]);
});

Deno.test("BurstCode rejects an invalid error set, syndrome or word", () => {
  const code = new BurstCode(0x79n, bursts(3, { length: 15 }));
  assertThrows(
    () => new BurstCode(0x79n, { length: 100, window: [0, 1, 2] } as never),
    TypeError,
    "step",
  );
  assertThrows(() => new BurstCode(0x79n, { length: 15, patterns: [[2, 0]] }), TypeError, "ascend");
  assertThrows(() => bursts(4, { length: 23, step: 4 }), RangeError, "lengthen it by 1");
  assertThrows(() => code.locate(1n << 40n), RangeError, "6 bits");
  assertThrows(() => code.syndrome(new Uint8Array(15)), TypeError, "2 bytes");
});

Deno.test("findCollision finds a collision at the last offset of a long code", () => {
  // x^19 + x^5 + x^2 + x + 1 is primitive, so its columns repeat after exactly 2^19 - 1.
  const period = 2 ** 19 - 1;
  assertEquals(new BurstCode(0x80027n, bursts(1, { length: period })).findCollision(), undefined);
  assertEquals(new BurstCode(0x80027n, bursts(1, { length: period + 1 })).findCollision(), [
    [0],
    [period],
  ]);
});

Deno.test("fireGenerator passes the certificate up to its length, and no further", () => {
  for (
    const [b, length] of [[1, 100], [2, 500], [3, 35], [4, 105], [5, 3000], [12, 224], [70, 900]]
  ) {
    assert(longestBurst(fireGenerator(b, length), length) >= b, `burst ${b}`);
  }
  const generator = fireGenerator(3, 35);
  assertEquals(new BurstCode(generator, bursts(3, { length: 35 })).findCollision(), undefined);
  assert(new BurstCode(generator, bursts(3, { length: 36 })).findCollision());
});

Deno.test("BurstCode.locate finds bursts on both sides of each chunk boundary", () => {
  const length = 3 * 2 ** 20;
  const code = new BurstCode(fireGenerator(40, length), bursts(40, { length }));
  for (const boundary of [40, 2 ** 16, 2 ** 20, 2 ** 21, length - 80]) {
    for (const start of [boundary - 40, boundary - 1, boundary, boundary + 7, boundary + 40]) {
      const error = [start, start + 17, start + 39];
      assertEquals(code.locate(code.syndromeAt(error)), error);
    }
  }
});
