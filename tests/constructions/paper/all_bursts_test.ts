import { assert, assertEquals } from "@std/assert";
import { type Code, designCode, loadCode } from "../../../lib/mod.ts";
import { LimitedWeightCode, LocatorCode } from "../../../lib/paper.ts";
import { areDistinct, listAllErrors, locatesEveryBurst, xorAll } from "../../oracle.ts";

/** For each locator of `code`, whether it locates every burst as long as its period. */
function checkLocators(code: Code) {
  return code.parts
    .map(({ component }) => component instanceof LimitedWeightCode ? component.locator : component)
    .filter((component) => component instanceof LocatorCode)
    .map(locatesEveryBurst);
}

const REQUESTS = [
  { construction: "limited-weight", size: [60], cluster: "box:7", maxWeight: 2 },
  { construction: "limited-weight", size: [60], cluster: "box:8", maxWeight: 2 },
  { construction: "limited-weight", size: [12, 13], cluster: "box:3x3", maxWeight: 2 },
  { construction: "limited-weight", size: [7, 7, 7], cluster: "box:2x2x2", maxWeight: 2 },
  { construction: "connected-box", size: [12, 13], cluster: "connected:3" },
  { construction: "connected-lee", size: [14, 15], cluster: "connected:3" },
  { construction: "lee-tiling", size: [14, 15], cluster: "lee:1", maxWeight: 2 },
  { construction: "coloring", size: [12, 13], cluster: "box:3x2" },
  { construction: "locator", size: [50, 12], cluster: "box:3x2" },
];

for (const request of REQUESTS) {
  Deno.test(`"all-bursts" gives the paper's locators for ${JSON.stringify(request)}`, () => {
    const designed = designCode({ ...request, effort: "low", components: "all-bursts" });
    const code = loadCode(JSON.parse(JSON.stringify(designed)));
    assertEquals(new Set(checkLocators(code)), new Set([true]));
    assert(
      areDistinct(listAllErrors(request).map((error) => xorAll(error.map((c) => code.column(c))))),
    );
  });
}

Deno.test("designCode defaults to shorter locators that support only the possible bursts", () => {
  const request = { ...REQUESTS[2], effort: "low" } as const;
  const code = designCode(request);
  assertEquals(checkLocators(code), [false, false]);
  assert(code.checkBits < designCode({ ...request, components: "all-bursts" }).checkBits);
});
