/** Measures the check bits of tiled codes, and their speed against the npm peer. */
import { designCode, loadCode, lowerBound, Random, randomError } from "../../lib/mod.ts";
import { formatTiles } from "../../lib/codec/scheme_codec.ts";
import { formatInteger, formatTable } from "../cli/format.ts";
import { createPeerTasks } from "./peers.ts";
import { timeTasks } from "./timing.ts";

/** The last two cases differ by a factor of ten in cell count. */
const CASES = [
  ["1024x1024", "2 of box:4x4"],
  ["1024x1024", "box:32x32 and any:8"],
  ["768x1024", "box:100x100"],
  ["3000x4000", "box:200x200"],
  ["1024x1024", "3 of box:32x32 and any:20"],
  ["3238x3238", "3 of box:32x32 and any:20"],
];
const PEER = "@holochain/n-bch-rs";

function timeCall<T>(action: () => T): [T, string] {
  const start = performance.now();
  return [action(), ((performance.now() - start) / 1000).toFixed(2)];
}

async function measureCase(size: string, cluster: string): Promise<string[]> {
  const [code, designSeconds] = timeCall(() =>
    designCode({ size, cluster, construction: "tiled" })
  );
  const [, loadSeconds] = timeCall(() => loadCode(code.toJSON()));
  const data = new Random(1).bytes(code.dataBytes);
  const [grid, errors] = [code.encode(data), randomError(code, 1)];
  const assertRepairStatus = (status: string): void => {
    if (code.repair(grid).status !== status) throw new Error(`${code}: a page was not ${status}`);
  };
  const peer = (await createPeerTasks(data, [PEER]))[PEER];
  const { encode, clean, damaged, ...rest } = timeTasks({
    encode: () => code.encode(data, grid),
    clean: () => assertRepairStatus("clean"),
    damaged(): void {
      grid.flipAll(errors);
      assertRepairStatus("corrected");
    },
    ...peer && { peer: peer.clean },
  } as Record<string, () => unknown>);
  return [
    `${cluster} in ${size}`,
    formatTiles(code.tiles!),
    ...[code.checkBits, lowerBound(code).bits].map(formatInteger),
    designSeconds,
    loadSeconds,
    ...[encode, clean, damaged, rest.peer].map((time) => time ? (time / 1000).toPrecision(3) : ""),
  ];
}

export async function measureTiles(): Promise<string[]> {
  const rows: string[][] = [];
  for (const [size, cluster] of CASES) rows.push(await measureCase(size, cluster));
  const headings = "check bits,bound,design,load,encode,clean,damaged,peer".split(",");
  return [
    "Tiled codes: seconds to design and load, and milliseconds for a page and for the peer's clean one.",
    ...formatTable([["", "corrects", ...headings], ...rows], {
      right: headings.map((_, i) => i + 2),
    }),
  ];
}
