/** Measures how the time and memory of `woven` codes scale with the page and burst sizes. */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import {
  BitGrid,
  designCode,
  loadCode,
  lowerBound,
  Random,
  randomError,
  tiledReedSolomonCheckBits,
} from "../../lib/mod.ts";
import { boundingBox, translate } from "../../lib/geometry/shape.ts";
import { cellsOf, isInside } from "../../lib/geometry/size.ts";
import { formatInteger, formatTable } from "../cli/format.ts";
import { getPeakMegabytes } from "./peak_memory.ts";
import { timeTasks } from "./timing.ts";

/** The last three cases are a reference, ten times its cell count, and ten times its burst area. */
const CASES = [
  ["1024x1024", "box:16x16"],
  ["1024x1024", "box:32x32"],
  ["3000x4000", "box:200x200"],
  ["1000x1000", "box:100x100"],
  ["3163x3163", "box:100x100"],
  ["1000x1000", "box:316x317"],
];

function timeCall<T>(action: () => T): [T, string] {
  const start = performance.now();
  return [action(), ((performance.now() - start) / 1000).toFixed(1)];
}

/** Measures one row. Runs in a child process, to isolate its peak memory. */
function measureCase(size: string, cluster: string): string[] {
  const idleMegabytes = getPeakMegabytes();
  const [code, designSeconds] = timeCall(() =>
    designCode({ size, cluster, construction: "woven" })
  );
  const [, loadSeconds] = timeCall(() => loadCode(code.toJSON()));
  const data = new Random(1).bytes(code.dataBytes);
  const [grid, burst] = [code.encode(data), randomError(code, 1)];
  const assertRepairStatus = (status: string, erased?: BitGrid): void => {
    if (code.repair(grid, { erased }).status !== status) {
      throw new Error(`${code}: a page was not ${status}`);
    }
  };
  grid.flipAll(burst);
  assertRepairStatus("corrected");
  const megabytes = getPeakMegabytes() - idleMegabytes;
  const erased = new BitGrid(code.size);
  const secondBurst = randomError(code, 2);
  const sides = cluster.match(/\d+/g)!.map(Number);
  for (const error of [burst, secondBurst]) {
    const corner = boundingBox(error).corner;
    for (const cell of cellsOf(sides)) {
      const marked = translate(cell, corner);
      if (isInside(code.size, marked)) erased.set(marked, 1);
    }
  }
  const times = timeTasks({
    encode: () => code.encode(data, grid),
    clean: () => assertRepairStatus("clean"),
    damaged(): void {
      grid.flipAll(burst);
      assertRepairStatus("corrected");
    },
    erased(): void {
      grid.flipAll(burst).flipAll(secondBurst);
      assertRepairStatus("corrected", erased);
    },
  });
  return [
    `${cluster} in ${size}`,
    ...[code.checkBits, lowerBound(code).reiger, tiledReedSolomonCheckBits(code)].map(
      formatInteger,
    ),
    designSeconds,
    loadSeconds,
    ...Object.values(times).map((microseconds) => (microseconds / 1000).toPrecision(3)),
    megabytes.toFixed(0),
  ];
}

export function measureWovenCodes(): string[] {
  const rows = CASES.map((request): string[] => {
    const command = ["run", "-qA", fileURLToPath(import.meta.url), ...request];
    return JSON.parse(execFileSync(Deno.execPath(), command, { encoding: "utf8" }));
  });
  const headings = "check bits,Reiger,Reed-Solomon,design,load,encode,clean,damaged,erased,MB"
    .split(
      ",",
    );
  return [
    "Woven codes: seconds to design and load, milliseconds for a page, and the memory added.",
    ...formatTable([["", ...headings], ...rows], { right: headings.map((_, i) => i + 1) }),
  ];
}

if (import.meta.main) console.log(JSON.stringify(measureCase(Deno.args[0], Deno.args[1])));
