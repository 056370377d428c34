import { assert, assertEquals, assertThrows } from "@std/assert";
// deno-lint-ignore no-import-prefix
import zxing from "npm:@zxing/library@0.23.0";
import { Random } from "../../lib/mod.ts";
import { CyclicReedSolomonCode, galoisField, wideField } from "../../lib/paper.ts";

const listIndices = (count) => Array.from({ length: count }, (_, i) => i);
const listDifferences = (a, b) => listIndices(a.length).filter((i) => a[i] !== b[i]);

/** Tests a word at the roots of the generator, with shift-and-add arithmetic. */
function createCodewordTest(field, { checkSymbolCount, firstRoot = 0, rootStep = 1 }) {
  const modulus = Number(field.modulus);
  const multiply = (a, b) => {
    let product = 0;
    for (; b > 0; b >>= 1, a = a >> field.degree - 1 ? a << 1 ^ modulus : a << 1) {
      if (b & 1) product ^= a;
    }
    return product;
  };
  const raise = (a, exponent) => listIndices(exponent).reduce((power) => multiply(power, a), 1);
  const base = raise(field.primitive, rootStep);
  const roots = listIndices(checkSymbolCount).map((i) => raise(base, firstRoot + i));
  return (word) => roots.every((root) => word.reduce((sum, c) => multiply(sum, root) ^ c, 0) === 0);
}

for (
  const [m, modulus, options] of [
    [2, undefined, { length: 3, checkSymbolCount: 2 }],
    [3, undefined, { length: 7, checkSymbolCount: 1, firstRoot: 5 }],
    [4, undefined, { length: 15, checkSymbolCount: 14, firstRoot: 1 }],
    [4, 0x1f, { length: 5, checkSymbolCount: 2, firstRoot: 2, rootStep: 3 }],
    [5, undefined, { length: 20, checkSymbolCount: 11, firstRoot: 30, rootStep: 4 }],
    [8, 0x187, { length: 255, checkSymbolCount: 32, firstRoot: 112, rootStep: 11 }],
    [8, 0x11b, { length: 41, checkSymbolCount: 15 }],
    [10, undefined, { length: 544, checkSymbolCount: 14 }],
    [16, undefined, { length: 1500, checkSymbolCount: 12, firstRoot: 1, rootStep: 5 }],
    [17, undefined, { length: 60, checkSymbolCount: 13, firstRoot: 3 }],
    [30, undefined, { length: 40, checkSymbolCount: 12, firstRoot: 1, rootStep: 2 }],
  ] as const
) {
  const { length, checkSymbolCount } = options;
  Deno.test(`CyclicReedSolomonCode decodes every count of errors and erasures: ${length} symbols of ${m} bits`, () => {
    const field = galoisField(m, modulus), random = new Random(m, length);
    const code = new CyclicReedSolomonCode(field, options);
    const isCodeword = createCodewordTest(field, options);
    for (let erasureCount = 0; erasureCount <= checkSymbolCount + 1; erasureCount++) {
      const capability = checkSymbolCount - erasureCount >> 1;
      const maxCount = Math.min(capability + 3, length - erasureCount);
      for (let errorCount = 0; errorCount <= maxCount; errorCount++) {
        const message = listIndices(length - checkSymbolCount).map(() => random.below(2 ** m));
        const sent = [...code.encode(message)], word = [...sent];
        assert(isCodeword(sent));
        const indices = random.sample(listIndices(length), erasureCount + errorCount);
        const erased = indices.slice(0, erasureCount);
        for (const i of erased) if (random.below(4) > 0) word[i] = random.below(2 ** m);
        for (const i of indices.slice(erasureCount)) word[i] ^= 1 + random.below(2 ** m - 1);
        const result = code.decode(Object.freeze(word), { erased });
        if (result.status === "uncorrectable") {
          assert(errorCount > capability);
          assertEquals(result, { status: "uncorrectable" });
          continue;
        }
        if (errorCount <= capability) assertEquals([...result.data], message);
        assertEquals(result.errors, listDifferences(word, code.encode(result.data)));
        assertEquals(result.status, result.errors.length > 0 ? "corrected" : "clean");
        assert(result.errors.filter((i) => !erased.includes(i)).length <= capability);
      }
    }
  });
}

