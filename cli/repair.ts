import type { Command } from "../libraries/commander.ts";
import { repairStore } from "../coordinator/repair/mod.ts";
import { openCampaign } from "../coordinator/store/open.ts";
import { plural, printable } from "../experiments/statistics/format.ts";

const SHOWN = 12;

export function define(command: Command): void {
  command.argument("<DIR>", "the campaign's folder").action(repair);
}

async function repair(dir: string): Promise<void> {
  const outcome = await repairStore(dir);
  if (!outcome) return console.log(`${dir}: no damage was found, and nothing was changed.`);
  const { damage, original, hadChecksums, losses, lossesFile } = outcome;
  await using view = await openCampaign(dir);
  const results = view.cells().reduce((sum, cell) => sum + view.runs(cell.id).length, 0);
  const { state, done, total } = view.progress();
  console.log([
    `${damage.file} was damaged: ${printable(damage.finding)}.`,
    `The original is kept in ${original}.`,
    `Salvaged: ${plural(results, "result")}.`,
    ...hadChecksums
      ? []
      : ["The store had no checksums, so a changed figure that looks plausible may remain."],
    losses.length > 0 ? "Lost:" : "Nothing is known to be lost.",
    ...losses.slice(0, SHOWN).map((loss) => `  ${loss}`),
    ...losses.length > SHOWN ? [`  and ${losses.length - SHOWN} more, listed in ${lossesFile}`] : [],
    ...losses.length > 0 || state !== "finished"
      ? [
        `${done} of the ${total} known tasks have a result.`,
        "The same sweep command runs the rest. Import again what came from elsewhere.",
      ]
      : [],
  ].join("\n"));
}
