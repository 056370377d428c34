/** Renders Markdown as GitHub and Jupyter do, with typeset formulas and links into the site. */
import { renderCodeBlock } from "./highlight.ts";
import type { Entry } from "./layout.ts";
import { type DocumentLocation, resolveLink } from "./links.ts";
import { katex, MarkdownIt, mathPlugin, Slugger } from "./packages.ts";

const markdown = new MarkdownIt({ html: true, typographer: true }).disable("replacements")
  // The plugin declares this option with the types of its own, older KaTeX.
  .use(mathPlugin.default, { katex: katex as never, throwOnError: true });

markdown.renderer.rules.fence = (tokens, i) => renderCodeBlock(tokens[i].content, tokens[i].info);
markdown.renderer.rules.table_open = () => '<div class="scrolls"><table>';
markdown.renderer.rules.table_close = () => "</table></div>";

/** Renders the Markdown fragments of one page, and collects their headings. */
export class MarkdownRenderer {
  title = "";
  readonly sections: Entry[] = [];
  readonly #slugger = new Slugger();
  readonly #location: DocumentLocation;

  constructor(location: DocumentLocation) {
    this.#location = location;
  }

  render(text: string): string {
    const tokens = markdown.parse(text, {});
    tokens.forEach((token, i) => {
      for (const child of token.children ?? []) {
        const name = child.type === "image" ? "src" : "href";
        const target = child.attrGet(name);
        if (target === null) continue;
        const url = resolveLink(String(target), this.#location);
        if (url) child.attrSet(name, url);
        else child.attrs = null;
      }
      if (token.type !== "heading_open") return;
      const title = tokens[i + 1].children!.map(({ content }) => content).join("");
      const id = this.#slugger.slug(title);
      token.attrSet("id", id);
      if (token.tag === "h1") this.title ||= title;
      if (token.tag === "h2") this.sections.push({ path: `#${id}`, title });
    });
    return markdown.renderer.render(tokens, markdown.options, {});
  }
}
