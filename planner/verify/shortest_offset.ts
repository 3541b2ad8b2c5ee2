import { cross, dot, scale, subtract, type Vector, ZERO } from "./vector.ts";

/** The point of a simplex nearest the origin, and the corners of the face that holds it. */
interface Nearest {
  point: Vector;
  face: Vector[];
}

/** Below this sine a triangle or tetrahedron counts as flat, and its sides stand in for it. */
const FLAT = 1e-10;
const MOST_STEPS = 40;

function nearer(a: Nearest, b: Nearest): Nearest {
  return dot(a.point, a.point) <= dot(b.point, b.point) ? a : b;
}

function onSegment(a: Vector, b: Vector): Nearest {
  const along = subtract(b, a);
  const fraction = -dot(a, along) / dot(along, along);
  if (!(fraction > 0)) return { point: a, face: [a] };
  if (fraction >= 1) return { point: b, face: [b] };
  // Unlike a + fraction * along, this is square to the segment however near the origin is.
  return { point: scale(cross(along, cross(a, along)), 1 / dot(along, along)), face: [a, b] };
}

function onTriangle(a: Vector, b: Vector, c: Vector): Nearest {
  const ab = subtract(b, a), bc = subtract(c, b), ca = subtract(a, c);
  const normal = cross(ab, bc);
  const area = dot(normal, normal);
  const above = area > FLAT * FLAT * dot(ab, ab) * dot(bc, bc) && dot(normal, cross(a, ab)) >= 0 &&
    dot(normal, cross(b, bc)) >= 0 && dot(normal, cross(c, ca)) >= 0;
  if (above) return { point: scale(normal, dot(normal, a) / area), face: [a, b, c] };
  return nearer(onSegment(a, b), onSegment(a, c));
}

function onTetrahedron(a: Vector, b: Vector, c: Vector, d: Vector): Nearest {
  const ab = subtract(b, a), ac = subtract(c, a), ad = subtract(d, a);
  const volume = dot(ab, cross(ac, ad));
  if (volume * volume > FLAT * FLAT * dot(ab, ab) * dot(ac, ac) * dot(ad, ad)) {
    const u = -dot(a, cross(ac, ad)) / volume;
    const v = -dot(a, cross(ad, ab)) / volume;
    const w = -dot(a, cross(ab, ac)) / volume;
    if (u >= 0 && v >= 0 && w >= 0 && u + v + w <= 1) return { point: ZERO, face: [a] };
  }
  return nearer(nearer(onTriangle(a, b, c), onTriangle(a, c, d)), onTriangle(a, d, b));
}

/** Only faces that include the new corner can be nearer than the old face was. */
function withCorner(corner: Vector, face: Vector[]): Nearest {
  if (face.length === 1) return onSegment(corner, face[0]);
  if (face.length === 2) return onTriangle(corner, face[0], face[1]);
  return onTetrahedron(corner, face[0], face[1], face[2]);
}

function farthest(points: Vector[], direction: Vector, sign: number): Vector {
  let best = points[0];
  let most = -Infinity;
  for (const point of points) {
    const height = sign * dot(point, direction);
    if (height > most) best = point, most = height;
  }
  return best;
}

/**
 * The shortest vector from the convex hull of `b` to that of `a`, zero if they meet, by the method of
 * Gilbert, Johnson and Keerthi. An error here can make a proof fail, but cannot make a false one pass:
 * the caller measures the gap along the returned direction for itself.
 */
export function shortestOffset(a: Vector[], b: Vector[]): Vector {
  const first = subtract(a[0], b[0]);
  if (a.length === 1 && b.length === 1) return first;
  let nearest: Nearest = { point: first, face: [first] };
  for (let step = 0; step < MOST_STEPS; step++) {
    const { point, face } = nearest;
    const squared = dot(point, point);
    const corner = subtract(farthest(a, point, -1), farthest(b, point, 1));
    if (dot(corner, point) >= squared * (1 - 1e-12)) break;
    const next = withCorner(corner, face);
    // A step too small to shorten the vector may still correct its direction, so a tie goes on.
    if (dot(next.point, next.point) > squared * (1 + 1e-12)) break;
    nearest = next;
  }
  return nearest.point;
}
