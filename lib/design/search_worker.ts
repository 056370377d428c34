/**
 * The worker threads of `designCodeInParallel`. The parent side and the worker side share a module,
 * since a registry or a bundler may omit a file that is referenced only by URL.
 */
import { parentPort, Worker } from "node:worker_threads";
import { type Batch, type BatchResult, tryBatch } from "../search/batches.ts";

interface SearchWorker {
  readonly worker: Worker;
  /** Element 0 becomes 1 when `result` has been written. */
  readonly done: Int32Array;
  readonly result: Float64Array;
}

/** The entry point of a worker. `startWorker` imports it by name. */
export function runSearchWorker(): void {
  parentPort!.on("message", ({ batch, done, result }: SearchWorker & { batch: Batch }) => {
    try {
      result.set(tryBatch(batch));
    } catch {
      result.fill(NaN);
    }
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  });
  parentPort!.postMessage("ready");
}

function startWorker(): Promise<SearchWorker> {
  // A worker cannot start from an https URL, such as JSR's, but it can import one. If a bundler has
  // merged this module into a program, the import fails and none of the program runs.
  const url = JSON.stringify(import.meta.url);
  const loader = `import { runSearchWorker } from ${url}; runSearchWorker();`;
  return new Promise((resolve, reject) => {
    // The flag, padded to 8 bytes, and then the two numbers of a result.
    const memory = new SharedArrayBuffer(8 + 2 * 8);
    const [done, result] = [new Int32Array(memory, 0, 1), new Float64Array(memory, 8)];
    const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(loader)}`));
    worker.on("error", reject);
    worker.once("exit", reject);
    worker.once("message", () => resolve({ worker, done, result }));
  });
}

/** Starts up to `count` workers. A sandbox or a bundle may allow none. */
export async function startWorkers(count: number): Promise<SearchWorker[]> {
  const outcomes = await Promise.allSettled(Array.from({ length: count }, startWorker));
  return outcomes.flatMap((outcome) => outcome.status === "fulfilled" ? [outcome.value] : []);
}

/** Runs the first batch on this thread and the others on `workers`, and waits for all. */
export function runBatches(workers: SearchWorker[], batches: readonly Batch[]): BatchResult[] {
  const [localBatch, ...workerBatches] = batches;
  workerBatches.forEach((batch, i) => {
    const { worker, done, result } = workers[i];
    Atomics.store(done, 0, 0);
    worker.postMessage({ batch, done, result });
  });
  return [
    tryBatch(localBatch),
    ...workerBatches.map((batch, i): BatchResult => {
      const { done, result } = workers[i];
      Atomics.wait(done, 0, 0);
      // If the worker failed, rerunning its batch here throws the error to the caller.
      return Number.isNaN(result[0]) ? tryBatch(batch) : [result[0], result[1]];
    }),
  ];
}
