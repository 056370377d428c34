import { assertEquals, assertThrows } from "@std/assert";
import { BchCode, bursts } from "../../lib/paper.ts";

Deno.test("bursts and BchCode reject parameters above their limits", () => {
  assertThrows(() => bursts(1e9, { length: 1e9 }), RangeError, "burstLength must be");
  assertEquals(bursts(1e9, { length: 3 }).window, [0, 1, 2]);
  assertThrows(() => new BchCode({ length: 1e6, errors: 1e5 }), RangeError, "errors must be");
});
