/** Minimizes matrix weight, or miscorrected double errors, at a fixed number of check bits. */
import { range, sum } from "../../algebra/integers.ts";
import { Random } from "../../algebra/random.ts";
import type { ErrorList } from "../../codes/matrix_code.ts";
import { Budget } from "../budget.ts";
import type { SearchContext } from "../search.ts";
import { Annealer, estimateSweepCost, type Penalties } from "./annealer.ts";
import { type Columns, type ColumnTask, getErrorKey, getRowWeights, toSystematic } from "./task.ts";

/** Each annealing run uses a quarter of the budget, within these sweep counts. */
const [MIN_SWEEPS, MAX_SWEEPS] = [24, 2000];
/** The collision penalty at the start of a run, at its end, and to prohibit collisions. */
const [START_PENALTY, END_PENALTY, MAX_PENALTY] = [3, 14, 200];
/** The sweeps reserved for a final collision-free descent from the best columns. */
const FINAL_SWEEPS = 16;

/** The initial penalties relative to a collision's. With much higher ones, collisions persist. */
const PENALTY_RATIOS = {
  ones: { weight: 0.3, miscorrection: 0 },
  doubles: { weight: 0.01, miscorrection: 0.07 },
} as const;
/** The `row` penalty relative to the `weight` penalty. */
const ROW_RATIO = 0.03;

/** The double errors that the task neither corrects nor detects. */
function listUncoveredDoubles({ length, corrected, detected }: ColumnTask): ErrorList {
  const doubles = [corrected, detected].flat().filter((error) => error.length === 2);
  const guaranteed = new Set(doubles.map(getErrorKey));
  return range(length).flatMap((j) => range(j).map((i) => [i, j]))
    .filter((pair) => !guaranteed.has(getErrorKey(pair)));
}

/** The penalties of an annealing run, for `progress` from 0 to 1. */
type Schedule = (progress: number) => Penalties;

/** Lexicographic comparison. */
function isLess(a: readonly number[], b: readonly number[]): boolean {
  const index = a.findIndex((value, i) => value !== b[i]);
  return index >= 0 && a[index] < b[index];
}

/**
 * Improves `columns` by, in this order: miscorrected double errors (if `minimize` is `"doubles"`),
 * total weight, and maximum row weight. The check positions keep unit columns throughout, so that
 * the rows are the encoder's equations. They are the last positions unless that causes collisions.
 */
export function minimizeMatrixWeight(
  task: ColumnTask,
  { columns, minimize }: { columns: Columns; minimize: keyof typeof PENALTY_RATIOS },
  { seed, budget, onProgress }: SearchContext,
): Columns {
  const { length } = task;
  let best = toSystematic(columns);
  const bitCount = best.checks.length;
  const penalized = minimize === "doubles" ? listUncoveredDoubles(task) : [];
  const maxSweeps = Math.floor(budget / estimateSweepCost(task, bitCount, penalized));
  if (maxSweeps === 0 || bitCount === length) return best.columns;

  const annealer = new Annealer(task, penalized);
  const random = new Random(seed, 2);
  const getMetrics = (weights = annealer.rowWeights): number[] => {
    return [annealer.miscorrectionCount, sum(weights), Math.max(...weights)];
  };
  annealer.start(best.columns, bitCount);
  const sweepBudget = new Budget({ budget: maxSweeps, onProgress }, { task: `fewer ${minimize}` });
  sweepBudget.checkBits = bitCount;
  let bestMetrics = getMetrics();
  const updateBest = (): void => {
    if (!isLess(getMetrics(), bestMetrics)) return;
    // The codec may select other check positions than the fixed ones, which changes the rows.
    const systematic = toSystematic(annealer.columns);
    const metrics = getMetrics(getRowWeights(systematic.columns));
    if (isLess(metrics, bestMetrics)) [best, bestMetrics] = [systematic, metrics];
  };

  /** Runs one annealing schedule, and returns whether it ended without a collision. */
  const runSchedule = (checks: number[], sweepCount: number, schedule: Schedule): boolean => {
    const dataPositions = range(length).filter((position) => !checks.includes(position));
    const initialColumns = best.columns.map((column, k) =>
      dataPositions.includes(k) ? column : 1 << checks.indexOf(k)
    );
    annealer.start(initialColumns, bitCount);
    for (let sweep = 0; sweep < sweepCount; sweep++) {
      annealer.setPenalties(schedule(sweep / sweepCount));
      for (const position of dataPositions) {
        annealer.step(position, random);
        if (annealer.collisionCount === 0) updateBest();
      }
      sweepBudget.spend(1);
    }
    return annealer.collisionCount === 0;
  };
  const getPenalties = (scale: number, collision: number): Penalties => {
    const weight = scale * PENALTY_RATIOS[minimize].weight;
    const miscorrection = scale * PENALTY_RATIOS[minimize].miscorrection;
    return { collision, weight, row: weight * ROW_RATIO, miscorrection };
  };

  const lastPositions = range(length).slice(-bitCount);
  const reservedSweeps = Math.min(maxSweeps, FINAL_SWEEPS);
  const sweepCount = Math.min(MAX_SWEEPS, Math.max(MIN_SWEEPS, (maxSweeps - reservedSweeps) >> 2));
  for (let [scale, failureCount] = [1, 0]; sweepCount + reservedSweeps <= sweepBudget.remaining;) {
    const checks = failureCount % 3 === 2 ? best.checks : lastPositions;
    const isValid = runSchedule(checks, sweepCount, (progress) => {
      const collision = START_PENALTY + (END_PENALTY - START_PENALTY) * progress;
      return getPenalties(scale * collision, collision);
    });
    if (!isValid) failureCount++;
    // The other penalties rise while runs end without a collision, and fall when one does not.
    scale *= isValid ? 1.2 : failureCount === 1 && sweepBudget.spent > sweepCount ? 0.75 : 0.5;
  }
  const finalSweeps = Math.min(sweepBudget.remaining, 2 * FINAL_SWEEPS);
  runSchedule(best.checks, finalSweeps, (progress) => getPenalties(8 + 24 * progress, MAX_PENALTY));
  return best.columns;
}
