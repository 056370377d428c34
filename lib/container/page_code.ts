/** The code for a file's pages: user-defined, or one that corrects a burst of a given length. */
import type { Code } from "../design/code.ts";
import { loadCode } from "../design/description.ts";
import { validateCode } from "../codec/codec.ts";
import { throwRangeError } from "../validation/arguments.ts";
import { BLOCK_HEADER_BYTES, MIN_PAYLOAD_BYTES } from "./blocks.ts";
import { BURSTS_PER_PAGE } from "./magic.ts";

/** The protection of the pages of a `.bursts` file. At most one option may be set. */
export interface PageOptions {
  /**
   * The longest burst that each page corrects, in bytes, as a number or as text such as `"64KiB"`.
   * A page is 32 times as long. The default is 4 KiB, and the maximum 512 KiB.
   */
  readonly survive?: number | string;
  /** A user-defined code for each page. */
  readonly code?: Code;
}

const DEFAULT_BURST_BYTES = 4096;
const MAX_BURST_BYTES = 2 ** 19;
/**
 * A page interleaves codewords of one inner code, which corrects a burst of 64 bits in 2,048. Its
 * generator has only five terms, which makes it fast. Like any code, it is proved when loaded.
 */
const INNER_GENERATOR = "0x10000000000000000104000000000000801";
const INNER_CODE = { generator: INNER_GENERATOR, checkBits: 136, burst: 64 };

/** The last code loaded. Its proof takes longer than the decoding of a small file. */
let cacheEntry: { description: string; code: Code } | undefined;

/** `loadCode` for a JSON description, cached for a series of similar files. */
export function loadPageCode(description: string): Code {
  if (cacheEntry?.description !== description) {
    cacheEntry = { description, code: loadCode(JSON.parse(description)) };
  }
  return cacheEntry.code;
}

/** Reads `4096`, `4k` or `0.5 MiB`. A kilobyte counts as 1,024 bytes, the safer of its meanings. */
function parseBytes(text: string): number {
  const pattern = /^(\d+(?:\.\d+)?|[1-9]\d{0,2}(?:[,_]\d{3})+)\s*(?:([km])i?)?(?:b|bytes?)?$/i;
  const [, digits, unit = ""] = pattern.exec(text.trim()) ?? [];
  // 4.096 bytes may mean 4,096.
  if (!digits || (!unit && digits.includes("."))) return NaN;
  return Math.ceil(Number(digits.replace(/[,_]/g, "")) * 1024 ** " km".indexOf(unit.toLowerCase()));
}

/** Validates the options, and returns `code` if it is given, or else the burst length in bytes. */
export function readPageOptions({ survive, code }: PageOptions): Code | number {
  if (code !== undefined) {
    validateCode(code);
    if (survive === undefined) return code;
    throw new TypeError("a code determines the burst length; give either code or survive");
  }
  const byteCount = typeof survive === "string"
    ? parseBytes(survive)
    : survive ?? DEFAULT_BURST_BYTES;
  if (Number.isInteger(byteCount) && byteCount >= 1 && byteCount <= MAX_BURST_BYTES) {
    return byteCount;
  }
  throwRangeError("survive", "from 1 byte to 512KiB, as in 512 or 64KiB", survive);
}

/**
 * The code that corrects a burst of `burstBytes`, rounded up to a multiple of 8. For a small
 * `length`, pages are shortened by multiples of the burst, to spread the data with little padding.
 */
export function getBurstCode(burstBytes: number, length: number | undefined): Code {
  const { generator, checkBits, burst } = INNER_CODE;
  const depth = Math.ceil(8 * burstBytes / burst);
  const payloadBytes = depth * (BURSTS_PER_PAGE * burst - checkBits) / 8;
  let burstCount = BURSTS_PER_PAGE;
  // Smaller pages share a block, and a file's last block takes only those that it needs.
  if (length !== undefined && payloadBytes >= MIN_PAYLOAD_BYTES) {
    const pageCount = Math.ceil(length / (payloadBytes - BLOCK_HEADER_BYTES)) || 1;
    const pageBytes = BLOCK_HEADER_BYTES + Math.ceil(length / pageCount);
    burstCount = Math.ceil((8 * pageBytes / depth + checkBits) / burst);
  }
  return loadPageCode(JSON.stringify({
    format: "burstcodes",
    version: 1,
    construction: "woven",
    size: [burstCount * burst * depth],
    cluster: `box:${burst * depth}`,
    parameters: { classes: [depth], generator },
  }));
}
