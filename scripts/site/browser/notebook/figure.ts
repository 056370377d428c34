/** Below this scale a figure's text is illegible, so on a phone the figure scrolls instead. */
const MIN_SCALE = 0.72;

/** Returns the `<img>` attributes of a figure: its size, and its title as plain text. */
export function getFigureAttributes(
  svg: string,
): { width?: string; height?: string; style?: string; alt: string } {
  const readAttribute = (name: string): string | undefined =>
    new RegExp(`^\\s*<svg[^>]*? ${name}="([\\d.]+)"`).exec(svg)?.[1];
  const title = /<title>(.*?)<\/title>/s.exec(svg)?.[1] ?? "A figure";
  return {
    width: readAttribute("width"),
    height: readAttribute("height"),
    style: readAttribute("width") &&
      `min-width:${Math.round(MIN_SCALE * Number(readAttribute("width")))}px`,
    alt: title.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code))),
  };
}

/** Encodes a figure as an image URL. SVG in an `<img>` runs no script and loads no resource. */
export function toDataUrl(svg: string): string {
  return `data:image/svg+xml,${encodeURIComponent(svg.toWellFormed())}`;
}

/** Counts the steps in which a figure can be revealed; 0 for a static figure. */
export function countSteps(svg: string): number {
  return svg.match(/<g data-step="\d+"/g)?.length ?? 0;
}
