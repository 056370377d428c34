/** One line of the regression run. */
export interface Check {
  /** The key in the baseline. */
  readonly name: string;
  /** Whether it runs only with `--long`. */
  readonly long?: boolean;
  /** Returns what it measured, for the baseline. Throws if the claim is false. */
  run(): string;
}

export function createChecks(runs: Record<string, () => string>): Check[] {
  return Object.entries(runs).map(([name, run]) => ({ name, run }));
}

export function assertClaim(condition: unknown, description: string): asserts condition {
  if (!condition) throw new Error(`false claim: ${description}`);
}

/** Returns `actual` as text. Throws if it differs from `expected`. */
export function assertSame(actual: unknown, expected: unknown): string {
  const [a, b] = [actual, expected].map((value) =>
    Array.isArray(value) ? value.join(", ") : String(value)
  );
  assertClaim(a === b, `${a} equals ${b}`);
  return a;
}

/** Returns the message of the `RangeError` that `action` must throw. */
export function getRangeErrorMessage(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (error instanceof RangeError) return error.message;
    throw error;
  }
  throw new Error("expected a RangeError, but nothing was thrown");
}
