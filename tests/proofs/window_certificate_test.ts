import { assert, assertEquals } from "@std/assert";
import { Modulus } from "../../lib/algebra/modulus.ts";
import { certifyWindow } from "../../lib/proofs/window_certificate.ts";
import { loadSimdKernels, withKernels } from "../../lib/kernels/kernels.ts";
import { PolynomialCode } from "../../lib/paper.ts";

Deno.test("certifyWindow uses memory independent of the window's extent", () => {
  const length = 2 ** 28;
  for (const window of [[0, length - 1], [0, 1, 16384, 16385, length - 1]]) {
    const kernels = loadSimdKernels()!;
    const generator = 0x1053n;
    const errors = { length, window, step: 1, overhang: true };
    const { collision } = withKernels(kernels, () => certifyWindow(new Modulus(generator), errors));
    assertEquals(new PolynomialCode(generator, length).syndromeAt(collision!().flat()), 0n);
    const heapBytes = kernels.reserve(0).bytes.length;
    assert(heapBytes > 0 && heapBytes < 2 ** 23, `${heapBytes} bytes`);
  }
});

Deno.test("certifyWindow gives equal results for windows that are congruent modulo the period", () => {
  // Columns repeat with this generator's period, so a cell may move by any multiple of it.
  const [period, outcomes] = [2 ** 19 - 1, new Set<boolean>()];
  const modulus = new Modulus(0x80027n);
  for (let smallOffset = 1; smallOffset <= 12; smallOffset++) {
    const [narrowResult, wideResult] = [0, 1].map((scale) => {
      const window = [0, smallOffset, 7000 + 5 * scale * period, 90_001 + 40 * scale * period];
      const errors = { length: window[3] + 3000, window, step: 1, overhang: false };
      return certifyWindow(modulus, errors);
    });
    assertEquals(
      [!wideResult.collision, wideResult.progress],
      [!narrowResult.collision, narrowResult.progress],
    );
    outcomes.add(!wideResult.collision);
  }
  assertEquals(outcomes.size, 2);
});
