/** Small codes of every kind. */
import { type Code, designCode, type DesignOptions } from "../../lib/mod.ts";

const CASES: DesignOptions[] = [
  { size: [15], cluster: "box:1" },
  { size: [30], cluster: "box:3" },
  { size: [4, 7], cluster: "box:2x2" },
  { size: [2, 9], cluster: "box:3x2" },
  { size: [5, 6], cluster: "box:2x2", construction: "coloring" },
  { size: [4, 6], cluster: "box:2x3", maxWeight: 3, construction: "folded" },
  { size: [4, 6], cluster: "box:3x3", maxWeight: 2, construction: "tabled" },
  { size: [4, 6], cluster: "lee:1" },
  { size: [2, 12], cluster: "lee:1", maxWeight: 3 },
  // Only a sphere on the middle row has all five cells, so maxWeight binds only at some offsets.
  { size: [3, 7], cluster: "lee:1", maxWeight: 4 },
  { size: [4, 6], cluster: "connected:3", construction: "folded" },
  { size: [5, 5], cluster: [[0, 2], [1, 0], [1, 1], [2, 1]] },
  { size: [22], cluster: "box:1", detect: "any:2" },
  { size: [24], cluster: "box:2", detect: "box:4" },
  { size: [28], cluster: "box:3+run:4" },
  { size: [28], cluster: "run:4", maxWeight: 3, detect: "run:6" },
  { size: [4, 6], cluster: "run:3" },
  { size: [12], cluster: "any:2" },
  { size: [4, 6], cluster: { patterns: [[[0, 1], [1, 0]], [[0, 0], [0, 1], [1, 1]]] } },
  { size: [3, 3, 3], cluster: "box:1x2x2" },
];

export const WORDS: Code[] = CASES.map((options) => designCode({ ...options, effort: "low" }));
