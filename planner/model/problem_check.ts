import { InputError } from "./input_error.ts";
import type { Box, Pose, Problem, Shape } from "./problem.ts";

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
    checkPose(robot.goal, `robots[${i}].goal`, [poseLength]);
  });
  problem.obstacles.forEach((obstacle, i) => {
    checkShape(obstacle, `obstacles[${i}]`);
    if (obstacle.pose !== undefined) checkPose(obstacle.pose, `obstacles[${i}].pose`, [2, 3, 7]);
  });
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
  const kinds = ["disc", "balls", "box", "mesh"].filter((kind) => kind in Object(shape));
  demand(kinds.length === 1, field, "exactly one of disc, balls, box and mesh");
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
