import { buildGeometry } from "../../collision/geometry.ts";
import { exactPose } from "../../geometry/poses.ts";
import type { Scene } from "./scene.ts";
import { InputError } from "../../model/input_error.ts";
import type { Problem } from "../../model/problem.ts";
import { checkProblem } from "../../model/problem_check.ts";
import { goalRadius, nominalGoal } from "../../model/goal.ts";
import { exactGoals, StillTests } from "./ends/still_tests.ts";
import { forbiddenTurn, TURN_ROUNDING } from "./turn_limits.ts";
import { Arena } from "../../kernels/arena.ts";
import { figure, nameBodyAt } from "../../model/wording.ts";

/** Below this share of the scene, rounding could eat the margin that the proofs leave. */
const LEAST_CLEARANCE = { ofExtent: 1e-7, ofCoordinate: 1e-12 };

/** Checks a problem and lays out its geometry. Whether bodies that are near at an end can part is left to the run. */
export function compileScene(problem: Problem): Scene {
  checkProblem(problem);
  const { space, bounds, clearance, robots } = problem;
  const scene: Scene = {
    problem,
    space,
    bounds,
    clearance,
    insets: robots.map(({ shape }) => space === "r2" && "disc" in shape ? shape.disc : 0),
    start: robots.map((robot) => exactPose([...robot.start])),
    goal: robots.map((robot) => exactPose([...nominalGoal(robot)])),
    goalRadii: robots.map(goalRadius),
    rotations: robots.map(({ rotation = "free" }) =>
      space === "se3" ? rotation : space === "se2" ? "yaw" : "none"
    ),
    crowded: { start: [], goal: [] },
    geometry: buildGeometry(problem),
  };
  checkClearance(scene);
  checkTurns(scene);
  using arena = Arena.borrow();
  const tests = new StillTests(arena, scene);
  const start = tests.crowded("start", scene.start), goal = tests.crowded("goal", exactGoals(scene));
  return { ...scene, crowded: { start, goal } };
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
      `the goal of ${nameBodyAt(problem, robot)} is ${freedom === "yaw" ? "tilted" : "turned"} ` +
        `${figure(angle * 180 / Math.PI)}° from its start, which rotation: ${freedom} forbids`,
    );
  });
}
