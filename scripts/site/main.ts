/** `deno task site [--build DIR] [--port N]`: serves the site on this machine, or writes it. */
import { parseArgs } from "node:util";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import { quoteValue, validateInteger } from "../../lib/validation/arguments.ts";
import { buildSite } from "./build/site.ts";
import { serveDirectory } from "./serve.ts";

const USAGE = `usage: deno task site [--port N]     serve the site on this machine
       deno task site --build DIR    write it as static files`;
const DEFAULT_PORT = 8000;

function isAddressInUse(error: unknown): boolean {
  return (error as { code?: string }).code === "EADDRINUSE";
}

async function servePreview(port?: number): Promise<void> {
  const directory = mkdtempSync(join(tmpdir(), "burstcodes-site-"));
  process.on("exit", () => rmSync(directory, { recursive: true, force: true }));
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit());
  const { address } = await serveDirectory(directory, port ?? DEFAULT_PORT).catch((error) => {
    if (!isAddressInUse(error)) throw error;
    if (port === undefined) return serveDirectory(directory, 0);
    throw new RangeError(`port ${port} is in use; choose another, or omit --port`);
  });
  console.log("Building the site...");
  await buildSite(directory);
  console.log(`The site is at ${address} until you press Ctrl+C.`);
}

async function main(): Promise<void> {
  const { build, port, help } = parseArgs({
    options: { build: { type: "string" }, port: { type: "string" }, help: { type: "boolean" } },
  }).values;
  if (help) return console.log(USAGE);
  if (build === undefined) {
    if (port === undefined) return servePreview();
    const portNumber = /^\d+$/.test(port) ? Number(port) : port;
    return servePreview(validateInteger("--port", portNumber, { min: 0, max: 65535 }));
  }
  if (port !== undefined) throw new RangeError("--build starts no server; omit --port");
  if (!build) throw new RangeError(`--build must be a directory (got ${quoteValue(build)})`);
  const directory = resolve(process.env.INIT_CWD ?? ".", build);
  console.log(`Wrote ${await buildSite(directory)} files to ${directory}.`);
}

try {
  await main();
} catch (error) {
  const { code, message } = error as Error & { code?: string };
  if (!code && !(error instanceof RangeError || error instanceof TypeError)) throw error;
  console.error(`site: ${message}${code?.startsWith("ERR_PARSE_ARGS") ? `\n${USAGE}` : ""}`);
  process.exit(1);
}
