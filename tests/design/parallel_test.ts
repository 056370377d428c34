import { assertEquals } from "@std/assert";
import { designCodeInParallel } from "../../lib/design/parallel.ts";
import { startWorkers } from "../../lib/design/search_worker.ts";
import { designCode } from "../../lib/mod.ts";

const OPTIONS = { size: [90, 70], cluster: "box:3x3", effort: 0.05 };

Deno.test("startWorkers starts the requested number of workers", async () => {
  const workers = await startWorkers(2);
  await Promise.all(workers.map(({ worker }) => worker.terminate()));
  assertEquals(workers.length, 2);
});

Deno.test("designCodeInParallel returns the same code if no worker can start", async () => {
  const { SharedArrayBuffer } = globalThis;
  Object.assign(globalThis, { SharedArrayBuffer: undefined });
  try {
    assertEquals(await startWorkers(1), []);
    const code = await designCodeInParallel({ ...OPTIONS, threads: 3 });
    assertEquals(code.toJSON(), designCode(OPTIONS).toJSON());
  } finally {
    Object.assign(globalThis, { SharedArrayBuffer });
  }
});
