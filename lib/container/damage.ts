/** Injects correctable errors into a `.bursts` file, to test the decoder. */
import { Random } from "../algebra/random.ts";
import { popcount } from "../algebra/bit_vector.ts";
import type { BitGrid } from "../geometry/bit_grid.ts";
import type { Cluster } from "../error_models/cluster.ts";
import { parseCodeSpec } from "../error_models/code_spec.ts";
import { translate } from "../geometry/shape.ts";
import { cellsOf, toLinearIndex } from "../geometry/size.ts";
import { REVERSED_BYTES } from "../kernels/bits.ts";
import { validateOptions } from "../validation/arguments.ts";
import { peek, prependBytes } from "../io/input.ts";
import { DamagedDataError } from "../io/errors.ts";
import { runInMemory } from "./read_buffer.ts";
import { BlockLayout } from "./blocks.ts";
import { findHeader, MAX_HEADER_BYTES } from "./header.ts";
import type { WriteOptions } from "./file_options.ts";
import { countPerChunk, readChunks, transformFile } from "./pipeline.ts";
import { formatTruncation, MAX_LISTED_CELLS } from "./report.ts";

/** Flips the cell `firstIndex + k` of a packed grid for each set bit k of `word`. */
function toggleWord(bytes: Uint8Array, firstIndex: number, word: number): void {
  const bitOffset = firstIndex & 7;
  let offset = firstIndex >> 3;
  bytes[offset] ^= REVERSED_BYTES[word << bitOffset & 255];
  for (let remainingBits = word >>> 8 - bitOffset; remainingBits !== 0; remainingBits >>>= 8) {
    bytes[++offset] ^= REVERSED_BYTES[remainingBits & 255];
  }
}

/** Flips about half the cells of a box at a random position, without listing them. */
function injectBurst({ size, bytes }: BitGrid, { sides }: Cluster, random: Random): number {
  const corner = size.map((side, axis) => random.below(side - sides[axis] + 1));
  const width = sides.at(-1)!;
  let flippedCount = 0;
  for (const row of cellsOf(sides.with(-1, 1))) {
    const firstIndex = toLinearIndex(size, translate(row, corner));
    for (let x = 0; x < width; x += 32) {
      const bits = random.word() >>> Math.max(0, x + 32 - width);
      toggleWord(bytes, firstIndex + x, bits);
      flippedCount += popcount(bits);
    }
  }
  return flippedCount;
}

/** Injects one random correctable error into `page`, and returns its weight. */
function injectError(page: BitGrid, cluster: Cluster, random: Random): number {
  const isLargeBox = cluster.kind.name === "box" && cluster.volume > MAX_LISTED_CELLS;
  if (isLargeBox && cluster.maxWeight === undefined) return injectBurst(page, cluster, random);
  const cells = cluster.sampleError(random);
  page.flipAll(cells);
  return cells.length;
}

/**
 * Copies a `.bursts` file with one random error in each page, of the kind its code corrects. Throws
 * `DamagedDataError` if the file is truncated.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { damageFile, encodeBursts, verifyFile } from "@burstcodes/core/formats";
 *
 * const directory = await Deno.makeTempDir();
 * await Deno.writeFile(`${directory}/clean`, encodeBursts(new Uint8Array(99), { survive: 64 }));
 * const { flippedBits } = await damageFile(`${directory}/clean`, `${directory}/damaged`, { seed: 7 });
 * assertEquals((await verifyFile(`${directory}/damaged`)).correctedBits, flippedBits);
 * await Deno.remove(directory, { recursive: true });
 * ```
 */
export async function damageFile(
  input: string,
  output: string,
  options: WriteOptions & { readonly seed?: number } = {},
): Promise<{ pages: number; flippedBits: number }> {
  validateOptions(options, ["seed", "force", "onProgress"]);
  const { seed = 0 } = options;
  const job = { ...options, task: "damaging", input, output };
  return await transformFile(job, async (fullSource, sink) => {
    const random = new Random(seed);
    const throwDamaged = (reason: string): never => {
      throw new DamagedDataError(`${input} is damaged already: ${reason}; copy it again`);
    };
    const [head] = await peek(fullSource, MAX_HEADER_BYTES);
    const header = runInMemory(head, (buffer) => findHeader(buffer, { name: input }));
    const { code, length, size, end } = header;
    if (end !== size) throwDamaged("its header is displaced");
    const source = prependBytes(head.subarray(size), fullSource);
    const { cluster } = parseCodeSpec(code);
    const layout = new BlockLayout(code);
    const { pages } = layout;
    let storedBytes = Math.min(head.length - size, 0);
    const capacity = countPerChunk(pages.pageBytes) * pages.pageBytes;
    const totals = { pages: 0, flippedBits: 0 };
    await sink.write(head.subarray(0, size));
    for await (const chunk of readChunks(source, capacity)) {
      for (let page = 0; (page + 1) * pages.pageBytes <= chunk.length; page++) {
        totals.pages++;
        totals.flippedBits += injectError(pages.getGrid(chunk, page), cluster, random);
      }
      await sink.write(chunk);
      storedBytes += chunk.length;
    }
    const expectedBytes = length === undefined
      ? Math.max(1, Math.ceil(storedBytes / layout.storedBytes)) * layout.storedBytes
      : layout.getStoredLength(length);
    if (storedBytes < expectedBytes) throwDamaged(formatTruncation(expectedBytes - storedBytes));
    return totals;
  });
}
