import { PILOT_STAGE } from "../campaigns/stages.ts";
import { type CampaignData, type Cell, isBuiltIn, type ModelInfo } from "../records.ts";
import { labelCells, plannerName } from "./labels.ts";
import { type GroupStage, type Share, shareRuns, type Shares } from "./shares.ts";
import { finish, type Steps } from "./stepwise.ts";

export interface Contender extends Share {
  cell: Cell;
  /** Unique within the group. */
  label: string;
  /** The planner's name alone, to pick a colour by. */
  algorithm: string;
  /** The campaign asks for `auto` on this model, and that means this planner. */
  auto: boolean;
  /** Its runs are on many instances, which other contenders share, so they compare in pairs. */
  pooled: boolean;
}

/** A contender with its group, where several groups are shown together. */
export interface Placed {
  group: Group;
  contender: Contender;
}

/** The tasks of the whole campaign. */
export interface TaskCount {
  done: number;
  total: number;
  laterTasks: number;
}

/** Contenders that can be compared: those of one model at one stage. */
export interface Group {
  model: ModelInfo;
  /** The model's name, and the start of its hash where another model has that name too. */
  modelLabel: string;
  stage: GroupStage;
  /** The stage in words. */
  title: string;
  /** The name of the setting or parameter that this stage tunes. */
  tuned?: string;
  contenders: Contender[];
  progress: TaskCount;
}

/** Data that says when it changes has its groups and samples kept from call to call. */
export interface VersionedData extends CampaignData {
  version?(): number;
  cellVersion?(cellId: string): number;
  progress?(): TaskCount;
}

interface Memory {
  version?: string;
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
  return finish(groupStepwise(data));
}

/** As {@link groupCampaign}, a cell a step. */
export function* groupStepwise(data: VersionedData): Steps<Group[]> {
  const known = memories.get(data);
  const counted = data.progress?.();
  // A coordinator counts a task as done a moment after it has stored the result.
  const version = data.version && [data.version(), counted?.done, counted?.total, counted?.laterTasks].join();
  if (known && version !== undefined && known.version === version) return known.groups;

  const memory: Memory = { version, groups: [], cells: new Map() };
  const blocksOf = Map.groupBy(data.blocks(), (block) => block.cell.id);
  const cells = new Map([...data.blocks().map((block) => block.cell), ...data.cells()].map((c) => [c.id, c]));
  const cellsOf = Map.groupBy(cells.values(), (cell) => cell.modelHash);
  const models = new Map(data.models().map((model) => [model.hash, model]));
  for (const cell of cells.values()) {
    const blocks = blocksOf.get(cell.id) ?? [];
    const key = [data.cellVersion?.(cell.id), ...blocks.flatMap((b) => [b.stage, b.firstSeed, b.seeds])]
      .join();
    const old = data.cellVersion && known?.cells.get(cell.id);
    const entry = old?.key === key ? old : { key, shares: shareRuns(cell, blocks, data) };
    memory.cells.set(cell.id, entry);
    if (entry !== old) yield;
  }

  const progress = counted ?? countTasks([...memory.cells.values()].map(({ shares }) => shares));
  const names = new Set<string>();
  for (const [hash, modelCells] of cellsOf) {
    const model = models.get(hash);
    if (!model) continue;
    const modelLabel = names.has(model.name) ? `${model.name} (${hash.slice(0, 8)})` : model.name;
    const groups = groupModel(model, modelCells.flatMap((cell) => [...memory.cells.get(cell.id)!.shares]));
    if (groups.length > 0) names.add(model.name);
    memory.groups.push(...groups.map((group) => ({ model, modelLabel, progress, ...group })));
  }
  memories.set(data, memory);
  return memory.groups;
}

function countTasks(cells: Shares[]): TaskCount {
  const shares = cells.flatMap((own) => [...own.values()]);
  return {
    done: shares.reduce((sum, { sample }) => sum + sample.summary.runs, 0),
    total: shares.reduce((sum, { planned }) => sum + planned, 0),
    laterTasks: 0,
  };
}

function groupModel(
  model: ModelInfo,
  shares: [GroupStage, Share][],
): Omit<Group, "model" | "modelLabel" | "progress">[] {
  const present = new Set(shares.filter(([, { sample }]) => !sample.cell.external).map(([stage]) => stage));
  // Untuned baselines are there to be compared with the finals, so they share a table.
  const main = present.has("final") ? "final" : "grid";
  const besideOurs = present.has("other") && !present.has(main) ? "other" : main;
  const byStage = Map.groupBy(
    shares,
    ([stage, { sample }]) => sample.cell.external ? besideOurs : stage === "grid" ? main : stage,
  );
  const place = (stage: GroupStage): number =>
    stage === main ? -2 : ([PILOT_STAGE, "other", "other-tuning"] as GroupStage[]).indexOf(stage);
  return [...byStage].sort(([a], [b]) => place(a) - place(b)).map(([stage, members]) => {
    const tuned = stage === PILOT_STAGE ? undefined : /^tune-(.+)/.exec(stage)?.[1];
    const title = TITLES[stage] ?? `Tuning ${tuned}`;
    return { stage, title, tuned, contenders: toContenders(model, members.map(([, entry]) => entry)) };
  });
}

function toContenders({ auto, family }: ModelInfo, entries: Share[]): Contender[] {
  // A cell that is both a baseline and a final has seeds from 1 in each, so the longer holds the shorter.
  const distinct = [...Map.groupBy(entries, (entry) => entry.sample.cell.id).values()]
    .map((same) => same.reduce((a, b) => b.planned > a.planned ? b : a));
  const labels = labelCells(distinct.map((entry) => entry.sample.cell));
  return distinct.map((entry, index) => {
    const { cell } = entry.sample;
    return {
      ...entry,
      cell,
      label: labels[index],
      algorithm: plannerName(cell),
      auto: isBuiltIn(cell) && cell.settings.algorithm === auto?.means,
      pooled: !cell.external && family?.pooled === true,
    };
  });
}
