import { assert, assertEquals, assertThrows } from "@std/assert";
import { adoptCode, designCode, listErrors, loadCode, Random, randomError } from "../../lib/mod.ts";
import { UnprovedCodeError, verifyCode } from "../../lib/mod.ts";
import { BchCode, binaryPolynomials, galoisField } from "../../lib/paper.ts";
import stored from "../fixtures/bch_burst.json" with { type: "json" };

const toHex = (generator) => `0x${generator.toString(16)}`;
const reverseBits = (generator) => BigInt(`0b${[...generator.toString(2)].reverse().join("")}`);
const countCells = (size) => size.reduce((a, b) => a * b);
const toIndex = (size, cell) => cell.reduce((index, x, axis) => index * size[axis] + x, 0);

function createDescription(spec, generator, proof = "bch+window") {
  const corrects = spec.detect && { corrects: `${spec.cluster}+${spec.detect}` };
  const parameters = { generator: toHex(generator), proof, ...corrects };
  const version = spec.detect ? 2 : 1;
  return { format: "burstcodes", version, construction: "folded", ...spec, parameters };
}

/** The columns x^k modulo `generator`, from a shift register. */
function listColumns(generator, length) {
  const [columns, overflow] = [[1], 2 ** (generator.toString(2).length - 1)];
  assert(overflow <= 2 ** 30);
  while (columns.length < length) {
    const shifted = 2 * columns.at(-1);
    columns.push(shifted >= overflow ? shifted ^ Number(generator) : shifted);
  }
  return columns;
}

function listSubsets(length, maxWeight) {
  const subsets = [[]];
  for (const subset of subsets) {
    if (subset.length === maxWeight) break;
    for (let k = (subset.at(-1) ?? -1) + 1; k < length; k++) subsets.push([...subset, k]);
  }
  return subsets;
}

/** All errors as linear indices. Like the certificate, it includes translates that wrap a row. */
function listLinearErrors({ size, burst, maxErrors, maxWeight }) {
  const length = countCells(size);
  const errors = new Map(listSubsets(length, maxErrors).map((error) => [String(error), error]));
  const patterns = new Map();
  for (const cells of listErrors({ size, cluster: burst, maxWeight })) {
    const pattern = cells.map((cell) => toIndex(size, cell) - toIndex(size, cells[0]));
    patterns.set(String(pattern), pattern);
  }
  for (const pattern of patterns.values()) {
    for (let shift = 0; shift + pattern.at(-1) < length; shift++) {
      const error = pattern.map((k) => k + shift);
      errors.set(String(error), error);
    }
  }
  return [...errors.values()];
}

function hasDistinctSyndromes(errors, columns) {
  const syndromes = errors.map((error) => error.reduce((sum, k) => sum ^ columns[k], 0));
  return new Set(syndromes).size === errors.length;
}

/** Each length is near the order of α or near half of it, where the unwrapping differs. */
const ORACLE_CASES = [
  { size: [15], burst: "box:3", maxErrors: 1 },
  { size: [31], burst: "box:5", maxErrors: 2 },
  { size: [26], burst: "box:4", maxErrors: 2 },
  { size: [17], burst: "box:5", maxErrors: 2 },
  { size: [16], burst: "box:4", maxErrors: 2 },
  { size: [15], burst: "box:5", maxErrors: 2, modulus: 0x25n },
  { size: [17], burst: "box:4", maxErrors: 1, modulus: 0x139n },
  { size: [29], burst: "box:7", maxErrors: 3 },
  { size: [40], burst: "box:7", maxErrors: 2, maxWeight: 3, proof: "bch+patterns" },
  { size: [5, 6], burst: "box:2x2", maxErrors: 2, proof: "bch+patterns" },
  { size: [7, 8], burst: "connected:3+run:4", maxErrors: 2, proof: "bch+patterns" },
  { size: [5, 6], burst: "lee:1", maxErrors: 3, proof: "bch+patterns" },
  { size: [3, 4, 4], burst: "box:2x1x2", maxErrors: 1, proof: "bch+patterns" },
  { size: [3, 4, 5], burst: "box:2x2x1", maxErrors: 2, proof: "bch+patterns" },
];

