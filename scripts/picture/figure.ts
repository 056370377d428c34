/** The README's picture: the damaged scene beside the repaired one. */
import { Buffer } from "node:buffer";
import { writeImage } from "../../lib/images/image_file.ts";
import { Raster } from "../../lib/images/raster.ts";
import { BACKGROUND, FOREGROUND } from "../../lib/plot/theme.ts";
import { escapeText, formatElement } from "../../lib/display/markup.ts";
import { formatQuantity } from "../cli/format.ts";
import { damageAndRepair } from "./repair_example.ts";

export const FIGURE_FILE = new URL("../../docs/figure.svg", import.meta.url);

/** In scene pixels, which are displayed at half size for high-density screens. */
const [ROW_COUNT, COLUMN_COUNT, BURST_SIDE] = [600, 840, 160];
const [MARGIN, GAP, CAPTION_HEIGHT] = [24, 88, 64];

function embedImage(image: Raster, attributes: Record<string, string | number>): string {
  const [height, width] = image.size;
  const href = `data:image/png;base64,${Buffer.from(writeImage(image)).toString("base64")}`;
  return formatElement("image", { ...attributes, width, height, href });
}

function formatCaption(title: string, detail: string): string {
  const boldTitle = formatElement("tspan", { "font-weight": "bold" }, escapeText(title));
  return formatElement("text", { y: ROW_COUNT + 48 }, `${boldTitle} ${escapeText(detail)}`);
}

export function drawFigure(): string {
  const { damaged, repaired, errors } = damageAndRepair([ROW_COUNT, COLUMN_COUNT], BURST_SIDE);
  // The scene is stored once. The damage is an overlay that is transparent elsewhere.
  const overlay = new Raster({ size: damaged.size, mode: "rgba8" });
  for (const cell of errors) overlay.paint([cell], [...damaged.get(cell), 255]);
  const damagedPanel = [
    formatElement("use", { href: "#repaired" }),
    embedImage(overlay, {}),
    formatCaption("Damaged:", "a thumbprint, a scratch and dust"),
  ];
  const repairedPanel = [
    embedImage(repaired, { id: "repaired" }),
    formatCaption(
      "Repaired:",
      `all ${formatQuantity(errors.length, "pixel")}, from the check file`,
    ),
  ];
  const [width, height] = [
    2 * (MARGIN + COLUMN_COUNT) + GAP,
    2 * MARGIN + ROW_COUNT + CAPTION_HEIGHT,
  ];
  const parts = [
    formatElement(
      "title",
      {},
      "A thumbprint, a scratch and dust damage a picture, and the repair restores every bit",
    ),
    formatElement("rect", { width, height, rx: 12, fill: BACKGROUND }),
    ...[damagedPanel, repairedPanel].map((panel, i) =>
      formatElement(
        "g",
        { transform: `translate(${MARGIN + i * (COLUMN_COUNT + GAP)} ${MARGIN})` },
        panel.join("\n"),
      )
    ),
    formatElement("path", {
      d: `M${width / 2 - 26} ${MARGIN + ROW_COUNT / 2 - 5}h28v-14l24 19l-24 19v-14h-28z`,
    }),
  ];
  return formatElement("svg", {
    xmlns: "http://www.w3.org/2000/svg",
    width: width / 2,
    height: height / 2,
    viewBox: `0 0 ${width} ${height}`,
    fill: FOREGROUND,
    "font-family": "system-ui, sans-serif",
    "font-size": 30,
  }, parts.join("\n")) + "\n";
}
