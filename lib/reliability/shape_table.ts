/** Reads a table of shapes with counts. */
import { Random } from "../algebra/random.ts";
import { isCellText, parseCellText } from "../error_models/cluster_text.ts";
import { cellsOf, parseSides } from "../geometry/size.ts";
import { InputError } from "../io/errors.ts";
import { computeBounds, isMemoryCell, MAX_FLIPPED_CELLS, type UpsetEvent } from "./events.ts";
import { isNumeric, parseInteger, throwFieldError } from "./integers.ts";
import type { Table } from "./table.ts";

/** The rows on which shapes start: a multiple of every height up to 16, and of 1,024. */
const PLACEMENT_ROW_COUNT = 720_720 * 64;
const MAX_SHAPE_CELLS = 2 ** 16;

/** `0x10` is a hexadecimal number, and not a box. */
function parseBox(field: string): number[] | undefined {
  const sides = parseSides(field.replace(/^box:/i, ""));
  return sides?.length === 2 && !sides.includes(0) ? sides : undefined;
}

export function isShape(field: string): boolean {
  return parseBox(field) !== undefined || /^(\[\s*\[.*\]|[./]*[x#][x#./]*)$/i.test(field);
}

export function isShapeRow(fields: readonly string[]): boolean {
  return fields.some(isShape) && fields.some((field) => /^\p{Nd}/u.test(field) && isNumeric(field));
}

function parseShape(field: string): UpsetEvent {
  const sides = parseBox(field);
  if (sides && sides[0] * sides[1] <= MAX_SHAPE_CELLS) return [...cellsOf(sides)];
  let cells: unknown;
  try {
    if (!sides && isCellText(field)) cells = parseCellText(field, 2, "shape");
  } catch (cause) {
    throw new InputError((cause as Error).message, { cause });
  }
  if (Array.isArray(cells) && cells.length > 0 && cells.every(isMemoryCell)) {
    return [...new Map(cells.map((cell) => [String(cell), cell])).values()];
  }
  const constraint = `ROWSxCOLUMNS with at most ${MAX_SHAPE_CELLS} cells, a drawing such as ` +
    "xx/.x, or a list of cells such as [[0,0],[0,1]]";
  throwFieldError("shape", { constraint, value: field });
}

function findCountColumn({ header, sampleRow }: Table, shapeColumn: number): number {
  const candidates = [...sampleRow.keys()].filter((i) =>
    i !== shapeColumn && isNumeric(sampleRow[i])
  );
  const named = [...header.keys()].filter((i) => /^(count|events?|event.?count)$/i.test(header[i]));
  const columns = named.length > 0 ? named : candidates;
  if (columns.length === 1) return columns[0];
  const hint = 'name its column "count" in a header';
  throwFieldError("a shape's count", { constraint: "in one column", value: sampleRow, hint });
}

/** Returns `count` events for each shape, at seeded positions that are uniform within a row. */
export function readShapeTable(table: Table, rowBits: number): number[][][] {
  const shapeColumn = table.sampleRow.findIndex(isShape);
  const counts = new Map<string, number>();
  let countColumn: number | undefined;
  let cellCount = 0;
  const format = { radix: 10, decimalMark: table.decimalMark };
  table.visitRows((fields) => {
    if (/^(total|sum):?$/i.test(fields[shapeColumn])) return;
    countColumn ??= findCountColumn(table, shapeColumn);
    const maxFieldCount = Math.max(table.header.length, table.sampleRow.length);
    if (fields.length > maxFieldCount) {
      throwFieldError("a row", { constraint: `at most ${maxFieldCount} fields`, value: fields });
    }
    const shape = parseShape(fields[shapeColumn] ?? "");
    const count = Number(parseInteger("count", fields[countColumn] ?? "", format));
    const [top] = computeBounds(shape, 0), [left, right] = computeBounds(shape, 1);
    if (right - left >= rowBits) {
      const constraint = `at most rowBits = ${rowBits}`;
      throwFieldError("the shape's width", { constraint, value: right - left + 1 });
    }
    cellCount += count * shape.length;
    if (cellCount > MAX_FLIPPED_CELLS) {
      const constraint = `at most ${MAX_FLIPPED_CELLS}`;
      throwFieldError("the number of flipped cells", { constraint, value: cellCount });
    }
    const cells = shape.map(([row, column]) => [row - top, column - left]);
    const key = JSON.stringify(cells.sort((a, b) => a[0] - b[0] || a[1] - b[1]));
    counts.set(key, (counts.get(key) ?? 0) + count);
  });
  const random = new Random(0);
  // Sorting makes the positions independent of the order of the rows.
  return [...counts.keys()].sort().flatMap((key) => {
    const cells: number[][] = JSON.parse(key);
    const positionCount = rowBits - computeBounds(cells, 1)[1];
    return Array.from({ length: counts.get(key)! }, () => {
      const top = random.below(PLACEMENT_ROW_COUNT), left = random.below(positionCount);
      return cells.map(([row, column]) => [top + row, left + column]);
    });
  });
}
