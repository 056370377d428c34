/** Native baselines: Intel's ISA-L, if installed, and zlib's CRC-32. */
import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import type { PageTasks } from "./peers.ts";

/** The number of RAID-6 data stripes per page. RAID-6 adds two parity stripes. */
const STRIPE_COUNT = 32;
/** ISA-L requires 32-byte alignment, and is fastest with cache-line alignment. */
const ALIGNMENT = 64;
const LIBRARIES = ["libisal.so.2", "libisal.2.dylib"];
const SYMBOLS = {
  pq_gen: { parameters: ["i32", "i32", "buffer"], result: "i32" },
  crc32_gzip_refl: { parameters: ["u32", "buffer", "u64"], result: "u32" },
} as const;

/** Opens the first of `fileNames` that is installed. */
export function openLibrary<const S extends Deno.ForeignLibraryInterface>(
  name: string,
  fileNames: readonly string[],
  symbols: S,
): Deno.DynamicLibrary<S> | undefined {
  for (const fileName of fileNames) {
    try {
      return Deno.dlopen(fileName, symbols);
    } catch {
      continue;
    }
  }
  console.error(`${name} is not installed, so its rows are omitted.`);
  return undefined;
}

function createIsalTasks(page: Uint8Array): Record<string, Partial<PageTasks>> {
  const symbols = openLibrary("ISA-L", LIBRARIES, SYMBOLS)?.symbols;
  if (!symbols) return {};
  const stripeBytes = page.length / STRIPE_COUNT;
  const memory = Buffer.alloc(page.length + 2 * stripeBytes + ALIGNMENT);
  const address = Deno.UnsafePointer.value(Deno.UnsafePointer.of(memory));
  const start = Number(-address & BigInt(ALIGNMENT - 1));
  memory.set(page, start);
  const pointers = BigUint64Array.from(
    { length: STRIPE_COUNT + 2 },
    (_, i) => address + BigInt(start + i * stripeBytes),
  );
  const computeParity = (): void => {
    if (symbols.pq_gen(STRIPE_COUNT + 2, stripeBytes, pointers) !== 0) {
      throw new Error("pq_gen failed");
    }
  };
  computeParity();
  const parity = memory.subarray(start + page.length, start + page.length + 2 * stripeBytes);
  const stored = Buffer.from(parity);
  const length = BigInt(page.length);
  const computeCrc = (): number => symbols.crc32_gzip_refl(0, page, length);
  if (computeCrc() !== crc32(page)) throw new Error("ISA-L and zlib disagree on a CRC-32");
  return {
    "ISA-L RAID-6": {
      encode: computeParity,
      // ISA-L's own pq_check has no version for vectors wider than SSE's.
      clean(): void {
        computeParity();
        if (!parity.equals(stored)) throw new Error("ISA-L reported a clean page as damaged");
      },
    },
    "ISA-L CRC-32": { clean: computeCrc },
  };
}

export function createNativeTasks(page: Uint8Array): Record<string, Partial<PageTasks>> {
  return { ...createIsalTasks(page), "node:zlib CRC-32": { clean: () => crc32(page) } };
}
