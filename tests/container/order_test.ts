/** Reordered, duplicate and foreign pages. */
import { assert, assertEquals } from "@std/assert";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { BlockLayout, BlockReader } from "../../lib/container/blocks.ts";
import { BlockIndex } from "../../lib/container/block_index.ts";
import { getBurstCode } from "../../lib/container/page_code.ts";
import { isFullyVerified } from "../../lib/container/report.ts";
import { decodeBursts, decodeFile, encodeBursts, verifyFile } from "../../lib/formats.ts";
import { Random } from "../../lib/mod.ts";
import {
  assertSameBytes,
  concatBytes,
  encodeStream,
  HEADER_BYTES,
  verifyLosses,
  withTempDirectory,
} from "./samples.ts";

const code = getBurstCode(64, undefined);
const { storedBytes: PAGE_BYTES, dataBytes: BLOCK_BYTES } = new BlockLayout(code);
const data = new Random(1).bytes(12 * BLOCK_BYTES - 100);
const otherData = new Random(2).bytes(30 * BLOCK_BYTES - 100);
const [file, otherFile] = [data, otherData].map((bytes) => encodeBursts(bytes, code));
const [stream, longerStream, shorterStream] = [
  data,
  otherData,
  otherData.subarray(0, 4 * BLOCK_BYTES - 7),
]
  .map((bytes) => encodeStream(bytes, code));
/** The same file except for one byte of page 6, where the checksum chains diverge. */
const revisedFile = encodeBursts(data.with(6 * BLOCK_BYTES, ~data[6 * BLOCK_BYTES]), code);
const corruptedPage = new Random(3).bytes(PAGE_BYTES);

const getHeader = (bytes: Uint8Array) => bytes.subarray(0, HEADER_BYTES);
const getPages = (bytes: Uint8Array, from: number, to = from + 1) =>
  bytes.subarray(HEADER_BYTES + from * PAGE_BYTES, HEADER_BYTES + to * PAGE_BYTES);
const insertPages = (bytes: Uint8Array, page: number, insertedPages: Uint8Array) =>
  concatBytes(getHeader(bytes), getPages(bytes, 0, page), insertedPages, getPages(bytes, page, 99));
const reorderPages = (...order: number[]) =>
  concatBytes(getHeader(file), ...order.map((i) => getPages(file, i)));

/** Files that hold every page of `data`, each with its count of displaced pages. */
const COMPLETE_FILES: Record<string, [Uint8Array, number]> = {
  "one early copy": [insertPages(file, 1, getPages(file, 5)), 1],
  "two early copies": [insertPages(file, 2, getPages(file, 8, 10)), 2],
  "late copies": [insertPages(file, 9, getPages(file, 1, 4)), 3],
  "a swap": [reorderPages(0, 1, 5, 3, 4, 2, 6, 7, 8, 9, 10, 11), 2],
  "the reverse order": [reorderPages(11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0), 11],
  "a corrupted page and its copy": [
    concatBytes(getHeader(file), corruptedPage, getPages(file, 1, 12), getPages(file, 0)),
    1,
  ],
  "a corrupted page with its header, and then its copy": [
    insertPages(
      file,
      0,
      concatBytes(getPages(file, 0).subarray(0, 16), corruptedPage.subarray(16)),
    ),
    1,
  ],
  "foreign pages, early": [insertPages(file, 2, getPages(otherFile, 8, 10)), 2],
  "foreign pages, just before the same indices": [
    insertPages(file, 2, getPages(otherFile, 2, 9)),
    7,
  ],
  "foreign pages, late": [insertPages(file, 9, getPages(otherFile, 2, 5)), 3],
  "the start of another file, first": [insertPages(file, 0, getPages(otherFile, 0, 9)), 9],
  "the start of another file, after two pages": [
    insertPages(file, 2, getPages(otherFile, 0, 9)),
    9,
  ],
  "pages of a revised file": [insertPages(file, 6, getPages(revisedFile, 6, 9)), 3],
  "the end of a shorter stream": [insertPages(stream, 2, getPages(shorterStream, 2, 4)), 2],
  "the end of a longer stream": [insertPages(stream, 2, getPages(longerStream, 10, 30)), 20],
};

Deno.test("decodeBursts writes every intact page at its offset, and counts the displaced ones", () => {
  for (const [name, [bytes, extra]] of Object.entries(COMPLETE_FILES)) {
    const result = decodeBursts(bytes);
    assert(result.status === "damaged", name);
    assertEquals([result.losses, result.strayBytes / PAGE_BYTES], [[], extra], name);
    assertSameBytes(result.salvaged, data, name);
    assertEquals(isFullyVerified(result), !/start|revised/.test(name), name);
  }
});

