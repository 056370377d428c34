import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { existsSync, mkdtempDisposableSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { assertUsageError, runCli, runJson } from "./run.ts";

/** A synthetic table of 1,000 events, and the arguments that read it. */
function createLog(directory) {
  const path = join(directory.path, "shapes.csv");
  writeFileSync(path, "x,700\nxx,200\nxxx,100\n");
  return [path, "--row-bits", "24"];
}

const createDirectory = () => mkdtempDisposableSync(join(tmpdir(), "recommend-"));

Deno.test("recommend saves a code that evaluate finds within --max-loss", async () => {
  using directory = createDirectory();
  const log = createLog(directory), output = join(directory.path, "code.json");
  const { status, out, error } = await runCli(
    ...["recommend", ...log, "--size", "1x24", "--max-loss", "0.01", "-o", output],
  );
  assertEquals(status, 0);
  assertMatch(out, /The Pareto front:.*The baselines:.*4-way SEC-DED +16 +0 +0.*Recommended:/s);
  assertStringIncludes(error, "too small to confirm the silent tenth");
  const { eventCount, corrected } = await runJson("evaluate", output, ...log);
  assertEquals([eventCount, corrected], [1000, 1000]);
});

Deno.test("recommend saves nothing if the log is too small for --max-loss", async () => {
  using directory = createDirectory();
  const output = join(directory.path, "code.json");
  const { status, error } = await runCli(
    ...["recommend", ...createLog(directory), "--size", "8", "--max-loss", "1e-4", "-o", output],
  );
  assertStringIncludes(error, "too small to support the target: it has 1,000 events, and needs");
  assertEquals(status, 1);
  assert(!existsSync(output));
});

Deno.test("recommend rejects contradictory options before it reads a log", async () => {
  const scrubbing = ["--rows", "8", "--upset-fit", "100", "--scrub-hours", "1"];
  for (
    const [options, message] of [
      [[], "needs either --size"],
      [["--size", "64", "--data-bits", "32"], "needs either --size"],
      [["--size", "64", "-o", "-"], "-o needs --max-loss"],
      [["--size", "64", "--max-loss", "5"], "--max-loss must be a share below 1 (got 5)"],
      [["--size", "64", "--max-fit", "5"], "--max-fit needs --rows"],
      [["--size", "64", "--max-loss", "0.1", ...scrubbing], "the target is --max-fit"],
    ]
  ) await assertUsageError(["recommend", "missing.csv", "--row-bits", "64", ...options], message);
});

Deno.test("recommend reports an existing output before it reads a log, and keeps it", async () => {
  using directory = createDirectory();
  const output = join(directory.path, "existing");
  const args = ["recommend", "missing.csv", "--row-bits", "8", "--size", "8", "--max-loss", "0.1"];
  writeFileSync(output, "1,1,0\n");
  await assertUsageError([...args, "-o", output], "exists and has different content");
  writeFileSync(output, '{"format": "burstcodes"}');
  await assertUsageError([...args, "-o", output], `warning: ${output} exists`);
  assert(!(await runCli(...args, "-o", output, "--force")).error.includes(`${output} exists`));
});

Deno.test("recommend warns of a block that is wider than a row", async () => {
  const args = ["recommend", "missing.csv", "--row-bits", "24", "--interleave", "2"];
  await assertUsageError([...args, "--size", "1x16"], "span 32 columns");
  await assertUsageError([...args, "--data-bits", "16"], "span 32 columns");
});

Deno.test("recommend --streamable saves a code that export --stream accepts", async () => {
  using directory = createDirectory();
  const output = join(directory.path, "code.json");
  const args = ["recommend", ...createLog(directory), "--size", "12", "--max-loss", "0.1"];
  const exportArgs = [
    "export",
    output,
    "--format",
    "verilog",
    "--stream",
    "4",
    "-o",
    `${output}.v`,
  ];
  assertStringIncludes((await runCli(...args, "-o", output)).out, "add --streamable");
  await assertUsageError(exportArgs, "stream requires");
  assertEquals((await runCli(...args, "-o", output, "--force", "--streamable")).status, 0);
  assertEquals((await runJson(...exportArgs)).cells, 12);
});

Deno.test("recommend accepts its own earlier output, and keeps a different code", async () => {
  using directory = createDirectory();
  const output = join(directory.path, "code.json");
  const args = ["recommend", ...createLog(directory), "--size", "12", "-o", output, "--max-loss"];
  for (let run = 0; run < 2; run++) assertEquals((await runCli(...args, "0.1")).status, 0);
  const expected = readFileSync(output, "utf8");
  await assertUsageError([...args, "0.01"], "exists and has different content");
  assertEquals(readFileSync(output, "utf8"), expected);
});
