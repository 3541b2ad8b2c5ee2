import { SETTING_NAMES, type SettingName } from "../../planner/model/settings.ts";
import { PILOT_STAGE } from "../campaigns/stages.ts";
import type { CampaignData, Cell, ModelInfo } from "../records.ts";
import { labelCells, plannerName } from "./labels.ts";
import { type GroupStage, type Share, shareRuns, type Shares } from "./shares.ts";

export interface Contender extends Share {
  cell: Cell;
  /** Unique within the group. */
  label: string;
  /** The planner's name alone, to pick a colour by. */
  algorithm: string;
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
  const steps = groupStepwise(data);
  while (true) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

/** As {@link groupCampaign}, awaiting `pause` after each cell that it reads, so that a server stays responsive. */
export async function groupCampaignPaced(data: VersionedData, pause: () => Promise<void>): Promise<Group[]> {
  const steps = groupStepwise(data);
  while (true) {
    const { done, value } = steps.next();
    if (done) return value;
    await pause();
  }
}

function* groupStepwise(data: VersionedData): Generator<void, Group[]> {
  const known = memories.get(data);
  const version = data.version?.();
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

  const names = new Set<string>();
  for (const [hash, modelCells] of cellsOf) {
    const model = models.get(hash);
    if (!model) continue;
    const modelLabel = names.has(model.name) ? `${model.name} (${hash.slice(0, 8)})` : model.name;
    const groups = groupModel(modelCells.flatMap((cell) => [...memory.cells.get(cell.id)!.shares]));
    if (groups.length > 0) names.add(model.name);
    memory.groups.push(...groups.map((group) => ({ model, modelLabel, ...group })));
  }
  memories.set(data, memory);
  return memory.groups;
}

function groupModel(shares: [GroupStage, Share][]): Omit<Group, "model" | "modelLabel">[] {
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
    const tuned = SETTING_NAMES.find((name) => stage === `tune-${name}`);
    const title = TITLES[stage] ?? `Tuning ${tuned ?? stage}`;
    return { stage, title, tuned, contenders: toContenders(members.map(([, entry]) => entry)) };
  });
}

function toContenders(entries: Share[]): Contender[] {
  // A cell that is both a baseline and a final has seeds from 1 in each, so the longer holds the shorter.
  const distinct = [...Map.groupBy(entries, (entry) => entry.sample.cell.id).values()]
    .map((same) => same.reduce((a, b) => b.planned > a.planned ? b : a));
  const labels = labelCells(distinct.map((entry) => entry.sample.cell));
  return distinct.map((entry, index) => {
    const { cell } = entry.sample;
    return { ...entry, cell, label: labels[index], algorithm: plannerName(cell) };
  });
}
