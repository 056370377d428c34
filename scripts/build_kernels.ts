/**
 * Compiles the AssemblyScript kernels and embeds the result in a module, since Node warns when a
 * `.wasm` file is imported. With `--check`, only fails if that module is out of date.
 */
// deno-lint-ignore no-import-prefix
import { compileString } from "npm:assemblyscript@0.28.21/asc";

const readSource = (name: string): string =>
  Deno.readTextFileSync(new URL(`../lib/kernels/assembly/${name}`, import.meta.url));
const names = ["simd.ts", "tables.ts", "sliced.ts", "roots.ts"];
const sources = Object.fromEntries(names.map((name) => [name, readSource(name)]));
const target = new URL("../lib/kernels/simd_bytes.ts", import.meta.url);

const { binary, stderr } = await compileString(sources, {
  optimizeLevel: 3,
  shrinkLevel: 0,
  noAssert: true,
  runtime: "stub",
  // Deno checks the bounds of each access, and twice if the memory can be empty.
  initialMemory: 1,
  enable: ["simd"],
});
if (!binary) {
  console.error(stderr.toString());
  Deno.exit(1);
}

const lines = binary.toBase64().match(/.{1,96}/g)!;
const text = "// Generated from assembly/ by `deno task kernels`.\n" +
  `export const SIMD_BYTES: string = \`\n${lines.join("\n")}\n\`;\n`;

if (!Deno.args.includes("--check")) Deno.writeTextFileSync(target, text);
else if (Deno.readTextFileSync(target) !== text) {
  console.error("lib/kernels/simd_bytes.ts is out of date; run `deno task kernels`.");
  Deno.exit(1);
}
