import { Arena } from "../kernels/arena.ts";
import { buildGeometry, exactPose } from "../collision/geometry.ts";
import type { Scene } from "../collision/scene.ts";
import { InputError } from "../model/input_error.ts";
import type { Problem } from "../model/problem.ts";
import { checkProblem } from "../model/problem_check.ts";
import { PoseSpace } from "../spaces/pose_space.ts";
import { OUT_OF_BOUNDS } from "../spaces/space.ts";
import { figure, nameBody } from "../model/wording.ts";
import { goalRadius, nominalGoal } from "../model/goal.ts";
import { tetherHolds, tetherOffset } from "../spaces/tethers.ts";
import { forbiddenTurn, TURN_ROUNDING } from "../spaces/turn_limits.ts";

/** Below this share of the scene, rounding could eat the margin that the proofs leave. */
const LEAST_CLEARANCE = { ofExtent: 1e-7, ofCoordinate: 1e-12 };

export function compileScene(problem: Problem): Scene {
  checkProblem(problem);
  const { space, bounds, clearance, robots } = problem;
  const scene: Scene = {
    problem,
    space,
    bounds,
    clearance,
    insets: robots.map(({ shape }) => space === "r2" && "disc" in shape ? shape.disc : 0),
    start: robots.map((robot) => exactPose(robot.start)),
    goal: robots.map((robot) => exactPose(nominalGoal(robot))),
    goalRadii: robots.map(goalRadius),
    rotations: robots.map(({ rotation = "free" }) =>
      space === "se3" ? rotation : space === "se2" ? "yaw" : "none"
    ),
    geometry: buildGeometry(problem),
  };
  checkClearance(scene);
  checkTurns(scene);
  checkTethers(scene);
  checkEndpoint(problem, scene, "start");
  checkEndpoint(problem, scene, "goal");
  return scene;
}

function checkClearance({ bounds, clearance, geometry }: Scene): void {
  const sides = bounds.max.map((high, axis) => high - bounds.min[axis]);
  const extent = Math.max(...sides) + geometry.radii.reduce((most, radius) => Math.max(most, radius));
  const coordinate = geometry.size + Math.max(...geometry.centre.map(Math.abs));
  const least = Math.max(LEAST_CLEARANCE.ofExtent * extent, LEAST_CLEARANCE.ofCoordinate * coordinate);
  if (clearance < least) {
    throw new InputError(
      `clearance: ${clearance} is too small to prove in a scene of this size; ` +
        `use at least ${Number((1.1 * least).toPrecision(2))}`,
    );
  }
}

function checkTurns({ problem, space, rotations, start, goal }: Scene): void {
  if (space !== "se3") return;
  rotations.forEach((freedom, robot) => {
    const angle = forbiddenTurn(freedom, start[robot], goal[robot], 3);
    if (angle <= TURN_ROUNDING / 2) return;
    throw new InputError(
      `the goal of ${describeBody(problem, robot)} is ${freedom === "yaw" ? "tilted" : "turned"} ` +
        `${figure(angle * 180 / Math.PI)}° from its start, which rotation: ${freedom} forbids`,
    );
  });
}

function checkTethers(scene: Scene): void {
  scene.problem.tethers?.forEach((tether, index) => {
    const hasGoal = tether.robots.every((robot) => scene.goalRadii[robot] === null);
    for (const end of hasGoal ? ["start", "goal"] as const : ["start"] as const) {
      if (tetherHolds(tether, scene[end])) continue;
      const span = Math.hypot(...tetherOffset(tether, scene[end]));
      throw new InputError(
        `tethers[${index}]: its points are ${
          figure(span, 12)
        } apart at the ${end}, beyond its length, ${tether.length}`,
      );
    }
  });
}

function checkEndpoint(problem: Problem, scene: Scene, end: "start" | "goal"): void {
  using arena = Arena.borrow();
  const space = new PoseSpace(arena, scene, { rotationWeight: 1, metric: "l2" });
  const fault = space.findFault(space.store(scene[end]));
  if (!fault) return;
  const robot = describeBody(problem, fault.robot);
  if (fault.blocker === OUT_OF_BOUNDS) {
    const rule = scene.insets[fault.robot] ? "the whole disc" : "its origin";
    throw new InputError(`the ${end} of ${robot} is out of bounds: ${rule} must lie inside`);
  }
  throw new InputError(
    `the ${end} is in collision: ${robot} and ${describeBody(problem, fault.blocker)} ` +
      `overlap or are closer than the clearance, ${problem.clearance}`,
  );
}

function describeBody({ robots, obstacles }: Problem, body: number): string {
  const isRobot = body < robots.length, index = isRobot ? body : body - robots.length;
  return nameBody(isRobot ? "robot" : "obstacle", index, (isRobot ? robots : obstacles)[index].name);
}
