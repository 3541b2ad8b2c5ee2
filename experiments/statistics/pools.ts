import { contentHash } from "../campaigns/ids.ts";
import { type Cell, type ModelInfo, type Run, timeLimitOf } from "../records.ts";
import { currentResults, type Planner, plannersAcross } from "./across_models.ts";
import type { Contender, Group } from "./groups.ts";
import { configurationKey } from "./knobs.ts";
import { labelCells } from "./labels.ts";
import { Sample } from "./sample.ts";
import { finish, type Steps } from "./stepwise.ts";

const MOST_FILES_LISTED = 24;

const knownPools = new WeakMap<readonly Group[], Group[]>();
/** By the first of a pool's parts, so that it is summarised again only when one of them changes. */
const knownSamples = new WeakMap<Sample, Map<string, { parts: Sample[]; sample: Sample }>>();

/**
 * The groups, and after them the pools of each family that is a set of files: their runs taken together, as if
 * the files were instances of one model. Pools repeat runs, so they are for reading and never for listing runs.
 */
export function withPools(groups: readonly Group[]): Group[] {
  return finish(poolStepwise(groups));
}

/** As {@link withPools}, a contender a step. */
export function* poolStepwise(groups: readonly Group[]): Steps<Group[]> {
  if (knownPools.has(groups)) return knownPools.get(groups)!;
  const files = currentResults(groups).filter(({ model, stage }) =>
    isOneOfFiles(model) && !stage.startsWith("tune-") && stage !== "other-tuning"
  );
  const pools: Group[] = [];
  for (const family of Map.groupBy(files, ({ model }) => model.family!.name).values()) {
    for (const [members, axes] of setsToPool(family)) pools.push(yield* pool(members, axes));
  }
  knownPools.set(groups, [...groups, ...pools.filter(({ contenders }) => contenders.length > 0)]);
  return knownPools.get(groups)!;
}

/** As {@link withPools}, for what shows every model at once: a family of many files is left to its pools. */
export function condensed(groups: readonly Group[]): Group[] {
  const all = withPools(groups);
  const pooled = new Set(all.slice(groups.length).map(({ model }) => model.family!.name));
  const files = [...new Set(groups.map(({ model }) => model))].filter(isOneOfFiles);
  const families = Map.groupBy(files, ({ family }) => family!.name);
  const hidden = new Set(
    [...families].flatMap(([name, own]) => pooled.has(name) && own.length > MOST_FILES_LISTED ? own : []),
  );
  return all.filter(({ model }) => !hidden.has(model));
}

export function isOneOfFiles({ family }: ModelInfo): boolean {
  return family !== undefined && !family.pooled && Object.keys(family.axes).length === 0;
}

/** One for each number of robots that several files have, and one for them all. */
function* setsToPool(files: Group[]): Generator<[Group[], { robots?: number }]> {
  const sizes = [...Map.groupBy(files, ({ model }) => model.problem?.robots ?? 0)].sort(([a], [b]) => a - b);
  for (const [robots, own] of sizes) if (own.length > 1 && own.length < files.length) yield [own, { robots }];
  if (files.length > 1) yield [files, {}];
}

function* pool(members: Group[], axes: { robots?: number }): Steps<Group> {
  const family = members[0].model.family!.name;
  const name = `${family}${axes.robots ? ` robots=${axes.robots}` : ""} (all ${members.length})`;
  const model: ModelInfo = {
    name,
    hash: `pool${axes.robots ?? ""} ${family}`,
    family: { name: family, axes, pooled: true },
    // So that the pool carries the warning too.
    auto: members.map(({ model }) => model.auto).find((auto) => auto?.meant.length),
  };
  const lines = plannersAcross(members).flatMap((planner) => onEveryModel(planner, members.length));
  const distinct = [
    ...new Map(lines.map((parts) => [parts.map(({ cell }) => cell.id).join(), parts])).values(),
  ];
  const cells = distinct.map((parts) => commonCell(model, parts));
  const labels = labelCells(cells);
  const contenders: Contender[] = [];
  for (const [index, parts] of distinct.entries()) {
    const [cell, [first]] = [cells[index], parts];
    const steady = parts.every(({ algorithm }) => algorithm === first.algorithm);
    contenders.push({
      cell,
      label: steady ? labels[index] : `auto${labels[index].slice(first.algorithm.length)}`,
      algorithm: steady ? first.algorithm : "auto",
      auto: parts.every(({ auto }) => auto),
      pooled: !cell.external,
      planned: parts.reduce((sum, { planned }) => sum + planned, 0),
      sample: pooledSample(cell, parts.map(({ sample }) => sample)),
    });
    yield;
  }
  const { stage, title, progress } = members[0];
  return { model, modelLabel: name, stage, title, progress, contenders };
}

/** Its sets of one contender a model: at the same settings or, as after tuning, at the only ones that each has. */
function onEveryModel({ contenders }: Planner, models: number): Contender[][] {
  if (contenders.size < models) return [];
  const all = [...contenders.values()].flat();
  if (all.length === models) return [all];
  return [...Map.groupBy(all, ({ cell }) => configurationKey(cell)).values()]
    .filter((same) => same.length === models);
}

/** The first part's cell, less the settings and parameters on which the parts differ, and with their longest limit. */
function commonCell(model: ModelInfo, parts: Contender[]): Cell {
  const cells = parts.map(({ cell }) => cell);
  const common = <Values extends object>(read: (cell: Cell) => Values): Values =>
    Object.fromEntries(
      Object.entries(read(cells[0])).filter(([key, value]) =>
        key === "algorithm" || cells.every((cell) => read(cell)[key as keyof Values] === value)
      ),
    ) as Values;
  const { outside, external } = cells[0];
  const limits = new Set(cells.map(timeLimitOf));
  return {
    id: contentHash(cells.map(({ id }) => id)),
    modelHash: model.hash,
    settings: {
      ...common(({ settings }) => settings),
      ...limits.size > 1 && { timeLimit: Math.max(...limits) },
    },
    external,
    outside: outside && { ...outside, parameters: common((cell) => cell.outside!.parameters) },
  };
}

function pooledSample(cell: Cell, parts: Sample[]): Sample {
  const known = knownSamples.get(parts[0]) ?? new Map();
  knownSamples.set(parts[0], known);
  const old = known.get(cell.id);
  if (old?.parts.length === parts.length && parts.every((part, i) => part === old.parts[i])) {
    return old.sample;
  }
  const places = new Map(parts.map((part, index) => [part.cell.id, index]));
  const read = (): Run[] => parts.flatMap((part) => part.read());
  const sample = new Sample(cell, read, read(), (run) => run.seed * parts.length + places.get(run.cellId)!);
  known.set(cell.id, { parts, sample });
  return sample;
}
