import type { PlanProgress, PlanResult } from "../model/result.ts";
import type { RunControl } from "./control.ts";

export interface RunOptions {
  control?: RunControl;
  keepTrees?: boolean;
  /** Called when the search has ended with a path, before the shortening. */
  onSolved?: () => void;
  /** Asked between slices, on the clock, while a tree search has no path. True ends it with `no-way`. */
  isHopeless?: () => boolean;
}

export interface SolverResult<Waypoint> extends PlanResult<Waypoint> {
  /** Of a tree search that failed: the node of the start's tree that is nearest to the goal. */
  nearest?: Waypoint;
}

/** A run that pauses about every 20 ms to give its progress. */
export type Solver<Waypoint> = Generator<PlanProgress, SolverResult<Waypoint>, void>;
