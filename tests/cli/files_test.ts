import { assert, assertEquals, assertFalse, assertStringIncludes } from "@std/assert";
import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { decodeBursts, encodeBursts } from "../../lib/formats.ts";
import { Random } from "../../lib/mod.ts";
import {
  assertSameBytes,
  designQuickCode,
  HEADER_BYTES,
  mutate,
  readFixture,
  spliceBytes,
  withTempDirectory,
} from "../container/samples.ts";
import { assertUsageError, runCli, runJson } from "./run.ts";

const code = designQuickCode([128, 128], "box:2x2");
const data = new Random(1).bytes(6000);

Deno.test("encode, damage and decode round-trip empty, all-zero and text files", () =>
  withTempDirectory(async (path) => {
    writeFileSync(path("code.json"), Buffer.from(`\ufeff${JSON.stringify(code)}\r\n`, "utf16le"));
    const [originalPath, cleanPath, damagedPath, decodedPath] = [
      "mon été.TXT",
      "a.BURSTS",
      "damaged",
      "decoded",
    ]
      .map(path);
    const codeArgs = ["--code", path("code.json")];
    const cases = [
      ["", codeArgs],
      ["\0".repeat(9000), codeArgs],
      ["été\r\n".repeat(30_000), []],
    ] as const;
    for (const [text, options] of cases) {
      writeFileSync(originalPath, text);
      const { pages: pageCount } = await runJson(
        "encode",
        originalPath,
        ...options,
        "--force",
        "-o",
        cleanPath,
      );
      const { flippedBits } = await runJson(
        "damage",
        cleanPath,
        "--seed",
        "4",
        "--force",
        "-o",
        damagedPath,
      );
      const report = await runJson("decode", damagedPath, "--force", "-o", decodedPath);
      assertEquals([report.correctedPages, report.correctedBits], [pageCount, flippedBits]);
      assertEquals(readFileSync(decodedPath, "utf8"), text);
    }
    await assertUsageError(
      ["encode", originalPath, ...codeArgs, "-o", path("code.json")],
      "is the input",
    );
    await assertUsageError(["decode", damagedPath, "-o", damagedPath], "is the input");
    await assertUsageError(["decode", originalPath, "-o", decodedPath], "not a .bursts file");
  }));

Deno.test("decode reports an uncorrectable page with status 1, and writes only with --salvage", () =>
  withTempDirectory(async (path) => {
    writeFileSync(
      path("damaged"),
      encodeBursts(data, code).fill(0, HEADER_BYTES, HEADER_BYTES + 2048),
    );
    const args = ["decode", path("damaged"), "-o", path("decoded")];
    const failedRun = await runCli(...args);
    assertEquals(failedRun.status, 1);
    assertStringIncludes(
      failedRun.error,
      `page 0 (bytes 0-${code.dataBytes - 17}: checksum mismatch)`,
    );
    assertFalse(existsSync(path("decoded")));
    const salvageRun = await runCli(...args, "--salvage", "--json");
    assertEquals(salvageRun.status, 1);
    const offset = JSON.parse(salvageRun.out).losses[0].bytes[1] + 1;
    assert(readFileSync(path("decoded")).subarray(offset).equals(data.subarray(offset)));
  }));

Deno.test("decode of a mutated file writes the original bytes, or fails and writes no file", () =>
  withTempDirectory(async (path) => {
    const random = new Random(2);
    const file = encodeBursts(data, code);
    const statuses = new Set<number>();
    for (let trial = 0; trial < 80; trial++) {
      writeFileSync(path("damaged"), mutate(file, random));
      rmSync(path("decoded"), { force: true });
      const { status, error } = await runCli("decode", path("damaged"), "-o", path("decoded"));
      if (status === 0) assert(readFileSync(path("decoded")).equals(data));
      else assert(!existsSync(path("decoded")) && error.includes(path("damaged")), error);
      const verification = await runCli("verify", path("damaged"), "--json");
      assertEquals(
        verification.status === 0 || JSON.parse(verification.out).repairable === true,
        status === 0,
      );
      assertEquals(verification.status === 0, readFileSync(path("damaged")).equals(file));
      statuses.add(status);
    }
    assert(statuses.has(0) && statuses.has(1));
  }));

Deno.test("encode prints the correctable burst length and the overhead", () =>
  withTempDirectory(async (path) => {
    writeFileSync(path("original"), new Uint8Array(3_000_000));
    const encodeArgs = ["encode", path("original"), "--force", "-o", path("out")];
    assertStringIncludes(
      (await runCli(...encodeArgs)).out,
      "Each page of 128 KiB corrects one burst of up to 4 KiB, for 9.6% more bytes.",
    );
    const { survive, pageBytes } = await runJson(...encodeArgs, "--survive", "1k");
    assertEquals([survive, pageBytes], [1024, 32_768]);
    await assertUsageError([...encodeArgs, "--survive", "1MiB"], '(got "1MiB")');
    await assertUsageError(
      [...encodeArgs, "--survive", "8", "--code", "a"],
      "omit --survive or --code",
    );
  }));

Deno.test("verify reports whether a .bursts file is clean, correctable or uncorrectable", () =>
  withTempDirectory(async (path) => {
    const file = encodeBursts(data, { survive: 64 });
    const cases: [Uint8Array, number, string][] = [
      [file, 0, "is clean: 6,000 bytes in 4 pages"],
      [file.slice().fill(1, 13_000, 13_064), 1, "in 1 of 4 pages), and decode can correct it all"],
      [file.slice().fill(32, 0, 4096), 1, "(a copy of the header), and decode can correct"],
      [file.subarray(1), 1, "decode can correct it all"],
      [
        spliceBytes(file, { offset: 15_000, count: 1 }),
        1,
        "it is 1 byte too short; could not correct page 1 (",
      ],
      [
        spliceBytes(file, { offset: file.length, inserted: data.subarray(0, 600) }),
        1,
        "--salvage can write the original",
      ],
      [spliceBytes(file, { offset: file.length, inserted: data }), 1, "may hold other files"],
      [data, 2, "is not a .bursts file"],
    ];
    for (const [bytes, expected, message] of cases) {
      writeFileSync(path("file"), bytes);
      const { status, out, error } = await runCli("verify", path("file"));
      assertStringIncludes(out + error, message);
      assertEquals(status, expected);
    }
  }));

