/// <reference lib="dom" />
import type { Path, Pose, Problem } from "../../../planner/model/problem.ts";
import type { SavedTree, Straggler } from "../../../planner/model/result.ts";
import type { Track } from "../../../planner/model/trajectory.ts";
import type { Fault } from "../../../planner/verify/mod.ts";
import type { Palette } from "./palette.ts";
import type { Timeline } from "./timeline.ts";

export interface ViewerData {
  problem: Problem;
  /** Absent or empty when there is none. */
  path?: Path;
  /** With a time for each waypoint, the path plays by its own clock. */
  times?: number[];
  /** In place of a path: each robot with times of its own. */
  trajectories?: Track[];
  trees?: SavedTree[];
  stragglers?: Straggler[];
  /** Of an invalid motion, as its verdict has them. The viewer opens at the fault. */
  fault?: Fault;
  reason?: string;
}

/** A molecule's motion as a point a residue, in sequence order, and evenly paced frames of x, y, z for each. */
export interface Movie {
  name: string;
  domains: string[];
  /** `domain` is -1 for a flexible residue. `joined` says that a point follows the one before in its chain. */
  points: { domain: number; joined: boolean }[];
  frames: number[][];
}

export interface MovieData {
  movie: Movie;
}

/** A view calls `redraw` when its picture is out of date, and may do so freely. */
export interface Surface {
  palette(): Palette;
  redraw(): void;
}

/** Bodies to draw attention to, counted robots first, and what to call them. */
export interface Marked {
  name: string;
  bodies: Set<number>;
}

/** What a view of a problem is made from. */
export interface ViewInputs extends Surface {
  problem: Problem;
  path: Path;
  trees: SavedTree[];
  timeline: Timeline;
  marked?: Marked;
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
