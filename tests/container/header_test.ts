import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { getBurstCode } from "../../lib/container/page_code.ts";
import { formatDamage, isFullyVerified } from "../../lib/container/report.ts";
import { DamagedDataError, decodeBursts, encodeBursts } from "../../lib/formats.ts";
import { designCode, Random } from "../../lib/mod.ts";
import {
  assertSameBytes,
  concatBytes,
  encodeStream,
  HEADER_BYTES,
  SLOT_BYTES,
  spliceBytes,
} from "./samples.ts";

const DATA = new Random(1).bytes(20_000);
const FILE = encodeBursts(DATA, { survive: 64 });

Deno.test("decodeBursts reconstructs a header whose copies are all damaged", () => {
  for (const [offset, count] of [[4000, 4200], [1000, HEADER_BYTES - 1004]]) {
    for (const damaged of [
      FILE.slice().fill(0, offset, offset + count),
      spliceBytes(FILE, { offset, count }),
    ]) {
      const result = decodeBursts(damaged);
      assert(result.status === "corrected" && result.headerMended, `${count} bytes at ${offset}`);
      assertSameBytes(result.data, DATA);
    }
  }
});

Deno.test("decodeBursts rejects header fields that match no checksum", () => {
  const damaged = FILE.slice().fill(0, 4000, 2 * SLOT_BYTES + 8);
  damaged[23] ^= 1;
  assertThrows(() => decodeBursts(damaged), DamagedDataError, "copies of the header");
});

Deno.test("isFullyVerified is false for a file concatenated with others", () => {
  const otherFile = encodeBursts(new Uint8Array(10));
  for (
    const bytes of [concatBytes(FILE, otherFile), concatBytes(new Uint8Array(512), FILE, DATA)]
  ) {
    const result = decodeBursts(bytes);
    assert(result.status === "damaged" && !isFullyVerified(result));
    assertStringIncludes(formatDamage(result, "it"), "may hold other files");
  }
  assert(isFullyVerified(decodeBursts(concatBytes(FILE, DATA.subarray(0, 100)))));
});

Deno.test("isFullyVerified ignores trailing padding, unless it contains other bytes", () => {
  const defaultFile = encodeBursts(DATA);
  for (
    const [file, length] of [
      [FILE, 10_240],
      [encodeStream(DATA, getBurstCode(64, 1e9)), 9000],
    ] as const
  ) {
    for (const padding of [new Uint8Array(length), new Uint8Array(length).fill(0xff)]) {
      const result = decodeBursts(concatBytes(file, padding));
      assertEquals([isFullyVerified(result), result.strayBytes], [true, length]);
    }
  }
  // At this length, the first bytes are released before the end is reached.
  const padding = new Uint8Array(4_500_000);
  assert(isFullyVerified(decodeBursts(concatBytes(defaultFile, padding))));
  assert(!isFullyVerified(decodeBursts(concatBytes(defaultFile, padding.fill(1, 10, 20)))));
});

Deno.test("decodeBursts corrects a cluster that is not closed under subsets", () => {
  const file = encodeBursts(DATA, designCode({ size: [4096], cluster: "run:5", effort: "low" }));
  file[HEADER_BYTES + 700] ^= 0b11100;
  assertEquals(decodeBursts(file).status, "corrected");
});
