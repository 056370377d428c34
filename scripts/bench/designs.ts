/** Times `designCode` on requests outside the catalog, and measures the gain from high effort. */
import { designCodeInParallel } from "../../lib/design/parallel.ts";
import { designCode, interleavedCheckBits, loadCode } from "../../lib/mod.ts";

const REQUESTS = [
  { size: [1000, 1000], cluster: "box:4x4" },
  { size: [4096, 4096], cluster: "box:4x4" },
  { size: [16384, 16384], cluster: "box:4x4" },
  { size: [700, 900], cluster: "lee:2" },
  { size: [100, 100, 100], cluster: "box:2x2x4" },
  { size: [1000, 1000], cluster: "connected:6" },
  { size: [1000, 1000], cluster: "connected:4" },
  { size: [2 ** 24 - 1], cluster: "box:4" },
  { size: [200, 300], cluster: "box:3x3" },
  { size: [4096, 4096], cluster: "box:16x16" },
  { size: [3232], cluster: "box:6+any:2" },
  { size: [3232], cluster: "box:8+any:2" },
  { size: [64, 64], cluster: "box:3x3+any:2" },
  { size: [256, 256], cluster: "box:3x3+any:2" },
  { size: [1024, 1024], cluster: "box:4x4+any:2" },
  { size: [3232], cluster: "box:4", detect: "any:2" },
];

export interface DesignRow {
  readonly name: string;
  readonly seconds: number;
  /** The seconds that `loadCode` takes for the result. */
  readonly loadSeconds: number;
  readonly checkBits: number;
  readonly interleaved: number;
  /** The check bits at high effort, if `high` is set. */
  readonly high?: number;
}

export async function measureDesigns({ high }: { high: boolean }): Promise<DesignRow[]> {
  const rows: DesignRow[] = [];
  for (const request of REQUESTS) {
    const start = performance.now();
    const code = designCode(request);
    const designed = performance.now();
    const { checkBits, construction } = loadCode(code.toJSON());
    const detection = request.detect ? `, detecting ${request.detect},` : "";
    rows.push({
      name: `${request.cluster}${detection} in ${request.size.join("x")}, ${construction}`,
      seconds: (designed - start) / 1000,
      loadSeconds: (performance.now() - designed) / 1000,
      checkBits,
      interleaved: interleavedCheckBits(request),
      high: high
        ? (await designCodeInParallel({ ...request, effort: "high" })).checkBits
        : undefined,
    });
  }
  return rows;
}
