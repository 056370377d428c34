import { assertEquals, assertFalse, assertMatch, assertStringIncludes } from "@std/assert";
import { withTempDirectory } from "../container/samples.ts";
import { runCli, runJson } from "./run.ts";

const DESIGN_ARGS = ["design", "--effort", "0.01"];
const getOutput = async (...args: string[]) => (await runCli(...args)).out.replace(/ +/g, " ");

Deno.test("design prints the miscorrection rate, and the --detect that removes it", async () => {
  const args = ["design", "--size", "64x64", "--cluster", "box:2x2"];
  assertMatch(
    await getOutput(...args),
    /6\d% of random double errors \(sampled: [\d,]+ of 2,000\)\.\n.* --detect any:2 /,
  );
  const { risk } = await runJson(...args);
  assertEquals([risk.weight, risk.exact, risk.suggestedDetect], [2, false, "any:2"]);
});

Deno.test("design gives an exact rate for a memory word and for a user's generator", async () => {
  // Every double error of a perfect Hamming code has the syndrome of a single error.
  assertStringIncludes(
    await getOutput("design", "--size", "15", "--cluster", "box:1", "--generator", "x^4 + x + 1"),
    "100% of random double errors (exact: 105 of 105)",
  );
  const { risk, doubles, miscorrectedDoubles } = await runJson(
    ...[...DESIGN_ARGS, "--data-bits", "100", "--cluster", "box:6"],
  );
  assertEquals([risk.exact, risk.trials, risk.miscorrected], [true, doubles, miscorrectedDoubles]);
});

Deno.test("design quotes a suggested --detect that the shell would split", async () => {
  assertStringIncludes(
    await getOutput(...DESIGN_ARGS, "--size", "40", "--cluster", "box:1", "--detect", "2 of box:2"),
    "--detect '2 of box:2+any:3'",
  );
});

Deno.test("simulate labels the rates of the library and of the exported decoder", () =>
  withTempDirectory(async (path) => {
    const request = ["--size", "1x3232", "--cluster", "box:1x4", "--detect", "any:2"];
    assertStringIncludes(
      await getOutput(
        ...DESIGN_ARGS,
        ...request,
        "--construction",
        "tiled",
        "-o",
        path("code.json"),
      ),
      "in Verilog or C, corrects only box:1x4",
    );
    assertMatch(
      await getOutput("simulate", path("code.json"), "--channel", "run:6"),
      /by the library:\n.*\n corrected 1,000 .*\n.*\n.*\n.*exported.*\n.*\n corrected \d{3} /,
    );
  }));

Deno.test("design names a baseline for its codes, and omits one without data bits", async () => {
  const cases = [
    [["--data-bits", "64", "--cluster", "any:2", "--detect", "any:3"], undefined],
    [["--size", "79", "--cluster", "any:2"], undefined],
    [["--size", "64x64", "--cluster", "2 of box:2x2"], "interleaved BCH 88"],
    // Four Hamming codes of 10 cells already correct every error to detect.
    [["--size", "40", "--cluster", "box:4", "--detect", "box:3"], "interleaved Hamming 16"],
    [["--size", "40", "--cluster", "box:2", "--detect", "box:4"], "interleaved SEC-DED 12"],
  ] as const;
  for (const [request, expected] of cases) {
    const output = await getOutput(...DESIGN_ARGS, ...request);
    assertEquals(/^ (interleaved .*)$/m.exec(output)?.[1], expected);
  }
  assertFalse(
    (await getOutput(...DESIGN_ARGS, "--size", "4x4", "--cluster", "3x3")).includes("Solomon"),
  );
  assertFalse((await getOutput(...DESIGN_ARGS, ...cases[0][0], "--compare")).includes("SEC-DED"));
});
