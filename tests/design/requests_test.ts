/** Request parsing: what is accepted, and what must not be silently ignored. */
import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { designCodeInParallel } from "../../lib/design/parallel.ts";
import { parseSize } from "../../lib/geometry/size.ts";
import * as core from "../../lib/mod.ts";
import * as paper from "../../lib/paper.ts";

const REQUEST = { size: [16, 16], cluster: "box:2x2" };
const code = core.designCode(REQUEST);

Deno.test("designCode rejects an unknown option and lists the valid ones", async () => {
  const extras = { connectivity: 8, topology: "torus", wrap: [true, false], checkBits: 99 };
  for (const [key, value] of Object.entries(extras)) {
    const request = { size: [64, 64], cluster: "connected:2", [key]: value };
    const message = `unknown option "${key}"; the valid options are size, cluster, maxWeight, ` +
      "detect, construction, components, colorings, minimize, catalog, seed, effort, onProgress";
    assertEquals(assertThrows(() => core.designCode(request), TypeError).message, message);
    await assertRejects(() => designCodeInParallel(request), TypeError, `${message}, threads`);
  }
});

Deno.test("designCode and designWord each reject the dimensions of the other", () => {
  const request = { ...REQUEST, dataBits: 4 };
  assertThrows(() => core.designCode(request), TypeError, 'unknown option "dataBits"');
  assertThrows(() => core.designWord(request), TypeError, 'unknown option "size"');
  assertThrows(() => core.compareConstructions(request), TypeError, 'unknown option "dataBits"');
});

Deno.test("designCode rejects a Map as options, and a second options object", () => {
  const map = new Map(Object.entries(REQUEST));
  assertThrows(() => core.designCode(map as never), TypeError, "options must be an object");
  const args = [REQUEST, { detect: "any:2" }];
  assertThrows(() => Reflect.apply(core.designCode, null, args), TypeError, "argument 2");
  assertEquals([REQUEST].map(core.designCode)[0].toJSON(), code.toJSON());
});

Deno.test("ReedSolomonCode and BchCode reject the options of other libraries", () => {
  const [field, options] = [paper.galoisField(4), { symbols: 8, errors: 1 }];
  const withRoot = { ...options, firstRoot: 1 };
  assertThrows(() => new paper.ReedSolomonCode(field, withRoot), TypeError, '"firstRoot"');
  const withModulus = { length: 15, errors: 2, modulus: 0x19n };
  assertThrows(() => new paper.BchCode(withModulus), TypeError, '"modulus"');
  const reedSolomon = new paper.ReedSolomonCode(field, options);
  const args = [reedSolomon.encode([1, 2, 3, 4, 5, 6]), { erased: [0, 1] }];
  assertThrows(() => Reflect.apply(reedSolomon.correct, reedSolomon, args), TypeError, "erased");
});

Deno.test("a function without an options parameter rejects an options object", () => {
  const errors = paper.bursts(3, { length: 15 });
  const locator = new paper.LocatorCode(0x13n, errors);
  const extra = { connectivity: 8 };
  const calls: Record<string, unknown[]> = {
    countPolyominoes: [3, 2],
    countClusterPatterns: [3, 2],
    polyominoes: [3, 2],
    lowerBound: [REQUEST],
    randomError: [REQUEST, 1],
    fireGenerator: [2, 15],
    PolynomialCode: [0x13n, 15],
    BurstCode: [0x79n, errors],
    LocatorCode: [0x13n, errors, 3],
    LimitedWeightCode: [locator, 1],
  };
  for (const [name, args] of Object.entries(calls)) {
    const callable = Reflect.get({ ...core, ...paper }, name);
    const call = /^[A-Z]/.test(name)
      ? () => new callable(...args, extra)
      : () => callable(...args, extra);
    assertThrows(call, TypeError, `argument ${args.length + 1} must be omitted`);
  }
});

Deno.test("designCode accepts a Code or a copy of one, but no unknown option beside it", () => {
  assertEquals(core.designCode(code).toJSON(), code.toJSON());
  assertEquals(core.designCode({ ...code, cluster: "box:1x2" }).cluster, "box:1x2");
  const request = { ...code, connectivity: 8 };
  assertThrows(() => core.designCode(request), TypeError, '"connectivity"');
});

