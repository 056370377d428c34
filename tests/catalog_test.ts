/** The searches behind the catalog's records, against brute force. */
import { assert, assertEquals } from "@std/assert";
import { BURST_RECORDS, type BurstRecord } from "../lib/mod.ts";
import { BurstCode, bursts } from "../lib/paper.ts";
import { lengthenCode } from "../scripts/catalog/lengthen.ts";
import { findLongestCode } from "../scripts/catalog/longest.ts";
import { listPowersOfX } from "./oracle.ts";

/** The length of the longest prefix of `columns` in which bursts of `b` have distinct syndromes. */
function getMaxLength(columns: readonly number[], b: number) {
  const seen = new Set([0]);
  for (let last = 0; last < columns.length; last++) {
    const earlier = columns.slice(Math.max(0, last - b + 1), last);
    const syndromes = earlier.reduce((all, c) => all.flatMap((s) => [s, s ^ c]), [columns[last]]);
    if (syndromes.some((s) => seen.size === seen.add(s).size)) return last;
  }
  return columns.length;
}

const getColumns = (generator: number | string, length: number) =>
  listPowersOfX(BigInt(generator), length).map(Number);

Deno.test("findLongestCode finds the longest code that any generator of a degree gives", () => {
  for (const [b, r] of [[1, 2], [1, 6], [2, 4], [2, 7], [3, 6], [3, 9], [4, 8], [4, 10], [5, 11]]) {
    const getLength = (g: number) => getMaxLength(getColumns(g, 2 ** (r - b + 1) + b), b);
    const lengths = Array.from({ length: 2 ** (r - 1) }, (_, i) => getLength(2 ** r + 2 * i + 1));
    const { length, generator } = findLongestCode(b, r);
    assertEquals([length, getLength(generator)], [Math.max(...lengths), length], `${b}, ${r}`);
    const stored = BURST_RECORDS.find((record) =>
      record.burstLength === b && record.checkBits === r
    );
    assertEquals(stored?.length, length);
  }
});

Deno.test("lengthenCode extends the longest shortened cyclic code with valid columns", () => {
  for (const [burstLength, checkBits] of [[4, 8], [4, 11], [5, 11]]) {
    const { length, generator } = findLongestCode(burstLength, checkBits);
    const columns = lengthenCode(getColumns(generator, length), {
      burstLength,
      checkBits,
      budget: 1e6,
    });
    assert(columns.length > length && columns.every((column) => column >> checkBits === 0));
    assertEquals(getMaxLength(columns, burstLength), columns.length);
  }
});

Deno.test("BURST_RECORDS of short codes have exactly their stated length", () => {
  const isShort = ({ burstLength, length }: BurstRecord) => length * 2 ** burstLength < 2 ** 16;
  for (
    const { burstLength, checkBits, length, generator, columns } of BURST_RECORDS.filter(isShort)
  ) {
    const recordColumns = columns?.map(Number) ?? getColumns(generator!, length + 1);
    assert(recordColumns.every((column) => column >> checkBits === 0));
    assertEquals(getMaxLength(recordColumns, burstLength), length, `${burstLength}, ${checkBits}`);
  }
});

Deno.test("BURST_RECORDS has an exhaustive record for every degree, of maximum length", () => {
  for (let b = 1; b <= 12; b++) {
    const records = BURST_RECORDS
      .filter(({ burstLength, search }) => burstLength === b && search === "exhaustive");
    assertEquals(records.map(({ checkBits }, i) => checkBits - i), new Array(17 - b).fill(2 * b));
    for (const { generator, length } of records) {
      const isValid = (length: number) =>
        !new BurstCode(BigInt(generator!), bursts(b, { length })).findCollision();
      assertEquals([isValid(length), isValid(length + 1)], [true, false], generator);
    }
  }
});
