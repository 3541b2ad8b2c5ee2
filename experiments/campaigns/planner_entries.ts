import { z } from "../../libraries/zod.ts";
import { checkSchema, number } from "../../files/document.ts";
import { labelErrors, quote } from "../../files/file_error.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { parseSetting } from "../../planner/run/settings.ts";
import { describeBundle, makeBundle, type PlannerSource } from "../planners/bundle.ts";
import { commandWords, parameterName, parameterValue } from "../planners/words.ts";
import type { OutsidePlanner, ParameterValue, PlannerBundle } from "../records.ts";
import { schemaOf, valuesOf } from "./axis.ts";
import { listOf, text, truth } from "./fields.ts";
import { CAMPAIGN_LIMITS } from "./limits.ts";

/** An entry of `planners`, with its files read. */
export interface OwnPlanner {
  name: string;
  bundle: PlannerBundle;
  identity: Omit<OutsidePlanner, "parameters">;
  axes: [name: string, values: ParameterValue[]][];
}

const MAX_NAME_LENGTH = 60;
const KINDS = ["module", "command", "ompl"] as const;

export const parameterAxis = schemaOf((given) => valuesOf(given, parameterValue));

const word = z.preprocess(
  (value) => typeof value === "number" ? String(value) : value,
  z.string().regex(/^[^\0]*$/),
);

const entrySchema = z.strictObject({
  module: text.optional(),
  command: z.union([
    z.array(word).min(1),
    text.pipe(schemaOf((line) => commandWords(line as string)) as z.ZodType<string[], string>),
  ]).optional(),
  ompl: text.optional(),
  files: listOf(text).optional(),
  parameters: z.record(z.string(), parameterAxis).nullish(),
  clearance: truth.optional(),
  memoryLimit: number.pipe(z.number().min(1).max(1e9)).optional(),
});

const plannersSchema = z.object({ planners: z.record(z.string(), entrySchema).optional() });

/** The planners that a campaign file defines, by their names in lower case. */
export async function readPlanners(
  document: unknown,
  folder: string,
  campaign?: string,
): Promise<Map<string, OwnPlanner>> {
  const entries = Object.entries(checkSchema(plannersSchema, document, "").planners ?? {});
  if (entries.length > CAMPAIGN_LIMITS.planners) {
    throw new InputError(`planners: ${entries.length} is over the limit of ${CAMPAIGN_LIMITS.planners}`);
  }
  const planners = new Map<string, OwnPlanner>();
  for (const [key, { parameters, ...source }] of entries) {
    const name = key.trim();
    await labelErrors(`planners.${name.replace(/\p{Cc}/gu, " ").slice(0, MAX_NAME_LENGTH)}`, async () => {
      checkName(name, planners);
      const axes = await labelErrors("parameters", () => readAxes(parameters ?? {}));
      const bundle = await makeBundle(checkKind(source), folder);
      planners.set(name.toLowerCase(), {
        name,
        bundle,
        identity: { ...describeBundle(bundle), campaign },
        axes,
      });
    });
  }
  return planners;
}

function checkName(name: string, others: Map<string, OwnPlanner>): void {
  if (!/^[^\p{Cc},]+$/u.test(name) || name.length > MAX_NAME_LENGTH) {
    throw new InputError(`a planner's name is one line of 1 to ${MAX_NAME_LENGTH} characters, with no comma`);
  }
  if (others.has(name.toLowerCase())) throw new InputError("another planner has this name, but for its case");
  if (isBuiltInName(name)) {
    throw new InputError(`${quote(name)} is one of Harrier's planners; choose another name`);
  }
}

export function isBuiltInName(name: string): boolean {
  try {
    return Boolean(parseSetting("algorithm", name));
  } catch {
    return false;
  }
}

function checkKind(source: PlannerSource): PlannerSource {
  if (KINDS.filter((kind) => source[kind] !== undefined).length === 1) return source;
  throw new InputError(`give exactly one of ${KINDS.join(", ")}`);
}

function readAxes(parameters: Record<string, ParameterValue[]>): OwnPlanner["axes"] {
  const axes = Object.entries(parameters);
  if (axes.length <= CAMPAIGN_LIMITS.parameters) {
    return axes.map(([name, values]) => [parameterName(name), values]);
  }
  throw new InputError(`${axes.length} is over the limit of ${CAMPAIGN_LIMITS.parameters}`);
}
