/** Designs codes, then damages and repairs a page of bits and a picture, in the terminal. */
import { fileURLToPath } from "node:url";
import { readText } from "../lib/io/files.ts";
import { parseDrawing } from "../lib/formats.ts";
import { cellsOf } from "../lib/geometry/size.ts";
import { BitGrid, designCode } from "../lib/mod.ts";
import { describeErrors } from "./cli/image_input.ts";
import { summarizeCode } from "./cli/code_summary.ts";
import { formatQuantity, formatTable } from "./cli/format.ts";
import { damageAndRepair } from "./picture/repair_example.ts";
import { drawInTerminal, PANEL_COLUMNS } from "./picture/terminal.ts";

const SIZE = [64, 64];
const CLUSTER = "box:4x4";
const BURST = [...cellsOf([4, 4])].map(([row, column]) => [row + 6, column + 7]);
const CORNER = { rows: 18, columns: 26 };
const PICTURE = { size: [300, 420], burstSide: 80 };

/** Draws one row of the top left corner, marking the cells that differ from `original`. */
function drawRow(grid: BitGrid, original: BitGrid, row: number): string {
  return Array.from({ length: CORNER.columns }, (_, column) => {
    const bit = grid.get([row, column]);
    return (bit === original.get([row, column]) ? ".#" : "oX")[bit];
  }).join("");
}

const drawing = await readText(fileURLToPath(new URL("../data/sample_page.txt", import.meta.url)));
const picture = new BitGrid(SIZE).flipAll(parseDrawing(drawing));

console.log("1. Design a code for the sample page.\n");
const code = designCode({ size: SIZE, cluster: CLUSTER, effort: "low" });
console.log(summarizeCode(code).lines.join("\n"));

// The check cells are at the end of the page, which is blank in the picture.
const data = picture.bytes.subarray(0, code.dataBytes);
const written = code.encode(data);
const damaged = written.clone().flipAll(BURST);
const repaired = damaged.clone();
const result = code.repair(repaired);

console.log("\n2. Encode it, add a burst and repair it. X and o mark the bits in error.\n");
const rows = Array.from(
  { length: CORNER.rows },
  (_, row) => [written, damaged, repaired].map((grid) => drawRow(grid, written, row)),
);
console.log(
  formatTable([["written", "damaged", "repaired"], ...rows], { indent: "  " }).join("\n"),
);

if (result.status !== "corrected" || code.extract(repaired).some((byte, i) => byte !== data[i])) {
  throw new Error("the repaired sample page differs from the original");
}
const [first, last] = [result.errors[0], result.errors.at(-1)!].map((cell) => cell.join(", "));
console.log(
  `\nCorrected ${result.errors.length} cells, from [${first}] to [${last}]. ` +
    `All ${data.length} bytes are as written.`,
);

console.log("\n3. The same protection for a page of 128 KiB.\n");
console.log(summarizeCode(designCode({ size: [1024, 1024], cluster: CLUSTER })).lines.join("\n"));

console.log(
  "\n4. A thumbprint, a scratch and dust on a picture. X marks the pixels in error.\n",
);
const example = damageAndRepair(PICTURE.size, PICTURE.burstSide);
const panels = [example.damaged, example.repaired].map((image) =>
  drawInTerminal(image, {
    original: example.original,
    color: Deno.stdout.isTerminal() && !Deno.noColor,
  })
);
const headings = "damaged".padEnd(PANEL_COLUMNS) + "  repaired";
console.log(`  ${headings}`);
for (const [row, left] of panels[0].entries()) console.log(`  ${left}  ${panels[1][row]}`);
console.log(
  `\nCorrected ${describeErrors(example.errors)}.\n` +
    `All ${formatQuantity(example.original.bytes.length, "byte")} of the picture are as drawn, ` +
    `from a check file of ${formatQuantity(example.check.length, "byte")}.`,
);

console.log("\nFor your own array: deno task cli design --size 256x256 --cluster lee:2");
console.log(
  "For your own image: deno task cli protect photo.png -o photo.check",
);
