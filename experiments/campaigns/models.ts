import { resolve } from "node:path";
import { InputError } from "../../planner/model/input_error.ts";
import { startGoalDistance } from "../../planner/model/length.ts";
import { compileScene } from "../../planner/run/compile_scene.ts";
import { labelErrors } from "../../files/file_error.ts";
import { findFile } from "../../files/find.ts";
import { isBuiltInModel, loadProblem, MissingModelError } from "../../problems/load.ts";
import type { LoadedModel } from "../records.ts";
import { problemHash } from "./ids.ts";

export interface ModelOptions {
  /** The campaign file's folder. */
  folder: string;
  /** Leave out, with a notice, a built-in model whose files the user does not have. */
  skipMissing: boolean;
  notify(notice: string): void;
}

/** Each reference's model, checked as a worker would. References to the same content share one model. */
export async function loadModels(
  references: string[],
  options: ModelOptions,
): Promise<Map<string, LoadedModel>> {
  const models = new Map<string, LoadedModel>();
  for (const reference of new Set(references)) {
    try {
      const model = await loadModel(reference, options);
      const others = [...models.values()];
      const twin = others.find(({ info }) => info.hash === model.info.hash);
      if (twin && twin.info.problem?.source !== model.info.problem?.source) {
        options.notify(`${reference} is the same problem as ${twin.info.name}, so they share their runs`);
      }
      if (others.some(({ info }) => info.name === model.info.name)) model.info.name += ` (${reference})`;
      models.set(reference, twin ?? model);
    } catch (error) {
      if (!(options.skipMissing && error instanceof MissingModelError)) throw error;
      options.notify(`${error.message}. The campaign runs without it.`);
    }
  }
  if (models.size === 0) throw new InputError("none of them is available");
  return models;
}

async function loadModel(reference: string, { folder, notify }: ModelOptions): Promise<LoadedModel> {
  const builtIn = isBuiltInModel(reference);
  const isPath = /[./\\]/.test(reference);
  const path = isPath ? await findFile(reference, resolve(folder)) : reference;
  const problem = await loadProblem(path, { relativeTo: folder, onWarning: notify });
  await labelErrors(reference, () => compileScene(problem));
  const { name, space, robots, bounds } = problem;
  const source = builtIn ? reference.toLowerCase() : resolve(folder, path);
  return {
    problem,
    info: {
      name: builtIn ? source : name,
      hash: problemHash(problem),
      problem: {
        source,
        builtIn,
        space,
        robots: robots.length,
        bounds,
        startGoalDistance: startGoalDistance(problem),
      },
    },
  };
}
