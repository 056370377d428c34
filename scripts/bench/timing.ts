const ROUND_COUNT = 15;
const ROUND_MILLISECONDS = 25;

/**
 * Returns the microseconds per call of each task. Tasks alternate in short rounds and the fastest
 * round counts, so that transient load does not bias the comparison.
 */
export function timeTasks<K extends string>(
  tasks: Readonly<Record<K, () => unknown>>,
): Record<K, number> {
  const names = Object.keys(tasks) as K[];
  const minMicroseconds = Object.fromEntries(names.map((name) => [name, Infinity])) as Record<
    K,
    number
  >;
  for (let round = 0; round < ROUND_COUNT; round++) {
    for (const name of names) {
      // Three rounds suffice for a task that takes over ten times the round's duration.
      if (round >= 3 && minMicroseconds[name] > 10_000 * ROUND_MILLISECONDS) continue;
      const start = performance.now();
      let callCount = 0;
      for (; performance.now() - start < ROUND_MILLISECONDS; callCount++) tasks[name]();
      minMicroseconds[name] = Math.min(
        minMicroseconds[name],
        1000 * (performance.now() - start) / callCount,
      );
    }
  }
  return minMicroseconds;
}
