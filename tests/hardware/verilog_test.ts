import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "@std/assert";
import { MAX_LISTED_ERRORS } from "../../lib/hardware/error_sets.ts";
import { exportC, exportVerilog } from "../../lib/hardware/mod.ts";
import {
  type BitGrid,
  type Code,
  designCode,
  loadCode,
  lowerBound,
  Random,
  randomError,
} from "../../lib/mod.ts";
import { cellsOf } from "../../lib/paper.ts";
import { readModule, toBits } from "./readers.ts";
import { WORDS } from "./words.ts";

const flattenGrid = (grid: BitGrid): number[] =>
  Array.from(cellsOf(grid.size), (cell) => grid.get(cell));
const FLAGS = { clean: [0, 0], corrected: [1, 0], uncorrectable: [0, 1] };

function createTabledCode(cluster: string, columns: number[]): Code {
  return loadCode({
    format: "burstcodes",
    version: 1,
    construction: "tabled",
    size: [columns.length],
    cluster,
    parameters: { columns: columns.map((column) => `0x${column.toString(16)}`) },
  });
}

/** Compares both modules with the library, on one codeword for each of `errors`. */
function assertMatchesLibrary(code: Code, errors: Iterable<readonly (readonly number[])[]>): void {
  const source = exportVerilog(code);
  const [encode, decode] = ["encoder", "decoder"].map((m) => readModule(source, `burst_${m}`));
  const random = new Random(1);
  const dataCells = [...cellsOf(code.size)].filter((cell) =>
    !code.checkCells.some((check) => String(check) === String(cell))
  );
  for (const error of errors) {
    const data = toBits(random.bits(code.dataBits), code.dataBits);
    const grid = code.encodeBits(data);
    assertEquals(encode(data).word.join(""), flattenGrid(grid).join(""));
    grid.flipAll(error);
    const { flags, repaired, data: decoded } = decode(flattenGrid(grid));
    const { status } = code.repair(grid);
    assertEquals(
      [flags, repaired, decoded].join(" "),
      [FLAGS[status], flattenGrid(grid), dataCells.map((cell) => grid.get(cell))].join(" "),
    );
  }
}

/** The check cells' columns are a basis, so their subsets have every syndrome once. */
function* iterateSyndromeErrors({ checkCells }: Code): Generator<(readonly number[])[]> {
  for (let mask = 0; mask < 2 ** checkCells.length; mask++) {
    yield checkCells.filter((_, i) => (mask >> i) & 1);
  }
}

Deno.test("exportVerilog matches the library on every syndrome", () => {
  const shortCodes = WORDS.filter((code) => code.checkBits <= 11);
  assert(shortCodes.length >= 6);
  for (const code of shortCodes) assertMatchesLibrary(code, iterateSyndromeErrors(code));
});

Deno.test("exportVerilog flags the unused odd syndromes of a SEC-DED code", () => {
  const hsiaoColumns = [7, 11, 13, 14, 19, 21, 22, 1, 2, 4, 8, 16];
  for (const columns of [hsiaoColumns, [31, ...hsiaoColumns]]) {
    const code = createTabledCode("box:1", columns);
    assertMatchesLibrary(code, iterateSyndromeErrors(code));
  }
});

Deno.test("exportVerilog supports clusters with too many errors to list", () => {
  const random = new Random(3);
  for (
    const options of [
      { size: [9, 11], cluster: "box:3x4", construction: "folded" },
      { size: [9, 10], cluster: "box:4x4", construction: "interleaved" },
    ] as const
  ) {
    const code = designCode({ ...options, effort: 0.05 });
    assert(lowerBound(code).errors > MAX_LISTED_ERRORS);
    const sampleError = (): number[][] => randomError(code, random);
    assertMatchesLibrary(
      code,
      Array.from(
        { length: 40 },
        (_, i) => i % 4 ? sampleError() : [...sampleError(), ...sampleError()],
      ),
    );
  }
});

