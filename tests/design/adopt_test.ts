import { assert, assertEquals, assertThrows } from "@std/assert";
import { BurstCode } from "../../lib/codes/polynomial_code.ts";
import { decodeBursts, encodeBursts } from "../../lib/formats.ts";
import {
  adoptCode,
  type AdoptOptions,
  BitGrid,
  designCode,
  loadCode,
  longestBurst,
  parityCheckMatrix,
  Random,
  randomError,
  simulate,
  UnprovedCodeError,
  verifyMatrix,
} from "../../lib/mod.ts";
import { galoisField } from "../../lib/paper.ts";
import stored from "../fixtures/descriptions_adopted.json" with { type: "json" };
import {
  getDegree,
  listAllCells,
  listGenerators,
  listPowersOfX,
  listSubsets,
  multiplyBinary,
  xorAll,
} from "../oracle.ts";
import { type Guarantee, listGuaranteedErrors, meetsGuarantee } from "../guarantee_oracle.ts";

/** The textbook encoder: the data, and then what a feedback shift register holds after it. */
function encodeByShiftRegister(generator: bigint, data: number[]) {
  const taps = [...generator.toString(2)].slice(1).map(Number);
  let register = taps.map(() => 0);
  for (const bit of data) {
    const feedback = bit ^ register[0];
    register = taps.map((tap, i) => (register[i + 1] ?? 0) ^ tap & feedback);
  }
  return [...data, ...register];
}

function toGrid(columns: bigint[], rowCount: number) {
  const grid = new BitGrid([rowCount, columns.length]);
  columns.forEach((column, k) => {
    for (let i = 0; i < rowCount; i++) if (column >> BigInt(i) & 1n) grid.flip([i, k]);
  });
  return grid;
}

const STANDARDS = [
  ["IEEE 802.3 clause 74", 2112, 11, 0x100a00805n, "g(x) = x^32 + x^23 + x^21 + x^11 + x^2 + 1"],
  ["GSM's control channels", 224, 12, 0x10004820009n, "(D23 + 1)*(D17 + D3 + 1)"],
] as const;

for (const [name, length, burst, generator, printed] of STANDARDS) {
  Deno.test(`adoptCode for ${name} encodes like a shift register, and corrects frames`, () => {
    const spec = { size: [length], cluster: `box:${burst}` };
    const code = loadCode(JSON.parse(JSON.stringify(adoptCode({ ...spec, generator }))));
    assertEquals(longestBurst(printed, length), longestBurst(generator, length));
    for (
      const form of [
        printed,
        `0o${generator.toString(8)}`,
        Number(generator),
        `0x${generator.toString(16).toUpperCase()}`,
      ]
    ) {
      assertEquals(adoptCode({ ...spec, generator: form }).toJSON(), code.toJSON());
    }
    assertEquals(code.construction, "adopted");
    const random = new Random(1);
    const ends = [[[0], [burst - 1]], [[length - burst], [length - 1]]];
    for (const errors of [...ends, ...Array.from({ length: 6 }, () => randomError(code, random))]) {
      const data = Array.from({ length: code.dataBits }, () => random.below(2));
      const setBits = encodeByShiftRegister(generator, data).flatMap((bit, k) => bit ? [[k]] : []);
      const frame = new BitGrid([length]).flipAll(setBits);
      assertEquals(code.encodeBits(data).bytes, frame.bytes);
      const bits = Uint8Array.from(data);
      assertEquals(code.decodeBits(frame.flipAll(errors)), { status: "corrected", bits, errors });
    }
    const columns = listPowersOfX(generator, length).reverse();
    assertEquals(listAllCells([length]).map((cell) => code.column(cell)), columns);
    const longer = { ...spec, cluster: `box:${code.checkBits / 2}`, generator };
    assertThrows(() => adoptCode(longer), UnprovedCodeError, "same syndrome");
  });
}

