import { assert, assertEquals, assertThrows } from "@std/assert";
import { crc32 } from "node:zlib";
import { getBurstCode } from "../../lib/container/page_code.ts";
import {
  type BurstsResult,
  DamagedDataError,
  decodeBursts,
  encodeBursts,
  InputError,
} from "../../lib/formats.ts";
import { BitGrid, type Code, designCode, loadCode, Random, randomError } from "../../lib/mod.ts";
import {
  concatBytes,
  designQuickCode,
  encodeStream,
  HEADER_BYTES,
  mutate,
  readFixture,
  SLOT_BYTES,
  spliceBytes,
  verifyLosses,
} from "./samples.ts";

/** Its pages are large enough to be one block each. */
const code = designQuickCode([128, 128], "box:2x2");
const PAGE_BYTES = 2048;
const BLOCK_BYTES = code.dataBytes - 16;
const data = new Random(1).bytes(7 * BLOCK_BYTES + 100);
const file = encodeBursts(data, code);

const tinyCodes = [3, 5, 6, 7, 11, 12].map((cells) =>
  designCode({ size: [cells], cluster: "box:1", construction: "tabled" })
);

function getPage(bytes: Uint8Array, page: number): Uint8Array {
  return bytes.subarray(HEADER_BYTES + page * PAGE_BYTES, HEADER_BYTES + (page + 1) * PAGE_BYTES);
}

function reorderPages(order: number[]): Uint8Array {
  return concatBytes(file.subarray(0, HEADER_BYTES), ...order.map((page) => getPage(file, page)));
}

/** The file with a modified header that has valid checksums. */
function forgeHeader(modifySlot: (slot: Uint8Array, view: DataView) => void): Uint8Array {
  const slot = file.slice(0, SLOT_BYTES);
  const view = new DataView(slot.buffer);
  modifySlot(slot, view);
  view.setUint32(SLOT_BYTES - 4, crc32(slot.subarray(0, -4)));
  return concatBytes(slot, slot, slot, file.subarray(HEADER_BYTES));
}

function assertRoundTrip(code: Code, original: Uint8Array): void {
  const stored = encodeBursts(original, code);
  const clean = decodeBursts(stored);
  assert(clean.status === "clean", `${code}, ${original.length} bytes`);
  assertEquals(clean.data, original);
  const pageBytes = new BitGrid(code.size).bytes.length;
  const random = new Random(original.length);
  let flippedCount = 0;
  for (let page = 1; page <= clean.pages; page++) {
    const offset = stored.length - page * pageBytes;
    const errorCells = randomError(code, random);
    new BitGrid(code.size, stored.subarray(offset, offset + pageBytes)).flipAll(errorCells);
    flippedCount += errorCells.length;
  }
  const snapshot = stored.slice();
  const repaired = decodeBursts(stored);
  assert(repaired.status !== "damaged");
  assertEquals(
    [repaired.data, repaired.correctedPages, repaired.correctedBits],
    [original, clean.pages, flippedCount],
  );
  assertEquals(stored, snapshot);
}

Deno.test("decodeBursts restores every length around a block boundary, zeros included", () => {
  for (const length of [0, 1, BLOCK_BYTES - 1, BLOCK_BYTES, BLOCK_BYTES + 1, 3 * BLOCK_BYTES]) {
    assertRoundTrip(code, data.slice(0, length));
    assertRoundTrip(code, new Uint8Array(length));
  }
});

Deno.test("decodeBursts supports sub-byte pages, odd widths and three dimensions", () => {
  assertEquals(tinyCodes.map(({ dataBits }) => dataBits), [1, 2, 3, 4, 7, 8]);
  for (const smallCode of [
    ...tinyCodes,
    designQuickCode([7, 9], "lee:1"),
    designQuickCode([5, 6, 7], "lee:1"),
  ]) {
    for (const length of [0, 1, 1030]) assertRoundTrip(smallCode, data.slice(0, length));
  }
});

Deno.test("decodeBursts corrects a burst of 4,097 bytes anywhere in the header", () => {
  const shortFile = encodeBursts(data.subarray(0, 10), code);
  const isNearBoundary = (offset: number): boolean => (offset + 8) % SLOT_BYTES < 32;
  for (let from = 0; from < HEADER_BYTES; from++) {
    if (!isNearBoundary(from) && from % 199 > 0) continue;
    for (const to of [from + 1, Math.min(from + SLOT_BYTES + 1, HEADER_BYTES)]) {
      const result = decodeBursts(
        shortFile.map((byte, offset) => offset >= from && offset < to ? ~byte : byte),
      );
      assert(result.status === "corrected" && result.headerMended, `bytes ${from} to ${to}`);
      assertEquals(result.data, data.subarray(0, 10));
    }
  }
});

