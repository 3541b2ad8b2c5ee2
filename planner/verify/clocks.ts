// The proofs run on tracks. A clock puts their times back in the terms of what was given.
import type { EndContact } from "../model/contact.ts";
import type { Problem } from "../model/problem.ts";
import { figure, nameBodies } from "../model/wording.ts";
import { legAt, type Track } from "../model/trajectory.ts";
import type { Fault, Flaw, TimedContact, Verdict } from "./verdict.ts";

export interface Clock {
  /** Absent for a path without times. */
  secondsAt?: (time: number) => number;
  edges(robot: number): number;
  locate(robot: number, time: number): Omit<Fault, "bodies">;
  /** Such as "waypoint 3". */
  nameWaypoint(time: number): string;
  /** Such as "t = 0.5 on edge 1 (waypoints 1 to 2)". */
  nameInstant(time: number): string;
}

/** The clock of `tracksOf`. A path of one waypoint has one edge that stands still. */
export function edgeClock(waypoints: number, times: number[] | undefined): Clock {
  const last = waypoints - 1;
  const edgeAt = (time: number): number => Math.max(0, Math.min(Math.floor(time), last - 1));
  return {
    secondsAt: times && ((step) => times[step]),
    edges: () => last,
    locate: (_, time) => ({ edge: edgeAt(time), fraction: time - edgeAt(time) }),
    nameWaypoint: (step) => `waypoint ${step}`,
    nameInstant(time: number): string {
      const edge = edgeAt(time);
      return `t = ${figure(time - edge, 6)} on edge ${edge} (waypoints ${edge} to ${
        Math.min(edge + 1, last)
      })`;
    },
  };
}

export function secondsClock(tracks: Track[]): Clock {
  const name = (time: number): string => `${figure(time, 9)} s`;
  return {
    secondsAt: (time) => time,
    edges: (robot) => tracks[robot].times.length - 1,
    locate(robot: number, time: number): Omit<Fault, "bodies"> {
      const edge = legAt(tracks[robot], time), { times } = tracks[robot];
      return {
        edge,
        fraction: Math.min(1, (time - times[edge]) / (times[edge + 1] - times[edge]) || 0),
        time,
      };
    },
    nameWaypoint: name,
    nameInstant: name,
  };
}

export function rejection(
  problem: Problem,
  { time, bodies, what, why, atWaypoint }: Flaw,
  clock: Clock,
): Verdict {
  const deed = `${nameBodies(problem, bodies)} ${what}`;
  const reason = atWaypoint
    ? `at ${clock.nameWaypoint(time)}, ${deed}`
    : `${deed} at ${clock.nameInstant(time)}${why ? `: ${why}` : ""}`;
  return { valid: false, reason, fault: { ...clock.locate(bodies[0], time), bodies } };
}

export function acceptance(timed: TimedContact[], clock: Clock): Verdict {
  const contacts = timed.map(({ time, ...contact }): EndContact => {
    const [robot] = contact.bodies, all = clock.edges(robot), { edge, fraction } = clock.locate(robot, time);
    const edges = contact.end === "start" ? Math.ceil(edge + fraction) : all - Math.floor(edge + fraction);
    return { ...contact, edges: Math.min(all, edges) };
  }).sort((a, b) => b.end.localeCompare(a.end) || a.bodies[0] - b.bodies[0] || a.bodies[1] - b.bodies[1]);
  return contacts.length > 0 ? { valid: true, contacts } : { valid: true };
}
