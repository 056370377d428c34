import process from "node:process";

/**
 * Returns the peak resident set size of this process, in megabytes. On Linux, `maxRSS` starts from
 * the parent's value, which can exceed the child's own peak.
 */
export function getPeakMegabytes(): number {
  const status = process.platform === "linux" ? Deno.readTextFileSync("/proc/self/status") : "";
  return 1024 * Number(/VmHWM:(.*)kB/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) / 1e6;
}
