/**
 * Compares memory word codes with their targets, and checks each exhaustively with the test oracle.
 * Run `deno run -A scripts/bench/words.ts [TEXT]`; it exits with 1 if a target is missed.
 */
import { cpuUsage } from "node:process";
import { designWord, matrixFigures, type WordOptions } from "../../lib/mod.ts";
import { listGuaranteedErrors, meetsGuarantee } from "../../tests/guarantee_oracle.ts";

interface Target {
  readonly checkBits: number;
  readonly ones?: number;
  readonly heaviestRow?: number;
  readonly miscorrectedDoubles?: number;
}

const SEC_DED = { cluster: "box:1", detect: "any:2" };
const WORDS: [WordOptions, Target][] = [
  [{ dataBits: 16, ...SEC_DED }, { checkBits: 6 }],
  [{ dataBits: 32, ...SEC_DED }, { checkBits: 7 }],
  [{ dataBits: 64, ...SEC_DED }, { checkBits: 8, ones: 216, heaviestRow: 27 }],
  [{ dataBits: 64, cluster: "box:2" }, { checkBits: 8, ones: 195 }],
  [
    { dataBits: 64, cluster: "box:2", minimize: "doubles" },
    { checkBits: 8, miscorrectedDoubles: 1150 },
  ],
  [{ dataBits: 64, cluster: "box:3" }, { checkBits: 9, ones: 205 }],
  [{ dataBits: 64, cluster: "run:3" }, { checkBits: 8 }],
  [{ dataBits: 32, cluster: "box:3+run:4" }, { checkBits: 8 }],
  [{ dataBits: 64, cluster: "box:3+run:4" }, { checkBits: 9 }],
  [{ dataBits: 16, cluster: "box:2", detect: "box:4" }, { checkBits: 7 }],
  [{ dataBits: 16, cluster: "box:3", detect: "box:4" }, { checkBits: 8 }],
  [{ dataBits: 16, cluster: "box:4" }, { checkBits: 9, ones: 50 }],
  [{ dataBits: 64, cluster: "run:2", detect: "run:3" }, { checkBits: 8 }],
  [{ dataBits: 64, cluster: "run:2", detect: "run:6" }, { checkBits: 9 }],
  [{ dataBits: 64, cluster: "box:2", detect: "any:2" }, { checkBits: 11 }],
  [{ dataBits: 64, rows: 4, cluster: "box:2x2" }, { checkBits: 11 }],
  [{ dataBits: 512, ...SEC_DED }, { checkBits: 11 }],
  [{ dataBits: 512, cluster: "box:2" }, { checkBits: 11 }],
];

function formatName({ dataBits, rows, cluster, detect, minimize }: WordOptions): string {
  const parts = [
    dataBits,
    rows && `in ${rows} rows`,
    cluster,
    detect && `detect ${detect}`,
    minimize,
  ];
  return parts.filter(Boolean).join(" ");
}

const METRICS = ["checkBits", "ones", "heaviestRow", "miscorrectedDoubles"] as const;
function printRow([name, ...cells]: readonly string[]): void {
  console.log(name.padEnd(28) + cells.map((cell) => cell.padStart(14)).join(""));
}

printRow([
  "word (targets in brackets)",
  "check bits",
  "ones",
  "heaviest row",
  "doubles",
  "CPU seconds",
]);
for (
  const [word, target] of WORDS.filter(([word]) => formatName(word).includes(Deno.args[0] ?? ""))
) {
  const start = cpuUsage();
  const code = designWord(word);
  const seconds = cpuUsage(start).user / 1e6;
  const metrics = { ...matrixFigures(code), checkBits: code.checkBits };
  const isMet = METRICS.every((name) => metrics[name] <= (target[name] ?? Infinity));
  const isValid = meetsGuarantee(listGuaranteedErrors(code), (cell) => code.column(cell));
  if (!isMet || !isValid) Deno.exitCode = 1;
  printRow([
    formatName(word),
    ...METRICS.map((name) => `${metrics[name]}${target[name] ? ` [${target[name]}]` : ""}`),
    seconds.toFixed(1),
    !isValid ? "BROKEN" : isMet ? "ok" : "MISSED",
  ]);
}
