/**
 * Executes the notebooks on the Deno kernel, and saves them. With `--check` it
 * saves nothing, and fails if that would have changed a file.
 */
import { createJupyterCommand, requireProgram } from "./jupyter.ts";
import {
  formatNotebook,
  listFigures,
  listNotebookNames,
  type Notebook,
  NOTEBOOK_DIRECTORY,
  readNotebook,
} from "./notebook_file.ts";
import { findFirstDifference, reviewNotebook } from "./review.ts";

const USAGE = "Usage: deno task notebooks [--check] [NAME PREFIX, such as 03]...";
const UPDATE_HINT = "run `deno task notebooks`";
const MAX_LOG_LINES = 30;
/** Only stops a cell that hangs, so it has a wide margin for a slow or busy machine. */
const CELL_TIMEOUT_SECONDS = 300;

/** Returns the executed notebook, or an error message. */
async function executeNotebook(name: string): Promise<Notebook | string> {
  const { success, stdout, stderr } = await createJupyterCommand([
    "nbconvert",
    "--to=notebook",
    "--execute",
    "--stdout",
    "--ExecutePreprocessor.record_timing=False",
    `--ExecutePreprocessor.timeout=${CELL_TIMEOUT_SECONDS}`,
    NOTEBOOK_DIRECTORY + name,
  ]).output();
  const decoder = new TextDecoder();
  if (success) return JSON.parse(decoder.decode(stdout));
  const log = decoder.decode(stderr).trim();
  // Python's traceback comes first, and does not identify the cell.
  const messageOffset = log.lastIndexOf("An error occurred while executing");
  const reason = messageOffset < 0
    ? log.split("\n").slice(-MAX_LOG_LINES).join("\n")
    : log.slice(messageOffset);
  return `execution failed:\n${reason}`;
}

async function processNotebook(name: string, isCheckOnly: boolean): Promise<string[]> {
  const startTime = performance.now();
  const executed = await executeNotebook(name);
  const seconds = (performance.now() - startTime) / 1000;
  if (typeof executed === "string") return [executed];
  const kilobytes = Math.round(formatNotebook(executed).length / 1000);
  const figureCount = listFigures(executed.cells).length;
  console.log(`${name}: ${seconds.toFixed(1)} s, ${kilobytes} kB, ${figureCount} figures`);
  const violations = reviewNotebook(executed);
  const difference = isCheckOnly && findFirstDifference(readNotebook(name), executed);
  if (difference) violations.push(`${difference}; ${UPDATE_HINT}`);
  if (!isCheckOnly && violations.length === 0) {
    Deno.writeTextFileSync(NOTEBOOK_DIRECTORY + name, formatNotebook(executed));
  }
  return violations;
}

function selectNames(prefixes: readonly string[]): string[] {
  try {
    return listNotebookNames(prefixes);
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    Deno.exit(2);
  }
}

if (Deno.args.includes("--help")) {
  console.log(USAGE);
} else {
  const names = selectNames(Deno.args.filter((argument) => argument !== "--check"));
  await requireProgram(["nbconvert"]);
  for (const name of names) {
    for (const violation of await processNotebook(name, Deno.args.includes("--check"))) {
      console.error(`${name}: ${violation}`);
      Deno.exitCode = 1;
    }
  }
}
