/** Numbers and tables as the commands print them. */
import type { Rate } from "../../lib/analysis/simulate.ts";
import { escapeControls } from "./terminal.ts";

/** Formats an integer with thousands separators. */
export function formatInteger(value: number | bigint): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** A count with its noun: `1 page`, `1,024 pages`. */
export function formatQuantity(count: number, noun: string): string {
  return `${formatInteger(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Rows as lines with aligned columns. The columns listed in `right` are aligned to the right. */
export function formatTable(
  rows: readonly (readonly string[])[],
  { right = [], indent = "" }: { right?: readonly number[]; indent?: string } = {},
): string[] {
  const cells = rows.map((row) => row.map(escapeControls));
  const getWidth = (column: number): number =>
    cells.reduce((max, row) => Math.max(max, row[column]?.length ?? 0), 0);
  const padCell = (cell: string, column: number): string =>
    right.includes(column) ? cell.padStart(getWidth(column)) : cell.padEnd(getWidth(column));
  return cells.map((row) => (indent + row.map(padCell).join("  ")).trimEnd());
}

/** Formats `byteCount` in the largest binary unit that divides it: `128 KiB`, `1,000 bytes`. */
export function formatBytes(byteCount: number): string {
  if (byteCount === 0 || byteCount % 1024 > 0) return formatQuantity(byteCount, "byte");
  return byteCount % 2 ** 20 > 0
    ? `${formatInteger(byteCount / 1024)} KiB`
    : `${formatInteger(byteCount / 2 ** 20)} MiB`;
}

/** A table of outcomes among `total` trials, each of which is one of `unit`. */
export function formatRates(
  rates: Readonly<Record<string, Rate>>,
  { unit, total }: { unit: string; total: number },
): string[] {
  // Enough digits that neither a rare event nor its complement rounds away.
  const digitCount = Math.max(1, Math.ceil(Math.log10(total)) - 1);
  const rows = Object.entries(rates).map(([outcome, { count, rate, low, high }]) => {
    const [share, from, to] = [rate, low, high].map((x) => `${(100 * x).toFixed(digitCount)}%`);
    return [outcome, formatInteger(count), share, `${from} to ${to}`];
  });
  return formatTable([["", unit, "rate", "95% interval"], ...rows], {
    right: [1, 2],
    indent: "  ",
  });
}
