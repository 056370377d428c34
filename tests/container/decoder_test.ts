import { assert, assertEquals } from "@std/assert";
import { crc32 } from "node:zlib";
import { BlockLayout } from "../../lib/container/blocks.ts";
import { getBurstCode } from "../../lib/container/page_code.ts";
import { SlidingCrc } from "../../lib/container/block_finder.ts";
import { decodeBursts, encodeBursts } from "../../lib/formats.ts";
import { type Code, designCode, Random, randomError } from "../../lib/mod.ts";
import {
  assertSameBytes,
  concatBytes,
  designQuickCode,
  encodeStream,
  HEADER_BYTES,
  readFixture,
  spliceBytes,
  verifyLosses,
} from "./samples.ts";

const burstCode = getBurstCode(128, undefined);
const { storedBytes: PAGE_BYTES, dataBytes: BLOCK_BYTES } = new BlockLayout(burstCode);
const data = new Random(1).bytes(8 * BLOCK_BYTES - 100);
const file = encodeBursts(data, burstCode);

/** Check cells at the end, in the last rows or scattered; multi-page blocks; 4-bit pages. */
const codes = [
  burstCode,
  designQuickCode([128, 128], "box:2x2"),
  designCode({ size: [100, 99], cluster: "box:2x2", construction: "coloring", effort: "low" }),
  designCode({ size: [100, 100], cluster: "box:2x2", construction: "bbzs-burst", effort: "low" }),
  designQuickCode([30, 31], "box:2x2"),
  designCode({ size: [7], cluster: "box:1", construction: "tabled" }),
];

/** The indices of the lost blocks. Asserts that all other bytes are correct. */
function listLostBlocks(
  stored: Uint8Array,
  original: Uint8Array,
  code: Code = burstCode,
): number[] {
  const { pagesPerBlock } = new BlockLayout(code);
  return verifyLosses(decodeBursts(stored), original).flatMap(([, first, last]) =>
    Array.from(
      { length: Math.ceil((last + 1 - first) / pagesPerBlock) },
      (_, i) => first / pagesPerBlock + i,
    )
  );
}

/** Deletes seven bytes from each of `blocks`, by default from the middle. */
function deleteBytes(
  stored: Uint8Array,
  blocks: number[],
  size = PAGE_BYTES,
  start = size >> 1,
): Uint8Array {
  return blocks.reduceRight(
    (bytes, block) => spliceBytes(bytes, { offset: HEADER_BYTES + block * size + start, count: 7 }),
    stored,
  );
}

Deno.test("SlidingCrc agrees with crc32 for any width, shift and initial value", () => {
  const random = new Random(1);
  for (const width of [0, 1, 5, 1000]) {
    const slidingCrc = new SlidingCrc(data, width);
    for (let position = 0; position < 5000; position += random.below(2 ** random.below(11))) {
      const start = random.word();
      assertEquals(
        slidingCrc.computeCrc(position, start),
        crc32(data.slice(position, position + width), start),
      );
    }
  }
});

Deno.test("decodeBursts loses only the blocks that a deletion or an insertion affects", () => {
  const random = new Random(2);
  for (const code of codes) {
    const { storedBytes, dataBytes } = new BlockLayout(code);
    const original = data.slice(0, 6 * dataBytes - 50);
    for (let trial = 0; trial < (code.dataBits < 8 ? 4 : 24); trial++) {
      const stored = trial % 3 ? encodeBursts(original, code) : encodeStream(original, code);
      const offset = random.below(3 * storedBytes);
      const length = trial % 4 < 2 ? 1 + random.below(3) : 1 + random.below(2 * storedBytes);
      const edit = trial % 2 ? { count: length } : { inserted: random.bytes(length) };
      const [first, last] = [offset, offset + (edit.count ?? 1) - 1].map((start) =>
        Math.floor(start / storedBytes)
      );
      const lostBlocks = listLostBlocks(
        spliceBytes(stored, { offset: HEADER_BYTES + offset, ...edit }),
        original,
        code,
      );
      assert(
        lostBlocks.every((block) => block >= first && block <= last),
        `${code}, trial ${trial}: ${lostBlocks}`,
      );
    }
  }
});

Deno.test("decodeBursts finds a block between two deletions, among false headers", () => {
  for (const code of codes.slice(0, 5)) {
    const { storedBytes, dataBytes } = new BlockLayout(code);
    const random = new Random(3);
    const falseHeaders = random.bytes(6 * dataBytes - 50).map((byte, start) =>
      start % 16 < 7 ? 0 : start % 16 > 7 ? byte | 1 : start % 7
    );
    const nestedFile = encodeBursts(random.bytes(3 * dataBytes), code).slice(HEADER_BYTES - 4096);
    for (
      const original of [
        falseHeaders,
        concatBytes(nestedFile, nestedFile).slice(0, falseHeaders.length),
      ]
    ) {
      const stored = deleteBytes(encodeBursts(original, code), [0, 2, 4], storedBytes, 5);
      assertEquals(
        listLostBlocks(stored, original, code).filter((block) => block % 2),
        [],
        `${code}`,
      );
    }
  }
});

Deno.test("decodeBursts finds a stream's last block between a deletion and extra bytes", () => {
  const falseHeaders = new Random(3).bytes(3 * BLOCK_BYTES - 50).map((byte, start) =>
    start % 16 < 7 ? 0 : start % 16 > 7 ? byte | 1 : 2
  );
  const result = decodeBursts(
    concatBytes(deleteBytes(encodeStream(falseHeaders, burstCode), [1]), Uint8Array.of(1, 2, 3)),
  );
  assertEquals(
    [verifyLosses(result, falseHeaders).length, result.length],
    [1, falseHeaders.length],
  );
});

