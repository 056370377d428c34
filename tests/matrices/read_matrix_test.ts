import { assert, assertEquals, assertThrows } from "@std/assert";
import { Buffer } from "node:buffer";
import { exportMatrix, InputError, readMatrix } from "../../lib/formats.ts";
import { designCode, parityCheckMatrix, Random } from "../../lib/mod.ts";
import { listAllCells } from "../oracle.ts";
import { mutate } from "../container/samples.ts";

const code = designCode({ size: [4, 8], cluster: "box:2x2" });
const files = (["alist", "mtx", "npy"] as const)
  .map((format) => Buffer.concat([...exportMatrix(code, format)]));
const MARKET_BANNER = "%%MatrixMarket matrix";

function readBits(text: string) {
  const matrix = readMatrix(Buffer.from(text));
  return `${matrix.size}:${listAllCells(matrix.size).map((cell) => matrix.get(cell)).join("")}`;
}

Deno.test("readMatrix reads what exportMatrix writes", () => {
  for (const file of files) assertEquals(readMatrix(file).bytes, parityCheckMatrix(code).bytes);
});

Deno.test("readMatrix reads every dialect of alist and Matrix Market", () => {
  const dialects = [
    "3 2\n2 2\n2 0 1\n2 1\n1 2\n0 0\n1 0\n1 3\n1 0\n",
    "\ufeff# unpadded\r\n3 2\r\n2 2\r\n2 0 1\r\n2 1\r\n2 1\r\n\r\n1\r\n1\t3 \r\n1",
    `${MARKET_BANNER} coordinate pattern general\n% a note\n\n2 3 3\n2 1\n1 1\n1 3\n`,
    `${MARKET_BANNER} Coordinate Real General\n2 3 4\n1 1 1.0e+00\n2 2 0\n2 1 1.\n1 3 1\n`,
    `${MARKET_BANNER} array unsigned-integer general\n%\n2 3\n1\n1\n0\n0\n1\n0\n`,
  ];
  for (const text of dialects) assertEquals(readBits(text), "2,3:101100");
  assertEquals(readBits(`${MARKET_BANNER} array integer symmetric\n2 2\n1\n1\n0\n`), "2,2:1110");
});

Deno.test("readMatrix rejects an invalid matrix, and reports the line", () => {
  const coordinateHeader = `${MARKET_BANNER} coordinate integer general\n`;
  const cases = [
    [`${coordinateHeader}2 3 1\n1 1 2`, "entry 2 on line 3"],
    [`${coordinateHeader}2 3 1\n0 1 1`, "a row from 1 to 2"],
    [`${coordinateHeader}2 3 2\n1 1 1\n1 1 1`, "line 4 a second time"],
    [`${coordinateHeader}2 3 2\n1 1 1`, "ends where"],
    [`${coordinateHeader}2 3 1\n1 1 1\n2 2 1`, "after the matrix ends"],
    [`${coordinateHeader}60000 60000 0`, "above the limit"],
    [`${MARKET_BANNER} coordinate complex general\n1 1 0`, "general matrix of integers"],
    ["2 1\n1 1\n1 0\n1\n1\n0\n2\n", "by rows than by columns"],
    ["Dear reader,\nthere is none.\n", "is not a matrix in"],
    ["3'b110\n3'b101", "bit 0 could be at either end"],
    ["", "is empty"],
  ];
  for (const [text, message] of cases) assertThrows(() => readBits(text), InputError, message);
});

Deno.test("readMatrix reads a mutated file or throws InputError", () => {
  const random = new Random(1);
  const rows = Buffer.from("H = [[1, 1, 0, 1],\n [0, 1, 1, 0]] % a note\n");
  const outcomes = new Set<string>();
  for (let trial = 0; trial < 900; trial++) {
    try {
      assertEquals(readMatrix(mutate([...files, rows][trial % 4], random)).size.length, 2);
      outcomes.add("read");
    } catch (error) {
      assert(error instanceof InputError, String(error));
      outcomes.add("rejected");
    }
  }
  assertEquals(outcomes.size, 2);
});

Deno.test("readMatrix reads an alist with its rows first, or after a title", () => {
  const rowsFirst = "2 3\n2 2\n2 1\n2 0 1\n1 3\n1 0\n1 2\n0 0\n1 0\n";
  assertEquals(readBits(rowsFirst), "2,3:101100");
  assertEquals(readBits(`My (3, 1) code\n\n${rowsFirst.replaceAll(" ", ",")}`), "2,3:101100");
  // Three equal rows on two columns have a codeword, so only `columns` determines the order.
  const tallMatrix = Buffer.from("2 3\n3 2\n3 3\n2 2 2\n1 2 3\n1 2 3\n1 2\n1 2\n1 2\n");
  const sizes = [undefined, 2, 3].map((columns) =>
    String(readMatrix(tallMatrix, { columns }).size)
  );
  assertEquals(sizes, ["3,2", "3,2", "2,3"]);
});

const ROWS = ["11010", "01101", "10001"];
const formatRows = (separator: string, formatBit = (bit: string) => bit) =>
  ROWS.map((row) => [...row].map(formatBit).join(separator));
