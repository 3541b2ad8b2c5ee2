import { InputError } from "./input_error.ts";
import type { Box, GoalRegion, Pose, Problem, Robot, Shape, SpaceName, Tether } from "./problem.ts";
import { polygonFault } from "./polygon.ts";

const POSE_LENGTH = new Map([["r2", 2], ["se2", 3], ["se3", 7]]);

/**
 * What the proofs take for granted. A file has been through its reader's fuller checks, but a program can
 * pass anything, and a NaN or a stray index would slip through every comparison as "no collision".
 */
export function checkProblem(problem: Problem): void {
  const poseLength = POSE_LENGTH.get(problem?.space);
  demand(poseLength !== undefined, "space", "r2, se2 or se3");
  checkBox(problem.bounds, "bounds", [problem.space === "se3" ? 3 : 2]);
  demand(Number.isFinite(problem.clearance) && problem.clearance > 0, "clearance", "a positive number");
  demand(Array.isArray(problem.robots) && problem.robots.length > 0, "robots", "at least one robot");
  demand(Array.isArray(problem.obstacles), "obstacles", "a list");
  problem.robots.forEach((robot, i) => {
    checkShape(robot?.shape, `robots[${i}].shape`);
    checkPose(robot.start, `robots[${i}].start`, [poseLength]);
    checkGoal(robot.goal, `robots[${i}].goal`, poseLength);
    checkLimits(robot, `robots[${i}]`, problem.space);
  });
  problem.obstacles.forEach((obstacle, i) => {
    checkShape(obstacle, `obstacles[${i}]`);
    if (obstacle.pose !== undefined) checkPose(obstacle.pose, `obstacles[${i}].pose`, [2, 3, 7]);
  });
  const { tethers = [], robots } = problem;
  demand(Array.isArray(tethers), "tethers", "a list");
  tethers.forEach((tether, i) => checkTether(tether, `tethers[${i}]`, robots.length));
}

function checkGoal(goal: Robot["goal"], field: string, poseLength: number): void {
  if (goal === undefined) return;
  if (!("position" in Object(goal))) return checkPose(goal as Pose, field, [poseLength]);
  const { position, radius } = goal as GoalRegion;
  checkNumbers(position, `${field}.position`, [poseLength === 7 ? 3 : 2]);
  demand(areFinite([radius]) && radius >= 0, `${field}.radius`, "a number, 0 or more");
}

function checkLimits(robot: Robot, field: string, space: SpaceName): void {
  for (const key of ["maxSpeed", "maxTurnRate"] as const) {
    const limit = robot[key];
    demand(limit === undefined || areFinite([limit]) && limit > 0, `${field}.${key}`, "a positive number");
  }
  const { rotation = "free" } = robot;
  demand(["free", "yaw", "none"].includes(rotation), `${field}.rotation`, "free, yaw or none");
  if (rotation !== "free" && space !== "se3") {
    throw new InputError(
      `${field}.rotation: applies in se3 only; robots turn about z in se2, and not at all in r2`,
    );
  }
}

function checkTether(tether: Tether, field: string, count: number): void {
  const { robots, points, length } = tether ?? {};
  const isRobot = (index: number): boolean => Number.isInteger(index) && index >= 0 && index < count;
  const isPair = areFinite(robots) && robots.length === 2 && robots.every(isRobot) && robots[0] !== robots[1];
  demand(isPair, `${field}.robots`, `two different robots, numbered from 0 to ${count - 1}`);
  demand(Array.isArray(points) && points.length === 2, `${field}.points`, "a point on each robot");
  points.forEach((point, i) => checkNumbers(point, `${field}.points[${i}]`, [2, 3]));
  demand(areFinite([length]) && length > 0, `${field}.length`, "a positive number");
}

function demand(holds: boolean, field: string, expected: string): asserts holds {
  if (!holds) throw new InputError(`${field}: expected ${expected}`);
}

function areFinite(values: number[]): boolean {
  if (!Array.isArray(values)) return false;
  for (const value of values) if (typeof value !== "number" || !(Math.abs(value) <= 1e30)) return false;
  return true;
}

function checkNumbers(values: number[], field: string, lengths: number[]): void {
  demand(
    areFinite(values) && lengths.includes(values.length),
    field,
    `${lengths.join(" or ")} finite numbers`,
  );
}

function checkBox(box: Box, field: string, lengths: number[]): void {
  checkNumbers(box?.min, `${field}.min`, lengths);
  checkNumbers(box.max, `${field}.max`, [box.min.length]);
  demand(box.min.every((low, axis) => low <= box.max[axis]), field, "min to be at most max");
}

function checkPose(pose: Pose, field: string, lengths: number[]): void {
  checkNumbers(pose, field, lengths);
  if (pose.length === 7) {
    demand(Math.abs(Math.hypot(...pose.slice(3)) - 1) < 1e-9, field, "a unit quaternion");
  }
}

function checkShape(shape: Shape, field: string): void {
  const kinds = ["disc", "balls", "box", "mesh", "polygon"].filter((kind) => kind in Object(shape));
  const ofFiles = ["map", "inset"].find((key) => key in Object(shape));
  if (ofFiles) {
    throw new InputError(`${field}.${ofFiles}: only a problem file has this; read it with loadProblem`);
  }
  demand(kinds.length === 1, field, "exactly one of disc, balls, box, mesh and polygon");
  if ("disc" in shape) {
    demand(areFinite([shape.disc]) && shape.disc >= 0, `${field}.disc`, "a radius");
  } else if ("balls" in shape) {
    const isBall = (ball: number[]): boolean => areFinite(ball) && ball.length === 4 && ball[3] >= 0;
    const { balls } = shape;
    demand(
      Array.isArray(balls) && balls.length > 0 && balls.every(isBall),
      `${field}.balls`,
      "[x, y, z, r] lists",
    );
  } else if ("box" in shape) {
    checkBox(shape.box, `${field}.box`, [2, 3]);
  } else if ("polygon" in shape) {
    const { polygon } = shape,
      isCorner = (corner: number[]): boolean => areFinite(corner) && corner.length === 2;
    demand(
      Array.isArray(polygon) && polygon.length > 2 && polygon.every(isCorner),
      `${field}.polygon`,
      "three or more [x, y] corners",
    );
    const fault = polygonFault(polygon);
    if (fault) throw new InputError(`${field}.polygon: ${fault}`);
  } else {
    const { vertices, triangles } = shape.mesh ?? {};
    demand(
      areFinite(vertices) && vertices.length % 3 === 0,
      `${field}.mesh.vertices`,
      "x, y, z for each vertex",
    );
    const isVertex = (index: number): boolean => vertices[3 * index] !== undefined && Number.isInteger(index);
    const whole = areFinite(triangles) && triangles.length > 0 && triangles.length % 3 === 0;
    demand(
      whole && triangles.every(isVertex),
      `${field}.mesh.triangles`,
      "three vertex indices for each triangle",
    );
  }
}
