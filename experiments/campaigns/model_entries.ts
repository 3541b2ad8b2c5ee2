import { z } from "../../libraries/zod.ts";
import { checkSchema, number } from "../../files/document.ts";
import { quote } from "../../files/file_error.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { GENERATORS } from "../../problems/generators/table.ts";
import { schemaOf, valuesOf } from "./axis.ts";
import { listOf, text, title } from "./fields.ts";

export interface GenerateEntry {
  generate: string;
  name?: string;
  /** In the generator's order. The last may be several files or globs, and each other is one file. */
  files: [key: string, names: string[]][];
  options: { key: string; values: number[]; isAxis: boolean }[];
}

/** Problem files that take turns by seed as one model. */
export interface InstancesEntry {
  instances: string[];
  name?: string;
}

/** One entry of `models`. Text is a built-in name, a file or a glob. */
export type ModelEntry = string | GenerateEntry | InstancesEntry;

const instancesSchema = z.strictObject({ instances: listOf(text), name: title.optional() });
const numberAxis = schemaOf((given) => valuesOf(given, (value) => checkSchema(number, value, "")));

export const modelEntrySchema: z.ZodType<ModelEntry> = schemaOf((given) => {
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    return checkSchema(text, given, "");
  }
  if ("generate" in given) return readGenerate(given);
  if ("instances" in given) return checkSchema(instancesSchema, given, "");
  throw new InputError(
    `expected a name, a file, a glob, {generate: ...} or {instances: ...}, got ${quote(given)}`,
  );
});

function readGenerate(entry: { generate: unknown }): GenerateEntry {
  const generate = checkSchema(text, entry.generate, "generate").toLowerCase();
  if (!Object.hasOwn(GENERATORS, generate)) {
    throw new InputError(
      `generate: expected ${Object.keys(GENERATORS).join(" or ")}, got ${quote(entry.generate)}`,
    );
  }
  const fileKeys = Object.keys(GENERATORS[generate].files);
  const optionKeys = [...Object.keys(GENERATORS[generate].options), "seed"];
  // A key may be spelt as its flag is.
  const given: Record<string, unknown> = Object.fromEntries(
    Object.entries(entry).map((
      [key, value],
    ) => [key.replace(/-(\w)/g, (_, letter) => letter.toUpperCase()), value]),
  );
  if (Object.keys(given).length < Object.keys(entry).length) {
    throw new InputError("one key is given in two spellings");
  }
  const schema = z.strictObject({
    generate: z.unknown(),
    name: title.optional(),
    ...Object.fromEntries(fileKeys.map((key) => [key, key === fileKeys.at(-1) ? listOf(text) : text])),
    ...Object.fromEntries(optionKeys.map((key) => [key, numberAxis.optional()])),
  });
  const checked: Record<string, unknown> = checkSchema(schema, given, "");
  return {
    generate,
    name: checked.name as string | undefined,
    files: fileKeys.map((key) => [key, [checked[key] as string].flat()]),
    options: Object.keys(given).filter((key) => optionKeys.includes(key) && checked[key])
      .map((key) => ({ key, values: checked[key] as number[], isAxis: typeof given[key] === "object" })),
  };
}
