import { assert, assertEquals, assertThrows } from "@std/assert";
import { Random } from "../../lib/mod.ts";
import { FieldPolynomials, findFieldBurstCode, finiteField, galoisField } from "../../lib/paper.ts";

const isPrime = (n: number) => Array.from({ length: n - 2 }, (_, i) => n % (i + 2)).every(Boolean);
const PRIME_POWERS = Array.from({ length: 255 }, (_, i) => i + 2).filter(isPrime)
  .flatMap((p) => [1, 2, 3, 4, 5, 6, 7, 8].map((m) => [p, m, p ** m])).filter(([, , q]) =>
    q <= 256
  );

/** Long multiplication on base-p digits, modulo `modulus`. */
function multiplyDigits(a: number, b: number, [p, m, modulus]: number[]) {
  const getDigit = (x: number, k: number) => Math.floor(x / p ** k) % p;
  const terms = new Array(2 * m).fill(0);
  for (let i = 0; i < m; i++) {
    for (let j = 0; j < m; j++) terms[i + j] += getDigit(a, i) * getDigit(b, j);
  }
  for (let k = 2 * m - 1; k >= m; k--) {
    const top = terms[k] % p;
    for (let j = 0; j <= m; j++) terms[k - m + j] += top * (p - getDigit(modulus, j));
  }
  return terms.slice(0, m).reduce((sum, c, k) => sum + c % p * p ** k, 0);
}

Deno.test("finiteField satisfies the field axioms for every prime power up to 256", () => {
  assertEquals(PRIME_POWERS.length, 70);
  for (const [p, m, q] of PRIME_POWERS) {
    const field = finiteField(q);
    const { add, subtract, negate, multiply, inverse, power } = field;
    assertEquals([field.characteristic, field.degree, field.size], [p, m, q]);
    assertEquals(field.order(field.primitive), q - 1);
    const random = new Random(q);
    for (let trial = 0; trial < 30; trial++) {
      const [a, b, c] = [0, 0, 0].map(() => random.below(q));
      assertEquals(multiply(a, b), multiplyDigits(a, b, [p, m, Number(field.modulus)]));
      assertEquals([add(a, b), multiply(a, b)], [add(b, a), multiply(b, a)]);
      assertEquals(add(add(a, b), c), add(a, add(b, c)));
      assertEquals(multiply(multiply(a, b), c), multiply(a, multiply(b, c)));
      assertEquals(multiply(a, add(b, c)), add(multiply(a, b), multiply(a, c)));
      assertEquals([add(a, 0), multiply(a, 1), add(a, negate(a))], [a, a, 0]);
      assertEquals(add(subtract(a, b), b), a);
      assertEquals(power(add(a, b), p), add(power(a, p), power(b, p)));
      assertEquals(field.element(field.format(a)), a);
      if (a) assertEquals([multiply(a, inverse(a)), power(field.primitive, field.log(a))], [1, a]);
    }
  }
});

Deno.test("finiteField has tables, and minimal polynomials over its prime field", () => {
  assertEquals(finiteField(3).table("add").rows, [[0, 0, 1, 2], [1, 1, 2, 0], [2, 2, 0, 1]]);
  // With x^2 = 2x + 1, the square of x has order 4, and so is a root of x^2 + 1.
  assertEquals(finiteField(9).table().rows[2], [2, "2x + 1", "21", 7, "x^2 + 1"]);
  assertEquals([finiteField(9).element("1 - x"), finiteField(9).element("x^2")], [7, 7]);
  assert(finiteField(256) === galoisField(8));
  assertEquals(finiteField(65521).multiply(65520, 65519), 2);
  assertEquals(finiteField(3 ** 10).power(3, (3 ** 10 - 1) / 2), 2);
});

Deno.test("finiteField rejects invalid arguments, and findFieldBurstCode rejects GF(3)", () => {
  assertThrows(() => finiteField(12), RangeError, "both 2 and 3");
  assertThrows(() => finiteField(1), RangeError, "the field size q");
  assertThrows(() => finiteField(3 ** 11), RangeError, "galoisField");
  assertThrows(() => finiteField(3).add(1, 3), RangeError, "GF(3)");
  assertThrows(() => finiteField(5).inverse(0), RangeError, "no inverse");
  const bursts = { symbols: 9, burstLength: 2 };
  assertThrows(() => findFieldBurstCode(finiteField(3), bursts), RangeError, "(got GF(3))");
});

