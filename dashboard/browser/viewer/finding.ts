import { nominalGoal } from "../../../planner/model/goal.ts";
import type { Pose, Problem } from "../../../planner/model/problem.ts";
import type { Straggler } from "../../../planner/model/result.ts";
import { nameBody } from "../../../planner/model/wording.ts";
import type { Fault } from "../../../planner/verify/mod.ts";
import type { Marked, ViewerData } from "./view.ts";

const MOST_NAMED = 5;

/** What is wrong with a result: the fault of an invalid path, or the robots that a failed run left behind. */
export interface Finding {
  text: string;
  marked?: Marked;
  fault?: Fault;
  /** Where the robots stand, in place of a path. */
  poses?: Pose[];
}

function stragglerFinding({ robots }: Problem, stragglers: Straggler[]): Finding {
  const alone = stragglers.filter((straggler) => straggler.alone),
    listed = alone.length > 0 ? alone : stragglers;
  const names = listed.slice(0, MOST_NAMED).map(({ robot }) => nameBody("robot", robot, robots[robot].name));
  const who = names.join(", ") +
    (listed.length > MOST_NAMED ? ` and ${listed.length - MOST_NAMED} more` : "");
  // A run that learns early that a robot has no way has not moved the others.
  const poses = robots.map((robot) => alone.length > 0 ? robot.start : nominalGoal(robot));
  for (const { robot, pose } of stragglers) poses[robot] = pose;
  const what = alone.length > 0
    ? "found no way even alone"
    : `${listed.length > 1 ? "were" : "was"} left short of the goal`;
  const others = stragglers.length < robots.length
    ? ` The others are drawn at their ${alone.length > 0 ? "starts" : "goals"}.`
    : "";
  return {
    text: `No path: ${who} ${what}.${others}`,
    marked: { name: "stragglers", bodies: new Set(stragglers.map(({ robot }) => robot)) },
    poses,
  };
}

export function findingOf(
  { problem, path = [], stragglers = [], fault, reason }: ViewerData,
): Finding | undefined {
  if (path.length === 0 && stragglers.length > 0) return stragglerFinding(problem, stragglers);
  if (!fault && !reason) return undefined;
  return {
    text: reason ? `Invalid: ${reason}.` : "This path is invalid.",
    marked: fault?.bodies.length ? { name: "at fault", bodies: new Set(fault.bodies) } : undefined,
    fault,
  };
}
