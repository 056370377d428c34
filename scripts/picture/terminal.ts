/** Renders the upper right of the scene as text, in ANSI colors or ASCII shades. */
import type { Raster } from "../../lib/images/raster.ts";
import { getSkyColor } from "./scene.ts";

export const PANEL_COLUMNS = 38;
const PANEL_ROW_COUNT = 16;
/** The displayed region, in fractions of the image's height and width. */
const REGION = { top: 0.08, left: 0.3, width: 0.56 };
/** Indexed by distance from the sky color. By luminance, the balloon would blend into the sky. */
const SHADES = " .:=+#";

/** The lines of a panel, with an X wherever the image differs from `original`. */
export function drawInTerminal(
  image: Raster,
  { original, color }: { original: Raster; color: boolean },
): string[] {
  const [rowCount, columnCount] = image.size;
  const step = REGION.width * columnCount / PANEL_COLUMNS;
  const drawCharacter = (row: number, column: number): string => {
    // A character is twice as high as it is wide, so it represents two pixels.
    const cells = [2 * row, 2 * row + 1].map((y) =>
      [REGION.top * rowCount + y * step, REGION.left * columnCount + column * step].map(Math.floor)
    );
    const [upperColor, lowerColor] = cells.map((cell) => image.get(cell));
    const isErroneous = cells.some((cell) =>
      String(image.get(cell)) !== String(original.get(cell))
    );
    if (color) {
      const [foreground, background, glyph] = isErroneous
        ? [[255, 80, 60], [16, 18, 34], "X"]
        : [upperColor, lowerColor, "▀"];
      return `\x1b[38;2;${foreground.join(";")};48;2;${background.join(";")}m${glyph}\x1b[0m`;
    }
    const contrast = Math.hypot(
      ...getSkyColor(cells[0][0] / rowCount).map((value, i) => value - upperColor[i]),
    );
    return isErroneous ? "X" : SHADES[Math.min(Math.round(contrast / 55), SHADES.length - 1)];
  };
  return Array.from(
    { length: PANEL_ROW_COUNT },
    (_, row) =>
      Array.from({ length: PANEL_COLUMNS }, (_, column) => drawCharacter(row, column)).join(""),
  );
}
