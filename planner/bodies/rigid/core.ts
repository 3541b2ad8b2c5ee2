import { primitivesOf } from "../../geometry/primitives.ts";
import { polygonMesh } from "../../model/polygon.ts";
import type { Mesh, Shape } from "../../model/problem.ts";
import type { Work } from "../../timing/work.ts";
import { centroid } from "../../geometry/poses.ts";
import { leastSquared } from "../../geometry/vector.ts";
import { Walls } from "../../geometry/walls.ts";

/** A ball within a robot, in its own frame, which no obstacle can enter. */
export interface Core {
  centre: number[];
  radius: number;
  /** It is only a disc in the plane z = 0. */
  isFlat: boolean;
  /** Only a surface encloses it, so it is empty only if no obstacle starts inside. */
  isHollow: boolean;
}

const MOST_CANDIDATES = 64;

/** A large core of the shape. Where it has no inside, a point of it will do. */
export function* coreOf(shape: Shape): Work<Core> {
  const solid = { isFlat: false, isHollow: false };
  if ("disc" in shape) return { ...solid, centre: [0, 0, 0], radius: shape.disc };
  if ("balls" in shape) {
    const ball = shape.balls.reduce((best, other) => other[3] > best[3] ? other : best);
    return { ...solid, centre: ball.slice(0, 3), radius: ball[3] };
  }
  if ("box" in shape) {
    const { min, max } = shape.box,
      centre = [0, 1, 2].map((axis) => ((min[axis] ?? 0) + (max[axis] ?? 0)) / 2);
    const radius = Math.min(...max.map((high, axis) => high - centre[axis]));
    return { ...solid, centre, radius, isFlat: min.length === 2 };
  }
  if ("polygon" in shape) return { ...solid, ...coreOfPolygon(shape.polygon), isFlat: true };
  return yield* coreOfMesh(shape.mesh);
}

function trianglesOf(mesh: Mesh): number[][][] {
  const { points, count } = primitivesOf({ mesh }),
    corner = (at: number): number[] => [...points.subarray(at, at + 3)];
  return Array.from({ length: count }, (_, i) => [corner(9 * i), corner(9 * i + 3), corner(9 * i + 6)]);
}

/** Tries the middles of its triangles and of their sides, all of which belong to it. */
function coreOfPolygon(corners: number[][]): Pick<Core, "centre" | "radius"> {
  const toOutline = ([x, y]: number[]): number =>
    Math.sqrt(corners.reduce((least, a, i) => {
      const b = corners[(i + 1) % corners.length];
      return Math.min(least, leastSquared(a[0] - x, a[1] - y, 0, b[0] - a[0], b[1] - a[1], 0));
    }, Infinity));
  return trianglesOf(polygonMesh(corners)).slice(0, MOST_CANDIDATES)
    .flatMap(([a, b, c]) => [[a, b, c], [a, b], [b, c], [c, a]].map(centroid))
    .map((centre) => ({ centre, radius: toOutline(centre) }))
    .reduce((best, other) => other.radius > best.radius ? other : best);
}

/** A closed surface parts space in two, and nothing gets from one part to the other without touching it. */
function* coreOfMesh(mesh: Mesh): Work<Core> {
  const triangles = trianglesOf(mesh), middles = triangles.map(centroid), middle = centroid(middles);
  let best: Core = { centre: middles[0], radius: 0, isFlat: false, isHollow: false };
  if (!isClosed(triangles)) return best;
  const surface = yield* Walls.of([{ mesh }]);
  for (let i = 0; i < MOST_CANDIDATES; i++) {
    const toward = middles[Math.floor(i / MOST_CANDIDATES * middles.length)];
    const centre = middle.map((value, axis) => value + (toward[axis] - value) * (i % 4) / 4);
    const radius = surface.nearest(centre[0], centre[1], centre[2], Infinity);
    if (radius > best.radius && isEnclosed(triangles, centre)) {
      best = { ...best, centre, radius, isHollow: true };
    }
    yield;
  }
  return best;
}

function isClosed(triangles: number[][][]): boolean {
  const unpaired = new Set<string>();
  for (const corners of triangles) {
    corners.forEach((a, i) => {
      const side = [a.join(), corners[(i + 1) % 3].join()].sort().join(" ");
      if (!unpaired.delete(side)) unpaired.add(side);
    });
  }
  return unpaired.size === 0;
}

/** Directions that no drawing is aligned with. */
const RAYS = [[0.5377, 0.8138, 0.2203], [-0.7071, 0.1329, -0.6946]];

/** Whether rays from a point cross a closed surface an odd number of times. */
function isEnclosed(triangles: number[][][], point: number[]): boolean {
  const side = (u: number[], v: number[], w: number[]): number =>
    Math.sign(
      u[0] * (v[1] * w[2] - v[2] * w[1]) + u[1] * (v[2] * w[0] - v[0] * w[2]) +
        u[2] * (v[0] * w[1] - v[1] * w[0]),
    );
  return RAYS.every((ray) => {
    const crossed = triangles.filter((corners) => {
      const [a, b, c] = corners.map((corner) => corner.map((value, axis) => value - point[axis])),
        facing = side(a, b, c);
      return facing !== 0 && side(ray, a, b) === facing && side(ray, b, c) === facing &&
        side(ray, c, a) === facing;
    });
    return crossed.length % 2 === 1;
  });
}
