/** A scorer that shares no logic with the library: it decodes whole grids, and floods to group. */
import { BitGrid } from "../../lib/mod.ts";

export const encodeText = (text) => new TextEncoder().encode(text);

/** The 8-connected components of `cells`, as sorted JSON texts. */
export function findComponents(cells) {
  const remaining = new Set(cells.map(String));
  const components = [];
  for (const cell of cells) {
    if (!remaining.delete(String(cell))) continue;
    const component = [cell];
    for (const [row, column] of component) {
      for (const i of [row - 1, row, row + 1]) {
        for (const j of [column - 1, column, column + 1]) {
          if (remaining.delete(`${i},${j}`)) component.push([i, j]);
        }
      }
    }
    components.push(JSON.stringify(component.sort((a, b) => a[0] - b[0] || a[1] - b[1])));
  }
  return components.sort();
}

/** Maps each memory cell from -`extent` to `extent` to its codeword and its cell in that. */
export function mapMemory(size, { interleave, origin, extent }) {
  const [height, width] = [1, ...size].slice(-2);
  const owners = new Map();
  let codewordCount = 0;
  const blockWidth = width * interleave;
  const findStart = (start, step) => start > -extent ? findStart(start - step, step) : start;
  for (let top = findStart(origin[0], height); top <= extent; top += height) {
    for (let left = findStart(origin[1], blockWidth); left <= extent; left += blockWidth) {
      for (let lane = 0; lane < interleave; lane++, codewordCount++) {
        for (let i = 0; i < height; i++) {
          for (let j = 0; j < width; j++) {
            const cell = [i, j].slice(-size.length);
            owners.set(`${top + i},${left + lane + j * interleave}`, [codewordCount, cell]);
          }
        }
      }
    }
  }
  return owners;
}

/** The outcome of flipping `cells` in a codeword with nonzero data. */
export function decodeCodeword(code, cells) {
  const bits = Array.from({ length: code.dataBits }, (_, i) => +(i % 3 === 0));
  const grid = new BitGrid(code.size, code.encodeBits(bits).bytes).flipAll(cells);
  const result = code.decodeBits(grid);
  if (result.status === "uncorrectable") return "detected";
  return String(result.bits) === String(bits) ? "corrected" : "silent";
}

export function countOutcomes(code, { events, owners }) {
  const counts = { corrected: 0, detected: 0, silent: 0 };
  for (const event of events) {
    const codewords = Map.groupBy(event.map((cell) => owners.get(String(cell))), ([id]) => id);
    const outcomes = [...codewords.values()]
      .map((entries) => decodeCodeword(code, entries.map(([, cell]) => cell)));
    counts[["detected", "silent", "corrected"].find((outcome) => outcomes.includes(outcome))]++;
  }
  return counts;
}
