import type { Contender, Group, Placed } from "./groups.ts";
import { bestBy, type Criterion, hasRuns, type Mark, markBest } from "./ranking.ts";

/** A planner on several models, at whatever settings it has on each. */
export interface Planner {
  /** Its own name, or `auto`. */
  name: string;
  /** The name, with what `auto` means if that is the same on every model. */
  title: string;
  contenders: Map<Group, Contender[]>;
}

/** A planner on one model, at its best setting there. */
export interface Best extends Placed {
  /** How many settings it was picked from. */
  among: number;
  /** Against the other planners on this model. */
  mark: Mark;
}

/** Models against planners. A planner with no runs on a model leaves a gap in its row. */
export interface Matrix {
  planners: Planner[];
  rows: { group: Group; entries: (Best | undefined)[] }[];
}

/** For each model, the first of its stages that has runs. */
export function leadingGroups(groups: readonly Group[]): Group[] {
  return [...Map.groupBy(groups, ({ model }) => model.hash).values()].map((stages) =>
    stages.find(({ contenders }) => contenders.some(hasRuns)) ?? stages[0]
  );
}

/** As {@link leadingGroups}, less the runs that the campaign file no longer asks for, unless there are no others. */
export function currentResults(groups: readonly Group[]): Group[] {
  const asked = groups.filter(({ stage }) => !stage.startsWith("other"));
  return leadingGroups(asked.length > 0 ? asked : groups);
}

/** In the campaign's order. What `auto` picked is listed by its own name too only if it also runs elsewhere. */
export function plannersAcross(groups: readonly Group[]): Planner[] {
  const planners = new Map<string, Map<Group, Contender[]>>();
  for (const group of groups) {
    for (const [algorithm, own] of Map.groupBy(group.contenders, (contender) => contender.algorithm)) {
      for (const name of own[0].auto ? ["auto", algorithm] : [algorithm]) {
        planners.set(name, (planners.get(name) ?? new Map()).set(group, own));
      }
    }
  }
  return [...planners].flatMap(([name, contenders]) => {
    const firsts = [...contenders.values()].map(([first]) => first);
    if (name !== "auto") return firsts.every(({ auto }) => auto) ? [] : [{ name, title: name, contenders }];
    const steady = firsts.every(({ algorithm }) => algorithm === firsts[0].algorithm);
    return [{ name, title: steady ? `auto (${firsts[0].algorithm})` : name, contenders }];
  });
}

export function bestMatrix(groups: readonly Group[], criterion: Criterion): Matrix {
  const planners = plannersAcross(groups);
  const rows = groups.map((group) => {
    const rivals = planners.map(({ contenders }) => contenders.get(group)?.filter(hasRuns) ?? []);
    const picks = rivals.map((own) => bestBy(own, criterion));
    const present = [...new Set(picks)].filter((pick) => pick !== undefined);
    const marks = markBest(present).map((own) => own[criterion === "time" ? "medianSeconds" : criterion]);
    const entries = picks.map((contender, column) =>
      contender && { group, contender, among: rivals[column].length, mark: marks[present.indexOf(contender)] }
    );
    return { group, entries };
  });
  return { planners, rows };
}

export function matrixEntries({ rows }: Matrix): Best[] {
  return rows.flatMap(({ entries }) => entries.filter((entry) => entry !== undefined));
}

/** What a contender's label says that its column's heading does not. */
export function settingWords({ name, title }: Planner, label: string, { algorithm }: Contender): string {
  return name === "auto" && title === name ? label : label.slice(algorithm.length).trim();
}
