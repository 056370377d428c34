import { assertEquals } from "@std/assert";
import { Random } from "../../lib/algebra/random.ts";
import { ErrorBitmap } from "../../lib/kernels/error_bitmap.ts";

Deno.test("ErrorBitmap counts, bounds, lists and toggles its bits, up to a grid's last byte", () => {
  const random = new Random(4);
  for (let trial = 0; trial < 200; trial++) {
    const length = 1 + random.below(300),
      low = random.below(length),
      sparsity = 1 + random.below(40);
    const indices = Array.from({ length: length - low }, (_, i) => low + i)
      .filter((index) => index === low || random.below(sparsity) === 0);
    const bitmap = new Int32Array(12);
    // The grid lies inside a larger buffer, at any alignment.
    const buffer = random.bytes(50), expected = buffer.slice(), offset = trial % 5;
    for (const k of indices) {
      bitmap[k >> 5] |= 1 << k % 32;
      expected[offset + (k >> 3)] ^= 128 >> k % 8;
    }
    const errors = new ErrorBitmap(bitmap, random.below((low >> 5) + 1), 11);
    bitmap.fill(-1);
    assertEquals([errors.length, errors.first, errors.last], [indices.length, low, indices.at(-1)]);
    assertEquals([...errors], indices);
    errors.toggleBits(buffer.subarray(offset, offset + Math.ceil(length / 8)));
    assertEquals(buffer, expected);
  }
  assertEquals([...new ErrorBitmap(new Int32Array(3), 3, 0)], []);
});
