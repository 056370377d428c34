import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { Buffer } from "node:buffer";
import { InputError } from "../../lib/formats.ts";
import { evaluateCode, readUpsetLog } from "../../lib/reliability/mod.ts";
import { encodeText } from "./oracle.ts";

const readEvents = (text, options = {}) =>
  readUpsetLog(encodeText(text), { wordBits: 16, rowBits: 32, ...options }).events;
const assertRejected = (text, message, options) =>
  assertThrows(() => readEvents(text, options), InputError, message);

const EXPECTED = [[[5, 1], [5, 2], [6, 3]], [[500, 15]]];
const EQUIVALENT_LOGS = {
  "decimal": "10,6,0\n12,9,1\n1000,32768,0\n",
  "hexadecimal with a header":
    "ADDR, STORED_DATA, PATTERN\n0xA,0x6,0\n0x0c,0X9,0x1\n0x3E8,0x8000,0",
  "an unnamed cycle": "address,read,written\n10,6,0,1\n12,9,1,1\n1000,32768,0,2",
  "a padded cycle": "10,6,0,001\n12,9,1,001\n1000,32768,0,002",
  "Verilog and VHDL literals": `16'ha,16'b0110,0\n0Ch,$9,1\n10'h3e8,16'h80_00,0`,
  "hexadecimal by its header": "addr (hex),read (hex),written (hex)\na,6,0\nc,9,1\n3e8,8000,0",
  "a title and semicolons": "Run 7; 2 days\r\n\r\n10;6;0\r\n12;9;1\r\n;;\r\n1.000;32.768;0\r\n",
  "spaces and a title": "SRAM 512x8 run 3 of 4\n  10     6  0\r  12     9  1\r1000 32768  0",
  "tabs and comments": "# a, 1, 2, 3\n10\t6\t0\n// pause\n12\t9\t1\t\n1000\t32768\t0\n# end",
  "quotes and separators": '\ufeff"10","6","0"\n12.0,9.00,1\n"1,000","32,768",0',
  "exact scientific notation": "1.0E+01,6,0\n1.20E+01,9,1\n1.000E+03,3.2768E+04,0",
  "columns in another order": ",round,expected,note,address,actual\n0,1,0,a,10,6\n1,1,1,,12,9\n" +
    "2,1,0,b,1000,32768",
  "a Markdown table": "|address|read|written|\n|---|---|---|\n|10|6|0|\n|12|9|1|\n|1000|32768|0|",
  "repeated and intact words": "1000,32768,0\n12,9,1\n10,6,0\n10,6,0\n11,5,5",
};

Deno.test("readUpsetLog gives the same events for each way to write a log", () => {
  for (const [form, text] of Object.entries(EQUIVALENT_LOGS)) {
    assertEquals(readEvents(text), EXPECTED, form);
  }
  assertEquals(readEvents("000a,0006,0000\n000c,0009,0001\n03e8,8000,0", { radix: 16 }), EXPECTED);
  const utf16 = Buffer.from(`\ufeff${EQUIVALENT_LOGS.decimal}`, "utf16le");
  assertEquals(readUpsetLog(utf16, { wordBits: 16, rowBits: 32 }).events, EXPECTED);
});

Deno.test("readUpsetLog connects cells neither across cycles nor around a row's end", () => {
  assertEquals(readEvents("0,1,0,1\n0,2,0,2"), [[[0, 0]], [[0, 1]]]);
  assertEquals(readEvents("1,0x8000,0\n2,1,0\n3,0x8000,0"), [[[0, 31], [1, 31]], [[1, 0]]]);
  assertEquals(readEvents("0,0x8000,0\n1,1,0"), [[[0, 15], [0, 16]]]);
});

Deno.test("readUpsetLog keeps every bit of a wide word", () => {
  const value = 2n ** 127n + 2n ** 53n + 1n, options = { wordBits: 128, rowBits: 128 };
  for (const text of [`${value}`, `0x${value.toString(16)}`]) {
    assertEquals(readEvents(`1,${text},0`, options), [[[1, 0]], [[1, 53]], [[1, 127]]]);
  }
  // The second value shows that the first ends in a zero by chance.
  assertEquals(readEvents(`1,${5n << 48n},0\n5,${1n << 60n},0`, options).length, 3);
});

