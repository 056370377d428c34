import { assert, assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { Random } from "../../lib/mod.ts";
import {
  binaryPolynomials,
  type Element,
  type Field,
  FieldBurstCode,
  FieldPolynomials,
  findFieldBurstCode,
  findFieldLocatorCode,
  findOptimumCode,
  type GaloisField,
  galoisField,
  ReedSolomonCode,
  wideField,
} from "../../lib/paper.ts";
import { getRemainder, multiplyBinary } from "../oracle.ts";

const FIELDS: Field<Element>[] = [
  ...[1, 2, 8, 16, 17, 30].map((m) => galoisField(m)),
  ...[5, 64, 283].map((m) => wideField(m)),
];

for (const field of FIELDS) {
  Deno.test(`GF(2^${field.degree}) on ${typeof field.one}s matches polynomial arithmetic`, () => {
    const bits = fc.bigInt({ min: 0n, max: 2n ** BigInt(field.degree) - 1n });
    fc.assert(
      fc.property(bits, bits, (x, y) => {
        const [a, b] = [field.element(x), field.element(y)];
        assertEquals(BigInt(field.add(a, b)), x ^ y);
        assertEquals(
          BigInt(field.multiply(a, b)),
          getRemainder(multiplyBinary(x, y), field.modulus),
        );
        if (x) assertEquals(field.multiply(a, field.inverse(a)), field.one);
      }),
      { seed: 1, numRuns: 40 },
    );
    assertThrows(() => field.inverse(field.zero), RangeError);
  });
}

Deno.test("galoisField rejects a degree above 30 and names wideField", () => {
  assertThrows(() => galoisField(31), RangeError, "wideField");
});

Deno.test("FieldPolynomials has the known irreducible and primitive counts over GF(4) and GF(8)", () => {
  for (
    const [k, m, irreducible, primitive] of [
      [2, 2, 6, 4],
      [2, 4, 60, 32],
      [3, 2, 28, 18],
      [3, 3, 168, 144],
    ]
  ) {
    const ring = new FieldPolynomials(galoisField(k));
    const all = [...ring.monic(m)];
    assertEquals(all.filter((p) => ring.isIrreducible(p)).length, irreducible);
    assertEquals(all.filter((p) => ring.isPrimitive(p)).length, primitive);
  }
});

Deno.test("FieldPolynomials divides, factors and evaluates consistently", () => {
  const random = new Random(1);
  for (const field of [galoisField(2), galoisField(9), wideField(40)] as Field<Element>[]) {
    const ring = new FieldPolynomials(field);
    const samplePolynomial = (degree: number) =>
      ring.fromBits(1n << BigInt(field.degree * degree) | random.bits(field.degree * degree));
    for (let trial = 0; trial < 5; trial++) {
      const [a, b, point] = [
        samplePolynomial(4),
        samplePolynomial(2),
        field.element(random.bits(field.degree)),
      ];
      const p = ring.multiply(a, b);
      assertEquals(
        ring.evaluate(p, point),
        field.multiply(ring.evaluate(a, point), ring.evaluate(b, point)),
      );
      assertEquals(ring.divide(ring.add(p, ring.x), b), { quotient: a, remainder: [...ring.x] });
      assertEquals(ring.gcd(p, b), b);
      const factors = ring.factor(p);
      assertEquals(factors.reduce((x, y) => ring.multiply(x, y)), p);
      assert(factors.length >= 2 && factors.every((factor) => ring.isIrreducible(factor)));
    }
  }
});

const listIrreducibles = (m: number) =>
  [...binaryPolynomials.monic(m)].filter((p) => p & 1n && binaryPolynomials.isIrreducible(p));

Deno.test("galoisField matches long multiplication for every modulus up to degree 6", () => {
  for (const m of [1, 2, 3, 4, 5, 6]) {
    for (const modulus of listIrreducibles(m)) {
      const field = galoisField(m, modulus);
      const multiply = (a: number, b: number) =>
        Number(getRemainder(multiplyBinary(BigInt(a), BigInt(b)), modulus));
      const all = field.elements();
      assertEquals(
        field.table("multiply").rows,
        all.map((a) => [a, ...all.map((b) => multiply(a, b))]),
      );
      const orders = all.slice(1).map((a) => {
        const powers = [1];
        while (multiply(powers.at(-1)!, a) !== 1) powers.push(multiply(powers.at(-1)!, a));
        assertEquals(field.order(a), powers.length);
        assertEquals(powers.map((_, k) => field.power(a, k - powers.length)), powers);
        assertEquals(powers.map((power) => field.log(power, a)), [...powers.keys()]);
        const evaluatePolynomial = (p: bigint) =>
          [...p.toString(2)].reduce((sum, c) => multiply(sum, a) ^ Number(c), 0);
        let minimal = 2n;
        while (evaluatePolynomial(minimal) !== 0) minimal++;
        assertEquals(field.minimalPolynomial(a), minimal);
        assertEquals(field.conjugates(a).length, minimal.toString(2).length - 1);
        return powers.length;
      });
      assertEquals(field.primitive, orders.indexOf(2 ** m - 1) + 1);
    }
  }
});

Deno.test("galoisField finds the primitive element x + 1 for the AES modulus", () => {
  const field = galoisField(8, 0x11bn);
  assertEquals([field.multiply(0x57, 0x83), field.inverse(0x53)], [0xc1, 0xca]);
  assertEquals([field.order(2), field.primitive, field.log(2)], [51, 3, 25]);
  assertEquals(field.element("x^8"), 0x1b);
  assertEquals(field.table().rows[1], [1, "x + 1", "00000011", 3, "x^8 + x^4 + x^3 + x^2 + 1"]);
  assertThrows(() => field.log(3, 2), RangeError, "a must be a power of base = 2");
  assertThrows(() => field.log(0), RangeError, "no logarithm");
});

Deno.test("GaloisField.log inverts power in large fields, and rejects an infeasible order", () => {
  for (const field of [galoisField(30), wideField(64)] as GaloisField<Element>[]) {
    assertEquals(Number(field.log(field.power(field.primitive, 987654321))), 987654321);
  }
  assertThrows(() => wideField(61).log(3n), RangeError, "must be at most 2^36");
});

Deno.test("galoisField and wideField reject an invalid degree or modulus with a hint", () => {
  assertThrows(() => galoisField(256), RangeError, "write galoisField(8)");
  assertThrows(() => galoisField(4, "x^4 + x^2 + 1"), RangeError, "the factor x^2 + x + 1");
  assertThrows(() => galoisField(8, 0x1b), RangeError, "add the term x^8");
  assertThrows(() => wideField(3, 0x13n), RangeError, "the field of degree 4");
});

Deno.test("symbol codes correct their errors for every modulus of GF(16)", () => {
  const random = new Random(2);
  for (const modulus of listIrreducibles(4)) {
    const field = galoisField(4, modulus);
    const reedSolomon = new ReedSolomonCode(field, { symbols: 17, errors: 2 });
    const word = reedSolomon.encode(Array.from({ length: 13 }, () => random.below(16)));
    const options = { symbols: 20, burstLength: 2, effort: "low" } as const;
    const [burst, locator] = [
      findFieldBurstCode(field, options),
      findFieldLocatorCode(field, options),
    ];
    for (let i = 0; i < 16; i++) {
      assertEquals(reedSolomon.correct(word.with(i, word[i] ^ 9).with(16, i)), word);
      const error = burst.positionsOf([[i, 1 + random.below(15)], [i + 1, i]]);
      assertEquals(burst.locate(burst.syndromeAt(error)), error);
      assertEquals(locator.locate(locator.syndromeAt(error), error.map((k) => k % 8)), error);
    }
    const { generator, length } = findOptimumCode(1, { field })!;
    const code = new FieldBurstCode(field, {
      generator,
      symbols: length,
      burstLength: 1,
    });
    const syndromes = Array.from(
      { length: 15 * length },
      (_, n) => code.syndromeAt(code.positionsOf([[n % length, 1 + Math.floor(n / length)]])),
    );
    assertEquals(new Set(syndromes).size, 255);
  }
});

Deno.test("findFieldBurstCode rejects a search that exceeds the proof cost limit", () => {
  const oversized = { symbols: 1e6, burstLength: 1000 };
  assertThrows(
    () => findFieldBurstCode(galoisField(3), oversized),
    RangeError,
    "too long to prove",
  );
});
