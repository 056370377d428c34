import { assert, assertEquals, assertThrows } from "@std/assert";
import { getBurstCode, readPageOptions } from "../../lib/container/page_code.ts";
import { decodeBursts, encodeBursts } from "../../lib/formats.ts";
import { Random } from "../../lib/mod.ts";
import { assertSameBytes, designQuickCode, HEADER_BYTES, verifyLosses } from "./samples.ts";

const PAGE_BYTES = 2 ** 17;
/** Three pages of the full size, of which the last is not full. */
const data = new Random(1).bytes(3 * 122_352 - 1000);
const file = encodeBursts(data);

/** A copy with a burst at each offset: zeros, or bytes from `random`. */
function injectBursts(
  stored: Uint8Array,
  offsets: number[],
  length: number,
  random?: Random,
): Uint8Array {
  const copy = stored.slice();
  for (const offset of offsets) copy.set(random?.bytes(length) ?? new Uint8Array(length), offset);
  return copy;
}

function assertRestored(stored: Uint8Array, original: Uint8Array, message: string): void {
  const result = decodeBursts(stored);
  assert(result.status !== "damaged", message);
  assertSameBytes(result.data, original, message);
}

for (const length of [1, 512, 4096]) {
  Deno.test(`the default code corrects a burst of ${length} bytes at any offset, and in every page`, () => {
    assertEquals(file.length, HEADER_BYTES + 3 * PAGE_BYTES);
    const random = new Random(length);
    const boundaries = [
      4096,
      HEADER_BYTES,
      HEADER_BYTES + 16,
      HEADER_BYTES + PAGE_BYTES,
      file.length - 8704,
    ];
    for (const noiseSource of [undefined, random]) {
      const offsets = [
        0,
        file.length - length,
        ...boundaries.map((boundary) => boundary - 1 - random.below(Math.max(length - 1, 1))),
        ...Array.from({ length: 4 }, () => random.below(file.length - length)),
      ];
      for (const offset of offsets) {
        assertRestored(injectBursts(file, [offset], length, noiseSource), data, `at ${offset}`);
      }
      const pageOffsets = [0, 1, 2].map((page) =>
        HEADER_BYTES + page * PAGE_BYTES + random.below(PAGE_BYTES - length)
      );
      pageOffsets.push(random.below(HEADER_BYTES - length));
      assertRestored(
        injectBursts(file, pageOffsets, length, noiseSource),
        data,
        `at ${pageOffsets}`,
      );
    }
  });
}

Deno.test("the default code corrects every error in one byte of the shortest page", () => {
  const code = getBurstCode(4096, 1);
  const page = code.encode(Uint8Array.of(7));
  for (let error = 1; error < 256; error++) {
    page.bytes[0] ^= error;
    assertEquals([code.repair(page).status, page.bytes[0]], ["corrected", 7]);
  }
});

Deno.test("decodeBursts loses only the page that has several bursts", () => {
  const offsets = [1, 2].map((page) => HEADER_BYTES + page * PAGE_BYTES - 1000);
  offsets.push(HEADER_BYTES + PAGE_BYTES + 30_000, HEADER_BYTES + PAGE_BYTES + 60_000);
  const result = decodeBursts(injectBursts(file, offsets, 4096, new Random(1)));
  assertEquals(verifyLosses(result, data), [["uncorrectable", 1, 1]]);
});

Deno.test("encodeBursts shortens the pages of a short file, for the same burst length", () => {
  const sizes = [0, 1, 1000, 3568, 3569, 122_352, 122_353].map((length) => {
    const original = data.slice(0, length);
    const stored = encodeBursts(original);
    const offset = Math.min(HEADER_BYTES + 7, stored.length - 4096);
    assertRestored(
      injectBursts(stored, [offset], 4096, new Random(length)),
      original,
      `${length} bytes`,
    );
    return stored.length / 1024;
  });
  assertEquals(sizes, [12, 24, 24, 24, 28, 140, 156]);
});

Deno.test("survive scales the page, and the header with it", () => {
  for (const [survive, slotBytes] of [[1, 4096], [13, 4096], [100, 4096], [10_000, 16_384]]) {
    const original = data.slice(0, 5000 + 30 * survive);
    const stored = encodeBursts(original, { survive });
    assertEquals(stored[slotBytes], 0x89);
    const random = new Random(survive);
    for (const offset of [
      1,
      slotBytes - 1,
      3 * slotBytes - 1,
      3 * slotBytes + 3,
      stored.length - survive,
    ]) {
      assertRestored(
        injectBursts(stored, [offset], survive, random),
        original,
        `${survive} bytes at ${offset}`,
      );
    }
  }
});

Deno.test("decodeBursts reports a long burst as a count and a box, and a short one by cell", () => {
  const getCorrections = (length: number): unknown => {
    const [from, stored] = [HEADER_BYTES + PAGE_BYTES + 10, file.slice()];
    for (let offset = from; offset < from + length; offset++) stored[offset] ^= 0xff;
    return decodeBursts(stored).corrections;
  };
  const cells = Array.from({ length: 8 }, (_, i) => [80 + i]);
  assertEquals(getCorrections(1), [{
    page: 1,
    count: 8,
    box: { corner: [80], sides: [8] },
    cells,
  }]);
  assertEquals(getCorrections(4096), [{
    page: 1,
    count: 32768,
    box: { corner: [80], sides: [32768] },
    cells: [],
  }]);
});

Deno.test("readPageOptions parses units in survive, and rejects ambiguous values", () => {
  for (const survive of [4096, "4096", "4,096", "4096 bytes", "4k", "4 KiB", "4kB", " 4KIB"]) {
    assertEquals(readPageOptions({ survive }), 4096);
  }
  assertEquals(readPageOptions({ survive: "0.5MiB" }), 2 ** 19);
  for (const survive of [0, 1.5, 2 ** 19 + 1, "", "4.096", "0,5k", "0,500k", "1MiB", "-4", "4x4"]) {
    assertThrows(() => readPageOptions({ survive }), RangeError, "from 1 byte to 512KiB");
  }
  const code = designQuickCode([16], "box:1");
  assertThrows(() => encodeBursts(data, { code, survive: 8 }), TypeError, "either");
  assertThrows(() => encodeBursts(data, { survives: 8 } as never), TypeError, "survive");
  assertThrows(() => encodeBursts(data, code.toJSON() as never), TypeError, "a Code from");
});
