import type { Command } from "commander";
import { importArchive, importRuns, type ImportSummary, isArchive } from "../coordinator/archive.ts";
import { holdsCampaign, openCampaign } from "../coordinator/open.ts";
import { convertExperiment, countIncorrect, findModel } from "../experiments/exports/ompl/import.ts";
import { type LoggedExperiment, parseOmplLog } from "../experiments/exports/ompl/parse.ts";
import { quote } from "../experiments/files/file_error.ts";
import { readText } from "../experiments/files/text.ts";
import type { ModelInfo } from "../experiments/records.ts";
import { groupCampaign } from "../experiments/statistics/mod.ts";
import { InputError } from "../planner/input_error.ts";

export function define(command: Command): void {
  command
    .argument("<dir>", "the campaign's folder, made if there is none")
    .argument("<files...>", "campaigns exported as jsonl, and OMPL benchmark logs")
    .option(
      "--model <name>",
      "the campaign's model that the logs are of (default: the one named as their experiment)",
    )
    .action(async (dir: string, files: string[], options: { model?: string }) => {
      const archives: string[] = [];
      const logs: [string, LoggedExperiment][] = [];
      for (const file of files) {
        if (await isArchive(file)) archives.push(file);
        else for (const experiment of await readLog(file)) logs.push([file, experiment]);
      }
      if (options.model !== undefined && logs.length === 0) {
        throw new InputError("--model applies to OMPL logs only");
      }
      // Archives go first, as they may bring the models that the logs are of.
      for (const file of archives) report(file, await importArchive(dir, file));
      if (logs.length > 0) await importLogs(dir, logs, options.model);
    });
}

async function readLog(file: string): Promise<LoggedExperiment[]> {
  return parseOmplLog(await readText(file), file);
}

async function importLogs(
  dir: string,
  logs: [string, LoggedExperiment][],
  modelName?: string,
): Promise<void> {
  const models = await storedModels(dir);
  if (modelName !== undefined && !findModel(modelName, models)) {
    const names = [...new Set(models.map((model) => model.name))].join(", ") || "none";
    throw new InputError(`--model: ${dir} has no model ${quote(modelName)}; it has ${names}`);
  }
  for (const [file, experiment] of logs) {
    const model = findModel(modelName ?? experiment.name, models);
    report(file, await importRuns(dir, convertExperiment(experiment, model)));
    if (model) console.error(`  They stand with the model ${quote(model.name)}.`);
    else {console.error(
        `  They stand alone as ${quote(experiment.name)}; --model puts them with one of yours.`,
      );}
    const incorrect = countIncorrect(experiment);
    if (incorrect > 0) {
      console.error(`  The log marks ${incorrect} of its paths as incorrect; they count as solved.`);
    }
  }
}

/** Those of the campaign as it now is come before earlier ones of the same name. */
async function storedModels(dir: string): Promise<ModelInfo[]> {
  if (!await holdsCampaign(dir)) return [];
  await using view = await openCampaign(dir);
  return groupCampaign(view).map((group) => group.model);
}

function report(file: string, { added, alreadyStored }: ImportSummary): void {
  console.error(`${file}: ${added} runs added, ${alreadyStored} already stored.`);
}
