import { basename, dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { checkSchema, readDocument } from "../../files/document.ts";
import { labelErrors } from "../../files/file_error.ts";
import type { Campaign, RunLookup, TaskBlock } from "../records.ts";
import { expandGrid, idleSettings, readGrids } from "./grids.ts";
import { CAMPAIGN_LIMITS } from "./limits.ts";
import { loadModels } from "./models.ts";
import { type ForecastSchedule, makeSchedule } from "./schedule.ts";
import { campaignSchema } from "./schema.ts";
import type { Lane } from "./tuning.ts";
import { userPath } from "../../files/find.ts";

const FOLDER = fileURLToPath(new URL("../../fixtures/campaigns/", import.meta.url));

export const BUILT_IN_CAMPAIGNS: readonly string[] = Array.from(Deno.readDirSync(FOLDER))
  .flatMap(({ name }) => /^(.+)\.yaml$/.exec(name)?.[1] ?? []).sort();

export interface LoadedCampaign extends Campaign {
  schedule(runs: RunLookup): ForecastSchedule;
}

/** Reads a built-in campaign by its name, or a campaign file, and checks it and all its models. */
export async function loadCampaign(nameOrPath = "demo"): Promise<LoadedCampaign> {
  const builtIn = BUILT_IN_CAMPAIGNS.includes(nameOrPath.toLowerCase());
  const path = builtIn
    ? join(FOLDER, `${nameOrPath.toLowerCase()}.yaml`)
    : await userPath(nameOrPath, "campaign", BUILT_IN_CAMPAIGNS);
  const file = checkSchema(campaignSchema, await readDocument(path, CAMPAIGN_LIMITS.fileBytes), path);
  const grids = await labelErrors(path, () => readGrids(file));
  const notices: string[] = [];
  const models = await labelErrors(`${path}: models`, () =>
    loadModels(grids.flatMap((grid) => grid.models), {
      folder: dirname(path),
      skipMissing: builtIn,
      notify: (notice) => notices.push(notice),
    }));

  const fixed: TaskBlock[] = [];
  const lanes: Lane[] = [];
  for (const grid of grids) {
    const { axes, seeds, tuning } = grid;
    const cells = grid.models.flatMap((reference) => models.get(reference) ?? [])
      .flatMap((model) => expandGrid(axes, model));
    for (const cell of cells) {
      if (tuning) lanes.push({ cell, seeds, tuning });
      else fixed.push({ cell, stage: "grid", firstSeed: 1, seeds });
    }
    notices.push(...idleSettings(grid, cells));
  }
  return {
    name: file.name ?? basename(path, extname(path)),
    models: [...new Set(models.values())],
    notices: [...new Set(notices)],
    schedule: (runs) => makeSchedule(fixed, lanes, runs),
  };
}
