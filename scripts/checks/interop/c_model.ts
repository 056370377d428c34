/** Compares the compiled C header with the library. */
import { assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { writeFileSync } from "node:fs";
import { fromExponents } from "../../../lib/algebra/polynomial.ts";
import { cellsOf, toLinearIndex } from "../../../lib/geometry/size.ts";
import { type BitGrid, type Code, parityCheckMatrix, Random } from "../../../lib/mod.ts";
import { runProgram } from "./programs.ts";

/** For each data word and error, writes the codeword and all decoder outputs for their sum. */
const DRIVER = `#include <stdio.h>
#include "word.h"
#include "word.h"
int main(void) {
  uint8_t data[WORD_DATA_BYTES], word[WORD_WORD_BYTES], error[WORD_WORD_BYTES];
  uint8_t syndrome[WORD_SYNDROME_BYTES];
  while (fread(data, sizeof data, 1, stdin) && fread(error, sizeof error, 1, stdin)) {
    word_encode(data, word);
    fwrite(word, sizeof word, 1, stdout);
    for (int i = 0; i < WORD_WORD_BYTES; i++) word[i] ^= error[i];
    word_status status = word_decode(word, NULL, NULL, NULL);
    if (word_decode(word, data, word, syndrome) != status) return 1;
    putchar(status == WORD_CLEAN ? 0 : status == WORD_CORRECTED ? 1 : 2);
    fwrite(data, sizeof data, 1, stdout);
    fwrite(word, sizeof word, 1, stdout);
    fwrite(syndrome, sizeof syndrome, 1, stdout);
  }
  return 0;
}
`;
const WARNINGS = ["-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-pedantic", "-Werror"];
const STATUSES = ["clean", "corrected", "uncorrectable"];

function toBytes(value: bigint, bits: number): Buffer {
  return Buffer.from(value.toString(16).padStart(2 * Math.ceil(bits / 8), "0"), "hex").reverse();
}

/** Compares `word.h` with the library on every syndrome, each with new random data. */
export function compareModel(
  code: Code,
  { dataBits, inverted }: { dataBits: number; inverted: bigint },
): void {
  writeFileSync("driver.c", DRIVER);
  runProgram(["gcc", "-std=c99", "-O1", ...WARNINGS, "-o", "driver", "driver.c"]);

  const { size, checkCells, checkBits } = code;
  const cellCount = checkBits + code.dataBits;
  const dataCells = [...cellsOf(size)].filter((cell) =>
    !checkCells.some((c) => `${c}` === `${cell}`)
  );
  const toVector = (grid: BitGrid): bigint =>
    fromExponents([...grid.ones()].map((c) => toLinearIndex(size, c)));
  const extractData = (grid: BitGrid): bigint =>
    BigInt(`0b${dataCells.slice(0, dataBits).map((cell) => grid.get(cell)).reverse().join("")}`);
  const ones = [...parityCheckMatrix(code).ones()];
  const random = new Random(0);
  const trials = Array.from({ length: 2 ** checkBits }, (_, mask) => {
    const grid = code.encodeBits(Array.from({ length: dataBits }, () => random.below(2)));
    const [data, word] = [extractData(grid), toVector(grid)];
    // The columns of the check cells are a basis, so their subsets have every syndrome once.
    grid.flipAll(checkCells.filter((_, i) => (mask >> i) & 1));
    const error = toVector(grid) ^ word;
    const rows = ones.filter(([, cell]) => (error >> BigInt(cell)) & 1n).map(([row]) => row);
    const { status } = code.repair(grid);
    return {
      input: [toBytes(data, dataBits), toBytes(error, cellCount)],
      output: [
        toBytes(word ^ inverted, cellCount),
        Buffer.of(STATUSES.indexOf(status)),
        toBytes(extractData(grid), dataBits),
        toBytes(toVector(grid) ^ inverted, cellCount),
        toBytes(fromExponents(rows), checkBits),
      ],
    };
  });
  // The input is a file: a long input through a pipe would deadlock on the unread output.
  writeFileSync("trials.bin", Buffer.concat(trials.flatMap(({ input }) => input)));
  let remainingOutput = runProgram(["sh", "-c", "./driver < trials.bin"]);
  for (const expected of trials.map(({ output }) => Buffer.concat(output))) {
    assertEquals(remainingOutput.toString("hex", 0, expected.length), expected.toString("hex"));
    remainingOutput = remainingOutput.subarray(expected.length);
  }
}
