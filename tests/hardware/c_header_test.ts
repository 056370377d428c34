import { assertEquals, assertThrows } from "@std/assert";
import { exportC } from "../../lib/hardware/mod.ts";
import { designCode, Random, randomError } from "../../lib/mod.ts";
import { cellsOf } from "../../lib/paper.ts";
import { readHeader, toBits } from "./readers.ts";

/** Bit i in bit i % 8 of byte i / 8. */
function packBits(bits: number[]): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  bits.forEach((bit, i) => bytes[i >> 3] += bit * 2 ** (i % 8));
  return bytes;
}

Deno.test("exportC matches the library, regardless of the initial contents of its output buffers", () => {
  const code = designCode({ size: [4, 7], cluster: "box:2x2", effort: "low" });
  const { encode, decode } = readHeader(exportC(code));
  const cells = [...cellsOf(code.size)];
  const dataCells = cells.filter((cell) => !code.checkCells.some((c) => `${c}` === `${cell}`));
  const random = new Random(4);
  const createRandomBuffer = (bits: number): Uint8Array => random.bytes(Math.ceil(bits / 8));
  const statuses = new Set();
  for (let trial = 0; trial < 60; trial++) {
    const bits = toBits(random.bits(code.dataBits), code.dataBits);
    const grid = code.encodeBits(bits);
    const readCells = (from: number[][]): Uint8Array =>
      packBits(from.map((cell) => grid.get(cell)));
    const word = createRandomBuffer(cells.length);
    encode(packBits(bits), word);
    assertEquals(word, readCells(cells));

    for (let burstCount = trial % 3; burstCount > 0; burstCount--) {
      grid.flipAll(randomError(code, random));
    }
    const [received, expected] = [readCells(cells), toBits(code.syndrome(grid), code.checkBits)];
    const [data, repaired, syndrome] = [code.dataBits, cells.length, code.checkBits].map(
      createRandomBuffer,
    );
    const status = decode(received, data, repaired, syndrome);
    assertEquals(["clean", "corrected", "uncorrectable"][status], code.repair(grid).status);
    assertEquals(
      [data, repaired, syndrome],
      [readCells(dataCells), readCells(cells), packBits(expected)],
    );
    assertEquals(decode(received, null, null, null), status);
    statuses.add(status);
  }
  assertEquals(statuses.size, 3);
});

Deno.test("exportC rejects a module name that C reserves", () => {
  const code = designCode({ size: [16], cluster: "box:1" });
  for (const module of ["_x", "_X", "__x", "_", "_1"]) {
    assertThrows(() => exportC(code, { module }), RangeError, "C reserves");
  }
});
