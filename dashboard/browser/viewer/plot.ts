/// <reference lib="dom" />
import type { Box } from "../../../planner/model/problem.ts";
import type { Camera, Surface } from "./view.ts";
import { element } from "../dom.ts";

const MARGIN = { left: 58, right: 14, top: 14, bottom: 44 };
const FONT = "12px system-ui, sans-serif";

export interface Axes {
  extent: Box;
  titles: string[];
  /** Whether a unit is equally long on both axes. */
  sameScale: boolean;
  /** Leaves out the grid, whose lines would look like walls on a map. */
  plain?: boolean;
}

/** Paints in CSS pixels. `toScreen` takes the data's coordinates there. */
export type Painter = (context: CanvasRenderingContext2D, toScreen: DOMMatrix) => void;

export function pixelOf([x, y]: number[], { a, d, e, f }: DOMMatrix): [number, number] {
  return [a * x + e, d * y + f];
}

export function strokeThrough(points: number[][]): Painter {
  return (context, toScreen) => {
    context.beginPath();
    for (const point of points) context.lineTo(...pixelOf(point, toScreen));
    context.stroke();
  };
}

/** Leaves a circle of so many pixels as the current path. */
export function circle(context: CanvasRenderingContext2D, centre: [number, number], radius: number): void {
  context.beginPath();
  context.arc(...centre, radius, 0, 2 * Math.PI);
}

/** A canvas with axes that pans and zooms. What stands still is painted once and kept. */
export class Plot implements Camera {
  readonly canvas: HTMLCanvasElement = element("canvas");
  readonly #backdrop = element("canvas");
  readonly #inputs: Surface;
  #axes!: Axes;
  #paintStill!: Painter;
  #stale = true;
  /** The user's panning and zooming, in pixels, on top of the fitted picture. */
  #moved = new DOMMatrix();

