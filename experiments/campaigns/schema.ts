import { z } from "../../libraries/zod.ts";
import { CELL_SETTING_NAMES, type SettingName, type SettingValue } from "../../planner/model/settings.ts";
import { checkSchema, number } from "../../files/document.ts";
import { axisSchema, schemaOf } from "./axis.ts";
import { CAMPAIGN_LIMITS } from "./limits.ts";
import { MAX_SEEDS } from "./stages.ts";

export type Axes = Partial<Record<SettingName, SettingValue[]>>;

/** The keys that the top level and each entry of `grids` share. */
export interface GridKeys extends Axes {
  models?: string[];
  algorithms?: SettingValue[];
  seeds?: number;
  tune?: Axes;
  tuneSeeds?: number;
  racing?: boolean;
}

export interface CampaignFile extends GridKeys {
  name?: string;
  grids?: GridKeys[];
}

/** Tuning compares times to the first path, which these only limit or come after. */
const UNTUNABLE: SettingName[] = [
  ...["algorithm", "informed", "until", "timeLimit", "maxIterations"] as const,
  ...["memoryLimit", "shorten", "shortenAttempts"] as const,
];

function axesShape(names: SettingName[]): z.ZodRawShape {
  return Object.fromEntries(names.map((name) => [name, axisSchema(name).optional()]));
}

const count = number.pipe(z.number().int().min(1).max(MAX_SEEDS));
const text = z.preprocess(
  (value) => typeof value === "number" ? String(value) : value,
  z.string().trim().min(1),
);
const truth = z.preprocess(
  (value) => z.string().trim().pipe(z.stringbool()).safeParse(value).data ?? value,
  z.boolean(),
);
const tunable = z.strictObject(axesShape(CELL_SETTING_NAMES.filter((name) => !UNTUNABLE.includes(name))));

/** Stages run in the order written, which an object schema would not keep. */
const tune = schemaOf((given) => {
  const candidates = checkSchema(tunable, given, "");
  return Object.fromEntries(Object.keys(given as Axes).map((name) => [name, candidates[name]]));
});

const gridShape = {
  models: z.preprocess(
    (value) => typeof value === "string" ? [value] : value,
    z.array(text).min(1).max(CAMPAIGN_LIMITS.models),
  ).optional(),
  algorithms: axisSchema("algorithm").optional(),
  ...axesShape(CELL_SETTING_NAMES),
  seeds: count.optional(),
  tune: tune.optional(),
  tuneSeeds: count.optional(),
  racing: truth.optional(),
};

export const campaignSchema = z.strictObject({
  format: number.pipe(z.literal(1, "this release reads format 1 only")).optional(),
  name: text.pipe(z.string().max(CAMPAIGN_LIMITS.nameLength).regex(/^\P{Cc}*$/u, "must be one line of text"))
    .optional(),
  ...gridShape,
  grids: z.array(z.strictObject(gridShape)).min(1).max(CAMPAIGN_LIMITS.grids).optional(),
}) as z.ZodType<CampaignFile>;
