/** Builds a `BurstsReport` incrementally. */
import { getBoundingCorners, toCells } from "../codec/linear_indices.ts";
import { boundingBox } from "../geometry/shape.ts";
import type { Size } from "../geometry/size.ts";
import type { Range } from "../algebra/ranges.ts";
import type { BlockLayout } from "./blocks.ts";
import type { Header } from "./header.ts";
import type { PageErrors } from "./pages.ts";
import { type BurstsReport, type Loss, MAX_LISTED_CELLS, MAX_LISTED_PAGES } from "./report.ts";

export class ReportBuilder {
  readonly report: BurstsReport;
  readonly #layout: BlockLayout;
  readonly #size: Size;
  /** The uncorrectable pages. An intact copy of one may still follow. */
  readonly #failedPages: number[] = [];

  constructor(layout: BlockLayout, { code, wasDamaged, firstCopyOffset, size }: Header) {
    this.#layout = layout;
    this.#size = code.size;
    this.report = {
      status: "clean",
      length: 0,
      pages: 0,
      headerMended: wasDamaged,
      correctedPages: 0,
      correctedBits: 0,
      corrections: [],
      uncorrectablePages: [],
      losses: [],
      strayBytes: 0,
      missingBytes: 0,
      ...firstCopyOffset >= size && { headerAt: firstCopyOffset },
    };
  }

  /** Block `index` must have passed its checksum. */
  recordCorrections(index: number, pageErrors: readonly PageErrors[]): void {
    const [report, size] = [this.report, this.#size];
    pageErrors.forEach((errors, i) => {
      if (!errors?.length) return;
      report.correctedBits += errors.length;
      if (report.correctedPages++ >= MAX_LISTED_PAGES) return;
      report.corrections.push({
        page: index * this.#layout.pagesPerBlock + i,
        count: errors.length,
        box: boundingBox(getBoundingCorners(size, errors)),
        cells: errors.length > MAX_LISTED_CELLS ? [] : toCells(size, errors),
      });
    });
  }

  recordFailures(index: number, pageErrors: readonly PageErrors[]): void {
    pageErrors.forEach((errors, i) => {
      if (errors || this.#failedPages.length === MAX_LISTED_PAGES) return;
      this.#failedPages.push(index * this.#layout.pagesPerBlock + i);
    });
  }

  /** Records blocks `[from, to)` as lost. Calls must be in order, after `report.length` is set. */
  recordLoss(reason: Loss["reason"], [from, to]: Range): void {
    if (from >= to) return;
    const { pagesPerBlock, dataBytes } = this.#layout;
    const { losses, pages, length } = this.report;
    const previousLoss = losses.at(-1);
    const isAdjacent = previousLoss?.reason === reason &&
      previousLoss.pages[1] + 1 >= from * pagesPerBlock;
    if (isAdjacent) from = losses.pop()!.pages[0] / pagesPerBlock;
    losses.push({
      reason,
      pages: [from * pagesPerBlock, Math.min(to * pagesPerBlock, pages) - 1],
      bytes: [from * dataBytes, Math.min(to * dataBytes, length) - 1],
    });
  }

  /** `storedBytes` is the file's length after its header. */
  build(storedBytes: number): BurstsReport {
    const { report } = this;
    const { losses, pages, strayBytes, endLost, headerMended, correctedPages } = report;
    const expectedBytes = pages * this.#layout.pages.pageBytes;
    const missingBytes = Math.max(0, expectedBytes - Math.max(storedBytes, 0));
    const isLost = (page: number): boolean =>
      losses.some(({ pages: [first, last] }) => first <= page && page <= last);
    const isDamaged = losses.length > 0 || strayBytes > 0 || missingBytes > 0 || endLost;
    return {
      ...report,
      status: isDamaged ? "damaged" : headerMended || correctedPages > 0 ? "corrected" : "clean",
      corrections: report.corrections.sort((a, b) => a.page - b.page),
      uncorrectablePages: this.#failedPages.filter(isLost).sort((a, b) => a - b),
      missingBytes,
    };
  }
}
