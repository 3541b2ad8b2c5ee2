import { primitivesOf } from "../../../geometry/primitives.ts";
import type { Shape } from "../../../model/problem.ts";
import { placePoint } from "../../../geometry/poses.ts";

/** How many directions are tried for the least width. */
const DIRECTIONS = 90;
/** Enough corners to tell a shape's proportions. */
const MOST_CORNERS = 300;

/** A robot's proportions in one orientation. They guide the roadmap, and no proof rests on them. */
export interface Footprint {
  /** The middle of the shape, in its own frame. */
  centre: number[];
  /** How far it extends from the centre, and half of its least width on the level. */
  radius: number;
  halfWidth: number;
  /** The direction about z in which it is long. */
  heading: number;
}

export function footprintOf(shape: Shape, rotation: number[], axes: number): Footprint {
  if ("disc" in shape) return { centre: [0, 0, 0], radius: shape.disc, halfWidth: shape.disc, heading: 0 };
  const { points, radii, corners } = primitivesOf(shape), count = points.length / 3, balls: number[][] = [];
  for (let i = 0; i < count; i += Math.ceil(count / MOST_CORNERS)) {
    const placed = placePoint([0, 0, 0, ...rotation], [points[3 * i], points[3 * i + 1], points[3 * i + 2]]);
    balls.push([placed[0], placed[1], axes === 3 ? placed[2] : 0, radii[Math.floor(i / corners)]]);
  }
  const span = (x: number, y: number, z: number): { middle: number; half: number } => {
    let low = Infinity, high = -Infinity;
    for (const ball of balls) {
      const along = x * ball[0] + y * ball[1] + z * ball[2];
      low = Math.min(low, along - ball[3]);
      high = Math.max(high, along + ball[3]);
    }
    return { middle: (low + high) / 2, half: (high - low) / 2 };
  };
  // Directions are counted from the shape's own x, along which most shapes are drawn.
  const [ownX, ownY] = placePoint([0, 0, 0, ...rotation], [1, 0, 0]), own = Math.atan2(ownY, ownX);
  let heading = own, halfWidth = Infinity;
  for (let i = 0; i < DIRECTIONS; i++) {
    const angle = own + Math.PI * i / DIRECTIONS, { half } = span(-Math.sin(angle), Math.cos(angle), 0);
    if (half < halfWidth * (1 - 1e-6)) [heading, halfWidth] = [angle, half];
  }
  const c = Math.cos(heading),
    s = Math.sin(heading),
    along = span(c, s, 0).middle,
    across = span(-s, c, 0).middle;
  const middle = [c * along - s * across, s * along + c * across, span(0, 0, 1).middle];
  const reachFrom = ([x, y, z]: number[]): number =>
    balls.reduce(
      (most, ball) => Math.max(most, Math.hypot(ball[0] - x, ball[1] - y, ball[2] - z) + ball[3]),
      0,
    );
  const radius = reachFrom(middle);
  // An origin that is all but central stands for the centre, which spares the robot a sidestep at every turn.
  if (Math.hypot(along, across) < 0.02 * radius && Math.abs(middle[2]) < 0.3 * radius) {
    return { centre: [0, 0, 0], radius: reachFrom([0, 0, 0]), halfWidth, heading };
  }
  const [x, y, z, w] = rotation;
  return { centre: placePoint([0, 0, 0, -x, -y, -z, w], middle), radius, halfWidth, heading };
}
