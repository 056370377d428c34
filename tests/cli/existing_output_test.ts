import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import * as fs from "node:fs";
import { withOutput, writeOutput } from "../../lib/io/files.ts";
import {
  damageFile,
  decodeFile,
  encodeBursts,
  encodeFile,
  InputError,
  Raster,
  writeImage,
} from "../../lib/formats.ts";
import { Random } from "../../lib/mod.ts";
import { COMMANDS } from "../../scripts/cli/commands.ts";
import { withTempDirectory } from "../container/samples.ts";
import { assertUsageError, runCli, runJson } from "./run.ts";

const ignore = Deno.build.os === "windows";
const createImage = () => new Raster({ size: [32, 32], mode: "gray8" });

Deno.test("every command but export needs --force to replace different content", () =>
  withTempDirectory(async (path) => {
    const data = new Random(1).bytes(5000);
    fs.writeFileSync(path("data"), data);
    fs.writeFileSync(path("data.bursts"), encodeBursts(data));
    fs.writeFileSync(path("image"), writeImage(createImage()));
    await runJson("protect", path("image"), "-o", path("check"));
    const commandLines = [
      ["design", "--size", "8x8", "--cluster", "box:2x2"],
      ["encode", path("data")],
      ["damage", path("data.bursts")],
      ["decode", path("data.bursts")],
      ["decode", path("data.bursts"), "--salvage"],
      ["protect", path("image")],
      ["repair", path("image"), path("check")],
    ];
    for (const [name, loadCommand] of Object.entries(COMMANDS)) {
      // recommend_test.ts covers recommend, which also warns.
      const isTested = ["export", "recommend"].includes(name) ||
        commandLines.some((line) => line[0] === name);
      assertEquals("output" in (await loadCommand()).command.options, isTested, name);
    }
    for (const line of commandLines) {
      const [args, output] = [[...line, "-o", path(line[0])], path(line[0])];
      fs.writeFileSync(output, "");
      await runJson(...args);
      await runJson(...args);
      const expected = Uint8Array.from(fs.readFileSync(output));
      const variants = [
        expected.subarray(0, -1),
        Uint8Array.from([...expected, 10]),
        expected.with(-1, expected.at(-1)! ^ 1),
        Uint8Array.of(1),
      ];
      for (const existingBytes of variants) {
        fs.writeFileSync(output, existingBytes);
        await assertUsageError(args, "--force");
        assertEquals(Uint8Array.from(fs.readFileSync(output)), existingBytes);
      }
      await runJson(...args, "--force");
      assertEquals(Uint8Array.from(fs.readFileSync(output)), expected);
    }
    await runJson("export", path("design"), "--format", "c", "-o", path("data"));
    assertStringIncludes(fs.readFileSync(path("data"), "utf8"), "#define");
    assertEquals(fs.readdirSync(path()).filter((name) => name.endsWith(".tmp")), []);
  }));

Deno.test("protect keeps the check file of an image that was damaged since", () =>
  withTempDirectory(async (path) => {
    const args = ["protect", path("image"), "-o", path("check")];
    fs.writeFileSync(path("image"), writeImage(createImage()));
    await runJson(...args);
    fs.writeFileSync(path("image"), writeImage(createImage().paint([[3, 3]], 255)));
    await assertUsageError(args, "--force");
    const { status } = await runJson("repair", path("image"), path("check"), "-o", path("fixed"));
    assertEquals(status, "corrected");
  }));

Deno.test("decode --salvage keeps an intact file, and accepts its own earlier output", () =>
  withTempDirectory(async (path) => {
    const data = new Random(2).bytes(300_000);
    const encoded = encodeBursts(data, { survive: 64 });
    fs.writeFileSync(path("intact"), data);
    fs.writeFileSync(path("truncated"), encoded.subarray(0, 200_000));
    await assertUsageError(
      ["decode", path("truncated"), "--salvage", "-o", path("intact")],
      "--force",
    );
    assert(fs.readFileSync(path("intact")).equals(data));
    fs.writeFileSync(path("gap"), encoded.fill(7, 100_000, 150_000));
    for (let runIndex = 0; runIndex < 2; runIndex++) {
      assertEquals(
        (await runCli("decode", path("gap"), "--salvage", "-o", path("part"))).status,
        1,
      );
    }
  }));

