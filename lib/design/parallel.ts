/**
 * Multithreaded design. It uses `node:worker_threads`, so it runs on Deno and Node, not in a browser.
 *
 * @module
 */
import { availableParallelism } from "node:os";
import { rejectExtraOptions, validateInteger } from "../validation/arguments.ts";
import type { Code } from "./code.ts";
import { designFromRequest, type DesignOptions, readRequest } from "./design.ts";
import { runBatches, startWorkers } from "./search_worker.ts";
import { REQUEST_KEYS, validateRequest } from "../error_models/code_spec.ts";

/**
 * `designCode`, with the search for binary polynomials distributed over `threads`. The result equals
 * that of `designCode`. The calling thread searches too, and blocks until the code is found. If no
 * worker can start, it searches alone.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { designCode } from "@burstcodes/core";
 * import { designCodeInParallel } from "@burstcodes/core/parallel";
 *
 * const request = { size: [50, 40], cluster: "box:2x3", effort: 0.002 };
 * const code = await designCodeInParallel({ ...request, threads: 2 });
 * assertEquals(code.toJSON(), designCode(request).toJSON());
 * ```
 */
export async function designCodeInParallel(
  options: DesignOptions & { readonly threads?: number },
): Promise<Code> {
  validateRequest(options, [...REQUEST_KEYS, "threads"]);
  rejectExtraOptions(arguments, 1);
  readRequest(options);
  const threads = options.threads ?? availableParallelism();
  const workers = await startWorkers(validateInteger("threads", threads, { max: 1024 }) - 1);
  try {
    const width = workers.length + 1;
    const request = readRequest(options, { width, run: (batches) => runBatches(workers, batches) });
    return designFromRequest(request, options);
  } finally {
    await Promise.all(workers.map(({ worker }) => worker.terminate()));
  }
}
