import { algorithmName, parseAlgorithm } from "../../planner/model/algorithm.ts";
import { type SettingName, SETTINGS } from "../../planner/model/settings.ts";
import type { Cell, RunLookup, TaskBlock } from "../records.ts";
import { type Contest, exhaust } from "./contest.ts";
import type { Axis, Tuning } from "./grids.ts";
import { makeCell } from "./ids.ts";
import { race } from "./racing.ts";

/** One point of a grid on its way through the tuning stages to its final. */
export interface Lane {
  cell: Cell;
  seeds: number;
  tuning: Tuning;
}

export interface LaneProgress {
  blocks: TaskBlock[];
  /** Stand-ins for what is still to come: the right sizes and limits, at settings not yet chosen. */
  later: TaskBlock[];
}

/** As far as the results allow: each stage in turn at the earlier winners, then the final. */
export function followLane({ cell: start, seeds, tuning }: Lane, lookup: RunLookup): LaneProgress {
  const progress: LaneProgress = { blocks: [], later: [] };
  let cell = start;
  let waiting = false;
  for (const axis of tuning.stages) {
    const [name, values] = axis;
    const contest = makeContest(cell, axis, tuning.seeds);
    if (!contest) continue;
    if (!waiting) {
      const { blocks, winner } = (tuning.racing ? race : exhaust)(contest, lookup);
      progress.blocks.push(...blocks);
      waiting = winner === undefined;
      if (winner !== undefined) cell = makeCell(cell.modelHash, { ...cell.settings, [name]: values[winner] });
      if (!waiting || !tuning.racing) continue;
    }
    progress.later.push(...exhaust(contest, () => []).blocks);
  }
  (waiting ? progress.later : progress.blocks).push({ cell, stage: "final", firstSeed: 1, seeds });
  return progress;
}

/** Undefined when the algorithm ignores the setting. */
function makeContest(
  { modelHash, settings }: Cell,
  [name, values]: Axis,
  seeds: number,
): Contest | undefined {
  const algorithm = tunedAs(settings.algorithm, name);
  if (!algorithm) return undefined;
  // A tuning run ends at its first path, before any of these matter.
  const firstPathOnly = {
    until: undefined,
    informed: undefined,
    shorten: undefined,
    shortenAttempts: undefined,
  };
  const candidates = values.map((value) =>
    makeCell(modelHash, { ...settings, ...firstPathOnly, algorithm, [name]: value })
  );
  return { stage: `tune-${name}`, candidates, seeds };
}

/** Star and Quick inherit from their plain twin, except in a setting that only they read. */
function tunedAs(name: string, setting: SettingName): string | undefined {
  const own = parseAlgorithm(name);
  const reader = [{ ...own, rewiring: "none" as const }, own].find(SETTINGS[setting].usedBy ?? (() => true));
  return reader && algorithmName(reader);
}
