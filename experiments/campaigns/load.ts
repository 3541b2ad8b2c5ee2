import { basename, dirname, extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { checkSchema, readDocument } from "../../files/document.ts";
import { labelErrors } from "../../files/file_error.ts";
import type { Campaign, RunLookup, TaskBlock } from "../records.ts";
import { expandGrid, idleSettings, resolveAt } from "./cells.ts";
import { readGrids } from "./grids.ts";
import { CAMPAIGN_LIMITS } from "./limits.ts";
import { entryKey, loadModels } from "./models.ts";
import { type OwnPlanner, readPlanners } from "./planner_entries.ts";
import { type ForecastSchedule, makeSchedule } from "./schedule.ts";
import { campaignSchema } from "./schema.ts";
import type { Lane } from "./tuning.ts";
import { userPath } from "../../files/find.ts";

const FOLDER = fileURLToPath(new URL("../../fixtures/campaigns/", import.meta.url));

export const BUILT_IN_CAMPAIGNS: readonly string[] = Array.from(Deno.readDirSync(FOLDER))
  .flatMap(({ name }) => /^(.+)\.yaml$/.exec(name)?.[1] ?? []).sort();

export interface LoadedCampaign extends Campaign {
  /** The file's whole path, or the built-in name. Empty for a campaign that was given as data. */
  source: string;
  builtIn: boolean;
  /** True if `name` is the campaign's own, and not its file's. */
  isNamed: boolean;
  schedule(runs: RunLookup): ForecastSchedule;
}

/** Reads a built-in campaign by its name, or a campaign file, and checks it and all its models. */
export async function loadCampaign(nameOrPath = "demo"): Promise<LoadedCampaign> {
  const builtIn = BUILT_IN_CAMPAIGNS.includes(nameOrPath.toLowerCase());
  const path = builtIn
    ? join(FOLDER, `${nameOrPath.toLowerCase()}.yaml`)
    : await userPath(nameOrPath, "campaign", BUILT_IN_CAMPAIGNS);
  const document = await readDocument(path, CAMPAIGN_LIMITS.fileBytes);
  const campaign = await labelErrors(path, () => readCampaign(document, { path: resolve(path), builtIn }));
  return {
    ...campaign,
    source: builtIn ? nameOrPath.toLowerCase() : await Deno.realPath(path).catch(() => path),
  };
}

/** A campaign file's own planners, and nothing else of it. */
export async function loadPlanners(path: string): Promise<Map<string, OwnPlanner>> {
  const document = await readDocument(path, CAMPAIGN_LIMITS.fileBytes);
  return await labelErrors(path, () => readPlanners(document, dirname(path)));
}

/** Checks what a campaign file holds. Without the file's path, other paths start from the current folder. */
export async function readCampaign(
  document: unknown,
  { path, builtIn = false }: { path?: string; builtIn?: boolean } = {},
): Promise<LoadedCampaign> {
  const folder = path ? dirname(path) : Deno.cwd();
  const planners = await readPlanners(document, folder, path);
  const file = checkSchema(campaignSchema(planners), document, "");
  const grids = readGrids(file, planners, folder);
  const notices: string[] = [];
  const models = await labelErrors("models", () =>
    loadModels(grids.flatMap((grid) => grid.models), {
      folder,
      file: path,
      skipMissing: builtIn,
      notify: (notice) => notices.push(notice),
    }));

  const fixed: TaskBlock[] = [];
  const lanes: Lane[] = [];
  for (const grid of grids) {
    const { algorithms, firstSeed, seeds, tuning } = grid;
    const posed = grid.models.flatMap((entry) => models.get(entryKey(entry)) ?? []);
    for (const model of algorithms.includes("auto") ? posed : []) {
      // Some settings bear on what it means. The first point that asks for it speaks for the model.
      const point = Object.fromEntries(grid.axes.map(([name, [value]]) => [name, value]));
      model.info.auto ??= { means: resolveAt("auto", model, grid, point), meant: [] };
    }
    const cells = posed.flatMap((model) => expandGrid(grid, model));
    for (const cell of cells) {
      if (tuning) lanes.push({ cell, firstSeed, seeds, tuning });
      else fixed.push({ cell, stage: "grid", firstSeed, seeds });
    }
    notices.push(...idleSettings(grid, cells));
  }
  const used = new Set(
    grids.flatMap(({ algorithms }) => algorithms).filter((each) => typeof each !== "string"),
  );
  for (const { name } of new Set(planners.values()).difference(used)) {
    notices.push(`The planner ${name} is not among the algorithms, so it does not run.`);
  }
  return {
    name: file.name ?? (path ? basename(path, extname(path)) : "campaign"),
    source: "",
    builtIn,
    isNamed: file.name !== undefined,
    models: [...new Set([...models.values()].flat())],
    planners: new Map([...used].map(({ identity, bundle }) => [identity.hash, bundle])),
    notices: [...new Set(notices)],
    schedule: (runs) => makeSchedule(fixed, lanes, runs),
  };
}
