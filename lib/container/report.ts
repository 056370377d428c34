/** The report on a decoded `.bursts` file, and its formatting. */
import { formatCount } from "../display/media_bundle.ts";
import { DamagedDataError } from "../io/errors.ts";

/** A range of a file that is not verified. Pages and bytes count from 0. */
export interface Loss {
  /**
   * `uncorrectable`: no candidate error matches a page. `checksum`: the pages decode, but fail the
   * CRC-32. `missing`: they were not found. `mixed`: each is valid, but they are of different files.
   */
  reason: "uncorrectable" | "checksum" | "missing" | "mixed";
  /** The first and the last page. */
  pages: [number, number];
  /** The first and the last byte, in the original file. */
  bytes: [number, number];
}

/** The correction of one page. Its cells are those of the code's array. */
export interface Correction {
  /** The page index, from 0. */
  page: number;
  /** The number of bits in error. */
  count: number;
  /** Their bounding box. */
  box: { corner: number[]; sides: number[] };
  /** The cells themselves, or an empty list if they are more than 1,024. */
  cells: number[][];
}

/** The report on a decoded `.bursts` file. */
export interface BurstsReport {
  /** Unless it is `damaged`, every byte has passed its checksum. */
  status: "clean" | "corrected" | "damaged";
  /** The size of the original file. */
  length: number;
  /** The number of pages that the file should have. */
  pages: number;
  /** Whether a copy of the header was damaged. */
  headerMended: boolean;
  /** The number of pages whose correction a checksum has confirmed. */
  correctedPages: number;
  /** The number of bits in error in those pages. */
  correctedBits: number;
  /** The first 1,000 of those pages. */
  corrections: Correction[];
  /** The first 1,000 pages on which the decoder failed. */
  uncorrectablePages: number[];
  /** The unverified ranges, in order. */
  losses: Loss[];
  /** The bytes that belong to no page, or to a duplicate or reordered one. */
  strayBytes: number;
  /** The size that the header implies for the `.bursts` file minus its actual size, if positive. */
  missingBytes: number;
  /** The first and last byte of each range of the `.bursts` file that gave an I/O error, if any. */
  unreadable?: [number, number][];
  /** Set if a stream lacks its last page, which records its length. `length` is then an estimate. */
  endLost?: true;
  /** The header's offset, if it is displaced: it may then belong to a nested file. */
  headerAt?: number;
  /**
   * Set if the pages may be those of only one file among others: 4 KiB or more that are not padding
   * lie before or after them, or pages of a second original start at its first byte.
   */
  mayHoldMore?: true;
}

export const MAX_LISTED_PAGES = 1000;
export const MAX_LISTED_CELLS = 1024;
const MAX_FORMATTED_RANGES = 8;

const REASONS: Readonly<Record<Loss["reason"], string>> = {
  uncorrectable: "damage beyond one cluster",
  checksum: "checksum mismatch",
  missing: "missing",
  mixed: "parts of different files",
};

function formatRange(noun: string, [first, last]: readonly number[]): string {
  return first === last ? `${noun} ${first}` : `${noun}s ${first}-${last}`;
}

export function formatTruncation(byteCount: number): string {
  return `it is truncated by ${formatCount(byteCount, "byte")}`;
}

/** Formats the first `MAX_FORMATTED_RANGES` items, and the count of the others. */
function formatList<T>(items: readonly T[], formatItem: (item: T) => string): string {
  const itemTexts = items.slice(0, MAX_FORMATTED_RANGES).map(formatItem);
  const omittedCount = items.length - itemTexts.length;
  if (omittedCount > 0) itemTexts.push(`and ${omittedCount} more`);
  return itemTexts.join(", ");
}

/** A clause such as `its bytes 512-1023, 4096-4607 could not be read`. */
export function formatUnreadable(ranges: readonly (readonly number[])[]): string {
  return `its bytes ${formatList(ranges, (ends) => ends.join("-"))} could not be read`;
}

/** Whether every byte of the original is verified, regardless of other damage. */
export function isFullyVerified({ losses, endLost, headerAt, mayHoldMore }: BurstsReport): boolean {
  return losses.length === 0 && !endLost && headerAt === undefined && !mayHoldMore;
}

/** Describes the damage in one sentence, without a final period. */
export function formatDamage(report: BurstsReport, name: string): string {
  const { losses, strayBytes, missingBytes, endLost, headerAt, mayHoldMore, unreadable } = report;
  const reachesEnd = losses.at(-1)?.reason === "missing" &&
    losses.at(-1)?.pages[1] === report.pages - 1;
  const formatLoss = ({ reason, pages, bytes }: Loss): string =>
    `${formatRange("page", pages)} (${formatRange("byte", bytes)}: ${REASONS[reason]})`;
  const clauses = [
    unreadable && formatUnreadable(unreadable),
    headerAt !== undefined &&
    `its first intact header is at byte ${headerAt}, and may be that of a file stored inside it`,
    endLost && "its end is lost, and with it its length",
    missingBytes > 0 &&
    (reachesEnd
      ? formatTruncation(missingBytes)
      : `it is ${formatCount(missingBytes, "byte")} too short`),
    losses.length > 0 && `could not correct ${formatList(losses, formatLoss)}`,
    strayBytes > 0 &&
    `${formatCount(strayBytes, "byte")} ${strayBytes === 1 ? "is" : "are"} extra or out of place`,
    mayHoldMore && "they may hold other files, or one that this is stored in",
  ];
  return `${name} is damaged: ${clauses.filter(Boolean).join("; ")}`;
}

/**
 * Thrown when a `.bursts` file cannot be restored in full.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { DamagedPagesError, decodeFile, encodeBursts } from "@burstcodes/core/formats";
 *
 * const directory = await Deno.makeTempDir();
 * await Deno.writeFile(`${directory}/truncated`, encodeBursts(new Uint8Array(9000)).subarray(0, 20_000));
 * const error = await decodeFile(`${directory}/truncated`, `${directory}/restored`).catch((error) => error);
 * assertEquals(error instanceof DamagedPagesError && error.report.losses[0].reason, "missing");
 * await Deno.remove(directory, { recursive: true });
 * ```
 */
export class DamagedPagesError extends DamagedDataError {
  /** Always `"DamagedPagesError"`. */
  override readonly name: string = "DamagedPagesError";
  /** Which pages are lost, and why. */
  readonly report: BurstsReport;

  /** `name` identifies the file in the message. */
  constructor(report: BurstsReport, name: string) {
    super(formatDamage(report, name));
    this.report = report;
  }
}
