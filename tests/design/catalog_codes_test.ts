import { assert, assertEquals, assertThrows } from "@std/assert";
import { listCatalogCodes } from "../../lib/design/catalog.ts";
import { parseCodeSpec } from "../../lib/error_models/code_spec.ts";
import {
  BURST_RECORDS,
  type Code,
  designCode,
  type DesignOptions,
  loadCode,
  Random,
  randomError,
  verifyCode,
} from "../../lib/mod.ts";
import stored from "../fixtures/descriptions_v3.json" with { type: "json" };
import { areDistinct, xorAll } from "../oracle.ts";
import { listClusterErrors } from "../guarantee_oracle.ts";

/** At this effort, only the catalog gives a low-redundancy code. */
const designQuickly = (options: DesignOptions) => designCode({ effort: 1e-4, ...options });

function assertCorrectsRandomErrors(designed: Code) {
  const code = loadCode(JSON.parse(JSON.stringify(designed)));
  const random = new Random(1);
  const grid = code.encode(random.bytes(code.dataBytes));
  for (let trial = 0; trial < 30; trial++) {
    const errors = randomError(code, random);
    assertEquals(code.repair(grid.flipAll(errors)), { status: "corrected", errors }, `${code}`);
  }
}

Deno.test("designCode uses a record for its own request and weaker ones, along any axis", () => {
  const requests: [DesignOptions, number][] = [
    [{ size: [59], cluster: "box:10" }, 20],
    [{ size: [1365], cluster: "box:12" }, 27],
    [{ size: [1300], cluster: "box:12", maxWeight: 11 }, 27],
    [{ size: [65535], cluster: "box:5" }, 20],
    [{ size: [500000], cluster: "box:8" }, 29],
    [{ size: [63, 65], cluster: "box:1x10" }, 25],
    [{ size: [63, 65], cluster: "box:10x1" }, 25],
    [{ size: [9, 35, 13], cluster: "box:1x10x1" }, 25],
    [{ size: [819, 5], cluster: "box:2x5" }, 25],
    [{ size: [5, 819], cluster: "box:5x2" }, 25],
    [{ size: [100], cluster: "box:16" }, 32],
    [{ size: [206], cluster: "box:14" }, 30],
    [{ size: [1888], cluster: "box:320" }, 640],
    // Here the array needs more subcodes than the burst does.
    [{ size: [5900], cluster: "box:990" }, 2000],
    [{ size: [3, 118], cluster: "box:3x20" }, 120],
  ];
  for (const [request, bits] of requests) {
    const code = designQuickly(request);
    assert(code.checkBits <= bits, `${code}, where ${bits} will do`);
    assertCorrectsRandomErrors(code);
  }
  assert(designQuickly({ size: [59], cluster: "box:10", catalog: false }).checkBits > 20);
});

Deno.test("listCatalogCodes applies each record to shorter arrays, shorter bursts and multiples", () => {
  const random = new Random(2);
  for (const { burstLength, length, checkBits, generator } of BURST_RECORDS) {
    for (const copies of generator && length < 1e5 ? [1, 2, 3 + random.below(200)] : [1]) {
      for (const fraction of [0, 0.02, 0.3]) {
        const reduceRandomly = (max: number) => max - random.below(fraction * max);
        const request = {
          size: [reduceRandomly(copies * length)],
          cluster: `box:${reduceRandomly(copies * burstLength)}`,
        };
        const catalogBits = listCatalogCodes(parseCodeSpec(request)).map((candidate) =>
          candidate.checkBits
        );
        // The array itself may have fewer cells than that.
        assert(
          Math.min(...catalogBits, request.size[0]) <= copies * checkBits,
          JSON.stringify(request),
        );
      }
    }
  }
});

Deno.test("designCode with a named construction uses only that construction's catalog codes", () => {
  const getCheckBits = (construction: string) =>
    designQuickly({ size: [118], cluster: "box:20", construction }).checkBits;
  assertEquals(getCheckBits("woven"), 40);
  assert(getCheckBits("folded") > 40);
  assertEquals(
    designQuickly({ size: [59], cluster: "box:10", construction: "folded" }).checkBits,
    20,
  );
});

