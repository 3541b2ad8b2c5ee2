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
