import { figure } from "../model/wording.ts";
import { type Body, TOUCHING } from "./bodies.ts";
import { originOf } from "./motion.ts";
import { type Effort, type Encounter, findEncounter, type MovingBody } from "./separation.ts";
import type { Span } from "./tracks.ts";
import type { Track } from "../model/trajectory.ts";
import { addScaled, norm, segmentDistance, subtract, type Vector } from "./vector.ts";
import type { Flaw } from "./verdict.ts";

/** The lower index first. */
export type Pair = [Body, Body];

function originAt({ times, poses }: Track, leg: number, time: number): Vector {
  const start = originOf(poses[leg]), share = (time - times[leg]) / (times[leg + 1] - times[leg]);
  return addScaled(start, subtract(originOf(poses[leg + 1]), start), share);
}

/** Whether the spheres around two bodies stay over `margin` apart. Their centres move in straight lines. */
export function spheresClear([a, b]: Pair, { from, to, legs }: Span, margin: number): boolean {
  const first = subtract(originAt(a.track, legs[0], from), originAt(b.track, legs[1], from));
  const last = subtract(originAt(a.track, legs[0], to), originAt(b.track, legs[1], to));
  const gap = segmentDistance(first, subtract(last, first)) - a.reach - b.reach;
  return gap > margin + TOUCHING * Math.max(a.extent, b.extent);
}

export function moving([a, b]: Pair, { from, to, legs }: Span): [MovingBody, MovingBody] {
  return [a.over(legs[0], from, to), b.over(legs[1], from, to)];
}

/** The size of the numbers that place two bodies, which is what rounding goes by. */
export function magnitude(bodies: MovingBody[]): number {
  return Math.max(
    ...bodies.map(({ motion, reach }) => norm(motion.from.origin) + norm(motion.velocity) + reach),
  );
}

/** The gap that two bodies must keep: `margin`, or if that is 0, the least that is no contact. */
export function gapToKeep(bodies: MovingBody[], margin: number): number {
  return margin || Math.max(TOUCHING * magnitude(bodies), Number.MIN_VALUE);
}

/** A time of the span, on the tracks' clock, at which the bodies fail to keep `margin`. */
export function findInSpan(pair: Pair, span: Span, margin: number, effort: Effort): Encounter | undefined {
  const bodies = moving(pair, span);
  const encounter = findEncounter(...bodies, gapToKeep(bodies, margin), effort);
  if (!encounter) return undefined;
  const still = bodies.every(({ motion }) => norm(motion.velocity) + norm(motion.spin) === 0);
  return { ...encounter, time: span.from + (still ? 0 : encounter.time * (span.to - span.from)) };
}

function describe({ distance, undecided }: Encounter, margin: number): string {
  if (margin === 0) return undecided ? "come too near to be proved free of contact" : "touch";
  const half = `half the clearance, ${figure(margin, 7)}`;
  if (undecided) return `stay too near ${half}, for a proof`;
  return distance === 0 ? "collide" : `come within ${figure(distance, 7)}, less than ${half},`;
}

export function encounterFlaw([a, b]: Pair, encounter: Encounter, margin: number): Flaw {
  return { time: encounter.time, bodies: [a.index, b.index], what: describe(encounter, margin) };
}