for (const [seed, testCase] of ORACLE_CASES.entries()) {
  const { size, burst, maxErrors, maxWeight, modulus, proof } = testCase;
  const spec = { size, cluster: `${burst}+any:${maxErrors}`, ...maxWeight && { maxWeight } };
  Deno.test(`verifyCode agrees with a list of all errors for ${spec.cluster} in ${size}`, () => {
    const [length, random, errors] = [
      countCells(size),
      new Random(seed),
      listLinearErrors(testCase),
    ];
    const m = modulus ? modulus.toString(2).length - 1 : length.toString(2).length;
    const moduli = modulus
      ? [modulus]
      : [...binaryPolynomials.monic(m)].filter((p) => binaryPolynomials.isPrimitive(p));
    const results = new Set();
    for (let trial = 0; trial < 60; trial++) {
      const field = galoisField(m, moduli[random.below(moduli.length)]);
      const bch = new BchCode({ length, errors: maxErrors, field });
      const cofactor = BigInt(random.below(2 ** (1 + trial % 10)) | 1);
      const generator = binaryPolynomials.multiply(bch.generator, cofactor);
      const expected = hasDistinctSyndromes(errors, listColumns(generator, length));
      const { proved } = verifyCode(createDescription(spec, generator, proof));
      assertEquals(proved, expected, toHex(generator));
      results.add(proved);
    }
    assertEquals(results.size, 2, "both valid and invalid generators must occur");
  });
}

Deno.test("repair corrects every burst and random error, and detects the others", () => {
  for (
    const [maxErrors, spec] of [
      [3, { size: [24], cluster: "box:6+any:3" }],
      // Subsets of the window above `maxWeight` may have the syndrome of a random error.
      [2, { size: [63], cluster: "box:6+any:2", maxWeight: 3 }],
      [2, { size: [31], cluster: "box:6+any:2", maxWeight: 3 }],
      [2, { size: [5, 6], cluster: "box:2x3+any:2" }],
      [2, { size: [3, 4, 4], cluster: "box:2x2x2+2 of box:1" }],
      [2, { size: [5, 6], cluster: "box:2x2", detect: "any:2" }],
      [3, { size: [24], cluster: "box:6", detect: "any:3" }],
    ]
  ) {
    const bch = new BchCode({ length: countCells(spec.size), errors: maxErrors }).generator;
    const description = Array.from({ length: 1024 }, (_, k) => BigInt(2 * k + 1)).values()
      .map((cofactor) => createDescription(spec, binaryPolynomials.multiply(bch, cofactor)))
      .find((candidate) => verifyCode(candidate).proved);
    const code = loadCode(description);
    const grid = code.encode(new Random(1).bytes(code.dataBytes));
    const corrected = new Set();
    for (const errors of listErrors(spec)) {
      assertEquals(code.repair(grid.flipAll(errors)), { status: "corrected", errors });
      corrected.add(String(errors));
    }
    for (const errors of spec.detect ? listErrors({ size: spec.size, cluster: spec.detect }) : []) {
      if (corrected.has(String(errors))) continue;
      assertEquals(code.repair(grid.flipAll(errors)).status, "uncorrectable");
      grid.flipAll(errors);
    }
  }
});

function assertCorrectsSamples(code) {
  const random = new Random(2);
  const grid = code.encode(random.bytes(code.dataBytes));
  for (let trial = 0; trial < 60; trial++) {
    const errors = randomError(code, random);
    assertEquals(code.repair(grid.flipAll(errors)), { status: "corrected", errors });
  }
}

Deno.test("designCode takes bch·e for a burst or random errors, also when it only detects them", () => {
  const options = { size: [1, 3232], catalog: false };
  const code = designCode({ ...options, cluster: "box:1x6+any:2" });
  assert(code.checkBits <= 27, String(code));
  assertEquals(code.toJSON().parameters.proof, "bch+window");
  assertCorrectsSamples(code);
  const named = designCode({ ...options, cluster: "box:1x6+any:2", construction: "folded" });
  assertEquals(named.toJSON(), code.toJSON());
  const detecting = designCode({ ...options, cluster: "box:1x4", detect: "any:2" });
  assert(detecting.checkBits <= 25, String(detecting));
  assert(detecting.checkBits <= designCode({ ...options, cluster: "box:1x4+any:2" }).checkBits);
});

