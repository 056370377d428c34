/** The errors that the file functions throw. */
import { validateOptions } from "../validation/arguments.ts";

/**
 * The input is well-formed, but its data is uncorrectable. Exit status 1.
 *
 * @example
 * ```ts
 * import { assertThrows } from "@std/assert";
 * import { DamagedDataError, Raster, repairImage } from "@burstcodes/core/formats";
 *
 * const image = new Raster({ size: [4, 4], mode: "gray8" });
 * assertThrows(() => repairImage(image, '{"format": "burstcodes-ch'), DamagedDataError, "truncated");
 * ```
 */
export class DamagedDataError extends Error {
  /** The name of the class. */
  override readonly name: string = "DamagedDataError";
}

/**
 * An argument is invalid, or a file cannot be read, parsed or written. Exit status 2.
 *
 * @example
 * ```ts
 * import { assertThrows } from "@std/assert";
 * import { InputError, readImage } from "@burstcodes/core/formats";
 *
 * assertThrows(() => readImage(new TextEncoder().encode("GIF89a")), InputError, "is a GIF");
 * ```
 */
export class InputError extends Error {
  /** The name of the class. */
  override readonly name: string = "InputError";
}

/**
 * The output path holds a non-empty file with different content, and `force` is not set.
 *
 * @example
 * ```ts
 * import { assertRejects } from "@std/assert";
 * import { encodeFile, OutputExistsError } from "@burstcodes/core/formats";
 *
 * const [input, output] = [await Deno.makeTempFile(), await Deno.makeTempFile()];
 * await Deno.writeTextFile(output, "keep this");
 * await assertRejects(() => encodeFile(input, output), OutputExistsError);
 * await Promise.all([Deno.remove(input), Deno.remove(output)]);
 * ```
 */
export class OutputExistsError extends InputError {
  /** The name of the class. */
  override readonly name: string = "OutputExistsError";
  /** The output path. The file there is unchanged. */
  readonly path: string;

  /** `options.cause` is the error that prevented the comparison, if there is one. */
  constructor(path: string, options?: ErrorOptions) {
    validateOptions(options ?? {}, ["cause"]);
    super(
      `the output ${path} exists and ${options ? "cannot be read" : "has different content"}; ` +
        "choose another path, or replace the file with --force (force: true in the library)",
      options,
    );
    this.path = path;
  }
}
