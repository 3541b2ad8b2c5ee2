import type { Allowance } from "./allowance.ts";
import type { Budget, Solution } from "../planners/budget.ts";
import type { Query } from "../planners/planner.ts";
import type { Work } from "../timing/work.ts";

export type Candidate = Omit<Solution, "length"> & { length?: number };

/** What an optimiser is given. */
export interface Task {
  query: Query;
  /** Of the search that found the first path. */
  budget: Budget;
  /** The best so far. */
  solution: Solution;
  allowance: Allowance;
  /** The share of the allowance at which it must end. */
  until: number;
  /** Tells the length that it has come to, for the run's progress. */
  report(length: number): void;
  /** Takes a proved motion, and keeps it if it is better. One that comes with its length must be no longer than before. */
  offer(candidate: Candidate): void;
}

/** It may be abandoned at any pause, so it offers what it has from a `finally`. */
export type Optimiser = (task: Task) => Work;
