import type { Heap, Kernels } from "./interface.ts";
import { createScalarKernels } from "./scalar.ts";
import { SIMD_BYTES } from "./simd_bytes.ts";

/** Rounds `address` up to a multiple of the maximum lane width. */
export function alignAddress(address: number): number {
  return Math.ceil(address / 128) * 128;
}

/** The WebAssembly kernels, or `undefined` where the runtime lacks SIMD or forbids compiling. */
export function loadSimdKernels(): Kernels | undefined {
  let exports: WebAssembly.Exports;
  try {
    const binary = Uint8Array.fromBase64(SIMD_BYTES);
    exports = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports;
  } catch {
    return undefined;
  }
  const memory = exports.memory as WebAssembly.Memory;
  const createViews = (): Heap => ({
    bytes: new Uint8Array(memory.buffer),
    words: new Int32Array(memory.buffer),
  });
  let heap = createViews();
  const reserve = (byteLength: number): Heap => {
    if (byteLength > heap.bytes.length) {
      memory.grow(Math.ceil((byteLength - heap.bytes.length) / 65536));
      heap = createViews();
    }
    return heap;
  };
  return { ...(exports as unknown as Kernels), reserve };
}

let activeKernels: Kernels | undefined;

/** Returns the WebAssembly SIMD kernels if they are supported, and otherwise the scalar fallback. */
export function getKernels(): Kernels {
  return activeKernels ??= loadSimdKernels() ?? createScalarKernels();
}

/** Runs `callback` with `kernels` active, for tests and benchmarks. */
export function withKernels<T>(kernels: Kernels, callback: () => T): T {
  const previous = activeKernels;
  activeKernels = kernels;
  try {
    return callback();
  } finally {
    activeKernels = previous;
  }
}
