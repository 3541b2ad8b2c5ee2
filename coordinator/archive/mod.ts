/** Moves whole campaigns as JSON Lines, and merges runs made elsewhere into a store. */
import type { Cell, ImportedRuns, ModelInfo, Run, TaskBlock } from "../../experiments/records.ts";
import type { Path, Problem } from "../../planner/model/problem.ts";
import { ARCHIVE_FORMAT, type ArchiveLine, readArchive } from "./reader.ts";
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

// Runs are written in groups, so that they share commits and yet never pile up in memory.
const GROUP_RUNS = 2000;
const GROUP_BYTES = 16 * 1024 * 1024;

/** Everything stored for a campaign, problems and paths included. */
export async function* archiveLines(view: CampaignView): AsyncGenerator<string> {
  const line = (content: ArchiveLine): string => JSON.stringify(content) + "\n";
  const { laterTasks } = view.progress();
  yield line({ type: "campaign", format: ARCHIVE_FORMAT, name: view.name, laterTasks });
  for (const model of view.models()) {
    yield line({ type: "model", model, problem: await view.problem(model.hash) });
  }
  for (const cell of view.cells()) yield line({ type: "cell", cell });
  for (const { cell, ...block } of view.blocks()) yield line({ type: "block", cellId: cell.id, ...block });
  let runs = 0;
  for (const cell of view.cells()) {
    for (const run of view.runs(cell.id)) {
      yield line({ type: "run", run, path: run.solved ? await view.path(cell.id, run.seed) : undefined });
      runs++;
    }
  }
  yield line({ type: "end", runs });
}

/** Adds an exported campaign to the one in `dir`. The whole file is checked before anything is written. */
export async function importArchive(dir: string, file: string): Promise<ImportSummary> {
  const models: [ModelInfo, Problem | undefined][] = [];
  const cells = new Map<string, Cell>();
  const blocks: TaskBlock[] = [];
  let header!: Extract<ArchiveLine, { type: "campaign" }>;
  for await (const line of readArchive(file)) {
    if (line.type === "campaign") header = line;
    else if (line.type === "model") models.push([line.model, line.problem]);
    else if (line.type === "cell") cells.set(line.cell.id, line.cell);
    else if (line.type === "block") blocks.push({ ...line, cell: cells.get(line.cellId)! });
  }
  async function* runs(): AsyncGenerator<[Run, Path?]> {
    for await (const line of readArchive(file)) if (line.type === "run") yield [line.run, line.path];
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
  return await addRuns(store, runs.map((run) => [run]));
}

/** A model that is stored already keeps the name it has there. */
async function openWith(
  dir: string,
  models: [ModelInfo, Problem | undefined][],
  cells: Cell[],
): Promise<StoreWriter> {
  for (const [model] of models) entryLine(["model", model]);
  for (const cell of cells) entryLine(["cell", cell]);
  const store = await StoreWriter.open(dir);
  try {
    const stored = new Map(store.models().map((model) => [model.hash, model]));
    for (const [model, problem] of models) await store.saveModel(stored.get(model.hash) ?? model, problem);
    await store.saveCells(cells);
    return store;
  } catch (error) {
    await store[Symbol.asyncDispose]();
    throw error;
  }
}

/** A stored run stands, unless it is an error and the new one is not. */
async function addRuns(
  store: StoreWriter,
  runs: AsyncIterable<[Run, Path?]> | Iterable<[Run, Path?]>,
): Promise<ImportSummary> {
  const summary = { added: 0, alreadyStored: 0 };
  const group: [Run, Uint8Array?][] = [];
  let bytes = 0;
  const write = async (): Promise<void> => {
    await store.clearFailures(group.map(([run]) => run).filter((run) => store.table.hasFailed(run)));
    const added = await Promise.all(group.splice(0).map(([run, path]) => store.addRun(run, path)));
    for (const isNew of added) summary[isNew ? "added" : "alreadyStored"]++;
    bytes = 0;
  };
  for await (const [run, path] of runs) {
    if (store.table.has(run) && (run.stop === "error" || !store.table.hasFailed(run))) {
      summary.alreadyStored++;
      continue;
    }
    const encoded = path && encodePath(path);
    group.push([run, encoded]);
    bytes += encoded?.length ?? 0;
    if (group.length >= GROUP_RUNS || bytes >= GROUP_BYTES) await write();
  }
  await write();
  return summary;
}
