/** The commands, in the order of the help. Each is loaded on demand. */
import type { Command } from "./command.ts";

export const COMMANDS: Readonly<Record<string, () => Promise<{ command: Command }>>> = {
  design: () => import("./commands/design.ts"),
  encode: () => import("./commands/encode.ts"),
  damage: () => import("./commands/damage.ts"),
  decode: () => import("./commands/decode.ts"),
  verify: () => import("./commands/verify.ts"),
  simulate: () => import("./commands/simulate.ts"),
  evaluate: () => import("./commands/evaluate.ts"),
  recommend: () => import("./commands/recommend.ts"),
  protect: () => import("./commands/protect.ts"),
  repair: () => import("./commands/repair.ts"),
  export: () => import("./commands/export.ts"),
};
