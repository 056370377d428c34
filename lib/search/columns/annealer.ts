/**
 * Simulated annealing on columns. A step removes one position's column, counts the collisions that
 * each value would cause there, and samples a value from the Boltzmann distribution.
 */
import { sum } from "../../algebra/integers.ts";
import type { Random } from "../../algebra/random.ts";
import type { ErrorList } from "../../codes/matrix_code.ts";
import { type Columns, type ColumnTask, getRowWeights } from "./task.ts";

/** Each occurrence multiplies the odds of a value by e^-penalty. */
export interface Penalties {
  /** Per pair of errors that need distinct syndromes and have equal ones. */
  readonly collision: number;
  /** Per set bit of the column. */
  readonly weight: number;
  /** Per set bit, times the amount by which its row's weight exceeds the mean. */
  readonly row: number;
  /** Per penalized error that has the syndrome of a corrected one. */
  readonly miscorrection: number;
}

/** Counts that exceed the minimum by this much have negligible probability. */
const ODDS_TABLE_SIZE = 256;
/** The minimum cost charged per sweep, so that searches for short words end quickly. */
const MIN_SWEEP_COST = 2.5e5;

/** A sweep is a step at each position, which counts the affected error pairs and weighs each value. */
export function estimateSweepCost(
  task: ColumnTask,
  bitCount: number,
  penalized: ErrorList = [],
): number {
  const { length, corrected, detected } = task;
  const getMeanIncidence = (errors: ErrorList): number => sum(errors.map((e) => e.length)) / length;
  const pairCount =
    getMeanIncidence(corrected) * (corrected.length + detected.length + penalized.length) +
    (getMeanIncidence(detected) + getMeanIncidence(penalized)) * corrected.length;
  return Math.max(MIN_SWEEP_COST, length * (pairCount + 6 * 2 ** bitCount));
}

function fillOdds(table: Float64Array, penalty: number): void {
  const ratio = Math.exp(-penalty);
  for (let i = 0, power = 1; i < ODDS_TABLE_SIZE; i++, power *= ratio) table[i] = power;
}

class Syndromes {
  readonly values: Int32Array;
  /** For each position, the indices of the errors that include it. */
  readonly incidence: readonly Int32Array[];
  readonly #errors: ErrorList;

  constructor(length: number, errors: ErrorList) {
    const incidence = Array.from({ length }, (): number[] => []);
    errors.forEach((error, e) => error.forEach((position) => incidence[position].push(e)));
    this.incidence = incidence.map((list) => Int32Array.from(list));
    this.values = new Int32Array(errors.length);
    this.#errors = errors;
  }

  reset(columns: Columns): void {
    this.#errors.forEach((error, e) => this.values[e] = error.reduce((s, k) => s ^ columns[k], 0));
  }

  /** XORs `value` into the syndrome of each error that includes `position`. */
  add(position: number, value: number): void {
    const { values } = this;
    const incidence = this.incidence[position];
    for (let i = 0; i < incidence.length; i++) values[incidence[i]] ^= value;
  }

  /** Increments `counts` at the XOR of each syndrome that involves `position` with each of `others`. */
  countPairs(position: number, { values: others }: Syndromes, counts: Int32Array): void {
    const { values } = this;
    const incidence = this.incidence[position];
    for (let i = 0; i < incidence.length; i++) {
      const syndrome = values[incidence[i]];
      for (let j = 0; j < others.length; j++) counts[syndrome ^ others[j]]++;
    }
  }

  /** The number of pairs of one of these errors and one of `others` with equal syndromes. */
  countMatches(others: Syndromes): number {
    const counts = new Map<number, number>();
    for (const value of this.values) counts.set(value, (counts.get(value) ?? 0) + 1);
    return others.values.reduce((total, value) => total + (counts.get(value) ?? 0), 0);
  }
}

export class Annealer {
  columns: number[] = [];
  rowWeights: number[] = [];
  /** The columns are valid when this is zero. */
  collisionCount = 0;
  /** The number of penalized errors whose syndrome is zero or that of a corrected error. */
  miscorrectionCount = 0;
  readonly #corrected: Syndromes;
  readonly #detected: Syndromes;
  readonly #penalized: Syndromes;
  readonly #collisionOdds = new Float64Array(ODDS_TABLE_SIZE);
  readonly #miscorrectionOdds = new Float64Array(ODDS_TABLE_SIZE);
  #penalties: Penalties = { collision: 0, weight: 0, row: 0, miscorrection: 0 };
  #collisions = new Int32Array();
  #miscorrections = new Int32Array();
  #odds = new Float64Array();

