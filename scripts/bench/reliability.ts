/** Times `burstcodes evaluate` on synthetic logs of 100,000 and of a million events. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { designCode, Random } from "../../lib/mod.ts";
import { formatInteger, formatTable } from "../cli/format.ts";
import { main } from "../cli/main.ts";
import { getPeakMegabytes } from "./peak_memory.ts";

const [WORD_BITS, ROW_BITS, CYCLE_EVENT_COUNT] = [32, 3232, 1000];

/** A quarter of the events span two rows, and each further column has a probability of 0.2. */
function generateLog(eventCount: number): string {
  const random = new Random(0), rowWords = ROW_BITS / WORD_BITS;
  const formatHex = (value: number): string => `0x${value.toString(16).padStart(8, "0")}`;
  const lines = ["address,read,written,cycle"];
  for (let event = 0; event < eventCount; event++) {
    let width = 1;
    while (width < 8 && random.fraction() < 0.2) width++;
    const value = (2 ** width - 1) * 2 ** random.below(WORD_BITS - width + 1);
    // Events of one cycle are four rows apart, so that none merge.
    const address = 4 * (event % CYCLE_EVENT_COUNT) * rowWords + random.below(rowWords);
    const cycle = Math.floor(event / CYCLE_EVENT_COUNT);
    for (const row of random.fraction() < 0.25 ? [0, 1] : [0]) {
      lines.push([...[address + row * rowWords, value, 0].map(formatHex), cycle].join());
    }
  }
  return lines.join("\n");
}

/** Runs the command in a child process for each size of log. */
export function measureReliability(): string[] {
  const directory = mkdtempSync(join(tmpdir(), "burstcodes-"));
  using _cleanup = { [Symbol.dispose]: () => rmSync(directory, { recursive: true }) };
  const [code, log] = ["code.json", "log.csv"].map((name) => join(directory, name));
  writeFileSync(code, JSON.stringify(designCode({ size: [1, ROW_BITS], cluster: "box:1x4" })));
  const config = fileURLToPath(new URL("../../deno.json", import.meta.url));
  const args = [
    ...["run", "-qA", "--config", config, fileURLToPath(import.meta.url), "evaluate", code, log],
    ...["--word-bits", `${WORD_BITS}`, "--row-bits", `${ROW_BITS}`, "--json"],
  ];
  const rows = [100_000, 1_000_000].map((eventCount) => {
    writeFileSync(log, generateLog(eventCount));
    const start = performance.now();
    const [counted, ...usage] = String(execFileSync(Deno.execPath(), args)).trim().split(" ");
    const seconds = (performance.now() - start) / 1000;
    if (Number(counted) !== eventCount) {
      throw new Error(`eventCount must be ${eventCount} (got ${counted})`);
    }
    return [formatInteger(eventCount), seconds.toFixed(1), ...usage];
  });
  return [
    "burstcodes evaluate, with box:1x4 in 1x3232, on a synthetic log.",
    ...formatTable([["events", "seconds", "CPU seconds", "peak MB"], ...rows], {
      right: [0, 1, 2, 3],
    }),
  ];
}

if (import.meta.main) {
  let json = "";
  process.exitCode = await main(Deno.args, { out: (text) => json += text, error: console.error });
  const { user, system } = process.cpuUsage();
  const usage = [((user + system) / 1e6).toFixed(1), getPeakMegabytes().toFixed(0)];
  console.log([JSON.parse(json).eventCount, ...usage].join(" "));
}
