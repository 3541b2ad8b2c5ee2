// Distances between convex pieces, by Gilbert, Johnson and Keerthi's iteration.
import { cross, dot, scale, subtract, type Vector, ZERO } from "./vector.ts";

/** All within `radius` of the convex hull of some corners. */
export interface Hull {
  corners: Vector[];
  radius: number;
}

/** The point of a simplex that is nearest to the origin, then the corners that it rests on. */
type Foot = [point: Vector, ...corners: Vector[]];

/** The square of the sine below which a simplex is left to its faces. */
const FLAT = 1e-20;
const MOST_ROUNDS = 40;

const squared = (a: Vector): number => dot(a, a);

/** Of the faces that hold the first corner. The others were searched before it came. */
function footOn(simplex: Vector[]): Foot {
  const [a, b, c, d] = simplex;
  if (!b) return [a, a];
  const ab = subtract(b, a);
  if (!c) {
    const share = -dot(a, ab) / squared(ab);
    if (!(share > 0 && share < 1)) return share >= 1 ? [b, b] : [a, a];
    // Cross products keep the point square to the segment, however near the origin that passes.
    return [scale(cross(ab, cross(a, ab)), 1 / squared(ab)), a, b];
  }
  const bc = subtract(c, b), normal = cross(ab, bc), area = squared(normal);
  if (d) {
    const ad = subtract(d, a), volume = dot(normal, ad);
    const sides = [[a, b, c], [b, a, d], [c, b, d], [a, c, d]];
    const isInside = sides.every(([p, q, r]) => dot(p, cross(subtract(q, p), subtract(r, p))) * volume <= 0);
    if (isInside && volume ** 2 > FLAT * squared(ab) * squared(bc) * squared(ad)) return [ZERO, a];
  } else if (area > FLAT * squared(ab) * squared(bc)) {
    const isOver = (from: Vector, to: Vector): boolean => dot(normal, cross(from, subtract(to, from))) >= 0;
    if (isOver(a, b) && isOver(b, c) && isOver(c, a)) return [scale(normal, dot(normal, a) / area), a, b, c];
  }
  return (d ? [[a, b, c], [a, c, d], [a, d, b]] : [[a, b], [a, c]]).map(footOn)
    .reduce((best, foot) => squared(foot[0]) < squared(best[0]) ? foot : best);
}

function lowest(corners: Vector[], up: Vector): Vector {
  return corners.reduce((low, corner) => dot(corner, up) < dot(low, up) ? corner : low);
}

/** The shortest vector from the hull of `b` to that of `a`; zero if they meet. */
export function shortestOffset(a: Vector[], b: Vector[]): Vector {
  let foot = footOn([subtract(a[0], b[0])]);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const [point] = foot, corner = subtract(lowest(a, point), lowest(b, scale(point, -1)));
    if (dot(corner, point) >= squared(point) * (1 - 1e-12)) break;
    const next = footOn(foot.with(0, corner));
    if (squared(next[0]) > squared(point) * (1 + 1e-12)) break;
    foot = next;
  }
  return foot[0];
}
