/**
 * The picture's decoder. It stores only the syndrome of each bit plane. Unlike `repairImage` it
 * stores no checksum, so a miscorrection is visible.
 */
import type { Code, CodeDescription } from "../../../lib/design/code.ts";
import { loadCode } from "../../../lib/design/description.ts";
import { getDecoder } from "../../../lib/codec/index_decoder.ts";
import { flipInPlane, iteratePlanes } from "../../../lib/images/planes.ts";
import { Raster } from "../../../lib/images/raster.ts";
import { exposeService } from "./remote.ts";

let code: Code;
let storedSyndromes: bigint[];

function toRaster(pixels: Uint8Array): Raster {
  return new Raster({ size: code.size, mode: "rgb8" }, pixels);
}

function computeSyndromes(image: Raster): bigint[] {
  return Array.from(iteratePlanes(image), (plane) => code.syndrome(plane));
}

function computeErrorSyndromes(image: Raster): bigint[] {
  return computeSyndromes(image).map((syndrome, plane) => syndrome ^ storedSyndromes[plane]);
}

const service = {
  load(description: CodeDescription): void {
    code = loadCode(description);
  },

  protect(pixels: Uint8Array): void {
    storedSyndromes = computeSyndromes(toRaster(pixels));
  },

  /** Returns the syndrome of the error in each plane, in binary. */
  getSyndromes(pixels: Uint8Array): string[] {
    return computeErrorSyndromes(toRaster(pixels))
      .map((syndrome) => syndrome.toString(2).padStart(code.syndromeBits, "0"));
  },

  /** Returns the corrected pixels, or `undefined` if any plane is uncorrectable. */
  repair(pixels: Uint8Array): Uint8Array | undefined {
    const image = toRaster(pixels);
    const decoder = getDecoder(code);
    const locate = decoder.createSeriesLocator();
    for (const [plane, syndrome] of computeErrorSyndromes(image).entries()) {
      const errors = locate(decoder.importSyndrome(syndrome));
      if (!errors) return undefined;
      flipInPlane(image, plane, errors);
    }
    return image.bytes;
  },
};

export type PictureService = typeof service;
exposeService(service);
