import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import manifest from "../../deno.json" with { type: "json" };
import { InputError } from "../../lib/formats.ts";
import { Random } from "../../lib/mod.ts";
import { parseArguments, parseInteger, readArguments } from "../../scripts/cli/arguments.ts";
import { COMMANDS } from "../../scripts/cli/commands.ts";
import { ProgressBar } from "../../scripts/cli/terminal.ts";
import { withTempDirectory } from "../container/samples.ts";
import { assertUsageError, runCli, runJson } from "./run.ts";

const resolveProjectPath = (path: string): string =>
  fileURLToPath(new URL(`../../${path}`, import.meta.url));

Deno.test("every command has help, and examples that it accepts", async () => {
  const overview = await runCli("--help");
  for (const [name, loadCommand] of Object.entries(COMMANDS)) {
    assertStringIncludes(overview.out, `  ${name} `);
    const { command } = await loadCommand();
    const { status, out } = await runCli(name, "--help");
    assert(status === 0 && command.examples.length > 0);
    assertEquals(out.split("\n").filter((line) => line.length > 100), []);
    for (const example of command.examples) {
      assertStringIncludes(out, example);
      readArguments(parseArguments(example.split(" ").slice(2), command), { name, command });
    }
  }
});

Deno.test("main prints the version", async () => {
  assertEquals(await runJson("--version"), { version: manifest.version });
});

Deno.test("main rejects invalid arguments with the value and a hint", async () => {
  await assertUsageError([], "Usage:");
  await assertUsageError(["desing"], "did you mean design?");
  await assertUsageError(["constructor"], "no command");
  await assertUsageError(["design", "--szie", "8"], "did you mean --size?");
  await assertUsageError(["encode"], "needs FILE and -o FILE");
  await assertUsageError(["encode", "a", "b", "-o", "c"], '"b" is one argument too many');
  await assertUsageError(["encode", "a", "-o"], "-o needs a value");
  await assertUsageError(["encode", "a", "-o", "b", "--output", "c"], "given twice");
  await assertUsageError(["decode", "a", "--salvage=no", "-o", "b"], "takes no value");
  await assertUsageError(["decode", "a", "--force=false", "-o", "b"], "takes no value");
  await assertUsageError(["decode", "a", "--force", "--force", "-o", "b"], "given twice");
  await assertUsageError(["decode", "a", "--no-force", "-o", "b"], 'no option "--no-force"');
  await assertUsageError(["decode", "a", "--_", "b"], 'no option "--_"');
  await assertUsageError(["decode", "a", "--output", "--force"], "needs a value");
  await assertUsageError(["simulate", "a", "--seed", "-1"], "at least 0 (got -1)");
  await assertUsageError(["simulate", "a", "--trials", "1,5"], '(got "1,5")');
  await assertUsageError(["verify", "0101"], "cannot read 0101:");
  await assertUsageError(["verify", "--", "--help"], "cannot read --help:");
  await assertUsageError(["verify", "a\x1b[2J\nb"], "a\\u001b[2J\\u000ab");
});

Deno.test("main reports a failure as JSON too", async () => {
  const { status, out, error } = await runCli("verify", "no such file", "--json");
  assertEquals([status, error], [2, `burstcodes: ${JSON.parse(out).error}\n`]);
});

Deno.test("parseInteger accepts digit separators and exponents", () => {
  for (const text of ["10000", " 10,000", "10_000", "1e4"]) {
    assertEquals(parseInteger("n", text), 10000);
  }
});

