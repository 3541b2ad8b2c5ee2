import { withinBlocks } from "../coordinator/store/seed_ranges.ts";
import type { CampaignView } from "../coordinator/store/view.ts";
import { plural, printable } from "../experiments/statistics/format.ts";

const SHOWN = 10;

/** The schedule's failed tasks, a line for each model, algorithm and message. Empty if there are none. */
export function failureLines(view: CampaignView): string[] {
  const cells = new Map(view.cells().map((cell) => [cell.id, cell]));
  const models = new Map(view.models().map(({ hash, name }) => [hash, name]));
  const failures = withinBlocks(view.failures(), view.blocks());
  if (failures.length === 0) return [];
  const kinds = Map.groupBy(failures, ({ cellId, error }) => {
    const { modelHash, settings } = cells.get(cellId)!;
    return printable(`${models.get(modelHash)}, ${settings.algorithm}: ${error}`);
  });
  return [
    `${plural(failures.length, "task")} failed; sweep --retry-failed runs them again.`,
    ...[...kinds].slice(0, SHOWN).map(([kind, runs]) => `  ${runs.length} of ${kind}`),
    ...kinds.size > SHOWN ? [`  and ${kinds.size - SHOWN} other kinds; export --format runs lists them`] : [],
  ];
}

/** For each own planner and way of going wrong, how often it did, and the first such task's reason. */
export function mishapLines(view: CampaignView): string[] {
  const models = new Map(view.models().map(({ hash, name }) => [hash, name]));
  const blocks = view.blocks().filter(({ cell }) => cell.outside);
  const mishaps = [...Map.groupBy(blocks, ({ cell }) => cell.id).values()].flatMap((own) => {
    const { cell } = own[0], runs = view.runs(cell.id).filter(({ error, stop }) => error && stop !== "error");
    return withinBlocks(runs, own).map((run) => ({ cell, run }));
  });
  const kinds = Map.groupBy(mishaps, ({ cell, run }) => `${cell.settings.algorithm}: ${run.stop}`);
  return [...kinds].slice(0, SHOWN).map(([kind, all]) => {
    const { cell, run } = all[0], [why, ...stderr] = run.error!.split("\n");
    // Python ends with its error, and Deno begins with it.
    const telling = stderr.find((line) => line.startsWith("error:")) ?? stderr.at(-1);
    const example = `${models.get(cell.modelHash)}, seed ${run.seed}: ${why}${
      telling ? ` (${telling.slice(0, 200)})` : ""
    }`;
    return printable(`${kind} in ${plural(all.length, "task")}, as on ${example}`);
  });
}
