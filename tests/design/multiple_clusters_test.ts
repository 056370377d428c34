/** Multiple small clusters, and chip-level symbol errors. */
import { assert, assertEquals, assertLessOrEqual, assertThrows } from "@std/assert";
import { createSymbolColumns } from "../../lib/search/columns/algebraic.ts";
import { countRows } from "../../lib/search/columns/task.ts";
import { createColumnTask } from "../../lib/constructions/tabled.ts";
import { checkDescription } from "../../lib/design/description.ts";
import { parseCodeSpec } from "../../lib/error_models/code_spec.ts";
import { listTranslates } from "../../lib/hardware/error_sets.ts";
import {
  CONSTRUCTION_NAMES,
  designCode,
  loadCode,
  lowerBound,
  Random,
  randomError,
  simulate,
  tiledReedSolomonCheckBits,
  verifyCode,
} from "../../lib/mod.ts";
import { listGuaranteedErrors, meetsGuarantee } from "../guarantee_oracle.ts";

Deno.test("designCode interleaves BCH codes for two small 2-D bursts", () => {
  const code = designCode({ size: [64, 64], cluster: "2 of box:2x2" });
  assertEquals([code.construction, code.checkBits], ["interleaved", 4 * 2 * 11]);
  assertEquals(simulate(code, { trials: 100 }).corrected.count, 100);
});

Deno.test("isCorrectable uses the code's own count if covering overlapping runs is too costly", () => {
  const [size, cluster] = [[32, 40], "16 of run:3"];
  const overlapping = randomError({ size: [10, 10], cluster }, 1);
  assertEquals(parseCodeSpec({ size, cluster }).cluster.allowsWithinBudget(overlapping), undefined);
  const dense = Array.from({ length: 17 }, (_, k) => [k, 2 * k]);
  const requests = [
    { construction: "folded", cluster: `${cluster}+run:40` },
    { construction: "goppa", cluster },
    { construction: "interleaved", cluster },
  ];
  for (const request of requests) {
    const code = designCode({ ...request, size, effort: 0.001 });
    assertEquals(code.repair(code.encodeBits([]).flipAll(overlapping)).status, "corrected");
    const { scheme } = checkDescription(code);
    const isAccepted = (cells: readonly number[][]) =>
      scheme.isCorrectable!(cells.map(([row, column]) => 40 * row + column), () => undefined);
    assert(isAccepted(overlapping));
    assert(!isAccepted([0, 3, 6].flatMap((right) => dense.map(([y, x]) => [y, x + right]))));
  }
});

Deno.test("lowerBound handles detection of several long runs", () => {
  const request = { size: [1024, 1024], cluster: "run:400" };
  const bound = lowerBound({ ...request, detect: "2 of run:400" });
  assertEquals([bound.bits, bound.reiger], [lowerBound(request).bits, 3]);
});

Deno.test("listTranslates includes a sum with a listed pattern only where that pattern fits", () => {
  // Cells 0 and 1 are the pattern without its last cell. At cells 1 and 2 the pattern does not fit.
  const request = { size: [4], cluster: '{"patterns":[[[0],[1],[3]]]} and box:1' };
  const errors = ["0", "0,1", "0,1,2,3", "0,1,3", "0,3", "1", "1,3", "2", "3"];
  const translates = listTranslates(parseCodeSpec(request).cluster)!;
  const listed = translates.flatMap(({ offsets, starts }) =>
    starts.map((start) => String(offsets.map((offset) => start + offset)))
  );
  assertEquals(listed.sort(), errors);
  const union = { ...request, cluster: `${request.cluster}+box:1` };
  assertEquals(lowerBound(union).errors, BigInt(errors.length));
});

Deno.test("verifyCode requires an interleaved distance that covers each subcode's errors", () => {
  const request = { size: [20, 30], cluster: "2 of box:2x3", construction: "interleaved" };
  const valid = designCode(request).toJSON();
  const changes = [
    { cluster: "3 of box:2x3" },
    { cluster: "2 of box:2x3 and any:1" },
    { cluster: "2 of box:2x4" },
    { version: 2, detect: "3 of box:1x1" },
    { parameters: { ...valid.parameters, distance: 4 } },
  ];
  for (const change of changes) assert(!verifyCode({ ...valid, ...change }).proved);
  // In 32 bits this distance would read as 5. The code that it describes has no data bits.
  const huge = { ...valid.parameters, distance: 2 ** 32 + 5 };
  assertEquals(loadCode({ ...valid, cluster: "3 of box:2x3", parameters: huge }).dataBits, 0);
  assertThrows(
    () => loadCode({ ...valid, cluster: "box:2x3" }),
    TypeError,
    "Hamming codes suffice",
  );
  assert(verifyCode({ ...valid, cluster: "box:2x3", version: 2, detect: "3 of box:2x3" }).proved);
});

Deno.test("every construction meets a spec with multiple clusters, or rejects it", () => {
  const requests = [
    { size: [3, 13], cluster: "2 of box:1x2" },
    { size: [3, 13], cluster: "box:1x2", detect: "box:1x2 and any:1" },
  ];
  for (const request of requests) {
    const errors = listGuaranteedErrors(request);
    const supported = CONSTRUCTION_NAMES.filter((construction) => {
      let code;
      try {
        code = designCode({ ...request, construction, effort: 0.002 });
      } catch (error) {
        assert(
          String(error).includes(`RangeError: ${construction} does not support`),
          String(error),
        );
        return false;
      }
      const columns = new Map(errors.corrected.flat().map((c) => [String(c), code.column(c)]));
      assert(meetsGuarantee(errors, (cell) => columns.get(String(cell))!), construction);
      return true;
    });
    assertEquals(supported.toSorted(), ["folded", "goppa", "interleaved", "tabled", "tiled"]);
  }
  const woven = { size: [999, 999], cluster: "2 of box:9x9", construction: "woven" };
  assertThrows(() => designCode(woven), RangeError, "one cluster at a time; try tiled");
});

Deno.test("createSymbolColumns uses every point of a line, plane, hyperoval or quadric", () => {
  const words: [chips: number, width: number, detects: boolean, bits: number][] = [
    [9, 3, false, 6],
    [21, 2, false, 6],
    [6, 2, true, 6],
    [10, 3, true, 9],
    [7, 2, true, 8],
    [17, 2, true, 8],
  ];
  for (const [chips, width, detects, bits] of words) {
    const cluster = `box:1x${width}`;
    const request = { size: [chips, width], cluster, ...detects && { detect: `2 of ${cluster}` } };
    const columns = createSymbolColumns(createColumnTask(parseCodeSpec(request)))!;
    assertEquals(countRows(columns), bits);
    assert(
      meetsGuarantee(listGuaranteedErrors(request), ([i, j]) => BigInt(columns[i * width + j])),
    );
  }
  for (const request of [{ cluster: "box:2x2" }, { cluster: "box:1x2", detect: "any:3" }]) {
    assertEquals(
      createSymbolColumns(createColumnTask(parseCodeSpec({ size: [6, 2], ...request }))),
      undefined,
    );
  }
});

Deno.test("auto needs no more check bits for a box than tiled Reed-Solomon", () => {
  const random = new Random(3);
  for (let trial = 0; trial < 4; trial++) {
    const sides = [1 + random.below(40), 1 + random.below(40)];
    const size = sides.map((side) => 2 * side + 9 + random.below(60));
    const request = { size, cluster: `box:${sides.join("x")}`, effort: 0.001 };
    assertLessOrEqual(designCode(request).checkBits, tiledReedSolomonCheckBits(request));
  }
});
