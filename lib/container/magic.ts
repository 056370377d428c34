/** Constants of the `.bursts` format, which can be loaded without its codec. */
import type { Code } from "../design/code.ts";

/**
 * The sizes of a header copy. A reader tries each, so it need not trust a field to find the
 * copies. The minimum is a disk block, the unit in which a disk loses data.
 */
export const SLOT_SIZES: readonly number[] = Array.from({ length: 9 }, (_, i) => 4096 << i);

export const MAGIC: readonly number[] = [0x89, ...new TextEncoder().encode("BURSTS\n")];

export function hasMagic(bytes: Uint8Array, offset = 0): boolean {
  return MAGIC.every((byte, i) => bytes[offset + i] === byte);
}

/** The offset of the next magic at or after `from`, or else `bytes.length`. */
export function findNextMagic(bytes: Uint8Array, from = 0): number {
  for (let offset = from; (offset = bytes.indexOf(MAGIC[0], offset)) >= 0; offset++) {
    if (hasMagic(bytes, offset)) return offset;
  }
  return bytes.length;
}

/** The page length of the default code, in maximum burst lengths. */
export const BURSTS_PER_PAGE = 32;

/** The burst length that a one-dimensional code corrects, or 0 for any other code. */
export function getMaxBurstBytes({ cluster, maxWeight }: Code): number {
  const match = typeof cluster === "string" && maxWeight === undefined &&
    /^box:(\d+)$/.exec(cluster);
  return match ? Math.floor(Number(match[1]) / 8) : 0;
}
