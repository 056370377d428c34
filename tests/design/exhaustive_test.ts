/** Exhaustive edits of a description: a code that loads must have distinct syndromes for its errors. */
import { assert, assertEquals } from "@std/assert";
import { type Code, designCode, verifyCode } from "../../lib/mod.ts";
import {
  hasDistinctSyndromes,
  listAllCells,
  listAllErrors,
  listGenerators,
  listPowersOfX,
} from "../oracle.ts";

type Request = Parameters<typeof listAllErrors>[0];

const toHex = (value: bigint | number) => `0x${value.toString(16)}`;
const getColumns = (code: Code) => listAllCells(code.size).map((cell) => Number(code.column(cell)));

function listErrorIndices(request: Request) {
  const index = new Map(listAllCells(request.size).map((cell, i) => [String(cell), i]));
  return listAllErrors(request).map((error) => error.map((cell) => index.get(String(cell))!));
}

function verifyParameters(request: Request, construction: string, parameters: object) {
  return verifyCode({ format: "burstcodes", version: 1, construction, ...request, parameters });
}

/** A 2-D proof also covers errors that wrap around a row, so it may reject a valid generator. */
const FOLDED: [Request, string, number][] = [
  [{ size: [16], cluster: "box:3", maxWeight: 2 }, "patterns", 7],
  [{ size: [15], cluster: "box:3" }, "window", 7],
  [{ size: [12], cluster: [[0], [1], [5]] }, "window", 7],
  [{ size: [4, 5], cluster: "box:2x2" }, "window", 9],
  [{ size: [4, 5], cluster: "connected:2" }, "patterns", 7],
  [{ size: [5, 4], cluster: [[0, 1], [1, 0], [1, 1]] }, "window", 8],
];

for (const [request, proof, degree] of FOLDED) {
  Deno.test(`verifyCode proves only valid generators for ${JSON.stringify(request)}`, () => {
    const errors = listErrorIndices(request);
    let provedCount = 0;
    for (const generator of listGenerators(degree - 2, degree)) {
      const isValid = hasDistinctSyndromes(listPowersOfX(generator, 20).map(Number), errors);
      const verdict = verifyParameters(request, "folded", { generator: toHex(generator), proof });
      if (verdict.proved || request.size.length === 1) {
        assertEquals(verdict.proved, isValid, toHex(generator));
      }
      provedCount += Number(verdict.proved);
    }
    assert(provedCount > 0);
  });
}

Deno.test("verifyCode proves a tabled code with one changed column exactly if it is valid", () => {
  const request = { size: [2, 4], cluster: "connected:2" };
  const code = designCode({ ...request, construction: "tabled", effort: "low" });
  const [errors, original] = [listErrorIndices(request), getColumns(code)];
  const outcomes = new Set<boolean>();
  for (const [cell, value] of listAllCells([original.length, 2 << code.checkBits])) {
    const columns = original.with(cell, value);
    const { proved } = verifyParameters(request, "tabled", { columns: columns.map(toHex) });
    assertEquals(proved, hasDistinctSyndromes(columns, errors), String(columns));
    outcomes.add(proved);
  }
  assertEquals(outcomes.size, 2);
});

const COLORED: [Request, string][] = [
  [{ size: [6, 7], cluster: "box:2x2" }, "coloring"],
  [{ size: [6, 6], cluster: "lee:1", maxWeight: 2 }, "lee-tiling"],
  [{ size: [30], cluster: "box:4", maxWeight: 2 }, "limited-weight"],
  [{ size: [6, 7], cluster: "connected:2" }, "connected-box"],
];

for (const [request, construction] of COLORED) {
  Deno.test(`verifyCode proves ${construction} with a changed component only if it is valid`, () => {
    const { parameters } = designCode({ ...request, construction, effort: "low" }).toJSON();
    const stored = parameters.components as { generator: string }[];
    const errors = listErrorIndices(request);
    stored.forEach((component, s) => {
      const degree = BigInt(component.generator).toString(2).length - 1;
      const outcomes = new Set<boolean>();
      for (const generator of listGenerators(Math.max(1, degree - 1), degree)) {
        const components = stored.with(s, { ...component, generator: toHex(generator) });
        const verdict = verifyParameters(request, construction, { ...parameters, components });
        if (verdict.proved) {
          assert(hasDistinctSyndromes(getColumns(verdict.code), errors), toHex(generator));
        }
        outcomes.add(verdict.proved);
      }
      assertEquals(outcomes.size, 2);
    });
  });
}
