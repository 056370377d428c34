/** The declaration, the arguments and the result of a command. */
import type { Progress } from "../../lib/validation/progress.ts";

/** One `--option` of a command. */
export interface Option {
  /** The value's placeholder in the help, such as `FILE`. An option without one is a flag. */
  readonly value?: string;
  readonly help: string;
  /** A one-letter alias. */
  readonly short?: string;
  readonly required?: boolean;
  /** The values allowed, in lower case. The user may type either case. */
  readonly choices?: readonly string[];
  /** Whether the value may be the path of an input file, which the output must not overwrite. */
  readonly input?: boolean;
}

/** A command line that has been checked against the command's declaration. */
export interface Call {
  /** One for each operand declared, and any repetitions of the last. */
  readonly operands: readonly string[];
  /** Every file that the command may read. `writeOutput` takes it, with `force`, from the call. */
  readonly inputs: readonly string[];
  /** Whether an output may replace a non-empty file whose content differs. */
  readonly force: boolean;
  /** Whether the output path holds a file that the output must equal. */
  readonly mustMatchOutput: boolean;
  /** The value of an option, if it was given. For a file, `-` has become a standard stream. */
  getText(name: string): string | undefined;
  /** The value of an option as an integer, if it was given. */
  getInteger(name: string, range?: { min?: number; max?: number }): number | undefined;
  hasFlag(name: string): boolean;
  /** Updates the progress bar, if standard error is a terminal. */
  readonly onProgress: (progress: Progress) => void;
  /** Prints a warning to standard error immediately. It does not affect the exit status. */
  readonly warn: (message: string) => void;
}

/** The result of a command that did not throw. */
export interface Report {
  /** What `--json` prints. A bigint becomes decimal text. */
  readonly json: object;
  /** The lines printed without `--json`. Control characters are escaped on output. */
  readonly lines: readonly string[];
  /** If set, it is printed to standard error, and the exit status is 1. */
  readonly failure?: string;
}

/**
 * One command. Its operands are files to read. If it has an option named `output`, that path is
 * checked before it runs: it must be writable, and none of the inputs. The command then also gets
 * `--force`, unless it sets `alwaysReplaces`.
 */
export interface Command {
  /** One line for the list of commands. */
  readonly summary: string;
  /** Further text for the command's own help, with line breaks. */
  readonly details?: string;
  /** The placeholder of each operand in the help. If the last ends in `...`, it may repeat. */
  readonly operands: readonly string[];
  readonly options: Readonly<Record<string, Option>>;
  /** Whether its output replaces any existing file, as if `--force` were given. */
  readonly alwaysReplaces?: boolean;
  /** Complete command lines. */
  readonly examples: readonly string[];
  /** `DamagedDataError` and `UnprovedCodeError` give exit status 1, and other errors 2. */
  run(call: Call): Promise<Report>;
}

/** The `-o FILE` option, to be declared under the name `output`. */
export function createOutputOption(help: string, { required = true } = {}): Option {
  return { value: "FILE", short: "o", help, required };
}
