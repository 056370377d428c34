import { assert, assertEquals, assertThrows } from "@std/assert";
import { Random } from "../../lib/mod.ts";
import {
  BchCode,
  FieldBurstCode,
  FieldLocatorCode,
  findFieldBurstCode,
  findFieldLocatorCode,
  findLocatorCode,
  galoisField,
  lightBursts,
  LimitedWeightCode,
  ReedSolomonCode,
  wideField,
} from "../../lib/paper.ts";
import { areDistinct, listAllErrors, listSubsets } from "../oracle.ts";

const range = (count: number) => Array.from({ length: count }, (_, i) => i);

Deno.test("ReedSolomonCode corrects up to t symbols anywhere, at zero and infinity too", () => {
  const random = new Random(1);
  for (
    const [m, symbols, errors] of [
      [1, 3, 1],
      [2, 5, 2],
      [3, 7, 2],
      [3, 8, 3],
      [3, 9, 3],
      [4, 17, 2],
    ]
  ) {
    const code = new ReedSolomonCode(galoisField(m), { symbols, errors });
    const message = range(symbols - 2 * errors).map(() => random.below(2 ** m));
    const word = code.encode(message);
    assertEquals(word.slice(2 * errors), message);
    for (const indices of listSubsets(range(symbols), errors)) {
      const received = word.map((s, i) =>
        indices.includes(i) ? s ^ (1 + random.below(2 ** m - 1)) : s
      );
      assertEquals(code.correct(received), word);
    }
  }
});

Deno.test("ReedSolomonCode returns a codeword within distance t or undefined", () => {
  const code = new ReedSolomonCode(galoisField(2), { symbols: 5, errors: 2 });
  let decodedCount = 0;
  for (let n = 0; n < 4 ** 5; n++) {
    const word = range(5).map((i) => (n >> (2 * i)) & 3);
    const codeword = code.correct(word);
    if (!codeword) continue;
    decodedCount++;
    assertEquals(codeword, code.encode(codeword.slice(4)));
    assert(codeword.filter((s, i) => s !== word[i]).length <= 2);
  }
  assertEquals(decodedCount, 4 * (1 + 5 * 3 + 10 * 9));
});

Deno.test("ReedSolomonCode supports wide symbols and rejects invalid lengths", () => {
  const code = new ReedSolomonCode(wideField(70), { symbols: 6, errors: 2 });
  const word = code.encode([2n ** 69n, 5n]);
  assertEquals(code.correct(word.with(1, 7n).with(5, 2n ** 68n)), word);
  assertThrows(
    () => new ReedSolomonCode(galoisField(3), { symbols: 10, errors: 1 }),
    RangeError,
    "1 to 9",
  );
  assertThrows(() => code.encode([1n]), RangeError, "6 symbols");
});

Deno.test("BchCode has the textbook generators and corrects every error of weight at most t", () => {
  assertEquals([1, 2, 3].map((errors) => new BchCode({ length: 15, errors }).generator), [
    0x13n,
    0x1d1n,
    0x537n,
  ]);
  for (const [length, errors] of [[1, 1], [3, 2], [7, 5], [9, 3], [15, 3], [25, 3], [40, 2]]) {
    const code = new BchCode({ length, errors });
    for (const error of listSubsets(range(length), errors)) {
      assertEquals(code.locate(code.syndromeAt(error)), error);
    }
  }
});

Deno.test("a long BchCode locates errors at both ends and none past its length", () => {
  const random = new Random(5);
  for (const length of [1025, 4095, 70_000, 2 ** 28]) {
    const code = new BchCode({ length, errors: 4 });
    const samples = range(20).map((
      i,
    ) => [...new Set(range(1 + i % 4).map(() => random.below(length)))]);
    for (const error of [[0, 1, length - 2, length - 1], ...samples]) {
      assertEquals(code.locate(code.syndromeAt(error)), error.sort((a, b) => a - b));
    }
  }
  const [shortCode, longCode] = [1500, 2047].map((length) => new BchCode({ length, errors: 2 }));
  assertEquals(shortCode.locate(longCode.syndromeAt([7, 1500])), undefined);
});

Deno.test("LimitedWeightCode corrects every low-weight burst, of odd and even length", () => {
  for (const b of [7, 10]) {
    const code = new LimitedWeightCode(
      findLocatorCode(lightBursts(b, { length: 90, weight: 3 }), { effort: "low" }),
      3,
    );
    assertEquals(code.findCollision(), undefined);
    for (const error of listAllErrors({ size: [90], cluster: `box:${b}`, maxWeight: 3 })) {
      assertEquals(code.locate(code.syndromeAt(error.flat())), error.flat());
    }
  }
});

/** Every burst of b symbols of k bits, as bit positions. */
function listSymbolBursts(symbols: number, b: number, k: number) {
  return listAllErrors({ size: [symbols, k], cluster: `box:${b}x${k}` }).map((error) =>
    error.map(([i, j]) => k * i + j)
  );
}

Deno.test("CyclicSymbolCode.findCollision matches brute force over GF(4)", () => {
  const field = galoisField(2);
  const random = new Random(1);
  const verdicts = new Set<string>();
  for (let trial = 0; trial < 200; trial++) {
    const [symbols, burstLength] = [3 + random.below(14), 1 + random.below(2)];
    const generator = [
      1 + random.below(3),
      ...range(random.below(5)).map(() => random.below(4)),
      1,
    ];
    const errors = listSymbolBursts(symbols, burstLength, 2);
    const toResidues = (error: number[]) => error.map((k) => k % (2 * burstLength)).sort();
    const corrector = new FieldBurstCode(field, { generator, symbols, burstLength });
    const locator = new FieldLocatorCode(field, { generator, symbols, burstLength });
    const corrects = areDistinct(errors.map((e) => corrector.syndromeAt(e)));
    const locates = areDistinct(errors.map((e) => `${locator.syndromeAt(e)} ${toResidues(e)}`));
    assertEquals([!corrector.findCollision(), !locator.findCollision()], [corrects, locates]);
    verdicts.add(`${corrects} ${locates}`);
  }
  assertEquals(verdicts.size, 3);
});

Deno.test("findFieldBurstCode and findFieldLocatorCode decode every burst over GF(8)", () => {
  const options = { symbols: 20, burstLength: 2, effort: "low" } as const;
  const corrector = findFieldBurstCode(galoisField(3), options);
  const locator = findFieldLocatorCode(galoisField(3), options);
  assert(locator.checkBits < corrector.checkBits);
  for (const error of listSymbolBursts(20, 2, 3)) {
    assertEquals(corrector.locate(corrector.syndromeAt(error)), error);
    assertEquals(locator.locate(locator.syndromeAt(error), error.map((k) => k % 6)), error);
  }
});
