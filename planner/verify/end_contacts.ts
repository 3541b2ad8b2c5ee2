// The rule of ../model/contact.ts for one pair of bodies. An arrival is judged as a departure, backward in time.
import { GAP_ROUNDING_SHARE, statedGap, TOUCH_SHARE } from "../model/contact.ts";
import type { Problem } from "../model/problem.ts";
import { figure } from "../model/wording.ts";
import { findNearest, findParting, relativeTravel } from "./gaps.ts";
import { encounterFlaw, findInSpan, gapToKeep, magnitude, moving, type Pair, spheresClear } from "./pair.ts";
import { type Effort, type Encounter, findEncounter, type MovingBody, ROUNDING } from "./separation.ts";
import { findInSpans, type Span } from "./tracks.ts";
import { addScaled, type Vector } from "./vector.ts";
import type { Flaw, TimedContact } from "./verdict.ts";

/** As a share of the bodies' coordinates: a gap that rounding cannot have made out of none. */
const HAIR = 2 ** -42;
const DIRECTIONS_TRIED = 400;

/** How a pair leaves an end at which it is too near. Times are on the tracks' clock. */
interface Departure {
  end: "start" | "goal";
  /** Zero if they touch. */
  gap: number;
  /** The gap that they must keep until they have parted. */
  floor: number;
  /** From when on they must keep it: at once, unless they touch. Undefined if they never move enough. */
  bound: number | undefined;
  /** When they first have the margin, if they ever do. */
  parted: number | undefined;
  /** The flaw to report if they do not just touch there, but overlap. */
  overlap(): Flaw | undefined;
}

/** Directions that fill the circle or the sphere evenly, however many are taken. */
function direction(index: number, planar: boolean): Vector {
  const angle = 2 * Math.PI * index * 0.7548776662466927,
    z = planar ? 0 : 1 - 2 * (index * 0.5698402909980532 % 1);
  const across = Math.sqrt(1 - z * z);
  return { x: across * Math.cos(angle), y: across * Math.sin(angle), z };
}

/** Whether some shift by `travel` puts two still bodies `gap` apart, so that they only touch. */
function comeApart([a, b]: MovingBody[], travel: number, gap: number, planar: boolean): boolean {
  for (let index = 0; index < DIRECTIONS_TRIED; index++) {
    const origin = addScaled(a.motion.from.origin, direction(index, planar), travel);
    const shifted = { ...a, motion: { ...a.motion, from: { ...a.motion.from, origin } } };
    if (!findEncounter(shifted, b, gap)) return true;
  }
  return false;
}

function timeIn({ from, to }: Span, share: number): number {
  return share === 1 ? to : from + share * (to - from);
}

function timeAfterTravel(pair: Pair, spans: Span[], travel: number): number | undefined {
  for (const span of spans) {
    const covered = relativeTravel(moving(pair, span));
    if (covered >= travel) return timeIn(span, travel / covered);
    travel -= covered;
  }
}

function timeOfParting(pair: Pair, spans: Span[], margin: number, step: number): number | undefined {
  for (const span of spans) {
    const bodies = moving(pair, span);
    // With no clearance the margin goes by the coordinates, and this is the most that any span asks for.
    const wanted = margin ||
      gapToKeep(bodies, 0) * Math.max(pair[0].extent, pair[1].extent) / magnitude(bodies);
    const share = relativeTravel(bodies) > 0 ? findParting(bodies, wanted * (1 + ROUNDING), step) : undefined;
    if (share !== undefined) return timeIn(span, share);
  }
}