Deno.test("decodeBursts finds the redundant copies of a header with larger slots", () => {
  const cluster = Array.from({ length: 600 }, (_, i) => [i >> 5, i & 31]);
  const stored = encodeBursts(
    data,
    designCode({ size: [128, 128], cluster, maxWeight: 2, construction: "folded", effort: "low" }),
  );
  assertEquals([stored[4096] === 0x89, stored[8192], stored[16384]], [false, 0x89, 0x89]);
  const result = decodeBursts(stored.fill(0, 0, 8193));
  assert(result.status === "corrected");
  assertEquals(result.data, data);
});

Deno.test("decodeBursts reports missing pages, and keeps the rest", () => {
  const getLosses = (...order: number[]): unknown[] =>
    verifyLosses(decodeBursts(reorderPages(order)), data);
  assertEquals(getLosses(0, 1, 1, 3, 4, 5, 6, 7), [["missing", 2, 2]]);
  assertEquals(getLosses(0, 1, 4, 5, 6, 7), [["missing", 2, 3]]);
  assertEquals(getLosses(0, 1, 2, 3, 4, 5, 7), [["missing", 6, 6]]);
  assertEquals(getLosses(0, 1, 2), [["missing", 3, 7]]);
  assertEquals(getLosses(0, 1, 1, 2, 3, 4, 5, 6, 7), []);
  assertEquals(getLosses(0, 1, 2, 3, 4, 5, 6, 7, 7), []);
});

Deno.test("decodeBursts salvages a truncated page", () => {
  const start = HEADER_BYTES + 7 * PAGE_BYTES + 16;
  const [almostCompleteResult, halfPageResult] = [file.length - 1, start + 50].map((end) =>
    decodeBursts(file.slice(0, end))
  );
  assert(almostCompleteResult.status === "damaged" && halfPageResult.status === "damaged");
  assertEquals(
    [almostCompleteResult.salvaged, almostCompleteResult.losses, almostCompleteResult.missingBytes],
    [data, [], 1],
  );
  assertEquals(
    [halfPageResult.salvaged, verifyLosses(halfPageResult, data)],
    [data.slice(0, -50), [["missing", 7, 7]]],
  );
});

Deno.test("decodeBursts detects a zeroed page and a miscorrection by the checksum", () => {
  const stored = file.slice();
  getPage(stored, 1).fill(0);
  const grid = new BitGrid(code.size, getPage(stored, 4));
  const codeword = code.encode(new Uint8Array(100).fill(1, 99));
  grid.flipAll(codeword.ones()).flip([5, 5]);
  assertEquals(code.decode(grid).status, "corrected");
  const result = decodeBursts(stored);
  assertEquals(verifyLosses(result, data), [["checksum", 1, 1], ["checksum", 4, 4]]);
  assertEquals(result.correctedPages, 0);
});

Deno.test("decodeBursts reports an uncorrectable page", () => {
  const stored = file.slice();
  const random = new Random(2);
  const grid = new BitGrid(code.size, getPage(stored, 3));
  while (code.decode(grid).status !== "uncorrectable") grid.bytes.set(random.bytes(40), 500);
  const result = decodeBursts(stored);
  assertEquals(
    [verifyLosses(result, data), result.uncorrectablePages],
    [[["uncorrectable", 3, 3]], [3]],
  );
});

Deno.test("decodeBursts detects a page from another version of the file", () => {
  const otherFile = encodeBursts(
    data.map((byte, offset) => offset % BLOCK_BYTES === 9 ? ~byte : byte),
    code,
  );
  for (const [page, first, last] of [[0, 0, 1], [3, 2, 4], [7, 6, 7]]) {
    const stored = file.slice();
    getPage(stored, page).set(getPage(otherFile, page));
    assertEquals(verifyLosses(decodeBursts(stored), data), [["mixed", first, last]]);
  }
});

Deno.test("decodeBursts rejects input without a usable header, and reports the cause", () => {
  const assertRejected = (bytes: Uint8Array, type: typeof InputError, message: string): unknown =>
    assertThrows(() => decodeBursts(bytes), type, message);
  assertRejected(new Uint8Array(0), InputError, "empty");
  assertRejected(data, InputError, "not a .bursts file");
  assertRejected(file.subarray(0, 100), DamagedDataError, "truncated");
  assertRejected(file.subarray(0, 5000), DamagedDataError, "truncated");
  assertRejected(file.slice().fill(1, 100, HEADER_BYTES - 100), DamagedDataError, "all 3 copies");
  assertRejected(forgeHeader((_, view) => view.setUint32(8, 3)), InputError, "format version 3");
  assertRejected(forgeHeader((_, view) => view.setUint32(12, 9999)), InputError, "invalid fields");
  assertRejected(
    forgeHeader((_, view) => view.setBigUint64(16, 2n ** 63n)),
    InputError,
    "invalid fields",
  );
  assertRejected(forgeHeader((slot) => slot.fill(32, 24, 30)), InputError, "unusable");
});

