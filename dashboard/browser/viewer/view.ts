/// <reference lib="dom" />
import type { Path, Pose, Problem } from "../../../planner/model/problem.ts";
import type { SavedTree } from "../../../planner/model/result.ts";
import type { Palette } from "./palette.ts";

export interface ViewerData {
  problem: Problem;
  /** Absent or empty when there is none. */
  path?: Path;
  trees?: SavedTree[];
}

/** What a view is made from. It calls `redraw` when its picture is out of date, and may do so freely. */
export interface ViewInputs extends Required<ViewerData> {
  palette(): Palette;
  redraw(): void;
}

export interface Camera {
  zoom(factor: number): void;
  /** One step of an arrow key: each argument is -1, 0 or 1. */
  nudge(right: number, up: number): void;
  reset(): void;
}

/** One way to look at the data: a canvas, and the controls that belong under it. */
export interface View {
  canvas: HTMLCanvasElement;
  controls: HTMLElement[];
  camera: Camera;
  /** Takes in a change of the palette or of the controls. */
  restyle(): void;
  /** `poses` has each robot's current pose, in its seven-number form. */
  draw(poses: Pose[]): void;
  dispose?(): void;
}
