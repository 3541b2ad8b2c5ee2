// A problem's ends, made into poses that a search can use: free, and with the whole clearance.
import type { Departure, Scene } from "../scene.ts";
import { Arena } from "../../../kernels/arena.ts";
import { InputError } from "../../../model/input_error.ts";
import type { Pose } from "../../../model/problem.ts";
import { figure, nameBodyAt } from "../../../model/wording.ts";
import { Random } from "../../../sampling/random.ts";
import { FREE, OUT_OF_BOUNDS } from "../../space.ts";
import { tetherHolds, tetherOffset } from "../tethers.ts";
import { forbiddenTurn, TURN_ROUNDING } from "../turn_limits.ts";
import { findDeparture } from "./departure.ts";
import { LooseGoals } from "./loose_goals.ts";
import { StillTests } from "./still_tests.ts";

type End = "start" | "goal";

/** Robots that vie for overlapping regions may need several draws to fit. */
const DRAWS = 8;

/** Checks both ends, and moves one that is in contact to where its departure leads. */
export function settleEnds(given: Scene): Scene {
  checkTurns(given);
  using arena = Arena.borrow();
  const tests = new StillTests(arena, given);
  const departure = leave(given, tests, "start", given.start);
  const scene = { ...given, departure, start: departure?.path.at(-1) ?? given.start };

  let goals = scene.goal.map((pose, robot) => scene.goalRadii[robot] === null ? pose : undefined);
  if (goals.includes(undefined)) {
    const isClear = crowdedRobots(scene, tests, "goal", goals).length === 0,
      loose = new LooseGoals(arena, scene, new Random(1));
    for (let draw = 0; draw < DRAWS && goals.includes(undefined); draw++) goals = loose.draw(draw > 0);
    const isPlaced = !goals.includes(undefined);
    if (isClear && isPlaced) return { ...scene, freeGoal: goals as Pose[] };
  }
  // An arrival into contact is worked out for all robots at once, so the loose ones keep the poses that they drew.
  // One that found no free pose is given its region's centre, where it may have to touch, as on a table.
  const goal = goals.map((pose, robot) => pose ?? scene.goal[robot]), homeless = goals.indexOf(undefined);
  try {
    const arrival = leave(scene, tests, "goal", goal);
    return { ...scene, arrival, goal: arrival?.path.at(-1) ?? goal, goalRadii: goal.map(() => null) };
  } catch (error) {
    if (homeless < 0 || !(error instanceof InputError)) throw error;
    throw new InputError(
      `found no free pose for ${nameBodyAt(scene.problem, homeless)} to end in; ${
        error.message.split(";")[0]
      }`,
    );
  }
}

function leave(scene: Scene, tests: StillTests, end: End, poses: Pose[]): Departure | undefined {
  const crowded = crowdedRobots(scene, tests, end, poses);
  return crowded.length > 0 ? findDeparture(scene, end, poses, crowded) : undefined;
}

/** The robots that lack the clearance. Throws for one that is out of bounds or beyond a tether. */
function crowdedRobots(scene: Scene, tests: StillTests, end: End, poses: (Pose | undefined)[]): number[] {
  scene.problem.tethers?.forEach((tether, index) => {
    if (tether.robots.some((robot) => !poses[robot]) || tetherHolds(tether, poses as Pose[])) return;
    const span = figure(Math.hypot(...tetherOffset(tether, poses as Pose[])), 12);
    throw new InputError(
      `tethers[${index}]: its points are ${span} apart at the ${end}, beyond its length, ${tether.length}`,
    );
  });
  tests.hold(poses);
  return [...poses.keys()].filter((robot) => {
    const fault = poses[robot] ? tests.fault(robot, poses[robot]) : FREE;
    if (fault !== OUT_OF_BOUNDS) return fault !== FREE;
    const rule = scene.insets[robot] ? "the whole disc" : "its origin";
    throw new InputError(
      `the ${end} of ${nameBodyAt(scene.problem, robot)} is out of bounds: ${rule} must lie inside`,
    );
  });
}

function checkTurns({ problem, space, rotations, start, goal }: Scene): void {
  if (space !== "se3") return;
  rotations.forEach((freedom, robot) => {
    const angle = forbiddenTurn(freedom, start[robot], goal[robot], 3);
    if (angle <= TURN_ROUNDING / 2) return;
    throw new InputError(
      `the goal of ${nameBodyAt(problem, robot)} is ${freedom === "yaw" ? "tilted" : "turned"} ` +
        `${figure(angle * 180 / Math.PI)}° from its start, which rotation: ${freedom} forbids`,
    );
  });
}
