import {
  type Contender,
  fastest,
  type Group,
  type Knob,
  knobsOf,
  knobValue,
} from "../experiments/statistics/mod.ts";
import type { Filter, Link } from "./browser/page_types.ts";
import type { LookOf } from "./looks.ts";
import { knobSymbol, shownValue } from "./wording.ts";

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

export function cellLink({ modelLabel, stage }: Group, { cell }: Contender): Link {
  return { page: "cell", model: modelLabel, cell: cell.id, runs: stage, seed: null, sort: null, from: null };
}

/** The settings and parameters that differ among the contenders that read them, with their values as text. */
export function varyingKnobs(contenders: readonly Contender[]): Map<Knob, string[]> {
  const varying = new Map<Knob, string[]>();
  for (const knob of knobsOf(contenders.map(({ cell }) => cell))) {
    const values = new Set(contenders.map(({ cell }) => knobValue(cell, knob)));
    values.delete(undefined);
    const sorted = [...values].sort((a, b) => Number(a) - Number(b) || 0);
    if (values.size > 1) varying.set(knob, sorted.map((value) => shownValue(knob, value)));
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
  axes: Knob[] = [],
): Contender[] {
  const wanted = [...varyingKnobs(contenders)]
    .filter(([name, values]) => !axes.includes(name) && values.some((value) => query.get(name) === value));
  return contenders.filter(({ algorithm, cell }) =>
    !query.has("hide", algorithm) && wanted.every(([name]) => {
      const value = knobValue(cell, name);
      return value === undefined || shownValue(name, value) === query.get(name);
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

export function algorithmFilter(
  { query, lookOf }: Pick<Selection, "query" | "lookOf">,
  contenders: readonly Contender[],
): Filter[] {
  const hidden = query.getAll("hide");
  const choices = [...Map.groupBy(contenders, ({ algorithm }) => algorithm)].map(([name, [{ cell }]]) => {
    const chosen = !hidden.includes(name);
    const hide = chosen ? [...hidden, name] : hidden.filter((other) => other !== name);
    return { label: name, chosen, look: lookOf(cell), link: { hide, from: null } };
  });
  return [{ label: "Algorithms", control: "toggles", choices }];
}

export function settingFilters(
  { query }: Pick<Selection, "query">,
  contenders: readonly Contender[],
): Filter[] {
  return [...varyingKnobs(contenders)].flatMap(([name, values]) => {
    const chosen = values.find((value) => value === query.get(name)) ?? null;
    const options = values.map((value): [string, string] => [value, value]);
    return menu(knobSymbol(name), name, [[null, "any"], ...options], chosen);
  });
}