Deno.test("decodeBursts restores any shuffle of a file's pages with copies and foreign ones", () => {
  const random = new Random(4);
  for (let trial = 0; trial < 30; trial++) {
    const [original, foreignFile] = trial % 2 ? [file, otherFile] : [stream, longerStream];
    const parts = Array.from({ length: 12 }, (_, i) => getPages(original, i));
    for (const source of [original, original, foreignFile, foreignFile, foreignFile]) {
      const from = random.below(8);
      parts.push(getPages(source, from, from + 1 + random.below(3)));
    }
    const result = decodeBursts(
      concatBytes(getHeader(original), ...random.sample(parts, Infinity)),
    );
    assertEquals(verifyLosses(result, data), [], `trial ${trial}`);
  }
});

Deno.test("decodeBursts fills a gap from a concatenated file only if that is a copy", () => {
  const withGap = reorderPages(0, 1, 11);
  const result = decodeBursts(concatBytes(withGap, otherFile));
  assertEquals([verifyLosses(result, data), result.mayHoldMore], [[["missing", 2, 10]], true]);
  assert(result.status === "damaged");
  assertSameBytes(result.salvaged, data.slice().fill(0, 2 * BLOCK_BYTES, 11 * BLOCK_BYTES));
  assertEquals(verifyLosses(decodeBursts(concatBytes(withGap, file)), data), []);
});

Deno.test("decodeBursts salvages an uncorrectable page that follows a duplicate", () => {
  const bytes = concatBytes(reorderPages(0, 1, 2, 3, 1), corruptedPage, getPages(file, 5, 12));
  const result = decodeBursts(bytes);
  assertEquals(
    [verifyLosses(result, data), result.uncorrectablePages],
    [[["uncorrectable", 4, 4]], [4]],
  );
});

Deno.test("decodeBursts counts a duplicate short last block at its own length", () => {
  const stored = encodeBursts(data.subarray(0, 2100), { survive: 8 });
  const lastBlock = stored.subarray(HEADER_BYTES + 5 * 256);
  const result = decodeBursts(concatBytes(stored, lastBlock));
  assert(lastBlock.length < 5 * 256 * 2);
  assertEquals(
    [verifyLosses(result, data.subarray(0, 2100)), result.strayBytes],
    [[], lastBlock.length],
  );
});

Deno.test("decodeFile salvages pages in any order into a file, and reports as verifyFile does", () =>
  withTempDirectory(async (path) => {
    for (const [name, [bytes]] of Object.entries(COMPLETE_FILES)) {
      writeFileSync(path("damaged"), bytes);
      const report = await decodeFile(path("damaged"), path("restored"), { salvage: true });
      assertSameBytes(readFileSync(path("restored")), data, name);
      assertEquals(report, await verifyFile(path("damaged")), name);
    }
    assertEquals(readdirSync(path()).sort(), ["damaged", "restored"]);
  }));

Deno.test(
  "decodeFile reorders nearby pages for a pipe, or writes a correct prefix without salvage",
  {
    ignore: Deno.build.os !== "linux",
  },
  () =>
    withTempDirectory(async (path) => {
      const decodeToDescriptor = async (salvage: boolean) => {
        const out = await open(path("restored"), "w");
        const report = await decodeFile(path("damaged"), `/dev/fd/${out.fd}`, { salvage })
          .catch((error) => error.report);
        await out.close();
        return [readFileSync(path("restored")), report];
      };
      for (const [name, [bytes]] of Object.entries(COMPLETE_FILES)) {
        // A block that chains to its predecessors is written before it proves foreign.
        if (/first|revised/.test(name)) continue;
        writeFileSync(path("damaged"), bytes);
        const [restored, report] = await decodeToDescriptor(true);
        assertSameBytes(restored, data, name);
        assertEquals([report.status, report.losses], ["damaged", []], name);
        const [prefix] = await decodeToDescriptor(false);
        assertSameBytes(prefix, data.subarray(0, prefix.length), name);
      }
    }),
);

Deno.test("BlockIndex marks no write as verified after an unverified first block", () => {
  const layout = new BlockLayout(code);
  const reader = new BlockReader(layout, data.length);
  const header = {
    code,
    length: data.length,
    size: HEADER_BYTES,
    firstCopyOffset: 0,
    end: 0,
    wasDamaged: false,
  };
  const blockIndex = new BlockIndex(layout, header, { inOrder: false });
  const operations = [...blockIndex.addUnverifiedBlock(0, reader.read(corruptedPage))];
  for (const i of [0, 1]) {
    operations.push(...blockIndex.addBlock(reader.readVerified(getPages(file, i))!));
  }
  assertEquals(
    operations.map((operation) =>
      operation.action === "write" ? operation.isVerified : operation.action
    ),
    [
      false,
      "spill",
      false,
    ],
  );
});
