/** Codes, files and mutations that the tests of `.bursts` files share. */
import { assert } from "@std/assert";
import { Buffer } from "node:buffer";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BlockEncoder, BlockLayout } from "../../lib/container/blocks.ts";
import { formatHeader } from "../../lib/container/header.ts";
import type { BurstsResult } from "../../lib/formats.ts";
import { type Code, designCode, type Random } from "../../lib/mod.ts";

/** The smallest slot; a header has three. */
export const SLOT_BYTES = 4096;
export const HEADER_BYTES = 3 * SLOT_BYTES;

export function designQuickCode(size: number[], cluster: string): Code {
  return designCode({ size, cluster, effort: "low" });
}

/** Calls `runTest` with a path resolver for a temporary directory, which is removed afterwards. */
export async function withTempDirectory(
  runTest: (path: (name?: string) => string) => void | Promise<void>,
): Promise<void> {
  const directory = mkdtempSync(join(tmpdir(), "burstcodes-test-"));
  try {
    await runTest((name = "") => join(directory, name));
  } finally {
    rmSync(directory, { recursive: true });
  }
}

export function concatBytes(...parts: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((offset, part) => (bytes.set(part, offset), offset + part.length), 0);
  return bytes;
}

/** A copy with one range flipped, overwritten, deleted, repeated or truncated. */
export function mutate(bytes: Uint8Array, random: Random): Uint8Array {
  const from = random.below(bytes.length);
  const to = Math.min(bytes.length, from + 1 + random.below(2 ** random.below(12)));
  const [head, middle, tail] = [bytes.slice(0, from), bytes.slice(from, to), bytes.slice(to)];
  const mutations = [
    () => concatBytes(head, middle.map((byte, i) => i ? byte : byte ^ 1 << random.below(8)), tail),
    () => concatBytes(head, random.bytes(middle.length), tail),
    () => concatBytes(head, middle.fill(0), tail),
    () => concatBytes(head, tail),
    () => concatBytes(head, middle, middle, tail),
    () => head,
  ];
  return mutations[random.below(mutations.length)]();
}

/** A copy with `count` bytes from `offset` on replaced by `inserted`. */
export function spliceBytes(
  bytes: Uint8Array,
  { offset, count = 0, inserted = new Uint8Array(0) }: {
    offset: number;
    count?: number;
    inserted?: Uint8Array;
  },
): Uint8Array {
  return concatBytes(bytes.subarray(0, offset), inserted, bytes.subarray(offset + count));
}

/** As `assertEquals`, but fast for megabytes. */
export function assertSameBytes(actual: Uint8Array, expected: Uint8Array, message = ""): void {
  assert(Buffer.compare(actual, expected) === 0, `the bytes differ: ${message}`);
}

/** Asserts that every byte outside the reported losses is correct, and returns the losses. */
export function verifyLosses(
  result: BurstsResult,
  original: Uint8Array,
): [string, number, number][] {
  assert(result.status === "damaged");
  const end = result.endLost ? result.length : original.length;
  let from = 0;
  for (const [first, last] of [...result.losses.map(({ bytes }) => bytes), [end, end]]) {
    assertSameBytes(
      result.salvaged.subarray(from, first),
      original.subarray(from, first),
      `from ${from}`,
    );
    from = last + 1;
  }
  return result.losses.map(({ reason, pages }) => [reason, ...pages]);
}

/** Encodes `data` as a stream, in format version 2. */
export function encodeStream(data: Uint8Array, code: Code): Uint8Array {
  const layout = new BlockLayout(code);
  const encoder = new BlockEncoder(layout);
  const fullBytes = data.length - data.length % layout.dataBytes;
  const pages = new Uint8Array(layout.getStoredLength(fullBytes) + layout.storedBytes);
  encoder.encode(data.subarray(0, fullBytes), pages);
  encoder.close(data.subarray(fullBytes), pages.subarray(-layout.storedBytes));
  return concatBytes(formatHeader(code, undefined), pages);
}

export function readFixture(name: string): Uint8Array {
  return new Uint8Array(readFileSync(new URL(`../fixtures/${name}`, import.meta.url)));
}
