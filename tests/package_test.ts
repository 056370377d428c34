import { assertEquals } from "@std/assert";
import manifest from "../deno.json" with { type: "json" };
import npmManifest from "../package.json" with { type: "json" };

Deno.test("the npm package installs only what lib/ imports, and types for it", () => {
  const readSources = (directory: URL): string =>
    [...Deno.readDirSync(directory)].map(({ name, isDirectory }) =>
      isDirectory
        ? readSources(new URL(`${name}/`, directory))
        : Deno.readTextFileSync(new URL(name, directory))
    ).join("");
  const source = readSources(new URL("../lib/", import.meta.url));
  const unused = Object.keys(npmManifest.dependencies)
    .filter((name) => !name.startsWith("@types/") && !source.includes(`"${name}`));
  assertEquals(unused, []);
});

Deno.test("the npm package has the entry points of the JSR package", () => {
  const missing = Object.keys(manifest.exports).filter((name) => !(name in npmManifest.exports));
  assertEquals(missing, []);
});
