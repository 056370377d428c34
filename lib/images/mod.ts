/** What `./formats` exports for images and their `.check` files. */
export { designImageCode, type ImageCodeOptions } from "./image_code.ts";
export { type ImageFileOptions, readImage, writeImage } from "./image_file.ts";
export type { PixelMode, PixelValue } from "./modes.ts";
export {
  type ImageOptions,
  type ImageRepair,
  type ImageRepairOptions,
  protectImage,
  repairImage,
} from "./protection.ts";
export { type FileStyle, type PixelForm, Raster } from "./raster.ts";
