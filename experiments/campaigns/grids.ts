import { InputError } from "../../planner/model/input_error.ts";
import {
  CELL_SETTING_NAMES,
  type SettingName,
  SETTINGS,
  type SettingValue,
} from "../../planner/model/settings.ts";
import { labelErrorsSync } from "../../files/file_error.ts";
import { formatCount } from "../statistics/format.ts";
import { CAMPAIGN_LIMITS } from "./limits.ts";
import type { ModelEntry } from "./model_entries.ts";
import { countModels, entryKey } from "./models.ts";
import type { OwnPlanner } from "./planner_entries.ts";
import { type CampaignFile, type GridKeys, ownerOf, type Seeds } from "./schema.ts";

const DEFAULT_SEEDS: Seeds = { firstSeed: 1, seeds: 50 };

export type Axis<Name extends string = string> = [Name, SettingValue[]];

export interface Tuning {
  /** The settings to tune, in order, with their candidates. */
  stages: Axis[];
  /** The same for each own planner's parameters, by its name. */
  parameters?: Map<string, Axis[]>;
  seeds: number;
  racing: boolean;
}

/** A grid with what it inherits filled in. */
export interface Grid extends Seeds {
  models: ModelEntry[];
  algorithms: (string | OwnPlanner)[];
  axes: Axis<SettingName>[];
  tuning?: Tuning;
}

type Planners = ReadonlyMap<string, OwnPlanner>;

/** The file's grids: its top level alone, or each entry of `grids` over the top level. */
export function readGrids(file: CampaignFile, planners: Planners, folder: string): Grid[] {
  const top = mergeSpellings(file, "");
  const grids = (file.grids ?? [{}]).map((entry, index) => {
    const where = file.grids ? `grids[${index}].` : "";
    return readGrid({ ...top, ...mergeSpellings(entry, where) }, planners, where);
  });
  const idle = (["racing", "tuneSeeds"] as const).find((key) =>
    [file, ...file.grids ?? []].some((keys) => keys[key])
  );
  if (idle && !grids.some((grid) => grid.tuning)) throw new InputError(`${idle}: has no effect without tune`);
  checkSize(grids, folder);
  return grids;
}

function mergeSpellings({ algorithms, ...keys }: GridKeys, where: string): GridKeys {
  if (!algorithms) return keys;
  if (keys.algorithm) throw new InputError(`${where}algorithm: give algorithm or algorithms, not both`);
  return { ...keys, algorithm: algorithms };
}

function readGrid(keys: GridKeys, planners: Planners, where: string): Grid {
  const { models, seeds = DEFAULT_SEEDS } = keys;
  if (!models) throw new InputError(`${where}models: missing; list built-in models or problem files`);
  const algorithms = keys.algorithm?.map(String).map((name) => planners.get(name.toLowerCase()) ?? name) ??
    ["auto", ...planners.values()];
  const axes = CELL_SETTING_NAMES.flatMap((name): Grid["axes"] =>
    keys[name] && name !== "algorithm" ? [[name, keys[name]]] : []
  );
  const tuned = Object.entries(keys.tune ?? {});
  if (tuned.length === 0) return { models, algorithms, axes, ...seeds };
  const stages = tuned.filter(([name]) => Object.hasOwn(SETTINGS, name));
  refuseSwept(stages, axes, where);
  const parameters = new Map<string, Axis[]>();
  for (const planner of algorithms.filter((each) => typeof each !== "string")) {
    parameters.set(planner.name, tunedParameters(tuned, planner, planners));
    refuseSwept(parameters.get(planner.name)!, planner.axes, `planners.${planner.name}.parameters.`);
  }
  const tuning = { stages, parameters, seeds: keys.tuneSeeds ?? seeds.seeds, racing: !!keys.racing };
  return { models, algorithms, axes, ...seeds, tuning };
}

/** A bare name goes to the planners that list it or, if it is nobody's and no setting, to all. */
function tunedParameters(tuned: Axis[], planner: OwnPlanner, planners: Planners): Axis[] {
  const lists = ({ axes }: OwnPlanner, key: string): boolean => axes.some(([name]) => name === key);
  return tuned.flatMap(([key, values]): Axis[] => {
    const owner = ownerOf(key, planners);
    if (owner) return owner.planner === planner ? [[owner.parameter, values]] : [];
    const isNobodys = !Object.hasOwn(SETTINGS, key) && !planners.values().some((each) => lists(each, key));
    return isNobodys || lists(planner, key) ? [[key, values]] : [];
  });
}

function refuseSwept(stages: Axis[], axes: Axis[], where: string): void {
  const [swept] =
    axes.find(([name, values]) => values.length > 1 && stages.some(([tuned]) => tuned === name)) ?? [];
  if (!swept) return;
  throw new InputError(
    `${where}${swept}: it is tuned, so it takes one value, used until its stage, not a list`,
  );
}

const product = (axes: Axis[]): number => axes.reduce((count, [, values]) => count * values.length, 1);

/** Counts by multiplying, so that a slip of the keyboard is refused before it is expanded. */
function checkSize(grids: Grid[], folder: string): void {
  const counts = new Map<string, number>();
  const modelsOf = (entry: ModelEntry): number => {
    const key = entryKey(entry);
    if (!counts.has(key)) counts.set(key, labelErrorsSync("models", () => countModels(entry, folder)));
    return counts.get(key)!;
  };
  const size = { models: 0, cells: 0, tasks: 0 };
  for (const { models, algorithms, axes, seeds, tuning } of grids) {
    const shared = product(axes) * models.reduce((sum, entry) => sum + modelsOf(entry), 0);
    for (const planner of algorithms) {
      const points = shared * (typeof planner === "string" ? 1 : product(planner.axes));
      const stages = typeof planner === "string" ? tuning?.stages : tuning?.parameters?.get(planner.name);
      const candidates = stages?.reduce((sum, [, values]) => sum + values.length, 0) ?? 0;
      size.cells += points * (1 + candidates);
      size.tasks += points * (seeds + candidates * (tuning?.seeds ?? 0));
    }
  }
  size.models = counts.values().reduce((sum, count) => sum + count, 0);
  for (const what of ["models", "cells", "tasks"] as const) {
    if (size[what] <= CAMPAIGN_LIMITS[what]) continue;
    const [asked, limit] = [size[what], CAMPAIGN_LIMITS[what]].map(formatCount);
    throw new InputError(`its grids multiply out to ${asked} ${what}, over the limit of ${limit}`);
  }
}
