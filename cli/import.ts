import type { Command } from "../libraries/commander.ts";
import { importArchive, importRuns, type ImportSummary, isArchive } from "../coordinator/archive/mod.ts";
import { readArchive } from "../coordinator/archive/reader.ts";
import { holdsCampaign, openCampaign } from "../coordinator/store/open.ts";
import { convertExperiment, countIncorrect, findModel } from "../experiments/exports/ompl/import.ts";
import { type LoggedExperiment, parseOmplLog } from "../experiments/exports/ompl/parse.ts";
import { quote } from "../files/file_error.ts";
import { readText } from "../files/text.ts";
import type { ModelInfo } from "../experiments/records.ts";
import { groupCampaign } from "../experiments/statistics/mod.ts";
import { InputError } from "../planner/model/input_error.ts";

type Log = [file: string, experiment: LoggedExperiment];

export function define(command: Command): void {
  command
    .argument("<dir>", "the campaign's folder, made if there is none")
    .argument("<files...>", "campaigns exported as jsonl, and OMPL benchmark logs")
    .option(
      "--model <name>",
      "the campaign's model that the logs are of (default: the one named as their experiment)",
    )
    .action(run);
}

/** Every file and flag is checked before the first is imported, so a mistake changes nothing. */
async function run(dir: string, files: string[], { model: modelName }: { model?: string }): Promise<void> {
  const archives: string[] = [];
  const logs: Log[] = [];
  for (const file of files) {
    if (await isArchive(file)) archives.push(file);
    else for (const experiment of parseOmplLog(await readText(file), file)) logs.push([file, experiment]);
  }
  if (modelName !== undefined && logs.length === 0) throw new InputError("--model applies to OMPL logs only");
  // An archive on its own is checked as it is imported, which saves reading it once more.
  const archived = files.length > 1 ? await archivedModels(archives) : [];
  const knownModels = async (): Promise<ModelInfo[]> => [...await storedModels(dir), ...archived];
  if (modelName !== undefined) checkModel(modelName, await knownModels(), dir);
  // Archives go first, as they may bring the models that the logs are of.
  for (const file of archives) report(file, await importArchive(dir, file));
  if (logs.length > 0) await importLogs(dir, logs, await knownModels(), modelName);
}

/** Reads each archive to its end, and so refuses a damaged one. */
async function archivedModels(archives: string[]): Promise<ModelInfo[]> {
  const models: ModelInfo[] = [];
  for (const file of archives) {
    for await (const line of readArchive(file)) if (line.type === "model") models.push(line.model);
  }
  return models;
}

function checkModel(name: string, models: ModelInfo[], dir: string): void {
  if (findModel(name, models)) return;
  const names = [...new Set(models.map((model) => quote(model.name)))].join(", ") || "none";
  throw new InputError(`--model: ${dir} has no model ${quote(name)}; it has ${names}`);
}

async function importLogs(dir: string, logs: Log[], models: ModelInfo[], modelName?: string): Promise<void> {
  for (const [file, experiment] of logs) {
    const model = findModel(modelName ?? experiment.name, models);
    report(file, await importRuns(dir, convertExperiment(experiment, model)));
    console.error(
      model
        ? `  They stand with the model ${quote(model.name)}.`
        : `  They stand alone as ${quote(experiment.name)}; --model puts them with one of yours.`,
    );
    const { plainly, strictly } = countIncorrect(experiment);
    if (plainly > 0) {
      console.error(
        `  The log marks ${plainly} of its paths as incorrect; they count as invalid, and unsolved.`,
      );
    }
    if (strictly > 0) {
      console.error(`  It marks ${strictly} as incorrect only by its strict check; they count as solved.`);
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
