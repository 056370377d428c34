import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { writeFileSync } from "node:fs";
import { withTempDirectory } from "../container/samples.ts";
import { assertUsageError, runCli, runJson } from "./run.ts";

const SEC_DED = ["--cluster", "box:1", "--detect", "any:2"];
const getOutput = async (...args: string[]) => (await runCli(...args)).out.replace(/ +/g, " ");

Deno.test("verify proves the exported matrix of a designed memory word", () =>
  withTempDirectory(async (path) => {
    const word = path("word.json");
    assertStringIncludes(
      await getOutput("design", "--data-bits", "64", ...SEC_DED, "-o", word),
      " interleaved SEC-DED 8\n data bits 64\n matrix weight 216\n maximum row weight 27\n" +
        " miscorrected doubles 0 of 2,556\n",
    );
    assertEquals((await runJson("simulate", word, "--channel", "detect")).detected.count, 1000);
    await assertUsageError(["verify", word, "--detect", "any:3"], "states its own");
    for (const format of ["alist", "mtx", "npy"]) {
      await runJson("export", word, "--format", format, "-o", path("H"));
      const { checkBits, ones } = await runJson("verify", path("H"), "--size", "72", ...SEC_DED);
      assertEquals([checkBits, ones], [8, 216]);
      await assertUsageError(
        ["verify", path("H")],
        "is a matrix of 8 by 72; to prove it, give --cluster",
      );
    }
    const { status, out } = await runCli(
      "verify",
      path("H"),
      "--size",
      "72",
      "--cluster",
      "run:2",
    );
    assertEquals(status, 1);
    assertStringIncludes(out, "These two errors have the same syndrome:\n  [[");
  }));

Deno.test("design reads --cluster and --detect from files", () =>
  withTempDirectory(async (path) => {
    const patterns = { patterns: [[[0]], [[0], [2]]] };
    writeFileSync(path("upsets.json"), JSON.stringify(patterns));
    writeFileSync(path("more.txt"), "Box:3 + run:4\r\n");
    const { cluster, detect } = await runJson(
      ...["design", "--size", "20", "--effort", "low", "--minimize", "Doubles"],
      ...["--cluster", path("upsets.json"), "--detect", path("more.txt")],
    );
    assertEquals([cluster, detect], [patterns, "box:3+run:4"]);
  }));

Deno.test("design --compare supports a memory word, and stays short for a large cluster", async () => {
  assertStringIncludes(
    await getOutput("design", "--data-bits", "16", ...SEC_DED, "--compare"),
    "in 22:\n lower bound 6\n folded 6 optimal\n tabled 6 optimal\n",
  );
  const largeClusterArgs = [
    "design",
    "--size",
    "600x600",
    "--cluster",
    "box:200x200",
    "--effort",
    "low",
  ];
  assertStringIncludes(await getOutput(...largeClusterArgs), "It corrects");
  const comparison = await getOutput(...largeClusterArgs, "--compare");
  assertStringIncludes(comparison, "lower bound 80,000\n tiled 81,600\n woven 8");
  assert(!comparison.includes("counted"));
  assert((await getOutput(...largeClusterArgs, "--compare", "--json")).length < 5000);
});
