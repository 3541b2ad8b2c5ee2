// Distances between two bodies at single instants. They tell which rule holds when; the proofs are elsewhere.
import type { Hull } from "./hull_tree.ts";
import { type MovingBody, place, type PlacedHull } from "./separation.ts";
import { shortestOffset } from "./shortest_offset.ts";
import { norm, subtract } from "./vector.ts";

/** A leaf of each body, and the distance between them: 0 if they meet. */
export interface Nearest {
  distance: number;
  leaves: [Hull, Hull];
}

/** A search for a parting looks at no more instants of one span than this. */
const MOST_INSTANTS = 2000;

function hullDistance(a: PlacedHull, b: PlacedHull): number {
  return Math.max(0, norm(shortestOffset(a.corners, b.corners)) - a.hull.radius - b.hull.radius);
}

/** The bodies' nearest leaves, to within `slack`, if they are nearer than `limit`. */
export function findNearest(
  [first, second]: MovingBody[],
  time: number,
  limit: number,
  slack: number,
): Nearest | undefined {
  let nearest: Nearest | undefined;
  function search(a: PlacedHull, b: PlacedHull, distance: number): void {
    if (distance >= (nearest ? nearest.distance - slack : limit)) return;
    const opensA = a.hull.halves && (!b.hull.halves || a.hull.size >= b.hull.size);
    const { hull: { halves }, motion } = opensA ? a : b;
    if (!halves) return void (nearest = { distance, leaves: [a.hull, b.hull] });
    const branches = halves.map((half) => {
      const placed = place(half, motion, time), [p, q] = opensA ? [placed, b] : [a, placed];
      return { p, q, distance: hullDistance(p, q) };
    }).sort((one, other) => one.distance - other.distance);
    for (const { p, q, distance } of branches) search(p, q, distance);
  }
  const a = place(first.root, first.motion, time), b = place(second.root, second.motion, time);
  search(a, b, hullDistance(a, b));
  return nearest;
}

/** No point of one body's hulls moves farther than this against the other's over the whole motion. */
export function relativeTravel([a, b]: MovingBody[]): number {
  return norm(subtract(a.motion.velocity, b.motion.velocity)) + norm(a.motion.spin) * a.root.lever +
    norm(b.motion.spin) * b.root.lever;
}

/**
 * The first time at which two bodies are `margin` apart, to within `step` of relative travel. Two leaves that
 * are nearer at both ends of a stretch rule it out: in translation their distance is convex in time, and a
 * turn takes a corner off its chord by at most its acceleration times an eighth of the squared duration.
 */
export function findParting(bodies: MovingBody[], margin: number, step: number): number | undefined {
  const [a, b] = bodies, travel = relativeTravel(bodies);
  let instants = 0;
  function staysNear({ leaves: [p, q] }: Nearest, from: number, to: number): boolean {
    const bend = (norm(a.motion.spin) ** 2 * p.lever + norm(b.motion.spin) ** 2 * q.lever) *
      (to - from) ** 2 / 8;
    return [from, to].every((time) =>
      hullDistance(place(p, a.motion, time), place(q, b.motion, time)) + bend < margin
    );
  }
  function search(from: number, to: number): number | undefined {
    if (travel * (to - from) <= step || ++instants > MOST_INSTANTS) return undefined;
    const middle = (from + to) / 2, nearest = findNearest(bodies, middle, margin, margin);
    if (!nearest) return search(from, middle) ?? middle;
    return staysNear(nearest, from, to) ? undefined : search(from, middle) ?? search(middle, to);
  }
  return search(0, 1) ?? (findNearest(bodies, 1, margin, margin) ? undefined : 1);
}
