import type { Hull, HullTree } from "./hull_tree.ts";
import { type Motion, placementAt, toWorld } from "./motion.ts";
import { shortestOffset } from "./shortest_offset.ts";
import { addScaled, cross, dot, norm, scale, subtract, type Vector } from "./vector.ts";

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
export const ROUNDING = 1e-6;
/** These two limits end every proof. Reaching one rejects the path. */
const SHORTEST_SPAN = 2 ** -48;
const MOST_HALVINGS = 5_000_000;
const HALVINGS_A_PROOF = 1000;

/** The halvings of time that are left. One allowance serves a whole path, so that grazing cannot hold a check up. */
export class Effort {
  constructor(public left = MOST_HALVINGS) {}

  get spent(): boolean {
    return this.left < 0;
  }

  /** Each proof brings a little more, so that a path is never refused for its length. */
  renew(): this {
    if (!this.spent) this.left = Math.min(MOST_HALVINGS, this.left + HALVINGS_A_PROOF);
    return this;
  }
}

export interface PlacedHull {
  hull: Hull;
  motion: Motion;
  origin: Vector;
  corners: Vector[];
}

export function place(hull: Hull, motion: Motion, time: number): PlacedHull {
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

/**
 * The same along a direction n that turns with `b`, so that bodies which turn together lose nothing by it.
 * Along n the top of `b` stays put, and a corner of `a` is at n . (d + r), d joining the origins. That climbs
 * at n' . d + n . d' + r . (n x (spin a - spin b)), a rate which changes no faster than `bend`.
 */
function gapTurningWith(a: PlacedHull, b: PlacedHull, towardsA: Vector, span: number): number {
  const between = subtract(a.origin, b.origin), velocity = subtract(a.motion.velocity, b.motion.velocity);
  const swing = cross(b.motion.spin, towardsA), spin = subtract(a.motion.spin, b.motion.spin);
  const climb = dot(swing, between) + dot(towardsA, velocity), tilt = cross(towardsA, spin);
  const bend =
    norm(swing) * (norm(b.motion.spin) * (norm(between) + span * norm(velocity)) + 2 * norm(velocity)) +
    norm(spin) * (norm(swing) + norm(a.motion.spin)) * a.hull.lever;
  let lowest = Infinity, highest = -Infinity;
  for (const corner of a.corners) {
    const rate = climb + dot(tilt, subtract(corner, a.origin));
    lowest = Math.min(lowest, dot(towardsA, corner) - span * Math.abs(rate));
  }
  for (const corner of b.corners) highest = Math.max(highest, dot(towardsA, corner));
  return lowest - highest - bend * span * span / 2 - a.hull.radius - b.hull.radius;
}

/** The best of the bounds, of which no more are tried than it takes to reach `enough`. */
function provedGap(a: PlacedHull, b: PlacedHull, towardsA: Vector, span: number, enough: number): number {
  let gap = gapThroughout(a, b, towardsA, span);
  if (gap < enough && norm(b.motion.spin) > 0) gap = Math.max(gap, gapTurningWith(a, b, towardsA, span));
  if (gap < enough && norm(a.motion.spin) > 0) {
    gap = Math.max(gap, gapTurningWith(b, a, scale(towardsA, -1), span));
  }
  return gap;
}

/**
 * In translation, the direction from one hull to the whole sweep of the other proves the true gap at once. A
 * slide at a steady gap would otherwise be halved again and again wherever two leaves meet or part.
 */
function sweptGap(a: PlacedHull, b: PlacedHull, span: number): number {
  const velocity = subtract(a.motion.velocity, b.motion.velocity);
  if (!(relativeSpeed(a, b) < 1.001 * norm(velocity))) return -Infinity;
  const swept: Vector[] = [];
  for (const corner of a.corners) {
    swept.push(addScaled(corner, velocity, -span), addScaled(corner, velocity, span));
  }
  const offset = shortestOffset(swept, b.corners), length = norm(offset);
  return length > 0 ? gapThroughout(a, b, scale(offset, 1 / length), span) : -Infinity;
}

function relativeSpeed(a: PlacedHull, b: PlacedHull): number {
  return norm(subtract(a.motion.velocity, b.motion.velocity)) + norm(a.motion.spin) * a.hull.lever +
    norm(b.motion.spin) * b.hull.lever;
}

/**
 * Proves that two bodies stay `margin` apart along a whole edge, or finds where they do not. Two hulls
 * are cleared for a stretch of time by a plane between them; failing that, the time or a hull is halved.
 */
export function findEncounter(
  first: MovingBody,
  second: MovingBody,
  margin: number,
  effort = new Effort(),
): Encounter | undefined {
  const enough = margin * (1 - ROUNDING);

  function search(a: PlacedHull, b: PlacedHull, time: number, span: number): Encounter | undefined {
    const offset = shortestOffset(a.corners, b.corners);
    const length = norm(offset);
    const distance = length - a.hull.radius - b.hull.radius;
    const apart = distance >= margin * (1 - ROUNDING / 2);
    const gap = apart ? provedGap(a, b, scale(offset, 1 / length), span, enough) : -Infinity;
    if (gap >= enough || apart && sweptGap(a, b, span) >= enough) return undefined;

    const [open, other] = a.hull.halves && (!b.hull.halves || a.hull.size >= b.hull.size) ? [a, b] : [b, a];
    const { halves, size } = open.hull;
    if (halves) {
      const lostToMotion = apart ? distance - gap : span * relativeSpeed(a, b);
      if (lostToMotion <= size + margin || span < SHORTEST_SPAN) {
        return search(place(halves[0], open.motion, time), other, time, span) ??
          search(place(halves[1], open.motion, time), other, time, span);
      }
    } else if (!apart || span < SHORTEST_SPAN || --effort.left < 0) {
      return { time, distance: Math.max(distance, 0), undecided: apart };
    }
    const half = span / 2;
    const around = (middle: number): Encounter | undefined =>
      search(place(a.hull, a.motion, middle), place(b.hull, b.motion, middle), middle, half);
    return around(time - half) ?? around(time + half);
  }

  return search(place(first.root, first.motion, 0.5), place(second.root, second.motion, 0.5), 0.5, 0.5);
}
