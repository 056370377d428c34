/** Public option types. They are apart from `io/`, whose declarations need the types of Node. */
import type { Progress } from "../validation/progress.ts";

/** Options of every function that reads a file. */
export interface FileOptions {
  /** Called periodically with the fraction of the input that has been read. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Options of every function that writes a file. */
export interface WriteOptions extends FileOptions {
  /**
   * Whether to replace a non-empty `output` whose content differs from the result. By default the
   * call throws `OutputExistsError` and leaves that file unchanged.
   */
  readonly force?: boolean;
}
