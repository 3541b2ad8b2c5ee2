import { formatCsvRows } from "../../files/csv.ts";
import { instanceName, type Run } from "../records.ts";
import { type Group, metricOf, type Placed, runWarnings } from "../statistics/mod.ts";
import { axisColumns, headerWith, type OwnColumn, parameterColumns } from "./own_columns.ts";
import { LEADING_SETTINGS, settingFields, TRAILING_SETTINGS } from "./setting_columns.ts";

type Column = [name: string, read: (run: Run, home: Placed) => unknown];

const fields = (...keys: (keyof Run)[]): Column[] => keys.map((key) => [key, (run) => run[key]]);

/** After the leading settings. Scripts read these by position too. */
const COLUMNS: Column[] = [
  ...fields("seed", "solved", "stop", "firstPathSeconds", "seconds", "iterations", "steered", "nodes"),
  ...fields("rawLength", "length", "worker", "cpu", "revision", "error", "cellId"),
  ["stage", (_, { group }) => group.stage],
  ["robots", (_, { group }) => group.model.problem?.robots],
  ["family", (_, { group }) => group.model.family?.name],
  [
    "instance",
    ({ seed }, { group, contender }) => contender.cell.external ? undefined : instanceName(group.model, seed),
  ],
  ...fields("cpuSeconds", "makespan", "flowtime", "deltaUsed", "plannerSeconds", "instanceHash"),
  ["warnings", (run, { contender }) => runWarnings(contender.cell, run).join(" | ")],
  ["objective", (_, { contender }) => settingFields(contender.cell, ["objective"])[0]],
  ...fields("pathBy"),
];

/** Those that have no place among the columns above. */
const LAST_SETTINGS = TRAILING_SETTINGS.filter((setting) => !COLUMNS.some(([name]) => name === setting));

function metricColumns(groups: readonly Group[]): OwnColumn<Run>[] {
  const names = new Set<string>();
  for (const { cell, sample } of groups.flatMap(({ contenders }) => contenders)) {
    if (!cell.outside) continue;
    for (const { metrics = {} } of sample.read()) for (const name of Object.keys(metrics)) names.add(name);
  }
  return [...names].sort().map((name) => ({ kind: "metric", name, read: (run) => metricOf(run, name) }));
}

/** A row a task, in pieces. A run that served two stages of tuning is listed under the first. */
export function* runsCsv(groups: readonly Group[]): Generator<string> {
  const [parameters, metrics, axes] = [parameterColumns(groups), metricColumns(groups), axisColumns(groups)];
  const fixed = ["model", ...LEADING_SETTINGS, ...COLUMNS.map(([name]) => name), ...LAST_SETTINGS];
  yield formatCsvRows([headerWith(fixed, [...parameters, ...metrics, ...axes])]);
  const listed = new Map<string, Set<number>>();
  for (const group of groups) {
    const place = axes.map(({ read }) => read(group.model));
    for (const contender of group.contenders) {
      const { cell, sample } = contender;
      const seeds = listed.get(cell.id) ?? new Set();
      const runs = sample.runs.filter((run) => !seeds.has(run.seed));
      if (group.stage.startsWith("tune-")) {
        listed.set(
          cell.id,
          seeds.union(new Set(runs.map((run) => run.seed))),
        );
      }
      const before = [group.modelLabel, ...settingFields(cell, LEADING_SETTINGS)];
      const after = [...settingFields(cell, LAST_SETTINGS), ...parameters.map(({ read }) => read(cell))];
      const home = { group, contender };
      yield formatCsvRows(runs.map((run) => [
        ...before,
        ...COLUMNS.map(([, read]) => read(run, home)),
        ...after,
        ...metrics.map(({ read }) => read(run)),
        ...place,
      ]));
    }
  }
}
