import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  allOnesPolynomial,
  BurstCode,
  bursts,
  FieldPolynomials,
  findOptimumCode,
  finiteField,
  galoisField,
  isBPolynomial,
  optimumCodes,
} from "../../lib/paper.ts";
import { areDistinct, listPowersOfX, listSubsets, xorAll } from "../oracle.ts";

Deno.test("isBPolynomial requires square-freeness, and coprime orders over a larger field", () => {
  assertEquals([0x7n, 0x9n, 0x17n, 0x5n, 0xfn, 0x6n].map((e) => isBPolynomial(e)), [
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
  assertEquals(
    [2, 3].map((k) => isBPolynomial(allOnesPolynomial(3, galoisField(k)), galoisField(k))),
    [false, true],
  );
});

Deno.test("optimumCodes lists codes with distinct syndromes for all cyclic bursts", () => {
  const codes = [...optimumCodes(0x7n, { m: 6 })];
  assert(codes.some(({ generator }) => generator === 0x1c9n));
  for (const { generator, length } of codes) {
    const columns = listPowersOfX(generator, length);
    const patterns = listSubsets([0, 1, 2]).filter(([first]) => first === 0);
    assert(
      areDistinct(
        columns.flatMap((_, start) =>
          patterns.map((p) => xorAll(p.map((k) => columns[(start + k) % length])))
        ),
      ),
    );
  }
  assertThrows(() => [...optimumCodes(0x5n, { m: 6 })], RangeError, "0x5");
});

Deno.test("findOptimumCode meets a minimum length, and returns undefined for long bursts", () => {
  assertEquals(findOptimumCode(3, { length: 100 })?.length, 255);
  assertEquals(findOptimumCode(2, { field: galoisField(2) })?.length, 85);
  assertEquals(findOptimumCode(5, { effort: "low" })?.m, 15);
  const { generator, length } = findOptimumCode(5, { length: 1e7, effort: "low" })!;
  assertEquals([generator >> 28n, length], [1n, 2 ** 24 - 1]);
  assertEquals(new BurstCode(generator, bursts(5, { length })).findCollision(), undefined);
  assertEquals(findOptimumCode(9, { effort: "low" }), undefined);
});

/** Whether all cyclic bursts of `b` have distinct syndromes modulo `g` over a prime field. */
function hasDistinctSyndromes(g: readonly number[], { p, b, length }: Record<string, number>) {
  const columns = [[1, ...new Array(g.length - 2).fill(0)]];
  while (columns.length < length) {
    const lastColumn = columns.at(-1)!;
    columns.push(
      lastColumn.map((_, k) => ((lastColumn[k - 1] ?? 0) + (p - g[k]) * lastColumn.at(-1)) % p),
    );
  }
  const patterns = Array.from({ length: p ** b }, (_, i) => i).filter((i) => i % p > 0);
  const syndromes = columns.flatMap((column, start) =>
    patterns.map((digits) =>
      column.map((_, row) => {
        let sum = 0;
        for (let k = 0; k < b; k++) {
          sum += Math.floor(digits / p ** k) * columns[(start + k) % length][row];
        }
        return sum % p;
      }).join()
    )
  );
  return new Set(syndromes).size === syndromes.length;
}

Deno.test("optimumCodes matches brute force over fields of odd characteristic", () => {
  for (
    const [p, b, m, expectedCount] of [
      [3, 2, 3, 2],
      [3, 2, 4, 0],
      [3, 2, 5, 12],
      [3, 3, 5, 0],
      [5, 2, 3, 0],
    ]
  ) {
    const field = finiteField(p);
    const ring = new FieldPolynomials(field);
    const length = (p ** m - 1) / (p - 1);
    const bPolynomials = [...ring.monic(b - 1)].filter((e) => isBPolynomial(e, field));
    const actual = bPolynomials.flatMap((e) => [...optimumCodes(e, { m, field })]);
    assertEquals(actual.length, expectedCount);
    // Every divisor of x^length - 1 with that many checks, whatever its form.
    const cyclicModulus = ring.parse(`x^${length} - 1`);
    const expected = [...ring.monic(m + b - 1)]
      .filter((g) => ring.divides(g, cyclicModulus) && hasDistinctSyndromes(g, { p, b, length }));
    assertEquals(
      new Set(actual.map(({ generator }) => generator)),
      new Set(expected.map((g) => ring.toBits(g))),
    );
  }
  assertEquals(findOptimumCode(2, { field: finiteField(3), length: 20 })?.length, 121);
});
