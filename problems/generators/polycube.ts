import type { Random } from "../../planner/sampling/random.ts";
import { round } from "./options.ts";
import { centroid } from "../../planner/geometry/poses.ts";

const FACES = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]];

/** The paper's random domain: pick a cube that has a free face, pick one of those faces, add a cube there. */
function growPolycube(count: number, random: Random): number[][] {
  const cubes = [[0, 0, 0]];
  const taken = new Set([cubes[0].join()]);
  const open = [cubes[0]];
  while (cubes.length < count) {
    const index = random.below(open.length);
    const free = FACES
      .map((face) => face.map((step, axis) => open[index][axis] + step))
      .filter((cube) => !taken.has(cube.join()));
    if (free.length === 0) {
      open.splice(index, 1);
      continue;
    }
    const cube = free[random.below(free.length)];
    cubes.push(cube);
    open.push(cube);
    taken.add(cube.join());
  }
  return cubes;
}

/** A ball of radius 0.5 to 1 in each cube of a random polycube, centred on the centroid. */
export function randomMolecule(count: number, random: Random): number[][] {
  const cubes = growPolycube(count, random);
  const centre = centroid(cubes);
  return cubes.map((cube) =>
    [...cube.map((value, axis) => value - centre[axis]), 0.5 + random.uniform() / 2].map((n) => round(n, 3))
  );
}