const SPECS: Guarantee[] = [
  { size: [17], cluster: [[0], [1], [4]] },
  { size: [4, 5], cluster: "box:1x3" },
  { size: [3, 4], cluster: "box:1x1", detect: "box:2x2" },
  { size: [20], cluster: "box:1", detect: "any:2" },
  { size: [15], cluster: "any:2" },
  { size: [12], cluster: "any:1", detect: "any:3" },
  { size: [14], cluster: "box:2", detect: "any:2" },
  { size: [3, 3], cluster: "any:2", detect: "any:3" },
  { size: [14], cluster: "box:2+run:3" },
];

for (const spec of SPECS) {
  Deno.test(`adoptCode accepts exactly the generators that meet ${JSON.stringify(spec)}`, () => {
    const errors = listGuaranteedErrors(spec);
    const cells = listAllCells(spec.size).map(String);
    const [corrected, detected] = [errors.corrected, errors.detected]
      .map((list) => new Set(["", ...list.map((error) => error.join(";"))]));
    const outcomes = new Set<boolean>();
    for (const generator of listGenerators(6, 8)) {
      const columns = listPowersOfX(generator, cells.length).reverse();
      const getColumn = (cell: readonly number[]) => columns[cells.indexOf(String(cell))];
      const isValid = meetsGuarantee(errors, getColumn);
      outcomes.add(isValid);
      const adoptCandidate = () => adoptCode({ ...spec, generator });
      if (isValid) {
        const code = adoptCandidate();
        assertEquals(code.checkCells.map(String), cells.slice(-getDegree(generator)));
        for (const e of errors.corrected) assertEquals(code.locate(xorAll(e.map(getColumn))), e);
        continue;
      }
      const { collision } = assertThrows(adoptCandidate, UnprovedCodeError);
      const [a, b] = collision!.map((error) => error.join(";"));
      assert(a !== b && (corrected.has(a) || detected.has(a)) && corrected.has(b));
      assertEquals(xorAll(collision!.flat().map(getColumn)), 0n);
    }
    assertEquals(outcomes.size, 2);
  });
}

Deno.test("adoptCode proves a BCH generator over any field polynomial up to the BCH bound", () => {
  // The minimal polynomials of α, α^3, α^5 and α^7, for a root α of x^13 + x^5 + x^2 + x + 1.
  const field = galoisField(13, 0x2027);
  const factors = [1, 3, 5, 7].map((k) => field.minimalPolynomial(field.power(2, k)));
  const generator = factors.reduce(multiplyBinary);
  const spec = { size: [4096 + 52], cluster: "any:4" };
  const code = adoptCode({ ...spec, generator });
  const data = Array.from({ length: 4096 }, (_, k) => k * k % 7 & 1);
  const setBits = encodeByShiftRegister(generator, data).flatMap((bit, k) => bit ? [[k]] : []);
  const errors = [[0], [77], [3000], [4147]];
  const frame = new BitGrid(spec.size).flipAll(setBits).flipAll(errors);
  assertEquals(code.repair(frame), { status: "corrected", errors });
  const even = multiplyBinary(generator, 3n);
  assertEquals(adoptCode({ ...spec, detect: "any:5", generator: even }).checkBits, 53);
  const unproved = [
    { generator, detect: "any:5" },
    { generator: even, detect: "any:6" },
    { generator, cluster: "any:5" },
    { generator, size: [8192] },
    { generator: factors.with(1, 0x201bn).reduce(multiplyBinary) },
  ];
  for (const change of unproved) {
    assertThrows(() => adoptCode({ ...spec, ...change }), RangeError, "too many errors");
  }
});

Deno.test("adoptCode proves a CRC as SEC-DED up to its period, and no further", () => {
  // CRC-16-CCITT is x + 1 times a primitive polynomial of degree 15.
  const spec = { cluster: "box:1", detect: "any:2", generator: 0x11021 };
  assertEquals(adoptCode({ ...spec, size: [32767] }).checkBits, 16);
  assertThrows(() => adoptCode({ ...spec, size: [32768] }), UnprovedCodeError);
  // Ethernet's CRC has a distance of 4 in its longest frame.
  const ethernet = { ...spec, size: [12144], generator: 0x104c11db7 };
  assertEquals(adoptCode(ethernet).checkBits, 32);
  assertThrows(() => adoptCode({ ...ethernet, size: [3007], detect: "any:3" }), UnprovedCodeError);
  // Only a generator's codewords can be shifted. This matrix has one codeword, which avoids cell 0.
  const matrix = toGrid([4n, 1n, 2n, 3n], 3);
  assertThrows(() => adoptCode({ cluster: "box:1", detect: "any:2", matrix }), UnprovedCodeError);
});

