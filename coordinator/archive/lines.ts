import { z } from "../../libraries/zod.ts";
import type { Cell, Stage } from "../../experiments/records.ts";
import type { Path, Problem } from "../../planner/model/problem.ts";
import { figuresSchema, identifier, MAX_MESSAGE_LENGTH, parametersSchema } from "../protocol/mod.ts";

/** Format 2 adds outside planners, pooled models and superseded runs. A campaign with none is written as 1. */
export const ARCHIVE_FORMAT = 2;

const count = z.int().nonnegative();
const label = z.string().max(MAX_MESSAGE_LENGTH);
const corner = z.array(z.number()).min(2).max(3);
const settingValue = z.union([z.string(), z.number(), z.boolean(), z.null()]);

// A schema would copy millions of numbers to check them.
function isPath(path: unknown): boolean {
  if (!Array.isArray(path) || !Array.isArray(path[0]) || !Array.isArray(path[0][0])) return false;
  const isList = (list: unknown, length: number, test: (item: unknown) => boolean): boolean =>
    Array.isArray(list) && length > 0 && list.length === length && list.every(test);
  const isPose = (pose: unknown): boolean => isList(pose, path[0][0].length, Number.isFinite);
  return path.every((waypoint) => isList(waypoint, path[0].length, isPose));
}

const path = z.string().max(4096);
const options = z.record(label, z.number());

const family = z.object({
  name: label,
  axes: parametersSchema,
  pooled: z.boolean(),
  turns: z.array(path).min(1).optional(),
  folder: path.optional(),
  generator: z.object({ name: label, files: z.array(path), options }).optional(),
});

const recipe = z.union([
  z.object({ problems: z.array(z.custom<Problem>()).min(1) }),
  z.object({
    generate: label,
    options,
    files: z.record(label, z.array(z.object({ name: path, text: z.string() })).min(1)),
    firstHash: identifier,
  }),
]);

const outside = z.object({
  kind: z.enum(["module", "command", "ompl"]),
  hash: identifier,
  source: path,
  parameters: parametersSchema,
  campaign: path.optional(),
});

export const lineSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("campaign"), format: count, name: label, laterTasks: count }),
  z.object({
    type: z.literal("model"),
    model: z.object({
      name: label,
      hash: identifier,
      problem: z.object({
        source: path,
        builtIn: z.boolean(),
        space: z.enum(["r2", "se2", "se3"]),
        robots: count,
        bounds: z.object({ min: corner, max: corner }),
        startGoalDistance: z.number(),
      }).optional(),
      family: family.optional(),
      auto: z.object({ means: label, meant: z.array(label) }).optional(),
    }),
    problem: z.custom<Problem>().optional(),
    recipe: recipe.optional(),
  }),
  z.object({
    type: z.literal("cell"),
    cell: z.object({
      id: identifier,
      modelHash: identifier,
      settings: z.object({ algorithm: label }).catchall(settingValue),
      external: z.object({ library: label, parameters: z.record(z.string(), z.string()) }).optional(),
      outside: outside.optional(),
    }).transform((cell) => cell as Cell),
  }),
  z.object({
    type: z.literal("block"),
    cellId: identifier,
    stage: z.string().regex(/^(grid|final|tune-[\w.-]+)$/).transform((stage) => stage as Stage),
    firstSeed: count,
    seeds: count,
  }),
  z.object({
    type: z.literal(["run", "superseded"]),
    run: figuresSchema.extend({
      cellId: identifier,
      seed: count,
      worker: label,
      cpu: label,
      revision: label,
    }),
    path: z.custom<Path>(isPath, "expected waypoints of one shape, each a list of poses").optional(),
    times: z.array(z.number()).optional(),
  }),
  z.object({ type: z.literal("end"), runs: count }),
]);

export type ArchiveLine = z.infer<typeof lineSchema>;
