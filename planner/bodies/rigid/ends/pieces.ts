import { primitivesOf } from "../../../geometry/primitives.ts";
import { type Pose, type Shape, spatialPose } from "../../../model/problem.ts";
import { placePoint } from "../../../geometry/poses.ts";
import { shortestOffset } from "../../../geometry/convex.ts";
import { addScaled, dot, norm, scale, type Vector, vectorAt, ZERO } from "../../../geometry/vector.ts";
import { type Extent, union } from "./box_index.ts";

/** A ball, box or triangle in the world: all within `radius` of the hull of its corners. */
export interface Piece {
  corners: Vector[];
  radius: number;
  extent: Extent;
}

/** A piece of each of two bodies. */
export type PiecePair = [Piece, Piece];

export function placePieces(shape: Shape, pose?: Pose): Piece[] {
  const { points, radii, corners: count } = primitivesOf(shape), placement = spatialPose(pose);
  return Array.from(radii, (radius, piece) => {
    const corners = Array.from({ length: count }, (_, corner) => {
      const at = 3 * (piece * count + corner);
      return vectorAt(placePoint(placement, [points[at], points[at + 1], points[at + 2]]));
    });
    return {
      corners,
      radius,
      extent: sweptExtent(union(corners.map(({ x, y, z }) => [x, y, z, x, y, z])), ZERO, radius),
    };
  });
}

/** What a box covers as it shifts, and `margin` more all round. */
export function sweptExtent(extent: Extent, { x, y, z }: Vector, margin: number): Extent {
  const shift = [x, y, z];
  return extent.map((side, i) =>
    i < 3 ? side + Math.min(shift[i], 0) - margin : side + Math.max(shift[i - 3], 0) + margin
  );
}

/** The unit direction in which the first piece, over these shifts, is farthest from the second. None if they meet. */
export function normalBetween([a, b]: PiecePair, shifts: Vector[] = [ZERO]): Vector | undefined {
  const swept = shifts.flatMap((shift) => a.corners.map((corner) => addScaled(corner, shift, 1)));
  const offset = shortestOffset(swept, b.corners), length = norm(offset);
  return length > 0 ? scale(offset, 1 / length) : undefined;
}

/** The room between two pieces along a unit direction. Whatever the direction, they are at least this far apart. */
export function gapAlong([a, b]: PiecePair, normal: Vector): number {
  const origin = b.corners[0],
    height = (corner: Vector): number => dot(addScaled(corner, origin, -1), normal);
  return Math.min(...a.corners.map(height)) - Math.max(...b.corners.map(height)) - a.radius - b.radius;
}

/** The distance between two pieces; at most 0 if they meet. */
export function gapBetween([a, b]: PiecePair): number {
  return norm(shortestOffset(a.corners, b.corners)) - a.radius - b.radius;
}

/**
 * Proves that two pieces stay `floor` apart while the first shifts from `from` to `to`, by a plane between them.
 * The gap along a fixed normal is linear in the shift. Normals are only proposals, so a poor one proves nothing.
 */
export function staysApart(pair: PiecePair, from: Vector, to: Vector, floor: number): boolean {
  // Where the pieces all but touch, rounding spoils the normal; the one from the far end may then serve.
  return [[from, to], [to]].some((shifts) => {
    const normal = normalBetween(pair, shifts);
    return normal && gapAlong(pair, normal) + Math.min(dot(normal, from), dot(normal, to)) >= floor;
  });
}