/** SEC-DED on 22 cells, with the check cells scattered and the rows in no order. */
const CHECKS = [13, 0, 7, 1, 20, 3];
const SEC_DED = listSubsets([1n, 2n, 4n, 8n, 16n, 32n]).filter(({ length }) => length === 3)
  .map(xorAll).slice(2, 18);
for (const k of CHECKS.toSorted((a, b) => a - b)) {
  SEC_DED.splice(k, 0, 1n << BigInt(CHECKS.indexOf(k)));
}

Deno.test("adoptCode keeps a matrix's columns, and uses its unit columns as check cells", () => {
  const matrix = toGrid(SEC_DED, 6);
  const code = loadCode(adoptCode({ cluster: "box:1", detect: "any:2", matrix }).toJSON());
  assertEquals([code.size, code.construction, code.toJSON().version], [[22], "adopted", 2]);
  assertEquals(parityCheckMatrix(code).bytes, matrix.bytes);
  const rows = CHECKS.map((_, i) => SEC_DED.map((column) => Number(column >> BigInt(i) & 1n)));
  assertEquals(
    parityCheckMatrix(adoptCode({ cluster: "box:1", matrix: rows })).bytes,
    matrix.bytes,
  );
  assertEquals(
    verifyMatrix(rows, { cluster: "box:1" }),
    verifyMatrix(matrix, { cluster: "box:1" }),
  );
  assertEquals(code.checkCells.flat(), [0, 1, 3, 7, 13, 20]);
  assertEquals(simulate(code, { channel: "detect", trials: 50 }).miscorrected.count, 0);
  // The first data cell is 2, and each check cell holds its row's entry of that column.
  const checks = CHECKS.filter((_, row) => SEC_DED[2] >> BigInt(row) & 1n);
  assertEquals([...code.encodeBits([1]).ones()].flat(), [2, ...checks].sort((a, b) => a - b));
});

Deno.test("adoptCode accepts a matrix with dependent rows and too few unit columns", () => {
  // Row 6 is the sum of rows 0 and 1, so the cells 13 and 0 no longer have unit columns.
  const matrix = toGrid(SEC_DED.map((c) => c | ((c ^ c >> 1n) & 1n) << 6n), 8);
  const code = adoptCode({ size: [2, 11], cluster: "box:1x1", matrix });
  assertEquals([code.checkBits, code.dataBits], [6, 16]);
  for (const k of [7, 1, 20, 3]) assert(code.checkCells.some(([i, j]) => 11 * i + j === k));
  const data = Uint8Array.of(0xa7, 0x1c);
  const errors = [[1, 4]];
  assertEquals(code.decode(code.encode(data).flipAll(errors)), {
    status: "corrected",
    data,
    errors,
  });
});

Deno.test("adoptCode proves and decodes by rank if the errors are too many to list", () => {
  const random = new Random(2);
  const columns = Array.from({ length: 400 }, () => random.bits(64));
  const spec = { size: [20, 20], cluster: "box:4x5" };
  const code = adoptCode({ ...spec, matrix: toGrid(columns, 64) });
  const data = random.bytes(100);
  const file = encodeBursts(data, { code });
  const result = decodeBursts(file);
  assertEquals("data" in result && result.data, data);
  for (let trial = 0; trial < 20; trial++) {
    const errors = randomError(code, random);
    const grid = code.encode(data.subarray(0, 42)).flipAll(errors);
    assertEquals(code.repair(grid), { status: "corrected", errors });
  }
  assertEquals(code.locate(columns[0] ^ columns[399]), undefined);
  // Only the first window and the last hold this codeword.
  columns[399] = columns[0] ^ columns[64] ^ columns[335];
  const error = assertThrows(
    () => adoptCode({ ...spec, matrix: toGrid(columns, 64) }),
    UnprovedCodeError,
  );
  assertEquals(error.collision, [[[16, 15], [19, 19]], [[0, 0], [3, 4]]]);
});

