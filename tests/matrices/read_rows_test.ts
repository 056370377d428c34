import { assert, assertEquals, assertThrows } from "@std/assert";
import { InputError, readMatrix } from "../../lib/formats.ts";
import { Random } from "../../lib/mod.ts";

type Rows = number[][];

function parseRows(text: string): Rows {
  const matrix = readMatrix(new TextEncoder().encode(text));
  return createRows(matrix.size[0], matrix.size[1], (i, j) => matrix.get([i, j]));
}

function createRows(
  rowCount: number,
  columnCount: number,
  getEntry: (i: number, j: number) => number,
) {
  return Array.from(
    { length: rowCount },
    (_, i) => Array.from({ length: columnCount }, (_, j) => getEntry(i, j)),
  );
}

function formatBlocks(rows: Rows, width: number, dialect: "R" | "MATLAB" | "Octave"): string {
  let text = dialect === "R" ? "" : "H =\n\n";
  for (let start = 0; start < rows[0].length; start += width) {
    const block = rows.map((row) => row.slice(start, start + width));
    const [first, last] = [start + 1, start + block[0].length];
    if (dialect === "R") {
      text += `     ${block[0].map((_, j) => `[,${first + j}]`).join(" ")}\n`;
      text += block.map((row, i) => `[${i + 1},]`.padStart(5) + `   ${row.join("    ")}\n`).join(
        "",
      );
      continue;
    }
    const conjunction = dialect === "Octave" && last === first + 1 ? "and" : "through";
    const title = first === last ? `Column ${first}` : `Columns ${first} ${conjunction} ${last}`;
    text += ` ${title}${dialect === "Octave" ? ":" : ""}\n\n`;
    text += `${block.map((row) => `   ${row.join("   ")}\n`).join("")}\n`;
  }
  return text;
}

const HAMMING = createRows(4, 15, (i, j) => (j + 1) >> i & 1);

Deno.test("readMatrix joins the column blocks of R, MATLAB and Octave", () => {
  for (const dialect of ["R", "MATLAB", "Octave"] as const) {
    for (const width of [14, 13, 8, 5]) {
      assertEquals(parseRows(formatBlocks(HAMMING, width, dialect)), HAMMING);
    }
  }
});

Deno.test("readMatrix rejects two matrices in one file", () => {
  const texts = [
    "G =\n1 0 1 1\n0 1 0 1\n\nH =\n1 0 1 0\n1 1 0 1\n",
    "1011\n0101\n\n1010\n1101\n",
    "# G\n1011\n0101\n# H\n1010\n1101\n",
    "G\n1 1 1\nH\n1 1 0\n1 0 1\n",
    "[1 0 1]\n[0 1 1]\n\n[1 1 1]\n[1 1 0]\n",
    "[[1,0,1],[0,1,1]]\n[[1,1,1],[1,1,0]]",
    "[1 0 1; 0 1 1]\n[1 1 1; 1 1 0]",
    "[1 0 1\n 0 1 1]\n[1 1 1\n 1 1 0]",
    formatBlocks(HAMMING, 15, "R").repeat(2),
    "   V1 V2 V3\nr1 1 0 1\nr2 0 1 1\n   V4\nr1 1\nr2 0",
    `G =\n1 0 1\n0 1 1\n${formatBlocks(HAMMING, 8, "MATLAB")}`,
  ];
  for (const text of texts) assertThrows(() => parseRows(text), InputError, "two matrices");
  assertThrows(() => parseRows(texts[0]), InputError, "line 6");
});

Deno.test("readMatrix removes the index of a two-row table, or names the ambiguity", () => {
  const expected = [[1, 1, 0], [1, 0, 1]];
  for (const header of [",0,1,2", ",a,b,c", '"","V1","V2","V3"', "  0  1  2"]) {
    assertEquals(parseRows(`${header}\n0,1,1,0\n1,1,0,1\n`), expected);
  }
  for (const header of ["id,a,b,c", "a,b,c", "#,a,b,c", ",,1,2"]) {
    assertThrows(() => parseRows(`${header}\n0,1,1,0\n1,1,0,1\n`), InputError, "ambiguous");
  }
  assertEquals(parseRows("0,1,2\n0,1,1\n1,0,1\n"), [[0, 1, 1], [1, 0, 1]]);
});

