import type { Hull, HullTree } from "./hull_tree.ts";
import { type Motion, placementAt, toWorld } from "./motion.ts";
import { shortestOffset } from "./shortest_offset.ts";
import { cross, dot, norm, scale, subtract, type Vector } from "./vector.ts";

export interface MovingBody extends HullTree {
  motion: Motion;
}

/** A time along the edge at which two bodies are at most `distance` apart. */
export interface Encounter {
  time: number;
  distance: number;
  /** The distance is not below the margin, but so near it that the proof gave up. */
  undecided: boolean;
}

/** The fraction of the margin left to rounding, so that bodies exactly at the margin pass. */
const ROUNDING = 1e-6;
/** These two limits end every proof. Reaching one rejects the path. */
const SHORTEST_SPAN = 2 ** -48;
const MOST_BISECTIONS = 5_000_000;

interface PlacedHull {
  hull: Hull;
  motion: Motion;
  origin: Vector;
  corners: Vector[];
}

function place(hull: Hull, motion: Motion, time: number): PlacedHull {
  const placement = placementAt(motion, time);
  const corners = hull.corners.map((corner) => toWorld(placement, corner));
  return { hull, motion, origin: placement.origin, corners };
}

/**
 * A lower bound on the hull's height along the unit vector `up`, a time `shift` from where it was placed.
 * A corner at arm r from the origin climbs at the rate up . velocity + r . (up x spin), and that rate
 * changes no faster than |up x spin| |spin| |r|, so this is Taylor's theorem. It is concave in `shift`.
 */
function lowestHeight({ hull, motion, origin, corners }: PlacedHull, up: Vector, shift: number): number {
  const tilt = cross(up, motion.spin);
  let lowest = Infinity;
  for (const corner of corners) {
    lowest = Math.min(lowest, dot(up, corner) + shift * dot(tilt, subtract(corner, origin)));
  }
  const bend = norm(tilt) * norm(motion.spin) * hull.lever * shift * shift / 2;
  return lowest + shift * dot(up, motion.velocity) - bend - hull.radius;
}

/**
 * A lower bound on the distance between two hulls for `span` before and after their placement: the gap
 * between them along one fixed direction. The bound is concave in time, so it is least at an end.
 */
function gapThroughout(a: PlacedHull, b: PlacedHull, towardsA: Vector, span: number): number {
  const towardsB = scale(towardsA, -1);
  return Math.min(
    lowestHeight(a, towardsA, -span) + lowestHeight(b, towardsB, -span),
    lowestHeight(a, towardsA, span) + lowestHeight(b, towardsB, span),
  );
}

function relativeSpeed(a: PlacedHull, b: PlacedHull): number {
  return norm(subtract(a.motion.velocity, b.motion.velocity)) + norm(a.motion.spin) * a.hull.lever +
    norm(b.motion.spin) * b.hull.lever;
}

/**
 * Proves that two bodies stay `margin` apart along a whole edge, or finds where they do not. Two hulls
 * are cleared for a stretch of time by a plane between them; failing that, the time or a hull is halved.
 */
export function findEncounter(first: MovingBody, second: MovingBody, margin: number): Encounter | undefined {
  let bisections = 0;

  function search(a: PlacedHull, b: PlacedHull, time: number, span: number): Encounter | undefined {
    const offset = shortestOffset(a.corners, b.corners);
    const length = norm(offset);
    const distance = length - a.hull.radius - b.hull.radius;
    const apart = distance >= margin * (1 - ROUNDING / 2);
    const gap = apart ? gapThroughout(a, b, scale(offset, 1 / length), span) : -Infinity;
    if (gap >= margin * (1 - ROUNDING)) return undefined;

    const [open, other] = a.hull.halves && (!b.hull.halves || a.hull.size >= b.hull.size) ? [a, b] : [b, a];
    const { halves, size } = open.hull;
    if (halves) {
      const lostToMotion = apart ? distance - gap : span * relativeSpeed(a, b);
      if (lostToMotion <= size + margin || span < SHORTEST_SPAN) {
        return search(place(halves[0], open.motion, time), other, time, span) ??
          search(place(halves[1], open.motion, time), other, time, span);
      }
    } else if (!apart || span < SHORTEST_SPAN || ++bisections > MOST_BISECTIONS) {
      return { time, distance: Math.max(distance, 0), undecided: apart };
    }
    const half = span / 2;
    const around = (middle: number): Encounter | undefined =>
      search(place(a.hull, a.motion, middle), place(b.hull, b.motion, middle), middle, half);
    return around(time - half) ?? around(time + half);
  }

  return search(place(first.root, first.motion, 0.5), place(second.root, second.motion, 0.5), 0.5, 0.5);
}
