/** Runs a command line, and converts every outcome to output and an exit status. */
import manifest from "../../deno.json" with { type: "json" };
import { UnprovedCodeError } from "../../lib/codec/unproved_code_error.ts";
import { getStreamDescriptor } from "../../lib/io/descriptors.ts";
import { checkOutput } from "../../lib/io/output.ts";
import { onInterrupt } from "../../lib/io/temporary.ts";
import { DamagedDataError, InputError } from "../../lib/io/errors.ts";
import { quoteValue } from "../../lib/validation/arguments.ts";
import {
  formatSuggestion,
  parseArguments,
  type ParsedArguments,
  readArguments,
} from "./arguments.ts";
import type { Call, Command, Report } from "./command.ts";
import { COMMANDS } from "./commands.ts";
import { formatCommandHelp, formatOverview } from "./help.ts";
import { validateOutputType, withValidatedInputs } from "./file_types.ts";
import { escapeControls, getProcessTerminal, ProgressBar, type Terminal } from "./terminal.ts";

/** The callbacks that `main` provides to a command. */
interface Callbacks extends Pick<Call, "onProgress" | "warn"> {
  /** Called if the command's output file is standard output. */
  onPiped(): void;
}

async function loadCommand(name: string): Promise<Command> {
  if (Object.hasOwn(COMMANDS, name)) return (await COMMANDS[name]()).command;
  throw new InputError(
    `there is no command ${quoteValue(name)}${formatSuggestion(name, Object.keys(COMMANDS))}; ` +
      "see burstcodes --help",
  );
}

async function getHelpReport(name?: string): Promise<Report> {
  const lines = name && !name.startsWith("-")
    ? formatCommandHelp(name, await loadCommand(name))
    : formatOverview(
      await Promise.all(
        Object.keys(COMMANDS).map(async (key) => [key, await loadCommand(key)] as const),
      ),
    );
  return { lines, json: { help: lines.join("\n") } };
}

async function dispatchCommand(
  name: string,
  parsed: ParsedArguments,
  { onPiped, ...callbacks }: Callbacks,
): Promise<Report> {
  if (["help", "--help", "-h"].includes(name)) return await getHelpReport(parsed.operands[0]);
  if (["--version", "-V"].includes(name)) {
    return { lines: [`burstcodes ${manifest.version}`], json: { version: manifest.version } };
  }
  if (name.startsWith("-")) {
    throw new InputError(`name a command before ${quoteValue(name)}; see burstcodes --help`);
  }
  if (parsed.occurrences.help.length > 0) return await getHelpReport(name);
  const command = await loadCommand(name);
  const call = readArguments(parsed, { name, command });
  const output = call.getText("output");
  if (output !== undefined && getStreamDescriptor(output) === 1) onPiped();
  const mustMatchOutput = output !== undefined && await checkOutput(output, call);
  if (mustMatchOutput) await validateOutputType(name, output);
  const runCommand = (): Promise<Report> => command.run({ ...call, ...callbacks, mustMatchOutput });
  return await withValidatedInputs(command, call, runCommand);
}

function toText(lines: readonly string[]): string {
  return lines.map((line) => `${escapeControls(line)}\n`).join("");
}

function toJson(value: object): string {
  return JSON.stringify(value, (_, item) => typeof item === "bigint" ? String(item) : item) + "\n";
}

/** Runs the arguments that follow `burstcodes`, and returns the exit status. Never throws. */
export async function main(
  args: readonly string[],
  terminal: Terminal = getProcessTerminal(),
): Promise<number> {
  const progressBar = new ProgressBar(terminal);
  const printError = (message: string): void => {
    progressBar.clear();
    terminal.error(toText([`burstcodes: ${message}`]));
  };
  onInterrupt(() => printError("interrupted; the output was not written"));
  let json = false;
  let resultStream: "out" | "error" = "out";
  try {
    if (args.length === 0) {
      terminal.error(toText((await getHelpReport()).lines));
      return 2;
    }
    const [name, ...commandArgs] = args;
    const command = Object.hasOwn(COMMANDS, name) ? await loadCommand(name) : undefined;
    const parsed = parseArguments(commandArgs, command);
    json = name === "--json" || parsed.occurrences.json.length > 0;
    const report = await dispatchCommand(name, parsed, {
      onProgress: ({ task, fraction }) => progressBar.show(task, fraction),
      warn: (message) => printError(`warning: ${message}`),
      onPiped: () => resultStream = "error",
    });
    progressBar.clear();
    terminal[resultStream](json ? toJson(report.json) : toText(report.lines));
    if (report.failure === undefined) return 0;
    printError(report.failure);
    return 1;
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    printError(message);
    try {
      if (json) terminal[resultStream](toJson({ error: message }));
    } catch { /* The original error may be a failure of standard output. */ }
    return error instanceof DamagedDataError || error instanceof UnprovedCodeError ? 1 : 2;
  }
}