Deno.test("FieldPolynomials factors, and finds periods, in odd characteristic", () => {
  for (const q of [3, 5, 9, 49]) {
    const ring = new FieldPolynomials(finiteField(q));
    const random = new Random(q);
    for (let trial = 0; trial < 8; trial++) {
      const repeatedFactor = [1 + random.below(q - 1), random.below(q), 1];
      const p = ring.multiply(ring.multiply(repeatedFactor, repeatedFactor), [
        1,
        random.below(q),
        1,
      ]);
      const factors = ring.factor(p);
      assertEquals(factors.reduce((a, b) => ring.multiply(a, b)), p);
      const hasRoot = (f: readonly number[]) =>
        finiteField(q).elements().some((a) => !ring.evaluate(f, a));
      assert(factors.every((f) => f.length === 2 || (f.length === 3 && !hasRoot(f))));
      assertEquals(ring.parse(ring.format(p)), p);
      if (q > 5) continue;
      let period = 1;
      while (!ring.divides(p, ring.parse(`x^${period} - 1`))) period++;
      assertEquals(ring.period(p), BigInt(period));
    }
  }
  const ternary = new FieldPolynomials(finiteField(3));
  const quartics = [...ternary.monic(4)];
  // (3^4 - 3^2) / 4 are irreducible, and φ(80) / 4 are primitive.
  assertEquals(quartics.filter((p) => ternary.isIrreducible(p)).length, 18);
  assertEquals(quartics.filter((p) => ternary.isPrimitive(p)).length, 8);
});

/**
 * The size q, and the Conway polynomial with its coefficients as digits in base p. The values are
 * from `ConwayPolynomial` of GAP 4.12.1, whose tables Richard Parker and Frank Lübeck computed.
 */
const CONWAY_POLYNOMIALS = {
  2: 3,
  3: 4,
  5: 8,
  7: 11,
  41: 76,
  191: 363,
  65521: 131025,
  4: 7,
  8: 11,
  16: 19,
  64: 91,
  256: 285,
  1024: 1135,
  4096: 4331,
  16384: 16553,
  32768: 32821,
  65536: 65581,
  9: 17,
  27: 34,
  81: 137,
  729: 908,
  6561: 7154,
  19683: 19759,
  25: 47,
  125: 143,
  625: 747,
  15625: 16777,
  49: 94,
  343: 641,
  2401: 2677,
  16807: 16818,
  121: 200,
  14641: 15721,
  169: 327,
  28561: 29226,
  4913: 4944,
  50653: 50910,
  63001: 123749,
};

Deno.test("finiteField computes the Conway polynomials that GAP lists", () => {
  for (const [q, expected] of Object.entries(CONWAY_POLYNOMIALS)) {
    const field = finiteField(Number(q), { modulus: "conway" });
    assertEquals([Number(field.modulus), field.primitive], [expected, field.element("x")], q);
  }
});

Deno.test("finiteField defaults to the smallest primitive polynomial", () => {
  const moduli = [7, 9, 25, 64, 81, 243].map((q) => finiteField(q, {}).modulus);
  assertEquals(moduli, [9n, 14n, 32n, 67n, 86n, 250n]);
});

Deno.test("finiteField reads a modulus as text, a number or a bigint", () => {
  for (const modulus of ["x^2 + 1", "(x + 1)^2 + x", 10, 10n]) {
    const field = finiteField(9, { modulus });
    assertEquals([field.modulus, field.order(3), field.primitive], [10n, 4, 4]);
  }
  const aes = finiteField(256, { modulus: 0x11b });
  assertEquals([aes.multiply(0x57, 0x83), aes.order(2), aes.primitive], [0xc1, 51, 3]);
  assertEquals(finiteField(9).modulus, 14n);
});

Deno.test("finiteField accepts exactly the irreducible monic moduli, primitive or not", () => {
  for (const [p, m] of [[5, 1], [2, 4], [3, 2], [3, 3], [3, 4], [5, 2]]) {
    const q = p ** m;
    const elements = Array.from({ length: q }, (_, a) => a), units = elements.slice(1);
    for (let modulus = q; modulus < 2 * q; modulus++) {
      const products = elements.map((a) =>
        elements.map((b) => multiplyDigits(a, b, [p, m, modulus]))
      );
      if (units.some((a) => products[a].lastIndexOf(0) > 0)) {
        assertThrows(() => finiteField(q, { modulus }), RangeError, "must be irreducible");
        continue;
      }
      const field = finiteField(q, { modulus });
      assertEquals(elements.map((a) => elements.map((b) => field.multiply(a, b))), products);
      assertEquals(units.map(field.inverse), units.map((a) => products[a].indexOf(1)));
      const isPrimitive = (a: number) => {
        let order = 1;
        for (let power = a; power !== 1; power = products[power][a]) order++;
        return order === q - 1;
      };
      assertEquals(field.primitive, units.find(isPrimitive));
    }
  }
});

Deno.test("finiteField rejects an invalid modulus and an unknown option", () => {
  const cases: [unknown, string][] = [
    [{ modulus: "x^2 + 2" }, 'must be irreducible (got "x^2 + 2"); it has the factor x + 1'],
    [{ modulus: "x^3 + 2x + 1" }, "must have degree 2"],
    [{ modulus: 4 }, "must have degree 2"],
    [{ modulus: "2x^2 + 2" }, "must be monic"],
    [{ modulus: "x^2 + 3" }, "coefficient must be below 3"],
    [{ modulus: 10.5 }, "modulus must be"],
    [{ modulus: null }, "modulus must be"],
    [{ irreducible_poly: 10 }, 'unknown option "irreducible_poly"'],
    [2, "options must be an object"],
  ];
  for (const [options, expected] of cases) {
    assertThrows(() => finiteField(9, options as object), Error, expected);
  }
});
