import { parseAlgorithm } from "../../planner/model/algorithm.ts";
import { resolveAlgorithm } from "../../planner/run/auto.ts";
import { InputError } from "../../planner/model/input_error.ts";
import {
  CELL_SETTING_NAMES,
  type SettingName,
  SETTINGS,
  type SettingValue,
} from "../../planner/model/settings.ts";
import type { Cell, LoadedModel } from "../records.ts";
import { formatCount } from "../statistics/format.ts";
import { makeCell } from "./ids.ts";
import { CAMPAIGN_LIMITS } from "./limits.ts";
import type { CampaignFile, GridKeys } from "./schema.ts";

const DEFAULT_SEEDS = 50;

export type Axis = [SettingName, SettingValue[]];

export interface Tuning {
  /** The settings to tune, in order, with their candidates. */
  stages: Axis[];
  seeds: number;
  racing: boolean;
}

/** A grid with what it inherits filled in. */
export interface Grid {
  models: string[];
  axes: Axis[];
  seeds: number;
  tuning?: Tuning;
}

/** The file's grids: its top level alone, or each entry of `grids` over the top level. */
export function readGrids(file: CampaignFile): Grid[] {
  const top = mergeSpellings(file, "");
  const grids = (file.grids ?? [{}]).map((entry, index) => {
    const where = file.grids ? `grids[${index}].` : "";
    return readGrid({ ...top, ...mergeSpellings(entry, where) }, where);
  });
  const idle = (["racing", "tuneSeeds"] as const).find((key) =>
    [file, ...file.grids ?? []].some((keys) => keys[key])
  );
  if (idle && !grids.some((grid) => grid.tuning)) throw new InputError(`${idle}: has no effect without tune`);
  checkSize(grids);
  return grids;
}

function mergeSpellings({ algorithms, ...keys }: GridKeys, where: string): GridKeys {
  if (!algorithms) return keys;
  if (keys.algorithm) throw new InputError(`${where}algorithm: give algorithm or algorithms, not both`);
  return { ...keys, algorithm: algorithms };
}

function readGrid(keys: GridKeys, where: string): Grid {
  const { models, seeds = DEFAULT_SEEDS } = keys;
  if (!models) throw new InputError(`${where}models: missing; list built-in models or problem files`);
  const axes = CELL_SETTING_NAMES.flatMap((name): Axis[] => keys[name] ? [[name, keys[name]]] : []);
  const stages = Object.entries(keys.tune ?? {}) as Axis[];
  if (stages.length === 0) return { models, axes, seeds };
  const [swept] = stages.find(([name]) => (keys[name]?.length ?? 0) > 1) ?? [];
  if (swept) {
    throw new InputError(
      `${where}${swept}: it is tuned, so it takes one value, used until its stage, not a list`,
    );
  }
  return { models, axes, seeds, tuning: { stages, seeds: keys.tuneSeeds ?? seeds, racing: !!keys.racing } };
}

/** Counts by multiplying, so that a slip of the keyboard is refused before it is expanded. */
function checkSize(grids: Grid[]): void {
  const size = { models: new Set(grids.flatMap((grid) => grid.models)).size, cells: 0, tasks: 0 };
  for (const { models, axes, seeds, tuning } of grids) {
    const points = axes.reduce((product, [, values]) => product * values.length, models.length);
    const candidates = tuning?.stages.reduce((sum, [, values]) => sum + values.length, 0) ?? 0;
    size.cells += points * (1 + candidates);
    size.tasks += points * (seeds + candidates * (tuning?.seeds ?? 0));
  }
  for (const what of ["models", "cells", "tasks"] as const) {
    if (size[what] <= CAMPAIGN_LIMITS[what]) continue;
    const [asked, limit] = [size[what], CAMPAIGN_LIMITS[what]].map(formatCount);
    throw new InputError(`its grids multiply out to ${asked} ${what}, over the limit of ${limit}`);
  }
}

/** Every combination of the axes, less those that differ only in what their algorithm ignores. */
export function expandGrid(axes: Axis[], { info, problem }: LoadedModel): Cell[] {
  let points: Cell["settings"][] = [{ algorithm: "auto" }];
  for (const [name, values] of axes) {
    points = points.flatMap((point) => values.map((value) => ({ ...point, [name]: value })));
  }
  return distinctCells(
    points.map((point) =>
      makeCell(info.hash, { ...point, algorithm: resolveAlgorithm(point.algorithm, problem) })
    ),
  );
}

/** A notice for each setting that the grid gives or tunes, though none of its cells' algorithms reads it. */
export function idleSettings({ axes, tuning }: Grid, cells: Cell[]): string[] {
  const algorithms = [...new Set(cells.map(({ settings }) => settings.algorithm))];
  const isRead = ([name]: Axis): boolean =>
    algorithms.some((algorithm) => SETTINGS[name].usedBy?.(parseAlgorithm(algorithm)) ?? true);
  const idle = algorithms.length > 0
    ? [...axes, ...tuning?.stages ?? []].filter((axis) => !isRead(axis))
    : [];
  return idle.map(([name]) => `${name} has no effect on ${algorithms.join(", ")}.`);
}

function distinctCells(cells: Cell[]): Cell[] {
  return [...new Map(cells.map((cell) => [cell.id, cell])).values()];
}
