import { assert, assertEquals } from "@std/assert";
import { Modulus } from "../../lib/algebra/modulus.ts";
import { SyndromeTable } from "../../lib/decoders/syndrome_table.ts";
import { getStrategy } from "../../lib/proofs/error_set_strategy.ts";
import { bursts, findBurstCode, lightBursts } from "../../lib/paper.ts";
import { listPowersOfX, listWordErrors, xorAll } from "../oracle.ts";

const ERROR_SETS = {
  "bursts": bursts(3, { length: 70 }),
  "bursts at steps": bursts(4, { length: 64, step: 3 }),
  "a window": { length: 90, window: [0, 1, 9, 10], step: 1, overhang: false },
  "a window that overhangs": { length: 50, window: [0, 6, 7, 14], step: 1, overhang: true },
  "patterns": lightBursts(6, { length: 80, weight: 2 }),
};

// A small code decodes by table, so the decoders of larger codes are created explicitly.
for (const [name, errors] of Object.entries(ERROR_SETS)) {
  Deno.test(`Decoder.locate matches brute force on every syndrome for ${name}`, () => {
    const code = findBurstCode(errors, { effort: 0.01 });
    const { generator, checkBits } = code;
    const modulus = new Modulus(generator);
    const columns = listPowersOfX(generator, errors.length);
    const expected = new Map(
      listWordErrors(errors).map((error) => [xorAll(error.map((k) => columns[k])), error]),
    );
    const decoders = [code, getStrategy(errors).createDecoder(modulus)];
    assert(expected.size < 2 ** checkBits - 1);
    for (let syndrome = 1n; syndrome < 2n ** BigInt(checkBits); syndrome++) {
      for (const decoder of decoders) {
        assertEquals(String(decoder.locate(syndrome)), String(expected.get(syndrome)));
      }
    }
  });
}

Deno.test("SyndromeTable distinguishes wide syndromes with equal hashes", () => {
  // Xorshift maps 1 to 270369, so this vector is in the kernel of the hash.
  const kernelVector = 1n | 270369n << 32n;
  const columns = [5n, 5n ^ kernelVector, kernelVector, 1n << 63n];
  const table = new SyndromeTable({ rows: 64, column: (k) => columns[k] });
  assertEquals(table.addAll([[0], [1], [3]]), undefined);
  assertEquals(columns.map((column) => table.locate(column)), [[0], [1], undefined, [3]]);
  assertEquals(table.findMiscorrected([[2], [0], [0, 2]]), [[0, 2], [1]]);
});