Deno.test("readUpsetLog names a bad line, even the first", () => {
  for (
    const row of ["3,oops,0", "3,,0", "#REF!,1,0", "####,1,0", "3,1", "3", "-3,1,0", "3,1.5,0"]
  ) {
    assertRejected(`${row}\n4,1,0`, "the log, line 1: ");
    assertRejected(`Title\naddress,read,written\n\n${row}\n4,1,0`, "the log, line 4: ");
    assertRejected(`4,1,0\r\n\r\n${row}`, "the log, line 3: ");
  }
  assertRejected('address,read,written,note\n1,1,0,"a\nb"\n2,?,0', "line 4: ");
  assertRejected("1,1,0\n2,1,0,7", "line 2: a row must be at most 3 fields");
  assertRejected("1,1,0,7\n2,1,0", "line 2: cycle must be");
  assertRejected("1,65536,0", "line 1: the word's value must be at most wordBits = 16 bits");
  assertRejected("address,read,written\n", "has no row");
});

Deno.test("readUpsetLog names the cause of an ambiguity", () => {
  const wide = { wordBits: 64 };
  assertRejected("10,4,0\n1f,4,0", "hexadecimal without 0x");
  assertRejected("0010,0004,0000", "hexadecimal without 0x");
  assertRejected("1,1.07E+09,0", "scientific notation", wide);
  assertRejected("1.00E+02,4,0", "scientific notation", { radix: 16 });
  assertRejected("1,9223372036854780000,0", "rounded by a spreadsheet", wide);
  assertRejected("1,2,0\n1,9223372036854776000,0", "line 2: ", wide);
  assertRejected("1,9.22337203685478E+018,0", "scientific notation", wide);
  assertRejected("1.000,4.000,5.000", "a decimal mark or a thousands separator");
  assertRejected("address,read,written,time\n1,4,0,17", "column 4 may be the read cycle");
  assertRejected("cycle,address,mask\n1,4,2", "the header must be unambiguous");
  assertRejected("0,1,2,3\n5,4,0,1", "a header of column numbers");
  assertRejected("1,2,3,4,5", "for other columns, name");
});

Deno.test("readUpsetLog rejects input past its limits", () => {
  const bytes = new Uint8Array(2 ** 27 + 1);
  assertThrows(() => readUpsetLog(bytes, { rowBits: 8 }), InputError, "at most 134217728 bytes");
  assertRejected("2x2,2000000", "flipped cells must be at most 4194304 (got 8000000)");
  const row = `1,0x${"f".repeat(1024)},0\n`;
  assertRejected(row.repeat(1025), "line 1025: the number of flipped cells", { wordBits: 4096 });
});

Deno.test("readUpsetLog places the shapes of a table uniformly", () => {
  const text = 'Vendor data\nshape,share,count\n1x2,98%,6000\n##/.#,1%,3\n"[[4,4],[4,6]]",1%,1\n' +
    "Total,100%,6004";
  const events = readEvents(text, { wordBits: undefined });
  const shapes = Object.groupBy(
    events,
    (cells) => cells.map(([row, column]) => [row - cells[0][0], column - cells[0][1]]).join(" "),
  );
  assertEquals(
    Object.fromEntries(Object.entries(shapes).map(([shape, { length }]) => [shape, length])),
    { "0,0 0,1": 6000, "0,0 0,1 1,1": 3, "0,0 0,2": 1 },
  );
  assertEquals(readEvents("# shape count\n# 5\n## 2\n# end of 2").length, 7);
  assertEquals(new Set(shapes["0,0 0,1"].map(([[, column]]) => column)).size, 31);
  assert(events.flat().every(([, column]) => column >= 0 && column < 32));
  // Of 31 positions in a row, 7 straddle two words of four cells.
  const classifyError = ({ length }) => length === 1 ? "corrected" : "detected";
  const { rates } = evaluateCode({ size: [4], classifyError }, { events: shapes["0,0 0,1"] });

  assertAlmostEquals(rates.corrected.rate, 7 / 31, 0.02);
});

Deno.test("readUpsetLog names a bad line of a table of shapes, even the first", () => {
  for (const row of ["x,n/a", "x,", "x,0.5", "x,1.200", "blob,7", "1x33,1"]) {
    assertRejected(`shape,count\n${row}\nxx,4`, "line 2: ");
  }
});
