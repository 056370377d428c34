/**
 * Runs the `sh` and `ts` blocks of each manual page in order, in an empty directory. Blocks marked
 * `console` need the checkout, so only their task names are checked.
 */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import manifest from "../../deno.json" with { type: "json" };
import { COURSE_FILE, drawCourse } from "../picture/course.ts";
import { listManualSources } from "../site/build/files.ts";
import { ROOT, runCheck, runShell } from "./workspace.ts";

const DENO_RUN = `"${Deno.execPath()}" run -qA --config "$ROOT/deno.json"`;

/** Returns the heading anchors of a page, as GitHub and the site generate them. */
function listAnchors(text: string): string[] {
  const prose = text.replace(/^```.*?^```$/gms, "");
  return [...prose.matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-")
  );
}

function checkReferences(page: string, text: string): void {
  for (const [, target, anchor] of text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
    const path = target ? join(ROOT, dirname(page), target) : join(ROOT, page);
    if (!existsSync(path)) throw new Error(`the link to ${target} is broken`);
    if (anchor && !listAnchors(readFileSync(path, "utf8")).includes(anchor)) {
      throw new Error(`the link to ${target}#${anchor} names no heading`);
    }
  }
  for (const [, task] of text.matchAll(/deno(?:@[\d.]+)? task (?:-q )?([\w:]+)/g)) {
    if (!(task in manifest.tasks)) throw new Error(`there is no task ${task}`);
  }
}

for (const page of listManualSources()) {
  const text = readFileSync(join(ROOT, page), "utf8");
  const blocks = [...text.matchAll(/^```(sh|ts)\n(.*?)^```$/gms)];
  runCheck(`${page}: links, tasks and ${blocks.length} blocks`, (directory) => {
    checkReferences(page, text);
    const [bin, cwd] = ["bin", "work"].map((name) => join(directory, name));
    for (const path of [bin, cwd]) mkdirSync(path);
    writeFileSync(
      join(bin, "burstcodes"),
      `#!/bin/sh\nexec ${DENO_RUN} "$ROOT/scripts/burstcodes.ts" "$@"\n`,
      { mode: 0o755 },
    );
    const env = { PATH: `${bin}:${process.env.PATH}` };
    for (const [, language, code] of blocks) {
      if (language === "ts") writeFileSync(join(cwd, "block.ts"), code);
      runShell(language === "sh" ? code : `${DENO_RUN} --check block.ts`, { cwd, env });
    }
  });
}

runCheck("the README's sample of the course is up to date", () => {
  if (readFileSync(COURSE_FILE, "utf8") !== drawCourse()) throw new Error("run deno task picture");
});
