import { assertEquals } from "@std/assert";
import { checkDescription } from "../../lib/design/description.ts";
import { SchemeCodec } from "../../lib/codec/scheme_codec.ts";
import { correctInPlace, getDecoder } from "../../lib/codec/index_decoder.ts";
import type { Scheme, Syndrome } from "../../lib/codec/scheme.ts";
import { ErrorBitmap } from "../../lib/kernels/error_bitmap.ts";
import { BitGrid, designCode, Random } from "../../lib/mod.ts";
import { listAllCells } from "../oracle.ts";

const SIZE = [40, 50];
const baseCode = designCode({
  size: SIZE,
  cluster: "box:9x11",
  construction: "woven",
  effort: "low",
});
const checked = checkDescription(baseCode);
const cells = listAllCells(SIZE);
const toIndex = ([y, x]: number[]) => 50 * y + x;
const listBoxCells = (top: number, left: number, sides: number[]) =>
  listAllCells(sides).map(([y, x]) => [top + y, left + x]);

function toBitmap(indices: number[]) {
  const bitmap = new Int32Array(64);
  for (const index of indices) bitmap[index >> 5] |= 1 << index;
  return new ErrorBitmap(bitmap, 0, 64);
}

/** Repairs `errors` with a decoder that always proposes `proposal`, as a list and as a bitmap. */
function repairWithProposal(
  proposal: number[],
  errors: number[][],
  hooks: Partial<Scheme<Syndrome>> = {},
) {
  const forms = proposal.includes(-1) ? [proposal] : [proposal, toBitmap(proposal)];
  const statuses = forms.map((form) => {
    const scheme = { ...checked.scheme, locate: () => form, ...hooks };
    const grid = new BitGrid(SIZE).flipAll(errors);
    const [code, page] = [new SchemeCodec({ ...checked, scheme }), grid.clone()];
    const result = code.repair(grid);
    assertEquals(correctInPlace(code, page) === undefined, result.status === "uncorrectable");
    assertEquals(page.bytes, grid.bytes);
    assertEquals(grid.ones(), result.status === "uncorrectable" ? errors : []);
    return result.status;
  });
  assertEquals(statuses.at(-1), statuses[0]);
  return statuses[0];
}

// The syndrome of the first is a sum of columns, and that of the second is taken from a page.
for (const errors of [listBoxCells(3, 7, [2, 3]), listBoxCells(31, 39, [9, 11])]) {
  Deno.test(`FinalCheck accepts ${errors.length} cells only if they have the syndrome`, () => {
    const indices = errors.map(toIndex);
    assertEquals(repairWithProposal(indices, errors), "corrected");
    assertEquals(repairWithProposal([...indices, indices[1]].reverse(), errors), "corrected");
    assertEquals(repairWithProposal(indices.slice(1), errors), "uncorrectable");
    assertEquals(repairWithProposal([], errors), "uncorrectable");
    const acceptAll = { isCorrectable: () => true };
    assertEquals(repairWithProposal([-1, ...indices], errors, acceptAll), "uncorrectable");
    assertEquals(repairWithProposal([...indices, 2000], errors, acceptAll), "uncorrectable");
  });
}

Deno.test("FinalCheck rejects an error that exceeds the box along either axis", () => {
  const random = new Random(4);
  const seen = new Set<string>();
  for (let trial = 0; trial < 60; trial++) {
    const errors = random.sample(
      listBoxCells(5, 39 - trial % 2, [10, 11 + trial % 2]),
      2 + trial % 20,
    )
      .map(toIndex).sort((a, b) => a - b).map((index) => cells[index]);
    const fits = [9, 11].every((side, axis) => {
      const xs = errors.map((cell) => cell[axis]);
      return Math.max(...xs) - Math.min(...xs) < side;
    });
    const status = repairWithProposal(errors.map(toIndex), errors);
    assertEquals(status, fits ? "corrected" : "uncorrectable");
    seen.add(status);
  }
  assertEquals(seen.size, 2);
});

Deno.test("FinalCheck rejects an error that exceeds the burst length", () => {
  const run = checkDescription(
    designCode({ size: [2000], cluster: "box:40", construction: "woven", effort: "low" }),
  );
  for (const [last, status] of [[69, "corrected"], [70, "uncorrectable"]] as const) {
    const scheme = { ...run.scheme, locate: () => toBitmap([30, 41, last]) };
    const grid = new BitGrid([2000]).flipAll([[30], [41], [last]]);
    assertEquals(new SchemeCodec({ ...run, scheme }).repair(grid).status, status);
  }
});

Deno.test("Scheme.isCorrectable replaces the test of membership in the cluster", () => {
  const [far, near] = [[[0, 0], [39, 49]], [[0, 0], [0, 1], [0, 2]]];
  const twoCells = { isCorrectable: (error: ArrayLike<number>) => error.length <= 2 };
  assertEquals(repairWithProposal(far.map(toIndex), far), "uncorrectable");
  assertEquals(repairWithProposal(far.map(toIndex), far, twoCells), "corrected");
  assertEquals(repairWithProposal(near.map(toIndex), near, twoCells), "uncorrectable");
});

Deno.test("FinalCheck rejects an error that exceeds maxWeight", () => {
  const limited = checkDescription({ ...baseCode.toJSON(), maxWeight: 2 });
  for (const [count, status] of [[2, "corrected"], [3, "uncorrectable"]] as const) {
    const errors = listBoxCells(4, 6, [1, count]);
    assertEquals(new SchemeCodec(limited).repair(new BitGrid(SIZE).flipAll(errors)).status, status);
  }
});

Deno.test("FinalCheck rejects a proposal whose decoder overwrites the syndrome to match it", () => {
  const locate = (syndrome: Int32Array) => {
    syndrome.set(getDecoder(baseCode).importSyndrome(baseCode.column([0, 5])) as Int32Array);
    return [5];
  };
  assertEquals(repairWithProposal([5], [[9, 9]], { locate }), "uncorrectable");
});

Deno.test("IndexDecoder.searchCandidates drops a candidate that fails the final check", () => {
  const candidates = [[[7]], [[-1, 0, 1999]], [[0, 1999, 2000]], [[1999, 0]]];
  const searchCandidates = () => ({
    hasSlack: true,
    solveWithin: () => candidates[0],
    listCandidates: () => candidates.values(),
  });
  const code = new SchemeCodec({ ...checked, scheme: { ...checked.scheme, searchCandidates } });
  const search = getDecoder(code).searchCandidates([code.column([0, 0]) ^ code.column([39, 49])])!;
  assertEquals([...search.listCandidates([])], [[[0, 1999]]]);
  assertEquals(search.solveWithin([]), undefined);
});

Deno.test("IndexDecoder.createSeriesLocator falls back to locate after an incorrect proposal", () => {
  const recorded: number[][] = [];
  const createSeriesDecoder = () => ({
    locate: () => [7],
    recordError: (error: Iterable<number>) => recorded.push([...error]),
  });
  const code = new SchemeCodec({
    ...checked,
    scheme: { ...checked.scheme, createSeriesDecoder },
  });
  const decoder = getDecoder(code);
  const locate = decoder.createSeriesLocator();
  const errors = [7, 9].map((x) => [...locate(decoder.importSyndrome(code.column([0, x])))!]);
  assertEquals([errors, recorded], [[[7], [9]], [[9]]]);
});
