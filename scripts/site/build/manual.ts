/** The manual's pages, in the order of their last link in the README. Unlinked pages come last. */
import { type Files, listManualSources, readSource } from "./files.ts";
import { addPage } from "./layout.ts";
import { getPagePath } from "./links.ts";
import { MarkdownRenderer } from "./markdown.ts";

export function addManual(files: Files): void {
  const readme = readSource("README.md");
  const getRank = (source: string): number =>
    readme.lastIndexOf(`(${source})`) + 1 || readme.length;
  const [overview, ...otherSources] = listManualSources();
  const sources = [overview, ...otherSources.sort((a, b) => getRank(a) - getRank(b))];
  const pages = sources.map((source, i) => {
    const path = getPagePath(source)!;
    const renderer = new MarkdownRenderer({ files, source, path });
    const body = renderer.render(readSource(source));
    return {
      path,
      body,
      title: i === 0 ? "Overview" : renderer.title,
      sections: renderer.sections,
    };
  });
  for (const page of pages) addPage(files, { ...page, siblings: pages });
}
