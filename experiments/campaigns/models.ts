import { resolve } from "node:path";
import { InputError } from "../../planner/model/input_error.ts";
import { startGoalDistance } from "../../planner/model/length.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import { labelErrors } from "../../files/file_error.ts";
import { findFile } from "../../files/find.ts";
import { isBuiltInModel, loadProblem, MissingModelError } from "../../problems/load.ts";
import type { LoadedModel } from "../records.ts";
import { generatedModels, type Member, turnTakers } from "./families.ts";
import { expandGlob, isGlob } from "./glob.ts";
import type { ModelEntry } from "./model_entries.ts";
import { sourceHash } from "./recipe.ts";
import type { Settings } from "../../planner/model/settings.ts";
import { checkEnds, tryProblem } from "./trials.ts";

export interface ModelOptions {
  /** The campaign file's folder. */
  folder: string;
  /** The campaign file, which a glob may match and which is no model. */
  file?: string;
  /** Leave out, with a notice, a built-in model whose files the user does not have. */
  skipMissing: boolean;
  notify(notice: string): void;
}

/** `reference` is what the campaign file calls it, and `source` what `plan` would be given. */
type Candidate = Member & { reference: string; source: string; builtIn?: boolean };

/** With the planner that `auto` stands for on it, under some settings. */
export type TriedModel = LoadedModel & { auto(settings: Partial<Settings>): string };

export const entryKey = (entry: ModelEntry): string => JSON.stringify(entry);

/** How many models an entry stands for, found without loading any. */
export function countModels(entry: ModelEntry, folder: string): number {
  if (typeof entry === "string") return isGlob(entry, folder) ? expandGlob(entry, folder).length : 1;
  return "generate" in entry ? entry.options.reduce((product, { values }) => product * values.length, 1) : 1;
}

/** Each entry's models by its key, checked as a worker would. Those of the same content are one model. */
export async function loadModels(
  entries: ModelEntry[],
  options: ModelOptions,
): Promise<Map<string, TriedModel[]>> {
  const byEntry = new Map<string, TriedModel[]>(), byHash = new Map<string, TriedModel>();
  const names = new Set<string>();
  const admit = async (candidate: Candidate): Promise<TriedModel> => {
    const model = await checkModel(candidate), { info } = model, twin = byHash.get(info.hash);
    if (twin && twin.info.problem?.source !== candidate.source) {
      options.notify(
        `${candidate.reference} is the same problem as ${twin.info.name}, so they share their runs`,
      );
    }
    if (twin) return twin;
    if (names.has(info.name)) {
      info.name += ` (${candidate.source ? candidate.reference : info.hash.slice(0, 8)})`;
    }
    names.add(info.name);
    byHash.set(info.hash, model);
    return model;
  };
  for (const entry of entries) {
    if (byEntry.has(entryKey(entry))) continue;
    try {
      byEntry.set(entryKey(entry), await Array.fromAsync(await candidatesOf(entry, options), admit));
    } catch (error) {
      if (!(options.skipMissing && error instanceof MissingModelError)) throw error;
      options.notify(`${error.message}. The campaign runs without it.`);
    }
  }
  if (byHash.size === 0) throw new InputError("none of them is available");
  return byEntry;
}

async function candidatesOf(entry: ModelEntry, options: ModelOptions): Promise<Candidate[]> {
  const { folder, file } = options;
  const loadAll = (names: string[]): Promise<Candidate[]> =>
    Array.fromAsync(
      names.filter((name) => resolve(folder, name) !== file),
      (name) => loadFile(resolveBare(name), options),
    );
  if (typeof entry === "string") {
    if (!isGlob(entry, folder)) return [await loadFile(entry, options)];
    const family = { name: entry, axes: {}, pooled: false };
    return (await loadAll(expandGlob(entry, folder))).map((candidate) => ({ ...candidate, family }));
  }
  if ("generate" in entry) {
    return (await generatedModels(entry, folder)).map((member) => ({
      ...member,
      reference: member.name,
      source: "",
    }));
  }
  const members = await loadAll(turnTakers(entry.instances, folder));
  if (members.length === 0) throw new InputError("instances: no problem file matches");
  for (const { reference, problem } of members.slice(1)) {
    await labelErrors(reference, () => checkEnds(compileScene(problem)));
  }
  const name = entry.name ?? entry.instances.join(" ").slice(0, 200),
    problems = members.map(({ problem }) => problem);
  const family = {
    name,
    axes: {},
    pooled: true,
    turns: members.map(({ reference }) => reference),
    folder: resolve(folder),
  };
  return [{
    name,
    reference: members[0].reference,
    source: "",
    problem: problems[0],
    recipe: { problems },
    family,
  }];
}

/** A file that a glob found is a file, even if a built-in model has its name. */
const resolveBare = (name: string): string => /[./\\]/.test(name) ? name : `./${name}`;

async function loadFile(reference: string, { folder, notify }: ModelOptions): Promise<Candidate> {
  const builtIn = isBuiltInModel(reference);
  const isPath = /[./\\]/.test(reference);
  const path = isPath ? await findFile(reference, resolve(folder)) : reference;
  const problem = await loadProblem(path, { relativeTo: folder, onWarning: notify });
  const source = builtIn ? reference.toLowerCase() : resolve(folder, path);
  return { name: builtIn ? source : problem.name, problem, reference, source, builtIn };
}

async function checkModel(candidate: Candidate): Promise<TriedModel> {
  const { name, problem, recipe, family, reference, source, builtIn = false } = candidate;
  const auto = await labelErrors(reference, () => tryProblem(problem));
  const { space, robots, bounds } = problem;
  return {
    problem,
    auto,
    ...recipe && { recipe },
    info: {
      name,
      hash: sourceHash(recipe ?? problem),
      problem: {
        source,
        builtIn,
        space,
        robots: robots.length,
        bounds,
        startGoalDistance: startGoalDistance(problem),
      },
      ...family && { family },
    },
  };
}
