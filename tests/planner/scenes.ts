import type { Arena } from "../../planner/kernels/arena.ts";
import { buildGeometry } from "../../planner/collision/geometry.ts";
import type { Pose, Problem, Shape, SpaceName } from "../../planner/model/problem.ts";
import type { Random } from "../../planner/sampling/random.ts";
import { PoseSpace } from "../../planner/bodies/rigid/pose_space.ts";
import { FREE } from "../../planner/bodies/space.ts";

export const SHAPE_KINDS = ["disc", "balls", "box", "mesh"] as const;

export function model(name: string): Problem {
  return JSON.parse(Deno.readTextFileSync(new URL(`../../fixtures/models/${name}.json`, import.meta.url)));
}

/** Off-centre, often thin, and for meshes sometimes degenerate. */
export function randomShape(random: Random, kind: typeof SHAPE_KINDS[number]): Shape {
  const point = (spread: number) => [0, 0, 0].map(() => spread * (2 * random.uniform() - 1));
  const some = <T>(most: number, make: () => T) => Array.from({ length: 1 + random.below(most) }, make);
  if (kind === "disc") return { disc: random.logUniform(0.01, 1.5) };
  if (kind === "balls") return { balls: some(14, () => [...point(2), random.logUniform(0.01, 0.6)]) };
  if (kind === "box") {
    const min = point(2);
    return { box: { min, max: min.map((low) => low + (random.below(4) ? random.logUniform(0.01, 4) : 0)) } };
  }
  const corners = 3 + random.below(6);
  const vertices = Array.from({ length: corners }, () => point(2.5)).flat();
  return { mesh: { vertices, triangles: some(8, () => [0, 0, 0].map(() => random.below(corners))).flat() } };
}

export function randomPose(random: Random, space: SpaceName, spread: number): Pose {
  const pose = [0, 0, 0].map(() => spread * (2 * random.uniform() - 1));
  if (space === "r2") return pose.slice(0, 2);
  if (space === "se2") return [pose[0], pose[1], Math.PI * (2 * random.uniform() - 1)];
  random.rotation(pose, 3);
  return pose;
}

export function problemOf(parts: Pick<Problem, "space" | "robots"> & Partial<Problem>): Problem {
  const side = parts.space === "se3" ? [20, 20, 20] : [20, 20];
  const bounds = { min: side.map((x) => -x), max: side };
  return { format: 1, name: "test", bounds, clearance: 0.1, obstacles: [], ...parts };
}

/** The problem's space, whether or not its start and goal are valid. */
export function spaceOf(arena: Arena, problem: Problem, rotationWeight = 1, metric: "l1" | "l2" = "l2") {
  const { robots } = problem;
  const scene = {
    ...problem,
    problem,
    goalRadii: robots.map(() => null),
    rotations: robots.map((robot) => robot.rotation ?? "free"),
    insets: robots.map(() => 0),
    start: robots.map((robot) => robot.start),
    goal: robots.map((robot) => robot.goal),
    geometry: buildGeometry(problem),
  };
  const space = new PoseSpace(arena, scene, { rotationWeight, metric });
  return { space, start: space.store(scene.start), goal: space.store(scene.goal) };
}

export function emptyFleet(random: Random, space: SpaceName, robots: number): Problem {
  const robot = () => ({
    shape: { disc: 0.1 },
    start: randomPose(random, space, 9),
    goal: randomPose(random, space, 9),
  });
  return problemOf({ space, robots: Array.from({ length: robots }, robot) });
}

export const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The first robot that is out of bounds or lacks the whole clearance. */
export function findFault(space: PoseSpace, config: number) {
  space.holdEdge(0, config, config);
  for (let robot = 0; robot < space.robots; robot++) {
    const blocker = space.crowder(0, robot, config);
    if (blocker !== FREE) return { robot, blocker };
  }
}
