// Crowds that are not on a grid, or not discs. The tests use smaller ones of the same kinds.
import { loadProblem } from "../../problems/load.ts";
import { Walls } from "../../planner/geometry/walls.ts";
import { complete } from "../../planner/timing/work.ts";
import { shapeReach } from "../../planner/model/schedule.ts";
import {
  type Obstacle,
  type Pose,
  type Problem,
  type Robot,
  spatialPose,
} from "../../planner/model/problem.ts";
import { placePoint } from "../../planner/geometry/poses.ts";
import { Random } from "../../planner/sampling/random.ts";

function box(min: number[], max: number[]): Obstacle {
  return { box: { min, max } };
}

/**
 * A problem of discs on the cells of a map, turned by an angle and scaled. Its discs get radii from 0.25 to 0.4
 * of a cell, and their ends are moved anywhere within their cells.
 */
export function offTheGrid(problem: Problem, angle: number, scale: number, seed: number): Problem {
  const random = new Random(seed), turn = spatialPose([0, 0, angle]), [width, height] = problem.bounds.max;
  const place = ([x, y]: number[]): number[] => placePoint(turn, [scale * x, scale * y, 0]).slice(0, 2);
  const fence = [[-1, -1, width + 1, 0], [-1, height, width + 1, height + 1], [-1, 0, 0, height], [
    width,
    0,
    width + 1,
    height,
  ]];
  const boxes = problem.obstacles.flatMap((each) =>
    "box" in each ? [[...each.box.min, ...each.box.max]] : []
  );
  const corners = [[0, 0], [width, 0], [0, height], [width, height]].map(place);
  const extreme = (pick: typeof Math.min): number[] =>
    [0, 1].map((axis) => pick(...corners.map((corner) => corner[axis])));
  return {
    ...problem,
    bounds: { min: extreme(Math.min), max: extreme(Math.max) },
    clearance: scale * problem.clearance,
    obstacles: [...boxes, ...fence].map((sides) => sides.map((value) => scale * value))
      .map((sides) => ({ ...box(sides.slice(0, 2), sides.slice(2)), pose: [0, 0, angle] })),
    robots: problem.robots.map(({ start, goal }) => {
      const radius = 0.25 + 0.15 * random.uniform();
      const shifted = (pose: Pose): Pose =>
        place(pose.map((value) => value + (2 * random.uniform() - 1) * (0.49 - radius)));
      return {
        shape: { disc: scale * radius },
        start: shifted(start),
        goal: shifted(goal as Pose),
        maxSpeed: scale,
      };
    }),
  };
}

/** Draws poses whose origins are at least `apart` from each other. */
function scatter(count: number, apart: number, draw: () => Pose | undefined): Pose[] {
  const poses: Pose[] = [], position = (pose: Pose): number[] => spatialPose(pose).slice(0, 3);
  while (poses.length < count) {
    const pose = draw();
    const isApart = (other: Pose): boolean =>
      Math.hypot(...position(pose!).map((value, axis) => value - position(other)[axis])) >= apart;
    if (pose && poses.every(isApart)) poses.push(pose);
  }
  return poses;
}

/** Carts of 1.4 x 0.6 in rooms of 6 x 6, whose doors are 0.9 wide. They start and end at any angle. */
export function cartsInRooms(count: number, rooms: number, seed: number): Problem {
  const random = new Random(seed), obstacles: Obstacle[] = [];
  for (let wall = 6; wall < 6 * rooms; wall += 6) {
    for (let from = 0; from < 6 * rooms; from += 6) {
      for (const isUpright of [true, false]) {
        const door = from + 1 + 3.1 * random.uniform(),
          point = (a: number, b: number): number[] => isUpright ? [a, b] : [b, a];
        obstacles.push(box(point(wall - 0.1, from), point(wall + 0.1, door)));
        obstacles.push(box(point(wall - 0.1, door + 0.9), point(wall + 0.1, from + 6)));
      }
    }
  }
  const along = (): number => 6 * random.below(rooms) + 0.9 + 4.2 * random.uniform();
  const [starts, goals] = [0, 1].map(() =>
    scatter(count, 1.55, () => [along(), along(), Math.PI * (2 * random.uniform() - 1)])
  );
  const shape = { polygon: [[-0.7, -0.3], [0.7, -0.3], [0.7, 0.3], [-0.7, 0.3]] };
  const robots = starts.map((start, i): Robot => ({ shape, start, goal: goals[i] }));
  const bounds = { min: [0, 0], max: [6 * rooms, 6 * rooms] };
  return { format: 1, name: "carts", space: "se2", bounds, clearance: 0.002, robots, obstacles };
}

/** The drones of `drones`, level, between random places on both floors of `offices`. */
export async function dronesInOffices(count: number, seed: number): Promise<Problem> {
  const offices = await loadProblem("offices"), { shape } = (await loadProblem("drones")).robots[0];
  const random = new Random(seed),
    walls = complete(Walls.of(offices.obstacles)),
    radius = shapeReach(shape, 3);
  const draw = (): Pose | undefined => {
    // Above the desks, whose hollow insides would pass for free space.
    const x = 12 * random.uniform(),
      y = 8 * random.uniform(),
      z = 3 * random.below(2) + 1.2 + 1.2 * random.uniform();
    const yaw = spatialPose([0, 0, 2 * Math.PI * random.uniform()]).slice(3);
    return walls.nearest(x, y, z, Infinity) > 1.1 * radius ? [x, y, z, ...yaw] : undefined;
  };
  const [starts, goals] = [0, 1].map(() => scatter(count, 2.1 * radius, draw));
  const robots = starts.map((start, i): Robot => ({ shape, start, goal: goals[i], rotation: "yaw" }));
  return { ...offices, name: "drones in offices", clearance: 0.002, robots };
}
