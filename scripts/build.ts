/** Builds the npm package into `dist/`: JavaScript for Node, and declarations for its types. */
// deno-lint-ignore no-import-prefix
import ts from "npm:typescript@6.0.3";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import manifest from "../deno.json" with { type: "json" };
import npmManifest from "../package.json" with { type: "json" };

const root = fileURLToPath(new URL("../", import.meta.url));
const dist = join(root, "dist");
const { "./cli": command, ...libraries } = manifest.exports;

/** Bundles with shared chunks, so that all entry points use the same classes, such as `BitGrid`. */
function bundleEntries(): void {
  const entries = join(dist, "entries");
  const sources = {
    ...Object.fromEntries(
      Object.entries(libraries).map(([name, path]) => [name.slice(2) || "core", path]),
    ),
    burstcodes: command,
    // Worker threads import from this module by name, and only an entry point keeps its exports.
    search_worker: "lib/design/search_worker.ts",
  };
  mkdirSync(entries, { recursive: true });
  for (const [name, path] of Object.entries(sources)) {
    const shebang = name === "burstcodes" ? "#!/usr/bin/env node\n" : "";
    writeFileSync(join(entries, `${name}.ts`), `${shebang}export * from "../../${path}";\n`);
  }
  execFileSync(Deno.execPath(), [
    "bundle",
    "-q",
    "--code-splitting",
    `--outdir=${dist}`,
    ...Object.keys(npmManifest.dependencies).map((name) => `--external=${name}`),
    ...Object.keys(sources).map((name) => join(entries, `${name}.ts`)),
  ], { cwd: root, stdio: "inherit" });
  rmSync(entries, { recursive: true });
}

/**
 * The bundler drops license comments, so this writes the notice of the one bundled package. The
 * bundler's source-path comments reveal any other bundled package.
 */
function writeLicenseNotice(): void {
  const thirdPartySources = readdirSync(dist)
    .flatMap((name) => readFileSync(join(dist, name), "utf8").match(/^\/\/ \S+\.\w+$/gm) ?? [])
    .map((line) => line.slice(3))
    .filter((source) => !/^(lib|scripts|data|dist)\/|^deno\.json$/.test(source))
    .filter((source) => !/(@std|\.standins)\//.test(source));
  if (thirdPartySources.length > 0) {
    throw new Error(
      `the bundle contains ${
        thirdPartySources.join(", ")
      }; make it a dependency, or add its license here`,
    );
  }
  const terms = readFileSync(join(root, "LICENSE"), "utf8")
    .replace(/^Copyright .*$/m, "Copyright 2018-2026 the Deno authors");
  writeFileSync(
    join(dist, "THIRD_PARTY_LICENSES"),
    `The burstcodes command includes parseArgs from @std/cli, under these terms.\n\n${terms}`,
  );
}

/** Emits one declaration file per module. Type checking is left to `deno check`. */
function emitDeclarations(): void {
  const lib = join(root, "lib");
  const program = ts.createProgram(
    Object.values(libraries).map((path) => join(root, path)),
    {
      declaration: true,
      emitDeclarationOnly: true,
      allowImportingTsExtensions: true,
      strict: true,
      target: ts.ScriptTarget.ESNext,
      module: ts.ModuleKind.NodeNext,
      types: [],
    },
  );
  const { emitSkipped, diagnostics } = program.emit(undefined, (path, text) => {
    const target = join(dist, "types", relative(lib, path));
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, text.replace(/(["']\.\.?\/[^"']*)\.ts(["'])/g, "$1.js$2"));
  });
  if (emitSkipped) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
}

if (manifest.version !== npmManifest.version) {
  throw new Error(
    `deno.json has version ${manifest.version} and package.json ${npmManifest.version}`,
  );
}
rmSync(dist, { recursive: true, force: true });
bundleEntries();
writeLicenseNotice();
emitDeclarations();