Deno.test("lowerBound accepts a Code, and a request with design options", () => {
  const request = { ...REQUEST, construction: "folded", effort: "low" };
  assertEquals(core.lowerBound(request), core.lowerBound(REQUEST));
  assertEquals(core.lowerBound(code), core.lowerBound(REQUEST));
});

Deno.test("loadCode rejects an options object, but accepts the arguments of Array.map", () => {
  const args = [code.toJSON(), { detect: "any:2" }];
  const loadWithOptions = () => Reflect.apply(core.loadCode, null, args);
  assertThrows(loadWithOptions, TypeError, "argument 2 must be omitted");
  assertEquals([code.toJSON()].map(core.loadCode)[0].toJSON(), code.toJSON());
});

Deno.test("loadCode accepts extra fields in a description of version 1", () => {
  const metadata = { polynomial: "x^4 + x + 1", burstLength: 2, Size: "4 kB", detector: { id: 1 } };
  assertEquals(core.loadCode({ ...code.toJSON(), ...metadata }).toJSON(), code.toJSON());
  const colorings = paper.periodicColorings([2, 2]);
  const colored = core.designCode({ ...REQUEST, colorings, effort: "low" });
  const description = JSON.parse(JSON.stringify(colored));
  description.parameters.colorings[0].label = "rows";
  assertEquals(core.loadCode(description).column([3, 5]), colored.column([3, 5]));
});

Deno.test("parseSize accepts common notations, and rejects ambiguous ones", () => {
  const notations: [string, number[]][] = [
    ["1,024 x 768", [1024, 768]],
    ["16,384×3", [16384, 3]],
    ["(64, 32)", [64, 32]],
    ["(100,200)", [100, 200]],
    ["[3,4,5]", [3, 4, 5]],
    ["(1,024, 768)", [1024, 768]],
    ["(64,)", [64]],
    ["64,32", [64, 32]],
    ["1,000,000", [1000000]],
  ];
  for (const [text, sides] of notations) assertEquals(parseSize(text), sides, text);
  assertThrows(() => parseSize("16,384"), TypeError, "16384 or 16x384");
  for (const text of ["1,02x4", "(64, 64", "1,024,7", "()", "64,,64"]) {
    assertThrows(() => parseSize(text), TypeError, "size must be a list of sides");
  }
});

Deno.test("designCode accepts box:1 in any dimension, and simulate a flip rate in percent", () => {
  assertEquals(core.designCode({ size: [3, 4, 5], cluster: "box:1" }).cluster, "box:1x1x1");
  assertThrows(() => core.lowerBound({ size: [9, 9], cluster: "box:2" }), RangeError, "box:2x2");
  const getCounts = (channel: string) => ({ ...core.simulate(code, { channel }), channel: "" });
  assertEquals(getCounts("flips:0.5%"), getCounts("flips:0.005"));
  assertThrows(() => getCounts("flips:101%"), RangeError, "from 0 to 1");
});

Deno.test("a component's locate rejects options, such as erased, that it would ignore", () => {
  const field = paper.galoisField(3);
  const errors = paper.bursts(2, { length: 7 });
  const correctors = [
    new paper.BchCode({ length: 15, errors: 2 }),
    new paper.GoppaCode({ length: 16, errors: 2 }),
    paper.findBurstCode(errors),
    paper.findFieldBurstCode(field, { symbols: 7, burstLength: 2 }),
    core.designCode({ size: [64], cluster: "box:5", maxWeight: 2, construction: "limited-weight" })
      .parts[0].component,
  ];
  for (const corrector of correctors) {
    assertThrows(() => corrector.locate(1n, { erased: [1] }), TypeError, "argument 2 must be");
  }
  const locators = [
    paper.findLocatorCode(errors),
    paper.findFieldLocatorCode(field, { symbols: 7, burstLength: 2 }),
  ];
  for (const locator of locators) {
    assertThrows(() => locator.locate(1n, [0], { erased: [1] }), TypeError, "argument 3 must be");
  }
});
