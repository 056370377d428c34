/** Formats the declarations in the output of `deno doc --json` as TypeScript signatures. */
import { escapeText } from "../../../lib/display/markup.ts";

/** A node of that output. Its shape depends on its `kind`, and is read where that is known. */
// deno-lint-ignore no-explicit-any
export type DocNode = Record<string, any>;

/** Returns the URL of a documented name. */
export type LinkResolver = (name: string) => string | undefined;

const formatKeyword = (word: string): string => `<span class="tok-keyword">${word}</span> `;

/** Above this length, parameters and union members take one line each. */
const MAX_LINE_LENGTH = 84;

function isLong(markup: string): boolean {
  return markup.replace(/<[^>]*>/g, "").replace(/&#?\w+;/g, " ").length > MAX_LINE_LENGTH;
}

/** Writes signatures as markup, in which documented types are links. */
export class SignatureFormatter {
  readonly #resolveLink: LinkResolver;

  constructor(resolveLink: LinkResolver) {
    this.#resolveLink = resolveLink;
  }

  /** The head of a declaration, without its members. */
  formatDeclaration(name: string, { kind, def = {} }: DocNode): string {
    const head = `<b>${name}</b>${this.#formatTypeParameters(def)}`;
    if (kind === "function") {
      return this.#formatCallable(`${formatKeyword("function")}<b>${name}</b>`, def);
    }
    if (kind === "variable") {
      return formatKeyword("const") + head + this.#formatAnnotation(def.tsType);
    }
    if (kind === "typeAlias") {
      const line = `${formatKeyword("type")}${head} = ${this.#formatType(def.tsType)}`;
      if (def.tsType.kind !== "union" || !isLong(line)) return line;
      return `${formatKeyword("type")}${head} =\n  | ${
        this.#formatTypes(def.tsType.value, "\n  | ")
      }`;
    }
    const bases = typeof def.extends === "string"
      ? this.#formatName(def.extends)
      : this.#formatTypes(def.extends ?? []);
    const interfaces = this.#formatTypes(def.implements ?? []);
    return (def.isAbstract ? formatKeyword("abstract") : "") + formatKeyword(kind) + head +
      (bases && ` ${formatKeyword("extends")}${bases}`) +
      (interfaces && ` ${formatKeyword("implements")}${interfaces}`);
  }

  /** A constructor, a property or a method. */
  formatMember(member: DocNode): string {
    const { name, kind, isStatic, readonly, optional, functionDef = member } = member;
    const head = (isStatic ? formatKeyword("static") : "") +
      (readonly || kind === "getter" ? formatKeyword("readonly") : "") +
      `<b>${escapeText(name)}</b>${optional ? "?" : ""}`;
    if (kind === "getter") return head + this.#formatAnnotation(functionDef.returnType);
    const isCallable = kind === "method" || name === "constructor";
    return isCallable
      ? this.#formatCallable(head, functionDef)
      : head + this.#formatAnnotation(member.tsType);
  }

  #formatCallable(head: string, def: DocNode): string {
    const parameters = (def.params ?? []).map((node: DocNode) => this.#formatParameter(node));
    const formatSignature = (parameterText: string): string =>
      `${head}${this.#formatTypeParameters(def)}(${parameterText})${
        this.#formatAnnotation(def.returnType)
      }`;
    const line = formatSignature(parameters.join(", "));
    return isLong(line) && parameters.length
      ? formatSignature(`\n  ${parameters.join(",\n  ")},\n`)
      : line;
  }

  #formatParameter(node: DocNode, isOptional = node.optional): string {
    if (node.kind === "assign") return this.#formatParameter(node.left, true);
    const name = node.kind === "rest"
      ? `...${node.arg.name}`
      : node.name ?? (node.kind === "object" ? "options" : "values");
    return name + (isOptional ? "?" : "") + this.#formatAnnotation(node.tsType);
  }

  #formatTypeParameters({ typeParams = [] }: DocNode): string {
    const parameters = typeParams.map(({ name, constraint }: DocNode) =>
      constraint ? `${name} ${formatKeyword("extends")}${this.#formatType(constraint)}` : name
    );
    return parameters.length ? `&lt;${parameters.join(", ")}&gt;` : "";
  }

  #formatAnnotation(type?: DocNode): string {
    return type ? `: ${this.#formatType(type)}` : "";
  }

  #formatName(name: string): string {
    const url = this.#resolveLink(name);
    return url ? `<a href="${url}">${name}</a>` : `<span class="tok-typeName">${name}</span>`;
  }

  #formatTypes(types: DocNode[], separator = ", "): string {
    return types.map((type) => this.#formatType(type)).join(separator);
  }

  #formatLiteral(value: DocNode): string {
    if (value.kind === "string") return escapeText(JSON.stringify(value.string));
    if (value.kind !== "template") return String(value[value.kind] ?? value.string);
    const segments = value.tsTypes.map((segment: DocNode) =>
      segment.kind === "literal"
        ? escapeText(segment.repr ?? "")
        : `\${${this.#formatType(segment)}}`
    );
    return `\`${segments.join("")}\``;
  }

  #formatType({ kind, value, repr }: DocNode): string {
    switch (kind) {
      case "typeRef":
        return this.#formatName(value.typeName) +
          (value.typeParams?.length ? `&lt;${this.#formatTypes(value.typeParams)}&gt;` : "");
      case "literal":
        return `<span class="tok-string">${this.#formatLiteral(value)}</span>`;
      case "array":
        return value.kind === "union"
          ? `(${this.#formatType(value)})[]`
          : `${this.#formatType(value)}[]`;
      case "tuple":
        return `[${this.#formatTypes(value)}]`;
      case "union":
        return this.#formatTypes(value, " | ");
      case "intersection":
        return this.#formatTypes(value, " &amp; ");
      case "parenthesized":
        return `(${this.#formatType(value)})`;
      case "optional":
        return `${this.#formatType(value)}?`;
      case "rest":
        return `...${this.#formatType(value)}`;
      case "typeOperator":
        return formatKeyword(value.operator) + this.#formatType(value.tsType);
      case "typeQuery":
        return formatKeyword("typeof") + this.#formatName(value);
      case "indexedAccess":
        return `${this.#formatType(value.objType)}[${this.#formatType(value.indexType)}]`;
      case "fnOrConstructor":
        return `(${
          (value.params ?? []).map((p: DocNode) => this.#formatParameter(p)).join(", ")
        })` +
          ` =&gt; ${this.#formatType(value.tsType)}`;
      case "typeLiteral": {
        const indices = (value.indexSignatures ?? []).map(({ params, tsType }: DocNode) =>
          `[${this.#formatParameter(params[0])}]${this.#formatAnnotation(tsType)}`
        );
        const members = listMembers(value).map((member) => this.formatMember(member));
        return `{ ${[...indices, ...members].join("; ").replace(/<\/?b>/g, "")} }`;
      }
      default:
        if (repr) return `<span class="tok-typeName">${escapeText(repr)}</span>`;
        throw new Error(`unsupported type kind ${kind}; add a case for it`);
    }
  }
}

/** The public members of a class, an interface or a type literal. */
export function listMembers(
  { constructors = [], properties = [], methods = [] }: DocNode,
): DocNode[] {
  return [...constructors, ...properties, ...methods]
    .filter(({ accessibility = "public" }) => accessibility === "public");
}
