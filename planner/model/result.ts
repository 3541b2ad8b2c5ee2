import type { Path } from "./problem.ts";
import type { Settings } from "./settings.ts";

/** Raised whenever the same problem, settings and seed could give a different result than before. */
export const PLANNER_REVISION = "1";

export const STOP_REASONS = [
  "solved",
  "time-limit",
  "iteration-limit",
  "memory-limit",
  "cancelled",
  "error",
] as const;

/** Why the search ended. With `until: limit` a solved run ends at a limit too. */
export type StopReason = typeof STOP_REASONS[number];

/** What a run measured. Times are in seconds and leave out loading. */
export interface RunFigures {
  solved: boolean;
  stop: StopReason;
  firstPathSeconds: number | null;
  /** Search and shortening together. */
  seconds: number;
  iterations: number;
  /** Iterations whose steering step added a node. */
  steered: number;
  nodes: number;
  /** The length before shortening. */
  rawLength: number | null;
  length: number | null;
  /** `[seconds, length]` as the search improved its path: the first, the last, at most 64 in all. */
  lengthOverTime: [number, number][];
}

/** A search tree in order of creation. The root's parent is -1. */
export interface SavedTree<Waypoint = Path[number]> {
  root: "start" | "goal";
  parents: number[];
  nodes: Waypoint[];
  /** With `coordination`, each node's point of [0,1]^N. */
  coordinates?: number[][];
}

export interface PlanResult<Waypoint = Path[number]> extends RunFigures {
  format: 1;
  /** As run: `auto` and an unset delta are replaced by what they stood for. */
  settings: Settings;
  revision: string;
  /** Empty when unsolved. */
  path: Waypoint[];
  /** Present when `keepTrees` asked for them. */
  trees?: SavedTree<Waypoint>[];
}

export interface PlanProgress {
  phase: "search" | "shorten";
  seconds: number;
  iterations: number;
  nodes: number;
  /** Of the best path so far. */
  length: number | null;
}

/** The most points that a run's `lengthOverTime` holds. */
export const MAX_LENGTH_POINTS = 64;
