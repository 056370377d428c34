/** Draws the syndrome as a grid of dots. It is too long to show, so bits are sampled evenly. */
import { formatCount, getElement } from "../dom.ts";

const [ROW_COUNT, COLUMN_COUNT, PITCH] = [24, 96, 10];
/** The colors for the red, green and blue bit planes, legible in both color schemes. */
const CHANNEL_COLORS = ["#ee5d62", "#1fb39b", "#6580f0"];
const ZERO_COLOR = "#8888a02e";

/** `syndromes` has one binary string per plane, and is empty for a zero syndrome. */
export function drawSyndromes(syndromes: readonly string[] = []): void {
  const canvas = getElement<HTMLCanvasElement>("dots");
  [canvas.height, canvas.width] = [ROW_COUNT * PITCH, COLUMN_COUNT * PITCH];
  const context = canvas.getContext("2d")!;
  let weight = 0;
  for (let row = 0; row < ROW_COUNT; row++) {
    const bits = syndromes[row] ?? "";
    for (let i = 0; i < bits.length; i++) weight += bits.charCodeAt(i) & 1;
    for (let column = 0; column < COLUMN_COUNT; column++) {
      const isOne = bits[Math.floor(column * bits.length / COLUMN_COUNT)] === "1";
      context.fillStyle = isOne ? CHANNEL_COLORS[row >> 3] : ZERO_COLOR;
      context.fillRect(column * PITCH + 1, row * PITCH + 1, PITCH - 2, PITCH - 2);
    }
  }
  getElement("ones").textContent = weight ? formatCount(weight, "one") : "zero";
}
