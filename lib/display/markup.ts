/** SVG and HTML serialization. */

/** Escapes `text` for content or an attribute value, and replaces characters invalid in XML. */
export function escapeText(text: string): string {
  return text.toWellFormed()
    // deno-lint-ignore no-control-regex
    .replace(/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g, "\ufffd")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** `content` must be markup that is already escaped. Undefined attributes are omitted. */
export function formatElement(
  name: string,
  attributes: Readonly<Record<string, string | number | undefined>>,
  content = "",
): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${escapeText(String(value))}"`
  );
  return `<${name}${pairs.join("")}>${content}</${name}>`;
}
