/** Moves whole campaigns as JSON Lines, and merges runs made elsewhere into a store. */
import {
  type Cell,
  type ImportedRuns,
  isOlder,
  isRecipe,
  type ModelInfo,
  type ModelSource,
  type TaskBlock,
} from "../../experiments/records.ts";
import { ARCHIVE_FORMAT, type ArchiveLine } from "./lines.ts";
import { readArchive } from "./reader.ts";
import { encodePath } from "../protocol/path_codec.ts";
import { runEntry } from "../store/entries.ts";
import { entryLine } from "../store/journal.ts";
import { StoreWriter } from "../store/writer.ts";
import type { CampaignView } from "../store/view.ts";

export { isArchive } from "./reader.ts";

export interface ImportSummary {
  added: number;
  alreadyStored: number;
}

type RunLine = Extract<ArchiveLine, { run: unknown }>;

// Runs are written in groups, so that they share commits and yet never pile up in memory.
const GROUP_RUNS = 2000;
const GROUP_BYTES = 16 * 1024 * 1024;

/** Everything stored for a campaign, problems and paths included. */
export async function* archiveLines(view: CampaignView): AsyncGenerator<string> {
  const line = (content: ArchiveLine): string => JSON.stringify(content) + "\n";
  const { laterTasks } = view.progress();
  const isPlain = !view.models().some(({ family }) => family?.pooled) &&
    !view.cells().some(({ id, outside }) => outside || view.superseded(id).length > 0);
  yield line({ type: "campaign", format: isPlain ? 1 : ARCHIVE_FORMAT, name: view.name, laterTasks });
  for (const model of view.models()) {
    const source = await view.source(model.hash);
    yield line({
      type: "model",
      model,
      ...source && isRecipe(source) ? { recipe: source } : { problem: source },
    });
  }
  for (const cell of view.cells()) yield line({ type: "cell", cell });
  for (const { cell, ...block } of view.blocks()) yield line({ type: "block", cellId: cell.id, ...block });
  let runs = 0;
  for (const cell of view.cells()) {
    for (const [type, lookup] of [["superseded", view.superseded], ["run", view.runs]] as const) {
      for (const run of lookup(cell.id)) {
        yield line({ type, run, ...await view.motion(run) });
        runs++;
      }
    }
  }
  yield line({ type: "end", runs });
}

/** Adds an exported campaign to the one in `dir`. The whole file is checked before anything is written. */
export async function importArchive(dir: string, file: string): Promise<ImportSummary> {
  const models: [ModelInfo, ModelSource | undefined][] = [];
  const cells = new Map<string, Cell>();
  const blocks: TaskBlock[] = [];
  let header!: Extract<ArchiveLine, { type: "campaign" }>;
  for await (const line of readArchive(file)) {
    if (line.type === "campaign") header = line;
    else if (line.type === "model") models.push([line.model, line.recipe ?? line.problem]);
    else if (line.type === "cell") cells.set(line.cell.id, line.cell);
    else if (line.type === "block") blocks.push({ ...line, cell: cells.get(line.cellId)! });
  }
  async function* runs(): AsyncGenerator<RunLine> {
    for await (const line of readArchive(file)) if ("run" in line) yield line;
  }
  await using store = await openWith(dir, models, [...cells.values()]);
  const key = ({ cell, stage, firstSeed, seeds }: TaskBlock): string =>
    [cell.id, stage, firstSeed, seeds].join();
  const merged = new Map([...store.blocks(), ...blocks].map((block) => [key(block), block]));
  const laterTasks = store.blocks().length > 0 ? store.progress().laterTasks : header.laterTasks;
  await store.saveSchedule(store.name || header.name, {
    blocks: [...merged.values()],
    complete: laterTasks === 0,
    laterTasks,
  });
  return await addRuns(store, runs());
}

/** Adds runs that have no paths and belong to no schedule, such as another library's. */
export async function importRuns(dir: string, { models, cells, runs }: ImportedRuns): Promise<ImportSummary> {
  for (const run of runs) entryLine(runEntry(run));
  await using store = await openWith(dir, models.map((model) => [model, undefined]), cells);
  return await addRuns(store, runs.map((run) => ({ type: "run", run })));
}

/** A model that is stored already keeps the name it has there. */
async function openWith(
  dir: string,
  models: [ModelInfo, ModelSource | undefined][],
  cells: Cell[],
): Promise<StoreWriter> {
  for (const [model] of models) entryLine(["model", model]);
  for (const cell of cells) entryLine(["cell", cell]);
  const store = await StoreWriter.open(dir);
  try {
    const stored = new Map(store.models().map((model) => [model.hash, model]));
    for (const [model, source] of models) await store.saveModel(stored.get(model.hash) ?? model, source);
    await store.saveCells(cells);
    return store;
  } catch (error) {
    await store[Symbol.asyncDispose]();
    throw error;
  }
}

/**
 * A stored run stands, unless it is an error and the new one is not. Of two revisions' runs of one task, the
 * older is kept as superseded.
 */
async function addRuns(
  store: StoreWriter,
  lines: AsyncIterable<RunLine> | RunLine[],
): Promise<ImportSummary> {
  const summary = { added: 0, alreadyStored: 0 };
  const group: Promise<boolean>[] = [];
  let bytes = 0;
  const settle = async (): Promise<void> => {
    for (const isNew of await Promise.all(group.splice(0))) summary[isNew ? "added" : "alreadyStored"]++;
    bytes = 0;
  };
  for await (const line of lines) {
    const adding = addRun(store, line, (size) => bytes += size);
    // A failure is thrown when its group is settled.
    adding.catch(() => {});
    group.push(adding);
    if (group.length >= GROUP_RUNS || bytes >= GROUP_BYTES) await settle();
  }
  await settle();
  return summary;
}

async function addRun(
  store: StoreWriter,
  line: RunLine,
  onEncoded: (bytes: number) => void,
): Promise<boolean> {
  const { run } = line, stored = store.table.get(run);
  // Another library's revision is only its name and version.
  const isOwn = stored !== undefined && !store.cell(run.cellId)?.external;
  const mends = stored?.stop === "error" && run.stop !== "error";
  const renews = isOwn && run.stop !== "error" && isOlder(stored.revision, run.revision);
  const isOld = line.type === "superseded" || (isOwn && !mends && isOlder(run.revision, stored.revision));
  const isKnown = isOld ? stored?.revision === run.revision : stored && !mends && !renews;
  if (isKnown || store.table.hasSuperseded(run)) return false;
  const path = line.path && encodePath(line.path, line.times);
  onEncoded(path?.length ?? 0);
  if (isOld) return await store.addSuperseded(run, path).then(() => true);
  if (mends) await store.clearFailures([run]);
  else if (renews) await store.supersede([stored]);
  return await store.addRun(run, path);
}
