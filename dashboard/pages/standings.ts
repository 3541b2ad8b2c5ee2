import {
  ABSENT,
  byMedian,
  type Contender,
  type Group,
  leadingGroups,
  timeUnitOf,
} from "../../experiments/statistics/mod.ts";
import type { Block, Entry, Figure, Mark, Table } from "../browser/page_types.ts";
import { about, finishFigure } from "../figures/figure.ts";
import { MEDIAN_TIME } from "../figures/time_measure.ts";
import type { LookOf } from "../looks.ts";
import { mapPaced } from "../pacing.ts";
import { fastestOfEach } from "../selection.ts";
import { formatWhole } from "../wording.ts";
import { contenderEntry, estimateEntry, modelEntry, successEntry } from "./entries.ts";

/** The share of a model's row over which its algorithms are spread. */
const ROW_FILL = 0.8;

interface Standing {
  group: Group;
  leaders: Contender[];
}

function standingsFigure(campaign: string, standings: Standing[], lookOf: LookOf): Figure {
  const entries = standings.flatMap(({ group, leaders }, row) =>
    leaders.map((contender, place) => {
      const y = row + ROW_FILL * ((place + 0.5) / leaders.length - 0.5);
      return { group, contender, y };
    })
  );
  const series = [...Map.groupBy(entries, ({ contender }) => contender.algorithm)].map(([label, own]) => ({
    label,
    look: lookOf(own[0].contender.cell),
    marks: own.flatMap(({ group, contender, y }): Mark[] => {
      const time = MEDIAN_TIME.mark(contender);
      return time
        ? [{ x: time.seconds, y, xRange: time.range, hollow: time.hollow, ...about(group, contender) }]
        : [];
    }),
  }));
  const draft = {
    id: "standings",
    title: "Each algorithm at its fastest settings",
    caption: MEDIAN_TIME.caption,
    shape: "points",
    x: { title: MEDIAN_TIME.axis, scale: "log" },
    y: { title: "", scale: "linear", categories: standings.map(({ group }) => group.modelLabel) },
    series,
    empty: "No results yet. They appear here as they arrive.",
    wide: true,
  } satisfies Partial<Figure>;
  const rows = entries.map((
    { group, contender },
  ) => [group.modelLabel, contender.label, ...MEDIAN_TIME.row(contender)]);
  return finishFigure(campaign, draft, ["model", "contender", ...MEDIAN_TIME.columns], rows);
}

function standingsTable(standings: Standing[], lookOf: LookOf): Table {
  const unit = timeUnitOf(standings.flatMap(({ leaders }) => leaders));
  const rows = standings.map(({ group, leaders }) => {
    const all = group.contenders;
    const done = all.reduce((sum, { sample }) => sum + sample.summary.runs, 0);
    const planned = all.reduce((sum, contender) => sum + contender.planned, 0);
    const [first, second] = byMedian(leaders).filter(({ sample }) => sample.summary.solved > 0);
    const placed = (contender?: Contender): Entry[] =>
      contender
        ? [
          contenderEntry(group, contender, lookOf),
          estimateEntry(contender.sample.summary.medianSeconds, unit.perSecond),
          successEntry(contender),
        ]
        : [{ text: ABSENT }, { text: ABSENT }, { text: ABSENT }];
    return [
      modelEntry(group),
      {
        text: formatWhole(done),
        value: done,
        detail: done < planned ? `of ${formatWhole(planned)}` : undefined,
      },
      ...placed(first),
      ...placed(second),
    ];
  });
  return {
    kind: "table",
    id: "standings-table",
    title: "Models",
    columns: [
      { key: "model", title: "Model", text: true },
      { key: "runs", title: "Runs" },
      ...[["first", "Fastest"], ["second", "Next algorithm"]].flatMap(([key, group]) => [
        { key, title: "Contender", text: true, group, alone: group },
        { key: `${key}Median`, title: `Median time (${unit.name})`, group },
        { key: `${key}Success`, title: "Success", group },
      ]),
    ],
    sections: [{ rows }],
    empty: "This campaign has no tasks.",
  };
}

/** Who leads on each model. */
export async function standings(campaign: string, groups: Group[], lookOf: LookOf): Promise<Block[]> {
  const models = await mapPaced(
    leadingGroups(groups),
    (group) => ({ group, leaders: fastestOfEach(group.contenders) }),
  );
  return [standingsFigure(campaign, models, lookOf), standingsTable(models, lookOf)];
}