Deno.test("decodeBursts does not allocate the terabyte that a header declares", () => {
  const result = decodeBursts(forgeHeader((_, view) => view.setBigUint64(16, 2n ** 40n)));
  assert(result.status === "damaged");
  assert(result.missingBytes > 2 ** 39 && result.salvaged.length <= file.length);
});

Deno.test("decodeBursts never reports an incorrect byte of a mutated file as verified", () => {
  const random = new Random(3);
  const seenStatuses = new Set<string>();
  const original = data.slice(0, 4500);
  const files = [
    encodeBursts(original, code),
    encodeBursts(original, designQuickCode([16, 17], "box:2x2")),
    encodeBursts(original, { survive: 64 }),
    encodeStream(original, code),
  ];
  for (const stored of files) {
    for (let trial = 0; trial < 150; trial++) {
      const offset = random.below(stored.length);
      const shifted = spliceBytes(stored, {
        offset,
        count: random.below(3),
        inserted: random.bytes(random.below(3)),
      });
      let result: BurstsResult;
      try {
        result = decodeBursts(mutate(trial % 2 ? shifted : mutate(stored, random), random));
      } catch (error) {
        if (!(error instanceof InputError || error instanceof DamagedDataError)) throw error;
        continue;
      }
      seenStatuses.add(result.status);
      if (result.status === "damaged") verifyLosses(result, original);
      else assertEquals(result.data, original);
    }
  }
  assert(seenStatuses.has("corrected") && seenStatuses.has("damaged"));
});

Deno.test("decodeBursts reads the fixture of version 1, and encodeBursts writes it", () => {
  const stored = readFixture("numbers.v1.bursts");
  const text = Array.from({ length: 400 }, (_, i) => `${i + 1}\n`).join("");
  const result = decodeBursts(stored);
  assert(result.status === "clean");
  assertEquals(new TextDecoder().decode(result.data), text);
  const savedCode = loadCode(JSON.parse(new TextDecoder().decode(readFixture("numbers.v1.json"))));
  assertEquals(encodeBursts(result.data, savedCode), stored);
});

Deno.test("decodeBursts reads the fixture of version 2, and BlockEncoder writes it", () => {
  const stored = readFixture("numbers.v2.bursts");
  const text = new TextEncoder().encode(
    Array.from({ length: 800 }, (_, i) => `${i + 1}\n`).join(""),
  );
  const result = decodeBursts(stored);
  assert(result.status === "clean");
  assertEquals([result.data, result.length, result.pages], [text, text.length, 2]);
  assertEquals(encodeStream(text, getBurstCode(64, undefined)), stored);
});

Deno.test("decodeBursts finds a stream's length for any final data bytes", () => {
  for (const length of [0, 1, BLOCK_BYTES - 1, BLOCK_BYTES, BLOCK_BYTES + 1, 2 * BLOCK_BYTES]) {
    for (const last of [0, 0x80]) {
      const original = data.slice(0, length).fill(last, -3);
      const result = decodeBursts(encodeStream(original, code));
      assert(result.status === "clean");
      assertEquals([result.data, result.pages], [original, Math.floor(length / BLOCK_BYTES) + 1]);
    }
  }
});

Deno.test("decodeBursts detects a stream that is truncated at a block boundary or extended", () => {
  const original = data.slice(0, 2 * BLOCK_BYTES);
  const stored = encodeStream(original, code);
  for (const pages of [0, 1, 2]) {
    const result = decodeBursts(stored.subarray(0, HEADER_BYTES + pages * PAGE_BYTES));
    assertEquals(
      [verifyLosses(result, original), result.endLost, result.length],
      [[], true, pages * BLOCK_BYTES],
    );
  }
  const extendedResult = decodeBursts(
    concatBytes(stored, encodeStream(data, code).subarray(stored.length)),
  );
  assertEquals(
    [verifyLosses(extendedResult, original), extendedResult.length, extendedResult.strayBytes],
    [[], 2 * BLOCK_BYTES, 5 * PAGE_BYTES],
  );
});