Deno.test("designCode proves the bursts by their patterns where the window is too costly", () => {
  const code = designCode({ size: [16384, 16384], cluster: "box:2x2+any:2", effort: "low" });
  assertEquals(code.toJSON().parameters.proof, "bch+patterns");
  assert(code.checkBits <= 2 * 29 + 2, String(code));
});

const KNOWN_GENERATORS = [
  [{ size: [3232], cluster: "box:6+any:2" }, 0xb4f2375n],
  [{ size: [3232], cluster: "box:8+any:2" }, 0x17df9977n],
  [{ size: [64, 64], cluster: "box:3x3+any:2" }, 0x2415d3005n],
  [{ size: [256, 256], cluster: "box:3x3+any:2" }, 0x8c01940e79n],
  [{ size: [1024, 1024], cluster: "box:4x4+any:2" }, 0x73d3a4cbc86c9dn],
];

Deno.test("loadCode and adoptCode prove generators from an independent search", () => {
  for (const [spec, generator] of KNOWN_GENERATORS) {
    assertCorrectsSamples(loadCode(createDescription(spec, generator)));
    assertCorrectsSamples(adoptCode({ ...spec, generator: reverseBits(generator) }));
  }
});

Deno.test("adoptCode proves bch·e in any field, and returns a collision for an invalid cofactor", () => {
  // Too long for the proof of a matrix. The modulus is not the default one.
  const [length, field] = [2 ** 17 - 1, galoisField(17, "x^17 + x^14 + 1")];
  const bch = new BchCode({ length, errors: 2, field }).generator;
  const generator = binaryPolynomials.multiply(bch, 0x1053n);
  const spec = { size: [length], cluster: "box:8+any:2" };
  const code = adoptCode({ ...spec, generator });
  assertCorrectsSamples(code);
  const terms = [...generator.toString(2)].flatMap((bit, k) => bit === "1" ? [[k]] : []);
  assertEquals(code.syndrome(code.encode(new Uint8Array()).flipAll(terms)), 0n);

  const detecting = adoptCode({ ...spec, cluster: "box:8", detect: "any:2", generator });
  const grid = detecting.encode(new Uint8Array()).flipAll([[5], [70_000]]);
  assertEquals(detecting.repair(grid).status, "uncorrectable");

  const { collision } = assertThrows(
    () => adoptCode({ ...spec, generator: bch }),
    UnprovedCodeError,
  );
  const [a, b] = collision.map((cells) => cells.map(([k]) => length - 1 - k));
  const checks = new BchCode({ length, errors: 2, field });
  assertEquals(checks.syndromeAt(a), checks.syndromeAt(b));
  assert(a.length > 2 && b.length <= 2);
});

Deno.test("loadCode rejects a description that the proof for bch·e does not cover", () => {
  const [spec, generator] = KNOWN_GENERATORS[1];
  const description = createDescription(spec, generator);
  for (
    const [change, message] of [
      [{ cluster: "box:8+any:3" }, "no BCH factor for 3 errors"],
      [{ size: [4096] }, "no BCH factor for 2 errors"],
      [{ cluster: "box:8" }, "needs a union"],
      [{ version: 2, detect: "any:3" }, "needs a union"],
      [{ cluster: "box:40+any:2" }, "too many patterns"],
      [{ cluster: "box:9+any:2" }, "have the same syndrome"],
    ]
  ) assertThrows(() => loadCode({ ...description, ...change }), UnprovedCodeError, message);
  const parameters = { ...description.parameters, strides: [2] };
  assertThrows(() => loadCode({ ...description, version: 3, parameters }), TypeError, "strides");
});

Deno.test("loadCode reproduces the stored codewords of codes for a burst or random errors", () => {
  for (const { code: description, codeword } of stored) {
    const code = loadCode(description);
    const { bytes } = code.encode(new Uint8Array(code.dataBytes).map((_, i) => 37 * i + 11));
    assertEquals(bytes.toHex(), codeword);
  }
});
