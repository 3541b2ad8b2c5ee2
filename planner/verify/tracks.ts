import { type Motion, motionBetween, partOf } from "./motion.ts";
import { legAt, samePose, type Track } from "../model/trajectory.ts";

/** A stretch of time in which each of two tracks stays on one leg. */
export interface Span {
  from: number;
  to: number;
  legs: [number, number];
}

export function standsOn({ poses }: Track, leg: number): boolean {
  return samePose(poses[leg], poses[leg + 1]);
}

/** The motion between two times of one leg. They may be in either order. */
export function motionOver({ times, poses }: Track, leg: number, from: number, to: number): Motion {
  const whole = motionBetween(poses[leg], poses[leg + 1]), begin = times[leg], end = times[leg + 1];
  if (from === begin && to === end) return whole;
  return partOf(whole, (from - begin) / (end - begin), (to - begin) / (end - begin));
}

/** Visits, in order, each whole span that reaches into the time between `from` and `to`, until one gives a result. */
export function findInSpans<Found>(
  a: Track,
  b: Track,
  from: number,
  to: number,
  visit: (span: Span) => Found | undefined,
): Found | undefined {
  for (let i = legAt(a, from), j = legAt(b, from);;) {
    const end = Math.min(a.times[i + 1], b.times[j + 1]);
    const found = visit({ from: Math.max(a.times[i], b.times[j]), to: end, legs: [i, j] });
    if (found !== undefined || end >= to) return found;
    if (a.times[i + 1] === end) i++;
    if (b.times[j + 1] === end) j++;
  }
}
