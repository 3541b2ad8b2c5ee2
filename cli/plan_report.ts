import { plural } from "../experiments/statistics/format.ts";
import type { Pose, Problem } from "../planner/model/problem.ts";
import type { PlanProgress, PlanResult, StopReason } from "../planner/model/result.ts";
import { figure, nameBodyAt } from "../planner/model/wording.ts";
import { nominalGoal } from "../planner/model/goal.ts";

const ENDINGS: Record<StopReason, string> = {
  "solved": "solved",
  "time-limit": "reached --time-limit",
  "iteration-limit": "reached --max-iterations",
  "memory-limit": "reached --memory-limit",
  "cancelled": "cancelled",
  "error": "failed",
  "invalid-path": "gave an invalid path",
  "crashed": "crashed",
  "no-way": "proved that there is none",
};

export function describeOutcome(result: PlanResult): string {
  const { settings, stop, firstPathSeconds, rawLength, length } = result;
  // An outside planner counts neither.
  const effort = result.iterations + result.nodes > 0
    ? ` (${plural(result.iterations, "iteration")}, ${plural(result.nodes, "node")})`
    : "";
  if (!result.solved) {
    return `${settings.algorithm} found no path: ${ENDINGS[stop]} after ${figure(result.seconds)} s${effort}`;
  }
  const shortened = length! < rawLength! ? `, shortened from ${figure(rawLength!)}` : "";
  return `${settings.algorithm} found a path in ${figure(firstPathSeconds!)} s${effort}; ` +
    `length ${figure(length!)}${shortened}${stop === "solved" ? "" : `; ${ENDINGS[stop]}`}`;
}

/** A longer list is cut short; the result file has it whole. */
const MOST_LISTED = 8;

function listed<Item>(items: Item[], describe: (item: Item) => string): string[] {
  const more = items.length - MOST_LISTED;
  return [...items.slice(0, MOST_LISTED).map(describe), ...more > 0 ? [`and ${more} more`] : []].map((line) =>
    `  ${line}`
  );
}

/** The lines after the outcome: whose path it is, its timing and its contacts, or who was left and where. */
export function describeDetails(
  problem: Problem,
  { settings, pathBy, makespan, flowtime, contacts = [], stragglers = [] }: PlanResult,
): string[] {
  const axes = problem.bounds.min.length, lone = stragglers.filter(({ alone }) => alone);
  const where = (pose: Pose): string => `(${pose.slice(0, axes).map((value) => figure(value)).join(", ")})`;
  if (lone.length > 0) {
    return listed(
      lone,
      ({ robot, pose }) => `${nameBodyAt(problem, robot)}, at ${where(pose)}, found no way even alone`,
    );
  }
  if (stragglers.length > 0) {
    return [
      `at its nearest, it left ${
        plural(stragglers.length, "robot")
      } of ${problem.robots.length} short of the goal:`,
      ...listed(
        stragglers,
        ({ robot, pose }) =>
          `${nameBodyAt(problem, robot)} at ${where(pose)}, bound for ${
            where(nominalGoal(problem.robots[robot]))
          }`,
      ),
    ];
  }
  if (typeof makespan !== "number") return [];
  return [
    ...pathBy ? [`the path is ${pathBy}'s, not ${settings.algorithm}'s`] : [],
    `makespan ${figure(makespan)} s, flowtime ${figure(flowtime!)} s`,
    ...listed(
      contacts,
      ({ end, bodies, gap, edges }) =>
        `${bodies.map((body) => nameBodyAt(problem, body)).join(" and ")} ` +
        `${gap === 0 ? "touch" : `are ${figure(gap)} apart`} at the ${end}; on the ${
          end === "start" ? "first" : "last"
        } ` +
        `${edges === 1 ? "edge" : `${edges} edges`} it is proved only that they go no deeper`,
    ),
  ];
}

export function describeProgress({ phase, seconds, iterations, nodes, length }: PlanProgress): string {
  return `${phase === "search" ? "searching" : "shortening"}: ${seconds.toFixed(1)} s, ` +
    `${iterations} iterations, ${nodes} nodes${length === null ? "" : `, length ${figure(length)}`}`;
}
