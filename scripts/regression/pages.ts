/** Measures how often a default `.bursts` page is recovered from damage beyond its guarantee. */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { runInMemory } from "../../lib/container/read_buffer.ts";
import { decode } from "../../lib/container/decoder.ts";
import { PageListDecoder } from "../../lib/container/list_decoder.ts";
import { getBurstCode } from "../../lib/container/page_code.ts";
import { encodeBursts } from "../../lib/formats.ts";
import { BitGrid, Random } from "../../lib/mod.ts";
import { addRange, type Range } from "../../lib/algebra/ranges.ts";
import { assertClaim, type Check } from "./check.ts";

const [HEADER_BYTES, PAGE_BYTES, DATA_BYTES, BLOCK_BYTES, SECTOR_BYTES] = [
  12_288,
  131_072,
  122_352,
  4096,
  512,
];
const TRIAL_COUNT = 200;

/** Corrupts a page, and returns the byte ranges to mark as unreadable, if any. */
type Damage = (page: Uint8Array, random: Random) => Range[] | void;

/** Samples `count` distinct ranges of `size` bytes, each aligned to `size`. */
function sampleAlignedRanges(count: number, size: number, random: Random): Range[] {
  const starts = new Set<number>();
  while (starts.size < count) starts.add(size * random.below(PAGE_BYTES / size));
  return [...starts].map((from) => [from, from + size]);
}

const randomizeRanges = (count: number, size: number): Damage => (page, random) => {
  for (const [from] of sampleAlignedRanges(count, size, random)) page.set(random.bytes(size), from);
};
const zeroRanges = (count: number, size: number): Damage => (page, random) => {
  for (const range of sampleAlignedRanges(count, size, random)) page.fill(0, ...range);
};
const markUnreadable = (count: number, size: number): Damage => (page, random) =>
  sampleAlignedRanges(count, size, random).map((range) => (page.fill(0, ...range), range));
const flipBits = (count: number): Damage => (page, random) => {
  for (const [offset] of sampleAlignedRanges(count, 1, random)) {
    page[offset] ^= 1 << random.below(8);
  }
};
const overwriteRuns =
  (count: number, bytes: (random: Random) => Uint8Array): Damage => (page, random) => {
    for (let i = 0; i < count; i++) page.set(bytes(random), random.below(PAGE_BYTES - BLOCK_BYTES));
  };
const combineDamage = (first: Damage, second: Damage): Damage => (page, random) => {
  first(page, random);
  return second(page, random);
};

/** Each kind of damage, with its minimum recovery rate. The names are keys of the baseline. */
const DAMAGE: Record<string, [Damage, number]> = {
  "2 zeroed blocks": [zeroRanges(2, BLOCK_BYTES), 1],
  "2 unreadable blocks": [markUnreadable(2, BLOCK_BYTES), 1],
  "16 unreadable sectors": [markUnreadable(16, SECTOR_BYTES), 0],
  "2 zeroed runs": [overwriteRuns(2, () => new Uint8Array(BLOCK_BYTES)), 0],
  "2 garbled sectors": [randomizeRanges(2, SECTOR_BYTES), 0],
  "8 garbled sectors": [randomizeRanges(8, SECTOR_BYTES), 0.9],
  "16 garbled sectors": [randomizeRanges(16, SECTOR_BYTES), 0],
  "2 garbled blocks": [randomizeRanges(2, BLOCK_BYTES), 0],
  "2 garbled runs": [overwriteRuns(2, (random) => random.bytes(BLOCK_BYTES)), 0],
  "a garbled run and 10 bits": [
    combineDamage(overwriteRuns(1, (random) => random.bytes(BLOCK_BYTES)), flipBits(10)),
    0,
  ],
  "30 garbled bytes": [randomizeRanges(30, 1), 0.9],
  "100 garbled bytes": [randomizeRanges(100, 1), 0],
  "30 flipped bits": [flipBits(30), 0.9],
  "100 flipped bits": [flipBits(100), 0],
  "3 garbled blocks": [randomizeRanges(3, BLOCK_BYTES), 0],
};

