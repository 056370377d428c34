/** The requests that have a catalog entry, each with its search effort. */
import type { CatalogEntry } from "../../lib/design/catalog.ts";
import { designCodeInParallel } from "../../lib/design/parallel.ts";
import type { Protection } from "../../lib/mod.ts";
import type { Search } from "./search.ts";

type CatalogRequest = Protection & {
  readonly size: readonly number[];
  readonly effort: number;
  readonly seed?: number;
  readonly construction?: string;
};

const SIDES = [16, 32, 64, 128, 256, 512, 1024];
const CLUSTERS = [
  "box:2x2",
  "box:3x3",
  "box:4x4",
  "lee:1",
  "lee:2",
  "connected:2",
  "connected:3",
  "connected:4",
  "connected:5",
];
const WORD_REQUESTS: [number[], string][] = [
  [[4, 8], "connected:2"],
  [[4, 8], "box:2x2"],
  [[4, 8], "connected:3"],
  [[8, 8], "box:2x2"],
  [[8, 8], "connected:3"],
  [[8, 8], "lee:1"],
];

/** The codes that the documentation quotes, which get a higher effort. */
const DOCUMENTED_REQUESTS: CatalogRequest[] = [
  { size: [1024, 1024], cluster: "box:4x4", effort: 30 },
  { size: [1024, 1024], cluster: "box:8x8", effort: 30, seed: 1 },
  { size: [64, 64, 64], cluster: "box:3x3x3", effort: 30 },
  { size: [64, 64], cluster: "box:2x2", effort: 30 },
  { size: [256, 256], cluster: "box:3x3", effort: 30 },
  { size: [256, 256], cluster: "lee:2", effort: 30 },
  { size: [32, 32, 32], cluster: "lee:1", effort: 30 },
  { size: [64, 64], cluster: "connected:3", effort: 30 },
  { size: [256, 256], cluster: "connected:5", effort: 30 },
  { size: [256, 256], cluster: "box:5x5", maxWeight: 3, effort: 30 },
];

function formatName(
  { size, cluster, maxWeight }: Protection & { readonly size: readonly number[] },
): string {
  return `${size.join("x")} ${cluster}${maxWeight ? ` weight ${maxWeight}` : ""}`;
}

const REQUESTS: CatalogRequest[] = [
  ...DOCUMENTED_REQUESTS,
  ...WORD_REQUESTS.map(([size, cluster]) => ({ size, cluster, effort: 8, construction: "tabled" })),
  ...SIDES.flatMap((side) =>
    [...CLUSTERS, ...(side >= 64 ? ["box:8x8", "lee:3"] : [])].map((cluster) => ({
      size: [side, side],
      cluster,
      effort: 8,
    }))
  ).filter((squareRequest) =>
    !DOCUMENTED_REQUESTS.some((documentedRequest) =>
      formatName(documentedRequest) === formatName(squareRequest)
    )
  ),
];

/** `--check` repeats one search in this many, since each takes seconds to minutes. */
const SAMPLE_INTERVAL = 16;

export const CODE_SEARCHES: Search<CatalogEntry>[] = REQUESTS.map((request, i) => ({
  name: formatName(request),
  isSampled: i % SAMPLE_INTERVAL === SAMPLE_INTERVAL - 1,
  ownsEntry: ({ code }) => formatName(code) === formatName(request),
  async run(): Promise<CatalogEntry> {
    const { seed = 0, effort } = request;
    const code = await designCodeInParallel({ ...request, catalog: false });
    return { seed, effort, checkBits: code.checkBits, code: code.toJSON() };
  },
}));
