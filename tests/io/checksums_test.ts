/** Every bit of every checksum is verified. The files are the version 1 fixtures. */
import { assert, assertEquals, assertThrows } from "@std/assert";
import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import { DamagedDataError, decodeBursts, readImage, repairImage } from "../../lib/formats.ts";
import { BitGrid, loadCode } from "../../lib/mod.ts";

const readFixture = (name: string) =>
  Deno.readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const readTextFixture = (name: string) => new TextDecoder().decode(readFixture(name));

const STORED_FILE = readFixture("numbers.v1.bursts");
const CODE = loadCode(JSON.parse(readTextFixture("numbers.v1.json")));
const [SLOT_BYTES, PAGE_BYTES, BLOCK_HEADER_BYTES] = [4096, 117, 16];
const DATA_LENGTH = 1492;
/** The first page and the number of data bytes of each of the two blocks. */
const FULL_BLOCK_BYTES = 9 * CODE.dataBytes - BLOCK_HEADER_BYTES;
const BLOCKS = [
  { page: 0, bytes: FULL_BLOCK_BYTES },
  { page: 9, bytes: DATA_LENGTH - FULL_BLOCK_BYTES },
];

/** The file with a block's header and data edited, in pages that are still codewords. */
function rewriteBlock(
  { page, bytes }: typeof BLOCKS[0],
  editPayload: (payload: Uint8Array) => void,
) {
  const file = STORED_FILE.slice();
  const { dataBytes } = CODE;
  const grids = Array.from(
    { length: Math.ceil((BLOCK_HEADER_BYTES + bytes) / dataBytes) },
    (_, i) => {
      const start = 3 * SLOT_BYTES + (page + i) * PAGE_BYTES;
      return new BitGrid(CODE.size, file.subarray(start, start + PAGE_BYTES));
    },
  );
  const payload = Uint8Array.from(grids.flatMap((grid) => [...CODE.extract(grid)]));
  editPayload(payload.subarray(0, BLOCK_HEADER_BYTES + bytes));
  grids.forEach((grid, i) =>
    CODE.encode(payload.subarray(i * dataBytes, (i + 1) * dataBytes), grid)
  );
  return file;
}

function updateChecksum(payload: Uint8Array) {
  const header = new DataView(payload.buffer);
  const dataCrc = crc32(payload.subarray(BLOCK_HEADER_BYTES), header.getUint32(8));
  header.setUint32(12, crc32(payload.subarray(0, 8), dataCrc));
}

function flipBit(bytes: Uint8Array, bit: number) {
  bytes[bit >> 3] ^= 1 << bit % 8;
}

Deno.test("decodeBursts detects any flipped bit in a block header or at the ends of the data", () => {
  for (const block of BLOCKS) {
    assertEquals(rewriteBlock(block, updateChecksum), STORED_FILE);
    const lastBit = 8 * (BLOCK_HEADER_BYTES + block.bytes) - 1;
    for (const bit of [...Array(8 * BLOCK_HEADER_BYTES + 1).keys(), lastBit]) {
      const file = rewriteBlock(block, (payload) => flipBit(payload, bit));
      assertEquals(decodeBursts(file).status, "damaged", `bit ${bit}`);
    }
  }
});

Deno.test("decodeBursts detects a flipped bit in the chain CRC of a valid block", () => {
  for (const block of BLOCKS) {
    for (let bit = 64; bit < 96; bit++) {
      const file = rewriteBlock(
        block,
        (payload) => (flipBit(payload, bit), updateChecksum(payload)),
      );
      assertEquals(decodeBursts(file).status, "damaged", `bit ${bit}`);
    }
  }
});

Deno.test("decodeBursts rejects a header with the same bit flipped in every copy", () => {
  for (const firstBit of [8 * 20, 8 * (SLOT_BYTES - 4)]) {
    for (let bit = firstBit; bit < firstBit + 32; bit++) {
      const file = STORED_FILE.slice();
      for (const copy of [0, 1, 2]) flipBit(file, 8 * SLOT_BYTES * copy + bit);
      assertThrows(() => decodeBursts(file), DamagedDataError, "header");
    }
  }
});

const CHECK = JSON.parse(readTextFixture("ring.v1.check"));
const RING_IMAGE = readImage(readFixture("ring.pbm"));
const DAMAGED_IMAGE = RING_IMAGE.clone().paint([[5, 7], [6, 9]], 1);

/** A digest with each of its digits changed in turn. */
const mutateDigits = (digest: string) =>
  [...digest].map((digit, i, digits) => digits.with(i, digit === "0" ? "1" : "0").join(""));

/** The check file for another pixel digest, with a valid checksum. */
function createCheckFile(pixels: string) {
  const fields = { ...CHECK, pixels, checksum: undefined };
  const keys = [fields, CHECK.code, CHECK.code.parameters].flatMap(Object.keys).sort();
  const checksum = createHash("sha256").update(JSON.stringify(fields, keys)).digest("hex");
  return JSON.stringify({ ...fields, checksum });
}

Deno.test("repairImage rejects a check file with any digit of its checksum changed", () => {
  for (const checksum of mutateDigits(CHECK.checksum)) {
    const file = JSON.stringify({ ...CHECK, checksum });
    assertThrows(() => repairImage(DAMAGED_IMAGE, file), DamagedDataError, "checksum");
  }
});

Deno.test("repairImage compares every digit of the pixel digest", () => {
  const getStatuses = (pixels: string) =>
    [RING_IMAGE, DAMAGED_IMAGE].map((image) => repairImage(image, createCheckFile(pixels)).status);
  assertEquals(getStatuses(CHECK.pixels), ["clean", "corrected"]);
  for (const pixels of mutateDigits(CHECK.pixels)) {
    assert(getStatuses(pixels).every((status) => status === "uncorrectable"), pixels);
  }
});
