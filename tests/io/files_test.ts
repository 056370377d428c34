import { assert, assertEquals, assertRejects } from "@std/assert";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { readFile } from "node:fs/promises";
import { readInput, withOutput, writeOutput } from "../../lib/io/files.ts";
import { withHead, withInput } from "../../lib/io/input.ts";
import { InputError } from "../../lib/io/errors.ts";
import { withTempDirectory } from "../container/samples.ts";

const ignore = Deno.build.os === "windows";

/** A program that starts to replace the file named by its argument, and then runs `statements`. */
function createWriterProgram(statements: string): string {
  const moduleUrl = JSON.stringify(import.meta.resolve("../../lib/io/output.ts"));
  return `import { withOutput } from ${moduleUrl};
    await withOutput(Deno.args[0], async (sink) => { await sink.write("new"); ${statements} }, { force: true })
      .catch((error) => console.log(error.message));`;
}

Deno.test("withOutput keeps the existing file, and leaves no other, when the producer throws", () =>
  withTempDirectory(async (path) => {
    fs.writeFileSync(path("out"), "old");
    const writeAndThrow = (): Promise<void> =>
      withOutput(path("out"), async (sink) => {
        await sink.write("new");
        throw new RangeError("halfway");
      }, { force: true });
    await assertRejects(writeAndThrow, RangeError, "halfway");
    assertEquals([fs.readdirSync(path()), fs.readFileSync(path("out"), "utf8")], [["out"], "old"]);
  }));

Deno.test("readInput and writeOutput report the path and the cause", () =>
  withTempDirectory(async (path) => {
    fs.writeFileSync(path("ten"), "0123456789");
    assertEquals((await readInput(path("ten"), { maxBytes: 10 })).length, 10);
    await assertRejects(() => readInput(path("ten"), { maxBytes: 9 }), InputError, "limit of 9");
    await assertRejects(() => readInput(path("none")), InputError, "none: there is no such file");
    await assertRejects(() => readInput(path()), InputError, "it is a directory");
    await assertRejects(() => writeOutput(path(), ""), InputError, "it is a directory");
    await assertRejects(
      () => writeOutput(path("a/b"), ""),
      InputError,
      "no such file or directory",
    );
  }));

Deno.test(
  "writeOutput rejects an input under any name",
  { ignore },
  () =>
    withTempDirectory(async (path) => {
      fs.writeFileSync(path("in"), "old");
      fs.symlinkSync("in", path("soft"));
      fs.linkSync(path("in"), path("hard"));
      for (const name of ["in", "soft", "hard"]) {
        const writeTarget = (): Promise<void> =>
          writeOutput(path(name), "new", { inputs: [path("in")] });
        await assertRejects(writeTarget, InputError, "is the input");
      }
      assertEquals(fs.readFileSync(path("in"), "utf8"), "old");
    }),
);

Deno.test(
  "writeOutput preserves a symbolic link, a mode and a pipe",
  { ignore },
  () =>
    withTempDirectory(async (path) => {
      fs.symlinkSync("target", path("link"));
      await writeOutput(path("link"), "first");
      fs.chmodSync(path("target"), 0o600);
      await writeOutput(path("link"), "second", { force: true });
      assert(fs.lstatSync(path("link")).isSymbolicLink());
      assertEquals(fs.statSync(path("target")).mode & 0o777, 0o600);
      assertEquals(fs.readFileSync(path("target"), "utf8"), "second");

      execFileSync("mkfifo", [path("pipe")]);
      const reader = spawn("cp", [path("pipe"), path("copy")], { stdio: "ignore" });
      await Promise.all([writeOutput(path("pipe"), "through"), once(reader, "close")]);
      assertEquals(await readFile(path("copy"), "utf8"), "through");
      assert(fs.statSync(path("pipe")).isFIFO());
    }),
);