/** `spans` lead away from the end. Undefined if the pair is not too near there. */
function findDeparture(
  pair: Pair,
  spans: Span[],
  end: Departure["end"],
  problem: Problem,
  margin: number,
): Departure | undefined {
  const time = spans[0].from, bodies = moving(pair, { ...spans[0], to: time });
  const clearance = problem.clearance || 2 * margin;
  const rounding = GAP_ROUNDING_SHARE * clearance, travel = TOUCH_SHARE * clearance;
  // Asking for more than the problem's clearance excuses no pair that the problem does not.
  const limit = gapToKeep(moving(pair, spans[0]), Math.min(margin, clearance / 2));
  const nearest = findNearest(bodies, 0, limit, rounding / 16);
  if (!nearest || clearance === 0) return undefined;

  const hair = Math.max(HAIR * magnitude(bodies), Number.MIN_VALUE);
  const gap = nearest.distance > 4 * hair ? nearest.distance : 0;
  return {
    end,
    gap,
    floor: gap === 0 ? hair : Math.max(gap - rounding, gap / 2),
    bound: gap === 0 ? timeAfterTravel(pair, spans, travel) : time,
    parted: timeOfParting(pair, spans, margin, travel),
    overlap: () =>
      gap > 0 || comeApart(bodies, travel, hair, problem.space !== "se3") ? undefined : {
        time,
        bodies: pair.map(({ index }) => index),
        what: "collide",
        why: `they overlap at the ${end}`,
      },
  };
}

function departureFlaw(pair: Pair, { end, gap }: Departure, { time, distance, undecided }: Encounter): Flaw {
  const bodies = pair.map(({ index }) => index);
  if (undecided) return { time, bodies, what: `stay too near their gap at the ${end} for a proof` };
  if (gap === 0) {
    const why = `bodies that touch at the ${end} must be apart whenever they move against each other`;
    return { time, bodies, what: "touch", why };
  }
  const what = distance === 0 ? "collide" : `come within ${figure(distance, 7)}`;
  return {
    time,
    bodies,
    what,
    why: `they may come no nearer than their gap at the ${end}, ${figure(gap, 7)}`,
  };
}

/**
 * Judges a pair over the whole path, if it is too near at an end: its flaw, or else what was proved of it.
 * A pair that never parts is held to the narrower of its two end gaps.
 */
export function judgeEndContacts(
  pair: Pair,
  problem: Problem,
  margin: number,
  effort: Effort,
): Flaw | TimedContact[] | undefined {
  const last = pair[0].track.times.at(-1)!, spans: Span[] = [];
  findInSpans(pair[0].track, pair[1].track, 0, last, (span) => void spans.push(span));
  const backward = spans.map(({ from, to, legs }) => ({ from: to, to: from, legs })).reverse();
  const leaving = findDeparture(pair, spans, "start", problem, margin);
  const arriving = findDeparture(pair, backward, "goal", problem, margin);
  const departures = [leaving, arriving].filter((departure) => departure !== undefined);
  if (departures.length === 0) return undefined;

  /** Proves the departure's floor between two times, or without one the margin. */
  function prove(from: number, to: number, departure?: Departure): Flaw | undefined {
    const gap = departure?.floor ?? margin;
    if (from > to) return undefined;
    const encounter = findInSpans(pair[0].track, pair[1].track, from, to, (whole) => {
      const span = { ...whole, from: Math.max(from, whole.from), to: Math.min(to, whole.to) };
      return spheresClear(pair, span, gap) ? undefined : findInSpan(pair, span, gap, effort.renew());
    });
    if (!encounter) return undefined;
    if (!departure) return encounterFlaw(pair, encounter, margin);
    return departure.overlap() ?? departureFlaw(pair, departure, encounter);
  }

  const first = leaving ? leaving.bound ?? last : 0, final = arriving ? arriving.bound ?? 0 : last;
  // At an end where they are not too near they have parted, if only just.
  const parted = leaving ? leaving.parted ?? (arriving ? Infinity : last) : 0;
  const met = arriving ? arriving.parted ?? (leaving ? -Infinity : 0) : last;
  const parts = parted <= met;
  let flaw: Flaw | undefined;
  if (parts) {
    flaw = (leaving && prove(first, parted, leaving)) ?? prove(parted, met) ??
      (arriving && prove(met, final, arriving));
  } else if (first < final) {
    flaw = prove(first, final, departures.reduce((a, b) => a.gap <= b.gap ? a : b));
  } else {
    // With too little travel to show that they only touch, a shift has to show it.
    flaw = leaving?.overlap() ?? arriving?.overlap();
  }
  return flaw ?? departures.map(({ end, gap }) => ({
    end,
    bodies: [pair[0].index, pair[1].index],
    gap: statedGap(gap, problem.clearance || 2 * margin),
    time: end === "start" ? (parts ? parted : last) : (parts ? met : 0),
  }));
}