/** Calls `runTest` with one file of each type. In a command line, `@name` stands for a path. */
function withSamples(
  runTest: (toArgs: (text: string) => string[]) => Promise<void>,
): Promise<void> {
  return withTempDirectory((path) => {
    const names = {
      bursts: "numbers.v1.bursts",
      code: "numbers.v1.json",
      image: "ring.pbm",
      check: "ring.v1.check",
    };
    for (const [name, source] of Object.entries(names)) {
      writeFileSync(path(name), readFixture(source));
    }
    return runTest((text) =>
      text.split(" ").map((word) => word.replace(/^@(.*)/, (_, name) => path(name)))
    );
  });
}

Deno.test("every command rejects a file of another type, and names the command for it", () =>
  withSamples(async (toArgs) => {
    await runJson(...toArgs("export @code --format alist -o @matrix"));
    const commandByType = {
      bursts: "decode",
      code: "simulate",
      image: "protect",
      check: "repair",
      matrix: "verify",
    };
    const typeByCommandLine = {
      "decode ? -o @out": "bursts",
      "damage ? -o @out": "bursts",
      "simulate ?": "code",
      "export ? --format mtx -o @out": "code",
      "encode @image --code ? -o @out": "code",
      "protect ? --cluster box:2x2 -o @out": "image",
      "repair @image ?": "check",
      "design --size 8x8 --cluster ?": "",
    };
    for (const [command, acceptedType] of Object.entries(typeByCommandLine)) {
      for (
        const [type, suggestedCommand] of Object.entries(commandByType).filter(([type]) =>
          type !== acceptedType
        )
      ) {
        const { status, error } = await runCli(...toArgs(command.replace("?", `@${type}`)));
        assert(
          status === 2 && error.split("; ").at(-1)!.includes(suggestedCommand),
          `${command}: ${error}`,
        );
      }
    }
    await assertUsageError(toArgs("verify @image"), "verify CHECK --image");
    await assertUsageError(
      toArgs("verify @bursts --image @image"),
      "--image applies to a .check file",
    );
  }));

Deno.test("every command keeps the output of a private file private", {
  ignore: Deno.build.os === "windows",
}, () =>
  withSamples(async (toArgs) => {
    const [out, drawing] = toArgs("@out @drawing");
    writeFileSync(drawing, "##");
    for (const input of toArgs("@bursts @code @image @drawing")) chmodSync(input, 0o600);
    const commands = [
      "encode @image",
      "damage @bursts",
      "decode @bursts",
      "protect @image --cluster box:1x1",
      "repair @image @check",
      "export @code --format mtx",
      "design --size 4x4 --cluster @drawing --effort low",
    ];
    for (const command of commands) {
      await runJson(...toArgs(`${command} -o @out`));
      assertEquals(statSync(out).mode & 0o777, 0o600, command);
      rmSync(out);
    }
  }));

Deno.test("encode, decode and verify use - for standard input and output, without seeking", () =>
  withTempDirectory(async (path) => {
    const entry = fileURLToPath(new URL("../../scripts/burstcodes.ts", import.meta.url));
    const runPiped = async (input: Uint8Array, ...args: string[]): Promise<[Buffer, number]> => {
      const child = spawn(Deno.execPath(), ["run", "-qA", entry, ...args], {
        stdio: ["pipe", "pipe", "ignore"],
      });
      child.stdin.end(input);
      const [chunks, [status]] = await Promise.all([child.stdout.toArray(), once(child, "close")]);
      return [Buffer.concat(chunks), status];
    };
    const longData = new Random(3).bytes(5_000_000);
    const [stream] = await runPiped(longData, "encode", "-", "-o", "-");
    assertEquals([stream.readUInt32BE(8), decodeBursts(stream).length], [2, longData.length]);
    assertSameBytes((await runPiped(stream, "decode", "-", "-o", "/dev/stdout"))[0], longData);

    await runPiped(longData, "encode", "-", "-o", path("seekable"));
    assertSameBytes(readFileSync(path("seekable")), encodeBursts(longData));
    assertSameBytes((await runPiped(data, "encode", "-", "-o", "-"))[0], encodeBursts(data));
    assertStringIncludes(
      String(await runPiped(readFixture("numbers.v1.json"), "verify", "-")),
      "Proved",
    );

    const [output, status] = await runPiped(data, "decode", "-", "-o", "-", "--json");
    assertEquals([output.length, status], [0, 2]);
    await assertUsageError(["repair", "-", "-"], "one file only");
  }));

Deno.test("decode identifies a damaged .bursts file that starts like another file type", () =>
  withTempDirectory(async (path) => {
    const check = readFixture("ring.v1.check");
    const overwrittenFile = encodeBursts(check, { survive: 20_000 }).fill(32, 0, 20_000);
    overwrittenFile.set(readFixture("ring.pbm"));
    for (const bytes of [overwrittenFile, encodeBursts(check).subarray(1)]) {
      writeFileSync(path("damaged"), bytes);
      await runJson("decode", path("damaged"), "-o", path("decoded"));
      assertSameBytes(readFileSync(path("decoded")), check);
      assertStringIncludes((await runCli("verify", path("damaged"))).error, "decode can correct");
    }
  }));