Deno.test("readMatrix removes row labels that end in a number", () => {
  assertEquals(parseRows(HAMMING.map((row, i) => `Row ${i + 1},${row}\n`).join("")), HAMMING);
  assertThrows(() => parseRows("Bank 1,1,0,1\nChip 1,0,1,1"), InputError, "ambiguous");
});

Deno.test("readMatrix distinguishes numbered bit strings from an alist", () => {
  assertEquals(parseRows("1 110\n2 011\n3 101"), [[1, 1, 0], [0, 1, 1], [1, 0, 1]]);
});

Deno.test("readMatrix reads a C array, and checks its declared size", () => {
  const rows = createRows(10, 15, (i, j) => Number(j === i || j === 10 + i % 5));
  const initializer = `= {\n${rows.map((row) => `  {${row.join(", ")}},\n`).join("")}};\n`;
  assertEquals(parseRows(`const int H[10][15] ${initializer}`), rows);
  assertThrows(() => parseRows(`int H[11][15] ${initializer}`), InputError, "declares 11 by 15");
});

Deno.test("readMatrix rejects a display that omits entries or that pandas wrapped", () => {
  const texts = [
    "[[1 0 1 ... 0 1 1]\n [0 1 1 ... 1 0 1]]",
    "[[1 0 1]\n ...\n [0 1 1]]",
    "[[1 0 ...\n  1 1]\n [0 1 ...\n  0 1]]",
    "   0  1  ...  28  29\n0  1  0  ...   1   1\n1  0  1  ...   1   0\n\n[2 rows x 30 columns]",
    "   a  b  c  \\\n0  1  0  1\n1  0  1  1\n\n   d  e  f\n0  1  1  1\n1  0  0  1",
    '     [,1] [,2]\n[1,] 1 0\n[2,] 0 1\n [ reached getOption("max.print") -- omitted 2 rows ]',
  ];
  for (const text of texts) assertThrows(() => parseRows(text), InputError, "not its display");
});

Deno.test("readMatrix rejects an empty first or last field and a number made of bits", () => {
  assertThrows(() => parseRows("1,1,\n,1,1"), InputError, "empty field on line 2");
  assertThrows(() => parseRows("a,b,c\n1,1,\n0,1,"), InputError, "empty field on line 2");
  assertThrows(() => parseRows("1,10,1\n0,11,1"), InputError, 'entry "10" on line 1');
});

/** Labels by index. A header gets its corner field separately. */
const LABELS: Record<string, ((index: number) => string) | undefined> = {
  none: undefined,
  fromZero: (index) => `${index}`,
  fromOne: (index) => `${index + 1}`,
  name: (index) => `s${index}`,
  nameFromZero: (index) => `Bit ${index}`,
  nameFromOne: (index) => `Bit ${index + 1}`,
};