Deno.test(
  "withOutput cleans up at the file size limit",
  { ignore },
  () =>
    withTempDirectory((path) => {
      fs.mkdirSync(path("disk"));
      fs.writeFileSync(path("disk/out"), "old");
      fs.writeFileSync(
        path("writer.js"),
        createWriterProgram("await sink.write(new Uint8Array(2 ** 25));"),
      );
      const shellScript = `ulimit -f 16384; exec "$0" run -qA --no-config "$@"`;
      const args = ["-c", shellScript, Deno.execPath(), path("writer.js"), path("disk/out")];
      // Deno's usual cache may itself exceed the limit.
      const env = { DENO_DIR: path("cache") };
      const stdoutText = new TextDecoder().decode(
        new Deno.Command("sh", { args, env }).outputSync().stdout,
      );
      assert(
        stdoutText.startsWith(`cannot write ${path("disk/out")}: the file would be`),
        stdoutText,
      );
      assertEquals(fs.readdirSync(path("disk")), ["out"]);
      assertEquals(fs.readFileSync(path("disk/out"), "utf8"), "old");
    }),
);

for (const signal of ["SIGINT", "SIGTERM"] as const) {
  Deno.test(
    `withOutput cleans up on ${signal}, and lets it end the process`,
    { ignore },
    () =>
      withTempDirectory(async (path) => {
        fs.mkdirSync(path("disk"));
        fs.writeFileSync(path("disk/out"), "old");
        const waitStatements =
          `console.log("ready"); await new Promise((end) => setTimeout(end, 60_000));`;
        fs.writeFileSync(path("writer.js"), createWriterProgram(waitStatements));
        const child = new Deno.Command(Deno.execPath(), {
          args: ["run", "-qA", "--no-config", path("writer.js"), path("disk/out")],
          stdout: "piped",
        }).spawn();
        const reader = child.stdout.getReader();
        await reader.read();
        assertEquals(fs.readdirSync(path("disk")).length, 2);
        child.kill(signal);
        assertEquals((await child.status).signal, signal);
        await reader.cancel();
        assertEquals(fs.readdirSync(path("disk")), ["out"]);
        assertEquals(fs.readFileSync(path("disk/out"), "utf8"), "old");
      }),
  );
}

Deno.test("withInput fails a read once the file has grown, shrunk or been overwritten", () =>
  withTempDirectory(async (path) => {
    const modifications = [
      () => fs.appendFileSync(path("in"), "more"),
      () => fs.truncateSync(path("in"), 6),
      () => fs.writeFileSync(path("in"), "9876543210", { flag: "r+" }),
    ];
    for (const modifyFile of modifications) {
      fs.writeFileSync(path("in"), "0123456789");
      const readPrefix = (): Promise<number> =>
        withInput(path("in"), async (source) => {
          await source.read(new Uint8Array(5));
          modifyFile();
          return await source.read(new Uint8Array(5));
        });
      await assertRejects(readPrefix, InputError, "changed while it was being read");
    }
  }));

Deno.test(
  "withHead does not consume a pipe",
  { ignore },
  () =>
    withTempDirectory(async (path) => {
      execFileSync("mkfifo", [path("pipe")]);
      const closed = once(spawn("sh", ["-c", 'printf 0123456789 > "$0"', path("pipe")]), "close");
      const [head, content] = await withHead(
        path("pipe"),
        4,
        async (head) => [head, await readInput(path("pipe"))],
      );
      await closed;
      assertEquals([head, content].map((bytes) => String.fromCharCode(...bytes)), [
        "0123",
        "0123456789",
      ]);
    }),
);

Deno.test(
  "writeOutput grants no read access that the input lacks",
  { ignore },
  () =>
    withTempDirectory(async (path) => {
      fs.writeFileSync(path("in"), "secret");
      const defaultMode = fs.statSync(path("in")).mode & 0o777;
      // The modes of the input, of the file that is replaced, and of the output.
      const cases = [
        [0o600, 0, 0o600],
        [0o640, 0, defaultMode & 0o660],
        [0o444, 0, defaultMode],
        [0o400, 0o664, 0o600],
        [0o644, 0o666, 0o666],
      ];
      for (const [inputMode, replacedMode, expected] of cases) {
        fs.chmodSync(path("in"), inputMode);
        if (replacedMode) fs.chmodSync(path("out"), replacedMode);
        else fs.rmSync(path("out"), { force: true });
        await writeOutput(path("out"), "new", { inputs: [path("in")], force: true });
        assertEquals(fs.statSync(path("out")).mode & 0o777, expected, inputMode.toString(8));
      }
    }),
);

