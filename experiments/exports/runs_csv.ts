import { formatCsvRows } from "../../files/csv.ts";
import type { Run } from "../records.ts";
import type { Group } from "../statistics/mod.ts";
import { LEADING_SETTINGS, settingFields, TRAILING_SETTINGS } from "./setting_columns.ts";

const RUN_COLUMNS: (keyof Run)[] = [
  ...["seed", "solved", "stop", "firstPathSeconds", "seconds", "iterations", "steered", "nodes"] as const,
  ...["rawLength", "length", "worker", "cpu", "revision", "error", "cellId"] as const,
];

/** A row a task, in pieces. A run that served two stages of tuning is listed under the first. */
export function* runsCsv(groups: readonly Group[]): Generator<string> {
  yield formatCsvRows([["model", ...LEADING_SETTINGS, ...RUN_COLUMNS, "stage", ...TRAILING_SETTINGS]]);
  const listed = new Map<string, Set<number>>();
  for (const { modelLabel, stage, contenders } of groups) {
    for (const { cell, sample } of contenders) {
      const seeds = listed.get(cell.id) ?? new Set();
      const runs = sample.runs.filter((run) => !seeds.has(run.seed));
      if (stage.startsWith("tune-")) listed.set(cell.id, seeds.union(new Set(runs.map((run) => run.seed))));
      const [leading, trailing] = [
        settingFields(cell, LEADING_SETTINGS),
        settingFields(cell, TRAILING_SETTINGS),
      ];
      yield formatCsvRows(
        runs.map((
          run,
        ) => [modelLabel, ...leading, ...RUN_COLUMNS.map((key) => run[key]), stage, ...trailing]),
      );
    }
  }
}
