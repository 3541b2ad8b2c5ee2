import { z } from "../libraries/zod.ts";
import { InputError } from "../planner/model/input_error.ts";
import { quote } from "./file_error.ts";
import { parseJson } from "./json.ts";
import { MAX_FILE_BYTES, parseDecimal, readText } from "./text.ts";

/** A JSON or YAML file's data. The extension tells which it is, or failing that the first character. */
export async function readDocument(path: string, maxBytes: number = MAX_FILE_BYTES): Promise<unknown> {
  return parseDocument(await readText(path, maxBytes), path);
}

export async function parseDocument(text: string, path: string): Promise<unknown> {
  if (text.trim() === "") throw new InputError(`${path}: the file is empty`);
  const isJson = /\.jsonc?$/i.test(path) || (!/\.ya?ml$/i.test(path) && /^\s*[{/]/.test(text));
  return isJson ? parseJson(text, path) : (await import("./yaml.ts")).parseYaml(text, path);
}

/** A number that may be in quotes. Narrow it with `number.pipe(z.number().positive())`. */
export const number: z.ZodType<number> = z.preprocess(
  (value) => typeof value === "string" ? parseDecimal(value) ?? value : value,
  z.number(),
);

/** One of some lower-case words, in any case. */
export function word<const Word extends string>(...words: Word[]): z.ZodType<Word> {
  return z.preprocess(
    (value) => typeof value === "string" ? value.trim().toLowerCase() : value,
    z.enum(words),
  );
}

/** The value as the schema gives it, or an InputError that names the file, the field and the cause. */
export function checkSchema<T>(schema: z.ZodType<T>, value: unknown, label: string): T {
  const result = schema.safeParse(value, { error: describeIssue });
  if (result.success) return result.data;
  const { path, message } = mostTelling(result.error.issues);
  const field = path.map((step) => typeof step === "number" ? `[${step}]` : `.${String(step)}`).join("");
  throw new InputError([label, field.replace(/^\./, ""), message].filter(Boolean).join(": "));
}

/** A misspelt key explains a missing one, and of a union's forms the user meant the one that got furthest. */
function mostTelling(issues: z.core.$ZodIssue[]): { path: PropertyKey[]; message: string } {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  if (issue.code !== "invalid_union") return issue;
  const [nearest] = issue.errors
    .filter((form) => form.some(({ code, path }) => code !== "invalid_type" || path.length > 0))
    .map(mostTelling)
    .sort((a, b) => b.path.length - a.path.length);
  return nearest ? { path: [...issue.path, ...nearest.path], message: nearest.message } : issue;
}

const TYPE_WORDS: Record<string, string> = {
  array: "a list",
  tuple: "a list",
  object: "keys and values",
  record: "keys and values",
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
};

function describeIssue(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return "missing";
  const got = (): string => `got ${quote(issue.input)}`;
  switch (issue.code) {
    case "invalid_type":
      return `expected ${TYPE_WORDS[issue.expected] ?? issue.expected}, ${got()}`;
    case "invalid_value":
      return `expected ${issue.values.join(" or ")}, ${got()}`;
    case "invalid_union":
      return `${quote(issue.input)} is not a form that this field takes`;
    case "unrecognized_keys": {
      const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape).join(", ") : "";
      return `unknown key ${quote(issue.keys[0])}${known && `; the keys here are ${known}`}`;
    }
    case "too_small":
    case "too_big": {
      const [open, closed, bound] = issue.code === "too_small"
        ? ["more than", "at least", issue.minimum]
        : ["less than", "at most", issue.maximum];
      if (issue.origin === "number") return `expected ${issue.inclusive ? closed : open} ${bound}, ${got()}`;
      const { length } = issue.input as { length?: number };
      if (length === undefined) return undefined;
      if (length === 0) return "must not be empty";
      const unit = issue.origin === "string" ? "characters" : "entries";
      return `expected ${issue.exact ? "exactly" : closed} ${bound} ${unit}, got ${length}`;
    }
  }
}
