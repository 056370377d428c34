import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { designCode, Random } from "../../lib/mod.ts";
import { evaluateCode, readUpsetLog } from "../../lib/reliability/mod.ts";
import { countOutcomes, encodeText, findComponents, mapMemory } from "./oracle.ts";

const secDed = designCode({ size: [16], cluster: "box:1", detect: "any:2" });

/** A log of 24 rows of 40 cells, and the flipped cells of each of its cycles. */
function generateLog(random, wordBits) {
  const [lines, cycles] = [[], []];
  for (let cycle = 0; cycle < 6; cycle++) {
    const cells = [];
    for (let address = 0; address < 960 / wordBits; address++) {
      const written = random.bits(wordBits);
      let read = written;
      for (let bit = 0; bit < wordBits; bit++) {
        if (random.fraction() > 0.06 * (cycle + 1)) continue;
        read ^= 1n << BigInt(bit);
        cells.push([Math.floor((address * wordBits + bit) / 40), (address * wordBits + bit) % 40]);
      }
      if (read !== written) lines.push(`${address},${read},${written},${cycle}`);
    }
    cycles.push(cells);
  }
  return { bytes: encodeText(random.sample(lines, Infinity).join("\n")), cycles };
}

Deno.test("readUpsetLog and evaluateCode agree with an independent scorer", () => {
  const codes = [
    secDed,
    designCode({ size: [15], cluster: "box:1" }),
    designCode({ size: [1, 20], cluster: "box:1x3", effort: "low" }),
    designCode({ size: [5, 6], cluster: "box:2x2", effort: "low" }),
  ];
  const observed = new Set();
  for (let seed = 0; seed < 12; seed++) {
    const random = new Random(seed), code = codes[seed % 4];
    const wordBits = [1, 8, 32, 64, 96][seed % 5];
    const { bytes, cycles } = generateLog(random, wordBits);
    const { events } = readUpsetLog(bytes, { wordBits, rowBits: 40 });
    const components = cycles.flatMap(findComponents).sort();
    assertEquals(events.map((event) => JSON.stringify(event)).sort(), components);
    const layout = { interleave: 1 + seed % 3, origin: [random.below(9), random.below(30) - 9] };
    const owners = mapMemory(code.size, { ...layout, extent: 40 });
    const { eventCount, corrected, detected, silent } = evaluateCode(code, { events, ...layout });
    const expected = countOutcomes(code, { events, owners });
    assertEquals({ corrected, detected, silent }, expected, `seed ${seed}`);
    assertEquals(eventCount, components.length);
    for (const outcome in expected) if (expected[outcome] > 0) observed.add(outcome);
  }
  assertEquals(observed.size, 3);
});

Deno.test("evaluateCode decodes a tiled code as its exported hardware does", () => {
  const code = designCode({ size: [16, 16], cluster: "box:2x2", construction: "tiled" });
  const event = [[0, 0], [2, 2]];
  assertEquals(code.locate(code.column(event[0]) ^ code.column(event[1])), event);
  assertEquals(evaluateCode(code, { events: [event] }).detected, 1);
});

Deno.test("evaluateCode passes each codeword's cells to classifyError in row-major order", () => {
  const errors = [];
  const classifyError = (error) => (errors.push(error), error.length > 1 ? "silent" : "corrected");
  const events = [[[3, 6], [2, 4], [2, 5]]];
  const result = evaluateCode({ size: [2, 2], classifyError }, { events, interleave: 2 });
  assertEquals([errors, result.silent], [[[[0, 0], [1, 1]], [[0, 0]]], 1]);
});

Deno.test("evaluateCode reports Wilson intervals and the shapes that fail most", () => {
  const createRun = (length, row) => Array.from({ length }, (_, j) => [row, 3 + j]);
  const events = [3, 2, 2, 1, 1, 1, 1, 1, 1, 1].map(createRun);
  const classifyError = ({ length }) => ["corrected", "detected", "silent"][length - 1];
  const { rates, failingShapes } = evaluateCode({ size: [16], classifyError }, { events });
  assertEquals(failingShapes, [
    { cells: [[0, 0], [0, 1]], detected: 2, silent: 0 },
    { cells: [[0, 0], [0, 1], [0, 2]], detected: 0, silent: 1 },
  ]);
  assertAlmostEquals(rates.detected.low, 0.05668, 1e-5);
  assertAlmostEquals(rates.detected.high, 0.50984, 1e-5);
  assert(rates.corrected.rate === 0.7 && rates.silent.count === 1);
});

Deno.test("evaluateCode rejects no events, three dimensions and an unknown outcome", () => {
  const events = [[[0, 0]]], classifyError = () => "fine";
  assertThrows(() => evaluateCode(secDed, { events: [] }), TypeError, "at least one event");
  assertThrows(() => evaluateCode(secDed, { events: [[[1]]] }), TypeError, "events[0] must be");
  const cube = { size: [2, 2, 2], classifyError };
  assertThrows(() => evaluateCode(cube, { events }), RangeError, "one or two dimensions");
  assertThrows(() => evaluateCode({ size: [2], classifyError }, { events }), TypeError, '"fine"');
});