Deno.test("designCode uses column records beyond the longest generator, along either axis", () => {
  for (const [size, cluster] of [[[44], "box:7"], [[11, 4], "box:7x1"]] as const) {
    const code = designQuickly({ size, cluster });
    assertEquals([code.construction, code.checkBits], ["tabled", 14]);
    assert(
      areDistinct(listClusterErrors(code).map((error) => xorAll(error.map((c) => code.column(c))))),
    );
  }
});

Deno.test("designCode shortens a catalog entry for a smaller array or cluster", () => {
  for (
    const [full, part] of [
      [{ size: [64, 64], cluster: "box:2x2" }, { size: [61, 64] }],
      [{ size: [64, 64], cluster: "box:2x2" }, { size: [63, 59] }],
      [{ size: [64, 64], cluster: "connected:3" }, { size: [64, 57] }],
      [{ size: [64, 64], cluster: "lee:2" }, { size: [59, 62], maxWeight: 12 }],
      [{ size: [32, 32, 32], cluster: "lee:1" }, { size: [31, 32, 29] }],
    ] as [DesignOptions, Partial<DesignOptions>][]
  ) {
    const [large, small] = [designQuickly(full), designQuickly({ ...full, ...part })];
    assertEquals(small.checkBits, large.checkBits);
    const last = small.size.map((side) => side - 1);
    assertEquals(small.column(last), large.column(last));
    assertEquals(small.toJSON().version, small.size.at(-1) === large.size.at(-1) ? 1 : 3);
    assertCorrectsRandomErrors(small);
  }
});

Deno.test("listCatalogCodes shortens a tabled entry for a narrower array", () => {
  const full = designCode({ size: [8, 8], cluster: "lee:1" });
  const [{ parameters }] = listCatalogCodes(parseCodeSpec({ size: [7, 6], cluster: "lee:1" }))
    .filter(({ construction }) => construction === "tabled");
  const corner = loadCode({ ...full.toJSON(), size: [7, 6], parameters });
  assertEquals(corner.column([6, 5]), full.column([6, 5]));
});

Deno.test("loadCode of version 3 reproduces the stored codewords, and corrects all errors", () => {
  for (const { code: description, codeword } of stored) {
    const code = loadCode(description);
    assertEquals(code.toJSON() as unknown, description);
    const { bytes } = code.encode(new Uint8Array(code.dataBytes).map((_, i) => 37 * i + 11));
    assertEquals(
      Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(""),
      codeword,
    );
    const grid = code.encode(new Uint8Array(0));
    for (const errors of listClusterErrors(code)) {
      assertEquals(code.repair(grid.flipAll(errors)), { status: "corrected", errors });
    }
  }
});

Deno.test("loadCode requires injective strides, and its proof uses them", () => {
  const [{ code }] = stored;
  const withParameters = (parameters: object) => ({
    ...code,
    parameters: { ...code.parameters, ...parameters },
  });
  for (const strides of [[12, 1], [1, 1], [16, 0], [16], [-16, 1], "16,1"]) {
    assertThrows(() => loadCode(withParameters({ strides })), Error, "stride");
  }
  assertThrows(() => loadCode(withParameters({ proof: "bch" })), TypeError, "strides");
  assertThrows(() => loadCode({ ...code, detect: "any:2" }), TypeError, "strides");
  const verdict = verifyCode(withParameters({ strides: [1, 15] }));
  assert(!verdict.proved && verdict.collision);
  const correctable = new Set(
    [[], ...listClusterErrors(code)].map((error) => String(error.toSorted())),
  );
  assert(verdict.collision.every((error) => correctable.has(String(error.toSorted()))));
});

Deno.test("designCode without the catalog continues a folded search by orbits", () => {
  for (
    const [size, cluster, effort, bits] of [
      [[65], "any:2", 0.05, 12],
      [[1023, 1025], "connected:3", 0.02, 24],
    ] as const
  ) {
    const code = designCode({ size, cluster, effort, construction: "folded", catalog: false });
    assertEquals(code.checkBits, bits);
    assertCorrectsRandomErrors(code);
  }
});
