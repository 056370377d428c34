/** The packages that build and serve the site. Those that it ships are named in `browser/`. */
// deno-lint-ignore-file no-import-prefix
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import "npm:@fontsource-variable/fraunces@6.0.4/package.json" with { type: "json" };
import "npm:@fontsource-variable/inter@6.0.3/package.json" with { type: "json" };
import "npm:@fontsource-variable/jetbrains-mono@6.0.3/package.json" with { type: "json" };

export { classHighlighter, highlightCode } from "npm:@lezer/highlight@1.2.5";
export { parser as scriptParser } from "npm:@lezer/javascript@1.5.8";
export { default as mathPlugin } from "npm:@vscode/markdown-it-katex@1.1.2";
export { default as Slugger } from "npm:github-slugger@2.0.0";
export { default as katex } from "npm:katex@0.19.16";
export { default as MarkdownIt } from "npm:markdown-it@15.3.0";
export { default as sirv } from "npm:sirv@3.0.2";

function getPackageDirectory(specifier: string): string {
  return dirname(fileURLToPath(import.meta.resolve(`npm:${specifier}/package.json`)));
}

/** The directories of the packages whose files are copied. */
export const KATEX_DIRECTORY: string = getPackageDirectory("katex@0.19.16");
export const FONTS: readonly { directory: string; file: string }[] = [
  ["fraunces@6.0.4", "fraunces-latin-opsz-normal.woff2"],
  ["inter@6.0.3", "inter-latin-wght-normal.woff2"],
  ["inter@6.0.3", "inter-latin-wght-italic.woff2"],
  ["jetbrains-mono@6.0.3", "jetbrains-mono-latin-wght-normal.woff2"],
].map(([name, file]) => ({ directory: getPackageDirectory(`@fontsource-variable/${name}`), file }));
