import { assert, assertEquals, assertThrows } from "@std/assert";
import { designCode, Random } from "../../lib/mod.ts";
import { galoisField, GoppaCode } from "../../lib/paper.ts";
import { xorAll } from "../oracle.ts";

/** The columns from their definition, by schoolbook products and by trying every inverse. */
function computeColumns({ length, errors, checkBits, constant }: GoppaCode) {
  const m = checkBits / errors;
  const modulus = Number(galoisField(m).modulus);
  const multiplyElements = (a: number, b: number) => {
    let product = 0;
    for (let i = 0; i < m; i++) if (b >> i & 1) product ^= a << i;
    for (let i = 2 * m; i >= m; i--) if (product >> i & 1) product ^= modulus << (i - m);
    return product;
  };
  const computePower = (a: number, k: number): number =>
    k === 0 ? 1 : multiplyElements(a, computePower(a, k - 1));
  return Array.from({ length }, (_, k) => {
    const a = k === 2 ** m - 1 ? 0 : computePower(2, k);
    const value = computePower(a, errors) ^ a ^ constant;
    const inverse = Array.from({ length: 2 ** m }).findIndex((_, b) =>
      multiplyElements(value, b) === 1
    );
    assert(inverse > 0, `G has the root ${a}`);
    return xorAll(
      Array.from(
        { length: errors },
        (_, j) => BigInt(multiplyElements(computePower(a, j), inverse)) << BigInt(m * j),
      ),
    );
  });
}

Deno.test("GoppaCode decodes every syndrome like a syndrome table", () => {
  for (const [length, errors] of [[4, 2], [16, 2], [32, 2], [27, 2], [16, 3], [13, 3], [8, 4]]) {
    const code = new GoppaCode({ length, errors });
    const columns = computeColumns(code);
    const table = new Map<bigint, number[]>([[0n, []]]);
    for (const [syndrome, error] of table) {
      if (error.length === errors) break;
      for (let k = (error.at(-1) ?? -1) + 1; k < length; k++) {
        assert(!table.has(syndrome ^ columns[k]), `${code} has a collision at ${[...error, k]}`);
        table.set(syndrome ^ columns[k], [...error, k]);
      }
    }
    for (let syndrome = 0n; syndrome < 1n << BigInt(code.checkBits); syndrome++) {
      assertEquals(code.locate(syndrome), table.get(syndrome), `${code}, syndrome ${syndrome}`);
    }
  }
});

Deno.test("GoppaCode has the columns of its definition, and finds errors of every weight", () => {
  const random = new Random(1);
  for (const [length, errors] of [[64, 5], [128, 4], [256, 6], [201, 7], [256, 16], [256, 17]]) {
    const code = new GoppaCode({ length, errors });
    const columns = computeColumns(code);
    const positions = columns.map((_, k) => k);
    assertEquals(positions.map((k) => code.syndromeAt([k])), columns);
    for (let trial = 0; trial < 2 * errors; trial++) {
      // Every other error has the last position, which stands for 0 in a word of 2^m.
      const last = trial % 2 ? [length - 1] : [];
      const otherPositions = random.sample(positions.slice(0, -1), 1 + (trial >> 1) - last.length);
      const error = [...otherPositions.sort((a, b) => a - b), ...last];
      assertEquals(code.locate(xorAll(error.map((k) => columns[k]))), error);
    }
  }
});

Deno.test("GoppaCode.syndrome equals the sum of the word's columns", () => {
  const random = new Random(2);
  for (const [length, errors] of [[4, 2], [27, 2], [256, 5], [8192, 3], [5001, 4]]) {
    const code = new GoppaCode({ length, errors });
    const support = Array.from({ length }, (_, k) => k)
      .filter((k) => k === length - 1 || random.below(3) === 0);
    const word = new Uint8Array(1 + Math.ceil(length / 8)).subarray(1);
    for (const k of support) word[k >> 3] |= 0x80 >> (k & 7);
    assertEquals(code.syndrome(word), code.syndromeAt(support));
    const error = [3, length - 2, length - 1].slice(-errors);
    assertEquals(code.locate(code.syndromeAt(error)), error);
  }
});

Deno.test("designCode selects a Goppa code for 2^m cells and a BCH code for 2^m - 1", () => {
  const summarizeDesign = (size: number[]) => {
    const { construction, checkBits } = designCode({ size, cluster: "any:3", effort: "low" });
    return [construction, checkBits];
  };
  assertEquals(summarizeDesign([32, 128]), ["goppa", 36]);
  assertEquals(summarizeDesign([63, 65]), ["folded", 36]);
});

Deno.test("designCode reports which limit of the goppa construction is exceeded", () => {
  for (
    const [size, cluster, limit] of [
      [[64], "box:1", "clusters of weight 2 or more"],
      [[8192, 4096], "any:2", "cell count must be at most 16777216"],
      [[4, 4], "any:4", "no room"],
      [[1024, 1024], "any:205", "check bit count must be at most 4096"],
    ] as const
  ) assertThrows(() => designCode({ size, cluster, construction: "goppa" }), RangeError, limit);
});
