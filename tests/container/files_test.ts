import { assert, assertEquals, assertRejects } from "@std/assert";
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import {
  DamagedDataError,
  DamagedPagesError,
  damageFile,
  decodeBursts,
  decodeFile,
  encodeBursts,
  encodeFile,
  InputError,
  verifyFile,
} from "../../lib/formats.ts";
import { designCode, Random } from "../../lib/mod.ts";
import {
  assertSameBytes,
  concatBytes,
  designQuickCode,
  HEADER_BYTES,
  withTempDirectory,
} from "./samples.ts";

const code = designQuickCode([250, 251], "box:2x2");
const PAGE_BYTES = Math.ceil(250 * 251 / 8);

Deno.test("encodeFile, damageFile and decodeFile round-trip a file of several buffers", () =>
  withTempDirectory(async (path) => {
    const data = new Random(1).bytes(5_000_000);
    writeFileSync(path("plain"), data);
    const fractions: number[] = [];
    const { pages: pageCount, encodedLength } = await encodeFile(path("plain"), path("clean"), {
      code,
      onProgress: ({ fraction }) => fractions.push(fraction),
    });
    assert(fractions.length > 2 && fractions.every((x, i) => x >= (fractions[i - 1] ?? 0)));
    assertEquals(readFileSync(path("clean")).length, encodedLength);
    assert(readFileSync(path("clean")).equals(encodeBursts(data, code)));
    const { flippedBits } = await damageFile(path("clean"), path("damaged"), { seed: 5 });
    const report = await decodeFile(path("damaged"), path("restored"));
    assertEquals([report.correctedPages, report.correctedBits], [pageCount, flippedBits]);
    assert(readFileSync(path("restored")).equals(data));
  }));

Deno.test("decodeFile keeps the existing output, or salvages as decodeBursts does", () =>
  withTempDirectory(async (path) => {
    const file = encodeBursts(new Random(2).bytes(40_000), code);
    const gapOffset = HEADER_BYTES + PAGE_BYTES;
    const damaged = concatBytes(
      file.subarray(0, gapOffset),
      file.subarray(gapOffset + PAGE_BYTES, -PAGE_BYTES + 50),
    );
    writeFileSync(path("damaged"), damaged);
    writeFileSync(path("restored"), "old");
    const { report } = await assertRejects(
      () => decodeFile(path("damaged"), path("restored"), { force: true }),
      DamagedPagesError,
      "page 1 (",
    );
    assertEquals(readFileSync(path("restored"), "utf8"), "old");
    assertEquals(readdirSync(path()).sort(), ["damaged", "restored"]);
    assertEquals(
      await decodeFile(path("damaged"), path("restored"), { salvage: true, force: true }),
      report,
    );
    const expected = decodeBursts(damaged);
    assert(expected.status === "damaged");
    assertEquals(new Uint8Array(readFileSync(path("restored"))), expected.salvaged);
  }));

Deno.test({
  name: "encodeFile records the true length of an input that misstates its size",
  ignore: Deno.build.os !== "linux",
  fn: () =>
    withTempDirectory(async (path) => {
      await encodeFile("/proc/version", path("clean"), { code });
      await decodeFile(path("clean"), path("restored"));
      assertEquals(readFileSync(path("restored"), "utf8"), readFileSync("/proc/version", "utf8"));
    }),
});

Deno.test("the file functions reject an invalid option, and damageFile a truncated file", () =>
  withTempDirectory(async (path) => {
    const [input, output] = [path("truncated"), path("out")];
    writeFileSync(input, encodeBursts(new Uint8Array(9), code).subarray(0, -1));
    await assertRejects(() => encodeFile(input, output, code as never), TypeError, "are code,");
    await assertRejects(
      () => encodeFile(input, output, { code: {} } as never),
      TypeError,
      "a Code from",
    );
    await assertRejects(() => decodeFile(input, output, { keep: 1 } as never), TypeError, '"keep"');
    await assertRejects(() => damageFile(input, output), DamagedDataError, "by 1 byte;");
    assertEquals(readdirSync(path()), ["truncated"]);
  }));

Deno.test("encodeFile writes nothing for a file that changes while it is read", () =>
  withTempDirectory(async (path) => {
    writeFileSync(path("plain"), new Uint8Array(5_000_000));
    const onProgress = ({ fraction = 0 }): unknown =>
      fraction > 0 && appendFileSync(path("plain"), "x");
    await assertRejects(
      () => encodeFile(path("plain"), path("out"), { onProgress }),
      InputError,
      "changed",
    );
    assertEquals(readdirSync(path()), ["plain"]);
  }));

Deno.test("damageFile and verifyFile agree on large 1-D and 2-D bursts", () =>
  withTempDirectory(async (path) => {
    const data = new Random(3).bytes(30_000);
    writeFileSync(path("plain"), data);
    const burstCode = designCode({
      size: [301, 299],
      cluster: "box:33x35",
      construction: "woven",
      effort: "low",
    });
    for (const options of [{ survive: 300 }, { code: burstCode }]) {
      const { pages: pageCount, code } = await encodeFile(path("plain"), path("clean"), {
        ...options,
        force: true,
      });
      assertSameBytes(readFileSync(path("clean")), encodeBursts(data, options));
      assertEquals((await verifyFile(path("clean"))).status, "clean");
      const { flippedBits } = await damageFile(path("clean"), path("damaged"), { force: true });
      const { status, correctedPages, correctedBits, corrections } = await verifyFile(
        path("damaged"),
      );
      assertEquals([status, correctedPages, correctedBits], ["corrected", pageCount, flippedBits]);
      const sides = String(code.cluster).match(/\d+/g)!.map(Number);
      assert(corrections[0].box.sides.every((side, axis) => side > 0.9 * sides[axis]));
    }
  }));

Deno.test("decodeFile salvages the pages after a loss of megabytes at their offsets", () =>
  withTempDirectory(async (path) => {
    const data = new Random(4).bytes(3_000_000);
    const file = encodeBursts(data, code);
    writeFileSync(
      path("damaged"),
      concatBytes(file.subarray(0, HEADER_BYTES + PAGE_BYTES), file.subarray(2_800_001)),
    );
    const { losses } = await decodeFile(path("damaged"), path("restored"), { salvage: true });
    const restored = readFileSync(path("restored"));
    const [first, last] = [code.dataBytes - 16, losses.at(-1)!.bytes[1]];
    assertEquals(losses.at(-1)!.pages[1], Math.floor((2_800_000 - HEADER_BYTES) / PAGE_BYTES));
    assertSameBytes(restored.fill(0, first, last + 1), data.fill(0, first, last + 1));
  }));
