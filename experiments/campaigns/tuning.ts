import { algorithmName, reads } from "../../planner/planners/planner.ts";
import { parseAlgorithm } from "../../planner/planners/mod.ts";
import type { SettingName, SettingValue } from "../../planner/model/settings.ts";
import type { Cell, RunLookup, TaskBlock } from "../records.ts";
import { type Contest, exhaust } from "./contest.ts";
import type { Axis, Tuning } from "./grids.ts";
import { makeCell } from "./ids.ts";
import { race } from "./racing.ts";

/** One point of a grid on its way through the tuning stages to its final. */
export interface Lane {
  cell: Cell;
  firstSeed?: number;
  seeds: number;
  tuning: Tuning;
}

export interface LaneProgress {
  blocks: TaskBlock[];
  /** Stand-ins for what is still to come: the right sizes and limits, at settings not yet chosen. */
  later: TaskBlock[];
}

/** As far as the results allow: each stage in turn at the earlier winners, then the final. */
export function followLane(
  { cell: start, firstSeed = 1, seeds, tuning }: Lane,
  lookup: RunLookup,
): LaneProgress {
  const progress: LaneProgress = { blocks: [], later: [] };
  let cell = start;
  let waiting = false;
  for (const axis of start.outside ? tuning.parameters?.get(start.settings.algorithm) ?? [] : tuning.stages) {
    const [name, values] = axis;
    const contest = makeContest(cell, axis, tuning.seeds);
    if (!contest) continue;
    if (!waiting) {
      const { blocks, winner } = (tuning.racing ? race : exhaust)(contest, lookup);
      progress.blocks.push(...blocks);
      waiting = winner === undefined;
      if (winner !== undefined) cell = withValue(cell, name, values[winner]);
      if (!waiting || !tuning.racing) continue;
    }
    progress.later.push(...exhaust(contest, () => []).blocks);
  }
  (waiting ? progress.later : progress.blocks).push({ cell, stage: "final", firstSeed, seeds });
  return progress;
}

/** Of an outside planner, it is a parameter that changes. */
function withValue({ modelHash, settings, outside }: Cell, name: string, value: SettingValue): Cell {
  if (!outside) return makeCell(modelHash, { ...settings, [name]: value });
  return makeCell(modelHash, settings, {
    ...outside,
    parameters: { ...outside.parameters, [name]: value ?? "auto" },
  });
}

/** Undefined when the algorithm ignores the setting. */
function makeContest(
  cell: Cell,
  [name, values]: Axis,
  seeds: number,
): Contest | undefined {
  const { settings, outside } = cell;
  const algorithm = outside ? settings.algorithm : tunedAs(settings.algorithm, name as SettingName);
  if (!algorithm) return undefined;
  // A tuning run ends at its first path, before any of these matter.
  const firstPathOnly = {
    until: undefined,
    informed: undefined,
    shorten: undefined,
    shortenAttempts: undefined,
    objective: undefined,
  };
  const candidates = values.map((value) =>
    withValue({ ...cell, settings: { ...settings, ...firstPathOnly, algorithm } }, name, value)
  );
  return { stage: `tune-${name}`, candidates, seeds };
}

/** Star and Quick inherit from their plain twin, except in a setting that only they read. */
function tunedAs(name: string, setting: SettingName): string | undefined {
  const own = parseAlgorithm(name);
  const reader = [{ ...own, rewiring: "none" as const }, own].find((each) => reads(each, setting));
  return reader && algorithmName(reader);
}
