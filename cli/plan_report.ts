import { plural } from "../experiments/statistics/format.ts";
import type { PlanProgress, PlanResult, StopReason } from "../planner/model/result.ts";
import { figure } from "../planner/model/wording.ts";

const ENDINGS: Record<StopReason, string> = {
  "solved": "solved",
  "time-limit": "reached --time-limit",
  "iteration-limit": "reached --max-iterations",
  "memory-limit": "reached --memory-limit",
  "cancelled": "cancelled",
  "error": "failed",
  "invalid-path": "gave an invalid path",
  "crashed": "crashed",
  "no-way": "gave up",
};

export function describeOutcome(result: PlanResult): string {
  const { settings, stop, firstPathSeconds, rawLength, length } = result;
  const effort = `${plural(result.iterations, "iteration")}, ${plural(result.nodes, "node")}`;
  if (!result.solved) {
    return `${settings.algorithm} found no path: ${ENDINGS[stop]} after ${
      figure(result.seconds)
    } s (${effort})`;
  }
  const shortened = length! < rawLength! ? `, shortened from ${figure(rawLength!)}` : "";
  return `${settings.algorithm} found a path in ${figure(firstPathSeconds!)} s (${effort}); ` +
    `length ${figure(length!)}${shortened}${stop === "solved" ? "" : `; ${ENDINGS[stop]}`}`;
}

export function describeProgress({ phase, seconds, iterations, nodes, length }: PlanProgress): string {
  return `${phase === "search" ? "searching" : "shortening"}: ${seconds.toFixed(1)} s, ` +
    `${iterations} iterations, ${nodes} nodes${length === null ? "" : `, length ${figure(length)}`}`;
}
