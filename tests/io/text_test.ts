import { assert, assertEquals, assertThrows } from "@std/assert";
import { Buffer } from "node:buffer";
import { InputError, parseDrawing } from "../../lib/formats.ts";
import { decodeText, parseJson } from "../../lib/io/text.ts";
import { Random } from "../../lib/mod.ts";
import { escapeControls } from "../../scripts/cli/terminal.ts";
import { mutate } from "../container/samples.ts";

Deno.test("decodeText normalizes the encoding and the line endings", () => {
  for (const byteOrderMark of ["", "\ufeff"]) {
    for (const lineEnding of ["\n", "\r\n", "\r"]) {
      const text = `${byteOrderMark}a×é${lineEnding}b${lineEnding}`;
      const encodeUtf16 = (): Buffer => Buffer.from(text, "utf16le");
      for (
        const bytes of [
          Buffer.from(text),
          ...byteOrderMark ? [encodeUtf16(), encodeUtf16().swap16()] : [],
        ]
      ) {
        assertEquals(decodeText(bytes, "f"), "a×é\nb\n");
      }
    }
  }
});

Deno.test("decodeText rejects UTF-16 without a byte-order mark, and names the mark", () => {
  for (const bytes of [Buffer.from("{}", "utf16le"), Buffer.from("{}", "utf16le").swap16()]) {
    assertThrows(() => decodeText(bytes, "f"), InputError, "UTF-16 with a byte-order mark");
  }
});

Deno.test("decodeText replaces bytes that are invalid in UTF-8", () => {
  assertEquals(decodeText(Buffer.from("4×4", "latin1"), "f"), "4\ufffd4");
});

Deno.test("parseJson reports the file name and the parser's own error", () => {
  for (const text of [" \n", "{", '{\n  "a": 1,\n}', '{"a": 1}\n// note']) {
    const { message } = assertThrows(() => JSON.parse(text), SyntaxError);
    assertThrows(() => parseJson(text, "f"), InputError, `f is not valid JSON: ${message}`);
  }
});

Deno.test("escapeControls escapes control characters and nothing else", () => {
  assertEquals(escapeControls("é\x1b[2J\n\u202e"), "é\\u001b[2J\\u000a\\u202e");
});

Deno.test("parseDrawing accepts every supported notation", () => {
  for (const text of [".#\n##", " #\n##\n", "\n . X \n X X \n\n", "0\t1\r\n1\t1", "·█\n██"]) {
    assertEquals(parseDrawing(text), [[0, 1], [1, 0], [1, 1]], text);
  }
  assertEquals(parseDrawing("#.#", { dimensions: 1 }), [[0], [2]]);
  assertEquals(parseDrawing("#\n\n\n.\n.#", { dimensions: 3 }), [[0, 0, 0], [1, 1, 1]]);
});

Deno.test("parseDrawing rejects ambiguous or invalid input", () => {
  assertThrows(() => parseDrawing("#.\n#o"), RangeError, '"o" on line 2');
  assertThrows(() => parseDrawing("# hook\n#."), RangeError, '"h" on line 1');
  assertThrows(() => parseDrawing("// hook\n[[0, 0]]"), RangeError, '"/" on line 1');
  assertThrows(() => parseDrawing("#\n\n#"), RangeError, "empty line above line 3");
  assertThrows(() => parseDrawing("#\t#\n\t#"), RangeError, "line 1");
  assertThrows(() => parseDrawing("# #\n#.#"), RangeError, "line 1");
  assertThrows(() => parseDrawing("..."), RangeError, "no cell");
  assertThrows(() => parseDrawing("#\n#", { dimensions: 1 }), RangeError, "one row");
  assertThrows(() => parseDrawing("#", { dimensions: 4 }), RangeError, "4 dimensions");
  assertThrows(() => parseDrawing("#".repeat(70_000)), RangeError, "limit");
});

Deno.test("parseDrawing returns one cell per mark of a mutated drawing, or rejects it", () => {
  const random = new Random(1);
  let acceptedCount = 0;
  for (let trial = 0; trial < 2000; trial++) {
    try {
      const text = decodeText(mutate(Buffer.from(".##.\r\n####\r\n.##.\r\n"), random), "f");
      assertEquals(new Set(parseDrawing(text).map(String)).size, text.match(/[#Xx*1@]/g)!.length);
      acceptedCount++;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof RangeError)) throw error;
    }
  }
  assert(acceptedCount > 100);
});