Deno.test("exportVerilog emits five decoder ports, followed by the optional ones", () => {
  const getPorts = (options: object): string =>
    /_decoder \((.*?)\);/s.exec(exportVerilog(WORDS[1], options))![1].match(/\w+(?=,?\n)/g)!.join();
  const basePorts = "word,data,repaired,corrected,uncorrectable";
  assertEquals(getPorts({ invert: true, dataBits: 8, testBench: true, formal: true }), basePorts);
  assertEquals(getPorts({ syndrome: true }), `${basePorts},syndrome`);
  assertEquals(getPorts({ syndrome: true, register: true }), `${basePorts},syndrome,clk`);
});

Deno.test("exportVerilog's proof script runs async2sync before techmap, as Yosys requires", () => {
  const [, script] = /^\/\/ (prep .*)/m.exec(exportVerilog(WORDS[0], { formal: true }))!;
  assertEquals(script.split("; ").slice(1, 3), ["async2sync", "techmap"]);
});

Deno.test("dataBits narrows the data, and invert flags a stuck word and changes no syndrome", () => {
  const code = WORDS[2];
  const source = exportVerilog(code, { dataBits: 16, invert: true, syndrome: true });
  const [encode, decode] = ["encoder", "decoder"].map((m) => readModule(source, `burst_${m}`));
  assert(code.dataBits > 16);
  const data = toBits(0xbeef, 16);
  const { word } = encode(data);
  const inverted = toBits(BigInt(`0x${/'h(\w+) are stored inverted/.exec(source)![1]}`), 28);
  assertEquals(word.map((bit, i) => bit ^ inverted[i]), flattenGrid(code.encodeBits(data)));
  assertEquals([decode(word).flags, decode(word).data], [FLAGS.clean, data]);
  const corrupted = decode(word.with(8, 1 - word[8]));
  assertEquals([corrupted.data, corrupted.repaired], [data, word]);
  assertEquals(corrupted.syndrome, toBits(code.column([1, 1]), code.checkBits));
  for (const bit of [0, 1]) assertEquals(decode(word.map(() => bit)).flags, FLAGS.uncorrectable);
});

Deno.test("invert selects the same cells as stored words do, and throws if no selection is valid", () => {
  const secDed = createTabledCode("box:1", [7, 11, 13, 14, 19, 21, 22, 1, 2, 4, 8, 16]);
  assertStringIncludes(exportVerilog(secDed, { invert: true }), "12'h300 are stored inverted");
  assertStringIncludes(exportC(secDed, { invert: true }), "0x300 are stored inverted");
  // The second code's only unused syndrome is 7, and all ones differ from all zeros by 7.
  for (const columns of [[3, 5, 6, 7, 1, 2, 4], [3, 5, 6, 1, 2, 4]]) {
    assertThrows(
      () => exportVerilog(createTabledCode("box:1", columns), { invert: true }),
      RangeError,
      "unused syndromes",
    );
  }
});

Deno.test("exportVerilog and exportC reject invalid options", () => {
  const [code] = WORDS;
  const source = exportVerilog(code, { module: "L2_tag" });
  assertMatch(source, /^module L2_tag_decoder \(/m);
  assert(!/_tb|_formal/.test(source));
  for (const exportSource of [exportVerilog, exportC]) {
    for (const name of ["", "2x", "my word", "a;endmodule", "a\n", "é"]) {
      assertThrows(
        () => exportSource(code, { module: name }),
        RangeError,
        "module must be up to 100",
      );
    }
    for (const dataBits of [0, 1.5, 12]) {
      assertThrows(() => exportSource(code, { dataBits }), RangeError, "from 1 to 11");
    }
    assertThrows(() => exportSource(code, { invert: "no" as never }), TypeError, "true or false");
    assertThrows(
      () => exportSource(code, { inverted: true } as never),
      TypeError,
      "unknown option",
    );
  }
  assertThrows(() => exportC(code, { register: true } as never), TypeError, "unknown option");
});

Deno.test("exportVerilog rejects a code that exceeds its limits", () => {
  const designInterleaved = (size: number[], cluster: string): Code =>
    designCode({ size, cluster, construction: "interleaved" });
  const page = designInterleaved([17, 241], "box:2x2");
  assertThrows(
    () => exportVerilog(page),
    RangeError,
    "for a circuit; design a code for one word, or export Verilog with stream (got 4097)",
  );
  assertThrows(
    () => exportVerilog(designInterleaved([64, 64], "box:8x8")),
    RangeError,
    "above the limits",
  );
});
