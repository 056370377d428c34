import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { designCode, Random } from "../../lib/mod.ts";
import { estimateFailureRate } from "../../lib/reliability/mod.ts";

const secDed = designCode({ size: [16], cluster: "box:1", detect: "any:2" });
const assertNear = (actual, expected, tolerance = 0.05) =>
  assertAlmostEquals(actual / expected, 1, tolerance, `${actual} is not near ${expected}`);
/** Corrects up to `capability` errors and detects one more. Beyond that, parity decides. */
const createDecoder = (size, capability) => ({
  size,
  classifyError: ({ length }) =>
    length <= capability ? "corrected" : (length - capability) % 2 ? "detected" : "silent",
});
const singles = { events: [[[0, 0]]], rows: 1000, maxSamples: 15_000 };

Deno.test("estimateFailureRate matches the closed form for SEC-DED", () => {
  for (const [upsetFit, interleave] of [[1e-3, 1], [1e7, 4]]) {
    const options = { ...singles, rowBits: 128, upsetFit, scrubHours: 24, interleave };
    const wordEventCount = upsetFit * 1e-9 * 24 / 8000;
    const expected = upsetFit * wordEventCount / 2 * (15 / 16);
    assertNear(estimateFailureRate(secDed, options).detectedFit, expected);
  }
});

Deno.test("estimateFailureRate finds a leading term of three and of four events", () => {
  const options = { ...singles, rowBits: 20, upsetFit: 1000, scrubHours: 1 };
  const { detectedFit, silentFit } = estimateFailureRate(createDecoder([20], 2), options);
  assertNear(detectedFit, 1000 * 1e-9 ** 2 / 6 * (19 * 18) / 20 ** 2);
  assertNear(silentFit, 1000 * 1e-9 ** 3 / 24 * (19 * 18 * 17) / 20 ** 3);
});

Deno.test("estimateFailureRate tends to the log's shares as scrubbing gets fast", () => {
  const events = [[[0, 0]], [[0, 0]], [[0, 0], [0, 1]], [[0, 0], [0, 1], [0, 2]], [[4, 4], [4, 5]]];
  const options = { events, rows: 8, rowBits: 20, upsetFit: 500, scrubHours: 1e-3 };
  const { detectedFit, silentFit } = estimateFailureRate(createDecoder([20], 1), options);
  assertNear(detectedFit, 200, 1e-8);
  assertNear(silentFit, 100, 1e-8);
});

const SHAPES = [
  ...Array(3).fill([[0, 0]]),
  [[0, 0], [0, 1]],
  [[0, 0], [1, 0]],
  [[0, 0], [0, 1], [1, 1], [1, 2]],
];

/** Every shape at every position of a block. */
function placeShapes(height, width) {
  return SHAPES.flatMap((shape) =>
    Array.from(
      { length: height * width },
      (_, i) => shape.map(([row, column]) => [row + Math.floor(i / width), column + i % width]),
    )
  );
}

/** The shares of failures when `eventCount` events hit a torus of cells in one interval. */
function simulateInterval(decoder, { rows, rowBits, interleave, eventCount }) {
  const [height, width] = decoder.size, random = new Random(1), codewords = new Map();
  for (let event = 0; event < eventCount; event++) {
    const [top, left] = [random.below(rows), random.below(rowBits)];
    for (const [i, j] of SHAPES[random.below(SHAPES.length)]) {
      const [row, column] = [(top + i) % rows, (left + j) % rowBits];
      const id = Math.floor(row / height) * rowBits + column - column % (width * interleave) +
        column % interleave;
      const codeword = codewords.getOrInsertComputed(id, () => ({ cells: new Set() }));
      if (!codeword.cells.delete(row * rowBits + column)) {
        codeword.cells.add(row * rowBits + column);
      }
      codeword.lastEvent = event;
    }
  }
  const counts = { corrected: 0, detected: 0, silent: 0 };
  for (const group of Map.groupBy(codewords.values(), (word) => word.lastEvent).values()) {
    const outcomes = group.map(({ cells }) => decoder.classifyError([...cells]));
    counts[["detected", "silent", "corrected"].find((outcome) => outcomes.includes(outcome))]++;
  }
  return [counts.detected / eventCount, counts.silent / eventCount];
}

Deno.test("estimateFailureRate matches a plain simulation, up to 20 events in a block", () => {
  for (const [size, interleave, load] of [[[1, 12], 1, 0.5], [[2, 6], 2, 3], [[3, 8], 1, 20]]) {
    const decoder = createDecoder(size, 1), eventCount = 20_000 * Math.max(3, load / 2);
    const [rows, rowBits] = [size[0] * eventCount / load / 4, 4 * size[1] * interleave];
    const [detected, silent] = simulateInterval(decoder, { rows, rowBits, interleave, eventCount });
    const events = placeShapes(size[0], size[1] * interleave);
    const options = {
      events,
      interleave,
      rows,
      rowBits,
      upsetFit: 1e9,
      scrubHours: eventCount,
    };
    const { detectedFit, silentFit } = estimateFailureRate(decoder, options);
    assertNear(detectedFit, 1e9 * detected);
    assertNear(silentFit, 1e9 * silent);
  }
});

Deno.test("estimateFailureRate keeps the log's alignment to codewords", () => {
  // Each event lies in one codeword of two rows, so a failure takes two events in one codeword.
  const options = { events: [[[1, 5], [2, 5]]], origin: [1, 0], rows: 200, rowBits: 50 };
  const rates = { upsetFit: 1e5, scrubHours: 1, maxSamples: 5000 };
  const { silentFit } = estimateFailureRate(createDecoder([2, 50], 2), { ...options, ...rates });
  assertNear(silentFit, 1e5 * 1e-6 / 2 * (49 / 50));
});

Deno.test("estimateFailureRate counts two events that share two codewords as one failure", () => {
  // Each event straddles two codewords, so it meets another at three vertical offsets.
  const options = { events: [[[1, 5], [2, 5]]], rows: 200, rowBits: 50 };
  const rates = { upsetFit: 1e5, scrubHours: 1, maxSamples: 5000 };
  const { detectedFit } = estimateFailureRate(createDecoder([2, 50], 1), { ...options, ...rates });
  assertNear(detectedFit, 1e5 * 1e-6 / 2 * (2 + 49 / 50));
});

Deno.test("estimateFailureRate is seeded, and its standard error matches the spread", () => {
  const options = { ...singles, rowBits: 16, upsetFit: 1e9, scrubHours: 1, maxSamples: 0 };
  const decoder = createDecoder([16], 1);
  const results = Array.from(
    { length: 12 },
    (_, seed) => estimateFailureRate(decoder, { ...options, seed }),
  );
  assertEquals(estimateFailureRate(decoder, options), results[0]);
  const expected = 1e9 * 1e-3 / 2 * (15 / 16);
  const scores = results.map((rate) => (rate.detectedFit - expected) / rate.detectedFitError);
  const deviation = Math.hypot(...scores) / Math.sqrt(scores.length);
  assert(deviation > 0.5 && deviation < 1.6, String(deviation));
});

Deno.test("estimateFailureRate rejects a rate that saturates the memory", () => {
  const options = { ...singles, rowBits: 16, upsetFit: 1e16, scrubHours: 1 };
  assertThrows(() => estimateFailureRate(secDed, options), RangeError, "at most 1000 (got 10000)");
});
