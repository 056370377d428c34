import { escapeText } from "../../../lib/display/markup.ts";
import { classHighlighter, highlightCode, scriptParser } from "./packages.ts";

const PARSER = scriptParser.configure({ dialect: "ts" });

/** Renders code as HTML. Scripts get the same token classes as in the notebook editor. */
export function renderCodeBlock(code: string, language: string): string {
  const text = code.replace(/\n$/, "");
  let html = "";
  if (/^(ts|js|json)\b/.test(language)) {
    highlightCode(text, PARSER.parse(text), classHighlighter, (token, classes) => {
      html += classes ? `<span class="${classes}">${escapeText(token)}</span>` : escapeText(token);
    }, () => html += "\n");
  } else {
    html = escapeText(text);
    if (/^(sh|console)\b/.test(language)) {
      html = html.replace(/(?<=^| )# .*/gm, '<span class="tok-comment">$&</span>');
    }
  }
  return `<pre class="code"><code>${html}</code></pre>\n`;
}
