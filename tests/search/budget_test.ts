import { assertEquals } from "@std/assert";
import { Budget } from "../../lib/search/budget.ts";
import type { Progress } from "../../lib/validation/progress.ts";

function createBudget(reportInterval?: number) {
  const reports: Progress[] = [];
  const onProgress = (progress: Progress) => void reports.push(progress);
  const budget = new Budget({ budget: 100, onProgress }, { task: "search", reportInterval });
  return { budget, reports };
}

Deno.test("Budget.spend reports a fraction of at most 1, and checkBits once it is set", () => {
  const { budget, reports } = createBudget();
  budget.spend(25);
  budget.checkBits = 7;
  budget.spend(100);
  assertEquals(reports, [
    { task: "search", fraction: 0.25 },
    { task: "search", fraction: 1, checkBits: 7 },
  ]);
  assertEquals([budget.spent, budget.remaining], [125, -25]);
});

Deno.test("Budget.spend reports at most once per reportInterval", () => {
  const { budget, reports } = createBudget(0.25);
  for (let step = 0; step < 10; step++) budget.spend(10);
  assertEquals(reports.map(({ fraction }) => fraction), [0.3, 0.6, 0.9]);
});
