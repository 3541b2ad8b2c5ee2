// Two convex pieces, of which the first may shift.
import { type Hull, shortestOffset } from "./convex.ts";
import { addScaled, dot, norm, scale, subtract, type Vector, ZERO } from "./vector.ts";

export type HullPair = [Hull, Hull];

const MOST_STEPS = 40;

/** The unit direction in which the first piece, over these shifts, is farthest from the second. None if they meet. */
export function normalBetween([a, b]: HullPair, shifts: Vector[] = [ZERO]): Vector | undefined {
  const swept = shifts.flatMap((shift) => a.corners.map((corner) => addScaled(corner, shift, 1)));
  const offset = shortestOffset(swept, b.corners), length = norm(offset);
  return length > 0 ? scale(offset, 1 / length) : undefined;
}

/** The room between two pieces along a unit direction. Whatever the direction, they are at least this far apart. */
export function gapAlong([a, b]: HullPair, normal: Vector): number {
  const origin = b.corners[0],
    height = (corner: Vector): number => dot(addScaled(corner, origin, -1), normal);
  return Math.min(...a.corners.map(height)) - Math.max(...b.corners.map(height)) - a.radius - b.radius;
}

/** The distance between two pieces; at most 0 if they meet. */
export function gapBetween([a, b]: HullPair, shift?: Vector): number {
  const corners = shift ? a.corners.map((corner) => addScaled(corner, shift, 1)) : a.corners;
  return norm(shortestOffset(corners, b.corners)) - a.radius - b.radius;
}

/**
 * Proves that two pieces stay `floor` apart while the first shifts from `from` to `to`, by a plane between them.
 * The gap along a fixed normal is linear in the shift. Normals are only proposals, so a poor one proves nothing.
 */
export function staysApart(pair: HullPair, from: Vector, to: Vector, floor: number): boolean {
  // Where the pieces all but touch, rounding spoils the normal; the one from the far end may then serve.
  return [[from, to], [to]].some((shifts) => {
    const normal = normalBetween(pair, shifts);
    return normal && gapAlong(pair, normal) + Math.min(dot(normal, from), dot(normal, to)) >= floor;
  });
}

/** The first share of a shift at which the pieces are `gap` apart, by conservative advancement. None if never. */
function approach(pair: HullPair, from: Vector, to: Vector, gap: number): number | undefined {
  const along = subtract(to, from);
  let share = 0;
  for (let step = 0; step < MOST_STEPS; step++) {
    const at = addScaled(from, along, share), normal = normalBetween(pair, [at]);
    const spare = normal ? gapAlong(pair, normal) + dot(normal, at) - gap : 0;
    if (spare <= 1e-7 * gap) break;
    const closing = -dot(normal!, along);
    if (spare >= closing * (1 - share)) return undefined;
    share += spare / closing;
  }
  return share;
}

/** The shares of a shift between which the pieces are nearer than `gap`. Being convex, they are so once at most. */
export function nearSpan(pair: HullPair, shift: Vector, gap: number): [number, number] | undefined {
  const first = approach(pair, ZERO, shift, gap);
  return first === undefined ? undefined : [first, 1 - (approach(pair, shift, ZERO, gap) ?? 1 - first)];
}
