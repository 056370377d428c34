import { assertEquals, assertThrows } from "@std/assert";
import { adoptCode, longestBurst, Random } from "../../lib/mod.ts";
import {
  binaryPolynomials,
  FieldPolynomials,
  finiteField,
  galoisField,
  wideField,
} from "../../lib/paper.ts";

const binaryListRing = new FieldPolynomials(finiteField(2));
const adoptGenerator = (generator: string) =>
  adoptCode({ size: [15], cluster: "box:1", generator }).toJSON().parameters.generator as string;

/** Each entry point for polynomial text, as a parser of x^4 + x + 1. */
const ENTRY_POINTS: ((text: string) => bigint)[] = [
  (text) => binaryPolynomials.parse(text),
  (text) => binaryListRing.toBits(binaryListRing.parse(text)),
  (text) => BigInt(galoisField(8).element(text)),
  (text) => galoisField(4, text).modulus,
  (text) => wideField(4, text).modulus,
  (text) => finiteField(16, { modulus: text }).modulus,
  (text) => BigInt(adoptGenerator(text)),
];

Deno.test("binaryPolynomials.parse reads a product of sums", () => {
  assertEquals(binaryPolynomials.parse("(x + 1)(x^4 + x + 1)"), 0x35n);
  assertEquals(binaryPolynomials.parse("(0x3)(0x13)"), 0x35n);
  assertEquals(binaryPolynomials.parse("(x + 1)^1024"), (1n << 1024n) + 1n);
});

Deno.test("every entry point reads the same polynomial text", () => {
  const texts = [
    ["x^4 + x + 1", "1+X+X⁴", "α**4 - α − 1", "D^{4} + D^1 + D^0", "x4 + x + 1", "1*x^4 + 1x + 1"],
    ["0x13", "0o23", "0b1_0011", "0b1 0011", "g(x) = x^4 + x + 1", "g(x) = 0x13", "(x^4 + x + 1)"],
    ["(x + 1)⁴ + x", "x(x + 1)·(x^2 + x + 1) + 1", "((x^3 + 1))x + 1", "0x12 + 1"],
  ];
  for (const text of texts.flat()) {
    for (const parseText of ENTRY_POINTS) assertEquals(parseText(text), 0x13n, text);
    assertEquals(longestBurst(text, 15), 1);
  }
});

Deno.test("every entry point rejects the same invalid text", () => {
  const texts = [
    ["", "x^4 +", "x + y", "2x", "x^1 2", "x^-1", "x^4 x + 1", "xx", "(x + 1", "x + 1)", "()"],
    ["0x13h", "0b12", "x^2^2", "x^99999999", "(x^1000000)^2"],
    ["(".repeat(10000), `0x${"f".repeat(100000)}`],
  ];
  for (const text of texts.flat()) {
    for (const parseText of ENTRY_POINTS) {
      assertThrows(() => parseText(text), RangeError, "cannot read", text.slice(0, 40));
    }
  }
});

Deno.test("binaryPolynomials.parse rejects an expansion with too many terms", () => {
  assertThrows(
    () => binaryPolynomials.parse("(x^3 + x + 1)^262143"),
    RangeError,
    "products of terms",
  );
});

Deno.test("FieldPolynomials.parse expands expressions to the values that the field computes", () => {
  for (const q of [3, 4, 9, 25]) {
    const [field, random] = [finiteField(q), new Random(q)];
    const ring = new FieldPolynomials(field);
    for (let trial = 0; trial < 10; trial++) {
      const [a, b, c] = [0, 0, 0].map(() => random.below(q));
      const p = ring.parse(`-${a}(x - ${b})^3 (x^2 + ${c}) + x`);
      for (const x of field.elements()) {
        const factors = [field.power(field.subtract(x, b), 3), field.add(field.power(x, 2), c)];
        assertEquals(ring.evaluate(p, x), field.subtract(x, factors.reduce(field.multiply, a)));
      }
      assertEquals(ring.parse(ring.format(p)), p);
    }
  }
});
