/** Maps payload bytes to and from the pages of a code. */
import { product, range } from "../algebra/integers.ts";
import type { Code } from "../design/code.ts";
import type { DataSegment } from "../codec/data_cells.ts";
import { correctInPlace, getDataSegments } from "../codec/index_decoder.ts";
import type { CellSet } from "../codec/linear_indices.ts";
import { BitGrid } from "../geometry/bit_grid.ts";
import { listSetBits, readBit, toggleBit } from "../kernels/bits.ts";
import type { Range } from "../algebra/ranges.ts";
import { InputError } from "../io/errors.ts";
import { PageListDecoder } from "./list_decoder.ts";

/** The linear indices of a page's bits in error, or `undefined` if it is uncorrectable. */
export type PageErrors = CellSet | undefined;

export class PageCodec {
  readonly pageBytes: number;
  /** The payload bits per page: its complete data bytes, or else 4, 2 or 1. */
  readonly payloadBits: number;
  /** Maps those bits to cells. */
  readonly segments: readonly DataSegment[];
  readonly #code: Code;
  /** If `payloadBits < 8`: every possible page, and the cells of its payload bits. */
  readonly #codewords: Uint8Array[] = [];
  readonly #dataCells: number[] = [];
  /** Pages are corrected in this copy: an attempt at an incorrect offset must not alter the file. */
  #scratch?: BitGrid;
  #listDecoder?: PageListDecoder;

  constructor(code: Code) {
    if (code.dataBits === 0) {
      throw new InputError(`the ${code} has no data bits; design a larger array`);
    }
    this.#code = code;
    this.pageBytes = Math.ceil(product(code.size) / 8);
    this.payloadBits = 8 * code.dataBytes || 1 << (31 - Math.clz32(code.dataBits));
    const bitCount = this.payloadBits;
    this.segments = getDataSegments(code).filter(({ bit }) => bit < bitCount)
      .map((segment) => ({ ...segment, count: Math.min(segment.count, bitCount - segment.bit) }));
    if (bitCount >= 8) return;
    this.#dataCells = this.segments.flatMap(({ cell, count }) => range(count).map((i) => cell + i));
    for (let value = 0; value < 1 << bitCount; value++) {
      const dataBits = range(bitCount).map((i) => (value >> (bitCount - 1 - i)) & 1);
      this.#codewords.push(code.encodeBits(dataBits).bytes);
    }
  }

  countPages(byteCount: number): number {
    return Math.ceil(8 * byteCount / this.payloadBits);
  }

  getGrid(stored: Uint8Array, page: number): BitGrid {
    const start = page * this.pageBytes;
    return new BitGrid(this.#code.size, stored.subarray(start, start + this.pageBytes));
  }

  /** Encodes `payload` into pages at the start of `stored`, and returns their byte count. */
  encode(payload: Uint8Array, stored: Uint8Array): number {
    const payloadBits = this.payloadBits;
    const pageCount = this.countPages(payload.length);
    for (let page = 0; page < pageCount; page++) {
      if (payloadBits >= 8) {
        this.#code.encode(this.#getPagePayload(payload, page), this.getGrid(stored, page));
      } else {
        const value = payload[(page * payloadBits) >> 3] >>
          (8 - payloadBits - (page * payloadBits) % 8);
        stored.set(this.#codewords[value & ((1 << payloadBits) - 1)], page * this.pageBytes);
      }
    }
    return pageCount * this.pageBytes;
  }

  /** Corrects the complete pages of `stored` where possible, and extracts them into `payload`. */
  decode(stored: Uint8Array, payload: Uint8Array): PageErrors[] {
    const payloadBits = this.payloadBits;
    if (payloadBits < 8) payload.fill(0);
    const pageErrors: PageErrors[] = [];
    const grid = this.#scratch ??= new BitGrid(this.#code.size);
    for (let page = 0; (page + 1) * this.pageBytes <= stored.length; page++) {
      grid.bytes.set(stored.subarray(page * this.pageBytes, (page + 1) * this.pageBytes));
      pageErrors.push(correctInPlace(this.#code, grid));
      if (payloadBits >= 8) this.#code.extract(grid, this.#getPagePayload(payload, page));
      this.#dataCells.forEach((cell, i) => {
        if (readBit(grid.bytes, cell)) toggleBit(payload, page * payloadBits + i);
      });
    }
    return pageErrors;
  }

  /** Errors beyond the guarantee that make `page` a codeword, the most probable first. */
  listCandidates(page: Uint8Array, erased: readonly Range[]): Iterator<Iterable<number>, void> {
    this.#listDecoder ??= new PageListDecoder(this.#code);
    return this.#listDecoder.listCandidates(this.getGrid(page, 0), erased);
  }

  /** The cells in which each page of `stored` differs from the encoding of `payload`. */
  findDifferences(stored: Uint8Array, payload: Uint8Array): Int32Array[] {
    const difference = new Uint8Array(this.countPages(payload.length) * this.pageBytes);
    this.encode(payload, difference);
    for (let i = 0; i < stored.length; i++) difference[i] ^= stored[i];
    return range(stored.length / this.pageBytes).map((page) =>
      new Int32Array(listSetBits(this.getGrid(difference, page).bytes, product(this.#code.size)))
    );
  }

  /** Extracts a truncated page, which cannot be corrected reliably. Returns the byte count. */
  salvage(truncatedPage: Uint8Array, payload: Uint8Array): number {
    if (truncatedPage.length === 0 || this.payloadBits < 8) return 0;
    const cellCount = 8 * truncatedPage.length;
    const lastSegment = this.segments.findLast(({ cell }) => cell < cellCount);
    const bitCount = lastSegment
      ? lastSegment.bit + Math.min(lastSegment.count, cellCount - lastSegment.cell)
      : 0;
    const grid = new BitGrid(this.#code.size);
    grid.bytes.set(truncatedPage);
    return this.#code.extract(grid, payload.subarray(0, bitCount >> 3)).length;
  }

  #getPagePayload(payload: Uint8Array, page: number): Uint8Array {
    return payload.subarray(page * this.#code.dataBytes, (page + 1) * this.#code.dataBytes);
  }
}
