/** Generates the text of `--help` from the command declarations. */
import { listOptions } from "./arguments.ts";
import type { Command, Option } from "./command.ts";
import { formatTable } from "./format.ts";

const LINE_WIDTH = 100;
const indent = "  ";

function wrapText(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S(.{0,${width - 2}}\\S)?(?=\\s|$)|\\S+`, "g")) ?? [];
}

function formatOption([name, { short, value }]: [string, Option]): string {
  return `${short ? `-${short}, ` : ""}--${name}${value ? ` ${value}` : ""}`;
}

export function formatOverview(commands: readonly (readonly [string, Command])[]): string[] {
  return [
    "Design and use codes that correct clusters of errors in an array of bits.",
    "",
    "Usage: burstcodes COMMAND [options]",
    "",
    "Commands:",
    ...formatTable(commands.map(([name, { summary }]) => [name, summary]), { indent }),
    "",
    "Example:",
    "  burstcodes design --size 256x256 --cluster lee:2 -o code.json",
    "",
    "Every command takes --help and --json. burstcodes --version prints the version.",
    "As a file name, - is standard input, or standard output after -o.",
    "Exit status: 0 success, 1 damaged data or invalid code, 2 usage error or unreadable input.",
  ];
}

export function formatCommandHelp(name: string, command: Command): string[] {
  const options = listOptions(command);
  const required = options.filter(([, { required }]) => required)
    .map(([key, { short, value }]) => `${short ? `-${short}` : `--${key}`} ${value}`);
  const helpWidth = LINE_WIDTH - 4 -
    Math.max(...options.map((option) => formatOption(option).length));
  const rows = options.flatMap((option) => {
    const { help, choices } = option[1];
    return wrapText(choices ? `${help}: ${choices.join(", ")}` : help, helpWidth)
      .map((line, i) => [i === 0 ? formatOption(option) : "", line]);
  });
  return [
    command.summary,
    "",
    ["Usage: burstcodes", name, ...command.operands, ...required, "[options]"].join(" "),
    ...(command.details ? ["", ...command.details.split("\n")] : []),
    "",
    "Options:",
    ...formatTable(rows, { indent }),
    "",
    command.examples.length > 1 ? "Examples:" : "Example:",
    ...command.examples.map((example) => indent + example),
  ];
}
