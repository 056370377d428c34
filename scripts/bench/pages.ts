/** Times one page against the npm peers and native code. */
import { toLinearIndex } from "../../lib/geometry/size.ts";
import { toggleBits } from "../../lib/kernels/bits.ts";
import { withKernels } from "../../lib/kernels/kernels.ts";
import { createScalarKernels } from "../../lib/kernels/scalar.ts";
import { designCode, type DesignOptions, Random, randomError } from "../../lib/mod.ts";
import { createNativeTasks } from "./native.ts";
import { createPeerTasks, type PageTasks } from "./peers.ts";
import { timeTasks } from "./timing.ts";

const PAGE_BYTES = 1 << 17;
const SIZE = [1024, 1024];
export const OPERATIONS = ["clean", "damaged", "encode"] as const;

const CODES: Record<string, DesignOptions> = {
  "box:4x4": { size: SIZE, cluster: "box:4x4" },
  "box:8x8": { size: SIZE, cluster: "box:8x8" },
  "box:32x32, woven": { size: SIZE, cluster: "box:32x32", construction: "woven" },
  "box:4x4, coloring": { size: SIZE, cluster: "box:4x4", construction: "coloring" },
  "box:4x4 in 1027x1021": { size: [1027, 1021], cluster: "box:4x4" },
  "box:4x4 in 1027x1021, coloring": {
    size: [1027, 1021],
    cluster: "box:4x4",
    construction: "coloring",
  },
  "box:2x2x2 in 101x102x102": { size: [101, 102, 102], cluster: "box:2x2x2" },
  "box:4x4 in 256x256": { size: [256, 256], cluster: "box:4x4" },
  "box:4x4 in 3238x3238": { size: [3238, 3238], cluster: "box:4x4" },
  "any:2": { size: SIZE, cluster: "any:2" },
  "any:2, goppa": { size: SIZE, cluster: "any:2", construction: "goppa" },
  "box:2x2 in 4x19": { size: [4, 19], cluster: "box:2x2" },
};

/** Microseconds per operation, and the speedup over the fastest npm peer. */
export interface PageRow {
  readonly name: string;
  readonly bytes: number;
  readonly times: Partial<
    Record<typeof OPERATIONS[number], { microseconds: number; ratio: number }>
  >;
}

function createCodeTasks(options: DesignOptions): PageTasks & { bytes: number } {
  const code = designCode(options);
  const random = new Random(1);
  const data = random.bytes(code.dataBytes);
  const grid = code.encode(data);
  // Error injection is timed with the repair, so the positions are precomputed, as for the peers.
  const errors = Array.from(
    { length: 4096 },
    () => randomError(code, random).map((cell) => toLinearIndex(code.size, cell)),
  );
  let nextIndex = 0;
  const assertRepairStatus = (status: string): void => {
    if (code.repair(grid).status !== status) throw new Error(`${code}: a page was not ${status}`);
  };
  return {
    bytes: grid.bytes.length,
    encode: () => code.encode(data, grid),
    clean: () => assertRepairStatus("clean"),
    damaged(): void {
      toggleBits(grid.bytes, errors[nextIndex++ % errors.length]);
      assertRepairStatus("corrected");
    },
  };
}

function disableSimd(tasks: PageTasks): PageTasks {
  const scalarKernels = createScalarKernels();
  return Object.fromEntries(
    OPERATIONS.map((operation) => [operation, () => withKernels(scalarKernels, tasks[operation])]),
  ) as unknown as PageTasks;
}

export async function measurePages(): Promise<PageRow[]> {
  const page = new Random(0).bytes(PAGE_BYTES);
  const peers = await createPeerTasks(page);
  const libraryTasks = Object.fromEntries(
    Object.entries(CODES).map(([name, options]) => [name, createCodeTasks(options)]),
  );
  const allTasks: Record<string, Partial<PageTasks> & { bytes?: number }> = {
    ...peers,
    ...libraryTasks,
    "box:4x4, without SIMD": disableSimd(libraryTasks["box:4x4"]),
    ...createNativeTasks(page),
  };
  const names = Object.keys(allTasks);
  const times = timeTasks(Object.fromEntries(
    names.flatMap((name) =>
      OPERATIONS.flatMap((operation) =>
        allTasks[name][operation] ? [[`${name}/${operation}`, allTasks[name][operation]]] : []
      )
    ),
  ));
  return names.map((name) => {
    const bytes = allTasks[name].bytes ?? PAGE_BYTES;
    const measured = OPERATIONS.filter((operation) => allTasks[name][operation]).map(
      (operation) => {
        const microseconds = times[`${name}/${operation}`];
        const peer = Math.min(...Object.keys(peers).map((peer) => times[`${peer}/${operation}`]));
        return [operation, { microseconds, ratio: peer / PAGE_BYTES * bytes / microseconds }];
      },
    );
    return { name, bytes, times: Object.fromEntries(measured) };
  });
}
