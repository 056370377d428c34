import { throwTypeError } from "./arguments.ts";

/** A progress report from a search or another long-running operation. */
export interface Progress {
  /** A description of the current task. */
  readonly task: string;
  /** The completed fraction of the task, from 0 to 1. A search may end before 1. */
  readonly fraction: number;
  /** The check bit count of the best result so far, if there is one. */
  readonly checkBits?: number;
}

export function validateListener<T>(onProgress: T): T {
  if (onProgress === undefined || typeof onProgress === "function") return onProgress;
  throwTypeError("onProgress", "a function", onProgress);
}
