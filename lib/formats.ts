/**
 * Files: protected `.bursts` files, images and their `.check` files, and exports of a code.
 *
 * @module
 */
export { type BurstsResult, decodeBursts, encodeBursts } from "./container/memory.ts";
export type { PageOptions } from "./container/page_code.ts";
export {
  type BurstsReport,
  type Correction,
  DamagedPagesError,
  type Loss,
} from "./container/report.ts";
export { decodeFile, encodeFile, verifyFile } from "./container/streamed.ts";
export { damageFile } from "./container/damage.ts";
export type { FileOptions, WriteOptions } from "./container/file_options.ts";
export { parseDrawing } from "./error_models/cluster_text.ts";
export { DamagedDataError, InputError, OutputExistsError } from "./io/errors.ts";
export * from "./matrices/mod.ts";
export * from "./hardware/mod.ts";
export * from "./images/mod.ts";
