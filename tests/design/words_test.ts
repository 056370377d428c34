import {
  assert,
  assertEquals,
  assertLessOrEqual,
  assertNotEquals,
  assertThrows,
} from "@std/assert";
import { Annealer } from "../../lib/search/columns/annealer.ts";
import {
  BitGrid,
  type Code,
  compareConstructions,
  designCode,
  designWord,
  interleavedCheckBits,
  matrixFigures,
  Random,
  simulate,
} from "../../lib/mod.ts";
import { listAllCells, listSubsets } from "../oracle.ts";
import { listGuaranteedErrors, meetsGuarantee } from "../guarantee_oracle.ts";

const SEC_DED = { cluster: "box:1", detect: "any:2" };
const getWeight = (column: bigint) => column.toString(2).replaceAll("0", "").length;

/** Asserts the guarantee, and that the check cells come last and have the unit columns. */
function assertSystematic(code: Code) {
  assert(meetsGuarantee(listGuaranteedErrors(code), (cell) => code.column(cell)));
  assertEquals(code.checkCells, listAllCells(code.size).slice(code.dataBits));
  code.checkCells.forEach((cell, row) => assertEquals(code.column(cell), 1n << BigInt(row)));
}

Deno.test("designWord gives Hsiao's SEC-DED: minimum odd-weight columns and balanced rows", () => {
  for (
    const [dataBits, checkBits, ones] of [
      [4, 4, 16],
      [16, 6, 54],
      [32, 7, 103],
      [64, 8, 216],
      [128, 9, 481],
    ]
  ) {
    const code = designWord({ dataBits, ...SEC_DED });
    assertSystematic(code);
    assert(listAllCells(code.size).every((cell) => getWeight(code.column(cell)) % 2 === 1));
    const metrics = matrixFigures(code);
    assertEquals(
      [
        code.dataBits,
        code.checkBits,
        metrics.ones,
        metrics.heaviestRow,
        metrics.miscorrectedDoubles,
      ],
      [dataBits, checkBits, ones, Math.ceil(ones / checkBits), 0],
    );
  }
});

Deno.test("designWord minimizes matrix weight or miscorrected double errors", () => {
  const word = { dataBits: 64, cluster: "box:2", effort: 0.05 };
  const [minWeight, minDoubles] = [designWord(word), designWord({ ...word, minimize: "doubles" })];
  for (const code of [minWeight, minDoubles]) {
    assertSystematic(code);
    const cells = listAllCells(code.size);
    const miscorrected = listSubsets(cells, 2).filter((error) => {
      const result = code.repair(new BitGrid(code.size).flipAll(error));
      return result.status !== "uncorrectable" && String(result.errors) !== String(error);
    });
    const { ones, miscorrectedDoubles } = matrixFigures(code);
    assertEquals([code.checkBits, miscorrectedDoubles], [8, miscorrected.length]);
    assertEquals(ones, cells.reduce((total, cell) => total + getWeight(code.column(cell)), 0));
  }
  assertLessOrEqual(matrixFigures(minWeight).ones, 195);
  assertLessOrEqual(matrixFigures(minDoubles).miscorrectedDoubles, 1150);
});

Deno.test("designWord saves a check bit by annealing, and depends on seed", () => {
  const word = { dataBits: 64, cluster: "run:2", detect: "run:3", effort: 0.15 };
  const code = designWord(word);
  assertEquals(code.checkBits, 8);
  assert(meetsGuarantee(listGuaranteedErrors(code), (cell) => code.column(cell)));
  const small = { dataBits: 16, cluster: "box:2", effort: "low" } as const;
  assertEquals(designWord({ ...small, onProgress() {} }).toJSON(), designWord(small).toJSON());
  assertNotEquals(designWord({ ...small, seed: 1 }).toJSON(), designWord(small).toJSON());
});

Deno.test("Annealer.step keeps its incremental counts equal to a recount", () => {
  const toIndices = (errors: number[][][]) => errors.map((error) => error.flat());
  const errors = listGuaranteedErrors({ size: [12], cluster: "run:3", detect: "box:4" });
  const [corrected, detected] = [toIndices(errors.corrected), toIndices(errors.detected)];
  const penalized = [[0, 7], [1, 9], [1, 11], [5, 10]];
  const annealer = new Annealer({ length: 12, corrected, detected }, penalized);
  const random = new Random(1);
  annealer.start(new Array(12).fill(3), 5);
  annealer.setPenalties({ collision: 0.3, weight: 0.2, row: 0.1, miscorrection: 0.5 });
  for (let step = 0; step < 100; step++) {
    annealer.step(random.below(12), random);
    const getSyndrome = (error: number[]) =>
      error.reduce((total, k) => total ^ annealer.columns[k], 0);
    const syndromes = [0, ...corrected.map(getSyndrome)];
    const countMatches = (list: number[][]) =>
      list.flatMap((e) => syndromes.filter((s) => s === getSyndrome(e))).length;
    const collisionCount =
      syndromes.flatMap((s, i) => syndromes.slice(0, i).filter((t) => t === s)).length;
    assertEquals(
      [annealer.collisionCount, annealer.miscorrectionCount],
      [collisionCount + countMatches(detected), countMatches(penalized)],
    );
  }
});

Deno.test("designWord uses tabled for 512 data bits, and a BCH code for longer words", () => {
  const word = designWord({ dataBits: 512, ...SEC_DED });
  assertEquals([word.construction, word.checkBits], ["tabled", 11]);
  const longCode = designWord({ dataBits: 4096, ...SEC_DED });
  assertEquals([longCode.construction, longCode.checkBits], ["folded", 14]);
  assertEquals(simulate(longCode, { channel: "detect", trials: 200 }).detected.count, 200);
  assertEquals(simulate(longCode, { trials: 200 }).corrected.count, 200);
});

Deno.test("designCode never ignores detect or minimize", () => {
  const listed = { size: [16, 16], cluster: "box:2x2", effort: "low" } as const;
  const code = designCode({ ...listed, detect: "box:3x3" });
  assertEquals(code.detect, "box:3x3");
  assertEquals(simulate(code, { channel: "detect", trials: 300 }).detected.count, 300);
  assertThrows(
    () => simulate(designCode(listed), { channel: "detect" }),
    RangeError,
    "requires a code with detect",
  );
  assertEquals(designCode({ ...listed, minimize: "ones" }).construction, "tabled");
  const cases: [object, string][] = [
    [{ minimize: "gates" }, "ones, doubles"],
    [{ minimise: "ones" }, 'unknown option "minimise"'],
    [{ minimize: "ones", size: [64, 64] }, "leave out minimize"],
    [{ minimize: "ones", construction: "folded" }, "leave out minimize"],
  ];
  for (const [change, message] of cases) {
    assertThrows(() => designCode({ ...listed, ...change }), Error, message);
  }
});

Deno.test("compareConstructions uses a word's array, and interleaved SEC-DED as the baseline", () => {
  const word = { dataBits: 32, cluster: "box:2", detect: "box:4", effort: "low" } as const;
  const { size, rows } = compareConstructions(word);
  const code = designWord(word);
  assertEquals([size, rows[0].checkBits], [code.size, code.checkBits]);
  const getCheckBits = (name: string) => rows.find((row) => row.construction === name)!.checkBits!;
  assert(
    getCheckBits("tabled") <= getCheckBits("folded") &&
      getCheckBits("folded") < getCheckBits("coloring"),
  );
  // Two extended Hamming codes of about 20 cells, with 6 check bits each.
  assertEquals(interleavedCheckBits(code), 12);
  assertEquals(interleavedCheckBits({ size: [72], ...SEC_DED }), 8);
});
