import type { Problem } from "../planner/model/problem.ts";
import { checkSchema } from "../files/document.ts";
import { completeProblem } from "./complete.ts";
import { problemSchema } from "./schema.ts";

/** Checks a problem given as data, by the rules of a problem file. Its meshes must be inline, and it can name no map. */
export function parseProblem(value: unknown, label: string = "problem"): Problem {
  return completeProblem(checkSchema(problemSchema, value, label), label, "problem");
}
