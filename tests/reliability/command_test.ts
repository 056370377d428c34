import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { writeFileSync } from "node:fs";
import { designCode } from "../../lib/mod.ts";
import { estimateFailureRate, evaluateCode } from "../../lib/reliability/mod.ts";
import { assertUsageError, runCli, runJson } from "../cli/run.ts";
import { withTempDirectory } from "../container/samples.ts";

const code = designCode({ size: [8], cluster: "box:1", detect: "any:2" });
const events = [[[0, 7], [0, 8]], [[3, 0], [3, 1], [3, 2]], [[0, 9]]];

/** Calls `run` with a command line for two logs, whose cells in row 0 are adjacent. */
const withCommand = (run) =>
  withTempDirectory(async (path) => {
    writeFileSync(path("code.json"), JSON.stringify(code));
    writeFileSync(path("a.csv"), "0,0x180,0\n3,7,0\n");
    writeFileSync(path("b.csv"), "0,512,0\n");
    const files = ["code.json", "a.csv", "b.csv"].map((name) => path(name));
    await run(["evaluate", ...files, "--word-bits", "16", "--row-bits", "16"], path);
  });

Deno.test("evaluate forwards the layout and the scrubbing options", () =>
  withCommand(async (args) => {
    assertEquals(await runJson(...args), evaluateCode(code, { events }));
    assertEquals((await runJson(...args, "--origin", "0,4")).detected, 1);
    const options = { events, interleave: 2, origin: [0, -1] };
    const scrubbing = { rows: 4, rowBits: 16, upsetFit: 8e9, scrubHours: 0.5 };
    const flags = "--interleave 2 --origin 0,-1 --rows 4 --upset-fit 8e9 --scrub-hours 0.5";
    assertEquals(await runJson(...args, ...flags.split(" ")), {
      ...evaluateCode(code, options),
      ...estimateFailureRate(code, { ...options, ...scrubbing }),
    });
  }));

Deno.test("evaluate prints intervals and shapes, and warns of codewords wider than a row", () =>
  withCommand(async (args) => {
    const { out } = await runCli(...args);
    assertMatch(out, /corrected +2 +66\.7% +20\.8% to 93\.9%/);
    assertMatch(out, /xxx +0 +1/);
    assertStringIncludes((await runCli(...args, "--interleave", "3")).error, "span 24 columns");
  }));

Deno.test("evaluate rejects incomplete options and bad logs", () =>
  withCommand(async (args, path) => {
    await assertUsageError([...args, "--rows", "4"], "needs --upset-fit and --scrub-hours");
    const rates = ["--rows", "4", "--upset-fit", "1", "--scrub-hours"];
    await assertUsageError([...args, ...rates, "0,5"], "--scrub-hours must be a positive number");
    await assertUsageError([...args, "--origin", "1"], "--origin must be ROW,COLUMN");
    await assertUsageError(args.toSpliced(2, 2), "needs LOG");
    writeFileSync(path("b.csv"), "1,1,0\n2,ff,0\n");
    await assertUsageError(args, "b.csv, line 2: ");
    writeFileSync(path("b.csv"), "1,1,1\n");
    await assertUsageError(args.toSpliced(2, 1), "there is no flipped bit");
  }));

Deno.test("evaluate rejects a repeated log, and names a missing --word-bits", () =>
  withCommand(async (args, path) => {
    await assertUsageError(args.toSpliced(4, 2), "with --word-bits");
    await assertUsageError([...args, path("a.csv")], "a.csv has the same content as");
    writeFileSync(path("copy.csv"), "0,512,0\n");
    await assertUsageError([...args, path("copy.csv")], "copy.csv has the same content as");
  }));

Deno.test("evaluate warns if no event reaches the high bits of --word-bits", () =>
  withCommand(async (args, path) => {
    const rows = Array.from({ length: 64 }, (_, i) => `${9 * i},${2 ** (i % 8)},0\n`);
    writeFileSync(path("a.csv"), rows.join(""));
    const logArgs = args.toSpliced(3, 1);
    assertStringIncludes((await runCli(...logArgs)).error, "lowest 8 of --word-bits = 16");
    assertEquals((await runJson(...logArgs.with(4, "8"))).eventCount, 64);
  }));