Deno.test("CyclicReedSolomonCode.decode equals a search of all codewords on random words", () => {
  const field = galoisField(3), random = new Random(1);
  for (const checkSymbolCount of [2, 3, 4]) {
    const options = { length: 5, checkSymbolCount, firstRoot: 1 };
    const code = new CyclicReedSolomonCode(field, options);
    const toWord = (value) => listIndices(5).map((i) => value >> 3 * i & 7);
    const codewords = listIndices(8 ** 5).map(toWord).filter(createCodewordTest(field, options));
    for (let trial = 0; trial < 300; trial++) {
      const word = toWord(random.below(8 ** 5));
      const erased = random.sample(listIndices(5), random.below(checkSymbolCount + 1));
      const expected = codewords.find((codeword) =>
        2 * listDifferences(word, codeword).filter((i) => !erased.includes(i)).length <=
        checkSymbolCount - erased.length
      );
      const { data } = code.decode(word, { erased });
      assertEquals(data && [...data], expected?.slice(0, 5 - checkSymbolCount));
    }
  }
});

Deno.test("CyclicReedSolomonCode agrees with @zxing/library for QR and Data Matrix", () => {
  const random = new Random(2);
  for (
    const [peerField, modulus, firstRoot, sizes] of [
      [zxing.GenericGF.QR_CODE_FIELD_256, 0x11d, 0, [[26, 7], [26, 10], [44, 28], [153, 30]]],
      [zxing.GenericGF.DATA_MATRIX_FIELD_256, 0x12d, 1, [[8, 5], [12, 7], [27, 11], [243, 68]]],
    ]
  ) {
    for (const [length, checkSymbolCount] of sizes) {
      const options = { length, checkSymbolCount, firstRoot };
      const code = new CyclicReedSolomonCode(galoisField(8, modulus), options);
      const message = random.bytes(length - checkSymbolCount), expected = new Int32Array(length);
      expected.set(message);
      new zxing.ReedSolomonEncoder(peerField).encode(expected, checkSymbolCount);
      assertEquals(code.encode(message), Uint8Array.from(expected));
      const errors = random.sample(listIndices(length), checkSymbolCount >> 1).sort((a, b) =>
        a - b
      );
      for (const i of errors) expected[i] ^= 1 + random.below(255);
      const received = expected.slice();
      assertEquals(code.decode(received), { status: "corrected", data: message, errors });
      assertEquals(received, expected);
    }
  }
});

Deno.test("CyclicReedSolomonCode names the invalid argument", () => {
  const options = { length: 15, checkSymbolCount: 4 };
  const create = (changes) => new CyclicReedSolomonCode(galoisField(4), { ...options, ...changes });
  const code = create({}), word = new Uint8Array(15);
  for (
    const [call, message] of [
      [() => create({ length: 16 }), "length must be an integer from 2 to 15 (got 16)"],
      [() => create({ checkSymbolCount: 15 }), "checkSymbolCount must be an integer from 1 to 14"],
      [() => create({ rootStep: 3 }), "length must be at most 5, the order of α^rootStep"],
      [() => new CyclicReedSolomonCode(wideField(40), options), "field must be a galoisField"],
      [() => code.encode([1]), "message.length must be 11 (got 1)"],
      [() => code.encode("hello world"), "message must be an array or a typed array"],
      [() => code.decode(word.with(3, 16)), "word[3] must be an integer from 0 to 15 (got 16)"],
      [
        () => code.decode(word, { erased: [15] }),
        "an erased index must be an integer from 0 to 14",
      ],
      [() => code.decode(word, { erasures: [1] }), 'unknown option "erasures"'],
    ]
  ) assertThrows(call, Error, message);
});
