import { z } from "../../libraries/zod.ts";
import { InputError } from "../../planner/model/input_error.ts";
import {
  CELL_SETTING_NAMES,
  type SettingName,
  SETTINGS,
  type SettingValue,
} from "../../planner/model/settings.ts";
import { parseSetting } from "../../planner/run/settings.ts";
import { checkSchema, number } from "../../files/document.ts";
import { parameterName } from "../planners/words.ts";
import { axisSchema, schemaOf } from "./axis.ts";
import { listOf, title, truth } from "./fields.ts";
import { CAMPAIGN_LIMITS } from "./limits.ts";
import { type ModelEntry, modelEntrySchema } from "./model_entries.ts";
import { type OwnPlanner, parameterAxis } from "./planner_entries.ts";
import { MAX_SEEDS } from "./stages.ts";

export type Axes = Partial<Record<SettingName, SettingValue[]>>;

export interface Seeds {
  firstSeed: number;
  seeds: number;
}

/** The keys that the top level and each entry of `grids` share. */
export interface GridKeys extends Axes {
  models?: ModelEntry[];
  algorithms?: SettingValue[];
  seeds?: Seeds;
  /** By a setting's name, a parameter's, or `PLANNER.PARAMETER`. */
  tune?: Record<string, SettingValue[]>;
  tuneSeeds?: number;
  racing?: boolean;
}

export interface CampaignFile extends GridKeys {
  name?: string;
  grids?: GridKeys[];
}

type Planners = ReadonlyMap<string, OwnPlanner>;

/** Tuning compares times to the first path, which these only limit or come after. */
const UNTUNABLE: SettingName[] = [
  ...["algorithm", "informed", "until", "timeLimit", "maxIterations"] as const,
  ...["memoryLimit", "shorten", "shortenAttempts", "objective"] as const,
];

function axesShape(names: SettingName[]): z.ZodRawShape {
  return Object.fromEntries(names.map((name) => [name, axisSchema(name).optional()]));
}

const count = number.pipe(z.number().int().min(1).max(MAX_SEEDS));
const seedRange = z.strictObject({ from: count, to: count });

const seeds = schemaOf((given): Seeds => {
  if (typeof given !== "object" || given === null) {
    return { firstSeed: 1, seeds: checkSchema(count, given, "") };
  }
  if (Array.isArray(given)) throw new InputError("expected a count or {from, to}, not a list");
  const { from, to } = checkSchema(seedRange, given, "");
  if (to < from) throw new InputError(`from, ${from}, is above to, ${to}`);
  return { firstSeed: from, seeds: to - from + 1 };
});

/** Stages run in the order written, which an object schema would not keep. */
function tuneSchema(planners: Planners): z.ZodType<GridKeys["tune"]> {
  const settings = axesShape(CELL_SETTING_NAMES.filter((name) => !UNTUNABLE.includes(name)));
  return schemaOf((given) => {
    const keys = Object.keys(given instanceof Object && !Array.isArray(given) ? given : {});
    const parameters = keys.filter((key) => planners.size > 0 && !Object.hasOwn(SETTINGS, key));
    for (const key of parameters) parameterName(ownerOf(key, planners)?.parameter ?? key);
    const shape = { ...settings, ...Object.fromEntries(parameters.map((key) => [key, parameterAxis])) };
    const candidates = checkSchema(z.strictObject(shape), given, "");
    return Object.fromEntries(keys.map((name) => [name, candidates[name] as SettingValue[]]));
  });
}

/** The planner and parameter of a key of `tune` that names both. */
export function ownerOf(
  key: string,
  planners: Planners,
): { planner: OwnPlanner; parameter: string } | undefined {
  const found = [...planners].find(([name]) => key.toLowerCase().startsWith(`${name}.`));
  return found && { planner: found[1], parameter: key.slice(found[0].length + 1) };
}

function algorithmsSchema(planners: Planners): z.ZodType<SettingValue[]> {
  return axisSchema("algorithm", (given) => {
    try {
      return planners.get(String(given).trim().toLowerCase())?.name ?? parseSetting("algorithm", given);
    } catch (error) {
      const own = [...planners.values()].map(({ name }) => name).join(", ");
      if (own) (error as Error).message += `; or one of this file's planners, ${own}`;
      throw error;
    }
  });
}

/** The file's own planners are read first, since its other keys may name them. */
export function campaignSchema(planners: Planners): z.ZodType<CampaignFile> {
  const algorithms = algorithmsSchema(planners).optional();
  const gridShape = {
    models: listOf(modelEntrySchema, CAMPAIGN_LIMITS.models).optional(),
    algorithms,
    ...axesShape(CELL_SETTING_NAMES),
    algorithm: algorithms,
    seeds: seeds.optional(),
    tune: tuneSchema(planners).optional(),
    tuneSeeds: count.optional(),
    racing: truth.optional(),
  };
  return z.strictObject({
    format: number.pipe(z.literal(1, "this release reads format 1 only")).optional(),
    name: title.optional(),
    planners: z.unknown().optional(),
    ...gridShape,
    grids: z.array(z.strictObject(gridShape)).min(1).max(CAMPAIGN_LIMITS.grids).optional(),
  }) as z.ZodType<CampaignFile>;
}
