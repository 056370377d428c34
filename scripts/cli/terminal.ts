/** The output streams and the progress bar. */
import { writeSync } from "node:fs";
import process from "node:process";
import { isatty } from "node:tty";

/** Standard output and standard error. Tests supply their own. */
export interface Terminal {
  out(text: string): void;
  error(text: string): void;
  /** The width of standard error, if it is a terminal. */
  readonly columns?: number;
}

/** Escapes control characters, line separators and bidirectional overrides as `\uXXXX`. */
export function escapeControls(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Synchronous, so that the bar updates during a search and no output is lost at exit. */
function writeAll(descriptor: number, text: string): void {
  const bytes = new TextEncoder().encode(text);
  for (let offset = 0; offset < bytes.length;) {
    try {
      offset += writeSync(descriptor, bytes, offset, bytes.length - offset);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A reader such as `head` may exit early, and a failing standard error cannot be reported.
      if (code === "EPIPE" || (descriptor === 2 && code !== "EAGAIN")) return;
      if (code !== "EAGAIN") throw error;
    }
  }
}

export function getProcessTerminal(): Terminal {
  return {
    out: (text) => writeAll(1, text),
    error: (text) => writeAll(2, text),
    columns: isatty(2) ? process.stderr.columns || 80 : undefined,
  };
}

const BAR_WIDTH = 24;
const REDRAW_MS = 100;

/**
 * A one-line bar on standard error, drawn only on a terminal and after a delay. It uses no escape
 * sequence, so it need not read `TERM`, for which Deno would require a permission.
 */
export class ProgressBar {
  readonly #terminal: Terminal;
  readonly #getTime: () => number;
  #nextDrawTime: number;
  /** The number of columns that the bar has covered since it was last cleared. */
  #width = 0;

  constructor(terminal: Terminal, getTime: () => number = () => performance.now()) {
    this.#terminal = terminal;
    this.#getTime = getTime;
    this.#nextDrawTime = getTime() + 2 * REDRAW_MS;
  }

  show(task: string, fraction: number): void {
    const { columns } = this.#terminal;
    if (columns === undefined || this.#getTime() < this.#nextDrawTime) return;
    this.#nextDrawTime = this.#getTime() + REDRAW_MS;
    const clampedFraction = Math.min(Math.max(fraction || 0, 0), 1);
    const bar = "#".repeat(Math.round(clampedFraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
    const line = `[${bar}] ${String(Math.floor(100 * clampedFraction)).padStart(3)}% ${
      escapeControls(task)
    }`;
    const text = line.padEnd(this.#width).slice(0, columns - 1);
    this.#terminal.error(`\r${text}`);
    this.#width = text.length;
  }

  clear(): void {
    if (this.#width > 0) this.#terminal.error(`\r${" ".repeat(this.#width)}\r`);
    this.#width = 0;
  }
}
