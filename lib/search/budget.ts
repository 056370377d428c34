import type { Progress } from "../validation/progress.ts";

export interface BudgetOptions {
  /** The maximum total cost, in estimated operations. */
  readonly budget: number;
  readonly onProgress?: (progress: Progress) => void;
}

/** Counts cost and reports progress. It never measures time, so results are machine-independent. */
export class Budget {
  spent = 0;
  /** The check bits of the best result so far, for progress reports. */
  checkBits?: number;
  #spentAtLastReport = 0;
  readonly #options: BudgetOptions & { task: string; reportInterval?: number };

  /** `reportInterval` is the minimum fraction of `budget` between two calls of `onProgress`. */
  constructor(options: BudgetOptions, reporting: { task: string; reportInterval?: number }) {
    this.#options = { budget: options.budget, onProgress: options.onProgress, ...reporting };
  }

  /** Negative once `spent` exceeds the budget. */
  get remaining(): number {
    return this.#options.budget - this.spent;
  }

  spend(cost: number): void {
    const { budget, onProgress, task, reportInterval = 0 } = this.#options;
    this.spent += cost;
    if (this.spent < this.#spentAtLastReport + reportInterval * budget) return;
    this.#spentAtLastReport = this.spent;
    const { checkBits } = this;
    const fraction = Math.min(1, this.spent / budget);
    onProgress?.({ task, fraction, ...(checkBits !== undefined && { checkBits }) });
  }
}