function generateFile(random: Random) {
  const sampleItem = <T>(items: readonly T[]): T => items[random.below(items.length)];
  const rows = createRows(
    sampleItem([1, 2, 2, 3, 4, 12]),
    sampleItem([1, 2, 3, 3, 4, 7, 13]),
    () => random.below(2),
  );
  const form = sampleItem(["table", "table", "table", "table", "brackets", "blocks"]);
  const separator = sampleItem([",", ", ", ";", "\t", " ", "   ", " | "]);
  const [rowLabels, columnLabels] = [0, 1].map(() =>
    form === "table" ? sampleItem(["none", ...Object.keys(LABELS)]) : "none"
  );
  const formatBit = sampleItem([
    String,
    String,
    (bit: number) => `${bit}.0`,
    (bit: number) => `"${bit}"`,
  ]);
  const joinRow = (row: number[]) => row.map((bit) => formatBit(bit)).join(separator);
  let lines = rows.map((row, i) => (LABELS[rowLabels]?.(i).concat(separator) ?? "") + joinRow(row));
  if (form === "blocks") {
    lines = formatBlocks(
      rows,
      sampleItem([2, 3, 9]),
      sampleItem(["R", "MATLAB", "Octave"] as const),
    ).split(
      "\n",
    );
  } else if (form === "brackets") {
    lines = sampleItem([
      JSON.stringify(rows, null, sampleItem([0, 2])),
      rows.map((row) => `[${row.join(" ")}]`).join("\n"),
      `H = [${
        rows.map((row) => row.join(sampleItem([" ", ","]))).join(sampleItem(["; ", ";\n", "\n"]))
      }];`,
      `array([${
        rows.map((row) => `[${row.slice(0, 5).join(", ")},\n ${row.slice(5).join(", ")}]`).join(
          ",\n",
        )
      }])`,
    ]).split("\n");
  }
  const cornerFields = rowLabels === "none" ? [] : sampleItem([[], [""], ["id"]]);
  const formatColumn = LABELS[columnLabels];
  if (formatColumn) {
    lines.unshift([...cornerFields, ...rows[0].map((_, j) => formatColumn(j))].join(separator));
  }
  const blankRows = sampleItem(["none", "none", "outside", "everywhere", "once"]);
  const blankRow = form === "table" ? sampleItem(["", separator.repeat(3)]) : "";
  if (blankRows === "outside") lines = [blankRow, ...lines, blankRow, blankRow];
  if (blankRows === "everywhere") lines = lines.flatMap((line) => [line, blankRow]);
  if (blankRows === "once") lines.splice(random.below(lines.length), 0, blankRow);
  const title = sampleItem([
    [],
    [],
    ["Parity check matrix"],
    ["Table 1"],
    ["Hamming (7,4) code, 2019", ""],
  ]);
  const text = [...title, ...lines].join(sampleItem(["\n", "\r\n", "\r"])) + sampleItem(["", "\n"]);

  // Labels that are all bits, with nothing that marks them, give the file of another matrix.
  const isBitRowLabels = rowLabels === "fromZero" && rows.length <= 2 ||
    rowLabels === "fromOne" && rows.length === 1;
  const isBitHeader = columnLabels === "fromZero" && rows[0].length <= 2 ||
    columnLabels === "fromOne" && rows[0].length === 1;
  const isOtherMatrix = isBitRowLabels && rows.length === 2 && columnLabels === "none" ||
    isBitHeader && (rowLabels === "none" || cornerFields[0] === "id" && rowLabels === "name");
  const isUnambiguous = rows.length >= 3 && rows[0].length >= 3 && blankRows !== "once";
  return { rows, text, isOtherMatrix, isUnambiguous };
}

Deno.test("readMatrix reads a reformatted matrix exactly or rejects it, and reads unambiguous forms", () => {
  const random = new Random(1);
  const failures: string[] = [];
  let readCount = 0;
  for (let trial = 0; trial < 10_000; trial++) {
    const { rows, text, isOtherMatrix, isUnambiguous } = generateFile(random);
    if (isOtherMatrix) continue;
    try {
      if (JSON.stringify(parseRows(text)) === JSON.stringify(rows)) readCount++;
      else failures.push(`misread: ${JSON.stringify(text)}`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (isUnambiguous) failures.push(`${error.message}: ${JSON.stringify(text)}`);
    }
  }
  assert(
    failures.length === 0,
    `${failures.length} failures:\n${
      failures.sort((a, b) => a.length - b.length).slice(0, 30).join("\n")
    }`,
  );
  assert(readCount > 4000, `readCount must exceed 4000 (got ${readCount})`);
});