const [USER_ID, GROUP_ID] = [54_321, 54_322];
const isNotRoot = ignore || Deno.uid() !== 0;

Deno.test(
  "writeOutput as root preserves the owner of a replaced file",
  { ignore: isNotRoot },
  () =>
    withTempDirectory(async (path) => {
      const getAccess = (name: string): number[] => {
        const { uid, gid, mode } = fs.statSync(path(name));
        return [uid, gid, mode & 0o777];
      };
      fs.writeFileSync(path("old"), "old", { mode: 0o640 });
      for (const name of ["", "old"]) fs.chownSync(path(name), USER_ID, GROUP_ID);
      await writeOutput(path("old"), "new", { force: true });
      await writeOutput(path("new"), "new", { inputs: [path("old")] });
      assertEquals(
        [getAccess("old"), getAccess("new")],
        [[USER_ID, GROUP_ID, 0o640], [0, GROUP_ID, 0o640]],
      );
    }),
);

Deno.test("withOutput writes in a group's directory, and rejects an unwritable one early", {
  ignore: isNotRoot,
}, () =>
  withTempDirectory((path) => {
    fs.chmodSync(path(), 0o755);
    const directories = { group: 0o775, closed: 0o755, sticky: 0o1777 };
    for (const [name, mode] of Object.entries(directories)) {
      fs.mkdirSync(path(name));
      fs.writeFileSync(path(`${name}/out`), "old");
      fs.chmodSync(path(`${name}/out`), 0o666);
      fs.chownSync(path(name), 0, GROUP_ID);
      fs.chmodSync(path(name), mode);
    }
    // The modules are loaded first, since the user may not be able to read them.
    fs.writeFileSync(
      path("writer.js"),
      `import process from "node:process";
      import { withOutput } from ${JSON.stringify(import.meta.resolve("../../lib/io/output.ts"))};
      process.setegid(${GROUP_ID});
      process.seteuid(${USER_ID});
      for (const path of Deno.args) {
        await withOutput(path, async () => console.log("started"), { force: true }).catch((e) => console.log(e.message));
      }`,
    );
    const outputs = Object.keys(directories).map((name) => path(`${name}/out`));
    const args = ["run", "-qA", "--no-config", path("writer.js"), ...outputs];
    const [group, closed, sticky] = execFileSync(Deno.execPath(), args, { encoding: "utf8" }).split(
      "\n",
    );
    assertEquals(
      [group, outputs.map((out) => fs.readFileSync(out, "utf8"))],
      ["started", [
        "",
        "old",
        "old",
      ]],
    );
    assert(
      closed.includes(`cannot be created in the directory ${fs.realpathSync(path("closed"))}`),
      closed,
    );
    assert(sticky.includes("only its owner may replace it"), sticky);
  }));

for (const signal of ["SIGHUP", "SIGBREAK"]) {
  Deno.test(`withOutput cleans up on ${signal} on a simulated Windows`, () =>
    withTempDirectory((path) => {
      fs.mkdirSync(path("disk"));
      // As on Windows, kill rejects SIGHUP and SIGBREAK, and terminates with no exit handler.
      fs.writeFileSync(
        path("writer.js"),
        `import process from "node:process";
        import { readdirSync } from "node:fs";
        const listeners = new Map();
        Object.defineProperty(process, "platform", { value: "win32" });
        process.on = (name, listener) => listeners.set(name, listener);
        process.off = (name) => listeners.delete(name);
        process.kill = (_, name) => {
          if (!["SIGINT", "SIGTERM", "SIGKILL"].includes(name)) throw new Error("ENOSYS");
          console.log(JSON.stringify(readdirSync(Deno.args[0])));
          Deno.exit();
        };
        const { withOutput } = await import(Deno.args[1]);
        await withOutput(Deno.args[0] + "/out", async () => listeners.get("${signal}")?.());`,
      );
      const module = import.meta.resolve("../../lib/io/output.ts");
      const args = ["run", "-qA", "--no-config", path("writer.js"), path("disk"), module];
      assertEquals(execFileSync(Deno.execPath(), args, { encoding: "utf8" }), "[]\n");
    }));
}
