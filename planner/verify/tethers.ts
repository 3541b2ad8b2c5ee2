import type { Problem, Tether } from "../model/problem.ts";
import { figure } from "../model/wording.ts";
import { TOUCHING } from "./bodies.ts";
import { type Motion, placementAt, toWorld } from "./motion.ts";
import { ROUNDING } from "./separation.ts";
import { findInSpans, motionOver } from "./tracks.ts";
import type { Track } from "../model/trajectory.ts";
import { cross, norm, subtract, type Vector, vectorAt } from "./vector.ts";
import { earliest, type Flaw } from "./verdict.ts";

/**
 * A time of a motion at which two points are too far apart. Over a stretch of time the vector between them
 * leaves its chord by at most its acceleration times an eighth of the squared duration, and along the chord
 * it is longest at an end. Half of the slack is left to that bound, so the halving ends.
 */
function findStrain(
  motions: Motion[],
  points: Vector[],
  length: number,
): { share: number; distance: number } | undefined {
  const pointAt = (end: number, share: number): Vector =>
    toWorld(placementAt(motions[end], share), points[end]);
  const distanceAt = (share: number): number => norm(subtract(pointAt(0, share), pointAt(1, share)));
  let acceleration = 0, slack = ROUNDING * length;
  motions.forEach(({ from, spin }, end) => {
    acceleration += norm(spin) * norm(cross(spin, subtract(pointAt(end, 0), from.origin)));
    slack = Math.max(slack, TOUCHING * (norm(from.origin) + norm(points[end])));
  });

  function search(from: number, to: number, atFrom: number, atTo: number): number | undefined {
    const longer = Math.max(atFrom, atTo);
    if (longer > length + slack / 2) return atFrom === longer ? from : to;
    if (longer + acceleration * (to - from) ** 2 / 8 <= length + slack) return undefined;
    const middle = (from + to) / 2, atMiddle = distanceAt(middle);
    return search(from, middle, atFrom, atMiddle) ?? search(middle, to, atMiddle, atTo);
  }
  const share = search(0, 1, distanceAt(0), distanceAt(1));
  return share === undefined ? undefined : { share, distance: distanceAt(share) };
}

function findStrainedSpan(
  { robots, points, length }: Tether,
  index: number,
  tracks: Track[],
): Flaw | undefined {
  const [a, b] = robots.map((robot) => tracks[robot]), ends = points.map((point) => vectorAt(point));
  return findInSpans(a, b, 0, a.times.at(-1)!, ({ from, to, legs }) => {
    const strain = findStrain(
      [motionOver(a, legs[0], from, to), motionOver(b, legs[1], from, to)],
      ends,
      length,
    );
    return strain && {
      time: from + strain.share * (to - from),
      bodies: [...robots],
      what: `stretch tether ${index} to ${figure(strain.distance, 7)}, over its length of ${
        figure(length, 7)
      },`,
    };
  });
}

/** Proves that no tether is ever longer than its length, or finds where one is. */
export function findTetherFlaw({ tethers = [] }: Problem, tracks: Track[]): Flaw | undefined {
  return earliest(tethers.map((tether, index) => findStrainedSpan(tether, index, tracks)));
}