/** Generators of one page of data. Zeros in the data are indistinguishable from zeroed bytes. */
const ORIGINALS: Record<string, (random: Random) => Uint8Array> = {
  random: (random) => random.bytes(DATA_BYTES),
  sparse(random: Random): Uint8Array {
    const data = new Uint8Array(DATA_BYTES);
    for (let i = 0; i < 40; i++) {
      const length = 2 ** random.below(12);
      data.set(
        i % 2 ? random.bytes(length) : new Uint8Array(length).fill(0xff),
        random.below(DATA_BYTES - length),
      );
    }
    return data;
  },
};

/** Returns the fraction of seeded trials that recover the page. Throws on a miscorrection. */
function measureRecoveryRate(original: Uint8Array, damage: Damage): number {
  const clean = encodeBursts(original);
  const random = new Random(1);
  let recoveredCount = 0;
  for (let trial = 0; trial < TRIAL_COUNT; trial++) {
    const file = clean.slice();
    const gaps: Range[] = [];
    for (const [from, to] of damage(file.subarray(HEADER_BYTES), random) ?? []) {
      addRange(gaps, [HEADER_BYTES + from, HEADER_BYTES + to]);
    }
    let isCorrect = false;
    const { status } = runInMemory(
      file,
      (buffer) => decode(buffer, { name: "it", output: "memory", unreadable: gaps }),
      (piece) => isCorrect = piece.action === "write" && Buffer.compare(piece.data, original) === 0,
    );
    assertClaim(
      status === "damaged" || isCorrect,
      `the page of trial ${trial} is correct or reported`,
    );
    if (status !== "damaged") recoveredCount++;
  }
  return recoveredCount / TRIAL_COUNT;
}

/** Counts the incorrect candidates that are tested against the block checksum. */
function countIncorrectCandidates(): string {
  const code = getBurstCode(BLOCK_BYTES, undefined);
  const listDecoder = new PageListDecoder(code);
  const random = new Random(2);
  let [pageCount, incorrectCount] = [0, 0];
  for (const createData of Object.values(ORIGINALS)) {
    const clean = code.encode(createData(random)).bytes;
    for (const [damage] of Object.values(DAMAGE)) {
      for (let trial = 0; trial < TRIAL_COUNT / 10; trial++, pageCount++) {
        const page = new BitGrid(code.size, clean.slice());
        const gaps: Range[] = [];
        for (const range of damage(page.bytes, random) ?? []) addRange(gaps, range);
        for (const error of listDecoder.listCandidates(page, gaps)) {
          const corrected = page.clone().flipAll(Array.from(error, (index) => [index]));
          if (Buffer.compare(corrected.bytes, clean) === 0) break;
          incorrectCount++;
        }
      }
    }
  }
  assertClaim(
    incorrectCount < pageCount / 4,
    "incorrect candidates add little to the risk of a false checksum match",
  );
  return `${incorrectCount} in ${pageCount} pages`;
}

export const PAGE_CHECKS: Check[] = [
  {
    name: "pages: the files under test are those of the second release, by SHA-256",
    run: () =>
      Object.values(ORIGINALS).map((createData) =>
        createHash("sha256").update(encodeBursts(createData(new Random(0)))).digest("hex").slice(
          0,
          16,
        )
      ).join(", "),
  },
  ...Object.entries(DAMAGE).map(([name, [damage, minRate]]) => ({
    name: `pages: survive ${name}`,
    long: minRate === 0,
    run: () =>
      Object.entries(ORIGINALS).map(([kind, createData]) => {
        const rate = measureRecoveryRate(createData(new Random(0)), damage);
        assertClaim(rate >= minRate, `${rate} of ${kind} pages is at least ${minRate}`);
        return `${(100 * rate).toFixed(1)}% ${kind}`;
      }).join(", "),
  })),
  { name: "pages: wrong guesses that reach the seal", long: true, run: countIncorrectCandidates },
];
