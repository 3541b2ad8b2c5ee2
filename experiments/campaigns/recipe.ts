import { InputError } from "../../planner/model/input_error.ts";
import type { Problem } from "../../planner/model/problem.ts";
import { GENERATORS } from "../../problems/generators/table.ts";
import { type GeneratorRecipe, isRecipe, type ModelSource, roundOf, turnOf } from "../records.ts";
import { contentHash, problemHash } from "./ids.ts";

/** The problem that a model poses for this seed. It reads no file and runs no code but Harrier's. */
export function instanceOf(source: ModelSource, seed: number): Problem {
  if (!isRecipe(source)) return source;
  return "problems" in source
    ? source.problems[turnOf(seed, source.problems.length)]
    : generate(source, seed);
}

export function generate(recipe: Omit<GeneratorRecipe, "firstHash">, seed: number): Problem {
  if (!Object.hasOwn(GENERATORS, recipe.generate)) {
    throw new InputError(`this release has no generator ${JSON.stringify(recipe.generate)}`);
  }
  const lists = Object.entries(recipe.files);
  const files = Object.fromEntries(lists.map(([key, list]) => [key, list[turnOf(seed, list.length)]]));
  const turns = Math.max(1, ...lists.map(([, list]) => list.length));
  return GENERATORS[recipe.generate].generate(recipe.options, roundOf(seed, turns), files);
}

/** Names and the layout of a text are left out, as they change no instance. */
export function sourceHash(source: ModelSource): string {
  if (!isRecipe(source)) return problemHash(source);
  if ("problems" in source) return contentHash(source.problems.map(problemHash));
  const words = Object.entries(source.files).map(([key, list]) => [
    key,
    list.map(({ text }) => text.trim().replace(/\s+/g, " ")),
  ]);
  return contentHash({ ...source, files: Object.fromEntries(words) });
}

/** What a run records of its instance, to show that its rivals had the same one. */
export function instanceHash(problem: Problem): string {
  return problemHash(problem).slice(0, 12);
}
