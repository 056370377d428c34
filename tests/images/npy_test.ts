import { assertEquals, assertThrows } from "@std/assert";
import { InputError, readImage, writeImage } from "../../lib/formats.ts";
import { Random } from "../../lib/mod.ts";
import {
  createNpy,
  createTable,
  encodeLatin1,
  formatNpyDictionary,
  toBigEndian,
} from "./samples.ts";

Deno.test("readImage and writeImage round-trip NumPy integers of any width, order and endianness", () => {
  const random = new Random(1);
  for (const [kind, name] of [["i", "int"], ["u", "uint"]]) {
    for (const width of [1, 2, 4, 8]) {
      const values = createTable(2, 3, () => [0, 1, 2, 3].map(() => random.bits(8 * width)));
      const columnMajorValues = createTable(4, 3, (z, y) => [values[0][y][z], values[1][y][z]]);
      for (const byteOrder of width === 1 ? "|" : "<>") {
        for (const isFortranOrder of [false, true]) {
          const data = (isFortranOrder ? columnMajorValues : values).flat(2).map((v) =>
            toBigEndian(v, width)
          )
            .flatMap((bytes) => byteOrder === "<" ? bytes.reverse() : bytes);
          const file = createNpy(
            formatNpyDictionary(byteOrder + kind + width, "(2, 3, 4)", isFortranOrder),
            data,
          );
          const image = readImage(file);
          assertEquals(String(image), `2x3x4 ${name}${8 * width}`);
          assertEquals([...image.bytes], values.flat(2).flatMap((v) => toBigEndian(v, width)));
          assertEquals([...writeImage(image)], [...file]);
        }
      }
    }
  }
});

Deno.test("readImage and writeImage preserve every bit of NumPy floats and complex numbers", () => {
  const random = new Random(2);
  for (const type of ["f2", "f4", "f8", "f16", "c8", "c16", "c32"]) {
    const [partCount, bytes] = [type[0] === "c" ? 2 : 1, Number(type.slice(1))];
    const width = bytes / partCount;
    const rows = createTable(
      2,
      3,
      () => createTable(1, partCount, () => random.bits(8 * width))[0],
    );
    // A signalling NaN with a payload, which arithmetic would make quiet, and a negative zero.
    const exponentBits = { 2: 5, 4: 8, 8: 11, 16: 15 }[width]!;
    rows[0][1][0] = ((1n << BigInt(exponentBits)) - 1n) << BigInt(8 * width - 1 - exponentBits) |
      5n;
    rows[1][0][0] = 1n << BigInt(8 * width - 1);
    for (const byteOrder of "<>") {
      for (const isFortranOrder of [false, true]) {
        const data = (isFortranOrder ? createTable(3, 2, (x, y) => rows[y][x]) : rows).flat(2)
          .flatMap((v) =>
            byteOrder === "<" ? toBigEndian(v, width).reverse() : toBigEndian(v, width)
          );
        const file = createNpy(
          formatNpyDictionary(byteOrder + type, "(2, 3)", isFortranOrder),
          data,
        );
        const image = readImage(file);
        assertEquals(String(image), `2x3 ${partCount === 2 ? "complex" : "float"}${8 * bytes}`);
        assertEquals([...image.bytes], rows.flat(2).flatMap((v) => toBigEndian(v, width)));
        assertEquals([...writeImage(image)], [...file]);
      }
    }
  }
});

Deno.test("readImage reads every version and syntax of a NumPy header", () => {
  const dictionaries = [
    formatNpyDictionary("|b1", "(3,)"),
    '{"shape":(3L,),"fortran_order":True,"descr":"b1"}',
  ];
  for (const version of [1, 2, 3]) {
    for (const dictionary of dictionaries) {
      const image = readImage(createNpy(dictionary, [1, 0, 0x80], version));
      assertEquals([String(image), [...image.bytes]], ["3 bool", [1, 0, 1]]);
    }
  }
});

Deno.test("readImage reports the defect in a NumPy file", () => {
  const createFile = (type: string, shape: string): Uint8Array =>
    createNpy(formatNpyDictionary(type, shape), [1, 2]);
  const cases: [Uint8Array, string][] = [
    [createFile("<M8[s]", "(2,)"), '"<M8[s]", and only booleans and numbers'],
    [createFile("<f1", "(2,)"), '"<f1"'],
    [createFile("|O", "(2,)"), "only booleans and numbers"],
    [
      createNpy("{'descr': [('a', '<i4')], 'fortran_order': False, 'shape': (1,)}", []),
      "only booleans",
    ],
    [createFile("|u1", "()"), "with an axis"],
    [createFile("|u1", "(0, 2)"), "and an element"],
    [createFile("|u1", "(-2,)"), "(-2,)"],
    [createFile("|u1", "(16000, 16000)"), "take 256000000 bytes, and it has 2"],
    [createFile("|u1", "(1,)"), "more than one array"],
    [createNpy("{}", [], 4), "version 4.0"],
    [createNpy("{}", []), "no readable descr"],
    [encodeLatin1("\x93NUMPY\x02\0\xff\xff\xff\xff"), "4294967295 bytes, above the limit"],
    [createFile("|u1", "(2,)").subarray(0, 30), "truncated"],
  ];
  for (const [bytes, message] of cases) assertThrows(() => readImage(bytes), InputError, message);
  assertThrows(
    () => readImage(createFile("<u8", "(16000, 16000)")),
    RangeError,
    "limit of 1073741824",
  );
  assertThrows(() => readImage(createFile("|u1", `(${"1,".repeat(16)}2)`)), RangeError, "(got 17)");
});
