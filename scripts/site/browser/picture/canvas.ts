/** The picture's pixel buffer and canvas, with the operations that damage it. */
import { Random } from "../../../../lib/algebra/random.ts";
import { Raster } from "../../../../lib/images/raster.ts";
import { listRandomSpotPixels } from "../../../picture/damage.ts";
import { addThumbprint } from "../../../picture/scene.ts";

/** A row and a column. */
export type Point = readonly [number, number];

/** The radius of a stroke, in pixels. */
const PEN_RADIUS = 3;
const HIGHLIGHT_COLOR = [94, 240, 208];

export class PictureCanvas {
  readonly size: Point;
  /** Three bytes per pixel. The original is used only to evaluate the decoder and to reset. */
  original: Uint8Array = new Uint8Array();
  pixels: Uint8Array = new Uint8Array();
  readonly #random = new Random(Date.now() >>> 0);
  readonly #context: CanvasRenderingContext2D;
  readonly #frame: ImageData;

  constructor(canvas: HTMLCanvasElement) {
    this.size = [canvas.height, canvas.width];
    this.#context = canvas.getContext("2d", { willReadFrequently: true })!;
    this.#frame = new ImageData(canvas.width, canvas.height);
    this.#frame.data.fill(255);
  }

  /** Loads an image, scaled to cover the canvas and cropped around its center. */
  load(image: HTMLImageElement | ImageBitmap, [rowCount, columnCount]: Point): void {
    const [height, width] = this.size;
    const scale = Math.max(height / rowCount, width / columnCount);
    const [h, w] = [rowCount * scale, columnCount * scale];
    Object.assign(this.#context, { fillStyle: "white", imageSmoothingQuality: "high" });
    this.#context.fillRect(0, 0, width, height);
    this.#context.drawImage(image, (width - w) / 2, (height - h) / 2, w, h);
    const { data } = this.#context.getImageData(0, 0, width, height);
    this.original = new Uint8Array(3 * height * width);
    for (let i = 0; i < height * width; i++) {
      for (let k = 0; k < 3; k++) this.original[3 * i + k] = data[4 * i + k];
    }
    this.restore();
  }

  restore(): void {
    this.pixels = this.original.slice();
    this.draw();
  }

  /** Draws the pixels, blending those in `highlighted` with a strength from 0 to 1. */
  draw(
    highlighted: readonly number[] = [],
    getStrength: (pixel: number) => number = () => 1,
  ): void {
    const [{ data }, { pixels }] = [this.#frame, this];
    for (let from = 0, to = 0; from < pixels.length; to++) {
      data[to++] = pixels[from++];
      data[to++] = pixels[from++];
      data[to++] = pixels[from++];
    }
    for (const i of highlighted) {
      const strength = getStrength(i);
      for (let k = 0; k < 3; k++) {
        data[4 * i + k] += strength * (HIGHLIGHT_COLOR[k] - data[4 * i + k]);
      }
    }
    this.#context.putImageData(this.#frame, 0, 0);
  }

  /** Overwrites a line with noisy off-white, independent of the previous pixel values. */
  drawScratch(from: Point, to: Point): void {
    const stepCount = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / 1.5) || 1;
    for (let step = 0; step <= stepCount; step++) {
      const [row, column] = from.map((x, axis) =>
        Math.round(x + (to[axis] - x) * step / stepCount)
      );
      const radius = PEN_RADIUS - 0.9 * Math.random();
      for (let rowOffset = -PEN_RADIUS; rowOffset <= PEN_RADIUS; rowOffset++) {
        for (let columnOffset = -PEN_RADIUS; columnOffset <= PEN_RADIUS; columnOffset++) {
          if (Math.hypot(rowOffset, columnOffset) <= radius) {
            this.#overwritePixel(row + rowOffset, column + columnOffset);
          }
        }
      }
    }
  }

  drawThumbprint(corner: Point, side: number): void {
    const image = new Raster({ size: this.size, mode: "rgb8" }, this.pixels);
    this.pixels = addThumbprint(image, { corner, side }).bytes;
  }

  drawRandomSpots(spotCount: number): void {
    for (
      const [row, column] of listRandomSpotPixels(this.size, {
        spotCount,
        maxDiameter: 4,
        random: this.#random,
      })
    ) {
      this.#overwritePixel(row, column);
    }
  }

  /** Counts the tiles of the given size that contain a pixel error. */
  countErroneousTiles([height, width]: readonly number[]): number {
    const columnCount = this.size[1];
    const getTileIndex = (pixel: number): number =>
      Math.floor(pixel / columnCount / height) * columnCount +
      Math.floor(pixel % columnCount / width);
    return new Set(this.listDifferences(this.original).map(getTileIndex)).size;
  }

  /** Lists the indices of the pixels in which `otherPixels` differs from the current picture. */
  listDifferences(otherPixels: Uint8Array): number[] {
    const [indices, { pixels }] = [[] as number[], this];
    for (let offset = 0; offset < pixels.length; offset += 3) {
      const difference = pixels[offset] ^ otherPixels[offset] |
        pixels[offset + 1] ^ otherPixels[offset + 1] |
        pixels[offset + 2] ^ otherPixels[offset + 2];
      if (difference) indices.push(offset / 3);
    }
    return indices;
  }

  #overwritePixel(row: number, column: number): void {
    if (row < 0 || column < 0 || row >= this.size[0] || column >= this.size[1]) return;
    const noise = 70 * Math.random() ** 4;
    this.pixels.set([255 - noise, 250 - noise, 238 - noise], 3 * (row * this.size[1] + column));
  }
}
