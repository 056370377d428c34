import { assert, assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { Modulus } from "../../lib/algebra/modulus.ts";
import { divide, gcd, inverse, multiply } from "../../lib/algebra/polynomial.ts";
import { findDependency, Span } from "../../lib/algebra/span.ts";
import { dot, fromBitVector, toBitVector } from "../../lib/algebra/bit_vector.ts";
import { binaryPolynomials as ring, primitivePolynomial } from "../../lib/paper.ts";
import {
  computeRank,
  getDegree,
  getRemainder,
  listPowersOfX,
  multiplyBinary,
  xorAll,
} from "../oracle.ts";

const SEEDED = { seed: 1, numRuns: 100 };
const polynomials = fc.integer({ min: 1, max: 400 }).chain((bits) =>
  fc.bigInt({ min: 1n, max: 2n ** BigInt(bits) })
);

Deno.test("multiply, divide and gcd match the oracle on up to 400 bits", () => {
  fc.assert(
    fc.property(polynomials, polynomials, polynomials, (a, b, c) => {
      assertEquals(multiply(a, b), multiplyBinary(a, b));
      const { quotient, remainder } = divide(a, b);
      assertEquals([remainder, multiplyBinary(quotient, b) ^ remainder], [getRemainder(a, b), a]);
      let [x, y] = [multiplyBinary(a, c), multiplyBinary(b, c)];
      const actual = gcd(x, y);
      while (y) [x, y] = [y, getRemainder(x, y)];
      assertEquals(actual, x);
      if (b > 1n && gcd(a, b) === 1n) {
        assertEquals(getRemainder(multiplyBinary(a, inverse(a, b)), b), 1n);
      }
    }),
    SEEDED,
  );
});

Deno.test("Modulus agrees with a shift register, for negative powers too", () => {
  fc.assert(
    fc.property(polynomials, fc.array(fc.nat(2500), { maxLength: 6 }), (bits, terms) => {
      const g = 2n * bits + 1n;
      const modulus = new Modulus(g);
      const powers = listPowersOfX(g, 2501);
      assertEquals(modulus.sum(terms), xorAll(terms.map((k) => powers[k])));
      for (const k of terms) {
        const offset = 2 ** 29 + 4099 * k;
        assertEquals(fromBitVector(modulus.shift(modulus.power(offset + k), -offset)), powers[k]);
      }
    }),
    { ...SEEDED, numRuns: 40 },
  );
});

Deno.test("isIrreducible, period and isPrimitive match brute force up to degree 9", () => {
  for (let p = 3n; p < 1024n; p += 2n) {
    let irreducible = true;
    for (let d = 2n; d < 32n && d < p; d++) if (getRemainder(p, d) === 0n) irreducible = false;
    const period = BigInt(listPowersOfX(p, 513).indexOf(1n, 1));
    const primitive = period === 2n ** BigInt(getDegree(p)) - 1n;
    assertEquals(
      [ring.isIrreducible(p), ring.period(p), ring.isPrimitive(p)],
      [irreducible, period, primitive],
    );
  }
  assertEquals([4, 8, 16].map(primitivePolynomial), [0x13n, 0x11dn, 0x1002dn]);
  assertThrows(() => ring.period(6n), RangeError, "x^2 + x");
});

Deno.test("isPrimitive and period support degrees above 64", () => {
  assert(ring.isPrimitive(2n ** 127n + 3n));
  assertEquals(ring.period(2n ** 162n + 2n ** 81n + 1n), 243n);
});

Deno.test("factor gives irreducibles whose product is the polynomial", () => {
  fc.assert(
    fc.property(
      fc.bigInt({ min: 1n, max: 2n ** 90n }),
      fc.bigInt({ min: 1n, max: 99n }),
      (a, b) => {
        const p = multiplyBinary(a, multiplyBinary(b, b));
        const factors = ring.factor(p);
        assertEquals(factors.reduce(multiplyBinary, 1n), p);
        assert(factors.every((factor) => ring.isIrreducible(factor)));
      },
    ),
    { ...SEEDED, numRuns: 30 },
  );
});

Deno.test("Span computes the rank, coordinates and dual basis of 401-bit vectors", () => {
  fc.assert(
    fc.property(fc.array(polynomials, { minLength: 2, maxLength: 30 }), (samples) => {
      const vectors = [...samples, samples[0] ^ samples[1]];
      const span = new Span(401);
      const basis = vectors.filter((vector) => span.add(vector));
      assertEquals(span.rank, computeRank(vectors));
      for (const vector of vectors) {
        assertEquals(xorAll(span.express(vector)!.map((i) => basis[i])), vector);
      }
      assertEquals(
        xorAll(findDependency(vectors, 401)!.map((i) => vectors[i])),
        0n,
      );
      assertEquals(findDependency(basis, 401), undefined);
      const dualBasis = span.getDualBasis();
      assertEquals(dualBasis.length, 401 - span.rank);
      assert(
        dualBasis.every((f) => vectors.every((vector) => dot(f, toBitVector(vector, 13)) === 0)),
      );
    }),
    { ...SEEDED, numRuns: 20 },
  );
});