  constructor(inputs: Surface) {
    this.#inputs = inputs;
    const { canvas } = this;
    let last = { offsetX: 0, offsetY: 0 };
    canvas.onpointerdown = (event) => {
      if (event.button === 0 && event.isPrimary) canvas.setPointerCapture(event.pointerId);
      last = event;
    };
    canvas.onpointermove = (event) => {
      if (!event.isPrimary || !canvas.hasPointerCapture(event.pointerId)) return;
      this.#move(new DOMMatrix().translate(event.offsetX - last.offsetX, event.offsetY - last.offsetY));
      last = { offsetX: event.offsetX, offsetY: event.offsetY };
    };
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY / 500), event.offsetX, event.offsetY);
    }, { passive: false });
  }

  show(axes: Axes, paintStill: Painter): void {
    if (String(axes.titles) !== String(this.#axes?.titles)) this.#moved = new DOMMatrix();
    this.#axes = axes;
    this.#paintStill = paintStill;
    this.#stale = true;
  }

  zoom(
    factor: number,
    x: number = this.canvas.clientWidth / 2,
    y: number = this.canvas.clientHeight / 2,
  ): void {
    const allowed = Math.min(1e4, Math.max(0.2, this.#moved.a * factor)) / this.#moved.a;
    this.#move(new DOMMatrix().scale(allowed, allowed, 1, x, y));
  }

  nudge(right: number, up: number): void {
    this.#move(new DOMMatrix().translate(-40 * right, 40 * up));
  }

  reset(): void {
    this.#moved = new DOMMatrix();
    this.#move(new DOMMatrix());
  }

  draw(paintMoving: Painter): void {
    const { canvas } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((n) =>
      Math.round(n * devicePixelRatio)
    );
    if (canvas.width !== width || canvas.height !== height || this.#backdrop.width !== width) {
      for (const target of [canvas, this.#backdrop]) Object.assign(target, { width, height });
      this.#stale = true;
    }
    const { frame, toScreen } = this.#layOut();
    const paintInFrame = (context: CanvasRenderingContext2D, paint: Painter): void => {
      context.save();
      context.beginPath();
      context.rect(frame.x, frame.y, frame.width, frame.height);
      context.clip();
      Object.assign(context, { lineJoin: "round", lineCap: "round", font: FONT });
      paint(context, toScreen);
      context.restore();
    };
    const [context, still] = [canvas, this.#backdrop].map((target) => target.getContext("2d")!);
    for (const each of [context, still]) each.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    if (this.#stale) {
      this.#paintAxes(still, frame, toScreen);
      paintInFrame(still, this.#paintStill);
      this.#stale = false;
    }
    context.drawImage(this.#backdrop, 0, 0, width / devicePixelRatio, height / devicePixelRatio);
    paintInFrame(context, paintMoving);
  }

  #move(change: DOMMatrix): void {
    this.#moved.preMultiplySelf(change);
    this.#stale = true;
    this.#inputs.redraw();
  }

  #layOut(): { frame: DOMRect; toScreen: DOMMatrix } {
    const { extent: { min, max }, sameScale } = this.#axes;
    const room = [
      Math.max(1, this.canvas.clientWidth - MARGIN.left - MARGIN.right),
      Math.max(1, this.canvas.clientHeight - MARGIN.top - MARGIN.bottom),
    ];
    const spans = [0, 1].map((axis) => 1.06 * (max[axis] - min[axis]) || 1);
    let scales = room.map((pixels, axis) => pixels / spans[axis]);
    if (sameScale) scales = scales.map(() => Math.min(...scales));
    const [x, y] = [MARGIN.left + room[0] / 2, MARGIN.top + room[1] / 2];
    // The frame hugs the picture, and grows with it up to the room there is.
    const [width, height] = room.map((pixels, axis) =>
      Math.min(pixels, spans[axis] * scales[axis] * Math.max(1, this.#moved.a))
    );
    const toScreen = this.#moved.translate(x, y).scale(scales[0], -scales[1])
      .translate(-(min[0] + max[0]) / 2, -(min[1] + max[1]) / 2);
    return { frame: new DOMRect(x - width / 2, y - height / 2, width, height), toScreen };
  }

  #paintAxes(context: CanvasRenderingContext2D, frame: DOMRect, { a, d, e, f }: DOMMatrix): void {
    const { background, grid, text, obstacle } = this.#inputs.palette();
    context.fillStyle = background;
    context.fillRect(0, 0, this.canvas.clientWidth + 1, this.canvas.clientHeight + 1);
    const rule = (x: number, y: number, width: number, height: number): void => {
      context.fillStyle = grid;
      if (!this.#axes.plain) context.fillRect(Math.round(x), Math.round(y), width, height);
      context.fillStyle = text;
    };
    Object.assign(context, {
      font: FONT,
      textAlign: "center",
      textBaseline: "middle",
      strokeStyle: obstacle,
    });
    for (const [pixel, name] of ticks(frame.left, frame.right, a, e)) {
      rule(pixel, frame.top, 1, frame.height);
      context.fillText(name, pixel, frame.bottom + 13);
    }
    context.textAlign = "right";
    for (const [pixel, name] of ticks(frame.top, frame.bottom, d, f)) {
      rule(frame.left, pixel, frame.width, 1);
      context.fillText(name, frame.left - 6, pixel, 34);
    }
    context.strokeRect(frame.x, frame.y, frame.width, frame.height);
    Object.assign(context, { textAlign: "center", fillStyle: text });
    context.fillText(this.#axes.titles[0], frame.left + frame.width / 2, frame.bottom + 32, frame.width);
    context.save();
    context.rotate(-Math.PI / 2);
    context.fillText(this.#axes.titles[1], -frame.top - frame.height / 2, frame.left - 47, frame.height);
    context.restore();
  }
}

/** Round values and their pixels, on an axis where pixel = scale * value + offset. */
function ticks(from: number, to: number, scale: number, offset: number): [pixel: number, name: string][] {
  const least = 50 / Math.abs(scale);
  const step = [1, 2, 5, 10].map((n) => n * 10 ** Math.floor(Math.log10(least))).find((n) => n >= least)!;
  const ends = [from, to].map((pixel) => (pixel - offset) / scale / step);
  const first = Math.ceil(Math.min(...ends));
  return Array.from({ length: Math.floor(Math.max(...ends)) - first + 1 }, (_, i) => {
    const value = Number(((first + i) * step).toPrecision(12));
    return [scale * value + offset, String(value).replace("-", "−")];
  });
}
