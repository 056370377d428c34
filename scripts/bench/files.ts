/** Times the commands on a random file against `cp` and `par2`, start-up included. */
import { execFileSync, spawnSync } from "node:child_process";
import { createHash, randomFillSync } from "node:crypto";
import {
  appendFileSync,
  createReadStream,
  mkdtempSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { formatTable } from "../cli/format.ts";

/** The cost of one command. */
export interface FileTiming {
  readonly name: string;
  /** The minimum over all runs. */
  readonly seconds: number;
  /** As a multiple of the time of `cp`. */
  readonly ratio: number;
  /** The peak resident set size of any run, in megabytes. Measured for `burstcodes` only. */
  readonly peakMemory?: number;
  /** The time of the equivalent `par2` command, if one exists and `par2` is installed. */
  readonly par2Seconds?: number;
}

/** The real entry file, in a process that prints its peak memory last. */
const MEASURED_ENTRY = `
  import { peakMegabytes } from ${JSON.stringify(import.meta.resolve("./peak_memory.ts"))};
  await import(${JSON.stringify(import.meta.resolve("../burstcodes.ts"))});
  console.log(peakMegabytes());
`;

function writeRandomFile(path: string, byteCount: number): void {
  const chunk = new Uint8Array(2 ** 22);
  writeFileSync(path, "");
  for (let remaining = byteCount; remaining > 0; remaining -= chunk.length) {
    appendFileSync(path, randomFillSync(chunk).subarray(0, Math.min(remaining, chunk.length)));
  }
}

async function hashFile(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  return hash.digest("hex");
}

/** Returns a command's minimum time and maximum reported memory. `cleanUp` precedes each run. */
function timeCommand(
  [program, ...args]: string[],
  { runs, cleanUp }: { runs: number; cleanUp?: () => void },
): Pick<FileTiming, "seconds" | "peakMemory"> {
  let [seconds, peakMemory] = [Infinity, 0];
  for (let run = 0; run < runs; run++) {
    cleanUp?.();
    const start = performance.now();
    const stdout = execFileSync(program, args, { encoding: "utf8" });
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
    peakMemory = Math.max(peakMemory, Number(stdout.trim().split("\n").at(-1)) || 0);
  }
  return peakMemory > 0 ? { seconds, peakMemory } : { seconds };
}

/** Times `par2` on all cores at equal overhead. The keys are `burstcodes` command names. */
function timePar2(path: string, runs: number): Record<string, number> {
  if (spawnSync("par2", ["-V"]).status !== 0) return {};
  const [directory, index] = [dirname(path), `${path}.par2`];
  const cleanUp = (): void => {
    for (const name of readdirSync(directory)) {
      if (name.endsWith(".par2")) rmSync(join(directory, name));
    }
  };
  const encode =
    timeCommand(["par2", "create", "-qq", "-r7", index, path], { runs, cleanUp }).seconds;
  const verify = timeCommand(["par2", "verify", "-qq", index], { runs }).seconds;
  cleanUp();
  return { encode, verify };
}

/**
 * Measures the round trip of a file of `byteCount` bytes, and throws unless it is restored exactly.
 * The temporary directory needs space for three such files.
 */
export async function measureFiles(
  byteCount: number,
  { runs = 3 }: { runs?: number } = {},
): Promise<FileTiming[]> {
  const directory = mkdtempSync(join(tmpdir(), "burstcodes-bench-"));
  try {
    const [entry, plainPath, cleanPath, damagedPath] = [
      "entry.js",
      "plain",
      "clean.bursts",
      "damaged.bursts",
    ]
      .map((name) => join(directory, name));
    writeFileSync(entry, MEASURED_ENTRY);
    writeRandomFile(plainPath, byteCount);
    const originalHash = await hashFile(plainPath);
    const config = fileURLToPath(new URL("../../deno.json", import.meta.url));
    const cli = [process.execPath, "run", "-qA", "--config", config, entry];
    const steps: [string, string[]][] = [
      ["cp", ["cp", plainPath, cleanPath]],
      ["encode", [...cli, "encode", plainPath, "-o", cleanPath]],
      ["verify", [...cli, "verify", cleanPath]],
      ["damage", [...cli, "damage", cleanPath, "-o", damagedPath]],
      ["decode, clean", [...cli, "decode", cleanPath, "-o", plainPath]],
      ["decode, every page damaged", [...cli, "decode", damagedPath, "-o", plainPath]],
    ];
    const par2 = timePar2(plainPath, runs);
    const timings: FileTiming[] = [];
    for (const [name, command] of steps) {
      // The last argument of every command except `verify` is its output path.
      const cleanUp = name === "verify"
        ? undefined
        : () => rmSync(command.at(-1)!, { force: true });
      const timing = timeCommand(command, { runs, cleanUp });
      const ratio = timing.seconds / (timings[0] ?? timing).seconds;
      timings.push({ name, ...timing, ratio, par2Seconds: par2[name] });
      if (command.at(-1) === plainPath && await hashFile(plainPath) !== originalHash) {
        throw new Error(`the output of "${name}" differs from the original file`);
      }
    }
    return timings;
  } finally {
    rmSync(directory, { recursive: true });
  }
}

export function formatTimings(timings: readonly FileTiming[]): string[] {
  const rows = timings.map(({ name, seconds, ratio, peakMemory, par2Seconds }) => [
    name,
    seconds.toFixed(2),
    ratio.toFixed(1),
    peakMemory?.toFixed(0) ?? "",
    par2Seconds?.toFixed(2) ?? "",
    par2Seconds ? (par2Seconds / seconds).toFixed(1) : "",
  ]);
  const headings = ["", "seconds", "times cp", "peak MB", "par2 seconds", "times as fast"];
  const note = timings.some(({ par2Seconds }) => par2Seconds) ? [] : ["par2 is not installed."];
  const [cleanSeconds, damagedSeconds] = timings.slice(-2).map(({ seconds }) => seconds);
  return [
    ...formatTable([headings, ...rows], { right: [1, 2, 3, 4, 5] }),
    `A maximum-length burst in every page takes ${
      (damagedSeconds / cleanSeconds).toFixed(1)
    } times a clean file's time.`,
    ...note,
  ];
}
