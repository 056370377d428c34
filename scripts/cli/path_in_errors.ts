/** Calls `action`, and prefixes the message of any error that it throws with `path`. */
export function withPathInErrors<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof Error) error.message = `${path}: ${error.message}`;
    throw error;
  }
}
