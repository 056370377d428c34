import { assert, assertEquals } from "@std/assert";
import { certify } from "../../lib/proofs/certificate.ts";
import {
  hasDistinctSyndromes,
  listGenerators,
  listPowersOfX,
  listWordErrors,
  xorAll,
} from "../oracle.ts";

const CASES = [
  // Only these two windows at offset 0 contain the codeword x^7 + x^4 + x^3 + x^2 + 1.
  [[0, 2, 7], [0, 3, 4], 8],
  // Correction is the stronger constraint in this case, and detection in the next.
  [[0, 1, 2], [0], 12],
  [[0], [0, 1, 2, 5], 12],
] as const;

for (const [correctedWindow, detectedWindow, length] of CASES) {
  Deno.test(`certify corrects window ${correctedWindow} and detects ${detectedWindow} as brute force does`, () => {
    const [corrected, detected] = [correctedWindow, detectedWindow]
      .map((window) => ({ length, window, step: 1, overhang: true }));
    const [correctable, detectable] = [corrected, detected].map(listWordErrors);
    const outcomes = new Set<boolean>();
    for (const generator of listGenerators(5, 7)) {
      const columns = listPowersOfX(generator, length);
      const getSyndrome = (error: number[]) => xorAll(error.map((k) => columns[k]));
      const errorBySyndrome = new Map(
        [[], ...correctable].map((error) => [getSyndrome(error), String(error)]),
      );
      const isValid = hasDistinctSyndromes(columns.map(Number), correctable) &&
        detectable.every((error) =>
          (errorBySyndrome.get(getSyndrome(error)) ?? String(error)) === String(error)
        );
      const { collision } = certify(generator, {
        errors: corrected,
        windows: { corrected, detected },
      });
      assert(!collision === isValid, `0x${generator.toString(16)}`);
      outcomes.add(isValid);
    }
    assertEquals(outcomes.size, 2);
  });
}