const formatBracketed = (separator: string, formatBit?: (bit: string) => string) =>
  formatRows(separator, formatBit).map((row) => `[${row}]`);

Deno.test("readMatrix reads every row notation", () => {
  const forms = [
    ...["", " ", ",", ";", "\t", ", ", " | "].flatMap((separator) =>
      ["\n", "\r\n", "\r", "\n\n"].map((lineEnding) => formatRows(separator).join(lineEnding))
    ),
    `\ufeffHamming [5,2] code, version 1\n\n${formatRows(",").join("\n")}\nSource: table 10\n`,
    `# from savetxt\n${formatRows(" ", (bit) => `${bit}.000000000000000000e+00`).join("\n")}`,
    formatRows(";", (bit) => `${bit},00`).join(";\n"),
    formatRows(",", (bit) => `"${bit}"`).join(",,\n") + "\n,,,,\n",
    `d0,d1,c0,c1,c2\n${formatRows(",").join("\n")}`,
    `,0,1,2,3,4\n${formatRows(",").map((row, i) => `${i},${row}`).join("\n")}`,
    `bit\t4\t3\t2\t1\t0\n${formatRows("\t").map((row, i) => `s${i}\t${row}`).join("\n")}`,
    `3 5\n${formatRows(" ").join("\n")}`,
    `5 2\n${ROWS.join("\n")}`,
    "110 10\n011 01\n100 01",
    "1 1 . 1 .\n. 1 1 . 1\n1 . . . 1",
    ROWS.join(";"),
    `   [,1] [,2] [,3] [,4] [,5]\n${
      formatRows("  ").map((row, i) => `[${i + 1},] ${row}`).join("\n")
    }`,
    `H =\n\n     ${formatRows("     ").join("\n     ")}\n`,
    `H = [${formatRows(" ").join("; ")}];`,
    `% MATLAB\nH = [ ...\n${formatRows(",").join(";\n")}\n];`,
    `H = [1 1 0 ...\n 1 0\n${formatRows(" ").slice(1).join("\n")}]`,
    formatBracketed(" ").join("\n"),
    "[1 1|0 1 0]\n[---+-----]\n[0 1|1 0 1]\n[1 0|0 0 1]",
    `H = matrix(GF(2), [${formatBracketed(",").join(",\n")}])`,
    `array([${formatBracketed(", ", (bit) => `${bit}.`).join(",\n ")}], dtype=float32)`,
    "[[1 1 0\n  1 0]\n [0 1 1\n  0 1]\n [1 0 0\n  0 1]]",
    JSON.stringify(ROWS.map((row) => [...row].map(Number)), null, 2),
    JSON.stringify({ size: [3, 5], H: ROWS.map((row) => [...row].map((bit) => bit === "1")) }),
    JSON.stringify(ROWS),
    `{{${formatRows(",").join("},{")}}}`,
  ];
  for (const text of forms) assertEquals(readBits(text), `3,5:${ROWS.join("")}`, text);
  const text = `# M\xfcller\n${ROWS.join("\n")}`;
  for (const encoding of ["utf8", "latin1", "utf16le"] as const) {
    const file = Buffer.from(encoding === "utf16le" ? `\ufeff${text}` : text, encoding);
    assertEquals(readMatrix(file).bytes, Uint8Array.of(0xd3, 0x62));
  }
});

Deno.test("readMatrix rejects an invalid row with the cause, and skips none", () => {
  const cases = [
    ["1 1 0 1\n0 1 1\n1 0 0 1", "4 entries in the row on line 1, and 3 in that on line 2"],
    ["1 l 0 1\n0 1 1 0\n1 0 0 1", 'entry "l" on line 1'],
    ["11O101\n011011\n100101", 'entry "11O101" on line 1'],
    ["1 1 0 1\n0 1 1 0\n2 3 2 2", 'entry "2" on line 3'],
    ["#REF!,1,0,1\n0,1,1,0\n1,0,0,1", 'entry "#REF!" on line 1'],
    ["1,1,,1\n,1,1,1\n1,,1,1", "empty field on line 1"],
    ["3 4\n1 1 0 1\n0 1 1 0", "size as 3 by 4, but has 2 rows"],
    ["[[1 1 ... 0 1]\n [0 1 ... 1 0]]", 'entries by "..." on line 1'],
    ["Columns 1 through 2\n1 1 0\n0 1 1\nColumns 3 through 4\n0 1 1\n1 0 1", "column block"],
    ["G = [1 0 1; 0 1 1]\nH = [1 1 1; 1 0 1]", "one complete matrix"],
    ["[[1,1,0],\n[0,1,1],\n[1,0", "one complete matrix"],
    ["[[1,1,0],\n[0,1,1],\n", "before its brackets close"],
    ["matrix(GF(2), 2, 3, [1,1,0,0,1,1])", "a single row of 6"],
    ["MATLAB 5.0 MAT-file, Platform: posix\0\0", "MATLAB .mat file"],
    [`PK\x03\x04${"\0".repeat(26)}arr_0.npy`, ".npz archive"],
    ["\x1f\x8b\x08\0", ".gz file"],
  ];
  for (const [text, message] of cases) {
    assertThrows(() => readMatrix(Buffer.from(text, "latin1")), InputError, message);
  }
});
