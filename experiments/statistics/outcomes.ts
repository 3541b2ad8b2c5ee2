import type { StopReason } from "../../planner/model/result.ts";
import type { Run } from "../records.ts";

/** What a path costs. Less is better. */
export const COSTS = ["length", "makespan", "flowtime"] as const;
export type Cost = typeof COSTS[number];

export const COST_TITLES: Record<Cost, string> = {
  length: "Length",
  makespan: "Makespan (s)",
  flowtime: "Flowtime (s)",
};

/** The unsolved runs that tables count apart, each kind in a column that shows only where it occurs. */
export const MISHAPS = [
  { key: "invalid", stop: "invalid-path", title: "Invalid", help: "Runs whose path failed the check" },
  {
    key: "crashed",
    stop: "crashed",
    title: "Crashed",
    help: "Runs in which the planner died or gave no proper answer",
  },
  { key: "noWay", stop: "no-way", title: "No way", help: "Runs in which a robot found no way even alone" },
] as const satisfies { key: string; stop: StopReason; title: string; help: string }[];
export type Mishap = typeof MISHAPS[number];

export type Measure = Cost | "firstPathSeconds" | "rawLength";

export function timeToPath(run: Run): number {
  return run.solved ? run.firstPathSeconds ?? run.seconds : Infinity;
}

/** A measure of the path, over the solved runs that record it. */
export function measureValues(runs: readonly Run[], measure: Measure): number[] {
  const values = [];
  for (const run of runs) {
    const value = run[measure];
    if (run.solved && typeof value === "number") values.push(value);
  }
  return values;
}

/** False if the run broke off, so that its counts say nothing of the search. */
export function ranToItsEnd({ stop }: Run): boolean {
  return stop !== "error" && stop !== "crashed";
}

/** True if the run was still searching when a limit ended it. */
export function gaveUp({ solved, stop }: Run): boolean {
  return !solved && stop.endsWith("-limit");
}

export function metricOf({ metrics }: Run, name: string): number | undefined {
  return metrics && Object.hasOwn(metrics, name) ? metrics[name] : undefined;
}
