import type { EndContact } from "../model/contact.ts";

/** Where a path first goes wrong. Bodies are counted robots first, then obstacles. */
export interface Fault {
  /** For trajectories, an edge between two rows of the first body. */
  edge: number;
  /** From 0 to 1 along the edge. */
  fraction: number;
  bodies: number[];
  /** In seconds. Only for trajectories, whose robots share no edges. */
  time?: number;
}

/** `contacts` is present when bodies are too near at an end. `fault` is absent when no place is to blame. */
export type Verdict =
  | { valid: true; contacts?: EndContact[] }
  | { valid: false; reason: string; fault?: Fault };

/** A fault on the tracks' clock, before it is put in the terms of a path or of trajectories. */
export interface Flaw {
  time: number;
  bodies: number[];
  /** What the bodies do, such as "collide". */
  what: string;
  /** Why that is wrong, where it needs saying. */
  why?: string;
  /** It is one robot's pose at a waypoint that is wrong, and not a motion. */
  atWaypoint?: boolean;
}

/** An {@link EndContact} on the tracks' clock. */
export interface TimedContact extends Omit<EndContact, "edges"> {
  /** Between this time and that end, only "never deeper" is proved. */
  time: number;
}

export function earliest(flaws: (Flaw | undefined)[]): Flaw | undefined {
  return flaws.reduce((first, flaw) => flaw && !(first && first.time <= flaw.time) ? flaw : first, undefined);
}
