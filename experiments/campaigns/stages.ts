import type { Stage } from "../records.ts";

/** Grids and finals use seeds 1 to N, and N is at most this. */
export const MAX_SEEDS = 1_000_000;

/**
 * Tuning has seeds of its own, so finals are fresh, and a tuning run can be told from a final even after the
 * campaign file has changed.
 */
export const FIRST_TUNING_SEED = MAX_SEEDS + 1;

/** The runs by which a race found that a time cap was too tight. */
export const PILOT_STAGE: Stage = "tune-pilot";
