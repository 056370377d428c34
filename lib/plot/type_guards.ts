/** Type guards for the arguments of the plot functions. */
import type { Component } from "../component/component.ts";
import type { Code } from "../design/code.ts";

export function isCode(value: unknown): value is Code {
  return typeof (value as Code)?.encodeBits === "function" &&
    typeof (value as Code).column === "function";
}

export function isComponent(value: unknown): value is Component {
  return typeof (value as Component)?.syndromeAt === "function";
}
