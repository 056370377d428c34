import { assert, assertEquals, assertFalse, assertThrows } from "@std/assert";
import { BitGrid, designCode, Random } from "../../lib/mod.ts";
import { computeRank, listAllCells } from "../oracle.ts";

const code = designCode({ size: [21, 13], cluster: "box:3x3", effort: "low" });
const data = new Random(1).bytes(code.dataBytes);

Deno.test("encode writes data in row-major order, most significant bit first", () => {
  const grid = code.encode(new Uint8Array([0b10000001, 0b00000100]));
  assertEquals(grid.ones().slice(0, 3), [[0, 0], [0, 7], [1, 0]]);
});

Deno.test("encode pads with zeros, also into a nonzero grid", () => {
  const used = new BitGrid(code.size, new Uint8Array(35).fill(255));
  assertEquals(
    code.encode(data.subarray(0, 3), used).bytes,
    code.encode(data.subarray(0, 3)).bytes,
  );
  assertEquals(
    code.extract(used),
    new Uint8Array(code.dataBytes).map((_, i) => i < 3 ? data[i] : 0),
  );
  assertEquals(code.encode(new Uint8Array(0)).ones(), []);
});

Deno.test("encode may read from the grid that it writes", () => {
  const bbzsCode = designCode({
    size: [21, 13],
    cluster: "box:3x3",
    construction: "bbzs-burst",
    effort: "low",
  });
  const grid = new BitGrid(bbzsCode.size);
  const message = data.subarray(0, bbzsCode.dataBytes);
  grid.bytes.set(message);
  assertEquals(
    bbzsCode.encode(grid.bytes.subarray(0, message.length), grid).bytes,
    bbzsCode.encode(message).bytes,
  );
});

Deno.test("decode does not modify the grid, and keeps no state between calls", () => {
  const errors = [[18, 11], [20, 12]];
  const grid = code.encode(data).flipAll(errors);
  const before = grid.bytes.slice();
  for (let round = 0; round < 2; round++) {
    assertEquals(code.decode(grid), { status: "corrected", data, errors });
    assertEquals(code.decode(grid.clone().flipAll([[0, 0], [9, 9]])), { status: "uncorrectable" });
  }
  assertEquals(grid.bytes, before);
});

Deno.test("repair ignores and preserves the padding bits of the last byte", () => {
  const grid = code.encode(data);
  grid.bytes[34] |= 0x7f;
  assertEquals(code.repair(grid), { status: "clean", errors: [] });
  assertEquals(grid.bytes[34] & 0x7f, 0x7f);
});

Deno.test("checkCells are the last cells with independent columns", () => {
  const requests = [
    { size: [12, 40], cluster: "box:2x2", construction: "coloring" },
    { size: [40, 5], cluster: "box:2x3", construction: "coloring", components: "fire" },
    { size: [6, 7, 20], cluster: "box:2x1x2", construction: "coloring", colorings: "linear" },
    { size: [20, 60], cluster: "lee:1", construction: "lee-transform" },
    { size: [14, 70], cluster: "connected:3", construction: "connected-lee" },
  ] as const;
  for (const request of requests) {
    const built = designCode({ ...request, effort: "low" });
    const columns: bigint[] = [];
    const expected = listAllCells(built.size).reverse().filter((cell) =>
      computeRank([...columns, built.column(cell)]) > columns.length &&
      columns.push(built.column(cell))
    );
    assertEquals(built.checkCells, expected.reverse());
  }
});

Deno.test("checkCells of the paper's constructions are those of the paper", () => {
  const getCheckCells = (construction: string, size: number[]) =>
    designCode({ size, cluster: "box:3x3", construction, effort: "low" }).checkCells;
  assertEquals(
    getCheckCells("bbzs", [9, 9]),
    listAllCells([9, 9]).filter(([i, j]) => (i < 6 && j >= 6) || (i >= 6 && j < 6)),
  );
  const cells = getCheckCells("locator", [80, 20]);
  const spread = cells.filter(([, j]) => j < 17);
  assertEquals(spread, spread.map((_, t) => [5 * t, Math.floor(t / 3)]));
  assertEquals(cells.at(-1), [79, 19]);
});

Deno.test("explain lists each component's result", () => {
  const colored = designCode({
    size: [20, 20],
    cluster: "box:3x3",
    construction: "coloring",
    effort: "low",
  });
  const steps = colored.explain(new BitGrid([20, 20]).flipAll([[4, 7], [5, 9]]));
  assertEquals(steps.map((step) => step.colors ?? step.cells), [
    [13, 15],
    [4, 2],
    [22, 29],
    [[4, 7], [5, 9]],
  ]);
  assert(
    colored.explain(new BitGrid([20, 20]).flipAll([[0, 0], [0, 9]])).at(-1)!.label.includes(
      "no correctable",
    ),
  );
});

Deno.test("parts returns a copy", () => {
  const colored = designCode({
    size: [20, 20],
    cluster: "box:2x2",
    construction: "coloring",
    effort: "low",
  });
  const grid = colored.encode(data);
  (colored.parts as unknown[]).reverse();
  assertEquals(colored.repair(grid).status, "clean");
});

Deno.test("Codec methods reject invalid arguments and name the value", () => {
  assertThrows(() => code.encode(new Uint8Array(99)), RangeError, `= ${code.dataBytes} (got 99)`);
  assertThrows(() => code.encode("text" as never), TypeError, "Uint8Array");
  assertThrows(() => code.encodeBits([0, 2]), RangeError, "bits[1] must be 0 or 1 (got 2)");
  assertThrows(() => code.decode(new BitGrid([13, 21])), RangeError, "13x21");
  assertThrows(() => code.repair(new Uint8Array(35) as never), TypeError, "BitGrid");
  assertThrows(() => code.locate(-1n), RangeError, "-1");
  assertFalse(code.locate(0n)!.length);
});

Deno.test("syndrome and decode never write to the grid, even temporarily", () => {
  class Watched extends Uint8Array {}
  const code = designCode({ size: [7, 9], cluster: "box:2x2", effort: "low" });
  const grid = code.encode(new Uint8Array([1, 2, 3]));
  grid.bytes[7] |= 1;
  // Any write through an index reaches the proxy, which another thread would have seen too.
  const bytes = new Proxy(Watched.from(grid.bytes), {
    get: (target, key) => {
      const value = Reflect.get(target, key);
      return typeof value === "function" ? value.bind(target) : value;
    },
    set: (_, key) => {
      throw new Error(`byte ${String(key)} was written`);
    },
  });
  const watched = new BitGrid(code.size, bytes);
  assertEquals(code.syndrome(watched), 0n);
  assertEquals(code.decode(watched).status, "clean");
});

Deno.test("Deno.inspect shows a code's toString", () => {
  const code = designCode({ size: [16, 16], cluster: "box:2x2" });
  assertEquals(Deno.inspect(code), `${code}`);
});