Deno.test("adoptCode proves multiple clusters if their sums can be listed, and throws otherwise", () => {
  // Two BCH codes for two errors, interleaved.
  const generator = "x^16 + x^14 + x^12 + x^8 + 1";
  const code = adoptCode({ size: [30], cluster: "2 of box:2", generator });
  const [matrix, errors] = [parityCheckMatrix(code), [[3], [4], [20], [21]]];
  assertEquals(code.repair(new BitGrid([30]).flipAll(errors)), { status: "corrected", errors });
  const verdicts = ["2 of box:2", "box:2 and any:1", "box:3 and any:1", "3 of box:1"]
    .map((cluster) => verifyMatrix(matrix, { cluster }).proved);
  assertEquals(verdicts, [true, true, false, false]);
  const large = { size: [3000], cluster: "3 of box:4", generator };
  assertThrows(() => adoptCode(large), RangeError, "3 of box:4 has too many errors");
});

Deno.test("adoptCode rejects invalid options and names the cause", () => {
  const spec = { size: [15], cluster: "box:1" };
  const matrix = toGrid([1n, 2n, 4n], 3);
  const cases: [object, string][] = [
    [spec, "either a generator or a matrix"],
    [{ ...spec, generator: 0x13, matrix }, "either a generator or a matrix"],
    [{ ...spec, generator: "10011" }, "base prefix 0x, 0o or 0b"],
    [{ ...spec, generator: "13h" }, "a number needs the base prefix"],
    [{ ...spec, generator: "0o19" }, "a number needs the base prefix"],
    [{ ...spec, generator: "0x07" }, "leave out the highest term"],
    [{ ...spec, generator: "x^4 + x" }, "no constant term"],
    [{ ...spec, generator: "x^15 + 1" }, "degree from 1 to 14"],
    [{ ...spec, generator: -19 }, "degree from 1 to 14"],
    [{ ...spec, generator: 2 ** 60 }, "a bigint"],
    [{ ...spec, generator: 0x13, effort: "high" }, 'unknown option "effort"'],
    [{ ...spec, matrix }, "a column for each of 15 cells"],
    [{ ...spec, matrix: "10\n01" }, "a list of rows"],
    [{ ...spec, matrix: [[1, 0], [1]] }, "matrix[1] must be a list of 2"],
    [{ ...spec, matrix: [[1, 2], [1, 0]] }, "matrix[0] must be a list of 2"],
    [{ cluster: "box:1", matrix }, "none of its cells for data"],
  ];
  for (const [options, message] of cases) {
    assertThrows(() => adoptCode(options as AdoptOptions), Error, message);
  }
  assertThrows(() => designCode({ ...spec, construction: "adopted" }), Error, "adopted");
});

Deno.test("loadCode reproduces the stored codewords of adopted codes, and proves them again", () => {
  for (const { code: description, codeword } of stored) {
    const code = loadCode(description);
    assertEquals(code.toJSON() as unknown, description);
    const { bytes } = code.encode(new Uint8Array(code.dataBytes).map((_, i) => 37 * i + 11));
    assertEquals([...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join(""), codeword);
    assertThrows(
      () => loadCode({ ...description, cluster: `box:${code.checkBits >> 1}` }),
      UnprovedCodeError,
    );
  }
});

Deno.test("adoptCode propagates a RangeError that is no limit of the cyclic certificate", () => {
  const { findCollision } = BurstCode.prototype;
  BurstCode.prototype.findCollision = () => {
    throw new RangeError("Invalid typed array length");
  };
  try {
    const request = { size: [7], cluster: "box:1", generator: "x^3 + x + 1" };
    assertThrows(() => adoptCode(request), RangeError, "Invalid typed array length");
  } finally {
    BurstCode.prototype.findCollision = findCollision;
  }
});
