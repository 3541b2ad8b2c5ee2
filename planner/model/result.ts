import type { Path, Pose } from "./problem.ts";
import type { Settings } from "./settings.ts";
import type { EndContact } from "./contact.ts";

/** Raised whenever the same problem, settings and seed could give a different result than before. */
export const PLANNER_REVISION = "3";

export const STOP_REASONS = [
  "solved",
  "time-limit",
  "iteration-limit",
  "memory-limit",
  "cancelled",
  "error",
  "invalid-path",
  "crashed",
  "no-way",
] as const;

/**
 * Why the search ended. With `until: limit` a solved run ends at a limit too. `no-way`: some robot found no
 * way even alone. `invalid-path` and `crashed` befall outside planners only.
 */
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
  /** When the last robot arrives for good, and the sum of the robots' arrivals. Only with a path of poses. */
  makespan?: number | null;
  flowtime?: number | null;
  /** The planner whose path this is, if not the one named: it took over the search, or shortening preferred its path. */
  pathBy?: string;
}

/** A search tree in order of creation. The root's parent is -1. */
export interface SavedTree<Waypoint = Path[number]> {
  root: "start" | "goal";
  parents: number[];
  nodes: Waypoint[];
  /** With `coordination`, each node's point of [0,1]^N. */
  coordinates?: number[][];
}

/** A robot that a failed run left short of its goal. */
export interface Straggler {
  robot: number;
  /** Where it was when the run came nearest to a solution. */
  pose: Pose;
  /** It found no way even with the other robots gone. */
  alone?: boolean;
}

export interface PlanResult<Waypoint = Path[number]> extends RunFigures {
  format: 1;
  /** As run: `auto` and an unset delta are replaced by what they stood for. */
  settings: Settings;
  revision: string;
  /** Empty when unsolved. */
  path: Waypoint[];
  /** For a path of poses, a time for each waypoint, from 0, within every robot's limits. */
  times?: number[];
  /** Present when bodies are too near at an end, so that less is proved there. */
  contacts?: EndContact[];
  /** Present when a run on poses found no path. */
  stragglers?: Straggler[];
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
