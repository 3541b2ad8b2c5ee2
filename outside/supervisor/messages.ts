// What passes between a supervisor and its client, a JSON line each. The client's first line is the planner's bundle.

export interface Request {
  /** A problem file to write first, and one that is no longer needed. */
  write?: { name: string; text: string };
  remove?: string;
  /** A line that the planner must answer, with `{}`, before the clock starts. */
  prepare?: string;
  line: string;
  /** When to end the planner: after so many seconds on the line, or at so many MiB. */
  seconds: number;
  memoryLimit: number;
}

/** Why a planner's process gave no answer. */
export interface Mishap {
  stop: "crashed" | "time-limit" | "memory-limit";
  why: string;
}

export interface Timing {
  seconds: number;
  cpuSeconds?: number;
  /** The supervisor stood still meanwhile, so the clock is false. */
  paused: boolean;
  /** The end of what the planner wrote there during this task. */
  stderr: string;
}

export type Reply =
  /** The answer to the bundle: the folder of the problem files. */
  | { problems: string }
  /** Sent at each start of the planner, so that it can be ended should the supervisor be lost. */
  | { group: number }
  /** This machine cannot run the planner, through no fault of the planner's. */
  | { unable: string }
  /** Without a mishap, the planner's own line comes next. */
  | Timing & { mishap?: Mishap };
