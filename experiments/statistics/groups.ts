import { SETTING_NAMES, type SettingName } from "../../planner/settings.ts";
import { FIRST_TUNING_SEED, PILOT_STAGE } from "../campaigns/stages.ts";
import type { CampaignData, Cell, ModelInfo, Run, Stage, TaskBlock } from "../records.ts";
import { labelCells, plannerName } from "./labels.ts";
import { Sample } from "./sample.ts";

/** `other` and `other-tuning` hold stored runs that the campaign file, as it now is, does not ask for. */
export type GroupStage = Stage | "other" | "other-tuning";

export interface Contender {
  cell: Cell;
  /** Unique within the group. */
  label: string;
  /** The planner's name alone, to pick a colour by. */
  algorithm: string;
  /** The runs that the group will have of it when they are all done. */
  planned: number;
  sample: Sample;
}

/** Contenders that can be compared: those of one model at one stage. */
export interface Group {
  model: ModelInfo;
  /** The model's name, and the start of its hash where another model has that name too. */
  modelLabel: string;
  stage: GroupStage;
  /** The stage in words. */
  title: string;
  /** The setting that this stage tunes. */
  tuned?: SettingName;
  contenders: Contender[];
}

/** Data that says when it changes has its groups and samples kept from call to call. */
export interface VersionedData extends CampaignData {
  version?(): number;
  cellVersion?(cellId: string): number;
}

type Entry = Pick<Contender, "planned" | "sample">;
type RunTest = (run: Run) => boolean;
type Shares = Map<GroupStage, Entry>;

interface Memory {
  version?: number;
  groups: Group[];
  cells: Map<string, { key: string; shares: Shares }>;
}

const memories = new WeakMap<CampaignData, Memory>();

const TITLES: Partial<Record<GroupStage, string>> = {
  "grid": "Results",
  "final": "Finals",
  [PILOT_STAGE]: "Racing pilots",
  "other": "Other stored runs",
  "other-tuning": "Other stored tuning runs",
};

/**
 * Every stored run, by model and stage; a model's main results come first. Tuning runs are never pooled with
 * the finals that they chose. Other libraries' planners stand among the main results.
 */
export function groupCampaign(data: VersionedData): Group[] {
  const known = memories.get(data);
  const version = data.version?.();
  if (known && version !== undefined && known.version === version) return known.groups;

  const memory: Memory = { version, groups: [], cells: new Map() };
  const blocksOf = Map.groupBy(data.blocks(), (block) => block.cell.id);
  const cells = new Map([...data.blocks().map((block) => block.cell), ...data.cells()].map((c) => [c.id, c]));
  const cellsOf = Map.groupBy(cells.values(), (cell) => cell.modelHash);
  const sharesOf = (cell: Cell): Shares => {
    const blocks = blocksOf.get(cell.id) ?? [];
    const key = [data.cellVersion?.(cell.id), ...blocks.flatMap((b) => [b.stage, b.firstSeed, b.seeds])]
      .join();
    const old = data.cellVersion && known?.cells.get(cell.id);
    const entry = old && old.key === key ? old : { key, shares: shareRuns(cell, blocks, data) };
    memory.cells.set(cell.id, entry);
    return entry.shares;
  };

  const models = new Map(data.models().map((model) => [model.hash, model]));
  const names = new Set<string>();
  for (const [hash, modelCells] of cellsOf) {
    const model = models.get(hash);
    if (!model) continue;
    const modelLabel = names.has(model.name) ? `${model.name} (${hash.slice(0, 8)})` : model.name;
    const groups = groupModel(modelCells.flatMap((cell) => [...sharesOf(cell)]));
    if (groups.length > 0) names.add(model.name);
    memory.groups.push(...groups.map((group) => ({ model, modelLabel, ...group })));
  }
  memories.set(data, memory);
  return memory.groups;
}

/** Deals a cell's runs out to the stages whose seeds they have. */
function shareRuns(cell: Cell, blocks: TaskBlock[], data: CampaignData): Shares {
  const runs = data.runs(cell.id);
  const shares: Shares = new Map();
  for (const [stage, own] of Map.groupBy(blocks, (block) => block.stage)) {
    shares.set(stage, { planned: countSeeds(own), sample: select(cell, data, runs, seedTest(own)) });
  }
  for (const stage of ["other", "other-tuning"] as const) {
    const belongs = leftoverTest(cell, blocks, stage === "other-tuning");
    const planned = runs.filter(belongs).length;
    if (planned > 0) shares.set(stage, { planned, sample: select(cell, data, runs, belongs) });
  }
  return shares;
}

// Samples keep these tests, and a closure keeps its whole scope alive, so they are made where no runs are held.
function seedTest(blocks: TaskBlock[]): RunTest {
  return ({ seed }) =>
    blocks.some((block) => seed >= block.firstSeed && seed < block.firstSeed + block.seeds);
}

function leftoverTest(cell: Cell, blocks: TaskBlock[], tuning: boolean): RunTest {
  const isScheduled = seedTest(blocks);
  return (run) => !isScheduled(run) && tuning === (!cell.external && run.seed >= FIRST_TUNING_SEED);
}

function select(cell: Cell, data: CampaignData, runs: readonly Run[], belongs: RunTest): Sample {
  return new Sample(cell, () => data.runs(cell.id).filter(belongs), runs.filter(belongs));
}

function countSeeds(blocks: TaskBlock[]): number {
  let [count, end] = [0, 0];
  for (const { firstSeed, seeds } of blocks.toSorted((a, b) => a.firstSeed - b.firstSeed)) {
    count += Math.max(0, firstSeed + seeds - Math.max(firstSeed, end));
    end = Math.max(end, firstSeed + seeds);
  }
  return count;
}

function groupModel(shares: [GroupStage, Entry][]): Omit<Group, "model" | "modelLabel">[] {
  const present = new Set(shares.map(([stage]) => stage));
  // Untuned baselines are there to be compared with the finals, so they share a table.
  const main = present.has("final") ? "final" : "grid";
  const scheduled = present.has(main);
  const byStage = Map.groupBy(
    shares,
    ([stage, { sample }]) => stage === "grid" || (sample.cell.external && scheduled) ? main : stage,
  );
  const place = (stage: GroupStage): number =>
    stage === main ? -2 : ([PILOT_STAGE, "other", "other-tuning"] as GroupStage[]).indexOf(stage);
  return [...byStage].sort(([a], [b]) => place(a) - place(b)).map(([stage, members]) => {
    const tuned = SETTING_NAMES.find((name) => stage === `tune-${name}`);
    const title = TITLES[stage] ?? `Tuning ${tuned ?? stage}`;
    return { stage, title, tuned, contenders: toContenders(members.map(([, entry]) => entry)) };
  });
}

function toContenders(entries: Entry[]): Contender[] {
  // A cell that is both a baseline and a final has seeds from 1 in each, so the longer holds the shorter.
  const distinct = [...Map.groupBy(entries, (entry) => entry.sample.cell.id).values()]
    .map((same) => same.reduce((a, b) => b.planned > a.planned ? b : a));
  const labels = labelCells(distinct.map((entry) => entry.sample.cell));
  return distinct.map((entry, index) => {
    const { cell } = entry.sample;
    return { ...entry, cell, label: labels[index], algorithm: plannerName(cell) };
  });
}
