#!/usr/bin/env node
// @jsrBin=burstcodes
/**
 * The `burstcodes` command. Importing this module runs it on the arguments of the process.
 *
 * ```console
 * deno run -A jsr:@burstcodes/core/cli design --size 64x64 --cluster box:3x3
 * ```
 *
 * @module
 */
import process from "node:process";
import { main } from "./cli/main.ts";

process.exitCode = await main(process.argv.slice(2));
