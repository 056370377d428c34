import { assertEquals } from "@std/assert";
import { loadSimdKernels, withKernels } from "../../lib/kernels/kernels.ts";
import { createScalarKernels } from "../../lib/kernels/scalar.ts";
import { InterleavedDivider } from "../../lib/kernels/interleaved_divider.ts";
import { Random } from "../../lib/mod.ts";

/** Bitwise long division of a subsequence by g(x^depth), from the low end. */
function computeRemainder(word: Uint8Array, terms: number[], depth: number, positions: number) {
  const bits = new Uint8Array(depth * positions).map((_, k) => word[k >> 3] >> (7 - k % 8) & 1);
  const remainderBits = depth * terms.at(-1)!;
  for (let k = 0; k < bits.length - remainderBits; k++) {
    if (bits[k]) { for (const term of terms) bits[k + depth * term] ^= 1; }
  }
  return bits.subarray(-remainderBits).join("");
}

Deno.test("InterleavedDivider matches long division for any spacing of the lowest terms", () => {
  const random = new Random(1);
  const kernelSets = [loadSimdKernels()!, createScalarKernels()];
  for (const lowest of [1, 2, 3, 4, 7, 11, 31, 32, 33, 70]) {
    for (const depth of [1, 2, 3, 8, 12, 50, 64, 200]) {
      const terms = [0, lowest, lowest + 1 + random.below(9), lowest + 10 + random.below(20)];
      const positions = Math.ceil((50_000 + random.below(50_000)) / depth);
      const word = random.bytes(Math.ceil(depth * positions / 8));
      const divider = new InterleavedDivider(terms, {
        subsequenceCount: 1,
        depth,
        subcodeLength: positions,
      });
      const expected = computeRemainder(word, terms, depth, positions);
      for (const kernels of kernelSets) {
        const words = withKernels(kernels, () => divider.computeRemainders(word));
        const actual = Array.from(expected, (_, k) => words[k >> 5] >>> k & 1).join("");
        assertEquals(actual, expected, `depth ${depth}, terms ${terms}`);
      }
    }
  }
});
