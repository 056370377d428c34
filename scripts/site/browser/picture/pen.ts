/** A single pen, controlled by mouse, touch or keyboard. */
import { ARROWS, clamp, getElement } from "../dom.ts";
import type { Point } from "./canvas.ts";

export interface Strokes {
  down(point: Point): void;
  move(point: Point): void;
  up(): void;
}

const KEY_STEP = 12;

export function attachPen(stage: HTMLElement, size: Point, strokes: Strokes): void {
  const pen = getElement("pen");
  let position: Point = [size[0] / 2, size[1] / 2];
  /** The id of the pointer that is drawing, or "keys" for the keyboard. */
  let activePointer: number | "keys" | undefined;

  const movePen = (row: number, column: number): void => {
    position = [clamp(Math.round(row), 0, size[0] - 1), clamp(Math.round(column), 0, size[1] - 1)];
    pen.style.top = `${100 * position[0] / size[0]}%`;
    pen.style.left = `${100 * position[1] / size[1]}%`;
    if (activePointer !== undefined) strokes.move(position);
  };
  const trackPointer = ({ clientX, clientY }: PointerEvent): void => {
    const { top, left, height, width } = stage.getBoundingClientRect();
    movePen((clientY - top) / height * size[0], (clientX - left) / width * size[1]);
  };
  const startStroke = (pointer: number | "keys"): void => {
    activePointer = pointer;
    pen.classList.add("down");
    strokes.down(position);
  };
  const endStroke = (pointer: number | "keys"): void => {
    if (activePointer !== pointer) return;
    activePointer = undefined;
    pen.classList.remove("down");
    strokes.up();
  };

  stage.onpointerdown = (event) => {
    endStroke("keys");
    if (activePointer !== undefined || event.button !== 0) return;
    stage.setPointerCapture(event.pointerId);
    trackPointer(event);
    startStroke(event.pointerId);
  };
  stage.onpointermove = (event) => {
    if (activePointer === event.pointerId) trackPointer(event);
  };
  stage.onpointerup = stage.onpointercancel = ({ pointerId }) => endStroke(pointerId);
  stage.onblur = () => endStroke("keys");
  stage.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (arrow) movePen(position[0] + KEY_STEP * arrow[0], position[1] + KEY_STEP * arrow[1]);
    else if (event.key !== " " && event.key !== "Enter") return;
    else if (!event.repeat) (activePointer === undefined ? startStroke : endStroke)("keys");
    event.preventDefault();
  };
}
