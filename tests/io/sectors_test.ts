/** Disks that cannot read some sectors. */
import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { runInMemory } from "../../lib/container/read_buffer.ts";
import { decode } from "../../lib/container/decoder.ts";
import { SectorReader } from "../../lib/io/sectors.ts";
import { encodeBursts } from "../../lib/formats.ts";
import { Random } from "../../lib/mod.ts";
import { assertSameBytes, withTempDirectory } from "../container/samples.ts";

const rejectWithCode = (code: string) => Promise.reject(Object.assign(new Error(code), { code }));

Deno.test("SectorReader zero-fills exactly the bad sectors, for short and failed reads", async () => {
  const disk = new Random(1).bytes(20_000);
  const badSectors = [0, 7, 8, 20, 39];
  const expected = disk.map((byte, offset) => badSectors.includes(offset >> 9) ? 0 : byte);
  // A local disk returns the bytes before a bad sector, and a network disk may fail the read.
  for (const isShortRead of [true, false]) {
    const reader = new SectorReader((buffer, offset) => {
      const badOffset = 512 * (badSectors.find((sector) => sector >= offset >> 9) ?? Infinity);
      if (badOffset < offset + (isShortRead ? 1 : buffer.length)) return rejectWithCode("EIO");
      const part = disk.subarray(offset, Math.min(badOffset, offset + buffer.length));
      buffer.set(part);
      return Promise.resolve(part.length);
    }, disk.length);
    const received = new Uint8Array(24_000).fill(9);
    const byteCounts = [];
    for (let offset = 0; offset < received.length; offset += 4000) {
      byteCounts.push(await reader.read(received.subarray(offset, offset + 4000)));
    }
    assertEquals(byteCounts, [4000, 4000, 4000, 4000, 4000, 0]);
    assertSameBytes(received.subarray(0, disk.length), expected);
    assertEquals(reader.unreadable, [[0, 512], [3584, 4608], [10_240, 10_752], [19_968, 20_000]]);
  }
  const closedReader = new SectorReader(() => rejectWithCode("EBADF"), 1000);
  await assertRejects(() => closedReader.read(new Uint8Array(9)), Error, "EBADF");
});

Deno.test("decode treats unreadable bytes as erasures, and never reports them as clean", () => {
  const data = new Uint8Array(240_000);
  const sectors = [30, 99, 150, 201, 230].map((sector) => 12_288 + 131_072 + 512 * sector);
  const file = encodeBursts(data);
  const toDataOffset = (offset: number) => 122_352 + offset - (12_288 + 131_072) - 16;
  for (const offset of sectors) data.fill(255, toDataOffset(offset), toDataOffset(offset) + 512);
  const getStatus = (bytes: Uint8Array, starts: number[]) => {
    const unreadable = starts.map((offset) => [offset, offset + 512] as const);
    return runInMemory(
      bytes,
      (buffer) => decode(buffer, { name: "it", output: "file", unreadable }),
    )
      .status;
  };
  const damaged = sectors.reduce(
    (bytes, offset) => bytes.fill(0, offset, offset + 512),
    encodeBursts(data),
  );
  assertEquals([getStatus(damaged, sectors), getStatus(damaged, [])], ["corrected", "damaged"]);
  assertEquals([getStatus(file, [1024]), getStatus(file, [])], ["corrected", "clean"]);
});

/** Makes reads of the file whose inode is `BAD_FILE` fail if they touch one of `BAD_SECTORS`. */
const FAILING_DISK_SOURCE = `
#define _GNU_SOURCE
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static int is_unreadable(int fd, long offset, long count) {
  struct stat file;
  if (fstat(fd, &file) || file.st_ino != strtoull(getenv("BAD_FILE"), 0, 10)) return 0;
  for (char *list = getenv("BAD_SECTORS"); *list;) {
    long start = 512 * strtol(list, &list, 10);
    if (offset < start + 512 && start < offset + count) return errno = EIO;
  }
  return 0;
}
ssize_t read(int fd, void *buffer, size_t count) {
  return is_unreadable(fd, lseek(fd, 0, SEEK_CUR), count) ? -1 : syscall(SYS_read, fd, buffer, count);
}
ssize_t pread64(int fd, void *buffer, size_t count, off64_t offset) {
  return is_unreadable(fd, offset, count) ? -1 : syscall(SYS_pread64, fd, buffer, count, offset);
}
ssize_t pread(int fd, void *buffer, size_t count, off_t offset) {
  return pread64(fd, buffer, count, offset);
}`;

Deno.test("decode and verify skip and report bad sectors, and encode rejects them", {
  ignore: Deno.build.os !== "linux" || spawnSync("cc", ["--version"]).status !== 0,
}, () =>
  withTempDirectory((path) => {
    writeFileSync(path("disk.c"), FAILING_DISK_SOURCE);
    assertEquals(
      spawnSync("cc", ["-shared", "-fPIC", path("disk.c"), "-o", path("disk.so")]).status,
      0,
    );
    const data = new Random(2).bytes(200_000);
    writeFileSync(path("damaged"), encodeBursts(data));
    const entry = fileURLToPath(new URL("../../scripts/burstcodes.ts", import.meta.url));
    const runCommand = (sectors: string, ...args: string[]) => {
      const badSectors = {
        BAD_FILE: String(Deno.statSync(path("damaged")).ino),
        BAD_SECTORS: sectors,
      };
      const env = { ...process.env, ...badSectors, LD_PRELOAD: path("disk.so") };
      return spawnSync(Deno.execPath(), ["run", "-qA", entry, ...args], { env, encoding: "utf8" });
    };
    // The file header's fields, the first block header, and two more ranges in that page.
    const decodeRun = runCommand(
      "0 24 100 101 200",
      "decode",
      path("damaged"),
      "-o",
      path("restored"),
    );
    assertEquals(decodeRun.status, 0, decodeRun.stderr);
    assertStringIncludes(
      decodeRun.stdout,
      "0-511, 12288-12799, 51200-52223, 102400-102911 could not",
    );
    assertSameBytes(readFileSync(path("restored")), data);

    const headerlessRun = runCommand("0 8 16", "verify", path("damaged"));
    assertEquals(headerlessRun.status, 1);
    assertStringIncludes(
      headerlessRun.stderr,
      "no usable .bursts header, and its bytes 0-511, 4096-",
    );
    const encodeRun = runCommand("300", "encode", path("damaged"), "-o", path("twice"));
    assert(encodeRun.status === 2 && encodeRun.stderr.includes("I/O error"), encodeRun.stderr);
  }));
