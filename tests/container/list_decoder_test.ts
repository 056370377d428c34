/** Errors beyond the guarantee, one of each kind. `deno task regress` measures the rates. */
import { assert, assertEquals } from "@std/assert";
import { BlockLayout, BlockReader } from "../../lib/container/blocks.ts";
import { PageListDecoder } from "../../lib/container/list_decoder.ts";
import { getBurstCode } from "../../lib/container/page_code.ts";
import { decodeBursts, encodeBursts } from "../../lib/formats.ts";
import { Random } from "../../lib/mod.ts";
import {
  assertSameBytes,
  designQuickCode,
  HEADER_BYTES,
  spliceBytes,
  verifyLosses,
} from "./samples.ts";

const [PAGE_BYTES, BLOCK_BYTES] = [2 ** 17, 122_352];
const random = new Random(1);
const data = random.bytes(2 * BLOCK_BYTES - 999);
const file = encodeBursts(data);

/** Asserts that the errors injected into the first page are corrected, with the exact error weight. */
function assertCorrects(injectErrors: (page: Uint8Array) => void, original = data, clean = file) {
  const damaged = clean.slice();
  injectErrors(damaged.subarray(HEADER_BYTES, HEADER_BYTES + PAGE_BYTES));
  const result = decodeBursts(damaged);
  assert(result.status === "corrected", String(injectErrors));
  assertSameBytes(result.data, original);
  let errorCount = 0;
  for (let i = 0; i < damaged.length; i++) {
    for (let x = damaged[i] ^ clean[i]; x; x &= x - 1) errorCount++;
  }
  assertEquals([result.correctedBits, result.uncorrectablePages], [errorCount, []]);
}

const corruptBytes = (page: Uint8Array, offsets: number[], length: number) =>
  offsets.forEach((offset) => page.set(random.bytes(length), offset));

Deno.test("decodeBursts corrects corrupted sectors, bytes, bursts and check bits", () => {
  assertCorrects((page) =>
    corruptBytes(page, [0, 3, 17, 18, 90, 141, 200, 255].map((i) => 512 * i), 512)
  );
  assertCorrects((page) =>
    corruptBytes(page, Array.from({ length: 30 }, () => random.below(PAGE_BYTES)), 1)
  );
  assertCorrects((page) => corruptBytes(page, [5001, 70_033], 4096));
  assertCorrects((page) => corruptBytes(page, [PAGE_BYTES - 8704], 8704));
});

Deno.test("decodeBursts corrects random errors that share a subcode or outnumber its check bits", () => {
  assertCorrects((page) => [1000, 41_000].forEach((offset) => page[offset] ^= 1));
  assertCorrects((page) => {
    for (let i = 0; i < 200; i++) page[641 * i] ^= 1 << (i >> 6);
  });
});

Deno.test("decodeBursts corrects two zeroed bursts, even in data with zero runs", () => {
  assertCorrects((page) => page.fill(0, 777, 777 + 4096).fill(0, 90_001, 90_001 + 4096));
  const clearBlocks = (page: Uint8Array) =>
    page.fill(0, 3 * 4096, 4 * 4096).fill(0, 20 * 4096, 21 * 4096);
  // All subcodes have the same error here, so their syndromes do not reveal the columns.
  const sparseData = new Uint8Array(BLOCK_BYTES).fill(255, 13_000, 16_000).fill(
    255,
    82_000,
    85_000,
  );
  assertCorrects(clearBlocks, sparseData, encodeBursts(sparseData));
});

Deno.test("decodeBursts corrects zero runs with a non-interleaved code and multi-page blocks", () => {
  const stored = encodeBursts(data.subarray(0, 3000), designQuickCode([4000], "box:100"));
  assertCorrects(
    (page) => page.fill(0, 110, 130).fill(0, 1200, 1220),
    data.subarray(0, 3000),
    stored,
  );
});

Deno.test("recoverBlock uses the erasures to undo a miscorrection", () => {
  const layout = new BlockLayout(getBurstCode(4096, BLOCK_BYTES));
  // These are three of the generator's five terms, so the code would flip the other two.
  const offsets = [0, 11, 136].map((column) => 6400 + 64 * column);
  const original = new Uint8Array(BLOCK_BYTES);
  for (const offset of offsets) original[offset - 16] = 1;
  const page = encodeBursts(original).subarray(HEADER_BYTES);
  for (const offset of offsets) page[offset] = 0;
  const reader = new BlockReader(layout, BLOCK_BYTES);
  assertEquals(reader.read(page).pageErrors[0]?.length, 2);
  assertSameBytes(
    reader.recoverBlock(page, offsets.map((offset) => [offset, offset + 1]))!.data,
    original,
  );
});

Deno.test("decodeBursts finds a page beyond the guarantee after a deletion", () => {
  const damaged = file.slice();
  for (const offset of [1000, 41_000]) damaged[HEADER_BYTES + PAGE_BYTES + offset] ^= 1;
  const result = decodeBursts(spliceBytes(damaged, { offset: HEADER_BYTES + 50_000, count: 7 }));
  assertEquals(verifyLosses(result, data).map(([, ...pages]) => pages), [[0, 0]]);
});

Deno.test("recoverBlock bounds its candidates, and accepts none without the checksum", () => {
  const layout = new BlockLayout(getBurstCode(64, undefined));
  const page = encodeBursts(data.subarray(0, layout.dataBytes), { survive: 64 }).slice(
    HEADER_BYTES,
  );
  corruptBytes(page, [100, 900, 1500], 64);
  let requestCount = 0;
  layout.pages.listCandidates = function* () {
    while (requestCount < 100) yield [requestCount++];
  };
  assertEquals(new BlockReader(layout, layout.dataBytes).recoverBlock(page, []), undefined);
  assertEquals(requestCount, 16);
});

Deno.test("PageListDecoder lists low-weight candidates first", () => {
  const code = getBurstCode(4096, undefined);
  const offsets = [79_232, 92_288, 93_824];
  const page = code.encode(
    offsets.reduce(
      (bytes, offset) => bytes.fill(128, offset, offset + 1),
      new Uint8Array(BLOCK_BYTES),
    ),
  );
  for (const offset of offsets) page.bytes[offset] = 0;
  const candidates = [...new PageListDecoder(code).listCandidates(page, [])].map((error) =>
    [...error].sort()
  );
  assert(candidates.length > 10);
  assert(candidates.slice(0, 3).map(String).includes(String(offsets.map((offset) => 8 * offset))));
});