Deno.test("design checks the saved size and cluster before it searches", () =>
  withTempDirectory(async (path) => {
    const buildArgs = (size: string, ...extraArgs: string[]) => [
      "design",
      "--size",
      size,
      "--cluster",
      ...extraArgs,
      "-o",
      path("code"),
    ];
    const requests = [
      buildArgs("9x9", "3x3", "--max-weight", "2"),
      buildArgs("9x9", "[[1,1],[2,2]]"),
      buildArgs("1x40", "box:3x3"),
      buildArgs("40", "run:3+box:2"),
      buildArgs("40", "2 of box:1"),
      buildArgs("40", "box:2", "--max-weight", "5"),
      buildArgs("8x8", "box:2x2"),
    ];
    for (const args of requests) {
      await runJson(...args, "--force");
      await runJson(...args);
    }
    // The designer would reject this effort, so --force in the message shows that it did not run.
    await assertUsageError(buildArgs("8x8", "box:2x2", "--effort", "x"), "effort");
    await assertUsageError(buildArgs("8x9", "box:2x2", "--effort", "x"), "--force");
    await assertUsageError(buildArgs("8x8", "box:2x3", "--effort", "x"), "--force");
  }));

Deno.test("encodeFile, decodeFile and damageFile need force to replace different content", () =>
  withTempDirectory(async (path) => {
    fs.writeFileSync(path("input"), encodeBursts(Uint8Array.of(1, 2, 3)));
    for (const writeFile of [encodeFile, decodeFile, damageFile]) {
      fs.writeFileSync(path("output"), "old");
      await assertRejects(
        () => writeFile(path("input"), path("output")),
        InputError,
        "force: true",
      );
      assertEquals(fs.readFileSync(path("output"), "utf8"), "old");
      await writeFile(path("input"), path("output"), { force: true });
      await writeFile(path("input"), path("output"));
      assert(fs.readFileSync(path("output"), "utf8") !== "old");
    }
  }));

Deno.test(
  "encodeFile accepts its own output for a stream of unknown length",
  { ignore },
  () =>
    withTempDirectory(async (path) => {
      await new Deno.Command("mkfifo", { args: [path("pipe")] }).output();
      for (let runIndex = 0; runIndex < 2; runIndex++) {
        const args = ["-c", 'seq 800000 > "$0"', path("pipe")];
        const writer = new Deno.Command("sh", { args }).output();
        assertEquals((await encodeFile(path("pipe"), path("output"))).length, 5_488_895);
        await writer;
      }
    }),
);

Deno.test("withOutput stops at the first write that differs", () =>
  withTempDirectory(async (path) => {
    fs.writeFileSync(path("output"), "abcd");
    const acceptedChunks: string[] = [];
    await assertRejects(
      () => withOutput(path("output"), async (sink) => {
        for (const letter of "abXd") {
          acceptedChunks.push(await sink.write(letter).then(() => letter));
        }
      }),
      InputError,
      "--force",
    );
    assertEquals(acceptedChunks, ["a", "b"]);
  }));

Deno.test("withOutput keeps a file that appears or changes during the write", () =>
  withTempDirectory(async (path) => {
    const writeWithRace = (content: string) =>
      withOutput(path("output"), async (sink) => {
        await sink.write("new");
        fs.writeFileSync(path("output"), content);
      });
    for (const initialContent of [undefined, "", "new"]) {
      if (initialContent !== undefined) fs.writeFileSync(path("output"), initialContent);
      await assertRejects(() => writeWithRace("other"), InputError);
      assertEquals(fs.readFileSync(path("output"), "utf8"), "other");
    }
    fs.rmSync(path("output"));
    await writeWithRace("new");
    assertEquals(fs.readdirSync(path()), ["output"]);
  }));

Deno.test(
  "writeOutput keeps the target of a symbolic link",
  { ignore },
  () =>
    withTempDirectory(async (path) => {
      fs.writeFileSync(path("target"), "old");
      fs.symlinkSync("target", path("link"));
      await assertRejects(() => writeOutput(path("link"), "new"), InputError, "--force");
      assertEquals(fs.readFileSync(path("link"), "utf8"), "old");
    }),
);
