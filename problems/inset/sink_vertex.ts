import { addScaled, dot, norm, scale, subtract, type Vector, ZERO } from "../../planner/geometry/vector.ts";
import type { Face, FaceTree } from "./face_tree.ts";

/** As a share of the depth: how far rounding may leave a point short of it. */
const ROUNDING = 1e-6;

/** In depths. Faces that meet at half a degree or less are taken to look opposite ways. */
const FARTHEST = 250;

/** The points x with `normal . x <= level`. */
interface HalfSpace {
  normal: Vector;
  level: number;
}

/** The point nearest to `vertex` that is `depth` behind the plane of each face. Nothing if there is none. */
export function behindAll(vertex: Vector, faces: Face[], depth: number): Vector | undefined {
  const spaces = faces.map(({ normal, corners }) => ({
    normal,
    level: dot(normal, subtract(corners[0], vertex)) / depth - 1,
  }));
  const shift = nearestInAll(spaces, spaces.length, ZERO, []);
  return shift && norm(shift) < FARTHEST ? addScaled(vertex, shift, depth) : undefined;
}

/**
 * Seidel's method: if the nearest point of the first half-spaces breaks the next, the answer lies on that one's
 * plane. The search keeps to the flat through `origin` that is square to the orthonormal `fixed`.
 */
function nearestInAll(
  spaces: HalfSpace[],
  count: number,
  origin: Vector,
  fixed: Vector[],
): Vector | undefined {
  let nearest: Vector | undefined = origin;
  for (let at = 0; nearest && at < count; at++) {
    const { normal, level } = spaces[at];
    if (dot(normal, nearest) <= level + ROUNDING / 2) continue;
    const free = fixed.reduce((rest, axis) => addScaled(rest, axis, -dot(rest, axis)), normal),
      size = norm(free);
    if (size < 1e-8) return undefined;
    const onPlane = addScaled(origin, free, (level - dot(normal, origin)) / size ** 2);
    nearest = nearestInAll(spaces, at, onPlane, [...fixed, scale(free, 1 / size)]);
  }
  return nearest;
}

/**
 * Where a vertex goes: `depth` behind its own faces, which keeps sharp edges sharp, and at least that far from
 * every other face, so that a chamfer or a fillet smaller than the depth shrinks to an edge. Nothing if the solid
 * has no room for it.
 */
export function sinkVertex(vertex: Vector, own: Face[], tree: FaceTree, depth: number): Vector | undefined {
  for (const faces = [...own];;) {
    const point = behindAll(vertex, faces, depth);
    if (!point) return undefined;
    // Of faces that are as near at a shared edge, the one that the point lies most squarely behind is taken.
    const rank = ({ face, offset }: { face: Face; offset: Vector }): number =>
      norm(offset) - 1e-3 * Math.abs(dot(offset, face.normal));
    const [nearest] = tree.near([point], depth * (1 - ROUNDING)).filter(({ face }) => !faces.includes(face))
      .sort((a, b) => rank(a) - rank(b));
    if (!nearest) return point;
    faces.push(nearest.face);
  }
}