Deno.test("readArguments parses random arguments or throws InputError", async () => {
  const { command } = await COMMANDS.decode();
  const tokens = [
    "a",
    "7",
    "true",
    "",
    "-",
    "--",
    "-o",
    "-o=b",
    "--salvage",
    "--json",
    "--x",
    "-1",
  ];
  const random = new Random(1);
  let acceptedCount = 0;
  for (let trial = 0; trial < 3000; trial++) {
    try {
      const args = random.sample(tokens, 2 + random.below(3));
      const call = readArguments(parseArguments(args, command), { name: "decode", command });
      const resolveArgs = (stream: string): string[] =>
        args.map((arg) => arg === "-" ? stream : arg);
      assertEquals(call.operands.length, 1);
      assert(resolveArgs("/dev/stdin").includes(call.operands[0]), String(args));
      assert([...resolveArgs("/dev/stdout"), "b"].includes(call.getText("output")!), String(args));
      acceptedCount++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  assert(acceptedCount > 30);
});

Deno.test("readArguments takes - as a value, and true as an operand after a flag", async () => {
  const { command } = await COMMANDS.decode();
  const parsed = parseArguments(["--salvage", "true", "--output", "-"], command);
  const { operands, getText, hasFlag } = readArguments(parsed, {
    name: "decode",
    command,
  });
  assertEquals([operands, getText("output"), hasFlag("salvage")], [["true"], "/dev/stdout", true]);
});

Deno.test("main needs no permission on a terminal, except for the files that it uses", {
  ignore: Deno.build.os !== "linux" || spawnSync("script", ["--version"]).status !== 0,
}, () =>
  withTempDirectory((path) => {
    const runOnTerminal = (permissions: string, line: string): void => {
      const command = `"$DENO" run -q --no-prompt ${permissions} --config "$CONFIG" "$CLI" ${line}`;
      const [CONFIG, CLI] = ["deno.json", "scripts/burstcodes.ts"].map(resolveProjectPath);
      const env = { DENO: Deno.execPath(), CONFIG, CLI };
      const args = ["-qec", command, "/dev/null"];
      const { code, stdout } = new Deno.Command("script", { args, env, cwd: path() }).outputSync();
      assertEquals(code, 0, `${line}: ${new TextDecoder().decode(stdout)}`);
    };
    runOnTerminal("", "--version");
    runOnTerminal("", "--help");
    runOnTerminal("-RW", "design --size 8x8 --cluster box:2x2 --effort 1.1 -o code");
    runOnTerminal("-RW", "encode code --code code -o encoded");
    runOnTerminal("-RW", "decode encoded -o code");
  }));

Deno.test("ProgressBar renders only on a terminal, after a delay, and clears itself", () => {
  const captureWrites = (columnCount?: number): string[] => {
    const writes: string[] = [];
    let now = 0;
    const recordWrite = (text: string): number => writes.push(text);
    const bar = new ProgressBar(
      { out: () => assert(false), error: recordWrite, columns: columnCount },
      () => now,
    );
    for (now of [10, 1000, 1001]) bar.show("searching", 0.5);
    bar.clear();
    return writes;
  };
  assertEquals(captureWrites(), []);
  assertEquals(captureWrites(38), [
    "\r[############------------]  50% searc",
    `\r${" ".repeat(37)}\r`,
  ]);
});

Deno.test("main resolves a relative path against the user's directory, with deno task and without", () =>
  withTempDirectory((path) => {
    const { INIT_CWD: _, ...inheritedEnv } = Deno.env.toObject();
    const runDeno = (args: string[], extraEnv: Record<string, string> = {}): number => {
      const options = { args, cwd: path(), clearEnv: true, env: { ...inheritedEnv, ...extraEnv } };
      return new Deno.Command(Deno.execPath(), options).outputSync().code;
    };
    const designArgs = ["design", "--size", "16", "--cluster", "box:1", "-o"];
    const config = ["--config", resolveProjectPath("deno.json")];
    assertEquals(runDeno(["task", ...config, "cli", ...designArgs, "à b.json"]), 0);
    const runArgs = ["run", "-A", ...config, resolveProjectPath("scripts/burstcodes.ts")];
    assertEquals(runDeno([...runArgs, ...designArgs, "c.json"], { INIT_CWD: path("stale") }), 0);
    assert(existsSync(path("à b.json")) && existsSync(path("c.json")));
  }));

Deno.test("the demo corrects its burst", () => {
  const { status, stdout } = spawnSync(Deno.execPath(), [
    "run",
    "-A",
    resolveProjectPath("scripts/demo.ts"),
  ]);
  assertEquals(status, 0);
  assertStringIncludes(String(stdout), "Corrected 16 cells, from [6, 7] to [9, 10].");
});
