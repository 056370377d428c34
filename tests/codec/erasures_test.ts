import { assert, assertEquals, assertThrows } from "@std/assert";
import { checkDescription } from "../../lib/design/description.ts";
import { SchemeCodec } from "../../lib/codec/scheme_codec.ts";
import { getDecoder } from "../../lib/codec/index_decoder.ts";
import { BitGrid, designCode, Random } from "../../lib/mod.ts";
import { listAllCells } from "../oracle.ts";

const code = designCode({ size: [21, 13], cluster: "box:3x3", effort: "low" });
const data = new Random(1).bytes(code.dataBytes);
const erased = [[0, 1], [0, 2], [1, 2], [7, 7], [20, 11], [20, 12]];
const errors = [[0, 2], [7, 7], [20, 12]];
const damaged = code.encode(data).flipAll(errors);
const UNCORRECTABLE = { status: "uncorrectable" } as const;

Deno.test("decode accepts erased as a list with duplicates, an iterable or a mask", () => {
  const mask = new BitGrid(code.size).flipAll(erased);
  mask.bytes[34] |= 0x7f;
  const before = mask.clone();
  assertEquals(code.decode(damaged), UNCORRECTABLE);
  for (const form of [[...erased, erased[1]].reverse(), new Set(erased), erased.values(), mask]) {
    assertEquals(code.decode(damaged, { erased: form }), { status: "corrected", data, errors });
  }
  assertEquals(mask, before);
});

Deno.test("locate, explain and IndexDecoder.createLocator support erasures", () => {
  const syndrome = code.syndrome(damaged);
  const mask = new BitGrid(code.size).flipAll(erased);
  assertEquals(code.locate(syndrome, { erased }), errors);
  assertEquals(code.explain(damaged, { erased }).at(-1)!.cells, errors);
  const locate = getDecoder(code).createLocator({ erased: mask });
  assertEquals(locate(syndrome), [2, 98, 272]);
  assertEquals(locate(code.column([1, 2])), [15]);
  assertEquals(locate(0n), []);
});

Deno.test("decode corrects errors if erased is empty", () => {
  const grid = code.encode(data).flipAll([[4, 4]]);
  const paddingOnly = new BitGrid(code.size, new Uint8Array(35).fill(0x7f, 34));
  for (const erased of [[], undefined, paddingOnly]) {
    assertEquals(code.decode(grid, { erased }), { status: "corrected", data, errors: [[4, 4]] });
  }
});

Deno.test("repair reports a fully erased grid as uncorrectable, and explain gives the reason", () => {
  const options = { erased: listAllCells(code.size) };
  assertEquals(code.repair(code.encode(data), options), UNCORRECTABLE);
  assert(code.explain(code.encode(data), options)[0].label.includes("erased"));
});

Deno.test("repair accepts an unerased error position only if isCorrectable does", () => {
  const checked = checkDescription(code);
  const repairWithProposal = (
    proposal: number[],
    isCorrectable?: (unerased: ArrayLike<number>) => boolean,
  ) => {
    const scheme = {
      ...checked.scheme,
      createErasureDecoder: () => ({ locate: () => proposal, isCorrectable }),
    };
    const options = { erased: [[0, 1], [0, 2], [20, 12]] };
    return new SchemeCodec({ ...checked, scheme }).repair(damaged.clone(), options).status;
  };
  assertEquals(repairWithProposal([2, 98, 272]), "uncorrectable");
  assertEquals(repairWithProposal([2, 98, 272], () => false), "uncorrectable");
  assertEquals(
    repairWithProposal([2, 98, 272], (unerased) => String(unerased) === "98"),
    "corrected",
  );
  assertEquals(repairWithProposal([1, 272]), "uncorrectable");
});

Deno.test("decode, decodeBits and repair reject invalid erasures without modifying the grid", () => {
  const grid = damaged.clone();
  const cases = [
    [{ erased: [...erased, [21, 0]] }, RangeError, "no cell [21,0]"],
    [{ erased: [3, 4] }, RangeError, "no cell 3"],
    [{ erased: new BitGrid([13, 21]) }, RangeError, "code.size = 21x13 (got [13,21])"],
    [{ erased: new Uint8Array(35) }, TypeError, "BitGrid"],
    [{ erased: true }, TypeError, "list of cells"],
    [{ llr: [0.5] }, TypeError, 'unknown option "llr"'],
    [erased, TypeError, "{ erased:"],
    [new BitGrid(code.size), TypeError, "{ erased:"],
    ...["erasures", "erase_pos", "erasedCells", "Erased", "ersaed", "mask", "missing", "badPixels"]
      .map((key) => [{ [key]: erased }, TypeError, "the valid options are erased"] as const),
    [{ erased, erasures: erased }, TypeError, "the valid options are erased"],
  ] as const;
  for (const method of ["decode", "decodeBits", "repair"] as const) {
    for (const [options, errorClass, text] of cases) {
      assertThrows(() => code[method](grid, options as never), errorClass, text);
    }
  }
  assertEquals(grid, damaged);
});

Deno.test("decode accepts the index that Array.map appends", () => {
  const grid = code.encode(data);
  assertEquals([grid, grid].map(code.decode, code)[1].status, "clean");
});

for (const construction of ["folded", "woven"]) {
  Deno.test(`repair of a ${construction} code recovers erased check cells, but no erased codeword`, () => {
    const subject = designCode({ size: [21, 13], cluster: "box:3x3", construction, effort: "low" });
    const word = subject.encodeBits([1]);
    const grid = new BitGrid(subject.size).flipAll([[0, 0]]);
    assertEquals(subject.repair(grid, { erased: subject.checkCells }).status, "corrected");
    assertEquals(grid, word);
    assert(word.ones().length < subject.checkBits);
    assertEquals(subject.repair(grid, { erased: word }), UNCORRECTABLE);
  });
}
