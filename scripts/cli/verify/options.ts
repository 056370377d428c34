/** The options of `verify`, separate from the verifiers so that those can be loaded on demand. */
import type { Option } from "../command.ts";
import { GUARANTEE_OPTIONS } from "../guarantee.ts";

/** The options that apply only to a check file. */
export const CHECK_OPTIONS: Readonly<Record<string, Option>> = {
  image: { value: "FILE", help: "with a .check file: the image to examine", input: true },
};

/** The options that apply only to a proof. */
export const PROOF_OPTIONS: Readonly<Record<string, Option>> = {
  size: {
    value: "SIDES",
    help: "for a matrix: the array, whose cells are its columns (default: one dimension)",
  },
  ...GUARANTEE_OPTIONS,
};
