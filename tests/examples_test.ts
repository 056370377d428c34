/**
 * Runs the examples in the JSDoc comments of `lib/`. `deno test --doc` would reload the library for
 * each, which takes far longer than the examples do. `deno check --doc` checks their types.
 */
import { assert, assertEquals } from "@std/assert";
import { readdirSync } from "node:fs";
import manifest from "../deno.json" with { type: "json" };

const LIB = new URL("../lib/", import.meta.url);
const sources = readdirSync(LIB, { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => [path, Deno.readTextFileSync(new URL(path, LIB))]);

for (const [path, source] of sources) {
  const examples = [...source.matchAll(/^ +\* ```ts\n(.*?)^ +\* ```$/gms)];
  if (examples.length === 0) continue;
  Deno.test(`the examples of ${path} run`, async () => {
    for (const [, lines] of examples) {
      const code = lines.replace(/^ +\* ?/gm, "");
      await import(`data:application/typescript,${encodeURIComponent(code)}`);
    }
  });
}

Deno.test("every exported function and class has an example", async () => {
  const documented = sources.flatMap((
    [, source],
  ) => [...source.matchAll(/@example(?:(?!\*\/).)*\*\/\nexport (?:abstract |async )?\S+ (\w+)/gs)])
    .map(([, name]) => name);
  const entries = Object.values(manifest.exports).filter((path) => path.startsWith("./lib/"));
  const modules = await Promise.all(entries.map((path) => import(`../${path}`)));
  const names = modules.flatMap(Object.entries)
    .flatMap(([name, value]) => typeof value === "function" ? [name] : []);
  assert(names.length > 100);
  assertEquals(names.filter((name) => !documented.includes(name)), []);
});
