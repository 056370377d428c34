/** The scratch memory of `repair`, excluding the page. */
import { loadSimdKernels, withKernels } from "../../lib/kernels/kernels.ts";
import { designCode, randomError } from "../../lib/mod.ts";

/** Returns the size of a new kernel heap after 100 repairs of `box:4x4` errors. */
export function measureScratchBytes(size: readonly number[]): number {
  const code = designCode({ size, cluster: "box:4x4" });
  const grid = code.encode(new Uint8Array(0));
  const kernels = loadSimdKernels()!;
  withKernels(kernels, () => {
    for (let seed = 0; seed < 100; seed++) code.repair(grid.flipAll(randomError(code, seed)));
  });
  return kernels.reserve(0).bytes.length;
}
