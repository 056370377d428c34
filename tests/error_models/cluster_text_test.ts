import { assertEquals, assertThrows } from "@std/assert";
import { writeFileSync } from "node:fs";
import { parseDrawing } from "../../lib/formats.ts";
import { designCode, lowerBound, simulate } from "../../lib/mod.ts";
import { DEFAULTS, toDesignOptions } from "../../scripts/site/browser/bench/options.ts";
import { assertUsageError, runJson } from "../cli/run.ts";
import { withTempDirectory } from "../container/samples.ts";

const CELLS = [[0, 1], [1, 0], [1, 1], [2, 0]];
const TEXTS = [JSON.stringify(CELLS), ".x/xx/x.", ".#\r\n##\r\n#.\r\n", " #\n##\n#", "01/11/10"];
const REQUEST = { size: [8, 8], effort: "low" } as const;

Deno.test("designCode and simulate read a cluster as JSON text or a drawing", () => {
  const expected = designCode({ ...REQUEST, cluster: CELLS });
  const simulateChannel = (channel: string | number[][]) =>
    simulate(expected, { channel, trials: 5 }).corrected;
  for (const text of TEXTS) {
    assertEquals(designCode({ ...REQUEST, cluster: text }).toJSON(), expected.toJSON());
    assertEquals(designCode({ ...REQUEST, cluster: "box:1", detect: text }).detect, CELLS);
    assertEquals(
      designCode(toDesignOptions({ ...DEFAULTS, size: "8x8", cluster: text })).cluster,
      CELLS,
    );
    assertEquals(simulateChannel(text), simulateChannel(CELLS));
  }
});

Deno.test("lowerBound reads a drawing inside a compound cluster, and 1x1 as a box", () => {
  const getBound = (cluster: string) => lowerBound({ size: [8, 8], cluster });
  assertEquals(getBound("2 of .x/xx/x. + run:2"), getBound(`2 of ${TEXTS[0]}+run:2`));
  assertEquals(getBound("1x1"), getBound("box:1x1"));
  for (const text of ["11", "1", "./x", "", "shape.txt"]) {
    assertThrows(() => getBound(text), RangeError, "is not a cluster");
  }
  assertThrows(() => getBound("[[0,0],[1,1]"), RangeError, "not valid JSON");
});

Deno.test("design reads cluster text from an option or a file, and rejects a missing file", () =>
  withTempDirectory(async (path) => {
    const args = ["design", "--size", "8x8", "--effort", "low", "--cluster"];
    for (const text of TEXTS) {
      writeFileSync(path("shape"), text);
      for (const value of [text, path("shape")]) {
        assertEquals((await runJson(...args, value)).code.cluster, CELLS);
        assertEquals((await runJson(...args, "box:1", "--detect", value)).code.detect, CELLS);
      }
    }
    for (const value of [path("shpae"), "x.txt", "./x", "../xx", "11"]) {
      await assertUsageError([...args, value], "neither a cluster nor a file");
    }
  }));

Deno.test("parseDrawing rejects an unknown option", () => {
  assertThrows(() => parseDrawing("#", { dimension: 1 } as never), TypeError, "unknown option");
});
