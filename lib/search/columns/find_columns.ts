/** The search for columns with the fewest bits. */
import { range } from "../../algebra/integers.ts";
import { Random } from "../../algebra/random.ts";
import { MAX_COLUMN_BITS } from "../../validation/stored_limits.ts";
import { Budget } from "../budget.ts";
import type { SearchContext } from "../search.ts";
import { Annealer, estimateSweepCost } from "./annealer.ts";
import { BacktrackingSearch } from "./backtracking.ts";
import { type Columns, type ColumnTask, countRows } from "./task.ts";

/** Without an initial solution there is no code, so its search may use this multiple of the budget. */
const INITIAL_BUDGET_FACTOR = 4;
const MIN_INITIAL_BUDGET = 2e8;
/** Each restart of the annealer doubles the sweep count, within these limits. */
const [MIN_SWEEPS, MAX_SWEEPS] = [16, 4096];
/** The collision penalty at the start and the end of a run. Hard tasks converge near 5. */
const [START_PENALTY, END_PENALTY] = [3.8, 6];

interface ColumnGoal {
  /** Fewer bits than this are impossible or unnecessary. */
  readonly minBits: number;
  /** The cost that annealing may spend in addition to its quarter of the budget. */
  readonly extraBudget: number;
  /** A valid initial solution. */
  readonly known?: Columns;
}

/** Anneals with doubling sweep counts, until no collision remains or success in budget is unlikely. */
function annealColumns(
  task: ColumnTask,
  { bitCount, maxCost, random }: { bitCount: number; maxCost: number; random: Random },
  budget: Budget,
): Columns | undefined {
  const { length } = task;
  const sweepCost = estimateSweepCost(task, bitCount);
  let sweepBudget = maxCost / sweepCost;
  if (sweepBudget < MIN_SWEEPS) return undefined;
  const annealer = new Annealer(task);
  for (let plannedSweeps = MIN_SWEEPS; sweepBudget >= MIN_SWEEPS; plannedSweeps *= 2) {
    const sweepCount = Math.floor(Math.min(plannedSweeps, MAX_SWEEPS, sweepBudget));
    annealer.start(range(length).map(() => random.below(2 ** bitCount)), bitCount);
    let minCollisions = Infinity;
    for (let sweep = 0; sweep < sweepCount; sweep++) {
      const collision = START_PENALTY + (END_PENALTY - START_PENALTY) * sweep / sweepCount;
      annealer.setPenalties({ collision, weight: 0, row: 0, miscorrection: 0 });
      budget.spend(sweepCost);
      for (let position = 0; position < length; position++) {
        annealer.step(position, random);
        if (annealer.collisionCount === 0) return annealer.columns;
        minCollisions = Math.min(minCollisions, annealer.collisionCount);
      }
    }
    sweepBudget -= sweepCount;
    // Doubling the sweeps removes about a tenth of the remaining collisions, plus two. Stop if the
    // doublings that the budget allows would not bring the count to about zero.
    const remainingSweeps = Math.min(sweepBudget, 4 * MAX_SWEEPS);
    const doublingCount = Math.max(0, Math.log2(remainingSweeps / sweepCount));
    if (minCollisions * 0.9 ** doublingCount > 2 + 2 * doublingCount) break;
  }
  return undefined;
}

/**
 * Columns with as few bits as the budget finds, or `undefined` if it finds none. Greedy selection
 * gives an initial solution. Annealing then removes bits where its steps are cheap. Randomized
 * backtracking, which scales to longer error lists, gets the remaining budget.
 */
export function findColumns(
  task: ColumnTask,
  { minBits, extraBudget, known }: ColumnGoal,
  { seed, budget, onProgress }: SearchContext,
): Columns | undefined {
  if (known && countRows(known) <= minBits) return known;
  const search = new BacktrackingSearch(task);
  const maxSearchCost = Math.max(INITIAL_BUDGET_FACTOR * budget, MIN_INITIAL_BUDGET);
  const maxBits = known ? countRows(known) - 1 : MAX_COLUMN_BITS;
  let bestColumns = known;
  for (let bitCount = minBits; bitCount <= maxBits && search.cost <= maxSearchCost; bitCount++) {
    if (!search.run(bitCount, maxSearchCost)) continue;
    bestColumns = search.columns;
    break;
  }
  if (!bestColumns) return undefined;

  const label = `columns for ${task.length} cells`;
  const tracker = new Budget({ budget: budget + extraBudget, onProgress }, { task: label });
  let bitCount = tracker.checkBits = countRows(bestColumns);
  for (const random = new Random(seed, 1); bitCount > minBits;) {
    const maxCost = budget / 4 + extraBudget - tracker.spent;
    const columns = annealColumns(task, { bitCount: bitCount - 1, maxCost, random }, tracker);
    if (!columns) break;
    [bestColumns, tracker.checkBits] = [columns, --bitCount];
  }
  // A cost unit of annealing takes up to twice as long as one of backtracking.
  const remainingBudget = budget - 2 * Math.min(tracker.spent, budget / 4);
  for (const random = new Random(seed); bitCount > minBits && search.cost < remainingBudget;) {
    const previousCost = search.cost;
    const skipProbability = 2 ** -random.below(8) / 2;
    const maxBacktracks = 2 ** random.below(12);
    const shouldSkip = (): boolean => random.fraction() < skipProbability;
    if (search.run(bitCount - 1, maxSearchCost, maxBacktracks, shouldSkip)) {
      [bestColumns, tracker.checkBits] = [search.columns, --bitCount];
    }
    tracker.spend(search.cost - previousCost);
  }
  return bestColumns;
}
