// Contact at a path's ends. Two bodies that are nearer than half the clearance at the start are *departing*
// until they first have that much. Meanwhile their gap may not fall below what it was, and bodies that touched
// must be strictly apart as soon as they have moved against each other. The goal mirrors this.

/** As a share of the clearance: the relative travel within which touching bodies must have come apart. */
export const TOUCH_SHARE = 1e-3;

/** As a share of the clearance: how far below its first value rounding may seem to take a gap. */
export const GAP_ROUNDING_SHARE = 1e-6;

/** A gap as it is reported, to the digits that are sure, so that `plan` and `verify` state the same. */
export function statedGap(gap: number, clearance: number): number {
  const digits = Math.floor(Math.log10(gap)) - Math.floor(Math.log10(GAP_ROUNDING_SHARE / 10 * clearance)) +
    1;
  return gap > 0 ? Number(gap.toPrecision(Math.max(digits, 1))) : 0;
}

export type End = "start" | "goal";

/** Two bodies that are too near at one end of the path. Bodies are counted robots first, then obstacles. */
export interface EndContact {
  end: End;
  bodies: [number, number];
  /** Zero if they touch. */
  gap: number;
  /** The edges at that end for which only "never deeper" is proved of them. */
  edges: number;
}
