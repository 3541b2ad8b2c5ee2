import { SETTING_NAMES, type SettingName } from "../planner/model/settings.ts";
import { type Contender, fastest, type Group, settingValue } from "../experiments/statistics/mod.ts";
import type { Filter, Link } from "./browser/page_types.ts";
import type { LookOf } from "./looks.ts";
import { settingSymbol, shownSetting } from "./wording.ts";

/** What the address asks for, among one campaign's groups. */
export interface Selection {
  query: URLSearchParams;
  lookOf: LookOf;
  /** Of every model. */
  groups: Group[];
  /** The chosen model's stages, and the chosen one. */
  stages: Group[];
  group: Group;
}

/** Falls back to the first model and its main stage. There must be a group. */
export function select(groups: Group[], query: URLSearchParams, lookOf: LookOf): Selection {
  const { model } = groups.find((group) => group.modelLabel === query.get("model")) ?? groups[0];
  const stages = groups.filter((group) => group.model === model);
  const group = stages.find(({ stage }) => stage === query.get("stage")) ?? stages[0];
  return { query, lookOf, groups, stages, group };
}

export function hasRuns({ sample }: Contender): boolean {
  return sample.summary.runs > 0;
}

export function cellLink({ modelLabel, stage }: Group, { cell }: Contender): Link {
  return { page: "cell", model: modelLabel, cell: cell.id, runs: stage, seed: null, sort: null, from: null };
}

/** The settings that differ among the contenders that read them, with their values as text. */
export function varyingSettings(contenders: readonly Contender[]): Map<SettingName, string[]> {
  const varying = new Map<SettingName, string[]>();
  const given = new Set(contenders.flatMap(({ cell }) => Object.keys(cell.settings)));
  for (const name of SETTING_NAMES.filter((name) => name !== "algorithm" && given.has(name))) {
    const values = new Set(contenders.map(({ cell }) => settingValue(cell, name)));
    values.delete(undefined);
    const sorted = [...values].sort((a, b) => Number(a) - Number(b) || 0);
    if (values.size > 1) varying.set(name, sorted.map((value) => shownSetting(name, value)));
  }
  return varying;
}

/**
 * Applies the algorithm and setting filters, except on the settings that a figure has for its axes. A value
 * that no contender has, as when the model has just changed, filters nothing.
 */
export function filterContenders(
  contenders: readonly Contender[],
  query: URLSearchParams,
  axes: SettingName[] = [],
): Contender[] {
  const wanted = [...varyingSettings(contenders)]
    .filter(([name, values]) => !axes.includes(name) && values.some((value) => query.get(name) === value));
  return contenders.filter(({ algorithm, cell }) =>
    !query.has("hide", algorithm) && wanted.every(([name]) => {
      const value = settingValue(cell, name);
      return value === undefined || shownSetting(name, value) === query.get(name);
    })
  );
}

export function fastestOfEach(contenders: readonly Contender[]): Contender[] {
  return [...Map.groupBy(contenders, ({ algorithm }) => algorithm).values()].flatMap((own) =>
    fastest(own) ?? []
  );
}

export function menu(
  label: string,
  parameter: string,
  options: [value: string | null, label: string][],
  chosen: string | null,
  alsoChange: Link = {},
): Filter[] {
  const choices = options.map(([value, text]) => ({
    label: text,
    link: { [parameter]: value, from: null, ...alsoChange },
    chosen: value === chosen,
  }));
  return choices.length > 1 ? [{ label, control: "menu", choices }] : [];
}

export function modelFilter({ groups, group }: Selection): Filter[] {
  const labels = [...new Set(groups.map(({ modelLabel }) => modelLabel))];
  return menu("Model", "model", labels.map((label) => [label, label]), group.modelLabel, { baseline: null });
}

export function stageFilter({ stages, group }: Selection): Filter[] {
  return menu("Stage", "stage", stages.map(({ stage, title }) => [stage, title]), group.stage, {
    baseline: null,
  });
}

export function algorithmFilter({ query, lookOf }: Selection, contenders: readonly Contender[]): Filter[] {
  const hidden = query.getAll("hide");
  const choices = [...Map.groupBy(contenders, ({ algorithm }) => algorithm)].map(([name, [{ cell }]]) => {
    const chosen = !hidden.includes(name);
    const hide = chosen ? [...hidden, name] : hidden.filter((other) => other !== name);
    return { label: name, chosen, look: lookOf(cell), link: { hide, from: null } };
  });
  return [{ label: "Algorithms", control: "toggles", choices }];
}

export function settingFilters({ query }: Selection, contenders: readonly Contender[]): Filter[] {
  return [...varyingSettings(contenders)].flatMap(([name, values]) => {
    const chosen = values.find((value) => value === query.get(name)) ?? null;
    const options = values.map((value): [string, string] => [value, value]);
    return menu(settingSymbol(name), name, [[null, "any"], ...options], chosen);
  });
}