Deno.test("decodeBursts resynchronizes even if every page has errors", () => {
  const random = new Random(4);
  for (const code of codes) {
    const { storedBytes, dataBytes, pages } = new BlockLayout(code);
    const original = data.slice(0, 5 * dataBytes - 50);
    const stored = encodeBursts(original, code);
    const body = stored.subarray(HEADER_BYTES);
    for (let page = 0; page * pages.pageBytes < body.length; page++) {
      pages.getGrid(body, page).flipAll(randomError(code, random));
    }
    // With 4-bit pages every block header has errors, so only the file's end gives the alignment.
    const deletedBlocks = code.dataBits < 8 ? [1] : [1, 3];
    assertEquals(
      listLostBlocks(deleteBytes(stored, deletedBlocks, storedBytes), original, code),
      deletedBlocks,
      `${code}`,
    );
  }
});

Deno.test("decodeBursts locates blocks with overwritten headers from the next header or the end", () => {
  for (const overwrittenPages of [[2, 3], [2, 3, 4, 5, 6, 7]]) {
    const stored = file.slice();
    for (const page of overwrittenPages) {
      stored.fill(0xff, HEADER_BYTES + page * PAGE_BYTES, HEADER_BYTES + page * PAGE_BYTES + 100);
    }
    assertEquals(listLostBlocks(deleteBytes(stored, [1]), data), [1]);
  }
});

Deno.test("decodeBursts loses no data to a deletion at a page's end or an insertion between pages", () => {
  const start = HEADER_BYTES + 2 * PAGE_BYTES;
  const afterDeletion = decodeBursts(spliceBytes(file, { offset: start - 30, count: 9 }));
  assertEquals([verifyLosses(afterDeletion, data), afterDeletion.missingBytes], [[], 9]);
  for (const length of [1, PAGE_BYTES, 5_000_000]) {
    const afterInsertion = decodeBursts(
      spliceBytes(file, { offset: start, inserted: new Uint8Array(length) }),
    );
    assertEquals([verifyLosses(afterInsertion, data), afterInsertion.strayBytes], [[], length]);
  }
});

Deno.test("decodeBursts salvages a long range of uncorrectable or zeroed pages", () => {
  const original = new Random(5).bytes(5_500_000);
  const stored = encodeBursts(original);
  const [page, block] = [2 ** 17, 122_352];
  const zeroed = decodeBursts(
    stored.slice().fill(0, HEADER_BYTES + page, HEADER_BYTES + 43 * page),
  );
  const losses = verifyLosses(zeroed, original);
  assertEquals([losses[0][1], losses.at(-1)![2], zeroed.strayBytes], [1, 42, 0]);

  const expected = original.slice();
  for (let i = 0; i < 44; i++) {
    // Three errors in one subcode are one more than the list decoder tries.
    for (const start of [1000, 33_000, 65_000]) {
      stored[HEADER_BYTES + i * page + 16 + start] ^= 1;
      expected[i * block + start] ^= 1;
    }
  }
  const result = decodeBursts(stored);
  assert(result.status === "damaged");
  assertEquals(verifyLosses(result, original), [["uncorrectable", 0, 43]]);
  assertSameBytes(result.salvaged, expected);
});

Deno.test("decodeBursts finds the header after a deletion or an insertion in or before it", () => {
  for (const start of [0, 3, 100, 4095, 5000, 8200, HEADER_BYTES - 1]) {
    for (const length of [1, 4096]) {
      const afterDeletion = decodeBursts(
        spliceBytes(file, { offset: start, count: Math.min(length, HEADER_BYTES - start) }),
      );
      assert(
        afterDeletion.status === "corrected" && afterDeletion.headerMended,
        `${length} less at ${start}`,
      );
      assertSameBytes(afterDeletion.data, data);
      const afterInsertion = decodeBursts(
        spliceBytes(file, { offset: start, inserted: new Uint8Array(length).fill(1) }),
      );
      assertEquals(
        [verifyLosses(afterInsertion, data), afterInsertion.strayBytes],
        [[], length],
        `${length} more at ${start}`,
      );
    }
  }
  const prefixed = decodeBursts(concatBytes(new Uint8Array(2 ** 21 - 3), file));
  assertEquals([verifyLosses(prefixed, data), prefixed.headerAt], [[], 2 ** 21 - 3]);
});

Deno.test("decodeBursts never takes a nested .bursts file for the outer one", () => {
  const outerFile = encodeBursts(file);
  const shifted = decodeBursts(outerFile.subarray(4100));
  assert(shifted.status === "corrected");
  assertSameBytes(shifted.data, file);
  const headerlessResult = decodeBursts(outerFile.slice().fill(0, 0, HEADER_BYTES));
  assertEquals(
    [headerlessResult.status, headerlessResult.headerAt],
    ["damaged", HEADER_BYTES + 16],
  );
  assertEquals(decodeBursts(outerFile.subarray(HEADER_BYTES)).status, "damaged");
});

Deno.test("decodeBursts resynchronizes in the fixture of version 1", () => {
  const stored = readFixture("numbers.v1.bursts");
  const intactResult = decodeBursts(stored);
  assert(intactResult.status === "clean");
  const result = decodeBursts(spliceBytes(stored, { offset: HEADER_BYTES + 200, count: 1 }));
  assertEquals(verifyLosses(result, intactResult.data).map(([, ...pages]) => pages), [[0, 8]]);
});
