import type { Ends, Fleet } from "../bodies/fleet.ts";
import { SETTING_NAMES, type SettingName, SETTINGS, type Settings } from "../model/settings.ts";
import type { Budget } from "./budget.ts";
import type { Work } from "../timing/work.ts";

/** What is asked. It never changes, and its fleet holds the true start and goal. */
export interface Query {
  readonly fleet: Fleet;
  readonly settings: Settings;
}

export interface Planner {
  readonly name: string;
  /** Whether its name takes `-star` or `-quick`, and `-c`. */
  readonly hasVariants?: boolean;
  /** The settings that it reads, besides those that bear on every run. */
  readonly reads: readonly SettingName[];
  /** Why it cannot take a query, in words that follow its name. */
  refusal?(query: Query): string | undefined;
  /**
   * Looks for ever better motions between the ends, and offers each to the budget. It pauses whenever the budget does
   * not let it go on, and within long work. It never ends by itself: the run abandons it at a pause.
   */
  search(query: Query, ends: Ends, budget: Budget, variant: Variant): Work<never>;
}

export type Rewiring = "none" | "star" | "quick";

export interface Variant {
  rewiring: Rewiring;
  connect: boolean;
}

/** What an algorithm's name spells out. */
export interface Algorithm extends Variant {
  planner: Planner;
}

export function algorithmName({ planner, rewiring, connect }: Algorithm): string {
  return planner.name + (rewiring === "none" ? "" : `-${rewiring}`) + (connect ? "-c" : "");
}

/** The planner with two trees and no rewiring. */
export const connecting = (planner: Planner): Algorithm => ({ planner, rewiring: "none", connect: true });

// deno-fmt-ignore
const READ_BY_ALL: SettingName[] = [
  "algorithm", "rotationWeight", "metric", "until", "timeLimit", "maxIterations", "memoryLimit", "shorten",
  "shortenAttempts", "seed", "objective",
];

export function reads({ planner, rewiring }: Algorithm, name: SettingName): boolean {
  if (name === "neighbors") return rewiring !== "none";
  if (name === "quickDepth") return rewiring === "quick";
  return READ_BY_ALL.includes(name) || planner.reads.includes(name);
}

/** The settings as the algorithm runs with them: whatever it does not read is back at its default. */
export function settingsFor(algorithm: Algorithm, given: Settings): Settings {
  const settings = { ...given, algorithm: algorithmName(algorithm) };
  for (const name of SETTING_NAMES) {
    const fallback = SETTINGS[name].default;
    if (given[name] !== fallback && !reads(algorithm, name)) Object.assign(settings, { [name]: fallback });
  }
  return settings;
}

/** The refusal of a planner that works on the shapes of a scene, and moves them freely. */
export function needsShapes({ fleet, settings }: Query): string | undefined {
  const where = !fleet.scene ? "in a space of your own" : settings.coordination && "with coordination";
  return where ? `works on the bodies of a scene, so it cannot plan ${where}` : undefined;
}
