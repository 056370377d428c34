import { assert, assertEquals, assertThrows } from "@std/assert";
import { parseCodeSpec } from "../../lib/error_models/code_spec.ts";
import { listErrors, lowerBound, Random, randomError } from "../../lib/mod.ts";
import { listAllCells, listAllErrors, listSubsets } from "../oracle.ts";

const REQUESTS = [
  { size: [5, 6], cluster: "box:2x3" },
  { size: [3, 6], cluster: "box:4x3", maxWeight: 3 },
  { size: [5, 5], cluster: "lee:1" },
  { size: [2, 7], cluster: "lee:2", maxWeight: 4 },
  { size: [4, 5], cluster: "connected:5" },
  { size: [3, 2, 3], cluster: "connected:4", maxWeight: 3 },
  { size: [4, 5], cluster: [[0, 0], [1, -1], [2, 1]] },
];

for (const request of REQUESTS) {
  const name = JSON.stringify(request);
  const errors = listAllErrors(request);
  const keys = new Set(errors.map((error) => JSON.stringify(error)));

  Deno.test(`allows, listErrors and the count of errors agree with the oracle on ${name}`, () => {
    const { cluster } = parseCodeSpec(request);
    for (const cells of [...errors, ...listSubsets(listAllCells(request.size), 4)]) {
      assertEquals(cluster.allows(cells), keys.has(JSON.stringify(cells)));
    }
    assertEquals(
      [...listErrors(request)].map((error) => JSON.stringify(error)).sort(),
      [...keys].sort(),
    );
    const { errors: count, exact, counting } = lowerBound(request);
    assertEquals([count, exact, counting], [BigInt(keys.size), true, keys.size.toString(2).length]);
  });

  Deno.test(`randomError samples correctable errors that cover the array on ${name}`, () => {
    const random = new Random(1);
    const samples = Array.from({ length: 400 }, () => randomError(request, random));
    assert(samples.every((error) => keys.has(JSON.stringify(error))));
    assertEquals(new Set(samples.flat().map(String)).size, listAllCells(request.size).length);
  });
}

Deno.test("parseCodeSpec normalizes case, spacing and full-width characters", () => {
  for (
    const cluster of [
      "4X4",
      "4×4",
      "box:4X4",
      "box:4×4",
      "Box: 4 x 4",
      " BOX :04*4\n",
      "box：４ｘ４",
    ]
  ) {
    assertEquals(parseCodeSpec({ size: "16 X 16", cluster }).cluster.spec, "box:4x4");
  }
  assertEquals(parseCodeSpec({ size: [9, 9], cluster: [[5, 5], [4, 6]] }).cluster.spec, [
    [0, 1],
    [1, 0],
  ]);
  assertEquals(
    parseCodeSpec({ size: [9, 9], cluster: "lee:1", maxWeight: 5 }).cluster.maxWeight,
    undefined,
  );
});

Deno.test("parseCodeSpec rejects an invalid size or cluster and reports the value", () => {
  const invalidCases: [object, string][] = [
    [{ cluster: "box:4" }, "box:4x4"],
    [{ cluster: "blob:3" }, '"blob:3"'],
    [{ cluster: "box:0x4" }, "(got 0)"],
    [{ size: [4096, 4096], cluster: "box:2049x2048" }, "4196352 cells"],
    [{ cluster: "lee:99999999" }, "limit of 4194304"],
    [{ cluster: "connected:21" }, "1 to 20"],
    [{ cluster: [] }, "list of cells"],
    [{ cluster: [[0, 0], [1]] }, "[1]"],
    [{ cluster: [[0, 0], [0, 5000]] }, "1x5001"],
    [{ cluster: [[1, 1], [1, 1]] }, "not a mask"],
    [{ cluster: 4 }, "(got 4)"],
    [{ maxWeight: 0 }, "maxWeight"],
    [{ size: [64, 1.5] }, "1.5"],
    [{ size: [] }, "dimensions"],
    [{ size: "64 by 64" }, "256x256"],
    [{ size: [1e5, 1e5] }, "pages"],
  ];
  for (const [change, message] of invalidCases) {
    assertThrows(
      () => parseCodeSpec({ size: [64, 64], cluster: "lee:1", ...change }),
      Error,
      message,
    );
  }
});