  /** `penalized` lists errors outside the guarantee whose miscorrections are to be minimized. */
  constructor({ length, corrected, detected }: ColumnTask, penalized: ErrorList = []) {
    this.#corrected = new Syndromes(length, [[], ...corrected]);
    this.#detected = new Syndromes(length, detected);
    this.#penalized = new Syndromes(length, penalized);
  }

  start(columns: Columns, bitCount: number): void {
    const corrected = this.#corrected;
    for (const errors of [corrected, this.#detected, this.#penalized]) errors.reset(columns);
    this.columns = [...columns];
    this.rowWeights = getRowWeights(columns, bitCount);
    this.collisionCount = (corrected.countMatches(corrected) - corrected.values.length) / 2 +
      corrected.countMatches(this.#detected);
    this.miscorrectionCount = corrected.countMatches(this.#penalized);
    this.#collisions = new Int32Array(2 << bitCount);
    this.#miscorrections = new Int32Array(2 << bitCount);
    this.#odds = new Float64Array(1 << bitCount);
  }

  setPenalties(penalties: Penalties): void {
    this.#penalties = penalties;
    fillOdds(this.#collisionOdds, penalties.collision);
    fillOdds(this.#miscorrectionOdds, penalties.miscorrection);
  }

  /** Draws a new column for one position. */
  step(position: number, random: Random): void {
    const { rowWeights } = this;
    const [corrected, detected, penalized] = [this.#corrected, this.#detected, this.#penalized];
    const [collisions, miscorrections] = [this.#collisions.fill(0), this.#miscorrections.fill(0)];
    const oldColumn = this.columns[position];
    // The errors that include `position` lose its column and gain a marker bit above the syndrome.
    // A marked count then covers the pairs with exactly one such error: those that the column affects.
    const marker = this.#odds.length;
    for (const errors of [corrected, detected, penalized]) errors.add(position, oldColumn ^ marker);
    corrected.countPairs(position, corrected, collisions);
    corrected.countPairs(position, detected, collisions);
    detected.countPairs(position, corrected, collisions);
    corrected.countPairs(position, penalized, miscorrections);
    penalized.countPairs(position, corrected, miscorrections);
    for (let row = 0; row < rowWeights.length; row++) rowWeights[row] -= oldColumn >> row & 1;

    const value = this.#drawColumn(random);
    for (let row = 0; row < rowWeights.length; row++) rowWeights[row] += value >> row & 1;
    for (const errors of [corrected, detected, penalized]) errors.add(position, value ^ marker);
    this.columns[position] = value;
    this.collisionCount += collisions[marker + value] - collisions[marker + oldColumn];
    this.miscorrectionCount += miscorrections[marker + value] - miscorrections[marker + oldColumn];
  }

  #drawColumn(random: Random): number {
    const { rowWeights } = this;
    const [odds, collisions, miscorrections] = [this.#odds, this.#collisions, this.#miscorrections];
    const [collisionOdds, miscorrectionOdds] = [this.#collisionOdds, this.#miscorrectionOdds];
    const marker = odds.length;
    const penalties = this.#penalties;
    const meanWeight = sum(rowWeights) / rowWeights.length;
    odds[0] = 1;
    for (let row = 0, half = 1; half < marker; row++, half *= 2) {
      const factor = Math.exp(-penalties.weight - penalties.row * (rowWeights[row] - meanWeight));
      for (let value = 0; value < half; value++) odds[half + value] = odds[value] * factor;
    }
    let [minCollisions, minMiscorrections] = [collisions[marker], miscorrections[marker]];
    for (let i = marker; i < 2 * marker; i++) {
      if (collisions[i] < minCollisions) minCollisions = collisions[i];
      if (miscorrections[i] < minMiscorrections) minMiscorrections = miscorrections[i];
    }
    let totalOdds = 0;
    for (let value = 0; value < marker; value++) {
      const i = Math.min(ODDS_TABLE_SIZE - 1, collisions[marker + value] - minCollisions);
      const j = Math.min(ODDS_TABLE_SIZE - 1, miscorrections[marker + value] - minMiscorrections);
      odds[value] = totalOdds += odds[value] * collisionOdds[i] * miscorrectionOdds[j];
    }
    const threshold = random.fraction() * totalOdds;
    let value = 0;
    for (let step = marker >> 1; step > 0; step >>= 1) {
      if (odds[value + step - 1] <= threshold) value += step;
    }
    return value;
  }
}
