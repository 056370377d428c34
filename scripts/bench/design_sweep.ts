/** Times `designCode` at default effort on seeded requests, to which nothing was tuned. */
import { designCode, Random } from "../../lib/mod.ts";
import { formatTable } from "../cli/format.ts";
import { timeCall } from "./constructions.ts";

interface SweepRequest {
  readonly size: string;
  readonly cluster: string;
  readonly detect?: string;
}

/** It spends the entire search budget, so its time calibrates the machine. */
const REFERENCE = { size: "16777215", cluster: "box:4" };
const RANDOM_REQUEST_COUNT = 24;

/** The cell count is log-uniform from 2^7 to 2^24. */
function sampleRequest(random: Random): SweepRequest {
  const sampleInteger = (min: number, max: number): number => min + random.below(max - min + 1);
  const dimensions = [1, 2, 2, 3][random.below(4)];
  const side = 2 ** ((7 + 17 * random.fraction()) / dimensions);
  const joinAxes = (getSide: () => number): string =>
    Array.from({ length: dimensions }, getSide).join("x");
  const size = joinAxes(() => Math.ceil(side * (0.75 + random.fraction() / 2)));
  const box = `box:${joinAxes(() => sampleInteger(2, [12, 5, 3][dimensions - 1]))}`;
  const requests = [
    { cluster: box },
    { cluster: box },
    { cluster: `lee:${sampleInteger(1, 2)}` },
    { cluster: `connected:${sampleInteger(3, 5)}` },
    { cluster: `run:${sampleInteger(3, 8)}` },
    { cluster: `any:${sampleInteger(2, 8)}` },
    { cluster: `2 of ${box}` },
    { cluster: `${box}+any:2` },
    { cluster: box, detect: "any:2" },
  ];
  return { size, ...requests[random.below(requests.length)] };
}

export function listSweepRequests(): SweepRequest[] {
  const random = new Random(1);
  const sampled = Array.from({ length: RANDOM_REQUEST_COUNT }, () => sampleRequest(random));
  return [REFERENCE, { size: "512", cluster: "box:2" }, ...sampled];
}

export function measureDesignSweep(): string[] {
  const results = listSweepRequests().map((request) => {
    const [{ construction, checkBits }, time] = timeCall(() => designCode(request));
    const detect = request.detect ? `, detecting ${request.detect}` : "";
    return {
      name: `${request.cluster} in ${request.size}${detect}`,
      construction,
      checkBits,
      time,
    };
  });
  const rows = results.toSorted((a, b) => b.time - a.time).map((result) => [
    result.name,
    result.construction,
    String(result.checkBits),
    (result.time / 1e6).toFixed(1),
    (result.time / results[0].time).toFixed(2),
  ]);
  return [
    `Processor time of designCode, in seconds and relative to ${results[0].name}.`,
    ...formatTable([["", "construction", "check bits", "seconds", "ratio"], ...rows], {
      right: [2, 3, 4],
    }),
  ];
}
