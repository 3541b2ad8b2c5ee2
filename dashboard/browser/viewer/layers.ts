/// <reference lib="dom" />
import { nominalGoal } from "../../../planner/model/goal.ts";
import { type Robot, spatialPose } from "../../../planner/model/problem.ts";
import { ballsOf, extentOf } from "./shapes.ts";
import type { ViewInputs } from "./view.ts";
import { checkbox, label, menu, robotNames } from "./widgets.ts";
import { element } from "../dom.ts";

/** Beyond this many robots, everyone's ghosts and traces hide the robots themselves. */
const CROWD = 30;
/** Ghosts draw each ball four more times, which beyond this many is too slow without a graphics card. */
const MANY_BALLS = 3000;

export type Layer = "start" | "goal" | "traces";

/** What is drawn besides the robots, in 2D and in 3D alike. */
export interface Layers {
  controls: HTMLElement[];
  robotColour(robot: number): string;
  /** The colour of a robot's ghost or trace, or undefined when that is hidden. */
  colour(layer: Layer, robot: number): string | undefined;
  obstacleOpacity(): number;
}

/** Where each robot's goal lies, from 0 to 1, along the axis on which the goals spread most. */
function goalShares(robots: Robot[]): number[] {
  const goals = robots.map((robot) => spatialPose(nominalGoal(robot)));
  const { min, max } = extentOf(goals.map(([x, y, z]) => [x, y, z, 0]));
  const spreads = max.map((high, axis) => high - min[axis]), axis = spreads.indexOf(Math.max(...spreads));
  return goals.map((goal) => (goal[axis] - min[axis]) / spreads[axis] || 0);
}

export function createLayers({ problem, timeline, marked, palette }: ViewInputs, opacity: number): Layers {
  const { robots } = problem, chosen = robots.filter((_, robot) => marked?.bodies.has(robot) ?? true);
  const few = chosen.length <= CROWD;
  const ghosts = few && robots.flatMap(({ shape }) => ballsOf(shape)).length <= MANY_BALLS;
  const moves = timeline.times.length > 1;
  const boxes = { start: checkbox(ghosts && moves), goal: checkbox(ghosts || !moves), traces: checkbox(few) };
  const slider = element("input", {
    type: "range",
    min: "0",
    max: "1",
    step: "0.05",
    value: String(opacity),
  });
  const groups = marked ? [marked.name, "all robots"] : ["all robots"];
  const followed = menu("Highlight", [...groups, ...robotNames(problem)], 0);
  function stands(robot: number): boolean {
    const choice = followed.selectedIndex;
    return marked && choice === 0
      ? marked.bodies.has(robot)
      : choice < groups.length || choice === groups.length + robot;
  }
  // Colours cannot tell a crowd's robots apart, but they can say where each is bound.
  const shares = robots.length > CROWD ? goalShares(robots) : undefined;
  function own(robot: number): string {
    if (!robots[robot].goal) return palette().idle;
    return shares ? palette().ramp(shares[robot]) : palette().robot(robot);
  }
  return {
    controls: [
      ...moves ? [label(boxes.start, "Start")] : [],
      label(boxes.goal, "Goal"),
      ...moves ? [label(boxes.traces, "Traces")] : [],
      ...problem.obstacles.length > 0 ? [label("Obstacles", slider)] : [],
      ...problem.robots.length > 1 ? [label("Highlight", followed)] : [],
    ],
    robotColour: (robot) => stands(robot) ? own(robot) : palette().faded,
    colour: (layer, robot) =>
      boxes[layer].checked && stands(robot) && (layer !== "goal" || robots[robot].goal)
        ? own(robot)
        : undefined,
    obstacleOpacity: () => slider.valueAsNumber,
  };
}
